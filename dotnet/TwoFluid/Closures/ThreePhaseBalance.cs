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

    /// <summary>Sets the liquid properties of <paramref name="point"/>, and returns water's share of the liquid in the pipe.</summary>
    /// <remarks>Of several shares that carry the flow, it is the one with the least of the scarcer liquid.</remarks>
    public V Settle(ref FlowPoint<V> point)
    {
        // An absent gas comes with no velocity, and must not hold the upper layer back.
        FlowPoint<V> flow = point with { GasVelocity = V.Select(point.GasVelocity > 0.0, point.GasVelocity, point.LiquidVelocity) }, inner = default;

        // The scarcer liquid is found beside the other as liquid is beside gas, in a pipe that stands for the liquids alone.
        V scarce = V.Min(liquids.WaterShare, 1.0 - liquids.WaterShare);
        var balance = new Slipping(flow, liquids, closures);
        DevelopedFlow.Solve(ref inner, (1.0 - scarce) * point.LiquidVelocity, scarce * point.LiquidVelocity, balance);
        inner.Holdup = V.Select(point.LiquidVelocity > 0.0, inner.Holdup, V.Max(scarce, FlowPoint<V>.Trace));
        OilWaterPoint<V> pair = balance.Pair(inner);
        OilWaterDrag.Arrange(pair, ref point, closures, out _, out _);
        return pair.WaterShare;
    }

    /// <summary>The difference between the momentum balances of the scarcer liquid and the other.</summary>
    private readonly struct Slipping(FlowPoint<V> flow, OilWaterPoint<V> liquids, ClosureSet closures) : IHoldupBalance<V>
    {
        /// <summary>1 where water is the scarcer, and −1 where oil is.</summary>
        private V Sign => V.Select(liquids.WaterShare > 0.5, -1.0, 1.0);

        public OilWaterPoint<V> Pair(in FlowPoint<V> inner) => liquids with
        {
            WaterShare = V.Select(Sign < 0.0, 1.0 - inner.Holdup, inner.Holdup),
            Slip = Sign * (inner.LiquidVelocity - inner.GasVelocity),
        };

        public V Residual(in FlowPoint<V> point)
        {
            FlowPoint<V> mixed = flow;
            OilWaterDrag.Mix(Pair(point), ref mixed, closures, out OilWaterForces<V> forces);
            GasLiquidDrag.Evaluate(mixed, closures, out Drag<V> drag);
            return Sign * (forces.Drive(drag) - ((liquids.WaterDensity - liquids.OilDensity) * Constants.Gravity * flow.Sin));
        }
    }
}
