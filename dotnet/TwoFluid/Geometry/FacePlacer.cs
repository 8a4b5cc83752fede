using TwoFluid.Numerics;

namespace TwoFluid.Geometry;

/// <summary>
/// Chooses which points of a route become cell faces, and shares the cells among the spans between them.
/// </summary>
internal sealed class FacePlacer
{
    /// <summary>
    /// In mean cells, the shortest span that a slight bend may leave. The shortest cell sets the time step.
    /// </summary>
    private const double Shortest = 0.4;

    /// <summary>In mean cells, the longest cell that spending faces on a survey's bends may leave.</summary>
    private const double Longest = 2;

    private readonly Route route;
    private readonly int cells;

    /// <summary>Each point's position in mean cells: distance, stretched where cells are to be shorter.</summary>
    private readonly double[] position;

    /// <summary>A bend that departs this far from the straight line is worth a cell a quarter as long, m.</summary>
    private readonly double majorBend;

    /// <summary>A bend that departs this far, as a riser's base does, is worth a cell of any length, m.</summary>
    private readonly double riserBend;

    private readonly SortedSet<int> corners;

    public FacePlacer(Route route, int cells, double refine)
    {
        (this.route, this.cells) = (route, cells);
        double[] s = route.Distance, z = route.Elevation;
        double Slope(int leg) => Math.Abs(z[leg + 1] - z[leg]) / (s[leg + 1] - s[leg]);
        double steepest = Math.Max(Enumerable.Range(0, route.Legs).Max(Slope), 1e-9);
        double[] stretched = new double[s.Length];
        for (int leg = 0; leg < route.Legs; leg++)
        {
            stretched[leg + 1] =
                stretched[leg] + ((s[leg + 1] - s[leg]) * (1 + ((refine - 1) * Slope(leg) / steepest)));
        }

        position = Array.ConvertAll(stretched, x => x / stretched[^1] * cells);
        double relief = z.Max() - z.Min(), diameter = route.Diameter.Min();
        majorBend = Math.Max(Math.Min(0.02 * route.Length / cells, 0.05 * relief), 0.25 * diameter);
        riserBend = Math.Min(0.25 * relief, 30 * diameter);
        corners = [0, route.Legs];
    }

    private bool Full => corners.Count > cells;

    /// <summary>The distance of each face.</summary>
    public double[] Place()
    {
        AddTurns();
        AddDiameterChanges();
        AddBends();
        int[] points = [.. corners];
        int[] counts = Share(points);
        List<double> faces = [0];
        for (int span = 0; span < counts.Length; span++)
        {
            double start = position[points[span]], width = position[points[span + 1]] - start;
            for (int k = 1; k < counts[span]; k++)
            {
                faces.Add(Axis.Interpolate(position, route.Distance, start + (width * k / counts[span])));
            }

            faces.Add(route.Distance[points[span + 1]]);
        }

        return [.. faces];
    }

    private void AddTurns()
    {
        int previous = 0;
        foreach (var (first, last) in route.Turns())
        {
            previous = position[first] - position[previous] >= Shortest ? first : last;
            corners.Add(previous);
        }

        if (corners.Count - 1 > Mesh.MaxCells)
        {
            throw new InputException(
                $"The profile has {corners.Count - 2:N0} low and high points, and a pipe may have {Mesh.MaxCells:N0} cells. Smooth it first."
            );
        }
    }

    private void AddDiameterChanges()
    {
        double Change(int point) => Math.Abs(Math.Log(route.Diameter[point] / route.Diameter[point - 1]));
        corners.UnionWith([.. Enumerable.Range(1, route.Legs - 1)
            .Where(point => Change(point) > 1e-12 && !corners.Contains(point))
            .OrderByDescending(Change)
            .Take(cells + 1 - corners.Count)]);
    }

    /// <summary>
    /// Splits spans at the point furthest from their chord, as Douglas and Peucker's line simplification does.
    /// </summary>
    private void AddBends()
    {
        PriorityQueue<(int From, int Point, int To), (double, int)> queue = new();
        void Offer(int from, int to)
        {
            var (point, size) = LargestBend(from, to);
            if (size > 0)
            {
                queue.Enqueue((from, point, to), (-size, point));
            }
        }

        int Needs(int from, int to) =>
            route.Legs <= cells ? 1 : (int)Math.Ceiling((position[to] - position[from]) / Longest);
        int needed = 0;
        foreach (var (from, to) in corners.Zip(corners.Skip(1)))
        {
            needed += Needs(from, to);
            Offer(from, to);
        }

        while (!Full && queue.TryDequeue(out var bend, out _))
        {
            int more = Needs(bend.From, bend.Point) + Needs(bend.Point, bend.To) - Needs(bend.From, bend.To);
            if (more <= 0 || needed + more <= cells)
            {
                needed += more;
                corners.Add(bend.Point);
                Offer(bend.From, bend.Point);
                Offer(bend.Point, bend.To);
            }
        }
    }

    private (int Point, double Size) LargestBend(int from, int to)
    {
        double[] s = route.Distance, z = route.Elevation;
        double slope = (z[to] - z[from]) / (s[to] - s[from]), negligible = 1e-9 * route.Length;
        (int Point, double Size) best = (0, 0);
        for (int point = from + 1; point < to; point++)
        {
            double offset = Math.Abs(z[point] - z[from] - (slope * (s[point] - s[from])));
            double room = Math.Min(position[point] - position[from], position[to] - position[point]);
            bool worthAFace = offset > negligible || route.Roughness[point] != route.Roughness[point - 1];

            // Among equal bends the most central is chosen, which keeps the search from taking quadratic
            // time.
            double size = (offset + negligible) * (1 + (0.01 * room / (position[to] - position[from])));
            double roomNeeded = offset < majorBend ? Shortest : offset < riserBend ? Shortest / 4 : 0;
            if (worthAFace && size > best.Size && room >= roomNeeded)
            {
                best = (point, size);
            }
        }

        return best;
    }

    /// <summary>One cell for each span, and the rest by Webster's method of apportionment.</summary>
    private int[] Share(int[] points)
    {
        int[] counts = [.. Enumerable.Repeat(1, points.Length - 1)];
        (double, int) Claim(int span) =>
            ((position[points[span]] - position[points[span + 1]]) / (counts[span] + 0.5), span);
        PriorityQueue<int, (double, int)> queue = new(
            Enumerable.Range(0, counts.Length).Select(span => (span, Claim(span))));
        for (int given = counts.Length; given < cells; given++)
        {
            int span = queue.Dequeue();
            counts[span]++;
            queue.Enqueue(span, Claim(span));
        }

        return counts;
    }
}
