using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>A line at one instant: named columns with a value per cell centre, and named numbers. SI.</summary>
public sealed class Profile : ISnapshot<Profile>
{
    private OrderedDictionary<string, double>? numbers;

    internal Profile(Mesh mesh, double time) => (Mesh, Time) = (mesh, time);

    /// <summary>The cells that the columns belong to.</summary>
    public Mesh Mesh { get; }

    /// <summary>Seconds since the start of the run.</summary>
    public double Time { get; }

    /// <summary>At the inlet end, Pa.</summary>
    public double InletPressure => Numbers["inlet_pressure"];

    /// <summary>At the outlet end, Pa.</summary>
    public double OutletPressure => Numbers["outlet_pressure"];

    /// <summary>The inlet's pressure less the outlet's, Pa.</summary>
    public double PressureDrop => InletPressure - OutletPressure;

    /// <summary>
    /// Of all phases, kg/s. Each rate is positive from inlet to outlet, and in a run is the mean since the profile
    /// before.
    /// </summary>
    public double InletRate => Numbers["inlet_rate"];

    /// <summary>Of the gas, kg/s.</summary>
    public double OutletGasRate => Numbers["outlet_gas_rate"];

    /// <summary>Of oil and water, kg/s.</summary>
    public double OutletLiquidRate => Numbers["outlet_liquid_rate"];

    /// <summary>At the outlet end, K.</summary>
    public double OutletTemperature => Numbers["outlet_temperature"];

    /// <summary>Oil and water in the pipe, m³.</summary>
    public double LiquidInventory => Numbers["liquid_inventory"];

    /// <summary>All the fluid in the pipe, kg.</summary>
    public double Mass => Numbers["mass"];

    /// <summary>What is doubtful in a steady state. A run hands over its own warnings.</summary>
    public string[] Warnings { get; internal set; } = [];

    /// <summary>
    /// The profile whose columns hold this one's cells from an index on, if it has not copied them.
    /// </summary>
    /// <remarks>
    /// Hundreds of pipes may share a grid, and a copy of each column of each would swamp a run.
    /// </remarks>
    internal (Profile Whole, int First, int Cells)? PartOf { get; set; }

    internal OrderedDictionary<string, double[]> Columns
    {
        get
        {
            if (field is null && PartOf is (Profile whole, int first, int cells))
            {
                field = new(whole.Columns.Select(
                    column => KeyValuePair.Create(column.Key, column.Value[first..(first + cells)])));
                PartOf = null;
            }

            return field ??= new(16);
        }
    }

    /// <summary>Its numbers, while they are stored compactly: see <see cref="Pack"/>.</summary>
    internal (string[] Names, double[] Values)? Packed { get; private set; }

    internal OrderedDictionary<string, double> Numbers
    {
        get
        {
            if (Packed is (string[] names, double[] values))
            {
                (numbers, Packed) = (new(names.Zip(values, KeyValuePair.Create)), null);
            }

            return numbers ??= new(24);
        }
    }

    /// <summary>Tables with any number of rows, each stored row by row. A row starts with the profile's time.</summary>
    internal OrderedDictionary<string, double[]> Tables => field ??= [];

    /// <summary>A column that the solver stores, by its name in the Python package.</summary>
    public double[] GetColumn(string name) =>
        Columns.TryGetValue(name, out double[]? column) ? [.. column] : throw Unknown(name, Columns.Keys);

    /// <summary>A number that the solver stores, by its name in the Python package.</summary>
    public double GetNumber(string name) =>
        Numbers.TryGetValue(name, out double number) ? number : throw Unknown(name, Numbers.Keys);

    /// <summary>Distance along the pipe, m.</summary>
    public double[] GetDistanceProfile() => [.. Enumerable.Range(0, Mesh.Cells).Select(Mesh.CentreDistance)];

    /// <summary>Elevation, m.</summary>
    public double[] GetElevationProfile() => [.. Enumerable.Range(0, Mesh.Cells).Select(Mesh.CentreElevation)];

    /// <summary>Absolute pressure, Pa.</summary>
    public double[] GetPressureProfile() => GetColumn("pressure");

    /// <summary>Temperature, K.</summary>
    public double[] GetTemperatureProfile() => GetColumn("temperature");

    /// <summary>The volume fraction of all liquid.</summary>
    public double[] GetHoldupProfile() => GetColumn("holdup");

    /// <summary>The volume fraction of water.</summary>
    public double[] GetWaterHoldupProfile() => GetColumn("water_holdup");

    /// <summary>The gas's actual velocity, m/s.</summary>
    public double[] GetGasVelocityProfile() => GetColumn("gas_velocity");

    /// <summary>The liquid's actual velocity, m/s.</summary>
    public double[] GetLiquidVelocityProfile() => GetColumn("liquid_velocity");

    /// <summary>Gas density, kg/m³.</summary>
    public double[] GetGasDensityProfile() => GetColumn("gas_density");

    /// <summary>Liquid density, kg/m³.</summary>
    public double[] GetLiquidDensityProfile() => GetColumn("liquid_density");

    /// <summary>The flow pattern.</summary>
    public Regime[] GetRegimeProfile() => [.. Columns["regime"].Select(code => (Regime)code)];

    /// <summary>Records the rates through the ends, kg/s, each positive from inlet to outlet.</summary>
    internal void SetRates(PerPhase inlet, PerPhase outlet)
    {
        (Numbers["inlet_rate"], Numbers["inlet_gas_rate"], Numbers["inlet_water_rate"]) = (
            inlet.Sum, inlet[PerPhase.Gas], inlet[PerPhase.Water]);
        (Numbers["outlet_gas_rate"], Numbers["outlet_liquid_rate"]) = (
            outlet[PerPhase.Gas], outlet[PerPhase.Oil] + outlet[PerPhase.Water]);
        (Numbers["outlet_oil_rate"], Numbers["outlet_water_rate"]) = (outlet[PerPhase.Oil], outlet[PerPhase.Water]);
    }

    /// <summary>Stores its numbers in a fifth of the memory, until one of them is asked for.</summary>
    /// <param name="names">
    /// Another profile's, which are shared if they are the same, and else replaced.
    /// </param>
    internal void Pack(ref string[] names)
    {
        OrderedDictionary<string, double> all = Numbers;
        bool same = names.Length == all.Count;
        double[] values = new double[all.Count];
        for (int n = 0; n < values.Length; n++)
        {
            (string name, values[n]) = all.GetAt(n);
            same = same && name == names[n];
        }

        names = same ? names : [.. all.Keys];
        (Packed, numbers) = ((names, values), null);
    }

    Profile ISnapshot<Profile>.Visited(StateArchive state) => Visited(state);

    /// <summary>A copy at a checkpoint's time and with its values, or one that has been written to it.</summary>
    internal Profile Visited(StateArchive state)
    {
        var copy = new Profile(Mesh, state.Value("time", Time));
        foreach ((string name, double[] column) in Columns)
        {
            state.Values(name, copy.Columns[name] = [.. column]);
        }

        foreach ((string name, double number) in Numbers)
        {
            copy.Numbers[name] = state.Value(name, number);
        }

        foreach ((string name, double[] table) in Tables)
        {
            copy.Tables[name] = state.List($"{name}.rows", table);
        }

        return copy;
    }

    private static InputException Unknown(string name, IEnumerable<string> names) =>
        new($"There is no result named '{name}'. There are: {string.Join(", ", names)}.");
}
