using MathNet.Numerics.RootFinding;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>The steady balances that can be marched along a pipe: mass, the mixture's momentum and energy.</summary>
internal sealed class SteadyMarch(PipeState s, FlowPath path)
{
    private const double WidestKelvin = 25;

    private readonly TrustRegion trust = new(path.Cells, WidestKelvin);

    /// <summary>Of the feed, m³/s.</summary>
    public double EntryVolumeRate { get; private set; }

    /// <summary>
    /// The largest relative change that the pipe's <see cref="FluidModel"/> made in the last <see cref="Rates"/>.
    /// </summary>
    public double ModelChange { get; private set; }

    public SlackFlow Slack { get; } = new(s, path);

    public void Reset()
    {
        trust.Reset();
        Slack.Reset();
    }

    /// <summary>
    /// Sets every face's phase rates, as the pipe's fluid model changes the phases of the feed on its way.
    /// </summary>
    public void Rates(in Feed feed, PipeEnd entry)
    {
        entry.Rates = feed.Rates;
        entry.Supply(feed.State);
        EntryVolumeRate = (feed.Rates / feed.State.Density).Sum;
        ModelChange = s.Model.March(path, feed);
    }

    /// <summary>
    /// Corrects the pressures from the exit upstream, allowing for friction's fall as the gas is compressed. Returns
    /// the largest relative change.
    /// </summary>
    public double Pressure(double relaxation)
    {
        double largest = 0, change = 0, ahead = s.Pressure[path.Cell(path.Cells)];
        for (int j = path.Cells - 1; j >= -1; j--)
        {
            int i = path.Cell(j), f = path.ExitFace(j);
            double span = 1 / s.Grid.InverseSpan[f], p = s.Pressure[i];
            double back = s.Choking.BackPressure(f, path.Sign, ahead + change) - change;
            double excess = back + (path.Sign * span * s.Gradient[f]) - p;
            double gas = s.Gas.Fraction[i] * (j < 0 ? 0 : Math.Max(s.Gas.DensityDp[i] * s.Gas.SpecificVolume[i], 0));
            change = (change + excess) / (1 + (span * Math.Max(path.Sign * s.Friction[f], 0) * gas));
            change = Slack.Limit(j, p + change) - p;

            double next = Math.Max(
                Math.Clamp(p + (relaxation * change), 0.3 * p, (3 * p) + 1e6),
                s.Table.Range.MinPressure);
            (ahead, s.Pressure[i], s.PressureChange[i]) = (p, next, next - p);
            largest = Math.Max(largest, Math.Abs(next - p) / (relaxation * p));
        }

        return largest;
    }

    /// <summary>
    /// Corrects the temperatures from the entry downstream, for the new pressures. Returns the largest relative change.
    /// </summary>
    /// <param name="arriving">What the new upstream pressure adds to the feed's flow of enthalpy, W.</param>
    /// <param name="careful">
    /// Whether to follow the table exactly, as a nearly pure fluid near its boiling line needs.
    /// </param>
    public double Temperature(double arriving, bool careful)
    {
        s.Kernels.EnergyFluxes();
        double largest = 0;
        for (int j = 0; j < path.Cells; j++)
        {
            int i = path.Cell(j), f = path.ExitFace(j);
            (double perPascal, double perKelvin) = ExitEnergy.Slopes(s, i, f);
            double volume = s.Grid.Volume[i],
                conductance = volume * s.Heat.SteadyConductance[i],
                t = s.Temperature[i];
            double gain = (volume * s.Heat.SteadyGain[i]) - (conductance * t),
                pressed = perPascal * s.PressureChange[i];
            double excess =
                (path.Sign * (s.EnergyFlux[path.EntryFace(j)] - s.EnergyFlux[f])) + gain + arriving - pressed;
            double lost =
                conductance
                * FluxKernel<LaneScalar>.ShareOnTheWay(conductance / perKelvin, Math.Abs(gain) / perKelvin).Value;
            double wanted = excess / (perKelvin - lost + conductance);
            bool exact = careful && Math.Abs(wanted) + Math.Abs(pressed / perKelvin) > 1e-5;
            wanted = exact ? FollowTable(i, f, excess + pressed, conductance - lost, wanted) : wanted;
            double next = Math.Clamp(
                t + (exact ? wanted : trust.Limit(j, wanted)),
                s.Table.Range.MinTemperature - 5, s.Table.Range.MaxTemperature + 5);
            arriving = excess + pressed - (conductance * wanted);
            largest = Math.Max(largest, next == t ? 0 : Math.Abs(wanted) / t);
            s.Temperature[i] = next;
        }

        return largest;
    }

    /// <summary>The warming of a cell at which its stream, at the new pressure, and its wall take up a power.</summary>
    private double FollowTable(int cell, int face, double power, double conductance, double estimate)
    {
        double rate = s.Phases.Sum(k => Math.Abs(k.Flux[face])), before = s.Temperature[cell];
        double Enthalpy(double p, double t) => s.Model.StreamEnthalpy(cell, face, p, t) ?? FeedEnthalpy(p, t);
        double held = Enthalpy(s.Pressure[cell] - s.PressureChange[cell], before);
        double Miss(double warming) =>
            Enthalpy(s.Pressure[cell], before + warming) - held + (((conductance * warming) - power) / rate);

        // Near a critical point the table may offer several roots. The nearest is the one that a run would
        // reach.
        const double LeastKelvin = 1e-6, MostKelvin = 0.1;
        double start = Miss(0), near = 0;
        double far = Math.CopySign(Math.Clamp(Math.Abs(estimate), LeastKelvin, MostKelvin), -start);
        while (Miss(far) * start > 0 && Math.Abs(far) < WidestKelvin)
        {
            (near, far) = (far, 3 * far);
        }

        return Brent.TryFindRoot(Miss, Math.Min(near, far), Math.Max(near, far), 1e-11, 100, out double root)
            ? root
            : far;
    }

    private double FeedEnthalpy(double pressure, double temperature)
    {
        var state = new Equilibrium(s.Table, pressure, temperature);
        return state.Share.Dot(state.Enthalpy);
    }
}
