using TwoFluid.Geometry;
using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Assurance;

/// <summary>
/// The columns of a profile that decide a restart. SI; without a structure, the gel is fully built.
/// </summary>
public sealed record RestingFluid(
    double[] Temperature, double[] Holdup, double[] WaterHoldup, double[] GasDensity, double[] LiquidDensity,
    double[]? GelStructure = null);

/// <summary>The pressures along a pipe at rest at which all its plugs are about to move together.</summary>
/// <remarks>
/// Each plug takes 4 τ L / D and its weight. Gas passes over liquid that does not bridge the pipe, so only
/// the gas's weight counts there. The gel is taken as rigid: one that is compressible and breaks down can
/// start with less.
/// </remarks>
public sealed class RestartPressure
{
    /// <summary>Works it out for a state with a value for each cell in every array. SI.</summary>
    /// <param name="rheology">The oil's; null if it has no yield stress.</param>
    /// <param name="mesh">The pipe.</param>
    /// <param name="state">What lies in it.</param>
    /// <param name="backPressure">At the end that the oil is pushed towards, Pa.</param>
    /// <param name="forward">Whether that is the outlet.</param>
    /// <param name="withLayers">Whether all liquid counts as plugs, even where gas can pass over it.</param>
    public RestartPressure(
        Rheology? rheology, Mesh mesh, RestingFluid state, double backPressure,
        bool forward = true, bool withLayers = false)
        : this(rheology, mesh, state, backPressure, forward, withLayers, filled: false)
    {
    }

    private RestartPressure(
        Rheology? rheology, Mesh mesh, RestingFluid state, double backPressure,
        bool forward, bool withLayers, bool filled)
    {
        int n = mesh.Cells, sign = forward ? 1 : -1;
        double[] holdup = state.Holdup, temperature = state.Temperature;
        (PlugLength, YieldDrop, GravityDrop) = (new double[n], new double[n], new double[n]);
        FacePressure = new double[n + 1];
        FacePressure[forward ? n : 0] = backPressure;
        for (int i = forward ? n - 1 : 0; i >= 0 && i < n; i -= sign)
        {
            double liquid = withLayers || Bridges(mesh, holdup, i) ? holdup[i] : 0;
            double oil = Math.Max(liquid - state.WaterHoldup[i], 0);
            double pumped = filled ? 1 - liquid : 0;
            double Stress(double structure) =>
                Math.Max(rheology?.Strength<LaneScalar>(temperature[i], structure).Value ?? 0, 0);
            double stress = (oil * Stress(state.GelStructure?[i] ?? 1)) + (pumped * Stress(0));
            double heavy = !filled ? liquid
                : sign * mesh.Rise(i) > 0 ? 1
                : Bridges(mesh, holdup, i) ? liquid : 0;
            double density = double.Lerp(state.GasDensity[i], state.LiquidDensity[i], heavy);
            PlugLength[i] = liquid * mesh.Length(i);
            YieldDrop[i] = 4 * stress * mesh.Length(i) / (mesh.Diameter[i] * (1 - mesh.CoreRatio(i)));
            GravityDrop[i] = sign * density * Constants.Gravity * mesh.Rise(i);

            // A plug that falls cannot pull the next one over a crest by tension.
            (int upstream, int downstream) = forward ? (i, i + 1) : (i + 1, i);
            FacePressure[upstream] = Math.Max(FacePressure[downstream] + YieldDrop[i] + GravityDrop[i], 0);
            if (oil > 0 && rheology?.Extrapolation(temperature[i]) is string finding)
            {
                Warning = $"At {mesh.CentreDistance(i):0.#} m along the pipe, {finding}";
            }
        }
    }

    /// <summary>At each face, from inlet to outlet, Pa.</summary>
    public double[] FacePressure { get; }

    /// <summary>The length of each cell that a plug fills, m.</summary>
    public double[] PlugLength { get; }

    /// <summary>What each cell's yield stress takes, Pa.</summary>
    public double[] YieldDrop { get; }

    /// <summary>What each cell's weight takes, Pa.</summary>
    public double[] GravityDrop { get; }

    /// <summary>Says where the oil is beyond the temperatures of its rheology, if it is.</summary>
    public string? Warning { get; }

    /// <summary>
    /// The same once pumped oil has taken the gas's place: the most that slow pumping can need.
    /// </summary>
    /// <remarks>
    /// That oil is sheared, and as cold as the line. It adds its weight in the climbs, and gives none back in
    /// the falls, where gas may stay.
    /// </remarks>
    public static RestartPressure WhenFilled(
        Rheology? rheology, Mesh mesh, RestingFluid state, double backPressure, bool forward = true) =>
        new(rheology, mesh, state, backPressure, forward, withLayers: true, filled: true);

    /// <summary>
    /// Whether a cell's liquid closes the bore: by its amount, at the end of a plug, or in a dip.
    /// </summary>
    private static bool Bridges(Mesh mesh, double[] holdup, int i)
    {
        double rise = mesh.Rise(i), diameter = mesh.Diameter[i];
        int below = i - Math.Sign(rise);
        bool supported = rise != 0 && below >= 0 && below < mesh.Cells
            && (holdup[below] > YieldConstraint.BridgingHoldup || mesh.Rise(below) * rise < 0);

        // A level that reaches the top of the bore at the cell's low end leaves a wedge of liquid.
        return holdup[i] > YieldConstraint.BridgingHoldup
            || (supported && 2 * holdup[i] * Math.Abs(rise) > diameter);
    }
}
