using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>Superficial velocities, neither negative, and the properties at one cross-section. SI.</summary>
internal readonly record struct FlowRates(
    double Diameter, double Roughness, double Sin, double GasFlux, double LiquidFlux,
    double GasDensity, double LiquidDensity, double GasViscosity, double LiquidViscosity, double SurfaceTension)
{
    public const double LaminarLimit = 2040;

    /// <summary>The relative width over which the correlations' steps are spread: 0 as published, and more for a solver to converge.</summary>
    public double Blur { get; init; }

    public double Flux => GasFlux + LiquidFlux;

    public double NoSlipHoldup => GasFlux > 0 ? LiquidFlux / Flux : 1;

    public double Cos => Math.Sqrt(Math.Max(0, 1 - (Sin * Sin)));

    /// <summary>The rates at one place in a lane, with the axis turned along the flow; a phase that opposes the flow counts as still.</summary>
    public static FlowRates At<V>(in FlowPoint<V> p, int i) where V : struct, ILane<V>
    {
        double gas = (1 - p.Holdup[i]) * p.GasVelocity[i], liquid = p.Holdup[i] * p.LiquidVelocity[i], direction = gas + liquid < 0 ? -1 : 1;
        return new(
            p.Diameter[i], p.Roughness[i], direction * p.Sin[i], Math.Max(0, direction * gas), Math.Max(0, direction * liquid),
            p.GasDensity[i], p.LiquidDensity[i], p.GasViscosity[i], p.LiquidViscosity[i], p.SurfaceTension[i]);
    }

    public double Density(double holdup) => GasDensity + (holdup * (LiquidDensity - GasDensity));

    /// <summary>0 below a threshold and 1 above it.</summary>
    public double Step(double value, double threshold) => Math.Clamp(0.5 + (((value / threshold) - 1) / (Blur + 1e-15)), 0, 1);

    /// <summary>The Darcy factor of the classic methods: 64/Re up to Re = 2040, then Colebrook's.</summary>
    public double Darcy(double reynolds)
    {
        double turbulent = WallFriction.ColebrookDarcy<LaneScalar>(Math.Max(reynolds, 500), Math.Min(Roughness / Diameter, 0.1)).Value;
        return double.Lerp(64 / reynolds, turbulent, Step(reynolds, LaminarLimit));
    }

    /// <summary>The frictional gradient of a fluid that flows alone in the pipe.</summary>
    public double Alone(double density, double viscosity, double flux) =>
        flux > 0 ? Darcy(density * flux * Diameter / viscosity) * density * flux * flux / (2 * Diameter) : 0;
}
