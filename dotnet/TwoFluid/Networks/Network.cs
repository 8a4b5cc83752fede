using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Networks;

/// <summary>Pipes, devices and vessels joined at named nodes. A node exists once something names it. SI.</summary>
/// <param name="fluid">What flows, where a pipe or a source does not say otherwise.</param>
public sealed partial class Network(Fluid fluid)
{
    private readonly HashSet<string> names = [];
    private double? referencePressure;
    private Dictionary<Fluid, Fluid>? unthrottled;

    /// <summary>The correlations.</summary>
    public ClosureSet Closures { get; set; } = new();

    internal Fluid Fluid => fluid;

    /// <summary>Null unless wax deposits during a run.</summary>
    internal DepositionLaw? Deposition { get; private set; }

    internal List<PipeEntry> Pipes { get; } = [];

    internal List<DeviceEntry> Devices { get; } = [];

    /// <summary>By the name of each annulus, that of the pipe inside it.</summary>
    internal OrderedDictionary<string, string> Annuli { get; private init; } = [];

    /// <summary>By name, the nodes that lie along pipes.</summary>
    internal OrderedDictionary<string, (string Pipe, double Distance)> Taps { get; private init; } = [];

    internal OrderedDictionary<string, Vessel> Vessels { get; } = [];

    internal OrderedDictionary<string, Boundary> Boundaries { get; } = [];

    /// <summary>The inhibitors that are in the pipes already, whether or not a boundary still supplies them.</summary>
    internal HashSet<Inhibitor> HeldInhibitors { get; } = [];

    /// <summary>The inhibitors that a run must track.</summary>
    internal IEnumerable<Inhibitor> Inhibitors =>
        Inhibitor.All.Where(inhibitor =>
            HeldInhibitors.Contains(inhibitor)
            || Boundaries
                .Values.Concat(Devices.Select(entry => (entry.Device as Source)?.Flow))
                .Any(given => inhibitor.Strength(given) is not null));

    /// <summary>Whether it stands for a <c>Flowline</c>, whose outlet may be left to be found.</summary>
    internal bool IsFlowline { get; init; }

    /// <summary>Each fluid that is named, the network's own first.</summary>
    internal IEnumerable<Fluid> Fluids =>
        Pipes
            .Select(pipe => pipe.Fluid)
            .Concat(Devices.Select(device => device.Fluid))
            .Prepend(fluid)
            .OfType<Fluid>()
            .Distinct();

    /// <summary>The pressure at which a gas without the Joule-Thomson effect takes its enthalpy, Pa.</summary>
    /// <remarks>It is the first that is given where the network delivers, or else anywhere. A run keeps it.</remarks>
    internal double ReferencePressure
    {
        get => referencePressure ?? FirstGivenPressure();
        set => (referencePressure, unthrottled) = (value, null);
    }

    /// <summary>Adds a pipe whose inlet is at one node and whose outlet is at another.</summary>
    public void AddPipe(
        string name, Mesh mesh, string start, string end,
        Surroundings? surroundings = null,
        Fluid? ownFluid = null
    ) => Pipes.Add(new(Claim(name), mesh, start, end, surroundings ?? Surroundings.Adiabatic, ownFluid ?? fluid));

    /// <summary>Adds a device between two nodes. A source or a well has no start, and a leak no end.</summary>
    public void AddDevice(string name, Device device, string? start, string? end, Fluid? ownFluid = null) =>
        Devices.Add(new(Claim(name), device, start, end, ownFluid));

    /// <summary>Adds a device at the face between two cells of a pipe that is nearest to a distance, m.</summary>
    public void AddDeviceOn(string name, Device device, string pipe, double distance, Fluid? ownFluid = null) =>
        Devices.Add(new(Claim(name), device, null, null, ownFluid) { Pipe = pipe, Distance = distance });

    /// <summary>A name for the place at a distance (m) along a pipe, which serves as a device's start or end.</summary>
    /// <remarks>The nearest face between two cells is taken, or the pipe's end if that has no boundary.</remarks>
    public string PlaceOn(string pipe, double distance)
    {
        string name = $"({pipe}, {distance:R} m)";
        Taps[name] = (pipe, distance);
        return name;
    }

    /// <summary>Lets an annulus exchange heat with the pipe inside it, through that pipe's wall.</summary>
    public void PlaceAround(string annulus, string pipe)
    {
        string? fault = annulus == pipe || Annuli.GetValueOrDefault(pipe) == annulus ? "it would lie inside itself"
            : Annuli.ContainsValue(pipe) ? "another annulus already is"
            : !Pipes.Exists(entry => entry.Name == pipe) ? "the network has no pipe of that name"
            : null;
        Annuli[PipeNamed(annulus).Name] = fault is null
            ? pipe
            : throw new InputException(
                $"'{annulus}' cannot be around '{pipe}': {fault}. Name the pipe that lies in it.");
    }

    /// <summary>Adds a vessel, which is a node of the same name.</summary>
    public void AddVessel(string name, Vessel vessel) => Vessels.Add(Claim(name), vessel);

    /// <summary>
    /// Says what holds at a node. A flow is positive into the network, unless nothing starts at the node: then it is
    /// positive out of it.
    /// </summary>
    public void SetBoundary(string node, Boundary boundary) => Boundaries[node] = boundary;

    /// <summary>A description that later edits of this one do not reach.</summary>
    internal Network Copy()
    {
        var copy = new Network(fluid)
        {
            Closures = Closures,
            Deposition = Deposition,
            IsFlowline = IsFlowline,
            Annuli = new(Annuli),
            Taps = new(Taps),
            referencePressure = referencePressure,
            unthrottled = unthrottled,
        };
        copy.names.UnionWith(names);
        copy.HeldInhibitors.UnionWith(HeldInhibitors);
        copy.Pipes.AddRange(Pipes);
        copy.Devices.AddRange(Devices);
        foreach ((string name, Vessel vessel) in Vessels)
        {
            copy.Vessels[name] = vessel;
        }

        foreach ((string node, Boundary boundary) in Boundaries)
        {
            copy.Boundaries[node] = boundary;
        }

        return copy;
    }

    /// <summary>A fluid as it behaves in a pipe, whose surroundings may switch the Joule-Thomson effect off.</summary>
    internal Fluid FluidIn(PipeEntry pipe, Fluid flowing)
    {
        if (pipe.Surroundings.JouleThomson)
        {
            return flowing;
        }

        (referencePressure, unthrottled) = (ReferencePressure, unthrottled ?? []);
        return unthrottled.GetValueOrDefault(flowing)
            ?? (unthrottled[flowing] = new UnthrottledFluid(flowing, ReferencePressure));
    }

    /// <summary>Refuses a solver that would ignore a fluid's rheology.</summary>
    internal void RequireRheology(Solver solver)
    {
        if (Fluids.Any(each => each.Rheology is not null))
        {
            Compatibility.Require(solver.GetType().Name, Compatibility.Rheology);
        }
    }

    internal PipeEntry PipeNamed(string name) =>
        Pipes.Find(pipe => pipe.Name == name) ?? throw Unknown("pipe", name, Pipes.Select(pipe => pipe.Name));

    internal void ReplacePipe(string name, Mesh mesh, Surroundings surroundings)
    {
        PipeEntry old = PipeNamed(name);
        old.Mesh.RequireSameCells(mesh, $"'{name}'");
        Pipes[Pipes.IndexOf(old)] = old with { Mesh = mesh, Surroundings = surroundings };
    }

    internal void ReplaceDevice(string name, Device device)
    {
        int index = Devices.FindIndex(entry => entry.Name == name);
        DeviceEntry old =
            index >= 0 ? Devices[index] : throw Unknown("device", name, Devices.Select(entry => entry.Name));
        Devices[index] =
            old.Device.GetType() == device.GetType()
                ? old with
                {
                    Device = device,
                }
                : throw new InputException(
                    $"'{name}' is a {old.Device.GetType().Name}, and during a run only another can replace it, not a {device.GetType().Name}."
                );
    }

    internal void ReplaceVessel(string name, Vessel vessel)
    {
        Vessel old = Vessels.GetValueOrDefault(name) ?? throw Unknown("vessel", name, Vessels.Keys);
        Vessels[name] =
            (old.Diameter, old.Length, old.Vertical) == (vessel.Diameter, vessel.Length, vessel.Vertical)
                ? vessel
                : throw new InputException(
                    $"'{name}' keeps its size and orientation during a run: {old.Diameter:G6} m by {old.Length:G6} m. Start a new run from this one's state."
                );
    }

    /// <summary>Gives a valve, a leak or a pump a setting in place of its schedule or controller.</summary>
    internal void Command(string name, Schedule setting) =>
        ReplaceDevice(
            name,
            Devices.Find(entry => entry.Name == name)!.Device switch
            {
                Leak leak => leak with { Hole = leak.Hole with { Setting = setting, Controller = null } },
                Device device => (Actuated)device with { Setting = setting, Controller = null },
            }
        );

    private static InputException Unknown(string kind, string name, IEnumerable<string> known) =>
        new(
            $"The network has no {kind} named '{name}'.{(known.Any() ? $" Its {kind}s are {string.Join(", ", known)}." : "")}"
        );

    private double FirstGivenPressure()
    {
        bool Supplies(string node) =>
            Pipes.Exists(pipe => pipe.Start == node) || Devices.Exists(device => device.Start == node);
        return Boundaries
            .OrderBy(boundary => Supplies(boundary.Key))
            .Select(boundary => (boundary.Value as FixedPressure)?.Pressure.At(0) ?? (boundary.Value as Flow)?.Pressure)
            .FirstOrDefault(pressure => pressure is not null) ?? StandardState.Pressure;
    }

    private string Claim(string name) =>
        names.Add(name) ? name : throw new InputException($"The name '{name}' is used twice. Give each part its own.");
}

/// <summary>A pipe, or a piece of one, between two nodes.</summary>
internal sealed record PipeEntry(
    string Name, Mesh Mesh, string Start, string End, Surroundings Surroundings, Fluid Fluid);

/// <summary>A device between nodes, or on a pipe.</summary>
internal sealed record DeviceEntry(string Name, Device Device, string? Start, string? End, Fluid? Fluid)
{
    public string? Pipe { get; init; }

    public double Distance { get; init; }
}
