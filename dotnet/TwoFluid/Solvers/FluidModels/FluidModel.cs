using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Supplies the properties of a pipe's phases, and moves mass and heat between them.</summary>
/// <remarks>
/// Every pipe has one. The momentum, pressure and flux kernels read only the <see cref="PhaseField"/>s that
/// it fills, so they serve any model. A time step calls <see cref="Predict"/>, <see cref="Relinearise"/>,
/// <see cref="Advance"/> and <see cref="LookUp"/>, in that order. The steady solver calls <see cref="March"/>.
/// </remarks>
internal abstract class FluidModel : IStateful
{
    /// <summary>Whether it carries each of the fluid's components, so that a boundary may give a composition.</summary>
    public virtual bool TracksComponents => false;

    /// <summary>Whether it offers <see cref="Equilibrate"/>, because its phases exchange mass at equilibrium.</summary>
    public virtual bool ChangesPhase => false;

    /// <summary>Whether <see cref="March"/> also finds the temperatures.</summary>
    public virtual bool MarchesTemperature => false;

    /// <summary>Takes note of the boundaries at the pipe's ends.</summary>
    public virtual void Attach(Boundary inlet, Boundary outlet)
    {
    }

    /// <summary>The next time at which the composition of what enters changes its slope.</summary>
    public virtual double NextBreak(double time) => double.PositiveInfinity;

    /// <summary>The state of the fluid that would enter at an end.</summary>
    public abstract Equilibrium Enter(PipeEnd end, double pressure, double temperature, double time);

    /// <summary>Sets the phases' properties at each cell's pressure and temperature.</summary>
    /// <param name="transfer">Whether this ends a step, so that mass first moves between the phases.</param>
    /// <returns>False if a cell lies outside the fluid's range.</returns>
    public abstract bool LookUp(bool transfer);

    /// <summary>Sets each cell's terms in the pressure equation, as if the present fluxes held over the step.</summary>
    /// <param name="dt">The step, s.</param>
    /// <param name="feedback">The part of the standing errors in volume and energy to remove in this step.</param>
    public abstract void Predict(double dt, double feedback);

    /// <summary>Corrects those terms where the pressure change just solved for crosses a phase boundary.</summary>
    /// <returns>Whether the pressure must be solved again.</returns>
    public virtual bool Relinearise(double dt) => false;

    /// <summary>Takes the transported masses, the energy and the pressure change as the new state.</summary>
    /// <returns>The largest error in temperature, K, from taking the heat loss at the step's end.</returns>
    public abstract double Advance(double dt, double feedback);

    /// <summary>
    /// The volume and enthalpy of the transported masses and amounts at equilibrium, for a scheme that finds the state
    /// itself.
    /// </summary>
    public virtual PhaseChangeTerms Equilibrate() => throw new NotSupportedException();

    /// <summary>Remembers its own state before a step, for <see cref="Restore"/>.</summary>
    public virtual void Save()
    {
    }

    /// <summary>Undoes a step that was rejected.</summary>
    public virtual void Restore()
    {
    }

    public virtual void Visit(StateArchive state)
    {
    }

    /// <summary>Counts the step that was accepted.</summary>
    public virtual void Commit()
    {
    }

    /// <summary>Forgets what the pipe held, before it is filled anew.</summary>
    /// <param name="initial">What it is filled from; null for a steady state.</param>
    public virtual void Reset(Initial? initial)
    {
    }

    /// <summary>
    /// Gives the phases their compositions in the cells where only their volume fractions have been set.
    /// </summary>
    public virtual void Complete()
    {
    }

    /// <summary>Sets the steady phase rates downstream of the entry's.</summary>
    /// <returns>
    /// The largest relative change that the steady iteration cannot see in pressure, temperature or holdup.
    /// </returns>
    public abstract double March(FlowPath path, in Feed feed);

    /// <summary>A stream of a cell's phases in given mass fractions, which holds until the next call.</summary>
    /// <returns>Null if the stream keeps its phases as it expands.</returns>
    public virtual ExpandingStream? Leaving(int cell, PerPhase fractions) => null;

    /// <summary>What phase change adds to <see cref="ExitEnergy.Slopes"/>.</summary>
    public virtual (double PerPascal, double PerKelvin) Latent(int cell, int face) => default;

    /// <summary>The enthalpy of the stream that leaves a cell through a face, at another state, J/kg.</summary>
    /// <returns>Null if it is that of the feed in the fluid's table.</returns>
    public virtual double? StreamEnthalpy(int cell, int face, double pressure, double temperature) => null;

    /// <summary>The wall's heat that passes forward through a face beyond its donor's enthalpy, W.</summary>
    /// <returns>Null unless the model keeps its own account of that heat.</returns>
    public virtual double? HeatedOnTheWay(int face) => null;

    /// <summary>Adds the model's results to a profile.</summary>
    /// <param name="profile">Receives them.</param>
    /// <param name="interval">The time since the last report; 0 for the present rates.</param>
    public virtual void Report(Profile profile, double interval)
    {
    }
}
