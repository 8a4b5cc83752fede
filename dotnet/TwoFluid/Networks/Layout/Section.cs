using TwoFluid.Geometry;
using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <summary>
/// A run of cells that belongs to one named pipe. Pipes that meet end to end share a grid, and a pipe with something on
/// it has several.
/// </summary>
/// <param name="s">The grid's state.</param>
/// <param name="first">Its first cell there, counting from 1.</param>
/// <param name="cells">How many it has.</param>
internal sealed class Section(PipeState s, int first, int cells) : IStateful
{
    private ProfileReader? reader;
    private PerPhase entered, left;

    public PipeState Pipe => s;

    public int First => first;

    public int Cells => cells;

    public double InletPressure => PressureAt(first);

    public double OutletPressure => PressureAt(first + cells);

    public PerPhase InletRates => RatesAt(first);

    public PerPhase OutletRates => RatesAt(first + cells);

    /// <summary>The profile of a named pipe, with its sections laid end to end.</summary>
    /// <param name="pipe">What is read.</param>
    /// <param name="time">Of the state, s.</param>
    /// <param name="interval">Since the sections' rates were last cleared; 0 for the present rates.</param>
    /// <param name="grids">The profiles of the grids that have been read already. Others are added.</param>
    public static Profile Read(NamedPipe pipe, double time, double interval, Dictionary<PipeState, Profile> grids)
    {
        Profile GridOf(Section section) =>
            grids.GetValueOrDefault(section.Pipe) ?? (grids[section.Pipe] = section.ReadGrid(time, interval));
        (Section head, Section tail) = (pipe.Sections[0], pipe.Sections[^1]);
        if (head == tail && head.Cells == head.Pipe.Cells)
        {
            return GridOf(head);
        }

        Profile whole = head == tail ? head.Slice(GridOf(head), pipe.Mesh)
            : Join(pipe, [.. pipe.Sections.Select(section => section.Slice(GridOf(section), pipe.Mesh))]);
        whole.SetRates(
            interval > 0 ? head.entered * (1 / interval) : head.InletRates,
            interval > 0 ? tail.left * (1 / interval) : tail.OutletRates);
        return whole;
    }

    /// <summary>Lays the profiles of a pipe's sections end to end.</summary>
    private static Profile Join(NamedPipe pipe, Profile[] pieces)
    {
        var whole = new Profile(pipe.Mesh, pieces[0].Time);
        foreach (string name in pieces.SelectMany(piece => piece.Columns.Keys).Distinct())
        {
            // Grids differ in their number of wall shells, and only some may have a pig that scrapes wax.
            if (
                name.StartsWith("state_", StringComparison.Ordinal)
                || pieces.All(piece => piece.Columns.ContainsKey(name)))
            {
                whole.Columns[name] =
                [
                    .. pieces
                        .Zip(pipe.Sections, (piece, section) =>
                            piece.Columns.GetValueOrDefault(name) ?? new double[section.Cells])
                        .SelectMany(column => column),
                ];
            }
        }

        foreach (
            (string name, double number) in pieces[0]
                .Numbers.Where(number => pieces.All(piece => piece.Numbers.ContainsKey(number.Key))))
        {
            bool ofFirst = name.StartsWith("inlet_", StringComparison.Ordinal)
                || name.StartsWith("state_", StringComparison.Ordinal);
            whole.Numbers[name] = ofFirst ? number
                : name.StartsWith("outlet_", StringComparison.Ordinal) ? pieces[^1].Numbers[name]
                : pieces.Sum(piece => piece.Numbers[name]);
        }

        return whole;
    }

    /// <summary>The profile of the whole grid.</summary>
    public Profile ReadGrid(double time, double interval) => (reader ??= new(s)).Read(time, interval);

    /// <summary>Counts the mass that an accepted step has passed through its ends.</summary>
    public void Accept(double dt) => (entered, left) = (entered + (InletRates * dt), left + (OutletRates * dt));

    /// <summary>Starts the next interval over which its rates, and its grid's, are averaged.</summary>
    public void ClearPassed() => entered = left = s.Inlet.Passed = s.Outlet.Passed = default;

    /// <summary>Goes on counting from the same section of another graph.</summary>
    public void TakePassed(Section other)
    {
        (entered, left) = (other.entered, other.left);
        if (other.Cells == other.Pipe.Cells)
        {
            (entered, left) = (other.Pipe.Inlet.Passed, other.Pipe.Outlet.Passed * -1);
        }

        s.Inlet.Passed = first == 1 ? entered : s.Inlet.Passed;
        s.Outlet.Passed = first + cells == s.Outlet.Face ? left * -1 : s.Outlet.Passed;
    }

    /// <summary>The first section of a grid saves and restores the whole grid.</summary>
    public void Visit(StateArchive state)
    {
        if (first == 1)
        {
            VisitGrid(state);
        }

        state.Values("entered", entered);
        state.Values("left", left);
    }

    /// <summary>Saves or restores the grid, and the nodes at its ends that are its own.</summary>
    public void VisitGrid(StateArchive state)
    {
        state.Part("pipe", s);
        state.Part("inlet", s.Inlet.Node is NetworkNode ? null : s.Inlet.Node);
        state.Part("outlet", s.Outlet.Node is NetworkNode ? null : s.Outlet.Node);
    }

    /// <summary>The temperature at a face: where the flow leaves a cell, or at the grid's very end.</summary>
    public double TemperatureAt(int face) => face == s.Outlet.Face ? ExitEnergy.Temperature(s.Outlet)
        : double.Lerp(s.Temperature[face - 1], s.Temperature[face], s.Grid.LeftShare[face]);

    /// <summary>This section's part of its grid's profile.</summary>
    private Profile Slice(Profile grid, Mesh mesh)
    {
        if (cells == s.Cells)
        {
            return grid;
        }

        var profile = new Profile(mesh, grid.Time) { PartOf = (grid, first - 1, cells) };
        (reader ??= new(s)).AddTotals(profile.Numbers, first, first + cells - 1);
        (profile.Numbers["inlet_pressure"], profile.Numbers["outlet_pressure"]) = (InletPressure, OutletPressure);
        profile.Numbers["outlet_temperature"] = TemperatureAt(first + cells);
        return profile;
    }

    private PerPhase RatesAt(int face) => new(s.Gas.Flux[face], s.Oil.Flux[face], s.Water?.Flux[face] ?? 0);

    /// <summary>
    /// Between two cells, the weight of each half is allowed for, so that a bend does not move the value.
    /// </summary>
    private double PressureAt(int face)
    {
        if (face == s.Inlet.Face || face == s.Outlet.Face)
        {
            return (face == s.Inlet.Face ? s.Inlet : s.Outlet).Pressure;
        }

        double Head(int cell) => Constants.Gravity * s.MixtureDensity[cell] * s.Grid.HalfRise[cell];
        return double.Lerp(
            s.Pressure[face - 1] - Head(face - 1), s.Pressure[face] + Head(face), s.Grid.LeftShare[face]);
    }
}
