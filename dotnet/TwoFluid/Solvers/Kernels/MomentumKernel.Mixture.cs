using System.Runtime.CompilerServices;
using TwoFluid.Closures;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>The forces that the phases share by volume: the mixture's weight, and part of the wall friction.</summary>
internal static partial class MomentumKernel<V>
{
    /// <summary>Numerical: keeps friction per unit of speed finite as the flow stops, m/s.</summary>
    private const double CreepingSpeed = 0.01;

    /// <summary>Numerical: cells with less than this fraction of a second phase count as single-phase.</summary>
    private const double SecondPhase = 1e-6;

    /// <summary>The force that opposes the mixture, apart from pressure, Pa/m.</summary>
    /// <param name="s">The pipe.</param>
    /// <param name="f">The first face.</param>
    /// <param name="face">The faces' state and friction.</param>
    /// <param name="dt">The step, s.</param>
    /// <param name="levelStep">The time over which the levels move, s.</param>
    /// <param name="resistance">The force's rise per m/s of change in the mixture's velocity.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V MixtureForce(PipeState s, int f, in Face<V> face, double dt, double levelStep, out V resistance)
    {
        Grid g = s.Grid;
        ref readonly FlowPoint<V> p = ref face.Point;
        ref readonly FaceBalance<V> b = ref face.Balance;
        V perSpan = V.Load(g.InverseSpan, f), settled = face.Settled.Weight;
        V left = V.Load(s.MixtureDensity, f - 1), right = V.Load(s.MixtureDensity, f);
        V head = G * ((left * V.Load(g.HalfRise, f - 1)) + (right * V.Load(g.HalfRise, f)));
        V weight = V.MultiplyAdd(head + Across(s.Levels.HeadShift, f), perSpan, b.LevelWeight);
        weight.Store(s.Weight, f);

        V downwind = DownwindFriction(s, f, p, out V opposing);
        if (face.Settled.Any)
        {
            // Near rest the next face's friction may be that of a draining film, which would push this one.
            V most = V.Max(V.Load(s.Holdup, f - 1), V.Load(s.Holdup, f));
            V least = V.Min(V.Load(s.Holdup, f - 1), V.Load(s.Holdup, f));
            V kept = 1.0 - (settled * V.Min(1.0, 1 / SecondPhase * most * (1.0 - least)));
            (downwind, opposing) = (downwind * kept, opposing * kept);
        }

        V force = weight + downwind;
        (force + b.FlowLoss).Store(s.Gradient, f);

        // Where inertia rules, the weight at the step's start is centred in time. Where friction rules, that
        // weight would lag the pressure, so it is taken at the step's end.
        V density = Lanes.Blend(p.GasDensity, p.LiquidDensity, p.Holdup);
        V total = b.GasResistance + b.LiquidResistance + face.Drag.MixtureWallSlope;
        V atEnd = V.Max(0.0, 1.0 - (density / (dt * total)));
        force += (1.0 - settled) * atEnd * G * perSpan * (V.Load(s.Filling, f - 1) + V.Load(s.Filling, f));

        force = levelStep > 0 ? WithoutTension(s, f, p, force, G * density * p.Sin) : force;

        // The downwind friction and the weight of a column whose surface moves are explicit. Their derivatives
        // keep them stable.
        V speed = V.Abs(Lanes.Blend(p.GasVelocity, p.LiquidVelocity, p.Holdup));
        V leftSin = V.Load(g.Sin, f - 1),
            rightSin = V.Load(g.Sin, f);
        resistance =
            face.Drag.MixtureWallSlope
            + (2.0 * opposing / (speed + CreepingSpeed))
            + (
                0.5
                * G
                * dt
                * perSpan
                * (1.0 + atEnd)
                * (V.Abs((left - density) * leftSin) + V.Abs((right - density) * rightSin)));
        if (face.Settled.Any)
        {
            V bore = (p.Diameter + p.Core) * perSpan;
            resistance +=
                settled
                * G
                * levelStep
                * perSpan
                * (
                    (V.Abs(left - density) * (V.Abs(leftSin) + bore))
                    + (V.Abs(right - density) * (V.Abs(rightSin) + bore)));
        }

        // This adds the inertia of the liquid beside the face, so that a thin layer of gas that bears that
        // liquid's weight cannot accelerate without limit.
        V beside = (left * V.Load(g.LeftShare, f)) + (right * V.Load(g.RightShare, f)) - density;
        resistance += V.Max(beside, 0.0) * V.Abs(p.Sin) * (1 / dt);
        return force + b.MixtureFriction;
    }

    /// <summary>Limits the force with which the half cell beyond a face draws gas through it, Pa/m.</summary>
    /// <remarks>
    /// Liquid that falls in a tall cell can weigh more than the cell's pressure. It then parts from the gas
    /// above it, since gas cannot be in tension. No state of rest or steady flow reaches this limit.
    /// </remarks>
    /// <param name="s">The pipe.</param>
    /// <param name="f">The first face.</param>
    /// <param name="point">The faces' state.</param>
    /// <param name="force">The weight of the two half cells, and the downwind friction.</param>
    /// <param name="ownWeight">The weight of what is in the face.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V WithoutTension(PipeState s, int f, in FlowPoint<V> point, V force, V ownWeight)
    {
        // Numerical: a face with less gas than this is limited in proportion, and a full one cavitates.
        const double LeastVoid = 0.05;
        V extra = force - ownWeight, perSpan = V.Load(s.Grid.InverseSpan, f);
        V left = V.Load(s.Pressure, f - 1), right = V.Load(s.Pressure, f);
        V mostBack = V.Max(left - Cavitation.Floor, 0.5 * left) * perSpan;
        V mostForward = V.Max(right - Cavitation.Floor, 0.5 * right) * perSpan;
        V excess = V.Max(V.Min(extra, force) - mostBack, 0.0) + V.Min(V.Max(extra, force) + mostForward, 0.0);
        return force - (excess * V.Min(1.0, (1.0 - point.Holdup) * (1 / LeastVoid)));
    }

    /// <summary>
    /// What the downwind half cell adds to a face's friction, since its own is that of the next face.
    /// </summary>
    /// <remarks>
    /// That holds only as far as the flow goes on through the next face. Otherwise the face's own friction stands
    /// in. The friction that holds up a falling film is then scaled to the slope between the cell centres, or it
    /// would lift more than the two half cells weigh.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V DownwindFriction(PipeState s, int f, in FlowPoint<V> point, out V opposing)
    {
        V direction = V.Load(s.Direction, f), forward = direction > 0.0, own = V.Load(s.Friction, f);
        V onward = V.Max(direction * AtNextFace(s.Direction, f, forward), 0.0)
            * V.Min(1.0, 2.0 * AtNextFace(s.GrossMassRate, f, forward) / (V.Load(s.GrossMassRate, f) + 1e-300));
        V share = V.Select(forward, V.Load(s.Grid.RightShare, f), V.Load(s.Grid.LeftShare, f));
        V added = onward * share * (AtNextFace(s.Friction, f, forward) - own);
        opposing = V.Max(V.Select(forward, added, -added), 0.0);
        if (!V.Any(onward < 1.0))
        {
            return added;
        }

        V up = V.Select(point.Sin > 0.0, 1.0, -1.0), sin = V.Abs(point.Sin);
        V steeper = Lanes.Clamp<V>(sin - (up * V.Load(s.Grid.FaceSin, f)), 0.0, sin);
        V filmWeight = Lanes.Clamp<V>(-up * own / (sin + 1e-30), 0.0, G * point.Holdup * point.LiquidDensity);
        return V.MultiplyAdd(up * filmWeight * steeper, 1.0 - onward, added);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V AtNextFace(double[] field, int f, V forward) =>
        V.Select(forward, V.Load(field, f + 1), V.Load(field, f - 1));
}
