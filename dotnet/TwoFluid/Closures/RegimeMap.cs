using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>Names the flow pattern at a cross-section.</summary>
internal static class RegimeMap
{
    /// <summary>Each point's <see cref="Regime"/>, as a whole number.</summary>
    public static V Label<V>(in FlowPoint<V> point, ClosureSet closures) where V : struct, ILane<V>
    {
        GasLiquidDrag.Evaluate(point, closures, out Drag<V> drag);
        V bound = V.Abs(drag.BoundForce(point.GasVelocity - point.LiquidVelocity));
        V label = V.Select(point.Cos < 0.5, (int)Regime.Annular, (int)Regime.StratifiedWavy);
        label = V.Select(bound > 0.0, (int)Regime.Slug, label);
        label = V.Select(point.Holdup < 1e-9, (int)Regime.Gas, label);
        return V.Select(point.Holdup > 1 - 1e-9, (int)Regime.Liquid, label);
    }
}
