using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <content>The transfer of heat and mass within one cell.</content>
internal sealed partial class FiniteRate
{
    /// <summary>Describes a phase that a cell lacks but is about to get.</summary>
    private void Expect(int k, int i, ReadOnlySpan<double> moles)
    {
        Span<double> x = stackalloc double[Count];
        moles.CopyTo(x);
        Dense.Normalise(x);
        Bulk[k][i] = Thermo.Describe(k, Pipe.Pressure[i], Temperature(k, i), x, Enthalpies[k, i], Volumes[k, i]);
    }

    /// <summary>Sets up a cell's heat balances and interfaces.</summary>
    /// <param name="i">The cell.</param>
    /// <param name="exposure">Turns a rate per volume into an amount.</param>
    private void Open(int i, double exposure)
    {
        PipeState s = Pipe;
        PerPhase amounts = default;
        for (int k = 0; k < s.Phases.Length; k++)
        {
            amounts[k] = Dense.Sum(Moles[k, i]);
            present[k] = amounts[k] > 0;
        }

        double gasFilm = 0, liquidFilm = 0, gained = 0, capacity = 0;
        liquidSqueeze = 0;
        for (int k = PerPhase.Oil; k < s.Phases.Length; k++)
        {
            bool touches = (amounts[Gas] > 0 && amounts[k] > 0) || Forms(k, i, amounts);
            Exchange?.Open(k, i, touches ? Contacts[k, i] : null, exposure, (GasTemperature[i], LiquidTemperature[i]));
            double condensed = Exchange is null ? 0 : Dense.Sum(Exchange.Moved(k));
            if (touches)
            {
                (present[Gas], present[k]) = (true, true);
                gasFilm += heatTransfer ? exposure * Contacts[k, i].Gas.Total * Bulk[Gas][i].Conductivity : 0;
                liquidFilm += exposure * Contacts[k, i].Liquid.Total * Bulk[k][i].Conductivity;
            }

            capacity += present[k] ? (amounts[k] + Math.Max(condensed, 0)) * Bulk[k][i].HeatCapacity : 0;
            (gained, liquidSqueeze) = (
                gained + Math.Max(-condensed, 0),
                liquidSqueeze + (amounts[k] * (Bulk[k][i].Volume - Bulk[k][i].EnthalpyDp)));
        }

        bool wet = present[PerPhase.Oil] || present[PerPhase.Water];
        double wetted = Wetted(i),
            gasCapacity = (amounts[Gas] + gained) * Bulk[Gas][i].HeatCapacity,
            least = 1e-9 * (capacity + gasCapacity);
        double conductance = exposure * s.Heat.Conductance[i],
            gain = exposure * s.Heat.Gain[i];
        gasSqueeze = amounts[Gas] * (Bulk[Gas][i].Volume - Bulk[Gas][i].EnthalpyDp);
        HeatBalance Balance(double t, double heat, double share, double held, double film) =>
            new(t, heat + (share * (gain - (conductance * t))), held + least + (share * conductance), film);
        gas = Balance(GasTemperature[i], gasHeat[i] + (wet ? 0 : liquidHeat[i]), 1 - wetted, gasCapacity, gasFilm);
        liquid = Balance(
            LiquidTemperature[i],
            liquidHeat[i] + (present[Gas] ? 0 : gasHeat[i]),
            wetted, capacity, liquidFilm);
    }

    private double Wetted(int i) =>
        !present[Gas] ? 1
        : present[PerPhase.Oil] || present[PerPhase.Water] ? Contacts.Wetted[i]
        : 0;

    /// <summary>
    /// Whether an interface that lacks a phase is to have one: because the cell still has that phase's state, or
    /// because it would form.
    /// </summary>
    private bool Forms(int k, int i, PerPhase amounts)
    {
        bool fromGas = amounts[Gas] > 0;
        int lacking = fromGas ? k : Gas;
        if (Exchange is null || !(fromGas || amounts[k] > 0))
        {
            return false;
        }

        if (MolarMass(lacking, i) > 0 && Dense.Sum(Exchange.GasFace[k, i]) > 0)
        {
            return true;
        }

        bool forms = Exchange.Forms(k, i, fromGas, Temperature(fromGas ? Gas : k, i));
        if (forms)
        {
            Expect(lacking, i, fromGas ? Exchange.LiquidFace[k, i] : Exchange.GasFace[k, i]);
        }

        return forms;
    }

    private (HeatBalance Gas, HeatBalance Liquid) Squeezed(double rise) =>
        (
            gas with
            {
                Surplus = gas.Surplus + (gasSqueeze * rise),
            },
            liquid with
            {
                Surplus = liquid.Surplus + (liquidSqueeze * rise),
            }
        );

    /// <summary>Solves the open cell for a rise of its pressure, and returns the interface's temperature.</summary>
    private double Solve(int i, double rise, double guess, double tolerance)
    {
        (HeatBalance g, HeatBalance l) = Squeezed(rise);
        double conductance = g.Conductance + l.Conductance,
            perJoule = Pipe.FixedTemperature is null && conductance > 0 ? 1 / conductance : 0;
        double free = l.Temperature + (perJoule * (g.Gives(l.Temperature) + l.Gives(l.Temperature)));
        StateRange range = Pipe.Table.Range;
        return Exchange?.Solve(
            Pipe.Pressure[i] + rise,
            Math.Clamp(guess, range.MinTemperature, range.MaxTemperature),
            free, perJoule, tolerance)
            ?? free;
    }

    private (double Gas, double Liquid) Warming(double rise, double surface)
    {
        (HeatBalance g, HeatBalance l) = Squeezed(rise);
        return Pipe.FixedTemperature is null ? (g.Warming(surface), l.Warming(surface)) : default;
    }

    /// <summary>The volume that the solved cell's contents would fill.</summary>
    private double Filled(int i, double rise, double surface)
    {
        (double gasWarming, double liquidWarming) = Warming(rise, surface);
        double volume = 0;
        for (int k = 0; k < Pipe.Phases.Length; k++)
        {
            if (present[k])
            {
                volume +=
                    Dense.Dot(Moles[k, i], Volumes[k, i])
                    + (
                        Dense.Sum(Moles[k, i])
                        * (
                            (Bulk[k][i].VolumeDp * rise)
                            + (Bulk[k][i].VolumeDt * (k == Gas ? gasWarming : liquidWarming))));
                volume +=
                    k == Gas || Exchange is null
                        ? 0
                        : Dense.Dot(Exchange.Moved(k), Volumes[k, i]) - Dense.Dot(Exchange.Moved(k), Volumes[Gas, i]);
            }
        }

        return volume;
    }

    /// <summary>Takes the solved cell's moles and temperatures. An absent phase has the other's temperature.</summary>
    private void Close(int i, double rise, double surface, double exposure, double widest)
    {
        (double gasWarming, double liquidWarming) = Warming(rise, surface);
        StateRange range = Pipe.Table.Range;
        double Warm(double t, double by) =>
            Math.Clamp(t + Math.Clamp(by, -widest, widest), range.MinTemperature - 5, range.MaxTemperature + 5);
        double gasNow = Warm(GasTemperature[i], gasWarming),
            liquidNow = Warm(LiquidTemperature[i], liquidWarming);
        (GasTemperature[i], LiquidTemperature[i]) = (
            present[Gas] ? gasNow : liquidNow, present[PerPhase.Oil] || present[PerPhase.Water] ? liquidNow : gasNow);
        (SurfaceTemperature[i], Pipe.Temperature[i]) = (
            liquid.Film > 0 ? surface : LiquidTemperature[i],
            double.Lerp(GasTemperature[i], LiquidTemperature[i], Wetted(i)));
        Exchange?.Apply(exposure);
    }
}
