using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Assurance;

/// <summary>
/// How much water a fluid's gas holds, and could hold over fresh water. A workspace for one thread.
/// </summary>
/// <param name="fluid">A fluid with water among its components.</param>
internal sealed class WaterVapour(CompositionalFluid fluid)
{
    /// <summary>The places of what <see cref="Describe"/> gives.</summary>
    public const int LnSaturated = 0, Activity = 1, LnSupply = 2, HeatCapacity = 3, Columns = 4;

    private readonly Flasher own = fluid.CreateFlasher(), fresh = new(fluid.Mixture.WithSalinity(0));
    private readonly int water =
        Array.FindIndex(fluid.Mixture.Species, species => species.Family == Family.Water);

    public CompositionalFluid Fluid => fluid;

    /// <summary>The gas's relative humidity, from values that may have been interpolated.</summary>
    /// <remarks>Each of its two limits is smooth across the dew point, though the humidity is not.</remarks>
    public static double Humidity(ReadOnlySpan<double> values) =>
        Math.Min(values[Activity], Math.Exp(values[LnSupply]));

    /// <summary>
    /// ln of the saturated mole fraction; the humidity over the fluid's free water; ln of the humidity if no
    /// water were free; and the gas's cp, J/(mol K).
    /// </summary>
    public void Describe(double pressure, double temperature, Span<double> values)
    {
        own.Flash(pressure, temperature, fluid.Feed);
        EosPhase gas = (own.Gas ?? own.Oil ?? own.Water)!;
        double saturated = Saturated(gas.X, pressure, temperature);
        values[LnSaturated] = Math.Log(saturated);
        double humidity = gas == own.Water ? 1 : gas.X[water] / saturated;
        double held = (own.Gas?.Amount * own.Gas?.X[water] ?? 0) + (own.Oil?.Amount * own.Oil?.X[water] ?? 0);
        values[Activity] =
            own.Water is not null ? humidity : Math.Min(humidity * Math.Exp(-own.WaterSaturation), 1);
        values[LnSupply] = held > 0 ? Math.Log(humidity * own.Feed[water] / held) : 0;
        values[HeatCapacity] = gas.Thermal().HeatCapacity;
    }

    /// <summary>
    /// A gas's water over what it could hold. Water may be missing from the end of its mole fractions.
    /// </summary>
    public double Humidity(double[] y, double pressure, double temperature) =>
        water < y.Length ? y[water] / Saturated(y, pressure, temperature) : 0;

    /// <summary>Water's mole fraction in a gas over fresh water; above one where water boils.</summary>
    private double Saturated(double[] y, double pressure, double temperature)
    {
        // Water is added only until a little is free, as much free water would dissolve much of the gas.
        double[] feed = [.. y.Select((x, c) => x * (1 - fluid.Mixture.Aqueous[c]))];
        double raoult = WaterIapws.VapourPressure(temperature) / pressure;
        for (double added = 3 * raoult; Dense.Sum(feed) > feed[water] && added < 300; added *= 10)
        {
            feed[water] = added;
            fresh.Flash(pressure, temperature, feed);
            if (fresh.Water is not null && (fresh.Gas ?? fresh.Oil) is EosPhase gas)
            {
                return gas.X[water];
            }
        }

        return raoult;
    }
}
