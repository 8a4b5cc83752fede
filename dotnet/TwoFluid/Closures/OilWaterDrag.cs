using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>Oil and water as layers that pass into a dispersion as the flow's stirring overcomes gravity.</summary>
/// <remarks>The gas and the wall meet one liquid with the pair's mean velocity. This law divides their forces between oil and water.</remarks>
internal static class OilWaterDrag
{
    /// <summary>A resistance to slip that leaves none to speak of, N s/m⁴.</summary>
    private const double Locked = 1e11;

    /// <summary>Sets the liquid properties of <paramref name="point"/>, whose other fields must be set.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Mix<V>(in OilWaterPoint<V> pair, ref FlowPoint<V> point, ClosureSet closures, out OilWaterForces<V> forces) where V : struct, ILane<V>
    {
        forces = default;
        Arrange(pair, ref point, closures, out LiquidLayers<V> layers, out Dispersion<V> drops);
        if (!closures.OilWaterSlip || closures.Correlation is not null)
        {
            (forces.Force, forces.Slope) = (Locked * pair.Slip, Locked);
        }
        else if (closures.Frictionless)
        {
            forces.Slope = GasLiquidDrag.TraceRate(point.Holdup * pair.WaterShare * (1.0 - pair.WaterShare)) * point.LiquidDensity;
            forces.Force = forces.Slope * pair.Slip;
        }
        else
        {
            V layered = Layered(pair, point, drops);
            Rub(pair, point, layers, drops, layered, ref forces);
            Divide(pair, point, layers, drops, layered, closures, ref forces);
        }
    }

    /// <summary>Finds how the liquids lie, and sets the liquid properties of <paramref name="point"/>.</summary>
    [MethodImpl(NoInlining)]
    public static void Arrange<V>(in OilWaterPoint<V> pair, ref FlowPoint<V> point, ClosureSet closures, out LiquidLayers<V> layers, out Dispersion<V> drops)
        where V : struct, ILane<V>
    {
        Unsafe.SkipInit(out layers);
        Unsafe.SkipInit(out drops);
        V f = pair.WaterShare, mean = Lanes.Blend(pair.OilViscosity, pair.WaterViscosity, f);
        point.LiquidDensity = Lanes.Blend(pair.OilDensity, pair.WaterDensity, f);
        layers.Lay(pair, point);
        drops.Invert(pair, closures);
        drops.Stir(point, layers.HydraulicDiameter, closures);
        point.SurfaceTension = Lanes.Blend(pair.GasOilTension, pair.GasWaterTension, f * drops.Distinct);
        point.LiquidViscosity = closures.Correlation is null ? Lanes.Blend(mean, drops.EmulsionViscosity, drops.Dispersed) : mean;
    }

    /// <summary>How far the liquids are layers. A steep pipe has none, and a trace of either liquid breaks into drops.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Layered<V>(in OilWaterPoint<V> pair, in FlowPoint<V> p, in Dispersion<V> drops) where V : struct, ILane<V>
    {
        const double TraceShare = 0.005;
        V both = pair.WaterShare * (1.0 - pair.WaterShare);
        return (1.0 - drops.Dispersed) * p.Cos * p.Cos * both / (both + TraceShare);
    }

    /// <summary>The friction between the liquids. Under one force, the slips of layers and of drops add by their weights.</summary>
    [MethodImpl(NoInlining)]
    private static void Rub<V>(in OilWaterPoint<V> pair, in FlowPoint<V> p, in LiquidLayers<V> layers, in Dispersion<V> drops, V layered, ref OilWaterForces<V> forces)
        where V : struct, ILane<V>
    {
        // Cohen and Hanratty's (1968) Fanning factor, on the speed of both slip and churning, raised by the waves that grow
        // beyond the stable slip. Viscous layers shear in series.
        const double Fanning = 0.0142;
        V slip2 = pair.Slip * pair.Slip, speed2 = slip2 + drops.Churning;
        V wavy = slip2 / layers.StableSlip2(pair, p, drops), inertial = 0.5 * Fanning * p.LiquidDensity * V.Sqrt(speed2);
        V water = pair.WaterViscosity * layers.PerWater, oil = pair.OilViscosity * layers.PerOil;
        V stress = V.MultiplyAdd(inertial, 1.0 + wavy, 3.0 * layers.Interface * water * oil / (water + oil)), perStress = 1.0 / stress;
        V ofLayers = layered * perStress / (layers.Interface * (layers.PerWater + layers.PerOil));

        // Small drops settle by Stokes's law and large ones at Harmathy's velocity, hindered as Hasan and Kabir (1999) found.
        // Their inertial drag, like that of the layers, grows with the churning.
        V size = V.Min(V.Min(drops.DropSize, drops.RoundSize), p.Diameter), area = size * size, rise2 = drops.RiseVelocity * drops.RiseVelocity;
        V ofDrops = (1.0 - layered) * drops.Continuous * area * rise2 / ((18.0 * drops.Viscosity * rise2) + (drops.Buoyancy * area * V.Sqrt(rise2 + drops.Churning)));

        // The drops of a mere trace never meet and grow, so the other liquid carries them.
        const double LoneShare = 1e-3;
        V both = pair.WaterShare * (1.0 - pair.WaterShare);
        ofDrops *= both / (both + LoneShare);
        V resistance = 1.0 / (ofLayers + ofDrops + (1 / Locked));
        forces.Force = resistance * pair.Slip;
        forces.Slope = resistance * V.MultiplyAdd(resistance * ofLayers, inertial * V.MultiplyAdd(1.0 + wavy, slip2 / speed2, 2.0 * wavy) * perStress, 1.0);
    }

    /// <summary>Each flat layer has its own friction on the wall, and the upper one takes the gas's pull. Overturned layers share both by volume.</summary>
    [MethodImpl(NoInlining)]
    private static void Divide<V>(
        in OilWaterPoint<V> pair, in FlowPoint<V> p, in LiquidLayers<V> layers, in Dispersion<V> drops, V layered, ClosureSet closures, ref OilWaterForces<V> forces)
        where V : struct, ILane<V>
    {
        V stability = layers.Stability(p, drops), cube = stability * stability * stability, flat = layered * cube / (1.0 + cube), f = pair.WaterShare;
        V waterVelocity = V.MultiplyAdd(1.0 - f, pair.Slip, p.LiquidVelocity), oilVelocity = waterVelocity - pair.Slip;
        V water = OnWall(p, waterVelocity, pair.WaterDensity, pair.WaterViscosity, layers.WaterWall, layers.Interface, layers.PerWater, closures, out V waterSlope);
        V oil = OnWall(p, oilVelocity, pair.OilDensity, pair.OilViscosity, layers.OilWall, layers.Interface, layers.PerOil, closures, out V oilSlope);
        forces.Force += flat * (water - oil);
        forces.Slope += flat * Lanes.Blend(waterSlope, oilSlope, f);
        forces.Lag = flat * (waterSlope - oilSlope);
        forces.InterfaceBias = flat * V.Select(layers.WaterBelow, -layers.PerOil, layers.PerWater);
    }

    /// <summary>The wall's friction on a layer, per volume of the layer. Half the interface counts towards its hydraulic diameter.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V OnWall<V>(in FlowPoint<V> p, V velocity, V density, V viscosity, V wall, V between, V perFraction, ClosureSet closures, out V slope)
        where V : struct, ILane<V>
    {
        V inverseDiameter = 0.25 * V.MultiplyAdd(between, 0.5, wall) * perFraction, area = closures.WallFrictionMultiplier * wall * perFraction;
        V resistance = WallFriction.Resistance<V>(density * V.Abs(velocity), viscosity, inverseDiameter, p.Roughness, 1.0, closures.WallFriction, out slope);
        slope *= area;
        return area * resistance * velocity;
    }
}
