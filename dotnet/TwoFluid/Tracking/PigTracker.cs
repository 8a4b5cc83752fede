using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>Pigs as moving boundaries: the forces on them, and their motion.</summary>
/// <remarks>
/// A pig's friction, weight and inertia act on the mixture at the outlet-side face of its cell, and it moves with that
/// face's flow less its bypass. Pigs in one cell move as one. <see cref="PigSeal"/> keeps the liquid on its own side of
/// each.
/// </remarks>
internal sealed class PigTracker : IStateful
{
    /// <summary>The discharge coefficient of the bypass opening.</summary>
    private const double DischargeCoefficient = 0.7;

    /// <summary>A pig at a stop keeps this part of a cell clear of the face, so that it stays in its cell.</summary>
    private const double Clearance = 1e-9;

    /// <summary>Within one step a pig may stop, start and stop again, and each needs a new pressure solve.</summary>
    private const int MostRevisions = 3;

    private readonly PipeState pipe;
    private readonly PipeFaces faces;
    private readonly PigSeal seal;
    private readonly PigPassage[] passages;
    private readonly Pig[] settings;

    /// <summary>The pigs in the grid come first, in order from its inlet.</summary>
    private readonly PigState[] pigs, saved;

    /// <summary>For each passage, the holdups at the time when its pig was launched.</summary>
    private readonly double[][] undisturbed;

    /// <summary>Null in a clean pipe, and where the deposit grows during the run.</summary>
    private readonly WaxScraper? wax;

    private int revisions;

    public PigTracker(PipeState pipe, PipeFaces faces, PigPassage[] passages)
    {
        (this.pipe, this.faces, seal, this.passages) = (pipe, faces, new(pipe, faces), passages);
        settings = Array.ConvertAll(passages, passage => passage.Pig);
        wax = pipe.Deposit is null && pipe.Grid.Mesh.Deposit is double[] deposit
            ? new(pipe.Grid, deposit)
            : null;
        (pigs, saved, undisturbed) = (
            [.. passages.Select(InLauncher)], new PigState[settings.Length],
            [.. settings.Select(_ => pipe.Grid.Field())]);
    }

    public double NextLaunch(double time)
    {
        double next = double.PositiveInfinity;
        foreach (Pig pig in settings)
        {
            next = pig.Launch > time ? Math.Min(next, pig.Launch) : next;
        }

        return next;
    }

    public void Save()
    {
        pigs.CopyTo(saved, 0);
        wax?.Save();
    }

    public void Restore()
    {
        saved.CopyTo(pigs, 0);
        wax?.Restore();
    }

    /// <summary>Marks the cells around each pig as unable to hold slugs.</summary>
    public void ExcludeSlugs(bool[] open)
    {
        foreach (ref readonly PigState pig in pigs.AsSpan())
        {
            if (pig.InLine)
            {
                open[pig.Cell - 1] = open[pig.Cell] = open[pig.Cell + 1] = false;
            }
        }
    }

    public void OverrideMomentum(double time, double dt)
    {
        foreach (ref PigState pig in pigs.AsSpan())
        {
            if (!pig.Launched && settings[pig.Index].Launch <= time)
            {
                Launch(ref pig);
            }
        }

        pigs.AsSpan()
            .Sort(
                static (a, b) =>
                    (!a.InLine, a.Place, -a.Launch, -a.Index).CompareTo((!b.InLine, b.Place, -b.Launch, -b.Index)));
        revisions = 0;
        for (int first = 0; NextTrain(first, dt, out Train train); first = train.End)
        {
            ApplyForces(train, dt);
        }
    }

    /// <summary>
    /// Stops the pigs that would turn back, and frees those that are pushed harder than they can hold.
    /// </summary>
    public bool Revise(double dt)
    {
        bool revised = false;
        for (int first = 0; revisions < MostRevisions && NextTrain(first, dt, out Train train); first = train.End)
        {
            if (!ObstructsFlow(train))
            {
                continue;
            }

            double speed = faces.MixtureVelocity(train.Face, next: true),
                push = train.Drop + (train.DropSlope * (speed - faces.MixtureVelocity(train.Face))) - train.Weight;
            int sliding =
                train.Sliding != 0
                    ? (train.Sliding * (speed - train.Leak) < 0 ? 0 : train.Sliding)
                    : (Math.Abs(push) > train.Breakaway ? Math.Sign(push) : 0);
            if (sliding != train.Sliding)
            {
                pigs[train.End - 1].Sliding = sliding;
                revised = NextTrain(first, dt, out train);
                ApplyForces(train, dt);
            }
        }

        revisions++;
        return revised;
    }

    public void Divide(double time, double dt)
    {
        for (int first = 0; NextTrain(first, dt, out Train train); first = train.End)
        {
            double area = pipe.Grid.Area[train.Face - 1], flow = faces.TotalRate(train.Face);
            double rate = !ObstructsFlow(train) ? flow : train.Sliding == 0 ? 0 : flow - (train.Leak * area);
            rate = Math.Min(rate, (UpperStop(pigs[train.End - 1]) - pigs[train.End - 1].Place) / dt);
            rate = Math.Max(rate, (LowerStop(pigs[first]) - pigs[first].Place) / dt);
            double velocity =
                rate == 0 ? 0 : faces.MixtureVelocity(train.Face) - (ObstructsFlow(train) ? train.Leak : 0);
            for (int n = first; n < train.End; n++)
            {
                ref PigState pig = ref pigs[n];
                (pig.Velocity, pig.Sliding, pig.LastCell) = (velocity, Math.Sign(rate), pig.Cell);
                seal.Sweep(
                    ref pig, settings[pig.Index].Film, rate * dt, (flow - rate) * dt,
                    leads: n == (rate < 0 ? first : train.End - 1),
                    dt);
                pig.Stalled += rate == 0 ? dt : 0;
            }
        }

        for (int n = 1; n < pigs.Length && pigs[n].InLine; n++)
        {
            PushAhead(pigs[n - 1], ref pigs[n]);
        }

        foreach (ref PigState pig in pigs.AsSpan())
        {
            GridStretch stretch = passages[pig.Index].Stretch;
            pig.Delivered +=
                pig.Underway && !pig.Arrived ? stretch.Direction * faces.LiquidRate(stretch.ExitFace) * dt : 0;
            if (pig.InLine)
            {
                pig.WaxRemoved += wax?.Scrape(settings[pig.Index], pig.LastCell, pig.Cell) ?? 0;
                WatchExit(ref pig, stretch, time, dt);
            }
        }
    }

    /// <summary>After an accepted step, takes a growing deposit off the wall ahead of each pig.</summary>
    public void ScrapeCellsEntered()
    {
        foreach (ref PigState pig in pigs.AsSpan())
        {
            WaxPlug.Scrape(pipe, passages[pig.Index], ref pig);
        }
    }

    /// <summary>
    /// Keeps each pig where it is along the pipe, after wax has changed the cells' volumes.
    /// </summary>
    public void FollowBore()
    {
        foreach (ref PigState pig in pigs.AsSpan())
        {
            pig.Place = faces.Moved(pig.Place);
        }
    }

    /// <summary>The state of one of the passages that it was given.</summary>
    public PigState StateOf(int index)
    {
        int at = 0;
        while (pigs[at].Index != index)
        {
            at++;
        }

        return pigs[at];
    }

    /// <summary>A pig's distance along the grid, m.</summary>
    public double DistanceOf(in PigState pig) => faces.Distance(pig.Cell, pig.Place);

    /// <summary>
    /// The liquid that a pig has gathered ahead of it on this leg, m³. It is negative where the leg has drained.
    /// </summary>
    public double LiquidAhead(in PigState pig) =>
        pig.Underway && !pig.Arrived ? seal.Gathered(pig, undisturbed[pig.Index], passages[pig.Index].Stretch) : 0;

    /// <summary>Adds the wax that is left, in a pipe that had any.</summary>
    public void Report(Profile profile) => wax?.Report(profile);

    /// <summary>A pig that catches up with another pushes it along.</summary>
    private static void PushAhead(in PigState behind, ref PigState ahead)
    {
        if (behind.Place > ahead.Place)
        {
            (ahead.Place, ahead.Cell, ahead.Upstream) = (Math.BitIncrement(behind.Place), behind.Cell, behind.Upstream);
            (ahead.Velocity, ahead.Sliding) = (behind.Velocity, behind.Sliding);
        }
    }

    public void Visit(StateArchive state)
    {
        state.Items("pig", pigs.AsSpan());
        state.Part("wax", wax);
        state.Fields(pipe.Cells + 2, [.. undisturbed.Select((holdup, index) => ($"undisturbed{index}", holdup))]);
    }

    private PigState InLauncher(PigPassage passage, int index)
    {
        passage.Home = (this, index);
        int cell = passage.LaunchCell;
        double place =
            faces.Place[cell]
            + ((passage.LaunchDistance - pipe.Grid.Mesh.FaceDistance[cell - 1]) * pipe.Grid.Area[cell]);
        place = Math.Min(place, JustBefore(cell + 1));
        return new() { Index = index, Launch = passage.Pig.Launch, Cell = cell, Place = place, Mass = passage.Mass };
    }

    /// <summary>
    /// Starts a pig whose time has come: at once on its first leg, and on a later one when it has left the leg before.
    /// </summary>
    private void Launch(ref PigState pig)
    {
        if (!pig.Underway)
        {
            pipe.Holdup.CopyTo(undisturbed[pig.Index], 0);
            pig.Underway = true;
        }

        PigPassage passage = passages[pig.Index];
        if (passage.Previous is null)
        {
            seal.Launch(ref pig);
        }
        else if (passage.Previous.State is { Arrived: true } before)
        {
            int direction = passage.Stretch.Direction;
            double flow = Math.Abs(before.Velocity) * passage.Previous.Stretch.Grid.Grid.Area[before.Cell];
            pig.Place = Math.Clamp(
                pig.Place + (direction * before.Overshoot), faces.Place[pig.Cell],
                JustBefore(pig.Cell + 1));
            (pig.Velocity, pig.Sliding) = (direction * flow / pipe.Grid.Area[pig.Cell], direction);
            seal.Receive(ref pig, direction);
        }
    }

    /// <summary>Takes a pig out of the grid once it has passed the end of its leg.</summary>
    private void WatchExit(ref PigState pig, GridStretch stretch, double time, double dt)
    {
        double exit = faces.Place[stretch.ExitFace], past = stretch.Direction * (pig.Place - exit);
        if (past >= 0)
        {
            int cell = stretch.Direction > 0 ? stretch.ExitFace - 1 : stretch.ExitFace;
            double speed = stretch.Direction * pig.Velocity,
                late = speed > 0 ? past / (speed * pipe.Grid.Area[cell]) : 0;
            (pig.Arrived, pig.Arrival) = (true, time + Math.Max(dt - late, 0));
            (pig.Place, pig.Cell, pig.Overshoot) = (exit, cell, past);
        }
    }

    /// <summary>The last place that still lies in the cell on the inlet's side of a face.</summary>
    private double JustBefore(int face) => faces.Place[face] - (Clearance * pipe.Grid.Volume[face - 1]);

    /// <summary>
    /// The place that a pig cannot pass towards the inlet: the start of its leg, or a shut valve at the end of it.
    /// </summary>
    private double LowerStop(in PigState pig)
    {
        PigPassage passage = passages[pig.Index];
        GridStretch stretch = passage.Stretch;
        return stretch.Direction > 0 ? faces.Place[stretch.EntryFace]
            : passage.ExitIsOpen ? double.NegativeInfinity
            : faces.Place[stretch.ExitFace] + (Clearance * pipe.Grid.Volume[stretch.ExitFace]);
    }

    /// <summary>The same towards the outlet.</summary>
    private double UpperStop(in PigState pig)
    {
        PigPassage passage = passages[pig.Index];
        GridStretch stretch = passage.Stretch;
        return stretch.Direction < 0 ? JustBefore(stretch.EntryFace)
            : passage.ExitIsOpen ? double.PositiveInfinity
            : JustBefore(stretch.ExitFace);
    }

    /// <summary>
    /// A pig that the flow holds against a stop is no obstacle, and nor is one at an end whose flow is given.
    /// </summary>
    private bool ObstructsFlow(in Train train)
    {
        ref readonly PigState pig = ref pigs[train.End - 1];
        bool pushedBack = pig.Place <= LowerStop(pig) && faces.TotalRate(pig.Cell) < 0;
        bool pushedOn = pig.Place >= UpperStop(pig) && faces.TotalRate(pig.Cell + 1) > 0;
        return faces.CanOverride(train.Face) && !pushedBack && !pushedOn;
    }

    private void ApplyForces(in Train train, double dt)
    {
        if (ObstructsFlow(train))
        {
            faces.SolveMixtureMomentum(train.Face, dt, keepSlip: false, train.Drop, train.DropSlope);
        }
    }

    /// <summary>
    /// Sums the forces on the pigs that share a cell with pig <paramref name="first"/>. Returns false if that is not in
    /// the line.
    /// </summary>
    private bool NextTrain(int first, double dt, out Train train)
    {
        // A pig at rest with no bypass is a resistance of this many Pa per m/s, which passes almost nothing.
        const double SealResistance = 1e13;
        train = default;
        if (first >= pigs.Length || !pigs[first].InLine)
        {
            return false;
        }

        int cell = pigs[first].Cell;
        double mass = 0,
            friction = 0,
            opening = 1;
        for (
            train.End = first;
            train.End < pigs.Length && pigs[train.End].InLine && pigs[train.End].Cell == cell;
            train.End++)
        {
            Pig pig = settings[pigs[train.End].Index];
            double scraping = wax?.Resistance(pig, cell)
                ?? WaxPlug.Resistance(pipe, passages[pigs[train.End].Index], pigs[train.End]);
            (mass, friction, opening) = (
                mass + (pigs[train.End].Mass / pipe.Grid.Area[cell]),
                friction + pig.Friction + scraping,
                Math.Min(opening, DischargeCoefficient * pig.Bypass));
            train.Breakaway += (pig.Breakaway ?? (1.2 * pig.Friction)) + scraping;
        }

        (train.Face, train.Sliding, train.Weight) = (
            cell + 1, pigs[train.End - 1].Sliding, mass * Constants.Gravity * pipe.Grid.Sin[cell]);
        double speed = faces.MixtureVelocity(train.Face),
            density = seal.DensityBehind(pigs[first], passages[pigs[first].Index].Stretch.Direction);
        if (train.Sliding != 0)
        {
            double drop = (train.Sliding * friction) + train.Weight;
            train.Leak = Math.CopySign(opening * Math.Sqrt(2 * Math.Abs(drop) / density), drop);
            (train.Drop, train.DropSlope) = (
                drop + (mass * (speed - train.Leak - pigs[train.End - 1].Velocity) / dt),
                mass / dt);
        }
        else if (opening > 0)
        {
            double loss = density / (2 * opening * opening),
                typical = Math.Sqrt(train.Breakaway / loss);
            (train.Drop, train.DropSlope) = (
                loss * speed * Math.Abs(speed),
                loss * Math.Max(2 * Math.Abs(speed), typical));
        }
        else
        {
            (train.Drop, train.DropSlope) = (SealResistance * speed, SealResistance);
        }

        return true;
    }

    /// <summary>The pigs in one cell. Forces are per area of the bore.</summary>
    private struct Train
    {
        public int End, Face, Sliding;
        public double Weight, Breakaway;

        /// <summary>
        /// The pressure drop across them at the face's present speed, and its derivative with respect to that.
        /// </summary>
        public double Drop, DropSlope;

        /// <summary>The superficial velocity through the bypass while they slide.</summary>
        public double Leak;
    }
}
