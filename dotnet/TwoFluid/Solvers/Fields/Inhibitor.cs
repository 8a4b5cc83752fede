using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// The mass fraction of a hydrate inhibitor in the water, for runs that do not track it as a component.
/// </summary>
/// <remarks>
/// It stays in the water, and holds water back from the gas by Raoult's law. The solution's
/// properties are in <see cref="InhibitedWater{V}"/>.
/// </remarks>
internal sealed class Inhibitor : Tracer
{
    private const double WaterMolarMass = 0.018015;

    /// <summary>A loss of methanol to the gas above this share of all of it earns a warning.</summary>
    private const double NoticeableLoss = 0.1;

    /// <summary>A solution stronger than this is at least a fifth more viscous than water.</summary>
    private const double NoticeableStrength = 0.1;

    private readonly Func<Flow, Schedule?> strength;

    private Inhibitor(string substance, Family family, double molarMass, Func<Flow, Schedule?> strength)
        : base($"{substance}_fraction", new(0, 0, 1)) =>
        (Substance, Family, WaterEquivalent, this.strength) = (substance, family, WaterMolarMass / molarMass, strength);

    public static Inhibitor Meg { get; } = new("meg", Family.Glycol, 0.062068, flow => flow.MegFraction);

    public static Inhibitor Methanol { get; } =
        new("methanol", Family.Methanol, 0.032042, flow => flow.MethanolFraction);

    public static Inhibitor[] All { get; } = [Meg, Methanol];

    public string Substance { get; }

    public Family Family { get; }

    /// <summary>The mass of water that has as many moles as a kilogram of it.</summary>
    public double WaterEquivalent { get; }

    /// <summary>The mass of the inhibitors among some carried amounts, and that of as many moles of water.</summary>
    public static (double Mass, double AsWater) In(Tracer[] tracers, in CarriedAmounts amounts)
    {
        (double mass, double asWater) = (0, 0);
        for (int n = 0; n < tracers.Length; n++)
        {
            if (tracers[n] is Inhibitor inhibitor)
            {
                double amount = Math.Max(amounts[CarriedAmounts.FirstTracer + n], 0);
                (mass, asWater) = (mass + amount, asWater + (amount * inhibitor.WaterEquivalent));
            }
        }

        return (mass, asWater);
    }

    /// <summary>Turns the volume and enthalpy of a kilogram of water into those of a solution.</summary>
    /// <param name="tracers">The run's.</param>
    /// <param name="amounts">What the solution carries.</param>
    /// <param name="mass">Of the solution, on the same scale.</param>
    /// <param name="pressure">Pa.</param>
    /// <param name="temperature">K.</param>
    /// <param name="volume">m³/kg.</param>
    /// <param name="enthalpy">J/kg.</param>
    public static void Mix(
        Tracer[] tracers, in CarriedAmounts amounts, double mass, double pressure, double temperature,
        ref Sloped<LaneScalar> volume, ref Sloped<LaneScalar> enthalpy)
    {
        (InhibitedWater<LaneScalar> solution, bool any) = (default, false);
        for (int n = 0; mass > 0 && n < tracers.Length; n++)
        {
            if (tracers[n] is Inhibitor inhibitor)
            {
                solution.Add(inhibitor, amounts[CarriedAmounts.FirstTracer + n] / mass);
                any = true;
            }
        }

        if (any)
        {
            solution.Mix(pressure, temperature, ref volume, ref enthalpy);
        }
    }

    /// <summary>Water's mole fraction beside the inhibitors that a kilogram of solution carries.</summary>
    public static double WaterMoles(Tracer[] tracers, in CarriedAmounts contents)
    {
        (double mass, double asWater) = In(tracers, contents);
        double water = Math.Max(1 - mass, 0);
        return water / (water + asWater);
    }

    /// <summary>
    /// Its mass fraction in the water that a boundary supplies; null if the boundary does not name it.
    /// </summary>
    public Schedule? Strength(Boundary? boundary) => boundary is Flow flow ? strength(flow) : null;

    /// <summary>Whether a fluid already has it, as a component.</summary>
    public bool IsPartOf(Fluid fluid) =>
        fluid is CompositionalFluid mixture && mixture.Mixture.Species.Any(species => species.Family == Family);

    public override double Entering(Boundary? boundary, double time) => Strength(boundary)?.At(time) ?? 0;

    public override double NextBreak(Boundary? boundary, double time) =>
        Strength(boundary)?.NextBreak(time) ?? double.PositiveInfinity;

    /// <summary>Warns where the gas would in fact take a noticeable share of the methanol out of the water.</summary>
    /// <remarks>
    /// The ratio of its mole fractions in gas and water is that of Sloan, Hydrate Engineering (2000).
    /// </remarks>
    public override void Check(PipeState s, double[] value)
    {
        const double GasMolarMass = 0.019, Rankine = 1.8;
        if (s.Model.TracksComponents && value.Skip(1).Take(s.Cells).Max() > NoticeableStrength)
        {
            s.Warnings.Add(
                $"{Name} beside components",
                "Where components are tracked, inhibitor= only marks the water: the solution of "
                + $"{Substance} keeps the density, viscosity and vapour pressure of plain water. Make the "
                + "inhibitor a component of the fluid, and inject it by liquid_composition=.");
        }

        if (this != Methanol || s.Warnings.Has(Name))
        {
            return;
        }

        // The trace of water at the head of a front would lose all of its methanol, which is next to none.
        double Carried(int cell) => value[cell] * Math.Abs(s.RatesAt(cell + 1)[PerPhase.Water]);
        double most = 0;
        for (int i = 1; i <= s.Cells; i++)
        {
            most = Math.Max(most, Carried(i));
        }

        for (int i = 1; i <= s.Cells && !s.Warnings.Has(Name); i++)
        {
            PerPhase rates = s.RatesAt(i + 1);
            double ratio = Math.Exp(5.706 - (5738 / (Rankine * s.Temperature[i])));
            double waterMoles = (1 - value[i] + (value[i] * WaterEquivalent)) / WaterMolarMass;
            double inGas = ratio * Math.Abs(rates[PerPhase.Gas]) / GasMolarMass;
            double loss = inGas / (inGas + (Math.Abs(rates[PerPhase.Water]) * waterMoles));
            if (value[i] > 0.01 && Carried(i) > most / 2 && loss > NoticeableLoss)
            {
                s.Warnings.Add(
                    Name,
                    $"In {s.Grid.Locate(i)}, about {100 * loss:F0} % of the methanol would evaporate into the gas. "
                    + "inhibitor= keeps it all in the water, so methanol_fraction and the hydrate margin are too high. "
                    + "Add that loss to the dose (assurance().injection_rate counts it), or make methanol a component "
                    + "and use SemiImplicit(compositional=True).");
            }
        }
    }
}
