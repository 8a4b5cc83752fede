using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Finds the pressure and temperature at which each cell's masses fill it and hold its energy.</summary>
/// <remarks>
/// The pipe's fluid model says what the masses fill and hold at equilibrium. A liquid that cannot boil
/// parts at the table's lowest pressure, and leaves some of its cell empty.
/// </remarks>
internal sealed class StateKernel<V>(CellState c)
    where V : struct, ILane<V>
{
    private const int MostPasses = 16;
    private const double Tolerance = 1e-11;

    private readonly PipeState s = c.Pipe;
    private readonly StateSearch search = new(c);

    /// <summary>
    /// Newton's last step in each cell, as a part of its pressure or temperature; zero once it has converged.
    /// </summary>
    private readonly double[] lastPressure = c.Pipe.Grid.Field(), lastTemperature = c.Pipe.Grid.Field();

    /// <summary>Returns the cell that has no such state within the fluid's table, or 0.</summary>
    public int Solve()
    {
        if (s.Model is BoilingModel boiling)
        {
            int failed = boiling.FindStates(c.Internal);
            TakeMasses();
            return failed;
        }

        for (int pass = 0; Improve(pass); pass++)
        {
            for (int i = 1; pass == MostPasses && i <= s.Cells; i++)
            {
                if ((lastPressure[i] != 0 || lastTemperature[i] != 0) && !search.Solve(i))
                {
                    return i;
                }
            }

            if (!s.Model.ChangesPhase)
            {
                s.Model.LookUp(transfer: false);
            }

            if (pass == MostPasses)
            {
                break;
            }
        }

        TakeMasses();
        return 0;
    }

    /// <summary>
    /// Sets the fractions and the speed of sound. Returns the most cells per second that a wave crosses; NaN if a cell
    /// is unsound.
    /// </summary>
    public double Derive()
    {
        const double Emptiest = -0.5, LeastInertia = 5e-4, Bubbly = 0.25;
        UpdateFractions();
        PhaseChangeTerms? equilibrium = s.Model.ChangesPhase ? EquilibrateHeld() : null;
        V rate = 0.0;
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            V gas = V.Load(s.Gas.Fraction, i),
                liquid = V.Load(s.Holdup, i);
            V active = Compressibilities(i, equilibrium, out V compressibility, out V heatCapacity),
                cooling = V.Load(s.Heat.Conductance, i) / heatCapacity;
            compressibility = equilibrium is not null
                ? V.Max(V.Min(compressibility, active), Stiffest(i))
                : compressibility;

            // Bubbles move the liquid around them, so even bubbles of near vacuum have some inertia.
            V light = V.Min(
                V.Load(s.Gas.SpecificVolume, i),
                V.Load(s.Oil.SpecificVolume, i) / V.Max(LeastInertia * (1.0 - (gas * (1 / Bubbly))), 1e-30));
            V mobility = (V.Max(gas, 0.0) * light) + (V.Max(liquid, 0.0) * V.Load(s.Oil.SpecificVolume, i));
            V sound = V.Sqrt(mobility / compressibility),
                speed = V.Max(V.Abs(V.Load(c.Gas.Velocity, i)), V.Abs(V.Load(c.Liquid.Velocity, i)));
            sound.Store(c.Sound, i);
            V.Max(active, compressibility).Store(c.Compressibility, i);
            (sound / mobility).Store(c.Impedance, i);
            V crossing = V.MultiplyAdd(sound + speed, V.Load(c.InverseLength, i), cooling);
            V drawn = (V.Load(s.Gas.Mass, i) - V.Min(V.Load(c.Gas.OldMass, i), 0.0)) * V.Load(s.Gas.SpecificVolume, i);
            V valid =
                (V.Min(drawn, liquid) > CellState.Overdrawn)
                & (V.Load(s.VolumeError, i) > Emptiest)
                & (crossing < double.MaxValue);
            rate = V.Max(
                rate,
                V.Select(V.Load(s.Grid.Volume, i) > 0.0, V.Select(valid, crossing, double.PositiveInfinity), 0.0));
        }

        double most = Lanes.Largest(rate);
        return double.IsFinite(most) ? most : double.NaN;
    }

    /// <summary>Counts a debt of gas for no more than <see cref="CellState.Owed"/>.</summary>
    private void UpdateFractions()
    {
        s.Kernels.UpdateFractions();
        bool owes = false;
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            owes |= V.Any(V.Load(s.Gas.Mass, i) * V.Load(s.Gas.SpecificVolume, i) < CellState.Owed);
        }

        if (owes)
        {
            for (int i = 1; i <= s.Cells; i++)
            {
                s.Gas.SpecificVolume[i] =
                    s.Gas.Mass[i] < 0
                        ? Math.Min(s.Gas.SpecificVolume[i], CellState.Owed / s.Gas.Mass[i])
                        : s.Gas.SpecificVolume[i];
            }

            s.Kernels.UpdateFractions();
            s.Kernels.LookUpProperties(transfer: false);
        }
    }

    /// <summary>One Newton step in the cells that need it. Returns whether any did.</summary>
    private bool Improve(int pass)
    {
        bool any = false;
        Response r = default;
        PhaseChangeTerms? equilibrium = s.Model.ChangesPhase ? s.Model.Equilibrate() : null;
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            if (equilibrium is null)
            {
                Sum(i, V.Load(s.Gas.TrialMass, i), V.Load(s.Oil.TrialMass, i), ref r);
            }
            else
            {
                Read(equilibrium, i, ref r);
            }

            any |= Step(i, pass, r);
        }

        return any;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Step(int i, int pass, in Response r)
    {
        const double Rounding = 2e-15;
        Thermo.StateRange range = s.Table.Range;
        V p = V.Load(s.Pressure, i),
            t = V.Load(s.Temperature, i),
            perKelvin = s.FixedTemperature is null ? 1.0 / r.HeldDt : 0.0;
        V warming = (V.Load(c.Internal, i) + p - r.Held) * perKelvin,
            warmingDp = -r.HeldDp * perKelvin;
        V stiffness = 1.0 / V.Abs(r.Compression - (r.Expansion * warmingDp));
        V dp = V.Max(V.MultiplyAdd(r.Expansion, warming, r.Volume - 1.0) * stiffness, range.MinPressure - p),
            dt = V.MultiplyAdd(warmingDp, dp, warming);

        // The test is written so that a NaN counts as not converged.
        V closed = (V.Abs(dp) < V.MultiplyAdd(stiffness, Rounding, Tolerance * p)) & (V.Abs(dt) < Tolerance * t);
        V open = V.Select(closed, 0.0, V.Load(s.Grid.Volume, i)) > 0.0;
        V up = dp / p, warm = dt / t, excess = V.Max(V.Max(up * -1.25, up * 0.1), V.Max(V.Abs(warm) * 4.0, 1.0));
        if (pass > 1)
        {
            // Across a kink in the table Newton's steps would cycle, so each reversal at least halves them.
            V before = V.Load(lastPressure, i), beforeWarm = V.Load(lastTemperature, i);
            V reversed = V.MultiplyAdd(up, before, warm * beforeWarm) < 0.0;
            excess = V.Max(
                excess,
                V.Select(reversed, 2.0 * (V.Abs(up) + V.Abs(warm)) / (V.Abs(before) + V.Abs(beforeWarm)), 1.0));
        }

        (up, warm) = (V.Select(open, up / excess, 0.0), V.Select(open, warm / excess, 0.0));
        up.Store(lastPressure, i);
        warm.Store(lastTemperature, i);
        if (!V.Any(open))
        {
            return false;
        }

        V finite = open & (V.Abs(up) + V.Abs(warm) < double.MaxValue);
        V.Select(finite, Lanes.Clamp<V>(V.MultiplyAdd(p, up, p), range.MinPressure, range.MaxPressure), p)
            .Store(s.Pressure, i);
        V.Select(finite, Lanes.Clamp<V>(V.MultiplyAdd(t, warm, t), range.MinTemperature, range.MaxTemperature), t)
            .Store(s.Temperature, i);
        return true;
    }

    /// <summary>Takes the masses after the change of phase, which brings the giving phase's velocity with it.</summary>
    private void TakeMasses()
    {
        foreach (CellPhase k in c.Phases)
        {
            k.Field.TrialMass.AsSpan(1, s.Cells).CopyTo(k.Field.Mass.AsSpan(1));
        }

        if (!s.Model.ChangesPhase)
        {
            return;
        }

        s.Model.LookUp(transfer: true);
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            V gas = V.Load(s.Gas.Mass, i),
                liquid = V.Load(s.Oil.Mass, i),
                gained = liquid - V.Load(s.Oil.TrialMass, i);
            V gasVelocity = V.Load(c.Gas.Velocity, i),
                liquidVelocity = V.Load(c.Liquid.Velocity, i);
            Lanes
                .Blend(gasVelocity, liquidVelocity, Lanes.Clamp<V>(-gained / (gas + 1e-100), 0.0, 1.0))
                .Store(c.Gas.Velocity, i);
            Lanes
                .Blend(liquidVelocity, gasVelocity, Lanes.Clamp<V>(gained / (liquid + 1e-100), 0.0, 1.0))
                .Store(c.Liquid.Velocity, i);
        }
    }

    /// <summary>The equilibrium of what the cells now hold.</summary>
    private PhaseChangeTerms EquilibrateHeld()
    {
        foreach (CellPhase k in c.Phases)
        {
            k.Field.Mass.CopyTo(k.Field.TrialMass, 0);
        }

        s.Kernels.CarryFields(0);
        return s.Model.Equilibrate();
    }

    /// <summary>
    /// The least compressibility that gas and oil can have. A table's saturated phases change composition with
    /// pressure, which can hide it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V Stiffest(int i)
    {
        const double Oil = 2e-10, Gas = 0.4, DenseGas = 0.02; // 1/Pa, and over the pressure
        V liquid = V.Load(s.Holdup, i);
        return V.Max(liquid * Oil, V.Max(liquid * Gas, DenseGas) * V.Load(s.Gas.Fraction, i) / V.Load(s.Pressure, i));
    }

    /// <summary>A cell's compressibility with phase change, and without; and its heat capacity.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private V Compressibilities(int i, PhaseChangeTerms? equilibrium, out V frozen, out V heatCapacity)
    {
        Unsafe.SkipInit(out Response r);
        V gas = V.Load(s.Gas.Mass, i), liquid = V.Load(s.Oil.Mass, i);
        Sum(i, gas, liquid, ref r);
        (frozen, heatCapacity) = (Compressibility(r), r.HeldDt);
        if (equilibrium is null)
        {
            return frozen;
        }

        Read(equilibrium, i, ref r);
        return Compressibility(r);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V Compressibility(in Response r) =>
        s.FixedTemperature is null ? r.Compression + (r.Expansion * r.HeldDp / r.HeldDt) : r.Compression;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Sum(int i, V gas, V liquid, ref Response r)
    {
        PhaseField g = s.Gas,
            l = s.Oil;
        V gasVolume = V.Load(g.SpecificVolume, i),
            liquidVolume = V.Load(l.SpecificVolume, i);
        V gasSqueeze = V.Max(gas, 0.0) * gasVolume * gasVolume,
            liquidSqueeze = V.Max(liquid, 0.0) * liquidVolume * liquidVolume;
        r.Volume = V.MultiplyAdd(liquid, liquidVolume, V.Max(gas * gasVolume, CellState.Owed));
        r.Compression = V.MultiplyAdd(gasSqueeze, V.Load(g.DensityDp, i), liquidSqueeze * V.Load(l.DensityDp, i));
        r.Expansion = -V.MultiplyAdd(gasSqueeze, V.Load(g.DensityDt, i), liquidSqueeze * V.Load(l.DensityDt, i));
        r.Held = V.MultiplyAdd(gas, V.Load(g.Enthalpy, i), liquid * V.Load(l.Enthalpy, i));
        r.HeldDp = V.MultiplyAdd(gas, V.Load(g.EnthalpyDp, i), V.MultiplyAdd(liquid, V.Load(l.EnthalpyDp, i), -1.0));
        r.HeldDt = V.MultiplyAdd(gas, V.Load(g.EnthalpyDt, i), liquid * V.Load(l.EnthalpyDt, i));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Read(PhaseChangeTerms equilibrium, int i, ref Response r)
    {
        (r.Volume, r.Compression, r.Expansion) = (
            V.Load(equilibrium.Volume, i), -V.Load(equilibrium.VolumeDp, i),
            V.Load(equilibrium.VolumeDt, i));
        (r.Held, r.HeldDp, r.HeldDt) = (
            V.Load(equilibrium.Enthalpy, i), V.Load(equilibrium.EnthalpyDp, i) - 1.0,
            V.Load(equilibrium.EnthalpyDt, i));
    }

    private struct Response
    {
        /// <summary>Volume filled over the cell's, its fall per pascal and its rise per kelvin.</summary>
        public V Volume, Compression, Expansion;

        /// <summary>The enthalpy held, and the derivatives of the internal energy.</summary>
        public V Held, HeldDp, HeldDt;
    }
}
