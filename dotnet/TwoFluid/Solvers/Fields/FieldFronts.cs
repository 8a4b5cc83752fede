using System.Runtime.InteropServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// Adds the second-order flux of a <see cref="Front"/> to the amounts that a pipe's fields have transported.
/// </summary>
/// <remarks>
/// Where gas and oil lie together, their compositions follow from pressure and temperature, and a front of the lumps
/// is one of holdup. So the lumps are sharpened only where one of the two is alone.
/// </remarks>
internal sealed class FieldFronts(PipeState s)
{
    private readonly double[] gain = s.Grid.Field();

    public void SharpenTracer(Tracer tracer, CarriedField field, double[] value, double dt)
    {
        FindGains(field, dt, tracer);
        for (int f = 2; f <= s.Cells; f++)
        {
            if (!(gain[f - 1] * gain[f] > 0))
            {
                continue;
            }

            double passing = tracer.Carriers.Dot(s.RatesAt(f)) * dt;
            (int from, int to) = passing > 0 ? (f - 1, f) : (f, f - 1);
            double jump = Math.Abs(passing) * (value[from] - value[to]);
            double share = Front.Share(gain[from], gain[to], jump, Front.Courant(s, tracer.Carriers, from, dt));
            Hold(field, from, to, share * jump);
        }
    }

    /// <summary>Whether the light lump's fraction jumps anywhere that the gas or the oil is alone.</summary>
    public bool HasFront(CarriedField light) =>
        HasFront(s.Oil.Mass, light.Fraction[PerPhase.Gas]!) || HasFront(s.Gas.Mass, light.Fraction[PerPhase.Oil]!);

    /// <param name="light">The light lump, whose front stands for that of all of them.</param>
    /// <param name="dt">The step, s.</param>
    public void SharpenLumps(CarriedField light, double dt)
    {
        double[] gas = s.Gas.Mass, oil = s.Oil.Mass;
        FindGains(light, dt, null);
        for (int f = 2; f <= s.Cells; f++)
        {
            int k = gas[f] == 0 && gas[f - 1] == 0 ? PerPhase.Oil : oil[f] == 0 && oil[f - 1] == 0 ? PerPhase.Gas : -1;
            if (k >= 0 && Math.Abs(light.Fraction[k]![f] - light.Fraction[k]![f - 1]) > Front.LeastJump)
            {
                SharpenLumps(light, k, f, dt);
            }
        }
    }

    /// <summary>Whether a phase's fraction jumps anywhere that the other phase has no mass.</summary>
    private bool HasFront(double[] otherMass, double[] fraction)
    {
        if (!MemoryMarshal.Cast<double, long>(otherMass.AsSpan(1, s.Cells)).Contains(0))
        {
            return false;
        }

        LaneVector found = 0.0;
        for (int i = 1; i < s.Cells; i += LaneVector.Count)
        {
            LaneVector jump = LaneVector.Abs(LaneVector.Load(fraction, i + 1) - LaneVector.Load(fraction, i));
            LaneVector inside = LaneVector.Load(s.Grid.Volume, i + 1) > 0.0;
            LaneVector lone = LaneVector.Load(otherMass, i) + LaneVector.Load(otherMass, i + 1) < 1e-300;
            found |= inside & lone & (jump > Front.LeastJump);
        }

        return LaneVector.Any(found);
    }

    private void SharpenLumps(CarriedField light, int k, int f, double dt)
    {
        PhaseField phase = s.Phases[k];
        (int from, int to) = phase.Flux[f] > 0 ? (f - 1, f) : (f, f - 1);
        double passing = Math.Abs(phase.Flux[f]) * dt,
            jump = passing * (light.Fraction[k]![from] - light.Fraction[k]![to]);
        double swapped = passing * Front.Share(gain[from], gain[to], jump, Front.Courant(s, Front.Only(k), from, dt));
        foreach (CarriedField lump in s.Fields.All)
        {
            if (lump.Slot < LumpTable.Places && lump.Fraction[k] is double[] y && y[to] > y[from])
            {
                swapped = Math.Min(
                    swapped,
                    Front.MostTaken * Math.Max(lump.Amount[from], 0) * s.Grid.Volume[from] / (y[to] - y[from]));
            }
        }

        foreach (CarriedField lump in s.Fields.All)
        {
            if (lump.Slot < LumpTable.Places && lump.Fraction[k] is double[] y)
            {
                Hold(lump, from, to, swapped * (y[from] - y[to]));
            }
        }

        // The other contents bring their own enthalpy, at the temperature and pressure of the upstream cell.
        double byState = ((phase.EnthalpyDt[from] + phase.EnthalpyDt[to]) * (s.Temperature[to] - s.Temperature[from]))
            + ((phase.EnthalpyDp[from] + phase.EnthalpyDp[to]) * (s.Pressure[to] - s.Pressure[from]));
        s.EnergyFlux[f] += (to - from) * swapped / dt * (phase.Enthalpy[to] - phase.Enthalpy[from] - (byState / 2));
    }

    /// <summary>Keeps an amount in the upstream cell that the first-order flux has passed on.</summary>
    private void Hold(CarriedField field, int from, int to, double amount)
    {
        field.Amount[from] += amount * s.Grid.InverseVolume[from];
        field.Amount[to] -= amount * s.Grid.InverseVolume[to];
    }

    /// <summary>
    /// Sets what each cell gains of a field, beyond what its phases' own gains would bring at their fractions.
    /// </summary>
    private void FindGains(CarriedField field, double dt, Tracer? tracer)
    {
        for (int i = 1; i <= s.Cells; i++)
        {
            double carried = field.Amount[i], sources = 0;
            for (int k = 0; k < s.Phases.Length; k++)
            {
                if (field.Fraction[k] is double[] y)
                {
                    PhaseField phase = s.Phases[k];
                    double growth = tracer?.Growth(y[i], s.Pressure[i], s.Temperature[i]) ?? 0;
                    carried -= y[i] * phase.TrialMass[i];
                    sources += dt * ((growth * phase.Mass[i]) - (y[i] * phase.Transfer[i]));
                }
            }

            gain[i] = Front.Unbalanced(carried, carried + sources) * s.Grid.Volume[i];
        }
    }
}
