using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace TwoFluid.Solvers;

/// <summary>A value for each phase, slot or face of a pipe, and component.</summary>
/// <remarks>Each row of components is padded with zeros to whole vectors: see <see cref="Rows"/>.</remarks>
internal sealed class ComponentField(PipeState pipe, int count)
{
    /// <summary>All the rows. Fields of one pipe have each at the same <see cref="Start"/>.</summary>
    public readonly Four[] Vectors =
        new Four[pipe.Phases.Length * (pipe.Cells + 2) * Rows.Padded(count) / Rows.Width];

    private readonly int slots = pipe.Cells + 2, length = Rows.Padded(count) / Rows.Width;

    public Span<double> this[int phase, int slot]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Rows.Numbers(Row(phase, slot))[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Start(int phase, int slot) => ((phase * slots) + slot) * length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Four> Row(int phase, int slot) => new(Vectors, Start(phase, slot), length);

    /// <summary>Checkpoints store the values by phase, slot and component, without padding.</summary>
    public void Visit(StateArchive state, string name)
    {
        int rows = Vectors.Length / length;
        double[] packed = new double[rows * count];
        for (int row = 0; row < rows; row++)
        {
            this[0, row].CopyTo(packed.AsSpan(row * count));
        }

        state.Values(name, packed);
        for (int row = 0; row < rows; row++)
        {
            packed.AsSpan(row * count, count).CopyTo(this[0, row]);
        }
    }
}
