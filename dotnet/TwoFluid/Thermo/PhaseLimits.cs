using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>Where a fluid would form phases that its table does not have.</summary>
internal sealed record PhaseLimits
{
    /// <summary>
    /// Water's cryoscopic slope R T²/ΔH, K: an ideal solution freezes this much lower per −ln x of water.
    /// </summary>
    private const double FreezingSlope = 103.2;

    /// <summary>
    /// The triple points, K, of the library's components that freeze within a table's range.
    /// </summary>
    private static readonly Dictionary<string, double> TriplePoints = new()
    {
        ["H2S"] = 187.7,
        ["ammonia"] = 195.5,
        ["methanol"] = 175.6,
        ["ethanol"] = 159,
        ["MEG"] = 260.2,
        ["n-butane"] = 134.9,
        ["n-pentane"] = 143.5,
        ["n-hexane"] = 177.8,
        ["n-heptane"] = 182.6,
        ["n-octane"] = 216.4,
        ["n-nonane"] = 219.7,
        ["nC10"] = 243.5,
        ["cyclohexane"] = 279.9,
        ["benzene"] = 278.7,
        ["toluene"] = 178,
    };

    /// <summary>For a table that is not known to be any particular fluid's.</summary>
    public static PhaseLimits Unknown { get; } = new();

    /// <summary>Whether the fluid is one substance.</summary>
    public bool IsPure { get; private init; }

    /// <summary>The feed's mole fraction of CO2.</summary>
    public double CarbonDioxide { get; private init; }

    /// <summary>The triple point of a fluid that is nearly all one component, K; 0 for any other.</summary>
    public double TriplePoint { get; private init; }

    /// <summary>That of its free water, K.</summary>
    public double FreezingPoint { get; private init; } = Constants.ZeroCelsius;

    /// <summary>Whether the fluid's model lets its free water evaporate.</summary>
    public bool WaterEvaporates { get; private init; }

    public static PhaseLimits Of(CompositionalFluid fluid)
    {
        const double NearlyAll = 0.9;
        (double[] feed, Species[] species) = ([.. fluid.Feed], fluid.Mixture.Species);
        double Moles(Func<Species, bool> counts) => feed.Where((_, i) => counts(species[i])).Sum();
        double water = Moles(one => one.Family == Family.Water),
            aqueous = Moles(one => one.IsAqueous);
        return new()
        {
            IsPure = feed.Max() > 1 - 1e-6,
            CarbonDioxide = Moles(one => one.Family == Family.CarbonDioxide),
            TriplePoint =
                feed.Max() > NearlyAll
                    ? TriplePoints.GetValueOrDefault(species[Array.IndexOf(feed, feed.Max())].Name)
                    : 0,
            FreezingPoint = aqueous > 0 ? Freezing(water / aqueous, fluid.Salinity) : Constants.ZeroCelsius,
            WaterEvaporates = true,
        };
    }

    /// <summary>
    /// For a fluid whose water is fresh or a brine of a density, kg/m³ at standard conditions.
    /// </summary>
    public static PhaseLimits OfBrine(double density)
    {
        // NaCl adds about 730 kg/m³ per mass fraction.
        const double Fresh = 1000,
            PerSalt = 730;
        return new()
        {
            FreezingPoint = Freezing(
                1,
                Math.Clamp((density - Fresh) / PerSalt, 0, WaterSolution.MaxSalinity)
            ),
        };
    }

    /// <summary>That of its free water (K), once added inhibitor leaves the water a mole fraction.</summary>
    public double FreezingPointWith(double waterMoles) =>
        FreezingPoint + Freezing(waterMoles, 0) - Constants.ZeroCelsius;

    /// <summary>
    /// Of an ideal solution, which real inhibitors better: so the warning comes a little early.
    /// </summary>
    private static double Freezing(double waterMoles, double salinity)
    {
        double ions = 2 * salinity / (1 - salinity) * WaterIapws.MolarMass / WaterSolution.SaltMolarMass;
        return waterMoles > 0
            ? Constants.ZeroCelsius + (FreezingSlope * Math.Log(waterMoles / (1 + (waterMoles * ions))))
            : 0;
    }
}
