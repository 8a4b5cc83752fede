using TwoFluid.Numerics;

namespace TwoFluid.Networks;

/// <summary>A rotodynamic pump behind a check valve.</summary>
/// <param name="Rates">Rising volume rates at the suction at full speed, m³/s, or one duty point.</param>
/// <param name="Heads">The head of one stage at each, m.</param>
public sealed record Pump(double[] Rates, double[] Heads) : Actuated
{
    /// <summary>The part of the shaft's work that becomes head. The rest warms the fluid.</summary>
    public double Efficiency { get; init; } = 0.75;

    /// <summary>The efficiency at each rate, in place of <see cref="Efficiency"/>.</summary>
    public double[]? Efficiencies { get; init; }

    /// <summary>The number of like stages in series.</summary>
    public int Stages { get; init; } = 1;

    /// <summary>The full speed, in revolutions per minute.</summary>
    /// <remarks>Where it is given, the curve is one for water and is corrected for viscosity.</remarks>
    public double? Rpm { get; init; }

    /// <summary>The part of the head that is left, with the suction's gas volume fraction for time.</summary>
    /// <remarks>By default it follows the correlation of Turpin, Lea and Bearden.</remarks>
    public Schedule? GasDegradation { get; init; }
}

/// <summary>A centrifugal or axial compressor behind a check valve.</summary>
/// <param name="Rates">Rising volume rates at the suction at full speed, from surge onwards, m³/s.</param>
/// <param name="Heads">The polytropic head at each, m.</param>
public sealed record Compressor(double[] Rates, double[] Heads) : Actuated
{
    /// <summary>The polytropic efficiency.</summary>
    public double Efficiency { get; init; } = 0.75;

    /// <summary>The polytropic efficiency at each rate, in place of <see cref="Efficiency"/>.</summary>
    public double[]? Efficiencies { get; init; }
}

/// <summary>A bend, a tee, a strainer or any other fixed loss of pressure.</summary>
/// <param name="LossCoefficient">The loss over the dynamic pressure of the mixture that enters.</param>
public sealed record Fitting(double LossCoefficient) : Device
{
    /// <summary>The bore that the velocity refers to, m; by default that of the pipe beside it.</summary>
    public double? Diameter { get; init; }
}
