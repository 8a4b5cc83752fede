using TwoFluid.Closures;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>One phase in one cell, SI.</summary>
internal readonly record struct LocalPhase(double Fraction, double Speed, double Density, double Viscosity)
{
    public double Superficial => Fraction * Speed;
}

/// <summary>The flow in one cell of a result.</summary>
internal readonly record struct LocalFlow(LocalPhase Gas, LocalPhase Oil, LocalPhase Water, Regime Regime)
{
    /// <summary>A phase that fills less than this is absent.</summary>
    public const double Trace = 1e-9;

    public double Holdup => Oil.Fraction + Water.Fraction;

    public double LiquidSpeed => Holdup > 0 ? (Oil.Superficial + Water.Superficial) / Holdup : 0;

    public double Speed => Gas.Superficial + Oil.Superficial + Water.Superficial;

    public bool IsStratified => Regime is Regime.StratifiedSmooth or Regime.StratifiedWavy;

    /// <param name="table">The fluid's.</param>
    /// <param name="columns">A result's, by name.</param>
    /// <param name="at">The place in them.</param>
    /// <param name="row">Receives the table's values there.</param>
    public static LocalFlow Read(
        PropertyTable table,
        IReadOnlyDictionary<string, double[]> columns,
        int at, double[] row)
    {
        double Column(string name) => columns[name][at];
        double Speed(string name) => Math.Abs(Column(columns.ContainsKey(name) ? name : "liquid_velocity"));
        double t = Column("temperature"), holdup = Column("holdup"), water = Column("water_holdup");
        table.Lookup(Column("pressure"), t, row);
        return new(
            new(
                1 - holdup,
                Speed("gas_velocity"),
                row[(int)Property.GasDensityTimesTemperature] / t,
                row[(int)Property.GasViscosity]),
            new(
                Math.Max(holdup - water, 0),
                Speed("oil_velocity"),
                row[(int)Property.OilDensity],
                row[(int)Property.OilViscosity]),
            new(water, Speed("water_velocity"), row[(int)Property.WaterDensity], row[(int)Property.WaterViscosity]),
            (Regime)Column("regime"));
    }

    /// <summary>The share of the walls below a flat surface with a fraction of the area under it.</summary>
    public static double Wetted(double fraction, double coreRatio = 0) =>
        fraction is > Trace and < 1 - Trace
            ? new AnnularLayer<LaneScalar>(fraction, coreRatio).Wetted.Value
            : Math.Round(fraction);

    /// <summary>A property of the mixture without slip; at rest, of what the cell holds.</summary>
    public double Mean(Func<LocalPhase, double> value) => Speed > 0
        ? ((Gas.Superficial * value(Gas)) + (Oil.Superficial * value(Oil)) + (Water.Superficial * value(Water))) / Speed
        : (Gas.Fraction * value(Gas)) + (Oil.Fraction * value(Oil)) + (Water.Fraction * value(Water));
}
