using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using TwoFluid.Numerics;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace TwoFluid.Solvers;

/// <summary>
/// The states at which the equation of state was last solved, and about which it is expanded: for each, a
/// header and some rows of components.
/// </summary>
/// <remarks>
/// They decide what later steps compute, so a rejected step restores them and a checkpoint holds them. Few
/// change in a step, and only those are copied.
/// </remarks>
/// <typeparam name="THeader">Made of doubles. All zeros mean that there is no anchor.</typeparam>
internal sealed class Anchors<THeader>(int count, int rows, int components)
    where THeader : unmanaged
{
    /// <summary>
    /// After this many steps an anchor's reach shrinks, so that a state that settles becomes exact.
    /// </summary>
    private const double Lifetime = 100;

    private readonly THeader[] headers = new THeader[count], savedHeaders = new THeader[count];
    private readonly int length = Rows.Padded(components) / Rows.Width;
    private readonly Four[] values = new Four[count * rows * Rows.Padded(components) / Rows.Width],
        savedValues = new Four[count * rows * Rows.Padded(components) / Rows.Width];

    private readonly bool[] isEdited = new bool[count];
    private readonly List<int> edited = new(count);

    /// <summary>The number of accepted steps.</summary>
    public double Step { get; private set; }

    /// <summary>Those that have changed since the last accepted step.</summary>
    public ReadOnlySpan<int> Edited => CollectionsMarshal.AsSpan(edited);

    public ref readonly THeader this[int index] => ref headers[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Four> Row(int index, int row) => values.AsSpan(((index * rows) + row) * length, length);

    /// <summary>The part of its first reach that an anchor made at a step still has.</summary>
    public double Reach(double made) => Step - made > Lifetime ? Lifetime / (Step - made) : 1;

    /// <summary>Must be called before an anchor's header or rows are changed.</summary>
    public ref THeader Edit(int index)
    {
        if (!isEdited[index])
        {
            (savedHeaders[index], isEdited[index]) = (headers[index], true);
            Array.Copy(values, index * rows * length, savedValues, index * rows * length, rows * length);
            edited.Add(index);
        }

        return ref headers[index];
    }

    public void Commit()
    {
        Step++;
        Keep();
    }

    /// <summary>Undoes the edits since the last accepted step.</summary>
    public void Restore()
    {
        foreach (int index in edited)
        {
            headers[index] = savedHeaders[index];
            Array.Copy(savedValues, index * rows * length, values, index * rows * length, rows * length);
        }

        Keep();
    }

    public void Clear()
    {
        Array.Clear(headers);
        Keep();
    }

    /// <summary>A run can do without them, so a checkpoint of another layout leaves none.</summary>
    public void Visit(StateArchive state, string name)
    {
        Span<double> head = MemoryMarshal.Cast<THeader, double>(headers.AsSpan()),
            rest = Rows.Numbers(values);
        double[] all = [Step, .. head, .. rest];
        all.AsSpan(0, state.Restoring ? all.Length : 0).Clear();
        state.Guesses(name, all);
        Step = all[0];
        all.AsSpan(1, head.Length).CopyTo(head);
        all.AsSpan(1 + head.Length).CopyTo(rest);
    }

    private void Keep()
    {
        foreach (int index in edited)
        {
            isEdited[index] = false;
        }

        edited.Clear();
    }
}
