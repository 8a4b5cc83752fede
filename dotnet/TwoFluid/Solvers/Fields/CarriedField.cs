using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>One conserved quantity that the phases of a pipe carry.</summary>
/// <param name="name">Its name in checkpoints.</param>
/// <param name="slot">Its place in <see cref="CarriedAmounts"/>.</param>
/// <param name="fraction">
/// By phase, the amount in a kilogram; null for a phase that never carries it. The ghosts hold what would enter.
/// </param>
/// <param name="grid">The pipe's.</param>
internal sealed class CarriedField(string name, int slot, double[]?[] fraction, Grid grid)
{
    /// <summary>Per volume of pipe, once the fluxes of the step being tried have acted.</summary>
    public readonly double[] Amount = grid.Field();

    public readonly double[]?[] Fraction = fraction;

    public string Name => name;

    public int Slot => slot;

    /// <summary>The amount per volume of pipe that the cells hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Held<V>(PipeState s, int i) where V : struct, ILane<V>
    {
        V held = 0.0;
        for (int k = 0; k < s.Phases.Length; k++)
        {
            if (Fraction[k] is double[] own)
            {
                held = V.MultiplyAdd(V.Load(s.Phases[k].Mass, i), V.Load(own, i), held);
            }
        }

        return held;
    }

    /// <summary>
    /// The amount per second that the phases' present fluxes bring into the cells, each from its upwind side.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Inflow<V>(PipeState s, int i) where V : struct, ILane<V>
    {
        V inflow = 0.0;
        for (int k = 0; k < s.Phases.Length; k++)
        {
            if (Fraction[k] is double[] own)
            {
                inflow += Inflow<V>(s.Phases[k].Flux, own, i);
            }
        }

        return inflow;
    }

    /// <summary>Sets <see cref="Amount"/>.</summary>
    public void Transport<V>(PipeState s, CellRange range, double dt) where V : struct, ILane<V>
    {
        double[] amount = Amount, perVolume = s.Grid.InverseVolume;
        (int cells, bool first) = (range.LastCell, true);
        for (int k = 0; k < s.Phases.Length; k++)
        {
            if (Fraction[k] is not double[] own)
            {
                continue;
            }

            double[] flux = s.Phases[k].Flux, mass = s.Phases[k].Mass;
            for (int i = range.First; i <= cells; i += V.Count)
            {
                V held = V.MultiplyAdd(V.Load(mass, i), V.Load(own, i), first ? 0.0 : V.Load(amount, i));
                V.MultiplyAdd(Inflow<V>(flux, own, i), dt * V.Load(perVolume, i), held).Store(amount, i);
            }

            first = false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Inflow<V>(double[] flux, double[] own, int i) where V : struct, ILane<V>
    {
        V left = V.Load(flux, i),
            right = V.Load(flux, i + 1),
            here = V.Load(own, i);
        return (left * V.Select(left > 0.0, V.Load(own, i - 1), here))
            - (right * V.Select(right > 0.0, here, V.Load(own, i + 1)));
    }
}
