using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>Slug, churn and bubble flow, as limits on the slip that separated flow may have.</summary>
/// <remarks>
/// The gas leads the mixture by u_G − j = H (u_G − u_L). In a unit cell, the gas in long bubbles has the lead of their
/// noses and the rest that of small bubbles. Where separated flow would let the gas lead by more, liquid bridges the pipe.
/// </remarks>
internal static class SlipBounds
{
    [MethodImpl(NoInlining)]
    public static void Evaluate<V>(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures, ref Drag<V> drag) where V : struct, ILane<V>
    {
        V direction = V.Select(s.Flux < 0.0, -1.0, 1.0), speed = V.Abs(s.Flux), sin = direction * p.Sin, ahead, behind;
        if (closures.Drift == DriftModel.Default)
        {
            UnitCell(p, s, closures, sin, out ahead, out behind);
        }
        else
        {
            Published(p, s, closures.Drift, direction, out ahead, out behind);
        }

        // Slow liquid runs down a pipe under or around gas that stands still; only a fast stream sweeps the gas along.
        // As Shoham (1982) saw, that takes a Froude number near 1 at 1°, 2.2 from 6° to 60°, and 0.8 in an upright pipe.
        const double SweepRate = 0.6;
        V sweep = V.Min(V.Min(V.MultiplyAdd(V.Abs(p.Sin), 40.0, 1.0), 5.0), V.MultiplyAdd(p.Cos, 6.8, 1.6)) * s.GravityVelocity;
        behind += Lanes.Clamp<V>(SweepRate * (sweep - speed), 0.0, speed);

        // A film this thin cannot bridge the pipe, whatever a long bubble would do.
        const double Thin = 0.02;
        V open = (speed + s.GravityVelocity) * V.Max(0.0, 1.0 - (p.Holdup * (1 / Thin)));
        (ahead, behind) = (V.Max(ahead, open), V.Max(behind, open));

        V perHoldup = 1.0 / p.Holdup, backward = s.Flux < 0.0;
        drag.MaxSlip = V.Select(backward, behind, ahead) * perHoldup;
        drag.MinSlip = -V.Select(backward, ahead, behind) * perHoldup;
    }

    [MethodImpl(AggressiveInlining)]
    public static V Stiffness<V>(in FlowPoint<V> p, in Drag<V> drag) where V : struct, ILane<V>
    {
        // Stiff enough that weight and wall friction each push the slip only a little past its bound.
        const double Rate = 500, WallShare = 30; // 1/s, 1
        return (1.0 - p.Holdup) * V.MultiplyAdd(Rate * p.Holdup, p.LiquidDensity, WallShare * drag.LiquidWallSlope);
    }

    /// <summary>How far the gas may lead the mixture, and lag it, along the flow, whose slope is <paramref name="sin"/>.</summary>
    [MethodImpl(NoInlining)]
    private static void UnitCell<V>(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures, V sin, out V ahead, out V behind) where V : struct, ILane<V>
    {
        FittedConstants c = closures.Fitted;
        V speed = V.Abs(s.Flux), profile = SlugFlow.ProfileLead(p, s), drift = SlugFlow.DriftScale(p, s);
        V body = SlugFlow.BodyHoldup(p, s, closures), small = V.Min(1.0, (1.0 - body) / s.Void);

        // Lone bubbles rise at Harmathy's (1960) velocity. Crowded ones merge into caps, which are faster in wider pipes.
        const double Crowded = 0.15;
        V caps = V.Min(c.CapRise * drift, s.CapVelocity);
        V rise = sin * Lanes.Blend(V.Min(1.53 * s.CapillaryVelocity, caps), caps, V.Min(1.0, s.Void * (1 / Crowded)));

        // In a sloping pipe small bubbles gather at the top, and have half the drift of a long one.
        V level = 0.27 * p.Cos * drift;
        V bubbles = (Lanes.Blend<V>(1.0, c.BubbleLead, sin * sin) * 0.2 * (1.0 - s.RootDensityRatio) * speed) + rise + level;
        ahead = V.Max(0.0, Lanes.Blend(SlugFlow.NoseLead(speed, sin, p.Cos, drift, profile), bubbles, small));

        // Gas that is being swept along gathers in long bubbles whatever the void, which leaves one holdup for each flow.
        V against = SlugFlow.NoseLead<V>(0.0, -sin, p.Cos, drift, profile), still = Lanes.Blend(against, level - rise, small);
        behind = V.Max(0.0, Lanes.Blend(still, against * body, V.Min(1.0, 2.5 * speed / s.GravityVelocity)));
    }

    [MethodImpl(NoInlining)]
    private static void Published<V>(in FlowPoint<V> p, in FlowScales<V> s, DriftModel model, V direction, out V ahead, out V behind) where V : struct, ILane<V>
    {
        DriftFluxLaw.Along(p, s, model, direction, out V distribution, out V drift);
        ahead = V.Max(0.0, direction * (((distribution - 1.0) * s.Flux) + drift));
        DriftFluxLaw.Along(p, s, model, -direction, out _, out drift);
        behind = V.Max(0.0, -direction * drift);
    }

    /// <summary>The gas's lead over the largest that it may have: near 1 in slug flow.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Nearness<V>(in FlowPoint<V> p, in FlowScales<V> s, in Drag<V> drag) where V : struct, ILane<V>
    {
        // The offset keeps the ratio gentle where the bound is zero.
        V backward = s.Flux < 0.0, slip = p.GasVelocity - p.LiquidVelocity;
        V offset = 0.02 * (s.GravityVelocity + V.Abs(s.Flux));
        return p.Holdup * V.Select(backward, -slip, slip) / V.Max(offset, p.Holdup * V.Select(backward, -drag.MinSlip, drag.MaxSlip));
    }

    /// <summary>Replaces the bounds as a forced regime or an imposed slip asks.</summary>
    [MethodImpl(NoInlining)]
    public static void Impose<V>(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures, ref Drag<V> drag) where V : struct, ILane<V>
    {
        const double Unbounded = 1e12;
        V direction = V.Select(s.Flux < 0.0, -1.0, 1.0), backward = s.Flux < 0.0, speed = V.Abs(s.Flux);
        V most = V.Select(backward, -drag.MinSlip, drag.MaxSlip), least = V.Select(backward, -drag.MaxSlip, drag.MinSlip);
        V moving = V.Min(1.0, speed / (0.05 * s.GravityVelocity));
        switch (closures.ForcedRegime)
        {
            case Regime.StratifiedSmooth or Regime.StratifiedWavy or Regime.Annular or Regime.Mist:
                (least, most) = (-Unbounded, Unbounded);
                break;
            case Regime.Slug or Regime.Churn or Regime.Bubble:
                // The liquid is not driven backwards to keep up the pattern.
                least = Lanes.Blend(least, V.Min(most, speed / s.Void), moving);
                break;
            case Regime.DispersedBubble:
                (least, most) = (0.0, 0.0);
                break;
        }

        if (closures.VelocityDependentSlip)
        {
            least = most = SlipAtRatio(3.0 + (22.0 * V.Exp(-0.85 * speed / V.Sqrt(Constants.Gravity * p.Diameter))), speed, p.Holdup);
        }

        if (closures.MinimumSlipFactor > 0)
        {
            least = Lanes.Blend(least, V.Max(least, SlipAtRatio<V>(closures.MinimumSlipFactor, speed, p.Holdup)), moving);
        }

        if (closures.MinimumHoldup > 0)
        {
            // Only the liquid above the floor moves, and no faster than the mixture.
            double floor = closures.MinimumHoldup;
            least = Lanes.Blend(least, V.Max(least, speed * V.Min(floor / ((1 - floor) * p.Holdup), 1.1 / s.Void)), moving);
        }

        most = V.Max(most, least);
        drag.MaxSlip = direction * V.Select(backward, least, most);
        drag.MinSlip = direction * V.Select(backward, most, least);
    }

    private static V SlipAtRatio<V>(V ratio, V speed, V holdup) where V : struct, ILane<V> =>
        (ratio - 1.0) * speed / Lanes.Blend<V>(ratio, 1.0, holdup);
}
