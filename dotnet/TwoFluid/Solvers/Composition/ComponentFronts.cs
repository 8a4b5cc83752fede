using Four = System.Runtime.Intrinsics.Vector256<double>;
using Vectors = System.Runtime.Intrinsics.Vector256;

namespace TwoFluid.Solvers;

/// <summary>
/// Adds the second-order flux of a <see cref="Front"/> to the moles that tracked components have been carried to.
/// </summary>
/// <remarks>At each face, the component whose fraction in a phase jumps the most stands for all of them.</remarks>
internal sealed class ComponentFronts(ComponentModel model)
{
    private readonly PipeState s = model.Pipe;

    /// <summary>
    /// By phase and face: the mass of the downstream cell's composition that passes in place of the upstream cell's.
    /// </summary>
    private readonly double[][] swapped = [.. model.Pipe.Phases.Select(_ => model.Pipe.Grid.Field())];

    private readonly Four[] jumps = model.NewRow();

    public void Sharpen(double dt)
    {
        for (int k = 0; k < s.Phases.Length; k++)
        {
            for (int f = 2; f <= s.Cells; f++)
            {
                swapped[k][f] = Wanted(k, f, dt);
            }
        }

        for (int k = 0; k < s.Phases.Length; k++)
        {
            for (int f = 2; f <= s.Cells; f++)
            {
                if (swapped[k][f] > 0)
                {
                    Swap(k, f, swapped[k][f], dt);
                }
            }
        }
    }

    private double Wanted(int k, int f, double dt)
    {
        int from = model.Donor(k, f), to = f + f - 1 - from;
        if (model.PerMass[k][from] == 0 || model.PerMass[k][to] == 0)
        {
            return 0;
        }

        double size = FindJumps(k, from, to);
        int leading = 0;
        for (int n = jumps.Length - 1; n >= 0; n--)
        {
            uint hits = Vectors.ExtractMostSignificantBits(
                Vectors.Equals(Vectors.Abs(jumps[n]), Vectors.Create(size)));
            leading = hits != 0 ? (n * Rows.Width) + (int)uint.TrailingZeroCount(hits) : leading;
        }

        if (size * model.Thermo.MolarMass[leading] <= Front.LeastJump)
        {
            return 0;
        }

        double passing = Math.Abs(s.Phases[k].Flux[f]) * dt, jump = passing * Rows.Numbers(jumps)[leading];
        double downstream = Gain(k, leading, to, dt),
            upstream = downstream * jump > 0 ? Gain(k, leading, from, dt) : 0;
        if (!(upstream * downstream > 0))
        {
            return 0;
        }

        double wanted =
            passing * Front.Share(upstream, downstream, jump, Front.Courant(s, Front.Only(k), from, dt));
        return double.MinNative(wanted, MostSwapped(k, from));
    }

    /// <summary>
    /// Sets the falls of the moles per kilogram across a face, and returns the largest magnitude.
    /// </summary>
    private double FindJumps(int k, int from, int to)
    {
        ReadOnlySpan<Four> upstream = model.X.Row(k, from), downstream = model.X.Row(k, to);
        (double first, double second) = (model.PerMass[k][from], model.PerMass[k][to]);
        Four largest = default;
        for (int n = 0; n < upstream.Length; n++)
        {
            Four jump = jumps[n] = (upstream[n] * first) - (downstream[n] * second);
            largest = Vectors.MaxNative(largest, Vectors.Abs(jump));
        }

        return Rows.Largest(largest);
    }

    /// <summary>The mass that can be swapped before the upstream cell runs short of a component.</summary>
    private double MostSwapped(int k, int from)
    {
        ReadOnlySpan<Four> moles = model.Moles.Row(k, from);
        Four drain = default;
        for (int n = 0; n < moles.Length; n++)
        {
            Four held = Vectors.MaxNative(moles[n], Vectors.Create(1e-300));
            drain = Vectors.MaxNative(drain, -jumps[n] / held);
        }

        return Front.MostTaken * s.Grid.Volume[from] / Math.Abs(Rows.Largest(drain));
    }

    /// <summary>
    /// The moles of a component that a phase brings a cell beyond its own fraction, as far as all the phases together
    /// keep them.
    /// </summary>
    private double Gain(int phase, int c, int i, double dt)
    {
        ReadOnlySpan<double> x = Rows.Numbers(model.X.Vectors), moles = Rows.Numbers(model.Moles.Vectors);
        double carried = 0, total = 0;
        for (int k = 0; k < s.Phases.Length; k++)
        {
            (PhaseField each, int at) = (s.Phases[k], (model.X.Start(k, i) * Rows.Width) + c);
            double perMass = x[at] * model.PerMass[k][i], own = moles[at] - (perMass * each.TrialMass[i]);
            (carried, total) = (k == phase ? own : carried, total + own - (perMass * dt * each.Transfer[i]));
        }

        return Front.Unbalanced(carried, total) * s.Grid.Volume[i];
    }

    private void Swap(int k, int f, double mass, double dt)
    {
        int from = model.Donor(k, f), to = f + f - 1 - from;
        ReadOnlySpan<Four> upstream = model.X.Row(k, from), downstream = model.X.Row(k, to);
        Span<Four> giving = model.Moles.Row(k, from), taking = model.Moles.Row(k, to),
            h = model.Enthalpies.Row(k, from);
        (double first, double second) = (mass * model.PerMass[k][from], mass * model.PerMass[k][to]);
        Four enthalpy = default;
        for (int n = 0; n < upstream.Length; n++)
        {
            Four moles = (downstream[n] * second) - (upstream[n] * first);
            giving[n] -= moles * s.Grid.InverseVolume[from];
            taking[n] += moles * s.Grid.InverseVolume[to];
            enthalpy += moles * h[n];
        }

        s.EnergyFlux[f] += (to - from) * Vectors.Sum(enthalpy) / dt;
    }
}
