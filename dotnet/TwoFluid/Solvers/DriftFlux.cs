using TwoFluid.Closures;

namespace TwoFluid.Solvers;

/// <summary>The drift-flux model: the default scheme, with the slip set by a drift law and the wall friction of a mixture.</summary>
public sealed record DriftFlux : Solver
{
    /// <summary>The drift law; by default that of the line's closures, whose own default is Bhagwat and Ghajar's.</summary>
    public DriftModel Slip { get; init; }

    /// <summary>The scheme and its settings.</summary>
    public SemiImplicit Scheme { get; init; } = new();

    internal override Profile Steady(LineSetup line) => Scheme.Steady(Drifting(line));

    internal override IRun Start(LineSetup line, Initial? initial) => Scheme.Start(Drifting(line), initial);

    private LineSetup Drifting(LineSetup line) => line with
    {
        Closures = line.Closures with { Correlation = PointMethod.DriftFlux, Drift = Slip == DriftModel.Default ? line.Closures.Drift : Slip },
    };
}
