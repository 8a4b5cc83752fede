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

    /// <summary>
    /// Whether its pressure is held at the floor of <see cref="Cavitation"/> in the step being tried.
    /// </summary>
    public bool Boils { get; private set; }

    /// <summary>
    /// The temperature that it keeps in a step, if any. A cavity in a liquid holds too little to have one of its own.
    /// </summary>
    private double? Imposed =>
        isothermal
        ?? (
            Boils || (Pressure < 2 * Cavitation.Floor && State.Table.Boiling is null && Wetted)
                ? savedTemperature
                : null);

    private bool Wetted =>
        Filling.Liquid() > Cavitation.LeastHoldup
        || connections.Exists(connection => connection.End.Pipe.Holdup[connection.End.Cell] > Cavitation.LeastHoldup);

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

    /// <summary>
    /// What the phases that leave a pipe bring here per second, given the heat that they gain past the last cell's
    /// centre.
    /// </summary>
    public FluidStream Arrival(PipeEnd end, PerPhase rates, double heat)
    {
        PipeState s = end.Pipe;
        int i = end.Cell;
        double energy = heat + rates.Dot(Motion(end));
        if (s.Table != State.Table)
        {
            (arriving ??= new(State.Table)).Set(s.Fields.At(i), s.Table, s.Pressure[i], s.Temperature[i]);
            return arriving.Of(rates).Heated(energy);
        }

        return new(rates, energy + rates.Dot(Enthalpies(s, i)), s.Fields.At(i).In(rates));
    }

    /// <summary>
    /// The part of an end's present energy flux that the fluid gained past the last cell's centre, W.
    /// </summary>
    public static double HeatOnTheWay(PipeEnd end)
    {
        PipeState s = end.Pipe;
        if (s.FixedTemperature is not null)
        {
            return 0;
        }

        PerPhase entering = end.Rates.Positive(),
            leaving = (end.Rates * -1).Positive();
        double carried =
            entering.Dot(Enthalpies(s, end.Ghost) + Kinetic(end)) - leaving.Dot(Enthalpies(s, end.Cell) + Motion(end));
        return leaving.Sum > 0 ? carried + (end.Rates.Sum * Datum(end)) - (end.Inward * s.EnergyFlux[end.Face]) : 0;
    }

    public override void Begin(double time, double dt)
    {
        (PressureChange, Boils) = (0, false);
        foreach (PipeConnection connection in connections)
        {
            connection.Decided = false;
        }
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

    /// <summary>Pools what would arrive at the old rates. The nodes upstream must have done so first.</summary>
    public void Predict(double dt)
    {
        foreach (PipeConnection connection in connections)
        {
            connection.Heat = connection.Leaving.Sum > 0 ? HeatOnTheWay(connection.End) / connection.Leaving.Sum : 0;
        }

        Pool(dt);
        (compressibility, production) = (State.Compressibility, (pool.Dot(State.Volume) - volume) / dt);

        // A flashing stream swells so steeply that the pressure would oscillate, if what passes through were left out.
        squeezed = Math.Max(volume, pool.Dot(State.Volume));
        foreach (PipeConnection connection in connections)
        {
            FluidState theirs = StateAs(connection.End.Pipe.Table);
            PerPhase passing =
                connection.Leaving.Sum > connection.Entering.Sum ? connection.Leaving : Mixture(connection.Nozzle);
            connection.Swelling = passing.Dot(State.Volume) / passing.Dot(theirs.Volume);
            production -= connection.Room * Shrinkage(connection);
        }

        foreach (Link link in Links)
        {
            // The link adds its whole flow to the balance itself.
            production -= link.Feeds(this) ? State.Room(link.Stream(this)) : 0;
        }
    }

    public override (double Capacity, double Production) Balance(double dt, double feedback)
    {
        standing = (1 - Correction(feedback, Math.Abs(error / compressibility))) * error;
        return (squeezed * compressibility / dt, production - (standing * volume / dt));
    }

    /// <summary>Returns whether the pressure just solved for makes it begin to boil.</summary>
    public bool BeginsToBoil() =>
        !Boils
        && (Boils = Pressure + PressureChange < 0.9 * Cavitation.Floor && Cavitation.Applies(State.Table) && Wetted);

    /// <summary>
    /// Pools what arrives at the new rates, and divides it between the outflows. The nodes upstream must have done so
    /// first.
    /// </summary>
    public void Distribute(double dt)
    {
        foreach (PipeConnection connection in connections)
        {
            connection.ReadFinal(dt);
        }

        double enthalpy = Pool(dt),
            room = volume * Math.Max(1 + standing + (compressibility * PressureChange * volume / squeezed), 0.1);
        if (Boils)
        {
            Boil(dt);
        }

        PerPhase wanted = default;
        foreach (PipeConnection connection in connections)
        {
            PerPhase mixture = Mixture(connection.Nozzle);
            wanted += connection.Entering =
                mixture * (connection.Room / mixture.Dot(StateAs(connection.End.Pipe.Table).Volume));
        }

        foreach (Link link in Links)
        {
            wanted += link.Wanted(this);
        }

        // Each outflow gets the share of the pool that its volume has, of the volume that was expected.
        double scale = pool.Dot(State.Volume) / (room + (dt * wanted.Dot(State.Volume)));
        PerPhase granted = default, taken = default;
        for (int k = 0; k < 3; k++)
        {
            granted[k] = wanted[k] > 0 ? Math.Min(scale, Math.Max(pool[k], 0) * (1 - 1e-12) / (dt * wanted[k])) : 0;
        }

        foreach (PipeConnection connection in connections)
        {
            taken += connection.Entering = connection.Entering.Times(granted);
            (connection.Decided, connection.Energy) = (
                true,
                connection.Energy + connection.Entering.Dot(StateAs(connection.End.Pipe.Table).Enthalpy));
        }

        (Held, Enthalpy) = (pool + (taken * -dt), enthalpy - (dt * taken.Dot(State.Enthalpy)));
        foreach (Link link in Links)
        {
            FluidStream drawn = link.Draw(this, granted);
            (Held, Enthalpy) = (Held + (drawn.Mass * -dt), Enthalpy - (dt * drawn.Enthalpy));
        }
    }

    /// <summary>Takes the new state. Returns why the step fails, if it does.</summary>
    public virtual string? Settle(double dt)
    {
        foreach (PipeConnection connection in connections)
        {
            // A pipe's flux limiter may have delivered less than was pooled.
            PipeEnd end = connection.End;
            PerPhase missing = end.Rates + connection.Leaving + (connection.Entering * -1);
            (Held, Enthalpy) = (Held + (missing * -dt), Enthalpy - (dt * missing.Dot(State.Enthalpy)));
            end.Pipe.EnergyFlux[end.Face] =
                end.Inward
                * (connection.Energy + missing.Dot(StateAs(end.Pipe.Table).Enthalpy) + (end.Rates.Sum * Datum(end)));
        }

        MixWithPipes(dt);

        double pressure = Pressure + PressureChange;
        if (!State.Table.Range.Contains(pressure, State.Temperature))
        {
            return Outside(pressure);
        }

        // The step is rejected if a phase's mass is clearly negative, since that would cancel the others' heat
        // capacity.
        if (Held.Least < -0.01 * Held.Positive().Sum)
        {
            return $"'{Name}' passes on more than its pipes bring";
        }

        // The work is done on no more than the volume that is left, and that shrinks in a sudden rise of pressure.
        const double Slack = 1.2;
        double worked = Math.Min(volume, Slack * Held.Dot(State.Volume) * Math.Min(1, Math.Sqrt(Pressure / pressure)));
        Enthalpy += worked * PressureChange;
        foreach (PipeConnection connection in connections)
        {
            // The rest goes to the pipes, so that no energy is lost.
            connection.End.Pipe.EnergyFlux[connection.End.Face] +=
                connection.End.Inward * (volume - worked) * PressureChange / (dt * connections.Count);
        }

        CountComponents(dt);
        FluidStream held = At(Imposed, new(Held, Enthalpy, CountCarried(dt)), pressure);
        (Held, Enthalpy) = (State.Flash(held, pressure), held.Enthalpy);
        (pool, error) = (Held.Positive(), (Held.Dot(State.Volume) / volume) - 1);
        return State.Table.Range.Contains(pressure, State.Temperature) && double.IsFinite(error)
            ? null
            : Outside(pressure);
    }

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

    private static PerPhase Enthalpies(PipeState s, int i) =>
        new(s.Gas.Enthalpy[i], s.Oil.Enthalpy[i], s.Liquids[^1].Enthalpy[i]);

    private static PerPhase Kinetic(PipeEnd end)
    {
        PerPhase speeds = new(
            end.Pipe.Gas.Velocity[end.Face], end.Pipe.Oil.Velocity[end.Face], end.Pipe.Liquids[^1].Velocity[end.Face]);
        return end.Pipe.FixedTemperature is null ? speeds.Times(speeds) * 0.5 : default;
    }

    /// <summary>
    /// The kinetic and potential energy that a kilogram of each phase has as it leaves the last cell for the end.
    /// </summary>
    private static PerPhase Motion(PipeEnd end)
    {
        double fall = end.Pipe.FixedTemperature is null
            ? (Constants.Gravity * end.Pipe.Grid.Elevation[end.Cell]) - Datum(end)
            : 0;
        return Kinetic(end) + new PerPhase(fall, fall, fall);
    }

    /// <summary>Each pipe has its own datum, so a node counts no potential energy.</summary>
    private static double Datum(PipeEnd end) => Constants.Gravity * end.Pipe.Grid.Elevation[end.Ghost];

    /// <summary>Trades heat with the cell at each pipe's end, so that a still junction cools with its pipes.</summary>
    /// <remarks>
    /// Buoyancy drives an exchange flow through each connection. Any forced flow through the junction takes
    /// its place, so a steady state is left alone. A vessel is far too large for this to matter.
    /// </remarks>
    private void MixWithPipes(double dt)
    {
        // The speed of a gravity current in a pipe, for a difference of about a kelvin, m/s.
        const double ExchangeSpeed = 0.01;
        if (this is VesselNode || Imposed is not null)
        {
            return;
        }

        double forced = 0, capacity = Held.Positive().Dot(State.HeatCapacity);
        foreach (PipeConnection connection in connections)
        {
            forced += connection.Room + (connection.Leaving / connection.End.Density).Sum;
        }

        foreach (PipeConnection connection in connections)
        {
            (PipeEnd end, PipeState s) = (connection.End, connection.End.Pipe);
            double exchanged = dt * ((ExchangeSpeed * s.Grid.Area[end.Cell]) - forced);
            if (exchanged > 0 && s.FixedTemperature is null)
            {
                // The heat capacities are in series, so that no step, however long, overshoots.
                PerPhase specific = new(
                    s.Gas.EnthalpyDt[end.Cell], s.Oil.EnthalpyDt[end.Cell], s.Liquids[^1].EnthalpyDt[end.Cell]);
                double resistance =
                    (((volume / exchanged) + connections.Count) / capacity)
                    + (1 / (end.Mass.Dot(specific) * s.Grid.Volume[end.Cell]));
                double heat = (State.Temperature - s.Temperature[end.Cell]) / resistance;
                Enthalpy -= heat;
                s.EnergyFlux[end.Face] += end.Inward * heat / dt;
            }
        }
    }

    /// <summary>Turns liquid into gas until the pool fills the volume and the pipes that draw on it.</summary>
    private void Boil(double dt)
    {
        PerPhase volumes = State.Volume;
        volumes[PerPhase.Gas] *= Pressure / Cavitation.Floor;
        int liquid = pool[PerPhase.Water] > pool[PerPhase.Oil] ? PerPhase.Water : PerPhase.Oil;
        double gap = volume + (dt * connections.Sum(connection => connection.Room)) - pool.Dot(volumes),
            boiled = Math.Clamp(gap / volumes[PerPhase.Gas], 0, Math.Max(pool[liquid], 0));
        (pool[PerPhase.Gas], pool[liquid]) = (pool[PerPhase.Gas] + boiled, pool[liquid] - boiled);
    }

    private double Shrinkage(PipeConnection connection)
    {
        if (connection.End.Pipe.Table == State.Table)
        {
            return 1;
        }

        PerPhase mixture = Mixture(connection.Nozzle);
        return mixture.Dot(State.Volume) / mixture.Dot(StateAs(connection.End.Pipe.Table).Volume);
    }

    /// <summary>Returns the pool's enthalpy.</summary>
    private double Pool(double dt)
    {
        Recall();
        State.Age(savedMass, savedMass * (1 / dt));
        FluidStream all = State.Of(savedMass) with { Enthalpy = savedEnthalpy };
        startCarried = all.Carried;
        foreach (PipeConnection connection in connections)
        {
            connection.Energy = 0;
            if (connection.Leaving.Sum > 0)
            {
                double heat = connection.Heat * connection.Leaving.Sum;
                all += Arrival(connection.End, connection.Leaving, heat) * dt;
                connection.Energy =
                    -heat
                    - connection.Leaving.Dot(
                        Enthalpies(connection.End.Pipe, connection.End.Cell) + Motion(connection.End));
            }
        }

        foreach (Link link in Links)
        {
            all += link.Feeds(this) ? link.Stream(this) * dt : default;
        }

        (double gain, double conductance) = Heat();
        PoolComponents(dt);
        all = At(Imposed, all, Pressure);
        pool = State.Flash(all.Heated(gain * dt), Pressure, conductance * dt);
        State.Components?.Offer(State);
        return all.Enthalpy + (dt * (gain - (conductance * State.Temperature)));
    }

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
