using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>Couples a <see cref="SlugTrain"/> to the grid.</summary>
/// <remarks>
/// A cell's film is its liquid less that of the slugs in it, so no liquid is counted twice. Near slugs, the grid solves
/// the mixture's momentum, and the liquid through a face is the film's flow plus the slugs that cross it. Elsewhere,
/// and where slugs hold no more liquid than their surroundings, the two-fluid equations apply unchanged.
/// </remarks>
internal sealed class SlugTracker : IStateful
{
    /// <summary>The diameters that a slug may move between updates, whatever the mesh.</summary>
    private const double LongestMove = 10;

    private readonly PipeState pipe;
    private readonly PipeFaces faces;
    private readonly SlugLaw law;
    private readonly SlugTrain train;
    private readonly SlugTracking settings;

    /// <summary>The cells at whose upstream faces liquid pools into slugs.</summary>
    private int[] sources;

    /// <summary>
    /// Volumes, m³: of the slugs in each cell before and after the step, and of the film through each face in it.
    /// </summary>
    private readonly double[] before, after, crossed;

    /// <summary>Volume rate added to the film's through each face: see <see cref="ShiftFallingFilm"/>.</summary>
    private readonly double[] shift;

    /// <summary>The mixture's velocity at each overridden face in this step.</summary>
    private readonly double[] speeds;

    private readonly double[] savedVelocity;
    private readonly bool[] overridden;

    /// <summary>The outlet, and then each face inside the grid at which a pipe ends.</summary>
    private readonly List<SlugCounter> counters;

    /// <summary>
    /// Film that would have fallen back through the outlet, m³, before and after the step. It is deducted from the next
    /// slug that leaves.
    /// </summary>
    private (double Before, double After) outletFallback;

    private bool started;

    /// <summary>The slugs of the grid that this one feeds, if any.</summary>
    private SlugTracker? downstream;

    public SlugTracker(PipeState pipe, PipeFaces faces, SlugTracking settings)
    {
        (this.pipe, this.faces, this.settings, law) = (pipe, faces, settings, new(pipe, faces));
        law.UpdateMeanFlux(double.PositiveInfinity);
        counters = [new(pipe, faces, pipe.Cells + 1, settings)];
        train = new(pipe, faces, law, settings, counters);
        (before, after, crossed, savedVelocity, overridden) = (
            pipe.Grid.Field(), pipe.Grid.Field(), pipe.Grid.Field(), pipe.Grid.Field(), new bool[pipe.Cells + 2]);
        (shift, speeds) = (pipe.Grid.Field(), pipe.Grid.Field());
        sources =
        [
            .. Enumerable
                .Range(1, pipe.Cells)
                .Where(i =>
                    i == 1 ? settings.Inlet : settings.Terrain && pipe.Grid.Sin[i] > 0 && pipe.Grid.Sin[i - 1] <= 0),
        ];
    }

    public double LongestStep { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// Keeps each slug where it is along the pipe, after wax has changed the cells' volumes.
    /// </summary>
    public void FollowBore()
    {
        foreach (ref Slug slug in train.Slugs)
        {
            (slug.Tail, slug.Front) = (faces.Moved(slug.Tail), faces.Moved(slug.Front));
        }
    }

    /// <summary>Lists the slugs that cross a face inside the grid.</summary>
    public void Watch(int face) => counters.Add(new(pipe, faces, face, settings));

    /// <summary>
    /// Makes the slugs that reach the outlet enter another grid, in place of those born at its inlet.
    /// </summary>
    public void FeedInto(SlugTracker next)
    {
        (downstream, next.train.IsFed) = (next, true);
        next.sources = [1, .. next.sources.Where(cell => cell > 1)];
    }

    public void Save()
    {
        train.Save();
        law.FilmVelocity.CopyTo(savedVelocity, 0);
    }

    public void Restore()
    {
        train.Restore();
        savedVelocity.CopyTo(law.FilmVelocity, 0);
    }

    public void OverrideMomentum(double dt, PigTracker? pigs)
    {
        train.FindCellVolumes(before);
        for (int i = 1; i <= pipe.Cells; i++)
        {
            law.FilmHoldup[i] = pipe.Holdup[i] - (before[i] * pipe.Grid.InverseVolume[i]);
        }

        law.Update(started ? 2 : 12);
        for (int i = 1; i <= pipe.Cells; i++)
        {
            train.CanHoldSlugs[i] = law.CarriesSlugs(i);
        }

        pigs?.ExcludeSlugs(train.CanHoldSlugs);
        for (int i = 1; settings.Unstable && i <= pipe.Cells; i++)
        {
            train.StartWaves(i, dt);
        }

        ChooseFaces();
        for (int f = 2; f <= pipe.Cells + 1; f++)
        {
            if (overridden[f])
            {
                pipe.Friction[f] = law.Friction(f - 1);
                faces.SolveMixtureMomentum(f, dt, keepSlip: true);
            }
        }
    }

    public void Divide(double time, double dt)
    {
        double strides = 1;
        for (int i = 1; i <= pipe.Cells; i++)
        {
            strides = overridden[i + 1]
                ? Math.Max(strides, law.NoseVelocity[i] * dt / (LongestMove * pipe.Grid.Diameter[i]))
                : strides;
        }

        Array.Clear(train.TakenFromFilm);
        Array.Clear(crossed);
        ShiftFallingFilm();
        crossed[pipe.Cells + 1] = -outletFallback.Before;
        int count = (int)Math.Ceiling(strides);
        for (int n = 0; n < count; n++)
        {
            MoveFilm(dt / count);
            foreach (int cell in sources)
            {
                train.StartPool(cell);
            }

            train.Advance(time + (n * dt / count), dt / count);
        }

        train.FindCellVolumes(after);
        double carried = 0;
        for (int i = 1; i <= pipe.Cells; i++)
        {
            speeds[i + 1] = overridden[i + 1] ? faces.MixtureVelocity(i + 1) : 0;
            carried += before[i] + train.TakenFromFilm[i] - after[i];
            if (overridden[i + 1])
            {
                // Slugs merge at once, but liquid cannot move faster than a slug. Any that is left over stays in the
                // film.
                double most = pipe.Grid.Area[i] * Math.Max(law.NoseVelocity[i], Math.Abs(law.FilmVelocity[i]));
                faces.Divide(i + 1, dt, Math.Clamp((carried + crossed[i + 1]) / dt, -most, most));
            }
        }

        const double LargestFallback = 0.1; // of the last cell
        outletFallback.After = overridden[pipe.Cells + 1]
            ? Math.Clamp(-(carried + crossed[pipe.Cells + 1]), 0, LargestFallback * pipe.Grid.Volume[pipe.Cells])
            : 0;
    }

    /// <summary>Gives each overridden face the phase velocities that go with its cell's new share of slug.</summary>
    public void Accept(double time, double dt)
    {
        const double Courant = 0.9, FilmWave = 1.5, Full = 0.98;
        (started, LongestStep, outletFallback.Before) = (true, double.PositiveInfinity, outletFallback.After);
        for (int i = 1; i <= pipe.Cells; i++)
        {
            double speed = speeds[i + 1], holdup = Math.Max(pipe.Holdup[i], 0);
            if (speed <= 0)
            {
                continue;
            }

            double slug = after[i] * pipe.Grid.InverseVolume[i],
                scale = speed / law.MixtureVelocity[i];
            double liquid = Math.Max(
                (law.NoseVelocity[i] * holdup) - law.Shedding[i],
                ((holdup - slug) * law.FilmVelocity[i]) + (slug * law.NoseVelocity[i]));
            liquid =
                holdup > Full
                    ? holdup * speed
                    : Math.Clamp(
                        liquid * scale, 0,
                        Math.Min(speed, holdup * Math.Max(speed, scale * law.FilmVelocity[i])));
            pipe.Gas.Velocity[i + 1] = holdup > Full ? speed : (speed - liquid) / (1 - holdup);
            foreach (PhaseField k in pipe.Liquids)
            {
                k.Velocity[i + 1] = liquid / (holdup + 1e-300);
            }

            LongestStep = Math.Min(
                LongestStep,
                Courant * pipe.Grid.Length[i] / Math.Max(law.NoseVelocity[i], FilmWave * Math.Abs(law.FilmVelocity[i]))
            );
        }

        law.UpdateMeanFlux(dt);
        foreach (SlugCounter counter in counters)
        {
            int cell = counter.Face - 1;
            counter.WatchColumn(
                law.BodyHoldup[cell] - pipe.Holdup[cell] + (after[cell] * pipe.Grid.InverseVolume[cell]),
                time, dt);
        }

        foreach (double length in train.Outgoing)
        {
            downstream?.train.Expect(length * pipe.Grid.Area[pipe.Cells] / downstream.pipe.Grid.Area[1]);
        }

        train.Outgoing.Clear();
    }

    /// <summary>
    /// Adds a row for each slug whose tail lies in a stretch, with an offset (m) added to its distance.
    /// </summary>
    public void ListWithin(GridStretch stretch, double offset, double time, List<double> rows)
    {
        foreach (ref readonly Slug slug in train.Slugs)
        {
            if (slug.Cell >= stretch.EntryFace && slug.Cell < stretch.ExitFace)
            {
                double volume = slug.Length * slug.Holdup * pipe.Grid.Area[slug.Cell];
                rows.AddRange(
                    time, slug.Serial,
                    faces.Distance(slug.Cell, slug.Tail) + offset,
                    slug.Length, slug.Velocity, slug.Holdup, volume);
            }
        }
    }

    /// <summary>Adds a row for each slug that has passed the outlet, or a face that is watched.</summary>
    public void ListArrivals(int face, double time, List<double> rows)
    {
        foreach (Slug slug in counters.Find(counter => counter.Face == face)!.Arrivals)
        {
            rows.AddRange(
                time, slug.Arrival, slug.Length, slug.Velocity, slug.Holdup,
                slug.Length * slug.Holdup * pipe.Grid.Area[face - 1]);
        }
    }

    public void ClearArrivals() => counters.ForEach(counter => counter.Arrivals.Clear());

    public void Visit(StateArchive state)
    {
        train.Visit(state);
        state.Fields(pipe.Cells + 2, ("film_velocity", law.FilmVelocity), ("mean_flux", law.MeanFlux));
        outletFallback.Before = state.Value("owed", outletFallback.Before);
        (started, LongestStep) = (state.Value("started", started), state.Value("longest_step", LongestStep));
        foreach (SlugCounter counter in counters)
        {
            counter.Visit(counter.Face > pipe.Cells ? state : state.Within($"face{counter.Face}"));
        }
    }

    /// <summary>
    /// Chooses the faces to override: those near a slug or an active source, between cells that can hold slugs.
    /// </summary>
    private void ChooseFaces()
    {
        Array.Clear(overridden);
        int marked = pipe.Cells + 2;
        foreach (ref readonly Slug slug in train.Slugs)
        {
            marked = Mark(slug.Cell, slug.Tail, slug.Front, marked);
        }

        foreach (int cell in sources)
        {
            if (train.CanHoldSlugs[cell] && law.IsSlugFlow(cell))
            {
                Mark(cell, faces.Place[cell], faces.Place[cell], pipe.Cells + 2);
            }
        }

        for (int f = 2; f <= pipe.Cells + 1; f++)
        {
            overridden[f] &=
                train.CanHoldSlugs[f - 1] && (f > pipe.Cells ? faces.CanOverride(f) : train.CanHoldSlugs[f]);
        }
    }

    /// <summary>
    /// Marks the faces near a stretch that lie before face <paramref name="marked"/>. Returns the first of them.
    /// </summary>
    private int Mark(int cell, double tail, double front, int marked)
    {
        double reach = SlugTrain.InfluenceLength * pipe.Grid.Area[cell] * pipe.Grid.Diameter[cell];
        for (int f = cell + 1; f < marked && faces.Place[Math.Max(f - 2, 1)] <= front + reach; f++)
        {
            overridden[f] = true;
        }

        for (marked = Math.Min(marked, cell + 1); marked > 2 && faces.Place[marked] >= tail - reach;)
        {
            overridden[--marked] = true;
        }

        return marked;
    }

    /// <summary>
    /// A falling film comes from the cell downstream. On a coarse mesh that would move a climb's liquid back by a whole
    /// cell, though the film only falls as far as the next slug. So there the part that slugs keep up is taken from the
    /// cell upstream.
    /// </summary>
    private void ShiftFallingFilm()
    {
        const double Unit = 50; // diameters
        double Kept(int i) =>
            Math.Min(law.FilmVelocity[i], 0)
            * Math.Clamp(law.FilmHoldup[i] - law.SurplusHoldup(i), 0, 1)
            * pipe.Grid.Area[i];
        for (int f = 2; f <= pipe.Cells; f++)
        {
            shift[f] = overridden[f]
                ? (Kept(f - 1) - Kept(f)) / (1 + (Unit * pipe.Grid.Diameter[f] * pipe.Grid.InverseSpan[f]))
                : 0;
        }
    }

    private void MoveFilm(double dt)
    {
        double[] film = law.FilmHoldup, u = law.FilmVelocity, area = pipe.Grid.Area;
        double entering = faces.LiquidRate(1) * dt;
        for (int i = 1; i <= pipe.Cells; i++)
        {
            double leaving =
                dt
                * (
                    !overridden[i + 1] ? faces.LiquidRate(i + 1)
                    : i == pipe.Cells ? u[i] * double.MaxNative(film[i], 0) * area[i]
                    : shift[i + 1]
                        + (double.MaxNative(u[i], 0) * double.MaxNative(film[i], 0) * area[i])
                        + (double.MinNative(u[i + 1], 0) * double.MaxNative(film[i + 1], 0) * area[i + 1]));
            film[i] += (entering - leaving) * pipe.Grid.InverseVolume[i];
            crossed[i + 1] += entering = leaving;
        }
    }
}
