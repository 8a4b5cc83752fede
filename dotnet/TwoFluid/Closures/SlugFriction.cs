using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>Corrects the layer's wall friction to that of the slug bodies which replace it.</summary>
/// <remarks>
/// Bodies move at j and carry the liquid past a film that is nearly at rest, so they fill the share j_L/j of the pipe.
/// Picking that film up costs a little more, as does the stirring of rising bubbles. The correction fades in as the
/// slip nears its bound.
/// </remarks>
internal struct SlugFriction<V>
    where V : struct, ILane<V>
{
    private V weight, resistance, slope;

    /// <summary>Needs only the bounds of <paramref name="drag"/>.</summary>
    [MethodImpl(NoInlining)]
    public void Prepare(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures, in Drag<V> drag)
    {
        const double Onset = 0.7;
        weight = Lanes.SmoothStep((SlipBounds.Nearness(p, s, drag) - Onset) * (1 / (1 - Onset)));
        resistance = slope = 0.0;
        if (V.Any(weight > 0.0))
        {
            resistance = WallFriction.Resistance(
                p.LiquidDensity * V.Abs(s.Flux), p.LiquidViscosity, s.PerDiameter, p.Roughness, V.Min(4.0 * s.Void, 1.0), closures.WallFriction, out slope);
        }
    }

    [MethodImpl(NoInlining)]
    public readonly void Add(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures, ref Drag<V> drag)
    {
        FittedConstants c = closures.Fitted;
        V wall = 4 * closures.WallFrictionMultiplier * s.PerDiameter;

        // Only the part of the gas's lead that buoyancy can give stirs the liquid; the rest is the velocity profile's.
        V buoyant = V.Min(0.6 * s.GravityVelocity, s.CapVelocity), rise = Lanes.Clamp(p.Holdup * (p.GasVelocity - p.LiquidVelocity), -buoyant, buoyant);
        V mixing = (c.Pickup * p.Cos * p.Cos * s.LiquidFlux) + (c.Stirring * p.Sin * p.Sin * rise);
        V bodies = wall * resistance * V.MultiplyAdd(mixing, p.Holdup * s.Void, s.LiquidFlux);

        // The limit takes the correction to zero with j, where the flow's direction changes.
        V most = wall * resistance * p.Holdup * V.Abs(s.Flux);
        drag.MixtureWall = weight * Lanes.Clamp(bodies - drag.LiquidWall, -most, most);
        drag.MixtureWallSlope = weight * V.Max(0.0, (1.2 * wall * slope * p.Holdup) - drag.LiquidWallSlope);
    }
}
