using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>
/// One step of the method of characteristics, with discrete vapour cavities (Wylie and Streeter 1993).
/// </summary>
/// <remarks>
/// Both waves that cross a reach lose the same pressure, and a closing cavity is filled exactly, so mass is conserved.
/// </remarks>
internal sealed class Characteristics(Reaches grid, double vapourPressure, Schedule? valveArea)
{
    /// <summary>The pressure that the wave from each side would give a node through which nothing flowed.</summary>
    private readonly double[] fromInlet = new double[grid.Count + 1], fromOutlet = new double[grid.Count + 1];

    /// <summary>The mean flow of a boundary that gives one.</summary>
    public static double Rate(Boundary end, double start, double stop) => end switch
    {
        MassFlow flow => flow.Rate.Mean(start, stop),
        PhaseFlow flow => flow.Liquid.Mean(start, stop),
        _ => 0,
    };

    public void Step(SurgeLevel old, SurgeLevel next, Boundary inlet, Boundary outlet, double time)
    {
        int n = grid.Count;
        double dt = grid.Step;
        double[] b = grid.Impedance;
        Send(old);
        for (int i = 1; i < n; i++)
        {
            double admittance = (1 / b[i - 1]) + (1 / b[i]);
            double p = Settle(old, next, i, (fromInlet[i] / b[i - 1]) + (fromOutlet[i] / b[i]), admittance);
            (next.Before[i], next.After[i]) = ((fromInlet[i] - p) / b[i - 1], (p - fromOutlet[i]) / b[i]);
        }

        next.Before[0] = End(old, next, 0, inlet, fromOutlet[0], b[0], time);
        next.After[0] = (next.Pressure[0] - fromOutlet[0]) / b[0];
        next.After[n] = -End(old, next, n, outlet, fromInlet[n], b[n - 1], time);
        next.Before[n] = (fromInlet[n] - next.Pressure[n]) / b[n - 1];
        (next.Entered, next.Left) = (old.Entered + (dt * next.Before[0]), old.Left + (dt * next.After[n]));
    }

    private void Send(SurgeLevel old)
    {
        for (int r = 0; r < grid.Count; r++)
        {
            grid.Flow[r] = (old.After[r] + old.Before[r + 1]) / 2;
        }

        grid.EvaluateFriction();
        for (int r = 0; r < grid.Count; r++)
        {
            // Friction is implicit in the reach's mean flow, so that a viscous line is stable too.
            double b = grid.Impedance[r], fall = grid.Head[r] + grid.Loss[r], slope = grid.LossSlope[r];
            fall += (old.Pressure[r] - old.Pressure[r + 1] - fall) * slope / (b + slope);
            fromInlet[r + 1] = old.Pressure[r] + (b * old.After[r]) - fall;
            fromOutlet[r] = old.Pressure[r + 1] - (b * old.Before[r + 1]) + fall;
        }
    }

    /// <summary>
    /// Sets and returns the pressure p of a node whose net inflow is <paramref name="inflow"/> −
    /// <paramref name="admittance"/>·p.
    /// </summary>
    private double Settle(SurgeLevel old, SurgeLevel next, int node, double inflow, double admittance)
    {
        double full = (inflow - (old.Cavity[node] / grid.Step)) / admittance;
        next.Cavity[node] = full < vapourPressure ? (vapourPressure - full) * admittance * grid.Step : 0;
        return next.Pressure[node] = full < vapourPressure ? vapourPressure : full;
    }

    /// <summary>Sets an end node, and returns the flow into it from outside.</summary>
    private double End(SurgeLevel old, SurgeLevel next, int node, Boundary boundary, double wave, double b, double time)
    {
        double dt = grid.Step, flow = Rate(boundary, time, time + dt) * (node == 0 ? 1 : -1);
        if (boundary is FixedPressure given)
        {
            double outside = given.Pressure.At(time + dt), drive = outside - wave + (b * old.Cavity[node] / dt);
            if (node == 0 || valveArea is null)
            {
                (next.Pressure[node], next.Cavity[node]) = (Math.Max(outside, vapourPressure), 0);
                return (drive + next.Pressure[node] - outside) / b;
            }

            // The valve passes √(k·Δp), and the rest of the driving pressure goes into the wave.
            double area = valveArea.At(time + dt), k = 2 * grid.Density[node - 1] * area * area;
            flow = k > 0 ? 2 * drive / (b + Math.Sqrt((b * b) + (4 * Math.Abs(drive) / k))) : 0;
            flow =
                outside - drive + (b * flow) < vapourPressure
                    ? Math.Sign(outside - vapourPressure) * Math.Sqrt(k * Math.Abs(outside - vapourPressure))
                    : flow;
        }

        Settle(old, next, node, flow + (wave / b), 1 / b);
        return flow;
    }
}
