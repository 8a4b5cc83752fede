using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>Holdup, frictional pressure gradient (Pa/m) and pattern from a steady correlation.</summary>
internal readonly record struct EmpiricalFlow(double Holdup, double Friction, Regime Regime)
{
    private enum Pattern { Segregated, Intermittent, Distributed }

    public static EmpiricalFlow Of(in FlowRates rates, PointMethod method) =>
        method == PointMethod.LockhartMartinelli ? LockhartMartinelli(rates) : BeggsBrill(rates, method == PointMethod.BeggsBrillPayne);

    /// <summary>Beggs and Brill (1973), from air and water in 25 and 38 mm pipes, with the wall's roughness.</summary>
    /// <param name="r">The flow.</param>
    /// <param name="payne">Whether to lower the holdup as Payne and others (1979) found.</param>
    private static EmpiricalFlow BeggsBrill(in FlowRates r, bool payne)
    {
        double noSlip = r.NoSlipHoldup;
        double friction = r.Alone(r.Density(noSlip), r.GasViscosity + (noSlip * (r.LiquidViscosity - r.GasViscosity)), r.Flux);
        if (noSlip is <= 0 or >= 1)
        {
            return new(noSlip, friction, noSlip > 0 ? Regime.Liquid : Regime.Gas);
        }

        double froude = r.Flux * r.Flux / (Constants.Gravity * r.Diameter);
        double l1 = 316 * Math.Pow(noSlip, 0.302), l2 = 0.0009252 * Math.Pow(noSlip, -2.4684);
        double l3 = 0.1 * Math.Pow(noSlip, -1.4516), l4 = 0.5 * Math.Pow(noSlip, -6.738);
        double rich = r.Step(noSlip, 0.01), fast = r.Step(froude, noSlip < 0.4 ? l1 : l4);
        double segregated = double.Lerp(1 - fast, Math.Clamp((l3 - froude) / Math.Max(l3 - l2, (r.Blur + 1e-15) * l3), 0, 1), rich);
        double distributed = Math.Min(fast, 1 - segregated), intermittent = 1 - segregated - distributed;
        double holdup = (segregated * BeggsBrillHoldup(r, Pattern.Segregated, froude)) + (distributed * BeggsBrillHoldup(r, Pattern.Distributed, froude))
            + (intermittent * BeggsBrillHoldup(r, Pattern.Intermittent, froude));
        if (payne && r.Sin != 0)
        {
            holdup = r.Sin > 0 ? Math.Max(noSlip, 0.924 * holdup) : 0.685 * holdup;
        }

        // The fit can leave (0, 1] in slow flow; downhill it is held at a hundredth of the no-slip holdup.
        holdup = Math.Clamp(holdup, 0.01 * noSlip, 1);
        double y = noSlip / (holdup * holdup), l = Math.Log(y);
        double s = y is > 1 and < 1.2 ? Math.Log((2.2 * y) - 1.2) : l / (-0.0523 + (3.182 * l) - (0.8725 * l * l) + (0.01853 * l * l * l * l));
        Regime regime = segregated > 0.5 ? (r.Cos > 0.5 ? Regime.StratifiedWavy : Regime.Annular)
            : distributed < 0.5 ? Regime.Slug : noSlip < 0.4 ? Regime.Mist : Regime.DispersedBubble;

        // The denominator of s has a zero at y = 2.6e-4.
        return new(holdup, friction * Math.Exp(Math.Clamp(s, 0, 7)), regime);
    }

    /// <summary>Lockhart and Martinelli (1949), for horizontal pipes: Chisholm's (1967) friction and Butterworth's (1975) holdup.</summary>
    private static EmpiricalFlow LockhartMartinelli(in FlowRates r)
    {
        double liquid = r.Alone(r.LiquidDensity, r.LiquidViscosity, r.LiquidFlux), gas = r.Alone(r.GasDensity, r.GasViscosity, r.GasFlux);
        if (gas == 0 || liquid == 0)
        {
            return new(gas == 0 ? 1 : 0, gas + liquid, gas == 0 ? Regime.Liquid : Regime.Gas);
        }

        double liquidTurbulent = r.Step(r.LiquidDensity * r.LiquidFlux * r.Diameter / r.LiquidViscosity, FlowRates.LaminarLimit);
        double gasTurbulent = r.Step(r.GasDensity * r.GasFlux * r.Diameter / r.GasViscosity, FlowRates.LaminarLimit);
        double c = double.Lerp(double.Lerp(5, 10, liquidTurbulent), double.Lerp(12, 20, liquidTurbulent), gasTurbulent);
        double ratio = 0.28 * Math.Pow(liquid / gas, 0.71 / 2);
        return new(ratio / (1 + ratio), liquid + (c * Math.Sqrt(liquid * gas)) + gas, ClassicMaps.Baker(r));
    }

    private static double BeggsBrillHoldup(in FlowRates r, Pattern pattern, double froude)
    {
        (double a, double b, double c) = pattern switch
        {
            Pattern.Segregated => (0.98, 0.4846, 0.0868),
            Pattern.Intermittent => (0.845, 0.5351, 0.0173),
            _ => (1.065, 0.5824, 0.0609),
        };
        (double d, double e, double m, double n) = r.Sin < 0 ? (4.70, -0.3692, 0.1244, -0.5056) : pattern switch
        {
            Pattern.Segregated => (0.011, -3.768, 3.539, -1.614),
            Pattern.Intermittent => (2.96, 0.305, -0.4473, 0.0978),
            _ => (1, 0, 0, 0),
        };
        double noSlip = r.NoSlipHoldup, velocity = r.LiquidFlux * Math.Pow(r.LiquidDensity / (Constants.Gravity * Math.Max(r.SurfaceTension, Constants.LeastTension)), 0.25);
        double tilt = Math.Max(0, (1 - noSlip) * (Math.Log(d) + (e * Math.Log(noSlip)) + (m * Math.Log(velocity)) + (n * Math.Log(froude))));
        double sine = Math.Sin(1.8 * Math.Asin(r.Sin));
        return Math.Max(noSlip, a * Math.Pow(noSlip, b) * Math.Pow(froude, -c)) * (1 + (tilt * (sine - (sine * sine * sine / 3))));
    }
}
