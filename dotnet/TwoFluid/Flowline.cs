using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Heat;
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

    internal LineSetup Setup => new(Surroundings.JouleThomson ? Fluid : new UnthrottledFluid(Fluid, GivenPressure), Mesh, Surroundings, Closures, Inlet, Outlet);

    private double GivenPressure => ((Outlet as FixedPressure ?? Inlet as FixedPressure)?.Pressure.At(0) ?? (Inlet as Flow)?.Pressure) ?? StandardState.Pressure;

    /// <summary>The steady state of the boundary values at time 0.</summary>
    /// <exception cref="SolverException">There is none, or it was not found.</exception>
    public Profile Steady(Solver? solver = null) => (solver ?? new SemiImplicit()).Steady(Setup);

    /// <summary>Runs for a duration (s), by default from the steady state, and keeps a profile at the start, at each multiple of <paramref name="every"/> (s) and at the end.</summary>
    /// <exception cref="SolverException">No step succeeds. To keep the profiles until then, use <see cref="Start(Solver?, Initial?)"/>.</exception>
    public History Transient(double duration, double every, Solver? solver = null, Initial? initial = null)
    {
        if (!(duration > 0 && every > 0 && duration / every is > 0 and <= 1e7))
        {
            throw new InputException($"duration and every must be finite and positive, and keep at most ten million profiles, got {duration} s and {every} s.");
        }

        Simulation run = Start(solver, initial);
        Profile first = run.Profile;
        int count = (int)Math.Ceiling(duration / every * (1 - 1e-9));
        run.Record([.. Enumerable.Range(1, count).Select(i => i < count ? i * every : duration)]);
        return new([first, .. run.TakeRecord().Profiles]);
    }

    /// <summary>Starts a transient run with slugs or pigs in it.</summary>
    public Simulation Start(Solver? solver, Initial? initial, Trackers trackers) => new(trackers.Attach((solver ?? new SemiImplicit()).Start(Setup, initial)), Inlet);

    /// <summary>Starts a transient run, by default from the steady state.</summary>
    public Simulation Start(Solver? solver = null, Initial? initial = null) => new((solver ?? new SemiImplicit()).Start(Setup, initial), Inlet);
}
