using System.Diagnostics;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>What enters a pipe: its state, and each phase's rate in kg/s.</summary>
internal readonly record struct Feed(Equilibrium State, PerPhase Rates)
{
    /// <summary>In watts.</summary>
    public double EnthalpyRate => Rates.Dot(State.Enthalpy);
}

/// <summary>How an attempt at a steady state ended.</summary>
internal enum SteadyOutcome { Converged, Vacuum, Overpressure, Stalled }

/// <summary>Finds the steady flow through one pipe, given what enters and the pressure where it leaves.</summary>
/// <remarks>
/// The residuals are the transient kernels' own, so the result is a fixed point of the time step.
/// Each iteration marches the phase rates downstream, improves the holdups, marches the pressure
/// upstream and the temperature downstream. A later call starts from the last result.
/// </remarks>
internal sealed partial class SteadyPipe
{
    public const double FullPrecision = 1e-10;

    private const double LongStep = 1e4;

    /// <summary>
    /// The tolerance as a share of the distance from <see cref="Aim"/>, and the most that it becomes.
    /// </summary>
    private const double ShareOfMiss = 1e-4, RoughTolerance = 1e-6;

    /// <summary>
    /// A pressure that passes the fluid's range only after so many iterations has merely diverged.
    /// </summary>
    private const int RunawayIterations = 80;

    /// <summary>
    /// By this iteration, pressures and temperatures have mostly stopped moving the holdups.
    /// </summary>
    private const int RoughIterations = 5;

    private readonly PipeState s;
    private readonly SteadyOptions options;
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly HoldupSolver liquid;
    private readonly HoldupSolver? water;
    private readonly SteadyMarch march;
    private readonly StepLimiter limiter;
    private Func<double, Feed>? lastFeed;
    private bool warm;

    /// <param name="pipe">The pipe, with its nodes attached.</param>
    /// <param name="sign">1 for flow from inlet to outlet, −1 for the reverse.</param>
    /// <param name="options">The limits of the iteration.</param>
    public SteadyPipe(PipeState pipe, int sign, SteadyOptions options)
    {
        (s, this.options, Path) = (pipe, options, new(pipe.Cells, sign));
        (Upstream, Downstream) = sign > 0 ? (pipe.Inlet, pipe.Outlet) : (pipe.Outlet, pipe.Inlet);
        liquid = new(Path, pipe.SlipDrive, Evaluate);
        water = pipe.Water is null ? null : new(Path, pipe.WaterDrive, Evaluate);
        march = new(pipe, Path);
        limiter = new(pipe, Path, march);
    }

    public FlowPath Path { get; }

    public PipeEnd Upstream { get; }

    public PipeEnd Downstream { get; }

    public double UpstreamPressure => s.Pressure[Upstream.Ghost];

    public double DownstreamPressure => s.Pressure[Downstream.Ghost];

    /// <summary>Liquid that does not flow, where only gas is fed.</summary>
    public StandingLiquid? Standing { get; init; }

    /// <summary>
    /// The upstream pressure that a search is after, Pa. A solution that is far from it is found only
    /// roughly.
    /// </summary>
    public double? Aim { get; set; }

    /// <summary>Why the last call did not converge, if that is known.</summary>
    public string? Obstacle => Upstream.Supplied.Obstacle(Upstream.Boundary, UpstreamPressure);

    /// <summary>
    /// The relative change at which the iteration ends. A network's early trials need less.
    /// </summary>
    public double Tolerance { get; set; } = FullPrecision;

    /// <summary>Of the last call.</summary>
    public int Iterations { get; private set; }

    /// <param name="feed">What enters, as a function of the pressure there.</param>
    /// <param name="downstreamPressure">Pa.</param>
    public SteadyOutcome Solve(Func<double, Feed> feed, double downstreamPressure)
    {
        if (Standing is null)
        {
            SteadyOutcome first = Iterate(feed, downstreamPressure);
            if (first != SteadyOutcome.Stalled || s.Table.Boiling is null || march.Slack.IncludesVolatile)
            {
                return first;
            }

            march.Slack.IncludesVolatile = true;
            return Iterate(feed, downstreamPressure);
        }

        SteadyOutcome outcome = default;
        Standing.Settle(() => (outcome = Iterate(feed, downstreamPressure)) == SteadyOutcome.Converged);
        return outcome;
    }

    private SteadyOutcome Iterate(Func<double, Feed> feed, double downstreamPressure)
    {
        Guess(feed, downstreamPressure);
        limiter.Reset();
        for (Iterations = 1; Iterations <= options.MaxIterations; Iterations++)
        {
            CheckClock();
            if (Iterations is 1 or RoughIterations)
            {
                liquid.Reopen();
                water?.Reopen();
            }

            limiter.Limit(liquid);
            limiter.Limit(water);
            s.Kernels.LookUpProperties(transfer: false);
            Feed entering = feed(UpstreamPressure);
            March(entering);
            double holdupChange = ImproveHoldups();
            if (s.Waxy is { Rheology.IsThixotropic: true })
            {
                s.Fields.MarchTracers(Path);
                Evaluate();
            }

            if (s.Fields.HasInhibitedWater)
            {
                // The next iteration's water has the properties of this solution.
                Upstream.Supply(entering.State);
                s.Fields.MarchTracers(Path);
            }

            double change = limiter.ImprovePressures(options.Relaxation);
            if (s.FixedTemperature is null)
            {
                Upstream.Supply(entering.State);
                s.Heat.Settle();
                if (!s.Model.MarchesTemperature)
                {
                    double arriving = feed(UpstreamPressure).EnthalpyRate - entering.EnthalpyRate;
                    change = Math.Max(change, limiter.ImproveTemperatures(arriving));
                }
            }

            change = Math.Max(Math.Max(change, march.ModelChange), holdupChange / 10);
            double miss = Aim is double aim ? Math.Abs((UpstreamPressure / aim) - 1) : 0;
            double tolerance = Math.Max(Math.Min(ShareOfMiss * miss, RoughTolerance), Tolerance);
            bool diverged = !(UpstreamPressure < 3 * s.Table.Range.MaxPressure) || double.IsNaN(change);
            if (change < tolerance || diverged)
            {
                return Finish(feed, change < tolerance && !Frozen());
            }

            limiter.Record(change);
        }

        return Finish(feed, converged: false);
    }

    /// <summary>
    /// Makes the next call start afresh, because the pipe's state has been changed since the last one.
    /// </summary>
    public void Forget() => warm = false;

    /// <summary>
    /// An upper estimate of the change in upstream pressure, Pa, when the rate changes by a factor of e.
    /// </summary>
    /// <remarks>
    /// Friction goes with the square of the rate, and the weight of a two-phase column with less than its root.
    /// </remarks>
    public double Sensitivity()
    {
        double sum = 0;
        for (int face = 1; face <= s.Cells + 1; face++)
        {
            sum += ((2 * Math.Abs(s.Friction[face])) + Math.Abs(s.Weight[face] / 2)) / s.Grid.InverseSpan[face];
        }

        return sum;
    }

    private void Guess(Func<double, Feed> feed, double downstreamPressure)
    {
        if (!warm)
        {
            s.Pressure.AsSpan(0, s.Cells + 2).Fill(downstreamPressure);
            s.Temperature.AsSpan(0, s.Cells + 2).Fill(feed(downstreamPressure).State.Temperature);
            s.ClearFlow();
            s.Model.Reset(null);
            liquid.Reset();
            water?.Reset();
        }

        march.Reset();
        s.Pressure[Downstream.Ghost] = downstreamPressure;
    }

    private void March(in Feed entering)
    {
        march.Rates(entering, Upstream);
        Standing?.Pass(entering.Rates.Sum);
    }

    /// <summary>
    /// Brings the holdups close enough for the other equations to use, and leaves the state evaluated.
    /// </summary>
    private double ImproveHoldups()
    {
        const int MostSteps = 40;
        Admit();
        Evaluate();
        double size = 0, unsettled = double.PositiveInfinity;
        for (int step = 0; step < MostSteps && unsettled > limiter.CloseHoldups; step++)
        {
            double absent = SettleAbsent();
            size = liquid.Improve(step == 0);
            Evaluate();
            if (water is not null)
            {
                size = Math.Max(size, water.Improve(step == 0));
                Evaluate();
            }

            unsettled = Math.Max(size, step < 5 ? absent : 0);
        }

        // The entry's slip hardly acts on the pipe, so it is not waited for where it does not settle soon.
        double entryChange = SettleEntry();
        return liquid.Patient ? size : Math.Max(size, entryChange);
    }

    /// <summary>Tells the holdup solvers which phases flow through each cell.</summary>
    private void Admit()
    {
        for (int j = 0; j < s.Cells; j++)
        {
            int i = Path.Cell(j),
                f = Path.ExitFace(j);
            double oil = Math.Abs(s.Oil.Flux[f]) * s.Oil.SpecificVolume[i],
                heavy = s.Water is null ? 0 : Math.Abs(s.Water.Flux[f]) * s.Water.SpecificVolume[i];
            double gas = Math.Abs(s.Gas.Flux[f]) * s.Gas.SpecificVolume[i];

            // Gas that no longer flows leaves a climb at once, since buoyancy cannot hold it there.
            bool distinct = s.Liquids[^1].Density[i] > 1.2 * s.Gas.Density[i];
            bool escapes = gas == 0 && Path.Sign * s.Grid.Sin[i] > 0;
            liquid.Admit(j, Standing?.Covers(j) == true ? gas : oil + heavy, gas, distinct && !escapes);
            water?.Admit(j, heavy, oil);
        }
    }

    /// <summary>
    /// Sets the masses and velocities that carry the rates at the present holdups, and evaluates the momentum balances.
    /// </summary>
    private void Evaluate()
    {
        Interruption.Poll();
        for (int j = 0; j < s.Cells; j++)
        {
            int i = Path.Cell(j),
                f = Path.ExitFace(j);
            double ratio = Standing?.Ratio(j, liquid.Ratio) ?? liquid.Ratio[j],
                gas = 1 / (1 + ratio),
                holdup = gas > 0 ? ratio * gas : 1,
                perArea = 1 / s.Grid.Area[i];
            double mixture = Carry(s.Gas, i, f, gas, perArea);
            if (water is null)
            {
                mixture += Carry(s.Oil, i, f, holdup, perArea);
            }
            else
            {
                double wet = Standing?.WaterRatio ?? water.Ratio[j],
                    oil = 1 / (1 + wet);
                mixture +=
                    Carry(s.Oil, i, f, holdup * oil, perArea)
                    + Carry(s.Water!, i, f, holdup * (oil > 0 ? wet * oil : 1), perArea);
            }

            if (s.Gas.Velocity[f] == 0 && gas == 0)
            {
                s.Gas.Velocity[f] = mixture;
            }
        }

        s.Kernels.UpdateFractions();
        if (Upstream.Node.SetsFlow || s.Gas.Velocity[Upstream.Face] == 0)
        {
            FollowAtEntry();
        }

        s.Kernels.EvaluateDrag();
        s.Kernels.SolveMomentum(LongStep);
    }

    /// <summary>
    /// Gives a phase a volume fraction, and the velocity that carries its rate. Returns its superficial velocity.
    /// </summary>
    private static double Carry(PhaseField k, int i, int f, double fraction, double perArea)
    {
        double mass = k.Mass[i] = fraction * k.Density[i];
        k.Velocity[f] = mass > 0 ? k.Flux[f] * perArea / mass : k.Velocity[f];
        return k.Flux[f] * perArea * k.SpecificVolume[i];
    }

    /// <summary>Lets the phases enter at the velocities that they have in the first cell.</summary>
    private void FollowAtEntry()
    {
        foreach (PhaseField k in s.Phases)
        {
            k.Velocity[Upstream.Face] = k.Velocity[Path.ExitFace(0)];
        }

        Upstream.Node.Constrain(Upstream);
    }

    /// <summary>An open end has a momentum balance of its own, which must pass the feed's volume.</summary>
    /// <returns>The largest change of a phase's volume rate there, over the mixture's.</returns>
    private double SettleEntry()
    {
        if (Upstream.Node.SetsFlow)
        {
            return 0;
        }

        PerPhase before = Upstream.VolumeRates;
        Upstream.MatchFlow(march.EntryVolumeRate);
        PerPhase change = Upstream.VolumeRates + (before * -1);
        return march.EntryVolumeRate > 0 ? Math.Max(change.Most, -change.Least) / march.EntryVolumeRate : 0;
    }

    /// <summary>
    /// A phase that is absent has the velocity that a trace of it would. Returns the largest change, over the mixture's
    /// velocity.
    /// </summary>
    private double SettleAbsent()
    {
        double largest = 0;
        for (int j = 0; j < s.Cells; j++)
        {
            int i = Path.Cell(j), f = Path.ExitFace(j);
            foreach (PhaseField k in s.Phases)
            {
                if (k.Mass[i] == 0)
                {
                    double mixture = s.MixtureVelocity(f, i), velocity = s.VelocityAt(k, f, i, mixture);

                    // Where a dense fluid changes its name, whole steps can swing for ever, so they shorten too.
                    velocity = double.Lerp(k.Velocity[f], velocity, liquid.Stride);
                    (largest, k.Velocity[f]) = (
                        Math.Max(largest, Math.Abs((velocity - k.Velocity[f]) / mixture)),
                        velocity);
                }
            }
        }

        return largest;
    }

    /// <summary>
    /// Whether the shortening steps have come to rest far from a balance, with a stream squeezed past a phase that is
    /// not there.
    /// </summary>
    private bool Frozen()
    {
        const double MostHead = 0.1;
        for (int j = 0; liquid.Patient && j < s.Cells; j++)
        {
            int i = Path.Cell(j), f = Path.ExitFace(j);
            PhaseField main = s.Phases.MaxBy(k => Math.Abs(k.Flux[f]))!;
            double change = (main == s.Gas ? s.Holdup[i] : s.Gas.Fraction[i]) * s.SlipDrive[f];
            if (main.Density[i] * change * change > MostHead * s.Pressure[i])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Says how the iteration ended, and completes the pipe's state if it converged.</summary>
    private SteadyOutcome Finish(Func<double, Feed> feed, bool converged)
    {
        double lowest = Math.Min(UpstreamPressure, s.Pressure.Skip(1).Take(s.Cells).Min());
        double drop = s.Grid.Mesh.FaceElevation.Max() - s.Grid.Elevation[Downstream.Ghost];
        SteadyOutcome outcome =
            lowest <= s.Table.Range.MinPressure
            && (converged || s.MixtureDensity[Downstream.Cell] * Constants.Gravity * drop > DownstreamPressure)
                ? SteadyOutcome.Vacuum
            : converged ? SteadyOutcome.Converged
            : UpstreamPressure > s.Table.Range.MaxPressure && Iterations < RunawayIterations
                ? SteadyOutcome.Overpressure
            : SteadyOutcome.Stalled;
        warm = outcome == SteadyOutcome.Converged;
        if (warm)
        {
            Complete(lastFeed = feed);
        }

        return outcome;
    }

    /// <summary>Sets all of the pipe's state from the pressures, temperatures and holdups that were found.</summary>
    private void Complete(Func<double, Feed> feed)
    {
        s.Kernels.LookUpProperties(transfer: false);
        Feed entering = feed(UpstreamPressure);
        March(entering);
        Admit();
        Evaluate();
        s.FillFromFractions();
        march.Slack.Drain();
        Upstream.Supply(entering.State);
        s.Fields.MarchTracers(Path);
        s.Heat.Settle();
        s.Kernels.EnergyFluxes();
    }

    private void CheckClock()
    {
        options.Cancellation.ThrowIfCancellationRequested();
        if (Stopwatch.GetElapsedTime(started).TotalSeconds > options.TimeLimit)
        {
            throw new SolverException(
                $"The steady solver passed its time limit of {options.TimeLimit:G4} s after {Iterations - 1} iterations. Raise time_limit."
            );
        }
    }
}
