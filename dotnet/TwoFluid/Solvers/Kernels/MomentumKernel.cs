using System.Runtime.CompilerServices;
using TwoFluid.Closures;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Solves the phases' momentum equations together at each face, with friction implicit.</summary>
/// <remarks>
/// Forces are per volume of pipe. Those that act on all phases alike, such as pressure and the mixture's
/// weight, are summed over the two half cells, so a column's head is exact on any mesh. Those that drive
/// slip, such as buoyancy and friction, are those of the face's own state.
/// </remarks>
internal static partial class MomentumKernel<V>
    where V : struct, ILane<V>
{
    /// <summary>Bestion's (1990) factor on the least interface pressure that keeps the equations well posed.</summary>
    internal const double InterfacePressure = 1.2;

    private const double G = Constants.Gravity;

    /// <summary>
    /// Numerical: the implicit part of a level's response over its nominal one. It covers the steeper rise of
    /// a level inside a face's bore, and the cell's other face.
    /// </summary>
    private const double LevelStiffnessMargin = 6;

    /// <summary>Finds the forces on each phase.</summary>
    /// <param name="s">The pipe.</param>
    /// <param name="range">The faces to work on.</param>
    /// <param name="faces">The closures' results.</param>
    /// <param name="dt">The step, s.</param>
    /// <param name="levelStep">The time over which the levels move, s. It is zero for the steady solver.</param>
    public static void FindForces(PipeState s, CellRange range, Face<V>[] faces, double dt, double levelStep)
    {
        for (int f = range.First; f <= range.LastFace; f += V.Count)
        {
            ref Face<V> face = ref faces[(f - 1) / V.Count];
            ref FaceBalance<V> b = ref face.Balance;
            ref readonly FlowPoint<V> p = ref face.Point;
            V perSpan = V.Load(s.Grid.InverseSpan, f);
            var scales = new Scales(perSpan / V.Load(s.FaceArea, f), 1 / dt, (p.Diameter + p.Core) * p.Cos * perSpan);
            b.LevelSlope = scales.LevelToSlope * Across(s.Level, f);
            (b.LevelStiffness, b.LevelWeight) = (0.0, 0.0);
            if (face.Settled.Any)
            {
                AddSettledLevel(s, f, scales, levelStep, ref face);
            }

            V gasMass = (1.0 - p.Holdup) * p.GasDensity;
            b.GasForce = Convection(s, s.Gas, face.Gas, f, scales, gasMass, p.LiquidVelocity, out b.GasResistance);
            if (s.Water is null)
            {
                b.LiquidForce = Convection(
                    s, s.Oil, face.Oil, f, scales, p.Holdup * p.LiquidDensity, p.GasVelocity, out b.LiquidResistance);
            }
            else
            {
                CombineLiquids(s, s.Water, f, scales, ref face);
            }

            AddBuoyancyAndFriction(s, f, ref face);
            V waterRate = s.Water is null ? 0.0 : V.Abs(V.Load(s.Water.Flux, f));
            (V.Abs(V.Load(s.Gas.Flux, f)) + V.Abs(V.Load(s.Oil.Flux, f)) + waterRate).Store(s.GrossMassRate, f);
        }
    }

    /// <summary>Makes each new velocity linear in the change of pressure, and sets the steady residuals.</summary>
    /// <remarks>It needs the friction of the neighbouring faces from <see cref="FindForces"/>.</remarks>
    [SkipLocalsInit]
    public static void Solve(PipeState s, CellRange range, Face<V>[] faces, double dt, double levelStep)
    {
        Aligned<Response> room = default;
        ref Response r = ref room.Value;
        for (int f = range.First; f <= range.LastFace; f += V.Count)
        {
            ref Face<V> face = ref faces[(f - 1) / V.Count];
            V mixtureForce = MixtureForce(s, f, face, dt, levelStep, out V mixtureResistance);
            face.Balance.MixtureResistance = mixtureResistance;
            SolveVelocities(s, f, face, mixtureForce, mixtureResistance, ref r);
            Store(s.Gas, face.Gas, f, r.GasChange, r.GasMobility);
            if (s.Water is null)
            {
                Store(s.Oil, face.Oil, f, r.LiquidChange, r.LiquidMobility);
            }
            else
            {
                SplitLiquid(s, s.Water, f, face, r);
            }

            // The leads have been used, and the steady solver must find none.
            ((V)0.0).Store(s.Levels.LiquidLead, f);
            ((V)0.0).Store(s.Levels.LowerLead, f);
        }
    }

    /// <summary>Near rest, takes the slope of the liquid's surface from the levels inside the two cells.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddSettledLevel(PipeState s, int f, in Scales scales, double levelStep, ref Face<V> face)
    {
        ref FaceBalance<V> b = ref face.Balance;
        V left = V.Load(s.Holdup, f - 1), right = V.Load(s.Holdup, f), weight = face.Settled.Weight;
        V slope = LevelKernel<V>.SurfaceSlope(
            s, f, left, right, face.Settled.Holdup, s.Levels.LiquidLead, out V extraSlope);
        b.LevelSlope = Lanes.Blend(b.LevelSlope, slope, weight);
        V upperDensity = s.Water is null ? face.Point.LiquidDensity : V.Min(face.OilDensity, face.WaterDensity);
        b.LevelWeight = weight * G * (upperDensity - face.Point.GasDensity) * extraSlope;
        V steepness = V.Abs(V.Load(s.Grid.Sin, f - 1)) + V.Abs(V.Load(s.Grid.Sin, f)) + (2.0 * scales.LevelToSlope);
        b.LevelStiffness = weight * G * levelStep * (LevelStiffnessMargin * steepness) * V.Load(s.Grid.InverseSpan, f);
    }

    /// <summary>The force of mass that flows in or changes phase, since it arrives with its own velocity.</summary>
    /// <remarks>
    /// This is the momentum-conserving upwind form of Stelling and Duinmeijer (2003). It is implicit where the
    /// inflow renews the face's mass within a step.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V Convection(
        PipeState s, PhaseField k, in Passage<V> passage, int f, in Scales scales, V mass, V donorVelocity,
        out V inertia)
    {
        V u = passage.Velocity, forward = V.Load(s.Direction, f) > 0.0;
        V fromLeft = V.Max(V.Load(k.Flux, f - 1), 0.0) * V.Load(s.Convects, f - 1) * scales.PerVolume * passage.Forward;
        V fromRight =
            V.Max(-V.Load(k.Flux, f + 1), 0.0) * V.Load(s.Convects, f + 1) * scales.PerVolume * passage.Backward;
        V gained = V.Max(V.Select(forward, V.Load(k.Transfer, f - 1), V.Load(k.Transfer, f)), 0.0);
        inertia = V.Max(mass * scales.PerStep, fromLeft + fromRight + gained);
        return (fromLeft * (V.Load(k.Velocity, f - 1) - u)) + (fromRight * (V.Load(k.Velocity, f + 1) - u))
            + (gained * (donorVelocity - u));
    }

    /// <summary>Adds buoyancy and friction to the force on each phase, and to its resistance.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddBuoyancyAndFriction(PipeState s, int f, ref Face<V> face)
    {
        ref readonly FlowPoint<V> p = ref face.Point;
        ref readonly Drag<V> drag = ref face.Drag;
        ref FaceBalance<V> b = ref face.Balance;
        V h = p.Holdup, a = 1.0 - h, slip = p.GasVelocity - p.LiquidVelocity, convection = b.GasForce + b.LiquidForce;
        V interfacePressure = InterfacePressure * p.GasDensity * p.LiquidDensity * slip * slip
            / Lanes.Blend(p.LiquidDensity, p.GasDensity, h);
        V buoyancy = a * h * ((G * (p.LiquidDensity - p.GasDensity) * (p.Sin + b.LevelSlope))
            + (interfacePressure * V.Load(s.Grid.InverseSpan, f) * Across(s.Holdup, f)));
        V gasForce = b.GasForce + buoyancy - drag.GasWall - drag.Interface;
        V liquidForce = b.LiquidForce - buoyancy - drag.LiquidWall + drag.Interface;
        V slipForce = (h * gasForce) - (a * liquidForce);
        V gas = b.GasResistance + drag.GasWallSlope, liquid = b.LiquidResistance + drag.LiquidWallSlope;
        V between = drag.InterfaceSlope + (b.LevelStiffness * a * a * h * h * V.Abs(p.LiquidDensity - p.GasDensity));
        V resistance = (gas * h * h) + (liquid * a * a) + between;

        // The bound on slip acts if the slip would end the step beyond it, whether or not it is there now.
        V free = slip + (slipForce / resistance), bounded = Lanes.Clamp(free, drag.MinSlip, drag.MaxSlip);
        V stiffness = V.Select(V.Abs(free - bounded) > 0.0, drag.BoundStiffness, 0.0);
        V boundForce = stiffness * (slip - bounded);
        (b.GasResistance, b.LiquidResistance, b.SlipResistance) = (gas, liquid, between + stiffness);
        (b.GasForce, b.LiquidForce) = (gasForce - boundForce, liquidForce + boundForce - b.SlipReaction);
        V slipChange = (slipForce - boundForce) / (resistance + stiffness);
        slipChange.Store(s.SlipDrive, f);
        StoreWallFriction(s, f, slipChange, convection, ref face);
    }

    /// <summary>Stores the wall friction as it is once the slip has adjusted.</summary>
    /// <remarks>A thin film adjusts within a step, so its friction at the old velocity says little.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreWallFriction(PipeState s, int f, V slipChange, V convection, ref Face<V> face)
    {
        ref readonly Drag<V> drag = ref face.Drag;
        V h = face.Point.Holdup, perSlip = (h * drag.GasWallSlope) - ((1.0 - h) * drag.LiquidWallSlope);
        V onPhases = drag.GasWall + drag.LiquidWall + (perSlip * slipChange);
        V friction = (onPhases + drag.MixtureWall) * face.FluxShare;
        friction.Store(s.Friction, f);
        (face.Balance.MixtureFriction, face.Balance.FlowLoss) = (friction - onPhases, friction - convection);
    }

    /// <summary>Solves the 2×2 system for the velocities' changes, and for their response to the pressure.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SolveVelocities(
        PipeState s, int f, in Face<V> face, V mixtureForce, V mixtureResistance, ref Response r)
    {
        ref readonly FaceBalance<V> b = ref face.Balance;
        V h = face.Point.Holdup, a = 1.0 - h, perSpan = V.Load(s.Grid.InverseSpan, f);
        V gas = b.GasResistance, liquid = b.LiquidResistance, slip = b.SlipResistance;
        V inverse = 1.0 / ((gas * liquid) + (slip * (gas + liquid)));
        V gasPerGradient = ((liquid * a) + slip) * inverse, liquidPerGradient = ((gas * h) + slip) * inverse;
        V gradient = (Across(s.Pressure, f) * perSpan) + mixtureForce, shared = slip * (b.GasForce + b.LiquidForce);
        V gasChange = (((liquid * b.GasForce) + shared) * inverse) - (gasPerGradient * gradient);
        V liquidChange = (((gas * b.LiquidForce) + shared) * inverse) - (liquidPerGradient * gradient);

        // The mixture's own resistance is a correction of rank one to that solution.
        V damping = 1.0 / (1.0 + (mixtureResistance * Lanes.Blend(gasPerGradient, liquidPerGradient, h)));
        V reaction = mixtureResistance * Lanes.Blend(gasChange, liquidChange, h) * damping;
        (r.GasChange, r.GasMobility) = (gasChange - (gasPerGradient * reaction), gasPerGradient * damping * perSpan);
        r.LiquidChange = liquidChange - (liquidPerGradient * reaction);
        r.LiquidMobility = liquidPerGradient * damping * perSpan;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(PhaseField k, in Passage<V> passage, int f, V change, V mobility)
    {
        V predicted = passage.Velocity + change;
        V stored = V.Select(predicted > 0.0, passage.Forward, passage.Backward);
        (predicted, mobility) = (predicted * stored, mobility * stored);
        predicted.Store(k.Predicted, f);
        predicted.Store(k.Next, f);
        mobility.Store(k.Mobility, f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Across(double[] field, int f) => V.Load(field, f) - V.Load(field, f - 1);

    /// <param name="PerVolume">One over the volume between the cell centres, 1/m³.</param>
    /// <param name="PerStep">One over the time step, 1/s.</param>
    /// <param name="LevelToSlope">Turns a difference of level, in diameters, into a slope.</param>
    private readonly record struct Scales(V PerVolume, V PerStep, V LevelToSlope);

    /// <summary>The change of each velocity at unchanged pressures, and its fall per pascal across the face.</summary>
    private struct Response
    {
        public V GasChange, GasMobility, LiquidChange, LiquidMobility;
    }
}
