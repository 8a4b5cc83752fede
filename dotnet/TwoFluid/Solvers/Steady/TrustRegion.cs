namespace TwoFluid.Solvers;

/// <summary>Limits each cell's Newton step, and bisects where the steps go back and forth over a kink.</summary>
internal sealed class TrustRegion(int count, double widest)
{
    private readonly double[] radius = new double[count], last = new double[count];

    public void Reset()
    {
        Array.Fill(radius, widest);
        Array.Clear(last);
    }

    public double Limit(int index, double step)
    {
        bool swings = step * last[index] < 0 && Math.Abs(step) > 0.6 * Math.Abs(last[index]);
        radius[index] = swings ? Math.Max(0.5 * Math.Abs(last[index]), 1e-12 * widest) : Math.Min(widest, 1.25 * Math.Max(radius[index], Math.Abs(step) > radius[index] ? 0 : widest * 1e-2));
        return last[index] = Math.Clamp(step, -radius[index], radius[index]);
    }
}
