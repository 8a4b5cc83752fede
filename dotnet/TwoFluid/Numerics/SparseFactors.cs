using MathNet.Numerics.LinearAlgebra;

namespace TwoFluid.Numerics;

/// <summary>The LU factors of a matrix that is mostly zeros, by elimination with partial pivoting.</summary>
/// <remarks>
/// Zeros are stored but not worked on, so the cost grows as the square of the size, not the cube.
/// </remarks>
internal sealed class SparseFactors
{
    private readonly double[][] rows;

    /// <summary>The row of the matrix that each row of the factors comes from.</summary>
    private readonly int[] origin;

    /// <param name="rows">The matrix, which is overwritten.</param>
    public SparseFactors(double[][] rows)
    {
        int n = rows.Length;
        (this.rows, origin) = (rows, [.. Enumerable.Range(0, n)]);
        int[] filled = new int[n];
        for (int k = 0; k < n; k++)
        {
            double[] pivot = ChoosePivot(k);
            int count = 0;
            for (int column = k + 1; column < n; column++)
            {
                filled[count] = column;
                count += pivot[column] != 0 ? 1 : 0;
            }

            foreach (double[] row in rows.AsSpan(k + 1))
            {
                if (row[k] != 0)
                {
                    double factor = row[k] /= pivot[k];
                    foreach (int column in filled.AsSpan(0, count))
                    {
                        row[column] -= factor * pivot[column];
                    }
                }
            }
        }
    }

    public bool HasNegativeDeterminant { get; private set; }

    /// <summary>The solution for a right-hand side. It is not finite if the matrix is singular.</summary>
    public Vector<double> Solve(Vector<double> known)
    {
        int n = rows.Length;
        double[] x = new double[n];
        for (int k = 0; k < n; k++)
        {
            x[k] = known[origin[k]] - Dense.Dot(x.AsSpan(0, k), rows[k].AsSpan(0, k));
        }

        for (int k = n - 1; k >= 0; k--)
        {
            x[k] = (x[k] - Dense.Dot(x.AsSpan(k + 1), rows[k].AsSpan(k + 1))) / rows[k][k];
        }

        return Vector<double>.Build.Dense(x);
    }

    /// <summary>Moves the row with the largest entry in column k to row k, and returns it.</summary>
    private double[] ChoosePivot(int k)
    {
        int best = k;
        for (int row = k + 1; row < rows.Length; row++)
        {
            best = Math.Abs(rows[row][k]) > Math.Abs(rows[best][k]) ? row : best;
        }

        (rows[k], rows[best], origin[k], origin[best]) = (rows[best], rows[k], origin[best], origin[k]);
        HasNegativeDeterminant ^= (best != k) ^ (rows[k][k] < 0);
        return rows[k];
    }
}
