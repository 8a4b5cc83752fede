using System.Runtime.CompilerServices;
using TwoFluid.Closures;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>What keeps a liquid column whole in a pipe without friction.</summary>
/// <remarks>
/// Where liquid lies under gas, the mesh mixes them in a cell that truly has a surface. With no drag, the gas of that cell
/// and any bubble under it would be flung out and tear the column. Mixed flow away from a surface stays free.
/// </remarks>
internal static class FrictionlessKernel<V>
    where V : struct, ILane<V>
{
    /// <summary>A cell with less than this of the other phase borders a surface.</summary>
    private const double Pure = 0.1;

    /// <summary>How fast gas rises through liquid at a surface, m/s. Any faster, and falling liquid bounces on the gas that it traps.</summary>
    private const double Rise = 0.15;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Tie(PipeState s, int f, in FlowPoint<V> p, ref Drag<V> drag)
    {
        V left = V.Load(s.Holdup, f - 1), right = V.Load(s.Holdup, f), rising = p.Sin > 0.0;
        V below = V.Select(rising, left, right), above = V.Select(rising, right, left);
        V impurity = V.Min(1.0 - V.Max(below, above), V.Select(below > above, above, 1.0));
        V slope = V.Abs(p.Sin) * p.Holdup * (1.0 - p.Holdup) * p.LiquidDensity * (Constants.Gravity / Rise) * V.Max(0.0, 1.0 - (impurity * (1 / Pure)));
        (drag.Interface, drag.InterfaceSlope) = (V.MultiplyAdd(slope, p.GasVelocity - p.LiquidVelocity, drag.Interface), drag.InterfaceSlope + slope);
    }
}
