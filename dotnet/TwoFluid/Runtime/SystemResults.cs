using TwoFluid.Networks;
using TwoFluid.Solvers;
using TwoFluid.Tracking;

namespace TwoFluid.Runtime;

/// <summary>Reads the results off a graph.</summary>
/// <remarks>Rates are means over the interval since they were last cleared, or the present ones if that is 0.</remarks>
internal static class SystemResults
{
    /// <summary>The profile of a graph that is one pipe.</summary>
    public static Profile ReadLine(FlowSystem system, TrackedSystem? tracked, double time, double interval)
    {
        NamedPipe pipe = system.Pipes.GetAt(0).Value;
        StateChecks.Run(system.GridStates[0], time);
        Profile profile = pipe.Sections[0].ReadGrid(time, interval);
        if (tracked is not null)
        {
            AddSlugs(profile, pipe, tracked);
            tracked.AddPigs(profile.Tables, time);
        }

        return profile;
    }

    /// <summary>The state of every pipe, node and device.</summary>
    public static NetworkState Read(FlowSystem system, TrackedSystem? tracked, double time, double interval)
    {
        var state = new NetworkState(time) { Notes = time == 0 ? system.Notes : [] };
        double mass = system.SteppedNodes.OfType<Junction>().Sum(junction => junction.Held.Sum), inflow = 0;
        Dictionary<PipeState, Profile> grids = [];
        foreach (PipeState grid in system.GridStates)
        {
            StateChecks.Run(grid, time);
        }

        foreach (NetworkNode node in system.SteppedNodes)
        {
            node.Check(time);
        }

        string[] names = [];
        foreach ((string name, NamedPipe pipe) in system.Pipes)
        {
            Profile profile = state.Pipes[name] = Section.Read(pipe, time, interval, grids);
            mass += profile.Mass;
            if (tracked is not null)
            {
                AddSlugs(profile, pipe, tracked);
            }

            profile.Pack(ref names);
        }

        tracked?.AddPigs(state.Tables, time);
        foreach (PipeEnd end in system.GridStates.SelectMany(grid => grid.Ends).Where(end => end.Node is not Junction))
        {
            inflow += interval > 0 ? end.Passed.Sum / interval : end.Rates.Sum;
        }

        foreach (Link link in system.SteppedLinks)
        {
            OrderedDictionary<string, double> numbers = state.NumbersOf(link.Name);
            link.Report(numbers, interval);
            (link as ValveLink)?.ReportRelease(numbers, time);
            link.Actuator?.Controller?.Report(numbers);
            inflow += numbers["rate"] * ((link.To.Node is Junction ? 1 : 0) - (link.From.Node is Junction ? 1 : 0));
        }

        AddNodes(state, system);
        (state.NumbersOf("")["mass"], state.NumbersOf("")["net_inflow"]) = (mass, inflow);
        return state;
    }

    private static void AddNodes(NetworkState state, FlowSystem system)
    {
        void AddEnd(string node, PipeEnd end, double temperature) =>
            (state.NumbersOf(node)["pressure"], state.NumbersOf(node)["temperature"]) = (
                end.Node.Pressure, temperature);

        if (system.Line is LineBoundaries line)
        {
            AddEnd(line.InletNode, line.Pipe.Inlet, line.TemperatureAt(line.Pipe.Inlet, state.Time));
            AddEnd(line.OutletNode, line.Pipe.Outlet, line.TemperatureAt(line.Pipe.Outlet, state.Time));
        }

        foreach (NetworkNode node in system.NamedNodes)
        {
            if (system.TerminalFlowNodes.TryGetValue(node, out PipeEnd? end))
            {
                AddEnd(node.Name, end, Gauges.TerminalTemperature(node, end, state.Time));
                continue;
            }

            node.Report(state.NumbersOf(node.Name));
            if (node is Junction junction)
            {
                GivenState.Report(junction, state.NumbersOf(node.Name));
            }
        }

        foreach ((string name, Section seam) in system.Seams)
        {
            Gauges.Report(seam, state.NumbersOf(name));
        }
    }

    private static void AddSlugs(Profile profile, NamedPipe pipe, TrackedSystem tracked)
    {
        var stretches = new GridStretch[pipe.Sections.Length];
        for (int index = 0; index < stretches.Length; index++)
        {
            Section section = pipe.Sections[index];
            stretches[index] = new(section.Pipe, section.First, section.First + section.Cells);
        }

        tracked.AddSlugs(profile, stretches);
    }
}
