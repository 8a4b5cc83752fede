using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>A drift-flux law as a <see cref="Drag{V}"/>: a pull so stiff that the slip is the law's, and the wall friction of a mixture.</summary>
/// <remarks>
/// As the liquid runs out, a law with C0 above 1 or a finite drift would move it infinitely fast. So the law
/// never drives liquid against the flow, and no liquid drains faster than a thick film falls.
/// </remarks>
internal static class DriftFluxDrag
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Evaluate<V>(in FlowPoint<V> p, ClosureSet closures, ref Drag<V> drag) where V : struct, ILane<V>
    {
        // A film that fills a quarter of an upright pipe falls at about five times √(gD).
        const double Rate = 1e5, Falling = 5; // 1/s, 1
        FlowScales<V> s = new(p);
        DriftFluxLaw.Evaluate(p, s, closures.Drift, out V distribution, out V drift);
        V fall = Falling * s.GravityVelocity * V.Sqrt(V.Abs(p.Sin)), stalled = s.Flux / s.Void;
        V least = V.Min(stalled, 0.0) - V.Select(p.Sin < 0.0, fall, 0.0), most = V.Max(stalled, 0.0) + V.Select(p.Sin > 0.0, fall, 0.0);
        V slip = Lanes.Clamp(V.MultiplyAdd(distribution - 1.0, s.Flux, drift) / p.Holdup, least, most);
        drag.InterfaceSlope = Rate * s.Void * p.Holdup * p.LiquidDensity;
        drag.Interface = drag.InterfaceSlope * (p.GasVelocity - p.LiquidVelocity - slip);
        drag.MixtureWall = s.Flux * DriftFluxLaw.Resistance(p, s, closures, out drag.MixtureWallSlope);
    }
}
