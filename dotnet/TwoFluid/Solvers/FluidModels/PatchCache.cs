using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>A lane of states, each at its offset within its own rectangle of a table.</summary>
internal readonly struct TablePatch<V>(
    double[] patches, int at, V pressure, V temperature, bool extrapolated = false)
    where V : struct, ILane<V>
{
    /// <summary>Whether any of the states lies outside the table.</summary>
    public bool IsExtrapolated => extrapolated;

    /// <summary>A column's value and its derivatives.</summary>
    public Sloped<V> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            int c = at + (4 * column * V.Count);
            V perKelvin = V.Load(patches, c + (2 * V.Count)), cross = V.Load(patches, c + (3 * V.Count));
            V perPascal = V.MultiplyAdd(cross, temperature, V.Load(patches, c + V.Count));
            return new(
                V.MultiplyAdd(perPascal, pressure, V.MultiplyAdd(perKelvin, temperature, V.Load(patches, c))),
                perPascal,
                V.MultiplyAdd(cross, pressure, perKelvin));
        }
    }

    public Sloped<V> this[Property column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => this[(int)column];
    }

    public Sloped<V> this[LumpColumn column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => this[(int)column];
    }
}

/// <summary>For each of some cells, the interpolant of the table rectangle that it is in.</summary>
/// <remarks>
/// A look-up is then plain arithmetic with no gather, and the table is searched only when a cell crosses a grid line.
/// On a long pipe most lanes lie in the same rectangles as the lane before, and read its coefficients, which are
/// still in the processor's cache. A state on a grid line belongs to the rectangle above it, so no result depends
/// on what was looked up before.
/// </remarks>
internal sealed class PatchCache<V>
    where V : struct, ILane<V>
{
    private const int Bounds = 4;
    private const double Far = 1e300;

    private readonly PropertyTable table;
    private readonly int cells, columns, stride;

    /// <summary>
    /// For each lane of cells: the rectangle's bounds, then four coefficients per column, a lane each.
    /// </summary>
    private readonly double[] patches;

    /// <summary>For each lane of a long pipe, where in <see cref="patches"/> it last found its own. Else empty.</summary>
    private readonly int[] used;

    /// <param name="table">What is looked up.</param>
    /// <param name="columns">How many of its leading columns.</param>
    /// <param name="cells">How many states, which count from 1.</param>
    public PatchCache(PropertyTable table, int columns, int cells)
    {
        (this.table, this.columns, this.cells, stride) = (table, columns, cells, (Bounds + (4 * columns)) * V.Count);
        int blocks = (cells + V.Count - 1) / V.Count;
        patches = CacheLines.Aligned<double>(blocks * stride, first: 0, cells);
        used = cells < Sweep.LeastCells ? [] : [.. Enumerable.Range(0, blocks).Select(block => block * stride)];

        // Slots past the last cell get a boundless patch in which every column is 1.
        for (int slot = cells; slot < blocks * V.Count; slot++)
        {
            int at = ((blocks - 1) * stride) + (slot % V.Count);
            (patches[at], patches[at + V.Count], patches[at + (2 * V.Count)], patches[at + (3 * V.Count)]) = (
                -Far, Far, -Far, Far);
            for (int column = 0; column < columns; column++)
            {
                patches[at + ((Bounds + (4 * column)) * V.Count)] = 1;
            }
        }
    }

    /// <summary>The patches of the lane of cells that starts at <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TablePatch<V> At(int first, V pressure, V temperature)
    {
        int at = used.Length > 0 ? Shared(first, pressure, temperature) : (first - 1) / V.Count * stride;
        bool extrapolated = Misses(at, pressure, temperature) && Refresh(first, at, pressure, temperature);
        return new(
            patches, at + (Bounds * V.Count), pressure - V.Load(patches, at),
            temperature - V.Load(patches, at + (2 * V.Count)), extrapolated);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Misses(int at, V pressure, V temperature) => V.Any(
        (pressure < V.Load(patches, at)) | (pressure > V.Load(patches, at + V.Count))
        | (temperature < V.Load(patches, at + (2 * V.Count))) | (temperature > V.Load(patches, at + (3 * V.Count))));

    /// <summary>The place of the patches that the lane before used, if they fit, or else of the lane's own.</summary>
    /// <remarks>Another thread may be at work before the start of a segment, and the last lane has padding.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Shared(int first, V pressure, V temperature)
    {
        int block = (first - 1) / V.Count;
        bool shares = (first - 1) % Sweep.SegmentUnit > 0
            && block < used.Length - 1
            && !Misses(used[block - 1], pressure, temperature);
        return used[block] = shares ? used[block - 1] : block * stride;
    }

    /// <summary>Returns whether any state lies outside the table.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Refresh(int first, int block, V pressure, V temperature)
    {
        Span<double> coefficients = stackalloc double[4 * columns];
        StateRange range = new(1, 0, 1, 0);
        bool outside = false;
        for (int lane = 0, at = block; lane < V.Count && first + lane <= cells; lane++, at++)
        {
            (double p, double t) = (pressure[lane], temperature[lane]);
            var held = new StateRange(
                patches[at], patches[at + V.Count], patches[at + (2 * V.Count)], patches[at + (3 * V.Count)]);
            if (held.Contains(p, t))
            {
                continue;
            }

            // Neighbours are often in the same rectangle.
            if (!range.Contains(p, t))
            {
                range = table.Patch(p, t, coefficients);
                outside |= !range.Contains(p, t);
                range = new(
                    range.MinPressure, Below(range.MaxPressure, table.Range.MaxPressure),
                    range.MinTemperature, Below(range.MaxTemperature, table.Range.MaxTemperature));
            }

            (patches[at], patches[at + V.Count]) = (range.MinPressure, range.MaxPressure);
            (patches[at + (2 * V.Count)], patches[at + (3 * V.Count)]) = (range.MinTemperature, range.MaxTemperature);
            for (int k = 0, to = at + (Bounds * V.Count); k < coefficients.Length; k++, to += V.Count)
            {
                patches[to] = coefficients[k];
            }
        }

        return outside;
    }

    /// <summary>The last number before a grid line, or the table's edge itself.</summary>
    private static double Below(double line, double edge) => line < edge ? Math.BitDecrement(line) : line;
}
