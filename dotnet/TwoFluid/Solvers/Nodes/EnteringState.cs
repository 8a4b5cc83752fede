using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// Turns a boundary's quality or enthalpy into the temperature that stands for it at a pressure.
/// </summary>
internal sealed class EnteringState(PropertyTable table)
{
    /// <summary>
    /// A pressure within this part of a pure fluid's vapour pressure is on its boiling line: about 0.7 K.
    /// </summary>
    private const double OnTheLine = 0.02;

    private const string AskForQuality =
        "Give quality= (0 for saturated liquid, 1 for saturated vapour) or enthalpy= in its place";

    /// <summary>
    /// Water's enthalpy by the steam tables, J/kg, less that here, where the ideal gas at 25 °C has none.
    /// </summary>
    private const double SteamTableDatum = 2547.9e3;

    private (Boundary? Boundary, double Pressure, double Value, double Temperature) last;
    private FluidState? lumped;
    private BoilingProbe probe = table.Boiling is null ? default : new(table.Boiling);

    /// <summary>Refuses a quality or an enthalpy that a fluid cannot take.</summary>
    public static void Check(PropertyTable table, string name, Boundary boundary)
    {
        if (!boundary.GivesPhaseState)
        {
            return;
        }

        string given = boundary.Quality is null ? "an enthalpy" : "a quality";
        string? fault =
            boundary.Temperature is not null
            || (boundary.Quality is not null && boundary.Enthalpy is not null)
                ? "has more than one of temperature, quality and enthalpy. Give one"
            : boundary is PhaseFlow or FixedPressure { GasFraction: not null } or Closed
                ? $"has {given}, and also says how much is gas. Give a total rate or a pressure with it, or "
                    + "give a temperature"
            : table.Boiling is null && !table.Traits.HasFlag(FluidTraits.PhaseChange)
                ? $"has {given}, but the fluid's phases do not change. Give a temperature"
            : table.Boiling is null && table.Limits.IsPure
                ? $"has {given}, which for a pure fluid needs the default solver with joule_thomson left "
                    + "on. Use that, or give a temperature"
            : boundary.Quality?.Values.ToArray().Any(x => x is not (>= 0 and <= 1)) == true
                ? "has a quality outside 0 to 1. It is the vapour's share of the mass"
            : null;
        if (fault is not null)
        {
            throw new InputException($"The {name} {fault}.");
        }

        if (
            boundary is FixedPressure { Pressure: Schedule pressure }
            && new EnteringState(table).Miss(boundary, pressure.At(0), 0) is string miss
        )
        {
            throw new InputException($"The {name} {miss}.");
        }
    }

    /// <summary>The temperature of what a boundary supplies, K.</summary>
    /// <param name="boundary">
    /// If it gives no quality or enthalpy, the answer is <paramref name="temperature"/>.
    /// </param>
    /// <param name="pressure">Pa.</param>
    /// <param name="time">s.</param>
    /// <param name="temperature">K.</param>
    public double Temperature(Boundary? boundary, double pressure, double time, double temperature)
    {
        if ((boundary?.Quality ?? boundary?.Enthalpy) is not Schedule schedule)
        {
            return temperature;
        }

        (double value, double p) = (
            schedule.At(time),
            Math.Clamp(pressure, table.Range.MinPressure, table.Range.MaxPressure)
        );
        if (!(ReferenceEquals(boundary, last.Boundary) && p == last.Pressure && value == last.Value))
        {
            bool quality = boundary!.Quality is not null;
            last = (
                boundary,
                p,
                value,
                table.Boiling is null ? Bisect(p, value, quality) : Boil(p, value, quality)
            );
        }

        return last.Temperature;
    }

    /// <summary>Says what is doubtful in what a boundary supplies at a pressure, if anything is.</summary>
    public string? Doubt(Boundary boundary, double pressure, double time)
    {
        if (boundary.GivesPhaseState)
        {
            // A smaller enthalpy than this, J/kg, is unlikely to be a steam-table value given by mistake.
            const double Confusable = 400e3;
            double enthalpy = boundary.Enthalpy?.At(time) ?? 0,
                celsius = Temperature(boundary, pressure, time, 0) - Constants.ZeroCelsius;
            return Miss(boundary, pressure, time)
                ?? (
                    table.Boiling?.Fluid.Main.Family == Family.Water && enthalpy > Confusable
                        ? $"has an enthalpy of {enthalpy / 1e3:G5} kJ/kg, which is steam at {celsius:F0} "
                            + $"°C. {Datum()}"
                        : null
                );
        }

        return
            boundary is not (PhaseFlow or FixedPressure { GasFraction: not null })
            && boundary.Temperature?.At(time) is double t
            && BoilingPressure(t) is double boiling
            && Math.Abs((pressure / boiling) - 1) < OnTheLine
            ? $"has a temperature of {t - Constants.ZeroCelsius:G4} °C at {pressure / 1e5:G4} bara, which "
                + "lies on the fluid's boiling line "
                + $"({boiling / 1e5:G4} bara) and so does not say how much is vapour. {AskForQuality}"
            : null;
    }

    /// <summary>Says so if a steady flow fails because it would have to enter on the boiling line.</summary>
    public string? Obstacle(Boundary? boundary, double pressure)
    {
        // An iteration that flips between liquid and vapour may stop some way from the line.
        const double Near = 0.3;
        return
            boundary?.Temperature?.At(0) is double t
            && BoilingPressure(t) is double boiling
            && Math.Abs((pressure / boiling) - 1) < Near
            ? $"the fluid boils where it enters, at {boiling / 1e5:G4} bara and "
                + $"{t - Constants.ZeroCelsius:G4} °C, "
                + $"so that temperature does not say how much is vapour. {AskForQuality}"
            : null;
    }

    /// <summary>
    /// A pure fluid's vapour pressure, Pa; null for a mixture, and above the critical temperature.
    /// </summary>
    private double? BoilingPressure(double temperature) =>
        table.Boiling is { Fluid.IsPure: true } boiling && temperature < boiling.Fluid.WarmestBoiling
            ? boiling.Grid().BubblePressure(temperature)
            : null;

    private string Datum() =>
        table.Boiling?.Fluid.Main.Family == Family.Water
            ? $"Enthalpy is as Fluid.flash gives it: take {SteamTableDatum / 1e3:F1} kJ/kg off a value from "
                + "the steam tables"
            : "Enthalpy is as Fluid.flash gives it, with none for the ideal gas at 25 °C";

    /// <summary>
    /// Says so if the fluid has no state with a boundary's quality or enthalpy at a pressure.
    /// </summary>
    private string? Miss(Boundary boundary, double pressure, double time)
    {
        const double QualityTolerance = 1e-4,
            EnthalpyTolerance = 10;
        double t = Temperature(boundary, pressure, time, 0);
        Equilibrium state = FeedAt(pressure, t);
        if (boundary.Quality?.At(time) is double quality)
        {
            bool boils = table.Boiling is null
                ? t > table.Range.MinTemperature + 1 && t < table.Range.MaxTemperature - 1
                : t < table.Boiling.Fluid.ColdestDense;
            return boils && Math.Abs(state.Share[PerPhase.Gas] - quality) < QualityTolerance
                ? null
                : $"has a quality of {quality:G4}, which the fluid cannot have at {pressure / 1e5:G4} bara. "
                    + "Give a temperature or an enthalpy";
        }

        double enthalpy = boundary.Enthalpy!.At(time);
        return
            table.Range.Contains(pressure, t)
            && Math.Abs(state.Share.Dot(state.Enthalpy) - enthalpy) < EnthalpyTolerance
            ? null
            : $"has an enthalpy of {enthalpy / 1e3:G5} kJ/kg, which at {pressure / 1e5:G4} bara lies "
                + $"outside the fluid's range. {Datum()}";
    }

    private double Boil(double pressure, double value, bool quality)
    {
        // A saturated phase stands just outside the two-phase region, so that rounding adds no trace of the
        // other.
        const double Outside = 1e-9; // K
        BoilingFluid fluid = table.Boiling!.Fluid;
        if (!quality)
        {
            probe.Flash(pressure, value, 1, fluid.WarmestBoiling);
            return probe.Temperature;
        }

        probe.Set(pressure, fluid.ColdestDense + 1);
        return !probe.Saturate(pressure, value)
            ? fluid.ColdestDense
            : probe.Temperature
                + (
                    value == 0 ? -Outside
                    : value == 1 ? Outside
                    : 0
                );
    }

    /// <summary>
    /// The feed as the pipe's lumps will split it, which over a narrow boiling range matters.
    /// </summary>
    private Equilibrium FeedAt(double pressure, double temperature)
    {
        if (table.Boiling is not null || table.Lumps is null)
        {
            return new(table, pressure, temperature);
        }

        lumped ??= new(table);
        lumped.Set(Math.Clamp(pressure, table.Range.MinPressure, table.Range.MaxPressure), temperature);
        return lumped.Entering();
    }

    /// <summary>The dew point for a quality of 1, and the bubble point for 0.</summary>
    private double Bisect(double pressure, double value, bool quality)
    {
        (double low, double high) = (table.Range.MinTemperature, table.Range.MaxTemperature);
        while (high - low > 1e-10)
        {
            Equilibrium state = FeedAt(pressure, (low + high) / 2);
            double found = quality ? state.Share[PerPhase.Gas] : state.Share.Dot(state.Enthalpy);
            (low, high) =
                found < value || (quality && found == 0)
                    ? (state.Temperature, high)
                    : (low, state.Temperature);
        }

        return value == 0 ? low : high;
    }
}
