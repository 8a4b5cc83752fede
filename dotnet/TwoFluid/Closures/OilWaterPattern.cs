using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>How oil and water lie together. It is a label for the user: the forces do not switch with it.</summary>
internal enum OilWaterRegime { SinglePhase, Stratified, StratifiedWithMixing, DispersedOilInWater, DispersedWaterInOil, DualDispersion, Annular }

/// <summary>What the state of two liquids means to an engineer. Flags are 0 or 1.</summary>
internal readonly struct OilWaterPattern<V>
    where V : struct, ILane<V>
{
    /// <summary>A liquid with less than this share is not named in the regime.</summary>
    private const double MinorShare = 0.005;

    /// <summary>A liquid that fills less of the pipe than this is absent.</summary>
    private const double Absent = 10 * FlowPoint<V>.Trace;

    public readonly V Regime, WaterWetting, DropoutRisk, DropSize, Inversion, EmulsionViscosity;

    /// <param name="pair">The liquids.</param>
    /// <param name="point">The flow, whose liquid properties are not read.</param>
    /// <param name="closures">The settings.</param>
    public OilWaterPattern(in OilWaterPoint<V> pair, FlowPoint<V> point, ClosureSet closures)
    {
        OilWaterDrag.Arrange(pair, ref point, closures, out LiquidLayers<V> layers, out Dispersion<V> drops);
        V f = pair.WaterShare, wet = point.Holdup * f > Absent, both = wet & (point.Holdup * (1.0 - f) > Absent);
        V settles = drops.Dispersed < 0.5, lagging = (V.MultiplyAdd(1.0 - f, pair.Slip, 0.5 * point.LiquidVelocity) * point.LiquidVelocity) < 0.0;
        Regime = V.Select(both & (f > MinorShare) & (f < 1 - MinorShare), Classify(pair, point, layers, drops), Code(OilWaterRegime.SinglePhase));
        WaterWetting = V.Select(wet & (settles | (f > drops.Inversion - Dispersion<V>.Ambivalence)), 1.0, 0.0);
        DropoutRisk = V.Select(both & (settles | lagging), 1.0, 0.0);
        DropSize = V.Select(both, V.Min(drops.DropSize, layers.HydraulicDiameter), 0.0);
        (Inversion, EmulsionViscosity) = (drops.Inversion, drops.EmulsionViscosity);
    }

    /// <summary>After Trallero (1995): fine drops are a dispersion, and layers mix as their interface loses its stability.</summary>
    private static V Classify(in OilWaterPoint<V> pair, in FlowPoint<V> p, in LiquidLayers<V> layers, in Dispersion<V> drops)
    {
        V beyond = pair.WaterShare - drops.Inversion, dual = Code(OilWaterRegime.DualDispersion);
        V dispersion = V.Select(
            V.Abs(beyond) < Dispersion<V>.Ambivalence, dual, V.Select(beyond > 0.0, Code(OilWaterRegime.DispersedOilInWater), Code(OilWaterRegime.DispersedWaterInOil)));

        // Drops are torn off the interface above a slip of 4.36 (σ g Δρ/ρ²)^¼.
        V overturned = layers.Stability(p, drops) < 1.0, mixing = overturned | (V.Abs(pair.Slip) > 4.36 / 1.53 * drops.RiseVelocity);
        V layered = V.Select(mixing, Code(OilWaterRegime.StratifiedWithMixing), Code(OilWaterRegime.Stratified));
        layered = V.Select((pair.Slip * pair.Slip > layers.StableSlip2(pair, p, drops)) | (drops.Dispersed > 0.25), dual, layered);

        // Viscous oil of nearly water's density is not broken up: it runs as a core in a sleeve of water.
        const double CoreViscosity = 100, CoreDensity = 0.1, SteepCos = 0.5;
        V core = overturned & (pair.OilViscosity > CoreViscosity * pair.WaterViscosity) & (drops.Buoyancy < CoreDensity * Constants.Gravity * pair.WaterDensity) & (beyond > 0.0);
        V coarse = V.Select(core, Code(OilWaterRegime.Annular), V.Select(p.Cos < SteepCos, dispersion, layered));
        return V.Select(drops.Dispersed < 0.5, coarse, dispersion);
    }

    private static V Code(OilWaterRegime regime) => (double)regime;
}
