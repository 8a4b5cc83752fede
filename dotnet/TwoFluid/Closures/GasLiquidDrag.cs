using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>The one friction law that the point model and every two-fluid solver share.</summary>
internal static class GasLiquidDrag
{
    public static void Evaluate<V>(in FlowPoint<V> point, ClosureSet closures, out Drag<V> drag) where V : struct, ILane<V>
    {
        drag = default;
        if (closures.Frictionless)
        {
            TieTraces(point, ref drag);
            return;
        }

        Separated(point, ref drag);
        Bounds(point, ref drag);
    }

    /// <summary>Without friction a trace of one phase would accelerate without limit, so it moves with the other.</summary>
    private static void TieTraces<V>(in FlowPoint<V> point, ref Drag<V> drag) where V : struct, ILane<V>
    {
        const double TraceFraction = 1e-3, Rate = 1e4; // 1/s
        V both = point.Holdup * (1.0 - point.Holdup);
        V trace = V.Max(0.0, 1.0 - (both * (1 / TraceFraction)));
        drag.InterfaceSlope = Rate * trace * trace * both * point.LiquidDensity;
        drag.Interface = drag.InterfaceSlope * (point.GasVelocity - point.LiquidVelocity);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Separated<V>(in FlowPoint<V> p, ref Drag<V> drag) where V : struct, ILane<V>
    {
        V h = p.Holdup, a = 1.0 - h, rootH = Lanes.Pow<V>(h, 1.0 / 3), rootA = Lanes.Pow<V>(a, 1.0 / 3);
        V flat = rootH / (rootH + rootA), ring = p.Sin * p.Sin * a;
        V wetted = Lanes.Blend<V>(flat, 1.0, p.Sin * p.Sin * rootH / (rootH + 0.01));
        V chord = Lanes.Blend(4.0 / Math.PI * flat * (1.0 - flat), V.Sqrt(a) * rootH / (rootH + 0.01), ring);
        V gasDiameter = p.Diameter * a / (1.0 - wetted + chord), liquidDiameter = p.Diameter * h / wetted;
        V slip = p.GasVelocity - p.LiquidVelocity, perimeter = 4.0 / p.Diameter;
        V gas = perimeter * (1.0 - wetted) * Shear(p.GasDensity, p.GasViscosity, p.GasVelocity, gasDiameter, p.Roughness);
        V liquid = perimeter * wetted * Shear(p.LiquidDensity, p.LiquidViscosity, p.LiquidVelocity, liquidDiameter, p.Roughness);
        V between = perimeter * chord * Shear(p.GasDensity, p.GasViscosity, slip, gasDiameter, p.Roughness) * (1.0 + (75.0 * h * ring));
        (drag.GasWall, drag.GasWallSlope) = (gas * p.GasVelocity, 1.9 * gas);
        (drag.LiquidWall, drag.LiquidWallSlope) = (liquid * p.LiquidVelocity, 1.9 * liquid);
        (drag.Interface, drag.InterfaceSlope) = (between * slip, 1.9 * between);
    }

    /// <summary>Wall shear over velocity: the larger of the laminar value and Haaland's (1983).</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V Shear<V>(V density, V viscosity, V velocity, V diameter, V roughness) where V : struct, ILane<V>
    {
        V flux = density * V.Abs(velocity), reynolds = V.Max(flux * diameter / viscosity, 500.0);
        V root = 1.8 / Math.Log(10) * V.Log(Lanes.Pow<V>(Lanes.Clamp<V>(roughness / (3.7 * diameter), 1e-12, 0.02), 1.11) + (6.9 / reynolds));
        return V.Max(8.0 * viscosity / diameter, flux / (8.0 * root * root));
    }

    /// <summary>Gas cannot outrun the nose of a long bubble (Bendiksen 1984).</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Bounds<V>(in FlowPoint<V> p, ref Drag<V> drag) where V : struct, ILane<V>
    {
        const double Rate = 100; // 1/s
        V h = p.Holdup, a = 1.0 - h, lead = 0.2 * Lanes.Blend(p.GasVelocity, p.LiquidVelocity, h);
        V rise = V.Sqrt(Constants.Gravity * p.Diameter * V.Max(0.0, 1.0 - (p.GasDensity / p.LiquidDensity)));
        drag.MaxSlip = V.Max(0.0, lead + (rise * ((0.54 * p.Cos) + (0.35 * p.Sin)))) / h;
        drag.MinSlip = V.Min(0.0, lead - (rise * ((0.54 * p.Cos) - (0.35 * p.Sin)))) / h;
        drag.BoundStiffness = Rate * a * h * p.LiquidDensity;
    }
}
