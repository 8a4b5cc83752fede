using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>The default solver: two or three fluids on a staggered grid, with steps bound by the flow's speed and not by sound.</summary>
public sealed record SemiImplicit : Solver
{
    /// <summary>The part of a cell that the fastest phase or wave may cross in a step, in (0, 1].</summary>
    public double Cfl { get; init; } = 0.8;

    /// <summary>The longest step, s.</summary>
    public double MaxStep { get; init; } = double.PositiveInfinity;

    /// <summary>How the steady state is found.</summary>
    public SteadyOptions SteadyOptions { get; init; } = new();

    /// <summary>Whether each component is carried by its phases and each cell is flashed, in place of one table for the fluid.</summary>
    public bool Compositional { get; init; }

    /// <summary>The time, s, in which the phases close all but 1/e of their gap to the table's split; 0 for at once.</summary>
    public double RelaxationTime { get; init; }

    /// <summary>Set where the phases are out of equilibrium.</summary>
    internal NonEquilibrium? Films { get; init; }

    /// <summary>The lane type; by default the machine's widest.</summary>
    internal LaneKind? Lanes { get; init; }

    internal override Profile Steady(LineSetup line)
    {
        PipeState pipe = NewPipe(line);
        new SteadyLine(pipe, line.Inlet, line.Outlet, SteadyOptions).Solve();
        return new ProfileReader(pipe).Read(0, 0);
    }

    internal override IRun Start(LineSetup line, Initial? initial)
    {
        Pacing.CheckSteps(Cfl, MaxStep);
        return new LineRun(NewPipe(line), line, initial, this);
    }

    private PipeState NewPipe(LineSetup line) => FluidModels.NewPipe(this, line.Fluid, line.Mesh, line.Surroundings, line.Closures);
}
