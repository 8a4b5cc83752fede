using System.Runtime.CompilerServices;
using TwoFluid.Closures;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Evaluates the closures at each face, for the state of the cell that its flow comes from.</summary>
/// <remarks>
/// Taking the upwind cell's holdup and angle makes every cell of a steady line obey the point model,
/// with no wiggle before a bend. As the flow stops, the angle passes to the mean between the cell
/// centres: only that derives from a potential, and so lets the liquid come to rest.
/// </remarks>
internal static class DragKernel<V>
    where V : struct, ILane<V>
{
    private const double Trace = FlowPoint<V>.Trace, Tiny = 1e-30;

    /// <summary>The Froude number of the mixture above which a face has its upwind cell's angle.</summary>
    private const double FlowingFroude = 0.05;

    /// <summary>How soon the slower phase's backflow takes over the face's holdup.</summary>
    private const double Passing = 2;

    public static void Evaluate(PipeState s, Face<V>[] faces)
    {
        for (int f = 1, block = 0; f <= s.Cells + 1; f += V.Count, block++)
        {
            ref Face<V> face = ref faces[block];
            V right = Orient(s, f, ref face.Point, out V carried);
            if (s.Water is null)
            {
                face.Point.LiquidVelocity = V.Load(s.Oil.Velocity, f);
                Fill(s, f, right, ref face.Point);
            }
            else
            {
                FillWithWater(s, s.Water, f, right, ref face);
            }

            face.Carrying = V.Min(1.0, carried / (Lanes.Blend(V.Abs(face.Point.GasVelocity), V.Abs(face.Point.LiquidVelocity), face.Point.Holdup) + Tiny));
            GasLiquidDrag.Evaluate(face.Point, s.Closures, out face.Drag);
            if (s.Closures.Frictionless)
            {
                FrictionlessKernel<V>.Tie(s, f, face.Point, ref face.Drag);
            }
        }
    }

    public static void Label(PipeState s, double[][] velocities, double[] regimes, OilWaterColumns? liquids)
    {
        FlowPoint<V> point = default;
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            (point.Diameter, point.Roughness, point.Sin) = (V.Load(s.Grid.Diameter, i), V.Load(s.Grid.Roughness, i), V.Load(s.Grid.Sin, i));
            point.Cos = V.Sqrt(1.0 - (point.Sin * point.Sin));
            point.Holdup = Lanes.Clamp<V>(V.Load(s.Holdup, i), Trace, 1 - Trace);
            (point.GasVelocity, point.LiquidVelocity) = (V.Load(velocities[PerPhase.Gas], i), V.Load(velocities[PerPhase.Oil], i));
            SetProperties(s, i, 1.0, ref point);
            if (s.Water is not null)
            {
                V share = WaterShare(V.Load(s.Oil.Fraction, i), V.Load(s.Water.Fraction, i)), slip = V.Load(velocities[PerPhase.Water], i) - point.LiquidVelocity;
                point.LiquidVelocity += share * slip;
                OilWaterPoint<V> pair = Pair(s, s.Water, i, 1.0, point, share, slip);
                liquids?.Store(new OilWaterPattern<V>(pair, point, s.Closures), i);
                OilWaterDrag.Arrange(pair, ref point, s.Closures, out _, out _);
            }

            RegimeMap.Label(point, s.Closures).Store(regimes, i);
        }
    }

    /// <summary>Sets the face's geometry and the sum of its superficial speeds, and returns the weight of the cell on its right.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V Orient(PipeState s, int f, ref FlowPoint<V> point, out V carried)
    {
        Grid g = s.Grid;
        V net = 0.0, gross = Tiny;
        foreach (PhaseField k in s.Phases)
        {
            V u = V.Load(k.Velocity, f), flow = u * V.Select(u > 0.0, V.Load(k.Fraction, f - 1), V.Load(k.Fraction, f));
            (net, gross) = (net + flow, gross + V.Abs(flow));
        }

        carried = gross;
        V direction = net / gross, right = V.MultiplyAdd(direction, -0.5, 0.5), diameter = At(g.Diameter, f, right);
        direction.Store(s.Direction, f);
        At(g.Area, f, right).Store(s.FaceArea, f);
        V flowing = V.Abs(direction) * V.Min(1.0, net * net / (FlowingFroude * FlowingFroude * Constants.Gravity * diameter));
        V sin = Lanes.Blend(V.Load(g.FaceSin, f), V.Select(net > 0.0, V.Load(g.Sin, f - 1), V.Load(g.Sin, f)), flowing);
        (point.Diameter, point.Roughness) = (diameter, At(g.Roughness, f, right));
        (point.Sin, point.Cos) = (sin, V.Sqrt(V.Max(0.0, 1.0 - (sin * sin))));
        return right;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Fill(PipeState s, int f, V right, ref FlowPoint<V> point)
    {
        point.GasVelocity = V.Load(s.Gas.Velocity, f);
        point.Holdup = Lanes.Clamp<V>(Holdup(s, f, point), Trace, 1 - Trace);
        SetProperties(s, f, right, ref point);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void FillWithWater(PipeState s, PhaseField water, int f, V right, ref Face<V> face)
    {
        V oilVelocity = V.Load(s.Oil.Velocity, f), waterVelocity = V.Load(water.Velocity, f);
        face.WaterShare = WaterShare(s, water, f, face.Point.Sin, out face.Unsettled);
        face.Point.LiquidVelocity = Lanes.Blend(oilVelocity, waterVelocity, face.WaterShare);
        Fill(s, f, right, ref face.Point);
        OilWaterPoint<V> pair = Pair(s, water, f, right, face.Point, face.WaterShare, waterVelocity - oilVelocity);
        (face.OilDensity, face.WaterDensity) = (pair.OilDensity, pair.WaterDensity);
        OilWaterDrag.Mix(pair, ref face.Point, s.Closures, out face.Liquids);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetProperties(PipeState s, int f, V right, ref FlowPoint<V> point)
    {
        (point.GasDensity, point.GasViscosity) = (At(s.Gas.Density, f, right), At(s.Gas.Viscosity, f, right));
        (point.LiquidDensity, point.LiquidViscosity) = (At(s.Oil.Density, f, right), At(s.Oil.Viscosity, f, right));
        point.SurfaceTension = At(s.Oil.Tension, f, right);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static OilWaterPoint<V> Pair(PipeState s, PhaseField water, int f, V right, in FlowPoint<V> oil, V share, V slip) => new()
    {
        WaterShare = share,
        Slip = slip,
        OilDensity = oil.LiquidDensity,
        OilViscosity = oil.LiquidViscosity,
        GasOilTension = oil.SurfaceTension,
        WaterDensity = At(water.Density, f, right),
        WaterViscosity = At(water.Viscosity, f, right),
        GasWaterTension = At(water.Tension, f, right),
        OilWaterTension = At(s.OilWaterTension, f, right),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V WaterShare(V oil, V water) => Lanes.Clamp<V>((water + Tiny) / (oil + water + (2 * Tiny)), Trace, 1 - Trace);

    /// <summary>The upwind cell's in co-current flow. Where the phases pass each other or stand still, it is that of the liquid from above and the gas from below.</summary>
    /// <remarks>At a free surface one of these is missing, so the face holds a single phase and nothing drives slip.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Holdup(PipeState s, int f, in FlowPoint<V> point)
    {
        const double Still = 1e-3, Rising = 0.2, Outlasted = 1; // m/s
        V left = V.Load(s.Holdup, f - 1), right = V.Load(s.Holdup, f), gas = point.GasVelocity, liquid = point.LiquidVelocity;
        V rising = V.MultiplyAdd(point.Sin, Rising, gas - liquid) > 0.0;
        V falling = V.Select(rising, right, left), lifting = 1.0 - V.Select(rising, left, right) + Trace;

        // A surface between liquid below and gas above outlasts a flow slower than the gas would rise.
        V layered = (left - right) * point.Sin, settling = V.MultiplyAdd(V.Max(layered, 0.0), Outlasted, Still);

        // Any gas drags a thin enough film upwards, so such a film cannot show whether the liquid above it would fall.
        V toppling = V.Max((layered * -Rising) - V.Abs(liquid), 0.0);
        V forward = V.Max(gas, 0.0) + V.Max(liquid, 0.0), backward = -V.Min(gas, 0.0) - V.Min(liquid, 0.0);
        V passing = (Passing * V.Min(forward, backward)) + toppling + V.Max(settling - V.Abs(Lanes.Blend(gas, liquid, 0.5 * (left + right))), 0.0), along = V.Abs(forward - backward), offered = falling + lifting;
        return ((V.Select(forward > backward, left, right) * along * offered) + (falling * passing)) / ((along + passing) * offered);
    }

    /// <summary>Water's share of a face's liquid, by the rule of <see cref="Holdup"/>. Each cell counts by the liquid that it holds.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V WaterShare(PipeState s, PhaseField water, int f, V sin, out V unsettled)
    {
        const double Still = 1e-4, Sinking = 0.05; // m/s
        V oilVelocity = V.Load(s.Oil.Velocity, f), waterVelocity = V.Load(water.Velocity, f);
        V oilLeft = V.Load(s.Oil.Fraction, f - 1), oilRight = V.Load(s.Oil.Fraction, f), waterLeft = V.Load(water.Fraction, f - 1), waterRight = V.Load(water.Fraction, f);
        V sinking = Sinking * V.Select(V.Load(water.Density, f) > V.Load(s.Oil.Density, f), sin, -sin), waterBack = sinking + oilVelocity > waterVelocity;
        V settling = V.Max(((waterLeft * oilRight) - (waterRight * oilLeft)) * sinking, 0.0) + Still;
        V forward = V.Max(oilVelocity, 0.0) + V.Max(waterVelocity, 0.0), backward = -V.Min(oilVelocity, 0.0) - V.Min(waterVelocity, 0.0), ahead = forward > backward;
        V along = V.Abs(forward - backward), passing = (Passing * V.Min(forward, backward)) + V.Max(settling - along, 0.0);
        V oilOffered = V.Select(waterBack, oilLeft, oilRight) + Tiny, waterOffered = V.Select(waterBack, waterRight, waterLeft) + Tiny;
        V offered = (oilOffered + waterOffered) / (V.Max(oilLeft + waterLeft, oilRight + waterRight) + (2 * Tiny));
        unsettled = V.MultiplyAdd(passing, V.Min(offered, 1.0), along) / (along + passing);
        passing /= offered;
        return WaterShare((along * V.Select(ahead, oilLeft, oilRight)) + (passing * oilOffered), (along * V.Select(ahead, waterLeft, waterRight)) + (passing * waterOffered));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V At(double[] field, int f, V right) => Lanes.Blend(V.Load(field, f - 1), V.Load(field, f), right);
}
