namespace TwoFluid.Thermo;

/// <summary>A rectangle of pressure (Pa) and temperature (K).</summary>
public readonly record struct StateRange(double MinPressure, double MaxPressure, double MinTemperature, double MaxTemperature)
{
    /// <summary>Whether the point lies inside or on the edge.</summary>
    public bool Contains(double pressure, double temperature) =>
        pressure >= MinPressure && pressure <= MaxPressure && temperature >= MinTemperature && temperature <= MaxTemperature;
}

/// <summary>What a table says about its fluid's phases.</summary>
[Flags]
public enum FluidTraits
{
    /// <summary>None of the below.</summary>
    None = 0,

    /// <summary>Free water can be present, as a third phase.</summary>
    Water = 1,

    /// <summary>The phases exchange mass as the table's fractions change.</summary>
    PhaseChange = 2,

    /// <summary>The fluid has no composition, so its fractions mean nothing: boundaries must say what enters.</summary>
    OpenComposition = 4,
}

/// <summary>
/// A fluid of one composition as the solvers see it: every <see cref="Property"/> on a grid of
/// pressure and temperature, bilinear between nodes. Safe to share between threads.
/// </summary>
/// <remarks>Nodes are computed when first needed and kept, so values never depend on earlier use.</remarks>
public sealed class PropertyTable
{
    internal const int Columns = (int)Property.WaterConductivity + 1;

    private readonly double[] pressures;
    private readonly double[] temperatures;
    private readonly NodeSource source;
    private readonly double[]?[] nodes;

    internal PropertyTable(double[] pressures, double[] temperatures, FluidTraits traits, NodeSource source)
    {
        this.pressures = pressures;
        this.temperatures = temperatures;
        this.source = source;
        nodes = new double[pressures.Length * temperatures.Length][];
        Traits = traits;
        Range = new(pressures[0], pressures[^1], temperatures[0], temperatures[^1]);
    }

    /// <summary>Fills <paramref name="values"/>, indexed by <see cref="Property"/>, for one node.</summary>
    internal delegate void NodeSource(int pressureIndex, int temperatureIndex, Span<double> values);

    /// <summary>What the table says about its fluid's phases.</summary>
    public FluidTraits Traits { get; }

    /// <summary>The states that the table covers.</summary>
    public StateRange Range { get; }

    /// <summary>
    /// The grid rectangle that holds a state, or the nearest one, and its interpolant: for each leading
    /// column four numbers c, with value = c0 + c1·dp + c2·dT + c3·dp·dT from the lowest corner.
    /// </summary>
    internal StateRange Patch(double pressure, double temperature, Span<double> coefficients)
    {
        int i = Interval(pressures, pressure), j = Interval(temperatures, temperature);
        double[] low = Node(i, j), pressed = Node(i + 1, j), warmed = Node(i, j + 1), high = Node(i + 1, j + 1);
        double perPascal = 1 / (pressures[i + 1] - pressures[i]), perKelvin = 1 / (temperatures[j + 1] - temperatures[j]);
        for (int k = 0; k < coefficients.Length / 4; k++)
        {
            coefficients[4 * k] = low[k];
            coefficients[(4 * k) + 1] = (pressed[k] - low[k]) * perPascal;
            coefficients[(4 * k) + 2] = (warmed[k] - low[k]) * perKelvin;
            coefficients[(4 * k) + 3] = (high[k] - pressed[k] - warmed[k] + low[k]) * perPascal * perKelvin;
        }

        return new(pressures[i], pressures[i + 1], temperatures[j], temperatures[j + 1]);
    }

    private static int Interval(double[] axis, double value)
    {
        int found = axis.AsSpan().BinarySearch(value);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, axis.Length - 2);
    }

    private double[] Node(int i, int j)
    {
        ref double[]? slot = ref nodes[(i * temperatures.Length) + j];
        double[]? node = Volatile.Read(ref slot);
        if (node is null)
        {
            // Threads that race here compute the same values.
            node = new double[Columns];
            source(i, j, node);
            Volatile.Write(ref slot, node);
        }

        return node;
    }
}
