using MathNet.Numerics.RootFinding;

namespace TwoFluid.Solvers;

/// <summary>
/// A pipe with no flow: at ambient temperature, with its liquid in the lowest places, under hydrostatic pressure.
/// </summary>
internal static class RestState
{
    /// <param name="known">The end whose pressure is given.</param>
    /// <param name="pressure">That pressure, Pa.</param>
    /// <param name="temperature">For cells that exchange no heat, K.</param>
    /// <param name="content">The volume fractions that the fluid brings at a state, before they settle.</param>
    /// <param name="placed">The volume fractions of each cell, where they are not to settle to one level.</param>
    /// <param name="siphons">
    /// Whether liquid over a crest stays at its vapour pressure, as it would were it flowing.
    /// </param>
    public static void Fill(
        PipeEnd known, double pressure, double temperature, Func<Equilibrium, PerPhase> content,
        PerPhase[]? placed = null,
        bool siphons = false)
    {
        const int MostIterations = 400;
        PipeState s = known.Pipe;
        s.ClearFlow();
        s.Pressure.AsSpan(0, s.Cells + 2).Fill(pressure);
        for (int i = 1; i <= s.Cells; i++)
        {
            s.Temperature[i] = s.FixedTemperature ?? s.Heat.Ambient(i) ?? temperature;
        }

        // The relative jump of the weight at a phase boundary that the pressures may be left to rest on.
        const double LargestJump = 1e-4;
        double[] moves = new double[s.Cells + 2];
        double change = 1, residual = 1, part = 1, lastMove = 0, longestLeap = 4;
        for (int iteration = 0; change > 1e-13 || residual > LargestJump; iteration++)
        {
            if (iteration == MostIterations)
            {
                throw new SolverException(
                    "The hydrostatic pressure did not converge. Start a transient run from an Initial instead.");
            }

            // The amounts are fixed after a few passes, or a level near a phase boundary could flicker.
            if (iteration < 5)
            {
                s.Model.Reset(null);
                Distribute(s, content, placed);
            }

            s.FillFromFractions();
            s.Kernels.EvaluateDrag();
            s.Kernels.SolveMomentum(1);
            double before = s.Pressure[known.Opposite.Ghost];
            change = 0;
            for (int i = known.Cell, f = known.Face; i >= 0 && i <= s.Cells + 1; i += known.Inward, f += known.Inward)
            {
                double next = Math.Max(
                    s.Pressure[i - known.Inward] - (known.Inward * s.Weight[f] / s.Grid.InverseSpan[f]),
                    s.Table.Range.MinPressure / 2);
                int cell = Math.Clamp(i, 1, s.Cells);
                next = siphons && s.Gas.Fraction[cell] == 0 ? Math.Max(next, SlackFlow.VapourPressure(s, cell)) : next;
                next = double.Lerp(s.Pressure[i], next, part);
                moves[i] = next - s.Pressure[i];
                (change, s.Pressure[i]) = (Math.Max(change, Math.Abs((next / s.Pressure[i]) - 1)), next);
            }

            // Where a phase boundary makes the passes go to and fro, ever shorter steps close in on it.
            double move = s.Pressure[known.Opposite.Ghost] - before;

            // In a tall cell near its bubble point, more pressure dissolves gas and so adds as much weight.
            // The passes then creep, and Aitken's extrapolation leaps to where they are going.
            const double Creeping = 0.7, WidestLeap = 0.1;
            if (iteration > 10 && iteration % 3 == 0 && part == 1 && change > 1e-13
                && move / lastMove > Creeping)
            {
                double ratio = Math.Min(move / lastMove, 1),
                    leap = Math.Min(ratio / (1 - ratio), longestLeap *= 2);
                for (int i = 0; i <= s.Cells + 1; i++)
                {
                    s.Pressure[i] += Math.Min(leap, WidestLeap / change) * moves[i];
                }
            }

            (residual, lastMove, part) = (
                change / part,
                move,
                Math.Min(part * (iteration > 20 && move * lastMove < 0 ? 0.5 : 1.2), 1));
        }

        s.FillFromFractions();
        s.Heat.Settle();
    }

    private static void Distribute(PipeState s, Func<Equilibrium, PerPhase> content, PerPhase[]? placed)
    {
        PerPhase[] cells = placed
            ?? [.. Enumerable.Range(1, s.Cells).Select(i => content(new(s.Table, s.Pressure[i], s.Temperature[i])))];
        bool mixed = placed is null && cells.Any(cell => cell.Most < 1);
        double[] Layer(Func<PerPhase, double> part) =>
            mixed ? Settle(s.Grid, [.. cells.Select(part)]) : [.. cells.Select(part)];
        double[] liquid = Layer(cell => 1 - cell[PerPhase.Gas]),
            water = Layer(cell => cell[PerPhase.Water]);
        for (int i = 1; i <= s.Cells; i++)
        {
            (s.Gas.Fraction[i], s.Oil.Fraction[i]) = (1 - liquid[i - 1], Math.Max(liquid[i - 1] - water[i - 1], 0));
            s.Water?.Fraction[i] = water[i - 1];
        }
    }

    /// <summary>The same volume, below one level.</summary>
    private static double[] Settle(Grid g, double[] fractions)
    {
        double[] Below(double level) =>
            [
                .. Enumerable
                    .Range(1, g.Cells)
                    .Select(i =>
                        Math.Clamp(
                            0.5
                                + (
                                    (level - g.Elevation[i])
                                    / (
                                        (2 * Math.Abs(g.HalfRise[i]))
                                        + (g.Diameter[i] * Math.Sqrt(1 - (g.Sin[i] * g.Sin[i]))))),
                            0,
                            1)),
            ];
        double Volume(double[] part) => part.Select((fraction, cell) => fraction * g.Volume[cell + 1]).Sum();
        if (fractions.All(fraction => fraction <= 0) || fractions.All(fraction => fraction >= 1))
        {
            return fractions;
        }

        double volume = Volume(fractions),
            margin = g.Diameter.Max();
        return Below(
            Brent.FindRoot(
                level => (Volume(Below(level)) / volume) - 1,
                g.Mesh.FaceElevation.Min() - margin, g.Mesh.FaceElevation.Max() + margin, 1e-12, 300));
    }
}
