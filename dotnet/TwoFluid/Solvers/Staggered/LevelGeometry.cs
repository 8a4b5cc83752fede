namespace TwoFluid.Solvers;

/// <summary>What <see cref="LevelKernel{V}"/> knows of each cell's shape, and its scratch space.</summary>
/// <remarks>Arrays are laid out as in <see cref="Grid"/>. None of them is part of the state.</remarks>
internal sealed class LevelGeometry
{
    /// <summary>The rise of each cell over its bore. A ghost has that of the pipe that it stands for.</summary>
    public readonly double[] RiseInBores;

    /// <summary>The height between each cell's faces, m. A ghost has that of the cell beside it.</summary>
    public readonly double[] Height;

    /// <summary>The height between the bottom and the top of each cell's bore, m.</summary>
    public readonly double[] BoreHeight;

    /// <summary>1 at faces that the pipe climbs or falls through, and 0 at dips, crests and closed ends.</summary>
    public readonly double[] Monotonic;

    /// <summary>How clearly each cell has liquid below it and gas above it, from 0 to 1.</summary>
    public readonly double[] Layering;

    /// <summary>The head that each cell's lower face bears in place of its upper one, Pa.</summary>
    public readonly double[] HeadShift;

    /// <summary>How far ahead the levels of the liquid and of its lower layer are taken in a step, m.</summary>
    public readonly double[] LiquidLead, LowerLead;

    /// <summary>Null unless some cell is an annulus.</summary>
    public readonly AnnularLevels? Annulus;

    public LevelGeometry(Grid grid)
    {
        Annulus = grid.Mesh.Core is null ? null : new(grid);
        (RiseInBores, Height, BoreHeight, Monotonic) = (grid.Field(), grid.Field(), grid.Field(), grid.Field());
        (Layering, HeadShift, LiquidLead, LowerLead) = (grid.Field(), grid.Field(), grid.Field(), grid.Field());
        for (int i = 0; i <= grid.Cells + 1; i++)
        {
            double rise = 2 * grid.HalfRise[Math.Clamp(i, 1, grid.Cells)];
            (RiseInBores[i], Height[i]) = (rise / grid.Diameter[i], Math.Abs(rise));
            BoreHeight[i] = grid.Diameter[i] * Math.Sqrt(1 - (grid.Sin[i] * grid.Sin[i]));
            Monotonic[i] = i > 1 && i <= grid.Cells && grid.HalfRise[i - 1] * rise >= 0 ? 1 : 0;
        }
    }

    /// <summary>Takes up a cell's new bore, and gives it to the ghost beside it.</summary>
    public void SetShape(Grid grid, int cell)
    {
        for (int i = cell == 1 ? 0 : cell; i <= (cell == grid.Cells ? cell + 1 : cell); i++)
        {
            RiseInBores[i] = Math.CopySign(Height[i] / grid.Diameter[i], RiseInBores[i]);
            BoreHeight[i] = grid.Diameter[i] * Math.Sqrt(1 - (grid.Sin[i] * grid.Sin[i]));
        }
    }

    /// <summary>Says what lies beyond one of the pipe's ends.</summary>
    /// <remarks>
    /// A wall, or an end with given rates, acts as a mirror, so that it is a dip or a crest. So does gas above
    /// the pipe's top, and liquid below its bottom. Beyond any other end the pipe goes on at the same slope.
    /// </remarks>
    public void SetEnd(PipeEnd end)
    {
        bool open = !end.Node.SetsFlow, top = end.Inward * RiseInBores[end.Cell] < 0;

        // A face that is fed holds what flows through it, so that its friction is that of an open end.
        bool mirrors = open ? end.Node.GasFraction == (top ? 1 : 0) : end.Rates.Sum <= 0;
        RiseInBores[end.Ghost] = mirrors ? -RiseInBores[end.Cell] : RiseInBores[end.Cell];
        Monotonic[end.Face] = open ? 1 : 0;
    }
}
