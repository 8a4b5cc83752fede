using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>The components' terms at one pressure and temperature, in units where p = RT = 1.</summary>
internal sealed class EosState(EosMixture mixture)
{
    private static readonly double LnHenry = Math.Log(3e8);

    public EosMixture Mixture { get; } = mixture;

    public double Pressure { get; private set; }

    public double Temperature { get; private set; }

    /// <summary>RT/p, m³/mol.</summary>
    public double IdealVolume { get; private set; }

    /// <summary>√A_i.</summary>
    public double[] RootA { get; } = new double[mixture.Count];

    /// <summary>T d√a_i/dT, scaled like <see cref="RootA"/>.</summary>
    public double[] RootASlope { get; } = new double[mixture.Count];

    public double[] B { get; } = new double[mixture.Count];

    public void Set(double pressure, double temperature)
    {
        (Pressure, Temperature, IdealVolume) = (pressure, temperature, Constants.GasConstant * temperature / pressure);
        double perVolume = 1 / IdealVolume, scale = perVolume / Math.Sqrt(pressure), rootT = Math.Sqrt(temperature);
        for (int i = 0; i < B.Length; i++)
        {
            double critical = Mixture.RootAttraction[i] * scale,
                m = Mixture.Slope[i],
                reduced = rootT * Mixture.PerRootTc[i];
            RootA[i] = critical * (1 + (m * (1 - reduced)));
            RootASlope[i] = -0.5 * critical * m * reduced;
            B[i] = Mixture.Covolume[i] * perVolume;
        }
    }

    /// <summary>Wilson's (1969) estimate of ln(y_i/x_i).</summary>
    public void WilsonLnK(Span<double> lnK)
    {
        double lnP = Math.Log(Pressure), perKelvin = 1 / Temperature;
        for (int i = 0; i < B.Length; i++)
        {
            Species s = Mixture.Species[i];
            lnK[i] = Mixture.LnPc[i] - lnP + (5.373 * (1 + s.Omega) * (1 - (s.Tc * perKelvin)));

            // Wilson's rule would make hydrogen and helium as soluble as methane, but their Henry constants
            // are thousands of bar.
            lnK[i] = s.Family == Family.Hydrogen ? Math.Max(LnHenry - lnP, 2) : lnK[i];
        }
    }
}
