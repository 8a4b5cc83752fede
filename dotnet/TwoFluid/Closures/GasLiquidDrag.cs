using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>The one friction law that the point model and every two-fluid solver share.</summary>
internal static class GasLiquidDrag
{
    public static void Evaluate<V>(in FlowPoint<V> point, ClosureSet closures, out Drag<V> drag) where V : struct, ILane<V>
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
            TieTraces(point, ref drag);
            return;
        }

        // Each stage is a long chain of dependent operations. Neighbours in this order are independent, so the processor overlaps them.
        Unsafe.SkipInit(out FlowScales<V> scales);
        Unsafe.SkipInit(out SeparatedFlow<V> layer);
        Unsafe.SkipInit(out SlugFriction<V> slugs);
        scales.Set(point);
        layer.Divide(point, scales, closures);
        SlipBounds.Evaluate(point, scales, closures, ref drag);
        layer.Shape(point, scales, closures);
        bool imposed = closures.ForcedRegime is not null || closures.VelocityDependentSlip || closures.MinimumSlipFactor > 0 || closures.MinimumHoldup > 0;
        if (imposed)
        {
            SlipBounds.Impose(point, scales, closures, ref drag);
        }

        slugs.Prepare(point, scales, closures, drag);
        layer.LiquidForces(point, scales, closures, ref drag);
        layer.GasForces(point, scales, closures, ref drag);
        slugs.Add(point, scales, closures, ref drag);
        drag.BoundStiffness = SlipBounds.Stiffness(point, drag) + ((imposed ? 100.0 : 0.0) * drag.InterfaceSlope);
    }

    /// <summary>How fast, in 1/s, a phase that fills this much of a frictionless pipe takes up its neighbour's velocity.</summary>
    public static V TraceRate<V>(V fraction) where V : struct, ILane<V>
    {
        const double TraceFraction = 1e-3, Rate = 1e4;
        V trace = V.Max(0.0, 1.0 - (fraction * (1 / TraceFraction)));
        return Rate * trace * trace;
    }

    /// <summary>Without friction a trace of one phase would accelerate without limit, so it moves with the other.</summary>
    private static void TieTraces<V>(in FlowPoint<V> point, ref Drag<V> drag) where V : struct, ILane<V>
    {
        V both = point.Holdup * (1.0 - point.Holdup);
        drag.InterfaceSlope = TraceRate(both) * both * point.LiquidDensity;
        drag.Interface = drag.InterfaceSlope * (point.GasVelocity - point.LiquidVelocity);
    }
}
