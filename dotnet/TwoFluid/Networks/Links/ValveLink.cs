using MathNet.Numerics.RootFinding;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Networks;

/// <summary>A valve in a run.</summary>
internal sealed class ValveLink(string name, Valve valve, Port from, Port to) : Link(name, from, to)
{
    /// <summary>Below this pressure difference, Pa, the rate is linear in it.</summary>
    private const double Creeping = 0.1;

    private readonly Inflow forward = new(valve, from),
        backward = new(valve, to);
    private double capacity;

    /// <summary>
    /// The logarithm of the last <see cref="NeededDifference"/>, which the next search starts from.
    /// </summary>
    private double lastRoot = 10;

    public override bool OneWay => valve.Check;

    public override bool Closed => valve.Characteristic.At(Actuator!.Effective) <= 0;

    public override void Prepare()
    {
        forward.Forget();
        backward.Forget();
        capacity = valve.Characteristic.At(Actuator!.Effective) * (valve.Cv > 0 ? valve.Cv : valve.OpenArea);
    }

    public override double Law(double from, double to) => Passes(Math.Max(from, to), from - to);

    /// <summary>The difference of pressure, Pa, that passes its rate to the pressure downstream.</summary>
    public double NeededDifference()
    {
        const double Least = -40,
            Most = 30;
        double sign = Rate < 0 ? -1 : 1,
            low = Downstream.Pressure;
        double Miss(double log) => Math.Log(Passes(low + Math.Exp(log), sign * Math.Exp(log)) / Rate);

        // The miss is nearly straight, with the slope of a square root, so the secant method is tried first.
        const int MostSecants = 12;
        double at = lastRoot, miss = Miss(at), slope = 0.5;
        for (int n = 0; n < MostSecants && slope > 0.1 && at - (miss / slope) is > Least and < Most; n++)
        {
            double step = -miss / slope;
            if (Math.Abs(step) < 1e-12)
            {
                return sign * Math.Exp(lastRoot = at + step);
            }

            double next = Miss(at += step);
            (slope, miss) = ((next - miss) / step, next);
        }

        return sign * Math.Exp(
            Rate != 0 && Brent.TryFindRoot(Miss, Least, Most, 1e-14, 100, out double root) ? lastRoot = root
            : Miss(Most) < 0 ? Most
            : Least);
    }

    public override void Report(OrderedDictionary<string, double> numbers, double interval)
    {
        base.Report(numbers, interval);
        numbers["opening"] = Actuator!.Position;
    }

    /// <summary>
    /// Checks what it delivers to a boundary, where no node or cell holds it. CO2 is reported as gas and dry
    /// ice.
    /// </summary>
    public void ReportRelease(OrderedDictionary<string, double> numbers, double time)
    {
        PropertyTable table = To.Node.State.Table;
        bool carbonDioxide =
            table.Boiling?.Fluid.Main.Family == Family.CarbonDioxide && To.Node is PressureBoundary;
        if (carbonDioxide)
        {
            numbers["dry_ice_fraction"] = 0;
        }

        if (Rate == 0 || Downstream.Node is not PressureBoundary)
        {
            return;
        }

        (FluidState after, PerPhase rates) = Arrival(PhaseRates);
        PerPhase fractions = rates.Fractions();
        if (
            carbonDioxide
            && Rate > 0
            && DryIce.Release(
                table.Boiling!,
                table.Limits.CarbonDioxide,
                after.Pressure,
                fractions.Dot(after.Enthalpy)
            )
                is var (t, solid)
        )
        {
            (numbers["outlet_temperature"], numbers["dry_ice_fraction"]) = (t, solid);
            (numbers["outlet_gas_rate"], numbers["outlet_liquid_rate"], numbers["outlet_oil_rate"]) = (
                (1 - solid) * numbers["rate"],
                0,
                0
            );
            To.Node.Warnings.Add(
                Name,
                $"'{Name}' releases dry ice at {time:G6} s: {solid:P0} of the mass, at "
                    + $"{t - Numerics.Constants.ZeroCelsius:F1} °C. "
                    + "It may block a vent pipe or a silencer. See its dry_ice_fraction."
            );
        }
        else if (!carbonDioxide)
        {
            StateChecks.Run(Downstream.Node.Warnings, after, fractions, $"after '{Name}'", time);
        }
    }

    private double Passes(double high, double difference)
    {
        double drop = Math.Sqrt((difference * difference) + (Creeping * Creeping));
        return capacity * difference / drop * (difference >= 0 ? forward : backward).PerCapacity(high, drop);
    }

    /// <summary>The flow from one side, by the law that suits the valve and the fluid.</summary>
    private sealed class Inflow(Valve valve, Port port)
    {
        /// <summary>
        /// Null for a fluid whose phases cannot change, and where the standard's own limits serve.
        /// </summary>
        private readonly RealThroat? real =
            port.Node.State.Table is var table
            && (table.Boiling is null ? table.Traits.HasFlag(FluidTraits.PhaseChange) : valve.Cv == 0)
                ? new(port)
                : null;

        private Throat frozen;
        private ControlValve sized;
        private bool taken;

        /// <summary>
        /// The node's state has changed. It is read when first needed, so a side that gives nothing costs
        /// nothing.
        /// </summary>
        public void Forget() => taken = false;

        /// <summary>The rate, kg/s, for a Cv of 1 or for a square metre of bore.</summary>
        public double PerCapacity(double pressure, double drop)
        {
            if (!taken)
            {
                Take();
            }

            return valve.Cv > 0
                ? sized.PerCv(valve, pressure, drop, real)
                : real?.PerArea(pressure, drop) ?? frozen.PerArea(pressure, drop);
        }

        private void Take()
        {
            (FluidState state, PerPhase x) = (port.Node.State, port.Mixture);
            taken = true;
            if (valve.Cv > 0)
            {
                sized = new(state, x);
                real?.Take(
                    x.Liquid() > 0 ? new PerPhase(0, x[PerPhase.Oil], x[PerPhase.Water]).Fractions() : x
                );
            }
            else if (real is not null)
            {
                real.Take(x);
            }
            else
            {
                PerPhase volumes = x.Times(state.Volume),
                    heat = x.Times(state.HeatCapacity);
                frozen = new(
                    volumes[PerPhase.Gas],
                    state.Pressure,
                    volumes.Liquid(),
                    state.IsentropicExponent,
                    heat[PerPhase.Gas],
                    heat.Liquid()
                );
            }
        }
    }
}
