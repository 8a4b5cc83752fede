namespace TwoFluid.Thermo;

/// <summary>
/// Equilibrium of gas, oil and an aqueous liquid at given pressure, temperature and composition.
/// A workspace for one thread: it allocates nothing, and each flash overwrites the last.
/// </summary>
internal sealed class Flasher
{
    /// <summary>A stationary point nearer than this in ln ΣW tells which side of the phase boundary a lone phase is on.</summary>
    private const double NearBoundary = -0.15;
    private const double Unstable = 1e-10;

    private readonly PhaseSplit split;
    private readonly StabilityTest stability;
    private readonly double[] lnK;
    private bool hasAqueous, hasOthers;

    public Flasher(CubicMixture mixture)
    {
        State = new(mixture);
        (split, stability, lnK) = (new(State), new(State), new double[mixture.Count]);
        (Incipient, IncipientWater) = (new(State), new(State));
    }

    public CubicState State { get; }

    public CubicPhase? Gas { get; private set; }

    public CubicPhase? Oil { get; private set; }

    public CubicPhase? Water { get; private set; }

    /// <summary>The feed's mole fractions.</summary>
    public ReadOnlySpan<double> Feed => split.Feed;

    /// <summary>The gas or oil that is closest to forming, if <see cref="Saturation"/> is finite.</summary>
    public CubicPhase Incipient { get; }

    /// <summary>ln ΣW of <see cref="Incipient"/>: zero on the phase boundary, negative beyond it, −∞ without one.</summary>
    public double Saturation { get; private set; }

    /// <summary>The aqueous liquid that is closest to forming, if <see cref="WaterSaturation"/> is finite.</summary>
    public CubicPhase IncipientWater { get; }

    /// <summary>As <see cref="Saturation"/>, for <see cref="IncipientWater"/>.</summary>
    public double WaterSaturation { get; private set; }

    /// <summary>The temperature, K, below which a lone dense phase is called oil. Null means Li's estimate of the critical one.</summary>
    public double? CriticalTemperature { get; set; }

    /// <summary>The length of the memory that <see cref="Flash(double, double, ReadOnlySpan{double}, Span{double})"/> takes.</summary>
    public int MemoryLength => 1 + (split.Phases.Length * (lnK.Length + 1));

    /// <summary>Flashes a feed, given in moles on any scale. The result depends on the arguments alone.</summary>
    public void Flash(double pressure, double temperature, ReadOnlySpan<double> feed) => Flash(pressure, temperature, feed, default);

    /// <summary>Flashes from the K-values of a nearby state, which <paramref name="memory"/> holds and receives. It starts as zeros.</summary>
    public void Flash(double pressure, double temperature, ReadOnlySpan<double> feed, Span<double> memory)
    {
        State.Set(pressure, temperature);
        SetFeed(feed);
        if (!((Recall(memory) && Complete()) || (StartFromWilson() && Complete()) || (StartFromFeed() && Complete())))
        {
            throw new SolverException($"The flash did not converge at {pressure / 1e5:G6} bar and {temperature:G6} K.");
        }

        Label();
        Remember(memory);
    }

    private void SetFeed(ReadOnlySpan<double> feed)
    {
        feed.CopyTo(split.Feed);
        Dense.Normalise(split.Feed);
        (hasAqueous, hasOthers) = (false, false);
        for (int i = 0; i < lnK.Length; i++)
        {
            bool present = split.Feed[i] > 0, aqueous = State.Mixture.Aqueous[i] > 0;
            hasAqueous |= present && aqueous;
            hasOthers |= present && !aqueous;
            split.Feed[i] = Math.Max(split.Feed[i], 1e-40);
        }
    }

    private bool Recall(ReadOnlySpan<double> memory)
    {
        if (memory.IsEmpty || memory[0] == 0)
        {
            return false;
        }

        split.Count = (int)memory[0];
        if (split.Count == 1)
        {
            return StartFromFeed();
        }

        for (int k = 0; k < split.Count; k++)
        {
            ReadOnlySpan<double> kept = memory.Slice(1 + (k * (lnK.Length + 1)), lnK.Length + 1);
            split.Phases[k].Amount = kept[0];
            kept[1..].CopyTo(split.Phases[k].X);
            split.Phases[k].Evaluate();
        }

        return split.Converge();
    }

    private void Remember(Span<double> memory)
    {
        for (int k = 0; k < split.Count && !memory.IsEmpty; k++)
        {
            Span<double> kept = memory.Slice(1 + (k * (lnK.Length + 1)), lnK.Length + 1);
            (memory[0], kept[0]) = (split.Count, split.Phases[k].Amount);
            split.Phases[k].X.CopyTo(kept[1..]);
        }
    }

    private bool StartFromFeed()
    {
        split.SetSinglePhase();
        return true;
    }

    /// <summary>Most dry feeds split as Wilson's ratios suggest, which saves the stability test.</summary>
    private bool StartFromWilson()
    {
        if (hasAqueous)
        {
            return false;
        }

        split.SetSinglePhase();
        double single = split.GibbsEnergy();
        CubicPhase liquid = split.Phases[0], vapour = split.Phases[1];
        State.WilsonLnK(liquid.LnPhi);
        Array.Clear(vapour.LnPhi);
        (split.Count, liquid.Amount, vapour.Amount) = (2, 0.5, 0.5);
        return split.Lowers(single) && split.Converge();
    }

    /// <summary>Adds phases until those present are stable, or there is no room for more.</summary>
    private bool Complete()
    {
        for (int attempt = 0; attempt < 8; attempt++)
        {
            if (!FindNewPhase())
            {
                return true;
            }

            CubicPhase added = split.Phases[split.Count++];
            added.CopyFrom(stability.Phase);
            added.Amount = 0;
            if (!split.Converge())
            {
                return false;
            }
        }

        return false;
    }

    private bool FindNewPhase()
    {
        (Saturation, WaterSaturation) = (double.NegativeInfinity, double.NegativeInfinity);
        if (split.Count == split.Phases.Length)
        {
            return false;
        }

        int aqueous = 0;
        CubicPhase tested = split.Phases[0];
        for (int k = 0; hasAqueous && k < split.Count; k++)
        {
            bool isAqueous = split.Phases[k].IsAqueous;
            aqueous += isAqueous ? 1 : 0;
            tested = isAqueous ? tested : split.Phases[k];
        }

        if (hasAqueous && aqueous == 0 && Finds(tested, Trial.Aqueous, split.Count < 2))
        {
            return true;
        }

        return split.Count - aqueous < 2 && (Finds(tested, Trial.Vapour, true) || (hasOthers && Finds(tested, Trial.Liquid, true)));
    }

    /// <summary>Whether the trial finds a phase to add. One that falls short is kept as incipient.</summary>
    private bool Finds(CubicPhase tested, Trial trial, bool hasRoom)
    {
        double saturation = stability.Search(tested, trial);
        if (saturation == double.NegativeInfinity)
        {
            return false;
        }

        bool aqueous = stability.Phase.IsAqueous;
        if (saturation > Unstable)
        {
            return (aqueous || hasRoom) && !IsPresent(stability.Phase);
        }

        if (aqueous && saturation > WaterSaturation)
        {
            WaterSaturation = saturation;
            IncipientWater.CopyFrom(stability.Phase);
        }
        else if (!aqueous && saturation > Saturation)
        {
            Saturation = saturation;
            Incipient.CopyFrom(stability.Phase);
        }

        return false;
    }

    private bool IsPresent(CubicPhase trial)
    {
        for (int k = 0; k < split.Count; k++)
        {
            if (split.Identical(split.Phases[k], trial))
            {
                return true;
            }
        }

        return false;
    }

    private void Label()
    {
        (Gas, Oil, Water) = (null, null, null);

        // Three phases always include the water: the one richest in it.
        CubicPhase? wettest = null;
        for (int k = 0; hasAqueous && k < split.Count; k++)
        {
            CubicPhase phase = split.Phases[k];
            if ((split.Count == PhaseSplit.MaxPhases || phase.IsAqueous) && (wettest is null || Wetness(phase) > Wetness(wettest)))
            {
                wettest = phase;
            }
        }

        Water = wettest;
        for (int k = 0; k < split.Count; k++)
        {
            CubicPhase phase = split.Phases[k];
            if (phase != Water)
            {
                (Gas, Oil) = Gas is null ? (phase, null) : phase.Expansion > Gas.Expansion ? (phase, Gas) : (Gas, phase);
            }
        }

        if (Gas is CubicPhase lone && Oil is null)
        {
            bool belowIncipient = lone.Expansion < Incipient.Expansion;
            bool liquid = Saturation > NearBoundary
                ? belowIncipient
                : lone.Expansion < State.Mixture.CriticalVolumeRatio && State.Temperature < (CriticalTemperature ?? lone.PseudoCriticalTemperature);
            Saturation = liquid == belowIncipient ? Saturation : double.NegativeInfinity;
            (Gas, Oil) = (liquid ? null : lone, liquid ? lone : null);
        }
    }

    private double Wetness(CubicPhase phase) => Dense.Dot(phase.X, State.Mixture.Aqueous) / phase.Expansion;
}
