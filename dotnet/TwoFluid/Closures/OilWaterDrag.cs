using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>The two liquids at a cross-section. SI.</summary>
internal struct OilWaterPoint<V>
    where V : struct, ILane<V>
{
    /// <summary>Water's share of the liquid's volume, within [Trace, 1 − Trace].</summary>
    public V WaterShare;

    /// <summary>Water's velocity less oil's.</summary>
    public V Slip;

    public V OilDensity, WaterDensity, OilViscosity, WaterViscosity, GasOilTension, GasWaterTension, OilWaterTension;
}

/// <summary>How friction sets the slip between oil and water.</summary>
/// <remarks>
/// Per volume of itself, water is pushed harder than oil by
/// (InterfaceBias·Interface − WallBias·LiquidWall)/H − Force, with the terms of <see cref="Drag{V}"/>.
/// A bias is s/f − (1 − s)/(1 − f) where water takes a share s of a force and f of the liquid.
/// </remarks>
internal struct OilWaterForces<V>
    where V : struct, ILane<V>
{
    public V WallBias, InterfaceBias;

    /// <summary>Opposes the slip; Slope is its derivative.</summary>
    public V Force, Slope;
}

/// <summary>Oil and water as layers that pass into a dispersion as the flow's stirring overcomes gravity.</summary>
internal static class OilWaterDrag
{
    /// <summary>Sets the liquid properties of <paramref name="point"/>, whose other fields must be set.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Mix<V>(in OilWaterPoint<V> pair, ref FlowPoint<V> point, ClosureSet closures, out OilWaterForces<V> forces) where V : struct, ILane<V>
    {
        V f = pair.WaterShare, u = point.LiquidVelocity, depth = point.Holdup * point.Diameter;
        point.LiquidDensity = Lanes.Blend(pair.OilDensity, pair.WaterDensity, f);
        point.LiquidViscosity = Lanes.Blend(pair.OilViscosity, pair.WaterViscosity, f);
        point.SurfaceTension = Lanes.Blend(pair.GasOilTension, pair.GasWaterTension, f);
        V settling = V.Abs(pair.WaterDensity - pair.OilDensity) * Constants.Gravity * depth * point.Cos;
        V layered = settling / (settling + (0.1 * point.LiquidDensity * u * u) + 1e-30);
        V rootWater = V.Sqrt(f), rootOil = V.Sqrt(1.0 - f);
        forces.WallBias = closures.Frictionless ? 0.0 : layered / (rootWater + 0.1);
        forces.InterfaceBias = -layered / (rootOil + 0.1);
        V shear = (0.02 * point.LiquidDensity * V.Abs(pair.Slip)) + (8.0 * point.LiquidViscosity / depth);
        V resistance = shear / (depth * rootWater * rootOil * V.Max(layered, 1e-2));
        (forces.Force, forces.Slope) = (resistance * pair.Slip, 2.0 * resistance);
    }
}
