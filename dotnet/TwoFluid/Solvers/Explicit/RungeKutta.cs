namespace TwoFluid.Solvers;

/// <summary>An explicit Runge-Kutta method.</summary>
/// <param name="Rows">The weights of the earlier stages' rates in each later stage; the last row ends the step.</param>
/// <param name="Cfl">A Courant number at which limited slopes make no wiggles.</param>
internal sealed record RungeKutta(double[][] Rows, double Cfl)
{
    /// <summary>The part of the step that each row reaches.</summary>
    public double[] Reach { get; } = [.. Rows.Select(row => row.Sum())];

    public static RungeKutta Of(TimeIntegrator integrator) => integrator switch
    {
        TimeIntegrator.Euler => new([[1]], 0.2),
        TimeIntegrator.Rk2 => new([[1], [0.5, 0.5]], 0.5),
        TimeIntegrator.SspRk3 => new([[1], [0.25, 0.25], [1.0 / 6, 1.0 / 6, 2.0 / 3]], 0.7),
        _ => new([[0.5], [0, 0.5], [0, 0, 1], [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6]], 0.8),
    };
}
