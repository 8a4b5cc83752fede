using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static TwoFluid.Closures.SharedConstants;

namespace TwoFluid.Closures;

/// <summary>Names the flow pattern at a cross-section.</summary>
internal static class RegimeMap
{
    /// <summary>Chosen: a phase with less of the volume than this is not named.</summary>
    private const double Absent = 1e-6;

    /// <summary>Chosen: at this fraction of its bound, the slip is that of slug flow.</summary>
    private const double AtBound = 0.9;

    /// <summary>Chosen: the sines above which a pipe counts as steep, and as vertical.</summary>
    private const double SteepSin = 0.5, VerticalSin = 0.9;

    /// <summary>A slug with less liquid than this is churn flow (Brauner and Barnea 1986).</summary>
    private const double PackedBubbleHoldup = 0.48;

    /// <summary>
    /// Diameters in capillary lengths. Taylor bubbles break up in a vertical pipe wider than the first
    /// (Kataoka and Ishii 1987). Bubble flow needs the second (after Taitel, Barnea and Dukler 1980).
    /// </summary>
    private const double WidePipe = 40, NarrowestBubblyPipe = 15;

    /// <summary>Chosen: the void fraction at which bubble flow ends in a wide pipe.</summary>
    private const double WidePipeBubbleVoid = 0.3;

    /// <summary>Chosen: the least no-slip holdup of dispersed bubble flow.</summary>
    private const double LeastDispersedHoldup = 0.25;

    /// <summary>Chosen: the entrained fraction above which annular flow is called mist.</summary>
    private const double MistEntrainment = 0.75;

    /// <summary>
    /// Chosen: waves reach round a pipe of up to this many capillary lengths, which takes in every level pipe
    /// whose patterns were observed.
    /// </summary>
    private const double WidestWaveReach = 100;

    /// <summary>Chosen: any film wets the top of a pipe whose cos θ is below this.</summary>
    private const double AlwaysWettedCos = 0.03;

    /// <summary>
    /// Chosen: the velocity that disperses gas is fitted at this Reynolds number, and no longer falls with it
    /// below the second, where there is no turbulence.
    /// </summary>
    private const double DispersionReynolds = 1e5, LeastDispersionReynolds = 2000;

    /// <summary>Numerical: the classic maps need two moving phases, so a still one gets this, m/s.</summary>
    private const double LeastVelocity = 1e-6;

    /// <summary>Each point's <see cref="Regime"/>, as a whole number.</summary>
    public static V Label<V>(in FlowPoint<V> point, ClosureSet closures) where V : struct, ILane<V>
    {
        V label = closures switch
        {
            { Correlation: PointMethod method and not PointMethod.DriftFlux } =>
                EmpiricalDrag.Label(point, method),
            { ForcedRegime: Regime forced } => (int)forced,
            { RegimeMap: RegimeMapModel.Default or RegimeMapModel.MinimumSlip } => FromState(point, closures),
            _ => FromRates(point, closures.RegimeMap),
        };
        label = V.Select(point.Holdup < Absent, (int)Regime.Gas, label);
        return V.Select(point.Holdup > 1 - Absent, (int)Regime.Liquid, label);
    }

    [MethodImpl(NoInlining)]
    private static V FromState<V>(in FlowPoint<V> p, ClosureSet closures) where V : struct, ILane<V>
    {
        FittedConstants fitted = closures.Fitted;
        FlowScales<V> s = new(p);
        Drag<V> drag = default;
        GasLiquidDrag.EvaluateTwoFluid(p, s, closures, ref drag, out Intermittency<V> slugs);
        V size = p.Diameter * V.Sqrt(s.Buoyancy / s.Tension);
        V bodyHoldup = SlugFlow.BodyHoldup(p, s, closures);
        V vertical = s.SinAlongFlow > VerticalSin, wide = size > WidePipe;
        V frothy = ((s.SinAlongFlow > SteepSin) & (bodyHoldup < PackedBubbleHoldup)) | (vertical & wide);
        V slug = V.Select(frothy, (int)Regime.Churn, (int)Regime.Slug);
        V misty = Entrainment.Fraction(p, s, closures) > MistEntrainment;
        V annular = V.Select(misty, (int)Regime.Mist, (int)Regime.Annular);
        V separated = V.Select(WetsTheTop(p, s, fitted, size), annular, Stratified(p, s));
        if (closures.RegimeMap == RegimeMapModel.MinimumSlip)
        {
            V atBound = SlipBounds.FractionOfBound(p, s, drag) > AtBound;
            V bubbles = V.Select(vertical, (int)Regime.Bubble, (int)Regime.DispersedBubble);
            return V.Select(atBound, V.Select(p.Holdup > bodyHoldup, bubbles, slug), separated);
        }

        V bridged = V.Select(Intermittency<V>.IsBlownThrough(p, s, fitted), annular, slug);
        V label = V.Select(slugs.Bridges(p, s, closures, drag), bridged, separated);

        // Bubbles stay apart where Taylor bubbles outrun them, until they are crowded.
        V sparse = s.VoidFraction < V.Select(wide, WidePipeBubbleVoid, fitted.BubbleVoid);
        label = V.Select(vertical & (size > NarrowestBubblyPipe) & sparse, (int)Regime.Bubble, label);
        return V.Select(DispersesGas(p, s, fitted, size), (int)Regime.DispersedBubble, label);
    }

    /// <summary>Whether turbulence breaks bubbles up faster than they merge.</summary>
    /// <remarks>
    /// More gas needs more turbulence. The dissipation at a given velocity falls with the diameter and with
    /// the friction factor, so the velocity needed rises with the pipe's size and the Reynolds number.
    /// </remarks>
    [MethodImpl(NoInlining)]
    private static V DispersesGas<V>(in FlowPoint<V> p, in FlowScales<V> s, FittedConstants fitted, V size)
        where V : struct, ILane<V>
    {
        V reynolds = V.Abs(s.MixtureVelocity) * p.Diameter / s.KinematicViscosity;
        V scale = size * V.Max(reynolds, LeastDispersionReynolds) * (1 / DispersionReynolds);
        V needed = V.MultiplyAdd(fitted.DispersingGas, 1.0 - s.NoSlipHoldup, fitted.Dispersing)
            * s.CapillaryVelocity * V.Sqrt(V.Sqrt(V.Sqrt(scale)));
        return (V.Abs(s.SuperficialLiquid) > needed) & (s.NoSlipHoldup > LeastDispersedHoldup);
    }

    /// <summary>Whether the inertia of gas and liquid holds a film on the top of the pipe.</summary>
    /// <remarks>
    /// The film must be lifted through the whole diameter, so Froude numbers decide. Drops alone, which dense
    /// gas tears off at a low speed in a pipe of any size, leave the flow stratified.
    /// </remarks>
    [MethodImpl(NoInlining)]
    private static V WetsTheTop<V>(in FlowPoint<V> p, in FlowScales<V> s, FittedConstants fitted, V size)
        where V : struct, ILane<V>
    {
        // Waves carry the film up the wall. Surface tension limits their height, so they reach less far round
        // a very wide pipe.
        V reach = Lanes.Blend<V>(1.0, V.Min(1.0, WidestWaveReach / size), p.Cos * p.Cos);
        V byGas = fitted.RingGas * reach * s.GasFroudeSquared * Lanes.Pow<V>(p.Holdup, 1.0 / 3);
        V byLiquid = fitted.RingLiquid * V.Abs(s.SuperficialLiquid) * s.InverseGravityVelocity;
        return byGas + byLiquid + AlwaysWettedCos > p.Cos;
    }

    /// <summary>A layer is wavy if the gas raises waves on it, or if it runs fast downhill.</summary>
    [MethodImpl(NoInlining)]
    private static V Stratified<V>(in FlowPoint<V> p, in FlowScales<V> s) where V : struct, ILane<V>
    {
        V wind =
            ShelteringCoefficient * p.GasDensity * p.GasVelocity * p.GasVelocity * V.Abs(p.LiquidVelocity);
        V windWaves = wind > 4.0 * s.KinematicViscosity * s.Buoyancy * p.Cos;
        V depth = p.InAnnulus
            ? (p.Diameter + p.Core) * new AnnularLayer<V>(p.Holdup, p).Level
            : p.Diameter * new StratifiedGeometry<V>(p.Holdup).Level;
        V critical = RollWaveFroude * RollWaveFroude * Constants.Gravity * depth;
        V rollWaves = (s.SinAlongFlow < 0.0) & (p.LiquidVelocity * p.LiquidVelocity > critical);
        return V.Select(windWaves | rollWaves, (int)Regime.StratifiedWavy, (int)Regime.StratifiedSmooth);
    }

    private static V FromRates<V>(in FlowPoint<V> p, RegimeMapModel model) where V : struct, ILane<V>
    {
        double[] labels = Lanes.Allocate(0);
        for (int i = 0; i < V.Count; i++)
        {
            FlowRates rates = FlowRates.At(p, i);
            rates = rates with
            {
                SuperficialGas = Math.Max(rates.SuperficialGas, LeastVelocity),
                SuperficialLiquid = Math.Max(rates.SuperficialLiquid, LeastVelocity),
            };
            labels[i] = (int)(model switch
            {
                RegimeMapModel.TaitelDukler => ClassicMaps.TaitelDukler(rates),
                RegimeMapModel.Barnea => ClassicMaps.Barnea(rates),
                _ => ClassicMaps.Baker(rates),
            });
        }

        return V.Load(labels, 0);
    }
}
