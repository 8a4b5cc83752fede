using TwoFluid.Numerics;

namespace TwoFluid.Assurance;

/// <summary>The fastest and slowest flows that operators allow, m/s.</summary>
internal static class VelocityLimits
{
    /// <summary>API RP 14E, for the mixture's density without slip. The factor is in its field units: 100 for continuous service without sand.</summary>
    public static double ErosionalApi(double density, double factor) => 1.22 * factor / Math.Sqrt(density);

    /// <summary>The gas velocity that lifts the largest drop in a near-vertical pipe, by Turner, Hubbard and Dukler (1969), without their 20 % allowance.</summary>
    public static double LoadingTurner(double tension, double liquidDensity, double gasDensity) =>
        3.09 * Math.Pow(tension * Constants.Gravity * Math.Max(liquidDensity - gasDensity, 0) / (gasDensity * gasDensity), 0.25);
}
