using Four = System.Runtime.Intrinsics.Vector256<double>;
using Vectors = System.Runtime.Intrinsics.Vector256;

namespace TwoFluid.Solvers;

/// <summary>
/// The properties of the phases in each slot, from their derivatives at the state where they were last worked
/// out.
/// </summary>
/// <remarks>
/// Volume and enthalpy are exact to first order in pressure, temperature and composition. Viscosity,
/// conductivity and tension follow the relative slopes of the fluid's table.
/// </remarks>
internal sealed class NearbyProperties(ComponentModel model, double reach)
{
    /// <summary>
    /// How far a state may move: in relative pressure, in K, and in the sum of its mole fractions.
    /// </summary>
    public const double PressureReach = 0.01, KelvinReach = 1, FractionReach = 0.01;

    /// <summary>The most that either may change a volume, and a transport property, relative.</summary>
    private const double VolumeReach = 0.012, TransportReach = 0.02;

    private const int FractionRow = 0, EnthalpyRow = 1, VolumeRow = 2;

    private readonly int phases = model.Pipe.Phases.Length;

    public Anchors<Header> Anchors { get; } =
        new((model.Pipe.Cells + 2) * model.Pipe.Phases.Length, 3, model.Count);

    /// <summary>
    /// Whether a phase, with the composition that it has in the model, is within its anchor's reach.
    /// </summary>
    /// <param name="k">The phase.</param>
    /// <param name="slot">Its cell, or a ghost.</param>
    /// <param name="pressure">Pa.</param>
    /// <param name="temperature">K.</param>
    /// <param name="aged">Whether an old anchor reaches less far.</param>
    public bool Covers(int k, int slot, double pressure, double temperature, bool aged)
    {
        int index = (slot * phases) + k;
        ref readonly Header at = ref Anchors[index];
        double part = aged ? reach * Anchors.Reach(at.Made) : reach;
        return Math.Abs(pressure - at.Pressure) < part * at.Pascals
            && Math.Abs(temperature - at.Temperature) < part * at.Kelvins
            && Rows.Distance(model.X.Row(k, slot), Anchors.Row(index, FractionRow)) < part * FractionReach;
    }

    /// <summary>
    /// Anchors a phase that has just been described exactly, with its partial molar properties.
    /// </summary>
    /// <param name="k">The phase.</param>
    /// <param name="slot">Its cell, or a ghost.</param>
    /// <param name="pressure">Pa.</param>
    /// <param name="temperature">K.</param>
    /// <param name="bulk">Its properties.</param>
    /// <param name="tension">
    /// Against the gas, N/m; 0 for a ghost, which needs no transport properties.
    /// </param>
    public void Anchor(
        int k, int slot, double pressure, double temperature, in BulkPhase bulk, double tension)
    {
        int index = (slot * phases) + k;
        ref Header at = ref Anchors.Edit(index);
        at = new() { Pressure = pressure, Temperature = temperature, Bulk = bulk, Tension = tension };
        at.Made = Anchors.Step;
        if (slot > 0 && slot <= model.Pipe.Cells)
        {
            (at.OfViscosity, at.OfConductivity, at.OfTension) =
                model.Thermo.TransportSlopes(k, pressure, temperature);
        }

        static double Least(double reach, double volume, double viscosity, double tension) => Math.Min(
            Math.Min(reach, VolumeReach / Math.Abs(volume)),
            TransportReach / Math.Max(Math.Abs(viscosity), Math.Abs(tension)));
        at.Pascals = Least(
            PressureReach * pressure, bulk.VolumeDp / bulk.Volume, at.OfViscosity.PerPascal,
                at.OfTension.PerPascal);
        at.Kelvins = Least(
            KelvinReach, 2 * bulk.VolumeDt / bulk.Volume, at.OfViscosity.PerKelvin, at.OfTension.PerKelvin);
        model.X.Row(k, slot).CopyTo(Anchors.Row(index, FractionRow));
        model.Enthalpies.Row(k, slot).CopyTo(Anchors.Row(index, EnthalpyRow));
        model.Volumes.Row(k, slot).CopyTo(Anchors.Row(index, VolumeRow));
    }

    /// <summary>
    /// The properties of a phase that is covered. It also sets the model's partial molar ones.
    /// </summary>
    public BulkPhase Describe(int k, int slot, double pressure, double temperature)
    {
        int index = (slot * phases) + k;
        ref readonly Header at = ref Anchors[index];
        ref readonly BulkPhase was = ref at.Bulk;
        double dp = pressure - at.Pressure, dt = temperature - at.Temperature;

        // This form is exact for an ideal gas.
        double squeezed = 1 / (was.Volume - (was.VolumeDp * dp)),
            swelling = (was.Volume + (was.VolumeDt * dt)) * squeezed;
        double heating = (was.EnthalpyDp * dp) + (was.HeatCapacity * dt);
        ReadOnlySpan<Four> x = model.X.Row(k, slot), x0 = Anchors.Row(index, FractionRow),
            h0 = Anchors.Row(index, EnthalpyRow), v0 = Anchors.Row(index, VolumeRow),
                masses = model.MolarMasses;
        Span<Four> h = model.Enthalpies.Row(k, slot), v = model.Volumes.Row(k, slot);
        Four mass = default, enthalpy = default, volume = default;
        for (int n = 0; n < x.Length; n++)
        {
            Four change = x[n] - x0[n];
            mass += x[n] * masses[n];
            enthalpy += change * h0[n];
            volume += change * v0[n];
            h[n] = h0[n] + Vectors.Create(heating);
            v[n] = v0[n] * swelling;
        }

        return new(
            Vectors.Sum(mass), (was.Volume + Vectors.Sum(volume)) * swelling,
            was.VolumeDp * swelling * was.Volume * squeezed, was.VolumeDt * was.Volume * squeezed,
            was.Enthalpy + Vectors.Sum(enthalpy) + heating, was.EnthalpyDp, was.HeatCapacity,
            was.Viscosity * at.OfViscosity.Factor(dp, dt),
                was.Conductivity * at.OfConductivity.Factor(dp, dt));
    }

    /// <summary>The tension, N/m, between the gas and a liquid that is covered.</summary>
    public double Tension(int k, int slot, double pressure, double temperature)
    {
        ref readonly Header at = ref Anchors[(slot * phases) + k];
        return at.Tension * at.OfTension.Factor(pressure - at.Pressure, temperature - at.Temperature);
    }

    internal struct Header
    {
        public double Pressure, Temperature, Made, Tension;

        /// <summary>How far it reaches.</summary>
        public double Pascals, Kelvins;

        public BulkPhase Bulk;
        public RelativeSlopes OfViscosity, OfConductivity, OfTension;
    }
}

/// <summary>The slopes of a property's logarithm.</summary>
internal readonly record struct RelativeSlopes(double PerPascal, double PerKelvin)
{
    public double Factor(double pascals, double kelvins) => 1 + (PerPascal * pascals) + (PerKelvin * kelvins);
}
