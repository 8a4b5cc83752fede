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
    private readonly double[] diameter, givenInner, givenSum, fixedOuter, dittusBoelter, forced, rayleigh, logPrandtl, perNusselt;
    private readonly bool anyDittusBoelter, anyOuterFlow;

    public WallFilms(WallCell[] walls)
    {
        cells = walls.Length;
        double[] Field(Func<WallCell, double> value) => WallExchange.Field(walls, value);
        (diameter, givenInner, givenSum, fixedOuter) = (Field(w => w.Diameter), Field(w => w.Inner ?? -1), Field(w => w.Films ?? -1), Field(w => w.Outer));
        (forced, rayleigh) = (Field(w => w.Flow?.Forced ?? 0), Field(w => w.Flow?.RayleighPerKelvin ?? 0));
        (logPrandtl, perNusselt) = (Field(w => Math.Log(w.Flow?.Prandtl ?? 1)), Field(w => 1 / (Math.PI * w.Flow?.Conductivity) ?? 0));
        dittusBoelter = Field(w => w.Wall.Film == FilmModel.DittusBoelter ? 1 : 0);
        (anyDittusBoelter, anyOuterFlow, FollowsFlow) = (dittusBoelter.Max() > 0, perNusselt.Max() > 0, walls.Any(w => w.Inner is null));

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
    public void Update(FluidView fluid, double[] innerDrop, double[] outerDrop)
    {
        for (int i = 1; i <= cells; i += V.Count)
        {
            V inner = V.Load(givenInner, i), outer = V.Load(fixedOuter, i), sum = V.Load(givenSum, i), free = sum < 0.0;
            if (FollowsFlow)
            {
                inner = V.Select(inner < 0.0, Convection(fluid, i, V.Load(innerDrop, i)), inner);
            }

            if (anyOuterFlow)
            {
                V still = FilmCoefficients.NusseltChurchillChu(V.Load(rayleigh, i) * V.Abs(V.Load(outerDrop, i)), V.Load(logPrandtl, i));
                outer = V.Select(V.Load(perNusselt, i) > 0.0, V.Load(perNusselt, i) / FilmCoefficients.Mixed(V.Load(forced, i), still), outer);
            }

            inner = V.Select(free, inner, V.Min(inner, sum));
            inner.Store(Inner, i);
            V.Select(free, outer, sum - inner).Store(Outer, i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private V Convection(FluidView fluid, int i, V drop)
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

        V d = V.Load(diameter, i), perViscosity = 1.0 / viscosity, perConductivity = 1.0 / conductivity, perDiffusivity = capacity * perConductivity;
        V reynolds = flux * d * perViscosity, prandtl = viscosity * perDiffusivity / density, cooled = drop > 0.0;
        V lift = Constants.Gravity * V.Max(buoyancy, density * FilmCoefficients.LeastExpansion) * V.Abs(drop) * d * d * d * perDiffusivity * perViscosity;
        reynolds.Store(Reynolds, i);
        prandtl.Store(Prandtl, i);
        V nusselt = Nusselt(reynolds, prandtl, lift, FilmModel.Gnielinski, cooled);
        if (anyDittusBoelter)
        {
            nusselt = V.Select(V.Load(dittusBoelter, i) > 0.0, Nusselt(reynolds, prandtl, lift, FilmModel.DittusBoelter, cooled), nusselt);
        }

        return perConductivity / (Math.PI * nusselt);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V Nusselt(V reynolds, V prandtl, V lift, FilmModel model, V cooled) => FilmCoefficients.Inside(reynolds, prandtl, lift, model, cooled);
}
