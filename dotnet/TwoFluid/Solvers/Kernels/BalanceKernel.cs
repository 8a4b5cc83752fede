using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Each cell's phase change, and its balances of volume and energy.</summary>
/// <remarks>
/// A cell is never relaxed to the table's composition: with slip that would evaporate pooled liquid.
/// Instead each liquid trades with the gas as its equilibrium share changes along the flow and in
/// time, as far as the giving phase is there.
/// </remarks>
internal static class BalanceKernel<V>
    where V : struct, ILane<V>
{
    /// <summary>The mass of feed that holds this much gas and oil. Pooled water thus releases no gas.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Basis(PipeState s, V gasAndOil, int i) =>
        s.Water is null ? gasAndOil : gasAndOil / V.Max(1.0 - V.Load(s.Water.Share, i), 1e-6);

    public static void Transfer(PipeState s, double dt)
    {
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            V scale = dt * V.Load(s.Grid.InverseVolume, i), gas = V.Load(s.Gas.Moved, i), condensed = 0.0;
            V fromLeft = scale * Basis(s, V.Max(V.Load(s.Gas.Flux, i) + V.Load(s.Oil.Flux, i), 0.0), i - 1);
            V fromRight = scale * Basis(s, V.Max(-V.Load(s.Gas.Flux, i + 1) - V.Load(s.Oil.Flux, i + 1), 0.0), i + 1);
            for (int liquid = s.Liquids.Length - 1; liquid >= 0; liquid--)
            {
                PhaseField k = s.Liquids[liquid];
                V share = V.Load(k.Share, i), mass = V.Load(k.Moved, i);
                V wanted = (fromLeft * (share - V.Load(k.Share, i - 1))) + (fromRight * (share - V.Load(k.Share, i + 1)));
                V gained = Lanes.Clamp(wanted, V.Min(-mass, 0.0), V.Max(gas, 0.0));
                (mass + gained).Store(k.Moved, i);
                (gained * (1 / dt)).Store(k.Transfer, i);
                (gas, condensed) = (gas - gained, condensed + gained);
            }

            gas.Store(s.Gas.Moved, i);
            (condensed * (-1 / dt)).Store(s.Gas.Transfer, i);
        }
    }

    /// <param name="s">The pipe.</param>
    /// <param name="dt">The step, s.</param>
    /// <param name="feedback">The part of the standing volume error to remove in this step.</param>
    public static void Predict(PipeState s, double dt, double feedback)
    {
        Response r = default;
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            Sum(s, i, ref r);
            Warm(s, i, dt, ref r);
            V volumeRate = V.Load(s.Grid.Volume, i) * (1 / dt);
            V excess = r.Volume - 1.0 - ((1 - feedback) * V.Load(s.VolumeError, i)) + (r.Expansion * r.Warming);
            (excess * volumeRate).Store(s.Production, i);

            // Oil that swells with no gas to dissolve, or a retrograde pool, would have a negative
            // compressibility. The step then uses an ordinary liquid's, and the volume error the rest.
            const double LiquidCompressibility = 1e-9; // 1/Pa
            V compression = r.Compression - (r.Expansion * r.WarmingDp);
            V least = 0.1 * V.Abs(V.Load(s.Gas.Fraction, i) * V.Load(s.Gas.DensityDp, i) * V.Load(s.Gas.SpecificVolume, i));
            (V.Select(compression > least, compression, least + LiquidCompressibility) * volumeRate).Store(s.Capacity, i);
        }
    }

    public static double Advance(PipeState s, double dt)
    {
        Response r = default;
        V error = 0.0;
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            V real = V.Load(s.Grid.Volume, i) > 0.0, change = V.Select(real, V.Load(s.PressureChange, i), 0.0);
            if (s.FixedTemperature is null)
            {
                Sum(s, i, ref r);
                Warm(s, i, dt, ref r);
                V warming = V.Select(real, V.MultiplyAdd(r.WarmingDp, change, r.Warming), 0.0), lost = dt * V.Load(s.Heat.Conductance, i) * warming;
                (r.Energy - lost).Store(s.Energy, i);
                (V.Load(s.Temperature, i) + warming).Store(s.Temperature, i);
                error = V.Max(error, V.Abs(lost * r.PerKelvin));
            }

            (V.Load(s.Pressure, i) + change).Store(s.Pressure, i);
            foreach (PhaseField k in s.Phases)
            {
                V.Load(k.Moved, i).Store(k.Mass, i);
            }
        }

        return Lanes.Largest(error) / 2;
    }

    /// <summary>The volume and energy of the moved masses at the old pressure and temperature, and their derivatives.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Sum(PipeState s, int i, ref Response r)
    {
        V volume = 0.0, compression = 0.0, expansion = 0.0, held = 0.0, heldDp = -1.0, heldDt = 0.0, total = 0.0;
        foreach (PhaseField k in s.Phases)
        {
            V moved = V.Load(k.Moved, i), mass = V.Max(moved, 0.0), v = V.Load(k.SpecificVolume, i), squeeze = mass * v * v;
            V left = V.Load(k.Velocity, i), right = V.Load(k.Velocity, i + 1);
            volume = V.MultiplyAdd(moved, v, volume);
            compression = V.MultiplyAdd(squeeze, V.Load(k.DensityDp, i), compression);
            expansion -= squeeze * V.Load(k.DensityDt, i);
            held = V.MultiplyAdd(moved, V.MultiplyAdd(V.MultiplyAdd(left, left, right * right), 0.25, V.Load(k.Enthalpy, i)), held);
            heldDp = V.MultiplyAdd(mass, V.Load(k.EnthalpyDp, i), heldDp);
            heldDt = V.MultiplyAdd(mass, V.Load(k.EnthalpyDt, i), heldDt);
            total += moved;
        }

        const double LeastHeatCapacity = 100; // J/kg/K
        (r.Volume, r.Compression, r.Expansion, r.HeldDp, r.HeldDt) = (volume, compression, expansion, heldDp, heldDt);
        r.Held = held + (total * Constants.Gravity * V.Load(s.Grid.Elevation, i)) - V.Load(s.Pressure, i);
        if (s.ChangesPhase)
        {
            AddPhaseChange(s, i, ref r);
        }

        r.HeldDt = V.Max(r.HeldDt, V.MultiplyAdd(V.Abs(total), LeastHeatCapacity, 1e-10));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddPhaseChange(PipeState s, int i, ref Response r)
    {
        V gas = V.Max(V.Load(s.Gas.Moved, i), 0.0), basis = Basis(s, gas + V.Max(V.Load(s.Oil.Moved, i), 0.0), i);
        foreach (PhaseField k in s.Liquids)
        {
            // Only so much responds as the giving phase could supply in the last step.
            V demand = V.Load(k.Demand, i), supply = V.Select(demand > 0.0, gas, V.Max(V.Load(k.Moved, i), 0.0));
            V active = basis * V.Min(1.0, supply / (V.Abs(demand) + 1e-30));
            V dp = active * V.Load(k.ShareDp, i), dt = active * V.Load(k.ShareDt, i);
            V volume = V.Load(k.SpecificVolume, i) - V.Load(s.Gas.SpecificVolume, i), latent = V.Load(k.Enthalpy, i) - V.Load(s.Gas.Enthalpy, i);
            (r.Compression, r.Expansion) = (r.Compression - (dp * volume), V.MultiplyAdd(dt, volume, r.Expansion));
            (r.HeldDp, r.HeldDt) = (V.MultiplyAdd(dp, latent, r.HeldDp), V.MultiplyAdd(dt, latent, r.HeldDt));
        }
    }

    /// <summary>The change of temperature that matches the new energy, with the heat loss implicit.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Warm(PipeState s, int i, double dt, ref Response r)
    {
        if (s.FixedTemperature is null)
        {
            V conductance = V.Load(s.Heat.Conductance, i), heat = V.Load(s.Heat.Gain, i) - (conductance * V.Load(s.Temperature, i));
            V inflow = (V.Load(s.EnergyFlux, i) - V.Load(s.EnergyFlux, i + 1)) * V.Load(s.Grid.InverseVolume, i);
            r.Energy = V.MultiplyAdd(inflow + heat, dt, V.Load(s.Energy, i));
            r.PerKelvin = 1.0 / V.MultiplyAdd(conductance, dt, r.HeldDt);
            (r.Warming, r.WarmingDp) = ((r.Energy - r.Held) * r.PerKelvin, -r.HeldDp * r.PerKelvin);
        }
    }

    /// <summary>A lane of cells, linearised in pressure and temperature.</summary>
    private struct Response
    {
        /// <summary>Volume filled over the cell's, its fall per pascal and its rise per kelvin.</summary>
        public V Volume, Compression, Expansion;

        /// <summary>The energy that the contents hold at the old state, and its derivatives.</summary>
        public V Held, HeldDp, HeldDt;

        /// <summary>The energy after the step, had the temperature not changed.</summary>
        public V Energy, PerKelvin;

        /// <summary>The change of temperature at constant pressure, and its rise per pascal.</summary>
        public V Warming, WarmingDp;
    }
}
