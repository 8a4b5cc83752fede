using TwoFluid.Numerics;
using static TwoFluid.Thermo.PvtQuantity;

namespace TwoFluid.Thermo;

/// <summary>
/// Tunes a composition by the constants of its heavy end, which are the ones that nobody measured.
/// </summary>
/// <remarks>
/// The heavy end is the fluid's cuts; without cuts, its hexanes and heavier; or else its heaviest component.
/// </remarks>
internal sealed class TunableComposition : ITunable
{
    /// <summary>
    /// Hexane's molar mass is just above this, kg/mol, and ethane's critical temperature just below that, K.
    /// </summary>
    private const double LightestHeavy = 0.08, HeaviestGas = 310;

    private static readonly TuningParameter
        Interaction = new("kij", 0.04, 0.2, IsFactor: false),
        CriticalTemperature = new("tc", 0.04, Math.Log(1.25)),
        CriticalPressure = new("pc", 0.12, Math.Log(1.6)),
        MolarMass = new("molar_mass", 0.06, Math.Log(1.35)),
        Density = new("density", 0.015, Math.Log(1.1)),
        Expansion = new("thermal_expansion", 1e-4, 4e-4, IsFactor: false),
        Viscosity = new("viscosity", 3, Math.Log(1e4)),
        ViscositySlope = new("viscosity_slope", 10, 50, IsFactor: false),
        GasThinning = new("gas_thinning", 5, 25, IsFactor: false),
        GasThinningCurve = new("gas_thinning_curve", 10, 60, IsFactor: false),
        PressureThickening = new("pressure_thickening", 0.15, 1, IsFactor: false);

    private readonly CompositionalFluid fluid;
    private readonly PvtReport report;
    private readonly Species[] species;
    private readonly int[] heavy, gases;

    /// <exception cref="InputException">The fluid has no constants that could be tuned.</exception>
    public TunableComposition(CompositionalFluid fluid, PvtReport report)
    {
        (this.fluid, this.report, species) = (fluid, report, fluid.Mixture.Species);
        int[] dry = [.. Enumerable.Range(0, species.Length).Where(i => !species[i].IsAqueous)];
        int[] present = [.. dry.Where(i => fluid.Feed[i] > 0)];
        if (present.Length == 0 || fluid.Mixture.Equation == EquationOfState.Gerg)
        {
            throw new InputException(present.Length == 0
                ? "The fluid holds only water and inhibitors, so it has no oil to tune."
                : "eos='gerg' has no constants that can be tuned. Use eos='srk' or 'pr78'.");
        }

        int[] oils = [.. present.Where(i => species[i].MolarMass > LightestHeavy)];
        int[] cuts = [.. oils.Where(i => species[i].Family == Family.Cut)];
        heavy = cuts.Length > 0 ? cuts : oils.Length > 0 ? oils : [present.MaxBy(i => species[i].Tc)];
        gases = [.. dry.Where(i => species[i].Tc < HeaviestGas).Except(heavy)];
    }

    public IEnumerable<TuningParameter> VolumeParameters()
    {
        bool equilibrium = report.Has(SaturationPressure, GasOilRatio);
        bool hasGas = gases.Any(i => fluid.Feed[i] > 0);
        bool shifts = fluid.HasVolumeShift && heavy.All(IsLiquid);
        bool volumes = report.Has(OilDensity, FormationVolumeFactor);
        bool compression = report.SpansPressures(OilDensity, FormationVolumeFactor);
        bool hasCuts = species[heavy[0]].Family == Family.Cut;
        (TuningParameter Parameter, bool IsFree)[] all =
        [
            (Interaction, equilibrium && hasGas),
            (CriticalPressure, equilibrium || compression || (volumes && !shifts)),
            (CriticalTemperature, equilibrium),
            (MolarMass, hasGas && hasCuts && report.Has(GasOilRatio, FormationVolumeFactor)),
            (Density, shifts && report.Has(OilDensity)),
            (Expansion, shifts
                && (report.Has(FormationVolumeFactor) || report.SpansTemperatures(OilDensity))),
        ];
        return all.Where(each => each.IsFree).Select(each => each.Parameter);
    }

    public IEnumerable<TuningParameter> ViscosityParameters()
    {
        bool pressures = report.SpansPressures(OilViscosity);
        (TuningParameter Parameter, bool IsFree)[] all =
        [
            (Viscosity, report.Has(OilViscosity)),
            (ViscositySlope, report.SpansTemperatures(OilViscosity)),
            (GasThinning, pressures && gases.Any(i => fluid.Feed[i] > 0)),
            (GasThinningCurve, pressures && gases.Any(i => fluid.Feed[i] > 0)),
            (PressureThickening, pressures),
        ];
        return all.Where(each => each.IsFree).Select(each => each.Parameter);
    }

    public Fluid Build(IReadOnlyDictionary<TuningParameter, double> steps)
    {
        Component[] components = fluid.GetComponents();
        double[] interactions = fluid.GetInteractions();
        int n = species.Length;
        foreach (int i in heavy)
        {
            components[i] = WithViscosity(WithConstants(i, components[i], steps), steps);
            foreach (int j in steps.ContainsKey(Interaction) ? gases : [])
            {
                interactions[(i * n) + j] = interactions[(j * n) + i] =
                    1 - fluid.Mixture.Affinity[(i * n) + j] + steps[Interaction];
            }
        }

        // Other critical constants must not change the stock-tank density. A shift that is fitted to it
        // follows by itself, and the others are set here.
        CompositionalFluid tuned = fluid.With(components, interactions);
        int[] unfitted = [.. heavy.Where(i => components[i].VolumeShift is not null && IsLiquid(i))];
        if (unfitted.Length == 0 || !fluid.HasVolumeShift || !VolumeParameters().Any(steps.ContainsKey))
        {
            return tuned;
        }

        foreach (int i in unfitted)
        {
            double wanted =
                fluid.Mixture.StandardLiquidVolume(i) * Factor(steps, MolarMass) / Factor(steps, Density);
            double shift = tuned.Mixture.Shift[i] + tuned.Mixture.StandardLiquidVolume(i) - wanted;
            components[i] = components[i] with { VolumeShift = shift };
        }

        return fluid.With(components, interactions);
    }

    private static double Factor(
        IReadOnlyDictionary<TuningParameter, double> steps, TuningParameter parameter) =>
        Math.Exp(steps.GetValueOrDefault(parameter));

    private bool IsLiquid(int i) => species[i].Tc > 400;

    private Component WithConstants(
        int i, Component given, IReadOnlyDictionary<TuningParameter, double> steps)
    {
        if (!VolumeParameters().Any(steps.ContainsKey))
        {
            return given;
        }

        Species s = species[i];
        bool isCut = s.Family == Family.Cut;
        bool fitsDensity = s is { Density: not null, Shift: null } && (isCut || given.MolarMass is null);
        return given with
        {
            CriticalTemperature = s.Tc * Factor(steps, CriticalTemperature),
            CriticalPressure = s.Pc * Factor(steps, CriticalPressure),
            AcentricFactor = s.Omega,
            MolarMass = isCut ? s.MolarMass * Factor(steps, MolarMass) : given.MolarMass,
            Density = fitsDensity ? s.Density * Factor(steps, Density) : given.Density,
            VolumeShift = fitsDensity || !IsLiquid(i) || !fluid.HasVolumeShift ? given.VolumeShift : 0,
            VolumeShiftSlope = steps.TryGetValue(Expansion, out double expansion)
                ? s.ShiftSlope - (expansion * fluid.Mixture.StandardLiquidVolume(i))
                : given.VolumeShiftSlope,
        };
    }

    private Component WithViscosity(Component given, IReadOnlyDictionary<TuningParameter, double> steps)
    {
        if (!steps.TryGetValue(Viscosity, out double level))
        {
            return given;
        }

        // The viscosity factor applies at the measurements' mean temperature. A thicker oil's viscosity also
        // changes faster with temperature, which sets the slope if all the measurements were taken at one
        // temperature.
        double mean = report.Of(OilViscosity).Average(m => m.Temperature);
        double slope =
            (level * OilCorrelations.WaltherSlope * mean / ViscosityCorrection.ReferenceTemperature)
            + steps.GetValueOrDefault(ViscositySlope);
        double[] change =
        [
            level - (slope * ViscosityCorrection.Coldness(mean)),
            slope,
            -steps.GetValueOrDefault(GasThinning),
            -steps.GetValueOrDefault(GasThinningCurve),
            steps.GetValueOrDefault(PressureThickening),
        ];

        // No measured oil held more gas than the whole fluid does, so the fitted curve ends there.
        double mostGas = ViscosityCorrection.DissolvedGas(species, fluid.DryFeed());
        IEnumerable<double> terms = change.Select((term, k) => term + (given.ViscosityCorrection?[k] ?? 0));
        return given with { ViscosityCorrection = [.. terms, mostGas] };
    }
}
