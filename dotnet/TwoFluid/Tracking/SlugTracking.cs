namespace TwoFluid.Tracking;

/// <summary>How slugs are born and interact. Lengths are in pipe diameters.</summary>
public sealed record SlugTracking
{
    /// <summary>Of the random lengths and places of birth.</summary>
    public long Seed { get; init; }

    /// <summary>Whether slugs are born at the inlet.</summary>
    public bool Inlet { get; init; } = true;

    /// <summary>Whether slugs are born wherever the film is thicker than a slug leaves it.</summary>
    public bool Unstable { get; init; } = true;

    /// <summary>Whether slugs are born at low points.</summary>
    public bool Terrain { get; init; } = true;

    /// <summary>The mean length at birth; null takes it from Zabaras's frequency, up to 40.</summary>
    public double? InitialLength { get; init; }

    /// <summary>The standard deviation of the log-normal lengths at birth, over their mean.</summary>
    public double Spread { get; init; } = 0.4;

    /// <summary>A shorter slug collapses.</summary>
    public double MinLength { get; init; } = 12;

    /// <summary>A slug leaves in the film what would make it longer.</summary>
    public double MaxLength { get; init; } = double.PositiveInfinity;

    /// <summary>The length of slug over which the wake of the bubble ahead dies out.</summary>
    public double WakeLength { get; init; } = 15;

    /// <summary>The largest factor by which a wake speeds up a slug's tail; 1 is no wake.</summary>
    public double WakeStrength { get; init; } = 1.3;
}
