using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>Names the flow pattern at a cross-section.</summary>
internal static class RegimeMap
{
    /// <summary>A phase with less of the volume than this is not named.</summary>
    private const double Absent = 1e-6;

    /// <summary>The gas has all but reached the velocity of slug flow.</summary>
    private const double AtBound = 0.9;

    /// <summary>Too little holdup to build a slug from.</summary>
    private const double Scant = 0.04;

    /// <summary>Each point's <see cref="Regime"/>, as a whole number.</summary>
    public static V Label<V>(in FlowPoint<V> point, ClosureSet closures) where V : struct, ILane<V>
    {
        V label = closures.Correlation is PointMethod correlation and not PointMethod.DriftFlux ? EmpiricalDrag.Label(point, correlation)
            : closures.ForcedRegime is Regime forced ? (int)forced
            : closures.RegimeMap is RegimeMapModel.Default or RegimeMapModel.MinimumSlip ? FromState(point, closures)
            : FromRates(point, closures.RegimeMap);
        label = V.Select(point.Holdup < Absent, (int)Regime.Gas, label);
        return V.Select(point.Holdup > 1 - Absent, (int)Regime.Liquid, label);
    }

    [MethodImpl(NoInlining)]
    private static V FromState<V>(in FlowPoint<V> p, ClosureSet closures) where V : struct, ILane<V>
    {
        FittedConstants c = closures.Fitted;
        FlowScales<V> s = new(p);
        Drag<V> bounds = default;
        SlipBounds.Evaluate(p, s, closures, ref bounds);
        V sin = V.Select(s.Flux < 0.0, -p.Sin, p.Sin), bounded = SlipBounds.Nearness(p, s, bounds) > AtBound;
        V size = p.Diameter * V.Sqrt(s.Buoyancy / s.Tension), bodyHoldup = SlugFlow.BodyHoldup(p, s, closures);

        // Slugs froth once their bodies hold more gas than packed bubbles can (Brauner and Barnea 1986), and a long
        // bubble breaks up in an upright pipe wider than 40 capillary lengths (Kataoka and Ishii 1987).
        V upright = sin > 0.9, wide = size > 40.0;
        V slug = V.Select(((sin > 0.5) & (bodyHoldup < 0.48)) | (upright & wide), (int)Regime.Churn, (int)Regime.Slug);
        V annular = V.Select(Entrainment.Fraction(p, s, closures) > 0.75, (int)Regime.Mist, (int)Regime.Annular);
        V fourthRootSize = V.Sqrt(V.Sqrt(size)), blast = V.Sqrt(s.GasFroude2) * fourthRootSize;
        V separated = V.Select(Rings(p, s, c, blast), annular, Stratified(p, s, sin));
        if (closures.RegimeMap == RegimeMapModel.MinimumSlip)
        {
            V bubbles = V.Select(upright, (int)Regime.Bubble, (int)Regime.DispersedBubble);
            return V.Select(bounded, V.Select(p.Holdup > bodyHoldup, bubbles, slug), separated);
        }

        // Gas fast enough to lift a film (Froude number) and its drops (Kutateladze number) blows through thin bridges.
        V blown = ((blast > c.BlowThrough) & (p.Holdup < V.MultiplyAdd(V.Min(blast, 4.0), 0.02, c.ThinBridge))) | (p.Holdup < Scant);
        V label = V.Select(Bridges(p, s, c, sin, bounded), V.Select(blown, V.Select(s.GasFroude2 > 0.4 * p.Cos, annular, separated), slug), separated);

        // Bubbles stay apart where long bubbles outrun them (Taitel, Barnea and Dukler 1980), until they crowd.
        label = V.Select(upright & (size > 15.0) & (s.Void < V.Select(wide, 0.3, c.BubbleVoid)), (int)Regime.Bubble, label);

        // Turbulence breaks bubbles up faster than they merge; more gas needs more of it.
        V breaking = V.MultiplyAdd(c.DispersingGas, 1.0 - s.NoSlipHoldup, c.Dispersing) * s.CapillaryVelocity * fourthRootSize;
        return V.Select((V.Abs(s.LiquidFlux) > breaking) & (s.NoSlipHoldup > 0.3), (int)Regime.DispersedBubble, label);
    }

    /// <summary>Whether liquid reaches across the pipe.</summary>
    [MethodImpl(NoInlining)]
    private static V Bridges<V>(in FlowPoint<V> p, in FlowScales<V> s, FittedConstants c, V sin, V bounded) where V : struct, ILane<V>
    {
        // Kelvin-Helmholtz waves, in the form of Wallis and Dobson (1973).
        V gap = c.WaveInstability * s.Void * s.Void, unstable = (s.GasFroude2 > gap * gap) & (p.Holdup > Scant);

        // Slugs need a supply of liquid, measured by the head that it spends per length on friction (Blasius) and on climbing.
        V speed = V.Abs(s.LiquidFlux) + 1e-30, perReynolds = s.Kinematic / (speed * p.Diameter), froude = speed / s.GravityVelocity;
        V head = 0.5 * froude * froude * V.Max(64.0 * perReynolds, 0.3164 * V.Sqrt(V.Sqrt(perReynolds)));
        V deep = p.Holdup > Lanes.Blend<V>(c.BlockingHoldup, 0.99, p.Cos);
        return unstable | (bounded & (head + sin > c.SluggingHead)) | (deep & (head + V.Max(sin, 0.0) > c.SluggingHead));
    }

    /// <summary>Whether the inertia of gas and liquid holds a film on the top of the pipe.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Rings<V>(in FlowPoint<V> p, in FlowScales<V> s, FittedConstants c, V blast) where V : struct, ILane<V> =>
        V.Min(c.RingGas * blast * blast, 1.5 * s.GasFroude2) + (c.RingLiquid * V.Abs(s.LiquidFlux) / s.GravityVelocity) + 0.03 > p.Cos;

    /// <summary>Waves come from the wind, by Jeffreys's sheltering (Taitel and Dukler 1976), or from running fast downhill (Barnea and others 1982).</summary>
    [MethodImpl(NoInlining)]
    private static V Stratified<V>(in FlowPoint<V> p, in FlowScales<V> s, V sin) where V : struct, ILane<V>
    {
        V wind = 0.01 * p.GasDensity * p.GasVelocity * p.GasVelocity * V.Abs(p.LiquidVelocity) > 4.0 * s.Kinematic * s.Buoyancy * p.Cos;
        V rolling = (sin < 0.0) & (p.LiquidVelocity * p.LiquidVelocity > 2.25 * Constants.Gravity * p.Diameter * new StratifiedGeometry<V>(p.Holdup).Level);
        return V.Select(wind | rolling, (int)Regime.StratifiedWavy, (int)Regime.StratifiedSmooth);
    }

    private static V FromRates<V>(in FlowPoint<V> p, RegimeMapModel model) where V : struct, ILane<V>
    {
        double[] labels = Lanes.Allocate(0);
        for (int i = 0; i < V.Count; i++)
        {
            // The maps are drawn for two moving phases, so a still one is given a crawl.
            FlowRates rates = FlowRates.At(p, i);
            rates = rates with { GasFlux = Math.Max(rates.GasFlux, 1e-6), LiquidFlux = Math.Max(rates.LiquidFlux, 1e-6) };
            labels[i] = (int)(model switch
            {
                RegimeMapModel.TaitelDukler => ClassicMaps.TaitelDukler(rates),
                RegimeMapModel.Barnea => ClassicMaps.Barnea(rates),
                _ => ClassicMaps.Baker(rates),
            });
        }

        return V.Load(labels, 0);
    }
}
