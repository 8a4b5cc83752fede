using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Assurance;

/// <summary>
/// An oil's wax, and how it deposits by Matzain's (1999) model: diffusion to a cold wall, less what shear
/// strips off. SI.
/// </summary>
/// <remarks>The rate can be wrong severalfold until <see cref="Tuning"/> is set from measurements.</remarks>
/// <param name="Appearance">The temperature below which wax precipitates, K.</param>
/// <param name="Content">The wax's share of the oil's mass.</param>
public sealed record Wax(double Appearance, double Content)
{
    /// <summary>
    /// Rising temperatures of a measured precipitation curve, the last at <see cref="Appearance"/>; empty for the
    /// typical shape.
    /// </summary>
    public double[] Temperatures { get; init; } = [];

    /// <summary>The share of the oil's mass that is solid at each of <see cref="Temperatures"/>.</summary>
    public double[] Precipitated { get; init; } = [];

    /// <summary>Multiplies the growth, to match a loop test or the field.</summary>
    public double Tuning { get; init; } = 1;

    /// <summary>The wall's shear stress on the plug of scrapings that a pig pushes ahead of it, Pa.</summary>
    public double PlugStress { get; init; } = 100;

    /// <summary>Its values as the solvers use them.</summary>
    /// <exception cref="InputException">One is out of range.</exception>
    internal DepositionLaw Law()
    {
        bool curve = Temperatures.Length == Precipitated.Length
            && Temperatures.Zip(Temperatures.Skip(1)).All(pair => pair.First < pair.Second)
            && Precipitated.Zip(Precipitated.Skip(1)).All(pair => pair.First >= pair.Second);
        return curve && Appearance > 0 && Content is >= 0 and <= 1 && Tuning >= 0 && PlugStress >= 0
            ? new(Appearance, Content, [.. Temperatures], [.. Precipitated], Tuning, PlugStress)
            : throw new InputException(
                "A wax needs an appearance temperature above 0 K, a content from 0 to 1, and no "
                + "negative tuning or plug stress. Its curve needs rising temperatures, each with a solid "
                + $"share that is no higher than the last. Got {this}.");
    }
}
