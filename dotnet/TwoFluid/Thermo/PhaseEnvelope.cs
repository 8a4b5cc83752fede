using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>Where a compositional fluid splits into gas and oil, with its water and inhibitors left out.</summary>
/// <remarks>The boundary is found by bisection on the flash itself, so the two always agree.</remarks>
public sealed class PhaseEnvelope
{
    private const double Highest = 2e8, Coldest = 60, Hottest = 1000;
    private const int Temperatures = 90;

    private readonly double[] pressures, temperatures;

    /// <summary>Traces a fluid's envelope between 0.01 and 2,000 bar.</summary>
    /// <exception cref="InputException">The fluid is a single phase at all temperatures above 60 K.</exception>
    public PhaseEnvelope(CompositionalFluid fluid)
    {
        (CriticalPressure, CriticalTemperature) = (fluid.Critical?.Pressure, fluid.Critical?.Temperature);
        var search = new Search(fluid, 1e3);
        double warmest = search.Cricondentherm(), coldest = Math.Max(Coldest, Math.Min(0.45 * warmest, 200));

        // The curve turns at the cricondentherm, so the temperatures crowd there.
        List<double> grid = [.. Enumerable.Range(0, Temperatures + 1).Select(i => warmest - ((warmest - coldest) * Math.Pow(1 - ((double)i / Temperatures), 2)))];
        (double T, double Lower, double Upper)[] slices = [.. grid.Select(t => search.Slice(t) is var (lower, upper) ? (t, lower, upper) : (t, double.NaN, double.NaN))];
        List<(double P, double T)> upperCurve = [.. slices.Select(s => (s.Upper, s.T))];
        if (fluid.Critical is var (pc, tc) && tc > coldest && search.Slice(tc - 0.01) is var (_, near) && Math.Abs(near - pc) < 0.02 * pc)
        {
            upperCurve.Insert(upperCurve.Count(point => point.T < tc), (pc, tc));
        }
        else
        {
            (CriticalPressure, CriticalTemperature) = (null, null);
        }

        (double P, double T)[] points = [.. upperCurve.Concat(slices.Reverse().Select(s => (P: s.Lower, s.T))).Where(point => double.IsFinite(point.P))];
        (pressures, temperatures) = ([.. points.Select(point => point.P)], [.. points.Select(point => point.T)]);
    }

    /// <summary>The critical pressure, Pa; null if the envelope has no critical point.</summary>
    public double? CriticalPressure { get; }

    /// <summary>The critical temperature, K; null if the envelope has no critical point.</summary>
    public double? CriticalTemperature { get; }

    /// <summary>The bubble pressure or upper dew pressure, Pa, at a temperature (K).</summary>
    /// <exception cref="InputException">The fluid has none at that temperature.</exception>
    public static double SaturationPressure(CompositionalFluid fluid, double temperature)
    {
        fluid.Range.Require(Constants.Atmosphere, temperature);
        string none = $"The fluid has no saturation pressure at {temperature - Constants.ZeroCelsius:G6} °C";
        return new Search(fluid, 1e-2).Slice(temperature) switch
        {
            null => throw new InputException($"{none}: it is a single phase at every pressure. Its envelope shows the temperatures that have one."),
            (_, double.PositiveInfinity) => throw new InputException($"{none}: it is still two phases at {Highest / 1e5:G} bar."),
            var (_, upper) => upper,
        };
    }

    /// <summary>Pressures along the boundary, Pa: from the cold end of the upper curve, round the cricondentherm, and down the dew curve.</summary>
    public double[] GetPressures() => [.. pressures];

    /// <summary>The temperatures, K, that go with <see cref="GetPressures"/>.</summary>
    public double[] GetTemperatures() => [.. temperatures];

    private sealed class Search(CompositionalFluid fluid, double lowest)
    {
        private const double Step = 1.08;

        private readonly Flasher flasher = fluid.CreateFlasher();
        private readonly double[] feed = fluid.DryFeed();

        // A pressure inside the last slice, which finds the next even where that is narrower than a step.
        private double inside = double.NaN;

        private enum State
        {
            Gas,
            Split,
            Liquid,
        }

        public double Cricondentherm()
        {
            double cold = Hottest;
            while (Slice(cold) is null)
            {
                cold = cold > Coldest ? Math.Max(0.93 * cold, Coldest) : throw new InputException($"The fluid has no envelope: it is a single phase above {Coldest} K.");
            }

            for (double hot = Math.Min(cold / 0.93, Hottest); hot - cold > 1e-3;)
            {
                double middle = 0.5 * (cold + hot);
                (cold, hot) = Slice(middle) is null ? (cold, middle) : (middle, hot);
            }

            return cold;
        }

        /// <summary>The lowest span of pressures with two phases; an end beyond the search is infinite. A pure fluid's has no width.</summary>
        public (double Lower, double Upper)? Slice(double t)
        {
            double below = lowest, lower = double.NegativeInfinity;
            State state = StateAt(below, t);
            for (; state == State.Gas && below < Highest; below = Next(below))
            {
                state = StateAt(Next(below), t);
                if (state != State.Gas)
                {
                    (below, lower) = Bisect(below, Next(below), t, State.Gas);
                    StateAt(below, t);
                    double vapour = flasher.Gas!.Expansion;
                    if (StateAt(lower, t) == State.Liquid)
                    {
                        // A dense phase that merely changes its name does so without a jump in volume.
                        return (flasher.Oil ?? flasher.Water)!.Expansion < 0.99 * vapour ? (lower, lower) : null;
                    }

                    (below, state) = (lower, State.Split);
                    break;
                }
            }

            for (; state == State.Split && below < Highest; below = Next(below))
            {
                if (StateAt(Next(below), t) != State.Split)
                {
                    double upper = Bisect(below, Next(below), t, State.Split).Above;
                    inside = Math.Sqrt(Math.Max(lower, lowest) * upper);
                    return (lower, upper);
                }
            }

            return state == State.Split ? (lower, double.PositiveInfinity) : null;
        }

        private double Next(double pressure)
        {
            double next = pressure * (pressure < 1e5 ? 1.5 : Step);
            return inside > pressure && inside < next ? inside : next;
        }

        private (double Below, double Above) Bisect(double below, double above, double t, State stateBelow)
        {
            while (above > below * (1 + 1e-9))
            {
                double middle = 0.5 * (below + above);
                (below, above) = StateAt(middle, t) == stateBelow ? (middle, above) : (below, middle);
            }

            return (below, above);
        }

        private State StateAt(double pressure, double t)
        {
            flasher.Flash(pressure, t, feed);
            return flasher.Gas is null ? State.Liquid : flasher.Oil is null && flasher.Water is null ? State.Gas : State.Split;
        }
    }
}
