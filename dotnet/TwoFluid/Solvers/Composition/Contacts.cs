using TwoFluid.Closures;
using TwoFluid.Interphase;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>How the gas touches each liquid in each cell of a pipe.</summary>
internal sealed class Contacts(PipeState s, FiniteRate model)
{
    /// <summary>A cell keeps its pattern while its speeds or its holdup are within this part of giving it.</summary>
    private const double Band = 0.02;

    private readonly bool[] borne = new bool[s.Cells + 2];
    private readonly double[][] velocities = [.. s.Phases.Select(_ => s.Grid.Field())];
    private readonly double[] labels = s.Grid.Field(),
        holdup = s.Grid.Field(),
        weight = s.Grid.Field(1),
        lastChange = s.Grid.Field();
    private readonly Contact[][] contacts = [.. s.Phases.Select(_ => new Contact[s.Cells + 2])];

    /// <summary>The liquids' share of each cell's wall.</summary>
    public double[] Wetted { get; } = s.Grid.Field();

    /// <summary>Each cell's <see cref="Regime"/>, or −1 before it has one.</summary>
    public double[] Patterns { get; } = [.. Enumerable.Repeat(-1.0, s.Cells + 2)];

    public Contact this[int liquid, int i] => contacts[liquid][i];

    /// <summary>Follows the pipe's present flow.</summary>
    public void Update() => Follow(damped: false);

    /// <summary>
    /// Moves toward the present flow, less far in cells that overshoot. Returns the largest relative change.
    /// </summary>
    /// <remarks>
    /// A vanishing phase's area falls far more slowly than its amount, so plain iteration would cycle.
    /// </remarks>
    public double Approach() => Follow(damped: true);

    private static double Size(Contact contact) => contact.Area + contact.Gas.Total + contact.Liquid.Total;

    private double Follow(bool damped)
    {
        ChoosePatterns();
        Span<Contact> found = stackalloc Contact[3];
        double largest = 0;
        for (int i = 1; i <= s.Cells; i++)
        {
            double change = 0, wetted = 0;
            for (int k = PerPhase.Oil; k < s.Phases.Length; k++)
            {
                found[k] = Find(k, i);
                change += damped && Size(contacts[k][i]) > 0 ? Math.Log(Size(found[k]) / Size(contacts[k][i])) : 0;
                wetted += s.Holdup[i] > 0 ? found[k].Wetted * s.Phases[k].Fraction[i] / s.Holdup[i] : 0;
            }

            weight[i] = !damped ? 1 : change * lastChange[i] < 0 ? weight[i] / 2 : Math.Min(1, weight[i] * 1.2);
            (lastChange[i], largest) = (change, Math.Max(largest, weight[i] * Math.Abs(change)));
            for (int k = PerPhase.Oil; k < s.Phases.Length; k++)
            {
                contacts[k][i] = damped ? (contacts[k][i] * (1 - weight[i])) + (found[k] * weight[i]) : found[k];
            }

            // A mere trace of a phase covers no wall.
            double dry =
                (1 - (wetted * Math.Min(1, s.Holdup[i] / Contact.Seed)))
                * Math.Min(1, s.Gas.Fraction[i] / Contact.Seed);
            Wetted[i] = damped ? double.Lerp(Wetted[i], 1 - dry, weight[i]) : 1 - dry;
        }

        return largest;
    }

    /// <summary>
    /// Areas jump with the pattern and act back on the flow, so without a band a cell on a border would flicker.
    /// </summary>
    private void ChoosePatterns()
    {
        Array.Clear(borne);
        s.Holdup.CopyTo(holdup, 0);
        bool all = Bear(1, 1) || Bear(1 + Band, 1) || Bear(1 - Band, 1) || Bear(1, 1 + Band) || Bear(1, 1 - Band);
        holdup.CopyTo(s.Holdup, 0);
        SetVelocities(1);
        if (!all)
        {
            s.Kernels.Label(velocities, labels);
            for (int i = 1; i <= s.Cells; i++)
            {
                Patterns[i] = borne[i] ? Patterns[i] : labels[i];
            }
        }
    }

    /// <summary>
    /// Marks the cells whose pattern holds with their speeds and their ratio of liquid to gas scaled. Returns whether
    /// all are marked.
    /// </summary>
    private bool Bear(double speed, double ratio)
    {
        SetVelocities(speed);
        for (int i = 1; i <= s.Cells; i++)
        {
            s.Holdup[i] = holdup[i] * ratio / (1 + (holdup[i] * (ratio - 1)));
        }

        s.Kernels.Label(velocities, labels);
        bool all = true;
        for (int i = 1; i <= s.Cells; i++)
        {
            all &= borne[i] |= labels[i] == Patterns[i];
        }

        return all;
    }

    private void SetVelocities(double scale)
    {
        for (int k = 0; k < s.Phases.Length; k++)
        {
            double[] u = s.Phases[k].Velocity;
            for (int i = 1; i <= s.Cells; i++)
            {
                velocities[k][i] =
                    scale
                    * ((Math.Max(u[i + 1], 0) * s.FaceArea[i + 1]) + (Math.Min(u[i], 0) * s.FaceArea[i]))
                    / s.Grid.Area[i];
            }
        }
    }

    /// <summary>The contact were all the liquid this one, with the area that this one has a share of.</summary>
    private Contact Find(int k, int i)
    {
        const double Film = 1e-6;
        PhaseField liquid = s.Phases[k];
        FlowPoint<LaneScalar> point = new()
        {
            Diameter = (s.Grid.HydraulicDiameter ?? s.Grid.Diameter)[i],
            Core = s.Grid.Diameter[i] * s.Grid.CoreRatio(i),
            Sin = s.Grid.Sin[i],
            Cos = Math.Sqrt(1 - (s.Grid.Sin[i] * s.Grid.Sin[i])),
            Holdup = Math.Clamp(s.Holdup[i], Contact.Seed, 1 - Contact.Seed),
            GasVelocity = velocities[PerPhase.Gas][i],
            LiquidVelocity = velocities[k][i],
            GasDensity = s.Gas.Density[i],
            LiquidDensity = liquid.Density[i],
            GasViscosity = s.Gas.Viscosity[i],
            LiquidViscosity = liquid.Viscosity[i],
            SurfaceTension = liquid.Tension[i],
        };
        Convection Of(PhaseField phase, double warmerBelow) =>
            new(
                Math.Max(phase.Viscosity[i] * phase.EnthalpyDt[i] / phase.Conductivity[i], 0.1),
                Math.Max(-phase.DensityDt[i] * warmerBelow / phase.Density[i], 0));
        double surface = model.SurfaceTemperature[i];
        Convection above = Of(s.Gas, surface - model.GasTemperature[i]),
            below = Of(liquid, model.LiquidTemperature[i] - surface);
        Contact whole = Contact.Of((Regime)Patterns[i], point, above, below, s.Closures);

        // Two liquids share the surface as the widths of their layers would.
        double own = Math.Cbrt(liquid.Fraction[i] + Film),
            share = own / (own + Math.Cbrt(Math.Max(s.Holdup[i] - liquid.Fraction[i], 0)));
        return (whole * share) with { Wetted = whole.Wetted };
    }
}
