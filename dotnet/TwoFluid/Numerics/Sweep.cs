using System.Runtime.ExceptionServices;

namespace TwoFluid.Numerics;

/// <summary>One pass of a <see cref="Sweep"/>.</summary>
/// <param name="Work">
/// Writes to a range of cells and faces. It may read the neighbours of that range, except in the fields that it
/// writes itself. It returns a measure, of which the sweep keeps the largest.
/// </param>
/// <param name="NeedsWholePipe">Says at the start of a sweep whether the pass must be given all cells at once.</param>
internal readonly record struct Pass(Func<CellRange, double> Work, Func<bool>? NeedsWholePipe = null)
{
    public Pass(Action<CellRange> work, Func<bool>? needsWholePipe = null)
        : this(
            range =>
            {
                work(range);
                return 0;
            },
            needsWholePipe)
    {
    }
}

/// <summary>Runs passes over a pipe, with the very result of running each over all cells in turn.</summary>
/// <remarks>
/// A long pipe's fields do not fit in the processor's cache. So all passes go along it together, a block at a time,
/// each one lane behind the pass before it (loop skewing). The pipe is also cut into segments, which threads take
/// on at the same time. A segment's passes stop one lane further from its edges each, and the calling thread then
/// fills the gaps. Those include the pipe's two ends, so no other thread ever touches a node.
/// </remarks>
internal sealed class Sweep : IThreadPoolWorkItem
{
    /// <summary>Segments begin after a multiple of this many cells.</summary>
    public const int SegmentUnit = 512;

    /// <summary>A shorter pipe is taken whole, since it fits the cache and would not repay waking a thread.</summary>
    public const int LeastCells = 2 * SegmentUnit;

    private const int Lag = Lanes.Widest, Margin = 2 * Lag;

    /// <summary>The cells that a pass takes at a time. Shorter runs would defeat the processor's prefetching.</summary>
    private const int Block = 512;

    private readonly Pass[] passes;
    private readonly int cells;
    private readonly bool[] whole;
    private readonly double[] largest;

    /// <summary>The first cell of each segment, and after them the first cell of the outlet's lane.</summary>
    private readonly int[] edges;

    /// <summary>By segment and pass, the largest measure.</summary>
    private readonly double[][] measures;

    private int firstPass, endPass, unclaimed, unfinished;
    private ExceptionDispatchInfo? failure;

    /// <param name="cells">The pipe's.</param>
    /// <param name="threads">The most that may work on it; 0 to run each pass over the whole pipe.</param>
    /// <param name="passes">In their order.</param>
    public Sweep(int cells, int threads, params Pass[] passes)
    {
        (this.passes, this.cells) = (passes, cells);
        (whole, largest) = (new bool[passes.Length], new double[passes.Length]);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(2 * (Margin + (passes.Length * Lag)), SegmentUnit);
        int units = cells / SegmentUnit, segments = cells < LeastCells ? 0 : Math.Min(threads, units);
        edges =
        [
            .. Enumerable.Range(0, segments).Select(k => 1 + (k * units / segments * SegmentUnit)),
            1 + (cells / Lag * Lag),
        ];
        measures = [.. Enumerable.Range(0, segments).Select(_ => new double[passes.Length])];
    }

    /// <summary>The largest measure that a pass returned in the last run; NaN if any was.</summary>
    public double this[Index pass] => largest[pass];

    public void Run()
    {
        CellRange all = CellRange.Whole(cells);
        for (int pass = 0; pass < passes.Length; pass++)
        {
            whole[pass] = measures.Length == 0 || passes[pass].NeedsWholePipe?.Invoke() == true;
        }

        for (int pass = 0; pass < passes.Length;)
        {
            if (whole[pass])
            {
                largest[pass] = passes[pass].Work(all);
                pass++;
                continue;
            }

            int next = Array.IndexOf(whole, true, pass);
            (firstPass, endPass) = (pass, pass = next < 0 ? passes.Length : next);
            RunSegments();
            FillGaps();
        }
    }

    /// <summary>Takes on segments until none is left. A thread that comes late finds none, and is not waited for.</summary>
    void IThreadPoolWorkItem.Execute()
    {
        for (int left; (left = Volatile.Read(ref unclaimed)) > 0;)
        {
            if (Interlocked.CompareExchange(ref unclaimed, left - 1, left) != left)
            {
                continue;
            }

            try
            {
                RunSegment(left - 1);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }

            Interlocked.Decrement(ref unfinished);
        }
    }

    private void RunSegments()
    {
        unfinished = measures.Length;
        Volatile.Write(ref unclaimed, measures.Length);
        for (int helper = 1; helper < measures.Length; helper++)
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }

        ((IThreadPoolWorkItem)this).Execute();
        for (SpinWait wait = default; Volatile.Read(ref unfinished) > 0;)
        {
            wait.SpinOnce(sleep1Threshold: -1);
        }

        Interlocked.Exchange(ref failure, null)?.Throw();
    }

    /// <summary>How far a pass keeps from a segment's edges.</summary>
    private int Inset(int pass) => Margin + ((pass - firstPass) * Lag);

    private void RunSegment(int segment)
    {
        double[] found = measures[segment];
        found.AsSpan(firstPass..endPass).Fill(double.NegativeInfinity);
        (int start, int end) = (edges[segment], edges[segment + 1]);
        for (int front = start; front < end; front += Block)
        {
            for (int pass = firstPass; pass < endPass; pass++)
            {
                int inset = Inset(pass);
                int first = Math.Max(front - inset, start + inset), stop = Math.Min(front + Block, end) - inset;
                if (first < stop)
                {
                    found[pass] = Math.Max(found[pass], passes[pass].Work(new(first, stop - 1, cells)));
                }
            }
        }
    }

    private void FillGaps()
    {
        for (int pass = firstPass; pass < endPass; pass++)
        {
            largest[pass] = double.NegativeInfinity;
            for (int k = 0; k < edges.Length; k++)
            {
                bool last = k == measures.Length;
                CellRange gap = new(
                    Math.Max(edges[k] - Inset(pass), 1), last ? cells + 1 : edges[k] + Inset(pass) - 1, cells);
                double measure = passes[pass].Work(gap);
                largest[pass] = Math.Max(largest[pass], last ? measure : Math.Max(measure, measures[k][pass]));
            }
        }
    }
}
