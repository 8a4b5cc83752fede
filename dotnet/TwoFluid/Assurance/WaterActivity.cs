using TwoFluid.Thermo;

namespace TwoFluid.Assurance;

/// <summary>The activity of water that holds salt and inhibitors. The solutes' effects on its logarithm add.</summary>
internal static class WaterActivity
{
    /// <summary>Terms of Margules's series in the inhibitor's mole fraction, fitted to the methane hydrates of Semenov et al. (2023, 2024).</summary>
    private const double MethanolSquare = 0.85, MethanolCube = -2.0, MegSquare = 1.35;

    public static double Log(WaterSolution solution)
    {
        double water = 1 - solution.Salt - solution.Methanol - solution.Meg;
        double Share(double mass, double molarMass) => mass / molarMass / ((mass / molarMass) + (water / WaterIapws.MolarMass));
        double methanol = Share(solution.Methanol, WaterSolution.MethanolMolarMass), meg = Share(solution.Meg, WaterSolution.MegMolarMass);

        // Salt is counted per kilogram of all solvents, or the water that an inhibitor displaces would count twice.
        double molality = solution.Salt / WaterSolution.SaltMolarMass / (1 - solution.Salt);
        return Math.Log(1 - methanol) - (methanol * methanol * (MethanolSquare + (MethanolCube * methanol)))
            + Math.Log(1 - meg) - (MegSquare * meg * meg)
            - (2 * molality * WaterIapws.MolarMass * OsmoticPitzer(molality));
    }

    /// <summary>The osmotic coefficient of NaCl at 25 °C, by Pitzer and Mayorga (1973), to 6 mol/kg.</summary>
    public static double OsmoticPitzer(double molality)
    {
        double root = Math.Sqrt(molality);
        return 1 - (0.392 * root / (1 + (1.2 * root))) + (molality * (0.0765 + (0.2664 * Math.Exp(-2 * root)))) + (0.00127 * molality * molality);
    }
}
