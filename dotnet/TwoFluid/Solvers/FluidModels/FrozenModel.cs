using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>Phases that exchange no mass, with the properties of the fluid's table.</summary>
internal sealed class FrozenModel<V>(PipeState s) : DivisibleModel(s.Cells)
    where V : struct, ILane<V>
{
    private readonly PatchCache<V> patches = new(
        s.Table,
        1
            + (int)(
                s.Heat.NeedsConductivity ? Property.WaterConductivity
                : s.Water is null ? Property.GasOilTension
                : Property.OilWaterTension),
        s.Cells);

    public override Equilibrium Enter(PipeEnd end, double pressure, double temperature, double time)
    {
        Equilibrium state = new(s.Table, pressure, temperature);
        if (!s.Fields.HasInhibitedWater)
        {
            return state;
        }

        PhaseContents contents = default;
        Tracer.Enter(s.Fields.Tracers, end.Boundary, time, ref contents);
        (PerPhase density, PerPhase enthalpy) = (state.Density, state.Enthalpy);
        var v = Sloped<LaneScalar>.Constant(1 / density[PerPhase.Water]);
        var h = Sloped<LaneScalar>.Constant(enthalpy[PerPhase.Water]);
        Inhibitor.Mix(s.Fields.Tracers, contents[PerPhase.Water], 1, pressure, temperature, ref v, ref h);
        (density[PerPhase.Water], enthalpy[PerPhase.Water]) = (1 / v.Value.Value, h.Value.Value);
        return state with { Density = density, Enthalpy = enthalpy };
    }

    public override bool LookUp(CellRange range, bool transfer)
    {
        bool inside = true;
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            V temperature = V.Load(s.Temperature, i);
            TablePatch<V> patch = patches.At(i, V.Load(s.Pressure, i), temperature);
            inside &= !patch.IsExtrapolated;
            ReadGas(patch, i, temperature);
            ReadLiquid(
                patch, i, s.Oil, Property.OilDensity, Property.OilEnthalpy, Property.OilViscosity,
                Property.GasOilTension);
            if (s.Water is not null)
            {
                ReadLiquid(
                    patch, i, s.Water, Property.WaterDensity, Property.WaterEnthalpy, Property.WaterViscosity,
                    Property.GasWaterTension);
                patch[Property.OilWaterTension].Value.Store(s.OilWaterTension, i);
            }

            for (int k = 0; s.Heat.NeedsConductivity && k < s.Phases.Length; k++)
            {
                patch[Property.GasConductivity + k].Value.Store(s.Phases[k].Conductivity, i);
            }

            if (s.Fields.HasInhibitedWater)
            {
                Inhibit(patch, i, transfer);
            }
        }

        return inside;
    }

    public override void Predict(CellRange range, double dt, double feedback) =>
        BalanceKernel<V>.Predict(s, range, dt, feedback, phaseChange: null);

    public override double Advance(CellRange range, double dt, double feedback) =>
        BalanceKernel<V>.Advance(s, range, dt, feedback, phaseChange: null);

    public override double March(FlowPath path, in Feed feed)
    {
        for (int k = 0; k < s.Phases.Length; k++)
        {
            s.Phases[k].Flux.AsSpan(1, s.Cells + 1).Fill(path.Sign * feed.Rates[k]);
            Array.Clear(s.Phases[k].Transfer);
        }

        return 0;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ReadLiquid(
        in TablePatch<V> patch, int i, PhaseField k, Property density, Property enthalpy, Property viscosity,
        Property tension)
    {
        Sloped<V> tabulated = patch[density];
        tabulated.Store(k.Density, k.DensityDp, k.DensityDt, i);
        (1.0 / tabulated.Value).Store(k.SpecificVolume, i);
        patch[enthalpy].Store(k.Enthalpy, k.EnthalpyDp, k.EnthalpyDt, i);
        patch[viscosity].Value.Store(k.Viscosity, i);
        patch[tension].Value.Store(k.Tension, i);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Inhibit(in TablePatch<V> patch, int i, bool transported)
    {
        if (transported)
        {
            InhibitedWater<V>.Concentrate(s, i);
        }

        Sloped<V> volume = patch[Property.WaterDensity].Reciprocal(),
            enthalpy = patch[Property.WaterEnthalpy];
        InhibitedWater<V>.Store(s, i, ref volume, ref enthalpy);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReadGas(in TablePatch<V> patch, int i, V temperature)
    {
        PhaseField k = s.Gas;
        Sloped<V> product = patch[Property.GasDensityTimesTemperature];
        V both = 1.0 / (product.Value * temperature),
            inverse = both * product.Value,
            density = product.Value * inverse;
        new Sloped<V>(density, product.PerPascal * inverse, (product.PerKelvin - density) * inverse).Store(
            k.Density, k.DensityDp, k.DensityDt, i);
        (both * temperature * temperature).Store(k.SpecificVolume, i);
        patch[Property.GasEnthalpy].Store(k.Enthalpy, k.EnthalpyDp, k.EnthalpyDt, i);
        patch[Property.GasViscosity].Value.Store(k.Viscosity, i);
    }
}
