using System.Runtime.CompilerServices;
using TwoFluid.Thermo;
using Four = System.Runtime.Intrinsics.Vector256<double>;
using Vectors = System.Runtime.Intrinsics.Vector256;

namespace TwoFluid.Solvers;

/// <summary>
/// Flashes each slot with fugacity coefficients that are expanded about its last full flash.
/// </summary>
/// <remarks>
/// Each ln φ is linear in ln p, 1/T and its phase's composition, so the error is of second order in the
/// distance from that anchor. The phases' amounts follow by Newton's method in Michelsen's (1994) form of the
/// Rachford-Rice equations, which shares out each component exactly. A state that has moved too far, or at
/// which a phase may have formed or gone, is refused and needs a full flash.
/// </remarks>
internal sealed partial class NearbySplits
{
    private const int MostIterations = 10;

    /// <summary>
    /// The iteration ends at this change of the mole fractions, and of the amounts, relative.
    /// </summary>
    private const double FractionTolerance = 1e-4, AmountTolerance = 3e-3;

    /// <summary>Bounds on how fast an absent phase nears saturation: in ln ΣW per K and per ln p.</summary>
    private const double SaturationPerKelvin = 0.07, SaturationPerPressure = 2;

    /// <summary>A component with less than this mole fraction cannot form a phase that matters.</summary>
    private const double Negligible = 1e-6;

    private readonly double reach;
    private readonly int count, length;

    /// <summary>
    /// For each phase that is present, in their order: mole fractions, and 1/φ on some scale.
    /// </summary>
    private readonly Four[] fractions, weights;

    private readonly Four[] shares;

    public NearbySplits(EosMixture mixture, int slots, int phases, double reach)
    {
        (this.reach, count) = (reach, mixture.MolarMass.Length);
        length = Rows.Padded(count) / Rows.Width;
        Anchors = new(slots, 3, count);
        (fractions, weights, shares) = (new Four[3 * length], new Four[3 * length], new Four[length]);
        probe = new(new(mixture));
        (slopes, derived) = (new Four[slots][], new bool[slots]);
        (jacobian, first, second) = (new double[count * count], new double[count], new double[count]);
        for (int slot = 0; slot < slots; slot++)
        {
            slopes[slot] = new Four[phases * (count + JacobianRow) * length];
        }
    }

    /// <summary>The rows are the mole fractions of gas, oil and water.</summary>
    public Anchors<Header> Anchors { get; }

    /// <summary>
    /// Shares out a slot's moles among its phases. Returns false if that needs a full flash.
    /// </summary>
    /// <param name="slot">A cell, or the ghost of an end.</param>
    /// <param name="pressure">Pa.</param>
    /// <param name="temperature">K.</param>
    /// <param name="total">The moles of each component, none negative.</param>
    /// <param name="amounts">
    /// The phases' moles: a guess, or zeros for the anchor's, and then the result.
    /// </param>
    /// <param name="x">
    /// The phases' mole fractions: a guess where there is one of the amount, and the result.
    /// </param>
    public bool TrySplit(
        int slot, double pressure, double temperature, ReadOnlySpan<Four> total, ref PerPhase amounts,
        ComponentField x)
    {
        ref readonly Header at = ref Anchors[slot];
        double part = reach * at.Reach * Anchors.Reach(at.Made);
        double rise = 2 * (pressure - at.Pressure) / (pressure + at.Pressure),
            warming = temperature - at.Temperature;
        if (!(Math.Abs(rise) < part * NearbyProperties.PressureReach
            && Math.Abs(warming) < part * NearbyProperties.KelvinReach))
        {
            return false;
        }

        Span<int> present = stackalloc int[3];
        PerPhase found = default;
        int phases = 0;
        double moles = Rows.Sum(total);
        for (int k = 0; k < 3; k++)
        {
            if (at.Amounts[k] > 0)
            {
                bool guessed = amounts[k] > 0;
                Copy(guessed ? x.Row(k, slot) : Anchors.Row(slot, k), Row(fractions, phases), 1);
                (found[phases], present[phases]) = (guessed ? amounts[k] : moles * at.Amounts[k], k);
                phases++;
            }
        }

        present = present[..phases];
        if (phases == 1)
        {
            Copy(total, Row(fractions, 0), 1 / (found[0] = moles));
        }
        else if (!Converge(slot, present, rise, warming * at.Temperature / temperature, total, ref found))
        {
            return false;
        }

        double drift = (SaturationPerKelvin * Math.Abs(warming)) + (SaturationPerPressure * Math.Abs(rise));
        if (!StaysNear(slot, present, part, (reach * at.Room) - drift))
        {
            return false;
        }

        amounts = default;
        for (int a = 0; a < phases; a++)
        {
            amounts[present[a]] = found[a];
            Copy(Row(fractions, a), x.Row(present[a], slot), 1);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(ReadOnlySpan<Four> from, Span<Four> to, double scale)
    {
        for (int n = 0; n < from.Length; n++)
        {
            to[n] = from[n] * scale;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Four> Row(Four[] rows, int row) => rows.AsSpan(row * length, length);

    /// <summary>
    /// Whether the compositions are within reach, and no absent phase can have become saturated.
    /// </summary>
    private bool StaysNear(int slot, ReadOnlySpan<int> present, double part, double room)
    {
        for (int a = 0; a < present.Length; a++)
        {
            double distance = Rows.Distance(Row(fractions, a), Anchors.Row(slot, present[a]));
            if (!(distance < part * NearbyProperties.FractionReach))
            {
                return false;
            }
        }

        // No phase nears saturation faster than the fugacity of the component that has grown the most.
        ReadOnlySpan<Four> now = Row(fractions, 0), was = Anchors.Row(slot, present[0]);
        for (int n = 0; n < now.Length && room < double.PositiveInfinity; n++)
        {
            if (Vectors.GreaterThanAny(now[n] - was[n], (was[n] + Vectors.Create(Negligible)) * room))
            {
                return false;
            }
        }

        return room > 0;
    }

    /// <summary>
    /// Successive substitution of the compositions, with one Newton step on the amounts in each.
    /// </summary>
    private bool Converge(
        int slot, ReadOnlySpan<int> present, double rise, double warming, ReadOnlySpan<Four> total,
        ref PerPhase amounts)
    {
        Derive(slot, present);
        double tolerance = FractionTolerance * Anchors[slot].Reach;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            for (int a = 0; a < present.Length; a++)
            {
                FindWeights(slot, a, present[a], rise, warming);
            }

            double step = ImproveAmounts(total, present.Length == 3, ref amounts);
            if (!(step < 1))
            {
                return false;
            }

            if (ShareOut(total, present.Length, ref amounts) < tolerance && step < AmountTolerance)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Sets a phase's 1/φ at its present composition.</summary>
    private void FindWeights(int slot, int a, int k, double rise, double warming)
    {
        ReadOnlySpan<Four> rows =
            slopes[slot].AsSpan(a * (count + JacobianRow) * length, (count + JacobianRow) * length);
        ReadOnlySpan<Four> x = Row(fractions, a), x0 = Anchors.Row(slot, k);
        Span<Four> change = shares, w = Row(weights, a);
        for (int n = 0; n < x.Length; n++)
        {
            change[n] = x[n] - x0[n];
        }

        ReadOnlySpan<double> by = Rows.Numbers(change)[..count];
        for (int n = 0; n < w.Length; n++)
        {
            // The slopes of four components lie together.
            ReadOnlySpan<Four> own = rows.Slice(n * (count + JacobianRow), count + JacobianRow);
            ReadOnlySpan<Four> perFraction = own.Slice(JacobianRow, by.Length);
            Four e = own[PressureRow] * rise, odd = own[TemperatureRow] * warming;
            for (int j = 1; j < by.Length; j += 2)
            {
                e = Vectors.MultiplyAddEstimate(perFraction[j - 1], Vectors.Create(by[j - 1]), e);
                odd = Vectors.MultiplyAddEstimate(perFraction[j], Vectors.Create(by[j]), odd);
            }

            e += by.Length % 2 == 0 ? odd : odd + (perFraction[^1] * by[^1]);

            // Within reach the exponent is small, and this series is never negative.
            Four square = e * e;
            w[n] = own[WeightRow] * (Four.One + e
                + (square * (Vectors.Create(0.5) + (e * (1.0 / 6)) + (square * (1.0 / 24)))));
        }
    }

    /// <summary>One Newton step towards mole fractions that sum to 1. Returns its relative size.</summary>
    private double ImproveAmounts(ReadOnlySpan<Four> total, bool three, ref PerPhase amounts)
    {
        ReadOnlySpan<Four> w0 = Row(weights, 0), w1 = Row(weights, 1), w2 = Row(weights, 2);
        Four s0 = default, s1 = default, s2 = default;
        Four h00 = default, h10 = default, h11 = default, h20 = default, h21 = default, h22 = default;
        (double b0, double b1, double b2) = (amounts[0], amounts[1], amounts[2]);
        for (int n = 0; n < total.Length; n++)
        {
            Four per = Four.One / ((w0[n] * b0) + (w1[n] * b1) + (w2[n] * b2)), u0 = w0[n] * per,
                u1 = w1[n] * per;
            Four x0 = total[n] * u0, x1 = total[n] * u1;
            s0 += x0;
            s1 += x1;
            h00 += x0 * u0;
            h10 += x1 * u0;
            h11 += x1 * u1;
            if (three)
            {
                Four u2 = w2[n] * per, x2 = total[n] * u2;
                s2 += x2;
                h20 += x2 * u0;
                h21 += x2 * u1;
                h22 += x2 * u2;
            }
        }

        var hessian = new PhaseMatrix(
            Vectors.Sum(h00), Vectors.Sum(h10), Vectors.Sum(h11),
            three ? Vectors.Sum(h20) : 0, three ? Vectors.Sum(h21) : 0, three ? Vectors.Sum(h22) : 1);
        (double d0, double d1, double d2) =
            hessian.Solve((Vectors.Sum(s0) - 1, Vectors.Sum(s1) - 1, three ? Vectors.Sum(s2) - 1 : 0));
        (amounts[0], amounts[1], amounts[2]) = (b0 + d0, b1 + d1, b2 + d2);
        return Math.Abs(d0 / b0) + Math.Abs(d1 / b1) + (three ? Math.Abs(d2 / b2) : 0);
    }

    /// <summary>
    /// Divides each component among the phases. Returns the largest change of a composition.
    /// </summary>
    private double ShareOut(ReadOnlySpan<Four> total, int phases, ref PerPhase amounts)
    {
        ReadOnlySpan<Four> w0 = Row(weights, 0), w1 = Row(weights, 1), w2 = Row(weights, 2);
        Span<Four> share = shares;
        for (int n = 0; n < total.Length; n++)
        {
            share[n] = total[n] / ((w0[n] * amounts[0]) + (w1[n] * amounts[1]) + (w2[n] * amounts[2]));
        }

        double largest = 0;
        for (int a = 0; a < phases; a++)
        {
            Span<Four> w = Row(weights, a), x = Row(fractions, a);
            double sum = Rows.Dot(share, w), perSum = 1 / sum;
            Four change = default;
            for (int n = 0; n < x.Length; n++)
            {
                Four next = share[n] * w[n] * perSum;
                change += Vectors.Abs(next - x[n]);
                x[n] = next;
            }

            (amounts[a], largest) = (amounts[a] * sum, double.MaxNative(largest, Vectors.Sum(change)));
        }

        return largest;
    }
}
