using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>The share E of the liquid's flow that the gas carries as drops.</summary>
internal static class Entrainment
{
    /// <summary>Some liquid always stays on the wall, where the drops land.</summary>
    private const double Most = 0.9;

    [MethodImpl(NoInlining)]
    public static V Fraction<V>(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures) where V : struct, ILane<V>
    {
        if (closures.Entrainment != EntrainmentModel.Default)
        {
            V published = Published(p, s, closures.Entrainment), raised = closures.EntrainmentMultiplier * published;
            return V.Min(raised / (1.0 - published + raised + 1e-30), Most) * (1.0 - s.NoSlipHoldup);
        }

        // Drop flow over film flow is atomisation over deposition, as in Pan and Hanratty (2002). Turbulence lays
        // drops on the wall at any angle, and gravity adds to that as cosθ/Fr⁴. Films thinner than a critical
        // Reynolds number have no large waves to tear drops from.
        const double Atomisation = 6e-5, Settling = 4, CriticalReynolds = 400;
        V weber = p.LiquidDensity * s.RootDensityRatio * s.GasFlux * s.GasFlux * p.Diameter, lift = s.GasFroude2 * s.GasFroude2;
        V torn = Atomisation * closures.Fitted.Atomisation * closures.EntrainmentMultiplier * weber * lift;
        V laid = s.Tension * (lift + (Settling * p.Cos) + 0.5);
        V film = V.Abs(s.LiquidFlux) * p.Diameter, gas = 1.0 - s.NoSlipHoldup;
        return Most * gas * gas * torn * film / ((torn + laid) * (film + (CriticalReynolds * s.Kinematic)));
    }

    /// <summary>A correlation as its authors gave it.</summary>
    [MethodImpl(NoInlining)]
    public static V Published<V>(in FlowPoint<V> p, in FlowScales<V> s, EntrainmentModel model) where V : struct, ILane<V>
    {
        V gas = V.Abs(s.GasFlux) + 1e-30, weber = p.GasDensity * gas * gas * p.Diameter / s.Tension;
        V reynolds = (V.Abs(s.LiquidFlux) + 1e-30) * p.Diameter / s.Kinematic;
        return model switch
        {
            EntrainmentModel.IshiiMishima => IshiiMishima(weber, reynolds, s.Buoyancy / (Constants.Gravity * p.GasDensity)),
            EntrainmentModel.Oliemans => Oliemans(p, gas, weber, reynolds),
            EntrainmentModel.PanHanratty => PanHanratty(p, s, reynolds),
            _ => 0.0,
        };
    }

    [MethodImpl(NoInlining)]
    private static V IshiiMishima<V>(V weber, V reynolds, V densityRatio) where V : struct, ILane<V>
    {
        V x = 7.25e-7 * V.Exp((1.25 * (V.Log(weber) + (V.Log(densityRatio) / 3.0))) + (0.25 * V.Log(reynolds)));
        return 1.0 - (2.0 / (1.0 + V.Exp(V.Min(2.0 * x, 30.0))));
    }

    /// <summary>In the dimensionless form of Zhang and others (2003).</summary>
    [MethodImpl(NoInlining)]
    private static V Oliemans<V>(in FlowPoint<V> p, V gas, V weber, V reynolds) where V : struct, ILane<V>
    {
        V ratio = 0.003 * V.Exp((1.8 * V.Log(weber)) - (0.92 * V.Log(gas / V.Sqrt(Constants.Gravity * p.Diameter)))
            + (0.7 * V.Log(reynolds)) - (1.24 * V.Log(p.GasDensity * gas * p.Diameter / p.GasViscosity))
            + (0.38 * V.Log(p.LiquidDensity / p.GasDensity)) + (0.97 * V.Log(p.LiquidViscosity / p.GasViscosity)));
        return ratio / (1.0 + ratio);
    }

    [MethodImpl(NoInlining)]
    private static V PanHanratty<V>(in FlowPoint<V> p, in FlowScales<V> s, V reynolds) where V : struct, ILane<V>
    {
        V scale = p.Diameter * p.LiquidDensity * s.RootDensityRatio / s.Tension;
        V excess = V.Max(0.0, V.Abs(s.GasFlux) - (40.0 / V.Sqrt(scale))), ratio = 6e-5 * excess * excess * scale;
        V w = V.Log(Lanes.Clamp<V>(p.LiquidViscosity / p.GasViscosity * s.RootDensityRatio, 1.8, 28.0)) / Math.Log(10);
        V critical = (((((7.3 * w) + 44.2) * w) - 263.0) * w) + 439.0;
        return V.Max(0.0, 1.0 - (critical / reynolds)) * ratio / (1.0 + ratio);
    }
}
