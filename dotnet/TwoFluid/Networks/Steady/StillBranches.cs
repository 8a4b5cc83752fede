using MathNet.Numerics.RootFinding;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Networks;

/// <summary>Brings the branches that do not flow to rest, working outward from where the pressure is known.</summary>
internal static class StillBranches
{
    /// <summary>The relative difference of pressure that a pipe may be left with and still count as at rest.</summary>
    private const double Balanced = 1e-5;

    /// <summary>Returns a pipe that cannot rest between the pressures at its ends, if there is one.</summary>
    public static PipeBranch? Fill(NetworkParts parts, Branch[] live, HashSet<Branch> shut)
    {
        HashSet<Site> known = [.. parts.Sites.OfType<Reservoir>(), .. live.SelectMany(branch => new[] { branch.From.Site, branch.To.Site })];
        List<Branch> still = [.. parts.Grids.Concat<Branch>(parts.Links).Except(live)];
        still.ForEach(branch => branch.Rate = 0);
        List<Branch> left = [.. still.Where(branch => branch is not SourceLink)];

        PipeBranch? pushed = null;

        // Open ways come first. A well or a check valve only holds a pressure up, and what is shut in takes that of its downstream side.
        int Turn(Branch branch) => branch is not Link link ? 0 : shut.Contains(link) ? (known.Contains(link.To.Site) ? 2 : 3) : link.OneWay ? 1 : 0;
        while (left.Where(branch => known.Contains(branch.From.Site) || known.Contains(branch.To.Site)).MinBy(Turn) is Branch next)
        {
            left.Remove(next);
            (Port near, Port far) = known.Contains(next.To.Site) ? (next.To, next.From) : (next.From, next.To);
            bool free = known.Add(far.Site);
            if (next is PipeBranch pipe)
            {
                Rest(pipe, near, far, free ? far.Site.Links.OfType<WellLink>().FirstOrDefault()?.From.Pressure : far.Site.Pressure);
                if (free)
                {
                    far.Site.Pressure = pipe.Pipe.Pressure[pipe.EndAt(far.Site).Ghost];
                    ((Junction)far.Site).FillLike(pipe.EndAt(far.Site));
                }
                else if (Math.Abs((pipe.Pipe.Pressure[pipe.EndAt(far.Site).Ghost] / far.Site.Pressure) - 1) > Balanced)
                {
                    pushed ??= shut.Contains(pipe) ? pipe : still.OfType<PipeBranch>().FirstOrDefault(shut.Contains);
                }
            }
            else if (free)
            {
                (next as Link)!.Prepare();
                far.Site.Pressure = near.Pressure + (far == next.To && !shut.Contains(next) ? ((Link)next).Drive(0, 0) : 0);
                ((Junction)far.Site).Fill(near.Site.State.Temperature, near.Mixture.Times(near.Site.State.Volume));
            }

            if (free && far.Site is Tank tank)
            {
                tank.Fill(tank.Ambient ?? tank.State.Temperature, tank.Held.Times(tank.State.Volume));
                if (tank.Separates)
                {
                    tank.FillToLevel(tank.State.Temperature, default);
                }
            }
        }

        foreach (Link link in still.OfType<Link>())
        {
            (link.From.Site as Feeder)?.Start(0);
            link.Prepare();
            link.Hold(0);
        }

        return pushed;
    }

    /// <summary>Where the pressure at the far end is given, the liquid stands as high as makes it so.</summary>
    private static void Rest(PipeBranch branch, Port near, Port far, double? wanted)
    {
        PipeState s = branch.Pipe;
        PipeEnd known = branch.EndAt(near.Site), other = known == s.Inlet ? s.Outlet : s.Inlet;
        Site source = far.Site.Links.OfType<WellLink>().FirstOrDefault()?.From.Site ?? near.Site;
        double Miss(Func<Equilibrium, PerPhase> content)
        {
            RestState.Fill(known, near.Site.Pressure, source.State.Temperature, content);
            return (s.Pressure[other.Ghost] / wanted ?? 1) - 1;
        }

        bool open = s.Table.Traits.HasFlag(FluidTraits.OpenComposition);
        PerPhase held = source.Mixture(source == near.Site ? near.Nozzle : Nozzle.Main);
        PerPhase Usual(Equilibrium state) => ((open ? held : state.Share) / state.Density).Fractions();
        PerPhase usual = Usual(new(s.Table, near.Site.Pressure, source.State.Temperature));
        bool mixed = usual[PerPhase.Gas] > 0 && usual.Liquid() > 0;
        double cut = usual.Liquid() > 0 ? usual[PerPhase.Water] / usual.Liquid() : 0;
        double MissAt(double liquid) => Miss(_ => new(1 - liquid, liquid * (1 - cut), liquid * cut));
        if (wanted is not null && (open || mixed) && Math.Abs(Miss(Usual)) > 1e-9 && MissAt(0) * MissAt(1) < 0)
        {
            MissAt(Brent.FindRoot(MissAt, 0, 1, 1e-11, 200));
        }
        else if (wanted is null && mixed && near.Site is Junction)
        {
            // A dead leg fills with the liquid that flows past, up to the level of its mouth.
            Grid g = s.Grid;
            double Wet(int i) => g.Elevation[i] < g.Elevation[known.Ghost] ? 1 : g.Elevation[i] > g.Elevation[known.Ghost] ? 0 : usual.Liquid();
            MissAt(Math.Min(Enumerable.Range(1, s.Cells).Sum(i => Wet(i) * g.Volume[i]) / Enumerable.Range(1, s.Cells).Sum(i => g.Volume[i]), 1));
        }
        else
        {
            Miss(Usual);
        }
    }
}
