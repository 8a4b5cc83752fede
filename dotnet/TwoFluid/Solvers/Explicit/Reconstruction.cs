using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>The mixture on one side of a face.</summary>
internal struct Side<V>
    where V : struct, ILane<V>
{
    public V Pressure, Velocity, Impedance, Sound;
}

/// <summary>One phase on one side of a face.</summary>
internal struct PhaseSide<V>
    where V : struct, ILane<V>
{
    public V Fraction, Density, Enthalpy, Velocity;
}

/// <summary>MUSCL: limited slopes within the cells, and the states that they give at the faces.</summary>
/// <remarks>
/// Pressure is reconstructed about the profile that weight and friction balance, so a column at rest stays so on any
/// mesh.
/// </remarks>
internal static class Reconstruction<V>
    where V : struct, ILane<V>
{
    public static void Slopes(CellState c, SlopeLimiter limiter)
    {
        if (limiter == SlopeLimiter.None)
        {
            return;
        }

        PipeState s = c.Pipe;
        WaveSlopes(c, limiter);
        Slope(s.Grid, s.Holdup, c.HoldupChange, limiter);
        Slope(s.Grid, s.Temperature, c.TemperatureChange, limiter);
        Slope(s.Grid, c.Gas.Velocity, c.Gas.VelocityChange, limiter);
        Slope(s.Grid, c.Liquid.Velocity, c.Liquid.VelocityChange, limiter);
    }

    /// <summary>
    /// The mixture at a cell's right face (<paramref name="sign"/> 1) or left (−1), as it would flow through an area.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Mixture(CellState c, int i, double sign, V area, V perArea, out Side<V> side)
    {
        side.Pressure = V.MultiplyAdd(
            V.Load(c.PressureChange, i) - V.Load(c.Head, i),
            sign,
            V.Load(c.Pipe.Pressure, i));
        side.Velocity = V.MultiplyAdd(V.Load(c.FlowChange, i), sign, V.Load(c.Flow, i)) * perArea;
        side.Impedance = V.Load(c.Impedance, i) * area / V.Load(c.Pipe.Grid.Area, i);
        side.Sound = V.Load(c.Sound, i);
    }

    /// <summary>
    /// One phase there. The form of its density is exact for an ideal gas, so a contact leaves the pressure alone.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Phase(CellState c, CellPhase k, int i, double sign, out PhaseSide<V> side)
    {
        // Smaller traces of a phase than this are not transported, so they never become denormal numbers.
        const double Nothing = 1e-30;
        PhaseField field = k.Field;
        V dp = sign * (V.Load(c.PressureChange, i) - V.Load(c.Head, i)),
            dt = sign * V.Load(c.TemperatureChange, i),
            volume = V.Load(field.SpecificVolume, i);
        V squeezed = Lanes.Clamp<V>(V.MultiplyAdd(V.Load(field.DensityDp, i) * volume, dp, 1.0), 0.1, 2.0);
        V swollen = V.Max(1.0 - (V.Load(field.DensityDt, i) * volume * dt), 0.3);
        side.Fraction = V.Max(
            V.MultiplyAdd(V.Load(c.HoldupChange, i), k == c.Gas ? -sign : sign, V.Load(field.Fraction, i)) - Nothing,
            0.0);
        side.Density = V.Load(field.Density, i) * squeezed / swollen;
        side.Enthalpy = V.MultiplyAdd(
            V.Load(field.EnthalpyDp, i), dp,
            V.MultiplyAdd(V.Load(field.EnthalpyDt, i), dt, V.Load(field.Enthalpy, i)));
        side.Velocity = V.MultiplyAdd(V.Load(k.VelocityChange, i), sign, V.Load(k.Velocity, i));
    }

    /// <summary>
    /// Limits each of the two sound waves. Limiting pressure and flow themselves would make a surge overshoot.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void WaveSlopes(CellState c, SlopeLimiter limiter)
    {
        PipeState s = c.Pipe;
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            V p = V.Load(s.Pressure, i),
                head = V.Load(c.Head, i),
                flow = V.Load(c.Flow, i),
                impedance = V.Load(c.Impedance, i) / V.Load(s.Grid.Area, i);
            V left = p - V.Load(s.Pressure, i - 1) + head + V.Load(c.Head, i - 1),
                right = V.Load(s.Pressure, i + 1) - p + head + V.Load(c.Head, i + 1);
            V leftPush = impedance * (flow - V.Load(c.Flow, i - 1)),
                rightPush = impedance * (V.Load(c.Flow, i + 1) - flow);
            V forward = Limit(s.Grid, i, left + leftPush, right + rightPush, limiter),
                backward = Limit(s.Grid, i, left - leftPush, right - rightPush, limiter);
            (0.5 * (forward + backward)).Store(c.PressureChange, i);
            (0.5 * (forward - backward) / impedance).Store(c.FlowChange, i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Slope(Grid g, double[] field, double[] change, SlopeLimiter limiter)
    {
        for (int i = 1; i <= g.Cells; i += V.Count)
        {
            V here = V.Load(field, i);
            Limit(g, i, here - V.Load(field, i - 1), V.Load(field, i + 1) - here, limiter).Store(change, i);
        }
    }

    /// <summary>
    /// The change over half a cell, from the differences to its neighbours. However uneven the cells, it exceeds
    /// neither.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Limit(Grid g, int i, V left, V right, SlopeLimiter limiter)
    {
        V a = V.Abs(left) * V.Load(g.RightShare, i), b = V.Abs(right) * V.Load(g.LeftShare, i + 1);
        V size = limiter == SlopeLimiter.VanLeer ? 2.0 * a * b / (a + b + 1e-100)
            : limiter == SlopeLimiter.Minmod ? V.Min(a, b)
            : V.Min(2.0 * V.Min(a, b), V.Max(a, b));
        return V.Min(size, V.Max(V.Min(left, right), 0.0)) - V.Min(size, V.Max(-V.Max(left, right), 0.0));
    }
}
