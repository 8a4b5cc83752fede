using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Four = System.Runtime.Intrinsics.Vector256<double>;
using Vectors = System.Runtime.Intrinsics.Vector256;

namespace TwoFluid.Solvers;

/// <summary>Arithmetic on rows that have a value for each component, four components at a time.</summary>
/// <remarks>The width is the same on every machine, so that a checkpoint's rows fit them all.</remarks>
internal static class Rows
{
    public const int Width = 4;

    /// <summary>The length of a row that is padded to whole vectors.</summary>
    public static int Padded(int count) => (count + Width - 1) / Width * Width;

    /// <summary>A new row that starts with some values.</summary>
    public static Four[] Of(ReadOnlySpan<double> values)
    {
        var row = new Four[Padded(values.Length) / Width];
        values.CopyTo(Numbers(row));
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<double> Numbers(Span<Four> row) => MemoryMarshal.Cast<Four, double>(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Four> a, ReadOnlySpan<Four> b)
    {
        Four sum = default;
        for (int n = 0; n < a.Length; n++)
        {
            sum = Vectors.MultiplyAddEstimate(a[n], b[n], sum);
        }

        return Vectors.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(ReadOnlySpan<Four> row)
    {
        Four sum = default;
        foreach (Four values in row)
        {
            sum += values;
        }

        return Vectors.Sum(sum);
    }

    /// <summary>The sum of the differences' magnitudes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Distance(ReadOnlySpan<Four> a, ReadOnlySpan<Four> b)
    {
        Four sum = default;
        for (int n = 0; n < a.Length; n++)
        {
            sum += Vectors.Abs(a[n] - b[n]);
        }

        return Vectors.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(Four values) =>
        double.MaxNative(double.MaxNative(values[0], values[1]), double.MaxNative(values[2], values[3]));
}
