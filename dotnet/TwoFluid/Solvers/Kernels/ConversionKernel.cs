using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Lets fluid keep its velocity when most of a cell turns from gas to liquid, or back, within one step.</summary>
/// <remarks>
/// That happens where a dense phase changes its name. A phase that was absent has no meaningful velocity, and
/// the cell's outflow would stop if its contents took that one. The momentum of a gradual change of phase is a
/// term of <see cref="MomentumKernel{V}"/>. In steady flow no phase grows, so nothing changes here.
/// </remarks>
internal static class ConversionKernel<V>
    where V : struct, ILane<V>
{
    /// <summary>Numerical: a change of phase is sudden if it takes this part of a cell's mass in a step.</summary>
    private const double Sudden = 0.25;

    /// <summary>It needs the masses after phase change, and the volume fractions from before the step.</summary>
    public static void KeepMomentum(PipeState s, CellRange range)
    {
        for (int f = range.First; f <= range.LastFace; f += V.Count)
        {
            if (V.Any(IsSudden(s, f - 1) | IsSudden(s, f)))
            {
                V gas = V.Load(s.Gas.Velocity, f);
                HandOver(s, s.Gas, f, LiquidVelocity(s, f));
                foreach (PhaseField liquid in s.Liquids)
                {
                    HandOver(s, liquid, f, gas);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V IsSudden(PipeState s, int i)
    {
        V converted = V.Abs(V.Load(s.Gas.Mass, i) - V.Load(s.Gas.TrialMass, i));
        return (converted > Sudden * V.Load(s.MixtureDensity, i)) & (V.Load(s.Grid.Volume, i) > 0.0);
    }

    /// <summary>That of oil and water, by their fractions on the two sides of the faces.</summary>
    private static V LiquidVelocity(PipeState s, int f)
    {
        V flux = 0.0, holdup = 1e-300;
        foreach (PhaseField k in s.Liquids)
        {
            V fraction = V.Load(k.Fraction, f - 1) + V.Load(k.Fraction, f);
            (flux, holdup) = (V.MultiplyAdd(fraction, V.Load(k.Velocity, f), flux), holdup + fraction);
        }

        return flux / holdup;
    }

    /// <summary>Mixes the other phase's velocity into a phase's, at the faces by which that one left the cell.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void HandOver(PipeState s, PhaseField k, int f, V other)
    {
        V share = V.Select(other > 0.0, NewShare(s, k, f - 1), NewShare(s, k, f)), own = V.Load(k.Velocity, f);
        V.Select(share > 0.0, Lanes.Blend(own, other, share), own).Store(k.Velocity, f);
    }

    /// <summary>The part of a phase in a cell that it has just gained from the other, and did not hold before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V NewShare(PipeState s, PhaseField k, int i)
    {
        V mass = V.Load(k.Mass, i), before = V.Load(k.Fraction, i) * V.Load(k.Density, i);
        V gained = mass - V.Max(V.Load(k.TrialMass, i), before);
        return V.Select(IsSudden(s, i) & (gained > 0.0), gained / mass, 0.0);
    }
}
