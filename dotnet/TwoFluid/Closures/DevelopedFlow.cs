using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>A balance whose root in holdup is developed flow.</summary>
internal interface IHoldupBalance<V>
    where V : struct, ILane<V>
{
    /// <summary>Negative where the holdup is too low to carry the liquid.</summary>
    V Residual(in FlowPoint<V> point);
}

/// <summary>The difference between the two phases' momentum balances.</summary>
internal readonly struct TwoFluidBalance<V>(ClosureSet closures) : IHoldupBalance<V>
    where V : struct, ILane<V>
{
    public V Residual(in FlowPoint<V> point)
    {
        GasLiquidDrag.Evaluate(point, closures, out Drag<V> drag);
        V holdup = point.Holdup, gas = 1.0 - holdup;
        return (drag.GasWall * holdup) - (drag.LiquidWall * gas) + drag.Interface + drag.BoundForce(point.GasVelocity - point.LiquidVelocity)
            - (gas * holdup * (point.LiquidDensity - point.GasDensity) * Constants.Gravity * point.Sin);
    }
}

/// <summary>The gas velocity's excess over a drift-flux law's.</summary>
internal readonly struct DriftFluxBalance<V>(DriftModel model) : IHoldupBalance<V>
    where V : struct, ILane<V>
{
    public V Residual(in FlowPoint<V> point)
    {
        FlowScales<V> scales = new(point);
        DriftFluxLaw.Evaluate(point, scales, model, out V distribution, out V drift);
        return point.GasVelocity - (distribution * scales.Flux) - drift;
    }
}

/// <summary>Finds the holdup of developed flow at given superficial velocities.</summary>
internal static class DevelopedFlow
{
    /// <summary>Fills in the holdup and velocities of <paramref name="point"/> at the balance's lowest root.</summary>
    /// <remarks>
    /// The search climbs a fixed ladder in ln(H/α), so that the choice between roots changes once as a rate changes.
    /// An absent phase gets a trace's volume and no velocity; with no flow at all the pipe holds liquid.
    /// </remarks>
    public static void Solve<V, TBalance>(ref FlowPoint<V> point, V gasFlux, V liquidFlux, TBalance balance)
        where V : struct, ILane<V>
        where TBalance : IHoldupBalance<V>
    {
        const double Rung = 0.25, Limit = 23, Tolerance = 1e-10;
        V both = (gasFlux > 0.0) & (liquidFlux > 0.0);
        V gas = V.Select(both, gasFlux, 1.0), liquid = V.Select(both, liquidFlux, 1.0);

        // Start below no slip, and below what liquid falling 100 diameters would need.
        V low = V.Log(V.Max(1e-30, liquid / (gas + liquid + V.Sqrt(200 * Constants.Gravity * point.Diameter * V.Max(0.0, -point.Sin)))));
        low = Rung * Round(V.Max(low - Rung, -Limit) * (1 / Rung));
        V atLow = Residual(ref point, gas, liquid, balance, low);
        for (V down = (atLow > 0.0) & (low > -Limit); V.Any(down); down = (atLow > 0.0) & (low > -Limit))
        {
            low = V.Select(down, V.Max(low - 1.0, -Limit), low);
            atLow = Residual(ref point, gas, liquid, balance, low);
        }

        V high = low, atHigh = atLow;
        for (V up = atHigh < 0.0; V.Any(up); up = (atHigh < 0.0) & (high < Limit))
        {
            (low, atLow) = (V.Select(up, high, low), V.Select(up, atHigh, atLow));

            // Roots come in groups only uphill, between holdups of about 1e-4 and 0.4.
            high = V.Select(up, V.Min(high + V.Select((point.Sin > 0.0) & (high > -10.0) & (high < -0.5), Rung, 1.0), Limit), high);
            atHigh = Residual(ref point, gas, liquid, balance, high);
        }

        // The Illinois rule: false position that halves the residual of an end that stays put.
        V open = (atLow < 0.0) & (atHigh > 0.0);
        for (int i = 0; i < 100 && V.Any(open); i++)
        {
            V next = V.Select(open, high - (atHigh * (high - low) / V.Select(open, atHigh - atLow, 1.0)), high);
            V atNext = Residual(ref point, gas, liquid, balance, next), crossed = open & (atNext * atHigh < 0.0);
            (low, atLow) = (V.Select(crossed, high, low), V.Select(crossed, atHigh, 0.5 * atLow));
            (high, atHigh) = (next, atNext);
            open = open & (V.Abs(high - low) > Tolerance) & (V.Abs(atHigh) > 0.0);
        }

        Place(ref point, gasFlux, liquidFlux, V.Select(both, high, V.Select(gasFlux > 0.0, -Limit, Limit)));
    }

    private static V Round<V>(V x) where V : struct, ILane<V>
    {
        const double Rounder = 6755399441055744; // 1.5 × 2^52
        return x + Rounder - Rounder;
    }

    private static V Residual<V, TBalance>(ref FlowPoint<V> point, V gasFlux, V liquidFlux, TBalance balance, V logRatio)
        where V : struct, ILane<V>
        where TBalance : IHoldupBalance<V>
    {
        Place(ref point, gasFlux, liquidFlux, logRatio);
        return balance.Residual(point);
    }

    private static void Place<V>(ref FlowPoint<V> point, V gasFlux, V liquidFlux, V logRatio) where V : struct, ILane<V>
    {
        point.Holdup = 1.0 / (1.0 + V.Exp(-logRatio));
        point.GasVelocity = gasFlux / (1.0 - point.Holdup);
        point.LiquidVelocity = liquidFlux / point.Holdup;
    }
}
