using TwoFluid.Numerics;
using static TwoFluid.Thermo.BoilingNode;
using static TwoFluid.Thermo.Isotherm;

namespace TwoFluid.Thermo;

/// <summary>
/// Computes a <see cref="BoilingLayer"/> from the equation of state. A workspace for one thread.
/// </summary>
internal sealed class BoilingNodes(BoilingLayer layer)
{
    /// <summary>Cold CO2 with hydrogen has no bubble point, so the search for one ends here, Pa.</summary>
    private const double HighestBubble = 1e8;

    /// <summary>
    /// An absent phase becomes the present one's equal between these parts of the critical pressure.
    /// </summary>
    private const double Unlike = 0.9,
        Alike = 1.05;

    /// <summary>
    /// A gas fraction so far beyond 1 that a dense fluid changes its name at once, and is never called two
    /// phases.
    /// </summary>
    private const double AllGas = 1e12;

    private readonly BoilingTable table = layer.Table;
    private readonly BoilingFluid fluid = layer.Fluid;
    private readonly Flasher flasher = layer.Fluid.Fluid.CreateFlasher();
    private readonly PhaseProperties properties = new(layer.Fluid.Fluid.Mixture, 0);
    private readonly EosPhase lone = new(new(layer.Fluid.Fluid.Mixture));

    /// <summary>An isotherm, with its nodes on the dew and bubble lines.</summary>
    public Isotherm Isotherm(int index)
    {
        double t = layer.Temperatures[index];
        return index >= table.FirstDense ? new(t, DensePressures(t), table.LiquidSteps)
            : fluid.IsPure ? PureIsotherm(t)
            : MixtureIsotherm(t);
    }

    public double[] Node(int index, int row)
    {
        Isotherm isotherm = layer.At(index);
        return index >= table.FirstDense ? DenseNode(index, row)
            : row < DewRow ? GasNode(isotherm, row)
            : row > table.BubbleRow ? LiquidNode(isotherm, row)
            : TwoPhaseNode(isotherm, row);
    }

    /// <summary>
    /// The least pressure at which a liquid boils, Pa: 11 mbar at 120 K and 16 mbar at 300 K.
    /// </summary>
    /// <remarks>
    /// So a cold or heavy liquid cavitates within the table's range. It must rise with the temperature.
    /// </remarks>
    private static double LowestBoiling(double t) => 1100 * Math.Exp((t - 120) / 500);

    private static double Ramp(double value, double from, double to) =>
        Lanes.SmoothStep<LaneScalar>((value - from) / (to - from)).Value;

    /// <summary>
    /// The pressure between two at which a condition begins to hold, from below and from above.
    /// </summary>
    private static (double Below, double Above) Bisect(double low, double high, Func<double, bool> holds)
    {
        while (high / low > 1 + 1e-7)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = holds(middle) ? (low, middle) : (middle, high);
        }

        return (low, high);
    }

    private Isotherm PureIsotherm(double t)
    {
        var curve = new BoilingCurve(fluid.Fluid);
        double wilson =
            fluid.CriticalPressure * Math.Exp(fluid.WilsonSlope * (1 - (fluid.CriticalTemperature / t)));
        double vapour =
            wilson > LowestBoiling(t) / 100 && curve.AtTemperature(t) ? curve.Liquid.State.Pressure : 0;
        vapour = Math.Max(vapour, LowestBoiling(t));
        double width = BoilingTable.Glide * vapour,
            dew = vapour - (width / 2),
            bubble = vapour + (width / 2);
        double[] Saturated(double gasPressure, double liquidPressure)
        {
            double[] node = new double[Length];
            SetGas(node, Evaluate(gasPressure, t, Root.Vapour), t);
            SetLiquid(node, Evaluate(liquidPressure, t, Root.Liquid));
            return node;
        }

        // Each phase keeps its own slopes across the glide, where near the critical point it has no root.
        double[] beyond = Saturated(dew - width, bubble + width),
            atDew = Saturated(dew, bubble);
        double[] atBubble = [.. atDew];
        for (int k = 0; k < OfGas.Length; k++)
        {
            (int gas, int liquid) = (OfGas[k], OfLiquid[k]);
            atBubble[gas] = (2 * atDew[gas]) - beyond[gas];
            atDew[liquid] = (2 * atBubble[liquid]) - beyond[liquid];
        }

        var vapourPhase = new EosPhase(new(fluid.Fluid.Mixture));
        vapourPhase.State.Set(dew, t);
        fluid.Fluid.Feed.CopyTo(vapourPhase.X);
        vapourPhase.Evaluate(Root.Vapour);
        atDew[Tension] = atBubble[Tension] = TensionOf(vapourPhase, lone);
        return Between(t, dew, atDew, bubble, atBubble);
    }

    private Isotherm MixtureIsotherm(double t)
    {
        const double Stride = 1.15;
        (double gas, double dew) = Bisect(LowestBoiling(t), 1.3 * fluid.CriticalPressure, p =>
            Flash(p, t).Oil is not null
        );
        double high = dew;
        while (high < HighestBubble && Flash(high, t).Gas is not null)
        {
            high *= Stride;
        }

        (double bubble, double liquid) = Bisect(Math.Max(high / Stride, dew), high, p =>
            Flash(p, t).Gas is null
        );
        double[]? first = Split(dew, t),
            last = Split(bubble, t);
        if (first is null || last is null || bubble < dew * (1 + BoilingTable.Glide))
        {
            // There is too little impurity to separate the bubble and dew points, so the fluid boils as a
            // pure one does.
            first = new double[Length];
            SetGas(first, Evaluate(gas, t, Root.Vapour), t);
            SetLiquid(first, Evaluate(liquid, t, Root.Liquid));
            first[Tension] = Math.Max(properties.Tension(null, lone), Constants.LeastTension);
            (last, bubble) = ([.. first], dew * (1 + BoilingTable.Glide));
        }

        return Between(t, dew, first, bubble, last, bubbles: high < HighestBubble);
    }

    /// <summary>The isotherm with given nodes at its dew and bubble points.</summary>
    private Isotherm Between(
        double t,
        double dew,
        double[] atDew,
        double bubble,
        double[] atBubble,
        bool bubbles = true
    )
    {
        // By Raoult's law the gas fraction falls as one over the excess of pressure over the main component's
        // vapour pressure. So the rows are in geometric steps of that excess.
        double excess = fluid.TracksLight ? fluid.LightMoles * dew : 1e3 * (bubble - dew),
            ratio = 1 + ((bubble - dew) / excess);
        int steps = table.BubbleRow - DewRow;
        double[] pressures =
        [
            .. Enumerable
                .Range(0, steps)
                .Select(n => dew + (excess * (Math.Pow(ratio, (double)n / steps) - 1))),
            bubble,
        ];
        var isotherm = new Isotherm(t, pressures, table.LiquidSteps);
        (atDew[Lever], atBubble[Lever]) = (1, bubbles ? 0 : atBubble[Lever]);
        (isotherm.Nodes[DewRow], isotherm.Nodes[table.BubbleRow]) = (atDew, atBubble);
        return isotherm;
    }

    /// <summary>
    /// The last two-phase pressures, moved along a line that leaves the critical point and levels off.
    /// </summary>
    private double[] DensePressures(double t)
    {
        const double MostRise = 1.5;
        Isotherm last = layer.At(table.FirstDense - 1),
            before = layer.At(table.FirstDense - 2);
        double slope = fluid.IsPure
            ? Math.Log(last.Pressures[DewRow] / before.Pressures[DewRow])
                / (last.Temperature - before.Temperature)
            : fluid.WilsonSlope / fluid.CriticalTemperature;
        double scale = 1 + (MostRise * Math.Tanh(slope * (t - last.Temperature) / MostRise));
        return [.. last.Pressures[DewRow..(table.BubbleRow + 1)].Select(p => scale * p)];
    }

    private double[] GasNode(Isotherm isotherm, int row)
    {
        double[] node = [.. isotherm.Nodes[DewRow]!];
        SetGas(
            node,
            Evaluate(isotherm.Pressures[row], isotherm.Temperature, Root.Vapour),
            isotherm.Temperature
        );
        node[Lever] = 2 - (isotherm.Pressures[row] / isotherm.Pressures[DewRow]);
        return node;
    }

    private double[] LiquidNode(Isotherm isotherm, int row)
    {
        double[] node = [.. isotherm.Nodes[table.BubbleRow]!];
        double t = isotherm.Temperature,
            p = isotherm.Pressures[row],
            bubble = isotherm.Pressures[table.BubbleRow];
        double critical = fluid.CriticalPressure;
        SetLiquid(node, Evaluate(p, t, Root.Liquid));
        node[Lever] -= (p - bubble) / critical;

        // The absent gas is the saturated one, compressed as an ideal gas would be.
        double saturated = node[GasDensityTimesTemperature],
            densest = (saturated + (node[LiquidDensity] * t)) / 2;
        node[GasDensityTimesTemperature] = Math.Min(saturated * p / bubble, densest);
        MakeGasLikeLiquid(
            node,
            t,
            Ramp(p, Math.Max(Unlike * critical, bubble), Alike * Math.Max(critical, bubble))
        );
        return node;
    }

    private double[] TwoPhaseNode(Isotherm isotherm, int row)
    {
        double[] first = isotherm.Nodes[DewRow]!,
            last = isotherm.Nodes[table.BubbleRow]!;
        double p = isotherm.Pressures[row],
            dew = isotherm.Pressures[DewRow];
        double part = (p - dew) / (isotherm.Pressures[table.BubbleRow] - dew);
        bool widened = fluid.IsPure || first[LiquidDensity] == last[LiquidDensity];
        return (widened ? null : Split(p, isotherm.Temperature))
            ?? [.. first.Zip(last, (atDew, atBubble) => double.Lerp(atDew, atBubble, part))];
    }

    /// <summary>Both phases are the one fluid. It is all called gas above the first such isotherm.</summary>
    private double[] DenseNode(int index, int row)
    {
        Isotherm isotherm = layer.At(index);
        double t = isotherm.Temperature,
            p = isotherm.Pressures[row];
        double[] node = [.. layer.Node(table.FirstDense - 1, row)];
        double vapour = layer.At(table.FirstDense).Pressures[DewRow];
        SetGas(node, Evaluate(p, t, Root.Stable), t);
        MakeLiquidLikeGas(node, t, Ramp(p, Unlike * vapour, vapour));
        node[Tension] = Constants.LeastTension;
        node[Lever] = index > table.FirstDense ? AllGas : node[Lever];
        return node;
    }

    private Flasher Flash(double p, double t)
    {
        flasher.Flash(p, t, fluid.Fluid.Feed);
        return flasher;
    }

    /// <summary>The node of a mixture's two phases; null if it has one.</summary>
    private double[]? Split(double p, double t)
    {
        if (Flash(p, t) is not { Gas: EosPhase gas, Oil: EosPhase liquid })
        {
            return null;
        }

        double[] node = new double[Length];
        SetGas(node, properties.Hydrocarbon(gas, 0), t);
        SetLiquid(node, properties.Hydrocarbon(liquid, 0));
        node[Tension] = TensionOf(gas, liquid);
        double gasMass = gas.Amount * gas.MolarMass;
        node[Lever] = gasMass / (gasMass + (liquid.Amount * liquid.MolarMass));
        node[Solubility] = fluid.TracksLight
            ? Math.Min(fluid.LightMassOf(liquid.X) / fluid.LightMassOf(gas.X), 1)
            : 0;
        return node;
    }

    /// <summary>The feed as one phase, which it leaves in <see cref="lone"/>.</summary>
    private Phase Evaluate(double p, double t, Root root)
    {
        lone.State.Set(p, t);
        fluid.Fluid.Feed.CopyTo(lone.X);
        lone.Evaluate(root);
        double weight = root == Root.Liquid ? EquationWeight(t) : 1;
        if (weight == 1)
        {
            return properties.Hydrocarbon(lone, 0);
        }

        Phase measured = properties.Aqueous(lone, properties.Solution(lone.X), 0);
        Phase own = weight > 0 ? properties.Hydrocarbon(lone, 0) : measured;
        return measured with
        {
            Density = double.Lerp(measured.Density, own.Density, weight),
            Enthalpy = double.Lerp(measured.Enthalpy, own.Enthalpy, weight),
            Viscosity = double.Lerp(measured.Viscosity, own.Viscosity, weight),
            Conductivity = double.Lerp(measured.Conductivity, own.Conductivity, weight),
            HeatCapacity = double.Lerp(measured.HeatCapacity, own.HeatCapacity, weight),
        };
    }

    /// <summary>
    /// Water and the alcohols have correlations of their own as liquids. Those know no critical point, so the
    /// equation of state takes over on the way to it. This is its weight.
    /// </summary>
    private double EquationWeight(double t) =>
        fluid.Main.IsAqueous ? Ramp(t / fluid.CriticalTemperature, 0.75, 0.97) : 1;

    private double TensionOf(EosPhase gas, EosPhase liquid)
    {
        double t = liquid.State.Temperature,
            tension = properties.Tension(gas, liquid),
            weight = EquationWeight(t);
        tension =
            weight < 1
                ? double.Lerp(properties.Solution(liquid.X).GasTension(t, 0), tension, weight)
                : tension;
        return Math.Max(tension, Constants.LeastTension);
    }
}
