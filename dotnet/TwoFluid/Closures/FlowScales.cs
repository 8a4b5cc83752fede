using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>The fluxes and natural scales of a <see cref="FlowPoint{V}"/>, which several closures share. SI.</summary>
internal struct FlowScales<V>
    where V : struct, ILane<V>
{
    /// <summary>The gas's volume fraction.</summary>
    public V Void;

    /// <summary>Superficial velocities, and their sum j.</summary>
    public V GasFlux, LiquidFlux, Flux;

    /// <summary>The liquid's share λ of the volume flow.</summary>
    public V NoSlipHoldup;

    /// <summary>g Δρ and σ, kept just above zero near a critical point.</summary>
    public V Buoyancy, Tension;

    /// <summary>√(ρ_G/ρ_L), at most 1.</summary>
    public V RootDensityRatio;

    /// <summary>√(g D Δρ/ρ_L), the scale of a long bubble's drift.</summary>
    public V GravityVelocity;

    /// <summary>(g σ Δρ/ρ_L²)^¼, the scale of a small bubble's rise.</summary>
    public V CapillaryVelocity;

    /// <summary>The fastest that cap bubbles rise in any pipe. It falls as the gas gets denser (Kataoka and Ishii 1987).</summary>
    public V CapVelocity;

    /// <summary>The liquid's kinematic viscosity.</summary>
    public V Kinematic;

    /// <summary>The gas's squared densimetric Froude number, ρ_G j_G²/(g D Δρ).</summary>
    public V GasFroude2;

    public V PerDiameter;

    public FlowScales(in FlowPoint<V> p) => Set(p);

    /// <summary>As the constructor, without its copy.</summary>
    [MethodImpl(NoInlining)]
    public void Set(in FlowPoint<V> p)
    {
        PerDiameter = 1.0 / p.Diameter;
        Void = 1.0 - p.Holdup;
        GasFlux = Void * p.GasVelocity;
        LiquidFlux = p.Holdup * p.LiquidVelocity;
        Flux = GasFlux + LiquidFlux;
        NoSlipHoldup = V.Abs(LiquidFlux) / (V.Abs(LiquidFlux) + V.Abs(GasFlux) + 1e-30);
        Buoyancy = Constants.Gravity * V.Max(p.LiquidDensity - p.GasDensity, 1e-6);
        Tension = V.Max(p.SurfaceTension, Constants.LeastTension);
        V volume = 1.0 / p.LiquidDensity;
        RootDensityRatio = V.Sqrt(V.Min(p.GasDensity * volume, 1.0));
        GravityVelocity = V.Sqrt(Buoyancy * p.Diameter * volume);
        CapillaryVelocity = V.Sqrt(V.Sqrt(Buoyancy * Tension) * volume);
        CapVelocity = 2.2 * CapillaryVelocity / V.Sqrt(V.Sqrt(RootDensityRatio));
        Kinematic = p.LiquidViscosity * volume;
        GasFroude2 = p.GasDensity * GasFlux * GasFlux / (Buoyancy * p.Diameter);
    }
}
