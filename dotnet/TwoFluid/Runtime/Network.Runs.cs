using TwoFluid.Assurance;
using TwoFluid.Runtime;
using TwoFluid.Solvers;
using TwoFluid.Tracking;

namespace TwoFluid.Networks;

/// <content>The ways to solve a network. Each works on a copy, so later edits do not reach a run.</content>
public sealed partial class Network
{
    /// <summary>The oil's wax, which then deposits on cold walls during a run; null for none.</summary>
    /// <exception cref="InputException">One of its values is out of range.</exception>
    public Wax? Wax
    {
        get;
        set => (Deposition, field) = (value?.Law(), value);
    }

    /// <summary>The steady state of the boundaries and settings at time 0.</summary>
    /// <exception cref="InputException">The network is not complete.</exception>
    /// <exception cref="SolverException">There is none, or it was not found.</exception>
    public NetworkState Steady(Solver? solver = null)
    {
        FlowSystem system = SystemStart.Steady(Copy(), Supported(solver));
        NetworkState state = SystemResults.Read(system, null, 0, 0);
        state.Warnings = system.TakeWarnings();
        return state;
    }

    /// <summary>Runs for a duration (s), and keeps the state at the start, at regular times and at the end.</summary>
    /// <param name="duration">In seconds.</param>
    /// <param name="every">The seconds between the states that are kept.</param>
    /// <param name="solver">By default <see cref="SemiImplicit"/>.</param>
    /// <param name="initial">A state of an earlier run to continue from; by default the steady state.</param>
    /// <param name="trackers">The slugs and pigs to follow.</param>
    /// <exception cref="SolverException">No step succeeds.</exception>
    public NetworkHistory Transient(
        double duration, double every, Solver? solver = null, NetworkState? initial = null, Trackers? trackers = null)
    {
        Pacing.CheckOutput(duration, every);
        return new(Simulate(solver, initial, trackers).Recorder.RecordEvery(every, duration));
    }

    /// <summary>Starts a transient run with any solver, with slugs or pigs, or from an earlier state.</summary>
    /// <param name="solver">By default <see cref="SemiImplicit"/>.</param>
    /// <param name="initial">A state of an earlier run to continue from; by default the steady state.</param>
    /// <param name="trackers">The slugs and pigs to follow.</param>
    /// <exception cref="InputException">The network is not complete, or the solver does not support it.</exception>
    /// <exception cref="SolverException">It has no steady state, or that was not found.</exception>
    public NetworkSimulation Simulate(Solver? solver = null, NetworkState? initial = null, Trackers? trackers = null) =>
        new(new(Copy(), Supported(solver), trackers, initial is null ? null : GivenState.Of(initial)));

    /// <summary>Starts a transient run, whose state at time 0 is by default the steady state.</summary>
    /// <param name="solver">Its settings.</param>
    /// <param name="partNames">To start from a given state: every pipe and vessel.</param>
    /// <param name="initial">The state of each of those. A vessel has one cell.</param>
    /// <exception cref="InputException">The network is not complete.</exception>
    /// <exception cref="SolverException">It has no steady state, or that was not found.</exception>
    public NetworkSimulation Start(
        SemiImplicit? solver = null,
        string[]? partNames = null,
        Initial[]? initial = null) => StartFrom(solver, null, partNames, initial, null, null);

    /// <summary>As <see cref="Start"/>, with any solver, with trackers, and with an earlier state's numbers.</summary>
    /// <remarks>The numbers are those of <see cref="NetworkHistory.GetNumberNames"/>, at one time.</remarks>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public NetworkSimulation StartFrom(
        Solver? solver, Trackers? trackers, string[]? partNames, Initial[]? initial, string[]? numberNames,
        double[]? numbers)
    {
        GivenState? given = partNames is null ? null
            : new(partNames.Zip(initial ?? []).ToDictionary(), (numberNames ?? []).Zip(numbers ?? []).ToDictionary());
        return new(new(Copy(), Supported(solver), trackers, given));
    }

    private static Solver Supported(Solver? solver)
    {
        solver ??= new SemiImplicit();
        Compatibility.Require(solver.GetType().Name, Compatibility.Network);
        return solver;
    }
}
