using System.Runtime.CompilerServices;

namespace TwoFluid.Numerics;

/// <summary>The polynomial parts of the vector lanes' logarithm and exponential.</summary>
/// <remarks>Shorter than the framework's, which reach the last bit and check for special values.</remarks>
internal static class Series
{
    /// <summary>Added to a double's bits, makes the exponent step at √½ instead of 1.</summary>
    public const long RootHalfToOne = 0x3FF0000000000000 - 0x3FE6A09E667F3BCD;

    /// <summary>The bits of 1.5 · 2^52, whose last bits hold any integer added to it.</summary>
    public const long RounderBits = 0x4338000000000000;

    private const double Rounder = 6755399441055744.0;
    private const double Ln2 = 0.6931471805599453;

    /// <summary>ln(m · 2^n) for m in [√½, √2), given n plus the rounder.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Log<V>(V m, V shiftedExponent) where V : struct, ILane<V>
    {
        V s = (m - 1.0) / (m + 1.0), z = s * s, z2 = z * z;
        V low = V.MultiplyAdd(z2, V.MultiplyAdd(z, 2.0 / 7, 2.0 / 5), V.MultiplyAdd(z, 2.0 / 3, 2.0));
        V high = V.MultiplyAdd(z2, V.MultiplyAdd(z, 2.0 / 15, 2.0 / 13), V.MultiplyAdd(z, 2.0 / 11, 2.0 / 9));
        return V.MultiplyAdd(s, V.MultiplyAdd(z2 * z2, high, low), (shiftedExponent - Rounder) * Ln2);
    }

    /// <summary>e^x / 2^n, with n plus the rounder in <paramref name="shiftedExponent"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Exp<V>(V x, out V shiftedExponent) where V : struct, ILane<V>
    {
        x = V.Min(700.0, V.Max(-700.0, x));
        shiftedExponent = V.MultiplyAdd(x, 1 / Ln2, Rounder);
        V r = V.MultiplyAdd(shiftedExponent - Rounder, -Ln2, x), r2 = r * r, r4 = r2 * r2;
        V low = V.MultiplyAdd(r2, V.MultiplyAdd(r, 1.0 / 6, 0.5), r + 1.0);
        V middle = V.MultiplyAdd(r2, V.MultiplyAdd(r, 1.0 / 5040, 1.0 / 720), V.MultiplyAdd(r, 1.0 / 120, 1.0 / 24));
        V high = V.MultiplyAdd(r2, 1.0 / 3628800, V.MultiplyAdd(r, 1.0 / 362880, 1.0 / 40320));
        return V.MultiplyAdd(r4, V.MultiplyAdd(r4, high, middle), low);
    }
}
