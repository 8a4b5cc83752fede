using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <summary>A valve in a run.</summary>
internal sealed class ValveLink(string name, Valve valve, Port from, Port to) : Link(name, from, to)
{
    /// <summary>Below this pressure difference, Pa, the rate is linear in it.</summary>
    private const double Creeping = 0.1;

    private Throat forward, backward;
    private double capacity;

    public override bool OneWay => valve.Check;

    public override bool Closed => valve.Characteristic.At(Actuator!.Effective) <= 0;

    public override void Prepare()
    {
        (forward, backward) = (Offered(From), Offered(To));
        capacity = valve.Characteristic.At(Actuator!.Effective) * (valve.Cv > 0 ? valve.Cv : valve.DischargeCoefficient * Math.PI / 4 * valve.Bore * valve.Bore);
    }

    public override double Law(double from, double to)
    {
        double drop = Math.Sqrt(((from - to) * (from - to)) + (Creeping * Creeping)), high = Math.Max(from, to);
        ref Throat throat = ref from >= to ? ref forward : ref backward;
        return capacity * (from - to) / drop * (valve.Cv > 0 ? throat.PerCv(high, drop, valve.ChokeRatio, valve.Recovery) : throat.PerArea(high, drop));
    }

    public override void Report(OrderedDictionary<string, double> numbers, double interval)
    {
        base.Report(numbers, interval);
        numbers["opening"] = Actuator!.Position;
    }

    private static Throat Offered(Port port)
    {
        FluidState state = port.Site.State;
        PerPhase x = port.Mixture, volumes = x.Times(state.Volume), heat = x.Times(state.HeatCapacity);
        return new(volumes[PerPhase.Gas] * state.Pressure, volumes.Liquid(), state.IsentropicExponent, heat[PerPhase.Gas], heat.Liquid());
    }
}

/// <summary>A kilogram of mixture that passes a restriction too fast to slip or change phase.</summary>
/// <param name="gasWork">Its gas's pressure times volume, J.</param>
/// <param name="liquid">Its liquid's volume, m³.</param>
/// <param name="k">The gas's isentropic exponent.</param>
/// <param name="gasHeat">Its gas's heat capacity at constant pressure, J/K.</param>
/// <param name="liquidHeat">Its liquid's, J/K.</param>
internal struct Throat(double gasWork, double liquid, double k, double gasHeat, double liquidHeat)
{
    /// <summary>Found when first needed.</summary>
    private double critical;

    /// <summary>The rate for a Cv of 1, kg/s, by IEC 60534-2-1. Each phase takes the part of the opening that it would need alone, added in squares.</summary>
    public readonly double PerCv(double pressure, double drop, double chokeRatio, double recovery)
    {
        const double KvPerCv = 0.865, WaterDensity = 999.1;
        double limit = chokeRatio * k / 1.4, ratio = Math.Min(drop / pressure, limit), expansion = 1 - (ratio / (3 * limit));
        double resistance = (gasWork / (expansion * expansion * ratio * pressure * pressure)) + (liquid / Math.Min(drop, recovery * recovery * pressure));
        return KvPerCv / 3600 * Math.Sqrt(WaterDensity / (1e5 * resistance));
    }

    /// <summary>The mass flux, kg/m²s, by Sachdeva, Schmidt, Brill and Blais (1986).</summary>
    public double PerArea(double pressure, double drop)
    {
        double gas = gasWork / pressure, fall = Math.Min(drop / pressure, 1 - 1e-9);
        if (gas > 1e-12 * liquid && fall > 0.1 && (critical > 0 || 1 - fall < Bound(1 - fall, gas)))
        {
            critical = critical > 0 ? critical : Critical(gas);
            fall = Math.Min(fall, 1 - critical);
        }

        // 1 − y^(1 − 1/k), by its series where the difference would be lost to rounding.
        double e = 1 - (1 / k), swelling = Math.Pow(1 - fall, -1 / k);
        double spent = fall < 1e-4 ? e * fall * (1 + ((1 - e) * fall * (0.5 + ((2 - e) * fall / 6)))) : 1 - ((1 - fall) * swelling);
        return Math.Sqrt(2 * pressure * ((fall * liquid) + (gas * spent / e))) / ((gas * swelling) + liquid);
    }

    /// <summary>The critical pressure ratio is the y at which this equals y.</summary>
    private readonly double Bound(double y, double gas)
    {
        double kappa = k / (k - 1), n = 1 + (gasHeat / kappa / ((gasHeat / k) + liquidHeat)), load = 1 + (liquid / gas * Math.Pow(y, 1 / k));
        return Math.Pow((kappa + (liquid / gas * (1 - y))) / (kappa + (n / 2 * load * load)), kappa);
    }

    private readonly double Critical(double gas)
    {
        double low = 0, high = 1;
        for (int halving = 0; halving < 40; halving++)
        {
            double y = (low + high) / 2;
            (low, high) = y < Bound(y, gas) ? (y, high) : (low, y);
        }

        return high;
    }
}
