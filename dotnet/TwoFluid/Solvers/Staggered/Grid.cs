using TwoFluid.Geometry;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>A mesh laid out for the kernels.</summary>
/// <remarks>
/// Cells are 1..n. Slots 0 and n+1 are ghosts of no length that stand for the nodes at the ends.
/// Face f lies between slots f−1 and f, so cell i has faces i and i+1. Past the ghost come padding
/// slots that a wide lane overruns into; with no volume and no span, they stay finite and inert.
/// </remarks>
internal sealed class Grid
{
    public readonly double[] Length, Volume, InverseVolume, Area, Diameter, Roughness;

    /// <summary>
    /// The sine of each cell's slope, the elevation of its centre, and its rise from there to its right face, m.
    /// </summary>
    public readonly double[] Sin, Elevation, HalfRise;

    /// <summary>
    /// A face spans from one cell's centre to the next; the shares are each cell's part of that span, and FaceSin its
    /// mean slope.
    /// </summary>
    public readonly double[] InverseSpan, LeftShare, RightShare, FaceSin;

    /// <summary>Null unless some cell is an annulus. See <see cref="Annulus.LaminarFactor"/>.</summary>
    public readonly double[]? HydraulicDiameter, LaminarFactor;

    public Grid(Mesh mesh)
    {
        Mesh = mesh;
        int n = Cells = mesh.Cells;
        (Length, Volume, InverseVolume, Sin, Elevation, HalfRise) = (
            Field(), Field(), Field(), Field(), Field(),
            Field());
        (Area, Diameter, Roughness) = (Field(1), Field(1), Field());
        (InverseSpan, LeftShare, RightShare, FaceSin) = (Field(), Field(), Field(), Field());
        (HydraulicDiameter, LaminarFactor) = mesh.Core is null ? (null, null) : (Field(1), Field(1));
        for (int i = 0; i <= n + 1; i++)
        {
            int cell = Math.Clamp(i - 1, 0, n - 1);
            (Area[i], Diameter[i], Roughness[i]) = (mesh.Area(cell), mesh.Diameter[cell], mesh.Roughness[cell]);
            HydraulicDiameter?[i] = Diameter[i] * (1 - mesh.CoreRatio(cell));
            LaminarFactor?[i] = Annulus.LaminarFactor(mesh.CoreRatio(cell));
            Sin[i] = Math.Clamp(mesh.Rise(cell) / mesh.Length(cell), -1, 1);
            if (cell == i - 1)
            {
                (Length[i], HalfRise[i], Elevation[i]) = (
                    mesh.Length(cell),
                    mesh.Rise(cell) / 2,
                    mesh.CentreElevation(cell));
                Volume[i] = Area[i] * Length[i];
                InverseVolume[i] = 1 / Volume[i];
            }
        }

        (Elevation[0], Elevation[n + 1]) = (mesh.FaceElevation[0], mesh.FaceElevation[n]);
        for (int f = 1; f <= n + 1; f++)
        {
            InverseSpan[f] = 2 / (Length[f - 1] + Length[f]);
            (LeftShare[f], RightShare[f]) = (Length[f - 1] * InverseSpan[f] / 2, Length[f] * InverseSpan[f] / 2);
            FaceSin[f] = (LeftShare[f] * Sin[f - 1]) + (RightShare[f] * Sin[f]);
        }
    }

    public Mesh Mesh { get; }

    public int Cells { get; }

    /// <summary>A new array with a place for every slot or face.</summary>
    public double[] Field(double value = 0)
    {
        double[] field = Lanes.Allocate(Cells + 2);
        if (value != 0)
        {
            Array.Fill(field, value);
        }

        return field;
    }

    /// <summary>The core's diameter over the bore in a cell or a ghost; 0 in a round pipe.</summary>
    public double CoreRatio(int slot) => Mesh.CoreRatio(Math.Clamp(slot - 1, 0, Cells - 1));

    /// <summary>
    /// Gives a cell another bore, m, as wax grows or is scraped off. The mesh keeps its own.
    /// </summary>
    public void SetDiameter(int cell, double diameter)
    {
        double core = (Mesh.Core?[cell - 1] ?? 0) / diameter;
        for (int i = cell == 1 ? 0 : cell; i <= (cell == Cells ? cell + 1 : cell); i++)
        {
            (Diameter[i], Area[i]) = (diameter, Math.PI / 4 * diameter * diameter * (1 - (core * core)));
            HydraulicDiameter?[i] = diameter * (1 - core);
            LaminarFactor?[i] = Annulus.LaminarFactor(core);
        }

        Volume[cell] = Area[cell] * Length[cell];
        InverseVolume[cell] = 1 / Volume[cell];
    }

    /// <summary>Where a cell is, for messages.</summary>
    public string Locate(int cell) => $"cell {cell} of {Cells}, {Mesh.CentreDistance(cell - 1):0.#} m along the pipe";
}
