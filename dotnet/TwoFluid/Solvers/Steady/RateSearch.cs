using MathNet.Numerics.RootFinding;
using TwoFluid.Geometry;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Finds the highest steady rate through a pipe, in one direction, between two given pressures.</summary>
/// <remarks>
/// The pressure that a two-phase line needs is not monotonic in its rate: friction grows with the rate, while the
/// liquid that weighs on its climbs is swept out. It also jumps wherever one cell's holdup does. So the
/// search starts above every solution and walks down, in steps that shorten as the needed pressure nears the
/// given one, and it searches each dip that it passes.
/// </remarks>
/// <param name="solver">For the direction to try.</param>
/// <param name="unit">The feed at 1 kg/s.</param>
/// <param name="upstream">The pressure where the flow enters, Pa.</param>
/// <param name="downstream">The pressure where it leaves, Pa.</param>
internal sealed class RateSearch(SteadyPipe solver, Feed unit, double upstream, double downstream)
{
    /// <summary>Steps down, as changes of the rate's logarithm.</summary>
    private const double ShortestStep = 0.02, UsualStep = 0.1, LongestStep = 0.5;

    /// <summary>The search gives up at these multiples of its first rate.</summary>
    private const double Slowest = 1e-7, Fastest = 1e3;

    /// <summary>
    /// Below this multiple of its first rate the flow only creeps, and the steps stay long.
    /// </summary>
    private const double Creeping = 1e-4;

    /// <summary>
    /// A rate within this share of the last one starts from its solution. Any other starts afresh.
    /// </summary>
    /// <remarks>
    /// So where a rate has several solutions, the search sees the one that a given rate gets.
    /// </remarks>
    private const double Nearby = 0.005;

    private readonly Mesh mesh = solver.Upstream.Pipe.Grid.Mesh;

    /// <summary>The pressure that a <see cref="Trial.Miss"/> is measured in, Pa.</summary>
    private double scale;

    private Trial last;

    /// <summary>Whether every rate starts from the last one's solution, however far that is.</summary>
    private bool continues;

    /// <summary>The bottom of the dip that came closest to a solution, if one was passed.</summary>
    private Trial? closest;

    /// <summary>
    /// The highest rate that was solved, and the highest below it whose iteration stalled, kg/s.
    /// </summary>
    private double solved, stalled;

    public SteadyPipe Solver => solver;

    /// <summary>
    /// What the flow needs at the bottom of its closest dip, in words; null if there was none.
    /// </summary>
    public string? NearestFlow => closest is Trial dip
        ? $"{dip.Rate:G4} kg/s would flow from the {(solver.Path.Sign > 0 ? "inlet" : "outlet")} with "
            + $"{dip.Miss * scale / 1e5:G3} bar more there"
        : null;

    private double Accepted => SteadySearch.Accepted * upstream / scale;

    /// <summary>
    /// Returns the rate, kg/s, and leaves the pipe solved at it. Returns null if none lies above a given rate.
    /// </summary>
    public double? Highest(double above = 0)
    {
        (last, closest, solved, stalled) = (default, null, 0, 0);
        double first = FirstRate();
        Trial here = Try(first);
        Trial? higher = null;
        while (here.Miss <= 0)
        {
            // Only a pipe that falls steeply needs more than the first estimate.
            if (here.Rate > Fastest * first)
            {
                return null;
            }

            here = Try(here.Rate * Math.Exp(LongestStep));
        }

        while (here.Rate > Math.Max(above, Slowest * first))
        {
            double step = here.Rate < Creeping * first ? LongestStep : Step(here, higher);
            Trial lower = Try(here.Rate * Math.Exp(-step));
            double? root =
                here.Miss <= 0 ? null
                : lower.Miss <= 0 ? Cross(lower, here)
                : here.Miss < higher?.Miss && here.Miss < lower.Miss ? SearchDip(lower, here, higher.Value)
                : null;
            if (root is not null)
            {
                return root > above ? root : null;
            }

            (higher, here) = (here, lower);
        }

        return null;
    }

    /// <summary>
    /// Solves again at a rate that was found before the pipe was put to other use. Returns whether it could.
    /// </summary>
    public bool Return(double rate)
    {
        last = default;
        return Math.Abs(Try(rate, exact: true).Miss) < Accepted || Highest() is not null;
    }

    /// <summary>Warns of what is doubtful in the rate that was found, and in its solution.</summary>
    public void Review()
    {
        // A higher rate is worth naming if it misses by less than this share of the pressure that drives the
        // flow.
        const double NearMiss = 2e-3, Higher = 1.02;

        // A solution that lies on a line of the fluid's table can miss by about this share.
        const double Negligible = 1e-4;
        WarningLog warnings = solver.Upstream.Pipe.Warnings;
        if (Math.Abs(last.Miss) >= Math.Max(Accepted, Negligible))
        {
            warnings.Add(
                "rate at a jump",
                $"No rate needs exactly the given pressures. At {last.Rate:G4} kg/s the flow's holdup or "
                    + "friction jumps: a lower rate needs less pressure, and a higher one more. The result "
                    + $"is the steady flow at that rate, which needs {solver.UpstreamPressure / 1e5:G6} "
                    + $"bara in place of {upstream / 1e5:G6}. The line may surge: run a transient to see.");
        }

        if (closest is { Miss: < NearMiss } dip && dip.Rate > Higher * last.Rate)
        {
            warnings.Add(
                "sensitive rate",
                $"The rate of {last.Rate:G4} kg/s is very sensitive to the pressures: {NearestFlow}. "
                    + "Give the rate instead, and compare the pressures that it needs.");
        }

        if (stalled > Higher * last.Rate)
        {
            warnings.Add(
                "unsolved rate",
                $"A higher rate than {last.Rate:G4} kg/s may fit the same pressures: the solver did "
                    + $"not converge at {stalled:G4} kg/s. Raise max_iterations, or run a transient.");
        }

        solver.Review();
    }

    /// <summary>How far to go down from a rate, as a change of its logarithm.</summary>
    private static double Step(Trial here, Trial? higher)
    {
        // Within the safe step the miss cannot reach zero, unless it jumps. That step is far too careful as a
        // rule.
        const double Boldness = 5, Overshoot = 1.1;
        double safe = Math.Abs(here.Miss) / here.Steepness;
        double bold = Math.Min(Boldness * safe, UsualStep);
        double step = Math.Clamp(Math.Max(safe, bold), ShortestStep, LongestStep);
        if (here.Miss > 0 && higher is { Solved: true } before && before.Miss > here.Miss)
        {
            // Just past the secant's root, so as not to step over a root that has a jump close below it.
            double toRoot = Math.Log(before.Rate / here.Rate) * here.Miss / (before.Miss - here.Miss);
            step = Math.Min(step, Math.Max(Overshoot * toRoot, ShortestStep / 2));
        }

        return step;
    }

    /// <summary>
    /// The rate of homogeneous flow with little friction, driven by the pressures and by the pipe's whole height.
    /// </summary>
    private double FirstRate()
    {
        const double FrictionFactor = 0.01;
        double density = 1 / (unit.Rates / unit.State.Density).Sum, resistance = 1 / Math.Pow(mesh.Area(0), 2);
        for (int cell = 0; cell < mesh.Cells; cell++)
        {
            resistance += FrictionFactor * mesh.Length(cell) / (mesh.Diameter[cell] * Math.Pow(mesh.Area(cell), 2));
        }

        double drive =
            Math.Abs(upstream - downstream)
            + (density * Constants.Gravity * (mesh.FaceElevation.Max() - mesh.FaceElevation.Min()));
        scale = Math.Max(drive, 1e-3 * upstream);
        return Math.Sqrt(2 * density * Math.Min(drive, upstream / 2) / resistance);
    }

    /// <summary>Solves at a rate: exactly, or only as closely as its miss needs.</summary>
    private Trial Try(double rate, bool exact = false)
    {
        if (!continues && !(Math.Abs(rate - last.Rate) < Nearby * rate))
        {
            solver.Forget();
        }

        solver.Aim = exact ? null : upstream;
        SteadyOutcome outcome = solver.Solve(_ => unit with { Rates = unit.Rates * rate }, downstream);
        solver.Aim = null;
        solved = outcome == SteadyOutcome.Converged ? Math.Max(solved, rate) : solved;
        stalled = outcome == SteadyOutcome.Stalled && rate < solved ? Math.Max(stalled, rate) : stalled;
        double miss = (solver.UpstreamPressure - upstream) / scale;
        return last = outcome == SteadyOutcome.Converged
            ? new(rate, miss, solver.Sensitivity() / scale, Solved: true)
            : new(rate, outcome == SteadyOutcome.Vacuum ? -1 : 1, 0, Solved: false);
    }

    /// <summary>
    /// Finds where the miss changes sign between a rate that needs too little and a higher one that needs too
    /// much. Returns null if the flow has no solution on one side of that place.
    /// </summary>
    private double? Cross(Trial low, Trial high)
    {
        // The miss has jumped once it stays this many times larger than its slope allows.
        const double Accuracy = 1e-10, Narrow = 1e-5, Jump = 100;
        (Trial start, Trial end) = (low, high);
        double Miss(double ratio)
        {
            if (ratio == 1 || ratio == end.Rate / start.Rate)
            {
                return ratio == 1 ? start.Miss : end.Miss;
            }

            Trial trial = Try(ratio * start.Rate);
            (low, high) = trial.Miss <= 0 ? (trial, high) : (low, trial);
            double width = Math.Abs((high.Rate / low.Rate) - 1);
            double smooth = width * Math.Max(low.Steepness, high.Steepness);
            return width < Narrow && high.Miss - low.Miss > Jump * smooth ? 0 : trial.Miss;
        }

        Brent.TryFindRoot(Miss, 1, end.Rate / start.Rate, Accuracy, 100, out _);
        Trial found = Try(-low.Miss < high.Miss ? low.Rate : high.Rate, exact: true);
        bool fits = Math.Abs(found.Miss) < Accepted || (low.Solved && high.Solved);
        return found.Solved && fits ? found.Rate : low.Solved && !continues ? Continue(low) : null;
    }

    /// <summary>Follows a solution up the rates, where a fresh start diverges, as in cold oil.</summary>
    private double? Continue(Trial from)
    {
        const double Growth = 1.05;
        const int MostSteps = 30;
        Trial low = Try(from.Rate), high = low;
        continues = true;
        for (int step = 0; step < MostSteps && high is { Solved: true, Miss: <= 0 }; step++)
        {
            (low, high) = (high, Try(Growth * high.Rate));
        }

        double? root = high.Solved && high.Miss > 0 && low.Miss <= 0 ? Cross(low, high) : null;
        continues = false;
        return root;
    }

    /// <summary>
    /// Narrows a minimum of the miss by golden sections, until it is found to lie below zero or clearly above.
    /// </summary>
    private double? SearchDip(Trial low, Trial middle, Trial high)
    {
        const double GoldenSection = 0.382, Narrowest = 1e-4;

        // A convex curve cannot dip further below its middle point than a few times the rise to its ends.
        const double DeepestDip = 3;
        while (
            high.Rate > low.Rate * (1 + Narrowest)
            && middle.Miss < DeepestDip * (Math.Max(low.Miss, high.Miss) - middle.Miss))
        {
            bool upward = high.Rate - middle.Rate > middle.Rate - low.Rate;
            Trial trial = Try(double.Lerp(middle.Rate, upward ? high.Rate : low.Rate, GoldenSection));
            if (trial.Miss <= 0)
            {
                return Cross(trial, upward ? high : middle);
            }

            (low, middle, high) = trial.Miss < middle.Miss
                ? (upward ? (middle, trial, high) : (low, trial, middle))
                : (upward ? (low, middle, trial) : (trial, middle, high));
        }

        closest = middle.Solved && !(closest?.Miss < middle.Miss) ? middle : closest;
        return null;
    }

    /// <summary>A rate that was tried.</summary>
    /// <param name="Rate">kg/s.</param>
    /// <param name="Miss">The pressure that it needs less the given one, over <see cref="scale"/>.</param>
    /// <param name="Steepness">How much the miss might change when the rate changes by a factor of e.</param>
    /// <param name="Solved">False if it has no steady flow, and the miss only says which way to go.</param>
    private readonly record struct Trial(double Rate, double Miss, double Steepness, bool Solved);
}
