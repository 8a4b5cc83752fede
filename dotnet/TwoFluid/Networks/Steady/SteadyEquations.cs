using MathNet.Numerics.LinearAlgebra;
using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <summary>The steady balances of the branches that flow.</summary>
/// <remarks>
/// The unknowns are each branch's rate, each junction's pressure and each controller's output. The
/// mixtures and temperatures are not among them: they follow downstream from the rates.
/// </remarks>
internal sealed partial class SteadyEquations
{
    private const int MostSweeps = 12;

    private readonly FlowSystem system;
    private readonly SteadyOptions options;
    private readonly ILookup<NetworkNode, Branch> touching;
    private readonly Dictionary<NetworkNode, PerPhase> arrived = [];
    private readonly Dictionary<Branch, int> rowOf;
    private readonly Dictionary<Junction, int> junctionOf;

    /// <summary>The nodes in the order in which they were last mixed, and the place of each in it.</summary>
    private readonly List<NetworkNode> nodes = [];
    private readonly Dictionary<NetworkNode, int> placeOf = [];

    /// <summary>What each branch brought to its node in the last evaluation.</summary>
    private readonly FluidStream[] delivered;

    /// <summary>
    /// The junctions that flow comes round to again, and the temperature and mixture that are then assumed for each.
    /// </summary>
    private readonly HashSet<Junction> ring = [];

    private readonly (double Temperature, PerPhase Mixture)[] assumed;
    private double near;
    private bool extrapolating;

    public SteadyEquations(FlowSystem system, Branch[] branches, SteadyOptions options)
    {
        (this.system, Branches, this.options) = (system, branches, options);
        touching = branches
            .SelectMany(branch => new[] { branch.From.Node, branch.To.Node }.Distinct().Select(node => (node, branch)))
            .ToLookup(pair => pair.node, pair => pair.branch);
        Junctions = [.. touching.Select(group => group.Key).OfType<Junction>()];
        assumed = new (double, PerPhase)[Junctions.Length];
        rowOf = branches.Index().ToDictionary(each => each.Item, each => each.Index);
        junctionOf = Junctions.Index().ToDictionary(each => each.Item, each => each.Index);
        delivered = new FluidStream[branches.Length];
        Controlled =
        [
            .. branches
                .OfType<Link>()
                .Where(link =>
                    link.Actuator?.Controller is Controller controller
                    && (controller.Settings.Setpoint is not null || LevelControlled(controller) is not null)),
        ];
    }

    public Branch[] Branches { get; }

    public Junction[] Junctions { get; }

    public Link[] Controlled { get; }

    /// <summary>
    /// Whether pipes are only estimated, and controllers that watch no vessel are left at their bias.
    /// </summary>
    public bool Rough { get; set; }

    /// <summary>In a closed circuit, the junction whose pressure is given in place of its mass balance.</summary>
    public (Junction Node, double Pressure)? Anchor { get; init; }

    /// <summary>
    /// The rates at which links are held while it is <see cref="Rough"/>, since they would run backwards.
    /// </summary>
    public Dictionary<Link, double> Pinned { get; } = [];

    /// <summary>How far the state of fluid that circulates was from settled in the last evaluation, relative.</summary>
    public double RingChange { get; private set; }

    /// <summary>The relative tolerance that the pipes were last solved to.</summary>
    public double Precision { get; private set; } = SteadyPipe.FullPrecision;

    public int Count => Branches.Length + Junctions.Length + Controlled.Length;

    /// <summary>A pipe that had no steady flow in the last evaluation.</summary>
    public PipeBranch? Failed =>
        Branches.OfType<PipeBranch>().FirstOrDefault(pipe => pipe.Last.Outcome != SteadyOutcome.Converged);

    public Vector<double> Unknowns =>
        Vector<double>.Build.DenseOfEnumerable(
            Branches
                .Select(branch => branch.Rate)
                .Concat(Junctions.Select(junction => junction.Pressure))
                .Concat(Controlled.Select(link => link.Actuator!.Position)));

    /// <summary>The size against which a change of each unknown is measured.</summary>
    public Vector<double> Scales(Vector<double> x)
    {
        double least = 1e-3 * x.Take(Branches.Length).Max(Math.Abs);
        return x.MapIndexed(
            (i, value) =>
                i < Branches.Length ? Math.Max(Math.Abs(value), least)
                : i < Count - Controlled.Length ? value
                : 1,
            Zeros.Include);
    }

    /// <summary>The residuals, with every pipe solved afresh to a relative tolerance.</summary>
    public Vector<double> Evaluate(Vector<double> x, double precision = 0)
    {
        // The temperature round a ring is extrapolated from small differences, which must be exact.
        Precision = Math.Max(Rough || ring.Count > 0 ? 0 : precision, SteadyPipe.FullPrecision);
        Vector<double> residuals;
        int sweeps = 0;
        var earlier = new (double Assumed, double Returned)[Junctions.Length];
        do
        {
            for (int j = 0; j < Junctions.Length; j++)
            {
                (double Assumed, double Returned) last = (assumed[j].Temperature, Junctions[j].State.Temperature);
                double temperature =
                    sweeps > 1 && !Rough && ring.Contains(Junctions[j]) ? Extrapolate(earlier[j], last) : last.Returned;
                (assumed[j], earlier[j]) = ((temperature, Junctions[j].Held.Fractions()), last);
            }

            residuals = Residuals(x, 0);
            RingChange = ring.Select(junction => Change(junction, assumed[junctionOf[junction]]))
                .DefaultIfEmpty()
                .Max();
        } while (++sweeps < MostSweeps && RingChange > 1e-12);
        Branches.OfType<PipeBranch>().ToList().ForEach(pipe => pipe.Keep());
        return residuals;
    }

    /// <summary>The largest part of its pressure by which a pipe misses the one that it needs.</summary>
    public double Imbalance(Vector<double> residuals) =>
        Branches
            .Select((branch, i) => branch is PipeBranch ? Math.Abs(residuals[i]) / branch.Upstream.Node.Pressure : 0)
            .Max();

    /// <summary>The volume rate by which a layer of a vessel grows, over that of all its throughput.</summary>
    public double Growth(VesselNode vessel, PerPhase layer)
    {
        PerPhase gained = arrived.GetValueOrDefault(vessel).Times(vessel.State.Volume),
            lost = Leaving(vessel).Times(vessel.State.Volume);
        return (gained.Dot(layer) - lost.Dot(layer)) / (gained.Dot(layer) + (1e-9 * gained.Sum) + 1e-30);
    }

    /// <summary>
    /// The temperature at which fluid would come round a ring unchanged, by the secant through two rounds.
    /// </summary>
    /// <remarks>A circuit loses little of its heat in one round, so plain repetition would take hundreds.</remarks>
    private static double Extrapolate((double Assumed, double Returned) first, (double Assumed, double Returned) second)
    {
        const double MostKept = 0.9999,
            WidestKelvin = 30;
        double kept =
            second.Assumed == first.Assumed
                ? 0
                : Math.Clamp((second.Returned - first.Returned) / (second.Assumed - first.Assumed), 0, MostKept);
        return second.Returned
            + Math.Clamp((second.Returned - second.Assumed) * kept / (1 - kept), -WidestKelvin, WidestKelvin);
    }

    private static double Change(Junction junction, (double Temperature, PerPhase Mixture) before) =>
        Math.Abs((junction.State.Temperature / before.Temperature) - 1)
        + (junction.Held.Fractions() + (before.Mixture * -1)).Most;

    private VesselNode? LevelControlled(Controller controller) =>
        controller.Settings.Variable is "level" or "water_level"
            ? system
                .Nodes.OfType<VesselNode>()
                .FirstOrDefault(vessel => vessel.Name == controller.Settings.Subject && vessel.Separates)
            : null;

    private Vector<double> Residuals(Vector<double> x, double reuse)
    {
        for (int j = 0; j < Count; j++)
        {
            Set(j, x[j]);
        }

        near = reuse;
        arrived.Clear();
        nodes.Clear();
        placeOf.Clear();
        ring.Clear();
        for (int j = 0; j < Junctions.Length; j++)
        {
            Assume(j);
        }

        foreach (IGrouping<NetworkNode, Branch> group in touching)
        {
            Mix(group.Key);
        }

        return Vector<double>.Build.Dense(Count, Residual);
    }

    /// <summary>Gives an unknown its value.</summary>
    private void Set(int j, double value)
    {
        int junction = j - Branches.Length, controller = junction - Junctions.Length;
        if (junction < 0)
        {
            Branches[j].Rate = value;
        }
        else if (controller < 0)
        {
            Junctions[junction].Pressure = value;
            system.TerminalFlowNodes.GetValueOrDefault(Junctions[junction])?.Node.Pressure = value;
        }
        else
        {
            Controlled[controller].Actuator!.Place(value);
        }
    }

    private double Residual(int i) =>
        i < Branches.Length ? Momentum(Branches[i])
        : i < Count - Controlled.Length ? Continuity(Junctions[i - Branches.Length])
        : Control(Controlled[i - (Count - Controlled.Length)]);

    /// <summary>Gives a junction the state that it has until its inflows are mixed.</summary>
    private void Assume(int j)
    {
        (Junction junction, (double temperature, PerPhase mixture)) = (Junctions[j], assumed[j]);
        junction.State.Set(junction.Pressure, temperature);
        junction.Fill(temperature, mixture.Times(junction.State.Volume), equilibrate: false);
    }

    /// <summary>
    /// Gives a node the state of what flows into it. In a loop, the first node reached starts from its last state.
    /// </summary>
    private void Mix(NetworkNode node)
    {
        if (!arrived.TryAdd(node, default))
        {
            if (node is Junction again && !placeOf.ContainsKey(node))
            {
                ring.Add(again);
            }

            return;
        }

        (node as MassSource)?.Start(0);
        FluidStream inflow = default;
        foreach (Branch branch in touching[node].Where(branch => branch.Downstream.Node == node))
        {
            if (branch.Upstream.Node is not PressureBoundary)
            {
                Mix(branch.Upstream.Node);
            }

            inflow += delivered[rowOf[branch]] = Deliver(branch, node);
        }

        Receive(node, inflow);
        placeOf[node] = nodes.Count;
        nodes.Add(node);
    }

    private void Receive(NetworkNode node, in FluidStream inflow)
    {
        if (node is Junction junction)
        {
            MixComponents(junction);
            junction.Hold(inflow.Mass.Sum > 0 ? inflow : junction.State.Of(junction.Held));
            arrived[node] = junction is VesselNode ? junction.State.Split(inflow).Mass : default;
        }
    }

    /// <summary>In steady flow a branch delivers the components that it draws.</summary>
    private void MixComponents(Junction junction)
    {
        if (junction.State.Components is NodeComposition components)
        {
            Array.Clear(components.Pool);
            foreach (Branch branch in touching[junction].Where(branch => branch.Downstream.Node == junction))
            {
                branch.Upstream.Node.State.Components!.AddTo(
                    components.Pool,
                    branch.Upstream.Mixture * Math.Abs(branch.Rate));
            }

            components.Mix(components.Pool);
        }
    }

    private FluidStream Deliver(Branch branch, NetworkNode node)
    {
        if (branch is PipeBranch pipe)
        {
            if (Rough)
            {
                pipe.Estimate();
            }
            else if (extrapolating && !pipe.Watched)
            {
                pipe.Extrapolate();
            }
            else
            {
                pipe.Solve(options, Precision, near);
            }

            return pipe.Last.Delivered;
        }

        var link = (Link)branch;
        link.Prepare();
        link.Hold(link.Rate);
        return link.Stream(node);
    }

    /// <summary>
    /// A branch's momentum residual. Where the flow is stable, it falls as the branch's own rate grows.
    /// </summary>
    private double Momentum(Branch branch)
    {
        if (branch is PipeBranch pipe)
        {
            return (pipe.Upstream.Node.Pressure - pipe.Last.Needed) * (pipe.Rate >= 0 ? 1 : -1);
        }

        var link = (Link)branch;
        link.Prepare();
        if (Rough && Pinned.TryGetValue(link, out double rate))
        {
            return rate - link.Rate;
        }

        // Unlike its rate, the pressure that a valve needs has a slope even where it chokes. A controller may shut it,
        // though.
        if (link is ValveLink valve && !Controlled.Contains(link))
        {
            return link.From.Pressure - link.To.Pressure - valve.NeededDifference();
        }

        if (link.SteadyImbalance() is double imbalance)
        {
            return imbalance;
        }

        double lawRate = link.Law(link.From.Pressure, link.To.Pressure);
        return link.Quadratic ? (lawRate * Math.Abs(lawRate)) - (link.Rate * Math.Abs(link.Rate)) : lawRate - link.Rate;
    }

    /// <summary>A junction's mass residual. A separator's level is given, so only its gas is balanced.</summary>
    private double Continuity(Junction junction)
    {
        if (Anchor?.Node == junction)
        {
            return Anchor.Value.Pressure - junction.Pressure;
        }

        if (!IsVented(junction))
        {
            return touching[junction]
                .Sum(branch =>
                    branch.Rate * ((branch.To.Node == junction ? 1 : 0) - (branch.From.Node == junction ? 1 : 0)));
        }

        return arrived[junction][PerPhase.Gas] - Leaving(junction)[PerPhase.Gas];
    }

    private bool IsVented(Junction junction) =>
        junction is VesselNode { Separates: true }
        && touching[junction].Any(branch =>
            (branch.From.Node == junction ? branch.From : branch.To).Nozzle == Nozzle.Gas);

    private PerPhase Leaving(NetworkNode node) =>
        touching[node]
            .Where(branch => branch.Upstream.Node == node)
            .Aggregate(default(PerPhase), (sum, branch) => sum + (branch.Upstream.Mixture * Math.Abs(branch.Rate)));

    /// <summary>
    /// The residual is zero at the set point, or at the limit that the controller is pushing against.
    /// </summary>
    private double Control(Link link)
    {
        Controller controller = link.Actuator!.Controller!;
        Pid pid = controller.Settings;
        double output = link.Actuator.Position, wanted;
        if (LevelControlled(controller) is VesselNode vessel)
        {
            wanted = output + (0.1 * Math.Sign(pid.Gain) * Growth(vessel, new(0, pid.Variable == "level" ? 1 : 0, 1)));
        }
        else
        {
            bool blind = Rough && !Junctions.Any(junction => junction is VesselNode && junction.Name == pid.Subject);
            double action = blind ? 0 : pid.Gain * (controller.Measure() - controller.Setpoint(0));
            wanted = blind || double.IsInfinity(pid.IntegralTime) ? pid.Bias + action : output + (0.01 * action);
        }

        return Math.Clamp(wanted, pid.Low, pid.High) - output;
    }
}
