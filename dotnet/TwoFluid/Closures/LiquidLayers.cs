using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>Oil and water as flat layers under the gas (Taitel, Barnea and Brill 1995).</summary>
/// <remarks>The denser liquid lies below. Lengths in the cross-section are per area of pipe, 1/m.</remarks>
internal struct LiquidLayers<V>
    where V : struct, ILane<V>
{
    /// <summary>Shear overturns a stratification below this Richardson number (Miles 1961).</summary>
    private const double CriticalRichardson = 0.25;

    /// <summary>A mask that is set where water is the lower layer.</summary>
    public V WaterBelow;

    /// <summary>The inverses of the two liquids' volume fractions.</summary>
    public V InverseWaterHoldup, InverseOilHoldup;

    /// <summary>The wall that each liquid wets, and the width of the interface between them.</summary>
    public V WaterWall, OilWall, Interface;

    /// <summary>The depth and hydraulic diameter of both liquids together, m.</summary>
    public V Depth, HydraulicDiameter;

    [MethodImpl(NoInlining)]
    public void FindGeometry(in OilWaterPoint<V> pair, in FlowPoint<V> p)
    {
        V water = p.Holdup * pair.WaterShare, oil = p.Holdup * (1.0 - pair.WaterShare);
        V perimeter = 4.0 / p.Diameter, inverseProduct = 1.0 / (water * oil);
        WaterBelow = pair.WaterDensity > pair.OilDensity;
        (InverseWaterHoldup, InverseOilHoldup) = (inverseProduct * oil, inverseProduct * water);
        V wetted = MeasureAllLiquid(p);
        V lower = MeasureLowerLayer(V.Select(WaterBelow, water, oil), perimeter, p);
        V upper = V.Max((perimeter * wetted) - lower, 0.0);
        (WaterWall, OilWall) = (V.Select(WaterBelow, lower, upper), V.Select(WaterBelow, upper, lower));
    }

    /// <summary>
    /// The square of the slip above which waves grow on the interface. It is the sum of the Kelvin-Helmholtz
    /// limits for long waves and for ripples.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V CriticalSlipSquared(in OilWaterPoint<V> pair, in FlowPoint<V> p, in Dispersion<V> drops)
    {
        V water = InverseWaterHoldup * pair.WaterDensity, oil = InverseOilHoldup * pair.OilDensity;
        return ((water + oil) * drops.Buoyancy * p.Cos / (water * oil * Interface))
            + (drops.RiseVelocity * drops.RiseVelocity);
    }

    /// <summary>The bulk Richardson number over its critical value. Layers overturn below 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Stability(in FlowPoint<V> p, in Dispersion<V> drops) =>
        1 / CriticalRichardson * drops.Buoyancy * p.Cos * Depth / (p.LiquidDensity * drops.Agitation);

    /// <summary>Sets the depth and hydraulic diameter, and returns the wetted share of the wall.</summary>
    [MethodImpl(NoInlining)]
    private V MeasureAllLiquid(in FlowPoint<V> p)
    {
        if (p.InAnnulus)
        {
            AnnularLayer<V> layer = new(p.Holdup, p);
            Depth = layer.Level * (p.Diameter + p.Core);
            HydraulicDiameter = p.Holdup * p.Diameter / layer.Wetted;
            return layer.Wetted;
        }

        StratifiedGeometry<V> liquid = new(p.Holdup);
        V wetted = liquid.Wetted;
        (Depth, HydraulicDiameter) = (liquid.Level * p.Diameter, p.Holdup * p.Diameter / wetted);
        return wetted;
    }

    /// <summary>Sets the interface's width, and returns the wall that the lower layer wets.</summary>
    [MethodImpl(NoInlining)]
    private V MeasureLowerLayer(V fraction, V perimeter, in FlowPoint<V> p)
    {
        (V wetted, V width) = p.FlatPerimeters(fraction);
        Interface = perimeter * width;
        return perimeter * wetted;
    }
}
