using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <content>
/// The pipe's own derivatives, which answer a Jacobian's differences without solving it again.
/// </content>
internal sealed partial class PipeBranch
{
    /// <summary>
    /// The relative change that a slope is taken over, and the part of it that may be error.
    /// </summary>
    private const double Nudge = 1e-5, SlopeError = 2e-3;

    /// <summary>A typical specific enthalpy, J/kg, which makes a change of enthalpy relative.</summary>
    private const double EnthalpyScale = 1e6;

    /// <summary>Null unless they were taken about the result that is kept.</summary>
    private Slopes? slopes;

    /// <summary>
    /// Takes the slopes about the result that was kept, with the nodes still as they were then.
    /// </summary>
    /// <param name="options">The limits of the iteration.</param>
    /// <param name="byRate">Whether the rate can change. If not, its slope is only estimated.</param>
    /// <param name="byEnthalpy">
    /// Whether the inflow's enthalpy can change. If not, its slope is left out.
    /// </param>
    public void Differentiate(SteadyOptions options, bool byRate, bool byEnthalpy)
    {
        slopes = null;
        if (Watched || Standing is not null || pipe.Model.TracksComponents || keptRate == 0
            || kept.Outcome != SteadyOutcome.Converged)
        {
            return;
        }

        bool solved = true;
        Slope Along(double rate, double enthalpy, double pressure)
        {
            Result near = Run(
                options, SlopeError * Nudge, keptRate * (1 + rate), enthalpy * EnthalpyScale,
                keptPressure * (1 + pressure));
            solved &= near.Outcome == SteadyOutcome.Converged;
            return new(
                (near.Needed - kept.Needed) / Nudge, (near.Delivered + (kept.Delivered * -1)) * (1 / Nudge));
        }

        var found = new Slopes(
            Inflow(),
            byRate ? Along(Nudge, 0, 0) : new(Sensitivity(), kept.Delivered),
            byEnthalpy && pipe.FixedTemperature is null ? Along(0, Nudge, 0) : default,
            Downstream.Node is Junction ? Along(0, 0, Nudge) : default);
        slopes = solved ? found : null;
    }

    /// <summary>
    /// Moves the kept result along its slopes. Returns false if they do not cover the change.
    /// </summary>
    /// <param name="near">The change of a mass fraction that is too small to count.</param>
    private bool FollowSlopes(double near)
    {
        if (slopes is null)
        {
            return false;
        }

        FluidStream inflow = Inflow(), change = inflow + (slopes.Inflow * -1);
        if (CompositionChange(change) > near)
        {
            return false;
        }

        double rate = (Math.Abs(Rate) / keptRate) - 1,
            enthalpy = change.Enthalpy / EnthalpyScale,
            pressure = (Downstream.Node.Pressure / keptPressure) - 1;
        (Slope byRate, Slope byEnthalpy, Slope byPressure) = (slopes.Rate, slopes.Enthalpy, slopes.Pressure);
        Last = kept with
        {
            Needed = kept.Needed + (byRate.Needed * rate) + (byEnthalpy.Needed * enthalpy)
                + (byPressure.Needed * pressure),
            Delivered = kept.Delivered + (byRate.Delivered * rate) + (byEnthalpy.Delivered * enthalpy)
                + (byPressure.Delivered * pressure),
        };
        return true;
    }

    /// <summary>A kilogram of what the node upstream gives.</summary>
    private FluidStream Inflow() => Upstream.Node.StateAs(pipe.Table).Of(Upstream.Mixture);

    /// <summary>
    /// Phases that come to equilibrium in the pipe matter only by the lumps that they bring.
    /// </summary>
    private double CompositionChange(in FluidStream change)
    {
        bool equilibrates = pipe.Table.Boiling is not null || pipe.Table.Lumps is not null;
        double sum = 0;
        for (int k = 0; k < (equilibrates ? CarriedAmounts.FirstTracer : 3); k++)
        {
            sum += Math.Abs(equilibrates ? change.Carried[k] : change.Mass[k]);
        }

        // A little gas has a large volume, so a mass fraction counts many times over.
        const double Weight = 100;
        return Weight * sum;
    }

    /// <summary>The change of a result for a relative change of one of its conditions.</summary>
    private readonly record struct Slope(double Needed, FluidStream Delivered);

    private sealed record Slopes(FluidStream Inflow, Slope Rate, Slope Enthalpy, Slope Pressure);
}
