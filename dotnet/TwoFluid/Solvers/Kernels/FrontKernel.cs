using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>The limited second-order flux of holdup.</summary>
/// <remarks>
/// It limits the cells' rates of change rather than their differences (the f-wave form of Bale,
/// LeVeque, Mitran and Rossmanith 2002), so it vanishes in steady flow whatever the step. Liquid
/// and gas trade equal volumes, which leaves the pressure alone.
/// </remarks>
internal static class FrontKernel<V>
    where V : struct, ILane<V>
{
    /// <summary>The most of a phase that one face may take from a cell.</summary>
    private const double MostTaken = 0.45;

    /// <summary>Finds the volume of liquid that the first-order fluxes drain from each cell.</summary>
    public static void FindDraining(PipeState s, CellRange range, double dt)
    {
        double[] draining = s.Scratch;
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V h = V.Load(s.Holdup, i), carried = 0.0, formed = 0.0;
            foreach (PhaseField k in s.Phases)
            {
                V weight = (k == s.Gas ? h : h - 1.0) * V.Load(k.SpecificVolume, i);
                carried = V.MultiplyAdd(V.Load(k.TrialMass, i) - V.Load(k.Mass, i), weight, carried);
                formed = V.MultiplyAdd(V.Load(k.Transfer, i), weight, formed);
            }

            // A film that dries where it lies is no wave, so phase change may only lessen what the flow does.
            V change = Lanes.Clamp(V.MultiplyAdd(formed, dt, carried), V.Min(carried, 0.0), V.Max(carried, 0.0));
            (change * V.Load(s.Grid.Volume, i)).Store(draining, i);
        }

        foreach (PipeEnd end in s.EndsIn(range))
        {
            draining[end.Ghost] = 0;
        }
    }

    /// <summary>Adds the second-order part to the fluxes.</summary>
    public static void Sharpen(PipeState s, CellRange range, double dt)
    {
        for (int f = range.First; f <= range.LastFace; f += V.Count)
        {
            Trade(s, f, Wanted(s, f, dt), dt);
        }
    }

    /// <summary>The extra volume of liquid to send forward in this step, by van Leer's limiter.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V Wanted(PipeState s, int f, double dt)
    {
        V left = V.Load(s.Scratch, f - 1),
            right = V.Load(s.Scratch, f),
            product = left * right,
            direction = V.Load(s.Direction, f);
        V halfMean = V.Select(product > 1e-200, product / (left + right + 1e-300), 0.0);

        // Holdup waves move at up to twice the speed of a thin layer, and with the gas in slug flow.
        V holdup = V.Max(V.Load(s.Holdup, f - 1), V.Load(s.Holdup, f)), liquid = V.Abs(V.Load(s.Oil.Velocity, f));
        V speed = V.Max(liquid * (2.0 - holdup), V.Abs(V.Load(s.Gas.Velocity, f)) * V.Min(1.2, 4.0 * holdup));
        return direction * V.Abs(direction) * halfMean * V.Max(0.0, 1.0 - (speed * dt * V.Load(s.Grid.InverseSpan, f)));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Trade(PipeState s, int f, V wanted, double dt)
    {
        V forward = wanted > 0.0,
            back = wanted < 0.0;
        V oil = Held(s, s.Oil, f, forward),
            water = s.Water is null ? 0.0 : Held(s, s.Water, f, forward),
            liquid = oil + water;
        V volume = V.Min(V.Abs(wanted), MostTaken * V.Min(liquid, Held(s, s.Gas, f, back)));
        V rate = V.Select(forward, volume, -volume) * (1 / dt);
        Add(s.Gas, f, -rate, back);
        if (s.Water is not null)
        {
            V waterRate = rate * water / (liquid + 1e-300);
            Add(s.Water, f, waterRate, forward);
            rate *= oil / (liquid + 1e-300);
        }

        Add(s.Oil, f, rate, forward);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Held(PipeState s, PhaseField k, int f, V fromLeft) => V.Max(0.0, V.Select(
        fromLeft,
        V.Load(k.TrialMass, f - 1) * V.Load(k.SpecificVolume, f - 1) * V.Load(s.Grid.Volume, f - 1),
        V.Load(k.TrialMass, f) * V.Load(k.SpecificVolume, f) * V.Load(s.Grid.Volume, f)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(PhaseField k, int f, V rate, V fromLeft) =>
        V.MultiplyAdd(rate, V.Select(fromLeft, V.Load(k.Density, f - 1), V.Load(k.Density, f)), V.Load(k.Flux, f))
            .Store(k.Flux, f);
}
