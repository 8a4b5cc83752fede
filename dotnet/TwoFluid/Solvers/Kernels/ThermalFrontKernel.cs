using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>The limited second-order flux of energy, which keeps fronts of temperature sharp.</summary>
/// <remarks>
/// As in <see cref="FrontKernel{V}"/>, van Leer's limiter compares the cells' departures from a steady balance,
/// so the flux vanishes in steady flow. It is found once in a step, at the old velocities, as a change of the
/// temperature that passes each face. The pressure equation then foresees the expansion that it causes.
/// </remarks>
internal sealed class ThermalFrontKernel<V>(PipeState s)
    where V : struct, ILane<V>
{
    private const double Tiny = 1e-100;

    /// <summary>The heat that each cell gains beyond a steady balance, W, and the cell's heat capacity, J/K.</summary>
    private readonly double[] gain = s.Grid.Field(), capacity = s.Grid.Field();

    /// <summary>How much warmer than its upwind cell the fluid passes each face, K, if it flows that way.</summary>
    private readonly double[] forward = s.Grid.Field(), backward = s.Grid.Field();

    /// <summary>Finds the cells' departures from a steady balance, from the first-order fluxes.</summary>
    public void FindGains(CellRange range)
    {
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            FindGain(i);
        }

        // The ghosts gain nothing, which leaves the flux through the ends to their nodes.
        if (range.HasOutlet)
        {
            gain[s.Cells + 1] = 0;
        }
    }

    /// <summary>Finds the flux at the old velocities, and adds it to the first-order fluxes.</summary>
    public void Predict(CellRange range, double dt)
    {
        for (int f = range.First; f <= range.LastFace; f += V.Count)
        {
            FindWarming(f, dt);
        }

        Add(range);
    }

    /// <summary>Adds the same warming to the first-order fluxes at the present velocities.</summary>
    public void Add(CellRange range)
    {
        for (int f = range.First; f <= range.LastFace; f += V.Count)
        {
            V flow = V.Load(s.HeatCapacityRate, f);
            V warming = V.Select(flow > 0.0, V.Load(forward, f), V.Load(backward, f));
            V.MultiplyAdd(flow, warming, V.Load(s.EnergyFlux, f)).Store(s.EnergyFlux, f);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FindGain(int i)
    {
        V volume = V.Load(s.Grid.Volume, i), potential = Constants.Gravity * V.Load(s.Grid.Elevation, i);
        V wall = V.Load(s.Heat.SteadyGain, i) - (V.Load(s.Heat.SteadyConductance, i) * V.Load(s.Temperature, i));
        V heat = V.MultiplyAdd(wall, volume, V.Load(s.EnergyFlux, i) - V.Load(s.EnergyFlux, i + 1)), held = 0.0;
        foreach (PhaseField k in s.Phases)
        {
            // Mass that gathers in the cell keeps its own energy, and warms nothing.
            V gathered = V.MultiplyAdd(V.Load(k.Transfer, i), volume, V.Load(k.Flux, i) - V.Load(k.Flux, i + 1));
            heat -= gathered * (V.Load(k.Enthalpy, i) + potential);
            held = V.MultiplyAdd(V.Load(k.Mass, i), V.Load(k.EnthalpyDt, i), held);
        }

        V.Select(volume > 0.0, heat, 0.0).Store(gain, i);
        (held * volume).Store(capacity, i);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void FindWarming(int f, double dt)
    {
        V left = V.Load(gain, f - 1), right = V.Load(gain, f), product = V.Max(left * right, 0.0);
        V flow = V.Load(s.HeatCapacityRate, f), rate = V.Abs(flow) + Tiny;
        V least = V.Min(V.Load(capacity, f - 1), V.Load(capacity, f)) + Tiny;
        V remaining = V.Max(least - (rate * dt), 0.0);
        V warming = V.Select(product > 0.0, -product * remaining / ((left + right) * rate * least), 0.0);

        // Where the flow all but stops, the wall changes the temperature far more than the flow could.
        V jump = V.Abs(V.Load(s.Temperature, f) - V.Load(s.Temperature, f - 1)), size = V.Abs(warming);
        warming *= V.Min(1.0, jump * jump / V.MultiplyAdd(size, size, Tiny));
        V.Select(flow > 0.0, warming, 0.0).Store(forward, f);
        V.Select(flow > 0.0, 0.0, warming).Store(backward, f);
    }
}
