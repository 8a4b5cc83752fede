using System.Runtime.InteropServices;
using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>The slugs in a pipe, from the outlet back: their birth, motion, growth, merging and death.</summary>
/// <remarks>All that a slug gains or loses comes from or goes to the film or another slug.</remarks>
internal sealed class SlugTrain(
    PipeState pipe, PipeFaces faces, SlugLaw law, SlugTracking settings,
    List<SlugCounter> counters
) : IStateful
{
    /// <summary>How far, in diameters, a slug governs the film ahead of it and behind it.</summary>
    public const double InfluenceLength = 500;

    /// <summary>
    /// Chosen: slugs do not merge beyond this many diameters. Where they fill most of a steep pipe they would
    /// otherwise join without end, though the gas in so long a body gathers into new Taylor bubbles.
    /// </summary>
    private const double LongestMerged = 300;

    /// <summary>The surplus holdup of the film above which waves grow into slugs.</summary>
    private const double UnstableSurplus = 0.02;

    /// <summary>Slugs from upstream that cannot form here are forgotten once this many wait.</summary>
    private const int MostExpected = 16;

    /// <summary>The volume that slugs have taken from each cell's film since this was cleared, m³.</summary>
    public readonly double[] TakenFromFilm = pipe.Grid.Field();

    /// <summary>The cells in which slugs may be.</summary>
    public readonly bool[] CanHoldSlugs = new bool[pipe.Cells + 2];

    /// <summary>The lengths, m, of the slugs whose fronts have reached the outlet in the step being tried.</summary>
    public readonly List<double> Outgoing = new(MostExpected);

    /// <summary>
    /// The lengths, m, of the slugs that the grid upstream has sent and that have not yet formed here.
    /// </summary>
    private readonly List<double> expected = new(MostExpected), savedExpected = new(MostExpected);

    private readonly List<Slug> slugs = new(256), saved = new(256);
    private readonly double[] place = faces.Place;
    private (SplitMix Random, long Born) now = (new(settings.Seed), 0);
    private (SplitMix, long) before;

    public Span<Slug> Slugs => CollectionsMarshal.AsSpan(slugs);

    /// <summary>Whether the slugs at the inlet are those of the grid upstream.</summary>
    public bool IsFed { get; set; }

    /// <summary>Learns that a slug of some length (m) is entering.</summary>
    public void Expect(double length)
    {
        expected.RemoveRange(0, expected.Count < MostExpected ? 0 : 1);
        expected.Add(length);
    }

    public void Save()
    {
        saved.Clear();
        saved.AddRange(Slugs);
        savedExpected.Clear();
        savedExpected.AddRange(CollectionsMarshal.AsSpan(expected));
        before = now;
        counters.ForEach(static counter => counter.Save());
    }

    public void Restore()
    {
        slugs.Clear();
        slugs.AddRange(CollectionsMarshal.AsSpan(saved));
        expected.Clear();
        expected.AddRange(CollectionsMarshal.AsSpan(savedExpected));
        now = before;
        Outgoing.Clear();
        counters.ForEach(static counter => counter.Restore());
    }

    public void Visit(StateArchive state)
    {
        state.Items("slug", slugs);
        double[] lengths = IsFed ? state.List("expected", [.. expected]) : [];
        expected.Clear();
        expected.AddRange(lengths);
        now.Random.Visit(state);
        now.Born = state.Value("born", now.Born);
    }

    /// <summary>Sets the volume of liquid that slugs have in each cell.</summary>
    public void FindCellVolumes(double[] excess)
    {
        Array.Clear(excess);
        foreach (ref readonly Slug slug in Slugs)
        {
            double height = slug.ExcessLiquid / (slug.Front - slug.Tail);
            for (int i = slug.Cell; i <= pipe.Cells && place[i] < slug.Front; i++)
            {
                excess[i] += height * Overlap(slug, i);
            }
        }
    }

    /// <summary>Starts a pool at a cell's upstream face, unless a slug is there.</summary>
    public void StartPool(int cell)
    {
        if (cell == 1 && IsFed)
        {
            Admit();
        }
        else if (CanHoldSlugs[cell] && law.IsSlugFlow(cell) && law.NetPickup(cell) > 0)
        {
            Insert(cell, place[cell], SlugStage.Pooling, clearance: 0);
        }
    }

    /// <summary>
    /// Starts waves at random in a cell whose film is too thick, so far apart that each can gather one slug's liquid.
    /// </summary>
    public void StartWaves(int cell, double dt)
    {
        double surplus = law.SurplusHoldup(cell);
        if (!(CanHoldSlugs[cell] && surplus > UnstableSurplus && law.IsSlugFlow(cell)))
        {
            return;
        }

        double length = MeanLength(cell),
            stretch = length * (law.BodyHoldup[cell] - law.FilmHoldup[cell] + surplus) / surplus;
        double expected = pipe.Grid.Length[cell] / stretch * Math.Tanh(law.OvertakingSpeed(cell) * dt / stretch);
        for (double at = -Math.Log(now.Random.Uniform()); at < expected; at -= Math.Log(now.Random.Uniform()))
        {
            Insert(
                cell,
                place[cell] + (pipe.Grid.Volume[cell] * at / expected),
                SlugStage.Forming, 0.5 * length * pipe.Grid.Area[cell]);
        }
    }

    /// <summary>Advances all slugs by a time in which none moves more than a few diameters.</summary>
    public void Advance(double time, double dt)
    {
        Span<Slug> all = Slugs;
        int kept = 0;
        for (int n = 0; n < all.Length; n++)
        {
            ref Slug slug = ref all[n];
            bool followed =
                n + 1 < all.Length && slug.Tail - all[n + 1].Front < InfluenceLength * VolumePerDiameter(slug.Cell);
            double shed = 0,
                front = slug.Front;
            bool lives =
                slug.Stage == SlugStage.Leaving ? Leave(ref slug, dt) : Run(ref slug, time, dt, followed, out shed);
            if (followed)
            {
                all[n + 1].ExcessLiquid += shed;
            }

            for (int c = 1; lives && c < counters.Count; c++)
            {
                counters[c].WatchFront(slug, front, time, dt);
            }

            bool touches = lives && kept > 0 && slug.Front > all[kept - 1].Tail;
            if (touches && CanMerge(all[kept - 1], slug))
            {
                Merge(ref all[kept - 1], slug);
            }
            else if (lives)
            {
                slug.Front = touches && slug.Stage != SlugStage.Leaving ? all[kept - 1].Tail : slug.Front;
                all[kept++] = slug;
            }
        }

        CollectionsMarshal.SetCount(slugs, kept);
    }

    /// <summary>Adds a slug to the one ahead, whose tail it has caught up with.</summary>
    private static void Merge(ref Slug ahead, in Slug behind)
    {
        (ahead.Tail, ahead.Cell) = behind.Tail < ahead.Tail ? (behind.Tail, behind.Cell) : (ahead.Tail, ahead.Cell);
        (ahead.ExcessLiquid, ahead.Length) = (ahead.ExcessLiquid + behind.ExcessLiquid, ahead.Length + behind.Length);
        ahead.Stage =
            ahead.Stage == SlugStage.Leaving ? ahead.Stage
            : behind.Stage == SlugStage.Forming && ahead.Stage != SlugStage.Running ? SlugStage.Forming
            : SlugStage.Running;
    }

    /// <summary>Whether two slugs that touch become one. Otherwise a short bubble stays between them.</summary>
    private bool CanMerge(in Slug ahead, in Slug behind) =>
        ahead.Length + behind.Length < LongestMerged * pipe.Grid.Diameter[behind.Cell]
        || behind.Tail >= ahead.Tail;

    /// <summary>The volume of one diameter's length of pipe.</summary>
    private double VolumePerDiameter(int cell) => pipe.Grid.Area[cell] * pipe.Grid.Diameter[cell];

    private double Overlap(in Slug slug, int cell) =>
        double.MinNative(slug.Front, place[cell + 1]) - double.MaxNative(slug.Tail, place[cell]);

    /// <summary>The mean length of a slug at its birth, m.</summary>
    private double MeanLength(int cell)
    {
        // Young slugs in laboratory pipes are 12 to 40 diameters long, whatever the rates.
        const double LongestYoung = 40;
        double diameter = pipe.Grid.Diameter[cell];
        return diameter
            * (
                settings.InitialLength
                ?? Math.Max(Math.Min(law.MeanLength(cell) / diameter, LongestYoung), Math.Max(settings.MinLength, 1)));
    }

    /// <summary>
    /// Starts the next slug from upstream as a pool at the inlet, which gathers the liquid that the slug brings.
    /// </summary>
    private void Admit()
    {
        if (expected.Count == 0 || !CanHoldSlugs[1] || law.NetPickup(1) <= 0)
        {
            return;
        }

        if (slugs.Count > 0 && Slugs[^1] is { Stage: SlugStage.Pooling, Cell: 1 })
        {
            // A new slug forms at the inlet, so the previous one stops collecting liquid and starts to run.
            Slugs[^1].Stage = SlugStage.Running;
        }

        if (Insert(1, place[1], SlugStage.Pooling, clearance: 0))
        {
            Slugs[^1].BirthLength = Math.Min(expected[0], settings.MaxLength * pipe.Grid.Diameter[1]);
            expected.RemoveAt(0);
        }
    }

    /// <summary>Adds a new slug, unless another lies within a clearance (m³) of it. Returns whether it did.</summary>
    private bool Insert(int cell, double tail, SlugStage stage, double clearance)
    {
        Span<Slug> all = Slugs;
        int index = 0;
        for (int end = all.Length; index < end;)
        {
            int middle = (index + end) / 2;
            (index, end) = all[middle].Tail >= tail ? (middle + 1, end) : (index, middle);
        }

        double front = tail + (0.1 * VolumePerDiameter(cell));
        if (
            (index > 0 && all[index - 1].Tail <= front + clearance)
            || (index < all.Length && all[index].Front >= tail - clearance))
        {
            return false;
        }

        double relativeLength = now.Random.LogNormal(settings.Spread),
            target = Math.Min(relativeLength * MeanLength(cell), settings.MaxLength * pipe.Grid.Diameter[cell]);
        slugs.Insert(
            index,
            new()
            {
                Serial = now.Born++,
                Stage = stage,
                Cell = cell,
                Tail = tail,
                Front = front,
                RelativeLength = relativeLength,
                BirthLength = target,
            }
        );
        return true;
    }

    /// <summary>
    /// Moves a slug whose front has passed the outlet. Returns whether some of it is still in the pipe.
    /// </summary>
    private bool Leave(ref Slug slug, double dt)
    {
        slug.Velocity = CanHoldSlugs[slug.Cell] ? law.NoseVelocity[slug.Cell] : slug.Velocity;
        double move = slug.Velocity * pipe.Grid.Area[slug.Cell] * dt;
        if (CanHoldSlugs[slug.Cell])
        {
            slug.Front += move;
            MoveTail(ref slug, move);
        }
        else
        {
            Release(ref slug, slug.ExcessLiquid);
        }

        bool stays = slug.Cell <= pipe.Cells && CanHoldSlugs[slug.Cell] && slug.ExcessLiquid > 0;
        if (!stays)
        {
            counters[0].Add(slug);
        }

        return stays;
    }

    /// <summary>
    /// Moves a slug, and returns whether it survives. What its wake strips off is <paramref name="shed"/> to the slug
    /// behind, if it is followed.
    /// </summary>
    private bool Run(ref Slug slug, double time, double dt, bool followed, out double shed)
    {
        // While the slug's extent tends to its length, its front keeps moving, so that no gas has to pass through it.
        const double SlowestFront = 0.5, FastestFront = 2, PoolFront = 0.9, PoolHeight = 0.3;
        int cell = slug.Cell;
        double area = pipe.Grid.Area[cell],
            move = law.NoseVelocity[cell] * area * dt,
            diameter = pipe.Grid.Diameter[cell];
        shed = 0;
        if (!Exchange(ref slug, dt, out double height) || slug.ExcessLiquid <= 0)
        {
            Release(ref slug, slug.ExcessLiquid);
            return false;
        }

        double perLength = height * area, longest = settings.MaxLength * diameter * perLength;
        if (slug.Stage == SlugStage.Pooling)
        {
            double full = slug.BirthLength * perLength, front = slug.Tail + (slug.ExcessLiquid / (PoolHeight * height));
            slug.Front += Math.Clamp(front - slug.Front, 0, PoolFront * move);
            if (slug.ExcessLiquid >= full || slug.Front >= faces.End)
            {
                Release(ref slug, Math.Max(slug.ExcessLiquid - full, 0));
                slug.Stage = SlugStage.Running;
            }

            (slug.Length, slug.Velocity) = (slug.ExcessLiquid / perLength, 0);
            return true;
        }

        if (slug.ExcessLiquid > longest)
        {
            Release(ref slug, slug.ExcessLiquid - longest);
        }

        if (
            slug.Stage == SlugStage.Forming
            && (slug.ExcessLiquid >= slug.BirthLength * perLength || law.SurplusHoldup(cell) < UnstableSurplus / 4))
        {
            slug.Stage = SlugStage.Running;
        }

        double wake = slug.Stage == SlugStage.Running ? Wake(slug.ExcessLiquid / (perLength * diameter)) : 0;
        shed = Math.Min(wake * move * height, slug.ExcessLiquid);
        if (followed)
        {
            slug.ExcessLiquid -= shed;
        }
        else
        {
            Release(ref slug, shed);
        }

        double from = slug.Front;
        MoveTail(ref slug, move * (1 + wake));
        slug.Front = Math.Clamp(
            slug.Tail + (slug.ExcessLiquid / height), from + (SlowestFront * move),
            from + (FastestFront * move));
        slug.Front = Math.Max(slug.Front, slug.Tail + (0.1 * VolumePerDiameter(cell)));
        (slug.Length, slug.Velocity) = (slug.ExcessLiquid / perLength, law.NoseVelocity[cell] * (1 + wake));
        if (slug.Front >= faces.End)
        {
            (slug.Stage, slug.Arrival) = (
                SlugStage.Leaving,
                time + (dt * Math.Clamp((faces.End - from) / (slug.Front - from), 0, 1)));
            Outgoing.Add(slug.Length);
            return slug.ExcessLiquid > 0 && Leave(ref slug, 0);
        }

        return slug.ExcessLiquid > 0;
    }

    /// <summary>
    /// How much faster a bubble's nose runs behind a slug this many diameters long: Barnea and Taitel's (1993)
    /// exponential.
    /// </summary>
    private double Wake(double length)
    {
        const double Strength = 5.5,
            Decay = 6,
            Negligible = 4;
        double most = settings.WakeStrength - 1,
            relative = length / settings.WakeLength;
        return length < settings.MinLength ? most
            : relative > Negligible ? 0
            : Math.Min(most, Strength * Math.Exp(-Decay * relative));
    }

    private void MoveTail(ref Slug slug, double move)
    {
        slug.Tail += move;
        while (slug.Tail >= place[slug.Cell + 1])
        {
            slug.Cell++;
        }
    }

    /// <summary>
    /// Picks up film and sheds it. Gives the body's height over the film, and returns false if the slug cannot be where
    /// it is.
    /// </summary>
    /// <remarks>
    /// Each cell under a long slug is brought to the holdup that the tail leaves, so no thick film passes beneath the
    /// body.
    /// </remarks>
    private bool Exchange(ref Slug slug, double dt, out double height)
    {
        double size = slug.Front - slug.Tail, body = 0, film = 0, inside = 0;
        height = 0;
        for (int i = slug.Cell; i <= pipe.Cells && place[i] < slug.Front; i++)
        {
            if (!CanHoldSlugs[i])
            {
                return false;
            }

            double overlap = Overlap(slug, i), volume = pipe.Grid.Volume[i], surplus = law.SurplusHoldup(i);
            double swept = law.OvertakingSpeed(i) * pipe.Grid.Area[i] * dt * overlap / double.MinNative(volume, size);
            swept =
                surplus > 0 && slug.Stage != SlugStage.Running
                    ? (slug.Stage == SlugStage.Pooling ? volume : swept * slug.RelativeLength)
                    : swept;
            double taken = double.MaxNative(surplus * double.MinNative(swept, volume), -slug.ExcessLiquid);
            slug.ExcessLiquid += taken;
            Take(i, taken);
            (body, film, inside) = (
                body + (overlap * law.BodyHoldup[i]), film + (overlap * law.FilmHoldup[i]), inside + overlap);
        }

        (slug.Holdup, height) = (body / inside, Math.Max((body - Math.Max(film, 0)) / inside, SlugLaw.LeastHeight));
        return true;
    }

    /// <summary>Leaves some of a slug's liquid in the film beneath it.</summary>
    private void Release(ref Slug slug, double volume)
    {
        for (int i = slug.Cell; i <= pipe.Cells && place[i] < slug.Front; i++)
        {
            Take(i, -volume * Overlap(slug, i) / (slug.Front - slug.Tail));
        }

        slug.ExcessLiquid -= volume;
    }

    private void Take(int cell, double volume)
    {
        TakenFromFilm[cell] += volume;
        law.FilmHoldup[cell] -= volume * pipe.Grid.InverseVolume[cell];
    }
}
