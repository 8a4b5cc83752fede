using CsCheck;
using TwoFluid.Numerics;

namespace TwoFluid.Tests.Numerics;

/// <summary>Every lane type against <see cref="Math"/>. A lane that the machine lacks runs in software.</summary>
public class LaneTests
{
    private static readonly Gen<double> Ordinary = Gen.Double[-1e3, 1e3];
    private static readonly Gen<double> Positive = Gen.OneOf(
        Gen.Double[-300, 300].Select(x => Math.Pow(10, x)),
        Gen.Double[0.5, 2]);

    private interface IKernel
    {
        V Of<V>(V a, V b) where V : struct, ILane<V>;
    }

    [Fact]
    public void ArithmeticIsExact() =>
        Compare(
            new Arithmetic(), Ordinary,
            (a, b) => ((a + b) * (a - b) / (1 + Math.Sqrt(Math.Abs(b)))) + (Math.Min(a, b) * -Math.Max(a, 1)),
            _ => 0);

    [Fact]
    public void MasksSelectEachValueAlone() =>
        Compare(
            new Masks(),
            Gen.Int[-2, 2].Select(i => (double)i),
            (a, b) => (a < b && a > -1) || b < -1 ? a : 10 + b,
            _ => 0);

    [Fact]
    public void LogHoldsOverAllMagnitudes() => Compare(new Log(), Positive, (a, _) => Math.Log(a), _ => 1e-12);

    [Fact]
    public void ExpHoldsOverAllMagnitudes() =>
        Compare(new Exp(), Gen.Double[-700, 700], (a, _) => Math.Exp(a), x => 1e-12 * x);

    [Fact]
    public void PowFollowsMath() => Compare(new Pow(), Gen.Double[1e-3, 5], Math.Pow, x => 1e-11 * x);

    [Fact]
    public void BlendIsLinear() => Compare(new Blend(), Ordinary, (a, b) => (0.75 * a) + (0.25 * b), _ => 1e-12);

    [Fact]
    public void SmoothStepIsHermitesCubic() =>
        Compare(
            new SmoothStep(), Gen.Double[-1, 2],
            (a, _) =>
                a < 0 ? 0
                : a > 1 ? 1
                : (3 * a * a) - (2 * a * a * a),
            _ => 1e-15);

    [Fact]
    public void VectorExpSaturates()
    {
        Assert.Equal(1, Lane512.Exp(1e9)[0] / Math.Exp(700), 1e-12);
        Assert.Equal(1, LaneVector.Exp(double.NegativeInfinity)[0] / Math.Exp(-700), 1e-12);
    }

    [Fact]
    public void ReductionsSeeEveryPlace()
    {
        Reduce<LaneScalar>();
        Reduce<LaneVector>();
        Reduce<Lane512>();

        static void Reduce<V>() where V : struct, ILane<V>
        {
            for (int place = 0; place < V.Count; place++)
            {
                double[] values = Lanes.Allocate(0);
                values[place] = 3;
                V lane = V.Load(values, 0);
                Assert.True(V.Any(lane > 2.0));
                Assert.False(V.Any(lane > 3.0));
                Assert.Equal(3, Lanes.Largest(lane));
                values[place] = double.NaN;
                Assert.Equal(double.NaN, Lanes.Largest(V.Load(values, 0)));
            }
        }
    }

    private static void Compare(
        IKernel kernel, Gen<double> values, Func<double, double, double> exact, Func<double, double> tolerance)
    {
        const int Count = 500 * Lanes.Widest;
        var random = new PCG(1, 1);
        double[] Draw() => [.. Enumerable.Range(0, Count).Select(i => values.Generate(random, null, out _))];
        double[] a = Draw(), b = Draw();
        foreach (LaneKind kind in Enum.GetValues<LaneKind>())
        {
            double[] actual = Lanes.Run<Sweep, double[]>(new(kernel, a, b), kind);
            for (int i = 0; i < Count; i++)
            {
                double expected = exact(a[i], b[i]);
                Assert.True(
                    Math.Abs(actual[i] - expected) <= tolerance(expected),
                    $"{kind} at ({a[i]}, {b[i]}) gave {actual[i]}, not {expected}");
            }
        }
    }

    private readonly struct Sweep(IKernel kernel, double[] a, double[] b) : ILaneJob<double[]>
    {
        public double[] Run<V>() where V : struct, ILane<V>
        {
            double[] result = Lanes.Allocate(a.Length);
            for (int i = 0; i < a.Length; i += V.Count)
            {
                kernel.Of(V.Load(a, i), V.Load(b, i)).Store(result, i);
            }

            return result;
        }
    }

    private sealed class Arithmetic : IKernel
    {
        public V Of<V>(V a, V b)
            where V : struct, ILane<V> =>
            ((a + b) * (a - b) / (V.Sqrt(V.Abs(b)) + 1.0)) + (V.Min(a, b) * -V.Max(a, 1.0));
    }

    private sealed class Masks : IKernel
    {
        public V Of<V>(V a, V b)
            where V : struct, ILane<V> => V.Select(((a < b) & (a > -1.0)) | (b < -1.0), a, b + 10.0);
    }

    private sealed class Log : IKernel
    {
        public V Of<V>(V a, V b) where V : struct, ILane<V> => V.Log(a);
    }

    private sealed class Exp : IKernel
    {
        public V Of<V>(V a, V b) where V : struct, ILane<V> => V.Exp(a);
    }

    private sealed class Pow : IKernel
    {
        public V Of<V>(V a, V b) where V : struct, ILane<V> => Lanes.Pow(a, b);
    }

    private sealed class Blend : IKernel
    {
        public V Of<V>(V a, V b) where V : struct, ILane<V> => Lanes.Blend<V>(a, b, 0.25);
    }

    private sealed class SmoothStep : IKernel
    {
        public V Of<V>(V a, V b) where V : struct, ILane<V> => Lanes.SmoothStep(a);
    }
}
