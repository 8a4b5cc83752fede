using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <summary>A branch without cells, whose rate follows at once from the pressures at its ends.</summary>
internal abstract class Link(string name, Port from, Port to) : Branch(name, from, to), IStateful
{
    private const double Nudge = 1e-7, Tolerance = 1e-4;

    /// <summary>The iterations that take the law's chord for its tangent, after the drive has changed sign.</summary>
    private const int CarefulIterations = 3;

    private PerPhase passed, moved;
    private FluidStream drawn, delivered;
    private double savedRate, lawRate, offset, push, pull, drive;
    private int careful;
    private bool decided, evaluated;

    /// <summary>The volumes of a kilogram that goes forward or back, where it leaves and where it arrives.</summary>
    private (double Leaving, double Arriving) forward, backward;

    /// <summary>What sets its opening or speed.</summary>
    public Actuator? Actuator { get; init; }

    /// <summary>Whether it closes against reverse flow.</summary>
    public virtual bool OneWay => false;

    /// <summary>Whether its rate is given.</summary>
    public virtual bool Forced => false;

    /// <summary>Whether nothing can pass at its present setting.</summary>
    public virtual bool Closed => false;

    /// <summary>Whether the square of its rate, and not the rate, is nearly linear in the pressures.</summary>
    public virtual bool Quadratic => true;

    /// <summary>The mass of each phase that passes forward in the step last tried, kg/s.</summary>
    public PerPhase PhaseRates => moved;

    /// <summary>What a user should know of how it runs.</summary>
    protected WarningLog Warnings { get; } = new();

    /// <summary>The time at the end of the step last tried, s.</summary>
    protected double Time { get; private set; }

    /// <summary>The energy that it gives to a kilogram, J.</summary>
    protected virtual double Work => 0;

    /// <summary>Reads the fluid that its two nodes would now supply.</summary>
    public virtual void Prepare()
    {
    }

    /// <summary>The rate, kg/s, at the pressures of its ends, as if it let flow reverse.</summary>
    public abstract double Law(double from, double to);

    /// <summary>A rate for the steady solver to start from, at pressures that are themselves a guess.</summary>
    public virtual double GuessRate(double from, double to) => Law(from, to);

    /// <summary>The pressure that is left to drive flow forward, Pa.</summary>
    public virtual double Drive(double from, double to) => from - to;

    /// <summary>The pressure across it less what its rate needs, Pa, if the steady solver should use that.</summary>
    public virtual double? SteadyImbalance() => null;

    /// <summary>
    /// Hands over the warnings that have come since the last call, those of the present state included.
    /// </summary>
    public string[] TakeWarnings()
    {
        if (Time == 0)
        {
            CheckRange();
        }

        return Warnings.Take();
    }

    public bool Feeds(NetworkNode node) => Rate != 0 && Downstream.Node == node;

    /// <summary>What it brings to the node downstream per second.</summary>
    public FluidStream Stream(NetworkNode node) =>
        decided ? delivered : Bring(Upstream, node, Upstream.Mixture * Math.Abs(Rate));

    /// <summary>Sets its rate, kg/s, for a steady or a given state.</summary>
    public void Hold(double rate)
    {
        (Rate, decided) = (rate, false);
        moved = Upstream.Mixture * rate;
    }

    public void Begin(double time, double dt)
    {
        (Rate, decided, evaluated, careful, Time) = (savedRate, false, false, 0, time + dt);
        Actuator?.Begin(time, dt);
    }

    /// <summary>Prepares a step, once the nodes have mixed in what would arrive at the old rates.</summary>
    public void Predict()
    {
        Prepare();
        (forward, backward) = (Volumes(From, To), Volumes(To, From));
    }

    public void Couple(NodeMatrix system)
    {
        if (!evaluated)
        {
            Evaluate();
        }

        (double first, double second) = Pressures();
        double linear = lawRate;
        (push, pull) = (0, 0);
        if (TangentAtRate(first, second) is { } tangent)
        {
            (linear, push, pull) = tangent;
        }
        else if (!Forced && !Closed && (lawRate != 0 || !OneWay))
        {
            double nudge = Nudge * Math.Max(Math.Abs(drive), 1e-4 * first);
            (push, pull) =
                careful-- > 0 && drive != 0
                    ? (lawRate / drive, lawRate / drive)
                    : (
                        Math.Max((Law(first + nudge, second) - lawRate) / nudge, 0),
                        Math.Max((lawRate - Law(first, second + nudge)) / nudge, 0));
        }

        offset = linear - (push * From.Node.PressureChange) + (pull * To.Node.PressureChange);
        (double atFrom, double atTo) = lawRate >= 0 ? forward : (backward.Arriving, backward.Leaving);
        Add(system, From.Node, atFrom);
        Add(system, To.Node, -atTo);
    }

    /// <summary>Takes the rate that the pressure changes give. Returns whether the law agrees with it.</summary>
    public bool Correct()
    {
        double before = drive, rate = offset + (push * From.Node.PressureChange) - (pull * To.Node.PressureChange);
        bool forwards = lawRate >= 0;
        Evaluate();
        Rate = OneWay ? Math.Max(rate, 0) : rate;
        careful = before * drive < 0 ? CarefulIterations : careful;
        double noise = (push + pull) * 1e-13 * From.Node.Pressure;
        return Math.Abs(rate - lawRate) <= (Tolerance * Math.Abs(lawRate)) + noise
            && (forwards == rate >= 0 || Math.Abs(rate) <= noise);
    }

    /// <summary>The phases that it would take from a node, kg/s.</summary>
    public PerPhase Wanted(NetworkNode node) =>
        Upstream.Node != node || Rate == 0 ? default
        : decided ? moved * Math.Sign(Rate)
        : Volume(node);

    /// <summary>
    /// Fixes its phase rates, given the share of each that the node upstream can supply. Returns what that node loses
    /// per second.
    /// </summary>
    public FluidStream Draw(NetworkNode node, PerPhase granted)
    {
        if (Upstream.Node != node)
        {
            return default;
        }

        if (!decided)
        {
            PerPhase mass = Wanted(node).Times(granted);
            (moved, delivered, decided, drawn) = (
                mass * Math.Sign(Rate), Bring(Upstream, Downstream.Node, mass), true,
                node.State.Of(mass));
        }

        return drawn;
    }

    /// <summary>Counts the step that was accepted.</summary>
    public void Accept(double dt)
    {
        (passed, savedRate) = (passed + (moved * dt), Rate);
        CheckRange();
    }

    /// <summary>Takes the present rate as the one that the first step starts from.</summary>
    public void Start() => savedRate = Rate;

    /// <summary>
    /// Its results, with the rates as means over the time since the last call; the present ones if that is 0.
    /// </summary>
    public virtual void Report(OrderedDictionary<string, double> numbers, double interval)
    {
        PerPhase rates = interval > 0 ? passed * (1 / interval) : moved;
        (numbers["rate"], numbers["inlet_pressure"], numbers["outlet_pressure"]) = (
            rates.Sum, From.Pressure, To.Pressure);
        numbers["pressure_drop"] = From.Pressure - To.Pressure;
        Port source = rates.Sum >= 0 ? From : To;
        (FluidState after, PerPhase arrives) = Arrival(rates);
        (numbers["inlet_temperature"], numbers["outlet_temperature"]) =
            rates.Sum >= 0
                ? (From.Node.State.Temperature, after.Temperature)
                : (after.Temperature, To.Node.State.Temperature);
        PerPhase outlet = rates.Sum >= 0 ? arrives : rates;
        (numbers["outlet_gas_rate"], numbers["outlet_liquid_rate"]) = (outlet[PerPhase.Gas], outlet.Liquid());
        (numbers["outlet_oil_rate"], numbers["outlet_water_rate"]) = (outlet[PerPhase.Oil], outlet[PerPhase.Water]);
        PerPhase volumes = outlet.Times((rates.Sum >= 0 ? after : source.Node.State).Volume);
        numbers["outlet_water_cut"] = volumes.Liquid() != 0 ? volumes[PerPhase.Water] / volumes.Liquid() : 0;
    }

    /// <summary>The temperature of what it delivers, at the pressure downstream.</summary>
    public double ArrivalTemperature() => Arrival(moved).State.Temperature;

    /// <summary>Starts the next interval of <see cref="Report"/>.</summary>
    public void ClearPassed() => passed = default;

    public virtual void Visit(StateArchive state)
    {
        (Rate, savedRate) = (state.Value("rate", Rate), state.Value("accepted_rate", savedRate));
        state.Values("passed", passed);
        state.Values("moved", moved);
        state.Part("actuator", Actuator);
    }

    /// <summary>The law's tangent at the present rate, for a law that is too steep to follow by pressure.</summary>
    /// <returns>The tangent's rate at these pressures, its rise with the first, and its fall with the second.</returns>
    protected virtual (double Rate, double Push, double Pull)? TangentAtRate(double from, double to) => null;

    /// <summary>Warns if its present state lies outside what its law holds for.</summary>
    protected virtual void CheckRange()
    {
    }

    /// <summary>
    /// The state and the phases' rates that given forward rates have once they are flashed downstream.
    /// </summary>
    protected (FluidState State, PerPhase Rates) Arrival(PerPhase rates)
    {
        Port source = rates.Sum >= 0 ? From : To,
            target = rates.Sum >= 0 ? To : From;
        var after = new FluidState(target.Node.State.Table)
        {
            Components = source.Node.State.Components?.Of(rates * Math.Sign(rates.Sum)),
            Tracers = source.Node.State.Tracers,
        };
        after.Set(target.Node.Pressure, source.Node.State.Temperature);
        PerPhase arrives =
            rates.Sum == 0
                ? default
                : after.Flash(Bring(source, target.Node, rates.Fractions()), target.Node.Pressure) * rates.Sum;
        return (after, arrives);
    }

    /// <summary>
    /// The phase rates that it draws. They keep the volume rate that the pressure solve assumed, unless its rate is
    /// given.
    /// </summary>
    private PerPhase Volume(NetworkNode node)
    {
        PerPhase mixture = Upstream.Mixture;
        return mixture
            * Math.Abs(Rate)
            * (
                node.SolvesPressure && !Forced
                    ? (Rate > 0 ? forward : backward).Leaving / mixture.Dot(node.State.Volume)
                    : 1);
    }

    private FluidStream Bring(Port source, NetworkNode target, PerPhase mass) =>
        source.Node.StateAs(target.State.Table).Of(mass).Heated(Work * mass.Sum);

    private (double Leaving, double Arriving) Volumes(Port source, Port target)
    {
        PerPhase mixture = source.Mixture;
        return (
            mixture.Dot(source.Node.State.Volume),
            target.Node.SolvesPressure ? target.Node.State.Room(Bring(source, target.Node, mixture)) : 0);
    }

    private (double From, double To) Pressures() =>
        (
            Math.Max(From.Pressure + From.Node.PressureChange, 1e-3 * From.Pressure),
            Math.Max(To.Pressure + To.Node.PressureChange, 1e-3 * To.Pressure));

    private void Evaluate()
    {
        (double first, double second) = Pressures();
        (drive, evaluated) = (Drive(first, second), true);
        lawRate = Closed || (OneWay && drive <= 0) ? 0 : Law(first, second);
    }

    private void Add(NodeMatrix system, NetworkNode node, double volume)
    {
        system.Add(node, volume * offset);
        system.Add(node, From.Node, volume * push);
        system.Add(node, To.Node, -volume * pull);
    }
}

/// <summary>A given rate. A negative one draws whatever its node holds.</summary>
internal sealed class SourceLink(string name, MassSource source, Port to, int sign) : Link(name, new(source), to)
{
    public override bool Forced => true;

    public override bool Quadratic => false;

    public override bool Closed => source.Given.Sum == 0;

    public override double Law(double from, double to) => sign * source.Given.Sum;
}
