namespace TwoFluid.Numerics;

/// <summary>Consecutive cells of a pipe, with the face before each. Cells and faces count from 1.</summary>
/// <param name="First">The first cell and face. It starts a lane of the widest kind.</param>
/// <param name="LastFace">The last face. It ends such a lane, unless it is the outlet.</param>
/// <param name="Cells">The cells of the whole pipe.</param>
internal readonly record struct CellRange(int First, int LastFace, int Cells)
{
    public int LastCell => Math.Min(LastFace, Cells);

    public bool HasInlet => First == 1;

    public bool HasOutlet => LastFace > Cells;

    public static CellRange Whole(int cells) => new(1, cells + 1, cells);

    /// <summary>The range's faces of a field.</summary>
    public Span<double> FacesOf(double[] field) => field.AsSpan(First, LastFace - First + 1);

    /// <summary>The part of a field that the range's lanes cover, with any padding beyond the outlet.</summary>
    public Span<double> LanesOf(double[] field) => HasOutlet ? field.AsSpan(First) : FacesOf(field);
}
