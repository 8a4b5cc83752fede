using TwoFluid.Heat;
using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Assurance;

/// <summary>The walls of a line in steady conduction with results that any solver made. SI.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SettledWalls
{
    private readonly LineStates states;
    private readonly WallCell[] walls;
    private readonly ThermalCoupling exchange;

    /// <summary>Takes the results, and the surroundings that they were computed with.</summary>
    public SettledWalls(LineStates states, Surroundings surroundings)
    {
        (this.states, walls) = (states, surroundings.Cells(states.Mesh));
        double[] Field() => Ones(Lanes.Allocate(walls.Length + 2));
        exchange = WallExchange.For(states.Mesh, walls, null);
        exchange.Fluid = new(
            Field(),
            [
                .. Enumerable
                    .Range(0, 3)
                    .Select(_ => new PhaseView(Field(), Field(), Field(), Field(), Field(), Field(), Field())),
            ]);
    }

    /// <summary>One of wall_temperature, outer_wall_temperature, heat_flux and u_value, by time, then cell.</summary>
    public double[] GetColumn(string name)
    {
        Dictionary<string, double[]> columns = [];
        List<double> all = new(states.Count);
        for (int first = 0; first < states.Count; first += walls.Length)
        {
            Settle(first);
            exchange.Report(columns, new Dictionary<string, double>());
            all.AddRange(
                columns.GetValueOrDefault(name)
                    ?? throw new InputException(
                        $"A wall has no result named '{name}'. It has: {string.Join(", ", columns.Keys)}."));
        }

        return [.. all];
    }

    /// <summary>
    /// Notes where an inner film that matters lies outside its correlation's range, in the first and the last state.
    /// </summary>
    public void CheckRange(RangeLog log)
    {
        foreach (int first in new[] { 0, states.Count - walls.Length }.Distinct())
        {
            // A few passes find the films' share of the resistance well enough.
            TakeState(first);
            for (int pass = 0; pass < 4; pass++)
            {
                exchange.Prepare(0, 1e12);
                exchange.Commit();
            }

            exchange.CheckRange(log);
        }
    }

    /// <summary>
    /// The time that each cell takes, from the first state, to cool to a limit if its fluid stays in place; infinite if
    /// it never does.
    /// </summary>
    /// <remarks>
    /// The fluid and the wall are one lump, whose time constant is the heat that they hold above ambient over the rate
    /// at which they lose it.
    /// </remarks>
    public double[] GetLumpedCooldownTimes(double[] limits)
    {
        Settle(0);
        return
        [
            .. walls.Select(
                (wall, cell) =>
                {
                    int i = cell + 1;
                    double start = exchange.Fluid.Temperature[i],
                        rest = exchange.Ambient(i) ?? start;
                    double fluid = exchange.Fluid.Phases.Sum(k => k.Fraction[i] * k.Density[i] * k.HeatCapacity[i]);
                    double constant =
                        (fluid + (wall.WarmCapacity / states.Mesh.Area(cell))) / exchange.SteadyConductance[i];
                    return start <= limits[cell] ? 0
                        : rest >= limits[cell] ? double.PositiveInfinity
                        : constant * Math.Log((start - rest) / (limits[cell] - rest));
                }
            ),
        ];
    }

    /// <summary>
    /// The lowest temperature that the surroundings and any heating could bring each cell's fluid to at rest; infinite
    /// where it loses no heat.
    /// </summary>
    public double[] GetColdestTemperatures() => [.. walls.Select(wall => wall.Coldest)];

    private static double[] Ones(double[] field)
    {
        Array.Fill(field, 1);
        return field;
    }

    private void Settle(int first)
    {
        TakeState(first);
        exchange.Settle();
    }

    private void TakeState(int first)
    {
        double[] row = new double[PropertyTable.Columns], warmer = new double[PropertyTable.Columns];
        for (int i = 1, at = first; i <= walls.Length; i++, at++)
        {
            const double Nudge = 1e-3;
            LocalFlow flow = LocalFlow.Read(states.Fluid.Table, states.Columns, at, row);
            double t = exchange.Fluid.Temperature[i] = states.Columns["temperature"][at];
            states.Fluid.Table.Lookup(states.Columns["pressure"][at], t + Nudge, warmer);
            LocalPhase[] phases = [flow.Gas, flow.Oil, flow.Water];
            double[] densities =
            [
                warmer[(int)Property.GasDensityTimesTemperature] / (t + Nudge),
                warmer[(int)Property.OilDensity], warmer[(int)Property.WaterDensity],
            ];
            for (int k = 0; k < phases.Length; k++)
            {
                PhaseView view = exchange.Fluid.Phases[k];
                (view.Fraction[i], view.Velocity[i + 1], view.Density[i], view.Viscosity[i]) = phases[k];
                view.DensityDt[i] = (densities[k] - view.Density[i]) / Nudge;
                (view.HeatCapacity[i], view.Conductivity[i]) = (
                    row[(int)Property.GasHeatCapacity + k],
                    row[(int)Property.GasConductivity + k]);
            }
        }
    }
}
