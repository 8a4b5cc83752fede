using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>All that describes one line. With no outlet, the inlet gives both a rate and a pressure.</summary>
internal sealed record LineSetup(Fluid Fluid, Mesh Mesh, Surroundings Surroundings, ClosureSet Closures, Boundary Inlet, Boundary? Outlet);

/// <summary>A transient run in progress, by any solver.</summary>
internal interface IRun
{
    double Time { get; }

    long Steps { get; }

    /// <summary>The outlet in force: the one given, or the pressure that the steady state found.</summary>
    Boundary Outlet { get; }

    /// <summary>Steps to a time, or until a stopwatch timestamp passes; pausing changes no result. Returns whether it arrived.</summary>
    bool Advance(double end, long deadline);

    /// <summary>The present state, with the end rates averaged since the last call.</summary>
    Profile Read();

    void SetBoundaries(Boundary inlet, Boundary outlet);
}

/// <summary>A numerical method and its settings.</summary>
public abstract record Solver
{
    private protected Solver()
    {
    }

    internal abstract Profile Steady(LineSetup line);

    /// <summary>Starts from the steady state if <paramref name="initial"/> is null.</summary>
    internal abstract IRun Start(LineSetup line, Initial? initial);
}
