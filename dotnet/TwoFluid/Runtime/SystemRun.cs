using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Networks;
using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Tracking;

namespace TwoFluid.Runtime;

/// <summary>The run of a line or a network by the semi-implicit scheme.</summary>
internal sealed class SystemRun : IRun
{
    private readonly Solver solver;
    private readonly Trackers? trackers;
    private readonly List<string> warnings = [];
    private TrackedSystem? tracked;

    /// <param name="network">The description, which the run keeps and changes.</param>
    /// <param name="solver">Any that stands for the semi-implicit scheme.</param>
    /// <param name="trackers">The slugs and pigs to follow, if any.</param>
    /// <param name="initial">The state at time 0, or null for the steady state.</param>
    public SystemRun(Network network, Solver solver, Trackers? trackers, GivenState? initial)
    {
        (this.solver, this.trackers) = (solver, trackers?.FollowsAnything == true ? trackers : null);
        solver.CheckTransient();
        this.trackers?.Check(solver.GetType().Name, solver.Adapt(network.Closures));
        System = initial is null ? SystemStart.Steady(network, solver) : SystemStart.From(network, solver, initial, 0);
        Notes = System.Notes;
        initial?.WarnOfLostWalls(System, warnings);
        Stepper = NewStepper(System);
        tracked = this.trackers is null ? null : TrackerLayout.Attach(System, this.trackers);
    }

    public FlowSystem System { get; private set; }

    public Stepper Stepper { get; private set; }

    /// <summary>What a user should know of the layout and of the state that the run started from.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The first grid, which is the only one of a line.</summary>
    public PipeState Pipe => System.GridStates[0];

    public double Time => Stepper.Time;

    public long Steps => Stepper.Steps;

    /// <summary>The time since which the rates are being averaged.</summary>
    public double LastRead { get; set; }

    public Boundary Outlet => System.Line!.Outlet;

    public bool Advance(double end, long deadline) => Stepper.Advance(end, deadline);

    public Profile Read()
    {
        Profile profile = SystemResults.ReadLine(System, tracked, Time, Time - LastRead);
        StartInterval();
        return profile;
    }

    public Profile Peek() => SystemResults.ReadLine(System, tracked, Time, 0);

    /// <summary>The state of every part, with the rates averaged since the last call.</summary>
    public NetworkState ReadNetwork()
    {
        NetworkState state = SystemResults.Read(System, tracked, Time, Time - LastRead);
        StartInterval();
        return state;
    }

    /// <summary>The state of every part with its present rates.</summary>
    public NetworkState PeekNetwork() => SystemResults.Read(System, tracked, Time, 0);

    public string[] TakeWarnings()
    {
        string[] taken = [.. warnings, .. System.TakeWarnings()];
        warnings.Clear();
        return taken;
    }

    public void SetBoundaries(Boundary inlet, Boundary outlet)
    {
        Track(inhibitor => (inhibitor.Strength(inlet) ?? inhibitor.Strength(outlet)) is not null);
        LineBoundaries line = System.Line!;
        line.Set(inlet, outlet, Time);
        System.Description.SetBoundary(line.InletNode, inlet);
        System.Description.SetBoundary(line.OutletNode, outlet);
        Stepper.Connect();
    }

    /// <summary>Makes room for the inhibitors that a checkpoint holds, which no boundary need still supply.</summary>
    public void Prepare(Checkpoint checkpoint) =>
        Track(inhibitor =>
            checkpoint.GetNames().Any(name => name.EndsWith($"fields/{inhibitor.Name}", StringComparison.Ordinal)));

    /// <summary>Replaces the boundary at a node, or gives the node one.</summary>
    public void SetBoundary(string node, Boundary boundary)
    {
        LineBoundaries? line = System.Line;
        if (
            line is not null
            && (node == line.InletNode || node == line.OutletNode)
            && boundary is not Flow { Pressure: not null }
        )
        {
            SetBoundaries(
                node == line.InletNode ? boundary : line.Inlet,
                node == line.OutletNode ? boundary : line.Outlet);
        }
        else
        {
            Change(network => network.SetBoundary(node, boundary));
        }
    }

    /// <summary>Takes a valve or a pump off its schedule or its controller, and gives it a setting.</summary>
    public void Command(string name, Schedule setting)
    {
        Actuator actuator = System.Links.Find(link => link.Name == name)?.Actuator
            ?? throw new InputException($"The network has no valve, leak or pump named '{name}'.");
        actuator.Command(setting);
        System.Description.Command(name, setting);
    }

    public IRun WithPipe(Mesh mesh, Surroundings surroundings, ClosureSet closures)
    {
        Change(network =>
        {
            network.ReplacePipe(network.Pipes[0].Name, mesh, surroundings);
            network.Closures = closures;
        });
        return this;
    }

    /// <summary>Begins to track the wanted inhibitors that are not tracked yet.</summary>
    private void Track(Func<Inhibitor, bool> wanted)
    {
        Inhibitor[] added = [.. Inhibitor.All.Except(System.Settings.Tracers.OfType<Inhibitor>()).Where(wanted)];
        if (added.Length > 0)
        {
            Change(network => network.HeldInhibitors.UnionWith(added));
        }
    }

    /// <summary>Goes on with an edited description. If that is refused, the run is unchanged.</summary>
    /// <remarks>
    /// A new graph is built and filled from the present results, as <c>initial=</c> would fill it. Then the
    /// parts that both graphs have take over their exact state.
    /// </remarks>
    public void Change(Action<Network> edit)
    {
        Network network = System.Description.Copy();
        if (System.Line is LineBoundaries line)
        {
            network.SetBoundary(line.OutletNode, line.Outlet);
        }

        edit(network);
        trackers?.Check(solver.GetType().Name, solver.Adapt(network.Closures));
        FlowSystem changed = SystemStart.From(
            network, solver,
            GivenState.Of(PeekNetwork()),
            Time, withNodes: System.Line is null);
        TrackedSystem? followed = trackers is null ? null : TrackerLayout.Attach(changed, trackers);
        new StateTransfer(System, changed, Time).Run(hasTrackers: trackers is not null);
        Stepper stepper = NewStepper(changed);
        Checkpoint.Of(Stepper.Visit).Overlay(stepper.Visit);
        stepper.Connect();
        warnings.AddRange(System.TakeWarnings());
        (System, Stepper, tracked) = (changed, stepper, followed);
    }

    public void Visit(StateArchive state)
    {
        if (System.Description.Pipes.Exists(pipe => !pipe.Surroundings.JouleThomson))
        {
            VisitReferencePressure(state);
        }

        LastRead = state.Value("last_read", LastRead);
        System.Line?.Visit(state);
        if (System.Description.IsFlowline)
        {
            System.Pipes.GetAt(0).Value.Sections[0].VisitGrid(state);
        }
        else
        {
            VisitNamedParts(state);
        }

        if (state.Restoring)
        {
            Stepper.Connect();
        }

        Stepper.Visit(state);
    }

    private static Stepper NewStepper(FlowSystem system)
    {
        foreach (PipeState grid in system.GridStates)
        {
            grid.Name = system.Description.IsFlowline ? "" : system.NameOf(grid);
        }

        // A single pipe between two boundaries has no equipment, and pays nothing for it.
        bool plain = system.Line is not null && system.Pipes.Count == 1;
        return new(
            [.. system.GridStates], system.Settings.Cfl, system.Settings.MaxStep,
            plain ? null : EquipmentOf(system), system.Settings.Threads);
    }

    private static NetworkEquipment EquipmentOf(FlowSystem system) =>
        new(
            [.. system.SteppedNodes], [.. system.SteppedLinks],
            [.. system.Pipes.Values.SelectMany(pipe => pipe.Sections)]);

    /// <summary>Starts the next interval over which rates are averaged and slugs are listed.</summary>
    private void StartInterval()
    {
        LastRead = Time;
        tracked?.ClearArrivals();
        foreach (NamedPipe pipe in System.Pipes.Values)
        {
            foreach (Section section in pipe.Sections)
            {
                section.ClearPassed();
            }
        }

        foreach (Link link in System.Links)
        {
            link.ClearPassed();
        }
    }

    /// <summary>
    /// The saved energies of a gas without the Joule-Thomson effect hold for one reference pressure only.
    /// </summary>
    private void VisitReferencePressure(StateArchive state)
    {
        double reference = state.Value("reference_pressure", System.Description.ReferencePressure);
        if (reference != System.Description.ReferencePressure)
        {
            Change(network => network.ReferencePressure = reference);
        }
    }

    private void VisitNamedParts(StateArchive state)
    {
        foreach ((string name, NamedPipe pipe) in System.Pipes)
        {
            for (int index = 0; index < pipe.Sections.Length; index++)
            {
                pipe.Sections[index].Visit(state.Within("pipe", name).Within($"section{index}"));
            }
        }

        ILookup<bool, (string, IStateful)> nodes = System.SteppedNodes.ToLookup(
            node => node is Junction,
            node => (node.Name, (IStateful)node));
        state.Parts("node", nodes[true]);
        state.Parts("outside", nodes[false]);
        state.Parts("link", System.Links.Select(link => (link.Name, (IStateful)link)));
        if (System.Line is LineBoundaries line)
        {
            // The checkpoint of the same pipe may have been saved from a graph with nodes.
            foreach (string node in new[] { line.InletNode, line.OutletNode })
            {
                state.Within("outside", node).Discard();
                state.Within("link", GraphBuilder.BoundaryLinkName(node)).Discard();
            }
        }
    }
}
