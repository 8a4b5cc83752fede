using TwoFluid.Networks;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Runtime;

/// <summary>Builds the graph of a line or a network, and brings it to the state that a run starts from.</summary>
internal static class SystemStart
{
    /// <summary>The graph at the steady state of its boundaries and settings at time 0.</summary>
    /// <exception cref="SolverException">There is none, or it was not found.</exception>
    public static FlowSystem Steady(Network network, Solver solver)
    {
        var coupling = new CoupledSteadyState();
        FlowSystem? system = null;
        while (system is null)
        {
            system = TrySteady(network, solver, coupling);
        }

        return system;
    }

    /// <summary>Solves a new graph. Returns null if its coupled pipes need another pass.</summary>
    private static FlowSystem? TrySteady(Network network, Solver solver, CoupledSteadyState coupling)
    {
        var system = new FlowSystem(network, solver);
        coupling.Impose(system);
        if (system.Line is not null && SolveLine(system))
        {
            coupling.StartAgain();
            return coupling.Settles(system) ? system : null;
        }

        if (system.Line is not null)
        {
            // The general method also finds a pipe that its own liquid seals, and its errors name the parts.
            system = new(network, solver, withNodes: true);
            coupling.Impose(system);
        }

        var steady = new SteadyNetwork(system, system.Settings.SteadyOptions, coupling);
        if (steady.Solve() is not List<string> notes)
        {
            return null;
        }

        system.Notes.AddRange(notes);
        StartEquipment(system, null, 0);
        return system;
    }

    private static bool SolveLine(FlowSystem system)
    {
        try
        {
            system.Line!.SolveSteady(system.Settings.SteadyOptions);
            return true;
        }
        catch (Exception failure)
            when (failure is SolverException or InputException && !system.Description.IsFlowline)
        {
            return false;
        }
    }

    /// <summary>The graph in a given state at a time (s).</summary>
    public static FlowSystem From(Network network, Solver solver, GivenState state, double time, bool withNodes = false)
    {
        if (network.Fluids.Any(fluid => fluid.Table.Traits.HasFlag(FluidTraits.Water)))
        {
            network.HeldInhibitors.UnionWith(
                Inhibitor.All.Where(inhibitor => state.Has(inhibitor.Name) && !network.Fluids.Any(inhibitor.IsPartOf)));
        }

        var system = new FlowSystem(network, solver, withNodes);
        state.Fill(system, time);
        for (int pass = 0; pass < 3 && system.Jackets.Count > 0; pass++)
        {
            // A tube's wall starts from the annulus's temperatures and film, which only a fill gives.
            system.Jackets.ForEach(jacket => jacket.Read());
            state.Fill(system, time);
        }

        system.Jackets.ForEach(jacket => jacket.Read());
        if (system.Line is null)
        {
            StartEquipment(system, state, time);
        }

        return system;
    }

    private static void StartEquipment(FlowSystem system, GivenState? state, double time)
    {
        foreach (VesselNode vessel in system.Nodes.OfType<VesselNode>())
        {
            vessel.TakeUp();
            state?.ResumeWall(vessel, time);
        }

        foreach (Link link in system.Links)
        {
            link.Start();
        }

        foreach (Link link in system.Links)
        {
            link.Actuator?.Controller?.Start(link.Actuator.Position, time, name => state?.Number(link.Name, name));
        }
    }
}
