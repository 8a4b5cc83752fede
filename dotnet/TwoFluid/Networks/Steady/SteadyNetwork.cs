using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <summary>Brings a network to the steady state of its boundaries and settings at time 0.</summary>
internal sealed class SteadyNetwork(FlowSystem system, SteadyOptions options, CoupledSteadyState coupling)
{
    private const int MostIterations = 300;

    private readonly Branch[] branches = [.. system.Grids, .. system.Links];

    /// <summary>The branches that were found not to flow, or are closed.</summary>
    private readonly HashSet<Branch> shut = [];

    /// <summary>The branches that were opened again after they had been found not to flow.</summary>
    private readonly HashSet<Branch> reopened = [];

    private readonly List<string> notes = [];
    private GasLift[] lifts = [];
    private SteadyEquations? equations;
    private SteadyIteration? iteration;
    private bool hasCircuits;

    /// <summary>
    /// Returns what a user should know of the result; null if coupled pipes need another pass from the start.
    /// </summary>
    public List<string>? Solve()
    {
        Balance();
        while (!coupling.Settles(system))
        {
            if (!FollowCoupling())
            {
                coupling.StartAgain();
                return null;
            }
        }

        Conclude();
        return notes;
    }

    /// <summary>
    /// Moves the solution with the heat that coupled pipes now exchange. Returns false if that may change
    /// which branches flow.
    /// </summary>
    private bool FollowCoupling()
    {
        iteration?.Precision = coupling.Precision;
        return !hasCircuits
            && !shut.Any(branch => branch is WellLink or PipeBranch)
            && iteration?.Follow() != false
            && StillBranches.Fill(system, equations?.Branches ?? [], shut) is null
            && Driven().Length == 0
            && !system.Grids.Exists(grid => grid.Rate != 0 && grid.Pipe.OutOfRange() is not null);
    }

    /// <summary>The links that have stopped, but whose pressures would now drive a flow.</summary>
    private Link[] Driven() =>
        [.. shut.OfType<Link>().Where(link => !link.Closed && Drive(link) > 1e-6 * link.From.Pressure)];

    /// <summary>Finds which branches flow, solves those, and brings the others to rest.</summary>
    private void Balance()
    {
        RequirePressure(branches, "has no pressure to refer to. Give it, or a node joined to it, a Pressure boundary");
        SteadyGuess.Start(system, branches);
        shut.UnionWith(system.Links.Where(link => link.Closed && link.Actuator?.Controller?.Settings.Setpoint is null));
        lifts = [.. system.Links.OfType<WellLink>().Select(well => GasLift.Of(well, system.Grids)).OfType<GasLift>()];
        for (bool rough = true; ;)
        {
            Branch[] flowing = Flowing();
            (equations, iteration) = (flowing.Length > 0 ? new(system, flowing, options) : null, null);
            if (equations is not null && Iterate(equations, rough) is Branch dead)
            {
                shut.Add(dead);
                Array.Find(lifts, lift => lift.Well == dead)?.Stand();
                if (reopened.Contains(dead) && system.Links.OfType<WellLink>().All(shut.Contains))
                {
                    // The strongest well cannot flow even with the line to itself, so the others need no second chance.
                    reopened.UnionWith(system.Links.OfType<WellLink>());
                }

                rough = false;
                continue;
            }

            PipeBranch? pushed = StillBranches.Fill(system, flowing, shut);
            if (pushed is not null && reopened.Contains(pushed))
            {
                throw new SolverException(
                    $"No steady state: '{pushed.Name}' can neither flow steadily nor stand still. Start a transient run from initial=."
                );
            }

            // A branch that stopped earlier may be able to flow now that others have stopped.
            Link[] driven = Driven();
            Branch? freed = (Branch?)pushed
                ?? driven
                    .Where(link => !reopened.Contains(link))
                    .MaxBy(link => link is WellLink ? Drive(link) : double.MaxValue);
            if (
                freed is null
                && Array.FindAll(lifts, lift => driven.Contains(lift.Well) && lift.GatherWater()).Length > 0)
            {
                rough = false;
                continue;
            }

            if (freed is null)
            {
                SolveCircuits(flowing);
                break;
            }

            reopened.Add(freed);
            rough = freed is Link;
            shut.Remove(freed);
            Array.Find(lifts, lift => lift.Well == freed)?.Above.Standing = null;
            SteadyGuess.Rates(branches.Where(branch => branch.Rate == 0));
            pushed?.Rate *=
                pushed.Pipe.Pressure[0] - pushed.Pipe.Pressure[pushed.Pipe.Cells + 1]
                < pushed.From.Pressure - pushed.To.Pressure
                    ? 0.1
                    : -0.1;
        }
    }

    /// <summary>The most that a valve passes from its present upstream pressure, kg/s.</summary>
    private static double ChokedRate(ValveLink valve)
    {
        double upstream = valve.Upstream.Pressure, vacuum = 1e-3 * upstream;
        return Math.Abs(valve.Rate >= 0 ? valve.Law(upstream, vacuum) : valve.Law(vacuum, upstream));
    }

    private static void RequireHeatLoss(Branch[] circuit, NetworkNode node)
    {
        static bool Cools(PipeState pipe) =>
            pipe.FixedTemperature is not null
            || Enumerable.Range(1, pipe.Cells).Any(cell => pipe.Heat.Ambient(cell) is not null);
        if (
            !circuit.OfType<PipeBranch>().Any(branch => Cools(branch.Pipe))
            && !FlowGraph.NodesOf(circuit).Any(each => each is VesselNode { Ambient: not null }))
        {
            throw new SolverException(
                $"No steady state: the closed circuit at '{node.Name}' loses no heat, so its pump warms it without end. "
                + "Give one of its pipes a heat loss or Heat.isothermal, or start a transient run from initial=.");
        }
    }

    private static bool IsAllButShut(Link link) => link is ValveLink && link.Actuator!.Position < 1e-6;

    private static double Drive(Link link) => link.Drive(link.From.Pressure, link.To.Pressure);

    /// <summary>Returns a branch whose flow has died, or null once the rest is solved.</summary>
    private Branch? Iterate(SteadyEquations equations, bool rough)
    {
        SteadyIteration Fresh() => new(equations, Math.Min(MostIterations, options.MaxIterations))
        {
            Precision = system.Jackets.Count > 0 ? coupling.Precision : 0,
            SuspectedDeadWells = [.. lifts.Where(lift => !reopened.Contains(lift.Well))],
        };
        if (rough && !SteadyGuess.StartInjection(equations))
        {
            SteadyGuess.Improve(equations);
        }

        bool converged = (iteration = Fresh()).Run();
        if (!converged && iteration.Dead is null && SteadyGuess.OpenValves(equations))
        {
            converged = (iteration = Fresh()).Run();
        }

        if (iteration.Dead is not null)
        {
            return iteration.Dead;
        }

        // A controller that has nothing to pass shuts its valve, which then fixes no pressure.
        const double Still = 1e-5; // kg/s
        if (!converged && Array.TrueForAll(equations.Branches, branch => Math.Abs(branch.Rate) < Still)
            && Array.Find(equations.Controlled, IsAllButShut) is Link idle)
        {
            idle.Actuator!.Place(0);
            return idle;
        }

        if (!converged && iteration.Surging() is PipeBranch surging
            && !FlowGraph.GivenRates(equations.Branches, _ => true).Contains(surging))
        {
            return surging;
        }

        foreach (PipeBranch pipe in equations.Branches.OfType<PipeBranch>())
        {
            string? fault = pipe.Last.Outcome switch
            {
                SteadyOutcome.Vacuum => "its pressure falls below the fluid's lowest",
                SteadyOutcome.Overpressure => "it would need more than the fluid's highest pressure",
                SteadyOutcome.Stalled => "its own steady state did not converge",
                _ => !converged ? null : pipe.Pipe.OutOfRange(),
            };
            if (fault is not null)
            {
                throw new SolverException(
                    $"No steady state: at {Math.Abs(pipe.Rate):G4} kg/s in '{pipe.Name}', {fault}. Check the boundary values, or start a transient run from initial=."
                );
            }
        }

        if (
            !converged
            && equations.Junctions.FirstOrDefault(node =>
                node.Pressure < node.State.Table.Range.MinPressure || node.Pressure > node.State.Table.Range.MaxPressure
            )
                is Junction lost)
        {
            string fault =
                lost.Pressure < lost.State.Table.Range.MinPressure
                    ? "falls to nothing"
                    : "rises past the fluid's highest";
            throw new SolverException(
                $"No steady state: the pressure at '{lost.Name}' {fault}. Give lower rates, or wider pipes and valves."
            );
        }

        if (
            !converged
            && equations
                .Branches.OfType<ValveLink>()
                .FirstOrDefault(valve => Math.Abs(valve.Rate) > 1.01 * ChokedRate(valve))
                is ValveLink choked)
        {
            throw new SolverException(
                $"No steady state was found: '{choked.Name}' would have to pass {Math.Abs(choked.Rate):G4} kg/s, but from {choked.Upstream.Pressure / 1e5:G4} bara it "
                    + $"chokes at {ChokedRate(choked):G4} kg/s. Give a lower rate or a larger valve, or start a transient run from initial=."
            );
        }

        string[] names =
        [
            .. equations.Branches.Select(branch => branch.Name),
            .. equations.Junctions.Select(junction => junction.Name),
            .. equations.Controlled.Select(link => link.Name),
        ];
        return converged
            ? null
            : throw new SolverException(
                $"The network's steady state was not found: '{names[iteration.Worst]}' did not settle. Check that the valves there can pass the given rates, or start a transient run from initial=."
            );
    }

    /// <summary>The branches that flow can pass through, given those that are shut.</summary>
    private Branch[] Flowing()
    {
        Branch[] open = Open();
        HashSet<NetworkNode> fed = FlowGraph.Reach(open, [.. system.Nodes.OfType<MassSource>()]);
        RequirePressure(
            [.. open.Where(branch => fed.Contains(branch.To.Node))],
            "is fed at a given rate, but has no open way to a pressure. Open a valve");
        return FlowGraph.ThroughFlow(open);
    }

    private Branch[] Open() => [.. branches.Where(branch => !shut.Contains(branch))];

    /// <summary>
    /// Sets going each closed circuit that has a pump, once the branches that do not flow have been filled.
    /// </summary>
    /// <remarks>
    /// The node by which a circuit hangs on the rest, as on an expansion vessel, keeps its pressure at rest.
    /// </remarks>
    private void SolveCircuits(Branch[] flowing)
    {
        List<Branch[]> circuits = FlowGraph.PumpedCircuits(Open(), flowing);
        hasCircuits = circuits.Count > 0;
        if (!hasCircuits)
        {
            return;
        }

        HashSet<NetworkNode> supplied = [.. system.Nodes.OfType<PressureBoundary>(), .. FlowGraph.NodesOf(flowing)];
        HashSet<Branch> settled = [.. flowing];
        while (circuits.Count > 0)
        {
            // The still branches that lead to the circuits stay as they are. Open ones come first, as they did in the
            // filling.
            HashSet<NetworkNode> inCircuits = [.. circuits.SelectMany(FlowGraph.NodesOf)];
            Branch way = branches
                .Where(branch => supplied.Contains(branch.From.Node) != supplied.Contains(branch.To.Node))
                .MinBy(shut.Contains)!;
            NetworkNode next = supplied.Contains(way.From.Node) ? way.To.Node : way.From.Node;
            supplied.Add(next);
            settled.Add(way);
            if (inCircuits.Contains(next))
            {
                Branch[] circuit = circuits.Find(each => FlowGraph.NodesOf(each).Contains(next))!;
                RequireHeatLoss(circuit, next);
                SteadyGuess.Rates(circuit);
                if (
                    Iterate(new(system, circuit, options) { Anchor = ((Junction)next, next.Pressure) }, rough: true)
                    is Branch dead)
                {
                    throw new SolverException(
                        $"No steady state: nothing flows through '{dead.Name}' in the closed circuit at '{next.Name}'. Check the pump's direction and head."
                    );
                }

                circuits.Remove(circuit);
                supplied.UnionWith(FlowGraph.NodesOf(circuit));
                settled.UnionWith(circuit);
            }
        }

        StillBranches.Fill(system, [.. settled], shut);
    }

    private void RequirePressure(IReadOnlyCollection<Branch> among, string fault)
    {
        HashSet<NetworkNode> referred = FlowGraph.Reach(among, [.. system.Nodes.OfType<PressureBoundary>()]);
        IEnumerable<NetworkNode> nodes = among == branches ? system.Nodes : among.Select(branch => branch.To.Node);
        if (nodes.FirstOrDefault(node => node is Junction && !referred.Contains(node)) is NetworkNode lost)
        {
            throw new InputException($"The node '{lost.Name}' {fault}, or start a transient run from initial=.");
        }
    }

    private void Conclude()
    {
        foreach (PipeEnd end in system.Grids.SelectMany(grid => grid.Pipe.Ends).Where(end => end.Node is not Junction))
        {
            end.Node.Pressure = end.Pipe.Pressure[end.Ghost];
            end.Node.Start(0);
        }

        foreach (
            Junction junction in system
                .Nodes.OfType<Junction>()
                .Where(node => !node.State.Table.Range.Contains(node.Pressure, node.State.Temperature)))
        {
            throw new SolverException($"No steady state: {junction.Outside(junction.Pressure)}.");
        }

        foreach (PipeBranch pipe in equations?.Branches.OfType<PipeBranch>() ?? [])
        {
            pipe.Review();
        }

        foreach (WellLink well in shut.OfType<WellLink>())
        {
            string weak = $"its reservoir, at {well.From.Pressure / 1e5:G4} bara, is too weak to lift the column";
            notes.Add(
                well.To.Pressure < 0.999 * well.From.Pressure
                    ? $"The well '{well.Name}' does not flow steadily: {weak} that builds up. A transient run shows whether it flows in surges."
                    : $"The well '{well.Name}' does not flow: {weak}, which stands still.");
        }

        foreach (PipeBranch pipe in shut.OfType<PipeBranch>())
        {
            notes.Add(
                $"Nothing flows steadily in '{pipe.Name}': the liquid in it holds back the pressure across it. A transient run shows whether it surges."
            );
        }

        foreach (VesselNode vessel in equations?.Junctions.OfType<VesselNode>().Where(vessel => vessel.Separates) ?? [])
        {
            double liquid = equations!.Growth(vessel, new(0, 1, 1)),
                growth = Math.Abs(liquid) > 1e-6 ? liquid : equations.Growth(vessel, new(0, 0, 1));
            if (Math.Abs(growth) > 1e-6)
            {
                notes.Add(
                    $"The {(growth == liquid ? "" : "water ")}level in '{vessel.Name}' is {(growth > 0 ? "rising" : "falling")}: no controller matches its outflow to its inflow."
                );
            }
        }
    }
}
