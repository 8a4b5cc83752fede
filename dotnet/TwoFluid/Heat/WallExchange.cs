using System.Runtime.CompilerServices;
using TwoFluid.Geometry;
using TwoFluid.Numerics;

namespace TwoFluid.Heat;

/// <summary>Creates the heat exchange through walls with films, layers or schedules.</summary>
internal static class WallExchange
{
    public static ThermalCoupling For(Mesh mesh, WallCell[] walls, LaneKind? lanes) =>
        Lanes.Run<Factory, ThermalCoupling>(new(mesh, walls), lanes ?? Lanes.For(walls.Length));

    /// <summary>A value of each cell's wall, with cells counted from 1 and zeros around them.</summary>
    public static double[] Field(WallCell[] walls, Func<WallCell, double> value)
    {
        double[] field = Lanes.Allocate(walls.Length + 2);
        for (int i = 1; i <= walls.Length; i++)
        {
            field[i] = value(walls[i - 1]);
        }

        return field;
    }

    private readonly struct Factory(Mesh mesh, WallCell[] walls) : ILaneJob<ThermalCoupling>
    {
        public ThermalCoupling Run<V>() where V : struct, ILane<V> => new WallExchange<V>(mesh, walls);
    }
}

/// <summary>
/// The wall's radial solve, condensed into the fluid's heat gain, so that both are implicit together and exchange the
/// same energy.
/// </summary>
internal sealed class WallExchange<V> : ThermalCoupling
    where V : struct, ILane<V>
{
    /// <summary>The least outer resistance, K m/W. It lets a surface be held at the ambient temperature.</summary>
    private const double LeastResistance = 1e-14;

    private readonly Mesh mesh;
    private readonly WallCell[] walls;
    private readonly RadialWall<V> radial;
    private readonly WallFilms<V> films;
    private readonly Schedule[] schedules;
    private readonly int cells;

    /// <summary>
    /// Fixed resistances: from the flow's surface to the first shell, from there to the last, and on to the outer film.
    /// </summary>
    private readonly double[] innerResistance, shellResistance, outerResistance;

    private readonly double[] inverseArea, ambient, power, outer, excess, stored;

    /// <summary>The part of the steady conductance that is to a tube inside, and not to the surroundings.</summary>
    private readonly double[] fromCore;

    private readonly List<Jacket> jackets;

    /// <summary>
    /// The heat that leaves the fluid and the wall, W/m, and the fall in temperature across each film, K.
    /// </summary>
    private readonly double[] innerLoss, outerLoss, innerDrop, outerDrop;

    public WallExchange(Mesh mesh, WallCell[] walls)
        : base(mesh.Cells)
    {
        (this.mesh, this.walls, cells, radial, films) = (
            mesh, walls, mesh.Cells,
            new([.. walls.Select(w => w.Shells)]),
            new(mesh, walls));
        double[] Field(Func<WallCell, double>? value = null) => WallExchange.Field(walls, value ?? (_ => 0));
        (SteadyConductance, SteadyGain, ambient, power, outer, excess) = (
            Field(), Field(), Field(), Field(), Field(),
            Field());
        (innerLoss, outerLoss, innerDrop, outerDrop, stored) = (Field(), Field(), Field(), Field(), Field());
        (innerResistance, shellResistance, outerResistance, inverseArea) = (
            Field(w => w.Deposit), Field(w => w.Conduction), Field(w => w.Soil),
            Field());
        Surfaces = new(this, walls, films.Inner, films.Outer, films.GivenOuter, ambient, power, outerLoss, Refresh);
        (jackets, fromCore) = (Surfaces.Jackets, Field());
        for (int i = 1; i <= cells; i++)
        {
            inverseArea[i] = 1 / (Surfaces.Area[i] = mesh.Area(i - 1));
            (innerResistance[i], outerResistance[i]) = (
                innerResistance[i] + radial.InnerHalfShell[i],
                outerResistance[i] + radial.OuterHalfShell[i]);
            shellResistance[i] = Math.Max(shellResistance[i] - radial.InnerHalfShell[i] - radial.OuterHalfShell[i], 0);
        }

        schedules =
        [
            .. walls
                .SelectMany(w => new[] { w.Ambient, w.Heating, w.HeatFlux })
                .SelectMany(v => new[] { v.Low, v.High })
                .Where(s => s.Times.Length > 1)
                .Distinct(),
        ];
        ReadSchedules(0, 0);
        Refresh();
    }

    public override bool NeedsConductivity => films.Inside is not null;

    public override bool NeedsWholePipe => schedules.Length > 0 || jackets.Count > 0;

    public override bool StoresHeat => radial.StoresHeat;

    public override void Settle() => Balance(0, 0);

    public override void Resume(IReadOnlyDictionary<string, double[]> columns, double time)
    {
        // In a step this short the shells keep their temperatures, while the films find those of the surfaces.
        const double Instant = 1e-6; // s
        Balance(time, 0);
        if (radial.TakeTemperatures(columns))
        {
            Balance(time, 1 / Instant);
        }
    }

    public override void Prepare(CellRange range, double time, double dt)
    {
        if (schedules.Length > 0)
        {
            ReadSchedules(time, time + dt);
        }

        Cover();
        films.Update(range, Fluid, innerDrop, outerDrop);
        SetExchange(range, 1 / dt);
        Warm(dt);
    }

    public override void Commit(CellRange range)
    {
        Advance(range);
        foreach (Jacket jacket in jackets)
        {
            jacket.Commit();
        }
    }

    public override (double Drop, double Loss) AtInnerSurface(int cell) => (innerDrop[cell], innerLoss[cell]);

    public override void SetDiameter(int cell, double diameter, double area)
    {
        WallCell wall = walls[cell - 1];
        double deposit = Surfaces!.Deposit[cell] = wall.DepositInside(diameter);
        (innerResistance[cell], inverseArea[cell]) = (deposit + radial.InnerHalfShell[cell], 1 / area);
        Surfaces.Area[cell] = area;
        films.SetDiameter(cell, diameter, wall.InnerAt(diameter));
    }

    public override double NextBreak(double time)
    {
        double next = double.PositiveInfinity;
        foreach (Schedule schedule in schedules)
        {
            next = Math.Min(next, schedule.NextBreak(time));
        }

        return next;
    }

    public override void CheckRange(RangeLog log)
    {
        // With less than this share of the resistance, no error of the film's could show.
        const double NoticeableShare = 0.1;
        for (int i = 1; i <= cells; i++)
        {
            if (
                walls[i - 1] is { Inner: null, Films: null } wall
                && films.Inner[i] * SteadyConductance[i] > NoticeableShare * inverseArea[i])
            {
                films.Inside?.CheckRange(i, wall.Wall.Film, log);
            }
        }
    }

    public override void Report(IDictionary<string, double[]> columns, IDictionary<string, double> numbers)
    {
        double[] inside = new double[cells],
            outside = new double[cells],
            flux = new double[cells],
            u = new double[cells];
        double held = jackets.Sum(jacket => jacket.Debt(Surfaces!)),
            released = 0,
            supplied = 0;
        radial.Heat(stored);
        for (int c = 0, i = 1; c < cells; c++, i++)
        {
            WallCell wall = walls[c];
            double length = mesh.Length(c), perimeter = Math.PI * wall.Bore;
            inside[c] = Fluid.Temperature[i] - innerDrop[i];
            outside[c] = ambient[i] + excess[i] - (outerLoss[i] * radial.OuterHalfShell[i]);
            (flux[c], u[c]) = (
                innerLoss[i] / perimeter,
                (SteadyConductance[i] - fromCore[i]) / (inverseArea[i] * perimeter));
            double lost = outerLoss[i];
            if (wall.OwnShells < wall.Shells.Length)
            {
                (outside[c], lost, stored[i]) = AtGround(i);
            }

            (held, released, supplied) = (
                held + (length * stored[i]), released + (length * lost),
                supplied + (length * power[i]));
        }

        (columns["wall_temperature"], columns["outer_wall_temperature"], columns["heat_flux"], columns["u_value"]) = (
            inside, outside, flux, u);
        (numbers["wall_heat"], numbers["outer_heat_loss"], numbers["heating_power"]) = (held, released, supplied);
        radial.AddTemperatures(columns);
    }

    public override void Visit(StateArchive state)
    {
        double[] savedCapacity = radial.Visit(state);
        state.Fields(
            cells + 2,
            ("inner_drop", innerDrop),
            ("outer_drop", outerDrop),
            ("inner_loss", innerLoss),
            ("outer_loss", outerLoss),
            ("excess", excess),
            ("ambient", ambient),
            ("power", power),
            ("conductance", Conductance),
            ("gain", Gain),
            ("steady_conductance", SteadyConductance),
            ("steady_gain", SteadyGain));
        for (int i = 1; i <= cells && state.Restoring; i++)
        {
            SettleUnsavedGround(i, savedCapacity[i - 1]);
        }

        if (jackets.Count > 0)
        {
            state.Fields(cells + 2, ("from_core", fromCore));
        }

        foreach (Jacket jacket in jackets.Where(jacket => ReferenceEquals(jacket.Owner, Surfaces)))
        {
            state.Part($"jacket {jacket.Name}", jacket);
        }
    }

    /// <summary>
    /// Where a cell's layers meet its ground: the temperature, the heat flow (W/m), and the heat inside (J/m).
    /// </summary>
    private (double Temperature, double Flow, double Held) AtGround(int i)
    {
        (Shell[] shells, int first) = (walls[i - 1].Shells, walls[i - 1].OwnShells);
        double ground = radial.Temperature(first, i), held = 0;
        double flow = first == 0 ? innerLoss[i] + power[i]
            : (radial.Temperature(first - 1, i) - ground) / (shells[first - 1].Outside + shells[first].Inside);
        for (int j = 0; j < first; j++)
        {
            held += shells[j].Capacity * (radial.Temperature(j, i) - Constants.ZeroCelsius);
        }

        return (ground + (flow * shells[first].Inside), flow, held);
    }

    /// <summary>Gives a cell's ground the steady profile of its heat loss, if the wall was saved without any.</summary>
    private void SettleUnsavedGround(int i, double savedCapacity)
    {
        (Shell[] shells, int first) = (walls[i - 1].Shells, walls[i - 1].OwnShells);
        if (
            first == shells.Length
            || savedCapacity > shells[..first].Sum(shell => shell.Capacity) + (shells[first].Capacity / 2))
        {
            return;
        }

        double beyond = walls[i - 1].Soil;
        for (int j = shells.Length - 1; j >= first; beyond += shells[j--].Inside)
        {
            beyond += shells[j].Outside;
            radial.Temperature(j, i) = ambient[i] + (outerLoss[i] * beyond);
        }
    }

    private void Refresh()
    {
        Cover();
        SetExchange(All, 0);
        Warm(0);
    }

    /// <summary>Puts the annuli around it in the place of its surroundings.</summary>
    private void Cover()
    {
        foreach (Jacket jacket in jackets)
        {
            jacket.Cover(Surfaces!);
        }
    }

    /// <summary>Adds the heat of the tubes inside it, for a step or, with 0, for steady conduction.</summary>
    private void Warm(double dt)
    {
        if (jackets.Count > 0)
        {
            Array.Clear(fromCore);
        }

        foreach (Jacket jacket in jackets)
        {
            jacket.Warm(Surfaces!, dt, fromCore);
        }
    }

    /// <summary>Iterates the films and the wall at a time, over a step of one over <paramref name="rate"/>.</summary>
    private void Balance(double time, double rate)
    {
        // Free convection grows with the cube root of the drop that it lessens, so this contracts at least threefold.
        const int MostPasses = 60;
        double settled = rate > 0 ? 1e-4 : 1e-12; // K
        ReadSchedules(time, time);
        Cover();
        double change = double.PositiveInfinity;
        for (int pass = 0; pass < MostPasses && change > settled; pass++)
        {
            films.Update(All, Fluid, innerDrop, outerDrop);
            SetExchange(All, rate);
            change = Advance(All);
        }

        Warm(0);
    }

    private void ReadSchedules(double start, double end)
    {
        for (int i = 1; i <= cells; i++)
        {
            WallCell wall = walls[i - 1];
            WallCell? last = i > 1 ? walls[i - 2] : null;
            if (wall == last)
            {
                (ambient[i], power[i]) = (ambient[i - 1], power[i - 1]);
                continue;
            }

            ambient[i] = wall.Ambient == last?.Ambient ? ambient[i - 1] : wall.Ambient.Mean(start, end);
            power[i] =
                wall.Heating == last?.Heating && wall.HeatFlux == last.HeatFlux && wall.Bore == last.Bore
                    ? power[i - 1]
                    : wall.Power(start, end);
        }
    }

    /// <summary>Sets the exchange for a step of one over <paramref name="rate"/>, and the steady one.</summary>
    private void SetExchange(CellRange range, double rate)
    {
        double[] shells = radial.UpdateGaps(range, shellResistance);
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V beyond = V.Load(outerResistance, i) + V.Load(films.Outer, i) + LeastResistance,
                closed = beyond < WallCell.Open / 2;
            V.Select(closed, 1.0 / beyond, 0.0).Store(outer, i);
            beyond += V.Load(shells, i);
            V through = 1.0 / (beyond + V.Load(films.Inner, i) + V.Load(innerResistance, i));
            Store(
                SteadyConductance, SteadyGain, i, V.Select(closed, through, 0.0),
                V.Load(power, i) * beyond * through);
        }

        radial.Condense(range, outer, ambient, rate);
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V admittance = V.Load(radial.Admittance, i),
                share = 1.0 / V.MultiplyAdd(V.Load(films.Inner, i) + V.Load(innerResistance, i), admittance, 1.0);
            Store(Conductance, Gain, i, share * admittance, share * (V.Load(radial.Source, i) + V.Load(power, i)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(double[] conductance, double[] gain, int i, V admittance, V source)
    {
        V scale = V.Load(inverseArea, i);
        (admittance * scale).Store(conductance, i);
        (V.MultiplyAdd(admittance, V.Load(ambient, i), source) * scale).Store(gain, i);
    }

    /// <summary>
    /// Takes the wall to the fluid's present temperature. Returns the largest change of a film's drop, K.
    /// </summary>
    private double Advance(CellRange range)
    {
        V change = 0.0;
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V theta = V.Select(V.Load(inverseArea, i) > 0.0, V.Load(Fluid.Temperature, i) - V.Load(ambient, i), 0.0);
            V film = V.Load(films.Inner, i), resistance = film + V.Load(innerResistance, i);
            V admittance = V.Load(radial.Admittance, i), source = V.Load(radial.Source, i) + V.Load(power, i);
            V share = 1.0 / V.MultiplyAdd(resistance, admittance, 1.0), loss = share * ((admittance * theta) - source);
            change = V.Max(change, V.Abs((loss * film) - V.Load(innerDrop, i)));
            loss.Store(innerLoss, i);
            (loss * film).Store(innerDrop, i);
            (share * V.MultiplyAdd(resistance, source, theta)).Store(excess, i);
        }

        radial.Expand(range, excess, ambient);
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V loss = V.Load(excess, i) * V.Load(outer, i), drop = loss * V.Load(films.Outer, i);
            change = V.Max(change, V.Abs(drop - V.Load(outerDrop, i)));
            loss.Store(outerLoss, i);
            drop.Store(outerDrop, i);
        }

        return Lanes.Largest(change);
    }
}
