using TwoFluid.Assurance;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid;

/// <summary>
/// Wax growing in a line, so slowly that the flow is always steady. Use it from one thread at a time.
/// </summary>
/// <remarks>The oil is not depleted of its wax, as it is in a run of <see cref="Flowline.Wax"/>.</remarks>
public sealed class WaxRun
{
    /// <summary>A step adds at most this share of a cell's deposit, or of <see cref="Thin"/> if that is more.</summary>
    private const double MostGrowth = 0.25, Thin = 1e-4;

    private readonly Flowline line;
    private readonly DepositionLaw law;
    private readonly Solver? solver;
    private double[] thickness;

    /// <summary>Starts from the line's own deposit, with the boundary values of time 0.</summary>
    public WaxRun(Flowline line, Wax wax, Solver? solver = null)
    {
        (this.line, law, this.solver, thickness) = (
            line with { Wax = null }, wax.Law(), solver, line.Mesh.Deposit ?? new double[line.Mesh.Cells]);
        Profile = Solve(thickness);
    }

    /// <summary>Seconds since the start.</summary>
    public double Time { get; private set; }

    /// <summary>The steady flow through the present deposit.</summary>
    public Profile Profile { get; private set; }

    /// <summary>The deposit's mean thickness around each cell, m.</summary>
    public double[] GetThicknesses() => [.. thickness];

    /// <summary>Takes one step of the midpoint rule towards a time (s). Returns whether it arrived.</summary>
    /// <exception cref="SolverException">The line no longer carries its flow. The last good state is kept.</exception>
    public bool Step(double end)
    {
        double[] rates = Rates(Profile, thickness);
        double dt = Math.Min(
            end - Time,
            thickness.Zip(rates, (held, rate) => MostGrowth * Math.Max(held, Thin) / rate).Min());
        if (dt > 0)
        {
            double[] After(double span) => [.. thickness.Zip(rates, (held, rate) => held + (span * rate))];
            double[] half = After(dt / 2);
            rates = Rates(Solve(half), half);
            double[] next = After(dt);
            (Profile, thickness, Time) = (Solve(next), next, dt < end - Time ? Time + dt : end);
        }

        return Time >= end;
    }

    private Profile Solve(double[] deposit)
    {
        int worst = Enumerable.Range(0, deposit.Length).MaxBy(cell => deposit[cell] / Bore(cell));
        string where =
            $"After {Time / 86400:G4} days the wax is {1e3 * deposit[worst]:G3} mm thick at {line.Mesh.CentreDistance(worst):0.#} m";
        if (2 * deposit[worst] > DepositionLaw.Plugged * Bore(worst))
        {
            throw new SolverException($"{where}, and plugs the line.");
        }

        try
        {
            return (line with { Mesh = line.Mesh.WithDeposit(deposit) }).Steady(solver);
        }
        catch (SolverException failure) when (Time > 0)
        {
            throw new SolverException($"{where}. {failure.Message}");
        }
    }

    private double Bore(int cell) => line.Mesh.Diameter[cell] + (2 * (line.Mesh.Deposit?[cell] ?? 0));

    private double[] Rates(Profile profile, double[] deposit)
    {
        double[] rates = new double[deposit.Length],
            row = new double[PropertyTable.Columns];
        double[] Wall(string name) =>
            profile.Columns.GetValueOrDefault(name)
            ?? new SettledWalls(
                new(
                    line.Fluid, profile.Mesh, [.. profile.Columns.Keys],
                    [.. profile.Columns.Values.SelectMany(column => column)]),
                line.Surroundings
            ).GetColumn(name);
        (double[] surface, double[] flux) = (Wall("wall_temperature"), Wall("heat_flux"));
        for (int cell = 0; cell < rates.Length; cell++)
        {
            LocalFlow flow = LocalFlow.Read(line.Fluid.Table, profile.Columns, cell, row);
            line.Fluid.Table.Lookup(profile.Columns["pressure"][cell], surface[cell], row);
            double diameter = profile.Mesh.Diameter[cell];
            rates[cell] = law.Rate(
                flow, row, profile.Columns["temperature"][cell], surface[cell],
                flux[cell] * Bore(cell) / diameter, diameter, deposit[cell]).Growth;
        }

        return rates;
    }
}
