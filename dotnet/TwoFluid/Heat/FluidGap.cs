using TwoFluid.Numerics;

namespace TwoFluid.Heat;

/// <summary>
/// A sealed layer of fluid between two solid ones, such as a well's annulus above its packer.
/// </summary>
/// <remarks>
/// Free convection multiplies the fluid's conductivity by 0.049 Ra^⅓ Pr^0.074, with the Rayleigh number of
/// the gap's width. This is Dropkin and Somerscales's law for upright layers, as it is used for wells; the
/// formula is from a secondary source. The two walls also radiate to each other as grey cylinders.
/// </remarks>
internal sealed class FluidGap
{
    /// <summary>Chosen: the temperatures of the two walls, K, for a resistance before any run.</summary>
    private const double NominalInside = 325, NominalOutside = 315;

    private const double StefanBoltzmann = 5.670374e-8;

    /// <summary>
    /// Of the still fluid in W/(m K), of convection at a drop of 1 K, and of radiation in W/(m K⁴).
    /// </summary>
    private readonly double conduction, convection, radiation;

    /// <param name="fluid">What fills the gap.</param>
    /// <param name="inner">The diameter of its inner wall, m.</param>
    /// <param name="outer">That of its outer wall, m.</param>
    public FluidGap(Material fluid, double inner, double outer)
    {
        double viscosity = fluid.Viscosity!.Value, width = (outer - inner) / 2, e = fluid.Emissivity;
        double prandtl = viscosity * fluid.HeatCapacity / fluid.Conductivity;
        double rayleighPerKelvin = Constants.Gravity * fluid.Expansion * Math.Pow(width, 3) * prandtl
            * Math.Pow(fluid.Density / viscosity, 2);
        conduction = 1 / RadialWall.Resistance(inner, outer, fluid.Conductivity);
        convection = conduction * 0.049 * Math.Cbrt(rayleighPerKelvin) * Math.Pow(prandtl, 0.074);
        radiation = Math.PI * inner * StefanBoltzmann * e / (1 + ((1 - e) * inner / outer));
        NominalResistance = Resistance(NominalInside, NominalOutside);
    }

    /// <summary>K m/W.</summary>
    public double NominalResistance { get; }

    /// <summary>The resistance of a metre between walls at two temperatures, K m/W.</summary>
    public double Resistance(double inside, double outside) => 1
        / (Math.Max(conduction, convection * Math.Cbrt(Math.Abs(inside - outside)))
            + (radiation * ((inside * inside) + (outside * outside)) * (inside + outside)));
}
