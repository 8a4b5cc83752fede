using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Corrects the pressure equation of cells that a step takes through their bubble point.</summary>
/// <remarks>
/// An oil is far more compressible below that pressure than above it. Where the pressure change that was solved for
/// crosses it, the cell gets the straight line of the other side, and the pressure is solved again.
/// </remarks>
internal sealed class BubblePointCrossing<V>(PipeState s)
    where V : struct, ILane<V>
{
    /// <summary>A cell with more gas than this part of its volume is soft on both sides.</summary>
    private const double LittleGas = 0.05;

    /// <summary>
    /// A crossing is followed if it would otherwise leave this part of a cell's volume unaccounted for.
    /// </summary>
    private const double Noticeable = 1e-4;

    /// <summary>The rise of pressure that takes each cell to its bubble point, Pa.</summary>
    private readonly double[] rise = s.Grid.Field();

    /// <summary>
    /// The volume of gas that a cell releases per pascal, over its own: positive if it has none yet, negative if it
    /// has, and 0 to leave it alone.
    /// </summary>
    private readonly double[] release = s.Grid.Field();

    /// <summary>For each lane of cells, whether any of them could cross.</summary>
    private readonly bool[] near = new bool[(s.Cells / V.Count) + 1];

    /// <summary>Takes note of a lane of cells, from the equilibrium of their transported contents.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Note(int i, in LumpFlash<V> flash, in LumpProperties<V> properties)
    {
        V gas = flash.Gas.Mass.Value, gasVolume = properties.Gas.Volume.Own.Value, fall = -flash.GasShare.PerPascal;
        V swelling = (gas + flash.Oil.Mass.Value) * (gasVolume - properties.Oil.Volume.Own.Value);
        V counts = (gas * gasVolume < LittleGas) & (fall > 1e-30) & (swelling > 0.0);
        if (!(near[(i - 1) / V.Count] = V.Any(counts)))
        {
            return;
        }

        V.Select(counts, flash.GasShare.Value / fall, 0.0).Store(rise, i);
        V.Select(counts, V.Select(gas > 0.0, -swelling, swelling) * fall, 0.0).Store(release, i);
    }

    /// <summary>Returns whether any cell's equation changed.</summary>
    public bool Relinearise(double dt)
    {
        bool any = false;
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            if (!near[(i - 1) / V.Count])
            {
                continue;
            }

            V rate = V.Load(s.Grid.Volume, i) * (1 / dt),
                capacity = V.Load(s.Capacity, i),
                distance = V.Load(rise, i);
            V added = V.Max(
                V.Load(release, i) * rate,
                V.Min((BalanceKernel<V>.OilCompressibility * rate) - capacity, 0.0));
            V crosses = added * (distance - V.Load(s.PressureChange, i)) > Noticeable * rate;
            if (V.Any(crosses))
            {
                any = true;
                added = V.Select(crosses, added, 0.0);
                (capacity + added).Store(s.Capacity, i);
                V.MultiplyAdd(added, distance, V.Load(s.Production, i)).Store(s.Production, i);
                V.Select(crosses, 0.0, V.Load(release, i)).Store(release, i);
            }
        }

        return any;
    }
}
