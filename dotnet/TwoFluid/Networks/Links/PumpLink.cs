using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Networks;

/// <summary>A pump in a run.</summary>
internal sealed class PumpLink(string name, Pump pump, Port from, Port to)
    : MachineLink(name, CurveOf(name, pump), pump.Stages, from, to)
{
    /// <summary>
    /// The gas volume fraction past which a radial stage was limited in Cirilo and Doty's tests.
    /// </summary>
    private const double ToleratedGas = 0.1;

    /// <summary>
    /// Chosen: the speed, rpm, at which a pump that states none is judged, and the loss that is let pass.
    /// </summary>
    private const double UsualRpm = 3500, ToleratedViscousLoss = 0.03;

    /// <summary>
    /// Numerical: a gas-locked pump keeps this part of its curve, so that its rate is defined.
    /// </summary>
    private const double LeastHeadFactor = 1e-3;

    protected override string Kind => "pump";

    protected override double Degrade(double partOfFullSpeed)
    {
        if (pump.Rpm is double rpm)
        {
            double parameter = Math.Min(ViscousParameter(rpm, partOfFullSpeed), ViscousPump.HighestParameter);
            Curve.Derate(ViscousPump.RateFactor(parameter), ViscousPump.EfficiencyFactor(parameter));
        }

        return Math.Max(HeadLeft(), LeastHeadFactor);
    }

    protected override void CheckFluid()
    {
        double gas = GasVolumeFraction, surge = GassyPump.SurgeFraction(From.Node.State.Pressure);
        double most = pump.GasDegradation?.Times[^1] ?? Math.Min(ToleratedGas, surge);
        if (gas > most + 1e-9 && !Warnings.Has("gas"))
        {
            Warn("gas", $"is fed {100 * gas:F0} % gas by volume, " + (pump.GasDegradation is null
                ? $"and keeps {100 * HeadLeft():F0} % of its head by the default rule. A real one may "
                    + $"surge or lock above {100 * most:F0} % gas. Give it the maker's gas_degradation=, "
                    + "raise the suction pressure, or use a Compressor"
                : $"and its gas_degradation ends at {100 * most:F0} %. Extend that, or raise the suction "
                    + "pressure"));
        }

        if (Warnings.Has("viscosity"))
        {
            return;
        }

        double parameter = ViscousParameter(pump.Rpm ?? UsualRpm, Actuator!.Effective);
        double loss = 1 - ViscousPump.RateFactor(Math.Min(parameter, ViscousPump.HighestParameter));
        if (pump.Rpm is null ? loss > ToleratedViscousLoss : parameter > ViscousPump.HighestParameter)
        {
            Warn("viscosity", $"is fed a liquid of {1e6 * Viscosity():G3} cSt, " + (pump.Rpm is null
                ? $"which would take about {100 * loss:F0} % off a curve for water. If the curve is one, "
                    + "give rpm= to have it corrected"
                : "which is past the range of the viscosity correction. Give a curve measured with this "
                    + "liquid"));
        }
    }

    private static HeadCurve CurveOf(string name, Pump pump) => pump is { Stages: > 0, Rpm: null or > 0 }
        ? new(name, pump.Rates, pump.Heads, pump.Efficiencies ?? [pump.Efficiency])
        : throw new InputException(
            $"'{name}' has {pump.Stages} stages and {pump.Rpm} rpm. Both must be positive.");

    private double HeadLeft() => pump.GasDegradation?.At(GasVolumeFraction)
        ?? GassyPump.HeadFactor(GasVolumeFraction, From.Node.State.Pressure);

    private double ViscousParameter(double rpm, double speed) => speed > 0
        ? ViscousPump.Parameter(Viscosity(), speed * Curve.BestRate, speed * speed * Curve.BestHead,
            speed * rpm)
        : double.PositiveInfinity;

    /// <summary>
    /// The kinematic viscosity of the liquids at the suction, as their mean by volume, m²/s.
    /// </summary>
    private double Viscosity()
    {
        (FluidState state, PerPhase mixture) = (From.Node.State, From.Mixture);
        Span<double> row = stackalloc double[PropertyTable.Columns];
        state.Table.Lookup(state.Pressure, state.Temperature, row);
        PerPhase viscosities = new(0, row[(int)Property.OilViscosity], row[(int)Property.WaterViscosity]);
        return mixture.Liquid() > 0 ? mixture.Times(state.Volume).Dot(viscosities) / mixture.Liquid() : 0;
    }
}
