using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>
/// An alcohol or a glycol: its own constants at 20 °C and 1 atm, in SI, and how it mixes with water.
/// </summary>
/// <remarks>
/// Each property has one excess term, set to handbook values for the solutions near 20 °C. In the methods,
/// "brine" is the mass fraction of the solution that is water and salt.
/// </remarks>
internal sealed record Solvent(
    double MolarMass, double Density, double Expansion, double Modulus, double HeatCapacity,
    double Conductivity, double RoomTension, double TensionPerKelvin)
{
    /// <summary>K.</summary>
    public const double Room = 293.15;

    public static Solvent Methanol { get; } =
        new(WaterSolution.MethanolMolarMass, 791.7, 1.19e-3, 0.82e9, 2500, 0.203, 0.0226, 7.7e-5)
        {
            Contraction = 0.14,
            ExcessHeatCapacity = 1100,
            Vogel = (-11.85, 1292, 0),
            ExcessViscosity = (0, 3.4),
            Filippov = 0.72,
            ConnorsWright = (0.899, 0.777),
        };

    public static Solvent Meg { get; } =
        new(WaterSolution.MegMolarMass, 1113.2, 6.3e-4, 2.75e9, 2380, 0.253, 0.0484, 8.9e-5)
        {
            Contraction = 0.043,
            Vogel = (-10.521, 986.5, 145.29),
            ExcessViscosity = (-0.8, 0),
            Filippov = 0.42,
            ConnorsWright = (0.793, 0.825),
        };

    public static Solvent Ethanol { get; } =
        new(0.046068, 789.4, 1.084e-3, 0.89e9, 2396, 0.1645, 0.0224, 9.7e-5)
        {
            Contraction = 0.145,
            ExcessHeatCapacity = 2330,
            Vogel = (-12.675, 1743, 0),
            ExcessViscosity = (0, 4.1),
            Filippov = 0.61,
            ConnorsWright = (0.963, 0.897),
        };

    public static Solvent Teg { get; } = new(0.150173, 1123.5, 7.0e-4, 2.5e9, 2170, 0.196, 0.0456, 8.8e-5)
    {
        Contraction = 0.08,
        Vogel = (-10.365, 1031, 152.8),
        Filippov = 0.42,
        ConnorsWright = (0.793, 0.825),
    };

    /// <summary>The share by which a solution shrinks, over the product of the two mass fractions.</summary>
    public double Contraction { get; private init; }

    public double EnthalpyPerPascal => (1 - (Room * Expansion)) / Density;

    private double ExcessHeatCapacity { get; init; }

    /// <summary>Of ln(μ / Pa s) = A + B / (T − C).</summary>
    private (double A, double B, double C) Vogel { get; init; }

    /// <summary>Grunberg and Nissan's constant, and a part of it that falls as the cube of T.</summary>
    private (double Constant, double Falling) ExcessViscosity { get; init; }

    private double Filippov { get; init; }

    private (double A, double B) ConnorsWright { get; init; }

    /// <summary>m³/kg, at a pressure (Pa) and temperature (K), by Murnaghan's law.</summary>
    public Sloped<V> Volume<V>(V pressure, V temperature)
        where V : struct, ILane<V>
    {
        V squeezed = 1.0 + (pressure * (10 / Modulus)), cold = Lanes.Pow<V>(squeezed, -0.1) / Density;
        V volume = (1.0 + (Expansion * (temperature - Room))) * cold;
        return new(volume, -volume / (Modulus * squeezed), Expansion * cold);
    }

    /// <summary>What a kilogram of it adds to a solution's heat capacity, J/K.</summary>
    public V HeatCapacityIn<V>(V brine)
        where V : struct, ILane<V> => HeatCapacity + (ExcessHeatCapacity * brine);

    /// <summary>What it adds to ln(μ / Pa s) of a solution, over its mass fraction.</summary>
    public V LogViscosityIn<V>(V brine, V temperature)
        where V : struct, ILane<V>
    {
        V ratio = Room / temperature;
        return Vogel.A + (Vogel.B / (temperature - Vogel.C))
            + (brine * (ExcessViscosity.Constant + (ExcessViscosity.Falling * ratio * ratio * ratio)));
    }

    /// <summary>What it takes from the brine's conductivity, over its mass fraction, by Filippov.</summary>
    public V ConductivityLossIn<V>(V brine, V brineConductivity)
        where V : struct, ILane<V> => (brineConductivity - Conductivity) * (1.0 + (Filippov * brine));

    /// <summary>
    /// The tension (N/m) of a liquid once it holds a mole fraction of this, by Connors and Wright (1989).
    /// </summary>
    public V TensionWith<V>(V tension, V moleFraction, V temperature)
        where V : struct, ILane<V>
    {
        V own = V.Max(RoomTension - (TensionPerKelvin * (temperature - Room)), 1e-3),
            rest = 1.0 - moleFraction;
        V enrichment = 1.0 + (ConnorsWright.B * rest / (1.0 - (ConnorsWright.A * rest)));
        return tension - (enrichment * moleFraction * (tension - own));
    }
}
