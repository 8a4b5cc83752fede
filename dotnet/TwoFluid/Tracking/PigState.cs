using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>Where a pig is and what it has done. SI.</summary>
internal struct PigState : IStateful
{
    /// <summary>In the list that the user gave.</summary>
    public int Index;

    public bool Launched, Arrived;

    /// <summary>The cell that it is in, and the one that it was in when the step began.</summary>
    public int Cell, LastCell;

    /// <summary>See <see cref="Faces"/>.</summary>
    public double Place;

    /// <summary>1 or −1 while it slides, and 0 while friction holds it.</summary>
    public int Sliding;

    public double Launch, Velocity, Mass;

    /// <summary>The volumes of oil and water in its cell that lie on the inlet's side of it.</summary>
    public PerPhase Upstream;

    /// <summary>The volume rate at which the liquid ahead flows by itself.</summary>
    public double FilmRate;

    public double Delivered, Stalled, WaxRemoved, Arrival;

    public readonly bool InLine => Launched && !Arrived;

    public void Visit(StateArchive state)
    {
        (Index, Launched, Arrived) = (state.Value("index", Index), state.Value("launched", Launched), state.Value("arrived", Arrived));
        (Cell, Place, Sliding) = (state.Value("cell", Cell), state.Value("place", Place), state.Value("sliding", Sliding));
        (Velocity, Mass, FilmRate) = (state.Value("velocity", Velocity), state.Value("mass", Mass), state.Value("film_rate", FilmRate));
        (Delivered, Stalled) = (state.Value("delivered", Delivered), state.Value("stalled", Stalled));
        (WaxRemoved, Launch, Arrival) = (state.Value("wax_removed", WaxRemoved), state.Value("launch", Launch), state.Value("arrival", Arrival));
        state.Values("upstream", Upstream);
    }
}
