using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using TwoFluid.Numerics;

namespace TwoFluid.Benchmarks;

/// <summary>Time per value of the lanes' logarithm and exponential. The scalar lane calls <see cref="Math"/>.</summary>
[MemoryDiagnoser]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class LaneBenchmarks
{
    private const int Count = 1024;

    private readonly double[] input = [.. Enumerable.Range(1, Count).Select(i => 0.01 * i)];
    private readonly double[] output = Lanes.Allocate(Count);

    [Benchmark(OperationsPerInvoke = Count, Baseline = true), BenchmarkCategory("Log")]
    public void LogScalar() => Log<LaneScalar>();

    [Benchmark(OperationsPerInvoke = Count), BenchmarkCategory("Log")]
    public void LogVector() => Log<LaneVector>();

    [Benchmark(OperationsPerInvoke = Count), BenchmarkCategory("Log")]
    public void Log512() => Log<Lane512>();

    [Benchmark(OperationsPerInvoke = Count, Baseline = true), BenchmarkCategory("Exp")]
    public void ExpScalar() => Exp<LaneScalar>();

    [Benchmark(OperationsPerInvoke = Count), BenchmarkCategory("Exp")]
    public void ExpVector() => Exp<LaneVector>();

    [Benchmark(OperationsPerInvoke = Count), BenchmarkCategory("Exp")]
    public void Exp512() => Exp<Lane512>();

    private void Log<V>() where V : struct, ILane<V>
    {
        for (int i = 0; i < Count; i += V.Count)
        {
            V.Log(V.Load(input, i)).Store(output, i);
        }
    }

    private void Exp<V>() where V : struct, ILane<V>
    {
        for (int i = 0; i < Count; i += V.Count)
        {
            V.Exp(V.Load(input, i)).Store(output, i);
        }
    }
}
