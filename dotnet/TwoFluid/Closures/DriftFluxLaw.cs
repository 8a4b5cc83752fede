using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>Drift-flux laws, u_G = C0 j + u_d, for flow in either direction.</summary>
internal static class DriftFluxLaw
{
    /// <summary>The distribution parameter C0 and the drift velocity u_d along the axis. The default is Bhagwat and Ghajar's.</summary>
    /// <remarks>Horizontal drift follows the flow. It is faded out over a small range of j about zero, where it changes sign.</remarks>
    [MethodImpl(NoInlining)]
    public static void Evaluate<V>(in FlowPoint<V> p, in FlowScales<V> s, DriftModel model, out V distribution, out V drift) where V : struct, ILane<V>
    {
        V direction = Lanes.Clamp<V>(s.Flux / (0.05 * s.GravityVelocity), -1.0, 1.0);
        Along(p, s, model, direction, out distribution, out drift);
    }

    /// <summary>The same, for a given direction of the horizontal drift: 1 along the axis and −1 against it.</summary>
    [MethodImpl(NoInlining)]
    public static void Along<V>(in FlowPoint<V> p, in FlowScales<V> s, DriftModel model, V direction, out V distribution, out V drift) where V : struct, ILane<V>
    {
        switch (model)
        {
            case DriftModel.ZuberFindlay:
                distribution = 1.2;
                drift = 1.53 * s.CapillaryVelocity * p.Sin;
                break;
            case DriftModel.Bendiksen:
                V slow = 0.75 * 0.2 * p.Cos * p.Cos * V.Abs(s.Flux) < 0.54 * p.Cos * s.GravityVelocity;
                distribution = V.Select(slow, 1.05 + (0.15 * p.Sin * p.Sin), 1.2);
                drift = s.GravityVelocity * ((0.35 * p.Sin) + V.Select(slow, 0.54 * p.Cos * direction, 0.0));
                break;
            case DriftModel.Shi:
                distribution = 1.0;
                drift = ShiDrift(p, s);
                break;
            default:
                // Slow gas going downhill drifts back: the published switch is spread over a narrow band.
                V froude = V.Sqrt(s.GasFroude2 / V.Max(p.Cos, 1e-9)), fall = -direction * p.Sin;
                V back = Lanes.SmoothStep<V>((0.12 - froude) * 25.0) * Lanes.SmoothStep<V>(fall * 200.0) * Lanes.SmoothStep<V>((0.8 - fall) * 15.0);
                distribution = BhagwatGhajarDistribution(p, s, back);
                drift = BhagwatGhajarDrift(p, s, direction) * (1.0 - (2.0 * back));
                break;
        }
    }

    /// <summary>The mixture's frictional pressure gradient over j, Pa s/m²: one fluid with properties weighted by the flows (Dukler and others 1964), or at rest by volume.</summary>
    public static V Resistance<V>(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures, out V slope) where V : struct, ILane<V>
    {
        V share = Lanes.Blend(s.NoSlipHoldup, p.Holdup, 1.0 / (1.0 + (1e12 * s.Flux * s.Flux)));
        V density = Lanes.Blend(p.GasDensity, p.LiquidDensity, share), viscosity = Lanes.Blend(p.GasViscosity, p.LiquidViscosity, share);
        double multiplier = closures.Frictionless ? 0 : closures.WallFrictionMultiplier;
        V resistance = WallFriction.FullPipe(density, viscosity, s.Flux, p.Diameter, p.Roughness, closures.WallFriction, out slope);
        slope *= multiplier;
        return multiplier * resistance;
    }

    [MethodImpl(NoInlining)]
    private static V BhagwatGhajarDistribution<V>(in FlowPoint<V> p, in FlowScales<V> s, V back) where V : struct, ILane<V>
    {
        V ratio = s.RootDensityRatio * s.RootDensityRatio, reynolds = V.Abs(s.Flux) * p.Diameter / s.Kinematic;
        V laminar = 1.0 / (1.0 + (1e-6 * reynolds * reynolds));
        V fanning = 0.25 * WallFriction.ColebrookDarcy(V.Max(reynolds, 500.0), V.Min(p.Roughness / p.Diameter, 0.1));
        V liquid = s.NoSlipHoldup / (s.NoSlipHoldup + (ratio * (1.0 - s.NoSlipHoldup)));
        V c1 = 0.2 * (1.0 - s.RootDensityRatio) * (Lanes.Pow<V>(1.6 + s.NoSlipHoldup, 0.15) - V.Sqrt(fanning)) * liquid * V.Sqrt(liquid);
        V turbulent = Lanes.Pow<V>((1.0 + (ratio * ratio * p.Cos)) / (1.0 + p.Cos), 0.2 * p.Holdup) + (c1 * (1.0 - back));
        return Lanes.Blend(turbulent, 2.0 - (ratio * ratio), laminar);
    }

    [MethodImpl(NoInlining)]
    private static V BhagwatGhajarDrift<V>(in FlowPoint<V> p, in FlowScales<V> s, V direction) where V : struct, ILane<V>
    {
        // The viscous factor steps from 1 to 0.88 at 10 mPa s as published; here it starts where it is 1, at 2.7 mPa s.
        V viscous = Lanes.Pow<V>(1.0 / V.Max(1.0, V.Log(p.LiquidViscosity * 1000.0)), 0.15);
        V wide = Lanes.Pow<V>(V.Min(1.0, V.Sqrt(s.Tension / s.Buoyancy) / (0.025 * p.Diameter)), 0.9);
        return ((0.35 * p.Sin) + (0.45 * p.Cos * direction)) * s.GravityVelocity * V.Sqrt(p.Holdup) * viscous * wide;
    }

    /// <summary>The parameters for which C0 = 1. The fit ends 2° from horizontal; within that, drift fades to zero.</summary>
    [MethodImpl(NoInlining)]
    private static V ShiDrift<V>(in FlowPoint<V> p, in FlowScales<V> s) where V : struct, ILane<V>
    {
        const double Flattest = 0.0349;
        V bond = s.Buoyancy * p.Diameter * p.Diameter / s.Tension;
        V flooding = V.Sqrt(142.0 / V.Sqrt(bond) * (V.Sqrt(1.0 + (bond / 161.3)) - 1.0));
        V k = Lanes.Blend<V>(1.53, flooding, Lanes.Clamp<V>((s.Void - 0.06) / 0.15, 0.0, 1.0));
        V steep = V.Max(V.Abs(p.Sin), Flattest);
        V m = 1.85 * p.Sin / steep * Lanes.Pow<V>(steep, 0.21) * Lanes.Pow<V>(1.0 + p.Cos, 0.95);
        return m * p.Holdup * k * s.CapillaryVelocity / ((s.Void * s.RootDensityRatio) + p.Holdup);
    }
}
