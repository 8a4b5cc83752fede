using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TwoFluid.Closures;

/// <summary>A flat layer of liquid in a concentric annulus, or in a round pipe if the core is zero.</summary>
/// <remarks>
/// Until its surface reaches the core, the thinner of the two layers is a segment of the bore. From there on
/// it is that segment less one of the core, and Newton's method finds the surface.
/// </remarks>
internal readonly struct AnnularLayer<V>
    where V : struct, ILane<V>
{
    /// <summary>
    /// Numerical: a fixed count keeps the result smooth, for the steady solver's differences.
    /// </summary>
    private const int NewtonSteps = 3;

    private const double Tiny = 1e-30;

    /// <summary>The share of both walls together that the liquid wets.</summary>
    public readonly V Wetted;

    /// <summary>The width of the interface over the sum of both walls' circumferences.</summary>
    public readonly V Interface;

    /// <summary>The depth of the liquid over the bore.</summary>
    public readonly V Level;

    /// <param name="holdup">The liquid's volume fraction, above 0 and below 1.</param>
    /// <param name="ratio">The core's diameter over the bore.</param>
    [MethodImpl(NoInlining)]
    public AnnularLayer(V holdup, V ratio)
    {
        V ofBore = V.Min(holdup, 1.0 - holdup) * (1.0 - (ratio * ratio));
        StratifiedGeometry<V> segment = new(ofBore);
        (V wetted, V width, V level) = (segment.Wetted, segment.Interface, segment.Level);

        // Below the core, the two descriptions of a segment differ by the error of a polynomial. Blending
        // them over the approach to the core keeps the result continuous.
        V nearness = Lanes.Clamp<V>((4.0 * level / (1.0 - ratio)) - 1.0, 0.0, 1.0);
        nearness = V.Select(ratio > 0.0, nearness, 0.0);
        if (V.Any(nearness > 0.0))
        {
            V offset = FindSurface(Math.PI * ofBore, V.Max(ratio, Tiny), 1.0 - (2.0 * level));
            (V bySurface, V chord) = Perimeters(offset, V.Max(ratio, Tiny));
            (wetted, width) = (Lanes.Blend(wetted, bySurface, nearness), Lanes.Blend(width, chord, nearness));
            level = Lanes.Blend(level, 0.5 * (1.0 - offset), nearness);
        }

        V shallow = holdup < 0.5, perWall = 1.0 / (1.0 + ratio);
        Wetted = V.Select(shallow, wetted * perWall, 1.0 - (wetted * perWall));
        (Interface, Level) = (width * perWall, V.Select(shallow, level, 1.0 - level));
    }

    /// <summary>The layer in the cross-section of a flow.</summary>
    [MethodImpl(AggressiveInlining)]
    public AnnularLayer(V holdup, in FlowPoint<V> p)
        : this(holdup, p.Core / (p.Diameter + p.Core))
    {
    }

    /// <summary>
    /// The distance from the axis to the surface of a layer. Lengths are in radii of the bore.
    /// </summary>
    /// <param name="area">The layer's, which is at most half of the annulus.</param>
    /// <param name="core">The core's radius.</param>
    /// <param name="withoutCore">The distance that a layer of this area would have in the empty bore.</param>
    [MethodImpl(NoInlining)]
    private static V FindSurface(V area, V core, V withoutCore)
    {
        // Beside the core the area is concave in the distance, so its tangents at the axis and at the core's
        // edge both give a start from which the steps approach the root from one side.
        V atEdge = Segment(core, out V halfChord);
        V fromAxis = ((Math.PI / 2 * (1.0 - (core * core))) - area) / (2.0 * (1.0 - core));
        V fromEdge = core + ((atEdge - area) / (2.0 * halfChord));
        V offset = V.Select(area > atEdge, V.Min(fromAxis, fromEdge), withoutCore);
        for (int step = 0; step < NewtonSteps; step++)
        {
            V excess = Segment(offset, out V outer) - (core * core * Segment(offset / core, out V inner));
            offset += (excess - area) / V.MultiplyAdd(2.0, outer - (core * inner), Tiny);
        }

        return offset;
    }

    /// <summary>
    /// The wetted length of both walls and the surface's width, over the bore's circumference.
    /// </summary>
    [MethodImpl(NoInlining)]
    private static (V Wetted, V Interface) Perimeters(V offset, V core)
    {
        V angles = HalfAngle(offset, out V outer) + (core * HalfAngle(offset / core, out V inner));
        return (angles * (1 / Math.PI), (outer - (core * inner)) * (1 / Math.PI));
    }

    /// <summary>The area that a chord cuts from a unit circle, at a distance from its centre.</summary>
    [MethodImpl(AggressiveInlining)]
    private static V Segment(V offset, out V halfChord) =>
        HalfAngle(offset, out halfChord) - (offset * halfChord);

    /// <summary>
    /// Half the angle that such a chord subtends: the arccosine of its distance, within 3e-8.
    /// </summary>
    /// <remarks>
    /// The polynomial is a least-squares fit to arccos x / √(1 − x), and is exact at x = 0.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    private static V HalfAngle(V offset, out V halfChord)
    {
        V x = Lanes.Clamp<V>(offset, 0.0, 1.0), x2 = x * x;
        halfChord = V.Sqrt(1.0 - x2);
        V low = V.MultiplyAdd(
            V.MultiplyAdd(-0.0503261806, x, 0.0890028159), x2, V.MultiplyAdd(-0.2146002897, x, Math.PI / 2));
        V high = V.MultiplyAdd(
            V.MultiplyAdd(-0.0014411191, x, 0.0072515729), x2, V.MultiplyAdd(-0.0178293922, x, 0.0313596353));
        return V.Sqrt(1.0 - x) * V.MultiplyAdd(high, x2 * x2, low);
    }
}
