using TwoFluid.Solvers;

namespace TwoFluid.Networks;

// A junction's part in a time step, in the order of the calls.
internal partial class Junction
{
    public override void Begin(double time, double dt)
    {
        (PressureChange, Boils) = (0, false);
        foreach (PipeConnection connection in connections)
        {
            connection.Decided = false;
        }
    }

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
        // A liquid is so stiff that counting it would leave an error of volume, and of pressure, in a sealed junction.
        bool flashes = State.Table.Boiling is not null || (pool[PerPhase.Gas] > 0 && pool.Liquid() > 0);
        squeezed = flashes ? Math.Max(volume, pool.Dot(State.Volume)) : volume;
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
}
