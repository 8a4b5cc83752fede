using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Assurance;

/// <summary>
/// A line's results at one time or more, for the screens that follow from them. Every array runs by time, then cell.
/// SI.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LineStates
{
    private const double MillimetresPerYear = 1e-3 / (365.25 * 86400);

    /// <summary>Takes results by their names in the Python package, and their values one name after another.</summary>
    /// <remarks>
    /// It needs pressure, temperature, holdup, water_holdup, gas_velocity, liquid_velocity and regime, and uses
    /// oil_velocity, water_velocity and water_wetting where it has them.
    /// </remarks>
    public LineStates(Fluid fluid, Mesh mesh, string[] names, double[] values)
    {
        string[] needed =
        [
            "pressure",
            "temperature",
            "holdup",
            "water_holdup",
            "gas_velocity",
            "liquid_velocity",
            "regime",
        ];
        if (needed.Except(names).Any() || values.Length == 0 || values.Length % (names.Length * mesh.Cells) != 0)
        {
            throw new InputException(
                $"The states need {string.Join(", ", needed)} in each of {mesh.Cells} cells, got {values.Length} values of {string.Join(", ", names)}."
            );
        }

        (Fluid, Mesh, Count) = (fluid, mesh, values.Length / names.Length);
        Columns = names.Zip(values.Chunk(Count)).ToDictionary();
    }

    internal Fluid Fluid { get; }

    internal Mesh Mesh { get; }

    internal int Count { get; }

    internal Dictionary<string, double[]> Columns { get; }

    /// <summary>The depth over the diameter of a flat layer that fills as much as a named holdup.</summary>
    public double[] GetLevels(string holdup) =>
        [
            .. Columns[holdup]
                .Select((share, at) =>
                    share is > LocalFlow.Trace and < 1 - LocalFlow.Trace
                        ? new AnnularLayer<LaneScalar>(share, Mesh.CoreRatio(at % Mesh.Cells)).Level.Value
                        : Math.Round(share)),
        ];

    /// <summary>The mixture's velocity over the limit of API RP 14E with a factor C.</summary>
    public double[] GetErosionRatios(double factor) =>
        Each((flow, _, _) => flow.Speed / VelocityLimits.ErosionalApi(flow.Mean(k => k.Density), factor));

    /// <summary>
    /// The gas velocity that lifts both the drops and the film of the densest liquid present, where a gas
    /// well's fluid flows up a pipe steeper than 60°, and 0 elsewhere.
    /// </summary>
    /// <remarks>
    /// A gas well carries more gas than oil by mass, and water is under a tenth of its volume flow. An oil
    /// riser lifts its liquid in slugs, so the lifting of drops says nothing about it.
    /// </remarks>
    public double[] GetLoadingVelocities() =>
        Each(
            (flow, at, row) =>
            {
                int cell = at % Mesh.Cells;
                double climb = Mesh.Rise(cell) / Mesh.Length(cell) * Math.Sign(Columns["gas_velocity"][at]);
                (LocalPhase liquid, Property tension) =
                    flow.Water.Fraction > LocalFlow.Trace
                        ? (flow.Water, Property.GasWaterTension)
                        : (flow.Oil, Property.GasOilTension);
                bool gasWell =
                    flow.Gas.Superficial * flow.Gas.Density > flow.Oil.Superficial * flow.Oil.Density
                    && flow.Water.Superficial < 0.1 * flow.Speed;
                bool applies = climb > Math.Sqrt(0.75) - 1e-9 && flow.Holdup > LocalFlow.Trace && gasWell;
                if (!applies)
                {
                    return 0;
                }

                double sigma = Math.Max(row[(int)tension], 0);
                double drop = VelocityLimits.LoadingTurner(sigma, liquid.Density, flow.Gas.Density);
                double film = VelocityLimits.LoadingFilm(
                    Mesh.Diameter[cell], climb, sigma, liquid.Density, flow.Gas.Density,
                    flow.Oil.Superficial + flow.Water.Superficial);
                return Math.Max(VelocityLimits.TurnerAllowance * drop, film);
            });

    /// <summary>The loss of bare steel where water wets the wall, m/s.</summary>
    /// <param name="model">The correlation.</param>
    /// <param name="co2">
    /// The gas's mole fraction of CO2; null to take the fugacity from the fluid's composition.
    /// </param>
    /// <param name="ph">The water's; null for water that holds only CO2.</param>
    /// <param name="log">Receives uses outside the model's range.</param>
    public double[] GetCorrosionRates(CorrosionModel model, double? co2, double? ph, RangeLog log)
    {
        Func<double, double, double> fugacityAt = co2 is double y
            ? (p, t) => Corrosion.Fugacity(y, p / 1e5, t)
            : OwnFugacity();
        double[] wetting = Columns.GetValueOrDefault("water_wetting") ?? Columns["water_holdup"];
        return Each(
            (flow, at, _) =>
            {
                double t = Columns["temperature"][at],
                    coreRatio = Mesh.CoreRatio(at % Mesh.Cells),
                    d = Mesh.Diameter[at % Mesh.Cells] * (1 - coreRatio),
                    celsius = t - Constants.ZeroCelsius;
                double fugacity =
                    wetting[at] > LocalFlow.Trace && flow.Water.Fraction > LocalFlow.Trace
                        ? fugacityAt(Columns["pressure"][at], t)
                        : 0;
                if (!(fugacity > 1e-12))
                {
                    return 0;
                }

                double acidity = ph ?? Corrosion.CondensedWaterPh(fugacity, t);
                if (model == CorrosionModel.DeWaard)
                {
                    const string DeWaard = "De Waard's corrosion model";
                    log.Check(DeWaard, "the temperature", celsius, 20, 90, " °C");
                    log.Check(DeWaard, "the fugacity of CO2", fugacity, 0.3, 20, " bar");
                    log.Check(DeWaard, "the liquid's velocity", flow.LiquidSpeed, 1.5, 13, " m/s");
                    double hydraulic =
                        flow.IsStratified ? d * flow.Holdup / LocalFlow.Wetted(flow.Holdup, coreRatio) : d;
                    return MillimetresPerYear * Corrosion.DeWaard(t, fugacity, acidity, flow.LiquidSpeed, hydraulic);
                }

                const string Norsok = "NORSOK M-506";
                double shear = Corrosion.NorsokShear(
                    flow.Mean(k => k.Density), flow.Mean(k => k.Viscosity), flow.Speed, d,
                    Mesh.Roughness[at % Mesh.Cells]);
                log.Check(Norsok, "the temperature", celsius, 5, 150, " °C");
                log.Check(Norsok, "the fugacity of CO2", fugacity, 0.1, 10, " bar");
                log.Check(Norsok, "the pH", acidity, 3.5, 6.5);
                log.Check(Norsok, "the wall shear", shear, 1, 150, " Pa");
                return MillimetresPerYear * Corrosion.Norsok(t, fugacity, acidity, shear);
            }
        );
    }

    private double[] Each(Func<LocalFlow, int, double[], double> screen)
    {
        double[] row = new double[PropertyTable.Columns];
        return
        [
            .. Enumerable.Range(0, Count).Select(at => screen(LocalFlow.Read(Fluid.Table, Columns, at, row), at, row)),
        ];
    }

    /// <summary>CO2's fugacity in bar, from the equation of state on the grid of the fluid's table.</summary>
    private Func<double, double, double> OwnFugacity()
    {
        if (Fluid is not CompositionalFluid mixture)
        {
            throw new InputException(
                "This fluid has no composition, so corrosion needs the gas's mole fraction of CO2. Give co2=.");
        }

        int place = HydrateFormers.Place(mixture, "CO2");
        (Flasher flasher, double[] pressures, double[] temperatures) = (
            mixture.CreateFlasher(), Fluid.Table.GetPressures(),
            Fluid.Table.GetTemperatures());
        double[] feed = mixture.DryFeed(),
            value = new double[1];
        var table = new PropertyTable(pressures, temperatures, FluidTraits.None, (i, j, values) =>
        {
            flasher.Flash(pressures[i], temperatures[j], feed);
            values[0] = place < 0 ? 0 : (flasher.Gas ?? flasher.Oil ?? flasher.Water)!.Fugacity(place) / 1e5;
        });
        return (p, t) =>
        {
            table.Lookup(p, t, value);
            return value[0];
        };
    }
}
