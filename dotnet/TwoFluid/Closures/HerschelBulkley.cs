using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>The wall friction of a liquid whose stress is τ_y + K γⁿ.</summary>
/// <param name="YieldStress">τ_y, Pa.</param>
/// <param name="LogConsistency">The natural logarithm of K in Pa sⁿ.</param>
/// <param name="Index">n.</param>
internal readonly record struct HerschelBulkley<V>(V YieldStress, V LogConsistency, V Index)
    where V : struct, ILane<V>
{
    /// <summary>
    /// Numerical: below this shear rate, 1/s, the stress beyond the yield stress is linear in it.
    /// </summary>
    public const double LeastShearRate = 1e-4;

    /// <summary>
    /// The wall's stress beyond the yield stress in laminar flow, Pa, at a nominal shear rate 8u/D.
    /// </summary>
    /// <remarks>
    /// With e that excess, m = 1/n, y = e/(e + τ_y) and x = 1 − y, the velocity profile integrates to
    /// 8u/D = 4 (e/K)^m y P, where P = y²/(3 + m) + 2xy/(2 + m) + x²/(1 + m). Two of Newton's steps in ln e,
    /// from the larger of its two asymptotes, solve that to 0.1 %.
    /// </remarks>
    [MethodImpl(NoInlining)]
    public V LaminarExcess(V shearRate)
    {
        V m = 1.0 / Index, first = 1.0 / (1.0 + m), second = 2.0 / (2.0 + m), third = 1.0 / (3.0 + m);
        V target = V.MultiplyAdd(m, LogConsistency, V.Log(0.25 * shearRate));
        V log =
            V.Max(Index * (target - V.Log(third)), first * (target + V.Log((YieldStress + 1e-100) / first)));
        for (int step = 0; step < 2; step++)
        {
            V excess = V.Exp(log), y = excess / (excess + YieldStress), x = 1.0 - y;
            V p = (y * ((y * third) + (x * second))) + (x * x * first);
            log -= ((m * log) + V.Log(y * p) - target) * p / (1.0 - (3.0 * y * p));
        }

        return V.Exp(log);
    }

    /// <summary>The wall's stress in any regime, Pa, given that of laminar flow at the same speed.</summary>
    /// <remarks>
    /// Turbulent flow has the Newtonian factor for its roughness, times Dodge and Metzner's reduction for its
    /// index. The yield stress is left out of that, and only delays the transition, which goes by Metzner and
    /// Reed's Reynolds number 8ρu²/τ_laminar.
    /// </remarks>
    [MethodImpl(NoInlining)]
    public V WallStress(
        V laminar, V density, V speed, V diameter, V roughness, V disturbance, WallFrictionModel model)
    {
        V inertia = 8.0 * density * speed * speed, wallShear = (6.0 + (2.0 / Index)) * speed / diameter;
        V logReynolds = V.Max(
            V.Log(inertia) - V.MultiplyAdd(Index, V.Log(wallShear), LogConsistency),
            Math.Log(WallFriction.LeastTurbulentReynolds));
        V relativeRoughness = V.Min(roughness / diameter, WallFriction.MostRelativeRoughness);
        V darcy = WallFriction.TurbulentDarcy(V.Exp(logReynolds), relativeRoughness, model);
        if (V.Any(V.Abs(Index - 1.0) > 0.0))
        {
            darcy *= FanningDodgeMetzner(logReynolds, Index) / FanningDodgeMetzner(logReynolds, 1.0);
        }

        V transition = Lanes.SmoothStep((inertia / (WallFriction.TransitionReynolds * laminar)) - 1.0);
        V weight = Lanes.Blend<V>(transition, 1.0, disturbance);
        return V.MultiplyAdd(weight, V.Max(0.0, (darcy * inertia * (1.0 / 64)) - laminar), laminar);
    }

    /// <summary>
    /// Dodge and Metzner's (1959) smooth pipe: 1/√f = 4 n^−0.75 log(Re f^(1 − n/2)) − 0.4 n^−1.2.
    /// </summary>
    /// <remarks>As secondary sources give it. Its data span n = 0.36 to 1 and Re = 2900 to 36,000.</remarks>
    [MethodImpl(NoInlining)]
    private static V FanningDodgeMetzner(V logReynolds, V index)
    {
        V logIndex = V.Log(index), factor = 4 / Math.Log(10) * V.Exp(-0.75 * logIndex);
        V known = (factor * logReynolds) - (0.4 * V.Exp(-1.2 * logIndex)), slope = factor * (2.0 - index);
        V inverseRoot = 12.0;
        for (int step = 0; step < 3; step++)
        {
            inverseRoot *= (known + (slope * (1.0 - V.Log(inverseRoot)))) / (inverseRoot + slope);
        }

        return 1.0 / (inverseRoot * inverseRoot);
    }
}
