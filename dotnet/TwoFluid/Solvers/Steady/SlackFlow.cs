using MathNet.Numerics.RootFinding;
using TwoFluid.Closures;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Steady liquid that runs part full down a slope, under its own vapour.</summary>
/// <remarks>
/// Liquid cannot be drawn below its vapour pressure. Where a full pipe would need that, the pressure march
/// stops at the vapour pressure and notes the head that each cell then fails to regain. Once the flow has
/// converged, those cells get the depth at which wall friction uses that head up.
/// </remarks>
/// <param name="s">The pipe.</param>
/// <param name="path">The way that the liquid flows.</param>
internal sealed class SlackFlow(PipeState s, FlowPath path)
{
    /// <summary>Numerical: the pressure is held at that of liquid this much warmer, K, so that none boils.</summary>
    private const double Subcooling = 0.02;

    /// <summary>The pressure that each cell fails to regain, Pa. It is zero where the pipe is full.</summary>
    private readonly double[] lost = new double[s.Cells + 2];

    /// <summary>The least pressure of a cell's liquid, Pa; minus infinity if its table says where it boils.</summary>
    public static double VapourPressure(PipeState s, int cell)
    {
        double least = s.Table.Range.MinPressure, temperature = s.Temperature[cell] + Subcooling;
        if (s.Table.Boiling?.Grid() is not { } grid)
        {
            return least < Cavitation.Floor ? Cavitation.Floor : double.NegativeInfinity;
        }

        // A step lets no liquid fall below the floor, however cold it is.
        return temperature < grid.WarmestBoiling
            ? Math.Max(grid.BubblePressure(temperature), Cavitation.Floor)
            : double.NegativeInfinity;
    }

    /// <summary>Whether a liquid that boils above 1 atm may run slack too.</summary>
    /// <remarks>
    /// Such a liquid flashes and cools as it falls, which the fluid model follows exactly. So this is only
    /// for where that finds no solution, as when a given temperature puts the entry on the boiling line.
    /// </remarks>
    public bool IncludesVolatile { get; set; }

    public void Reset() => Array.Clear(lost);

    /// <summary>The pressure of a cell, given the one that a full pipe would need. Both are in Pa.</summary>
    /// <param name="j">The cell's place along the flow; −1 is the entry.</param>
    /// <param name="full">What the momentum balance of its exit face asks for.</param>
    public double Limit(int j, double full)
    {
        int i = path.Cell(j);
        if (j < 0)
        {
            return lost[path.Cell(0)] > 0 ? Math.Max(full, VapourPressure(s, path.Cell(0))) : full;
        }

        double halfDrop = FullGradient(j) * s.Grid.Length[i] / 2;
        bool gasFlows =
            s.Gas.Flux[path.ExitFace(j)] != 0 || s.Gas.Flux[path.ExitFace(Math.Min(j + 1, s.Cells - 1))] != 0;
        if (halfDrop >= 0 || (gasFlows && lost[i] == 0))
        {
            lost[i] = 0;
            return full;
        }

        // The lowest pressure of a falling cell is at its entry.
        double least = VapourPressure(s, i);
        lost[i] = least > Constants.Atmosphere && !IncludesVolatile ? 0 : Math.Max(least - (full + halfDrop), 0);
        return full + lost[i];
    }

    /// <summary>Gives the slack cells their holdup, velocities and vapour pressure.</summary>
    public void Drain()
    {
        Warn();
        if (!lost.Any(head => head > 0))
        {
            return;
        }

        for (int j = 0; j < path.Cells; j++)
        {
            (int i, int f) = (path.Cell(j), path.ExitFace(j));
            if (lost[i] > 0)
            {
                double holdup = Holdup(j, FullGradient(j) + (lost[i] / s.Grid.Length[i]));
                foreach (PhaseField liquid in s.Liquids)
                {
                    (liquid.Fraction[i], liquid.Velocity[f]) = (
                        liquid.Fraction[i] * holdup,
                        liquid.Velocity[f] / holdup);
                }

                (s.Gas.Fraction[i], s.Gas.Velocity[f], s.Pressure[i]) = (1 - holdup, 0, VapourPressure(s, i));
            }
        }

        // A table that ends above the vapour pressure has no state of equilibrium for such a cavity.
        s.FillFromFractions(
            equilibrate: lost.Select((head, i) => head == 0 || s.Pressure[i] > Cavitation.Floor).All(can => can));
    }

    /// <summary>Says where the pipe runs slack, if it does.</summary>
    private void Warn()
    {
        s.Warnings.Withdraw(nameof(SlackFlow));
        int first = Array.FindIndex(lost, head => head > 0), last = Array.FindLastIndex(lost, head => head > 0);
        if (first > 0)
        {
            double[] faces = s.Grid.Mesh.FaceDistance;
            s.Warnings.Add(
                nameof(SlackFlow),
                $"The line runs slack between {faces[first - 1]:0.#} m and {faces[last]:0.#} m: the liquid is at its "
                    + $"vapour pressure and only part fills the pipe. Raise the pressure downstream by {lost.Sum() / 1e5:G3} "
                    + "bar to keep it full.");
        }
    }

    /// <summary>The fall of pressure along the flow in a full cell, Pa/m.</summary>
    private double FullGradient(int j)
    {
        int i = path.Cell(j);
        return path.Sign * ((Constants.Gravity * s.MixtureDensity[i] * s.Grid.Sin[i]) + s.Friction[path.ExitFace(j)]);
    }

    /// <summary>The depth of a flat layer under still vapour that gives a cell a fall of pressure, Pa/m.</summary>
    private double Holdup(int j, double gradient)
    {
        const double Thinnest = 1e-6, Fullest = 1 - 1e-6;
        (int i, int f) = (path.Cell(j), path.ExitFace(j));
        double sin = path.Sign * s.Grid.Sin[i], flux = path.Sign * s.MixtureVelocity(f, i);
        ClosureSet layered = s.Closures with { ForcedRegime = Regime.StratifiedSmooth, Correlation = null };
        FlowPoint<LaneScalar> point = new()
        {
            Diameter = s.Grid.Diameter[i],
            Roughness = s.Grid.Roughness[i],
            Sin = sin,
            Cos = Math.Sqrt(1 - (sin * sin)),
            GasDensity = s.Gas.Density[i],
            GasViscosity = s.Gas.Viscosity[i],
            LiquidDensity = s.MixtureDensity[i],
            LiquidViscosity = s.Liquids.Sum(liquid => liquid.Fraction[i] * liquid.Viscosity[i]),
            SurfaceTension = s.Liquids[^1].Tension[i],
        };
        if (s.Grid.LaminarFactor is not null)
        {
            DragKernel<LaneScalar>.MakeAnnular(s.Grid, i, 1.0, ref point);
        }

        double Excess(double holdup)
        {
            (point.Holdup, point.LiquidVelocity) = (holdup, flux / holdup);
            GasLiquidDrag.Evaluate(point, layered, out Drag<LaneScalar> drag);
            return (drag.LiquidWall + drag.MixtureWall).Value
                + (Constants.Gravity * holdup * s.MixtureDensity[i] * sin)
                - gradient;
        }

        return Brent.TryFindRoot(Excess, Thinnest, Fullest, 1e-10, 200, out double root) ? root : Fullest;
    }
}
