using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>
/// A line cut into reaches that a wave crosses in equal times. Reach r lies between nodes r and r+1. SI; flows are in
/// kg/s.
/// </summary>
/// <remarks>
/// With equal cells and one wave speed the reaches are the cells. No wave is ever interpolated, so none is damped.
/// </remarks>
internal sealed class Reaches
{
    /// <summary>The most reaches for each cell, however short the shortest cell is.</summary>
    private const int MostPerCell = 8;

    public readonly double[] Distance;

    /// <summary>Pressure over flow in a wave, and the fall of pressure by weight.</summary>
    public readonly double[] Impedance, Head;

    /// <summary>
    /// The input of <see cref="EvaluateFriction"/>; then the fall of pressure by friction, and its derivative.
    /// </summary>
    public readonly double[] Flow, Loss, LossSlope;

    public readonly double[] Density;

    private readonly double[] length, diameter, roughness, viscosity;

    /// <summary>The cell that holds the middle of each reach.</summary>
    private readonly int[] cells;

    private ClosureSet closures;

    public Reaches(LiquidColumn column)
    {
        Mesh mesh = column.Mesh;
        double[] crossing = [.. Enumerable.Range(0, mesh.Cells).Select(i => mesh.Length(i) / column.WaveSpeed[i])],
            arrival = Sums(crossing);
        double[] weight = Sums([
            .. Enumerable.Range(0, mesh.Cells).Select(i => column.Density[i] * Constants.Gravity * mesh.Rise(i)),
        ]);
        Count = (int)Math.Clamp(Math.Round(arrival[^1] / crossing.Min()), mesh.Cells, (double)MostPerCell * mesh.Cells);
        (Step, closures) = (arrival[^1] / Count, column.Closures);
        double[] Nodes(double[] faces) =>
            [
                .. Enumerable
                    .Range(0, Count + 1)
                    .Select(node => node == Count ? faces[^1] : Axis.Interpolate(arrival, faces, node * Step)),
            ];
        double[] Field() => [.. Enumerable.Repeat(1.0, Lanes.Allocate(Count).Length)];
        (Distance, weight) = (Nodes(mesh.FaceDistance), Nodes(weight));
        (Impedance, Head, Flow, Loss, LossSlope, Density) = (Field(), Field(), Field(), Field(), Field(), Field());
        (length, diameter, roughness, viscosity) = (Field(), Field(), Field(), Field());
        cells = new int[Count];
        for (int r = 0; r < Count; r++)
        {
            int i = cells[r] = Axis.Interval(arrival, (r + 0.5) * Step);
            (length[r], Head[r], Impedance[r]) = (
                Distance[r + 1] - Distance[r], weight[r + 1] - weight[r],
                column.WaveSpeed[i] / mesh.Area(i));
            (diameter[r], roughness[r], Density[r], viscosity[r]) = (
                mesh.Diameter[i], mesh.Roughness[i], column.Density[i], column.Viscosity[i]);
        }
    }

    public int Count { get; }

    /// <summary>The time to cross one, s.</summary>
    public double Step { get; }

    /// <summary>Takes the roughness of a mesh with the same cells, and other closures.</summary>
    public void SetFriction(Mesh mesh, ClosureSet changed)
    {
        closures = changed;
        for (int r = 0; r < Count; r++)
        {
            roughness[r] = mesh.Roughness[cells[r]];
        }
    }

    /// <summary>
    /// Sets <see cref="Loss"/> and its slope at <see cref="Flow"/>, with the friction of steady flow.
    /// </summary>
    public void EvaluateFriction() => Lanes.Run<FrictionJob, bool>(new(this));

    /// <summary>Sets every reach's flow, and returns the fall of pressure along the line.</summary>
    public double Drop(double flow)
    {
        Array.Fill(Flow, flow);
        EvaluateFriction();
        return Loss.Take(Count).Sum() + Head.Take(Count).Sum();
    }

    private bool EvaluateFriction<V>() where V : struct, ILane<V>
    {
        double multiplier = closures.Frictionless ? 0 : closures.WallFrictionMultiplier;
        for (int r = 0; r < Count; r += V.Count)
        {
            V d = V.Load(diameter, r),
                density = V.Load(Density, r),
                perFlow = 1.0 / (Math.PI / 4 * d * d * density),
                velocity = V.Load(Flow, r) * perFlow;
            V resistance = WallFriction.FullPipe(
                density, V.Load(viscosity, r), velocity, d, V.Load(roughness, r), closures.WallFriction, out V slope);
            V span = multiplier * V.Load(length, r);
            (span * resistance * velocity).Store(Loss, r);
            (span * slope * perFlow).Store(LossSlope, r);
        }

        return true;
    }

    private static double[] Sums(double[] parts)
    {
        double sum = 0;
        return [0, .. parts.Select(part => sum += part)];
    }

    private readonly struct FrictionJob(Reaches reaches) : ILaneJob<bool>
    {
        public bool Run<V>() where V : struct, ILane<V> => reaches.EvaluateFriction<V>();
    }
}
