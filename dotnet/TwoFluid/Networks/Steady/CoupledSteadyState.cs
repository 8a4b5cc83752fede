using MathNet.Numerics.LinearAlgebra;

namespace TwoFluid.Networks;

/// <summary>
/// Settles the heat that the annuli of a steady network exchange with the pipes inside them.
/// </summary>
/// <remarks>
/// The network is solved with each pipe seeing given temperatures in the other, until those are the ones that
/// come out. A <see cref="ThermalResponse"/> predicts where they will end at the present flows, and
/// Anderson's method combines the last passes to allow for the changes of the flows and films.
/// </remarks>
internal sealed class CoupledSteadyState
{
    private const int MostPasses = 100, Memory = 12, Patience = 3;

    /// <summary>
    /// In K. The second is accepted once the solver's own noise keeps the first out of reach.
    /// </summary>
    private const double Tolerance = 2e-8, Noise = 1e-3;

    /// <summary>
    /// The first pass's <see cref="Precision"/>, and a later one's per kelvin of the last miss.
    /// </summary>
    private const double FirstPrecision = 1e-3, PrecisionPerKelvin = 1e-4;

    private readonly List<(Vector<double> Found, Vector<double> Miss)> passes = [];
    private Vector<double>? given;
    private double least = double.PositiveInfinity;
    private int count, stalled;

    /// <summary>The relative error of the flows that will do for the next pass; 0 for none.</summary>
    public double Precision { get; private set; } = FirstPrecision;

    /// <summary>
    /// Says that the next pass solves a new graph, which must find exactly which branches flow.
    /// </summary>
    public void StartAgain() => Precision = 0;

    /// <summary>Gives a graph the temperatures for the next pass.</summary>
    public void Impose(FlowSystem system)
    {
        if (given is null)
        {
            return;
        }

        int at = 0;
        foreach (double[] field in Fields(system))
        {
            given.SubVector(at, field.Length).ToArray().CopyTo(field, 0);
            at += field.Length;
        }

        system.Jackets.ForEach(jacket => jacket.Refresh());
    }

    /// <summary>Returns whether a solved graph is settled. If not, gives it the next temperatures.</summary>
    public bool Settles(FlowSystem system)
    {
        if (system.Jackets.Count == 0)
        {
            return true;
        }

        system.GridStates.ForEach(grid => grid.Heat.Settle());
        system.Jackets.ForEach(jacket => jacket.Read());
        if (given is not null && IsSettled(Temperatures(Values(system) - given).InfinityNorm()))
        {
            return true;
        }

        if (++count == MostPasses)
        {
            throw new SolverException(
                $"No steady state: the heat between an annulus and the pipe in it did not settle, by "
                + $"{least:G3} K. Start a transient run from initial=.");
        }

        var response = new ThermalResponse(system);
        foreach (Heat.Jacket jacket in system.Jackets)
        {
            // The tube's wall takes the annulus's new film, and the annulus then takes that wall's
            // conductance.
            jacket.Refresh();
            jacket.Read();
            jacket.Refresh();
        }

        response.Anticipate();
        Vector<double> found = Values(system);
        if (given is not null)
        {
            passes.Add((found, Temperatures(found - given)));
            passes.RemoveRange(0, Math.Max(passes.Count - Memory, 0));
        }

        given = given is null ? found : Combine(passes);
        Impose(system);
        return false;
    }

    private static Vector<double> Values(FlowSystem system) =>
        Vector<double>.Build.DenseOfEnumerable(Fields(system).SelectMany(field => field));

    private static Vector<double> Temperatures(Vector<double> values) =>
        values.SubVector(0, values.Count / 2);

    /// <summary>All the temperatures come first, and make up half of the values.</summary>
    private static IEnumerable<double[]> Fields(FlowSystem system) =>
        Enumerable.Range(0, 4)
            .SelectMany(field => system.Jackets.Select(jacket => jacket.SteadyFields[field]));

    /// <summary>Judges a pass by its largest miss, K, and sets the precision of the next.</summary>
    private bool IsSettled(double miss)
    {
        (stalled, least) = (miss < 0.9 * least ? 0 : stalled + 1, Math.Min(least, miss));
        bool exact = Precision == 0;
        double wanted = Math.Min(PrecisionPerKelvin * miss, Precision);
        Precision = stalled > 1 || wanted < 10 * Solvers.SteadyPipe.FullPrecision ? 0 : wanted;
        return exact && (miss < Tolerance || (miss < Noise && stalled >= Patience));
    }

    /// <summary>The mixture of the passes whose misses come nearest to cancelling.</summary>
    private static Vector<double> Combine(List<(Vector<double> Found, Vector<double> Miss)> passes)
    {
        // It keeps the least squares problem regular, and the next trial within a fifth of the last result.
        const double Damping = 1e-12, Reach = 0.2;
        (Vector<double> found, Vector<double> miss) = passes[^1];
        if (passes.Count == 1)
        {
            return found;
        }

        Matrix<double> misses =
            Matrix<double>.Build.DenseOfColumnVectors(passes[..^1].Select(pass => pass.Miss - miss));
        Matrix<double> normal = misses.TransposeThisAndMultiply(misses);
        normal.SetDiagonal((normal.Diagonal() * (1 + Damping)) + 1e-300);
        Vector<double> weights = normal.Solve(-misses.TransposeThisAndMultiply(miss));
        Vector<double> change = Matrix<double>.Build.DenseOfColumnVectors(
            passes[..^1].Select(pass => pass.Found - found)) * weights;
        double largest = change.Zip(found, (by, value) => value > 0 ? Math.Abs(by) / value : 0).Max();
        return double.IsFinite(largest) ? found + (change * Math.Min(1, Reach / largest)) : found;
    }
}
