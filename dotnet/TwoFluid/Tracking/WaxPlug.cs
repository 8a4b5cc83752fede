using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>What a pig does to a deposit that grows during the run, and what its scrapings cost it.</summary>
/// <remarks>
/// A pig clears each cell as it enters it, so that the scrapings join the oil ahead of it. For its
/// resistance they count as a plug that fills the bore and that it pushes to the end of its route.
/// </remarks>
internal static class WaxPlug
{
    /// <summary>Clears the cells of its leg that a pig has reached for the first time.</summary>
    public static void Scrape(PipeState pipe, PigPassage passage, ref PigState pig)
    {
        int direction = passage.Stretch.Direction;
        int cell = pig.ScrapedCell == 0 ? passage.LaunchCell : pig.ScrapedCell + direction;
        for (; pig.Launched && direction * (pig.Cell - cell) >= 0; cell += direction)
        {
            (pig.ScrapedCell, pig.LastScraped) = (cell, pipe.Deposit!.Scrape(cell, passage.Pig.WaxRemoval));
            pig.WaxRemoved += pig.LastScraped;
        }
    }

    /// <summary>
    /// The pressure difference that breaks the deposit and pushes the plug, 4 τ L / D, in Pa.
    /// </summary>
    public static double Resistance(PipeState pipe, PigPassage passage, in PigState pig)
    {
        if (pipe.Deposit is null)
        {
            return 0;
        }

        double volume = pig.WaxRemoved;
        for (PigPassage? leg = passage.Previous; leg is not null; leg = leg.Previous)
        {
            volume += leg.State.WaxRemoved;
        }

        // The scraped ring's area is over that of the bore which it leaves open, as in WaxScraper.
        Grid g = pipe.Grid;
        double breaking = pig.Cell != pig.ScrapedCell ? 0
            : passage.Pig.WaxStrength * pig.LastScraped / (g.Volume[pig.Cell] - pig.LastScraped);
        double length = volume / g.Area[pig.Cell];
        return breaking + (4 * pipe.Deposit.Law.PlugStress * length / g.Diameter[pig.Cell]);
    }
}
