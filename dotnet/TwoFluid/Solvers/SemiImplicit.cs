using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>
/// The default solver: two or three fluids on a staggered grid, with steps bound by the flow's speed and not by sound.
/// </summary>
public sealed record SemiImplicit : Solver
{
    /// <summary>The part of a cell that the fastest phase or wave may cross in a step, in (0, 1].</summary>
    public double Cfl { get; init; } = 0.8;

    /// <summary>The longest step, s.</summary>
    public double MaxStep { get; init; } = double.PositiveInfinity;

    /// <summary>How the steady state is found.</summary>
    public SteadyOptions SteadyOptions { get; init; } = new();

    /// <summary>
    /// Whether each component is carried by its phases and each cell is flashed, in place of one table for the fluid.
    /// </summary>
    public bool Compositional { get; init; }

    /// <summary>
    /// The time, s, in which the phases close all but 1/e of their gap to the table's split; 0 for at once.
    /// </summary>
    public double RelaxationTime { get; init; }

    /// <summary>Set where the phases are out of equilibrium.</summary>
    internal NonEquilibrium? Films { get; init; }

    /// <summary>Quantities that the phases carry without acting on the flow.</summary>
    internal Tracer[] Tracers { get; init; } = [];

    /// <summary>The lane type; by default the machine's widest.</summary>
    internal LaneKind? Lanes { get; init; }

    /// <summary>
    /// Scales how far a flash of tracked components is reused. Tests compare with 0, which never does.
    /// </summary>
    internal double FlashReach { get; init; } = 1;

    /// <summary>The most threads that work on one long pipe. See <see cref="Sweep"/>.</summary>
    internal int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// Whether each phase has a composition or a temperature of its own, which boundaries may then give.
    /// </summary>
    internal bool TracksPhases => Compositional || Films is not null;

    internal override SemiImplicit Settings => this;
}
