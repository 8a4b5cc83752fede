using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>One pipe's part in a time step: the passes over its cells, in their order.</summary>
/// <remarks>
/// The <see cref="Stepper"/> calls the public members in the order in which they stand. Kernels share a pass
/// where the later one needs the earlier one's results only in the same cell or face.
/// </remarks>
internal sealed class PipeStep
{
    private readonly PipeState pipe;
    private readonly PipeKernels kernels;
    private readonly Sweep prediction, coupling, correction, upwinding, transport, update, commitment;

    /// <summary>Null for a fluid model that takes only whole pipes.</summary>
    private readonly DivisibleModel? divisible;

    private double time, dt, feedback;
    private bool hasFronts, hasLowPressure, boils;

    /// <param name="pipe">The pipe.</param>
    /// <param name="threads">See <see cref="Sweep"/>.</param>
    public PipeStep(PipeState pipe, int threads)
    {
        (this.pipe, kernels) = (pipe, pipe.Kernels);
        divisible = pipe.Model is DivisibleModel { NeedsWholePipe: false } model ? model : null;
        Sweep SweepOf(params Pass[] passes) => new(pipe.Cells, threads, passes);
        bool ModelNeedsAll() => divisible is null;
        bool WallNeedsAll() => pipe.Heat.NeedsWholePipe;
        bool IsWaxy() => pipe.Waxy is not null;
        Pass Fronts(bool trial) => new(_ => SharpenFields(trial), () => hasFronts);
        prediction = SweepOf(
            new(range => pipe.Heat.Prepare(range, time, dt), WallNeedsAll),
            new(kernels.FindLayering),
            new(FindDragAndFluxes, IsWaxy),
            new(Carry),
            new(FindHeatGains),
            new(range => SharpenTemperature(range, trial: true)),
            Fronts(trial: true),
            new(PredictBalances, ModelNeedsAll),
            new(range => kernels.FindForces(range, dt, dt), IsWaxy),
            new(range => kernels.SolveMomentum(range, dt, dt)));
        coupling = SweepOf(new(kernels.Couple), new(kernels.SumSources));
        correction = SweepOf(new Pass(range => kernels.Correct(range, ref hasLowPressure)));
        upwinding = SweepOf(new(kernels.MassFluxes), new(range => kernels.Move(range, dt) ? 0 : 1));
        transport = SweepOf(
            new(range => kernels.FindDraining(range, dt)),
            new(range => kernels.Sharpen(range, dt)),
            new(CarryFinally),
            Fronts(trial: false));
        update = SweepOf(
            new(Advance, ModelNeedsAll),
            new(range => LookUp(range) ? 0 : 1, ModelNeedsAll),
            new(BoilAndUpdateTracers, () => boils || pipe.Fields.Tracers.Length > 0),
            new(kernels.KeepMomentum),
            new(kernels.UpdateFractions, IsWaxy),
            new(kernels.CourantRate));
        commitment = SweepOf(new Pass(pipe.Heat.Commit, WallNeedsAll));
    }

    public PipeState Pipe => pipe;

    private CellRange All => CellRange.Whole(pipe.Cells);

    /// <summary>What the step would do at the old velocities, and how the velocities respond to pressure.</summary>
    /// <param name="time">At the step's start, s.</param>
    /// <param name="dt">The step, s.</param>
    /// <param name="feedback">The part of the standing errors in volume and energy to remove in this step.</param>
    public void Predict(double time, double dt, double feedback)
    {
        (this.time, this.dt, this.feedback, hasFronts) = (time, dt, feedback, pipe.Fields.FindFronts());
        (pipe.Pressure[0], pipe.Pressure[pipe.Cells + 1]) = (pipe.Inlet.Node.Pressure, pipe.Outlet.Node.Pressure);
        prediction.Run();
        foreach (IFaceConstraint constraint in pipe.Constraints)
        {
            constraint.OverrideMomentum(time, dt);
        }
    }

    /// <summary>Sets up the cells' pressure equations.</summary>
    public void Couple() => coupling.Run();

    /// <summary>See <see cref="PipeKernels.Correct"/>.</summary>
    public double Correct(out bool low)
    {
        hasLowPressure = false;
        correction.Run();
        low = hasLowPressure;
        return correction[0];
    }

    /// <summary>Takes the solved velocities as the new ones.</summary>
    /// <remarks>Slugs and pigs decide which phases leave the pipe. A junction must know before it passes them on.</remarks>
    public void TakeVelocities()
    {
        foreach (PhaseField k in pipe.Phases)
        {
            All.FacesOf(k.Next).CopyTo(All.FacesOf(k.Velocity));
        }

        pipe.Inlet.Node.Constrain(pipe.Inlet);
        pipe.Outlet.Node.Constrain(pipe.Outlet);
        if (!pipe.DividesFlow)
        {
            return;
        }

        FindSharpFluxes();
        foreach (IFaceConstraint constraint in pipe.Constraints)
        {
            constraint.Divide(time, dt);
        }

        MoveWithinLimits();
    }

    /// <summary>Moves the masses, the fields and the energy at the new velocities.</summary>
    public void Transport()
    {
        if (pipe.DividesFlow)
        {
            foreach (PipeEnd end in pipe.Ends)
            {
                if (end.Node.DistributesFlow)
                {
                    end.SetFluxes();
                }
            }
        }
        else if (pipe.Model.TracksComponents)
        {
            FindSharpFluxes();
        }
        else
        {
            FindUpwindFluxes();
            transport.Run();
            return;
        }

        MoveWithinLimits();
        CarryFinally(All);
        SharpenFields(trial: false);
    }

    /// <summary>Finds the new state of the cells.</summary>
    /// <param name="boils">Whether any cell of the system cavitates.</param>
    public StepOutcome Update(bool boils)
    {
        this.boils = boils;
        update.Run();
        return new(
            OutOfRange: update[1] > 0, VolumeErrorGrowth: update[^2], ThermalError: update[0],
            CourantRate: pipe.CourantRate = update[^1]);
    }

    /// <summary>Counts the step, once it has been accepted.</summary>
    public void Accept()
    {
        commitment.Run();
        pipe.Model.Commit();
        pipe.Inlet.Passed += pipe.Inlet.Rates * dt;
        pipe.Outlet.Passed += pipe.Outlet.Rates * dt;
        foreach (IFaceConstraint constraint in pipe.Constraints)
        {
            constraint.Accept(time, dt);
        }
    }

    private void FindDragAndFluxes(CellRange range)
    {
        kernels.EvaluateDrag(range);
        kernels.MassFluxes(range);
    }

    private void Carry(CellRange range)
    {
        kernels.Move(range, dt);
        kernels.CarryFields(range, dt);
        if (pipe.FixedTemperature is null)
        {
            kernels.EnergyFluxes(range);
        }
    }

    private void CarryFinally(CellRange range)
    {
        Carry(range);
        SharpenTemperature(range, trial: false);
    }

    private void FindHeatGains(CellRange range)
    {
        if (pipe.FixedTemperature is null)
        {
            kernels.FindHeatGains(range);
        }
    }

    private void SharpenTemperature(CellRange range, bool trial)
    {
        if (pipe.FixedTemperature is null)
        {
            kernels.SharpenTemperature(range, dt, trial);
        }
    }

    private void SharpenFields(bool trial)
    {
        if (hasFronts)
        {
            pipe.Fields.Sharpen(dt, trial);
        }
    }

    private void PredictBalances(CellRange range)
    {
        if (divisible is null)
        {
            pipe.Model.Predict(dt, feedback);
        }
        else
        {
            divisible.Predict(range, dt, feedback);
        }

        kernels.PredictLevels(range, dt);
    }

    private double Advance(CellRange range) =>
        divisible?.Advance(range, dt, feedback) ?? pipe.Model.Advance(dt, feedback);

    private bool LookUp(CellRange range) =>
        divisible?.LookUp(range, transfer: true) ?? pipe.Model.LookUp(transfer: true);

    private void BoilAndUpdateTracers(CellRange range)
    {
        if (boils)
        {
            Cavitation.Boil(pipe);
        }

        pipe.Fields.UpdateTracers(dt);
    }

    /// <summary>The first-order fluxes at the new velocities, and the masses that they leave.</summary>
    private void FindUpwindFluxes()
    {
        upwinding.Run();
        LimitOutflows(overdrawn: upwinding[1] > 0);
    }

    private void FindSharpFluxes()
    {
        FindUpwindFluxes();
        kernels.FindDraining(All, dt);
        kernels.Sharpen(All, dt);
    }

    private void MoveWithinLimits() => LimitOutflows(overdrawn: !kernels.Move(All, dt));

    /// <summary>Sees that no cell gives more than it holds, and moves the masses again if that changed anything.</summary>
    private void LimitOutflows(bool overdrawn)
    {
        // What leaves a cell has its old composition, so where that is tracked, what enters cannot make up for it.
        if (!overdrawn && !pipe.Model.TracksComponents)
        {
            return;
        }

        foreach (PhaseField k in pipe.Phases)
        {
            for (int i = 1; i <= pipe.Cells; i++)
            {
                double leaving = (Math.Max(k.Flux[i + 1], 0) - Math.Min(k.Flux[i], 0)) * dt,
                    held = k.Mass[i] * pipe.Grid.Volume[i] * (1 - 1e-13);
                if (leaving > held && leaving > 0)
                {
                    double scale = Math.Max(held, 0) / leaving;
                    k.Flux[i] *= k.Flux[i] < 0 ? scale : 1;
                    k.Flux[i + 1] *= k.Flux[i + 1] > 0 ? scale : 1;
                }
            }
        }

        kernels.Move(All, dt);
    }
}
