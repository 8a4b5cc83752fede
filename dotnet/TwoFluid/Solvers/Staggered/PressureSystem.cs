using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Solves for the pressure change of all cells and nodes together.</summary>
/// <remarks>Each pipe is tridiagonal. It is reduced to its two ends, which leaves a small system for the nodes.</remarks>
internal sealed class PressureSystem
{
    private readonly PipeState[] pipes;
    private readonly Node[] unknown;
    private readonly double[,] matrix;
    private readonly double[] known, solution;

    /// <summary>For each pipe and end, the cells' pressure change per pascal at that end's node; empty if that is given.</summary>
    private readonly double[][][] responses;

    private readonly double[] noSource;

    public PressureSystem(PipeState[] pipes, Node[] nodes)
    {
        this.pipes = pipes;
        unknown = [.. nodes.Where(node => node.SolvesPressure)];
        for (int row = 0; row < unknown.Length; row++)
        {
            unknown[row].Row = row;
        }

        (matrix, known, solution) = (new double[unknown.Length, unknown.Length], new double[unknown.Length], new double[unknown.Length]);
        responses = [.. pipes.Select(pipe => pipe.Ends.Select(end => end.Node.SolvesPressure ? pipe.Grid.Field() : []).ToArray())];
        noSource = unknown.Length > 0 ? new double[pipes.Max(pipe => pipe.Cells) + 2] : [];
    }

    public void Solve(double dt, double feedback)
    {
        Array.Clear(matrix);
        foreach (Node node in unknown)
        {
            (matrix[node.Row, node.Row], known[node.Row]) = node.Balance(dt, feedback);
        }

        for (int p = 0; p < pipes.Length; p++)
        {
            Reduce(pipes[p], responses[p]);
        }

        SolveNodes();
        for (int p = 0; p < pipes.Length; p++)
        {
            for (int side = 0; side < 2; side++)
            {
                double[] response = responses[p][side], change = pipes[p].PressureChange;
                double amount = pipes[p].Ends[side].Node.PressureChange;
                for (int i = 0; response.Length > 0 && i <= pipes[p].Cells + 1; i++)
                {
                    change[i] += response[i] * amount;
                }
            }
        }
    }

    private void Reduce(PipeState pipe, double[][] response)
    {
        foreach (PipeEnd end in pipe.Ends)
        {
            pipe.PressureChange[end.Ghost] = end.Node.SolvesPressure ? 0 : end.Node.PressureChange;
        }

        Tridiagonal.Solve(pipe.Cells, pipe.Capacity, pipe.Conductance, pipe.Source, pipe.PressureChange, pipe.Scratch);
        for (int side = 0; side < 2; side++)
        {
            PipeEnd end = pipe.Ends[side];
            if (!end.Node.SolvesPressure)
            {
                continue;
            }

            response[side][end.Ghost] = 1;
            Tridiagonal.Solve(pipe.Cells, pipe.Capacity, pipe.Conductance, noSource, response[side], pipe.Scratch);
            known[end.Node.Row] += (pipe.Conductance[end.Face] * pipe.PressureChange[end.Cell]) - (end.Inward * pipe.Surplus[end.Face]);
            foreach (PipeEnd other in pipe.Ends)
            {
                if (other.Node.SolvesPressure)
                {
                    matrix[other.Node.Row, end.Node.Row] += pipe.Conductance[other.Face] * (response[side][other.Ghost] - response[side][other.Cell]);
                }
            }
        }
    }

    /// <summary>Gaussian elimination in place; the matrix is diagonally dominant.</summary>
    private void SolveNodes()
    {
        int n = unknown.Length;
        for (int pivot = 0; pivot < n; pivot++)
        {
            for (int row = pivot + 1; row < n; row++)
            {
                double factor = matrix[row, pivot] / matrix[pivot, pivot];
                known[row] -= factor * known[pivot];
                for (int column = pivot; column < n; column++)
                {
                    matrix[row, column] -= factor * matrix[pivot, column];
                }
            }
        }

        for (int row = n - 1; row >= 0; row--)
        {
            double rest = known[row];
            for (int column = row + 1; column < n; column++)
            {
                rest -= matrix[row, column] * solution[column];
            }

            unknown[row].PressureChange = solution[row] = rest / matrix[row, row];
        }
    }
}
