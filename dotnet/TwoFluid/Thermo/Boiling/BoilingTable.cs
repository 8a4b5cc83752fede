using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>
/// The properties of a pure or narrow-boiling fluid, on a grid that follows its boiling line.
/// </summary>
/// <remarks>
/// <para>
/// Each temperature has its own pressures, so the cells are trapezoids and none straddles a phase boundary.
/// (Shifting the temperatures instead would drown a liquid's compressibility in the error of its expansion.)
/// A pure fluid boils over a narrow <see cref="Glide"/>, so pressure and temperature still fix its state.
/// </para>
/// <para>
/// Light impurities gather in the gas and leave a pool, so the table has a layer for each of several amounts
/// of them. The layers' nodes correspond, phase boundaries and critical points included. A
/// <see cref="BoilingProbe"/> reads it. Safe to share between threads.
/// </para>
/// </remarks>
internal sealed class BoilingTable
{
    /// <summary>A pure fluid boils over this part of its vapour pressure, which is 0.003 to 0.01 K.</summary>
    public const double Glide = 2e-4;

    private const double Coldest = 120.15,
        Hottest = 1000,
        LowestPressure = 1e3,
        HighestPressure = 2e8;

    /// <summary>The intervals between a mixture's dew and bubble points.</summary>
    private const int MixtureSteps = 24;

    /// <summary>
    /// Gas with a larger mass fraction of light impurities is given the properties of this one.
    /// </summary>
    private const double Richest = 0.15;

    /// <summary>The layers' mass fractions of light impurities, over the feed's.</summary>
    private readonly double[] lights = [1];

    private readonly Lazy<BoilingLayer?>[] layers;
    private readonly BoilingGrid feed;

    /// <param name="fluid">The feed.</param>
    /// <param name="liquidIsWater">See <see cref="LiquidIsWater"/>.</param>
    public BoilingTable(BoilingFluid fluid, bool liquidIsWater)
    {
        LiquidIsWater = liquidIsWater;
        const double WidestBoiling = 1,
            WidestDense = 2,
            FirstStep = 0.1,
            Enrichment = 1.3;
        double[] boiling = [.. Steps(fluid.WarmestBoiling, Coldest, FirstStep, WidestBoiling).Reverse()];
        double[] dense =
        [
            .. Steps(fluid.ColdestDense, Math.Max(Hottest, fluid.ColdestDense + 100), FirstStep, WidestDense),
        ];
        (Fluid, FirstDense, Range) = (
            fluid,
            boiling.Length,
            new(LowestPressure, HighestPressure, Coldest, Hottest)
        );
        Classes = [.. Enumerable.Repeat(LumpsFromFlash.ClassOf(fluid.Main), 3)];
        BubbleRow = Isotherm.DewRow + (fluid.IsPure ? 1 : MixtureSteps);
        LiquidSteps = Isotherm.LiquidSteps(fluid.CriticalPressure, HighestPressure);
        var own = new BoilingLayer(this, fluid, [.. boiling, .. dense]);
        feed = new(own, own, 0);
        if (fluid.TracksLight)
        {
            IEnumerable<double> richer = Enumerable.Range(1, 60).Select(n => Math.Pow(Enrichment, n));
            lights =
            [
                0,
                0.04,
                0.1,
                0.2,
                0.32,
                0.46,
                0.62,
                0.8,
                1,
                .. richer.Where(light => light * fluid.LightMass <= Richest),
            ];
        }

        layers = [.. lights.Select(light => new Lazy<BoilingLayer?>(() => light == 1 ? own : Layer(light)))];
        BoilingLayer? Layer(double light) =>
            fluid.WithLight(light) is BoilingFluid other
                ? new(
                    this,
                    other,
                    [
                        .. Stretch(boiling, boiling[0], other.WarmestBoiling),
                        .. Stretch(dense, other.ColdestDense, dense[^1]),
                    ]
                )
                : null;
    }

    /// <summary>The feed.</summary>
    public BoilingFluid Fluid { get; }

    /// <summary>The index of the first isotherm above the critical point.</summary>
    public int FirstDense { get; }

    /// <summary>The row of each isotherm that lies on the bubble line.</summary>
    public int BubbleRow { get; }

    /// <summary>The pressures of the liquid's rows above the bubble point, Pa.</summary>
    public double[] LiquidSteps { get; }

    public StateRange Range { get; }

    /// <summary>
    /// See <see cref="PropertyTable.Classes"/>: all of it mixes as its main component does.
    /// </summary>
    public Volatility[] Classes { get; }

    /// <summary>Whether the liquid is the solvers' water phase, and not their oil.</summary>
    public bool LiquidIsWater { get; }

    /// <summary>The density at the critical point, kg/m³: the mean of the last two phases'.</summary>
    public double CriticalDensity =>
        (
            (
                feed.Lean.Node(FirstDense - 1, Isotherm.DewRow)[BoilingNode.GasDensityTimesTemperature]
                / Fluid.WarmestBoiling
            ) + feed.Lean.Node(FirstDense - 1, BubbleRow)[BoilingNode.LiquidDensity]
        ) / 2;

    /// <summary>The feed's cp/cv as an ideal gas at a temperature, K.</summary>
    public double IdealHeatCapacityRatio(double temperature)
    {
        int index = feed.Interval(temperature);
        double Ratio(int at)
        {
            double[] node = feed.Lean.Node(at, 0);
            double gasConstant = feed.Pressure(at, 0) / node[BoilingNode.GasDensityTimesTemperature];
            return node[BoilingNode.GasHeatCapacity] / (node[BoilingNode.GasHeatCapacity] - gasConstant);
        }

        double cold = feed.Temperature(index),
            warmth = (temperature - cold) / (feed.Temperature(index + 1) - cold);
        return double.Lerp(Ratio(index), Ratio(index + 1), warmth);
    }

    /// <summary>The grid for fluid with a share of light impurities, over the feed's.</summary>
    public BoilingGrid Grid(double light = 1)
    {
        // An impurity content that differs from the feed's only by rounding uses the feed's own layer.
        if (lights.Length == 1 || !(Math.Abs(light - 1) > 1e-9))
        {
            return feed;
        }

        int at = Axis.Interval(lights, light);
        double weight = Math.Clamp((light - lights[at]) / (lights[at + 1] - lights[at]), 0, 1);
        if (layers[at].Value is BoilingLayer lean && layers[at + 1].Value is BoilingLayer rich)
        {
            return new(lean, rich, weight);
        }

        // A composition without a critical point has no layer. The nearest on the way to the feed stands in.
        at += light < 1 ? 1 : 0;
        while (layers[at].Value is null)
        {
            at += light < 1 ? 1 : -1;
        }

        return new(layers[at].Value!, layers[at].Value!, 0);
    }

    /// <summary>The equilibrium at a pressure (Pa) and a temperature (K).</summary>
    public BoilingProbe Probe(double pressure, double temperature, double light = 1)
    {
        var probe = new BoilingProbe(this);
        probe.Set(pressure, temperature, light);
        return probe;
    }

    /// <summary>Temperatures whose steps widen with their distance from the critical point.</summary>
    private static IEnumerable<double> Steps(double from, double to, double first, double widest)
    {
        const double Growth = 1.2;
        int sign = Math.Sign(to - from);
        for (
            double t = from, step = first;
            sign * (to - t) > step / 2;
            step = Math.Min(Growth * step, widest)
        )
        {
            yield return t;
            t += sign * step;
        }

        yield return to;
    }

    private static IEnumerable<double> Stretch(double[] values, double first, double last) =>
        values.Select(value => double.Lerp(first, last, (value - values[0]) / (values[^1] - values[0])));
}
