using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Each cell's balances of volume and energy, made linear in its pressure and temperature.</summary>
internal static class BalanceKernel<V>
    where V : struct, ILane<V>
{
    /// <summary>
    /// That of a typical oil at fixed composition, 1/Pa. It stands in where a table gives none that is positive.
    /// </summary>
    public const double OilCompressibility = 1e-9;

    /// <summary>Sets each cell's terms in the pressure equation.</summary>
    /// <param name="s">The pipe.</param>
    /// <param name="range">The cells to work on.</param>
    /// <param name="dt">The step, s.</param>
    /// <param name="feedback">The part of the standing errors in volume and energy to remove in this step.</param>
    /// <param name="phaseChange">What phase change adds; null if there is none.</param>
    [SkipLocalsInit]
    public static void Predict(
        PipeState s, CellRange range, double dt, double feedback, PhaseChangeTerms? phaseChange)
    {
        Aligned<Response> room = default;
        ref Response r = ref room.Value;
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            Sum(s, i, feedback, phaseChange, ref r);
            Warm(s, i, dt, feedback, ref r);
            V volumeRate = V.Load(s.Grid.Volume, i) * (1 / dt);
            V excess = r.Volume - 1.0 - ((1 - feedback) * V.Load(s.VolumeError, i)) + (r.Expansion * r.Warming);
            (excess * volumeRate).Store(s.Production, i);
            ((r.Mass - V.Load(s.MixtureDensity, i)) * V.Load(s.Grid.HalfRise, i)).Store(s.Filling, i);

            // A coarse table, or a composition far from its own, can give a compressibility that is not positive.
            V compression = r.Compression - (r.Expansion * r.WarmingDp);
            V least =
                0.1 * V.Abs(V.Load(s.Gas.Fraction, i) * V.Load(s.Gas.DensityDp, i) * V.Load(s.Gas.SpecificVolume, i));
            (V.Select(compression > least, compression, least + OilCompressibility) * volumeRate).Store(s.Capacity, i);
        }
    }

    /// <summary>
    /// Takes the transported masses, the energy and the pressure change as the new state. See
    /// <see cref="FluidModel.Advance"/>.
    /// </summary>
    [SkipLocalsInit]
    public static double Advance(
        PipeState s, CellRange range, double dt, double feedback, PhaseChangeTerms? phaseChange)
    {
        Aligned<Response> room = default;
        ref Response r = ref room.Value;
        V error = 0.0;
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V real = V.Load(s.Grid.Volume, i) > 0.0, change = V.Select(real, V.Load(s.PressureChange, i), 0.0);
            if (s.FixedTemperature is null)
            {
                Sum(s, i, feedback, phaseChange, ref r);
                Warm(s, i, dt, feedback, ref r);
                V warming = V.Select(real, V.MultiplyAdd(r.WarmingDp, change, r.Warming), 0.0),
                    lost = dt * V.Load(s.Heat.Conductance, i) * warming;
                (r.Energy - lost).Store(s.Energy, i);
                (V.Load(s.Temperature, i) + warming).Store(s.Temperature, i);
                error = V.Max(error, V.Abs(lost * r.PerKelvin));
            }

            (V.Load(s.Pressure, i) + change).Store(s.Pressure, i);
            foreach (PhaseField k in s.Phases)
            {
                V.Load(k.TrialMass, i).Store(k.Mass, i);
            }
        }

        return Lanes.Largest(error) / 2;
    }

    /// <summary>
    /// The volume and energy of the transported masses at the old pressure and temperature, and their derivatives.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Sum(PipeState s, int i, double feedback, PhaseChangeTerms? phaseChange, ref Response r)
    {
        V volume = 0.0, held = 0.0, total = 0.0, potential = Constants.Gravity * V.Load(s.Grid.Elevation, i);
        foreach (PhaseField k in s.Phases)
        {
            V moved = V.Load(k.TrialMass, i), left = V.Load(k.Velocity, i), right = V.Load(k.Velocity, i + 1);
            volume = V.MultiplyAdd(moved, V.Load(k.SpecificVolume, i), volume);
            held = V.MultiplyAdd(
                moved - ((1 - feedback) * V.Load(k.Mass, i)),
                V.MultiplyAdd(V.MultiplyAdd(left, left, right * right), 0.25, V.Load(k.Enthalpy, i) + potential),
                held);
            total += moved;
        }

        r.Mass = total;
        if (phaseChange is null)
        {
            (r.Volume, r.Held) = (volume, held);
            SumDerivatives(s, i, ref r);
        }
        else
        {
            (r.Volume, r.Held) = (volume + V.Load(phaseChange.Volume, i), held + V.Load(phaseChange.Enthalpy, i));
            (r.Compression, r.Expansion) = (-V.Load(phaseChange.VolumeDp, i), V.Load(phaseChange.VolumeDt, i));
            (r.HeldDp, r.HeldDt) = (V.Load(phaseChange.EnthalpyDp, i) - 1.0, V.Load(phaseChange.EnthalpyDt, i));
        }

        const double LeastHeatCapacity = 100; // J/kg/K
        r.HeldDt = V.Max(r.HeldDt, V.MultiplyAdd(V.Abs(total), LeastHeatCapacity, 1e-10));
    }

    /// <summary>The derivatives where the phases exchange no mass.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SumDerivatives(PipeState s, int i, ref Response r)
    {
        V compression = 0.0, expansion = 0.0, heldDp = -1.0, heldDt = 0.0;
        foreach (PhaseField k in s.Phases)
        {
            V mass = V.Max(V.Load(k.TrialMass, i), 0.0), v = V.Load(k.SpecificVolume, i), squeeze = mass * v * v;
            compression = V.MultiplyAdd(squeeze, V.Load(k.DensityDp, i), compression);
            expansion -= squeeze * V.Load(k.DensityDt, i);
            heldDp = V.MultiplyAdd(mass, V.Load(k.EnthalpyDp, i), heldDp);
            heldDt = V.MultiplyAdd(mass, V.Load(k.EnthalpyDt, i), heldDt);
        }

        (r.Compression, r.Expansion, r.HeldDp, r.HeldDt) = (compression, expansion, heldDp, heldDt);
    }

    /// <summary>The change of temperature that matches the new energy, with the heat loss implicit.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Warm(PipeState s, int i, double dt, double feedback, ref Response r)
    {
        if (s.FixedTemperature is null)
        {
            V conductance = V.Load(s.Heat.Conductance, i),
                heat = V.Load(s.Heat.Gain, i) - (conductance * V.Load(s.Temperature, i));
            V inflow = (V.Load(s.EnergyFlux, i) - V.Load(s.EnergyFlux, i + 1)) * V.Load(s.Grid.InverseVolume, i);
            V old = V.Load(s.Energy, i),
                gained = (inflow + heat) * dt,
                due = V.MultiplyAdd(old + V.Load(s.Pressure, i), feedback, gained);
            r.Energy = old + gained;
            r.PerKelvin = 1.0 / V.MultiplyAdd(conductance, dt, r.HeldDt);
            (r.Warming, r.WarmingDp) = ((due - r.Held) * r.PerKelvin, -r.HeldDp * r.PerKelvin);
        }
    }

    /// <summary>A lane of cells, linearised in pressure and temperature.</summary>
    private struct Response
    {
        public V Mass;

        /// <summary>Volume filled over the cell's, its fall per pascal and its rise per kelvin.</summary>
        public V Volume, Compression, Expansion;

        /// <summary>
        /// The total enthalpy at the old state of the added mass and the fed-back part of the rest; the derivatives of
        /// the energy.
        /// </summary>
        public V Held, HeldDp, HeldDt;

        /// <summary>The energy after the step, had the temperature not changed.</summary>
        public V Energy, PerKelvin;

        /// <summary>The change of temperature at constant pressure, and its rise per pascal.</summary>
        public V Warming, WarmingDp;
    }
}
