using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>Looks up every cell's properties.</summary>
/// <remarks>
/// Each cell keeps the interpolant of the table rectangle that it is in, so a look-up is plain
/// arithmetic with no gather, and the table is searched only when a cell crosses a grid line.
/// </remarks>
internal sealed class PropertyKernel<V>
    where V : struct, ILane<V>
{
    private const int Bounds = 4;
    private const double Far = 1e300;

    private readonly PipeState s;
    private readonly int columns, stride;

    /// <summary>For each lane of cells: the rectangle's bounds, then four coefficients per column, a lane each.</summary>
    private readonly double[] patches;

    public PropertyKernel(PipeState state)
    {
        s = state;
        columns = (int)(s.Heat.NeedsConductivity ? Property.WaterConductivity : s.Water is null ? Property.GasOilTension : Property.OilWaterTension) + 1;
        stride = (Bounds + (4 * columns)) * V.Count;
        int blocks = (s.Cells + V.Count - 1) / V.Count;
        patches = CacheLines.Aligned<double>(blocks * stride, first: 0, s.Cells);

        // Slots past the last cell get a boundless patch in which every property is 1.
        for (int slot = s.Cells; slot < blocks * V.Count; slot++)
        {
            int at = ((blocks - 1) * stride) + (slot % V.Count);
            patches[at + V.Count] = patches[at + (3 * V.Count)] = Far;
            for (int column = 0; column < columns; column++)
            {
                patches[at + ((Bounds + (4 * column)) * V.Count)] = 1;
            }
        }
    }

    public bool LookUp(bool transfer)
    {
        bool inside = true, shrunk = false;
        for (int i = 1, at = 0; i <= s.Cells; i += V.Count, at += stride)
        {
            V p = V.Load(s.Pressure, i), t = V.Load(s.Temperature, i);
            V outside = (p < V.Load(patches, at)) | (p > V.Load(patches, at + V.Count))
                | (t < V.Load(patches, at + (2 * V.Count))) | (t > V.Load(patches, at + (3 * V.Count)));
            if (V.Any(outside))
            {
                inside &= Refresh(i, at);
            }

            var place = new Place(patches, at, p - V.Load(patches, at), t - V.Load(patches, at + (2 * V.Count)));
            ReadGas(place, i, t);
            ReadLiquid(place, i, s.Oil, Property.OilDensity, Property.OilEnthalpy, Property.OilViscosity, Property.GasOilTension);
            if (s.Water is not null)
            {
                ReadLiquid(place, i, s.Water, Property.WaterDensity, Property.WaterEnthalpy, Property.WaterViscosity, Property.GasWaterTension);
                place.Value(Property.OilWaterTension).Store(s.OilWaterTension, i);
            }

            if (s.Heat.NeedsConductivity)
            {
                ReadConductivities(place, i);
            }

            if (s.ChangesPhase)
            {
                ReadShares(place, i, transfer);
                shrunk |= UndersaturationKernel<V>.Apply(s, i);
            }
        }

        s.Undersaturated = shrunk;
        return inside;
    }

    private bool Refresh(int first, int block)
    {
        Span<double> coefficients = stackalloc double[4 * columns];
        bool inside = true;
        for (int i = first, at = block; i < first + V.Count && i <= s.Cells; i++, at++)
        {
            double p = s.Pressure[i], t = s.Temperature[i];
            if (new StateRange(patches[at], patches[at + V.Count], patches[at + (2 * V.Count)], patches[at + (3 * V.Count)]).Contains(p, t))
            {
                continue;
            }

            StateRange range = s.Table.Patch(p, t, coefficients);
            inside &= range.Contains(p, t);
            (patches[at], patches[at + V.Count]) = (range.MinPressure, range.MaxPressure);
            (patches[at + (2 * V.Count)], patches[at + (3 * V.Count)]) = (range.MinTemperature, range.MaxTemperature);
            for (int k = 0; k < coefficients.Length; k++)
            {
                patches[at + ((Bounds + k) * V.Count)] = coefficients[k];
            }
        }

        return inside;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReadGas(in Place place, int i, V temperature)
    {
        PhaseField k = s.Gas;
        V product = place.Value(Property.GasDensityTimesTemperature, out V dp, out V dt);
        V both = 1.0 / (product * temperature), inverse = both * product, density = product * inverse;
        density.Store(k.Density, i);
        (both * temperature * temperature).Store(k.SpecificVolume, i);
        (dp * inverse).Store(k.DensityDp, i);
        ((dt - density) * inverse).Store(k.DensityDt, i);
        place.Store(Property.GasEnthalpy, i, k.Enthalpy, k.EnthalpyDp, k.EnthalpyDt);
        place.Value(Property.GasViscosity).Store(k.Viscosity, i);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void ReadLiquid(in Place place, int i, PhaseField k, Property density, Property enthalpy, Property viscosity, Property tension)
    {
        (1.0 / place.Store(density, i, k.Density, k.DensityDp, k.DensityDt)).Store(k.SpecificVolume, i);
        place.Store(enthalpy, i, k.Enthalpy, k.EnthalpyDp, k.EnthalpyDt);
        place.Value(viscosity).Store(k.Viscosity, i);
        place.Value(tension).Store(k.Tension, i);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReadConductivities(in Place place, int i)
    {
        for (int k = 0; k < s.Phases.Length; k++)
        {
            place.Value(Property.GasConductivity + k).Store(s.Phases[k].Conductivity, i);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReadShares(in Place place, int i, bool transfer)
    {
        V gas = V.Load(s.Gas.Mass, i), waterShare = 0.0;
        V oil = 1.0 - place.Fraction(Property.GasFraction, out V gasDp, out V gasDt), oilDp = -gasDp, oilDt = -gasDt;
        if (s.Water is not null)
        {
            V water = place.Fraction(Property.WaterFraction, out V dp, out V dt), rest = 1.0 - water;
            (oil, oilDp, oilDt, waterShare) = (oil * rest, (oilDp * rest) - (oil * dp), (oilDt * rest) - (oil * dt), V.Load(s.Water.Share, i));
            SetWaterShare(s.Water, i, water, dp, dt, oil, transfer);
        }

        SetOilShare(i, oil, oilDp, oilDt, gas, waterShare, transfer);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SetWaterShare(PhaseField k, int i, V share, V dp, V dt, V oilShare, bool transfer)
    {
        V change = SetShare(k, i, share, dp, dt, transfer, out V before);
        if (transfer)
        {
            V gas = V.Load(s.Gas.Mass, i), oil = V.Load(s.Oil.Mass, i);
            V demand = change * BalanceKernel<V>.Basis(gas, oil, V.Load(s.Oil.Share, i), before, forWater: true);
            Gain(k, i, demand, Lanes.Clamp(demand, -V.Load(k.Mass, i), gas + BalanceKernel<V>.WetOil(oil, oilShare, share)));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SetOilShare(int i, V share, V dp, V dt, V gasBefore, V waterShare, bool transfer)
    {
        V change = SetShare(s.Oil, i, share, dp, dt, transfer, out V before);
        if (transfer)
        {
            V oil = V.Load(s.Oil.Mass, i), gas = V.Load(s.Gas.Mass, i), owed = V.Load(s.Deficit, i) * oil;
            V demand = change * BalanceKernel<V>.BasisOver(change, gasBefore - owed, oil + owed, before, waterShare);
            bool lacks = s.Undersaturated || V.Any(gas < V.Max(demand, 1e-300));
            Gain(s.Oil, i, demand, lacks ? UndersaturationKernel<V>.Press(s, i, demand, oil, gas) : Lanes.Clamp(demand, -oil, gas));
        }
    }

    /// <summary>Stores a liquid's share, and returns its change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V SetShare(PhaseField k, int i, V share, V dp, V dt, bool transfer, out V before)
    {
        if (s.Relaxation is not null)
        {
            (share, dp, dt) = s.Relaxation.Delay(k, i, share, dp, dt, transfer);
        }

        before = V.Load(k.Share, i);
        share.Store(k.Share, i);
        dp.Store(k.ShareDp, i);
        dt.Store(k.ShareDt, i);
        return V.Select(V.Load(s.Grid.Volume, i) > 0.0, share - before, 0.0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gain(PhaseField k, int i, V demand, V gained)
    {
        demand.Store(k.Demand, i);
        (V.Load(k.Mass, i) + gained).Store(k.Mass, i);
        (V.Load(s.Gas.Mass, i) - gained).Store(s.Gas.Mass, i);
    }

    /// <summary>A lane of cells, each at its offset within its own rectangle.</summary>
    private readonly struct Place(double[] patches, int at, V pressure, V temperature)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V Value(Property column, out V dp, out V dt)
        {
            int c = at + ((Bounds + (4 * (int)column)) * V.Count);
            V perKelvin = V.Load(patches, c + (2 * V.Count)), cross = V.Load(patches, c + (3 * V.Count));
            dp = V.MultiplyAdd(cross, temperature, V.Load(patches, c + V.Count));
            dt = V.MultiplyAdd(cross, pressure, perKelvin);
            return V.MultiplyAdd(dp, pressure, V.MultiplyAdd(perKelvin, temperature, V.Load(patches, c)));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V Value(Property column) => Value(column, out _, out _);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V Store(Property column, int i, double[] values, double[] perPascal, double[] perKelvin)
        {
            V value = Value(column, out V dp, out V dt);
            value.Store(values, i);
            dp.Store(perPascal, i);
            dt.Store(perKelvin, i);
            return value;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public V Fraction(Property column, out V dp, out V dt)
        {
            V value = Value(column, out dp, out dt), within = (value > 0.0) & (value < 1.0);
            (dp, dt) = (V.Select(within, dp, 0.0), V.Select(within, dt, 0.0));
            return Lanes.Clamp<V>(value, 0.0, 1.0);
        }
    }
}
