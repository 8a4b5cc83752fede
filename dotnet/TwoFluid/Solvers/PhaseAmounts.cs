using System.Runtime.CompilerServices;

namespace TwoFluid.Solvers;

/// <summary>Arithmetic on amounts of each phase.</summary>
internal static class PhaseAmounts
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PerPhase Times(this PerPhase a, PerPhase b) => new(a[0] * b[0], a[1] * b[1], a[2] * b[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(this PerPhase a, PerPhase b) => (a[0] * b[0]) + (a[1] * b[1]) + (a[2] * b[2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Liquid(this PerPhase a) => a[PerPhase.Oil] + a[PerPhase.Water];

    /// <summary>Each over the sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PerPhase Fractions(this PerPhase a) => a * (1 / a.Sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PerPhase Positive(this PerPhase a) => new(Math.Max(a[0], 0), Math.Max(a[1], 0), Math.Max(a[2], 0));
}
