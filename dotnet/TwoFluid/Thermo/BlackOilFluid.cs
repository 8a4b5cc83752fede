using MathNet.Numerics.RootFinding;
using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>Gas, oil and water from black-oil correlations. Only the gas dissolves, and only in the oil.</summary>
public sealed class BlackOilFluid : Fluid
{
    internal override StateRange Range { get; } = new(1e3, 2e8, 140, 600);

    private readonly BlackOil given;
    private readonly OilCorrelations fits;
    private readonly NaturalGas gas;
    private readonly LiveOil oil;
    private readonly Func<double, double> viscosityIndex;

    /// <summary>The fluid, tuned to the measurements that <paramref name="description"/> holds.</summary>
    /// <exception cref="InputException">A measurement cannot be matched.</exception>
    public BlackOilFluid(BlackOil description)
    {
        given = description;
        fits = new(given.Api, given.GasGravity, given.Correlation);
        gas = new(given.GasGravity);
        oil = new(fits, gas, given.BubblePoint is double measured ? PressureScale(measured) : 1);
        viscosityIndex = TunedViscosityIndex();
    }

    internal WaterSolution Water => given.Water;

    /// <summary>The pressure, Pa, at which this oil holds just <paramref name="gor"/> Sm3/Sm3 of gas at a temperature (K).</summary>
    public double BubblePoint(double gor, double temperature)
    {
        Range.Require(Constants.Atmosphere, temperature);
        double pressure = oil.BubblePoint(gor, temperature);
        return pressure <= Range.MaxPressure ? pressure
            : throw new InputException($"gor = {gor:G5} Sm3/Sm3 has no bubble point below {Range.MaxPressure / 1e5:G5} bara at {temperature:G5} K");
    }

    /// <inheritdoc/>
    public override FlashResult Flash(double pressure, double temperature)
    {
        Range.Require(pressure, temperature);
        Span<double> values = stackalloc double[PropertyTable.Columns];
        (Phase gasPhase, Phase oilPhase, Phase waterPhase) = Evaluate(pressure, temperature, values);
        FlashResult flash = PropertyTable.Phases(pressure, temperature, values, FluidTraits.Water);
        static Phase? Share(Phase whole, Phase? part) => part is null ? null : whole with { MassFraction = part.MassFraction };
        return flash with { Gas = Share(gasPhase, flash.Gas), Oil = Share(oilPhase, flash.Oil), Water = Share(waterPhase, flash.Water) };
    }

    private protected override PropertyTable BuildTable()
    {
        // Steps of 4 % and 2 K, with a node at 1 atm, where gas starts to dissolve.
        double[] pressures = [Range.MinPressure, .. Enumerable.Range(-117, 311).Select(i => Constants.Atmosphere * Math.Pow(1.04, i)), Range.MaxPressure];
        double[] temperatures = [.. Enumerable.Range(0, 231).Select(j => Range.MinTemperature + (2.0 * j))];
        FluidTraits traits = (given.WaterCut > 0 ? FluidTraits.Water : FluidTraits.None) | (given.Gor > 0 ? FluidTraits.PhaseChange : FluidTraits.None);
        return new(pressures, temperatures, traits, (i, j, values) => Evaluate(pressures[i], temperatures[j], values));
    }

    private protected override StandardState BuildStandard()
    {
        double water = given.Water.Density(StandardState.Pressure, StandardState.Temperature);
        double w = TableData.WaterFractionOf(given.WaterCut, given.Gor, oil.StandardGasDensity, fits.Density, water), x = GasFraction(0);
        return new(oil.StandardGasDensity, fits.Density, water, (1 - w) * x, (1 - w) * (1 - x), w);
    }

    private double GasFraction(double dissolved) => (given.Gor - dissolved) * oil.StandardGasDensity / (fits.Density + (given.Gor * oil.StandardGasDensity));

    private (Phase Gas, Phase Oil, Phase Water) Evaluate(double pressure, double temperature, Span<double> values)
    {
        double solubility = Math.Max(oil.Solubility(pressure, temperature), 0), dissolved = Math.Min(solubility, given.Gor);
        Phase gasPhase = gas.At(pressure, temperature), waterPhase = given.Water.At(pressure, temperature);
        double bubblePoint = solubility < given.Gor ? Math.Max(pressure, Constants.Atmosphere) : oil.BubblePoint(given.Gor, temperature);
        Phase oilPhase = Oil(pressure, temperature, dissolved, bubblePoint);
        PropertyTable.Store(values, temperature, gasPhase, oilPhase, waterPhase);
        double gasOil = fits.Tension(dissolved, temperature), gasWater = given.Water.GasTension(temperature, gasPhase.Density);
        values[(int)Property.GasFraction] = given.Gor > 0 ? GasFraction(solubility) : 0;
        values[(int)Property.WaterFraction] = Standard.WaterMassFraction;
        values[(int)Property.GasOilTension] = gasOil;
        values[(int)Property.GasWaterTension] = gasWater;
        values[(int)Property.OilWaterTension] = WaterSolution.OilTension(gasWater, gasOil);
        return (gasPhase, oilPhase, waterPhase);
    }

    private Phase Oil(double pressure, double temperature, double dissolved, double bubblePoint)
    {
        const double Warming = 0.05, Squeeze = 1e3, Thickest = 9;
        (double v, double h) = oil.State(pressure, temperature, bubblePoint);
        (double warmVolume, double warmEnthalpy) = oil.State(pressure, temperature + Warming, oil.BubblePoint(dissolved, temperature + Warming));
        double perPascal = (oil.State(pressure + Squeeze, temperature, bubblePoint).Volume - v) / Squeeze;

        // Past 1e6 Pa s the oil is a solid, and the figure only has to stay finite.
        double dead = 1e-3 * (double.Exp10(Math.Min(viscosityIndex(temperature), Thickest)) - 1);
        return new Phase
        {
            MassFraction = 1,
            Density = 1 / v,
            Viscosity = OilCorrelations.LiveViscosity(dead, dissolved) * LiveOil.Thickening(pressure, bubblePoint),
            HeatCapacity = (warmEnthalpy - h) / Warming,
            Conductivity = fits.Conductivity(temperature),
            Enthalpy = h,
        }.WithSlopes(temperature, perPascal, (warmVolume - v) / Warming);
    }

    private double PressureScale(double measured)
    {
        Range.Require(measured, given.BubbleTemperature);
        double Excess(double logScale) => (new LiveOil(fits, gas, Math.Exp(logScale)).Solubility(measured, given.BubbleTemperature) / given.Gor) - 1;
        if (given.Gor > 0 && Brent.TryFindRoot(Excess, -Math.Log(10), Math.Log(10), 1e-12, 200, out double root))
        {
            return Math.Exp(root);
        }

        double expected = new LiveOil(fits, gas, 1).BubblePoint(given.Gor, given.BubbleTemperature);
        throw new InputException(
            $"bubble_point = {measured / 1e5:G5} bara does not fit gor = {given.Gor:G5} Sm3/Sm3, for which the correlation gives {expected / 1e5:G5} bara. Check the units of both");
    }

    // One measurement scales the correlation. More replace it by Walther's law between neighbours.
    private Func<double, double> TunedViscosityIndex()
    {
        double[] temperatures = given.ViscosityTemperatures, indices = [.. given.DeadOilViscosities.Select(mu => Math.Log10(1 + (1e3 * mu)))];
        if (indices.Length < 2)
        {
            double scale = indices.Length == 0 ? 1 : indices[0] / fits.DeadViscosityIndex(temperatures[0]);
            return t => scale * fits.DeadViscosityIndex(t);
        }

        var line = MathNet.Numerics.Interpolation.LinearSpline.Interpolate(temperatures.Select(t => Math.Log(t)), indices.Select(x => Math.Log(x)));
        return t => Math.Exp(line.Interpolate(Math.Log(t)));
    }
}
