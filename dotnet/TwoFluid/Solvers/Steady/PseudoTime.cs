namespace TwoFluid.Solvers;

/// <summary>
/// Moves a field towards its steady value in local steps of pseudo-time, where Newton's steps would cycle.
/// </summary>
/// <remarks>
/// Each cell moves the way that its residual drives it, as it would in time, but no further than its own step
/// allows. That step is halved each time the residual changes sign, and grows again while it does not.
/// <para>
/// A table's slopes jump at its grid lines and at phase boundaries, and with them the residuals jump a little.
/// A cell's residual may then change sign there without passing through zero. A long run comes to rest on such
/// a line, and so does this iteration: it closes in on the change of sign as a bisection would.
/// </para>
/// </remarks>
/// <param name="field">The falls of pressure or the temperatures, with the ghost cells.</param>
/// <param name="cells">The number of cells.</param>
/// <param name="largestJump">The largest relative correction that counts as such a jump, and not as an error.</param>
internal sealed class PseudoTime(double[] field, int cells, double largestJump)
{
    private const double Shortening = 0.5, Lengthening = 1.2, Hurrying = 2, Shortest = 1e-13;

    /// <summary>After a streak of steps the same way, the solution is no longer taken to lie close by.</summary>
    /// <remarks>
    /// Cells on several jumps reverse in long patterns, so the streak grows by one every so many steps.
    /// </remarks>
    private const int FirstStreak = 4, StepsPerLongerStreak = 40;

    /// <summary>A cell lies on a jump once this many reversals in a row have not made its correction small.</summary>
    private const int ReversalsAtJump = 3;

    /// <summary>The doublings that take a step from the shortest to beyond the solver's precision.</summary>
    private const int Doublings = 12;

    private readonly Cell[] states = new Cell[cells + 2];

    /// <summary>All the steps so far, and the latest ones in which no cell moved by that precision.</summary>
    private int steps, stillSteps;

    /// <summary>The cell with the largest correction left after the last step, and that correction.</summary>
    public (int Cell, double Size) Remainder { get; private set; }

    /// <summary>Starts with Newton's full steps.</summary>
    public void Reset()
    {
        Array.Fill(states, new() { Reach = double.PositiveInfinity });
        (steps, stillSteps, Remainder) = (0, 0, default);
    }

    /// <summary>Remembers the field before Newton's method corrects it.</summary>
    public void Begin()
    {
        for (int i = 0; i < states.Length; i++)
        {
            states[i].Before = field[i];
        }
    }

    /// <summary>Takes back each cell's correction but for the part that its step allows.</summary>
    /// <param name="newtonChange">The largest relative correction that Newton's method asked for.</param>
    /// <returns>The relative distance from the solution.</returns>
    public double Limit(double newtonChange)
    {
        int streak = FirstStreak + (steps++ / StepsPerLongerStreak);
        double distance = 0, moved = 0;
        double lengthening = Math.Pow(Lengthening, (FirstStreak - 1.0) / (streak - 1));
        bool anyOnJump = false;
        Remainder = default;
        for (int i = 0; i < states.Length; i++)
        {
            ref Cell cell = ref states[i];
            double correction = field[i] - cell.Before, size = Math.Abs(correction);
            bool reverses = correction * cell.LastStep < 0;
            cell.SameWay = reverses ? 0 : cell.SameWay + 1;
            cell.Reach = reverses
                ? Shortening * Math.Abs(cell.LastStep)
                : cell.Reach * (cell.SameWay < streak ? lengthening : Hurrying);
            cell.Reach = Math.Max(cell.Reach, Shortest * cell.Before);
            cell.Reversals = size <= cell.Reach || cell.SameWay >= streak ? 0 : cell.Reversals + (reverses ? 1 : 0);
            cell.LastStep = Math.Clamp(correction, -cell.Reach, cell.Reach);
            field[i] = cell.Before + cell.LastStep;

            bool onJump = cell.Reversals >= ReversalsAtJump;
            distance = Math.Max(distance, size == 0 ? 0 : (onJump ? streak * cell.Reach : size) / cell.Before);
            moved = size == 0 ? moved : Math.Max(moved, Math.Abs(cell.LastStep) / cell.Before);
            anyOnJump |= onJump;
            Remainder = size > Remainder.Size ? (i, size) : Remainder;
        }

        // Several cells on jumps seldom all reverse at once. But one that is on none would have left by now.
        stillSteps = moved < SteadyPipe.FullPrecision ? stillSteps + 1 : 0;
        if (stillSteps > streak + Doublings && newtonChange < largestJump)
        {
            return moved;
        }

        return anyOnJump && newtonChange < largestJump ? distance : newtonChange;
    }

    private struct Cell
    {
        /// <summary>The value before this step, the step before it, and the longest step that it may take.</summary>
        public double Before, LastStep, Reach;

        public int SameWay, Reversals;
    }
}
