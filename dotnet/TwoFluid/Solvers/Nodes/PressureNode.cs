using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>The mass fractions of what a node sends into a pipe, given the fluid's state there.</summary>
internal delegate PerPhase Mixture(double time, in Equilibrium state);

/// <summary>A given pressure. With no <paramref name="temperature"/>, what enters is as warm as the pipe's end.</summary>
internal sealed class PressureNode(FixedPressure boundary, Schedule? temperature, Mixture mixture) : Node
{
    private double end;

    public override double NextBreak(double time) => boundary.NextBreak(time);

    public override void Start(double time)
    {
        Pressure = boundary.Pressure.At(time);
        base.Start(time);
    }

    public override void Begin(double time, double dt) => PressureChange = boundary.Pressure.At(end = time + dt) - Pressure;

    /// <summary>The state and the mass fractions of what would enter a pipe.</summary>
    public (Equilibrium State, PerPhase Mixture) Offer(PipeEnd at)
    {
        Equilibrium state = at.Entering(Pressure, temperature?.At(end) ?? at.Pipe.Temperature[at.Cell], end);
        return (state, mixture(end, state));
    }

    public override PerPhase Rates(PipeEnd end)
    {
        (Equilibrium state, PerPhase fractions) = Offer(end);
        return end.Exchange(fractions, state);
    }
}
