using System.Runtime.CompilerServices;
using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>Gas and liquid at one cross-section, in SI. A closure depends on nothing else.</summary>
internal struct FlowPoint<V>
    where V : struct, ILane<V>
{
    /// <summary>
    /// Callers keep each phase's volume fraction at or above this, so that an absent phase has a velocity
    /// too.
    /// </summary>
    public const double Trace = 1e-10;

    /// <summary>In an annulus the diameter is the hydraulic one.</summary>
    public V Diameter, Roughness;

    /// <summary>
    /// Zero in a round pipe. In an annulus: the core's diameter, and the share by which laminar friction
    /// exceeds a round pipe's. The viscosities include that share, which also corrects turbulent friction.
    /// </summary>
    public V Core, ExtraViscosity;

    /// <summary>Whether any lane may have a core. A round pipe skips the geometry of an annulus.</summary>
    public bool InAnnulus;

    /// <summary>
    /// The sine and cosine of the angle above horizontal, in the direction of positive velocity.
    /// </summary>
    public V Sin, Cos;

    /// <summary>
    /// The liquid's volume fraction, within [<see cref="Trace"/>, 1 − <see cref="Trace"/>].
    /// </summary>
    public V Holdup;

    /// <summary>Actual velocities, each of either sign or zero.</summary>
    public V GasVelocity, LiquidVelocity;

    /// <summary>
    /// Near a critical point the gas may be as dense as the liquid, or denser, and the tension zero.
    /// </summary>
    public V GasDensity, LiquidDensity, GasViscosity, LiquidViscosity, SurfaceTension;

    /// <summary>The wetted wall and the surface's width of a flat layer, over the whole perimeter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly (V Wetted, V Interface) FlatPerimeters(V fraction)
    {
        if (InAnnulus)
        {
            AnnularLayer<V> layer = new(fraction, this);
            return (layer.Wetted, layer.Interface);
        }

        StratifiedGeometry<V> round = new(fraction);
        return (round.Wetted, round.Interface);
    }
}
