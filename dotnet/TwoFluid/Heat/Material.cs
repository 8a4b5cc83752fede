namespace TwoFluid.Heat;

/// <summary>The thermal properties of a solid, or of a fluid that is sealed in a wall.</summary>
/// <param name="Conductivity">W/(m K).</param>
/// <param name="Density">kg/m³.</param>
/// <param name="HeatCapacity">J/(kg K).</param>
public sealed record Material(double Conductivity, double Density, double HeatCapacity)
{
    private static readonly OrderedDictionary<string, Material> Library = new()
    {
        ["carbon_steel"] = new(50, 7850, 480),
        ["stainless_steel"] = new(15, 7950, 500),
        ["duplex_steel"] = new(16, 7800, 480),
        ["fbe"] = new(0.3, 1400, 1000),
        ["polypropylene"] = new(0.22, 900, 1900),
        ["polypropylene_foam"] = new(0.17, 730, 2000),
        ["polyethylene"] = new(0.4, 950, 2000),
        ["polyurethane"] = new(0.19, 1150, 1700),
        ["pu_foam"] = new(0.035, 80, 1500),
        ["syntactic_foam"] = new(0.15, 650, 1100),
        ["aerogel"] = new(0.015, 150, 1000),
        ["mineral_wool"] = new(0.04, 120, 840),
        ["rubber"] = new(0.26, 1300, 1700),
        ["asphalt"] = new(0.7, 1300, 1500),
        ["concrete"] = new(1.4, 2400, 880),
        ["cement"] = new(0.9, 1900, 1000),
        ["soil"] = new(1.5, 1900, 1400),
        ["rock"] = new(2.3, 2400, 900),
        ["wax"] = new(0.25, 900, 2300),

        // Sea water and air at 50 °C and 1 atm. The air lies between walls of oxidised steel.
        ["brine"] = new(0.64, 1014, 4010) { Viscosity = 5.9e-4, Expansion = 4.6e-4 },
        ["air"] = new(0.028, 1.09, 1007) { Viscosity = 1.96e-5, Expansion = 3.1e-3, Emissivity = 0.8 },
    };

    /// <summary>Of a fluid, which also carries heat by free convection, Pa s; null for a solid.</summary>
    public double? Viscosity { get; init; }

    /// <summary>A fluid's expansion by volume, 1/K.</summary>
    public double Expansion { get; init; }

    /// <summary>Of the walls that radiate across a transparent fluid; 0 if the fluid is opaque.</summary>
    public double Emissivity { get; init; }

    /// <summary>The names of the built-in materials.</summary>
    public static string[] Names() => [.. Library.Keys];

    /// <summary>Typical values for one of <see cref="Names"/>.</summary>
    /// <exception cref="InputException">There is no such material.</exception>
    public static Material Named(string name) =>
        Library.GetValueOrDefault(name)
        ?? throw new InputException(
            $"There is no material named '{name}'. There are: {string.Join(", ", Library.Keys)}.");
}

/// <summary>One layer of a wall.</summary>
/// <param name="Material">What it is made of.</param>
/// <param name="Thickness">m.</param>
/// <param name="Shells">
/// How many shells resolve its temperature; 0 chooses by the time that heat takes to cross it.
/// </param>
public sealed record Layer(Material Material, double Thickness, int Shells = 0)
{
    /// <summary>The root of the time that heat takes to cross the layer, √s.</summary>
    internal double Depth => Thickness * Math.Sqrt(Material.Density * Material.HeatCapacity / Material.Conductivity);

    internal bool IsValid =>
        Thickness > 0
        && Material is { Conductivity: > 0, Density: >= 0, HeatCapacity: >= 0 }
        && Material is { Viscosity: null or > 0, Expansion: >= 0, Emissivity: >= 0 and <= 1 }
        && double.IsFinite(Depth)
        && Shells >= 0;
}
