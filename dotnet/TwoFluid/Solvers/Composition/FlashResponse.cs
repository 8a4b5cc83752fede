using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using Four = System.Runtime.Intrinsics.Vector256<double>;
using Vectors = System.Runtime.Intrinsics.Vector256;

namespace TwoFluid.Solvers;

/// <summary>
/// How phase change alters the volume and enthalpy of a cell's phases at equilibrium, to first order.
/// </summary>
/// <remarks>
/// The fugacity coefficients are taken to be independent of composition, which leaves one unknown per phase, not one
/// per component (Michelsen 1994). The response only predicts a step: what it misses shows as an error in volume or
/// energy, and is fed back.
/// </remarks>
internal sealed class FlashResponse(ComponentModel model)
{
    /// <summary>For each component: one over its moles, and the mean of its partial molar volumes.</summary>
    private readonly Four[] perTotal = model.NewRow(), meanVolume = model.NewRow();

    /// <summary>
    /// By cell: each present phase's mole fractions over the components' moles, and (as the first phase's
    /// row) the means of the partial molar enthalpies.
    /// </summary>
    private readonly ComponentField shares = new(model.Pipe, model.Count),
        meanEnthalpies = new(model.Pipe, model.Count);

    private readonly Cell[] cells = new Cell[model.Pipe.Cells + 2];

    /// <summary>Keeps a component that is absent from dividing by zero.</summary>
    private static Four Trace => Vectors.Create(1e-100);

    /// <summary>Finds a cell's derivatives, and the volume and the enthalpy that added moles bring.</summary>
    /// <param name="i">The cell, whose compositions and partial molar properties count.</param>
    /// <param name="amounts">Each phase's moles; at least one is positive.</param>
    /// <param name="added">Moles of each component.</param>
    public Response Compute(int i, in PerPhase amounts, ReadOnlySpan<Four> added)
    {
        int count = (amounts[0] > 0 ? 1 : 0) + (amounts[1] > 0 ? 1 : 0) + (amounts[2] > 0 ? 1 : 0);
        int k0 = amounts[0] > 0 ? 0 : amounts[1] > 0 || model.Pipe.Water is null ? 1 : 2;
        int k1 = k0 == 0 && amounts[1] > 0 ? 1 : 2;
        ref Cell cell = ref cells[i];
        cell.Phases = count;
        if (count < 2)
        {
            model.Enthalpies.Row(k0, i).CopyTo(meanEnthalpies.Row(0, i));
            return new(Rows.Dot(added, model.Volumes.Row(k0, i)),
                Rows.Dot(added, model.Enthalpies.Row(k0, i)), 0, 0, 0, 0);
        }

        bool three = count == 3;
        Pool(i, k0, k1, three, amounts);
        Sums first = Sum(i, 0, k0, amounts[k0]), second = Sum(i, 1, k1, amounts[k1]);
        Sums third = three ? Sum(i, 2, 2, amounts[2]) : new() { Own = 1 };

        // The diagonal is raised a little, since two phases that are nearly alike make the matrix singular.
        const double Raised = 1 + 1e-6;
        cell.Matrix = new(
            first.Own * Raised, Rows.Dot(shares.Row(1, i), model.X.Row(k0, i)), second.Own * Raised,
            three ? Rows.Dot(shares.Row(2, i), model.X.Row(k0, i)) : 0,
            three ? Rows.Dot(shares.Row(2, i), model.X.Row(k1, i)) : 0, third.Own * Raised);
        (cell.Amounts, cell.Enthalpies) =
            ((amounts[k0], amounts[k1], amounts[2]), (first.Enthalpy, second.Enthalpy, third.Enthalpy));
        (double, double, double) volumes = (first.Volume, second.Volume, third.Volume),
            growth = Growth(i, added);
        (double, double, double) byVolume = cell.Matrix.Solve(volumes),
            byEnthalpy = cell.Matrix.Solve(cell.Enthalpies);
        double vv = first.VV + second.VV + third.VV + Dot(byVolume, volumes),
            vh = first.VH + second.VH + third.VH + Dot(byVolume, cell.Enthalpies),
            hh = first.HH + second.HH + third.HH + Dot(byEnthalpy, cell.Enthalpies);
        double perKelvin = 1 / model.Pipe.Temperature[i], perEnergy = perKelvin * (1 / Constants.GasConstant);
        return new(
            Rows.Dot(added, meanVolume) + Dot(growth, volumes),
            Rows.Dot(added, meanEnthalpies.Row(0, i)) + Dot(growth, cell.Enthalpies),
            -vv * perEnergy, vh * perEnergy * perKelvin, -vh * perEnergy, hh * perEnergy * perKelvin);
    }

    /// <summary>The enthalpy that other added moles bring to a cell, as it was last computed.</summary>
    public double Enthalpy(int i, ReadOnlySpan<Four> added) =>
        Rows.Dot(added, meanEnthalpies.Row(0, i))
        + (cells[i].Phases < 2 ? 0 : Dot(Growth(i, added), cells[i].Enthalpies));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot((double, double, double) a, (double, double, double) b) =>
        (a.Item1 * b.Item1) + (a.Item2 * b.Item2) + (a.Item3 * b.Item3);

    /// <summary>
    /// The moles by which each present phase grows. None can shrink by more than there is of it.
    /// </summary>
    private (double, double, double) Growth(int i, ReadOnlySpan<Four> added)
    {
        ref readonly Cell cell = ref cells[i];
        (double first, double second, double third) = cell.Matrix.Solve((
            Rows.Dot(added, shares.Row(0, i)), Rows.Dot(added, shares.Row(1, i)),
            cell.Phases == 3 ? Rows.Dot(added, shares.Row(2, i)) : 0));
        (double a0, double a1, double a2) = cell.Amounts;
        double part = first < -a0 ? -a0 / first : 1;
        part = part * second < -a1 ? -a1 / second : part;
        part = part * third < -a2 ? -a2 / third : part;
        return (part * first, part * second, part * third);
    }

    /// <summary>Finds each component's total, and its means over the phases.</summary>
    private void Pool(int i, int k0, int k1, bool three, in PerPhase amounts)
    {
        (ComponentField x, ComponentField v, ComponentField h) = (model.X, model.Volumes, model.Enthalpies);
        Span<Four> per = perTotal, volume = meanVolume, enthalpy = meanEnthalpies.Row(0, i);
        int first = x.Start(k0, i), second = x.Start(k1, i), third = three ? x.Start(2, i) : 0;
        for (int n = 0; n < per.Length; n++, first++, second++, third++)
        {
            Four m0 = (x.Vectors[first] + Trace) * amounts[k0],
                m1 = (x.Vectors[second] + Trace) * amounts[k1];
            Four moles = m0 + m1, volumes = (m0 * v.Vectors[first]) + (m1 * v.Vectors[second]),
                enthalpies = (m0 * h.Vectors[first]) + (m1 * h.Vectors[second]);
            if (three)
            {
                Four m2 = (x.Vectors[third] + Trace) * amounts[2];
                moles += m2;
                volumes += m2 * v.Vectors[third];
                enthalpies += m2 * h.Vectors[third];
            }

            moles = per[n] = Four.One / moles;
            volume[n] = volumes * moles;
            enthalpy[n] = enthalpies * moles;
        }
    }

    /// <summary>The sums of phase k, which is the a-th that is present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Sums Sum(int i, int a, int k, double amount)
    {
        ReadOnlySpan<Four> x = model.X.Row(k, i), v = model.Volumes.Row(k, i), h = model.Enthalpies.Row(k, i);
        Span<Four> share = shares.Row(a, i), meanEnthalpy = meanEnthalpies.Row(0, i);
        Four vv = default, vh = default, hh = default, volume = default, enthalpy = default, own = default;
        for (int n = 0; n < x.Length; n++)
        {
            Four fraction = x[n] + Trace, dv = v[n] - meanVolume[n], dh = h[n] - meanEnthalpy[n];
            Four xv = fraction * dv, xh = fraction * dh;
            vv += xv * dv;
            vh += xv * dh;
            hh += xh * dh;
            volume += xv;
            enthalpy += xh;
            own += (share[n] = fraction * perTotal[n]) * fraction;
        }

        return new(
            amount * Vectors.Sum(vv), amount * Vectors.Sum(vh), amount * Vectors.Sum(hh),
            Vectors.Sum(volume), Vectors.Sum(enthalpy), Vectors.Sum(own));
    }

    /// <summary>The change from added moles at fixed pressure and temperature, and the additions to the
    /// derivatives at fixed composition.</summary>
    internal readonly record struct Response(
        double Volume, double Enthalpy, double VolumeDp, double VolumeDt, double EnthalpyDp,
            double EnthalpyDt);

    /// <summary>What is kept of a cell, in the order of the phases that are present.</summary>
    private struct Cell
    {
        public int Phases;
        public PhaseMatrix Matrix;
        public (double, double, double) Amounts, Enthalpies;
    }

    /// <summary>
    /// A phase's sums over its components, of which each differs from its mean over the phases.
    /// </summary>
    /// <param name="VV">Moles times the square of the difference in volume.</param>
    /// <param name="VH">Moles times the product of the differences in volume and enthalpy.</param>
    /// <param name="HH">Moles times the square of the difference in enthalpy.</param>
    /// <param name="Volume">The volume that is gained as the phase grows by a mole.</param>
    /// <param name="Enthalpy">The enthalpy that is gained.</param>
    /// <param name="Own">What a mole of its growth takes from the sum of its mole fractions.</param>
    private readonly record struct Sums(
        double VV, double VH, double HH, double Volume, double Enthalpy, double Own);
}
