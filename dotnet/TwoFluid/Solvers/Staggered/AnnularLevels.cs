using System.Runtime.CompilerServices;
using MathNet.Numerics;
using TwoFluid.Closures;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>
/// What the core of an annulus adds to the results of <see cref="FlatLayer{V}"/> in each cell.
/// </summary>
/// <remarks>
/// With x the layer's fraction less a half, the level rises by x (¼ − x²)(a + b x²). The coefficients are
/// fitted to <see cref="AnnularLayer{V}"/>, which brings the level within 0.012 bores of it for any core.
/// </remarks>
internal sealed class AnnularLevels
{
    private const int Samples = 50;

    private readonly double[] constant, quadratic;

    public AnnularLevels(Grid grid)
    {
        (constant, quadratic) = (grid.Field(), grid.Field());
        for (int i = 0; i <= grid.Cells + 1; i++)
        {
            double ratio = grid.CoreRatio(i);
            (constant[i], quadratic[i]) = i > 0 && ratio == grid.CoreRatio(i - 1)
                ? (constant[i - 1], quadratic[i - 1])
                : Coefficients(ratio);
        }
    }

    /// <summary>The rise of the surface in a lane of cells, in bores.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public V Level<V>(int i, V fraction)
        where V : struct, ILane<V>
    {
        V x = fraction - 0.5, x2 = x * x;
        return x * (0.25 - x2) * V.MultiplyAdd(V.Load(quadratic, i), x2, V.Load(constant, i));
    }

    /// <summary>The rise of the mean depth, which is the integral of the fraction by the level.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public V MeanDepth<V>(int i, V fraction)
        where V : struct, ILane<V>
    {
        V product = fraction * (1.0 - fraction), b = V.Load(quadratic, i);
        V factor = (0.25 * V.Load(constant, i)) + (b * ((1.0 / 16) - (product * (1.0 / 6))));
        return (fraction * Level(i, fraction)) + (product * product * factor);
    }

    private static (double, double) Coefficients(double ratio)
    {
        if (ratio == 0)
        {
            return (0, 0);
        }

        double[] x = [.. Enumerable.Range(0, Samples).Select(n => (n + 0.5) / (2 * Samples))];
        double Rise(double holdup) => new AnnularLayer<LaneScalar>(holdup, ratio).Level.Value - 0.5
            - FlatLayer<LaneScalar>.Level(holdup).Value;
        double[] found = Fit.LinearCombination(
            x, [.. x.Select(each => Rise(0.5 + each))],
            each => each * (0.25 - (each * each)), each => each * each * each * (0.25 - (each * each)));
        return (found[0], found[1]);
    }
}
