using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>
/// Liquid water with dissolved salt (as NaCl), methanol and MEG, given as mass fractions of the whole solution.
/// </summary>
/// <remarks>
/// Enthalpy and entropy are zero at the triple point of water. The solvents mix by mass, with one excess
/// term per property, set to handbook values for their solutions near 20 °C.
/// </remarks>
/// <param name="Salt">Mass fraction of salt.</param>
/// <param name="Methanol">Mass fraction of methanol.</param>
/// <param name="Meg">Mass fraction of monoethylene glycol.</param>
public sealed record WaterSolution(double Salt = 0, double Methanol = 0, double Meg = 0)
{
    /// <summary>The largest mass fraction of salt in the brine that the correlations serve.</summary>
    internal const double MaxSalinity = 0.3;

    /// <summary>kg/mol.</summary>
    internal const double SaltMolarMass = 0.058443, MethanolMolarMass = 0.032042, MegMolarMass = 0.062068;

    /// <summary>Water with nothing in it.</summary>
    public static WaterSolution Pure { get; } = new();

    /// <summary>Mean molar mass, kg/mol, counting salt as undissociated.</summary>
    public double MolarMass =>
        1
        / (
            ((Brine - Salt) / WaterIapws.MolarMass)
            + (Salt / SaltMolarMass)
            + (Methanol / Solvent.Methanol.MolarMass)
            + (Meg / Solvent.Meg.MolarMass)
            + (Ethanol / Solvent.Ethanol.MolarMass)
            + (Teg / Solvent.Teg.MolarMass));

    /// <summary>Mass fraction of ethanol.</summary>
    internal double Ethanol { get; init; }

    /// <summary>Mass fraction of triethylene glycol.</summary>
    internal double Teg { get; init; }

    /// <summary>Mass fraction of the alcohols and glycols together.</summary>
    internal double Inhibitors => Methanol + Meg + Ethanol + Teg;

    private double Brine => 1 - Inhibitors;

    // In pure methanol or MEG the brine's share is only rounding error, and cannot be divided by.
    private double Salinity => Salt > 0 && Brine > 1e-12 ? Salt / Brine : 0;

    private double Molality => Salinity / (1 - Salinity) / SaltMolarMass;

    /// <summary>The brine that has a density (kg/m3) at standard conditions.</summary>
    /// <exception cref="InputException">No brine has that density.</exception>
    public static WaterSolution WithDensity(double density)
    {
        static double Standard(double salt) =>
            new WaterSolution(salt).Density(StandardState.Pressure, StandardState.Temperature);

        // Handbooks round fresh water down to 998 kg/m3.
        if (!(density >= 997 && density <= Standard(MaxSalinity)))
        {
            throw new InputException(
                $"water_density must lie between 997 (fresh) and {Standard(MaxSalinity):F0} kg/m3 (saturated brine), got {density:G6}"
            );
        }

        return density <= Standard(0)
            ? Pure
            : new(MathNet.Numerics.RootFinding.Brent.FindRoot(salt => Standard(salt) - density, 0, MaxSalinity, 1e-10));
    }

    /// <summary>The solution with every solute's mass fraction multiplied by a factor.</summary>
    internal WaterSolution Scaled(double factor) =>
        new(factor * Salt, factor * Methanol, factor * Meg) { Ethanol = factor * Ethanol, Teg = factor * Teg };

    /// <summary>Tension between oil and water, N/m, from their tensions against the gas.</summary>
    /// <remarks>
    /// Fowkes (1964): only the dispersive 30 % of water's tension attracts a hydrocarbon. Clean alkanes give
    /// 0.051 N/m; the surfactants of a crude oil may halve that.
    /// </remarks>
    internal static double OilTension(double gasWaterTension, double gasOilTension) =>
        gasWaterTension + gasOilTension - (2 * Math.Sqrt(0.3 * gasWaterTension * Math.Max(gasOilTension, 0)));

    /// <summary>Density, kg/m3, at a pressure (Pa) and temperature (K).</summary>
    public double Density(double pressure, double temperature) =>
        1 / Volume(WaterIapws.State(pressure, temperature).Volume, pressure, temperature);

    /// <summary>
    /// The solution at a pressure (Pa) and temperature (K), as a phase with the given share of a fluid's mass.
    /// </summary>
    public Phase At(double pressure, double temperature, double massFraction = 1)
    {
        (double pureVolume, double h, double s, double cp) = WaterIapws.State(pressure, temperature);
        double v = Volume(pureVolume, pressure, temperature), water = Brine - Salt;

        // The solutes add a constant heat capacity; the salt's is its apparent one, negative when dilute.
        (double added, double work) = (Salt * (-1900 + (4950 * Math.Sqrt(Salinity))), Salt * 3.3e-4);
        foreach ((Solvent solvent, double mass) in Solvents())
        {
            added += mass * solvent.HeatCapacityIn<LaneScalar>(Brine).Value;
            work += mass * solvent.EnthalpyPerPascal;
        }

        cp = (water * cp) + added;

        const double Squeeze = 1e3, Warming = 1e-3;
        double perPascal = ((1 / Density(pressure + Squeeze, temperature)) - v) / Squeeze;
        double perKelvin = ((1 / Density(pressure, temperature + Warming)) - v) / Warming;
        double isentropic = Math.Min(perPascal + (temperature * perKelvin * perKelvin / cp), 0.3 * perPascal);

        double t = Math.Clamp(temperature, WaterIapws.Coldest, WaterIapws.Hottest);
        double pureDensity = 1 / (t == temperature ? pureVolume : WaterIapws.State(pressure, t).Volume);
        return new()
        {
            MassFraction = massFraction,
            Density = 1 / v,
            Viscosity = Viscosity(pureDensity, t),
            HeatCapacity = cp,
            Conductivity = Conductivity(pureDensity, t),
            Enthalpy = (water * h) + (added * (temperature - WaterIapws.TripleTemperature)) + (work * pressure),
            Entropy = (water * s) + (added * Math.Log(temperature / WaterIapws.TripleTemperature)),
            MolarMass = MolarMass,
            Z = pressure * v * MolarMass / (Constants.GasConstant * temperature),
            SoundSpeed = v / Math.Sqrt(-isentropic),
            JouleThomson = ((temperature * perKelvin) - v) / cp,
        };
    }

    /// <summary>Tension against a hydrocarbon gas, N/m, at a temperature (K) and gas density (kg/m3).</summary>
    /// <remarks>
    /// It falls with the gas's density as in Sutton (2009), rises by 1.64 mN/m per mol/kg of salt, and
    /// follows Connors and Wright (1989) with a solvent.
    /// </remarks>
    public double GasTension(double temperature, double gasDensity)
    {
        double t = Math.Clamp(temperature, WaterIapws.Coldest, WaterIapws.Hottest);
        double tension = WaterIapws.SurfaceTension(t) + (1.64e-3 * Molality), moles = Brine / WaterIapws.MolarMass;
        foreach ((Solvent solvent, double mass) in Solvents())
        {
            moles += mass / solvent.MolarMass;
            tension = solvent.TensionWith<LaneScalar>(tension, mass / solvent.MolarMass / moles, t).Value;
        }

        return tension * Math.Pow(1 - (Math.Min(gasDensity, 800) / 2350), 3.6667);
    }

    private double Volume(double pureVolume, double pressure, double temperature)
    {
        if (Salt == 0 && Brine == 1)
        {
            return pureVolume;
        }

        // Batzle and Wang (1992), in MPa, °C and g/cm3, within the range of their data.
        double s = Salinity,
            p = Math.Min(pressure / 1e6, 100),
            t = Math.Clamp(temperature, WaterIapws.Coldest, WaterIapws.Hottest) - Constants.ZeroCelsius;
        double gain =
            s
            * (
                0.668
                + (0.44 * s)
                + (1e-6 * ((300 * p) - (2400 * p * s) + (t * (80 + (3 * t) - (3300 * s) - (13 * p) + (47 * p * s))))));
        (double ideal, double contraction) = (Brine / ((1 / pureVolume) + (1000 * gain)), 0);
        foreach ((Solvent solvent, double mass) in Solvents())
        {
            ideal += mass * solvent.Volume<LaneScalar>(pressure, temperature).Value.Value;
            contraction += mass * solvent.Contraction;
        }

        return ideal * (1 - (Brine * contraction));
    }

    private double Viscosity(double pureDensity, double temperature)
    {
        // Salt: Phillips et al. (1981). Solvents: Vogel's law, mixed by Grunberg and Nissan's rule.
        double m = Molality, t = temperature - Constants.ZeroCelsius;
        double brine = WaterIapws.Viscosity(pureDensity, temperature)
            * (1 + (m * (0.0816 + (m * (0.0122 + (m * 0.000128))))) + (0.000629 * t * (1 - Math.Exp(-0.7 * m))));
        if (Brine == 1)
        {
            return brine;
        }

        double logarithm = Brine * Math.Log(brine);
        foreach ((Solvent solvent, double mass) in Solvents())
        {
            logarithm += mass * solvent.LogViscosityIn<LaneScalar>(Brine, temperature).Value;
        }

        return Math.Exp(logarithm);
    }

    private double Conductivity(double pureDensity, double temperature)
    {
        // Salt: Ozbek and Phillips (1980). Solvents: Filippov's rule.
        double s = 100 * Salinity,
            t = temperature - Constants.ZeroCelsius;
        double brine =
            WaterIapws.Conductivity(pureDensity, temperature)
            * (
                1
                - (s * (2.3434e-3 - (7.924e-6 * t) + (3.924e-8 * t * t)))
                + (s * s * (1.06e-5 - (2e-8 * t) + (1.2e-10 * t * t))));
        double conductivity = brine;
        foreach ((Solvent solvent, double mass) in Solvents())
        {
            conductivity -= mass * solvent.ConductivityLossIn<LaneScalar>(Brine, brine).Value;
        }

        return conductivity;
    }

    /// <summary>Each solvent that it holds, with its mass fraction. The glycols come first.</summary>
    private Held Solvents() => new(this);

    /// <summary>Steps through a solution's solvents without allocating.</summary>
    private struct Held(WaterSolution solution)
    {
        private int place = -1;

        public readonly (Solvent Solvent, double Mass) Current => place switch
        {
            0 => (Solvent.Meg, solution.Meg),
            1 => (Solvent.Teg, solution.Teg),
            2 => (Solvent.Ethanol, solution.Ethanol),
            _ => (Solvent.Methanol, solution.Methanol),
        };

        public readonly Held GetEnumerator() => this;

        public bool MoveNext() => ++place < 4 && (Current.Mass > 0 || MoveNext());
    }
}
