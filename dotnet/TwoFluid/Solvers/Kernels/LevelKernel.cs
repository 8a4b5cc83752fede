using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Liquid levels inside cells, which make rest an exact solution on any mesh.</summary>
/// <remarks>
/// <para>
/// As the net flow through a face stops, the phases in the cells beside it are taken to lie in flat layers.
/// A phase may always leave a cell the way that buoyancy drives it. It may leave the other way only as far
/// as its layer reaches the face. So liquid cannot cross a crest above its level, nor gas a flooded dip.
/// </para>
/// <para>
/// The face then holds what the two cells offer it, and gravity follows from the layers' potential energy,
/// so friction can only take energy away. Neither rule depends on the sign of a velocity, which would make
/// it switch back and forth at rest.
/// </para>
/// </remarks>
internal static class LevelKernel<V>
    where V : struct, ILane<V>
{
    /// <summary>Chosen: the Froude number of the mixture below which the phases start to lie in layers.</summary>
    public const double SettlingFroude = 0.05;

    /// <summary>Chosen: the Froude number up to which a surface with liquid below and gas above stays whole.</summary>
    private const double SurfaceFroude = 1;

    /// <summary>Numerical: a cell with less gas than this counts as full when a surface is looked for.</summary>
    private const double NearlyFull = 0.02;

    /// <summary>Half the height of liquid that weighs about one atmosphere, m.</summary>
    private const double TallHalfRise = 5;

    /// <summary>Numerical: a phase passes freely until a face holds this many times less of it than its cell.</summary>
    private const double FreeContrast = 2;

    /// <summary>Numerical: the highest Froude number of a phase in a face that it barely reaches.</summary>
    private const double FastestFroude = 3;

    private const double Tiny = 1e-30;

    /// <summary>Finds how far each cell has a level, and what that does to its pressure.</summary>
    /// <remarks>
    /// A cell's pressure is its mean over the volume. Where a holdup H lies below a level, that mean is less
    /// than the pressure midway between the faces, by H (1 − H) of half the cell's head of liquid. In a cell
    /// whose head is many atmospheres even the mean would be far from the pressure of its gas, so there it
    /// tends to the pressure at the level. The neighbours show how far the holdup is layered, which makes
    /// the shift of second order in a smooth profile.
    /// </remarks>
    public static void FindLayering(PipeState s, CellRange range)
    {
        LevelGeometry levels = s.Levels;
        foreach (PipeEnd end in s.EndsIn(range))
        {
            levels.SetEnd(end);
        }

        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V halfRise = V.Load(s.Grid.HalfRise, i), rising = halfRise > 0.0, holdup = V.Load(s.Holdup, i);
            V before = V.Load(s.Holdup, i - 1), after = V.Load(s.Holdup, i + 1);
            V first = V.Load(levels.Monotonic, i), second = V.Load(levels.Monotonic, i + 1);

            // Liquid gathers at a dip and gas at a crest, whatever lies beyond them.
            V above = V.Select(rising, second * after, first * before);
            V below = 1.0 - V.Select(rising, first * (1.0 - before), second * (1.0 - after));
            V space = below - holdup, tall = V.Abs(halfRise) * (1 / TallHalfRise);
            V spaceScale = V.MultiplyAdd(tall, V.Max(space, 0.0), 1.0), gas = 1 + NearlyFull - holdup;
            V pooled = V.Max(holdup - above, 0.0) / ((holdup + Tiny) * spaceScale * gas);

            // A cell between a dip and a crest has no neighbour that could show a surface.
            V layering = pooled * spaceScale * V.Max(space + NearlyFull, 0.0);
            (V.Max(first, second) * layering).Store(levels.Layering, i);
            V liquidHead = V.Abs(halfRise) * (V.Load(s.MixtureDensity, i) - V.Load(s.Gas.Density, i));
            (Constants.Gravity * liquidHead * pooled * gas * V.Max(space, 0.0) * (1.0 + tall))
                .Store(levels.HeadShift, i);
        }
    }

    /// <summary>Finds what a lane of faces would hold at rest, and how near to rest they are.</summary>
    /// <param name="s">The pipe.</param>
    /// <param name="f">The first face.</param>
    /// <param name="diameter">The faces' bore, m.</param>
    /// <param name="carryingSpeed">The phases' mean speed, weighted by their fluxes, m/s.</param>
    /// <param name="face">Receives the result.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Settle(PipeState s, int f, V diameter, V carryingSpeed, ref SettledFace<V> face)
    {
        V densityRatio = (V.Load(s.Gas.Density, f - 1) + V.Load(s.Gas.Density, f))
            / (V.Load(s.Oil.Density, f - 1) + V.Load(s.Oil.Density, f));
        face.GravityVelocity = V.Sqrt(Constants.Gravity * diameter * V.Max(1.0 - densityRatio, Tiny));
        V surface = V.Max(V.Load(s.Levels.Layering, f - 1), V.Load(s.Levels.Layering, f));
        V limit = face.GravityVelocity * V.MultiplyAdd(surface * surface, SurfaceFroude, SettlingFroude);

        // Where all phases pass the limit in one direction, so does any mean of their velocities.
        V gas = V.Load(s.Gas.Velocity, f), liquid = V.Load(s.Oil.Velocity, f);
        V water = s.Water is null ? liquid : V.Load(s.Water.Velocity, f);
        V slow = (V.Min(gas, V.Min(liquid, water)) < limit) & (V.Max(gas, V.Max(liquid, water)) > -limit);
        face.Any = V.Any(slow & (V.Load(s.Grid.InverseSpan, f) > 0.0));
        if (!face.Any)
        {
            face.Weight = 0.0;
            return;
        }

        face.Holdup = FirstShare(s, f, s.Holdup, s.Gas.Fraction, 1.0 > (V)0.0);
        if (s.Water is not null)
        {
            V waterBelow = V.Load(s.Water.Density, f) > V.Load(s.Oil.Density, f);
            face.WaterShare = FirstShare(s, f, s.Water.Fraction, s.Oil.Fraction, waterBelow);
            liquid = Lanes.Blend(V.Abs(liquid), V.Abs(water), face.WaterShare);
        }

        // A phase mixes the layers only if it is at the face and also carries some flux. Phases that pass
        // each other are settling, however fast they do so.
        V speed = V.Min(Lanes.Blend(V.Abs(gas), V.Abs(liquid), face.Holdup), carryingSpeed) / limit;
        V direction = V.Load(s.Direction, f);
        face.Weight = V.Max(0.0, 1.0 - (direction * direction * V.Min(speed * speed, 1.0)));
    }

    /// <summary>Finds how freely a phase passes a lane of faces that hold a given fraction of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Passage<V> Pass(PhaseField phase, int f, in SettledFace<V> face, V fraction) =>
        face.Any ? Restrict(phase, f, face, fraction) : new(V.Load(phase.Velocity, f), 1.0, 1.0);

    /// <summary>Finds gravity at a lane of faces from the potential energy of one layer in their cells.</summary>
    /// <param name="s">The pipe.</param>
    /// <param name="f">The first face.</param>
    /// <param name="left">The fraction of the left cell that lies below the layer's surface.</param>
    /// <param name="right">That of the right cell.</param>
    /// <param name="atFace">That of the face.</param>
    /// <param name="lead">What <see cref="PredictLevels"/> found for the layer.</param>
    /// <param name="extraSlope">
    /// What the layer adds to the weight of the two half cells, over g and the step in density at its
    /// surface. At rest it is zero unless the level cuts the face's bore.
    /// </param>
    /// <returns>The slope of the layer's surface against the line between the cell centres.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static V SurfaceSlope(PipeState s, int f, V left, V right, V atFace, double[] lead, out V extraSlope)
    {
        Grid g = s.Grid;
        V leftRise = V.Load(g.HalfRise, f - 1), rightRise = V.Load(g.HalfRise, f);
        V leftLevel = Level(s, f - 1, left, out V leftDepth), rightLevel = Level(s, f, right, out V rightDepth);
        V leftLead = V.Load(lead, f - 1), rightLead = V.Load(lead, f), step = rightLevel - leftLevel;
        V extra = (atFace * step) - (rightDepth - leftDepth)
            + ((atFace - left) * (leftRise - leftLead)) + ((atFace - right) * (rightRise + rightLead));

        // Liquid that spills over a crest falls freely, whatever the level beyond it. Gas that escapes from
        // under a dip rises as freely. So a level counts only within a bore's height of such a face.
        V dip = rightRise > 0.0, up = V.Select(dip, 1.0, -1.0);
        V bore = V.Max(V.Load(g.Diameter, f - 1), V.Load(g.Diameter, f));
        V beyond =
            V.Max((up * (rightLevel + rightRise)) - bore, 0.0) - V.Max((up * (leftLevel - leftRise)) - bore, 0.0);
        beyond *= up * (1.0 - V.Load(s.Levels.Monotonic, f));
        (step, extra) = (step - beyond, extra - (V.Select(dip, atFace - 1.0, atFace) * beyond));

        // The face at a pipe's end has a cell on one side only.
        V inside = V.Load(g.LeftShare, f) * V.Load(g.RightShare, f) > 0.0;
        V perSpan = V.Select(inside, V.Load(g.InverseSpan, f), 0.0);
        extraSlope = extra * perSpan;
        return (step + rightLead - leftLead) * perSpan;
    }

    /// <summary>Finds how far each level would rise in the step being tried, at the old velocities.</summary>
    /// <remarks>
    /// The levels are taken that far ahead where the step is too long to follow their swing. Like the backward
    /// Euler method, that damps the swing. The rise is zero in steady flow.
    /// </remarks>
    public static void PredictLevels(PipeState s, CellRange range, Face<V>[] faces, double dt)
    {
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            int lane = (i - 1) / V.Count;
            if (!faces[lane].Settled.Any && !faces[Math.Min(lane + 1, faces.Length - 1)].Settled.Any)
            {
                continue;
            }

            V height = V.Load(s.Levels.Height, i) + V.Load(s.Levels.BoreHeight, i);
            V length = V.Load(s.Grid.Length, i), swing = Constants.Gravity * dt * dt * height;
            height *= swing / (V.MultiplyAdd(length, length, swing) + Tiny);
            V oil = Gain(s.Oil, i, dt), water = s.Water is null ? 0.0 : Gain(s.Water, i, dt);
            V total = Gain(s.Gas, i, dt) + oil + water;
            (height * (oil + water - (V.Load(s.Holdup, i) * total))).Store(s.Levels.LiquidLead, i);
            if (s.Water is not null)
            {
                V waterBelow = V.Load(s.Water.Density, i) > V.Load(s.Oil.Density, i);
                V lower = V.Select(waterBelow, V.Load(s.Water.Fraction, i), V.Load(s.Oil.Fraction, i));
                (height * (V.Select(waterBelow, water, oil) - (lower * total))).Store(s.Levels.LowerLead, i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Passage<V> Restrict(PhaseField phase, int f, in SettledFace<V> face, V fraction)
    {
        V velocity = V.Load(phase.Velocity, f), reach = FreeContrast * fraction, free = 1.0 - face.Weight;
        V forced = velocity / (FastestFroude * face.GravityVelocity);
        V forward = (reach / V.Max(V.Load(phase.Fraction, f - 1), reach)) + V.Max(forced, 0.0);
        V backward = (reach / V.Max(V.Load(phase.Fraction, f), reach)) - V.Min(forced, 0.0);
        forward = V.Min(V.MultiplyAdd(face.Weight, forward, free), 1.0);
        backward = V.Min(V.MultiplyAdd(face.Weight, backward, free), 1.0);
        return new(velocity / V.Select(velocity > 0.0, forward, backward), forward, backward);
    }

    /// <summary>The part of a cell that a phase would gain by flow, less what a change of phase takes back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Gain(PhaseField phase, int i, double dt)
    {
        V carried = V.Load(phase.TrialMass, i) - V.Load(phase.Mass, i);
        V net = V.MultiplyAdd(V.Load(phase.Transfer, i), dt, carried);
        return Lanes.Clamp(net, V.Min(carried, 0.0), V.Max(carried, 0.0)) * V.Load(phase.SpecificVolume, i);
    }

    /// <summary>The height of a layer's surface above the centre of its cell, m.</summary>
    /// <param name="s">The pipe.</param>
    /// <param name="i">The cell.</param>
    /// <param name="fraction">The part of the cell that lies below the surface.</param>
    /// <param name="depth">The head of the layer that the cell's pressure includes, m.</param>
    /// <remarks>
    /// The level climbs the bore of the lower face, then the cell's length, and then the bore of the upper
    /// face. In a nearly level cell the three overlap.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V Level(PipeState s, int i, V fraction, out V depth)
    {
        V gain = 1.0 + V.Abs(V.Load(s.Levels.RiseInBores, i)), height = V.Load(s.Levels.Height, i);
        V lower = V.Min(fraction * gain, 1.0), upper = V.Max(V.MultiplyAdd(fraction - 1.0, gain, 1.0), 0.0);
        V halfBore = 0.5 * V.Load(s.Levels.BoreHeight, i), top = FlatLayer<V>.Level(upper);
        V bottom = FlatLayer<V>.Level(lower);
        V depths = FlatLayer<V>.MeanDepth(lower) + FlatLayer<V>.MeanDepth(upper);
        if (s.Levels.Annulus is AnnularLevels annulus)
        {
            (bottom, top) = (bottom + annulus.Level(i, lower), top + annulus.Level(i, upper));
            depths += annulus.MeanDepth(i, lower) + annulus.MeanDepth(i, upper);
        }

        V across = (depths - top - 0.5) / gain;
        depth = V.MultiplyAdd(halfBore, across + top + 0.5, 0.5 * height * fraction);
        return V.MultiplyAdd(halfBore, bottom + top, (fraction - 0.5) * height);
    }

    /// <summary>The first of two phases' share of what the cells offer to a lane of faces.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V FirstShare(PipeState s, int f, double[] first, double[] second, V firstBelow)
    {
        double[] rise = s.Levels.RiseInBores;
        (V lowerLeft, V upperLeft) = Offer(first, second, firstBelow, f - 1, V.Load(rise, f - 1));
        (V lowerRight, V upperRight) = Offer(first, second, firstBelow, f, -V.Load(rise, f));
        V lower = V.Max(lowerLeft, lowerRight) + Tiny, upper = V.Max(upperLeft, upperRight) + Tiny;
        return V.Select(firstBelow, lower, upper) / (lower + upper);
    }

    /// <summary>The fractions of the lower and the upper phase that can leave a cell through a face.</summary>
    /// <param name="first">The fractions of one phase.</param>
    /// <param name="second">Those of the other.</param>
    /// <param name="firstBelow">A mask that is set where the first phase is the denser.</param>
    /// <param name="i">The cell.</param>
    /// <param name="rise">From the cell's other face to this one, in bores.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (V Lower, V Upper) Offer(double[] first, double[] second, V firstBelow, int i, V rise)
    {
        V one = V.Load(first, i), other = V.Load(second, i);
        V lower = V.Select(firstBelow, one, other), upper = V.Select(firstBelow, other, one);

        // The lower layer fills the upper face's bore last, and the lower face's first.
        V atFace = Lanes.Clamp<V>(lower + (V.Select(rise > 0.0, lower - 1.0, -lower) * rise), 0.0, 1.0);
        return (V.Min(lower, atFace), V.Min(upper, 1.0 - atFace));
    }
}
