using TwoFluid.Assurance;
using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Networks;
using TwoFluid.Runtime;
using TwoFluid.Solvers;
using TwoFluid.Thermo;
using TwoFluid.Tracking;

namespace TwoFluid;

/// <summary>A fluid in a pipe between two boundaries. Immutable, and safe to solve from several threads.</summary>
/// <param name="Fluid">What flows.</param>
/// <param name="Mesh">The pipe.</param>
/// <param name="Inlet">The boundary at distance 0.</param>
/// <param name="Outlet">The other one; null if the inlet gives both a rate and a pressure.</param>
public sealed record Flowline(Fluid Fluid, Mesh Mesh, Boundary Inlet, Boundary? Outlet)
{
    /// <summary>How heat crosses the wall.</summary>
    public Surroundings Surroundings { get; init; } = Surroundings.Adiabatic;

    /// <summary>The correlations.</summary>
    public ClosureSet Closures { get; init; } = new();

    /// <summary>The oil's wax, which then deposits on a cold wall during a run; null for none.</summary>
    public Wax? Wax { get; init; }

    /// <summary>The steady state of the boundary values at time 0.</summary>
    /// <exception cref="SolverException">There is none, or it was not found.</exception>
    public Profile Steady(Solver? solver = null)
    {
        solver ??= new SemiImplicit();
        Network network = AsNetwork();
        if (solver.OwnSteadyState(Setup(network, solver)) is Profile own)
        {
            return own;
        }

        FlowSystem system = SystemStart.Steady(network, solver);
        Profile profile = SystemResults.ReadLine(system, null, 0, 0);
        profile.Warnings = system.TakeWarnings();
        return profile;
    }

    /// <summary>
    /// Runs for a duration (s), by default from the steady state, and keeps a profile at the start, at each multiple of
    /// <paramref name="every"/> (s) and at the end.
    /// </summary>
    /// <exception cref="SolverException">
    /// No step succeeds. To keep the profiles until then, use <see cref="Start(Solver?, Initial?)"/>.
    /// </exception>
    public History Transient(double duration, double every, Solver? solver = null, Initial? initial = null)
    {
        Pacing.CheckOutput(duration, every);
        return new(Start(solver, initial).Recorder.RecordEvery(every, duration));
    }

    /// <summary>Starts a transient run with slugs or pigs in it.</summary>
    public Simulation Start(Solver? solver, Initial? initial, Trackers trackers)
    {
        solver ??= new SemiImplicit();
        trackers.Check(solver.GetType().Name, Closures);
        return Launch(solver, initial, trackers);
    }

    /// <summary>Starts a transient run, by default from the steady state.</summary>
    public Simulation Start(Solver? solver = null, Initial? initial = null) =>
        Launch(solver ?? new SemiImplicit(), initial, null);

    private Simulation Launch(Solver solver, Initial? initial, Trackers? trackers)
    {
        if (Wax is not null)
        {
            Compatibility.Require(solver.GetType().Name, Compatibility.Wax);
        }

        Network network = AsNetwork();
        GivenState? given = initial is null ? null : new(new() { [network.Pipes[0].Name] = initial });
        return new(
            solver.OwnRun(Setup(network, solver), initial) ?? new SystemRun(network, solver, trackers, given),
            this);
    }

    /// <summary>This line as a network of one pipe.</summary>
    private Network AsNetwork()
    {
        var network = new Network(Fluid) { Closures = Closures, Wax = Wax, IsFlowline = true };
        network.AddPipe("line", Mesh, "inlet", "outlet", Surroundings);
        network.SetBoundary("inlet", Inlet);
        if (Outlet is not null)
        {
            network.SetBoundary("outlet", Outlet);
        }

        return network;
    }

    private LineSetup Setup(Network network, Solver solver)
    {
        if (Mesh.Core is not null)
        {
            Compatibility.Require(solver.GetType().Name, Compatibility.Annulus);
        }

        network.RequireRheology(solver);
        return new(network.FluidIn(network.Pipes[0], Fluid), Mesh, Surroundings, Closures, Inlet, Outlet);
    }
}
