namespace TwoFluid.Networks;

/// <summary>Tells from the connections alone which branches of a network can carry a steady flow.</summary>
/// <remarks>
/// Think of all that can give or take fluid (boundaries, sources and reservoirs) as one node, the outside.
/// Steady flow then runs only in closed paths, so a branch that lies on none has no flow.
/// </remarks>
internal static class FlowGraph
{
    /// <summary>The branches on paths from the outside back to the outside.</summary>
    public static Branch[] ThroughFlow(Branch[] open)
    {
        Branch[] looped = OnClosedPaths(open);
        HashSet<NetworkNode> reached = Reach(looped, [.. NodesOf(looped).Where(node => node is not Junction)]);
        return [.. looped.Where(branch => reached.Contains(branch.From.Node))];
    }

    /// <summary>The closed circuits that a pump drives and that no steady flow enters or leaves.</summary>
    public static List<Branch[]> PumpedCircuits(Branch[] open, Branch[] throughFlow)
    {
        List<Branch[]> circuits = [];
        Branch[] left = open.Any(branch => branch is PumpLink) ? [.. OnClosedPaths(open).Except(throughFlow)] : [];
        while (Array.Find(left, branch => branch is PumpLink { Actuator.Position: > 0 }) is Branch pump)
        {
            HashSet<NetworkNode> reached = Reach(left, pump.From.Node);
            circuits.Add([.. left.Where(branch => reached.Contains(branch.From.Node))]);
            left = [.. left.Except(circuits[^1])];
        }

        return circuits;
    }

    /// <summary>The branches whose rates follow from the given ones by the balances of mass alone.</summary>
    /// <param name="flowing">The branches that flow.</param>
    /// <param name="balances">Whether a junction passes on all that it gets.</param>
    public static HashSet<Branch> GivenRates(Branch[] flowing, Func<Junction, bool> balances) =>
        [.. InOrderOfGivenRates(flowing, balances)];

    /// <summary>The same, each after those that its rate follows from.</summary>
    public static List<Branch> InOrderOfGivenRates(Branch[] flowing, Func<Junction, bool> balances)
    {
        ILookup<NetworkNode, Branch> touching = Touching(flowing, node => node);
        List<Branch> order = [.. flowing.OfType<SourceLink>()];
        HashSet<Branch> given = [.. order];
        for (Stack<NetworkNode> waiting = new(NodesOf(given)); waiting.TryPop(out NetworkNode? node);)
        {
            if (node is Junction junction && balances(junction)
                && touching[node].Where(branch => !given.Contains(branch)).ToArray() is [Branch last])
            {
                given.Add(last);
                order.Add(last);
                waiting.Push(last.Across(node).Node);
            }
        }

        return order;
    }

    /// <summary>The nodes that some branches join to the given ones, with those.</summary>
    public static HashSet<NetworkNode> Reach(IEnumerable<Branch> among, params NetworkNode[] from)
    {
        ILookup<NetworkNode, Branch> touching = Touching(among, node => node);
        HashSet<NetworkNode> reached = [.. from];
        for (Stack<NetworkNode> waiting = new(from); waiting.TryPop(out NetworkNode? node);)
        {
            foreach (NetworkNode next in touching[node].Select(branch => branch.Across(node).Node).Where(reached.Add))
            {
                waiting.Push(next);
            }
        }

        return reached;
    }

    public static IEnumerable<NetworkNode> NodesOf(IEnumerable<Branch> branches) =>
        branches.SelectMany(branch => new[] { branch.From.Node, branch.To.Node }).Distinct();

    private static ILookup<NetworkNode, Branch> Touching(
        IEnumerable<Branch> branches, Func<NetworkNode, NetworkNode> merged) =>
        branches
            .SelectMany(branch =>
                new[] { (Node: branch.From.Node, Branch: branch), (Node: branch.To.Node, Branch: branch) }
            )
            .ToLookup(end => merged(end.Node), end => end.Branch);

    /// <summary>Takes out the bridges, by a depth-first search that notes how far back each subtree reaches.</summary>
    private static Branch[] OnClosedPaths(Branch[] branches)
    {
        NetworkNode? outside = NodesOf(branches).FirstOrDefault(node => node is not Junction);
        NetworkNode Merged(NetworkNode node) => node is Junction ? node : outside!;
        ILookup<NetworkNode, Branch> touching = Touching(branches, Merged);
        Dictionary<NetworkNode, int> order = [];
        HashSet<Branch> bridges = [];
        int Earliest(NetworkNode node, Branch? cameBy)
        {
            int own = order[node] = order.Count, earliest = own;
            foreach (Branch branch in touching[node].Where(branch => branch != cameBy))
            {
                NetworkNode next = Merged(Merged(branch.From.Node) == node ? branch.To.Node : branch.From.Node);
                int reached = order.TryGetValue(next, out int seen) ? Math.Min(seen, own) : Earliest(next, branch);
                if (reached > own)
                {
                    bridges.Add(branch);
                }

                earliest = Math.Min(earliest, reached);
            }

            return earliest;
        }

        foreach (NetworkNode node in touching.Select(group => group.Key).Where(node => !order.ContainsKey(node)))
        {
            Earliest(node, null);
        }

        return [.. branches.Where(branch => !bridges.Contains(branch))];
    }
}
