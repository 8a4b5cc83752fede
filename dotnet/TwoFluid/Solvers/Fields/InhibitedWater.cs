using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// Turns the properties of a fluid's own water into those of its solution with the <see cref="Inhibitor"/>s.
/// </summary>
/// <remarks>The rules of mixing are those of <see cref="WaterSolution"/>. Mixing gives off no heat.</remarks>
internal struct InhibitedWater<V>
    where V : struct, ILane<V>
{
    /// <summary>Of water at room temperature: J/(kg K) and N/m.</summary>
    private const double WaterHeatCapacity = 4184, WaterTension = 0.0727;

    /// <summary>Their mass fractions in the solution.</summary>
    private V meg, methanol;

    private readonly V Brine => V.Max(1.0 - meg - methanol, 0.0);

    /// <summary>Sets the fraction of one inhibitor.</summary>
    public void Add(Inhibitor inhibitor, V fraction)
    {
        fraction = Lanes.Clamp<V>(fraction, 0.0, Brine);
        (meg, methanol) = inhibitor == Inhibitor.Meg ? (fraction, methanol) : (meg, fraction);
    }

    /// <summary>Ends a step in a lane of cells: spreads the inhibitors over the new water.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Concentrate(PipeState s, int i)
    {
        V water = V.Load(s.Water!.Mass, i);
        V holds = (water > FieldSet.LeastCarrier * V.Load(s.MixtureDensity, i))
            & (V.Load(s.Grid.Volume, i) > 0.0);
        foreach ((_, CarriedField field) in s.Fields.Inhibitors)
        {
            double[] fraction = field.Fraction[PerPhase.Water]!;
            V.Select(holds, V.Load(field.Amount, i) / water, V.Load(fraction, i)).Store(fraction, i);
        }
    }

    /// <summary>Replaces the properties of plain water in a lane of cells.</summary>
    /// <param name="s">The pipe.</param>
    /// <param name="i">The lane's first cell.</param>
    /// <param name="volume">Comes as the water's and returns as the solution's, m³/kg.</param>
    /// <param name="enthalpy">Likewise, J/kg.</param>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Store(PipeState s, int i, ref Sloped<V> volume, ref Sloped<V> enthalpy)
    {
        InhibitedWater<V> solution = default;
        foreach ((Inhibitor inhibitor, CarriedField field) in s.Fields.Inhibitors)
        {
            solution.Add(inhibitor, V.Load(field.Fraction[PerPhase.Water]!, i));
        }

        (PhaseField k, V temperature) = (s.Water!, V.Load(s.Temperature, i));
        solution.Mix(V.Load(s.Pressure, i), temperature, ref volume, ref enthalpy);
        volume.Value.Store(k.SpecificVolume, i);
        volume.Reciprocal().Store(k.Density, k.DensityDp, k.DensityDt, i);
        enthalpy.Store(k.Enthalpy, k.EnthalpyDp, k.EnthalpyDt, i);
        solution.Viscosity(V.Load(k.Viscosity, i), temperature).Store(k.Viscosity, i);
        V tension = solution.TensionOverWater();
        (tension * V.Load(k.Tension, i)).Store(k.Tension, i);
        (tension * V.Load(s.OilWaterTension, i)).Store(s.OilWaterTension, i);
        if (s.Heat.NeedsConductivity)
        {
            solution.Conductivity(V.Load(k.Conductivity, i)).Store(k.Conductivity, i);
        }
    }

    /// <summary>Turns the water's volume and enthalpy per kilogram into the solution's.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public readonly void Mix(V pressure, V temperature, ref Sloped<V> volume, ref Sloped<V> enthalpy)
    {
        V brine = Brine;
        volume *= brine;
        pressure = V.Max(pressure, 0.0);
        volume = V.Any(meg > 0.0)
            ? Solvent.Meg.Volume(pressure, temperature).MultiplyAdd(meg, volume)
            : volume;
        volume = V.Any(methanol > 0.0)
            ? Solvent.Methanol.Volume(pressure, temperature).MultiplyAdd(methanol, volume)
            : volume;
        V contraction = (Solvent.Meg.Contraction * meg) + (Solvent.Methanol.Contraction * methanol);
        volume *= 1.0 - (brine * contraction);
        V gained = (meg * (Solvent.Meg.HeatCapacityIn(brine) - WaterHeatCapacity))
            + (methanol * (Solvent.Methanol.HeatCapacityIn(brine) - WaterHeatCapacity));
        enthalpy += new Sloped<V>(gained * (temperature - Solvent.Room), 0.0, gained);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly V Viscosity(V water, V temperature)
    {
        V brine = Brine, t = Lanes.Clamp<V>(temperature, WaterIapws.Coldest, WaterIapws.Hottest);
        return water * V.Exp(
            ((brine - 1.0) * V.Log(V.Max(water, 1e-9)))
            + (meg * Solvent.Meg.LogViscosityIn(brine, t))
            + (methanol * Solvent.Methanol.LogViscosityIn(brine, t)));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly V Conductivity(V water) =>
        water
        - (meg * Solvent.Meg.ConductivityLossIn(Brine, water))
        - (methanol * Solvent.Methanol.ConductivityLossIn(Brine, water));

    /// <summary>The ratio hardly changes with temperature, so it is taken at 20 °C.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private readonly V TensionOverWater()
    {
        V ofMeg = meg / Solvent.Meg.MolarMass, ofMethanol = methanol / Solvent.Methanol.MolarMass;
        V moles = (Brine / WaterIapws.MolarMass) + ofMeg + 1e-300;
        V tension = Solvent.Meg.TensionWith<V>(WaterTension, ofMeg / moles, Solvent.Room);
        return Solvent.Methanol.TensionWith<V>(tension, ofMethanol / (moles + ofMethanol), Solvent.Room)
            / WaterTension;
    }
}
