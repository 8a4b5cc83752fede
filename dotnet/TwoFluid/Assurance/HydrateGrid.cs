namespace TwoFluid.Assurance;

/// <summary>
/// Interpolates the hydrate temperature in ln p and in the strengths of methanol and MEG, to about 0.01 K.
/// </summary>
/// <param name="exact">Of a pressure (Pa) and those two mass fractions. It is called once a node.</param>
internal sealed class HydrateGrid(Func<double, double, double, double> exact)
{
    /// <summary>In each factor of e in pressure.</summary>
    public const double NodesPerFold = 32;

    /// <summary>From plain water to neat inhibitor.</summary>
    private const double Strengths = 64;

    private readonly Dictionary<(double, double, double), double> nodes = [];

    /// <summary>K.</summary>
    public double At(double pressure, double methanol, double meg) =>
        Between(Math.Log(pressure) * NodesPerFold, p =>
            Between(Math.Max(methanol, 0) * Strengths, alcohol =>
                Between(Math.Max(meg, 0) * Strengths, glycol => Node(p, alcohol, glycol))));

    private static double Between(double place, Func<double, double> node)
    {
        double low = Math.Floor(place);
        return place == low ? node(low) : double.Lerp(node(low), node(low + 1), place - low);
    }

    private double Node(double p, double alcohol, double glycol) =>
        nodes.TryGetValue((p, alcohol, glycol), out double known)
            ? known
            : nodes[(p, alcohol, glycol)] =
                exact(Math.Exp(p / NodesPerFold), alcohol / Strengths, glycol / Strengths);
}
