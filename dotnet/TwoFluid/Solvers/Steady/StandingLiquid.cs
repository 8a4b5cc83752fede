using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Liquid that stands in the rising cells of a pipe while gas bubbles through it, as high as a pressure at the entry holds it.</summary>
/// <remarks>It neither evaporates nor separates, which are both slow.</remarks>
/// <param name="s">The pipe.</param>
/// <param name="path">The way that the gas flows.</param>
/// <param name="pressure">At the entry, Pa.</param>
/// <param name="waterRatio">The volume of its water over that of its oil.</param>
internal sealed class StandingLiquid(PipeState s, FlowPath path, double pressure, double waterRatio)
{
    private readonly int[] rising = [.. Enumerable.Range(0, path.Cells).Where(j => path.Sign * s.Grid.HalfRise[path.Cell(j)] > 0)];

    /// <summary>How many of the rising cells it fills.</summary>
    private double level;

    public double WaterRatio => waterRatio;

    /// <summary>Whether a cell lies wholly below the level, so that its slip sets its holdup.</summary>
    public bool Covers(int j) => Array.BinarySearch(rising, j) is int place and >= 0 && place + 1 <= level;

    /// <summary>A cell's liquid over its gas by volume. The cell that the level is in has a part of the holdup below it.</summary>
    public double Ratio(int j, double[] solved)
    {
        const double Densest = 0.99;
        int top = (int)level;
        if (top == rising.Length || rising[top] != j)
        {
            return solved[j];
        }

        double holdup = (level - top) * (top == 0 ? Densest : 1 - (1 / (1 + solved[rising[top - 1]])));
        return holdup / (1 - holdup);
    }

    /// <summary>Lets all that enters pass as gas.</summary>
    public void Pass(double rate)
    {
        for (int j = 0; j < path.Cells; j++)
        {
            foreach (PhaseField phase in s.Phases)
            {
                (phase.Flux[path.ExitFace(j)], phase.Transfer[path.Cell(j)]) = (phase == s.Gas ? path.Sign * rate : 0, 0);
            }
        }
    }

    /// <summary>Moves the level by the head that the entry lacks. Returns the relative change of pressure that this makes.</summary>
    public double Adjust()
    {
        const double Heaviest = 1200; // kg/m³
        double head = rising.Select(j => 2 * Math.Abs(s.Grid.HalfRise[path.Cell(j)])).Skip(Math.Min((int)level, rising.Length - 1)).FirstOrDefault() * Heaviest * Constants.Gravity;
        double before = level, stride = Math.Max(1, rising.Length / 8.0);
        level = head > 0 ? Math.Clamp(level + Math.Clamp((pressure - s.Pressure[path.Cell(-1)]) / head, -stride, stride), 0, rising.Length) : 0;
        return Math.Abs(level - before) * head / pressure;
    }
}
