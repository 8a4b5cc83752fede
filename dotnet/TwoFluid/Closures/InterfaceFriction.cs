using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static TwoFluid.Closures.SharedConstants;

namespace TwoFluid.Closures;

/// <summary>What waves add to the friction of a smooth interface.</summary>
internal static class InterfaceFriction
{
    /// <summary>The Fanning factor of a film of thickness t is 0.005 (1 + 300 t/D) (Wallis 1969).</summary>
    private const double WallisFanning = 0.005, WallisRoughness = 300;

    /// <summary>Chosen: Wallis's thickness included the drops, so the film alone counts for more.</summary>
    private const double FilmThicknessFactor = 1.3;

    /// <summary>Chosen: the share of the waves' friction that is left once their crests are gone.</summary>
    private const double LongWaveShare = 0.06;

    /// <summary>Chosen: added to cos θ, so that waves need some gas flow in a vertical pipe too.</summary>
    private const double LeastRestoringGravity = 0.02;

    /// <summary>Chosen: a published friction factor fades out below this film holdup.</summary>
    private const double ThinnestWavyFilm = 1e-4;

    /// <summary>The shear stress that waves add, over the slip between core and film, Pa s/m.</summary>
    /// <param name="p">The cross-section.</param>
    /// <param name="s">Its scales.</param>
    /// <param name="flow">Its film and core.</param>
    /// <param name="smooth">The shear stress over the slip without waves.</param>
    /// <param name="closures">The choice of correlation.</param>
    /// <param name="exponent">The power of the slip with which the added stress grows.</param>
    /// <param name="breaking">The part of the result that is due to steep waves with intact crests.</param>
    [MethodImpl(NoInlining)]
    public static V WaveResistance<V>(
        in FlowPoint<V> p, in FlowScales<V> s, in SeparatedFlow<V> flow, V smooth, ClosureSet closures,
        out V exponent, out V breaking)
        where V : struct, ILane<V>
    {
        (exponent, breaking) = (2.5, 0.0);
        if (closures.ForcedRegime == Regime.StratifiedSmooth)
        {
            return 0.0;
        }

        // A Fanning factor times this is a shear stress over the slip.
        V slip = V.Abs(p.GasVelocity - flow.FilmVelocity), dynamic = 0.5 * flow.CoreDensity * slip;
        if (closures.InterfaceFriction != InterfaceFrictionModel.Default)
        {
            return Published(p, s, flow, smooth, dynamic, closures.InterfaceFriction, ref exponent);
        }

        // Waves are as high as the film is thick, and count once they rise above the gas's viscous sublayer.
        FittedConstants fitted = closures.Fitted;
        V relativeThickness = flow.FilmHoldup / (4.0 * flow.WettedPerimeter);
        V massFlux = p.GasDensity * slip, fluxTimesThickness = massFlux * relativeThickness * p.Diameter;
        V exposed =
            fluxTimesThickness / V.MultiplyAdd(fitted.SublayerReynolds, p.GasViscosity, fluxTimesThickness);

        // On a flat layer they must first grow against gravity, which takes a high Froude number.
        V froude = slip * s.RootDensityRatio * s.InverseGravityVelocity, froudeSquared = froude * froude;
        V suction = fitted.WaveGrowth * froudeSquared * froudeSquared * relativeThickness;
        V grown = suction / (suction + p.Cos + LeastRestoringGravity);

        // Above a Weber number, the gas shears the crests off all but the longest of them.
        V cosSquared = p.Cos * p.Cos, shearing = cosSquared * cosSquared * (1 / fitted.CrestWeber);
        V crestsLeft = s.Tension / V.MultiplyAdd(fluxTimesThickness * slip, shearing, s.Tension);
        exponent = 4.5 - (2.0 * grown) - (0.5 * exposed);
        V ripples = flow.Spread * V.Max(0.0, (WallisFanning * dynamic) - smooth);
        V largeWaves = WallisRoughness * WallisFanning * FilmThicknessFactor * dynamic * relativeThickness
            * grown * Lanes.Blend<V>(crestsLeft, 1.0, LongWaveShare);
        breaking = exposed * largeWaves * crestsLeft;
        return exposed * (ripples + largeWaves);
    }

    /// <summary>
    /// The correlations of <see cref="InterfaceFrictionModel"/>, with their authors' constants.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static V Published<V>(
        in FlowPoint<V> p, in FlowScales<V> s, in SeparatedFlow<V> flow, V smooth, V dynamic,
        InterfaceFrictionModel model, ref V exponent)
        where V : struct, ILane<V>
    {
        AnnularLayer<V> flat = new(flow.FilmHoldup, p);

        // A fixed friction factor cannot hold for a film too thin to have waves, or dry gas would feel it.
        V wavy = flow.FilmHoldup / (flow.FilmHoldup + ThinnestWavyFilm);
        switch (model)
        {
            case InterfaceFrictionModel.ShohamTaitel:
                return wavy * V.Max(0.0, (WavyInterfaceFanning * dynamic) - smooth);
            case InterfaceFrictionModel.Wallis:
                V fanning = WallisFanning * (1.0 + (WallisRoughness / 4 * flow.FilmHoldup));
                return wavy * V.Max(0.0, (fanning * dynamic) - smooth);
            case InterfaceFrictionModel.AndritsosHanratty:
                const double AirDensity = 1.2, WaveOnset = 5; // kg/m³, m/s
                exponent = 4.0;
                V overOnset = V.Abs(s.SuperficialGas) * V.Sqrt(p.GasDensity / AirDensity) / WaveOnset;
                return smooth * 15.0 * V.Sqrt(flat.Level) * V.Max(0.0, overOnset - 1.0);
            case InterfaceFrictionModel.AndreussiPersen:
                // The correlation is for gentle slopes, so it is held at its value for 80°.
                const double LeastCos = 0.17, OnsetFroude = 0.36;
                exponent = 4.0;
                V gravity = s.Buoyancy * p.Diameter * flow.CoreFraction * V.Max(p.Cos, LeastCos);
                V froude = V.Abs(p.GasVelocity - flow.FilmVelocity)
                    * V.Sqrt(4.0 * p.GasDensity * flat.Interface / gravity);
                return wavy * smooth * 29.7 * Lanes.Pow<V>(V.Max(Tiny, froude - OnsetFroude), 0.67)
                    * Lanes.Pow<V>(flat.Level, 0.2);
            default:
                return 0.0;
        }
    }
}
