using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Networks;

/// <summary>Pipes, devices and vessels joined at named nodes. A node exists once something names it. SI.</summary>
/// <param name="fluid">What flows, where a pipe or a source does not say otherwise.</param>
public sealed class Network(Fluid fluid)
{
    private readonly HashSet<string> names = [];

    /// <summary>The correlations.</summary>
    public ClosureSet Closures { get; set; } = new();

    internal Fluid Fluid => fluid;

    internal List<PipeEntry> Pipes { get; } = [];

    internal List<DeviceEntry> Devices { get; } = [];

    internal OrderedDictionary<string, Vessel> Vessels { get; } = [];

    internal OrderedDictionary<string, Boundary> Boundaries { get; } = [];

    /// <summary>Adds a pipe whose inlet is at one node and whose outlet is at another.</summary>
    public void AddPipe(string name, Mesh mesh, string start, string end, Surroundings? surroundings = null, Fluid? ownFluid = null) =>
        Pipes.Add(new(Claim(name), mesh, start, end, surroundings ?? Surroundings.Adiabatic, ownFluid ?? fluid));

    /// <summary>Adds a device between two nodes. A source or a well has no start, and a leak no end.</summary>
    public void AddDevice(string name, Device device, string? start, string? end, Fluid? ownFluid = null) => Devices.Add(new(Claim(name), device, start, end, ownFluid));

    /// <summary>Adds a device at the face between two cells of a pipe that is nearest to a distance, m.</summary>
    public void AddDeviceOn(string name, Device device, string pipe, double distance, Fluid? ownFluid = null) =>
        Devices.Add(new(Claim(name), device, null, null, ownFluid) { Pipe = pipe, Distance = distance });

    /// <summary>Adds a vessel, which is a node of the same name.</summary>
    public void AddVessel(string name, Vessel vessel) => Vessels.Add(Claim(name), vessel);

    /// <summary>Says what holds at a node. A flow is positive into the network, unless nothing starts at the node: then it is positive out of it.</summary>
    public void SetBoundary(string node, Boundary boundary) => Boundaries[node] = boundary;

    /// <summary>Starts a transient run, whose state at time 0 is by default the steady state.</summary>
    /// <param name="solver">Its settings.</param>
    /// <param name="partNames">To start from a given state: every pipe and vessel.</param>
    /// <param name="initial">The state of each of those. A vessel has one cell.</param>
    /// <exception cref="InputException">The network is not complete.</exception>
    /// <exception cref="SolverException">It has no steady state, or that was not found.</exception>
    public NetworkSimulation Start(SemiImplicit? solver = null, string[]? partNames = null, Initial[]? initial = null) =>
        new(this, solver ?? new(), partNames?.Zip(initial ?? []).ToDictionary());

    private string Claim(string name) => names.Add(name) ? name : throw new InputException($"The name '{name}' is used twice. Give each part its own.");
}

/// <summary>A pipe, or a piece of one, between two nodes.</summary>
internal sealed record PipeEntry(string Name, Mesh Mesh, string Start, string End, Surroundings Surroundings, Fluid Fluid);

/// <summary>A device between nodes, or on a pipe.</summary>
internal sealed record DeviceEntry(string Name, Device Device, string? Start, string? End, Fluid? Fluid)
{
    public string? Pipe { get; init; }

    public double Distance { get; init; }
}
