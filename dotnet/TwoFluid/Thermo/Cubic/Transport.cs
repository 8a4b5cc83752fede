using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>Viscosity and conductivity of a gas or oil, by one model for both, so that they meet at the critical point.</summary>
internal sealed class Transport(CubicMixture mixture)
{
    private readonly double[] dilute = new double[mixture.Count];
    private double diluteTemperature;

    /// <summary>Viscosity, Pa s, by Lohrenz, Bray and Clark (1964); conductivity, W/(m K), by Eucken's rule and Stiel and Thodos (1964).</summary>
    public (double Viscosity, double Conductivity) Evaluate(ReadOnlySpan<double> x, double temperature, in MolarState molar)
    {
        double tc = 0, pc = 0, vc = 0, grams = 0, weighted = 0, weights = 0;
        for (int i = 0; i < x.Length; i++)
        {
            Species s = mixture.Species[i];
            dilute[i] = temperature == diluteTemperature ? dilute[i] : DiluteViscosity(s, temperature);
            double weight = x[i] * Math.Sqrt(s.MolarMass);
            (tc, pc, vc, grams) = (tc + (x[i] * s.Tc), pc + (x[i] * s.Pc), vc + (x[i] * s.Vc), grams + (x[i] * s.MolarMass * 1e3));
            (weighted, weights) = (weighted + (weight * dilute[i]), weights + weight);
        }

        diluteTemperature = temperature;
        double mu = weighted / weights, r = vc / molar.Volume, xi = Xi(tc, pc, grams);
        double dense = 0.1023 + (r * (0.023364 + (r * (0.058533 + (r * (-0.040758 + (0.0093724 * r)))))));
        double k = mu * ((1.32 * molar.IdealHeatCapacity) + (0.45 * Constants.GasConstant)) / (grams * 1e-3);
        double excess = Math.Max(Math.Max(0.0122 * (Math.Exp(0.535 * r) - 1), 0.0114 * (Math.Exp(0.67 * r) - 1.069)), r > 2 ? 0.0026 * (Math.Exp(1.155 * r) + 2.016) : 0);
        return (mu + (1e-3 * (Math.Pow(dense, 4) - 1e-4) / xi), k + (excess / (208 * xi * grams * Math.Pow(0.27, 5))));
    }

    private static double Xi(double tc, double pc, double grams) => Math.Pow(tc, 1.0 / 6) / Math.Sqrt(grams) * Math.Pow(pc / Constants.Atmosphere, -2.0 / 3);

    private static double DiluteViscosity(Species s, double temperature)
    {
        double reduced = temperature / s.Tc;
        return (reduced <= 1.5 ? 34e-8 * Math.Pow(reduced, 0.94) : 17.78e-8 * Math.Pow((4.58 * reduced) - 1.67, 0.625)) / Xi(s.Tc, s.Pc, s.MolarMass * 1e3);
    }
}
