using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>The unit cell of slug flow: a long bubble, and a body of liquid with small bubbles in it.</summary>
/// <remarks>A lead is a velocity less the mixture's, j. Each is for flow along the axis that <c>sin</c> refers to.</remarks>
internal static class SlugFlow
{
    /// <summary>The liquid's volume fraction in the body of a slug.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V BodyHoldup<V>(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures) where V : struct, ILane<V>
    {
        if (closures.SlugHoldup != SlugHoldupModel.Default)
        {
            return PublishedBodyHoldup(p, s, closures.SlugHoldup);
        }

        // The slug's front folds gas in at any viscosity. Turbulence, and in a steep pipe the plunging film,
        // add more, unless viscosity damps them: the viscosity number is μ_L u_σ/σ.
        FittedConstants c = closures.Fitted;
        V x = V.Abs(s.Flux) / (40.0 * s.CapillaryVelocity);
        V damping = V.MultiplyAdd(c.BodyViscosity * p.LiquidViscosity, s.CapillaryVelocity, s.Tension);
        return damping / ((damping * V.MultiplyAdd(x, c.BodyFolding, 1.0)) + (s.Tension * ((c.BodyTurbulence * x * x) + (c.BodyPlunging * p.Sin * p.Sin))));
    }

    /// <summary>The velocity of a long bubble's nose, which is the tail of the slug ahead, in the direction of the flow.</summary>
    public static V NoseVelocity<V>(in FlowPoint<V> p, in FlowScales<V> s) where V : struct, ILane<V>
    {
        V direction = V.Select(s.Flux < 0.0, -1.0, 1.0), drift = DriftScale(p, s);
        return s.Flux + (direction * NoseLead(V.Abs(s.Flux), direction * p.Sin, p.Cos, drift, ProfileLead(p, s)));
    }

    /// <summary>
    /// Bendiksen's (1984) two lines, joined where they cross: the nose of a slow bubble runs along the top of the pipe,
    /// and that of a fast one on its axis.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static V NoseLead<V>(V speed, V sin, V cos, V driftScale, V profileLead) where V : struct, ILane<V>
    {
        V centred = profileLead * speed;
        return V.Max(centred, (centred * V.MultiplyAdd(0.75 * sin, sin, 0.25)) + (0.54 * cos * driftScale)) + (0.35 * sin * driftScale);
    }

    /// <summary>C0 − 1: the axis outruns the mean by 0.2 in turbulent and 1 in laminar flow, and less as the gas gets denser (Ishii 1977).</summary>
    [MethodImpl(AggressiveInlining)]
    public static V ProfileLead<V>(in FlowPoint<V> p, in FlowScales<V> s) where V : struct, ILane<V>
    {
        V inertial = s.Flux * p.Diameter, viscous = 1000.0 * s.Kinematic;
        viscous *= viscous;
        return (0.2 + (0.8 * viscous / V.MultiplyAdd(inertial, inertial, viscous))) * (1.0 - s.RootDensityRatio);
    }

    /// <summary>√(g D Δρ/ρ_L), lessened so that in a viscous liquid 0.35 of it tends to Wallis's (1969) 0.01 g D² Δρ/μ_L.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V DriftScale<V>(in FlowPoint<V> p, in FlowScales<V> s) where V : struct, ILane<V>
    {
        V inertial = s.GravityVelocity * p.Diameter, viscous = 35.0 * s.Kinematic;
        return s.GravityVelocity * inertial / V.Sqrt((inertial * inertial) + (viscous * viscous));
    }

    [MethodImpl(NoInlining)]
    private static V PublishedBodyHoldup<V>(in FlowPoint<V> p, in FlowScales<V> s, SlugHoldupModel model) where V : struct, ILane<V>
    {
        V speed = V.Abs(s.Flux) + 1e-30;
        if (model == SlugHoldupModel.Gregory)
        {
            return 1.0 / (1.0 + Lanes.Pow<V>(speed / 8.66, 1.39));
        }

        // The angle in radians, within 0.002, from Huygens's rule on its half and quarter chords.
        V chord = V.Sqrt(V.Max(0.0, 2.0 - (2.0 * p.Cos))), halfChord = V.Sqrt(V.Max(0.0, 2.0 - V.Sqrt(2.0 + (2.0 * p.Cos))));
        V angle = ((8.0 * halfChord) - chord) / 3.0;
        return V.Exp(-(0.45 * angle) - (2.48e-6 * speed * p.Diameter / s.Kinematic));
    }
}
