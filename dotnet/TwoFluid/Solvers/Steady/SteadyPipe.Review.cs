using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <content>The checks that a steady state gets once it is final.</content>
internal sealed partial class SteadyPipe
{
    /// <summary>
    /// The volumes of the heavier phase over the lighter at which a climb is tried for a second solution.
    /// </summary>
    private static readonly double[] TrialRatios = [0.3, 1.5, 6];

    /// <summary>Warns of what is doubtful in the last solution, which it leaves in place.</summary>
    public void Review()
    {
        if (!warm)
        {
            return;
        }

        WarnOfJump();
        WarnOfPocket();
        if (!limiter.IsActive && Standing is null && !s.Model.TracksComponents)
        {
            WarnOfSecondSolution();
        }
    }

    /// <summary>A pocket that only keeps its cell at the bubble point is no steady state of a run.</summary>
    private void WarnOfPocket()
    {
        const double NoticeableShare = 0.02;
        (double head, int first) = (0, 0);
        for (int j = s.Cells - 1; j >= 0 && Standing is null; j--)
        {
            int i = Path.Cell(j);
            if (liquid.Unbalanced[j])
            {
                double lighter = s.Liquids[^1].Density[i] - s.Gas.Density[i];
                (head, first) = (head + (Math.Abs(2 * s.Grid.HalfRise[i]) * Constants.Gravity * lighter), i);
            }
        }

        if (head > NoticeableShare * Sensitivity())
        {
            s.Warnings.Add(
                "gas pocket",
                $"A gas pocket forms and dissolves in {s.Grid.Locate(first)}, where the liquid runs downhill "
                    + "at its bubble point. A run moves away from this state, and its pressure upstream "
                    + $"may differ by up to {head / 1e5:G2} bar. Use shorter cells, or run a transient.");
        }
    }

    private void WarnOfJump()
    {
        const double Noticeable = 0.05; // K
        if (limiter.TemperatureJump is (int cell, > Noticeable and double kelvin))
        {
            s.Warnings.Add(
                "property jump",
                $"The fluid's tabulated properties jump in {s.Grid.Locate(Math.Clamp(cell, 1, s.Cells))}, as they do near a critical point. The steady "
                    + $"temperature there is uncertain by {kelvin:G2} K, and so is the split into phases. SemiImplicit(compositional=True) needs no table."
            );
        }

        const double NoticeableShare = 1e-4;
        if (limiter.PressureJump is double pascals && pascals > NoticeableShare * UpstreamPressure)
        {
            s.Warnings.Add(
                "pressure jump",
                $"A cell lies on a phase boundary, where the flow's weight or friction jumps. The steady pressure upstream of it is uncertain by {pascals / 1e5:G2} bar. "
                + "Shorter cells make the jump smaller.");
        }
    }

    /// <summary>
    /// In a climb at a low rate, a thin layer that the lighter phase drags along and a deep one that barely moves may
    /// both be steady. The solver finds the thin one, but a line that has once filled stays at the deep one.
    /// </summary>
    private void WarnOfSecondSolution()
    {
        bool[] thinLiquid = ThinLayersInClimbs(liquid, s.Gas, s.Oil),
            thinWater = water is null ? [] : ThinLayersInClimbs(water, s.Oil, s.Water!);
        if (thinLiquid.AsSpan().Contains(true) || thinWater.AsSpan().Contains(true))
        {
            SeekSecondSolution(thinLiquid, thinWater);
        }
    }

    /// <summary>
    /// For each cell along the flow, whether it climbs with little of a heavy phase under a slow light one.
    /// </summary>
    private bool[] ThinLayersInClimbs(HoldupSolver layers, PhaseField light, PhaseField heavy)
    {
        // Past this densimetric Froude number, squared and taken on the slope, the light phase sweeps any layer away.
        const double Sweeping = 400, Thin = 0.2;
        bool[] thin = new bool[s.Cells];
        for (int j = 0; j < s.Cells; j++)
        {
            int i = Path.Cell(j);
            double speed = light.Velocity[Path.ExitFace(j)];
            double weight =
                (heavy.Density[i] - light.Density[i])
                * Constants.Gravity
                * s.Grid.Diameter[i]
                * Path.Sign
                * s.Grid.Sin[i];
            thin[j] = layers.Ratio[j] is > 0 and < Thin && light.Density[i] * speed * speed < Sweeping * weight;
        }

        return thin;
    }

    private void SeekSecondSolution(bool[] thinLiquid, bool[] thinWater)
    {
        double[][] fields =
        [
            s.Pressure, s.Temperature, liquid.Ratio, water?.Ratio ?? [], .. s.Phases.Select(phase => phase.Velocity),
        ];
        double[][] saved = [.. fields.Select(field => field.ToArray())];
        (PerPhase first, double pressure, int iterations) = (Inventory(), UpstreamPressure, Iterations);
        int cell = Math.Max(
            Deepen(liquid, s.SlipDrive, thinLiquid),
            water is null ? 0 : Deepen(water, s.WaterDrive, thinWater));
        if (cell > 0 && Iterate(lastFeed!, DownstreamPressure) == SteadyOutcome.Converged)
        {
            WarnIfDifferent(first, Inventory(), pressure, cell);
        }

        for (int k = 0; k < fields.Length; k++)
        {
            saved[k].CopyTo(fields[k], 0);
        }

        (warm, Iterations) = (true, iterations);
        limiter.Reset();
        Complete(lastFeed!);
    }

    /// <summary>
    /// Leaves a deep layer in each of some cells in which one would grow. Returns such a cell, or 0 if there is none.
    /// </summary>
    private int Deepen(HoldupSolver layers, double[] drive, bool[] thin)
    {
        double[] kept = [.. layers.Ratio];
        int found = 0;
        for (int trial = 0; trial < TrialRatios.Length && thin.AsSpan().Contains(true); trial++)
        {
            // All cells get the same depth, so that no slope of the surface adds to the forces.
            for (int j = 0; j < s.Cells; j++)
            {
                layers.Ratio[j] = kept[j] is > 0 and < double.PositiveInfinity ? TrialRatios[trial] : kept[j];
            }

            Evaluate();
            for (int j = 0; j < s.Cells; j++)
            {
                if (thin[j] && Path.Sign * drive[Path.ExitFace(j)] > 0)
                {
                    (kept[j], found) = (TrialRatios[trial], found > 0 ? found : Path.Cell(j));
                }
            }
        }

        kept.CopyTo(layers.Ratio, 0);
        return found;
    }

    private void WarnIfDifferent(PerPhase first, PerPhase second, double firstPressure, int cell)
    {
        // The second state must hold this much more, against both the first one's amount and the pipe's volume.
        const double More = 0.2, OfPipe = 0.005;
        bool Differs(double before, double after) => after - before > Math.Max(More * before, OfPipe * first.Sum);
        bool ofLiquid = Differs(first.Liquid(), second.Liquid());
        if (ofLiquid || Differs(first[PerPhase.Water], second[PerPhase.Water]))
        {
            (double before, double after) = ofLiquid
                ? (first.Liquid(), second.Liquid())
                : (first[PerPhase.Water], second[PerPhase.Water]);
            s.Warnings.Add(
                "second steady state",
                $"A long run may come to rest elsewhere: the same rate is also steady with {after:G3} m³ of {(ofLiquid ? "liquid" : "water")} "
                    + $"in place of {before:G3} m³, and {UpstreamPressure / 1e5:G4} bara upstream in place of {firstPressure / 1e5:G4}. It then stands in the climbs, "
                    + $"as in {s.Grid.Locate(cell)}. A line that has filled, as after a lower rate, stays there: run a transient from that state, or raise the rate."
            );
        }
    }

    /// <summary>The volume of each phase in the pipe, m³.</summary>
    private PerPhase Inventory()
    {
        PerPhase volumes = default;
        for (int k = 0; k < s.Phases.Length; k++)
        {
            for (int i = 1; i <= s.Cells; i++)
            {
                volumes[k] += s.Phases[k].Fraction[i] * s.Grid.Volume[i];
            }
        }

        return volumes;
    }
}
