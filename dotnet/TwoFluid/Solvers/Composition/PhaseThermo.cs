using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>The properties of each phase at its own composition and temperature. A workspace for one thread.</summary>
/// <remarks>A fluid without components counts as one component of 1 kg/mol, with the properties of its table.</remarks>
internal sealed class PhaseThermo
{
    private readonly PropertyTable table;
    private readonly PhaseProperties? properties;
    private readonly EosPhase[] phases = [];
    private readonly double[] patch = new double[4 * PropertyTable.Columns];
    private readonly bool stable, inhibited;
    private WaterSolution solution = WaterSolution.Pure;
    private double pressureOffset, temperatureOffset;

    /// <param name="fluid">The components.</param>
    /// <param name="table">For phases that are absent.</param>
    /// <param name="stable">
    /// Whether the phases come from a flash; otherwise gas stays a vapour and oil a liquid as far as they can.
    /// </param>
    public PhaseThermo(Fluid fluid, PropertyTable table, bool stable)
    {
        (this.table, this.stable, Fluid) = (table, stable, fluid as CompositionalFluid);
        MolarMass = Fluid?.Mixture.MolarMass ?? [1];
        if (Fluid is not null)
        {
            properties = new(Fluid.Mixture, Fluid.Salinity);
            phases = [.. Enumerable.Range(0, 3).Select(_ => new EosPhase(new(Fluid.Mixture)))];
            inhibited = Fluid.Mixture.Aqueous.Sum() > 1;
        }
    }

    public CompositionalFluid? Fluid { get; }

    public double[] MolarMass { get; }

    /// <summary>A phase's properties, with its partial molar enthalpies and volumes.</summary>
    public BulkPhase Describe(
        int k, double pressure, double temperature, ReadOnlySpan<double> x, Span<double> enthalpies,
        Span<double> volumes)
    {
        if (properties is null)
        {
            BulkPhase tabled = Tabled(k, pressure, temperature);
            (enthalpies[0], volumes[0]) = (tabled.Enthalpy, tabled.Volume);
            return tabled;
        }

        EosPhase phase = phases[k];
        phase.State.Set(pressure, temperature);
        x.CopyTo(phase.X);
        if (k == PerPhase.Water)
        {
            return Aqueous(phase, enthalpies, volumes);
        }

        phase.Evaluate(stable ? Root.Stable : k == PerPhase.Gas ? Root.Vapour : Root.Liquid);
        MolarState m = phase.Thermal();
        phase.PartialMolar(enthalpies, volumes);
        (double viscosity, double conductivity) = properties.Transport.Evaluate(phase, m.Volume);
        return new(
            phase.MolarMass, m.Volume, m.VolumePerPascal, m.VolumePerKelvin, m.Enthalpy,
            m.Volume - (temperature * m.VolumePerKelvin),
            m.HeatCapacity, viscosity, conductivity);
    }

    /// <summary>A phase as the table has it, for 1 kg/mol.</summary>
    public BulkPhase Tabled(int k, double pressure, double temperature)
    {
        Locate(pressure, temperature);
        (Property density, Property enthalpy, Property viscosity) = k switch
        {
            PerPhase.Gas => (Property.GasDensityTimesTemperature, Property.GasEnthalpy, Property.GasViscosity),
            PerPhase.Oil => (Property.OilDensity, Property.OilEnthalpy, Property.OilViscosity),
            _ => (Property.WaterDensity, Property.WaterEnthalpy, Property.WaterViscosity),
        };
        (double value, double dp, double dt) = Read(density);
        (double h, double hDp, double hDt) = Read(enthalpy);
        double volume = (k == PerPhase.Gas ? temperature : 1) / value,
            expansion = (k == PerPhase.Gas ? 1 / temperature : 0) - (dt / value);
        return new(
            1, volume,
            -volume * dp / value,
            volume * expansion, h, hDp, hDt, Read(viscosity).Value,
            Read(Property.GasConductivity + k).Value);
    }

    /// <summary>
    /// The tensions against the gas of the oil and the water that were last described, N/m.
    /// </summary>
    /// <returns>0 for one that needs a phase which is absent, or components.</returns>
    public (double Oil, double Water) Tensions(PipeState s, int i, bool gas, bool oil, bool water)
    {
        static double Floored(double tension) => Math.Max(tension, Constants.LeastTension);
        return properties is null ? default : (
            gas && oil ? Floored(properties.Tension(phases[PerPhase.Gas], phases[PerPhase.Oil])) : 0,
            water ? Floored(solution.GasTension(s.Temperature[i], s.Gas.Density[i])) : 0);
    }

    /// <summary>
    /// Sets a cell's tensions, from those against the gas that are known and else from the table.
    /// </summary>
    public void SetTensions(PipeState s, int i, (double Oil, double Water) known)
    {
        if (known.Oil == 0 || (known.Water == 0 && s.Water is not null))
        {
            Locate(s.Pressure[i], s.Temperature[i]);
        }

        s.Oil.Tension[i] = known.Oil > 0 ? known.Oil : Read(Property.GasOilTension).Value;
        if (s.Water is not null)
        {
            s.Water.Tension[i] = known.Water > 0 ? known.Water : Read(Property.GasWaterTension).Value;
            s.OilWaterTension[i] = properties is not null
                ? Math.Max(WaterSolution.OilTension(s.Water.Tension[i], s.Oil.Tension[i]), Constants.LeastTension)
                : Read(Property.OilWaterTension).Value;
        }
    }

    /// <summary>
    /// The table's slopes of a phase's viscosity, its conductivity and its tension against the gas.
    /// </summary>
    public (RelativeSlopes, RelativeSlopes, RelativeSlopes) TransportSlopes(
        int k, double pressure, double temperature)
    {
        // Steeper slopes come from jumps in the table, or from a tension that vanishes.
        const double SteepestPerPressure = 10, SteepestPerKelvin = 0.1;
        RelativeSlopes Of(Property column) => Read(column) is ( > 0 and double value, double dp, double dt)
            ? new(
                Math.Clamp(dp / value, -SteepestPerPressure / pressure, SteepestPerPressure / pressure),
                Math.Clamp(dt / value, -SteepestPerKelvin, SteepestPerKelvin))
            : default;
        Locate(pressure, temperature);
        RelativeSlopes conductivity = Of(Property.GasConductivity + k);
        return k switch
        {
            PerPhase.Gas => (Of(Property.GasViscosity), conductivity, default),
            PerPhase.Oil => (Of(Property.OilViscosity), conductivity, Of(Property.GasOilTension)),
            _ => (Of(Property.WaterViscosity), conductivity, Of(Property.GasWaterTension)),
        };
    }

    private void Locate(double pressure, double temperature)
    {
        StateRange corner = table.Patch(pressure, temperature, patch);
        (pressureOffset, temperatureOffset) = (pressure - corner.MinPressure, temperature - corner.MinTemperature);
    }

    private (double Value, double Dp, double Dt) Read(Property column)
    {
        ReadOnlySpan<double> c = patch.AsSpan(4 * (int)column, 4);
        double dp = c[1] + (c[3] * temperatureOffset);
        return (c[0] + (dp * pressureOffset) + (c[2] * temperatureOffset), dp, c[2] + (c[3] * pressureOffset));
    }

    private BulkPhase Aqueous(EosPhase phase, Span<double> enthalpies, Span<double> volumes)
    {
        const double Nudge = 1e-4;
        EosMixture mixture = phase.State.Mixture;
        Phase real = properties!.Aqueous(phase, solution = properties.Solution(phase.X), 0);
        double mass = phase.MolarMass,
            t = phase.State.Temperature,
            volume = mass / real.Density,
            enthalpy = mass * real.Enthalpy,
            cp = mass * real.HeatCapacity;
        for (int c = 0; c < volumes.Length; c++)
        {
            (enthalpies[c], volumes[c]) = (
                -MolarMass[c] * PhaseProperties.IdealGasOnLiquidDatum(mixture.Species[c].Family).Enthalpy,
                0);
        }

        Complete(enthalpies, enthalpy);
        Complete(volumes, volume);
        for (int c = 0; inhibited && c < volumes.Length; c++)
        {
            if (mixture.Aqueous[c] > 0)
            {
                double was = phase.X[c];
                phase.X[c] += Nudge;
                Phase more = properties.Aqueous(phase, properties.Solution(phase.X), 0);
                (enthalpies[c], volumes[c], phase.X[c]) = (
                    ((phase.MolarMass * more.Enthalpy) - enthalpy) / Nudge,
                    ((phase.MolarMass / more.Density) - volume) / Nudge,
                    was);
            }
        }

        Complete(enthalpies, enthalpy);
        Complete(volumes, volume);
        double enthalpyDp = -real.JouleThomson!.Value * cp,
            volumeDt = (volume - enthalpyDp) / t;
        double volumeDp =
            -(volume / (real.Density * Math.Pow(real.SoundSpeed!.Value, 2))) - (t * volumeDt * volumeDt / cp);
        return new(mass, volume, volumeDp, volumeDt, enthalpy, enthalpyDp, cp, real.Viscosity, real.Conductivity);

        // Shares out by mass what the partial values lack of the whole.
        void Complete(Span<double> partial, double whole)
        {
            double perMass = (whole - Dense.Dot(phase.X, partial)) / mass;
            for (int c = 0; c < partial.Length; c++)
            {
                partial[c] += MolarMass[c] * perMass;
            }
        }
    }
}
