using MathNet.Numerics.LinearAlgebra;
using TwoFluid.Numerics;

namespace TwoFluid.Networks;

/// <summary>Newton's method on the steady balances, led towards the flow that is stable.</summary>
/// <remarks>
/// A riser needs less pressure as its rate grows from nothing, so a well may have two steady rates or none.
/// Rates are approached from above. Where that falling part of a curve would turn the iteration towards the
/// unstable rate, its slope is taken as rising, and the rate then runs down to zero as the real one would.
/// </remarks>
internal sealed class SteadyIteration(SteadyEquations equations, int mostIterations)
{
    private const double Tolerance = 1e-10, Noise = 1e-7;

    /// <summary>
    /// The noise in the pressure of a pipe that a trace of liquid fills. It is accepted only after many iterations.
    /// </summary>
    private const double Coarse = 1e-4;

    /// <summary>
    /// A rate falls by no more than this factor in an iteration once it must not pass zero, and has stopped at this
    /// part of its peak.
    /// </summary>
    private const double Fall = 0.25, Stopped = 1e-5;

    /// <summary>
    /// A well has stopped at this part of its peak rate if the pressures are still far apart, since it has no more to
    /// give.
    /// </summary>
    private const double StoppedWell = 2e-3;

    /// <summary>Less than this part of a step cannot be expected to improve the residuals.</summary>
    private const double Slight = 0.01;

    /// <summary>
    /// After a step, the pipes are solved to this part of its size, since the next will be larger.
    /// </summary>
    private const double Inexact = 1e-3;

    private const int FreeReversals = 2, Hasty = 16, Patience = 30, MostFailures = 3;

    private readonly Branch[] branches = equations.Branches;
    private readonly int[] reversals = new int[equations.Branches.Length];
    private readonly double[] peaks = new double[equations.Branches.Length];

    private Vector<double> x = null!, residuals = null!;
    private SparseFactors? factors;
    private bool steadied;

    /// <summary>The iterations in a row that have left a junction beyond the fluid's range.</summary>
    private int beyondRange;

    /// <summary>
    /// The wells that are taken for dead as soon as they give less than their lift gas, and are still falling fast.
    /// </summary>
    public IReadOnlyCollection<GasLift> SuspectedDeadWells { get; init; } = [];

    /// <summary>
    /// The relative error that will do, where the solution is only a pass of an outer iteration.
    /// </summary>
    public double Precision { get; set; }

    /// <summary>A branch whose flow has died, if that ended the iteration.</summary>
    public Branch? Dead { get; private set; }

    /// <summary>The unknown that was furthest from settled.</summary>
    public int Worst { get; private set; }

    /// <summary>Returns whether it converged, and leaves the network at the last iterate.</summary>
    /// <remarks>
    /// Newton's method needs slopes, and a pipe with a trace of one phase has none that can be trusted. So where it
    /// stalls, the iteration goes on in pseudo-time, and after that by Newton's method with shortening steps.
    /// </remarks>
    public bool Run()
    {
        x = equations.Unknowns;
        residuals = equations.Evaluate(x);
        return equations.Rough ? Newton(0, mostIterations)
            : Newton(0, Math.Min(Hasty, mostIterations))
                || (Dead is null && PseudoTime())
                || (Dead is null && Newton(Patience, Math.Min(mostIterations, 3 * Patience)));
    }

    /// <summary>
    /// The pipe that has lost most of its flow to others, if it is the one that would not settle.
    /// </summary>
    /// <remarks>
    /// Liquid gathers in it and is blown out in turn, so its only steady state may be to stand still.
    /// </remarks>
    public PipeBranch? Surging() =>
        branches.ElementAtOrDefault(Worst) is PipeBranch pipe && Math.Abs(x[Worst]) < Fall * peaks[Worst]
            ? pipe
            : null;

    /// <summary>
    /// Converges again after the pipes' surroundings have changed a little, with the Jacobian that it has.
    /// </summary>
    public bool Follow()
    {
        Array.Clear(reversals);
        residuals = equations.Evaluate(x, Precision);
        return Newton(0, Hasty) && equations.Failed is null;
    }

    /// <summary>
    /// A pressure can only halve in an iteration, so it is lost once it is far below the range.
    /// </summary>
    private static bool IsBeyondRange(Junction junction) =>
        junction.Pressure > junction.State.Table.Range.MaxPressure
        || junction.Pressure < 1e-2 * junction.State.Table.Range.MinPressure;

    /// <summary>Takes the iterations with these numbers. Later ones are more careful.</summary>
    private bool Newton(int first, int end)
    {
        factors = first > 0 ? null : factors;
        Vector<double>? before = null;
        double last = double.PositiveInfinity,
            reach = 1;
        for (
            int iteration = first, failures = 0;
            iteration < end && failures < MostFailures && beyondRange < MostFailures && reach > Tolerance;
            iteration++)
        {
            failures += equations.Failed?.Last.Outcome == Solvers.SteadyOutcome.Stalled ? 1 : 0;
            Vector<double> scales = equations.Scales(x);
            Vector<double>? step = factors?.Solve(-residuals);
            double enough = Math.Max(0.1 * last, Math.Max(Tolerance, Precision));
            bool differenced = step is null || step.PointwiseDivide(scales).InfinityNorm() > enough;
            if (step is null || differenced)
            {
                Sharpen();
                factors = Factor(
                    equations.Jacobian(x, residuals), scales, equations.Imbalance(residuals),
                    iteration >= Patience);
                step = factors.Solve(-residuals);
            }

            Vector<double> relative = step.PointwiseDivide(scales);
            double size = relative.InfinityNorm(), imbalance = equations.Imbalance(residuals);
            Worst = relative.AbsoluteMaximumIndex();

            // A step far smaller than the imbalance that it is to remove comes from a slope taken across a jump.
            if (
                !step.All(double.IsFinite)
                || (!equations.Rough && first == 0 && imbalance > Noise && size < Slight * imbalance))
            {
                return false;
            }

            if (size < Precision && imbalance < 10 * Coarse)
            {
                x += step;
                return true;
            }

            bool atNoise = size < (iteration < 2 * Patience ? Noise : Coarse) && size > 0.3 * last;
            bool settled = equations.RingChange < Tolerance && equations.Precision <= Tolerance
                && (size < Tolerance || atNoise) && imbalance < 10 * Coarse;
            if (equations.Rough ? size < 1e-3 : settled)
            {
                // Differences leave the pipes' cells a little off the solution.
                residuals = differenced || size > Tolerance ? equations.Evaluate(x += step) : residuals;
                return true;
            }

            double part = Allowed(step);
            if (Dead is not null)
            {
                return false;
            }

            if (iteration >= Patience)
            {
                // Steps that go to and fro are shortened, as in a bisection.
                reach = before?.DotProduct(relative) < 0 ? reach / 2 : Math.Min(1.3 * reach, 1);
                (part, before) = (Math.Min(part, reach / size), relative);
            }

            bool trusted = steadied || size < Noise || part < Slight;
            bool closingIn = first == 0 && part == 1 && !steadied && size < 0.3;
            Move(
                step * part, closingIn ? Math.Max(Inexact * size, Precision) : 0,
                trusted ? null : trial => factors!.Solve(trial).PointwiseDivide(scales).L2Norm() < relative.L2Norm());
            last = part < 1 ? 0 : size;
        }

        return false;
    }

    /// <summary>
    /// Lets the pipes' rates follow their imbalances of pressure, as their inertia would in a transient.
    /// </summary>
    /// <remarks>
    /// Each pipe has its own step. It grows while the rate keeps moving one way, and shrinks when that turns. The
    /// residuals are the exact ones, and only the solutions that are stable attract this iteration.
    /// </remarks>
    private bool PseudoTime()
    {
        const double Lighter = 0.6, Heavier = 2, Lightest = 1e-4, Heaviest = 1e3;
        double[] weights = [.. branches.Select(_ => 1.0)];
        Vector<double>? before = null;
        double reach = 1;
        factors = null;
        Sharpen();
        for (
            int iteration = 0, failures = 0;
            iteration < mostIterations && failures < 4 * MostFailures && beyondRange < MostFailures && reach > Noise;
            iteration++)
        {
            failures += equations.Failed is null ? 0 : 1;
            Vector<double> scales = equations.Scales(x);
            for (int i = 0; i < branches.Length; i++)
            {
                (branches[i] as PipeBranch)?.Inertia =
                    weights[i]
                    * (((PipeBranch)branches[i]).Sensitivity() + (Noise * branches[i].From.Pressure))
                    / scales[i];
            }

            double[][] jacobian = WithSlopes(equations.Jacobian(x, residuals, inertial: true));
            Vector<double> step = new SparseFactors(jacobian).Solve(-residuals);
            Vector<double> relative = step.PointwiseDivide(scales);
            double imbalance = equations.Imbalance(residuals), size = Math.Max(relative.InfinityNorm(), imbalance);
            Worst = relative.AbsoluteMaximumIndex();
            bool turns = before?.DotProduct(relative) < 0;
            if (
                equations.RingChange < Tolerance
                && (size < Tolerance || (turns && size < (reach < Slight ? Coarse : Noise))))
            {
                equations.Evaluate(x);
                return true;
            }

            double part = step.All(double.IsFinite) ? Allowed(step) : 0;
            if (Dead is not null || part == 0)
            {
                return false;
            }

            for (int i = 0; before is not null && i < branches.Length; i++)
            {
                double factor =
                    Math.Abs(relative[i]) < Slight * size ? 1
                    : relative[i] * before[i] < 0 ? Heavier
                    : Lighter;
                weights[i] = Math.Clamp(weights[i] * factor, Lightest, Heaviest);
            }

            (reach, before) = (turns ? reach / 2 : Math.Min(1.5 * reach, 1), relative);
            Move(step * Math.Min(part, reach), 0, null);
        }

        return false;
    }

    /// <summary>Solves the pipes to the full precision that differences need, unless they are.</summary>
    private void Sharpen() => residuals = equations.Precision > Tolerance ? equations.Evaluate(x) : residuals;

    /// <summary>A shut valve's law has no slope at rest, so it is given a tiny one.</summary>
    private double[][] WithSlopes(double[][] jacobian)
    {
        for (int i = 0; i < branches.Length; i++)
        {
            jacobian[i][i] = jacobian[i][i] == 0 ? -1e-12 : jacobian[i][i];
        }

        return jacobian;
    }

    private SparseFactors Factor(double[][] jacobian, Vector<double> scales, double imbalance, bool impatient)
    {
        const double Light = 0.02, Heavy = 1e3;
        WithSlopes(jacobian);
        double[][] Copy() => Array.ConvertAll(jacobian, row => row.ToArray());

        // With enough inertia in the pipes any flow is stable. A mode that grows turns the determinant's sign.
        SparseFactors Steadied(double inertia)
        {
            double[][] stable = Copy();
            for (int i = 0; i < branches.Length; i++)
            {
                stable[i][i] =
                    -Math.Abs(jacobian[i][i])
                    - (branches[i] is PipeBranch ? inertia * branches[i].From.Pressure / scales[i] : 0);
            }

            return new(stable);
        }

        var plain = new SparseFactors(Copy());
        bool wanted = Steadied(Heavy).HasNegativeDeterminant;
        steadied = impatient || plain.HasNegativeDeterminant != wanted;
        if (!steadied)
        {
            return plain;
        }

        double least = 0;
        while (least < Heavy && Steadied(least).HasNegativeDeterminant != wanted)
        {
            least = Math.Max(2 * least, Math.Clamp(imbalance, Noise, Light));
        }

        return Steadied(2 * least);
    }

    /// <summary>
    /// The part of a step that limits each rate's change, and keeps one-way and oscillating branches from reversing.
    /// </summary>
    private double Allowed(Vector<double> step)
    {
        double part = 1, most = x.Take(branches.Length).Max(Math.Abs);
        for (int i = 0; i < branches.Length; i++)
        {
            double room = 10 * most;
            if (!equations.Rough)
            {
                peaks[i] = Math.Max(peaks[i], Math.Abs(x[i]));
                bool careful =
                    branches[i] is Link { OneWay: true }
                    || (branches[i] is PipeBranch && reversals[i] >= FreeReversals);
                if (careful && x[i] * step[i] < 0)
                {
                    double least =
                        branches[i] is WellLink && equations.Imbalance(residuals) > Slight ? StoppedWell : Stopped;
                    bool stopped =
                        Math.Abs(x[i]) < least * Math.Max(peaks[i], 1e-2 * most)
                        && Math.Abs(step[i]) > (1 - Fall) * Math.Abs(x[i]);
                    bool turns = branches[i] is PipeBranch && reversals[i] < FreeReversals + 2;
                    Dead = stopped && !turns && Dead is not Link ? branches[i] : Dead;
                    Dead =
                        SuspectedDeadWells.Any(lift => lift.Well == branches[i] && x[i] < lift.Rate)
                        && -step[i] > (1 - Fall) * x[i]
                            ? branches[i]
                            : Dead;
                    room = (stopped ? 2 : 1 - Fall) * Math.Abs(x[i]);
                }
            }

            part = Math.Min(part, room / Math.Abs(step[i]));
        }

        return part;
    }

    /// <summary>
    /// Takes a step, or less of it if a pipe would have no steady flow there or the residuals are no better.
    /// </summary>
    private void Move(Vector<double> step, double precision, Func<Vector<double>, bool>? better)
    {
        bool sound = equations.Failed is null;
        for (int halving = 0; ; halving++, step /= 2)
        {
            Vector<double> next = x + step;

            // Pressures and outputs are limited one by one, so that none of them keeps the rates from balancing.
            for (int i = branches.Length; i < x.Count - equations.Controlled.Length; i++)
            {
                // Just past the fluid's highest pressure is far enough to show that a rate cannot be passed.
                double highest = 1.01 * equations.Junctions[i - branches.Length].State.Table.Range.MaxPressure;
                next[i] = Math.Min(Math.Clamp(next[i], 0.5 * x[i], 3 * x[i]), highest);
            }

            for (int k = 0; k < equations.Controlled.Length; k++)
            {
                Pid pid = equations.Controlled[k].Actuator!.Controller!.Settings;
                int i = x.Count - equations.Controlled.Length + k,
                    own = Array.IndexOf(branches, equations.Controlled[k]);

                // A level is not held by flow back into its vessel, which a first guess should not stray into.
                next[own] = equations.Rough && x[own] > 0 ? Math.Max(next[own], Fall * x[own]) : next[own];
                next[i] = Math.Clamp(Math.Clamp(next[i], (0.5 * x[i]) - 1e-3, x[i] + 0.3), pid.Low, pid.High);
            }

            residuals = equations.Evaluate(next, halving == 0 ? precision : 0);
            if (((!sound || equations.Failed is null) && better?.Invoke(residuals) != false) || halving == 3)
            {
                for (int i = 0; i < branches.Length; i++)
                {
                    reversals[i] += x[i] * next[i] < 0 ? 1 : 0;
                }

                x = next;
                beyondRange = equations.Junctions.Any(IsBeyondRange) ? beyondRange + 1 : 0;
                return;
            }
        }
    }
}
