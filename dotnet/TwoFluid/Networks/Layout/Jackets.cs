using TwoFluid.Geometry;
using TwoFluid.Heat;

namespace TwoFluid.Networks;

/// <summary>Checks the annuli that lie around other pipes, and couples their cells.</summary>
internal static class Jackets
{
    /// <summary>Routes are the same if their lengths and heights agree to this part of the length.</summary>
    private const double SameLength = 1e-4, SameHeight = 2e-3;

    /// <summary>
    /// A pipe with the wall that it needs if it is an annulus around another pipe, or lies in one.
    /// </summary>
    public static PipeEntry Walled(PipeEntry pipe, Network network)
    {
        string? annulus = network.Annuli.FirstOrDefault(pair => pair.Value == pipe.Name).Key;
        if (annulus is null && !network.Annuli.ContainsKey(pipe.Name))
        {
            return pipe;
        }

        if (pipe.Surroundings.FixedTemperature is not null)
        {
            throw new InputException(
                $"'{pipe.Name}' is isothermal, so it cannot exchange heat with another pipe. "
                + "Give it another heat=, or leave out around=.");
        }

        WallCell[] walls = pipe.Surroundings.Cells(pipe.Mesh);
        if (annulus is not null)
        {
            PipeEntry outer = network.PipeNamed(annulus);
            foreach (Overlap overlap in Overlaps(pipe, outer).DistinctBy(overlap => overlap.Tube))
            {
                walls[overlap.Tube] =
                    Inside(walls[overlap.Tube].Wall, pipe, overlap.Tube, outer, overlap.Annulus);
            }
        }

        return pipe with
        {
            Surroundings = new GivenWalls(walls) { JouleThomson = pipe.Surroundings.JouleThomson },
        };
    }

    /// <summary>Couples the grids of a graph that has been laid out.</summary>
    public static void Attach(FlowSystem system)
    {
        JacketCell[] Cells(string name) =>
        [
            .. system.Pipes[name].Sections.SelectMany(section =>
                Enumerable.Range(section.First, section.Cells).Select(
                i => new JacketCell(section.Pipe.Heat.Surfaces!, i, section.Pipe.Grid.Length[i]))),
        ];

        foreach ((string annulus, string tube) in system.Description.Annuli)
        {
            Overlap[] overlaps =
                [.. Overlaps(system.Description.PipeNamed(tube), system.Description.PipeNamed(annulus))];
            var jacket = new Jacket(annulus, Cells(tube), Cells(annulus), overlaps);
            Array.Fill(jacket.SteadyFields[0], system.StartTemperature);
            system.Jackets.Add(jacket);
        }

        system.Jackets.ForEach(jacket => jacket.Refresh());
    }

    /// <summary>
    /// A tube's wall with the annulus for its surroundings. A tube that has none is plain steel.
    /// </summary>
    private static WallCell Inside(Wall wall, PipeEntry tube, int cell, PipeEntry annulus, int around)
    {
        const double Rounding = 1.001;
        double core = annulus.Mesh.Core![around],
            bore = tube.Mesh.Diameter[cell] + (2 * (tube.Mesh.Deposit?[cell] ?? 0));
        if (ReferenceEquals(tube.Surroundings, Surroundings.Adiabatic))
        {
            wall = new(wall.Ambient)
            {
                Layers = core > bore ? [new(Material.Named("carbon_steel"), (core - bore) / 2)] : [],
            };
        }

        var inside = new WallCell(wall with { Current = null, Wind = null, Burial = null, Formation = null },
            tube.Mesh, cell);
        if (inside.Shells.Any(shell => shell.Gap is not null))
        {
            throw new InputException(
                $"'{tube.Name}' has a layer of fluid, and lies in the annulus '{annulus.Name}'. Give it only "
                + "the solid layers between the two streams.");
        }

        return inside.OuterDiameter <= Rounding * core ? inside : throw new InputException(
            $"'{tube.Name}' is {inside.OuterDiameter:G6} m across with its wall, so it does not fit the core "
            + $"of {core:G6} m in '{annulus.Name}'. Give core= the tube's outer diameter.");
    }

    private static IEnumerable<Overlap> Overlaps(PipeEntry tube, PipeEntry annulus)
    {
        (Mesh inner, Mesh outer) = (tube.Mesh, annulus.Mesh);
        if (outer.Core is null)
        {
            throw new InputException(
                $"'{annulus.Name}' is around '{tube.Name}', but has no core. Give its Pipe core=.");
        }

        bool reversed = IsReversed(tube, annulus);
        double[] faces = Along(inner, false), others = Along(outer, reversed);
        for (int i = 0, j = 0; i < inner.Cells && j < outer.Cells;)
        {
            double shared = Math.Min(faces[i + 1], others[j + 1]) - Math.Max(faces[i], others[j]);
            int cell = reversed ? outer.Cells - 1 - j : j;
            if (shared > 1e-13)
            {
                yield return new(i, cell, shared * Length(inner), outer.Core[cell] / outer.Diameter[cell]);
            }

            (i, j) = faces[i + 1] < others[j + 1] ? (i + 1, j) : (i, j + 1);
        }
    }

    /// <summary>
    /// Whether the annulus starts where the tube ends. If either way fits, only a shared node says so.
    /// </summary>
    private static bool IsReversed(PipeEntry tube, PipeEntry annulus)
    {
        (Mesh inner, Mesh outer) = (tube.Mesh, annulus.Mesh);
        double length = Length(inner), forward = HeightMiss(inner, outer, false),
            back = HeightMiss(inner, outer, true);
        if (Math.Abs(Length(outer) - length) > SameLength * length
            || Math.Min(forward, back) > SameHeight * length)
        {
            throw new InputException(
                $"'{annulus.Name}' is around '{tube.Name}', but their routes differ: they are "
                    + $"{Length(outer):G6} and "
                + $"{length:G6} m long, and their heights differ by up to {Math.Min(forward, back):G3} m. "
                + "Give them one "
                + "route, in either direction. Where the tube goes on alone, make that a pipe of its own.");
        }

        return Math.Abs(forward - back) > 1e-9 * length ? back < forward
            : annulus.End == tube.Start || annulus.Start == tube.End;
    }

    /// <summary>
    /// The greatest difference in height above the tube's inlet, at the faces of the coarser mesh, m.
    /// </summary>
    private static double HeightMiss(Mesh inner, Mesh outer, bool reversed)
    {
        double[] heights = [.. reversed ? Enumerable.Reverse(outer.FaceElevation) : outer.FaceElevation];
        (double[] x, double[] y) = (Along(inner, false), Along(outer, reversed));
        Numerics.Schedule first = new(x, inner.FaceElevation), second = new(y, heights);
        return (x.Length < y.Length ? x : y)
            .Max(at => Math.Abs(first.At(at) - inner.FaceElevation[0] - (second.At(at) - heights[0])));
    }

    /// <summary>The faces as rising parts of the length.</summary>
    private static double[] Along(Mesh mesh, bool reversed)
    {
        IEnumerable<double> parts = mesh.FaceDistance.Select(x => (x - mesh.FaceDistance[0]) / Length(mesh));
        return [.. reversed ? parts.Reverse().Select(part => 1 - part) : parts];
    }

    private static double Length(Mesh mesh) => mesh.FaceDistance[^1] - mesh.FaceDistance[0];
}
