using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Networks;

/// <summary>A named pipe in a run, and the stretches of grids that hold its cells.</summary>
internal sealed record NamedPipe(Mesh Mesh, Section[] Sections);

/// <summary>The graph that a line or a network is solved on: its grids, nodes and links.</summary>
/// <remarks>
/// Pipes that only meet end to end share a grid. A single grid between two boundaries needs no nodes or links
/// beyond its own ends, which <see cref="Line"/> then holds.
/// </remarks>
internal sealed class FlowSystem
{
    /// <param name="network">The description, which must not change afterwards.</param>
    /// <param name="solver">What it is solved with.</param>
    /// <param name="withNodes">Whether even a single grid between two boundaries gets nodes and links.</param>
    public FlowSystem(Network network, Solver solver, bool withNodes = false)
    {
        (Description, Settings, Closures) = (
            network, WithInhibitors(solver.Settings, network),
            solver.Adapt(network.Closures));
        network.RequireRheology(solver);
        if (network.Pipes.Exists(pipe => pipe.Fluid.Rheology is { IsThixotropic: true }))
        {
            Settings = Settings with { Tracers = [.. Settings.Tracers, GelStructure.Instance] };
        }

        if (network.Deposition is not null)
        {
            Settings = Settings with { Tracers = [.. Settings.Tracers, WaxDepletion.Instance] };
        }

        if (network.IsFlowline)
        {
            PipeEntry pipe = network.Pipes[0];
            PipeState grid = AddGrid(network.FluidIn(pipe, pipe.Fluid), pipe.Mesh, pipe.Surroundings);
            WaxyOil.Attach(grid, pipe.Fluid.Rheology);
            Pipes[pipe.Name] = new(pipe.Mesh, [new(grid, 1, grid.Cells)]);
            Line = new(grid, network, pipe.Start, pipe.End);
        }
        else
        {
            new GraphBuilder(this).Build(withNodes);
        }
    }

    public Network Description { get; }

    public SemiImplicit Settings { get; }

    public ClosureSet Closures { get; }

    /// <summary>What a user should know of the layout and of the steady state.</summary>
    public List<string> Notes { get; } = [];

    public OrderedDictionary<string, NamedPipe> Pipes { get; } = [];

    /// <summary>The state of every grid.</summary>
    public List<PipeState> GridStates { get; } = [];

    /// <summary>The ends of a single grid between two boundaries; null for any other graph.</summary>
    public LineBoundaries? Line { get; set; }

    /// <summary>The grids as branches between nodes.</summary>
    public List<PipeBranch> Grids { get; } = [];

    public List<NetworkNode> Nodes { get; } = [];

    public List<Link> Links { get; } = [];

    /// <summary>The couplings between annuli and the pipes inside them.</summary>
    public List<Heat.Jacket> Jackets { get; } = [];

    /// <summary>The nodes that the user has named, and that therefore have results.</summary>
    public List<NetworkNode> NamedNodes { get; } = [];

    /// <summary>The named nodes that lie inside a grid, each with the section that ends there.</summary>
    public OrderedDictionary<string, Section> Seams { get; } = [];

    /// <summary>The free ends of pipes that have a given flow.</summary>
    /// <remarks>
    /// The steady solver sees a junction and a source there, and a time step sees the pipe's own node.
    /// </remarks>
    public Dictionary<NetworkNode, PipeEnd> TerminalFlowNodes { get; } = [];

    /// <summary>
    /// The temperature of what enters where none is given: the first one that is, else the first ambient.
    /// </summary>
    public Schedule? Temperature { get; set; }

    public double StartTemperature => Temperature?.At(0) ?? StandardState.Temperature;

    /// <summary>The links that take part in a time step.</summary>
    public IEnumerable<Link> SteppedLinks => Links.Where(link => !TerminalFlowNodes.ContainsKey(link.To.Node));

    /// <summary>The nodes that take part in a time step.</summary>
    public IEnumerable<NetworkNode> SteppedNodes =>
        Nodes.Where(node => !TerminalFlowNodes.ContainsKey(node is MassSource ? node.Links[0].To.Node : node));

    /// <summary>Hands over the warnings that its pipes, nodes and links have raised since the last call.</summary>
    public string[] TakeWarnings()
    {
        List<string> taken = [.. Links.SelectMany(link => link.TakeWarnings())];
        foreach (NetworkNode node in Nodes)
        {
            taken.AddRange(node.Warnings.Take());
        }

        foreach (PipeState grid in GridStates)
        {
            foreach (
                string warning in (string[])
                    [.. grid.Warnings.Take(), .. grid.Inlet.Node.Warnings.Take(), .. grid.Outlet.Node.Warnings.Take()])
            {
                taken.Add(Description.IsFlowline ? warning : $"In {NameOf(grid)}: {warning}");
            }
        }

        return [.. taken];
    }

    /// <summary>The pipes that have cells in a grid, in its order, as a message names them.</summary>
    public string NameOf(PipeState grid) =>
        string.Join(
            " and on through ",
            Pipes
                .SelectMany(pipe =>
                    pipe.Value.Sections.Where(section => section.Pipe == grid)
                        .Select(section => (pipe.Key, section.First)))
                .OrderBy(piece => piece.First)
                .Select(piece => $"'{piece.Key}'"));

    /// <summary>Makes an empty grid with this system's fluid model and closures.</summary>
    public PipeState AddGrid(Fluid fluid, Mesh mesh, Heat.Surroundings surroundings)
    {
        mesh = Description.Deposition is null ? mesh : WaxDeposit.Prepare(mesh);
        GridStates.Add(FluidModels.NewPipe(Settings, fluid, mesh, surroundings, Closures));
        if (Description.Deposition is DepositionLaw law)
        {
            WaxDeposit.Attach(GridStates[^1], law);
        }

        return GridStates[^1];
    }

    private static SemiImplicit WithInhibitors(SemiImplicit settings, Network network)
    {
        Inhibitor[] tracked = [.. network.Inhibitors];
        foreach (Inhibitor inhibitor in tracked.Where(inhibitor => network.Fluids.Any(inhibitor.IsPartOf)))
        {
            throw new InputException(
                $"A boundary has inhibitor={{'{inhibitor.Substance}': ...}}, but {inhibitor.Substance} is also a component of the fluid. "
                    + "Take it out of the fluid, or inject it by liquid_composition= with SemiImplicit(compositional=True)."
            );
        }

        return tracked.Length == 0 ? settings : settings with { Tracers = [.. settings.Tracers, .. tracked] };
    }
}
