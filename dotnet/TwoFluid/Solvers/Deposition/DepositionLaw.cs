using TwoFluid.Closures;
using TwoFluid.Interphase;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>How fast wax deposits in one cell from oil that has lost none yet. SI.</summary>
/// <param name="Growth">Of the deposit's mean thickness around the wall, m/s.</param>
/// <param name="Solid">The share of the new deposit's mass that is wax. The rest is trapped oil.</param>
/// <param name="InBulk">The share of the oil's mass that is solid wax at the oil's own temperature.</param>
/// <param name="AtWall">The same at the temperature of the deposit's surface.</param>
internal readonly record struct DepositionRate(double Growth, double Solid, double InBulk, double AtWall)
{
    /// <summary>
    /// The oil's depletion once it has been exposed to this wall, by a backward Euler step.
    /// </summary>
    /// <remarks>
    /// Diffusion is driven by the wax that is dissolved in the bulk, beyond what the oil can hold at the
    /// wall. Crystals in the bulk dissolve again to make up for a loss, so the rate falls only once the
    /// depletion passes <see cref="InBulk"/>. It ends at <see cref="AtWall"/>.
    /// </remarks>
    /// <param name="depletion">The wax that a kilogram of the oil has lost so far, kg.</param>
    /// <param name="loss">What it would lose now at the full rate, kg.</param>
    public double Deplete(double depletion, double loss)
    {
        double drive = AtWall - InBulk;
        return loss == 0 || depletion >= AtWall ? depletion
            : depletion + loss <= InBulk ? depletion + loss
            : ((depletion * drive) + (loss * AtWall)) / (drive + loss);
    }
}

/// <summary>
/// Matzain's (1999) wax deposition: diffusion to a cold wall, less what shear strips off. SI.
/// </summary>
/// <param name="Appearance">The temperature below which wax precipitates, K.</param>
/// <param name="Content">The wax's share of the oil's mass.</param>
/// <param name="Temperatures">
/// Those of a measured precipitation curve, rising; empty for the typical one.
/// </param>
/// <param name="Precipitated">The share of the oil's mass that is solid at each.</param>
/// <param name="Tuning">Multiplies the growth.</param>
/// <param name="PlugStress">The wall's stress on the scrapings that a pig pushes, Pa.</param>
internal sealed record DepositionLaw(
    double Appearance, double Content, double[] Temperatures, double[] Precipitated, double Tuning,
    double PlugStress)
{
    /// <summary>A deposit that takes this share of the bore's diameter plugs the pipe.</summary>
    public const double Plugged = 0.9;

    /// <summary>
    /// Without a measured curve, the dissolved wax falls by a factor of e in so many kelvin.
    /// </summary>
    private const double Fold = 20;

    /// <summary>
    /// A typical paraffin's molar volume in m³/mol, and its oil's molar mass in kg/mol, for Wilke and Chang's
    /// (1955) diffusivity.
    /// </summary>
    private const double WaxVolume = 500e-6, OilMolarMass = 0.2;

    /// <summary>
    /// Chosen: below this speed, m/s, the growth fades to zero. The model is for flowing oil, and what only
    /// sways in a closed line gels where it lies.
    /// </summary>
    private const double LeastSpeed = 0.01;

    /// <summary>The rate in a cell.</summary>
    /// <param name="flow">In the cell.</param>
    /// <param name="row">The fluid's properties at the deposit's surface.</param>
    /// <param name="bulk">The fluid's temperature, K.</param>
    /// <param name="surface">That of the deposit's surface, K.</param>
    /// <param name="flux">The heat that leaves through it, W/m².</param>
    /// <param name="diameter">Inside the deposit, m.</param>
    /// <param name="thickness">Of the deposit, m.</param>
    public DepositionRate Rate(
        in LocalFlow flow, ReadOnlySpan<double> row, double bulk, double surface, double flux,
        double diameter, double thickness)
    {
        LocalPhase oil = flow.Oil;
        if (oil.Fraction < LocalFlow.Trace || oil.Speed == 0 || flux <= 0 || surface >= Appearance)
        {
            return default;
        }

        double diffusivity = Diffusivities.WilkeChang(
            surface, row[(int)Property.OilViscosity], OilMolarMass, association: 1, WaxVolume);
        double reynolds = Math.Max(oil.Density * oil.Speed * diameter / oil.Viscosity, 1);
        double solid = Math.Min(Math.Pow(reynolds, 0.15) / 8, 1);
        double mixture =
            (flow.Gas.Fraction * flow.Gas.Density)
            + (oil.Fraction * oil.Density)
            + (flow.Water.Fraction * flow.Water.Density);
        double density = flow.Regime switch
        {
            Regime.Annular or Regime.Mist => Math.Sqrt(mixture * oil.Density),
            Regime.Slug or Regime.Churn or Regime.Bubble or Regime.DispersedBubble => mixture,
            _ => oil.Density,
        };
        double stripping = 1 + (0.055 * Math.Pow(density * oil.Speed * thickness / oil.Viscosity, 1.4));
        double oiled = flow.IsStratified
            ? LocalFlow.Wetted(flow.Holdup) - LocalFlow.Wetted(flow.Water.Fraction)
            : oil.Fraction / flow.Holdup;
        double moving = Math.Min(oil.Speed / LeastSpeed, 1);
        (double atWall, double solubility) = Precipitation(surface);
        double diffusion = diffusivity * solubility * flux / row[(int)Property.OilConductivity];
        return new(
            Tuning * moving * moving * oiled * 15 / solid * diffusion / stripping, solid,
            Math.Min(Precipitation(bulk).Solid, atWall), atWall);
    }

    /// <summary>
    /// The share of the oil's mass that is solid, and the rise of the dissolved share per kelvin.
    /// </summary>
    private (double Solid, double Solubility) Precipitation(double t)
    {
        if (t >= Appearance)
        {
            return default;
        }

        if (Temperatures.Length == 0)
        {
            double dissolved = Content * Math.Exp((t - Appearance) / Fold);
            return (Content - dissolved, dissolved / Fold);
        }

        int above = 0;
        while (above < Temperatures.Length && Temperatures[above] <= t)
        {
            above++;
        }

        if (above == 0 || above == Temperatures.Length)
        {
            return (Precipitated[Math.Max(above - 1, 0)], 0);
        }

        double slope =
            (Precipitated[above - 1] - Precipitated[above]) / (Temperatures[above] - Temperatures[above - 1]);
        return (Precipitated[above] + (slope * (Temperatures[above] - t)), slope);
    }
}
