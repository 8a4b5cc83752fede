using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Networks;

// The energy that a junction exchanges with its pipes.
internal partial class Junction
{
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
}
