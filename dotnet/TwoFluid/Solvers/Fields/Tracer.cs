namespace TwoFluid.Solvers;

/// <summary>A quantity that some of the phases carry, evenly by mass.</summary>
/// <remarks>
/// Give one to <see cref="SemiImplicit.Tracers"/>. It is then transported in pipes, mixed at nodes, restored after a
/// rejected step, kept in checkpoints, taken from an initial state and reported under its name.
/// </remarks>
/// <param name="name">Of its result.</param>
/// <param name="carriers">1 for each phase that carries it, and 0 for the others.</param>
internal abstract class Tracer(string name, PerPhase carriers)
{
    public string Name => name;

    public PerPhase Carriers => carriers;

    /// <summary>Its value where nothing says what the carriers have been through.</summary>
    public virtual double Unknown => 0;

    /// <summary>Its value, per kilogram of its carriers, in what enters by a boundary at a time.</summary>
    public virtual double Entering(Boundary? boundary, double time) => 0;

    /// <summary>The next time at which that value changes its slope.</summary>
    public virtual double NextBreak(Boundary? boundary, double time) => double.PositiveInfinity;

    /// <summary>
    /// The rate at which its value changes as it stays at a pressure (Pa) and temperature (K), per second.
    /// </summary>
    public virtual double Growth(double value, double pressure, double temperature) => 0;

    /// <summary>
    /// Warns, in the pipe's log, of values that should not be trusted. It is called whenever they are reported.
    /// </summary>
    public virtual void Check(PipeState s, double[] value)
    {
    }

    /// <summary>
    /// Its value after a time (s), by a backward Euler step that is exact for growth that is linear in the value.
    /// </summary>
    public double After(double duration, double value, double pressure, double temperature)
    {
        double change = duration * Growth(value, pressure, temperature);
        return change == 0
            ? value
            : value + (change * change / ((2 * change) - (duration * Growth(value + change, pressure, temperature))));
    }

    /// <summary>The same in a cell of a pipe, for growth that depends on more than pressure and temperature.</summary>
    public virtual double After(double duration, double value, PipeState s, int cell) =>
        After(duration, value, s.Pressure[cell], s.Temperature[cell]);

    /// <summary>
    /// Takes the value in every cell to that after the cell's own time (s), which may be 0.
    /// </summary>
    public virtual void Grow(PipeState s, double[] value, double[] duration)
    {
        for (int i = 1; i <= s.Cells; i++)
        {
            value[i] = duration[i] > 0 ? After(duration[i], value[i], s, i) : value[i];
        }
    }

    /// <summary>Called before a steady flow's values are set from cell to cell.</summary>
    public virtual void BeginMarch(PipeState s)
    {
    }

    /// <summary>Gives each carrier a value.</summary>
    public void Put(ref PhaseContents contents, int slot, double value)
    {
        for (int k = 0; k < 3; k++)
        {
            contents[k][slot] = carriers[k] * value;
        }
    }

    /// <summary>Sets each tracer to its value in what enters by a boundary.</summary>
    public static void Enter(Tracer[] tracers, Boundary? boundary, double time, ref PhaseContents contents)
    {
        for (int n = 0; n < tracers.Length; n++)
        {
            tracers[n].Put(ref contents, CarriedAmounts.FirstTracer + n, tracers[n].Entering(boundary, time));
        }
    }
}
