using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Stands in for a pipe's table: it supplies the phases' properties, and moves mass and heat between them.</summary>
/// <remarks>The momentum, pressure and flux kernels read only the <see cref="PhaseField"/>s, so they serve any model.</remarks>
internal abstract class FluidModel : IStateful
{
    /// <summary>Whether <see cref="March"/> also finds the temperatures.</summary>
    public virtual bool MarchesTemperature => false;

    /// <summary>Learns what a line's ends are.</summary>
    public abstract void Attach(Boundary inlet, Boundary outlet);

    /// <summary>The next time at which what enters changes course.</summary>
    public abstract double NextBreak(double time);

    /// <summary>The state of what would enter at an end, which the ghost cell then holds.</summary>
    public abstract Equilibrium Enter(PipeEnd end, double pressure, double temperature, double time);

    /// <summary>As <see cref="PipeKernels.LookUpProperties"/>.</summary>
    public abstract bool LookUp(bool transfer);

    /// <summary>As <see cref="PipeKernels.PredictVolumes"/>.</summary>
    public abstract void Predict(double dt, double feedback);

    /// <summary>As <see cref="PipeKernels.Advance"/>.</summary>
    public abstract double Advance(double dt, double feedback);

    public abstract void Save();

    public abstract void Restore();

    public abstract void Visit(StateArchive state);

    /// <summary>Counts the step that was accepted.</summary>
    public abstract void Commit();

    /// <summary>Forgets what the pipe held, before it is filled anew.</summary>
    /// <param name="initial">What it is filled from; null for a steady state.</param>
    public abstract void Reset(Initial? initial);

    /// <summary>Says what the phases are made of wherever only their volume fractions have been set.</summary>
    public abstract void Complete();

    /// <summary>Sets the steady phase rates downstream of the entry's. Returns the largest relative change.</summary>
    public abstract double March(FlowPath path);

    /// <summary>What phase change adds to <see cref="ExitEnergy.Slopes"/>.</summary>
    public virtual (double PerPascal, double PerKelvin) Latent(int cell, int face) => default;

    /// <summary>The wall's heat that passes forward through a face beyond its donor's enthalpy, W, where the model has its own account of it.</summary>
    public virtual double? HeatedOnTheWay(int face) => null;

    /// <param name="profile">Receives the model's results.</param>
    /// <param name="interval">The time since the last report; 0 for the present rates.</param>
    public abstract void Report(Profile profile, double interval);
}
