using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>Oil and water as flat layers under the gas, the denser below (Taitel, Barnea and Brill 1995).</summary>
/// <remarks>Lengths in the cross-section are per area of pipe, 1/m.</remarks>
internal struct LiquidLayers<V>
    where V : struct, ILane<V>
{
    /// <summary>A mask: water is the lower layer.</summary>
    public V WaterBelow;

    /// <summary>The inverses of the volume fractions.</summary>
    public V PerWater, PerOil;

    /// <summary>The wall that each liquid wets, and the width of the interface between them.</summary>
    public V WaterWall, OilWall, Interface;

    /// <summary>Of all the liquid, m.</summary>
    public V Depth, HydraulicDiameter;

    [MethodImpl(NoInlining)]
    public void Lay(in OilWaterPoint<V> pair, in FlowPoint<V> p)
    {
        V water = p.Holdup * pair.WaterShare, oil = p.Holdup * (1.0 - pair.WaterShare), perimeter = 4.0 / p.Diameter, both = 1.0 / (water * oil);
        (WaterBelow, PerWater, PerOil) = (pair.WaterDensity > pair.OilDensity, both * oil, both * water);
        V wetted = Fill(p), lower = Floor(V.Select(WaterBelow, water, oil), perimeter), upper = V.Max((perimeter * wetted) - lower, 0.0);
        (WaterWall, OilWall) = (V.Select(WaterBelow, lower, upper), V.Select(WaterBelow, upper, lower));
    }

    /// <summary>The square of the slip beyond which waves on the interface grow: Kelvin and Helmholtz's limit for long waves, and for ripples.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V StableSlip2(in OilWaterPoint<V> pair, in FlowPoint<V> p, in Dispersion<V> drops)
    {
        V water = PerWater * pair.WaterDensity, oil = PerOil * pair.OilDensity;
        return ((water + oil) * drops.Buoyancy * p.Cos / (water * oil * Interface)) + (drops.RiseVelocity * drops.RiseVelocity);
    }

    /// <summary>The bulk Richardson number over 1/4, below which shear overturns a stratification (Miles 1961).</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly V Stability(in FlowPoint<V> p, in Dispersion<V> drops) => 4.0 * drops.Buoyancy * p.Cos * Depth / (p.LiquidDensity * drops.Stirring);

    [MethodImpl(NoInlining)]
    private V Fill(in FlowPoint<V> p)
    {
        StratifiedGeometry<V> liquid = new(p.Holdup);
        V wetted = liquid.Wetted;
        (Depth, HydraulicDiameter) = (liquid.Level * p.Diameter, p.Holdup * p.Diameter / wetted);
        return wetted;
    }

    [MethodImpl(NoInlining)]
    private V Floor(V fraction, V perimeter)
    {
        StratifiedGeometry<V> layer = new(fraction);
        Interface = perimeter * layer.Interface;
        return perimeter * layer.Wetted;
    }
}
