using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>The one friction law that the point model and every two-fluid solver share.</summary>
internal static class GasLiquidDrag
{
    /// <summary>
    /// Numerical: in a frictionless pipe, a phase below this volume fraction relaxes to the other's velocity
    /// at up to this rate, 1/s.
    /// </summary>
    private const double TraceFraction = 1e-3, TraceRelaxationRate = 1e4;

    [SkipLocalsInit]
    public static void Evaluate<V>(in FlowPoint<V> point, ClosureSet closures, out Drag<V> drag)
        where V : struct, ILane<V>
    {
        drag = default;
        if (closures.Correlation is PointMethod.DriftFlux)
        {
            DriftFluxDrag.Evaluate(point, closures, ref drag);
            return;
        }

        if (closures.Correlation is PointMethod correlation)
        {
            EmpiricalDrag.Evaluate(point, correlation, ref drag);
            return;
        }

        if (closures.Frictionless)
        {
            SetTraceDrag(point, ref drag);
            return;
        }

        Unsafe.SkipInit(out Aligned<FlowScales<V>> scalesRoom);
        ref FlowScales<V> scales = ref scalesRoom.Value;
        scales.Set(point);
        Unsafe.SkipInit(out Aligned<Intermittency<V>> slugs);
        EvaluateTwoFluid(point, scales, closures, ref drag, out slugs.Value);
    }

    /// <summary>The forces of the two-fluid model, and the test for slugs that went into them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [SkipLocalsInit]
    public static void EvaluateTwoFluid<V>(
        in FlowPoint<V> point, in FlowScales<V> scales, ClosureSet closures, ref Drag<V> drag,
        out Intermittency<V> slugs)
        where V : struct, ILane<V>
    {
        // Each stage is a long chain of dependent operations. The order puts independent stages side by side,
        // so that the processor overlaps them.
        Unsafe.SkipInit(out slugs);
        Unsafe.SkipInit(out Aligned<SeparatedFlow<V>> separatedRoom);
        ref SeparatedFlow<V> separated = ref separatedRoom.Value;
        Unsafe.SkipInit(out Aligned<SlugFriction<V>> bodiesRoom);
        ref SlugFriction<V> bodies = ref bodiesRoom.Value;
        separated.SplitLiquid(point, scales, closures);
        SlipBounds.Evaluate(point, scales, closures, ref drag);
        separated.FindPerimeters(point, scales, closures);
        bool imposed = ImposedSlip.IsRequested(closures);
        if (imposed)
        {
            ImposedSlip.Apply(point, scales, closures, ref drag);
        }

        slugs.Prepare(point, scales, closures, drag);
        separated.SetGasFriction(point, scales, closures, ref drag);
        bool slugsPossible = V.Any(slugs.GreatestMargin > 0.0);
        if (slugsPossible)
        {
            bodies.Prepare(point, scales, closures);
        }

        separated.SetLiquidFriction(point, scales, closures, ref drag);
        if (slugsPossible)
        {
            bodies.SetMixtureFriction(point, scales, slugs, closures, ref drag);
        }

        drag.BoundStiffness = SlipBounds.Stiffness(point, drag)
            + ((imposed ? ImposedSlip.StiffnessOverInterfaceSlope : 0.0) * drag.InterfaceSlope);
    }

    /// <summary>
    /// The rate, 1/s, at which a phase that fills this much of a frictionless pipe takes up its neighbour's
    /// velocity.
    /// </summary>
    public static V TraceRate<V>(V fraction) where V : struct, ILane<V>
    {
        V trace = V.Max(0.0, 1.0 - (fraction * (1 / TraceFraction)));
        return TraceRelaxationRate * trace * trace;
    }

    /// <summary>
    /// Makes a trace of one phase move with the other, or it would accelerate without limit.
    /// </summary>
    private static void SetTraceDrag<V>(in FlowPoint<V> point, ref Drag<V> drag) where V : struct, ILane<V>
    {
        V both = point.Holdup * (1.0 - point.Holdup);
        drag.InterfaceSlope = TraceRate(both) * both * point.LiquidDensity;
        drag.Interface = drag.InterfaceSlope * (point.GasVelocity - point.LiquidVelocity);
    }
}
