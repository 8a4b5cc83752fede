using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using TwoFluid.Numerics;

namespace TwoFluid.Tests.Numerics;

public class SparseFactorsTests
{
    [Fact]
    public void TheSolutionAndTheDeterminantsSignAreThoseOfDenseFactors() =>
        Gen.Select(Gen.Int[1, 25], Gen.Int).Check(
            (size, seed) =>
            {
                // One large entry in each row and column keeps it regular, and seldom lies on the diagonal.
                var random = new Random(seed);
                int[] large = [.. Enumerable.Range(0, size)];
                random.Shuffle(large);
                Matrix<double> matrix = Matrix<double>.Build.Dense(size, size, (i, j) =>
                    (j == large[i] ? 30 : random.Next(5) == 0 ? random.NextDouble() : 0)
                    * ((2 * random.Next(2)) - 1));
                Vector<double> known = Vector<double>.Build.Dense(size, _ => random.NextDouble());
                var factors = new SparseFactors(matrix.ToRowArrays());
                Assert.InRange((factors.Solve(known) - matrix.Solve(known)).InfinityNorm(), 0, 1e-13);
                Assert.Equal(matrix.Determinant() < 0, factors.HasNegativeDeterminant);
            },
            count: 100);
}
