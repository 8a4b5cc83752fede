using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>Where a pig is and what it has done. SI.</summary>
internal struct PigState : IStateful
{
    /// <summary>Its place among the passages through this grid.</summary>
    public int Index;

    /// <summary>Whether it has entered this leg of its route, and whether it has left it.</summary>
    public bool Launched, Arrived;

    /// <summary>Whether it has been launched on its route, on this leg or an earlier one.</summary>
    public bool Underway;

    /// <summary>The volume that it swept past the leg's end in the step in which it arrived, m³.</summary>
    public double Overshoot;

    /// <summary>The cell that it is in, and the one that it was in when the step began.</summary>
    public int Cell, LastCell;

    /// <summary>Its volume coordinate, m³: see <see cref="PipeFaces"/>.</summary>
    public double Place;

    /// <summary>1 or −1 while it slides, and 0 while friction holds it.</summary>
    public int Sliding;

    /// <summary>Its launch time, its velocity towards the grid's outlet, and its mass.</summary>
    public double Launch, Velocity, Mass;

    /// <summary>The volumes of oil and water in its cell that lie on the inlet's side of it.</summary>
    public PerPhase Upstream;

    /// <summary>The volume rate at which the liquid ahead would flow without the pig.</summary>
    public double FilmRate;

    /// <summary>
    /// The liquid that has left the leg since its launch, its time at rest, the wax scraped off, and its arrival time.
    /// </summary>
    public double Delivered, Stalled, WaxRemoved, Arrival;

    /// <summary>The last cell that it has cleared of a growing deposit; 0 before the first.</summary>
    public int ScrapedCell;

    /// <summary>The volume that it took off that cell's wall, m³.</summary>
    public double LastScraped;

    public readonly bool InLine => Launched && !Arrived;

    public void Visit(StateArchive state)
    {
        (Index, Launched, Arrived) = (
            state.Value("index", Index),
            state.Value("launched", Launched),
            state.Value("arrived", Arrived));
        (Cell, Place, Sliding) = (
            state.Value("cell", Cell),
            state.Value("place", Place),
            state.Value("sliding", Sliding));
        (Velocity, Mass, FilmRate) = (
            state.Value("velocity", Velocity),
            state.Value("mass", Mass),
            state.Value("film_rate", FilmRate));
        (Delivered, Stalled) = (state.Value("delivered", Delivered), state.Value("stalled", Stalled));
        (WaxRemoved, Launch, Arrival) = (
            state.Value("wax_removed", WaxRemoved),
            state.Value("launch", Launch),
            state.Value("arrival", Arrival));
        (Underway, Overshoot) = (state.Value("underway", Underway || Launched), state.Value("overshoot", Overshoot));
        (ScrapedCell, LastScraped) = (
            state.Value("scraped_cell", ScrapedCell), state.Value("last_scraped", LastScraped));
        state.Values("upstream", Upstream);
    }
}
