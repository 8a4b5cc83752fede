namespace TwoFluid.Thermo;

/// <summary>Phase amounts at fixed fugacity coefficients.</summary>
internal static class RachfordRice
{
    /// <summary>
    /// The root β of Σ z_i(K_i − 1)/(1 + β(K_i − 1)) between its poles, which may lie outside [0, 1].
    /// It is −∞ if no K exceeds one and +∞ if none is below one.
    /// </summary>
    public static double TwoPhase(ReadOnlySpan<double> z, ReadOnlySpan<double> k, double guess)
    {
        double most = 1, least = 1;
        foreach (double ratio in k)
        {
            (most, least) = (ratio > most ? ratio : most, ratio < least ? ratio : least);
        }

        if (most == 1 || least == 1)
        {
            return most == 1 ? double.NegativeInfinity : double.PositiveInfinity;
        }

        double left = 1 / (1 - most), right = 1 / (1 - least), low = left, high = right;
        double beta = guess > low && guess < high ? guess : 0.5;
        for (int iteration = 0; iteration < 200; iteration++)
        {
            double sum = 0, slope = 0;
            for (int i = 0; i < z.Length; i++)
            {
                double term = (k[i] - 1) / (1 - beta + (beta * k[i]));
                sum += z[i] * term;
                slope += z[i] * term * term;
            }

            // Newton on the sum times the distances to both poles, which is nearly linear (Leibovici and Neoschil, 1992).
            (low, high) = sum > 0 ? (beta, high) : (low, beta);
            double step = sum / (slope - (sum * ((1 / (beta - left)) - (1 / (right - beta))))), next = beta + step;
            if (Math.Abs(step) <= 1e-8 * Math.Min(beta - left, right - beta))
            {
                return next;
            }

            next = next > low && next < high ? next : 0.5 * (low + high);
            if (next <= low || next >= high)
            {
                break;
            }

            beta = next;
        }

        return beta;
    }

    /// <summary>Minimises Michelsen's (1994) convex Σβ_k − Σ z_i ln Σ β_k w_ki over β ≥ 0, where w_ki ∝ 1/φ_ki.</summary>
    public static void Multiphase(ReadOnlySpan<double> z, double[][] weights, Span<double> beta)
    {
        int count = beta.Length;
        Span<double> hessian = stackalloc double[count * count], factor = stackalloc double[count * count];
        Span<double> step = stackalloc double[count], gradient = stackalloc double[count], share = stackalloc double[count];
        foreach (ref double amount in beta)
        {
            amount = amount > 0 ? amount : 1e-3;
        }

        for (int iteration = 0; iteration < 200; iteration++)
        {
            hessian.Clear();
            gradient.Fill(1);
            for (int i = 0; i < z.Length; i++)
            {
                double sum = 0;
                for (int k = 0; k < count; k++)
                {
                    sum += beta[k] * weights[k][i];
                }

                for (int k = 0; k < count; k++)
                {
                    share[k] = weights[k][i] / sum;
                    gradient[k] -= z[i] * share[k];
                    for (int l = 0; l <= k; l++)
                    {
                        hessian[(k * count) + l] += z[i] * share[k] * share[l];
                    }
                }
            }

            double error = 0;
            for (int k = 0; k < count; k++)
            {
                bool absent = beta[k] < 1e-30 && gradient[k] >= 0;
                error += absent ? 0 : Math.Abs(gradient[k]);
                step[k] = absent ? 0 : gradient[k];
                beta[k] = absent ? 0 : beta[k];
                hessian[(k * count) + k] = absent ? 1e100 : (hessian[(k * count) + k] * (1 + 1e-12)) + 1e-30;
            }

            if (error < 1e-12)
            {
                return;
            }

            Dense.Descend(hessian, step, factor);
            Advance(beta, step, gradient);
        }
    }

    // A phase goes to zero only from close by: it may be the sole home of a component, and the way back is then slow.
    private static void Advance(Span<double> beta, ReadOnlySpan<double> step, ReadOnlySpan<double> gradient)
    {
        double length = 1;
        for (int k = 0; k < beta.Length; k++)
        {
            length = beta[k] > 1e-13 && beta[k] + (length * step[k]) < 0.01 * beta[k] ? -0.99 * beta[k] / step[k] : length;
        }

        for (int k = 0; k < beta.Length; k++)
        {
            double next = beta[k] + (length * step[k]);
            beta[k] = next > 0 ? next : gradient[k] > 0 ? 0 : beta[k];
        }
    }
}
