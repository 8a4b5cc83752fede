using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Finds each cell's volume fractions, levels and volume error from its masses.</summary>
internal static class FractionKernel<V>
    where V : struct, ILane<V>
{
    /// <summary>Numerical: the least weight of a volume error, which a cell of mostly gas has.</summary>
    private const double GasErrorWeight = 0.2;

    /// <summary>Returns the largest growth of a cell's volume error.</summary>
    public static double Update(PipeState s, CellRange range)
    {
        V growth = 0.0;
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V gas = VolumeOf(s.Gas, i), oil = VolumeOf(s.Oil, i), water = s.Water is null ? 0.0 : VolumeOf(s.Water, i);
            V total = gas + oil + water, inverse = 1.0 / total, holdup = (oil + water) * inverse;
            V error = V.Select(V.Load(s.Grid.Volume, i) > 0.0, total - 1.0, 0.0);

            // Gas takes up an error with little change of pressure, so it counts less there.
            V grown =
                (V.Abs(error) - V.Abs(V.Load(s.VolumeError, i))) * V.Max(1.0 - (2.0 * gas * inverse), GasErrorWeight);

            // Adding 0 · error carries a NaN into the result whichever operand Max prefers.
            growth = V.Max(grown, growth) + (0.0 * error) + (0.0 * growth);
            error.Store(s.VolumeError, i);
            (gas * inverse).Store(s.Gas.Fraction, i);
            (oil * inverse).Store(s.Oil.Fraction, i);
            holdup.Store(s.Holdup, i);
            FlatLayer<V>.Level(holdup).Store(s.Level, i);
            V mass = V.Load(s.Gas.Mass, i) + V.Load(s.Oil.Mass, i);
            if (s.Water is not null)
            {
                mass += V.Load(s.Water.Mass, i);
                (water * inverse).Store(s.Water.Fraction, i);
                FlatLayer<V>
                    .Level(V.Select(V.Load(s.Water.Density, i) > V.Load(s.Oil.Density, i), water, oil) * inverse)
                    .Store(s.WaterLevel, i);
            }

            mass.Store(s.MixtureDensity, i);
        }

        if (s.Levels.Annulus is not null)
        {
            AddCore(s, range, s.Levels.Annulus);
        }

        foreach (PipeEnd end in s.EndsIn(range))
        {
            end.Mirror();
        }

        return Lanes.Largest(growth);
    }

    /// <summary>Moves the levels from those of a round pipe to those of an annulus.</summary>
    private static void AddCore(PipeState s, CellRange range, AnnularLevels annulus)
    {
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            (V.Load(s.Level, i) + annulus.Level(i, V.Load(s.Holdup, i))).Store(s.Level, i);
            if (s.Water is not null)
            {
                V waterBelow = V.Load(s.Water.Density, i) > V.Load(s.Oil.Density, i);
                V lower = V.Select(waterBelow, V.Load(s.Water.Fraction, i), V.Load(s.Oil.Fraction, i));
                (V.Load(s.WaterLevel, i) + annulus.Level(i, lower)).Store(s.WaterLevel, i);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V VolumeOf(PhaseField k, int i) => V.Load(k.Mass, i) * V.Load(k.SpecificVolume, i);
}
