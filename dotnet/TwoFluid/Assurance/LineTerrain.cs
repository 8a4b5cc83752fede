using TwoFluid.Geometry;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Assurance;

/// <summary>Screens for severe slugging in a riser. SI.</summary>
/// <param name="Base">The distance of the riser's foot along the pipe.</param>
/// <param name="Height">The riser's.</param>
/// <param name="GasVolume">Upstream of the foot.</param>
/// <param name="Falls">Whether the flowline is level or falls to the foot, which all three screens assume.</param>
/// <param name="Boe">
/// Bøe (1981): how fast the gas's pressure rises over how fast the riser's head does. Slugging needs at most 1.
/// </param>
/// <param name="Pots">The group of Pots, Bromilow and Konijn (1987). Slugging needs less than 1.</param>
/// <param name="TaitelPressure">Taitel (1986): the outlet pressure above which the aerated riser is stable.</param>
/// <param name="CycleTime">The time for liquid to fill the riser, plus that for gas to match its head.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RiserScreens(
    double Base, double Height, double GasVolume, bool Falls, double Boe, double Pots, double TaitelPressure,
    double CycleTime);

/// <summary>What a line's ups and downs do to its liquid. These are diagnostics: they change no solution.</summary>
/// <param name="mesh">The cells, for each of which the other arguments have a value in SI.</param>
/// <param name="holdup">Of all liquid.</param>
/// <param name="gasVelocity">Actual.</param>
/// <param name="liquidVelocity">Actual.</param>
/// <param name="gasDensity">Of the gas.</param>
/// <param name="liquidDensity">Of oil and water together.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LineTerrain(
    Mesh mesh, double[] holdup, double[] gasVelocity, double[] liquidVelocity, double[] gasDensity,
    double[] liquidDensity)
{
    private const double G = Constants.Gravity;

    /// <summary>Screens the highest unbroken steep climb.</summary>
    /// <param name="pressure">In each cell, Pa.</param>
    /// <param name="buffer">A gas volume at the inlet, m³.</param>
    /// <param name="minAngle">The least slope of a riser, degrees.</param>
    /// <exception cref="InputException">There is no riser, or gas and liquid do not both flow to it.</exception>
    public RiserScreens Screen(double[] pressure, double buffer, double minAngle)
    {
        // The void fraction that a Taylor bubble leaves behind it in a riser.
        const double BubbleVoid = 0.89;
        int[] riser = Legs(cell => Sin(cell) > double.SinPi(minAngle / 180) - 1e-9)
            .Where(leg => leg[0] > 0)
            .MaxBy(leg => leg.Sum(mesh.Rise))
            ?? throw new InputException(
                $"The line has no riser to screen: after its first cell, no part of it climbs at {minAngle}° or more. riser_screens takes a lower min_angle."
            );
        int foot = riser[0] - 1;
        double gas = GasFlux(foot) * mesh.Area(foot), liquid = LiquidFlux(foot) * mesh.Area(foot);
        if (!(gas > 0 && liquid > 0))
        {
            throw new InputException(
                $"The screens need both gas and liquid to flow to the riser, but {gas:G3} and {liquid:G3} m³/s do. Screen the steady state of a two-phase line."
            );
        }

        double height = riser.Sum(mesh.Rise), volume = riser.Sum(Volume), weight = liquidDensity[foot] * G;
        double upstream = buffer + Enumerable.Range(0, foot + 1).Sum(cell => (1 - holdup[cell]) * Volume(cell));
        double gasRise = pressure[foot] * gas / upstream, headRise = weight * liquid * height / volume;
        double aerated = riser.Sum(cell => holdup[cell] * mesh.Rise(cell)) / height;
        return new(
            mesh.FaceDistance[riser[0]],
            height,
            upstream,
            Falls: mesh.Rise(foot) <= 0,
            Boe: gasRise / headRise,
            Pots: gasRise * mesh.Area(foot) / (weight * liquid),
            TaitelPressure: Math.Max(0, aerated * weight * ((upstream * height / (volume * BubbleVoid)) - height)),
            CycleTime: (volume / liquid) + (weight * height / gasRise));
    }

    /// <summary>
    /// For each low point: its distance, its elevation, the liquid between the crests on either side (m³), and the
    /// highest holdup and the gas's and liquid's densimetric Froude numbers where that is.
    /// </summary>
    public double[] GetLowPoints() => [.. Legs(cell => Sin(cell) > 0).SelectMany(climb =>
    {
        int crest = climb[0];
        while (crest > 0 && Sin(crest - 1) <= 0)
        {
            crest--;
        }

        if (!(mesh.FaceElevation[crest] > mesh.FaceElevation[climb[0]]))
        {
            return Array.Empty<double>();
        }

                    int[] dip = [.. Enumerable.Range(crest, climb[^1] - crest + 1)];
                    int wettest = dip.MaxBy(cell => holdup[cell]);
                    double head = Buoyancy(wettest) * mesh.Diameter[wettest];
                    return
                    [
                        mesh.FaceDistance[climb[0]], mesh.FaceElevation[climb[0]], Stored(dip), holdup[wettest],
                        GasFlux(wettest) * Math.Sqrt(gasDensity[wettest] / head),
                        liquidVelocity[wettest] * Math.Sqrt(liquidDensity[wettest] / head),
                    ];
                }),
        ];

    /// <summary>
    /// For each climb: its start and end, its rise, its liquid (m³), the least ratio of the gas's velocity to that
    /// which lifts drops (Turner, Hubbard and Dukler 1969), and the most liquid that runs back (m³/s).
    /// </summary>
    /// <param name="fluid">Gives the surface tension.</param>
    /// <param name="pressure">In each cell, Pa.</param>
    /// <param name="temperature">In each cell, K.</param>
    public double[] GetClimbs(Fluid fluid, double[] pressure, double[] temperature) =>
        [
            .. Legs(cell => Sin(cell) > 0)
                .SelectMany(leg =>
                    Row(
                        leg,
                        leg.Min(cell =>
                            gasVelocity[cell]
                            / VelocityLimits.LoadingTurner(
                                Tension(fluid, pressure[cell], temperature[cell]),
                                gasDensity[cell] + (Buoyancy(cell) / G),
                                gasDensity[cell])),
                        leg.Max(cell => Math.Max(-LiquidFlux(cell) * mesh.Area(cell), 0)))),
        ];

    /// <summary>
    /// For each descent: its start and end, its (negative) rise, its liquid (m³), and the liquid that drains from its
    /// foot (m³/s).
    /// </summary>
    public double[] GetDescents() =>
        [.. Legs(cell => Sin(cell) < 0).SelectMany(leg => Row(leg, LiquidFlux(leg[^1]) * mesh.Area(leg[^1])))];

    private static double Tension(Fluid fluid, double pressure, double temperature)
    {
        Span<double> row = stackalloc double[(int)Property.GasOilTension + 1];
        fluid.Table.Lookup(pressure, temperature, row);
        return Math.Max(row[^1], Constants.LeastTension);
    }

    private double[] Row(int[] leg, params double[] more) =>
        [mesh.FaceDistance[leg[0]], mesh.FaceDistance[leg[^1] + 1], leg.Sum(mesh.Rise), Stored(leg), .. more];

    /// <summary>The unbroken runs of cells that pass a test.</summary>
    private IEnumerable<int[]> Legs(Func<int, bool> test) =>
        Enumerable
            .Range(0, mesh.Cells)
            .Where(test)
            .Index()
            .GroupBy(pair => pair.Item - pair.Index, pair => pair.Item)
            .Select(leg => leg.ToArray());

    private double Stored(int[] cells) => cells.Sum(cell => holdup[cell] * Volume(cell));

    private double Sin(int cell) => mesh.Rise(cell) / mesh.Length(cell);

    private double Volume(int cell) => mesh.Area(cell) * mesh.Length(cell);

    private double GasFlux(int cell) => (1 - holdup[cell]) * gasVelocity[cell];

    private double LiquidFlux(int cell) => holdup[cell] * liquidVelocity[cell];

    private double Buoyancy(int cell) => G * Math.Max(liquidDensity[cell] - gasDensity[cell], 1e-6);
}
