using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>What waves add to the friction of a smooth interface.</summary>
internal static class InterfaceFriction
{
    /// <summary>The added shear stress over the slip between core and film, Pa s/m.</summary>
    /// <param name="p">The cross-section.</param>
    /// <param name="s">Its scales.</param>
    /// <param name="flow">Its film and core.</param>
    /// <param name="smooth">Shear stress over slip without waves.</param>
    /// <param name="closures">The choice of correlation.</param>
    /// <param name="exponent">The power of the slip with which the added stress grows.</param>
    [MethodImpl(NoInlining)]
    public static V Waves<V>(in FlowPoint<V> p, in FlowScales<V> s, in SeparatedFlow<V> flow, V smooth, ClosureSet closures, out V exponent)
        where V : struct, ILane<V>
    {
        exponent = 2.5;
        if (closures.ForcedRegime == Regime.StratifiedSmooth)
        {
            return 0.0;
        }

        V slip = V.Abs(p.GasVelocity - flow.FilmVelocity), dynamic = 0.5 * flow.CoreDensity * slip;
        if (closures.InterfaceFriction != InterfaceFrictionModel.Default)
        {
            return Published(p, s, flow, smooth, dynamic, closures.InterfaceFriction, ref exponent);
        }

        // Wallis's (1969) film, f = 0.005 (1 + 300 t/D), has waves in proportion to its thickness t, once they stand
        // out of the gas's viscous sublayer. On a flat layer they must first grow against gravity, with the Froude
        // number, and beyond a Weber number the gas shears off all but the longest of them.
        // His thickness counted the drops too, so the film alone gets a larger coefficient.
        const double WallisBase = 0.005, FilmShare = 1.3, LongWaves = 0.06, LeastGravity = 0.02;
        FittedConstants c = closures.Fitted;
        V thickness = flow.FilmHoldup / (4.0 * flow.Wetted), flux = p.GasDensity * slip, height = flux * thickness * p.Diameter;
        V exposed = height / V.MultiplyAdd(c.Sublayer, p.GasViscosity, height);
        V froude2 = flux * slip / (s.Buoyancy * p.Diameter), lift = c.WaveGrowth * froude2 * froude2 * thickness;
        V grown = lift / (lift + p.Cos + LeastGravity);
        V flat = p.Cos * p.Cos, whole = s.Tension / V.MultiplyAdd(height * slip, flat * flat * (1 / c.CrestWeber), s.Tension);
        exponent = 4.5 - (2.0 * grown) - (0.5 * exposed);
        V ripples = flow.Spread * V.Max(0.0, (WallisBase * dynamic) - smooth);
        return exposed * (ripples + (300 * WallisBase * FilmShare * dynamic * thickness * grown * Lanes.Blend<V>(whole, 1.0, LongWaves)));
    }

    [MethodImpl(NoInlining)]
    private static V Published<V>(in FlowPoint<V> p, in FlowScales<V> s, in SeparatedFlow<V> flow, V smooth, V dynamic, InterfaceFrictionModel model, ref V exponent)
        where V : struct, ILane<V>
    {
        StratifiedGeometry<V> flat = new(flow.FilmHoldup);

        // A fixed friction factor cannot hold for a film too thin to have waves, or dry gas would feel it.
        V present = flow.FilmHoldup / (flow.FilmHoldup + 1e-4);
        switch (model)
        {
            case InterfaceFrictionModel.ShohamTaitel:
                return present * V.Max(0.0, (0.0142 * dynamic) - smooth);
            case InterfaceFrictionModel.Wallis:
                return present * V.Max(0.0, (0.005 * (1.0 + (75.0 * flow.FilmHoldup)) * dynamic) - smooth);
            case InterfaceFrictionModel.AndritsosHanratty:
                exponent = 4.0;
                return smooth * 15.0 * V.Sqrt(flat.Level) * V.Max(0.0, (V.Abs(s.GasFlux) * V.Sqrt(p.GasDensity / 1.2) / 5.0) - 1.0);
            case InterfaceFrictionModel.AndreussiPersen:
                // The correlation is for gentle slopes, and is held at its value for 80°.
                exponent = 4.0;
                V froude = V.Abs(p.GasVelocity - flow.FilmVelocity)
                    * V.Sqrt(4.0 * p.GasDensity * flat.Interface / (s.Buoyancy * p.Diameter * flow.CoreFraction * V.Max(p.Cos, 0.17)));
                return present * smooth * 29.7 * Lanes.Pow<V>(V.Max(1e-30, froude - 0.36), 0.67) * Lanes.Pow<V>(flat.Level, 0.2);
            default:
                return 0.0;
        }
    }
}
