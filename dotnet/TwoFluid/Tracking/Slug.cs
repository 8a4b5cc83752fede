using TwoFluid.Numerics;

namespace TwoFluid.Tracking;

/// <remarks>Checkpoints store the numbers: add new stages at the end.</remarks>
internal enum SlugStage
{
    /// <summary>Gathering at the inlet or a low point, with its tail held there.</summary>
    Pooling,

    /// <summary>A wave that is sweeping up a thick film. No wake acts on it yet.</summary>
    Forming,

    Running,

    /// <summary>Its front has passed the outlet, and it no longer changes.</summary>
    Leaving,
}

/// <summary>Liquid that stands above the film and moves over it.</summary>
internal struct Slug : IStateful
{
    public long Serial;
    public SlugStage Stage;

    /// <summary>The places (see <see cref="Faces"/>) between which the grid holds its liquid. They close in on its length after its birth.</summary>
    public double Tail, Front;

    /// <summary>The cell that the tail is in.</summary>
    public int Cell;

    /// <summary>Its liquid above the film, m³.</summary>
    public double Excess;

    /// <summary>The length, m, at which its birth is over, and that over the mean of such lengths.</summary>
    public double Target, Appetite;

    /// <summary>The body's length, the tail's velocity, the body's holdup, and when the front reached the outlet.</summary>
    public double Length, Velocity, Holdup, Arrival;

    public void Visit(StateArchive state)
    {
        (Serial, Stage, Cell) = (state.Value("serial", Serial), (SlugStage)state.Value("stage", (int)Stage), state.Value("cell", Cell));
        (Tail, Front, Excess) = (state.Value("tail", Tail), state.Value("front", Front), state.Value("excess", Excess));
        (Target, Appetite, Length) = (state.Value("target", Target), state.Value("appetite", Appetite), state.Value("length", Length));
        (Velocity, Holdup, Arrival) = (state.Value("velocity", Velocity), state.Value("holdup", Holdup), state.Value("arrival", Arrival));
    }
}

/// <summary>Steele, Lea and Flood's (2014) SplitMix64. Unlike <see cref="Random"/>, its state is a number that can be saved.</summary>
internal struct SplitMix(long seed) : IStateful
{
    private ulong state = (ulong)seed;

    /// <summary>In (0, 1).</summary>
    public double Uniform()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (((z ^ (z >> 31)) >> 12) + 0.5) / (1L << 52);
    }

    /// <summary>With a mean of 1 and a standard deviation of <paramref name="spread"/>.</summary>
    public double LogNormal(double spread)
    {
        double variance = Math.Log(1 + (spread * spread));
        return Math.Exp(MathNet.Numerics.Distributions.Normal.InvCDF(-variance / 2, Math.Sqrt(variance), Uniform()));
    }

    public void Visit(StateArchive archive) => state = archive.Value("random", state);
}
