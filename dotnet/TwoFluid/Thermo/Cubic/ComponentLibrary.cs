namespace TwoFluid.Thermo;

/// <summary>The built-in components.</summary>
/// <remarks>
/// Critical constants are the usual handbook values. Heat capacities are the polynomials of Poling,
/// Prausnitz and O'Connell (2001); alkanes beyond decane have decane's per unit mass.
/// </remarks>
internal static class ComponentLibrary
{
    private static readonly double[] DecaneHeatCapacity = [13.467, 4.139, 23.127, -30.477, 11.970];
    private static readonly Dictionary<string, Species> ByAlias = [];

    public static IReadOnlyList<Species> All { get; } =
    [
        Add("nitrogen N2", Family.Nitrogen, 28.0135, 126.1, 33.944, 0.0403, 90.1, 41, [3.539, -0.261, 0.007, 0.157, -0.099]),
        Add("CO2 carbon-dioxide", Family.CarbonDioxide, 44.01, 304.19, 73.815, 0.2276, 94.0, 78, [3.259, 1.356, 1.502, -2.374, 1.056]),
        Add("H2S hydrogen-sulphide hydrogen-sulfide", Family.HydrogenSulphide, 34.082, 373.4, 89.63, 0.090, 98.0, 80.1, [4.266, -3.438, 1.319, -1.331, 0.488]),
        Add("hydrogen H2", Family.Hydrogen, 2.01588, 33.145, 12.964, -0.219, 64.5, 34, [2.883, 3.681, -0.772, 0.692, -0.213]),
        Add("oxygen O2", Family.Nitrogen, 31.9988, 154.58, 50.43, 0.0222, 73.4, 53.5, [3.630, -1.794, 0.658, -0.601, 0.179]),
        Add("argon Ar", Family.Nitrogen, 39.948, 150.69, 48.63, -0.002, 74.6, 54, [2.5, 0, 0, 0, 0]),
        Add("helium He", Family.Hydrogen, 4.0026, 5.195, 2.276, -0.39, 57.3, 20, [2.5, 0, 0, 0, 0]),
        Add("CO carbon-monoxide", Family.Nitrogen, 28.010, 132.85, 34.94, 0.045, 93.1, 61.6, [3.912, -3.913, 1.182, -1.302, 0.515]),
        Add("methane C1 CH4", Family.Hydrocarbon, 16.043, 190.56, 45.99, 0.0115, 98.6, 77, [4.568, -8.975, 3.631, -3.407, 1.091]),
        Add("ethane C2 C2H6", Family.Hydrocarbon, 30.07, 305.32, 48.72, 0.0995, 145.5, 108, [4.178, -4.427, 5.660, -6.651, 2.487]),
        Add("propane C3 C3H8", Family.Hydrocarbon, 44.097, 369.83, 42.48, 0.1523, 200, 150.3, [3.847, 5.131, 6.011, -7.893, 3.079]),
        Add("i-butane iC4 isobutane iC4H10 2-methylpropane", Family.Hydrocarbon, 58.123, 408.14, 36.48, 0.177, 262.7, 181.5, [3.351, 17.883, 5.477, -8.099, 3.243]),
        Alkane("butane", 4, 58.123, 425.12, 37.96, 0.2002, 255, 189.9, [5.547, 5.536, 8.057, -10.571, 4.134]),
        Add("neopentane neoC5 2,2-dimethylpropane", Family.Hydrocarbon, 72.15, 433.75, 31.99, 0.196, 303.2, 225, [1.959, 38.191, 2.434, -5.175, 2.165]),
        Add("i-pentane iC5 isopentane iC5H12 2-methylbutane", Family.Hydrocarbon, 72.15, 460.39, 33.81, 0.2275, 308.3, 225, [1.959, 38.191, 2.434, -5.175, 2.165]),
        Alkane("pentane", 5, 72.15, 469.7, 33.7, 0.2515, 311, 231.5, [7.554, -0.368, 11.846, -14.939, 5.753]),
        Add("i-hexane iC6 isohexane 2-methylpentane", Family.Hydrocarbon, 86.177, 497.5, 30.1, 0.278, 366.7, 270, [2.096, 46.419, 3.124, -6.829, 2.902]),
        Alkane("hexane", 6, 86.177, 507.6, 30.25, 0.3013, 368, 271, [8.831, -0.166, 14.302, -18.314, 7.124]),
        Alkane("heptane", 7, 100.205, 540.2, 27.4, 0.3495, 428, 312.5, [9.634, 4.156, 15.494, -20.066, 7.770]),
        Alkane("octane", 8, 114.232, 568.7, 24.9, 0.3996, 492, 351.5, [10.824, 4.983, 17.751, -23.137, 8.980]),
        Alkane("nonane", 9, 128.258, 594.6, 22.9, 0.445, 555, 393, [12.152, 4.575, 20.416, -26.777, 10.465]),
        Alkane("decane", 10, 142.285, 617.7, 21.1, 0.4923, 624, 433.5, DecaneHeatCapacity),
        HeavyAlkane("undecane", 11, 639, 19.8, 0.537, 689, 744),
        HeavyAlkane("dodecane", 12, 658, 18.2, 0.576, 754, 752),
        HeavyAlkane("tridecane", 13, 675, 16.8, 0.618, 823, 760),
        HeavyAlkane("tetradecane", 14, 693, 15.7, 0.644, 894, 766),
        HeavyAlkane("pentadecane", 15, 708, 14.8, 0.685, 966, 772),
        HeavyAlkane("hexadecane", 16, 723, 14.0, 0.718, 1034, 777),
        HeavyAlkane("heptadecane", 17, 736, 13.4, 0.753, 1103, 781),
        HeavyAlkane("octadecane", 18, 747, 12.9, 0.800, 1189, 785),
        HeavyAlkane("nonadecane", 19, 755, 11.6, 0.845, 1260, 789),
        HeavyAlkane("eicosane", 20, 768, 10.7, 0.865, 1340, 792),
        Add("water H2O", Family.Water, 18.015, 647.3, 220.89, 0.344, 56, 52.6, [4.395, -4.186, 1.405, -1.564, 0.632]),
        Add("methanol MeOH CH3OH", Family.Methanol, 32.042, 512.64, 80.97, 0.565, 118, 88.8, [4.714, -6.986, 4.211, -4.443, 1.535], 796),
        Add("MEG ethylene-glycol monoethylene-glycol", Family.Glycol, 62.068, 720, 82, 0.521, 191, 147, [2.160, 26.015, 0.747, -2.802, 1.306], 1117),
    ];

    /// <summary>The component with this name or alias, whatever its case, blanks and hyphens.</summary>
    public static Species? Find(string name) => ByAlias.GetValueOrDefault(Key(name));

    private static string Key(string name) => string.Concat(name.Where(c => c is not (' ' or '-' or '_'))).ToUpperInvariant();

    private static Species HeavyAlkane(string stem, int carbons, double tc, double bar, double omega, double vc, double density)
    {
        double grams = (14.027 * carbons) + 2.016;
        double[] cp = [.. DecaneHeatCapacity.Select(c => c * grams / 142.285)];
        return Alkane(stem, carbons, grams, tc, bar, omega, vc, 33.5 + (40 * carbons), cp, density);
    }

    private static Species Alkane(string stem, int carbons, double grams, double tc, double bar, double omega, double vc, double parachor, double[] cp, double? density = null)
    {
        string formula = $"C{carbons}H{(2 * carbons) + 2}";
        string names = carbons < 10 ? $"n-{stem} nC{carbons}" : $"nC{carbons} n-{stem}";
        return Add($"{names} {stem} C{carbons} {formula} n{formula}", Family.Hydrocarbon, grams, tc, bar, omega, vc, parachor, cp, density);
    }

    // Arguments are in handbook units: g/mol, K, bar, cm³/mol, and cp/R's coefficients times 1, 1e3, 1e5, 1e8 and 1e11.
    private static Species Add(string names, Family family, double grams, double tc, double bar, double omega, double vc, double parachor, double[] cp, double? density = null)
    {
        string[] aliases = names.Split(' ');
        double[] heatCapacity = [cp[0], cp[1] * 1e-3, cp[2] * 1e-5, cp[3] * 1e-8, cp[4] * 1e-11];
        var species = new Species(aliases[0], family, grams / 1e3, tc, bar * 1e5, omega, vc * 1e-6, parachor, heatCapacity) { Density = density };
        foreach (string alias in aliases)
        {
            ByAlias.Add(Key(alias), species);
        }

        return species;
    }
}
