using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Numerics;

/// <summary>The lane types, narrowest first.</summary>
internal enum LaneKind { Scalar, Vector, VectorPair, Vector512, Pair }

/// <summary>Work that is written once and run on whichever lane type is chosen.</summary>
internal interface ILaneJob<out TResult>
{
    TResult Run<V>() where V : struct, ILane<V>;
}

/// <summary>The choice of lane type, and functions built from the lane operations.</summary>
internal static class Lanes
{
    /// <summary>Doubles in the widest lane.</summary>
    public const int Widest = 16;

    /// <summary>The widest lane that this machine runs, or the scalar one if TWOFLUID_SIMD is "off".</summary>
    public static LaneKind Default { get; } =
        string.Equals(Environment.GetEnvironmentVariable("TWOFLUID_SIMD"), "off", StringComparison.OrdinalIgnoreCase)
            ? LaneKind.Scalar
        : Vector512.IsHardwareAccelerated ? LaneKind.Vector512
        : Vector.IsHardwareAccelerated ? LaneKind.Vector
        : LaneKind.Scalar;

    /// <summary>The fastest lane for a pipe: pairs pay once few of their places would be padding.</summary>
    public static LaneKind For(int cells) => Default switch
    {
        LaneKind.Vector512 when cells >= 4 * LanePair.Count => LaneKind.Pair,
        LaneKind.Vector when cells >= 4 * LaneVectorPair.Count => LaneKind.VectorPair,
        _ => Default,
    };

    /// <remarks>
    /// The job is a struct, so that the ahead-of-time compiler sees which kernels are wanted on which lanes.
    /// </remarks>
    public static TResult Run<TJob, TResult>(TJob job, LaneKind? kind = null)
        where TJob : struct, ILaneJob<TResult> =>
        (kind ?? Default) switch
        {
            LaneKind.Pair => job.Run<LanePair>(),
            LaneKind.Vector512 => job.Run<Lane512>(),
            LaneKind.VectorPair => job.Run<LaneVectorPair>(),
            LaneKind.Vector => job.Run<LaneVector>(),
            _ => job.Run<LaneScalar>(),
        };

    /// <summary>
    /// An array with room for a whole lane to start at any of its first <paramref name="count"/> + 2 places.
    /// </summary>
    /// <remarks>With its header it fills whole cache lines, so that the next one is aligned too.</remarks>
    public static double[] Allocate(int count) =>
        CacheLines.Aligned<double>(((count + Widest + 4) / 8 * 8) + 5, first: 1, count);

    [MethodImpl(AggressiveInlining)]
    public static V Clamp<V>(V x, V low, V high) where V : struct, ILane<V> => V.Min(high, V.Max(low, x));

    /// <summary><paramref name="a"/> at weight 0, <paramref name="b"/> at weight 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Blend<V>(V a, V b, V weight) where V : struct, ILane<V> => V.MultiplyAdd(b - a, weight, a);

    /// <summary>0 below x = 0 and 1 above x = 1, with a continuous slope.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V SmoothStep<V>(V x) where V : struct, ILane<V>
    {
        x = Clamp<V>(x, 0.0, 1.0);
        return x * x * V.MultiplyAdd(x, -2.0, 3.0);
    }

    /// <summary>A power of a positive number.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Pow<V>(V x, V exponent) where V : struct, ILane<V> => V.Exp(exponent * V.Log(x));

    /// <summary>The largest of a lane's values; NaN if any is.</summary>
    public static double Largest<V>(V x) where V : struct, ILane<V>
    {
        double largest = x[0];
        for (int i = 1; i < V.Count; i++)
        {
            largest = Math.Max(largest, x[i]);
        }

        return largest;
    }
}
