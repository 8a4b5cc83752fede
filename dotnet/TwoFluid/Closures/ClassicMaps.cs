using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>Published flow-pattern maps, which need only the flow rates.</summary>
internal static class ClassicMaps
{
    private static readonly ClosureSet FlatLayer = new() { ForcedRegime = Regime.StratifiedSmooth };

    /// <summary>Taitel and Dukler (1976).</summary>
    public static Regime TaitelDukler(in FlowRates r)
    {
        Layer layer = new(r);
        if (layer.Stable)
        {
            return layer.Waves;
        }

        return layer.Level < 0.5 ? Regime.Annular : layer.Disperses ? Regime.DispersedBubble : Regime.Slug;
    }

    /// <summary>Barnea (1987).</summary>
    public static Regime Barnea(in FlowRates r)
    {
        double buoyancy = Buoyancy(r), tension = Math.Max(r.SurfaceTension, Constants.LeastTension), gas = 1 - r.NoSlipHoldup, j = r.Flux;
        double fanning = r.Darcy(r.LiquidDensity * j * r.Diameter / r.LiquidViscosity) / 4;
        double turbulence = Math.Pow(2 * fanning * j * j * j / r.Diameter, 0.4) * Math.Pow(r.LiquidDensity / tension, 0.6);
        double deforming = 2 * Math.Sqrt(0.4 * tension / buoyancy), creaming = 3 * r.LiquidDensity * fanning * j * j / (8 * buoyancy * Math.Max(r.Cos, 1e-9));
        double size = Math.Min(deforming, creaming) * turbulence;
        if (gas <= 0.52 && 0.725 + (4.15 * Math.Sqrt(gas)) < size)
        {
            return Regime.DispersedBubble;
        }

        Layer layer = new(r);
        if (layer.Stable && !(r.Sin < 0 && layer.Splashes))
        {
            return layer.Waves;
        }

        if (FilmStands(r))
        {
            return Regime.Annular;
        }

        double rise = 1.53 * Math.Pow(buoyancy * tension, 0.25) / Math.Sqrt(r.LiquidDensity);
        if (r.Sin > 0.866 && r.Diameter > 19 * Math.Sqrt(buoyancy * tension) / (r.LiquidDensity * Constants.Gravity) && r.LiquidFlux > (3 * r.GasFlux) - (0.75 * rise * r.Sin))
        {
            return Regime.Bubble;
        }

        return 0.058 * Math.Pow(Math.Max(0, size - 0.725), 2) < 0.52 ? Regime.Slug : Regime.Churn;
    }

    /// <summary>Baker (1954). His plug flow counts as slug, and his dispersed flow as mist.</summary>
    public static Regime Baker(in FlowRates r)
    {
        double y = Math.Log(25512 * r.GasFlux * Math.Sqrt(r.GasDensity / r.LiquidDensity));
        double x = 2.1065 * r.LiquidDensity * r.LiquidFlux / (r.GasDensity * r.GasFlux) * Math.Sqrt(r.LiquidDensity * r.GasDensity)
            * Math.Cbrt(r.LiquidViscosity / (r.LiquidDensity * r.LiquidDensity)) / Math.Max(r.SurfaceTension, Constants.LeastTension);
        double l = Math.Log(x);
        if (y <= 9.774459 - (0.6548 * l))
        {
            return y < 8.67964 - (0.1901 * l) ? Regime.StratifiedSmooth : Regime.StratifiedWavy;
        }

        if (y >= 14.569802 - (1.0173 * l))
        {
            return x > 150 ? Regime.DispersedBubble : Regime.Mist;
        }

        return y < Math.Max(7.8206 - (0.2189 * l), 10.7448 - (1.6265 * l) + (0.2839 * l * l)) ? Regime.Slug
            : y < 11.3976 - (0.6084 * l) + (0.0779 * l * l) ? Regime.Annular : Regime.Mist;
    }

    private static double Buoyancy(in FlowRates r) => Constants.Gravity * Math.Max(r.LiquidDensity - r.GasDensity, 1e-6);

    /// <summary>Whether a ring of liquid neither blocks the core nor runs backwards.</summary>
    private static bool FilmStands(in FlowRates r)
    {
        double gas = r.Alone(r.GasDensity, r.GasViscosity, r.GasFlux);
        double x2 = r.Alone(r.LiquidDensity, r.LiquidViscosity, r.LiquidFlux) / gas, y = Buoyancy(r) * r.Sin / gas;
        for (double h = 1e-5; h < 0.24; h *= 1.02)
        {
            if (((1 + (75 * h)) / (Math.Pow(1 - h, 2.5) * h)) - (x2 / (h * h * h)) > y)
            {
                return y < (2 - (1.5 * h)) * x2 / (h * h * h * (1 - (1.5 * h)));
            }
        }

        return false;
    }

    /// <summary>The tests that both maps make on a smooth, flat layer in equilibrium.</summary>
    private readonly struct Layer
    {
        public Layer(in FlowRates r)
        {
            FlowPoint<LaneScalar> p = new()
            {
                Diameter = r.Diameter,
                Roughness = r.Roughness,
                Sin = r.Sin,
                Cos = r.Cos,
                GasDensity = r.GasDensity,
                LiquidDensity = r.LiquidDensity,
                GasViscosity = r.GasViscosity,
                LiquidViscosity = r.LiquidViscosity,
                SurfaceTension = r.SurfaceTension,
            };
            DevelopedFlow.Solve<LaneScalar, TwoFluidBalance<LaneScalar>>(ref p, r.GasFlux, r.LiquidFlux, new(FlatLayer));
            StratifiedGeometry<LaneScalar> flat = new(p.Holdup);
            double holdup = p.Holdup.Value, gas = p.GasVelocity.Value, liquid = p.LiquidVelocity.Value;
            double across = Buoyancy(r) * r.Cos, gap = r.Diameter * (1 - holdup) / (4 * flat.Interface.Value);
            double fanning = r.Darcy(r.LiquidDensity * liquid * r.Diameter * holdup / (flat.Wetted.Value * r.LiquidViscosity)) / 4;
            Level = flat.Level.Value;
            Stable = gas < (1 - Level) * Math.Sqrt(across * gap / r.GasDensity);
            Disperses = liquid * liquid >= 4 * gap * across / (fanning * r.LiquidDensity);
            Splashes = liquid * liquid > Constants.Gravity * r.Diameter * (1 - Level) * r.Cos / fanning;
            bool wavy = gas * gas >= 4 * r.LiquidViscosity * across / (0.01 * r.LiquidDensity * r.GasDensity * liquid)
                || (r.Sin < 0 && liquid > 1.5 * Math.Sqrt(Constants.Gravity * Level * r.Diameter));
            Waves = wavy ? Regime.StratifiedWavy : Regime.StratifiedSmooth;
        }

        public double Level { get; }

        public bool Stable { get; }

        public bool Disperses { get; }

        public bool Splashes { get; }

        public Regime Waves { get; }
    }
}
