using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>A boiling fluid's part in a semi-implicit time step.</summary>
internal sealed partial class BoilingModel
{
    /// <summary>The least compressibility that the pressure equation takes, 1/Pa.</summary>
    private const double LeastCompressibility = 1e-11;

    /// <summary>
    /// The error in a cell's volume, as a part of it, that is worth another solution of the pressure.
    /// </summary>
    private const double VolumeTolerance = 1e-5;

    /// <summary>
    /// A flash may miss by this much enthalpy, J/kg, or by what moves the pressure by this part of itself.
    /// </summary>
    /// <remarks>The energy is conserved apart from the state, so these errors do not add up.</remarks>
    private const double EnthalpyTolerance = 0.1,
        PressureTolerance = 3e-7;

    /// <summary>
    /// A smaller change of a cell's light share in a step is left out of the pressure equation.
    /// </summary>
    private const double LightTolerance = 1e-4;

    /// <summary>
    /// Numerical: a cell this many times as compressible as a gas holds a cavity in cold liquid.
    /// </summary>
    private const double SoftCavity = 100;

    public override void Predict(double dt, double feedback)
    {
        double perSecond = 1 / dt;
        Gather(dt);
        for (int i = 1; i <= s.Cells; i++)
        {
            ref Contents held = ref contents[i];
            held.Standing = (1 - feedback) * s.VolumeError[i];
            if (Math.Abs(held.Light - states[i].Light) > LightTolerance)
            {
                Linearise(i, perSecond, states[i]);
                Equilibrate(i, 0, ref states[i]);
            }

            Linearise(i, perSecond, states[i]);
            if (Side(tangents[i].Lever) != tangents[i].Side && Equilibrate(i, 0, ref states[i]))
            {
                Linearise(i, perSecond, states[i]);
            }

            s.Filling[i] = (held.Mass - s.MixtureDensity[i]) * s.Grid.HalfRise[i];
            SetTransfer(i, Math.Clamp(tangents[i].Lever, 0, 1) * held.Mass, perSecond);
        }
    }

    /// <summary>
    /// A liquid is thousands of times stiffer than a boiling one, so its tangent does not serve across the
    /// line.
    /// </summary>
    public override bool Relinearise(double dt)
    {
        const double Beyond = 1e-3;
        bool again = false;
        for (int i = 1; i <= s.Cells; i++)
        {
            ref Tangent tangent = ref tangents[i];
            double change = s.PressureChange[i],
                lever = tangent.Lever + (tangent.LeverDp * change);
            if (Side(lever) == tangent.Side)
            {
                continue;
            }

            BoilingProbe trial = states[i];
            double expected = tangent.Volume - (tangent.Compressibility * change);
            if (
                Equilibrate(i, change, ref trial)
                && Math.Abs((contents[i].Mass * trial.Volume.Value) - expected) < VolumeTolerance
            )
            {
                continue;
            }

            // The new tangent is taken just beyond the line: the solution overshoots it by far.
            double line = tangent.Side < 0 || (tangent.Side == 0 && lever <= 0) ? 0 : 1;
            double crossing = (line - tangent.Lever) / tangent.LeverDp,
                margin = Beyond * s.Pressure[i];
            if (Equilibrate(i, crossing + Math.Clamp(change - crossing, -margin, margin), ref states[i]))
            {
                Linearise(i, 1 / dt, states[i]);
                again = true;
            }
        }

        return again;
    }

    public override double Advance(double dt, double feedback)
    {
        // Short loops let the processor work on several cells at once.
        Gather(dt);
        for (int i = 1; i <= s.Cells; i++)
        {
            contents[i].Guess = Guess(i, s.PressureChange[i], states[i]);
        }

        for (int i = 1; i <= s.Cells; i++)
        {
            Equilibrate(i, s.PressureChange[i], contents[i].Guess, ref states[i]);
            if (tangents[i].Compressibility * s.Pressure[i] > SoftCavity)
            {
                FitCavity(i);
            }
        }

        double error = 0,
            perSecond = 1 / dt;
        for (int i = 1; i <= s.Cells; i++)
        {
            ref Contents held = ref contents[i];
            ref BoilingProbe state = ref states[i];
            double lost = held.Conductance * (state.Temperature - s.Temperature[i]);
            error = double.MaxNative(
                error,
                Math.Abs(lost) / ((held.Mass * state.HeatCapacity) + held.Conductance)
            );
            (s.Pressure[i], s.Temperature[i], light[i]) = (
                s.Pressure[i] + s.PressureChange[i],
                state.Temperature,
                held.Light
            );
            s.Energy[i] = held.Energy - (held.Conductance * state.Temperature);
            SetTransfer(i, state.Quality * held.Mass, perSecond);
            KeepVelocityIfRenamed(i);
        }

        foreach (PhaseField k in s.Phases)
        {
            k.TrialMass.AsSpan(1, s.Cells).CopyTo(k.Mass.AsSpan(1));
        }

        return error / 2;
    }

    /// <summary>−1 in the liquid, 0 where it boils and 1 in the gas.</summary>
    private static int Side(double lever) =>
        lever <= 0 ? -1
        : lever < 1 ? 0
        : 1;

    /// <summary>Gives a cavity the pressure at which its vapour fills what the liquid leaves free.</summary>
    /// <remarks>
    /// In cold water 1 J/kg boils off vapour for 2 % of the cell, so each change of kinetic energy upsets
    /// its volume, however short the step. A fraction of a pascal restores it.
    /// </remarks>
    private void FitCavity(int i)
    {
        double error = (contents[i].Mass * states[i].Volume.Value) - 1;
        double change = s.PressureChange[i] + (error / tangents[i].Compressibility);
        BoilingProbe trial = states[i];
        if (
            trial.TwoPhase
            && Equilibrate(i, change, ref trial)
            && Math.Abs((contents[i].Mass * trial.Volume.Value) - 1) < Math.Abs(error))
        {
            (states[i], s.PressureChange[i]) = (trial, change);
        }
    }

    private void Gather(double dt)
    {
        for (int i = 1; i <= s.Cells; i++)
        {
            Gather(i, dt, ref contents[i]);
        }
    }

    /// <summary>What a cell holds once the present fluxes have run for a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(int i, double dt, ref Contents held)
    {
        double perVolume = dt * s.Grid.InverseVolume[i],
            before = s.MixtureDensity[i];
        double gas = s.Gas.TrialMass[i],
            mass = gas + liquid.TrialMass[i] + (liquid == s.Oil ? 0 : s.Oil.TrialMass[i]);
        double gasMotion = Kinetic(s.Gas, i),
            liquidMotion = Kinetic(liquid, i),
            gasBefore = s.Gas.Mass[i];

        // The new masses of the phases are not known yet. What the cell gains moves as most of what came in
        // or left.
        bool mostlyGas =
            2 * Math.Abs(gas - gasBefore)
            > Math.Abs(gas - gasBefore) + Math.Abs(mass - gas - before + gasBefore);
        double kinetic =
            (gasBefore * gasMotion)
            + ((before - gasBefore) * liquidMotion)
            + ((mass - before) * (mostlyGas ? gasMotion : liquidMotion));
        (held.Mass, held.Conductance) = (mass, dt * s.Heat.Conductance[i]);
        held.Energy =
            s.Energy[i] + ((s.EnergyFlux[i] - s.EnergyFlux[i + 1]) * perVolume) + (dt * s.Heat.Gain[i]);
        held.Enthalpy =
            held.Energy + s.Pressure[i] - kinetic - (mass * Constants.Gravity * s.Grid.Elevation[i]);
        held.Light = impurities is null ? 1 : Math.Max(impurities.Amount[i], 0) / mass;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Kinetic(PhaseField k, int i) =>
        ((k.Velocity[i] * k.Velocity[i]) + (k.Velocity[i + 1] * k.Velocity[i + 1])) / 4;

    /// <summary>
    /// The warming from a state that gives a cell's contents their energy at its old pressure, and the rise
    /// per pascal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double AtOld, double PerPascal) Warming(int i, in BoilingProbe state)
    {
        ref Contents held = ref contents[i];
        if (s.FixedTemperature is not null)
        {
            return default;
        }

        double enthalpy = state.Enthalpy.Value + (state.Enthalpy.Dp * (s.Pressure[i] - state.Pressure));
        double perJoule = 1 / ((held.Mass * state.HeatCapacity) + held.Conductance);
        double spare = held.Enthalpy - (held.Conductance * state.Temperature) - (held.Mass * enthalpy);
        return (spare * perJoule, (1 - (held.Mass * state.Enthalpy.Dp)) * perJoule);
    }

    /// <summary>Sets a cell's terms in the pressure equation from the tangent at a state.</summary>
    private void Linearise(int i, double perSecond, in BoilingProbe state)
    {
        ref Contents held = ref contents[i];
        ref Tangent tangent = ref tangents[i];
        (double warming, double warmingDp) = Warming(i, state);
        Sloped volume = state.Volume,
            lever = state.Lever;
        double back = s.Pressure[i] - state.Pressure,
            slope = held.Mass * (volume.Dp + (volume.Dt * warmingDp));
        double filled = volume.Value + (volume.Dp * back) + (volume.Dt * warming);
        tangent.Compressibility = Math.Max(-slope, LeastCompressibility);
        tangent.Volume = (held.Mass * filled) - ((slope + tangent.Compressibility) * back);
        tangent.Lever = lever.Value + (lever.Dp * back) + (lever.Dt * warming);
        (tangent.LeverDp, tangent.Side) = (lever.Dp + (lever.Dt * warmingDp), Side(lever.Value));
        double swelling = held.Mass * Math.Abs(volume.Dt),
            allowed = PressureTolerance * state.Pressure * tangent.Compressibility;
        tangent.Tolerance = double.MinNative(allowed * state.HeatCapacity / swelling, EnthalpyTolerance);
        double volumeRate = s.Grid.Volume[i] * perSecond;
        s.Capacity[i] = tangent.Compressibility * volumeRate;
        s.Production[i] = (tangent.Volume - 1 - held.Standing) * volumeRate;
    }

    /// <summary>
    /// Moves a state to the equilibrium of a cell's contents after a change of pressure. False if there is
    /// none.
    /// </summary>
    private bool Equilibrate(int i, double change, ref BoilingProbe state) =>
        Equilibrate(i, change, Guess(i, change, state), ref state);

    /// <summary>The temperature there by the tangent at a state, K.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Guess(int i, double change, in BoilingProbe state)
    {
        const double Furthest = 10;
        (double warming, double warmingDp) = Warming(i, state);
        return state.Temperature + Math.Clamp(warming + (warmingDp * change), -Furthest, Furthest);
    }

    private bool Equilibrate(int i, double change, double guess, ref BoilingProbe state)
    {
        ref Contents held = ref contents[i];
        double pressure = s.Pressure[i] + change,
            perMass = 1 / held.Mass;
        if (!(pressure >= table.Range.MinPressure && pressure <= table.Range.MaxPressure && held.Mass > 0))
        {
            return false;
        }

        if (s.FixedTemperature is double fixedTemperature)
        {
            state.Set(pressure, fixedTemperature, held.Light);
            return true;
        }

        state.Flash(
            pressure,
            (held.Enthalpy + change) * perMass,
            held.Light,
            guess,
            held.Conductance * perMass,
            tangents[i].Tolerance
        );
        return true;
    }

    /// <summary>
    /// A dense fluid that changes its name goes on as it moved, and not as a film of the other phase would
    /// have.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepVelocityIfRenamed(int i)
    {
        if (Math.Abs(states[i].Quality - s.Gas.Fraction[i]) > 1 - 1e-9)
        {
            (PhaseField was, PhaseField now) = states[i].Quality == 1 ? (liquid, s.Gas) : (s.Gas, liquid);
            now.Velocity[i] = was.Velocity[i] < 0 ? was.Velocity[i] : now.Velocity[i];
            now.Velocity[i + 1] = was.Velocity[i + 1] > 0 ? was.Velocity[i + 1] : now.Velocity[i + 1];
        }
    }

    /// <summary>Sets the rates of phase change that leave a cell with a mass of gas.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetTransfer(int i, double gas, double perSecond)
    {
        double boiling = (gas - s.Gas.TrialMass[i]) * perSecond;
        (s.Gas.Transfer[i], liquid.Transfer[i]) = (boiling, -boiling);
    }

    /// <summary>What a cell holds at the end of the step being tried, per volume.</summary>
    private struct Contents
    {
        public double Mass,
            Light;

        /// <summary>
        /// Before the wall's loss, which is <see cref="Conductance"/> times the final temperature.
        /// </summary>
        public double Energy;

        /// <summary>The part of that energy that is enthalpy, at the old pressure.</summary>
        public double Enthalpy;

        /// <summary>J/(m³ K), over the step.</summary>
        public double Conductance;

        /// <summary>The part of its volume error that this step is to leave.</summary>
        public double Standing;

        /// <summary>Its temperature at the end of the step, to first order.</summary>
        public double Guess;
    }

    /// <summary>How a cell's contents respond to the change of pressure, to first order.</summary>
    private struct Tangent
    {
        /// <summary>The part of the cell that they fill with no change, and its fall per pascal.</summary>
        public double Volume,
            Compressibility;

        /// <summary><see cref="BoilingProbe.Lever"/> with no change, and its rise per pascal.</summary>
        public double Lever,
            LeverDp;

        /// <summary>The side of the boiling range on which the tangent was taken.</summary>
        public int Side;

        /// <summary>How closely a flash must meet the enthalpy, J/kg.</summary>
        public double Tolerance;
    }
}
