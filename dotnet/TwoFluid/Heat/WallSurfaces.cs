namespace TwoFluid.Heat;

/// <summary>
/// The fields of a grid's wall that a <see cref="Jacket"/> reads and sets. Cells count from 1.
/// </summary>
/// <param name="Exchange">The wall's exchange with its own fluid.</param>
/// <param name="Walls">Of each cell, from 0.</param>
/// <param name="InnerFilm">Its resistance, K m/W.</param>
/// <param name="OuterFilm">Its resistance in use.</param>
/// <param name="GivenOuterFilm">
/// Its resistance where neither a current nor an overall coefficient sets it.
/// </param>
/// <param name="Ambient">The temperature outside, K.</param>
/// <param name="Power">Of the heating, W/m.</param>
/// <param name="OuterLoss">The heat that left the wall in the last step, W/m.</param>
/// <param name="Refresh">Sets the steady exchange from the present fields.</param>
internal sealed record WallSurfaces(
    ThermalCoupling Exchange, WallCell[] Walls, double[] InnerFilm, double[] OuterFilm,
    double[] GivenOuterFilm, double[] Ambient, double[] Power, double[] OuterLoss, Action Refresh)
{
    /// <summary>The resistance of the wax on each cell's wall, K m/W.</summary>
    public double[] Deposit { get; } = WallExchange.Field(Walls, wall => wall.Deposit);

    /// <summary>The area that is open to the flow in each cell, m².</summary>
    public double[] Area { get; } = new double[Walls.Length + 2];

    /// <summary>The jackets whose tube or annulus has cells in this grid.</summary>
    public List<Jacket> Jackets { get; } = [];
}
