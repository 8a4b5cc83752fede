using TwoFluid.Numerics;

namespace TwoFluid.Interphase;

/// <summary>
/// Two well-mixed phases that trade moles through a film each, with equilibrium and a balance of energy between the
/// films.
/// </summary>
/// <remarks>
/// The films see the compositions that the phases are left with, so no rate is too fast: the trade then becomes a
/// flash. At a given total transfer each component has a closed form, which leaves one rising function to bracket, as
/// in Rachford and Rice's method. A phase may start or end empty. Transfer is positive from gas to liquid.
/// </remarks>
internal sealed class FilmPair(int n)
{
    /// <summary>How far from <see cref="Temperature"/> the ratios are extrapolated, K.</summary>
    private const double Reach = 40;

    private readonly double[] given = new double[n],
        gasYield = new double[n],
        liquidYield = new double[n],
        returned = new double[n];
    private readonly double[] y = new double[n],
        x = new double[n];
    private double gasTotal,
        liquidTotal,
        warming;

    /// <summary>From the gas to the interface.</summary>
    public Film GasFilm { get; } = new(n);

    /// <summary>From the interface to the liquid.</summary>
    public Film LiquidFilm { get; } = new(n);

    /// <summary>The phases' moles before the trade.</summary>
    public double[] Gas { get; } = new double[n];

    public double[] Liquid { get; } = new double[n];

    /// <summary>The moles that cross. It holds a guess on entry.</summary>
    public double[] Moved { get; } = new double[n];

    /// <summary>Mole fractions at the interface.</summary>
    public double[] GasFace { get; } = new double[n];

    public double[] LiquidFace { get; } = new double[n];

    /// <summary>y/x at <see cref="Temperature"/>.</summary>
    public double[] Ratios { get; } = new double[n];

    /// <summary>Partial molar enthalpy in the gas less that in the liquid, J/mol.</summary>
    public double[] Latent { get; } = new double[n];

    /// <summary>Of the interface, K: that of the ratios on entry, and the solution on return.</summary>
    public double Temperature { get; set; }

    /// <summary>The latent heat that <see cref="Moved"/> releases.</summary>
    public double Heat => Dense.Dot(Moved, Latent);

    /// <summary>Brings the films' coefficients up to date with the present transfer.</summary>
    public void Linearise()
    {
        for (int i = 0; i < n && n > 2; i++)
        {
            (y[i], x[i]) = (
                Math.Max(Gas[i] - Moved[i], 0) + (1e-100 * GasFace[i]),
                Math.Max(Liquid[i] + Moved[i], 0) + (1e-100 * LiquidFace[i]));
        }

        Dense.Normalise(y);
        Dense.Normalise(x);
        GasFilm.Linearise(Moved, y, GasFace);
        LiquidFilm.Linearise(Moved, LiquidFace, x);
    }

    /// <summary>Finds the transfer and the interface's state, at the films' present coefficients.</summary>
    /// <param name="free">The interface's temperature without latent heat, K.</param>
    /// <param name="perJoule">Its rise per joule of latent heat.</param>
    public void Solve(double free, double perJoule)
    {
        (gasTotal, liquidTotal, warming) = (Dense.Sum(Gas), Dense.Sum(Liquid), 0);
        double low = -liquidTotal,
            high = gasTotal,
            at = Math.Clamp(Dense.Sum(Moved), low, high),
            miss = Miss(at, free, perJoule);
        double scale = Math.Min(gasTotal + liquidTotal, 1 / (GasFilm.Resistance[0] + LiquidFilm.Resistance[0]));
        double step = -Math.Sign(double.IsNaN(miss) ? 0 : miss) * ((1e-5 * Math.Abs(at)) + (1e-9 * scale));
        bool lowKnown = false, highKnown = false;
        for (int iteration = 0; iteration < 200 && Math.Abs(miss) > 1e-13; iteration++)
        {
            (low, lowKnown, high, highKnown) = miss < 0 ? (at, true, high, highKnown) : (low, lowKnown, at, true);
            if (high - low <= 1e-14 * Math.Max(Math.Abs(low), Math.Abs(high)))
            {
                break;
            }

            // Takes secant steps, and bisects if they leave the bracket or converge slowly. An end of the
            // bracket that has not been tried comes first, since it may be the answer.
            double next = at + step;
            bool halve = lowKnown && highKnown && iteration > 8 && iteration % 3 == 0;
            next = next > low && next < high && !halve ? next : !lowKnown ? low : !highKnown ? high : (low + high) / 2;
            double nextMiss = Miss(next, free, perJoule), slope = (nextMiss - miss) / (next - at);
            (step, at, miss) = (slope > 0 ? -nextMiss / slope : 10 * (next - at), next, nextMiss);
        }

        // If a whole phase is transferred, its exact amounts are moved, so that no rounding is left.
        for (int i = 0; i < n && (at == gasTotal || at == -liquidTotal); i++)
        {
            Moved[i] = at == gasTotal ? Gas[i] : -Liquid[i];
        }

        Dense.Normalise(GasFace);
        Dense.Normalise(LiquidFace);
        Temperature += warming;
    }

    /// <summary>ln(Σy/Σx) at the interface, for a total transfer.</summary>
    private double Miss(double total, double free, double perJoule)
    {
        // With the bulk eliminated, transfer = given − gasYield · y = liquidYield · x − returned.
        double gasLeft = gasTotal - total, liquidLeft = liquidTotal + total;
        for (int i = 0; i < n; i++)
        {
            (double p, double q) = GasFilm.Coefficients(i, total);
            (given[i], gasYield[i]) = (Gas[i] * (p / (gasLeft + p)), gasLeft * (q / (gasLeft + p)));
            (p, q) = LiquidFilm.Coefficients(i, total);
            (liquidYield[i], returned[i]) = (liquidLeft * (p / (liquidLeft + q)), Liquid[i] * (q / (liquidLeft + q)));
        }

        double perKelvin = 1 / (Constants.GasConstant * Temperature * Temperature);
        for (int iteration = 0; ; iteration++)
        {
            double heat = 0, stiffness = 0;
            for (int i = 0; i < n; i++)
            {
                double ratio = warming == 0 ? Ratios[i] : Ratios[i] * Math.Exp(Latent[i] * perKelvin * warming),
                    escape = gasYield[i] * ratio;
                double share = 1 / (escape + liquidYield[i] + 1e-300),
                    kept = liquidYield[i] * share,
                    lost = escape * share;
                LiquidFace[i] = (given[i] + returned[i]) * share;
                GasFace[i] = ratio * LiquidFace[i];
                Moved[i] = (given[i] * kept) - (returned[i] * lost);
                heat += Moved[i] * Latent[i];
                stiffness += (given[i] + returned[i]) * kept * lost * Latent[i] * Latent[i] * perKelvin;
            }

            double step = (free + (perJoule * heat) - Temperature - warming) / (1 + (perJoule * stiffness));
            step =
                Math.Clamp(warming + Math.Clamp(step, -Reach / (2 + iteration), Reach / (2 + iteration)), -Reach, Reach)
                - warming;
            if (!(Math.Abs(step) > 1e-12) || iteration == 30)
            {
                return Math.Log(Dense.Sum(GasFace) / Dense.Sum(LiquidFace));
            }

            warming += step;
        }
    }
}
