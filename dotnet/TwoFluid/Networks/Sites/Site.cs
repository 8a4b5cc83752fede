using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Networks;

/// <summary>Where on a vessel something is attached.</summary>
internal enum Nozzle { Main, Gas, Liquid, Oil, Water }

/// <summary>Where a branch ends.</summary>
internal readonly record struct Port(Site Site, Nozzle Nozzle = Nozzle.Main)
{
    public double Pressure => Site.Pressure + Site.Head(Nozzle);

    /// <summary>The mass fractions of what is drawn here.</summary>
    public PerPhase Mixture => Site.Mixture(Nozzle);
}

/// <summary>A named node of a network, with fluid of its own to give.</summary>
internal abstract class Site(string name, PropertyTable table) : Node
{
    private readonly List<FluidState> foreign = [];

    public string Name => name;

    public FluidState State { get; } = new(table);

    /// <summary>The branches without cells that end here.</summary>
    public List<Link> Links { get; } = [];

    /// <summary>The mass fractions of what is drawn from a nozzle.</summary>
    public abstract PerPhase Mixture(Nozzle nozzle);

    /// <summary>The weight of liquid over a nozzle, Pa.</summary>
    public virtual double Head(Nozzle nozzle) => 0;

    /// <summary>This site's pressure and temperature in another fluid, which what leaves for it becomes.</summary>
    public FluidState StateAs(PropertyTable other) => other == table ? State : Foreign(other, State.Pressure, State.Temperature);

    /// <summary>What enters a pipe in steady flow at a rate, kg/s.</summary>
    public virtual Feed Feed(PipeEnd end, Nozzle nozzle, double rate) => new(State.Components is null ? new(end.Pipe.Table, Pressure, State.Temperature) : State.Entering(end), Mixture(nozzle) * rate);

    public override PerPhase Rates(PipeEnd end) => throw new InvalidOperationException("No pipe ends at this site.");

    /// <summary>Its results.</summary>
    public virtual void Report(OrderedDictionary<string, double> numbers) => (numbers["pressure"], numbers["temperature"]) = (Pressure, State.Temperature);

    public override void Visit(StateArchive state)
    {
        base.Visit(state);
        state.Part("fluid", State);
    }

    /// <summary>A scratch state, which the next call for the same fluid overwrites.</summary>
    protected FluidState Foreign(PropertyTable other, double pressure, double temperature)
    {
        int at = 0;
        while (at < foreign.Count && foreign[at].Table != other)
        {
            at++;
        }

        if (at == foreign.Count)
        {
            foreign.Add(new(other));
        }

        foreign[at].Set(pressure, temperature);
        return foreign[at];
    }
}

/// <summary>A site at a given pressure. Each pipe that ends here has a <see cref="PressureNode"/> of its own.</summary>
/// <param name="name">Of the node.</param>
/// <param name="table">Its fluid.</param>
/// <param name="boundary">Its pressure, and what enters.</param>
/// <param name="temperature">Of what enters.</param>
/// <param name="sink">Whether gas flows back from it, as from a separator.</param>
internal sealed class Reservoir(string name, PropertyTable table, FixedPressure boundary, Schedule temperature, bool sink) : Site(name, table)
{
    public override double NextBreak(double time) => boundary.NextBreak(time);

    public override void Start(double time)
    {
        Pressure = boundary.Pressure.At(time);
        base.Start(time);
    }

    public override void Begin(double time, double dt)
    {
        PressureChange = boundary.Pressure.At(time + dt) - Pressure;
        State.Components?.At(time + dt);
        State.Set(Pressure, temperature.At(time + dt));
        State.Components?.Offer(State);
    }

    public override PerPhase Mixture(Nozzle nozzle) => Entering(State.Share);

    public Node ForPipe(PipeEnd end) =>
        new PressureNode(boundary, sink ? null : end.Pipe.FixedTemperature ?? temperature, (double _, in Equilibrium state) => Entering(state.Share));

    public override Feed Feed(PipeEnd end, Nozzle nozzle, double rate)
    {
        double t = end.Pipe.FixedTemperature ?? (sink ? end.Pipe.Heat.Ambient(end.Cell) : null) ?? State.Temperature;
        Equilibrium state = end.Entering(Pressure, t, 0);
        return new(state, Entering(state.Share) * rate);
    }

    private PerPhase Entering(PerPhase share)
    {
        if (boundary.GasFraction is not double gas)
        {
            return sink && share[PerPhase.Gas] > 0 ? new(1, 0, 0) : share;
        }

        double water = State.Table.Traits.HasFlag(FluidTraits.OpenComposition) || share.Liquid() == 0 ? 0 : share[PerPhase.Water] / share.Liquid();
        return new(gas, (1 - gas) * (1 - water), (1 - gas) * water);
    }
}

/// <summary>Where a source's fluid comes from: at the source's temperature, and the pressure that it meets.</summary>
internal sealed class Feeder(string name, PropertyTable table, Flow flow, Schedule temperature, Site target) : Site(name, table)
{
    /// <summary>Over the step being tried, kg/s.</summary>
    public PerPhase Given { get; private set; }

    public override double NextBreak(double time) => flow.NextBreak(time);

    public override void Begin(double time, double dt)
    {
        State.Components?.At(time + (dt / 2));
        State.Set(Pressure = target.Pressure, temperature.At(time + (dt / 2)));
        Given = flow.Rates(time, time + dt, State.Entering());
    }

    public override PerPhase Mixture(Nozzle nozzle) => Given.Sum != 0 ? Given.Fractions().Positive().Fractions() : State.Share;
}
