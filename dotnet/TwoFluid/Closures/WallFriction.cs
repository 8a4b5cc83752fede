using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>Friction of one fluid on a wall.</summary>
internal static class WallFriction
{
    /// <summary>The Darcy factor of turbulent flow, for Reynolds numbers of 500 and more.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V TurbulentDarcy<V>(V reynolds, V relativeRoughness, WallFrictionModel model) where V : struct, ILane<V> =>
        model == WallFrictionModel.Colebrook ? ColebrookDarcy(reynolds, relativeRoughness) : ExplicitDarcy(reynolds, relativeRoughness, model);

    /// <summary>Colebrook's (1939) equation after one step of Halley's method, within 0.1 % for Re 2e3 to 1e8.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V ColebrookDarcy<V>(V reynolds, V relativeRoughness) where V : struct, ILane<V>
    {
        const double TwoLog10 = 0.8685889638065036;
        V viscous = 2.51 / reynolds, start = V.Max(6.0, V.MultiplyAdd(viscous, -1e5, 10.0));
        V argument = V.MultiplyAdd(viscous, start, relativeRoughness * (1 / 3.7));
        V share = viscous / argument, slope = V.MultiplyAdd(share, TwoLog10, 1.0);
        V residual = V.MultiplyAdd(V.Log(argument), TwoLog10, start);
        V below = V.MultiplyAdd(0.5 * TwoLog10 * share * share, residual, slope * slope);
        V root = below / ((start * below) - (residual * slope));
        return root * root;
    }

    /// <summary>Wall shear stress over velocity, Pa s/m: laminar below Re = 2000 and turbulent above 4000.</summary>
    /// <param name="massFlux">Density times speed.</param>
    /// <param name="viscosity">Pa s.</param>
    /// <param name="inverseDiameter">Of the hydraulic diameter.</param>
    /// <param name="roughness">m.</param>
    /// <param name="disturbed">From 0 to 1: how far a second phase stirs the flow, so that it turns turbulent as soon as that gives more friction.</param>
    /// <param name="model">The turbulent factor.</param>
    /// <param name="slope">The shear stress's derivative with respect to velocity.</param>
    [MethodImpl(NoInlining)]
    public static V Resistance<V>(V massFlux, V viscosity, V inverseDiameter, V roughness, V disturbed, WallFrictionModel model, out V slope)
        where V : struct, ILane<V>
    {
        // A film thinner than the roughness is beyond every correlation.
        const double Roughest = 0.1;
        V viscous = viscosity * inverseDiameter, reynolds = massFlux / viscous, laminar = 8.0 * viscous;
        V darcy = TurbulentDarcy(V.Max(reynolds, 500.0), V.Min(roughness * inverseDiameter, Roughest), model);
        V excess = V.Max(0.0, (0.125 * darcy * massFlux) - laminar);
        V x = Lanes.Clamp<V>(V.MultiplyAdd(reynolds, 1 / 2000.0, -1.0), 0.0, 1.0);
        V weight = Lanes.Blend<V>(Lanes.SmoothStep(x), 1.0, disturbed);
        V growth = 6.0 * x * (1.0 - x) * (1.0 + x) * (1.0 - disturbed);
        slope = laminar + (weight * (V.Min(0.9 * laminar, 5.0 * excess) + (1.9 * excess))) + (growth * excess);
        return V.MultiplyAdd(weight, excess, laminar);
    }

    /// <summary>The frictional pressure gradient of one fluid that fills the pipe, over its velocity, Pa s/m².</summary>
    [MethodImpl(AggressiveInlining)]
    public static V FullPipe<V>(V density, V viscosity, V velocity, V diameter, V roughness, WallFrictionModel model, out V slope)
        where V : struct, ILane<V>
    {
        V inverse = 1.0 / diameter;
        V resistance = Resistance<V>(density * V.Abs(velocity), viscosity, inverse, roughness, 0.0, model, out slope);
        slope *= 4.0 * inverse;
        return 4.0 * inverse * resistance;
    }

    [MethodImpl(NoInlining)]
    private static V ExplicitDarcy<V>(V reynolds, V relativeRoughness, WallFrictionModel model) where V : struct, ILane<V>
    {
        if (model == WallFrictionModel.Blasius)
        {
            return 0.3164 / V.Sqrt(V.Sqrt(reynolds));
        }

        V root = model == WallFrictionModel.Haaland
            ? 1.8 / Math.Log(10) * V.Log(Lanes.Pow<V>(V.Max(relativeRoughness / 3.7, 1e-30), 1.11) + (6.9 / reynolds))
            : 2.457 / Math.Sqrt(8) * V.Log(Lanes.Pow<V>(7.0 / reynolds, 0.9) + (0.27 * relativeRoughness));
        return 1.0 / (root * root);
    }
}
