namespace TwoFluid.Numerics;

/// <summary>Physical constants in SI.</summary>
internal static class Constants
{
    public const double Gravity = 9.80665;
    public const double GasConstant = 8.314462618;
    public const double Atmosphere = 101325;
    public const double ZeroCelsius = 273.15;

    /// <summary>The tension, N/m, between phases that have become alike; closures divide by it.</summary>
    public const double LeastTension = 1e-7;
}
