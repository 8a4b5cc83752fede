using CsCheck;
using TwoFluid.Numerics;

namespace TwoFluid.Tests.Numerics;

public class SweepTests
{
    [Fact]
    public void BlocksAndThreadsGiveWhatWholePassesGive() =>
        Gen.Select(Gen.Int[1, 6000], Gen.Int[1, 5], Gen.Int[1, 12], Gen.Int[0, 15])
            .Check(
                (cells, threads, passes, wholePass) =>
                    Assert.Equal(Smoothed(cells, 0, passes, wholePass), Smoothed(cells, threads, passes, wholePass)),
                count: 60);

    [Fact]
    public void AFailureOnAnyThreadReachesTheCaller()
    {
        static double Fail(CellRange range) => range.First is > 3000 and < 3600 ? throw new SolverException("no") : 0;
        Assert.Throws<SolverException>(new Sweep(5000, 4, new Pass(Fail)).Run);
    }

    /// <summary>Two fields after each has been made from the other's neighbours in turn, and each pass's largest.</summary>
    private static double[] Smoothed(int cells, int threads, int passes, int wholePass)
    {
        double[][] fields = [[.. Enumerable.Range(0, cells + 3).Select(i => Math.Sin(i))], new double[cells + 3]];
        double Smooth(CellRange range, double[] from, double[] to)
        {
            for (int f = range.First; f <= range.LastFace; f++)
            {
                to[f] += (0.3 * from[f - 1]) - (0.2 * from[f + 1]);
            }

            return range.FacesOf(to).ToArray().Max();
        }

        Pass Nth(int k) => new(range => Smooth(range, fields[k % 2], fields[1 - (k % 2)]), () => k == wholePass);
        var sweep = new Sweep(cells, threads, [.. Enumerable.Range(0, passes).Select(Nth)]);
        sweep.Run();
        sweep.Run();
        return [.. fields[0], .. fields[1], .. Enumerable.Range(0, passes).Select(k => sweep[k])];
    }
}
