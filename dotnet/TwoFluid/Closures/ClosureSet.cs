namespace TwoFluid.Closures;

/// <summary>The choice of correlations. The defaults are the validated set.</summary>
public sealed record ClosureSet
{
    /// <summary>No wall or interface friction, for exact solutions.</summary>
    public bool Frictionless { get; init; }
}
