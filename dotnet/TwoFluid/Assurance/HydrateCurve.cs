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
    private const double TypicalGravity = 0.65;

    /// <summary>
    /// A smaller mole fraction of a component that the model does not know cannot move the curve much.
    /// </summary>
    private const double Negligible = 1e-3;

    private HydrateCurve(CompositionalFluid formers) =>
        (Formers, Solvents) = (formers, WaterActivity.Solvents(formers.Mixture));

    /// <summary>The free water. It starts as the fluid's own, or as fresh for a curve that was given.</summary>
    public WaterSolution Water { get; private init; } = WaterSolution.Pure;

    /// <summary>For a curve that was given, a typical gas, which says how far inhibitors shift it.</summary>
    private CompositionalFluid Formers { get; }

    private EosMixture Solvents { get; }

    private double? Gravity { get; init; }

    /// <summary>
    /// The components that may form hydrates in unknown ways, and the gas that stands in for them.
    /// </summary>
    private (string Names, CompositionalFluid Gas)? Unresolved { get; init; }

    /// <summary>The water over which <see cref="Points"/> hold.</summary>
    private WaterSolution GivenWater { get; init; } = WaterSolution.Pure;

    private (double[] Pressures, IInterpolation Temperature)? Points { get; init; }

    /// <summary>
    /// A fluid's curve: from its composition, or else from its gas's gravity. Null if nothing in it forms hydrates.
    /// </summary>
    /// <exception cref="InputException">The fluid is a simple one, whose gas is unknown.</exception>
    public static HydrateCurve? Of(Fluid fluid)
    {
        if (fluid is CompositionalFluid mixture)
        {
            return OfMixture(mixture);
        }

        if (fluid is SimpleFluid)
        {
            throw new InputException(
                "A simple fluid has no hydrate curve. Give a temperature or a curve in its place, or use a fluid with a composition."
            );
        }

        double gravity = StandInFluid.GasGravity(fluid);
        return fluid.Standard.GasMassFraction > 0
            ? new(HydrateFormers.NaturalGas(gravity))
            {
                Gravity = gravity,
                Water = (fluid as BlackOilFluid)?.Water ?? WaterSolution.Pure,
            }
            : null;
    }

    /// <summary>
    /// A curve through points at rising pressures, straight in ln p between and beyond them. One point gives one
    /// temperature.
    /// </summary>
    public static HydrateCurve Through(double[] pressures, double[] temperatures)
    {
        if (
            pressures.Length != temperatures.Length
            || pressures is not [> 0, ..]
            || pressures.Zip(pressures.Skip(1)).Any(p => !(p.First < p.Second))
            || !temperatures.All(t => t > 0))
        {
            throw new InputException(
                $"A hydrate curve needs a temperature at each of some rising pressures, got {string.Join(", ", temperatures)} K at {string.Join(", ", pressures)} Pa."
            );
        }

        IInterpolation line =
            pressures.Length > 1
                ? Interpolate.Linear(pressures.Select(p => Math.Log(p)), temperatures)
                : Interpolate.Linear([0, 1], [temperatures[0], temperatures[0]]);
        return new(HydrateFormers.NaturalGas(TypicalGravity)) { Points = ([.. pressures], line) };
    }

    /// <summary>
    /// A curve from <see cref="Through"/> whose points already allow for what this water holds.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public HydrateCurve MeasuredOver(WaterSolution water) => Over(water) with { GivenWater = water };

    /// <summary>
    /// This curve over water with these mass fractions. NaN keeps a solute, diluted by those given.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public HydrateCurve With(double salt, double methanol, double meg) => Over(Mixed(salt, methanol, meg));

    /// <summary>This curve over other water.</summary>
    public HydrateCurve Over(WaterSolution water)
    {
        double sum = water.Salt + water.Inhibitors;
        return water is { Salt: >= 0, Methanol: >= 0, Meg: >= 0 } && sum < 1 && water.Salt <= WaterSolution.MaxSalinity
            ? this with
            {
                Water = water,
            }
            : throw new InputException(
                $"The inhibitors are mass fractions of the water phase, so they must sum to less than 1, with at most {WaterSolution.MaxSalinity} of salt; got {sum:G6}, with {water.Salt:G6} of salt."
            );
    }

    /// <summary>The hydrate temperature at a pressure.</summary>
    public double Temperature(double pressure)
    {
        var formers = new HydrateFormers(Formers, Solvents);
        if (Points is not (_, IInterpolation given))
        {
            return Math.Max(formers.Temperature(pressure, Water), StandInTemperature(pressure));
        }

        // Over ice an inhibitor would seem to do nothing, so its shift is taken no lower than this pressure.
        const double AboveIce = 2e6;
        double Typical(WaterSolution water) => formers.Temperature(Math.Max(pressure, AboveIce), water);
        return given.Interpolate(Math.Log(pressure))
            + (Water == GivenWater ? 0 : Typical(Water) - Typical(GivenWater));
    }

    /// <summary>
    /// The hydrate temperature at each of some pressures; interpolated, to about 0.01 K, where they are many.
    /// </summary>
    public double[] GetTemperatures(double[] pressures, RangeLog log)
    {
        if (pressures.Length > 0)
        {
            CheckRange(pressures.Min(), log);
            CheckRange(pressures.Max(), log);
        }

        if (pressures.Length <= 2 * HydrateGrid.NodesPerFold || (Points is not null && Water == GivenWater))
        {
            return [.. pressures.Select(Temperature)];
        }

        var grid = new HydrateGrid((pressure, _, _) => Temperature(pressure));
        return [.. pressures.Select(pressure => grid.At(pressure, 0, 0))];
    }

    /// <summary>The hydrate temperature of each of some states that have their own water and their own gas.</summary>
    /// <param name="pressures">Pa.</param>
    /// <param name="methanol">
    /// Mass fractions of the water phase; null for that of <see cref="Water"/>. The inhibitors dilute the salt.
    /// </param>
    /// <param name="meg">Likewise.</param>
    /// <param name="names">Names of the gas's components.</param>
    /// <param name="gases">
    /// Their amounts, state by state. Where there are none, this curve's own fluid stands in.
    /// </param>
    /// <param name="log">Learns of states outside the model's range.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double[] GetLocalTemperatures(
        double[] pressures, double[]? methanol, double[]? meg, string[] names, double[] gases, RangeLog log)
    {
        const double Strongest = 0.99, ManyStates = 1000;
        int n = names.Length;
        double brine = Water.Salt / (1 - Water.Inhibitors);
        (CompositionalFluid Fluid, int[] Places)? gas =
            Points is null ? StandInFluid.Tracked(Formers, names, dry: true) : null;
        HydrateFormers? local = gas is null ? null : new(gas.Value.Fluid, Solvents);
        HydrateCurve With(double alcohol, double glycol)
        {
            double all = alcohol + glycol + Water.Ethanol + Water.Teg, scale = Math.Min(1, Strongest / all);
            return Over(new(brine * (1 - (scale * all)), scale * alcohol, scale * glycol)
            {
                Ethanol = scale * Water.Ethanol,
                Teg = scale * Water.Teg,
            });
        }

        // For a run's many states, it is quicker to interpolate in a grid of pressures and inhibitor
        // strengths than to solve for each.
        HydrateGrid? grid = pressures.Length > ManyStates
            ? new((pressure, alcohol, glycol) => With(alcohol, glycol).Temperature(pressure))
            : null;
        return [.. pressures.Select((pressure, i) =>
        {
            (double alcohol, double glycol) = (methanol?[i] ?? Water.Methanol, meg?[i] ?? Water.Meg);
            HydrateCurve curve = With(alcohol, glycol);
            curve.CheckRange(pressure, log);
            return local?.Take([.. gas!.Value.Places.Select(place => gases[(i * n) + place])]) == true
                ? Math.Max(local.Temperature(pressure, curve.Water), curve.StandInTemperature(pressure))
                : grid?.At(pressure, alcohol, glycol) ?? curve.Temperature(pressure);
        })];
    }

    /// <summary>
    /// The least mass fraction of an inhibitor in the water phase that keeps all of some states free of hydrate.
    /// </summary>
    /// <remarks>
    /// It takes the place of any of that inhibitor in <see cref="Water"/>, and dilutes the other solutes.
    /// </remarks>
    /// <exception cref="InputException">No dose is enough.</exception>
    public double Dose(Inhibitor inhibitor, double[] pressures, double[] temperatures, RangeLog log)
    {
        double most = inhibitor == Inhibitor.Salt ? 0.26 : 0.85, dose = 0;
        for (int last = -1; ;)
        {
            double[] limits = Dosed(inhibitor, dose).GetTemperatures(pressures, new());
            int worst = Enumerable.Range(0, limits.Length).MaxBy(i => limits[i] - temperatures[i]);
            double Subcooling(double share) =>
                Dosed(inhibitor, share).Temperature(pressures[worst]) - temperatures[worst];
            if (worst == last || Subcooling(dose) <= 1e-4)
            {
                Dosed(inhibitor, dose).CheckRange(pressures[worst], log);
                return dose;
            }

            if (Subcooling(most) is double left and > 0)
            {
                throw new InputException(
                    $"No dose of {inhibitor.ToString().ToLowerInvariant()} is enough: {most:P0} leaves {left:G3} K of subcooling at {pressures[worst] / 1e5:G5} bara. Choose another inhibitor or a smaller margin."
                );
            }

            (dose, last) = (Brent.FindRoot(Subcooling, dose, most, 1e-5, 200), worst);
        }
    }

    private static HydrateCurve? OfMixture(CompositionalFluid fluid)
    {
        double[] dry = fluid.DryFeed();
        int[] guests = [.. fluid.Mixture.Species.Select(HydrateGuests.Place)];
        int[] unknown =
            [.. Enumerable.Range(0, dry.Length).Where(i => guests[i] == HydrateGuests.Unresolved)];
        bool known = guests.Where((_, i) => dry[i] > 0).Any(guest => guest >= 0);
        if (unknown.Sum(i => dry[i]) <= (known ? Negligible : 0))
        {
            return known ? new(fluid) { Water = OwnWater(fluid) } : null;
        }

        // An unknown light cut is treated as a natural gas of the fluid's gravity. The library's other small
        // molecules, such as oxygen and argon, are treated as nitrogen.
        string names =
            string.Join(", ", unknown.Where(i => dry[i] > 0).Select(i => $"'{fluid.ComponentNames[i]}'"));
        bool isLump = unknown.Any(i => dry[i] > 0 && fluid.Mixture.Species[i].Family <= Family.Cut);
        CompositionalFluid gas = isLump
            ? HydrateFormers.NaturalGas(StandInFluid.GasGravity(fluid))
            : new([new("nitrogen")], [1]);
        return new(fluid) { Water = OwnWater(fluid), Unresolved = (names, gas) };
    }

    private static WaterSolution OwnWater(CompositionalFluid fluid)
    {
        // Methanol also dissolves in the gas and the oil, so the water's share comes from a flash at seabed conditions.
        bool inhibited = fluid.Mixture.Species.Any(species => species.Family > Family.Water);
        if (!inhibited || fluid.Flash(1e7, 277.15).Water?.Composition is not double[] moles)
        {
            return new(fluid.Salinity);
        }

        // The salt comes on top of the fluid's own water.
        WaterSolution fresh = new PhaseProperties(fluid.Mixture, 0).Solution(moles);
        double brine = Math.Max((1 - fresh.Inhibitors) / (1 - fluid.Salinity), 1e-6);
        return (fresh with { Salt = brine * fluid.Salinity }).Scaled(1 / (brine + fresh.Inhibitors));
    }

    private double StandInTemperature(double pressure) =>
        Unresolved is var (_, gas) ? new HydrateFormers(gas, Solvents).Temperature(pressure, Water) : 0;

    private WaterSolution Mixed(double salt, double methanol, double meg)
    {
        (double Given, double Own)[] parts =
            [(salt, Water.Salt), (methanol, Water.Methanol), (meg, Water.Meg)];
        (double Given, double Own)[] replaced = [.. parts.Where(part => !double.IsNaN(part.Given))];
        double left =
            Math.Max(1 - replaced.Sum(part => part.Given), 0) / (1 - replaced.Sum(part => part.Own));
        WaterSolution diluted = Water.Scaled(left);
        return diluted with
        {
            Salt = double.IsNaN(salt) ? diluted.Salt : salt,
            Methanol = double.IsNaN(methanol) ? diluted.Methanol : methanol,
            Meg = double.IsNaN(meg) ? diluted.Meg : meg,
        };
    }

    private HydrateCurve Dosed(Inhibitor inhibitor, double share)
    {
        double Given(Inhibitor solute) => solute == inhibitor ? share : double.NaN;
        WaterSolution dosed = Mixed(Given(Inhibitor.Salt), Given(Inhibitor.Methanol), Given(Inhibitor.Meg));
        return this with { Water = dosed };
    }

    /// <summary>Logs what puts the curve at a pressure in doubt.</summary>
    internal void CheckRange(double pressure, RangeLog log)
    {
        const string Model = "The hydrate curve";
        (double low, double high) = Points?.Pressures switch
        {
            null => (0, 5e7),
            [_] => (0, double.MaxValue),
            double[] given => (given[0], given[^1]),
        };
        log.Check(Model, "the pressure", pressure / 1e5, low / 1e5, high / 1e5, " bara");
        log.Check(Model, "the gas gravity", Gravity ?? TypicalGravity, 0.55, 1);
        log.Check(Model, "methanol", 100 * (Water.Methanol + Water.Ethanol), 0, 50, " wt%");
        log.Check(Model, "methanol and MEG", 100 * Water.Inhibitors, 0, 70, " wt%");
        log.Check(Model, "salt", 100 * Water.Salt, 0, 26, " wt%");
        if (Water.Methanol > 0 && Formers.Mixture.Species.Any(species => species.Family == Family.Methanol)
            && EquationAdvice.OnWaterContent(Formers) is string advice)
        {
            log.Note(advice);
        }

        if (Unresolved is var (names, gas))
        {
            log.Note(gas.Mixture.Count > 1
                ? $"The hydrate model cannot tell which formers {names} holds, so the curve is at least as "
                    + "warm as that of a sweet gas of this fluid's gas gravity. Give the light components "
                    + "singly, or give hydrate=."
                : $"The hydrate model has no constants for {names}, so the curve is that of the other "
                    + "formers, and at least as warm as nitrogen's. Give hydrate= if you have a better one.");
        }
    }
}
