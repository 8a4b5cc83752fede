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
internal struct OilWaterForces<V>
    where V : struct, ILane<V>
{
    /// <summary>By how much friction on the wall and between the liquids holds water back more than oil, each per volume of itself, N/m³.</summary>
    public V Force;

    /// <summary>Its derivatives with respect to the slip and to the liquids' mean velocity.</summary>
    public V Slope, Lag;

    /// <summary>By how much the gas's pull drives water more than oil, per unit of <see cref="Drag{V}.Interface"/>.</summary>
    public V InterfaceBias;

    /// <summary>By how much all friction drives water more than oil.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly V Drive(in Drag<V> drag) => (InterfaceBias * drag.Interface) - Force;
}
