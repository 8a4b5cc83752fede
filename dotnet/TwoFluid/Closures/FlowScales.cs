using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static TwoFluid.Closures.SharedConstants;

namespace TwoFluid.Closures;

/// <summary>
/// The superficial velocities and natural scales of a <see cref="FlowPoint{V}"/>, which several closures
/// share. All are in SI.
/// </summary>
internal struct FlowScales<V>
    where V : struct, ILane<V>
{
    /// <summary>
    /// Chosen: Kelvin-Helmholtz waves grow where the gas's Froude number exceeds this times α². It is a
    /// simpler form of Taitel and Dukler's (1976) limit.
    /// </summary>
    private const double KelvinHelmholtzFroude = 0.8;

    /// <summary>
    /// The downward slope on which a layer has roll waves with no gas flow, and so is never stable. It is
    /// f Fr²/2, with a Fanning factor of 0.009 and the Froude number of roll waves.
    /// </summary>
    private const double RollWaveSlope = 0.01;

    /// <summary>The gas's volume fraction α.</summary>
    public V VoidFraction;

    /// <summary>The superficial velocities j_G and j_L, and their sum j.</summary>
    public V SuperficialGas, SuperficialLiquid, MixtureVelocity;

    /// <summary>The liquid's share λ of the volume flow.</summary>
    public V NoSlipHoldup;

    /// <summary>g Δρ and σ, both kept just above zero near a critical point.</summary>
    public V Buoyancy, Tension;

    /// <summary>√(ρ_G/ρ_L), which is at most 1.</summary>
    public V RootDensityRatio;

    /// <summary>
    /// √(g D Δρ/ρ_L), the scale of a Taylor bubble's drift velocity. D is the bore, in an annulus too.
    /// </summary>
    public V GravityVelocity;

    /// <summary>(g σ Δρ/ρ_L²)^¼, the scale of a small bubble's rise velocity.</summary>
    public V CapillaryVelocity;

    /// <summary>The highest rise velocity of cap bubbles in a pipe of any width.</summary>
    public V CapBubbleVelocity;

    /// <summary>The liquid's kinematic viscosity.</summary>
    public V KinematicViscosity;

    /// <summary>The square of the gas's densimetric Froude number, ρ_G j_G²/(g D Δρ).</summary>
    public V GasFroudeSquared;

    /// <summary>The Froude number that the gas would have at the mixture's speed.</summary>
    public V MixtureGasFroude;

    /// <summary>The holdup of the deepest layer that is stable to Kelvin-Helmholtz waves.</summary>
    public V StableHoldup;

    /// <summary>
    /// The sine of the angle above horizontal, in the direction in which the mixture flows.
    /// </summary>
    public V SinAlongFlow;

    /// <summary>From 0 to 1: how far a downward slope alone gives a layer roll waves.</summary>
    public V RollWaves;

    /// <summary>Inverses that are kept because a division costs as much as many products.</summary>
    public V InverseDiameter, InverseLiquidDensity, InverseGravityVelocity, InverseCapillaryVelocity;

    public FlowScales(in FlowPoint<V> p) => Set(p);

    /// <summary>Does the constructor's work in place, which saves a copy.</summary>
    [MethodImpl(NoInlining)]
    public void Set(in FlowPoint<V> p)
    {
        SetFroudeNumbers(p);
        InverseDiameter = 1.0 / p.Diameter;
        MixtureVelocity = SuperficialGas + SuperficialLiquid;
        NoSlipHoldup = V.Abs(SuperficialLiquid) / (V.Abs(SuperficialLiquid) + V.Abs(SuperficialGas) + Tiny);
        Tension = V.Max(p.SurfaceTension, Constants.LeastTension);
        RootDensityRatio = V.Sqrt(V.Min(p.GasDensity * InverseLiquidDensity, 1.0));
        CapillaryVelocity = V.Sqrt(V.Sqrt(Buoyancy * Tension) * InverseLiquidDensity);
        CapBubbleVelocity = KataokaIshiiRise * CapillaryVelocity / V.Sqrt(V.Sqrt(RootDensityRatio));
        KinematicViscosity = p.LiquidViscosity * InverseLiquidDensity;

        InverseCapillaryVelocity = 1.0 / CapillaryVelocity;
        MixtureGasFroude = V.Abs(MixtureVelocity) * RootDensityRatio * InverseGravityVelocity;
        StableHoldup = p.Cos * V.Max(0.0, 1.0 - V.Sqrt(MixtureGasFroude * (1 / KelvinHelmholtzFroude)));
        SinAlongFlow = V.Select(MixtureVelocity < 0.0, -p.Sin, p.Sin);
        RollWaves = Lanes.Clamp<V>(SinAlongFlow * (-1 / RollWaveSlope), 0.0, 1.0);
    }

    /// <summary>Sets only what the phases' Froude numbers need, which is enough for the wetted perimeters.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetFroudeNumbers(in FlowPoint<V> p)
    {
        InverseLiquidDensity = 1.0 / p.LiquidDensity;
        VoidFraction = 1.0 - p.Holdup;
        SuperficialGas = VoidFraction * p.GasVelocity;
        SuperficialLiquid = p.Holdup * p.LiquidVelocity;
        Buoyancy = Constants.Gravity * V.Max(p.LiquidDensity - p.GasDensity, LeastDensityDifference);
        GravityVelocity = V.Sqrt(Buoyancy * (p.Diameter + p.Core) * InverseLiquidDensity);
        InverseGravityVelocity = 1.0 / GravityVelocity;
        GasFroudeSquared = p.GasDensity * SuperficialGas * SuperficialGas / (Buoyancy * p.Diameter);
    }
}
