using System.Runtime.CompilerServices;
using TwoFluid.Closures;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Evaluates the closures at each face, for the state of the cell that its flow comes from.</summary>
/// <remarks>
/// Taking the upwind cell's holdup and angle makes every cell of a steady line obey the point model,
/// with no wiggle before a bend. As the flow stops, the angle passes to the mean between the cell
/// centres: see <see cref="LevelKernel{V}"/>.
/// </remarks>
internal static class DragKernel<V>
    where V : struct, ILane<V>
{
    private const double Trace = FlowPoint<V>.Trace, Tiny = 1e-30;

    /// <summary>The Froude number of the mixture above which a face has its upwind cell's angle.</summary>
    private const double FlowingFroude = LevelKernel<V>.SettlingFroude;

    /// <summary>
    /// Numerical: the weight of the slower phase's speed in counter-current flow, against the net speed.
    /// </summary>
    private const double CounterFlowWeight = 2;

    /// <summary>Chosen: the Froude number at which liquid starts to fall into a drier cell below it.</summary>
    private const double TopplingFroude = 0.2;

    [SkipLocalsInit]
    public static void Evaluate(PipeState s, CellRange range, Face<V>[] faces)
    {
        for (int f = range.First; f <= range.LastFace; f += V.Count)
        {
            ref Face<V> face = ref faces[(f - 1) / V.Count];
            V right = FindGeometry(s, f, ref face, out V grossFlux);
            if (s.Water is null)
            {
                FillPoint(s, f, right, V.Load(s.Oil.Velocity, f), ref face);
                face.Oil = LevelKernel<V>.Pass(s.Oil, f, face.Settled, face.Point.Holdup);
                face.Point.LiquidVelocity = face.Oil.Velocity;
            }
            else
            {
                FillPointWithWater(s, s.Water, f, right, ref face);
            }

            SetFluxShare(s, f, grossFlux, ref face);
            GasLiquidDrag.Evaluate(face.Point, s.Closures, out face.Drag);
            if (s.Waxy is not null)
            {
                RheologyKernel<V>.AddFriction(s, s.Waxy, f, right, ref face);
            }

            if (s.Closures.Frictionless)
            {
                FrictionlessKernel<V>.AddSurfaceDrag(s, f, face.Point, ref face.Drag);
            }
        }
    }

    /// <summary>Finds each cell's flow regime, and how its oil and water lie, for the results.</summary>
    [SkipLocalsInit]
    public static void Label(PipeState s, double[][] velocities, double[] regimes, OilWaterColumns? liquids)
    {
        FlowPoint<V> point = default;
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            (point.Diameter, point.Roughness, point.Sin) = (
                V.Load(s.Grid.Diameter, i), V.Load(s.Grid.Roughness, i),
                V.Load(s.Grid.Sin, i));
            point.Cos = V.Sqrt(1.0 - (point.Sin * point.Sin));
            point.Holdup = Lanes.Clamp<V>(V.Load(s.Holdup, i), Trace, 1 - Trace);
            (point.GasVelocity, point.LiquidVelocity) = (
                V.Load(velocities[PerPhase.Gas], i),
                V.Load(velocities[PerPhase.Oil], i));
            SetProperties(s, i, 1.0, ref point);
            point.LiquidViscosity = s.Waxy is null ? point.LiquidViscosity : V.Load(s.Waxy.ApparentViscosity, i);
            if (s.Water is not null)
            {
                V share = WaterShare(V.Load(s.Oil.Fraction, i), V.Load(s.Water.Fraction, i)),
                    slip = V.Load(velocities[PerPhase.Water], i) - point.LiquidVelocity;
                point.LiquidVelocity += share * slip;
                OilWaterPoint<V> pair = Pair(s, s.Water, i, 1.0, point, share, slip);
                liquids?.Store(new OilWaterPattern<V>(pair, point, s.Closures), i);
                OilWaterDrag.Arrange(pair, ref point, s.Closures, out _, out _);
            }

            RegimeMap.Label(point, s.Closures).Store(regimes, i);
        }
    }

    /// <summary>
    /// Sets the face's bore, slope and gross flux. Returns the weight of the right cell in its properties.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V FindGeometry(PipeState s, int f, ref Face<V> face, out V grossFlux)
    {
        ref FlowPoint<V> point = ref face.Point;
        Grid g = s.Grid;
        V net = 0.0, gross = Tiny, momentum = 0.0;
        foreach (PhaseField k in s.Phases)
        {
            V u = V.Load(k.Velocity, f), flow = u * V.Select(u > 0.0, V.Load(k.Fraction, f - 1), V.Load(k.Fraction, f));
            (net, gross, momentum) = (net + flow, gross + V.Abs(flow), V.MultiplyAdd(flow, u, momentum));
        }

        grossFlux = gross;
        V perGross = 1.0 / gross,
            direction = net * perGross,
            right = V.MultiplyAdd(direction, -0.5, 0.5),
            diameter = At(g.Diameter, f, right);
        direction.Store(s.Direction, f);
        At(g.Area, f, right).Store(s.FaceArea, f);
        V flowing =
            V.Abs(direction) * V.Min(1.0, net * net / (FlowingFroude * FlowingFroude * Constants.Gravity * diameter));
        LevelKernel<V>.Settle(s, f, diameter, momentum * perGross, ref face.Settled);
        flowing *= 1.0 - face.Settled.Weight;
        V sin = Lanes.Blend(V.Load(g.FaceSin, f), V.Select(net > 0.0, V.Load(g.Sin, f - 1), V.Load(g.Sin, f)), flowing);
        (point.Diameter, point.Roughness) = (diameter, At(g.Roughness, f, right));
        (point.Sin, point.Cos) = (sin, V.Sqrt(V.Max(0.0, 1.0 - (sin * sin))));
        return right;
    }

    /// <summary>Sets <see cref="Face{V}.FluxShare"/>, which tends to 1 as the flow comes to rest.</summary>
    /// <remarks>
    /// A draining film's friction bears its whole weight. If that changed with the direction of a breath of gas,
    /// it would push the gas back at every step, and the line would never be still.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetFluxShare(PipeState s, int f, V grossFlux, ref Face<V> face)
    {
        ref readonly FlowPoint<V> p = ref face.Point;
        V seen = Lanes.Blend(V.Abs(p.GasVelocity), V.Abs(p.LiquidVelocity), p.Holdup);
        face.FluxShare = V.Min(1.0, grossFlux / (seen + Tiny));
        if (face.Settled.Any)
        {
            V direction = V.Load(s.Direction, f), least = FlowingFroude * FlowingFroude * Constants.Gravity;
            V flowing = direction * direction * V.Min(1.0, grossFlux * grossFlux / (least * p.Diameter));
            face.FluxShare = Lanes.Blend<V>(face.FluxShare, 1.0, face.Settled.Weight * (1.0 - flowing));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    private static void FillPoint(PipeState s, int f, V right, V liquidVelocity, ref Face<V> face)
    {
        V holdup = Holdup(s, f, liquidVelocity, face.Settled.GravityVelocity * face.Point.Sin);
        holdup = face.Settled.Any ? Lanes.Blend(holdup, face.Settled.Holdup, face.Settled.Weight) : holdup;
        face.Point.Holdup = Lanes.Clamp<V>(holdup, Trace, 1 - Trace);
        face.Gas = LevelKernel<V>.Pass(s.Gas, f, face.Settled, 1.0 - face.Point.Holdup);
        face.Point.GasVelocity = face.Gas.Velocity;
        SetProperties(s, f, right, ref face.Point);
        if (s.Waxy is not null)
        {
            RheologyKernel<V>.SetViscosity(s, s.Waxy, f, right, liquidVelocity, ref face.Point);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void FillPointWithWater(PipeState s, PhaseField water, int f, V right, ref Face<V> face)
    {
        V share = WaterShare(s, water, f);
        if (face.Settled.Any)
        {
            share = Lanes.Clamp<V>(Lanes.Blend(share, face.Settled.WaterShare, face.Settled.Weight), Trace, 1 - Trace);
        }

        face.WaterShare = share;
        FillPoint(s, f, right, Lanes.Blend(V.Load(s.Oil.Velocity, f), V.Load(water.Velocity, f), share), ref face);
        face.Oil = LevelKernel<V>.Pass(s.Oil, f, face.Settled, face.Point.Holdup * (1.0 - share));
        face.Water = LevelKernel<V>.Pass(water, f, face.Settled, face.Point.Holdup * share);
        face.Point.LiquidVelocity = Lanes.Blend(face.Oil.Velocity, face.Water.Velocity, share);
        OilWaterPoint<V> pair = Pair(s, water, f, right, face.Point, share, face.Water.Velocity - face.Oil.Velocity);
        (face.OilDensity, face.WaterDensity) = (pair.OilDensity, pair.WaterDensity);
        OilWaterDrag.Mix(pair, ref face.Point, s.Closures, out face.Liquids);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SetProperties(PipeState s, int f, V right, ref FlowPoint<V> point)
    {
        (point.GasDensity, point.GasViscosity) = (At(s.Gas.Density, f, right), At(s.Gas.Viscosity, f, right));
        (point.LiquidDensity, point.LiquidViscosity) = (At(s.Oil.Density, f, right), At(s.Oil.Viscosity, f, right));
        point.SurfaceTension = At(s.Oil.Tension, f, right);
        if (s.Grid.LaminarFactor is not null)
        {
            MakeAnnular(s.Grid, f, right, ref point);
        }
    }

    /// <summary>Turns a round pipe's point into that of the annulus in it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void MakeAnnular(Grid g, int f, V right, ref FlowPoint<V> point)
    {
        V factor = At(g.LaminarFactor!, f, right);
        (point.Diameter, point.InAnnulus) = (At(g.HydraulicDiameter!, f, right), true);
        (point.Core, point.ExtraViscosity) = (At(g.Diameter, f, right) - point.Diameter, factor - 1.0);
        (point.GasViscosity, point.LiquidViscosity) = (factor * point.GasViscosity, factor * point.LiquidViscosity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static OilWaterPoint<V> Pair(
        PipeState s, PhaseField water, int f, V right, in FlowPoint<V> oil, V share, V slip) =>
        new()
        {
            WaterShare = share,
            Slip = slip,
            OilDensity = oil.LiquidDensity,
            OilViscosity = oil.LiquidViscosity,
            GasOilTension = oil.SurfaceTension,
            WaterDensity = At(water.Density, f, right),
            WaterViscosity = At(water.Viscosity, f, right) * (1.0 + oil.ExtraViscosity),
            GasWaterTension = At(water.Tension, f, right),
            OilWaterTension = At(s.OilWaterTension, f, right),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V WaterShare(V oil, V water) =>
        Lanes.Clamp<V>((water + Tiny) / (oil + water + (2 * Tiny)), Trace, 1 - Trace);

    /// <summary>The holdup of a face that fluid flows through.</summary>
    /// <remarks>
    /// It is the upwind cell's in co-current flow. Where the phases pass each other, each comes from its own
    /// cell, and the two fractions are scaled to fill the face.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Holdup(PipeState s, int f, V liquid, V buoyantVelocity)
    {
        V left = V.Load(s.Holdup, f - 1), right = V.Load(s.Holdup, f), gas = V.Load(s.Gas.Velocity, f);
        V toppling = TopplingFroude * buoyantVelocity, gasLeads = gas + toppling > liquid;
        V offeredLiquid = V.Select(gasLeads, right, left);
        V offered = offeredLiquid + 1.0 - V.Select(gasLeads, left, right) + Trace;

        // Any gas drags a thin enough film upwards, so such a film cannot show whether the liquid above it would fall.
        toppling = V.Max(((right - left) * toppling) - V.Abs(liquid), 0.0);
        V forward = V.Max(gas, 0.0) + V.Max(liquid, 0.0),
            backward = -V.Min(gas, 0.0) - V.Min(liquid, 0.0);
        V counterFlow = (CounterFlowWeight * V.Min(forward, backward)) + toppling + Tiny,
            netSpeed = V.Abs(forward - backward);
        V upwind = V.Select(forward > backward, left, right);
        return ((upwind * netSpeed * offered) + (offeredLiquid * counterFlow)) / ((netSpeed + counterFlow) * offered);
    }

    /// <summary>
    /// Water's share of a face's liquid, by the rule of <see cref="Holdup"/>. Each cell counts by the liquid that it
    /// holds.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V WaterShare(PipeState s, PhaseField water, int f)
    {
        V oilVelocity = V.Load(s.Oil.Velocity, f), waterVelocity = V.Load(water.Velocity, f);
        V oilLeft = V.Load(s.Oil.Fraction, f - 1), oilRight = V.Load(s.Oil.Fraction, f);
        V waterLeft = V.Load(water.Fraction, f - 1), waterRight = V.Load(water.Fraction, f);
        V forward = V.Max(oilVelocity, 0.0) + V.Max(waterVelocity, 0.0);
        V backward = -V.Min(oilVelocity, 0.0) - V.Min(waterVelocity, 0.0);
        V netSpeed = V.Abs(forward - backward), ahead = forward > backward, oilLeads = oilVelocity > waterVelocity;
        V oilOffered = V.Select(oilLeads, oilLeft, oilRight) + Tiny;
        V waterOffered = V.Select(oilLeads, waterRight, waterLeft) + Tiny;
        V liquid = V.Max(oilLeft + waterLeft, oilRight + waterRight) + (2 * Tiny);
        V counterFlow = CounterFlowWeight * V.Min(forward, backward) * liquid / (oilOffered + waterOffered);
        return WaterShare(
            (netSpeed * V.Select(ahead, oilLeft, oilRight)) + (counterFlow * oilOffered),
            (netSpeed * V.Select(ahead, waterLeft, waterRight)) + (counterFlow * waterOffered));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V At(double[] field, int f, V right) => Lanes.Blend(V.Load(field, f - 1), V.Load(field, f), right);
}
