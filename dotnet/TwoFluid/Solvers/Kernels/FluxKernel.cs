using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Upwind transport of mass and energy.</summary>
internal static class FluxKernel<V>
    where V : struct, ILane<V>
{
    public static void Mass(PipeState s, CellRange range)
    {
        foreach (PhaseField k in s.Phases)
        {
            for (int f = range.First; f <= range.LastFace; f += V.Count)
            {
                V u = V.Load(k.Velocity, f);
                (u * V.Load(s.FaceArea, f) * Upwind(k.Mass, f, u > 0.0)).Store(k.Flux, f);
            }
        }

        foreach (PipeEnd end in s.EndsIn(range))
        {
            end.SetFluxes();
        }
    }

    public static bool Move(PipeState s, CellRange range, double dt)
    {
        V least = 0.0;
        foreach (PhaseField k in s.Phases)
        {
            for (int i = range.First; i <= range.LastCell; i += V.Count)
            {
                V moved = V.MultiplyAdd(
                    V.Load(k.Flux, i) - V.Load(k.Flux, i + 1), dt * V.Load(s.Grid.InverseVolume, i),
                    V.Load(k.Mass, i));
                moved.Store(k.TrialMass, i);
                least = V.Min(least, moved);
            }
        }

        return !V.Any(least < 0.0);
    }

    /// <summary>Each phase carries its enthalpy and its kinetic and potential energy.</summary>
    public static void Energy(PipeState s, CellRange range)
    {
        for (int f = range.First; f <= range.LastFace; f += V.Count)
        {
            V energy = 0.0, capacity = 0.0;
            foreach (PhaseField k in s.Phases)
            {
                V flux = V.Load(k.Flux, f),
                    forward = flux > 0.0,
                    u = V.Load(k.Velocity, f);
                V carried = V.MultiplyAdd(
                    Upwind(s.Grid.Elevation, f, forward), Constants.Gravity,
                    V.MultiplyAdd(0.5 * u, u, Upwind(k.Enthalpy, f, forward)));
                energy = V.MultiplyAdd(flux, carried, energy);
                capacity = V.MultiplyAdd(flux, Upwind(k.EnthalpyDt, f, forward), capacity);
            }

            capacity.Store(s.HeatCapacityRate, f);
            (energy + HeatedOnTheWay(s, f, capacity)).Store(s.EnergyFlux, f);
        }
    }

    /// <summary>The share of a cell's heat that the fluid gains after passing the cell's mean temperature.</summary>
    /// <remarks>
    /// (1 − N/(e^N − 1))/N makes steady cooling exactly exponential. It fades out as the flow stops,
    /// since the cell is then not in that balance.
    /// </remarks>
    /// <param name="units">The cell's number of transfer units N.</param>
    /// <param name="kelvin">The cell's heat over the flow's heat capacity.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V ShareOnTheWay(V units, V kelvin)
    {
        const double FadeUnits = 4,
            FadeKelvin = 200;
        V fade = V.Max(units * (1 / FadeUnits), kelvin * (1 / FadeKelvin)),
            series = V.MultiplyAdd(units, V.MultiplyAdd(units, 1.0 / 24, 1.0 / 6), 0.5);
        fade *= fade;
        return series / (V.MultiplyAdd(units, series, 1.0) * V.MultiplyAdd(fade, fade, 1.0));
    }

    public static double CourantRate(PipeState s, CellRange range)
    {
        const double Counts = 1e4; // A phase counts in full above 1/Counts of a cell; less than that, the flux limit handles.
        V fastest = 0.0;
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V h = V.Load(s.Holdup, i),
                a = 1.0 - h,
                gas = V.Load(s.Gas.Density, i),
                liquid = V.Load(s.Liquids[^1].Density, i);
            V layers = a * h * V.Abs(liquid - gas) / Lanes.Blend(liquid, gas, h),
                liquidRate = Outflow(s, s.Oil, i, Counts);
            if (s.Water is not null)
            {
                liquidRate = V.Max(liquidRate, Outflow(s, s.Water, i, Counts));
                layers = V.Max(layers, 0.25 * V.Abs(1.0 - (V.Load(s.Oil.Density, i) / liquid)) * h);
            }

            // Waves on a film outrun it by up to 70 %, and gravity waves add to that.
            V sin = V.Load(s.Grid.Sin, i),
                wave = V.Sqrt(Constants.Gravity * V.Load(s.Grid.Diameter, i) * layers * (1.0 - (0.75 * sin * sin)));
            liquidRate = V.MultiplyAdd(liquidRate, V.MultiplyAdd(a, 0.7, 1.0), wave * V.Load(s.Grid.Area, i));
            fastest = V.Max(fastest, V.Max(Outflow(s, s.Gas, i, Counts), liquidRate) * V.Load(s.Grid.InverseVolume, i));
        }

        return Lanes.Largest(fastest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Outflow(PipeState s, PhaseField k, int i, double counts)
    {
        V left = V.Load(k.Velocity, i) * V.Load(s.FaceArea, i),
            right = V.Load(k.Velocity, i + 1) * V.Load(s.FaceArea, i + 1);
        V leaving = (V.Max(right, 0.0) - V.Min(left, 0.0)) * V.Min(1.0, counts * V.Load(k.Fraction, i));
        V entering = (V.Max(left, 0.0) * V.Load(k.Fraction, i - 1)) - (V.Min(right, 0.0) * V.Load(k.Fraction, i + 1));
        return V.Max(leaving, entering);
    }

    /// <summary>The heat that the fluid gains between a cell's mean temperature and its exit.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V HeatedOnTheWay(PipeState s, int f, V capacity)
    {
        V forward = capacity > 0.0,
            volume = Upwind(s.Grid.Volume, f, forward),
            perCapacity = 1.0 / (V.Abs(capacity) + 1e-20);
        V conductance = volume * Upwind(s.Heat.SteadyConductance, f, forward);
        V heat = (volume * Upwind(s.Heat.SteadyGain, f, forward)) - (conductance * Upwind(s.Temperature, f, forward));
        return V.Select(forward, heat, -heat) * ShareOnTheWay(conductance * perCapacity, V.Abs(heat) * perCapacity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Upwind(double[] field, int f, V forward) =>
        V.Select(forward, V.Load(field, f - 1), V.Load(field, f));
}
