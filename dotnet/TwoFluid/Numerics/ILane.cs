namespace TwoFluid.Numerics;

/// <summary>One or more doubles that a kernel treats as a single number.</summary>
/// <remarks>
/// Comparisons give a mask, which only <c>&amp;</c>, <c>|</c>, <see cref="Select"/> and
/// <see cref="Any"/> may read. Loads and stores are unchecked in release builds: take arrays from
/// <see cref="Lanes.Allocate"/>. The JIT stops inlining after about 200 lane operations in one
/// method, so split longer kernels.
/// </remarks>
internal interface ILane<V>
    where V : struct, ILane<V>
{
    static abstract int Count { get; }

    static abstract implicit operator V(double value);
    static abstract V operator +(V a, V b);
    static abstract V operator -(V a, V b);
    static abstract V operator *(V a, V b);
    static abstract V operator /(V a, V b);
    static abstract V operator -(V a);
    static abstract V operator <(V a, V b);
    static abstract V operator >(V a, V b);
    static abstract V operator &(V a, V b);
    static abstract V operator |(V a, V b);

    static abstract V Load(double[] array, int index);
    static abstract V Select(V mask, V whereTrue, V whereFalse);
    static abstract bool Any(V mask);
    static abstract V Min(V a, V b);
    static abstract V Max(V a, V b);
    static abstract V Abs(V a);
    static abstract V Sqrt(V a);

    /// <summary>a · b + c.</summary>
    static abstract V MultiplyAdd(V a, V b, V c);

    /// <summary>Natural logarithm of a positive, normal number, within 1e-12.</summary>
    static abstract V Log(V a);

    /// <summary>e to the power a, within 1e-12; vector lanes saturate beyond ±700.</summary>
    static abstract V Exp(V a);

    double this[int index] { get; }

    void Store(double[] array, int index);
}
