using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static TwoFluid.Closures.SharedConstants;

namespace TwoFluid.Closures;

/// <summary>
/// Stratified and annular flow as one model: a film of liquid that spreads up the wall, under a core of gas
/// and drops.
/// </summary>
/// <remarks>
/// The drops move with the gas but count as liquid, so the film is slower and thinner than the liquid as a
/// whole.
/// </remarks>
internal struct SeparatedFlow<V>
    where V : struct, ILane<V>
{
    /// <summary>Chosen: the share of the drops that follow the eddies is this times √(ρ_G/ρ_L).</summary>
    private const double DropResponse = 2.5;

    /// <summary>Chosen: the weight of sin²θ in spreading the film round the wall.</summary>
    private const double SlopeSpreading = 0.3;

    /// <summary>
    /// Chosen: the most dry wall, as a share of the circumference, per unit of the core's volume fraction.
    /// The value for a smooth layer is too high to have an effect on any but the smallest gas pocket.
    /// </summary>
    private const double DryWallLimitWavy = 1.3, DryWallLimitSmooth = 10;

    /// <summary>
    /// Numerical: drops lower the film's friction slope by at most the first share, and by at most the
    /// second number times their share of the liquid's volume.
    /// </summary>
    private const double MostSlopeReduction = 0.4, SlopeReductionByDrops = 20;

    /// <summary>The drops' share of the liquid's flow, and their share of its volume.</summary>
    public V EntrainedFraction, DropVolumeShare;

    public V FilmHoldup, FilmVelocity, CoreFraction, CoreDensity;

    /// <summary>The inverses of the core's volume fraction and of the film's share of the liquid.</summary>
    private V inverseCore, inverseFilmShare;

    /// <summary>How far the film has spread: 0 for a flat layer and 1 for a ring.</summary>
    public V Spread;

    /// <summary>The derivative of <see cref="Spread"/> by the logarithm of the gas's speed.</summary>
    public V SpreadDerivative;

    /// <summary>Its derivative by the logarithm of the liquid's speed.</summary>
    private V spreadByLiquid;

    /// <summary>The lengths of wetted wall, dry wall and interface, each over the circumference.</summary>
    public V WettedPerimeter, DryPerimeter, InterfacePerimeter;

    /// <summary>
    /// The share of the wall's roughness that a pool hides from the gas. A spread film hides none, because
    /// it follows the roughness.
    /// </summary>
    public V SubmergedRoughness;

    /// <summary>The mean square of the velocity that breaking waves add to the layer's turbulence.</summary>
    private V waveTurbulence;

    /// <summary>Divides the liquid between the film and the drops.</summary>
    [MethodImpl(NoInlining)]
    public void SplitLiquid(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures)
    {
        EntrainedFraction = Entrainment.Fraction(p, s, closures);
        V velocityRatio =
            p.LiquidVelocity * p.GasVelocity / V.MultiplyAdd(p.GasVelocity, p.GasVelocity, Tiny);
        DropVolumeShare = EntrainedFraction * Lanes.Clamp<V>(velocityRatio, 0.0, 1.0);
        V dropHoldup = DropVolumeShare * p.Holdup;
        FilmHoldup = p.Holdup - dropHoldup;
        CoreFraction = s.VoidFraction + dropHoldup;
        V filmShare = 1.0 - DropVolumeShare, inverse = 1.0 / (filmShare * CoreFraction);
        (inverseCore, inverseFilmShare) = (inverse * filmShare, inverse * CoreFraction);
        FilmVelocity = (p.LiquidVelocity - (DropVolumeShare * p.GasVelocity)) * inverseFilmShare;

        // Drops add to the core's inertia as far as they follow its eddies, which they do in dense gas.
        V following = V.Min(1.0, DropResponse * s.RootDensityRatio);
        CoreDensity =
            p.GasDensity + (following * dropHoldup * (p.LiquidDensity - p.GasDensity) * inverseCore);
    }

    /// <summary>
    /// Finds the perimeters. Gravity across the pipe flattens the film, while the inertia of both phases
    /// and the pipe's slope spread it.
    /// </summary>
    [MethodImpl(NoInlining)]
    public void FindPerimeters(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures)
    {
        FittedConstants fitted = closures.Fitted;
        V liquidFroude = s.SuperficialLiquid * s.InverseGravityVelocity;
        V byGas = fitted.GasSpreading * s.GasFroudeSquared;
        V byLiquid = fitted.LiquidSpreading * liquidFroude * liquidFroude;
        V inverseSum = 1.0 / (byGas + byLiquid + (SlopeSpreading * p.Sin * p.Sin) + p.Cos);
        V derivative = 2.0 * p.Cos * inverseSum * inverseSum;
        (SpreadDerivative, spreadByLiquid) = (derivative * byGas, derivative * byLiquid);
        Spread = closures.ForcedRegime switch
        {
            Regime.StratifiedSmooth or Regime.StratifiedWavy => 0.0,
            Regime.Annular or Regime.Mist => 1.0,
            _ => 1.0 - (p.Cos * inverseSum),
        };

        // Waves wet the top of a nearly full pipe. Without that, one downhill flow could have two depths.
        (V wetted, V width) = p.FlatPerimeters(FilmHoldup);
        double limit =
            closures.ForcedRegime == Regime.StratifiedSmooth ? DryWallLimitSmooth : DryWallLimitWavy;
        DryPerimeter = V.Min(1.0 - wetted, limit * CoreFraction) * (1.0 - Spread);
        WettedPerimeter = 1.0 - DryPerimeter;
        InterfacePerimeter = Lanes.Blend(width, V.Sqrt(CoreFraction), Spread);
        SubmergedRoughness = wetted * (1.0 - Spread);
    }

    /// <summary>Sets the wall's friction on the film. The gas's friction must be set first.</summary>
    [MethodImpl(NoInlining)]
    public readonly void SetLiquidFriction(
        in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures, ref Drag<V> drag)
    {
        V wall = WettedPerimeter * s.InverseDiameter;
        V speed = V.Sqrt(V.MultiplyAdd(FilmVelocity, FilmVelocity, waveTurbulence));
        V resistance = WallFriction.Resistance(
            p.LiquidDensity * speed, p.LiquidViscosity, wall / FilmHoldup, p.Roughness,
            WallFriction.Disturbance(s.VoidFraction), closures.WallFriction, out V slope);
        wall *= 4 * closures.WallFrictionMultiplier;
        drag.LiquidWall = wall * resistance * FilmVelocity;

        // With drops in the core, the film takes only part of a change in the liquid's mean velocity. It
        // also gets thinner and wider as that velocity rises.
        V reduction = V.Min(MostSlopeReduction, SlopeReductionByDrops * DropVolumeShare);
        V filmShare = 1.0 - V.Min(reduction, EntrainedFraction - DropVolumeShare) + spreadByLiquid;
        drag.LiquidWallSlope = wall * slope * filmShare * (1.0 + DropVolumeShare) * inverseFilmShare;
    }

    /// <summary>Sets the friction of the core on the dry wall and on the film.</summary>
    [MethodImpl(NoInlining)]
    [SkipLocalsInit]
    public void SetGasFriction(
        in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures, ref Drag<V> drag)
    {
        // The dry wall and a smooth interface share one friction factor, taken at the larger of their speeds.
        V slip = p.GasVelocity - FilmVelocity, gasSpeed = V.Abs(p.GasVelocity), slipSpeed = V.Abs(slip);
        V speed = V.Max(gasSpeed, slipSpeed) + Tiny;
        V perimeter = 4.0 * s.InverseDiameter;
        V inverseDiameter = 0.25 * perimeter * (DryPerimeter + InterfacePerimeter) * inverseCore;
        V laminar = 8.0 * p.GasViscosity * inverseDiameter;
        V resistance = WallFriction.Resistance(
            CoreDensity * speed, p.GasViscosity, inverseDiameter, p.Roughness * (1.0 - SubmergedRoughness),
            WallFriction.Disturbance(p.Holdup), closures.WallFriction, out V slope);
        V inverseSpeed = 1.0 / speed;
        V turbulent = (resistance - laminar) * inverseSpeed;
        V turbulentSlope = (slope - laminar) * inverseSpeed;

        V wall = closures.WallFrictionMultiplier * perimeter * DryPerimeter;
        drag.GasWall = wall * V.MultiplyAdd(turbulent, gasSpeed, laminar) * p.GasVelocity;
        drag.GasWallSlope = wall * V.MultiplyAdd(turbulentSlope, gasSpeed, laminar);

        V smooth = V.MultiplyAdd(turbulent, slipSpeed, laminar);
        V waves = InterfaceFriction.WaveResistance(
            p, s, this, smooth, closures, out V exponent, out V breaking);

        // Breaking waves stir a layer, so its friction on the wall is that of a faster one. The velocity that
        // they add scales with their friction velocity. It fades with the dry wall, for a full pipe has no
        // waves, and Wallis's law for a ring already includes them.
        V windStress = breaking * V.Min(slipSpeed, gasSpeed);
        waveTurbulence =
            closures.Fitted.WaveTurbulence * windStress * s.InverseLiquidDensity * DryPerimeter;

        V area = closures.InterfaceFrictionMultiplier * perimeter;
        V slopeBySpreading = area * (smooth + waves) * SpreadDerivative * slipSpeed / (gasSpeed + Tiny);
        area *= InterfacePerimeter;

        // The drops take their share of the core's friction, and the gas carries their weight.
        V dropsInCore = DropVolumeShare * p.Holdup * inverseCore;
        V weight = s.VoidFraction * s.Buoyancy * p.Sin;
        drag.Interface =
            ((1.0 - dropsInCore) * area * (smooth + waves) * slip) + (dropsInCore * (weight - drag.GasWall));
        V shearSlope = V.MultiplyAdd(turbulentSlope, slipSpeed, laminar) + (exponent * waves);

        // The flow of drops grows with up to the fourth power of the gas's speed.
        V slopeByDrops = 4.0 * EntrainedFraction * p.Holdup * inverseCore * inverseSpeed
            * (V.Abs(weight) + V.Abs(drag.GasWall));
        drag.InterfaceSlope = (area * shearSlope * inverseFilmShare) + slopeBySpreading + slopeByDrops;
    }
}
