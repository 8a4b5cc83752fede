using MathNet.Numerics.RootFinding;

namespace TwoFluid.Solvers;

/// <summary>
/// Steady states whose upstream pressure is given, found by varying what <see cref="SteadyPipe"/> takes.
/// </summary>
internal static class SteadySearch
{
    /// <summary>
    /// The part of the upstream pressure that a root may miss it by, since a cell on a table's line makes it jump.
    /// </summary>
    public const double Accepted = 1e-6;

    private const double Accuracy = 1e-10;

    /// <summary>Finds the downstream pressure. Returns false if none lets the feed through.</summary>
    public static bool DownstreamPressure(SteadyPipe solver, Feed feed, double upstream)
    {
        Thermo.StateRange range = solver.Upstream.Pipe.Table.Range;
        double Miss(double ratio) => solver.Solve(_ => feed, ratio * upstream) switch
        {
            SteadyOutcome.Converged => (solver.UpstreamPressure / upstream) - 1,
            SteadyOutcome.Overpressure => 1,
            _ => -1,
        };

        double least = range.MinPressure / upstream, most = range.MaxPressure / upstream, near = 1, miss = Miss(near);
        for (double stride = 1.1; Math.Abs(miss) > Accuracy; stride *= 1.5)
        {
            double far = Math.Clamp(near - (stride * miss), Math.Max(near / 2, least), most), farMiss = Miss(far);
            if (miss * farMiss <= 0)
            {
                return Refine(Miss, near, far) is not null;
            }

            if (far == near)
            {
                return false;
            }

            (near, miss) = (far, farMiss);
        }

        return true;
    }

    /// <summary>
    /// Finds a root between two values, and leaves the pipe solved there. Null if the sign only jumps.
    /// </summary>
    private static double? Refine(Func<double, double> miss, double a, double b)
    {
        (double low, double high) = (Math.Min(a, b), Math.Max(a, b));
        return
            Brent.TryFindRoot(ratio => miss(ratio * low), 1, high / low, Accuracy, 100, out double root)
            && Math.Abs(miss(root * low)) < Accepted
            ? root * low
            : null;
    }
}
