using System.Runtime.CompilerServices;
using TwoFluid.Closures;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Brings an oil's rheology into the closures, which know only a viscosity.</summary>
/// <remarks>
/// The wall's stress has two parts. What lies beyond the yield stress reaches the closures as the viscosity
/// that
/// gives it in laminar flow. The yield stress acts as dry friction: it is added here where the liquid moves,
/// and
/// <see cref="YieldConstraint"/> decides where it does not.
/// </remarks>
internal static class RheologyKernel<V>
    where V : struct, ILane<V>
{
    /// <summary>Numerical: a steady flow feels all of the yield stress from this speed on, m/s.</summary>
    public const double SlidingSpeed = 1e-7;

    /// <summary>Below this Reynolds number no turbulent factor exceeds the laminar one.</summary>
    private const double SurelyLaminar = 200;

    private const double LeastShearRate = HerschelBulkley<V>.LeastShearRate, Trace = FlowPoint<V>.Trace;

    /// <summary>Sets each cell's parameters from its temperature, structure and holdup.</summary>
    public static void UpdateCells(PipeState s, WaxyOil oil)
    {
        double[] bore = s.Grid.HydraulicDiameter ?? s.Grid.Diameter;
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            V temperature = V.Load(s.Temperature, i), diameter = V.Load(bore, i);
            var law = new HerschelBulkley<V>(
                V.Max(oil.Rheology.Strength(temperature, V.Load(oil.Structure, i)), 0.0),
                oil.LogConsistencyCurve?.At(temperature) ?? V.Log(V.Max(V.Load(s.Oil.Viscosity, i), 1e-12)),
                oil.Rheology.Index.At(temperature));
            law.YieldStress.Store(oil.YieldStress, i);
            law.LogConsistency.Store(oil.LogConsistency, i);
            law.Index.Store(oil.Index, i);

            V holdup = Lanes.Clamp<V>(V.Load(s.Holdup, i), Trace, 1 - Trace);
            V wetted = WettedShare(holdup, 1.0 - (diameter / V.Load(s.Grid.Diameter, i)));
            V oilShare = Lanes.Clamp<V>(V.Load(s.Oil.Fraction, i) / holdup, 0.0, 1.0);
            (4.0 * law.YieldStress * wetted * oilShare / diameter).Store(oil.YieldForce, i);
            (diameter * holdup / wetted).Store(oil.HydraulicDiameter, i);
            V shear = V.Max(oil.ShearRate<V>(i), LeastShearRate);
            ((law.YieldStress + law.LaminarExcess(shear)) / shear).Store(oil.ApparentViscosity, i);
        }

        foreach (double[] field in (ReadOnlySpan<double[]>)
            [oil.YieldStress, oil.LogConsistency, oil.Index, oil.YieldForce, oil.HydraulicDiameter])
        {
            (field[0], field[s.Cells + 1]) = (field[1], field[s.Cells]);
        }
    }

    /// <summary>
    /// The liquid's share of the wall: that of a flat layer, or of slugs once it fills half the pipe.
    /// </summary>
    private static V WettedShare(V holdup, V coreRatio) =>
        V.Max(holdup, new AnnularLayer<V>(holdup, coreRatio).Wetted);

    /// <summary>Gives a face's oil the viscosity of its shear rate, before the closures see it.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void SetViscosity(PipeState s, WaxyOil oil, int f, V right, V velocity, ref FlowPoint<V> p)
    {
        var law = new HerschelBulkley<V>(
            At(oil.YieldStress, f, right), At(oil.LogConsistency, f, right), At(oil.Index, f, right));
        V diameter = At(oil.HydraulicDiameter, f, right);
        V shear = V.Max(8.0 * V.Abs(velocity) / diameter, LeastShearRate), speed = 0.125 * shear * diameter;
        V excess = law.LaminarExcess(shear), massFlux = p.LiquidDensity * speed, ratio = 1.0;
        p.LiquidViscosity = excess / shear;
        V fast = massFlux * diameter > SurelyLaminar * p.LiquidViscosity;
        if (V.Any(fast))
        {
            V disturbance = WallFriction.Disturbance(1.0 - p.Holdup);
            WallFrictionModel model = s.Closures.WallFriction;
            V stress = law.WallStress(
                law.YieldStress + excess, p.LiquidDensity, speed, diameter, p.Roughness, disturbance, model);
            V newtonian = speed * WallFriction.Resistance(
                massFlux, p.LiquidViscosity, 1.0 / diameter, p.Roughness, disturbance, model, out _);
            ratio = V.Select(fast, (stress - law.YieldStress) / newtonian, 1.0);
        }

        ratio.Store(oil.FrictionRatio, f);
        p.LiquidViscosity *= 1.0 + p.ExtraViscosity;
    }

    /// <summary>
    /// Corrects the closures' wall friction for turbulence in such an oil, and adds the yield stress.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void AddFriction(PipeState s, WaxyOil oil, int f, V right, ref Face<V> face)
    {
        ref Drag<V> drag = ref face.Drag;
        V ratio = V.Load(oil.FrictionRatio, f);
        ratio = s.Water is null ? ratio : Lanes.Blend<V>(ratio, 1.0, face.WaterShare);
        V steepness = V.Max(ratio, 1.0) * V.Max(At(oil.Index, f, right), 1.0);
        (drag.LiquidWall, drag.MixtureWall) = (drag.LiquidWall * ratio, drag.MixtureWall * ratio);
        drag.LiquidWallSlope *= steepness;
        drag.MixtureWallSlope *= steepness;

        // Only phases that flow together, as steady ones do, get it here. The constraint adds whatever is
        // missing.
        const double Together = 0.999, MostThickening = 2;
        V velocity =
            face.Point.LiquidVelocity, holdup = face.Point.Holdup, direction = V.Load(s.Direction, f);
        V force = Sliding(velocity) * V.Select(
            velocity > 0.0,
            V.Select(direction > Together, YieldForce(s, oil, f - 1, holdup, MostThickening), 0.0),
            V.Select(direction < -Together, YieldForce(s, oil, f, holdup, MostThickening), 0.0));
        force.Store(oil.YieldFriction, f);

        // A law that sets the slip by itself has no force on the liquid alone.
        V shared = s.Closures.Correlation is null ? Embedding(oil, f, face.Point) : 1.0;
        shared.Store(oil.SharedYield, f);
        drag.MixtureWall += shared * force;
        drag.LiquidWall += (1.0 - shared) * force;
    }

    /// <summary>
    /// How far gas rides within the gel, from 0 to 1: it must bridge the pipe, and bear the gas's buoyancy.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V Embedding(WaxyOil oil, int f, in FlowPoint<V> p)
    {
        const double BridgingWidth = 0.2; // chosen: the range of holdup over which the gas's channel closes
        V buoyancy =
            Constants.Gravity * p.Holdup * (1.0 - p.Holdup) * V.Abs((p.LiquidDensity - p.GasDensity) * p.Sin);
        return Lanes.SmoothStep((p.Holdup - YieldConstraint.BridgingHoldup) * (1 / BridgingWidth))
            * Lanes.SmoothStep((At(oil.YieldForce, f, 0.5) / (buoyancy + 1e-30)) - 1.0);
    }

    /// <summary>
    /// The yield stress's force at a face's holdup, Pa/m, on liquid that comes from a cell.
    /// </summary>
    /// <remarks>
    /// It is the cell's for each volume of liquid, so a film that its cell holds does not slide at a face.
    /// </remarks>
    public static V YieldForce(PipeState s, WaxyOil oil, int cell, V holdup, double mostThickening) =>
        V.Load(oil.YieldForce, cell) * V.Min(holdup / V.Max(V.Load(s.Holdup, cell), Trace), mostThickening);

    /// <summary>The part of the yield stress, from −1 to 1, that the friction has at a velocity.</summary>
    public static V Sliding(V velocity) => Lanes.Clamp<V>(velocity * (1 / SlidingSpeed), -1.0, 1.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V At(double[] field, int f, V right) =>
        Lanes.Blend(V.Load(field, f - 1), V.Load(field, f), right);
}
