using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>Moves the lumps of a lane of cells between a pipe's fields and a <see cref="LumpFlash{V}"/>.</summary>
internal sealed class LumpCells<V>
    where V : struct, ILane<V>
{
    private readonly PipeState s;
    private readonly Relaxation? relaxation;
    private readonly CarriedField light, heavy;
    private readonly CarriedField? middle, water;
    private readonly LumpProperties<V>[] properties;

    /// <summary>Registers the lumps with the pipe's fields.</summary>
    public LumpCells(PipeState pipe, LumpTable table, Relaxation? relaxation)
    {
        (s, this.relaxation) = (pipe, relaxation);
        properties = CacheLines.Aligned<LumpProperties<V>>((s.Cells / V.Count) + 1, first: 0, s.Cells);
        Patches = new(table.Nodes, s.Heat.NeedsConductivity ? LumpTable.Columns : table.EquilibriumColumns, s.Cells);
        (light, heavy) = (
            s.Fields.Add("light", LumpTable.Light, new(1, 1, 1)),
            s.Fields.Add("heavy", LumpTable.Heavy, new(1, 1, 0)));
        middle = table.HasMiddle ? s.Fields.Add("middle", LumpTable.Middle, new(1, 1, 0)) : null;
        water = table.HasWater ? s.Fields.Add("water", LumpTable.Water, new(1, 1, 1)) : null;
    }

    public PatchCache<V> Patches { get; }

    /// <summary>Of a lane of cells, as <see cref="StoreProperties"/> last found them.</summary>
    public ref LumpProperties<V> Properties(int i) => ref properties[(i - 1) / V.Count];

    /// <summary>Makes an empty flash in the caller's cleared room for one.</summary>
    public ref LumpFlash<V> NewFlash(ref Aligned<LumpFlash<V>> room)
    {
        ref LumpFlash<V> flash = ref room.Value;
        (flash.HasMiddle, flash.HasWater) = (middle is not null, water is not null);
        return ref flash;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public TablePatch<V> Patch(int i) => Patches.At(i, V.Load(s.Pressure, i), V.Load(s.Temperature, i));

    /// <summary>Brings the transported amounts to equilibrium.</summary>
    public void Split(in TablePatch<V> patch, int i, ref LumpFlash<V> flash, bool predicts, bool slopes)
    {
        LoadAmounts(i, ref flash, predicts);
        flash.Read(patch);
        relaxation?.Delay(ref flash.Tie, i, endsStep: !predicts);
        flash.Split(patch, slopes);
    }

    /// <summary>Takes the phases' compositions from the fields.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void LoadContents(int i, ref LumpFlash<V> flash)
    {
        LumpFlash<V>.SetFractions(
            ref flash.Gas, Fraction(heavy, PerPhase.Gas, i), Fraction(middle, PerPhase.Gas, i),
            Fraction(water, PerPhase.Gas, i));
        LumpFlash<V>.SetFractions(
            ref flash.Oil, Fraction(light, PerPhase.Oil, i), Fraction(middle, PerPhase.Oil, i),
            Fraction(water, PerPhase.Oil, i));
    }

    /// <summary>
    /// Writes the phases' compositions to the fields, and their masses if asked. The ghosts keep theirs.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void StoreContents(int i, in LumpFlash<V> flash, bool masses)
    {
        V real = V.Load(s.Grid.Volume, i) > 0.0;
        for (int k = PerPhase.Gas; k <= PerPhase.Oil; k++)
        {
            LumpFlash<V>.Fractions(
                in k == PerPhase.Gas ? ref flash.Gas : ref flash.Oil,
                k == PerPhase.Gas,
                out V l, out V m, out V h, out V w);
            Put(real, l, light.Fraction[k], i);
            Put(real, m, middle?.Fraction[k], i);
            Put(real, h, heavy.Fraction[k], i);
            Put(real, w, water?.Fraction[k], i);
        }

        Put(real, flash.Aqueous.Foreign, light.Fraction[PerPhase.Water], i);
        Put(real, 1.0 - flash.Aqueous.Foreign, water?.Fraction[PerPhase.Water], i);
        for (int k = 0; masses && k < s.Phases.Length; k++)
        {
            Put(real, flash.MassOf(k), s.Phases[k].Mass, i);
        }

        if (masses && s.Fields.HasInhibitedWater)
        {
            InhibitedWater<V>.Concentrate(s, i);
        }
    }

    /// <summary>Describes the phases, and writes their properties to the pipe.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void StoreProperties(in TablePatch<V> patch, int i, in LumpFlash<V> flash)
    {
        ref LumpProperties<V> own = ref Properties(i);
        own.Set(patch, V.Load(s.Temperature, i), flash);
        Store(s.Gas, i, own.Gas.Volume.Own, own.Gas.Enthalpy.Own, patch[LumpColumn.GasViscosity].Value);
        Store(s.Oil, i, own.Oil.Volume.Own, own.Oil.Enthalpy.Own, own.OilViscosity(patch, flash.HasMiddle));
        patch[LumpColumn.GasOilTension].Value.Store(s.Oil.Tension, i);
        if (s.Water is not null)
        {
            Store(s.Water, i, own.WaterVolume, own.WaterEnthalpy, patch[LumpColumn.WaterViscosity].Value);
            patch[LumpColumn.GasWaterTension].Value.Store(s.Water.Tension, i);
            patch[LumpColumn.OilWaterTension].Value.Store(s.OilWaterTension, i);
        }

        for (int k = 0; s.Heat.NeedsConductivity && k < s.Phases.Length; k++)
        {
            patch[LumpColumn.GasConductivity + k].Value.Store(s.Phases[k].Conductivity, i);
        }

        if (s.Fields.HasInhibitedWater)
        {
            InhibitedWater<V>.Store(s, i, ref own.WaterVolume, ref own.WaterEnthalpy);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Store(PhaseField k, int i, in Sloped<V> volume, in Sloped<V> enthalpy, V viscosity)
    {
        volume.Value.Store(k.SpecificVolume, i);
        volume.Reciprocal().Store(k.Density, k.DensityDp, k.DensityDt, i);
        enthalpy.Store(k.Enthalpy, k.EnthalpyDp, k.EnthalpyDt, i);
        viscosity.Store(k.Viscosity, i);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(V real, V value, double[]? field, int i)
    {
        if (field is not null)
        {
            V.Select(real, value, V.Load(field, i)).Store(field, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Fraction(CarriedField? field, int k, int i) => field is null ? 0.0 : V.Load(field.Fraction[k]!, i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Amount(CarriedField? field, int i) => field is null ? 0.0 : V.Load(field.Amount, i);

    /// <summary>
    /// Takes the transported amounts, scaled so that they sum to the transported mass in spite of rounding.
    /// </summary>
    /// <remarks>
    /// A prediction at the old velocities can overdraw a phase. That negative mass counts as volume, but takes no part
    /// in the equilibrium.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void LoadAmounts(int i, ref LumpFlash<V> flash, bool predicts)
    {
        V l = Amount(light, i), m = Amount(middle, i), h = Amount(heavy, i), w = Amount(water, i), total = 0.0;
        for (int k = 0; k < s.Phases.Length; k++)
        {
            V mass = V.Load(s.Phases[k].TrialMass, i), overdrawn = predicts ? V.Min(mass, 0.0) : 0.0;
            total += mass - overdrawn;
            if (V.Any(overdrawn < 0.0))
            {
                (l, w) = (l - (overdrawn * Fraction(light, k, i)), w - (overdrawn * Fraction(water, k, i)));
                (m, h) =
                    k == PerPhase.Water
                        ? (m, h)
                        : (m - (overdrawn * Fraction(middle, k, i)), h - (overdrawn * Fraction(heavy, k, i)));
            }
        }

        (l, m, h, w) = (V.Max(l, 0.0), V.Max(m, 0.0), V.Max(h, 0.0), V.Max(w, 0.0));
        V scale = V.Select(V.Load(s.Grid.Volume, i) > 0.0, total / (l + m + h + w + 1e-300), 0.0);
        (flash.Light, flash.Middle, flash.Heavy, flash.Water) = (l * scale, m * scale, h * scale, w * scale);
        flash.FreeWater = s.Water is null
            ? 0.0
            : Lanes.Clamp<V>(V.Load(s.Water.TrialMass, i) * Fraction(water, PerPhase.Water, i), 0.0, flash.Water);
        (flash.Inhibitor, flash.InhibitorAsWater) = (0.0, 0.0);
        foreach ((Inhibitor inhibitor, CarriedField field) in s.Fields.Inhibitors)
        {
            V amount = V.Max(V.Load(field.Amount, i), 0.0) * scale;
            (flash.Inhibitor, flash.InhibitorAsWater) = (
                flash.Inhibitor + amount,
                flash.InhibitorAsWater + (amount * inhibitor.WaterEquivalent));
        }
    }
}
