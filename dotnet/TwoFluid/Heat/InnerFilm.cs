using System.Runtime.CompilerServices;
using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Numerics;

namespace TwoFluid.Heat;

/// <summary>Convection between the phases in a pipe and its wall. Cells count from 1.</summary>
/// <remarks>
/// Each phase has the film coefficient of its own properties, speed and hydraulic diameter, over the part of
/// the wall that it wets. The perimeters are those of the default friction law. The phases have one
/// temperature, so heat that a thin layer takes from the wall counts only as fast as the layer can pass it
/// on: see <see cref="Combine"/>.
/// </remarks>
internal sealed class InnerFilm<V>
    where V : struct, ILane<V>
{
    private const int Gas = 0, Oil = 1, Water = 2;
    private const double Trace = FlowPoint<V>.Trace, Tiny = 1e-100;

    private readonly ClosureSet closures = new();
    private readonly double[] diameter, gap, sin, cos, laminarNusselt, usesDittusBoelter;
    private readonly double[] logPrandtl, rayleigh, forcedNusselt, prandtlFactor;
    private readonly bool anyDittusBoelter, inAnnulus;
    private readonly PhaseFilm[] films;

    public InnerFilm(Mesh mesh, WallCell[] walls)
    {
        int cells = walls.Length;
        inAnnulus = mesh.Core is not null;
        double[] Field() => Lanes.Allocate(cells + 2);
        diameter = WallExchange.Field(walls, wall => wall.Diameter);
        gap = Lanes.Allocate(cells + 2);
        Array.Fill(gap, 1);
        laminarNusselt = WallExchange.Field(
            walls,
            wall => wall.HeatFlux.IsZero
                ? FilmCoefficients.LaminarNusselt
                : FilmCoefficients.LaminarFluxNusselt);
        usesDittusBoelter =
            WallExchange.Field(walls, wall => wall.Wall.Film == FilmModel.DittusBoelter ? 1 : 0);
        anyDittusBoelter = usesDittusBoelter.Max() > 0;
        (sin, cos, logPrandtl, rayleigh) = (Field(), Field(), Field(), Field());
        (forcedNusselt, prandtlFactor) = (Field(), Field());
        films = [new(cells), new(cells), new(cells)];
        for (int i = 1; i <= cells; i++)
        {
            // The hydraulic diameter over the bore, which is below 1 in an annulus.
            gap[i] = 1 - mesh.CoreRatio(i - 1);
            sin[i] = Math.Clamp(mesh.Rise(i - 1) / mesh.Length(i - 1), -1, 1);
        }

        for (int i = 0; i < cos.Length; i++)
        {
            cos[i] = Math.Sqrt(1 - (sin[i] * sin[i]));
        }
    }

    /// <summary>Takes up the diameter (m) that a growing deposit leaves in a cell.</summary>
    public void SetDiameter(int cell, double value) => diameter[cell] = value;

    /// <summary>Finds the film's resistance in some cells.</summary>
    /// <param name="range">The cells.</param>
    /// <param name="fluid">What flows inside.</param>
    /// <param name="drop">The fluid's temperature above that of the wall's surface, K.</param>
    /// <param name="resistance">Receives the resistance of a metre of pipe, K m/W.</param>
    /// <remarks>The passes are short, so that the processor overlaps the logarithms of several lanes.</remarks>
    [SkipLocalsInit]
    public void Update(CellRange range, FluidView fluid, double[] drop, double[] resistance)
    {
        Aligned<Workspace> work = default;
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            DivideWall(fluid.Phases, i, ref work.Value);
        }

        for (int k = 0; k < fluid.Phases.Length; k++)
        {
            FindDimensionlessNumbers(range, fluid.Phases[k], films[k], drop);
            FindForcedConvection(range, films[k], drop);
            AddFreeConvection(range, fluid.Phases[k], films[k]);
        }

        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V liquid = films[Oil].OnWall(i), liquidCapacity = V.Load(films[Oil].HeatCapacity, i);
            if (fluid.Phases.Length > Water)
            {
                V waterCapacity = V.Load(films[Water].HeatCapacity, i);
                liquid = Combine(films[Oil], i, films[Water].OnWall(i), waterCapacity);
                liquidCapacity += waterCapacity;
            }

            (1.0 / (Math.PI * Combine(films[Gas], i, liquid, liquidCapacity))).Store(resistance, i);
        }
    }

    /// <summary>Notes whether the phase that holds most of a cell's heat is outside a correlation's range.</summary>
    public void CheckRange(int cell, FilmModel model, RangeLog log)
    {
        PhaseFilm main = films.MaxBy(film => film.HeatCapacity[cell])!;
        FilmCoefficients.CheckRange(model, main.Reynolds[cell], main.Prandtl[cell], log);
    }

    /// <summary>The mean coefficient, times the diameter, of two phases that share the wall, W/(m K).</summary>
    /// <remarks>
    /// Of the heat that the better conductor takes from the wall, the poorer one's share c of the heat
    /// capacity must cross the interface, through the poorer one's film. That resistance raises the mean
    /// temperature of the two by c², so it counts with that weight. Where the better conductor holds the
    /// heat, the two films simply add. A trace of it leaves the other phase's coefficient as it was.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Combine(PhaseFilm poorer, int i, V better, V betterCapacity)
    {
        V capacity = V.Load(poorer.HeatCapacity, i), share = capacity / (capacity + betterCapacity + Tiny);
        V across = V.Load(poorer.Coefficient, i) * V.Load(poorer.Interface, i);
        return poorer.OnWall(i) + (better * across / V.MultiplyAdd(share * share, better, across + Tiny));
    }

    /// <summary>The speed at which a phase leaves a cell, which is the one that goes with its fraction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Speed(PhaseView phase, int i) =>
        V.Max(V.Load(phase.Velocity, i + 1), 0.0) - V.Min(V.Load(phase.Velocity, i), 0.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Fraction(PhaseView phase, int i) => V.Max(V.Load(phase.Fraction, i), 0.0);

    /// <summary>Finds each phase's wetted perimeter and hydraulic diameter.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void DivideWall(PhaseView[] phases, int i, ref Workspace work)
    {
        V oil = Fraction(phases[Oil], i), water = phases.Length > Water ? Fraction(phases[Water], i) : 0.0;
        PhaseView heavier = phases[^1];
        V waterShare = Lanes.Clamp<V>(water / (oil + water + Tiny), Trace, 1 - Trace);
        ref FlowPoint<V> point = ref work.Point;
        (point.Diameter, point.Sin, point.Cos) = (V.Max(V.Load(diameter, i), Trace), V.Load(sin, i), V.Load(cos, i));
        point.Holdup = Lanes.Clamp<V>(oil + water, Trace, 1 - Trace);
        point.GasVelocity = Speed(phases[Gas], i);
        point.LiquidVelocity = Lanes.Blend(Speed(phases[Oil], i), Speed(heavier, i), waterShare);
        point.GasDensity = V.Load(phases[Gas].Density, i);
        point.LiquidDensity =
            Lanes.Blend(V.Load(phases[Oil].Density, i), V.Load(heavier.Density, i), waterShare);

        if (inAnnulus)
        {
            point.InAnnulus = true;
            point.Core = point.Diameter * (1.0 - V.Load(gap, i));
            point.Diameter -= point.Core;
        }

        ref SeparatedFlow<V> layer = ref work.Layer;
        (layer.FilmHoldup, layer.CoreFraction) = (point.Holdup, 1.0 - point.Holdup);
        work.Scales.SetFroudeNumbers(point);
        layer.FindPerimeters(point, work.Scales, closures);
        layer.DryPerimeter.Store(films[Gas].Wall, i);
        layer.InterfacePerimeter.Store(films[Gas].Interface, i);
        (V.Load(gap, i) * layer.CoreFraction / (layer.DryPerimeter + layer.InterfacePerimeter))
            .Store(films[Gas].DiameterRatio, i);

        // Oil and water flow in one channel, so they have one hydraulic diameter.
        V channel = V.Load(gap, i) * point.Holdup / layer.WettedPerimeter;
        channel.Store(films[Oil].DiameterRatio, i);
        layer.WettedPerimeter.Store(films[Oil].Wall, i);
        if (phases.Length > Water)
        {
            channel.Store(films[Water].DiameterRatio, i);
            V waterBelow = V.Load(heavier.Density, i) > V.Load(phases[Oil].Density, i);
            DivideWettedWall(i, point, layer, V.Select(waterBelow, waterShare, 1.0 - waterShare), waterBelow);
        }
    }

    /// <summary>Flat layers of oil and water each wet their own arc. A spread film wets by volume.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void DivideWettedWall(
        int i, in FlowPoint<V> point, in SeparatedFlow<V> layer, V lowerShare, V waterBelow)
    {
        (V lowerWall, V lowerSurface) = point.FlatPerimeters(layer.FilmHoldup * lowerShare);
        V flatShare = V.Min(lowerWall / point.FlatPerimeters(layer.FilmHoldup).Wetted, 1.0);
        V lower = layer.WettedPerimeter * Lanes.Blend(flatShare, lowerShare, layer.Spread);
        V upper = layer.WettedPerimeter - lower;
        V.Select(waterBelow, upper, lower).Store(films[Oil].Wall, i);
        V.Select(waterBelow, lower, upper).Store(films[Water].Wall, i);
        lowerSurface.Store(films[Oil].Interface, i);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FindDimensionlessNumbers(CellRange range, PhaseView phase, PhaseFilm film, double[] drop)
    {
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V density = V.Load(phase.Density, i), viscosity = V.Load(phase.Viscosity, i);
            V conductivity = V.Load(phase.Conductivity, i), cp = V.Abs(V.Load(phase.HeatCapacity, i));
            V bore = V.Load(diameter, i), inverse = 1.0 / V.MultiplyAdd(viscosity, conductivity, Tiny);
            V reynolds = density * Speed(phase, i) * bore * V.Load(film.DiameterRatio, i);
            (reynolds * conductivity * inverse).Store(film.Reynolds, i);
            V.MultiplyAdd(cp * viscosity, viscosity * inverse, Tiny).Store(film.Prandtl, i);
            (Fraction(phase, i) * density * cp).Store(film.HeatCapacity, i);

            V expansion = V.Max(V.Abs(V.Load(phase.DensityDt, i)), density * FilmCoefficients.LeastExpansion);
            V buoyancy = Constants.Gravity * expansion * V.Abs(V.Load(drop, i));
            (buoyancy * bore * bore * bore * density * cp * inverse).Store(rayleigh, i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FindForcedConvection(CellRange range, PhaseFilm film, double[] drop)
    {
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V.Log(V.Load(film.Prandtl, i)).Store(logPrandtl, i);
        }

        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V nusselt = Forced(film, i, FilmModel.Gnielinski, drop);
            if (anyDittusBoelter)
            {
                V chosen = V.Load(usesDittusBoelter, i) > 0.0;
                nusselt = V.Select(chosen, Forced(film, i, FilmModel.DittusBoelter, drop), nusselt);
            }

            (nusselt / V.Load(film.DiameterRatio, i)).Store(forcedNusselt, i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private V Forced(PhaseFilm film, int i, FilmModel model, double[] drop) => FilmCoefficients.Forced(
        V.Load(film.Reynolds, i),
        V.Load(film.Prandtl, i),
        V.Load(logPrandtl, i),
        model,
        V.Load(drop, i) > 0.0,
        V.Load(laminarNusselt, i));

    /// <summary>Free convection hardly depends on the size of the channel, so it is taken on the bore.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddFreeConvection(CellRange range, PhaseView phase, PhaseFilm film)
    {
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            FilmCoefficients.ChurchillChuDamping(V.Load(logPrandtl, i)).Store(prandtlFactor, i);
        }

        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            FilmCoefficients.NusseltChurchillChu(V.Load(rayleigh, i), V.Load(prandtlFactor, i))
                .Store(film.Coefficient, i);
        }

        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V nusselt = FilmCoefficients.Mixed(V.Load(forcedNusselt, i), V.Load(film.Coefficient, i));
            (nusselt * V.Load(phase.Conductivity, i)).Store(film.Coefficient, i);
        }
    }

    /// <summary>What the friction law needs to find the perimeters of a lane of cells.</summary>
    private struct Workspace
    {
        public FlowPoint<V> Point;
        public FlowScales<V> Scales;
        public SeparatedFlow<V> Layer;
    }

    /// <summary>One phase's film in every cell.</summary>
    private sealed class PhaseFilm(int cells)
    {
        /// <summary>The wall that it wets and its interface with the phase below, over the circumference.</summary>
        public readonly double[] Wall = Lanes.Allocate(cells + 2), Interface = Lanes.Allocate(cells + 2);

        /// <summary>Its hydraulic diameter over the bore.</summary>
        public readonly double[] DiameterRatio = Lanes.Allocate(cells + 2);

        public readonly double[] Reynolds = Lanes.Allocate(cells + 2), Prandtl = Lanes.Allocate(cells + 2);

        /// <summary>Its heat capacity per volume of pipe, J/(m³ K).</summary>
        public readonly double[] HeatCapacity = Lanes.Allocate(cells + 2);

        /// <summary>Its film coefficient times the bore, W/(m K).</summary>
        public readonly double[] Coefficient = Lanes.Allocate(cells + 2);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V OnWall(int i) => V.Load(Coefficient, i) * V.Load(Wall, i);
    }
}
