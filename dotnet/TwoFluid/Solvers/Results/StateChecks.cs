using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// Warns of states that cannot be, or that the fluid's model does not cover. Each kind is reported once.
/// </summary>
/// <remarks>
/// It runs on every stored result and between them every few steps, and allocates only to warn.
/// </remarks>
internal static class StateChecks
{
    /// <summary>The steps from one check to the next.</summary>
    public const int Interval = 16;

    /// <summary>A phase that fills less of a cell than this does not count.</summary>
    private const double Trace = 1e-3;

    /// <summary>
    /// Water is far above its boiling point, by 10 to 20 K, at this multiple of the pressure.
    /// </summary>
    private const double Superheated = 1.5;

    /// <summary>
    /// No gas is sonic at a lower ρu² over its pressure, and the Mach number that is beyond the scheme's
    /// error.
    /// </summary>
    private const double NearlySonic = 0.9,
        Supersonic = 1.1;

    /// <summary>Checks a pipe's cells and ends.</summary>
    /// <param name="s">The pipe.</param>
    /// <param name="time">s.</param>
    /// <param name="subsonic">Whether the scheme holds only below the speed of sound.</param>
    public static void Run(PipeState s, double time, bool subsonic = true)
    {
        PhaseLimits limits = s.Table.Limits;
        double coldest = Math.Max(
            DryIce.TripleTemperature,
            Math.Max(limits.TriplePoint, s.Water is null ? 0 : limits.FreezingPoint)
        );
        bool staysLiquid = s.Water is not null && !limits.WaterEvaporates;
        for (int i = 1; i <= s.Cells; i++)
        {
            double p = s.Pressure[i],
                t = s.Temperature[i],
                u = Math.Max(Math.Abs(s.Gas.Velocity[i]), Math.Abs(s.Gas.Velocity[i + 1]));
            if (t < coldest || (staysLiquid && t > Constants.ZeroCelsius + 40))
            {
                double freezing = FreezingPoint(limits, s.Fields.Tracers, s.Fields.At(i));
                if (
                    Fault(limits, p, t, s.Holdup[i], s.Water?.Fraction[i] ?? 0, freezing) is string kind
                    && !s.Warnings.Has(kind))
                {
                    string place = $"in {s.Grid.Locate(i)}";
                    s.Warnings.Add(kind, Describe(kind, limits, p, t, freezing, place, time));
                }
            }

            if (subsonic && s.Gas.Density[i] * u * u > NearlySonic * p && s.Gas.Fraction[i] > 0.5)
            {
                CheckSpeed(s, i, time);
            }

            if (subsonic && p < 2 * Cavitation.Floor && time > 0)
            {
                CheckCavity(s, i, time);
            }

            if (i < s.Cells && s.Grid.Sin[i] < 0 && s.Grid.Sin[i + 1] > 0)
            {
                CheckPool(s, i, i - 1, time);
                CheckPool(s, i + 1, i + 2, time);
            }
        }

        foreach (PipeEnd end in s.Ends)
        {
            CheckEnd(end, time);
        }
    }

    /// <summary>Checks a node's contents, or what a device delivers.</summary>
    /// <param name="warnings">Receives the warning.</param>
    /// <param name="state">The fluid.</param>
    /// <param name="mass">Of each of its phases.</param>
    /// <param name="place">Such as "at 'tank'".</param>
    /// <param name="time">s.</param>
    public static void Run(WarningLog warnings, FluidState state, PerPhase mass, string place, double time)
    {
        PerPhase fractions = mass.Positive().Times(state.Volume).Fractions();
        (PhaseLimits limits, double p, double t) = (state.Table.Limits, state.Pressure, state.Temperature);
        double freezing = FreezingPoint(limits, state.Tracers, state.Contents);
        if (
            Fault(limits, p, t, fractions.Liquid(), fractions[PerPhase.Water], freezing) is string kind
            && !warnings.Has(kind))
        {
            warnings.Add(kind, Describe(kind, limits, p, t, freezing, place, time));
        }
    }

    /// <summary>That of the water with the inhibitors that it carries, K.</summary>
    private static double FreezingPoint(PhaseLimits limits, Tracer[] tracers, in PhaseContents contents) =>
        limits.FreezingPointWith(Inhibitor.WaterMoles(tracers, contents[PerPhase.Water]));

    private static string? Fault(
        PhaseLimits limits,
        double pressure,
        double temperature,
        double liquid,
        double water,
        double freezing
    ) =>
        DryIce.Forms(limits.CarbonDioxide * pressure, temperature) ? "dry ice"
        : temperature < limits.TriplePoint && liquid > 0 ? "solid"
        : temperature < freezing && water > 1e-9 ? "ice"
        : water > Trace
        && !limits.WaterEvaporates
        && WaterIapws.VapourPressure(temperature) > Superheated * pressure
            ? "steam"
        : null;

    private static string Describe(
        string kind,
        PhaseLimits limits,
        double pressure,
        double temperature,
        double freezing,
        string place,
        double time
    )
    {
        const string Liquid = "The run goes on with supercooled liquid in its place";
        string where = $"{place} at {time:G6} s, at {pressure / 1e5:G4} bara and {Celsius(temperature)}";
        return kind switch
        {
            "dry ice" =>
                $"Solid CO2 would form {where}. {Liquid}, which below {DryIce.TriplePressure / 1e5:G3} bara "
                    + "is up to 9 K colder "
                    + "than dry ice and cannot block the flow. Keep the pressure above that until the "
                    + "last liquid has boiled.",
            "solid" =>
                $"The fluid would freeze {where}, below its triple point of {Celsius(limits.TriplePoint)}. "
                    + $"{Liquid}. Keep it warmer.",
            "ice" =>
                $"Ice would form {where}, below the water's freezing point of "
                    + $"{Celsius(freezing)}. {Liquid}. "
                    + "Keep it warmer, or add more MEG or methanol.",
            _ =>
                $"Water is liquid {where}, far above its boiling point, because this fluid's water cannot "
                    + "evaporate. "
                    + "Describe the fluid by its components, with water among them.",
        };
    }

    private static string Celsius(double kelvin) => $"{kelvin - Constants.ZeroCelsius:F1} °C";

    private static void CheckCavity(PipeState s, int i, double time)
    {
        const double Least = 0.05;
        if (s.Holdup[i] is > Least and < 1 - Least && !s.Warnings.Has("cavity"))
        {
            s.Warnings.Add(
                "cavity",
                $"Liquid only part fills {s.Grid.Locate(i)} at {time:G6} s, at {s.Pressure[i] / 1e5:G2} bara. "
                    + "So thin a vapour does not damp the waves on it, and the rate downstream can swing by "
                    + "30 % or more for numerical reasons. Use mean rates, or raise the back pressure.");
        }
    }

    /// <summary>Warns of a boiling pool in a dip that is much shorter than its cell.</summary>
    /// <remarks>
    /// The whole cell's wall then heats the pool, so it boils dry early, while the pressure is still high. A
    /// real pool has less steel to draw on, lasts to a lower pressure, and gets far colder.
    /// </remarks>
    /// <param name="s">The pipe.</param>
    /// <param name="i">A cell beside a low point.</param>
    /// <param name="above">The next cell up its slope.</param>
    /// <param name="time">s.</param>
    private static void CheckPool(PipeState s, int i, int above, double time)
    {
        // A pool is resolved by cells that rise this part of the bore. It boils if it is this much colder, K,
        // than both the dry pipe above it and the surroundings.
        const double Resolved = 0.25, Chill = 5;
        const string Kind = "pool";
        double longest = Resolved * s.Grid.Diameter[i] / Math.Abs(s.Grid.Sin[i]), t = s.Temperature[i];
        if (
            above >= 1 && above <= s.Cells && s.Holdup[i] > Trace && s.Holdup[above] < Trace
            && t + Chill < s.Temperature[above] && t + Chill < s.Heat.Ambient(i)
            && s.Grid.Length[i] > 1.1 * longest && !s.Warnings.Has(Kind))
        {
            s.Warnings.Add(
                Kind,
                $"A pool boils in the dip at {s.Grid.Locate(i)}, at {time:G6} s and {Celsius(t)}. The cell "
                + $"is {s.Grid.Length[i]:0.#} m long, and all of its wall warms the pool, so the lowest "
                + "temperatures there come out too high, even by tens of kelvins. List the cells' lengths in "
                + $"cells=, with those around this low point no longer than {longest:0.#} m.");
        }
    }

    private static void CheckSpeed(PipeState s, int i, double time)
    {
        // An isentrope is stiffer than an isotherm by cp/cv. The cell's density goes with the velocity at
        // which it leaves.
        PhaseField gas = s.Gas;
        double u = Math.Max(Math.Max(gas.Velocity[i + 1], -gas.Velocity[i]), 0),
            expansion = gas.DensityDt[i] / gas.Density[i];
        double mach =
            u
            * Math.Sqrt(
                Math.Max(gas.DensityDp[i] - (s.Temperature[i] * expansion * expansion / gas.EnthalpyDt[i]), 0)
            );
        if (mach > Supersonic && !s.Warnings.Has("supersonic"))
        {
            s.Warnings.Add(
                "supersonic",
                $"The gas reaches {mach:G3} times the speed of sound in {s.Grid.Locate(i)} at {time:G6} s. "
                    + "This solver does not resolve "
                    + "shocks, so the results there are rough. Lower the rate, or use solver=Explicit()."
            );
        }
    }

    private static void CheckEnd(PipeEnd end, double time)
    {
        string name = end.Inward > 0 ? "inlet" : "outlet";
        double pressure = end.Node.Pressure;
        if (pressure < 0 && !end.Pipe.Warnings.Has("tension"))
        {
            end.Pipe.Warnings.Add(
                "tension",
                $"The pressure at the {name} is {pressure / 1e5:G3} bara at {time:G6} s, below zero. The "
                    + "pipe cannot supply the flow "
                    + "that is drawn, or liquid hangs from a closed top. Draw less, or use shorter cells "
                    + "there."
            );
        }

        if (
            end.Rates.Sum > 0
            && pressure > 0
            && end.Boundary is Boundary boundary
            && !end.Pipe.Warnings.Has(name)
            && end.Supplied.Doubt(boundary, pressure, time) is string doubt
        )
        {
            end.Pipe.Warnings.Add(name, $"At {time:G6} s the {name} {doubt}.");
        }
    }
}
