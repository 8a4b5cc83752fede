using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <summary>
/// A grid between two nodes, as the steady solver sees it: the pressure that it needs upstream, and what it delivers.
/// </summary>
internal sealed partial class PipeBranch(string name, PipeState pipe, Port from, Port to)
    : Branch(name, from, to)
{
    private SteadyPipe? solver;
    private Result kept;
    private double liquid, gasWork, keptRate, keptPressure, resistance;

    public PipeState Pipe => pipe;

    /// <summary>Whether a controller reads its cells, which must then follow every trial.</summary>
    public bool Watched { get; set; }

    /// <summary>The liquid of a well that its lift gas does not lift.</summary>
    public StandingLiquid? Standing { get; set; }

    /// <summary>The pressure that it takes to raise its rate by 1 kg/s within a step of pseudo-time, Pa s/kg.</summary>
    public double Inertia { get; set; }

    public Result Last { get; private set; }

    public PipeEnd EndAt(NetworkNode node) => From.Node == node ? pipe.Inlet : pipe.Outlet;

    /// <summary>Takes the last result as the one that nearby trials may reuse.</summary>
    public void Keep() =>
        (kept, keptRate, keptPressure, slopes) = (Last, Math.Abs(Rate), Downstream.Node.Pressure, null);

    /// <summary>
    /// The result that was kept, moved to the present rate and pressure as one step in pseudo-time would move it.
    /// </summary>
    public void Extrapolate() => Last = kept with
    {
        Needed = kept.Needed + (Downstream.Node.Pressure - keptPressure) + (Inertia * (Math.Abs(Rate) - keptRate)),
        Delivered = kept.Delivered * (keptRate > 0 ? Math.Abs(Rate) / keptRate : 0),
    };

    /// <summary>Warns of what is doubtful in its last solution.</summary>
    public void Review() => solver?.Review();

    /// <summary>
    /// An upper estimate of the pressure, Pa, by which its need changes when its rate changes by a factor of e.
    /// </summary>
    public double Sensitivity() => solver?.Sensitivity() ?? 0;

    /// <summary>Solves for the present rate and nodes.</summary>
    /// <param name="options">The limits of the iteration.</param>
    /// <param name="tolerance">Of the solution, relative.</param>
    /// <param name="near">
    /// In a Jacobian's difference, the relative distance from the kept result that is too small to count;
    /// else 0.
    /// </param>
    public void Solve(SteadyOptions options, double tolerance, double near)
    {
        NetworkNode source = Upstream.Node, target = Downstream.Node;
        var given = new Conditions(Upstream.Mixture * Rate, source.State.Temperature, source.Pressure, target.Pressure);
        if (!Watched && given.Distance(kept.Given) < near)
        {
            Last = kept;
            return;
        }

        if (near > 0 && kept.Outcome != SteadyOutcome.Converged)
        {
            Estimate();
            return;
        }

        if (near > 0 && FollowSlopes(near))
        {
            return;
        }

        Result result = Run(options, tolerance, Math.Abs(Rate), 0, target.Pressure);
        if (result.Outcome == SteadyOutcome.Converged)
        {
            Last = result with { Given = given };
            return;
        }

        Sample();
        Estimate();
        Last = Last with { Outcome = result.Outcome };
    }

    /// <summary>Takes the mixture that <see cref="Estimate"/> assumes, whichever way it then flows.</summary>
    public void Sample()
    {
        NetworkNode source = Upstream.Node;
        var midway = new FluidState(source.State.Table) { Tracers = source.State.Tracers };
        if (pipe.Model.TracksComponents)
        {
            midway.Freeze();
        }

        PerPhase volumes = midway
            .Take(
                source.State.Of(Upstream.Mixture),
                Math.Sqrt(source.Pressure * Downstream.Node.Pressure),
                source.State.Temperature)
            .Mass.Times(midway.Volume);
        (liquid, gasWork) = (volumes.Liquid(), volumes[PerPhase.Gas] * midway.Pressure);
    }

    /// <summary>Homogeneous flow with a constant friction factor, for a first guess.</summary>
    public void Estimate()
    {
        const double FrictionFactor = 0.02, Creeping = 0.3;
        Geometry.Mesh mesh = pipe.Grid.Mesh;
        NetworkNode source = Upstream.Node, target = Downstream.Node;
        double volume = liquid + (gasWork * 2 / (source.Pressure + target.Pressure));
        if (resistance == 0)
        {
            resistance = Enumerable.Range(0, mesh.Cells).Sum(cell =>
                FrictionFactor * mesh.Length(cell)
                / (2 * mesh.Diameter[cell] * mesh.Area(cell) * mesh.Area(cell)));
        }

        double rate = Math.Abs(Rate),
            rise = (mesh.FaceElevation[^1] - mesh.FaceElevation[0]) * (Rate >= 0 ? 1 : -1);
        double drop =
            (resistance * rate * ((rate * volume) + (Creeping * mesh.Area(0)))) + (Constants.Gravity * rise / volume);
        Last = new(
            default, SteadyOutcome.Converged, target.Pressure + drop,
            source.StateAs(target.State.Table).Of(Upstream.Mixture * rate));
    }

    /// <summary>
    /// Solves the pipe for what its node upstream gives, from the last solution if there is one.
    /// </summary>
    /// <param name="options">The limits of the iteration.</param>
    /// <param name="tolerance">Of the solution, relative.</param>
    /// <param name="rate">Along the flow, kg/s.</param>
    /// <param name="heating">Added to the inflow's enthalpy, J/kg.</param>
    /// <param name="pressure">Downstream, Pa.</param>
    private Result Run(SteadyOptions options, double tolerance, double rate, double heating, double pressure)
    {
        int sign = Rate >= 0 ? 1 : -1;
        (PipeEnd entry, PipeEnd exit) = sign > 0 ? (pipe.Inlet, pipe.Outlet) : (pipe.Outlet, pipe.Inlet);
        if (solver?.Path.Sign == sign && solver.Standing == Standing)
        {
            ShiftPressures(pressure - solver.DownstreamPressure);
        }
        else
        {
            solver = new(pipe, sign, options) { Standing = Standing };
        }

        NetworkNode source = Upstream.Node;
        bool terminal = source is Junction && entry.Node != source;
        Port supplier = terminal && source.Links is [Link link] ? new(link.From.Node) : Upstream;
        Feed Supply(double _)
        {
            Feed feed = supplier.Node.Feed(entry, supplier.Nozzle, rate);
            PerPhase enthalpy = feed.State.Enthalpy + new PerPhase(heating, heating, heating);
            return feed with { State = feed.State with { Enthalpy = enthalpy } };
        }

        // The level of standing liquid is searched for through many solutions, which must then be exact.
        solver.Tolerance = Standing is null ? tolerance : SteadyPipe.FullPrecision;
        SteadyOutcome outcome = solver.Solve(Supply, pressure);
        solver.Tolerance = SteadyPipe.FullPrecision;
        FluidStream delivered = outcome == SteadyOutcome.Converged && Downstream.Node is Junction target
            ? target.Arrival(exit, exit.Rates * -1, Junction.HeatOnTheWay(exit))
            : default;
        return new(default, outcome, solver.UpstreamPressure, delivered);
    }

    /// <summary>
    /// Moves the last solution's pressures with the one downstream, which saves an iteration.
    /// </summary>
    private void ShiftPressures(double change)
    {
        foreach (ref double pressure in pipe.Pressure.AsSpan(0, pipe.Cells + 2))
        {
            pressure = Math.Max(pressure + change, pressure / 2);
        }
    }

    /// <summary>What a result depends on.</summary>
    internal readonly record struct Conditions(PerPhase Rates, double Temperature, double Upstream, double Downstream)
    {
        public double Distance(in Conditions other)
        {
            double distance =
                Math.Abs((other.Temperature / Temperature) - 1)
                + Math.Abs((other.Upstream / Upstream) - 1)
                + Math.Abs((other.Downstream / Downstream) - 1);
            for (int k = 0; k < 3; k++)
            {
                distance += Math.Abs(Rates[k] - other.Rates[k]) / (Math.Abs(Rates[k]) + 1e-30);
            }

            return distance;
        }
    }

    /// <summary>The pressure that is needed upstream, and what arrives downstream per second.</summary>
    internal readonly record struct Result(
        Conditions Given, SteadyOutcome Outcome, double Needed, FluidStream Delivered);
}
