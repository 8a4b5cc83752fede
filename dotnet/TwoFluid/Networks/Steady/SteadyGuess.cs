using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;
using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <summary>Where the search for a network's steady state starts.</summary>
internal static class SteadyGuess
{
    /// <summary>
    /// Starts with pressures interpolated between the given and the controlled ones, and with 3 m/s in every pipe.
    /// </summary>
    public static void Start(FlowSystem system, Branch[] branches)
    {
        PressureBoundary[] given = [.. system.Nodes.OfType<PressureBoundary>()];
        Array.ForEach(given, node => node.Start(0));
        Junction[] junctions = [.. system.Nodes.OfType<Junction>()];
        ILookup<NetworkNode, NetworkNode> neighbours = branches
            .Where(branch => branch is not SourceLink)
            .SelectMany(branch => new[] { (branch.From.Node, branch.To.Node), (branch.To.Node, branch.From.Node) })
            .ToLookup(pair => pair.Item1, pair => pair.Item2);
        Array.ForEach(junctions, junction => junction.Pressure = 1.2 * given.Max(node => node.Pressure));
        ILookup<string, double> held = system
            .Links.Select(link => link.Actuator?.Controller?.Settings)
            .Where(pid => pid is { Variable: "pressure", Setpoint: not null })
            .ToLookup(pid => pid!.Subject, pid => pid!.Setpoint!.At(0));
        for (int sweep = 0; sweep < 30; sweep++)
        {
            Array.ForEach(junctions, junction =>
                junction.Pressure = held[junction.Name].FirstOrDefault() is double set and > 0
                    ? set
                    : neighbours[junction].Average(node => node.Pressure)
                        * (junction.Links.Any(link => link.Forced) ? 1.01 : 1));
        }

        foreach (Junction junction in junctions)
        {
            junction.State.Set(junction.Pressure, system.StartTemperature);
            bool open = junction.State.Table.Traits.HasFlag(Thermo.FluidTraits.OpenComposition);
            junction.Hold(junction.State.Of(open ? given[0].Mixture(Nozzle.Main) : junction.State.Share));
        }

        system.Nodes.OfType<MassSource>().ToList().ForEach(source => source.Start(0));
        foreach (PipeEnd end in system.Grids.SelectMany(grid => grid.Pipe.Ends).Where(end => end.Node is PressureNode))
        {
            end.Node.Start(0);
        }

        Rates(branches);
    }

    /// <summary>
    /// Starts a network that feeds a given rate to one injector. Returns false for any other, unchanged.
    /// </summary>
    /// <remarks>
    /// Its rates are known, and its pressure rises down the well. Interpolated pressures would have the
    /// injector shut and its choke reversed, and rough pipes say little of a well in which the liquid boils.
    /// </remarks>
    public static bool StartInjection(SteadyEquations equations)
    {
        const double AcrossChoke = 0.7;
        Branch[] all = equations.Branches;
        List<Branch> given = FlowGraph.InOrderOfGivenRates(all, node => node is not VesselNode);
        if (given.Count < all.Length
            || all.OfType<WellLink>().ToArray() is not [WellLink { OneWay: false } well])
        {
            return false;
        }

        Dictionary<Branch, double> rates = [];
        foreach (Branch branch in given)
        {
            int Into(Branch other, NetworkNode node) =>
                (other.To.Node == node ? 1 : 0) - (other.From.Node == node ? 1 : 0);
            double Net(NetworkNode node) => rates.Sum(known => Into(known.Key, node) * known.Value);
            bool Decides(NetworkNode node) => node is Junction
                && all.All(other => other == branch || rates.ContainsKey(other) || Into(other, node) == 0);
            rates[branch] =
                branch is SourceLink ? branch.Rate
                : Decides(branch.From.Node) ? Net(branch.From.Node)
                : -Net(branch.To.Node);
        }

        double reservoir = well.From.Pressure, highest = well.To.Node.State.Table.Range.MaxPressure;
        double Excess(double pressure) => well.Law(reservoir, pressure) - rates[well];
        if (!(rates[well] < 0 && Brent.TryFindRoot(Excess, reservoir, highest, 1, 100, out double bottom)))
        {
            return false;
        }

        well.To.Node.Pressure = bottom;
        foreach (Branch branch in given)
        {
            branch.Rate = rates[branch];
            if (branch is ValveLink && branch.Downstream.Node is Junction after && after != well.To.Node)
            {
                after.Pressure = Math.Min(after.Pressure, AcrossChoke * branch.Upstream.Node.Pressure);
            }
        }

        return true;
    }

    /// <summary>
    /// After a failed iteration, opens the valves that hold a pressure and must pass a given rate. Returns
    /// whether there were any.
    /// </summary>
    /// <remarks>
    /// Where more pressure is needed beyond a valve than it is to hold, its flow turns round on the way, and
    /// Newton's method then shuts it. The solution has it wide open, and the pressure above the set point.
    /// </remarks>
    public static bool OpenValves(SteadyEquations equations)
    {
        const double Above = 1.2;
        HashSet<Branch> given = FlowGraph.GivenRates(equations.Branches, _ => true);
        Link[] valves =
        [
            .. equations.Controlled.Where(given.Contains)
                .Where(link => link is ValveLink { Actuator.Controller.Settings.Variable: "pressure" }),
        ];
        foreach (Link valve in valves)
        {
            valve.Actuator!.Place(valve.Actuator.Controller!.Settings.High);
            if (valve.Upstream.Node is Junction before)
            {
                double held = valve.Actuator.Controller.Setpoint(0);
                before.Pressure = Above * Math.Max(held, valve.Downstream.Pressure);
            }
        }

        return valves.Length > 0;
    }

    public static void Rates(IEnumerable<Branch> unknown)
    {
        const double Brisk = 3; // m/s
        foreach (Branch branch in unknown)
        {
            (branch as Link)?.Prepare();
            branch.Rate = branch is Link link
                ? link.GuessRate(link.From.Pressure, Math.Min(link.To.Pressure, 0.9 * link.From.Pressure))
                : Brisk
                    * ((PipeBranch)branch).Pipe.Grid.Area[1]
                    / branch.From.Mixture.Dot(branch.From.Node.State.Volume);
        }
    }

    /// <summary>Solves the network with pipes that have no slip, which errs towards too much flow.</summary>
    public static void Improve(SteadyEquations equations)
    {
        const int Passes = 2, MostIterations = 40;
        const double Trickle = 0.05;
        equations.Rough = true;
        Vector<double> first = equations.Unknowns, guess = first;
        for (int pass = 0; pass < Passes; pass++)
        {
            // The second pass knows what each pipe carries.
            equations.Branches.OfType<PipeBranch>().ToList().ForEach(pipe => pipe.Sample());
            equations.Pinned.Clear();
            while (new SteadyIteration(equations, MostIterations).Run())
            {
                if (
                    equations
                        .Branches.OfType<Link>()
                        .Where(link => link.OneWay && link.Rate <= 0 && !equations.Pinned.ContainsKey(link))
                        .MinBy(link => (link is not WellLink, link.Rate))
                    is not Link back)
                {
                    guess = equations.Unknowns;
                    break;
                }

                equations.Pinned[back] =
                    Trickle
                    * Math.Min(
                        Math.Abs(first[Array.IndexOf(equations.Branches, back)]),
                        equations.Branches.Max(branch => Math.Abs(branch.Rate)));
                equations.Evaluate(guess);
            }

            equations.Evaluate(guess);
        }

        equations.Rough = false;
    }
}
