using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>A steady correlation as forces, so that the steady pipe solver can run it with its own mass and energy balances.</summary>
internal static class EmpiricalDrag
{
    /// <summary>The mixture has the correlation's friction, and a pull that outweighs all others holds the correlation's holdup.</summary>
    public static void Evaluate<V>(in FlowPoint<V> p, PointMethod method, ref Drag<V> drag) where V : struct, ILane<V>
    {
        const double Pull = 1e10; // N/m³
        double[] friction = Lanes.Allocate(0), target = Lanes.Allocate(0);
        for (int i = 0; i < V.Count; i++)
        {
            FlowRates rates = Rates(p, i);
            EmpiricalFlow flow = EmpiricalFlow.Of(rates, method);
            friction[i] = flow.Friction;

            // Beggs and Brill's holdup can reach 1 or 0 while both phases flow. The gas keeps a hundredth of its share
            // of the flow, and the liquid outruns the mixture by no more than a fall of 100 diameters would give it.
            double least = rates.LiquidFlux / (rates.Flux + Math.Sqrt(200 * Constants.Gravity * rates.Diameter));
            target[i] = Math.Clamp(Math.Clamp(flow.Holdup, least, 0.99 + (0.01 * rates.NoSlipHoldup)), FlowPoint<V>.Trace, 1 - FlowPoint<V>.Trace);
        }

        V h = p.Holdup, gas = 1.0 - h, wanted = V.Load(target, 0), flux = Lanes.Blend(p.GasVelocity, p.LiquidVelocity, h);
        V direction = V.Select(flux < 0.0, -1.0, V.Select(flux > 0.0, 1.0, 0.0));
        drag.MixtureWall = direction * V.Load(friction, 0);
        drag.LiquidWallSlope = drag.GasWallSlope = 1e-9;
        drag.MixtureWallSlope = 2.0 * V.Abs(drag.MixtureWall) / (V.Abs(flux) + 1e-30);
        drag.InterfaceSlope = Pull * h * gas;
        drag.Interface = direction * drag.InterfaceSlope * V.Log(h * (1.0 - wanted) / (gas * wanted));
    }

    public static V Label<V>(in FlowPoint<V> p, PointMethod method) where V : struct, ILane<V>
    {
        double[] labels = Lanes.Allocate(0);
        for (int i = 0; i < V.Count; i++)
        {
            labels[i] = (int)EmpiricalFlow.Of(Rates(p, i), method).Regime;
        }

        return V.Load(labels, 0);
    }

    /// <summary>The trace that stands for an absent phase is dropped: the correlations' holdup falls too slowly with the rate to ignore it.</summary>
    private static FlowRates Rates<V>(in FlowPoint<V> p, int i) where V : struct, ILane<V>
    {
        const double Absent = 1.5 * FlowPoint<V>.Trace;
        FlowRates rates = FlowRates.At(p, i);
        return rates with
        {
            LiquidFlux = rates.LiquidFlux < Absent * rates.GasFlux && p.Holdup[i] < Absent ? 0 : rates.LiquidFlux,
            GasFlux = rates.GasFlux < Absent * rates.LiquidFlux && p.Holdup[i] > 1 - Absent ? 0 : rates.GasFlux,
            Blur = 0.02,
        };
    }
}
