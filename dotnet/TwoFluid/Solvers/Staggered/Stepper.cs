using System.Diagnostics;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Advances pipes and their nodes by the semi-implicit scheme. It allocates nothing per step.</summary>
internal sealed class Stepper : IStateful
{
    private const int MostDonorPasses = 8;

    /// <summary>The part of a cell's volume that a step may take from the wrong donor.</summary>
    private const double DonorTolerance = 1e-6;

    private readonly PipeState[] pipes;
    private readonly PipeStep[] steps;
    private readonly StepControl control;
    private readonly IEquipment? equipment;
    private Node[] nodes = [];
    private PressureSystem pressure;

    /// <summary>Why the equipment could not take the last step tried.</summary>
    private string? refusal;

    /// <param name="pipes">The pipes, with their nodes.</param>
    /// <param name="cfl">The Courant number to aim for.</param>
    /// <param name="maxStep">The longest step, s.</param>
    /// <param name="equipment">What lies between the pipes, if anything does.</param>
    /// <param name="threads">The most that work on a long pipe.</param>
    public Stepper(PipeState[] pipes, double cfl, double maxStep, IEquipment? equipment, int threads)
    {
        (this.pipes, this.equipment) = (pipes, equipment);
        steps = [.. pipes.Select(pipe => new PipeStep(pipe, threads))];
        control = new(pipes, cfl, maxStep);
        Connect();
    }

    public double Time { get; private set; }

    public long Steps { get; private set; }

    public long Rejected { get; private set; }

    /// <summary>Takes up the nodes that the pipes' ends now have.</summary>
    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(pressure))]
    public void Connect()
    {
        nodes =
        [
            .. pipes.SelectMany(pipe => pipe.Ends).Select(end => end.Node).Concat(equipment?.Nodes ?? []).Distinct(),
        ];
        pressure = new(pipes, nodes, equipment);
        control.Disturb();
    }

    /// <summary>
    /// Steps to a time, or until a <see cref="Stopwatch"/> timestamp passes. Returns whether it arrived.
    /// </summary>
    /// <exception cref="SolverException">No step succeeds. The last good state is kept.</exception>
    public bool Advance(double end, long deadline = long.MaxValue)
    {
        while (Time < end)
        {
            double knot = equipment?.NextBreak(Time) ?? double.PositiveInfinity;
            foreach (Node node in nodes)
            {
                knot = Math.Min(knot, node.NextBreak(Time));
            }

            foreach (PipeState pipe in pipes)
            {
                knot = Math.Min(
                    knot,
                    Math.Min(
                        pipe.Heat.NextBreak(Time),
                        Math.Min(pipe.Model.NextBreak(Time), pipe.Fields.NextBreak(Time))));
                foreach (IFaceConstraint constraint in pipe.Constraints)
                {
                    knot = Math.Min(knot, constraint.NextBreak(Time));
                }
            }

            Step(Math.Min(end, knot));
            if (Time == knot)
            {
                control.Disturb();
            }

            if (deadline != long.MaxValue && Stopwatch.GetTimestamp() > deadline)
            {
                break;
            }
        }

        return Time >= end;
    }

    /// <summary>Its clock. The pipes and nodes are visited by the run, which knows their names.</summary>
    public void Visit(StateArchive state)
    {
        (Time, Steps, Rejected) = (
            state.Value("time", Time),
            state.Value("steps", Steps),
            state.Value("rejected", Rejected));
        state.Part("control", control);
    }

    private void Step(double stop)
    {
        double longest = equipment?.LongestStep(Time) ?? double.PositiveInfinity;
        foreach (PipeState pipe in pipes)
        {
            pipe.Save();
            foreach (IFaceConstraint constraint in pipe.Constraints)
            {
                longest = Math.Min(longest, constraint.LongestStep);
            }
        }

        foreach (Node node in nodes)
        {
            node.Save();
        }

        while (true)
        {
            double count = Math.Max(1, Math.Ceiling(((stop - Time) / Math.Min(control.Step, longest)) - 1e-9)),
                dt = (stop - Time) / count;
            StepOutcome outcome = Try(dt);
            if (control.Accepts(dt, outcome))
            {
                Accept();
                Time = count > 1 ? Time + dt : stop;
                equipment?.Accept(Time, dt);
                if (Steps % StateChecks.Interval == 0)
                {
                    CheckState();
                }

                return;
            }

            string? failure = control.GivesUp ? refusal ?? StepDiagnosis.Explain(pipes, outcome) : null;
            Restore();
            if (failure is not null)
            {
                control.Disturb();
                throw new SolverException($"No time step succeeds at {Time:G6} s: {failure}.");
            }
        }
    }

    private StepOutcome Try(double dt)
    {
        double feedback = control.Feedback(dt);
        foreach (Node node in nodes)
        {
            node.Begin(Time, dt);
        }

        foreach (PipeStep step in steps)
        {
            step.Predict(Time, dt, control.Feedback(dt, step.Pipe));
        }

        equipment?.Predict(Time, dt);
        bool boils = SolvePressure(dt, feedback);
        while (ConstraintsRevise(dt))
        {
            boils |= SolvePressure(dt, feedback);
        }

        foreach (PipeStep step in steps)
        {
            step.TakeVelocities();
        }

        equipment?.Distribute(dt);
        foreach (PipeStep step in steps)
        {
            step.Transport();
        }

        refusal = equipment?.Finish(dt);
        StepOutcome outcome = default(StepOutcome) with { OutOfRange = refusal is not null };
        foreach (PipeStep step in steps)
        {
            outcome = outcome.Worst(step.Update(boils));
        }

        foreach (Node node in nodes)
        {
            node.Finish(dt);
        }

        return outcome;
    }

    /// <summary>
    /// Solves again while a velocity that changed sign has drawn on the wrong cell, or liquid starts to boil. Returns
    /// whether any cavitates.
    /// </summary>
    private bool SolvePressure(double dt, double feedback)
    {
        double wrong = double.PositiveInfinity;
        bool boils = false;
        for (int pass = 0; pass < MostDonorPasses && wrong * dt > DonorTolerance; pass++)
        {
            foreach (PipeStep step in steps)
            {
                step.Couple();
            }

            pressure.Solve(dt, feedback);
            wrong = 0;
            foreach (PipeStep step in steps)
            {
                wrong = Math.Max(wrong, step.Correct(out bool low));
                if (step.Pipe.Model.Relinearise(dt))
                {
                    wrong = double.PositiveInfinity;
                }
                else if (low && Cavitation.Pin(step.Pipe))
                {
                    (wrong, boils) = (double.PositiveInfinity, true);
                }
            }
        }

        return boils;
    }

    private bool ConstraintsRevise(double dt)
    {
        bool revised = false;
        foreach (PipeState pipe in pipes)
        {
            foreach (IFaceConstraint constraint in pipe.Constraints)
            {
                revised |= constraint.Revise(dt);
            }
        }

        return revised;
    }

    private void Accept()
    {
        Steps++;
        foreach (PipeStep step in steps)
        {
            step.Accept();
        }
    }

    private void CheckState()
    {
        foreach (PipeState pipe in pipes)
        {
            StateChecks.Run(pipe, Time);
        }

        foreach (Node node in nodes)
        {
            node.Check(Time);
        }
    }

    private void Restore()
    {
        Rejected++;
        foreach (PipeState pipe in pipes)
        {
            pipe.Restore();
        }

        foreach (Node node in nodes)
        {
            node.Restore();
        }
    }
}
