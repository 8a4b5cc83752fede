using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <summary>Brings a network to the steady state of its boundaries and settings at time 0.</summary>
internal sealed class SteadyNetwork(NetworkParts parts, SteadyOptions options)
{
    private const int MostIterations = 150;

    private readonly Branch[] branches = [.. parts.Grids, .. parts.Links];

    /// <summary>The branches that were found not to flow, or are closed.</summary>
    private readonly HashSet<Branch> shut = [];

    private readonly List<string> notes = [];

    /// <summary>Returns what a user should know of the result.</summary>
    public List<string> Solve()
    {
        RequirePressure(branches, "has no pressure to refer to. Give it, or a node joined to it, a Pressure boundary");
        Guess();
        shut.UnionWith(parts.Links.Where(link => link.Closed && link.Actuator?.Controller?.Settings.Setpoint is null));
        HashSet<Branch> reopened = [];
        SteadyEquations? equations;
        for (bool first = true; ; first = false)
        {
            Branch[] live = Flowing();
            equations = live.Length > 0 ? new(parts, live, options) : null;
            if (equations is not null && Iterate(equations, first) is Branch dead)
            {
                shut.Add(dead);
                continue;
            }

            PipeBranch? pushed = StillBranches.Fill(parts, live, shut);
            if (pushed is not null && reopened.Contains(pushed))
            {
                throw new SolverException($"No steady state: '{pushed.Name}' can neither flow steadily nor stand still. Start a transient run from initial=.");
            }

            // What stopped on the way may have been freed since.
            Branch? freed = (Branch?)pushed ?? shut.OfType<ValveLink>().Concat<Link>(shut.OfType<PumpLink>())
                .FirstOrDefault(link => !link.Closed && !reopened.Contains(link) && link.Drive(link.From.Pressure, link.To.Pressure) > 1e-6 * link.From.Pressure);
            if (freed is null)
            {
                break;
            }

            reopened.Add(freed);
            shut.Remove(freed);
            GuessRates(branches.Where(branch => branch.Rate == 0));
            pushed?.Rate *= pushed.Pipe.Pressure[0] - pushed.Pipe.Pressure[pushed.Pipe.Cells + 1] < pushed.From.Pressure - pushed.To.Pressure ? 0.1 : -0.1;
        }

        Conclude(equations);
        return notes;
    }

    /// <summary>Returns a branch whose flow has died, or null once the rest is solved.</summary>
    private Branch? Iterate(SteadyEquations equations, bool rough)
    {
        if (rough)
        {
            equations.Rough = true;
            MathNet.Numerics.LinearAlgebra.Vector<double> guess = equations.Unknowns;
            for (int pass = 0; pass < 2; pass++)
            {
                // The second pass knows what each pipe carries.
                parts.Grids.ForEach(pipe => pipe.Sample());
                if (new SteadyIteration(equations, 40).Run() && !equations.Branches.Any(branch => branch is Link { OneWay: true, Rate: <= 0 }))
                {
                    guess = equations.Unknowns;
                }

                equations.Evaluate(guess);
            }

            equations.Rough = false;
        }

        var iteration = new SteadyIteration(equations, Math.Min(MostIterations, options.MaxIterations));
        bool converged = iteration.Run();
        if (iteration.Dead is not null)
        {
            return iteration.Dead;
        }

        foreach (PipeBranch pipe in equations.Branches.OfType<PipeBranch>())
        {
            string? fault = pipe.Last.Outcome switch
            {
                SteadyOutcome.Vacuum => "its pressure falls below the fluid's lowest",
                SteadyOutcome.Overpressure => "it would need more than the fluid's highest pressure",
                SteadyOutcome.Stalled => "its own steady state did not converge",
                _ => !converged ? null : pipe.ExitMach > 1 ? "the gas would leave faster than sound" : pipe.Pipe.OutOfRange(),
            };
            if (fault is not null)
            {
                throw new SolverException($"No steady state: at {Math.Abs(pipe.Rate):G4} kg/s in '{pipe.Name}', {fault}. Check the boundary values, or start a transient run from initial=.");
            }
        }

        string[] names = [.. equations.Branches.Select(branch => branch.Name), .. equations.Junctions.Select(junction => junction.Name), .. equations.Controlled.Select(link => link.Name)];
        return converged ? null : throw new SolverException(
            $"The network's steady state was not found: '{names[iteration.Worst]}' did not settle. Check that the valves there can pass the given rates, or start a transient run from initial=.");
    }

    /// <summary>The branches that are left once the shut ones, and the dead ends that they make, are taken out.</summary>
    private Branch[] Flowing()
    {
        List<Branch> live = [.. branches.Where(branch => !shut.Contains(branch))];
        RequirePressure(live.Where(branch => Reach(live, branch.To.Site).Any(site => site is Feeder)).ToList(), "is fed at a given rate, but has no open way to a pressure. Open a valve");
        for (int removed = 1; removed > 0;)
        {
            ILookup<Site, Site> ends = live.SelectMany(branch => new[] { branch.From.Site, branch.To.Site }).ToLookup(site => site);
            removed = live.RemoveAll(branch => new[] { branch.From.Site, branch.To.Site }.Any(site => site is Junction && ends[site].Count() == 1));
        }

        HashSet<Site> referred = Reach(live, [.. parts.Sites.OfType<Reservoir>()]);
        live.RemoveAll(branch => !referred.Contains(branch.From.Site));
        return [.. live];
    }

    private void RequirePressure(IReadOnlyCollection<Branch> among, string fault)
    {
        HashSet<Site> referred = Reach(among, [.. parts.Sites.OfType<Reservoir>()]);
        IEnumerable<Site> sites = among == branches ? parts.Sites : among.Select(branch => branch.To.Site);
        if (sites.FirstOrDefault(site => site is Junction && !referred.Contains(site)) is Site lost)
        {
            throw new InputException($"The node '{lost.Name}' {fault}, or start a transient run from initial=.");
        }
    }

    private static HashSet<Site> Reach(IReadOnlyCollection<Branch> among, params Site[] from)
    {
        HashSet<Site> reached = [.. from];
        for (int before = 0; before < reached.Count;)
        {
            before = reached.Count;
            foreach (Branch branch in among.Where(branch => reached.Contains(branch.From.Site) != reached.Contains(branch.To.Site)))
            {
                reached.UnionWith([branch.From.Site, branch.To.Site]);
            }
        }

        return reached;
    }

    /// <summary>Pressures that pass evenly between the given ones, and brisk flow.</summary>
    private void Guess()
    {
        Reservoir[] given = [.. parts.Sites.OfType<Reservoir>()];
        Array.ForEach(given, site => site.Start(0));
        Junction[] junctions = [.. parts.Sites.OfType<Junction>()];
        ILookup<Site, Site> neighbours = branches.Where(branch => branch is not SourceLink)
            .SelectMany(branch => new[] { (branch.From.Site, branch.To.Site), (branch.To.Site, branch.From.Site) }).ToLookup(pair => pair.Item1, pair => pair.Item2);
        Array.ForEach(junctions, junction => junction.Pressure = 1.2 * given.Max(site => site.Pressure));
        for (int sweep = 0; sweep < 30; sweep++)
        {
            Array.ForEach(junctions, junction => junction.Pressure = neighbours[junction].Average(site => site.Pressure) * (junction.Links.Any(link => link.Forced) ? 1.01 : 1));
        }

        foreach (Junction junction in junctions)
        {
            junction.State.Set(junction.Pressure, parts.StartTemperature);
            bool open = junction.State.Table.Traits.HasFlag(Thermo.FluidTraits.OpenComposition);
            junction.Hold(junction.State.Of(open ? given[0].Mixture(Nozzle.Main) : junction.State.Share));
        }

        parts.Sites.OfType<Feeder>().ToList().ForEach(feeder => feeder.Start(0));
        foreach (PipeEnd end in parts.Grids.SelectMany(grid => grid.Pipe.Ends).Where(end => end.Node is PressureNode))
        {
            end.Node.Start(0);
        }

        GuessRates(branches);
    }

    private static void GuessRates(IEnumerable<Branch> unknown)
    {
        const double Brisk = 3; // m/s
        foreach (Branch branch in unknown)
        {
            (branch as Link)?.Prepare();
            branch.Rate = branch is Link link ? link.Law(link.From.Pressure, Math.Min(link.To.Pressure, 0.9 * link.From.Pressure))
                : Brisk * ((PipeBranch)branch).Pipe.Grid.Area[1] / branch.From.Mixture.Dot(branch.From.Site.State.Volume);
        }
    }

    private void Conclude(SteadyEquations? equations)
    {
        foreach (PipeEnd end in parts.Grids.SelectMany(grid => grid.Pipe.Ends).Where(end => end.Node is not Junction))
        {
            end.Node.Pressure = end.Pipe.Pressure[end.Ghost];
            end.Node.Start(0);
        }

        foreach (Junction junction in parts.Sites.OfType<Junction>().Where(site => !site.State.Table.Range.Contains(site.Pressure, site.State.Temperature)))
        {
            throw new SolverException($"No steady state: {junction.Outside(junction.Pressure)}. Check the boundary values, or use a fluid with a wider range.");
        }

        foreach (WellLink well in shut.OfType<WellLink>())
        {
            notes.Add($"The well '{well.Name}' does not flow: its reservoir, at {well.From.Pressure / 1e5:G4} bara, is too weak to lift the column, which stands still.");
        }

        foreach (Tank tank in equations?.Junctions.OfType<Tank>().Where(tank => tank.Separates) ?? [])
        {
            double liquid = equations!.Growth(tank, new(0, 1, 1)), growth = Math.Abs(liquid) > 1e-6 ? liquid : equations.Growth(tank, new(0, 0, 1));
            if (Math.Abs(growth) > 1e-6)
            {
                notes.Add($"The {(growth == liquid ? "" : "water ")}level in '{tank.Name}' is {(growth > 0 ? "rising" : "falling")}: no controller matches its outflow to its inflow.");
            }
        }
    }
}
