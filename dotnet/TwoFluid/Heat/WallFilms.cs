using System.Runtime.CompilerServices;
using TwoFluid.Geometry;
using TwoFluid.Numerics;

namespace TwoFluid.Heat;

/// <summary>The resistances at the two surfaces of each cell's wall, K m/W. Cells count from 1.</summary>
/// <remarks>
/// Where the overall coefficient was given, the outer resistance is what the inner film leaves of it.
/// </remarks>
internal sealed class WallFilms<V>
    where V : struct, ILane<V>
{
    /// <summary>The inner film's coefficient until the fluid is known, W/(m² K).</summary>
    private const double TypicalInnerCoefficient = 1000;

    /// <summary>Marks a resistance that was not given.</summary>
    private const double NotGiven = -1;

    private readonly double[] givenInner, givenSum, fixedOuter;

    /// <summary>The current or wind: see <see cref="OuterFlow"/>.</summary>
    private readonly double[] forcedNusselt, rayleighPerKelvin, prandtlFactor, resistanceAtUnitNusselt;

    private readonly bool anyOuterFlow;

    public WallFilms(Mesh mesh, WallCell[] walls)
    {
        double[] Field(Func<WallCell, double> value) => WallExchange.Field(walls, value);
        (givenInner, givenSum) = (Field(w => w.Inner ?? NotGiven), Field(w => w.Films ?? NotGiven));
        (fixedOuter, Outer) = (Field(w => w.Outer), Field(w => w.Outer));
        (forcedNusselt, prandtlFactor) = (Field(w => w.Flow?.Forced ?? 0), Field(w => w.Flow?.PrandtlTerm ?? 0));
        rayleighPerKelvin = Field(w => w.Flow?.RayleighPerKelvin ?? 0);
        resistanceAtUnitNusselt = Field(w => 1 / (Math.PI * w.Flow?.Conductivity) ?? 0);
        anyOuterFlow = resistanceAtUnitNusselt.Max() > 0;
        Inside = walls.Any(w => w.Inner is null) ? new(mesh, walls) : null;
        Inner = Field(w => Math.Min(
            w.Inner ?? (1 / (TypicalInnerCoefficient * Math.PI * w.Diameter)), w.Films ?? WallCell.Open));
        for (int i = 1; i <= walls.Length; i++)
        {
            Outer[i] = givenSum[i] < 0 ? Outer[i] : givenSum[i] - Inner[i];
        }
    }

    /// <summary>The film that follows the flow inside; null if every inner coefficient was given.</summary>
    public InnerFilm<V>? Inside { get; }

    public double[] Inner { get; }

    public double[] Outer { get; }

    /// <summary>The outer resistance where neither a current nor an overall coefficient sets it.</summary>
    public double[] GivenOuter => fixedOuter;

    /// <summary>Takes up a cell's new diameter (m), and the inner resistance if that was given.</summary>
    public void SetDiameter(int cell, double diameter, double? given)
    {
        givenInner[cell] = given ?? NotGiven;
        Inside?.SetDiameter(cell, diameter);
    }

    /// <param name="range">The cells to work on.</param>
    /// <param name="fluid">What flows inside.</param>
    /// <param name="innerDrop">The fluid's temperature above the inner surface's, K.</param>
    /// <param name="outerDrop">The outer surface's temperature above that of the surroundings, K.</param>
    public void Update(CellRange range, FluidView fluid, double[] innerDrop, double[] outerDrop)
    {
        Inside?.Update(range, fluid, innerDrop, Inner);
        if (anyOuterFlow)
        {
            UpdateOuterFilm(range, outerDrop);
        }

        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V given = V.Load(givenInner, i), sum = V.Load(givenSum, i), independent = sum < 0.0;
            V inner = V.Select(given < 0.0, V.Load(Inner, i), given);
            V hasFlow = V.Load(resistanceAtUnitNusselt, i) > 0.0;
            V outer = V.Select(hasFlow, V.Load(Outer, i), V.Load(fixedOuter, i));
            inner = V.Select(independent, inner, V.Min(inner, sum));
            inner.Store(Inner, i);
            V.Select(independent, outer, sum - inner).Store(Outer, i);
        }
    }

    /// <remarks>Two short passes let the processor overlap the logarithms of several lanes.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void UpdateOuterFilm(CellRange range, double[] drop)
    {
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V rayleigh = V.Load(rayleighPerKelvin, i) * V.Abs(V.Load(drop, i));
            FilmCoefficients.NusseltChurchillChu(rayleigh, V.Load(prandtlFactor, i)).Store(Outer, i);
        }

        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V nusselt = FilmCoefficients.Mixed(V.Load(forcedNusselt, i), V.Load(Outer, i));
            (V.Load(resistanceAtUnitNusselt, i) / nusselt).Store(Outer, i);
        }
    }
}
