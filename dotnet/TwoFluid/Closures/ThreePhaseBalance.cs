using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>The balance of gas and liquid, with oil and water slipping as their own balance asks at each holdup.</summary>
/// <param name="liquids">Their properties, with water's share of the flow.</param>
/// <param name="closures">The correlations.</param>
internal readonly struct ThreePhaseBalance<V>(OilWaterPoint<V> liquids, ClosureSet closures) : IHoldupBalance<V>
    where V : struct, ILane<V>
{
    public V Residual(in FlowPoint<V> point)
    {
        FlowPoint<V> mixed = point;
        Settle(ref mixed);
        return new TwoFluidBalance<V>(closures).Residual(mixed);
    }

    /// <summary>Sets the liquid properties of <paramref name="point"/>, and returns the least share of water in the pipe that carries its flow.</summary>
    public V Settle(ref FlowPoint<V> point)
    {
        // Water under oil is found as liquid under gas is, in a pipe that stands for the liquid alone.
        FlowPoint<V> inner = default;
        var balance = new Slipping(point, liquids, closures);
        DevelopedFlow.Solve(ref inner, (1.0 - liquids.WaterShare) * point.LiquidVelocity, liquids.WaterShare * point.LiquidVelocity, balance);
        inner.Holdup = V.Select(point.LiquidVelocity > 0.0, inner.Holdup, Lanes.Clamp<V>(liquids.WaterShare, FlowPoint<V>.Trace, 1 - FlowPoint<V>.Trace));
        OilWaterDrag.Arrange(balance.Pair(inner), ref point, closures, out _, out _);
        return inner.Holdup;
    }

    /// <summary>The difference between water's and oil's momentum balances.</summary>
    private readonly struct Slipping(FlowPoint<V> flow, OilWaterPoint<V> liquids, ClosureSet closures) : IHoldupBalance<V>
    {
        public OilWaterPoint<V> Pair(in FlowPoint<V> inner) => liquids with { WaterShare = inner.Holdup, Slip = inner.LiquidVelocity - inner.GasVelocity };

        public V Residual(in FlowPoint<V> point)
        {
            FlowPoint<V> mixed = flow;
            OilWaterDrag.Mix(Pair(point), ref mixed, closures, out OilWaterForces<V> forces);
            GasLiquidDrag.Evaluate(mixed, closures, out Drag<V> drag);
            return forces.Drive(drag) - ((liquids.WaterDensity - liquids.OilDensity) * Constants.Gravity * flow.Sin);
        }
    }
}
