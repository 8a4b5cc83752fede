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

    /// <summary>Starts a transient run with slugs or pigs in it.</summary>
    public Simulation Start(Solver? solver, Initial? initial, Trackers trackers) => new(trackers.Attach((solver ?? new SemiImplicit()).Start(Setup, initial)), Inlet);

    /// <summary>Starts a transient run, by default from the steady state.</summary>
    public Simulation Start(Solver? solver = null, Initial? initial = null) => new((solver ?? new SemiImplicit()).Start(Setup, initial), Inlet);
}
