using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// Phases with the properties of a table, which exchange no mass; or, where components are tracked, those of their
/// flash.
/// </summary>
internal sealed class FrozenMixture(PropertyTable table, NodeComposition? components = null) : MixtureModel
{
    private const int Gas = PerPhase.Gas, Oil = PerPhase.Oil, Water = PerPhase.Water;

    private readonly bool wet = table.Traits.HasFlag(FluidTraits.Water);
    private readonly double[] coefficients = new double[4 * ((int)Property.WaterEnthalpy + 1)];

    /// <summary>The table's rectangle that holds the last state.</summary>
    public StateRange Rectangle { get; private set; } = new(1, 0, 1, 0);

    /// <summary>Takes the components' interpolant afresh about a state.</summary>
    public void Reread(double pressure, double temperature) =>
        Rectangle = components!.Patch(pressure, temperature, coefficients);

    public override PerPhase Feed(
        Boundary? boundary, double time, double pressure, double temperature, ref PhaseSet phases)
    {
        if (components is null && boundary is MassFlow { SuppliesOwnMixture: true } flow)
        {
            // A water cut counts the fluid's own water, before any inhibitor.
            phases.Contents[Water][CarriedAmounts.FirstTracer..].Clear();
            PerPhase own = Feed(null, time, StandardState.Pressure, StandardState.Temperature, ref phases);
            PerPhase recombined = flow.Recombine(own, phases.Volume, time);
            Describe(pressure, temperature, ref phases);
            return recombined;
        }

        Describe(pressure, temperature, ref phases);
        return Shares(Patch(pressure, temperature), out _, out _);
    }

    public override void Describe(double pressure, double temperature, ref PhaseSet phases) =>
        Describe(pressure, temperature, phases.Contents[Water], 1, ref phases);

    /// <summary>Sets the phases' properties, given what a mass of the water carries.</summary>
    private void Describe(
        double pressure, double temperature, CarriedAmounts inWater, double water, ref PhaseSet phases)
    {
        TablePatch<LaneScalar> patch = Patch(pressure, temperature);
        phases.Set(
            Gas,
            new Sloped<LaneScalar>(temperature, 0.0, 1.0) * patch[Property.GasDensityTimesTemperature].Reciprocal(),
            patch[Property.GasEnthalpy]);
        phases.Set(Oil, patch[Property.OilDensity].Reciprocal(), patch[Property.OilEnthalpy]);
        Sloped<LaneScalar> volume = patch[wet ? Property.WaterDensity : Property.OilDensity].Reciprocal(),
            enthalpy = patch[wet ? Property.WaterEnthalpy : Property.OilEnthalpy];
        if (wet && components is null)
        {
            Inhibitor.Mix(Tracers, inWater, water, pressure, temperature, ref volume, ref enthalpy);
        }

        phases.Set(Water, volume, enthalpy);
    }

    public override MixtureTotals Split(in FluidStream stream, double pressure, double temperature, ref PhaseSet phases)
    {
        Describe(pressure, temperature, stream.Carried, stream.Mass[Water], ref phases);
        PerPhase mass = stream.Mass, dp = default, dt = default;
        if (components is not null)
        {
            PerPhase shares = Shares(Patch(pressure, temperature), out dp, out dt);
            (dp, dt, mass) = (dp * mass.Sum, dt * mass.Sum, shares * mass.Sum);
        }

        return new(
            mass,
            mass.Dot(phases.Volume),
            mass.Dot(phases.VolumeDp) + dp.Dot(phases.Volume),
            mass.Dot(phases.VolumeDt) + dt.Dot(phases.Volume),
            mass.Dot(phases.Enthalpy),
            mass.Dot(phases.EnthalpyDp) + dp.Dot(phases.Enthalpy),
            mass.Dot(phases.EnthalpyDt) + dt.Dot(phases.Enthalpy));
    }

    private static Sloped<LaneScalar> Fraction(in Sloped<LaneScalar> continued) =>
        continued.Value.Value is > 0 and < 1
            ? continued
            : Sloped<LaneScalar>.Constant(Math.Clamp(continued.Value.Value, 0, 1));

    private TablePatch<LaneScalar> Patch(double pressure, double temperature)
    {
        StateRange at = Rectangle;
        if (
            components?.Stale == true
            || !(
                pressure > at.MinPressure
                && pressure < at.MaxPressure
                && temperature > at.MinTemperature
                && temperature < at.MaxTemperature))
        {
            Rectangle = at = components?.Patch(pressure, temperature, coefficients)
                ?? table.Patch(pressure, temperature, coefficients);
        }

        return new(coefficients, 0, pressure - at.MinPressure, temperature - at.MinTemperature);
    }

    /// <summary>The mass fractions that the table gives, and their derivatives.</summary>
    private PerPhase Shares(in TablePatch<LaneScalar> patch, out PerPhase dp, out PerPhase dt)
    {
        Sloped<LaneScalar> water = wet ? Fraction(patch[Property.WaterFraction]) : default,
            dry = Fraction(patch[Property.GasFraction]);
        Sloped<LaneScalar> gas = dry * (1.0 - water),
            oil = (1.0 - dry) * (1.0 - water);
        (dp, dt) = (
            new(gas.PerPascal.Value, oil.PerPascal.Value, water.PerPascal.Value),
            new(gas.PerKelvin.Value, oil.PerKelvin.Value, water.PerKelvin.Value));
        return new(gas.Value.Value, oil.Value.Value, water.Value.Value);
    }
}
