using TwoFluid.Numerics;
using TwoFluid.Thermo;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace TwoFluid.Solvers;

/// <summary>Works out what the phases are made of where they enter a pipe or first fill it.</summary>
internal sealed class Feeds(PhaseThermo thermo)
{
    private readonly Flasher? flasher = thermo.Fluid?.CreateFlasher();
    private readonly double[] given = new double[thermo.MolarMass.Length];
    private readonly Four[] row = Rows.Of(thermo.MolarMass);

    /// <summary>The last feed that was recombined, and its phases at standard conditions.</summary>
    private (double[] Feed, double[][] X, PerPhase Share, PerPhase Volume) stockTank = ([], [], default, default);

    /// <summary>The mole fractions of gas, oil and water.</summary>
    public double[][] X { get; } =
    [.. Enumerable.Range(0, 3).Select(_ => Enumerable.Repeat(1.0, thermo.MolarMass.Length).ToArray())];

    /// <summary>Their shares of the mass.</summary>
    public PerPhase Share { get; private set; }

    /// <summary>Whether the only liquid that they have, or could form, is water.</summary>
    public bool OnlyWater { get; private set; }

    public static IEnumerable<Schedule> Schedules(Boundary boundary) =>
        new[]
        {
            boundary.Composition, (boundary as PhaseFlow)?.GasComposition, (boundary as PhaseFlow)?.LiquidComposition,
        }
            .SelectMany(list => list ?? [])
            .Concat(new[] { (boundary as MassFlow)?.GasOilRatio, (boundary as MassFlow)?.WaterCut }.OfType<Schedule>());

    /// <exception cref="InputException">The boundary's compositions do not fit the fluid.</exception>
    public void Check(Boundary boundary)
    {
        var flow = boundary as PhaseFlow;
        foreach (
            Schedule[] list in new[]
            {
                boundary.Composition, flow?.GasComposition, flow?.LiquidComposition,
            }.OfType<Schedule[]>())
        {
            double[] times = [.. list.SelectMany(schedule => schedule.Times.ToArray())];
            if (
                flasher is null
                || list.Length != given.Length
                || times.Any(time => list.Any(x => !(x.At(time) >= 0)) || !(list.Sum(x => x.At(time)) > 0)))
            {
                throw new InputException(
                    $"A boundary's composition needs an amount for each of the fluid's {thermo.Fluid?.ComponentNames.Count ?? 0} components, none negative and at no time all zero."
                );
            }
        }

        if (flow is { LiquidComposition: not null } && flow.WaterCut.Values.ContainsAnyExcept(0.0))
        {
            throw new InputException(
                "A liquid_composition says how much of the liquid is water. Leave water_cut at 0.");
        }
    }

    /// <summary>
    /// Sets the phases that enter by a boundary. Returns water's share of the liquid, where that is not the water cut's
    /// to say.
    /// </summary>
    /// <param name="boundary">Null for the fluid's own feed.</param>
    /// <param name="pressure">Pa.</param>
    /// <param name="temperature">K.</param>
    /// <param name="liquidTemperature">K.</param>
    /// <param name="time">s.</param>
    /// <param name="near">
    /// In a step, the earlier flashes and the end's ghost. The field is worked in there.
    /// </param>
    public double? Enter(
        Boundary? boundary, double pressure, double temperature, double liquidTemperature, double time,
        (NearbySplits Splits, int Slot, ComponentField X)? near = null)
    {
        if (flasher is null)
        {
            return null;
        }

        ReadOnlySpan<double> feed = boundary?.Composition is Schedule[] whole ? At(whole, time) : thermo.Fluid!.Feed;
        feed = boundary is MassFlow { SuppliesOwnMixture: true } total ? Recombine(feed, total, time) : feed;

        // A boundary that sets its own phases may ask for one that the feed lacks, and only a flash follows
        // that.
        if (near is var (splits, slot, x)
            && boundary is not (PhaseFlow or FixedPressure { GasFraction: not null }))
        {
            SplitNear(pressure, temperature, feed, splits, slot, x);
        }
        else
        {
            Split(pressure, temperature, feed);
        }

        if (boundary is not PhaseFlow flow)
        {
            return null;
        }

        if (flow.GasComposition is not null)
        {
            At(flow.GasComposition, time).CopyTo(X[PerPhase.Gas]);
        }

        return flow.LiquidComposition is not null
                ? SplitLiquid(pressure, liquidTemperature, At(flow.LiquidComposition, time))
            : OnlyWater ? 1
            : null;
    }

    /// <summary>
    /// Sets the phases of a feed at equilibrium. One that is absent gets the composition that it would form with.
    /// </summary>
    public void Split(double pressure, double temperature, ReadOnlySpan<double> feed)
    {
        Flasher f = flasher!;
        f.Flash(pressure, temperature, feed);
        EosPhase absent = f.Saturation > double.NegativeInfinity ? f.Incipient : f.Gas ?? f.Oil ?? f.Water!;
        (f.Gas ?? absent).X.CopyTo(X[PerPhase.Gas], 0);
        (f.Oil ?? absent).X.CopyTo(X[PerPhase.Oil], 0);
        double[]? water = f.Water?.X ?? (f.WaterSaturation > double.NegativeInfinity ? f.IncipientWater.X : null);
        for (int c = 0; c < given.Length; c++)
        {
            X[PerPhase.Water][c] = water?[c] ?? f.Feed[c] * f.State.Mixture.Aqueous[c];
        }

        Dense.Normalise(X[PerPhase.Water]);
        Share = new PerPhase(Mass(f.Gas), Mass(f.Oil), Mass(f.Water)).Fractions();
        OnlyWater =
            f.Oil is null
            && (
                f.Water is not null || (f.Saturation == double.NegativeInfinity && f.State.Mixture.Aqueous.Contains(1))
            );
    }

    /// <summary>
    /// Parts a liquid into oil and water, and returns water's share of its mass. Gas that it would give off stays
    /// dissolved.
    /// </summary>
    public double SplitLiquid(double pressure, double temperature, ReadOnlySpan<double> liquid)
    {
        Flasher f = flasher!;
        f.Flash(pressure, temperature, liquid);
        if (f.Water is null || f.Oil is null)
        {
            bool aqueous = f.Water is not null || Dense.Dot(f.Feed, f.State.Mixture.Aqueous) > 0.5;
            f.Feed.CopyTo(X[aqueous ? PerPhase.Water : PerPhase.Oil]);
            return aqueous ? 1 : 0;
        }

        for (int c = 0; c < given.Length; c++)
        {
            (X[PerPhase.Oil][c], X[PerPhase.Water][c]) = (
                (f.Oil.Amount * f.Oil.X[c]) + (f.Gas?.Amount * f.Gas?.X[c] ?? 0),
                f.Water.X[c]);
        }

        Dense.Normalise(X[PerPhase.Oil]);
        return Mass(f.Water) / (Mass(f.Gas) + Mass(f.Oil) + Mass(f.Water));
    }

    private static double Mass(EosPhase? phase) => phase?.Amount * phase?.MolarMass ?? 0;

    /// <summary>As <see cref="Split"/>, from the end's last flash if that is near enough.</summary>
    private void SplitNear(
        double pressure, double temperature, ReadOnlySpan<double> feed, NearbySplits splits, int slot,
        ComponentField x)
    {
        PerPhase amounts = default;
        feed.CopyTo(Rows.Numbers(row));
        if (!splits.TrySplit(slot, pressure, temperature, row, ref amounts, x))
        {
            Split(pressure, temperature, feed);
            splits.Anchor(slot, flasher!);
            splits.Anchors.Edit(slot).OnlyWater = OnlyWater ? 1 : 0;
            for (int k = 0; k < 3; k++)
            {
                // A phase that is absent keeps the composition that it would form with.
                (Share[k] > 0 ? [] : X[k]).CopyTo(Rows.Numbers(splits.Anchors.Row(slot, k)));
            }

            return;
        }

        for (int k = 0; k < 3; k++)
        {
            Span<Four> found = amounts[k] > 0 ? x.Row(k, slot) : splits.Anchors.Row(slot, k);
            Rows.Numbers(found)[..given.Length].CopyTo(X[k]);
            amounts[k] *= amounts[k] > 0 ? Dense.Dot(X[k], thermo.MolarMass) : 0;
        }

        (Share, OnlyWater) = (amounts.Fractions(), splits.Anchors[slot].OnlyWater > 0);
    }

    /// <summary>The mole fractions of a feed whose stock-tank phases are mixed as a boundary asks.</summary>
    private ReadOnlySpan<double> Recombine(ReadOnlySpan<double> feed, MassFlow flow, double time)
    {
        if (!feed.SequenceEqual(stockTank.Feed))
        {
            Split(StandardState.Pressure, StandardState.Temperature, feed);
            stockTank = ([.. feed], [.. X.Select(x => x.ToArray())], Share, new(1, 1, 1));
            double[] enthalpies = new double[given.Length], volumes = new double[given.Length];
            for (int k = 0; k < 3 && X[k].All(double.IsFinite); k++)
            {
                stockTank.Volume[k] =
                    1
                    / thermo
                        .Describe(k, StandardState.Pressure, StandardState.Temperature, X[k], enthalpies, volumes)
                        .Density;
            }
        }

        if (stockTank.Share[PerPhase.Oil] == 0)
        {
            throw new InputException(
                "A boundary has a gor or a water_cut, but its composition has no oil at standard conditions. Leave them out."
            );
        }

        PerPhase masses = flow.Recombine(stockTank.Share, stockTank.Volume, time);
        Array.Clear(given);
        for (int k = 0; k < 3; k++)
        {
            for (int c = 0; masses[k] > 0 && c < given.Length; c++)
            {
                given[c] += masses[k] * stockTank.X[k][c] / Dense.Dot(stockTank.X[k], thermo.MolarMass);
            }
        }

        Dense.Normalise(given);
        return given;
    }

    private ReadOnlySpan<double> At(Schedule[] composition, double time)
    {
        for (int c = 0; c < given.Length; c++)
        {
            given[c] = composition[c].At(time);
        }

        Dense.Normalise(given);
        return given;
    }
}
