using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Assurance;

/// <summary>A hydrate inhibitor that can be dosed.</summary>
public enum Inhibitor
{
    /// <summary>Methanol.</summary>
    Methanol,

    /// <summary>Monoethylene glycol.</summary>
    Meg,

    /// <summary>Sodium chloride.</summary>
    Salt,
}

/// <summary>The temperature below which free water turns to hydrate, by pressure. SI. Immutable.</summary>
public sealed record HydrateCurve
{
    private const double NodesPerFold = 32, TypicalGravity = 0.65;

    private HydrateCurve(CompositionalFluid formers) => Formers = formers;

    /// <summary>The free water. It starts as the fluid's own, or as fresh for a curve that was given.</summary>
    public WaterSolution Water { get; private init; } = WaterSolution.Pure;

    /// <summary>For a curve that was given, a typical gas, which says how far inhibitors shift it.</summary>
    private CompositionalFluid Formers { get; }

    private double? Gravity { get; init; }

    private (double[] Pressures, IInterpolation Temperature)? Points { get; init; }

    /// <summary>A fluid's curve: from its composition, or else from its gas's gravity. Null if nothing in it forms hydrates.</summary>
    /// <exception cref="InputException">The fluid is a simple one, whose gas is unknown.</exception>
    public static HydrateCurve? Of(Fluid fluid)
    {
        if (fluid is CompositionalFluid mixture)
        {
            return new HydrateFormers(mixture).Any ? new(mixture) { Water = OwnWater(mixture) } : null;
        }

        if (fluid is SimpleFluid)
        {
            throw new InputException("A simple fluid has no hydrate curve. Give a temperature or a curve in its place, or use a fluid with a composition.");
        }

        const double StandardAir = 1.2250; // kg/m³
        double gravity = fluid.Standard.GasDensity / StandardAir;
        return fluid.Standard.GasMassFraction > 0
            ? new(HydrateFormers.NaturalGas(gravity)) { Gravity = gravity, Water = (fluid as BlackOilFluid)?.Water ?? WaterSolution.Pure }
            : null;
    }

    /// <summary>A curve through points at rising pressures, straight in ln p between and beyond them. One point gives one temperature.</summary>
    public static HydrateCurve Through(double[] pressures, double[] temperatures)
    {
        if (pressures.Length != temperatures.Length || pressures is not [> 0, ..] || pressures.Zip(pressures.Skip(1)).Any(p => !(p.First < p.Second)) || !temperatures.All(t => t > 0))
        {
            throw new InputException($"A hydrate curve needs a temperature at each of some rising pressures, got {string.Join(", ", temperatures)} K at {string.Join(", ", pressures)} Pa.");
        }

        IInterpolation line = pressures.Length > 1 ? Interpolate.Linear(pressures.Select(p => Math.Log(p)), temperatures) : Interpolate.Linear([0, 1], [temperatures[0], temperatures[0]]);
        return new(HydrateFormers.NaturalGas(TypicalGravity)) { Points = ([.. pressures], line) };
    }

    /// <summary>This curve over other water.</summary>
    public HydrateCurve Over(WaterSolution water)
    {
        double sum = water.Salt + water.Methanol + water.Meg;
        return water is { Salt: >= 0, Methanol: >= 0, Meg: >= 0 } && sum < 1 && water.Salt <= WaterSolution.MaxSalinity ? this with { Water = water }
            : throw new InputException(
                $"The inhibitors are mass fractions of the water phase, so they must sum to less than 1, with at most {WaterSolution.MaxSalinity} of salt; got {sum:G6}, with {water.Salt:G6} of salt.");
    }

    /// <summary>The hydrate temperature at a pressure.</summary>
    public double Temperature(double pressure)
    {
        double activity = WaterActivity.Log(Water);
        if (Points is not (_, IInterpolation given))
        {
            return new HydrateFormers(Formers).Temperature(pressure, activity);
        }

        // Over ice an inhibitor would seem to do nothing, so its shift is taken no lower than this pressure.
        const double AboveIce = 2e6;
        double Typical(double logActivity) => new HydrateFormers(Formers).Temperature(Math.Max(pressure, AboveIce), logActivity);
        return given.Interpolate(Math.Log(pressure)) + (activity == 0 ? 0 : Typical(activity) - Typical(0));
    }

    /// <summary>The hydrate temperature at each of some pressures; interpolated, to about 0.01 K, where they are many.</summary>
    public double[] GetTemperatures(double[] pressures, RangeLog log)
    {
        if (pressures.Length > 0)
        {
            CheckRange(pressures.Min(), log);
            CheckRange(pressures.Max(), log);
        }

        if (pressures.Length <= 2 * NodesPerFold || (Points is not null && Water == WaterSolution.Pure))
        {
            return [.. pressures.Select(Temperature)];
        }

        Dictionary<int, double> nodes = [];
        double Node(int k) => nodes.TryGetValue(k, out double t) ? t : nodes[k] = Temperature(Math.Exp(k / NodesPerFold));
        return [.. pressures.Select(p => Math.Log(p) * NodesPerFold).Select(x => double.Lerp(Node((int)Math.Floor(x)), Node((int)Math.Floor(x) + 1), x - Math.Floor(x)))];
    }

    /// <summary>The hydrate temperature of each of some states that have their own water and their own gas.</summary>
    /// <param name="pressures">Pa.</param>
    /// <param name="methanol">Mass fractions of the water phase; null for that of <see cref="Water"/>. The inhibitors dilute the salt.</param>
    /// <param name="meg">Likewise.</param>
    /// <param name="names">Library names of the gas's components, without water and inhibitors.</param>
    /// <param name="gases">Their amounts, state by state. Where there are none, this curve's own fluid stands in.</param>
    /// <param name="log">Learns of states outside the model's range.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double[] GetLocalTemperatures(double[] pressures, double[]? methanol, double[]? meg, string[] names, double[] gases, RangeLog log)
    {
        const double Strongest = 0.99;
        int n = names.Length;
        double brine = Water.Salt / (1 - Water.Methanol - Water.Meg);
        HydrateFormers? local = n == 0 || Points is not null ? null
            : new(new([.. names.Select(name => new Component(name))], [.. names.Select(_ => 1.0)], Formers.Mixture.Equation));
        return [.. pressures.Select((pressure, i) =>
        {
            (double alcohol, double glycol) = (methanol?[i] ?? Water.Methanol, meg?[i] ?? Water.Meg);
            double scale = Math.Min(1, Strongest / (alcohol + glycol));
            HydrateCurve curve = Over(new(brine * (1 - (scale * (alcohol + glycol))), scale * alcohol, scale * glycol));
            curve.CheckRange(pressure, log);
            return local?.Take(gases.AsSpan(i * n, n)) == true ? local.Temperature(pressure, WaterActivity.Log(curve.Water)) : curve.Temperature(pressure);
        })];
    }

    /// <summary>The least mass fraction of an inhibitor in the water phase that keeps all of some states free of hydrate.</summary>
    /// <remarks>It takes the place of any of that inhibitor in <see cref="Water"/>, and dilutes the other solutes.</remarks>
    /// <exception cref="InputException">No dose is enough.</exception>
    public double Dose(Inhibitor inhibitor, double[] pressures, double[] temperatures, RangeLog log)
    {
        double most = inhibitor == Inhibitor.Salt ? 0.26 : 0.85, dose = 0;
        for (int last = -1; ;)
        {
            double[] limits = Dosed(inhibitor, dose).GetTemperatures(pressures, new());
            int worst = Enumerable.Range(0, limits.Length).MaxBy(i => limits[i] - temperatures[i]);
            double Subcooling(double share) => Dosed(inhibitor, share).Temperature(pressures[worst]) - temperatures[worst];
            if (worst == last || Subcooling(dose) <= 1e-4)
            {
                Dosed(inhibitor, dose).CheckRange(pressures[worst], log);
                return dose;
            }

            if (Subcooling(most) is double left and > 0)
            {
                throw new InputException(
                    $"No dose of {inhibitor.ToString().ToLowerInvariant()} is enough: {most:P0} leaves {left:G3} K of subcooling at {pressures[worst] / 1e5:G5} bara. Choose another inhibitor or a smaller margin.");
            }

            (dose, last) = (Brent.FindRoot(Subcooling, dose, most, 1e-5, 200), worst);
        }
    }

    private static WaterSolution OwnWater(CompositionalFluid fluid)
    {
        // Methanol also dissolves in the gas and the oil, so the water's share comes from a flash at seabed conditions.
        Species[] species = fluid.Mixture.Species;
        if (!species.Any(s => s.Family > Family.Water) || fluid.Flash(1e7, 277.15).Water?.Composition is not double[] moles)
        {
            return new(fluid.Salinity);
        }

        double Mass(Family family) => species.Select((s, i) => s.Family == family ? moles[i] * s.MolarMass : 0).Sum();
        double brine = Math.Max(Mass(Family.Water) / (1 - fluid.Salinity), 1e-6), total = brine + Mass(Family.Methanol) + Mass(Family.Glycol);
        return new(brine * fluid.Salinity / total, Mass(Family.Methanol) / total, Mass(Family.Glycol) / total);
    }

    private HydrateCurve Dosed(Inhibitor inhibitor, double share)
    {
        double[] parts = [Water.Methanol, Water.Meg, Water.Salt];
        double dilution = (1 - share) / (1 - parts[(int)inhibitor]);
        parts = [.. parts.Select((part, k) => k == (int)inhibitor ? share : part * dilution)];
        return this with { Water = new(parts[2], parts[0], parts[1]) };
    }

    private void CheckRange(double pressure, RangeLog log)
    {
        const string Model = "The hydrate curve";
        (double low, double high) = Points?.Pressures switch { null => (0, 5e7), [_] => (0, double.MaxValue), double[] given => (given[0], given[^1]) };
        log.Check(Model, "the pressure", pressure / 1e5, low / 1e5, high / 1e5, " bara");
        log.Check(Model, "the gas gravity", Gravity ?? TypicalGravity, 0.55, 1);
        log.Check(Model, "methanol and MEG", 100 * (Water.Methanol + Water.Meg), 0, 50, " wt%");
        log.Check(Model, "salt", 100 * Water.Salt, 0, 26, " wt%");
    }
}
