namespace TwoFluid.Solvers;

/// <summary>A value for each phase, slot or face of a pipe, and component.</summary>
/// <remarks>Checkpoints store <see cref="Values"/> in this order.</remarks>
internal sealed class ComponentField(PipeState pipe, int count)
{
    private readonly int slots = pipe.Cells + 2;

    public double[] Values { get; } = new double[pipe.Phases.Length * (pipe.Cells + 2) * count];

    public Span<double> this[int phase, int slot] => Values.AsSpan(((phase * slots) + slot) * count, count);
}
