namespace TwoFluid.Numerics;

/// <summary>Look-ups among ascending knots.</summary>
internal static class Axis
{
    /// <summary>The index of the interval that holds a value, or of the nearest one.</summary>
    public static int Interval(double[] knots, double value)
    {
        int found = knots.AsSpan().BinarySearch(value);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, knots.Length - 2);
    }

    /// <summary>Linear between the knots, exact at them, and continued beyond the ends.</summary>
    public static double Interpolate(double[] knots, double[] values, double at)
    {
        if (knots.Length == 1)
        {
            return values[0];
        }

        int i = Interval(knots, at);
        return at == knots[i + 1] ? values[i + 1] : values[i] + ((at - knots[i]) / (knots[i + 1] - knots[i]) * (values[i + 1] - values[i]));
    }
}
