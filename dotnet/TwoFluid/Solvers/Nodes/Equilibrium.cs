using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>The fluid's phases at one state, from its table. SI.</summary>
internal readonly struct Equilibrium
{
    /// <summary>Mass fractions.</summary>
    public readonly PerPhase Share;

    public readonly PerPhase Density, Enthalpy;
    public readonly double Temperature;

    /// <summary>Water's share of the liquid's mass, where a composition settles it.</summary>
    public readonly double? WaterShare;

    public Equilibrium(PerPhase share, PerPhase density, PerPhase enthalpy, double temperature, double? waterShare) =>
        (Share, Density, Enthalpy, Temperature, WaterShare) = (share, density, enthalpy, temperature, waterShare);

    /// <summary>A pressure outside the table is taken at its edge: the cell next to it reports the fault.</summary>
    public Equilibrium(PropertyTable table, double pressure, double temperature)
    {
        bool wet = (table.Traits & FluidTraits.Water) != 0;
        Span<double> row = stackalloc double[(int)Property.WaterEnthalpy + 1];
        table.Lookup(Math.Clamp(pressure, table.Range.MinPressure, table.Range.MaxPressure), temperature, row);
        double gas = Math.Clamp(row[(int)Property.GasFraction], 0, 1), water = wet ? Math.Clamp(row[(int)Property.WaterFraction], 0, 1) : 0;
        Temperature = temperature;
        Share = new(gas * (1 - water), (1 - gas) * (1 - water), water);
        Density = new(row[(int)Property.GasDensityTimesTemperature] / temperature, row[(int)Property.OilDensity], row[(int)(wet ? Property.WaterDensity : Property.OilDensity)]);
        Enthalpy = new(row[(int)Property.GasEnthalpy], row[(int)Property.OilEnthalpy], row[(int)(wet ? Property.WaterEnthalpy : Property.OilEnthalpy)]);
        bool composed = wet && !table.Traits.HasFlag(FluidTraits.OpenComposition);
        WaterShare = composed && (water == 1 || (gas == 1 && !CondensesOil(table, row))) ? 1 : null;
    }

    /// <summary>A state with other enthalpies.</summary>
    public Equilibrium(in Equilibrium state, PerPhase enthalpy) => (Share, Density, Enthalpy, Temperature) = (state.Share, state.Density, enthalpy, state.Temperature);

    /// <summary>Whether oil forms where a gas is likeliest to drop any: cold, and near its cricondentherm's pressure.</summary>
    private static bool CondensesOil(PropertyTable table, Span<double> row)
    {
        StateRange range = table.Range;
        table.Lookup(Math.Clamp(40e5, range.MinPressure, range.MaxPressure), Math.Max(240, range.MinTemperature), row);
        return row[(int)Property.GasFraction] < 1;
    }
}
