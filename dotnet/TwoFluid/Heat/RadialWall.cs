using TwoFluid.Numerics;

namespace TwoFluid.Heat;

/// <summary>
/// A ring of wall per metre of pipe: its heat capacity, J/(m K), and the resistances from its middle to its surfaces, K
/// m/W.
/// </summary>
internal readonly record struct Shell(double Capacity, double Inside, double Outside)
{
    /// <summary>
    /// The heat that a shell of rock goes on storing in the steady state, per kelvin above ambient, W/(m K).
    /// </summary>
    public double Uptake { get; init; }

    /// <summary>Set if the shell is a fluid, whose resistances here are only nominal.</summary>
    public FluidGap? Gap { get; init; }
}

/// <summary>Cuts walls into shells.</summary>
internal static class RadialWall
{
    /// <summary>
    /// The root of the time that heat takes to cross a shell, √s. That time is about 200 s, unless the wall would then
    /// have too few shells or a layer too many.
    /// </summary>
    private const double ShellRootTime = 14;
    private const int FewestInWall = 16, MostInLayer = 24;

    /// <summary>Shells are this much thinner than the mean at a layer's surfaces, where changes begin.</summary>
    private const double Grading = 0.4;

    /// <summary>The resistance of a ring between two diameters, K m/W.</summary>
    public static double Resistance(double inner, double outer, double conductivity) =>
        Math.Log(outer / inner) / (2 * Math.PI * conductivity);

    /// <summary>Shells from the inside out. Their resistances sum to the exact one, however few they are.</summary>
    public static Shell[] Divide(Layer[] layers, double bore)
    {
        double depth = Math.Min(ShellRootTime, layers.Sum(layer => layer.Depth) / FewestInWall), inner = bore;
        List<Shell> shells = [];
        foreach (Layer layer in layers)
        {
            (double k, double density, double cp) = layer.Material;
            if (layer.Material.Viscosity is not null)
            {
                // Convection stirs a fluid, so it has one temperature.
                double wall = inner + (2 * layer.Thickness);
                FluidGap gap = new(layer.Material, inner, wall);
                double capacity = density * cp * Math.PI / 4 * ((wall * wall) - (inner * inner));
                shells.Add(new(capacity, gap.NominalResistance / 2, gap.NominalResistance / 2) { Gap = gap });
                inner = wall;
                continue;
            }

            int count =
                layer.Shells > 0
                    ? layer.Shells
                    : (int)Math.Clamp(Math.Round(layer.Depth / (depth + 1e-300)), 1, MostInLayer);
            double first = inner,
                ratio = 1 + (2 * layer.Thickness / inner);
            for (int j = 1; j <= count; j++)
            {
                double share = (double)j / count,
                    outer = first * Math.Pow(ratio, share - (Grading * double.SinPi(2 * share) / Math.Tau)),
                    middle = (inner + outer) / 2;
                shells.Add(
                    new(
                        density * cp * Math.PI / 4 * ((outer * outer) - (inner * inner)),
                        Resistance(inner, middle, k),
                        Resistance(middle, outer, k)));
                inner = outer;
            }
        }

        return [.. shells];
    }

    /// <summary>
    /// The temperatures of other shells of the same wall: each is the mean, by capacity, of those that it overlaps.
    /// </summary>
    public static double[] Remap(double[] capacities, double[] temperatures, double[] others)
    {
        double[] found = new double[others.Length];
        double inner = 0;
        for (int j = 0; j < others.Length; inner += others[j++])
        {
            double start = 0, heat = 0, shared = 0;
            for (int k = 0; k < capacities.Length; start += capacities[k++])
            {
                double overlap = Math.Max(
                    0,
                    Math.Min(start + capacities[k], inner + others[j]) - Math.Max(start, inner));
                (heat, shared) = (heat + (overlap * temperatures[k]), shared + overlap);
            }

            found[j] = shared > 0 ? heat / shared : temperatures.LastOrDefault();
        }

        return found;
    }
}

/// <summary>Radial conduction through the walls of many cells, by backward Euler. Cells count from 1.</summary>
/// <remarks>
/// Seen from inside, shell j and all beyond it draw Admittance·θ − Source watts per metre, with θ the shell's
/// temperature above ambient. <see cref="Condense"/> builds that form from the outside in. Once the fluid has
/// been solved with it, <see cref="Expand"/> finds the shells' temperatures from the inside out.
/// Thinner walls are filled up with shells of no capacity or resistance.
/// </remarks>
internal sealed class RadialWall<V>
    where V : struct, ILane<V>
{
    private readonly int cells;

    /// <summary>By shell, then cell. A link is the resistance to the shell inside.</summary>
    private readonly double[][] capacity, link, temperature, innerWeight, offset;

    /// <summary>By shell, then cell; null unless there is rock. See <see cref="Shell.Uptake"/>.</summary>
    private readonly double[][]? uptake;

    /// <summary>For each cell from 0, a sum of its capacities that tells one wall from another.</summary>
    private readonly double[] signature;

    private readonly string[] shellNames;

    /// <summary>
    /// For each cell from 0, its shells of fluid with their nominal links; null if there are none at all.
    /// </summary>
    private readonly List<(int Shell, FluidGap Gap, double Inward, double Outward)>[]? gaps;

    private readonly double[] withGaps = [];

    public RadialWall(Shell[][] walls)
    {
        cells = walls.Length;
        int count = Math.Max(1, walls.Max(wall => wall.Length));
        double[][] Rows() => [.. Enumerable.Range(0, count).Select(_ => Lanes.Allocate(cells + 2))];
        (capacity, link, temperature, innerWeight, offset) = (Rows(), Rows(), Rows(), Rows(), Rows());
        (Admittance, Source, OuterHalfShell) = (
            Lanes.Allocate(cells + 2), Lanes.Allocate(cells + 2),
            Lanes.Allocate(cells + 2));
        signature = new double[cells];
        if (walls.Any(wall => wall.Any(shell => shell.Gap is not null)))
        {
            gaps = [.. walls.Select(_ => new List<(int, FluidGap, double, double)>())];
            withGaps = Lanes.Allocate(cells + 2);
        }

        uptake = walls.Any(wall => wall.Any(shell => shell.Uptake > 0)) ? Rows() : null;
        for (int i = 1; i <= cells; i++)
        {
            for (int j = 0; j < walls[i - 1].Length; j++)
            {
                Shell shell = walls[i - 1][j];
                (capacity[j][i], link[j][i], OuterHalfShell[i]) = (
                    shell.Capacity, OuterHalfShell[i] + shell.Inside, shell.Outside);
                signature[i - 1] += shell.Capacity * Math.Sqrt(j + 1);
                uptake?[j][i] = shell.Uptake;
                StoresHeat |= shell.Capacity > 0;
                if (shell.Gap is FluidGap gap)
                {
                    gaps![i - 1].Add((j, gap, link[j][i], shell.Outside + walls[i - 1][j + 1].Inside));
                }
            }
        }

        shellNames = new string[StoresHeat ? count : 0];
        for (int j = 0; j < shellNames.Length; j++)
        {
            shellNames[j] = WallState.Shell(j);
        }
    }

    /// <summary>Whether any shell has a heat capacity.</summary>
    public bool StoresHeat { get; }

    /// <summary>The admittance of the innermost shell and all beyond it, W/(m K).</summary>
    public double[] Admittance { get; }

    public double[] Source { get; }

    /// <summary>The resistance from the inner surface to the first shell.</summary>
    public double[] InnerHalfShell => link[0];

    /// <summary>The resistance from the last shell to the outer surface.</summary>
    public double[] OuterHalfShell { get; }

    /// <summary>Gives each layer of fluid the resistance that the temperatures beside it set.</summary>
    /// <param name="range">The cells to work on.</param>
    /// <param name="nominal">The resistance from each cell's first shell to its last, K m/W.</param>
    /// <returns>The same, with the fluids' present resistances.</returns>
    public double[] UpdateGaps(CellRange range, double[] nominal)
    {
        if (gaps is null)
        {
            return nominal;
        }

        for (int i = range.First; i <= range.LastCell; i++)
        {
            withGaps[i] = nominal[i];
            foreach ((int j, FluidGap gap, double inward, double outward) in gaps[i - 1])
            {
                (double inside, double outside) = (temperature[j - 1][i], temperature[j + 1][i]);
                double extra = inside > 0 ? gap.Resistance(inside, outside) - gap.NominalResistance : 0;
                (link[j][i], link[j + 1][i]) = (inward + (extra / 2), outward + (extra / 2));
                withGaps[i] += extra;
            }
        }

        return withGaps;
    }

    /// <param name="range">The cells to work on.</param>
    /// <param name="outer">The conductance from the last shell to the surroundings, W/(m K).</param>
    /// <param name="ambient">K.</param>
    /// <param name="rate">One over the step, 1/s; 0 for steady conduction.</param>
    public void Condense(CellRange range, double[] outer, double[] ambient, double rate)
    {
        double[] admittance = Admittance, source = Source;
        range.LanesOf(outer).CopyTo(range.LanesOf(admittance));
        range.LanesOf(source).Clear();
        for (int j = capacity.Length - 1; j >= 0; j--)
        {
            double[] c = capacity[j], r = link[j], t = temperature[j], keep = innerWeight[j], add = offset[j];
            for (int i = range.First; i <= range.LastCell && rate == 0 && uptake is not null; i++)
            {
                admittance[i] += uptake[j][i];
            }

            for (int i = range.First; i <= range.LastCell; i += V.Count)
            {
                V inertia = V.Load(c, i) * rate, y = V.Load(admittance, i) + inertia;
                V s = V.MultiplyAdd(inertia, V.Load(t, i) - V.Load(ambient, i), V.Load(source, i));
                if (j > 0)
                {
                    V resistance = V.Load(r, i), share = 1.0 / V.MultiplyAdd(resistance, y, 1.0);
                    (y, s) = (y * share, s * share);
                    share.Store(keep, i);
                    (resistance * s).Store(add, i);
                }

                y.Store(admittance, i);
                s.Store(source, i);
            }
        }
    }

    /// <param name="range">The cells to work on.</param>
    /// <param name="excess">The first shell's temperature above ambient; receives the last shell's.</param>
    /// <param name="ambient">As given to <see cref="Condense"/>.</param>
    public void Expand(CellRange range, double[] excess, double[] ambient)
    {
        for (int j = 0; j < capacity.Length; j++)
        {
            double[] t = temperature[j], keep = innerWeight[j], add = offset[j];
            for (int i = range.First; i <= range.LastCell; i += V.Count)
            {
                V theta = j > 0 ? V.MultiplyAdd(V.Load(keep, i), V.Load(excess, i), V.Load(add, i)) : V.Load(excess, i);
                theta.Store(excess, i);
                (theta + V.Load(ambient, i)).Store(t, i);
            }
        }
    }

    /// <summary>The temperature of a shell in a cell, K.</summary>
    public ref double Temperature(int shell, int cell) => ref temperature[shell][cell];

    /// <summary>The heat that each cell's wall holds above 0 °C, J/m.</summary>
    public void Heat(double[] held)
    {
        for (int i = 1; i <= cells; i += V.Count)
        {
            V sum = 0.0;
            for (int j = 0; j < capacity.Length; j++)
            {
                sum = V.MultiplyAdd(V.Load(capacity[j], i), V.Load(temperature[j], i) - Constants.ZeroCelsius, sum);
            }

            sum.Store(held, i);
        }
    }

    /// <summary>Adds the columns of <see cref="WallState"/>.</summary>
    public void AddTemperatures(IDictionary<string, double[]> columns)
    {
        columns[WallState.Signature] = signature;
        for (int j = 0; j < shellNames.Length; j++)
        {
            columns[shellNames[j]] = temperature[j][1..(cells + 1)];
        }
    }

    /// <summary>
    /// Takes those columns in each cell that has the wall which they describe. Returns whether any has.
    /// </summary>
    public bool TakeTemperatures(IReadOnlyDictionary<string, double[]> columns)
    {
        // Results may have been stored in single precision.
        const double SameWall = 1e-6;
        bool taken = false;
        double[] given = columns.GetValueOrDefault(WallState.Signature) ?? [];
        for (int j = 0; j < shellNames.Length && given.Length == cells; j++)
        {
            double[] shell = columns.GetValueOrDefault(shellNames[j]) ?? [];
            for (int c = 0; c < cells && shell.Length == cells; c++)
            {
                if (
                    capacity[j][c + 1] > 0
                    && Math.Abs(given[c] - signature[c]) <= SameWall * signature[c]
                    && shell[c] > 0)
                {
                    (temperature[j][c + 1], taken) = (shell[c], true);
                }
            }
        }

        return taken;
    }

    /// <summary>
    /// The shells are saved with their capacities, so that a wall that is cut otherwise can take up the same heat.
    /// </summary>
    /// <returns>The heat capacity of each cell's wall as it was saved, with cells counted from 0.</returns>
    public double[] Visit(StateArchive state)
    {
        double[] ByCell(double[][] shells) =>
            [.. Enumerable.Range(1, cells).SelectMany(i => shells.Select(shell => shell[i]))];
        double[] sizes = state.List("shell_capacity", ByCell(capacity)),
            saved = state.List("shell_temperature", ByCell(temperature));
        int count =
            sizes.Length == saved.Length && sizes.Length % cells == 0
                ? sizes.Length / cells
                : throw state.Misfit("shell_capacity");
        for (int i = 1; i <= cells && state.Restoring; i++)
        {
            Range cell = ((i - 1) * count)..(i * count);
            double[] own = [.. capacity.Select(shell => shell[i])];
            double[] found = sizes[cell].SequenceEqual(own)
                ? saved[cell]
                : RadialWall.Remap(sizes[cell], saved[cell], own);
            for (int j = 0; j < own.Length; j++)
            {
                temperature[j][i] = found[j];
            }
        }

        return [.. sizes.Chunk(count).Select(cell => cell.Sum())];
    }
}
