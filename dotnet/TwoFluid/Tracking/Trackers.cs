using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>What a run follows besides the grid's fields.</summary>
/// <remarks>
/// The results are tables of a <see cref="History"/>, in SI. Each row starts with its profile's time. After it,
/// <c>slugs</c> has those that left since the profile before: arrival time, length, velocity, holdup and volume;
/// <c>slugs_in_line</c> has a serial number, the tail's distance, length, velocity, holdup and volume; and
/// <c>pigs</c> has the pig's index, position, velocity, liquid ahead, liquid delivered, time stalled, wax removed, and arrival time or −1.
/// </remarks>
public sealed record Trackers
{
    /// <summary>Follows each slug; null is off.</summary>
    public SlugTracking? Slugs { get; init; }

    /// <summary>Adds the mean slug of each cell to the profiles' columns. It changes no other result.</summary>
    public bool UnitCell { get; init; }

    /// <summary>The pigs, in any order.</summary>
    public Pig[] Pigs { get; init; } = [];

    internal IRun Attach(IRun run)
    {
        if (run is not LineRun { Pipe.Closures.Correlation: null } line)
        {
            throw new InputException("Slugs and pigs are tracked by the SemiImplicit solver in a single pipe. Use that solver, or leave them out.");
        }

        if ((Slugs is not null || UnitCell) && line.Pipe.Closures.Frictionless)
        {
            throw new InputException("Slugs cannot form without friction. Use other closures, or leave the slugs out.");
        }

        line.Pipe.Tracker = new LineTracker(line.Pipe, this);
        return run;
    }
}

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

/// <summary>A pig. SI.</summary>
public sealed record Pig
{
    /// <summary>When it is launched.</summary>
    public double Launch { get; init; }

    /// <summary>Where it is launched, along the pipe.</summary>
    public double Position { get; init; }

    /// <summary>Null is 600 kg/m³ times the cube of the diameter at the launcher.</summary>
    public double? Mass { get; init; }

    /// <summary>The pressure difference that keeps it moving in a level pipe.</summary>
    public double Friction { get; init; } = 3e4;

    /// <summary>The pressure difference that starts it from rest; null is 1.2 times <see cref="Friction"/>.</summary>
    public double? Breakaway { get; init; }

    /// <summary>The area of the opening through it, over the bore's.</summary>
    public double Bypass { get; init; }

    /// <summary>The thickness of the liquid film that it leaves on the wall.</summary>
    public double Film { get; init; }

    /// <summary>The share of a wax deposit's thickness that it scrapes off.</summary>
    public double WaxRemoval { get; init; } = 0.9;

    /// <summary>The force that breaks the deposit, over the cross-section that is scraped off.</summary>
    public double WaxStrength { get; init; } = 1e5;
}
