using TwoFluid.Geometry;
using TwoFluid.Numerics;

namespace TwoFluid.Heat;

/// <summary>How a pipe exchanges heat with what lies around it.</summary>
public abstract record Surroundings
{
    private protected Surroundings()
    {
    }

    /// <summary>No heat crosses the wall.</summary>
    public static Surroundings Adiabatic { get; } = new OverallCoefficient(0, double.NaN);

    /// <summary>The fluid's temperature where no energy equation is solved, K.</summary>
    internal virtual double? FixedTemperature => null;

    /// <summary>The fluid stays at one temperature (K).</summary>
    public static Surroundings Isothermal(double temperature) => new Isotherm(temperature);

    /// <summary>An overall coefficient (W/m²K, on the inner wall's area) to an ambient temperature (K).</summary>
    public static Surroundings Overall(double coefficient, double ambient) => new OverallCoefficient(coefficient, ambient);

    internal abstract HeatExchange Start(Mesh mesh);

    private sealed record Isotherm(double Temperature) : Surroundings
    {
        internal override double? FixedTemperature => Temperature;

        internal override HeatExchange Start(Mesh mesh) => new(mesh.Cells);
    }

    private sealed record OverallCoefficient(double Coefficient, double Ambient) : Surroundings
    {
        internal override HeatExchange Start(Mesh mesh)
        {
            var exchange = new HeatExchange(mesh.Cells);
            for (int i = 1; i <= mesh.Cells && Coefficient > 0; i++)
            {
                exchange.Conductance[i] = 4 * Coefficient / mesh.Diameter[i - 1];
                exchange.Gain[i] = exchange.Conductance[i] * Ambient;
            }

            return exchange;
        }
    }
}

/// <summary>The heat that each cell's fluid gains, Gain − Conductance·T, in W per m³ of pipe. Cells count from 1.</summary>
internal class HeatExchange
{
    public HeatExchange(int cells)
    {
        SteadyConductance = Conductance = Lanes.Allocate(cells + 2);
        SteadyGain = Gain = Lanes.Allocate(cells + 2);
    }

    /// <summary>For the coming step, with T the temperature at its end.</summary>
    public double[] Conductance { get; protected init; }

    public double[] Gain { get; protected init; }

    /// <summary>What the exchange would be once the wall has settled. It shapes the temperature within a cell.</summary>
    public double[] SteadyConductance { get; protected init; }

    public double[] SteadyGain { get; protected init; }

    /// <summary>The temperature that a cell's fluid tends to at rest; null where no heat is lost.</summary>
    public double? Ambient(int cell) => SteadyConductance[cell] > 0 ? SteadyGain[cell] / SteadyConductance[cell] : null;
}
