namespace TwoFluid.Networks;

/// <summary>How free gas at the suction lowers a centrifugal pump's head.</summary>
/// <remarks>
/// The correlation of Turpin, Lea and Bearden (1986) for radial and mixed-flow submersible stages, as
/// secondary sources give it. With x the gas's volume over the liquid's, divided by the suction pressure in
/// psia, the head that is left is exp(410 x − 346,430 x²). That exceeds 1 for a little gas, which is taken
/// as no loss. Gas with only drops in it is one fluid again to the impeller, and gets the whole head.
/// </remarks>
internal static class GassyPump
{
    private const double PascalsPerPsi = 6894.757, Linear = 410, Quadratic = 346_430;

    /// <summary>The pump surges above this x, where it has 85 % of its head, and the tests end.</summary>
    private const double SurgeLimit = 3.0 / 2000;

    /// <summary>Chosen: the gas volume fractions between which the head returns.</summary>
    private const double LockedUpTo = 0.9, MistFrom = 0.95;

    /// <param name="gas">The gas's volume fraction at the suction.</param>
    /// <param name="pressure">There, Pa.</param>
    public static double HeadFactor(double gas, double pressure)
    {
        double x = gas / Math.Max(1 - gas, 1e-9) * PascalsPerPsi / Math.Max(pressure, 1);
        double returned = (gas - LockedUpTo) / (MistFrom - LockedUpTo);
        return Math.Min(Math.Max(Math.Exp(x * (Linear - (Quadratic * x))), returned), 1);
    }

    /// <summary>
    /// The gas volume fraction at which a pump starts to surge, at a suction pressure in Pa.
    /// </summary>
    public static double SurgeFraction(double pressure) =>
        1 - (1 / (1 + (SurgeLimit * pressure / PascalsPerPsi)));
}
