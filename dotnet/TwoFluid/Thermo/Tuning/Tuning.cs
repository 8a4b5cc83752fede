using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>What tuning did to one parameter.</summary>
/// <param name="Name">The parameter.</param>
/// <param name="Value">The factor on it, or the term added to it.</param>
/// <param name="IsFactor">Whether the value is a factor.</param>
/// <param name="IsAtBound">Whether the measurements would have taken it further than it may go.</param>
public sealed record TunedParameter(string Name, double Value, bool IsFactor, bool IsAtBound);

/// <summary>
/// How a fluid meets one measurement. A value is null where the fluid has none at that state.
/// </summary>
/// <param name="Measurement">The measurement.</param>
/// <param name="Untuned">The value before tuning.</param>
/// <param name="Tuned">The value after it.</param>
/// <param name="UntunedError">The excess over the measurement before tuning, as a share of that.</param>
/// <param name="Error">The same after it. A small gas-oil ratio counts as a quarter of the largest.</param>
public sealed record TunedPoint(
    PvtMeasurement Measurement, double? Untuned, double? Tuned, double? UntunedError, double? Error)
{
    /// <summary>Whether the error is within what a tuned fluid should reach for this quantity.</summary>
    public bool IsMet => Error is double error && Math.Abs(error) <= Measurement.Tolerance;
}

/// <summary>A composition or a black oil, fitted to a laboratory's measurements.</summary>
public sealed class Tuning
{
    private readonly PvtReport report;
    private readonly ITunable model;
    private readonly Dictionary<TuningParameter, double> steps = [];
    private readonly TunedPoint[] points;

    /// <summary>Fits equilibrium and volumes first, and then the viscosity, which depends on them.</summary>
    /// <exception cref="InputException">The fluid or a measurement is not fit for tuning.</exception>
    public Tuning(Fluid fluid, PvtMeasurement[] measurements)
    {
        var before = new PvtExperiments(fluid);
        if (measurements.Length == 0)
        {
            throw new InputException("Tuning needs at least one measurement.");
        }

        Array.ForEach(measurements, measurement => measurement.Check(fluid.Range));
        if (fluid is BlackOilFluid measured)
        {
            measurements =
                [.. measurements, .. TunableBlackOil.EarlierMeasurements(measured, new(measurements))];
        }

        report = new(measurements);
        model = fluid is BlackOilFluid oil ? new TunableBlackOil(oil, report)
            : new TunableComposition((CompositionalFluid)fluid, report);
        PvtMeasurement[] viscosities = report.Of(PvtQuantity.OilViscosity);
        Fit([.. model.VolumeParameters()],
            [.. measurements.Where(m => m.Quantity != PvtQuantity.OilViscosity)]);
        Fit([.. model.ViscosityParameters()], viscosities);
        Fluid = model.Build(steps);
        var after = new PvtExperiments(Fluid);
        points = [.. measurements.Select(m => Compare(m, before.Run(m), after.Run(m)))];
    }

    /// <summary>The tuned fluid, of the same kind as the one given.</summary>
    public Fluid Fluid { get; }

    /// <summary>Each measurement with the fluid's values, in the order given.</summary>
    /// <remarks>Those that a black oil was made with follow, where they took part in the fit.</remarks>
    public TunedPoint[] GetPoints() => [.. points];

    /// <summary>The parameters that were fitted.</summary>
    public TunedParameter[] GetParameters() =>
    [
        .. steps.Select(pair => new TunedParameter(
            pair.Key.Name,
            pair.Key.ValueAt(pair.Value),
            pair.Key.IsFactor,
            Regression.IsAtBound(pair.Key, pair.Value))),
    ];

    /// <summary>
    /// Messages on measurements that were not met or are unlikely, and on parameters at bounds.
    /// </summary>
    public string[] GetCautions()
    {
        const int MostListed = 4;
        List<string> cautions = [];
        TunedPoint[] unmet = [.. points.Where(point => !point.IsMet)
            .OrderByDescending(point => Math.Abs(point.Error ?? 1e9) / point.Measurement.Tolerance)];
        if (unmet.Length > 0)
        {
            IEnumerable<string> worst = unmet.Take(MostListed).Select(point => point.Error is double error
                ? $"{point.Measurement.Label} is {100 * Math.Abs(error):F0} % too "
                    + (error > 0 ? "high" : "low")
                : $"the fluid has no {point.Measurement.Label}");
            cautions.Add(
                $"The tuned fluid cannot meet {unmet.Length} of the {points.Length} measurements: "
                + $"{string.Join("; ", worst)}{(unmet.Length > MostListed ? "; and more" : "")}. "
                + "Check their units, and that they agree with each other and with the fluid.");
        }

        string[] bounded = [.. GetParameters().Where(p => p.IsAtBound)
            .Select(p =>
                p.IsFactor ? $"{p.Name} (times {p.Value:G3})" : $"{p.Name} ({p.Value:+0.####;-0.####})")];
        if (bounded.Length > 0)
        {
            cautions.Add(
                $"Tuning pushed {string.Join(", ", bounded)} to "
                + (bounded.Length > 1 ? "their bounds, " : "its bound, ")
                + "so the fluid is not to be trusted away from the measurements. Check their units, and that "
                + "they are of this fluid.");
        }

        // The correlations miss a heavy crude by a factor of fifty, but a plain number in cP by a thousand.
        const double LikeliestFactor = 200;
        TunedPoint[] viscosities = [.. points.Where(p => p.Measurement.Quantity == PvtQuantity.OilViscosity)];
        if (viscosities.Length > 0 && viscosities.All(p => p.Measurement.Value > LikeliestFactor * p.Untuned))
        {
            cautions.Add(
                $"Every oil_viscosity is over {LikeliestFactor} times the untuned fluid's. A plain number is "
                + "Pa s: if they are in cP, say so.");
        }

        return [.. cautions];
    }

    private TunedPoint Compare(PvtMeasurement measurement, double? untuned, double? tuned)
    {
        double? Error(double? computed) => computed is double value ? report.Error(measurement, value) : null;
        return new(measurement, untuned, tuned, Error(untuned), Error(tuned));
    }

    private void Fit(TuningParameter[] parameters, PvtMeasurement[] measurements)
    {
        if (parameters.Length > 0)
        {
            Take(new Regression(parameters, Misses).Solve());
        }

        void Take(double[] trial)
        {
            for (int k = 0; k < trial.Length; k++)
            {
                steps[parameters[k]] = trial[k];
            }
        }

        double[] Misses(double[] trial)
        {
            Take(trial);
            try
            {
                var experiments = new PvtExperiments(model.Build(steps));
                return [.. measurements.Select(m => report.Residual(m, experiments.Run(m)))];
            }
            catch (Exception error) when (error is InputException or SolverException)
            {
                // These parameters give no valid fluid, so they get a larger residual than any valid ones.
                return [.. measurements.Select(m => 10 * report.Residual(m, null))];
            }
        }
    }
}
