using TwoFluid.Numerics;

namespace TwoFluid.Interphase;

/// <summary>Krishna and Standart's (1976) multicomponent film. Fluxes are positive from its start to its end.</summary>
/// <remarks>
/// Across the film, the Maxwell-Stefan equations dx_i/dη = Σ_j (x_i N_j − x_j N_i) r_ij are linear in x, with r_ij =
/// 1/(c κ_ij), so x(1) = exp(Φ) x(0). That holds the matrix of coefficients and its high-flux correction at once. For
/// solving, each row is put as N_i = P_i x_i(0) − Q_i x_i(1), where P and Q are positive; <see cref="Linearise"/> makes
/// that form exact.
/// </remarks>
internal sealed class Film(int n)
{
    /// <summary>A faster flux sweeps the film clear, and changes nothing more.</summary>
    private const double Swept = 32;

    private readonly double[] drift = new double[n],
        growth = new double[n],
        far = new double[n],
        term = new double[n],
        next = new double[n];

    /// <summary>
    /// r_ij, row by row, in the inverse of the fluxes' unit. <see cref="Start"/> sets the diagonal, which is arbitrary.
    /// </summary>
    public double[] Pairs { get; } = new double[n * n];

    /// <summary>Each component's resistance to moving through the others.</summary>
    public double[] Resistance { get; } = new double[n];

    /// <summary>Takes the limit of small fluxes at a composition.</summary>
    public void Start(ReadOnlySpan<double> x)
    {
        for (int i = 0; i < n; i++)
        {
            double sum = 0, weight = 0;
            for (int j = 0; j < n; j++)
            {
                double w = j == i && n > 1 ? 0 : x[j] + 1e-12;
                (sum, weight) = (sum + (w * Pairs[(i * n) + j]), weight + w);
            }

            (Pairs[(i * n) + i], Resistance[i], drift[i]) = (sum / weight, sum / weight, 0);
        }
    }

    /// <summary>Component i's P and Q at a total flux.</summary>
    public (double P, double Q) Coefficients(int i, double total)
    {
        double rate = (total * Resistance[i]) + drift[i],
            size = Math.Abs(rate),
            against = Bernoulli(size) / Resistance[i],
            with = against + (size / Resistance[i]);
        return rate > 0 ? (with, against) : (against, with);
    }

    /// <summary>
    /// Makes the coefficients those of the matrix solution at these fluxes and these compositions at the film's two
    /// sides.
    /// </summary>
    public void Linearise(ReadOnlySpan<double> flux, ReadOnlySpan<double> start, ReadOnlySpan<double> end)
    {
        // Two components have one resistance, and the form is Stefan's solution as it stands.
        if (n <= 2)
        {
            return;
        }

        double total = 0, norm = 0;
        for (int i = 0; i < n; i++)
        {
            double row = 0;
            for (int j = 0; j < n; j++)
            {
                row += Math.Abs(flux[j]) * Pairs[(i * n) + j];
            }

            (growth[i], total, norm) = (Dense.Dot(flux, Pairs.AsSpan(i * n)), total + flux[i], Math.Max(norm, row));
        }

        // Against the total flux, the exponential decays.
        double length = (total > 0 ? -1 : 1) * Math.Min(1, Swept / norm);
        ReadOnlySpan<double> near = total > 0 ? end : start;
        Propagate(flux, near, length, norm);
        for (int i = 0; i < n; i++)
        {
            ReadOnlySpan<double> row = Pairs.AsSpan(i * n, n);
            double rate = growth[i] * length, least = row[0], most = row[0];
            foreach (double r in row)
            {
                (least, most) = (Math.Min(least, r), Math.Max(most, r));
            }

            // This is a mean of the row's resistances across the film, so it is kept within their range.
            double mean = ((Math.Exp(rate) * near[i]) - far[i]) * Bernoulli(rate) / (flux[i] * length);
            Resistance[i] = double.IsFinite(mean) ? Math.Clamp(mean, least, most) : Resistance[i];
            drift[i] = growth[i] - (total * Resistance[i]);
        }
    }

    /// <summary>φ/(e^φ − 1).</summary>
    private static double Bernoulli(double rate) =>
        Math.Abs(rate) < 0.02
            ? 1 + (rate * (-0.5 + (rate * ((1.0 / 12) - (rate * rate / 720)))))
            : rate / (Math.Exp(Math.Min(rate, 300)) - 1);

    /// <summary>exp(length · Φ) times a composition, by Taylor's series over stretches of unit norm.</summary>
    private void Propagate(ReadOnlySpan<double> flux, ReadOnlySpan<double> near, double length, double norm)
    {
        near.CopyTo(far);
        int stretches = (int)Math.Ceiling(norm * Math.Abs(length));
        for (int stretch = 0; stretch < stretches; stretch++)
        {
            far.CopyTo(term, 0);
            double size = 1;
            for (int order = 1; size > 1e-16; order++)
            {
                double scale = length / (stretches * order);
                Dense.Multiply(Pairs, term, next);
                for (int i = 0; i < n; i++)
                {
                    far[i] += term[i] = ((growth[i] * term[i]) - (flux[i] * next[i])) * scale;
                }

                size *= 2 * norm * Math.Abs(scale);
            }
        }
    }
}
