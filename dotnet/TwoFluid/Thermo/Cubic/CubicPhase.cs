using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>Which root of the cubic a phase takes where there are three.</summary>
internal enum Root
{
    Stable,
    Liquid,
    Vapour,
}

/// <summary>A phase's thermal state per mole, in SI, with the volume shift applied.</summary>
/// <remarks>Enthalpy and entropy are zero for each pure ideal gas at 25 °C and 1 atm.</remarks>
internal readonly record struct MolarState(
    double Volume, double Enthalpy, double Entropy, double HeatCapacity, double VolumePerKelvin, double VolumePerPascal);

/// <summary>One phase of any composition: set <see cref="X"/>, call <see cref="Evaluate"/>, then read. Allocates nothing.</summary>
/// <remarks>
/// Derivatives follow Michelsen and Mollerup (2007) from the reduced residual Helmholtz energy
/// F = −n ln(1 − B/V) − A f(V, B), f = ln((V + δ₁B)/(V + δ₂B))/((δ₁ − δ₂)B).
/// </remarks>
internal sealed class CubicPhase(CubicState state)
{
    public const double ReferenceTemperature = 298.15;

    private readonly CubicMixture mixture = state.Mixture;
    private readonly double[] scratch = new double[state.B.Length];

    // Σ_j (1 − k_ij) √A_j x_j, so that ∂A/∂n_i = 2 √A_i times this; and the same sum over the temperature slopes of √A_j.
    private readonly double[] pull = new double[state.B.Length], slopePull = new double[state.B.Length];
    private double a, b, f, fV, fB, lnFree;

    public CubicState State { get; } = state;

    /// <summary>Mole fractions.</summary>
    public double[] X { get; } = new double[state.B.Length];

    /// <summary>Logarithms of the fugacity coefficients, without the volume shift, which cancels between phases.</summary>
    public double[] LnPhi { get; } = new double[state.B.Length];

    /// <summary>Moles of this phase per mole of feed.</summary>
    public double Amount { get; set; }

    /// <summary>The compressibility factor, without the volume shift.</summary>
    public double Z { get; private set; }

    /// <summary>Volume over co-volume: of two phases, the gas has the larger.</summary>
    public double Expansion => Z / b;

    public double MolarMass => Dense.Dot(X, mixture.MolarMass);

    /// <summary>Whether the phase is a liquid of mostly water and inhibitors.</summary>
    public bool IsAqueous => Expansion < mixture.CriticalVolumeRatio && Dense.Dot(X, mixture.Aqueous) > 0.5 && State.Temperature < PseudoCriticalTemperature;

    /// <summary>Li's (1971) estimate of the mixture's critical temperature, K.</summary>
    public double PseudoCriticalTemperature
    {
        get
        {
            double weighted = 0;
            for (int i = 0; i < X.Length; i++)
            {
                weighted += X[i] * State.B[i] * mixture.Tc[i];
            }

            return weighted / b;
        }
    }

    private double FVV => ((2 * Z) + ((mixture.Delta1 + mixture.Delta2) * b)) * fV * fV;

    private double PressurePerVolume => (a * FVV) - (1 / ((Z - b) * (Z - b)));

    public void Evaluate(Root root = Root.Stable)
    {
        Mix();
        (double low, double high) = Roots();
        SetVolume(root == Root.Liquid ? low : high);
        if (root == Root.Stable && low < high)
        {
            double vapour = Z - lnFree - (a * f);
            SetVolume(low);
            if (vapour < Z - lnFree - (a * f))
            {
                SetVolume(high);
            }
        }

        SetFugacities();
    }

    /// <summary>Evaluates at a given volume over co-volume, whatever pressure that implies, for <see cref="HelmholtzHessian"/>.</summary>
    public void EvaluateAtExpansion(double expansion)
    {
        Mix();
        SetVolume(expansion * b);
        SetFugacities();
    }

    /// <summary>The pressure, Pa, that the equation gives at the phase's volume.</summary>
    public double ImpliedPressure() => State.Pressure * ((1 / (Z - b)) + (a * fV));

    public void CopyFrom(CubicPhase other)
    {
        other.X.CopyTo(X, 0);
        other.LnPhi.CopyTo(LnPhi, 0);
        other.pull.CopyTo(pull, 0);
        (a, b, f, fV, fB, lnFree, Z, Amount) = (other.a, other.b, other.f, other.fV, other.fB, other.lnFree, other.Z, other.Amount);
    }

    /// <summary>The fugacity of a component, Pa, without the volume shift.</summary>
    public double Fugacity(int component) => X[component] * Math.Exp(LnPhi[component]) * State.Pressure;

    /// <summary>n ∂ln φ_i/∂n_j at constant pressure and temperature, row by row.</summary>
    public void FugacityJacobian(Span<double> jacobian) => SecondDerivatives(jacobian, 1, 1 / PressurePerVolume);

    /// <summary>n ∂²F/∂n_i∂n_j at constant volume and temperature, row by row.</summary>
    public void HelmholtzHessian(Span<double> hessian) => SecondDerivatives(hessian, 0, 0);

    public MolarState Thermal()
    {
        const double R = Constants.GasConstant;
        double t = State.Temperature, aT = 0, cross = 0, mixing = 0;
        Span<double> cp = stackalloc double[5];
        MixSlopes();
        for (int i = 0; i < X.Length; i++)
        {
            aT += 2 * scratch[i] * pull[i];
            cross += 2 * scratch[i] * slopePull[i];
            mixing += X[i] > 0 ? X[i] * Math.Log(X[i]) : 0;
            double[] own = mixture.Species[i].HeatCapacity;
            for (int k = 0; k < cp.Length; k++)
            {
                cp[k] += X[i] * own[k];
            }
        }

        double shift = Dense.Dot(X, mixture.Shift), pT = (1 / (Z - b)) + (aT * fV), pV = PressurePerVolume;
        double idealCp = cp[0] + (t * (cp[1] + (t * (cp[2] + (t * (cp[3] + (t * cp[4])))))));
        double idealEntropy = (cp[0] * Math.Log(t / ReferenceTemperature)) + EntropySeries(cp, t) - EntropySeries(cp, ReferenceTemperature);
        return new(
            Volume: (Z * State.IdealVolume) - shift,
            Enthalpy: IdealEnthalpy(cp, t) + (R * t * (Z - 1 + ((aT - a) * f))) - (State.Pressure * shift),
            Entropy: R * (idealEntropy - mixing - Math.Log(State.Pressure / Constants.Atmosphere) + lnFree + (aT * f)),
            HeatCapacity: R * (idealCp - 1 + ((cross - (0.5 * aT)) * f) - (pT * pT / pV)),
            VolumePerKelvin: -State.IdealVolume / t * pT / pV,
            VolumePerPascal: State.IdealVolume / State.Pressure / pV);
    }

    /// <summary>Partial molar enthalpies, J/mol, and volumes, m³/mol, on the basis of <see cref="Thermal"/>.</summary>
    public void PartialMolar(Span<double> enthalpies, Span<double> volumes)
    {
        PressurePerMole(volumes);
        MixSlopes();
        double energy = (2 * Dense.Dot(scratch, pull)) - a, pV = PressurePerVolume, t = State.Temperature;
        for (int i = 0; i < X.Length; i++)
        {
            double volume = -volumes[i] / pV;
            double own = 2 * ((State.RootASlope[i] * pull[i]) + (State.RootA[i] * (slopePull[i] - pull[i])));
            double residual = (own * f) + (energy * ((fB * State.B[i]) + (fV * volume))) + volume - 1;
            enthalpies[i] = IdealEnthalpy(mixture.Species[i].HeatCapacity, t) + (Constants.GasConstant * t * residual) - (State.Pressure * mixture.Shift[i]);
            volumes[i] = (volume * State.IdealVolume) - mixture.Shift[i];
        }
    }

    private static double IdealEnthalpy(ReadOnlySpan<double> cp, double t) =>
        Constants.GasConstant * (EnthalpySeries(cp, t) - EnthalpySeries(cp, ReferenceTemperature));

    private static double EnthalpySeries(ReadOnlySpan<double> c, double t) =>
        t * (c[0] + (t * ((c[1] / 2) + (t * ((c[2] / 3) + (t * ((c[3] / 4) + (t * c[4] / 5))))))));

    private static double EntropySeries(ReadOnlySpan<double> c, double t) => t * (c[1] + (t * ((c[2] / 2) + (t * ((c[3] / 3) + (t * c[4] / 4))))));

    private void Mix()
    {
        ReadOnlySpan<double> x = X, rootA = State.RootA;
        Span<double> weighted = scratch;
        for (int i = 0; i < x.Length; i++)
        {
            weighted[i] = x[i] * rootA[i];
        }

        Dense.Multiply(mixture.Affinity, weighted, pull);
        (a, b) = (Dense.Dot(weighted, pull), Dense.Dot(x, State.B));
    }

    private void MixSlopes()
    {
        for (int i = 0; i < X.Length; i++)
        {
            scratch[i] = X[i] * State.RootASlope[i];
        }

        Dense.Multiply(mixture.Affinity, scratch, slopePull);
    }

    /// <summary>The least and greatest roots above B: one by Newton from the side where it converges monotonically, the rest by deflation.</summary>
    private (double Low, double High) Roots()
    {
        double u = mixture.Delta1 + mixture.Delta2, w = mixture.Delta1 * mixture.Delta2;
        double c2 = ((u - 1) * b) - 1, c1 = a + (b * (((w - u) * b) - u)), c0 = -b * (a + (w * b * (1 + b))), inflection = c2 * (-1.0 / 3);
        bool fromBelow = inflection > b && c0 + (inflection * (c1 + (inflection * (c2 + inflection)))) > 0;
        double z = fromBelow ? b : 1 + b;
        for (int iteration = 0; iteration < 100; iteration++)
        {
            double step = (c0 + (z * (c1 + (z * (c2 + z))))) / (c1 + (z * ((2 * c2) + (3 * z))));
            z -= step;
            if (!(Math.Abs(step) > 1e-9 * (z - b)))
            {
                break;
            }
        }

        double product = -c0 / z, sum = fromBelow ? -c2 - z : (c1 - product) / z, discriminant = (sum * sum) - (4 * product);
        if (discriminant <= 0 || sum <= 2 * b)
        {
            return (z, z);
        }

        double larger = 0.5 * (sum + Math.Sqrt(discriminant)), smaller = product / larger;
        return smaller > b ? (Math.Min(z, smaller), Math.Max(z, larger)) : (z, z);
    }

    private void SetVolume(double z)
    {
        double first = z + (mixture.Delta1 * b), second = z + (mixture.Delta2 * b);
        Z = z;
        f = Math.Log(first / second) / (b * (mixture.Delta1 - mixture.Delta2));
        fV = -1 / (first * second);
        fB = -(f + (z * fV)) / b;
        lnFree = Math.Log(z - b);
    }

    private void SetFugacities()
    {
        double perB = (1 / (Z - b)) - (a * fB), perPull = 2 * f;
        ReadOnlySpan<double> rootA = State.RootA, covolume = State.B;
        Span<double> lnPhi = LnPhi;
        for (int i = 0; i < lnPhi.Length; i++)
        {
            lnPhi[i] = (perB * covolume[i]) - (perPull * rootA[i] * pull[i]) - lnFree;
        }
    }

    private void PressurePerMole(Span<double> values)
    {
        double free = 1 / (Z - b), perB = (free * free) - (a * ((2 * fV) + (Z * FVV)) / b);
        for (int i = 0; i < X.Length; i++)
        {
            values[i] = free + (perB * State.B[i]) + (2 * fV * State.RootA[i] * pull[i]);
        }
    }

    private void SecondDerivatives(Span<double> matrix, double constant, double perStiffness)
    {
        int n = X.Length;
        double free = 1 / (Z - b), fBV = -((2 * fV) + (Z * FVV)) / b, fBB = -((2 * fB) + (Z * fBV)) / b, perBB = (free * free) - (a * fBB);
        ReadOnlySpan<double> rootA = State.RootA.AsSpan(0, n), covolume = State.B.AsSpan(0, n), pressure = scratch.AsSpan(0, n), pulls = pull.AsSpan(0, n);
        PressurePerMole(scratch);
        for (int i = 0; i < n; i++)
        {
            double own = constant + (free * covolume[i]), perB = free + (perBB * covolume[i]) - (2 * fB * rootA[i] * pull[i]);
            double perPull = -2 * fB * covolume[i], perAffinity = -2 * f * rootA[i], perPressure = pressure[i] * perStiffness;
            Span<double> row = matrix.Slice(i * n, n);
            ReadOnlySpan<double> affinity = mixture.Affinity.AsSpan(i * n, n);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = own + (perB * covolume[j]) + (perPressure * pressure[j]) + (rootA[j] * ((perPull * pulls[j]) + (perAffinity * affinity[j])));
            }
        }
    }
}
