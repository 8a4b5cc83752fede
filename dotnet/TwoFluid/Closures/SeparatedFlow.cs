using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>Stratified and annular flow as one: a layer that climbs the wall, under a core of gas and drops.</summary>
/// <remarks>The drops move with the gas but count as liquid, so the layer is slower and thinner than the liquid as a whole.</remarks>
internal struct SeparatedFlow<V>
    where V : struct, ILane<V>
{
    /// <summary>The drops' share of the liquid's flow, and of its volume.</summary>
    public V Entrained, Airborne;

    public V FilmHoldup, FilmVelocity, CoreFraction, CoreDensity;

    /// <summary>From 0 for a flat layer to 1 for a ring.</summary>
    public V Spread;

    /// <summary>The derivative of <see cref="Spread"/> with respect to the logarithm of the gas's speed.</summary>
    public V SpreadGrowth;

    /// <summary>The wetted wall, the dry wall and the interface, over the circumference.</summary>
    public V Wetted, Dry, Interface;

    /// <summary>The share of the wall's roughness that lies under a pool, hidden from the gas. A spread film follows it.</summary>
    public V Covered;

    [MethodImpl(NoInlining)]
    public void Divide(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures)
    {
        Entrained = closures.ForcedRegime is Regime.StratifiedSmooth or Regime.StratifiedWavy ? 0.0 : Entrainment.Fraction(p, s, closures);
        V pace = p.LiquidVelocity * p.GasVelocity / V.MultiplyAdd(p.GasVelocity, p.GasVelocity, 1e-30);
        Airborne = Entrained * Lanes.Clamp<V>(pace, 0.0, 1.0);
        V drops = Airborne * p.Holdup;
        FilmHoldup = p.Holdup - drops;
        FilmVelocity = (p.LiquidVelocity - (Airborne * p.GasVelocity)) / (1.0 - Airborne);
        CoreFraction = s.Void + drops;

        // Drops add to the core's inertia as far as they follow its eddies, which they do in dense gas.
        CoreDensity = p.GasDensity + (V.Min(1.0, 2.5 * s.RootDensityRatio) * drops * (p.LiquidDensity - p.GasDensity) / CoreFraction);
    }

    /// <summary>Gravity across the pipe flattens the layer; the inertia of gas and liquid, and the pipe's slope, spread it.</summary>
    [MethodImpl(NoInlining)]
    public void Shape(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures)
    {
        const double SlopeSpreading = 0.3;
        FittedConstants c = closures.Fitted;
        V liquidFroude = s.LiquidFlux / s.GravityVelocity;
        V lift = (c.GasSpreading * s.GasFroude2) + (c.LiquidSpreading * liquidFroude * liquidFroude) + (SlopeSpreading * p.Sin * p.Sin);
        V perWeight = 1.0 / (lift + p.Cos);
        SpreadGrowth = 2 * c.GasSpreading * s.GasFroude2 * p.Cos * perWeight * perWeight;
        Spread = closures.ForcedRegime switch
        {
            Regime.StratifiedSmooth or Regime.StratifiedWavy => 0.0,
            Regime.Annular or Regime.Mist => 1.0,
            _ => 1.0 - (p.Cos * perWeight),
        };

        // Waves wet the crown of a nearly full pipe. Without that, one flow downhill could have two depths.
        StratifiedGeometry<V> flat = new(FilmHoldup);
        double driest = closures.ForcedRegime == Regime.StratifiedSmooth ? 10 : 1.3;
        Dry = V.Min(1.0 - flat.Wetted, driest * CoreFraction) * (1.0 - Spread);
        Wetted = 1.0 - Dry;
        Interface = Lanes.Blend(flat.Interface, V.Sqrt(CoreFraction), Spread);
        Covered = flat.Wetted * (1.0 - Spread);
    }

    [MethodImpl(NoInlining)]
    public readonly void LiquidForces(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures, ref Drag<V> drag)
    {
        V wall = Wetted * s.PerDiameter, disturbed = V.Min(4.0 * s.Void, 1.0);
        V resistance = WallFriction.Resistance(
            p.LiquidDensity * V.Abs(FilmVelocity), p.LiquidViscosity, wall / FilmHoldup, p.Roughness, disturbed, closures.WallFriction, out V slope);
        wall *= 4 * closures.WallFrictionMultiplier;
        drag.LiquidWall = wall * resistance * FilmVelocity;

        // Where drops are aloft the film gets only part of a change in the liquid's velocity, but also thins with it.
        V share = 1.0 - V.Min(V.Min(0.4, 20.0 * Airborne), Entrained - Airborne);
        drag.LiquidWallSlope = wall * slope * share * (1.0 + Airborne) / (1.0 - Airborne);
    }

    [MethodImpl(NoInlining)]
    public readonly void GasForces(in FlowPoint<V> p, in FlowScales<V> s, ClosureSet closures, ref Drag<V> drag)
    {
        // One friction factor, that of the larger of the two speeds, serves the dry wall and a smooth interface.
        V slip = p.GasVelocity - FilmVelocity, gasSpeed = V.Abs(p.GasVelocity), slipSpeed = V.Abs(slip);
        V speed = V.Max(gasSpeed, slipSpeed) + 1e-30, perimeter = 4.0 * s.PerDiameter, perCore = 1.0 / CoreFraction;
        V inverseDiameter = 0.25 * perimeter * (Dry + Interface) * perCore, laminar = 8.0 * p.GasViscosity * inverseDiameter;
        V resistance = WallFriction.Resistance(
            CoreDensity * speed, p.GasViscosity, inverseDiameter, p.Roughness * (1.0 - Covered), V.Min(4.0 * p.Holdup, 1.0), closures.WallFriction, out V slope);
        V perSpeed = 1.0 / speed;
        V turbulent = (resistance - laminar) * perSpeed, steepness = (slope - laminar) * perSpeed;

        V wall = closures.WallFrictionMultiplier * perimeter * Dry;
        drag.GasWall = wall * V.MultiplyAdd(turbulent, gasSpeed, laminar) * p.GasVelocity;
        drag.GasWallSlope = wall * V.MultiplyAdd(steepness, gasSpeed, laminar);

        V smooth = V.MultiplyAdd(turbulent, slipSpeed, laminar);
        V waves = InterfaceFriction.Waves(p, s, this, smooth, closures, out V exponent);
        V area = closures.InterfaceFrictionMultiplier * perimeter, widening = area * (smooth + waves) * SpreadGrowth * slipSpeed / (gasSpeed + 1e-30);
        area *= Interface;

        // The gas hands the drops their share of the core's friction, and bears their weight.
        V drops = Airborne * p.Holdup * perCore, weight = s.Void * s.Buoyancy * p.Sin;
        drag.Interface = ((1.0 - drops) * area * (smooth + waves) * slip) + (drops * (weight - drag.GasWall));
        drag.InterfaceSlope = (area * (V.MultiplyAdd(steepness, slipSpeed, laminar) + (exponent * waves)) / (1.0 - Airborne))
            + widening + (4.0 * Entrained * p.Holdup * perCore * perSpeed * (V.Abs(weight) + V.Abs(drag.GasWall)));
    }
}
