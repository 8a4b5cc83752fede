using System.Runtime.CompilerServices;

namespace TwoFluid.Solvers;

/// <summary>A symmetric, positive definite matrix over two or three phases, factored as L D Lᵀ.</summary>
/// <remarks>For two phases, give the third a diagonal of 1 and zeros beside it.</remarks>
internal readonly struct PhaseMatrix
{
    private readonly double l10, l20, l21, perD0, perD1, perD2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PhaseMatrix(double a00, double a10, double a11, double a20, double a21, double a22)
    {
        perD0 = 1 / a00;
        (l10, l20) = (a10 * perD0, a20 * perD0);
        perD1 = 1 / (a11 - (l10 * a10));
        l21 = (a21 - (l20 * a10)) * perD1;
        perD2 = 1 / (a22 - (l20 * a20) - (l21 * (a21 - (l20 * a10))));
    }

    /// <summary>The inverse times a vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double, double, double) Solve((double, double, double) known)
    {
        (double b0, double b1, double b2) = known;
        b1 -= l10 * b0;
        double x2 = (b2 - (l20 * b0) - (l21 * b1)) * perD2, x1 = (b1 * perD1) - (l21 * x2);
        return ((b0 * perD0) - (l10 * x1) - (l20 * x2), x1, x2);
    }
}
