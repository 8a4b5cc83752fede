using System.Diagnostics;
using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid;

/// <summary>A transient run that is advanced piece by piece. Use it from one thread at a time.</summary>
public sealed class Simulation
{
    private Boundary inlet, outlet;
    private History recorded = new();

    internal Simulation(IRun run, Boundary inlet) => (Run, this.inlet, outlet, Profile) = (run, inlet, run.Outlet, run.Read());

    /// <summary>Seconds since the start.</summary>
    public double Time => Run.Time;

    /// <summary>The time steps taken.</summary>
    public long Steps => Run.Steps;

    /// <summary>The state at the last time asked for. Its end rates are means since the time before.</summary>
    public Profile Profile { get; private set; }

    /// <summary>The inlet from now on. Its schedules count from the start of the run.</summary>
    public Boundary Inlet
    {
        get => inlet;
        set
        {
            Run.SetBoundaries(value, outlet);
            inlet = value;
        }
    }

    /// <summary>The outlet from now on.</summary>
    public Boundary Outlet
    {
        get => outlet;
        set
        {
            Run.SetBoundaries(inlet, value);
            outlet = value;
        }
    }

    internal IRun Run { get; }

    /// <summary>Advances by a duration (s), in steps of the solver's choosing.</summary>
    /// <exception cref="SolverException">No step succeeds. The last good state is kept.</exception>
    public Profile Advance(double duration)
    {
        Run.Advance(Pacing.After(Time, duration), long.MaxValue);
        return Profile = Run.Read();
    }

    /// <summary>Advances through those of some ascending times (s) that lie ahead, and keeps a profile at each for <see cref="TakeRecord"/>.</summary>
    /// <param name="times">Since the start of the run.</param>
    /// <param name="pauseAfter">Seconds of wall-clock time after which to return early. Calling again continues, with the same result.</param>
    /// <returns>Whether the last time was reached.</returns>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool Record(double[] times, double pauseAfter = double.PositiveInfinity)
    {
        long deadline = Pacing.Deadline(pauseAfter);
        for (int next = Axis.Above(times, Time); next < times.Length; next++)
        {
            if (!Run.Advance(times[next], deadline))
            {
                return false;
            }

            recorded.Add(Profile = Run.Read());
            if (Stopwatch.GetTimestamp() > deadline)
            {
                return next == times.Length - 1;
            }
        }

        return true;
    }

    /// <summary>Keeps a profile of the present state for <see cref="TakeRecord"/>, if the run has moved on since the last one.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void RecordNow()
    {
        if (Time > Profile.Time)
        {
            recorded.Add(Profile = Run.Read());
        }
    }

    /// <summary>Hands over the profiles recorded since the last call.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public History TakeRecord()
    {
        (History taken, recorded) = (recorded, new());
        return taken;
    }

    /// <summary>The present state. Taking it changes no later result.</summary>
    public Checkpoint Save() => Checkpoint.Of(Visit);

    /// <summary>Goes on from the checkpoint of a run that was started as this one was, and given the same boundaries since.</summary>
    public void Restore(Checkpoint checkpoint) => checkpoint.Restore(Visit);

    private void Visit(StateArchive state)
    {
        (Run as IStateful ?? throw new InputException("This solver's runs cannot be saved as checkpoints. Save the profile, and start from it.")).Visit(state);
        Profile = Profile.Visited(state.Within("profile"));
    }
}
