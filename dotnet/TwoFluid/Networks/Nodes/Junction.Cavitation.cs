using TwoFluid.Solvers;

namespace TwoFluid.Networks;

// The cavity that opens in a junction when its liquid is drawn below the floor of pressure.
internal partial class Junction
{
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

    /// <summary>Returns whether the pressure just solved for makes it begin to boil.</summary>
    public bool BeginsToBoil() =>
        !Boils
        && (Boils = Pressure + PressureChange < 0.9 * Cavitation.Floor && Cavitation.Applies(State.Table) && Wetted);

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
}
