using CsCheck;
using TwoFluid.Numerics;

namespace TwoFluid.Tests.Numerics;

public class TridiagonalTests
{
    [Fact]
    public void TheSolutionSatisfiesItsEquations()
    {
        Gen.Int[1, 12].SelectMany(n => Gen.Double[0.001, 1000].Array[n + 2].Array[4]).Check(
            arrays =>
            {
                (double[] capacity, double[] link, double[] source, double[] x) = (arrays[0], arrays[1], arrays[2], [.. arrays[3]]);
                int n = x.Length - 2;
                Tridiagonal.Solve(n, capacity, link, source, x, new double[n + 2]);
                Assert.All(Enumerable.Range(1, n), i =>
                    Assert.Equal(source[i], (capacity[i] * x[i]) + (link[i] * (x[i] - x[i - 1])) + (link[i + 1] * (x[i] - x[i + 1])), 1e-9 * (1 + x.Max())));
            },
            count: 200);
    }
}
