using MathNet.Numerics.LinearAlgebra;
using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <content>
/// The Jacobian, by finite differences that visit only the part of the network they disturb.
/// </content>
internal sealed partial class SteadyEquations
{
    private const double RateNudge = 1e-5, PressureNudge = 1e-7;

    /// <summary>A disturbance is not followed further once it has faded to this part of its nudge.</summary>
    private const double Faded = 0.02;

    /// <summary>The nodes that the present difference has mixed again, upstream first.</summary>
    private readonly List<int> disturbedNodes = [];

    /// <summary>The branches that it has made deliver again.</summary>
    private readonly HashSet<int> disturbedBranches = [];

    /// <summary>The rows of the Jacobian at the point that was last evaluated, at full precision.</summary>
    /// <param name="x">That point.</param>
    /// <param name="residuals">The residuals there.</param>
    /// <param name="inertial">
    /// Whether the pipes are not solved, and respond as <see cref="PipeBranch.Extrapolate"/> says.
    /// </param>
    public double[][] Jacobian(Vector<double> x, Vector<double> residuals, bool inertial = false)
    {
        if (!Rough && !inertial)
        {
            DifferentiatePipes(x, residuals);
        }

        extrapolating = inertial;
        Vector<double> scales = Scales(x);
        double[][] jacobian = [.. x.Select(_ => new double[Count])];
        PipeBranch.Conditions[] states = [.. nodes.Select(StateOf)];
        for (int j = 0; j < Count; j++)
        {
            double nudge =
                j < Branches.Length ? RateNudge * (x[j] != 0 ? x[j] : scales[j])
                : j < Count - Controlled.Length ? PressureNudge * x[j]
                : x[j] > 0.5 ? -RateNudge
                : RateNudge;
            double faded = Faded * Math.Abs(nudge / (x[j] != 0 ? x[j] : 1));
            if (ring.Count > 0)
            {
                Vector<double> trial = x.Clone();
                trial[j] += nudge;
                Vector<double> column = (Residuals(trial, faded) - residuals) / nudge;
                for (int i = 0; i < Count; i++)
                {
                    jacobian[i][j] = column[i];
                }

                continue;
            }

            near = faded;
            Set(j, x[j] + nudge);
            Disturb(j, states);
            foreach (int i in DisturbedRows())
            {
                jacobian[i][j] = (Residual(i) - residuals[i]) / nudge;
            }

            Set(j, x[j]);
            disturbedNodes.ForEach(MixAgain);
        }

        extrapolating = false;
        return jacobian;
    }

    private static PipeBranch.Conditions StateOf(NetworkNode node) =>
        new((node as Junction)?.Held.Fractions() ?? default, node.State.Temperature, 1, 1);

    /// <summary>Has each pipe find its own slopes, but for those that cannot affect Newton's step.</summary>
    private void DifferentiatePipes(Vector<double> x, Vector<double> residuals)
    {
        const double Balanced = 1e-9;
        double imbalance = residuals.Skip(Branches.Length).Take(Junctions.Length).Sum(Math.Abs);
        HashSet<Branch> given = imbalance < Balanced * x.Take(Branches.Length).Max(Math.Abs)
            ? FlowGraph.GivenRates(Branches, node => Anchor?.Node != node && !IsVented(node))
            : [];

        // With every rate given, only the weak effect of pressure moves the temperatures.
        bool heatMoves = given.Count < Branches.Length || Controlled.Length > 0;
        foreach (PipeBranch pipe in Branches.OfType<PipeBranch>())
        {
            bool fedByNetwork = pipe.Upstream.Node is Junction source && touching[source].Any(branch =>
                branch.Downstream.Node == source && branch is not (SourceLink or WellLink));
            pipe.Differentiate(options, byRate: !given.Contains(pipe), byEnthalpy: heatMoves && fedByNetwork);
        }
    }

    /// <summary>Carries the change of one unknown downstream, until it has faded.</summary>
    /// <param name="j">The unknown.</param>
    /// <param name="states">Those of the nodes before the change.</param>
    private void Disturb(int j, PipeBranch.Conditions[] states)
    {
        disturbedNodes.Clear();
        disturbedBranches.Clear();
        bool[] waiting = new bool[nodes.Count];
        void Mark(Branch branch)
        {
            disturbedBranches.Add(rowOf[branch]);
            waiting[placeOf[branch.Downstream.Node]] = true;
        }

        int junction = j - Branches.Length, controller = junction - Junctions.Length;
        if (junction < 0 || controller >= 0)
        {
            Mark(junction < 0 ? Branches[j] : Controlled[controller]);
        }
        else
        {
            waiting[placeOf[Junctions[junction]]] = true;
            foreach (Branch branch in touching[Junctions[junction]])
            {
                Mark(branch);

                // A source is at the pressure that it meets.
                waiting[placeOf[branch.Upstream.Node]] |= branch.Upstream.Node is MassSource;
            }
        }

        for (int n = Array.IndexOf(waiting, true); n >= 0; n = Array.IndexOf(waiting, true, n + 1))
        {
            disturbedNodes.Add(n);
            MixAgain(n);

            // A controller may act on however faint a change.
            if (nodes[n] is Junction node
                && StateOf(node).Distance(states[n]) > (Controlled.Length > 0 ? 0 : near))
            {
                foreach (Branch branch in touching[node].Where(branch => branch.Upstream.Node == node))
                {
                    Mark(branch);
                }
            }
        }
    }

    /// <summary>Mixes a node's inflows, of which only the disturbed ones are worked out again.</summary>
    private void MixAgain(int place)
    {
        NetworkNode node = nodes[place];
        (node as MassSource)?.Start(0);
        if (node is Junction junction)
        {
            Assume(junctionOf[junction]);
        }

        FluidStream inflow = default;
        foreach (Branch branch in touching[node].Where(branch => branch.Downstream.Node == node))
        {
            int i = rowOf[branch];
            inflow += disturbedBranches.Contains(i) ? Deliver(branch, node) : delivered[i];
        }

        Receive(node, inflow);
    }

    /// <summary>The residuals that the present disturbance can have changed.</summary>
    private HashSet<int> DisturbedRows()
    {
        HashSet<int> rows =
            [.. disturbedBranches, .. Enumerable.Range(Count - Controlled.Length, Controlled.Length)];
        IEnumerable<NetworkNode> mixedAgain = disturbedNodes.Select(place => nodes[place]);
        IEnumerable<NetworkNode> drawnFrom = disturbedBranches.Select(i => Branches[i].Upstream.Node);
        foreach (Junction junction in mixedAgain.Concat(drawnFrom).OfType<Junction>())
        {
            rows.Add(Branches.Length + junctionOf[junction]);
        }

        // What a vessel holds weighs on its nozzles, and a link that may turn reads both its sides.
        foreach (Junction junction in mixedAgain.OfType<Junction>())
        {
            rows.UnionWith(
                touching[junction].OfType<Link>()
                    .Where(link =>
                        junction is VesselNode || link is not ValveLink || Controlled.Contains(link))
                    .Select(link => rowOf[link]));
        }

        return rows;
    }
}
