using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Networks;

/// <summary>A well-mixed volume where branches meet.</summary>
/// <remarks>
/// All that arrives in a step is pooled with what is held, and what leaves is drawn from the pool. So the
/// volume may be flushed many times over in a step, and mass and energy are still conserved exactly.
/// </remarks>
internal partial class Junction(string name, PropertyTable table, double volume) : NetworkNode(name, table)
{
    private readonly List<PipeConnection> connections = [];
    private readonly string place = $"at '{name}'";

    /// <summary>What the outflows are drawn from: the pool during a step, else what is held.</summary>
    private PerPhase pool;

    /// <summary>The temperature that all its pipes are held at, if there is one.</summary>
    private double? isothermal;

    private PerPhase savedMass;
    private double savedEnthalpy, savedTemperature;
    private double production, error, compressibility, standing;

    /// <summary>The volume that a change of pressure compresses in the step being tried, m³.</summary>
    private double squeezed;

    private PhaseContents savedContents;

    /// <summary>The lumps and tracers that it held as the step being tried began.</summary>
    private CarriedAmounts startCarried;

    /// <summary>A workspace for what arrives from a pipe of another fluid.</summary>
    private FluidState? arriving;

    /// <summary>In m³.</summary>
    public double Volume => volume;

    /// <summary>The mass of each phase in it, kg.</summary>
    public PerPhase Held { get; private set; }

    /// <summary>The enthalpy of its contents, J.</summary>
    public double Enthalpy { get; private set; }

    public override bool SolvesPressure => true;

    public override bool DistributesFlow => true;

    public override bool FollowsPipe => false;

    /// <summary>The volume fractions of the pool.</summary>
    protected PerPhase Filling => pool.Times(State.Volume).Fractions();

    /// <summary>The part of its volume by which the pool overfills it, and which the step must let out.</summary>
    protected double Surplus => Math.Max((pool.Dot(State.Volume) / volume) - 1, 0);

    public void Attach(PipeEnd end, Nozzle nozzle)
    {
        end.Node = this;
        if (end.Pipe.Model.TracksComponents)
        {
            State.Freeze();
        }

        connections.Add(new(end, nozzle));
        isothermal =
            this is not VesselNode
            && connections.TrueForAll(connection => connection.End.Pipe.FixedTemperature == end.Pipe.FixedTemperature)
                ? end.Pipe.FixedTemperature
                : null;
    }

    public override PerPhase Mixture(Nozzle nozzle) => pool.Fractions();

    public override Feed Feed(PipeEnd end, Nozzle nozzle, double rate)
    {
        Feed feed = base.Feed(end, nozzle, rate);
        return feed with { State = feed.State with { Enthalpy = feed.State.Enthalpy + (Kinetic(end) * -1) } };
    }

    public override PerPhase Rates(PipeEnd end)
    {
        PipeConnection connection = Find(end);
        FluidState state = StateAs(end.Pipe.Table);
        end.Supply(state.Enthalpy + (Kinetic(end) * -1), state.Contents, state.Temperature);
        State.Components?.Supply(end);
        if (!connection.Decided)
        {
            connection.Read();
            PerPhase mixture = Mixture(connection.Nozzle);
            connection.Entering = mixture * (connection.Room / mixture.Dot(state.Volume));
        }

        return connection.Entering + (connection.Leaving * -1);
    }

    public override double Swelling(PipeEnd end) => end.Pipe.Table == State.Table ? 1 : Find(end).Swelling;

    public override void Check(double time) => StateChecks.Run(Warnings, State, Held, place, time);

    public override void Save()
    {
        base.Save();
        (savedMass, savedEnthalpy, savedTemperature, savedContents) = (
            Held, Enthalpy, State.Temperature, State.Contents);
        State.Components?.Held.CopyTo(State.Components.Saved, 0);
    }

    public override void Restore()
    {
        base.Restore();
        State.Components?.Saved.CopyTo(State.Components.Held, 0);
        State.Components?.Mix(State.Components.Held);
        Recall();
        (pool, Held, Enthalpy) = (savedMass.Positive(), savedMass, savedEnthalpy);
        error = (Held.Dot(State.Volume) / volume) - 1;
    }

    public override void Visit(StateArchive state)
    {
        base.Visit(state);
        PerPhase held = Held;
        state.Values("held", held);
        state.Values("pool", pool);
        (Held, Enthalpy, error) = (held, state.Value("enthalpy", Enthalpy), state.Value("volume_error", error));
        if (state.Restoring)
        {
            State.Recover(Held * (1 / volume));
        }
    }

    public override void Report(OrderedDictionary<string, double> numbers)
    {
        base.Report(numbers);
        numbers["mass"] = Held.Sum;
        State.Report(Held.Positive(), numbers);
    }

    /// <summary>The part of the standing volume error to remove in a step.</summary>
    /// <param name="feedback">The part that suits the pipes.</param>
    /// <param name="pressure">The change of pressure that would remove all of it, Pa.</param>
    protected virtual double Correction(double feedback, double pressure) => feedback;

    /// <summary>The heat that the contents gain over a step, Gain − Conductance·T, W.</summary>
    protected virtual (double Gain, double Conductance) Heat() => default;

    /// <summary>A stream with the enthalpy that it has at a temperature, if one is given.</summary>
    private FluidStream At(double? temperature, in FluidStream stream, double pressure)
    {
        if (temperature is null)
        {
            return stream;
        }

        return stream with { Enthalpy = State.Take(stream, pressure, temperature.Value).Enthalpy };
    }

    private void Recall() => State.Set(savedContents, State.Table, Pressure, savedTemperature);

    private PipeConnection Find(PipeEnd end)
    {
        int at = 0;
        while (connections[at].End != end)
        {
            at++;
        }

        return connections[at];
    }

    /// <summary>The message for a state that has left its fluid's range.</summary>
    public string Outside(double pressure) =>
        $"the fluid reaches {pressure / 1e5:G4} bara and {State.Temperature - Constants.ZeroCelsius:G4} °C at '{Name}', outside its range of {State.Table.Range}. "
        + StepDiagnosis.ForRange(State.Table.Range, pressure, State.Temperature);
}
