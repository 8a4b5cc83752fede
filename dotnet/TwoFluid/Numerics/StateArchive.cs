using System.Runtime.InteropServices;

namespace TwoFluid.Numerics;

/// <summary>A part of a run that changes as the run goes on, and so belongs in a checkpoint.</summary>
internal interface IStateful
{
    /// <summary>Shows the archive all that a later step or result depends on. The same code saves and restores.</summary>
    void Visit(StateArchive state);
}

/// <summary>Named numbers, being saved from a run or restored to one that was started in the same way.</summary>
/// <remarks>
/// The names are part of the checkpoint format: never change one, or its meaning. A name that a checkpoint lacks leaves
/// the value as the run's start made it, so state can be added in later releases. Restoring uses up the entries, and
/// one that is left over is an error: state that is retired must still be asked for, as by <c>List("name", [])</c>.
/// </remarks>
internal sealed class StateArchive(IDictionary<string, double[]> entries, bool restoring, string prefix = "")
{
    /// <summary>Whether values are being put back. A class then brings up to date what follows from them.</summary>
    public bool Restoring => restoring;

    /// <summary>The archive of a part, whose names are its own.</summary>
    public StateArchive Within(string name) => new(entries, restoring, $"{prefix}{name}.");

    public void Part(string name, IStateful? part) => part?.Visit(Within(name));

    /// <summary>Parts whose number is fixed at the start.</summary>
    public void Parts(string name, IEnumerable<IStateful> parts)
    {
        int index = 0;
        foreach (IStateful part in parts)
        {
            Part($"{name}{index++}", part);
        }
    }

    /// <summary>Structs whose number is fixed at the start.</summary>
    public void Items<T>(string name, Span<T> items) where T : struct, IStateful
    {
        for (int index = 0; index < items.Length; index++)
        {
            items[index].Visit(Within($"{name}{index}"));
        }
    }

    /// <summary>Structs that come and go.</summary>
    public void Items<T>(string name, List<T> items) where T : struct, IStateful
    {
        int count = Value($"{name}_count", items.Count);
        CollectionsMarshal.SetCount(items, count >= 0 && count <= entries.Count + items.Count ? count : throw Misfit(name));
        Items(name, CollectionsMarshal.AsSpan(items));
    }

    /// <summary>Numbers whose count is fixed at the start. Leave out lane padding, which differs between machines.</summary>
    public void Values(string name, Span<double> values)
    {
        if (!restoring)
        {
            entries.Add(prefix + name, values.ToArray());
        }
        else if (entries.Remove(prefix + name, out double[]? saved))
        {
            (saved.Length == values.Length ? saved : throw Misfit(name)).CopyTo(values);
        }
    }

    /// <summary>Fields from <see cref="Lanes.Allocate"/>, each up to a length. Empty ones are passed over.</summary>
    public void Fields(int length, params ReadOnlySpan<(string Name, double[] Values)> fields)
    {
        foreach ((string name, double[] values) in fields)
        {
            if (values.Length > 0)
            {
                Values(name, values.AsSpan(0, length));
            }
        }
    }

    /// <summary>Numbers whose count changes. Returns those given when saving, and the saved ones when restoring.</summary>
    public double[] List(string name, double[] values)
    {
        if (restoring)
        {
            return entries.Remove(prefix + name, out double[]? saved) ? [.. saved] : values;
        }

        Values(name, values);
        return values;
    }

    /// <summary>Use as <c>x = state.Value("x", x)</c>.</summary>
    public double Value(string name, double value)
    {
        Values(name, new Span<double>(ref value));
        return value;
    }

    public bool Value(string name, bool value) => Value(name, value ? 1.0 : 0.0) != 0;

    public int Value(string name, int value) => (int)Value(name, (double)value);

    public long Value(string name, long value) => (long)Value(name, (double)value);

    /// <summary>All 64 bits, as for a random generator.</summary>
    public ulong Value(string name, ulong value)
    {
        Span<double> halves = [value >> 32, (uint)value];
        Values(name, halves);
        return ((ulong)halves[0] << 32) | (uint)halves[1];
    }

    /// <summary>The error for an entry that cannot belong to this run.</summary>
    public InputException Misfit(string name) => new($"The checkpoint's {prefix}{name} does not fit the case that it holds. Run the case again.");
}
