using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Heat;

/// <summary>The resistances at the two surfaces of each cell's wall, K m/W. Cells count from 1.</summary>
/// <remarks>
/// Inside, the phases count as one fluid, with their properties weighted by volume. Where the overall
/// coefficient was given, the outer resistance is what the inner film leaves of it.
/// </remarks>
internal sealed class WallFilms<V>
    where V : struct, ILane<V>
{
    private readonly int cells;
    private readonly double[] diameter, givenInner, givenSum, fixedOuter, dittusBoelter, laminar, rayleighPerKelvin, logPrandtl;
    private readonly Film inside, outside;
    private readonly bool anyDittusBoelter, anyOuterFlow;

    public WallFilms(WallCell[] walls)
    {
        cells = walls.Length;
        double[] Field(Func<WallCell, double> value) => WallExchange.Field(walls, value);
        (diameter, givenInner, givenSum, fixedOuter) = (Field(w => w.Diameter), Field(w => w.Inner ?? -1), Field(w => w.Films ?? -1), Field(w => w.Outer));
        (rayleighPerKelvin, logPrandtl) = (Field(w => w.Flow?.RayleighPerKelvin ?? 0), Field(_ => 0));
        inside = new(Field(_ => 0), Field(_ => 0), Field(_ => 0), Field(_ => 0));
        outside = new(Field(w => w.Flow?.Forced ?? 0), Field(_ => 0), Field(w => w.Flow?.Damping ?? 0), Field(w => 1 / (Math.PI * w.Flow?.Conductivity) ?? 0));
        laminar = Field(w => w.HeatFlux.IsZero ? FilmCoefficients.LaminarNusselt : FilmCoefficients.LaminarFluxNusselt);
        dittusBoelter = Field(w => w.Wall.Film == FilmModel.DittusBoelter ? 1 : 0);
        (anyDittusBoelter, anyOuterFlow, FollowsFlow) = (dittusBoelter.Max() > 0, outside.Resistance.Max() > 0, walls.Any(w => w.Inner is null));

        // Until the fluid is known, a film of this coefficient (W/m²K) stands in.
        const double Typical = 1000;
        Inner = Field(w => Math.Min(w.Inner ?? (1 / (Typical * Math.PI * w.Diameter)), w.Films ?? WallCell.Open));
        (Outer, Reynolds, Prandtl) = (Field(w => w.Outer), Field(_ => 0), Field(_ => 0));
        for (int i = 1; i <= cells; i++)
        {
            Outer[i] = givenSum[i] < 0 ? Outer[i] : givenSum[i] - Inner[i];
        }
    }

    public bool FollowsFlow { get; }

    public double[] Inner { get; }

    public double[] Outer { get; }

    /// <summary>Of the flow inside, where the film follows it.</summary>
    public double[] Reynolds { get; }

    public double[] Prandtl { get; }

    /// <param name="fluid">What flows inside.</param>
    /// <param name="innerDrop">The fluid's temperature above the inner surface's, K.</param>
    /// <param name="outerDrop">The outer surface's above the surroundings', K.</param>
    /// <remarks>Short passes let the processor overlap the logarithms of neighbouring lanes.</remarks>
    public void Update(FluidView fluid, double[] innerDrop, double[] outerDrop)
    {
        if (FollowsFlow)
        {
            Describe(fluid, innerDrop);
            Force(innerDrop);
            Convect(inside, Inner);
        }

        if (anyOuterFlow)
        {
            for (int i = 1; i <= cells; i += V.Count)
            {
                (V.Load(rayleighPerKelvin, i) * V.Abs(V.Load(outerDrop, i))).Store(outside.Rayleigh, i);
            }

            Convect(outside, Outer);
        }

        for (int i = 1; i <= cells; i += V.Count)
        {
            V given = V.Load(givenInner, i), sum = V.Load(givenSum, i), free = sum < 0.0, inner = V.Select(given < 0.0, V.Load(Inner, i), given);
            V outer = V.Select(V.Load(outside.Resistance, i) > 0.0, V.Load(Outer, i), V.Load(fixedOuter, i));
            inner = V.Select(free, inner, V.Min(inner, sum));
            inner.Store(Inner, i);
            V.Select(free, outer, sum - inner).Store(Outer, i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Describe(FluidView fluid, double[] drop)
    {
        for (int i = 1; i <= cells; i += V.Count)
        {
            V density = 0.0, flux = 0.0, viscosity = 0.0, conductivity = 0.0, capacity = 0.0, buoyancy = 0.0;
            foreach (PhaseView k in fluid.Phases)
            {
                V fraction = V.Max(V.Load(k.Fraction, i), 0.0), mass = fraction * V.Load(k.Density, i);
                density += mass;
                flux = V.MultiplyAdd(mass, V.Max(V.Load(k.Velocity, i + 1), 0.0) - V.Min(V.Load(k.Velocity, i), 0.0), flux);
                viscosity = V.MultiplyAdd(fraction, V.Load(k.Viscosity, i), viscosity);
                conductivity = V.MultiplyAdd(fraction, V.Load(k.Conductivity, i), conductivity);
                capacity = V.MultiplyAdd(mass, V.Abs(V.Load(k.HeatCapacity, i)), capacity);
                buoyancy = V.MultiplyAdd(fraction, V.Abs(V.Load(k.DensityDt, i)), buoyancy);
            }

            V d = V.Load(diameter, i), all = 1.0 / (density * viscosity * conductivity);
            V perViscosity = all * density * conductivity, perConductivity = all * density * viscosity;
            V lift = Constants.Gravity * V.Max(buoyancy, density * FilmCoefficients.LeastExpansion) * V.Abs(V.Load(drop, i));
            (flux * d * perViscosity).Store(Reynolds, i);
            (all * viscosity * viscosity * capacity).Store(Prandtl, i);
            (lift * d * d * d * capacity * perConductivity * perViscosity).Store(inside.Rayleigh, i);
            (perConductivity * (1 / Math.PI)).Store(inside.Resistance, i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Force(double[] drop)
    {
        for (int i = 1; i <= cells; i += V.Count)
        {
            V.Log(V.Load(Prandtl, i)).Store(logPrandtl, i);
        }

        for (int i = 1; i <= cells; i += V.Count)
        {
            V nusselt = Forced(i, FilmModel.Gnielinski, drop);
            (anyDittusBoelter ? V.Select(V.Load(dittusBoelter, i) > 0.0, Forced(i, FilmModel.DittusBoelter, drop), nusselt) : nusselt).Store(inside.Forced, i);
        }

        for (int i = 1; i <= cells; i += V.Count)
        {
            FilmCoefficients.ChurchillChuDamping(V.Load(logPrandtl, i)).Store(inside.Damping, i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private V Forced(int i, FilmModel model, double[] drop) =>
        FilmCoefficients.Forced(V.Load(Reynolds, i), V.Load(Prandtl, i), V.Load(logPrandtl, i), model, V.Load(drop, i) > 0.0, V.Load(laminar, i));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Convect(Film film, double[] resistance)
    {
        for (int i = 1; i <= cells; i += V.Count)
        {
            FilmCoefficients.NusseltChurchillChu(V.Load(film.Rayleigh, i), V.Load(film.Damping, i)).Store(resistance, i);
        }

        for (int i = 1; i <= cells; i += V.Count)
        {
            (V.Load(film.Resistance, i) / FilmCoefficients.Mixed(V.Load(film.Forced, i), V.Load(resistance, i))).Store(resistance, i);
        }
    }

    /// <summary>One side's forced Nusselt number, what its free convection follows from, and its resistance at a Nusselt number of 1.</summary>
    private sealed record Film(double[] Forced, double[] Rayleigh, double[] Damping, double[] Resistance);
}
