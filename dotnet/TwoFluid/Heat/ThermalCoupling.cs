using TwoFluid.Numerics;

namespace TwoFluid.Heat;

/// <summary>A solver's own fields of one phase, SI, from <see cref="Lanes.Allocate"/>. Cells count from 1.</summary>
/// <remarks><c>Velocity</c> is at faces: cell i has faces i and i+1.</remarks>
internal sealed record PhaseView(
    double[] Fraction, double[] Density, double[] DensityDt, double[] Velocity, double[] Viscosity,
    double[] HeatCapacity, double[] Conductivity);

/// <summary>What a wall sees of the fluid.</summary>
internal sealed record FluidView(double[] Temperature, PhaseView[] Phases);

/// <summary>
/// The heat that each cell's fluid gains, Gain − Conductance·T, in W per m³ of pipe. Cells count from 1.
/// </summary>
/// <remarks>
/// A solver sets <see cref="Fluid"/> once, and calls <see cref="Settle"/> for a steady or initial state. For each step
/// that it tries it calls <c>Prepare</c>, and <c>Commit</c> if it accepts the step. This base class is a
/// constant exchange.
/// </remarks>
internal class ThermalCoupling : IStateful
{
    public ThermalCoupling(int cells)
    {
        All = CellRange.Whole(cells);
        SteadyConductance = Conductance = Lanes.Allocate(cells + 2);
        SteadyGain = Gain = Lanes.Allocate(cells + 2);
    }

    /// <summary>For the coming step, with T the temperature at its end.</summary>
    public double[] Conductance { get; }

    public double[] Gain { get; }

    /// <summary>
    /// What the exchange would be once the wall has settled. It shapes the temperature within a cell.
    /// </summary>
    public double[] SteadyConductance { get; protected init; }

    public double[] SteadyGain { get; protected init; }

    /// <summary>Whether the solver must keep the conductivities of <see cref="Fluid"/> up to date.</summary>
    public virtual bool NeedsConductivity => false;

    /// <summary>Whether a step must give it all cells at once, and not a range at a time.</summary>
    public virtual bool NeedsWholePipe => false;

    /// <summary>Whether the wall has a heat capacity.</summary>
    public virtual bool StoresHeat => false;

    /// <summary>What couples its wall to another pipe's; null for a constant exchange.</summary>
    public WallSurfaces? Surfaces { get; protected init; }

    public FluidView Fluid { get; set; } = new([], []);

    protected CellRange All { get; }

    /// <summary>The temperature that a cell's fluid tends to at rest; null where no heat is lost.</summary>
    public double? Ambient(int cell) => SteadyConductance[cell] > 0 ? SteadyGain[cell] / SteadyConductance[cell] : null;

    /// <summary>Throws unless a fluid at rest has a steady temperature in every cell.</summary>
    public void RequireRest()
    {
        if (SteadyGain.Zip(SteadyConductance).Any(cell => cell is (not 0, 0)))
        {
            throw new SolverException(
                "No steady state: the line is heated, but has no flow and no heat loss to carry the heat away. Start a transient run from initial=."
            );
        }
    }

    /// <summary>
    /// Brings the wall to steady conduction between the fluid as it is and the surroundings at time 0.
    /// </summary>
    public virtual void Settle()
    {
    }

    /// <summary>
    /// Starts the wall at a time (s) from the columns of an earlier run: see <see cref="WallState"/>.
    /// </summary>
    /// <remarks>Each cell whose wall those do not describe starts settled.</remarks>
    public virtual void Resume(IReadOnlyDictionary<string, double[]> columns, double time)
    {
    }

    /// <summary>
    /// Sets the exchange for a step from the fluid's present state. It changes nothing that a retry would need.
    /// </summary>
    public virtual void Prepare(CellRange range, double time, double dt)
    {
    }

    public void Prepare(double time, double dt) => Prepare(All, time, dt);

    /// <summary>Moves the wall through the prepared step, given the fluid's temperature at its end.</summary>
    public virtual void Commit(CellRange range)
    {
    }

    public void Commit() => Commit(All);

    /// <summary>
    /// How far the surface that a cell's fluid touches is below the fluid, K, and the heat through it, W/m.
    /// </summary>
    public virtual (double Drop, double Loss) AtInnerSurface(int cell) => default;

    /// <summary>
    /// Takes up the diameter (m) and flow area (m²) that a growing deposit leaves in a cell.
    /// </summary>
    public virtual void SetDiameter(int cell, double diameter, double area)
    {
    }

    /// <summary>The first time after this one at which a schedule changes course.</summary>
    public virtual double NextBreak(double time) => double.PositiveInfinity;

    /// <summary>Notes where an inner film that matters lies outside its correlation's range.</summary>
    public virtual void CheckRange(RangeLog log)
    {
    }

    /// <summary>Adds the wall's results, by their names in the Python package.</summary>
    public virtual void Report(IDictionary<string, double[]> columns, IDictionary<string, double> numbers)
    {
    }

    public virtual void Visit(StateArchive state)
    {
    }
}
