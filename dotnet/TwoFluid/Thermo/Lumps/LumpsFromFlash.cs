using System.Collections.Concurrent;
using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>
/// Three lumps of a mixture's components, or two if it has no more, with their equilibrium from its flash.
/// </summary>
internal sealed class LumpsFromFlash : LumpSource
{
    /// <summary>The critical temperatures, K, between ethane and propane, and between pentane and hexane.</summary>
    private const double LightBelow = 330, HeavyAbove = 490;

    /// <summary>The part of a probe's mass that is added to the feed to find a second phase.</summary>
    private const double Enrichment = 0.5;

    /// <summary>The length of a tie line that only marks where a fluid of one phase changes its name.</summary>
    private const double NamingWidth = 1e-4;

    /// <summary>The least change of a mass fraction over which a slope is taken.</summary>
    private const double LeastStep = 1e-3;

    /// <summary>How far a gas's saturated water fraction is continued past boiling.</summary>
    private const double MostVapour = 2;

    private readonly CompositionalFluid fluid;
    private readonly PropertyTable table;
    private readonly double[] pressures, temperatures, molarMass;

    /// <summary>Each component's lump.</summary>
    private readonly int[] lumpOf;

    private readonly ConcurrentQueue<Workspace> idle = new();

    private LumpsFromFlash(CompositionalFluid fluid, PropertyTable table, int[][] groups)
    {
        (this.fluid, this.table, pressures, temperatures, molarMass) = (
            fluid, table, table.GetPressures(), table.GetTemperatures(), fluid.Mixture.MolarMass);
        lumpOf =
        [
            .. fluid.Mixture.Species.Select(
                (species, c) =>
                    species.IsAqueous ? LumpTable.Water
                    : groups[0].Contains(c) ? LumpTable.Light
                    : groups[^1].Contains(c) || groups.Length == 2 ? LumpTable.Heavy
                    : LumpTable.Middle),
        ];
        Masses(fluid.Feed).CopyTo(Feed, 0);
        Dense.Normalise(Feed);
        Classes =
        [
            .. new[] { groups[0], groups[1], groups[^1] }.Select(group => ClassOf(fluid.Mixture.Species[group[0]])),
        ];
    }

    /// <summary>The lumps of a mixture; null if it is only water and inhibitors.</summary>
    /// <remarks>Where a class is empty, another is split at its widest gap in critical temperature.</remarks>
    public static LumpSource? For(CompositionalFluid fluid, PropertyTable table)
    {
        Species[] species = fluid.Mixture.Species;
        double[] feed = [.. fluid.Feed];
        int[] sorted =
        [
            .. Enumerable
                .Range(0, feed.Length)
                .Where(c => feed[c] > 0 && !species[c].IsAqueous)
                .OrderBy(c => species[c].Tc),
        ];
        if (sorted.Length < 2)
        {
            double water =
                feed.Select((x, c) => species[c].IsAqueous ? x * species[c].MolarMass : 0).Sum()
                / Dense.Dot(feed, fluid.Mixture.MolarMass);
            return sorted.Length == 0 ? null : new LumpsFromTable(table, water, pure: ClassOf(species[sorted[0]]));
        }

        int[] cuts =
        [
            .. Enumerable
                .Range(1, sorted.Length - 1)
                .OrderByDescending(at =>
                    (
                        ClassOf(species[sorted[at]]) != ClassOf(species[sorted[at - 1]]),
                        species[sorted[at]].Tc / species[sorted[at - 1]].Tc))
                .Take(2)
                .Order(),
        ];
        return new LumpsFromFlash(
            fluid, table,
            [.. cuts.Prepend(0).Zip(cuts.Append(sorted.Length), (first, end) => sorted[first..end])]);
    }

    public static Volatility ClassOf(Species species) =>
        species.Tc < LightBelow ? Volatility.Light
        : species.Tc < HeavyAbove ? Volatility.Middle
        : Volatility.Heavy;

    public override void Fill(int pressureIndex, int temperatureIndex, Span<double> values)
    {
        Workspace work = idle.TryDequeue(out Workspace? free) ? free : new(fluid);
        (double p, double t) = (pressures[pressureIndex], temperatures[temperatureIndex]);
        Flasher flasher = work.Flasher;
        flasher.Flash(p, t, fluid.Feed);
        work.Phase.State.Set(p, t);
        double[]? aqueous = flasher.Water is null ? null : Masses(flasher.Water.X);
        values[(int)LumpColumn.GasInWater] = aqueous is null ? 0 : (aqueous.Sum() / aqueous[LumpTable.Water]) - 1;
        Sample?[] phases = [Take(flasher, flasher.Gas), Take(flasher, flasher.Oil)];
        double[][] ends;
        if (phases is [Sample gas, Sample oil])
        {
            ends = [gas.Lumps, oil.Lumps];
        }
        else
        {
            double continued = table.Node(pressureIndex, temperatureIndex)[(int)Property.GasFraction];
            ends = PastBoundary(flasher, phases, continued);
        }

        for (int k = Gas; k <= Oil; k++)
        {
            (values[(int)LumpColumn.GasSolute + k], values[(int)LumpColumn.GasMiddle + k]) = (
                ends[k][SoluteOf(k)], ends[k][LumpTable.Middle]);
            values[(int)LumpColumn.WaterInGas + k] = k == Gas ? phases[k]!.Water : Math.Min(phases[k]!.Water, 0.5);
            Store(values, k, t, Fit(work, k, phases[k]!, miscible: phases[Gas] == phases[Oil]));
        }

        idle.Enqueue(work);
    }

    private static int SoluteOf(int phase) => phase == Gas ? LumpTable.Heavy : LumpTable.Light;

    private static double[] Between(double[] from, double[] to, double part) =>
        [.. from.Zip(to, (a, b) => double.Lerp(a, b, part))];

    /// <summary>The mass of each lump in some moles.</summary>
    private double[] Masses(ReadOnlySpan<double> moles)
    {
        double[] masses = new double[LumpTable.Places];
        for (int c = 0; c < moles.Length; c++)
        {
            masses[lumpOf[c]] += moles[c] * molarMass[c];
        }

        return masses;
    }

    /// <summary>Copies a phase of the last flash, if it is there.</summary>
    private Sample? Take(Flasher flasher, EosPhase? phase)
    {
        if (phase is null)
        {
            return null;
        }

        double[] masses = Masses(phase.X), lumps = masses[..LumpTable.Water];
        Dense.Normalise(lumps);
        double water =
            Feed[LumpTable.Water] == 0
                ? 0
                : masses[LumpTable.Water]
                    / masses.Sum()
                    * (flasher.Water is null ? Math.Exp(-flasher.WaterSaturation) : 1);
        return new([.. phase.X], lumps, water < MostVapour ? water : MostVapour);
    }

    /// <summary>
    /// Finds the phase that the feed lacks, and returns the ends of a tie line whose extension passes through the feed.
    /// </summary>
    /// <remarks>
    /// Near the phase boundary that is the incipient phase of the negative flash. Further away, it comes from a flash
    /// of the feed with much more of the lump that would make it. If even that has one phase, so has every mixture.
    /// </remarks>
    private double[][] PastBoundary(Flasher flasher, Sample?[] phases, double gasFraction)
    {
        int lone = phases[Gas] is not null || (phases[Oil] is null && gasFraction > 0.5) ? Gas : Oil,
            solute = SoluteOf(lone);
        double[] dry = fluid.DryFeed(),
            dryLumps = Masses(dry)[..LumpTable.Water];
        Dense.Normalise(dryLumps);
        Sample own = phases[lone] ??= new(dry, dryLumps, 0);
        bool Richer(Sample? other) => other is not null && other.Lumps[solute] > own.Lumps[solute] * (1 + 1e-6);

        Sample? absent = flasher.Saturation > double.NegativeInfinity ? Take(flasher, flasher.Incipient) : null;
        double excess = Math.Max(lone == Gas ? gasFraction - 1 : -gasFraction, 0), reach = excess / (1 + excess);
        if (!Richer(absent))
        {
            double added = Enrichment / (1 - Enrichment) * (1 - Feed[LumpTable.Water]) / Feed[solute];
            double[] probe = [.. fluid.Feed.ToArray().Select((x, c) => lumpOf[c] == solute ? x * (1 + added) : x)];
            flasher.Flash(flasher.State.Pressure, flasher.State.Temperature, probe);
            Sample? saturated = Take(flasher, lone == Gas ? flasher.Gas : flasher.Oil);
            absent = saturated is null ? null : Take(flasher, lone == Gas ? flasher.Oil : flasher.Gas);
            reach = Richer(absent)
                ? (saturated!.Lumps[solute] - own.Lumps[solute]) / (absent!.Lumps[solute] - own.Lumps[solute])
                : Enrichment;
            reach = Math.Clamp(reach, LeastUndersaturation, 1 - NamingWidth);
        }

        double[] pure = [.. Enumerable.Range(0, LumpTable.Water).Select(lump => lump == solute ? 1.0 : 0)];
        double[] near = Between(own.Lumps, Richer(absent) ? absent!.Lumps : pure, reach);
        double[] far = Richer(absent) ? absent!.Lumps : Between(own.Lumps, pure, reach + NamingWidth);
        phases[1 - lone] = Richer(absent) ? absent : own;
        return lone == Gas ? [near, far] : [far, near];
    }

    /// <summary>
    /// Evaluates a phase at its own composition and at others, each with some of one lump traded for its main one.
    /// </summary>
    /// <remarks>The others are where a pipe's fluid goes: towards a lean gas and a dead oil.</remarks>
    private PhaseFit Fit(Workspace work, int phase, Sample sample, bool miscible)
    {
        int solute = SoluteOf(phase), solvent = SoluteOf(1 - phase);
        Root root = miscible ? Root.Stable : phase == Gas ? Root.Vapour : Root.Liquid;
        PhaseSample With(int lump, double fraction, bool viscous)
        {
            double[] wanted = [.. sample.Lumps];
            (wanted[lump], wanted[solvent]) = (fraction, wanted[solvent] + wanted[lump] - fraction);
            return Evaluate(work, sample, wanted, root, viscous);
        }

        // The finite difference removes a lump, unless there is only a trace of it. Then it adds some.
        double Far(int lump) =>
            sample.Lumps[lump] > LeastStep * sample.Lumps[solvent]
                ? 0
                : sample.Lumps[lump] + (LeastStep * sample.Lumps[solvent]);
        double s = sample.Lumps[solute],
            m = sample.Lumps[LumpTable.Middle],
            far = Far(solute);
        PhaseSample reference = With(solute, s, viscous: true);
        PhaseSample Slope(int lump) =>
            (With(lump, Far(lump), viscous: phase == Oil) - reference) * (1 / (Far(lump) - sample.Lumps[lump]));
        var fit = new PhaseFit(reference, s, m)
        {
            PerSolute = Slope(solute),
            PerMiddle = Feed[LumpTable.Middle] > 0 ? Slope(LumpTable.Middle) : default,
        };
        double third =
            miscible && sample.Lumps[solvent] > 10 * LeastStep
                ? s + (Enrichment * sample.Lumps[solvent])
                : (s + far) / 2;
        return Math.Abs(third - s) < LeastStep
            ? fit
            : fit.Bent(far, fit.CurvatureThrough(far, third, With(solute, third, viscous: false).Volume));
    }

    /// <summary>
    /// A phase with other fractions of its lumps, each of which keeps its own make-up, and with the same water.
    /// </summary>
    private PhaseSample Evaluate(Workspace work, Sample sample, double[] wanted, Root root, bool viscous)
    {
        double[] own = Masses(sample.Moles), ofFeed = Masses(fluid.Feed);
        double dry = own[LumpTable.Light] + own[LumpTable.Middle] + own[LumpTable.Heavy];
        EosPhase phase = work.Phase;
        for (int c = 0; c < lumpOf.Length; c++)
        {
            int lump = lumpOf[c];
            phase.X[c] =
                lump == LumpTable.Water
                    ? sample.Moles[c]
                    : dry
                        * wanted[lump]
                        * (own[lump] > 1e-200 ? sample.Moles[c] / own[lump] : fluid.Feed[c] / (ofFeed[lump] + 1e-300));
        }

        Dense.Normalise(phase.X);
        phase.Evaluate(root);
        if (viscous)
        {
            return PhaseSample.Of(work.Properties.Hydrocarbon(phase, 0));
        }

        MolarState state = phase.Thermal();
        return new(state.Volume / phase.MolarMass, state.Enthalpy / phase.MolarMass, 0);
    }

    /// <summary>
    /// A phase's mole fractions, its lumps' mass fractions without water, and the water fraction that would saturate
    /// it.
    /// </summary>
    private sealed record Sample(double[] Moles, double[] Lumps, double Water);

    private sealed class Workspace(CompositionalFluid fluid)
    {
        public Flasher Flasher { get; } = fluid.CreateFlasher();

        public EosPhase Phase { get; } = new(new(fluid.Mixture));

        public PhaseProperties Properties { get; } = new(fluid.Mixture, fluid.Salinity);
    }
}
