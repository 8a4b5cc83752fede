using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace TwoFluid.Solvers;

/// <content>The balances of volume and energy, which give a step its pressures and temperatures.</content>
internal sealed partial class LocalEquilibrium
{
    public override void Predict(double dt, double feedback)
    {
        Carry(dt);
        fronts.Sharpen(dt);
        for (int i = 1; i <= Pipe.Cells; i++)
        {
            PredictCell(i, dt, feedback);
        }
    }

    public override double Advance(double dt, double feedback)
    {
        PipeState s = Pipe;
        Carry(dt);
        fronts.Sharpen(dt);
        double error = 0;
        for (int i = 1; i <= s.Cells; i++)
        {
            if (s.FixedTemperature is null)
            {
                SubtractHeld(i);
                double heat = Heat(i, dt, feedback) - response.Enthalpy(i, total);
                double warming =
                    (heat * warmings[i].PerJoule) + (warmings[i].PerPascal * s.PressureChange[i]);
                s.Temperature[i] += warming;
                s.Energy[i] += dt * (EnergyInflow(i) + s.Heat.Gain[i]
                    - (s.Heat.Conductance[i] * s.Temperature[i]));
                error = Math.Max(
                    error, Math.Abs(dt * s.Heat.Conductance[i] * warming * warmings[i].PerJoule) / 2);
            }

            s.Pressure[i] += s.PressureChange[i];
            for (int k = 0; k < s.Phases.Length; k++)
            {
                // Until the flash, the rate of transfer holds the step.
                (s.Phases[k].Mass[i], s.Phases[k].Transfer[i]) = (Rows.Dot(Moles.Row(k, i), MolarMasses), dt);
            }
        }

        return error;
    }

    /// <summary>Sets a cell's pressure equation, with its temperature following its energy.</summary>
    private void PredictCell(int i, double dt, double feedback)
    {
        PipeState s = Pipe;
        ref PerPhase amounts = ref held[i];
        double volume = 0, volumeDp = 0, volumeDt = 0, energyDp = -1, capacity = dt * s.Heat.Conductance[i];
        for (int k = 0; k < s.Phases.Length; k++)
        {
            ref readonly BulkPhase bulk = ref Bulk[k][i];
            double moles = amounts[k] = s.Phases[k].Mass[i] * PerMass[k][i];
            volume += moles * bulk.Volume;
            volumeDp += moles * bulk.VolumeDp;
            volumeDt += moles * bulk.VolumeDt;
            energyDp += moles * bulk.EnthalpyDp;
            capacity += moles * bulk.HeatCapacity;
        }

        SubtractHeld(i);
        FlashResponse.Response r = response.Compute(i, amounts, total);
        double perJoule = s.FixedTemperature is null ? 1 / (capacity + r.EnthalpyDt) : 0,
            perPascal = -(energyDp + r.EnthalpyDp) * perJoule,
            warming = (Heat(i, dt, feedback) - r.Enthalpy) * perJoule;
        (warmings[i], volumeDt) = ((perJoule, perPascal), volumeDt + r.VolumeDt);
        SetBalance(
            i, dt, feedback, volume + r.Volume + (volumeDt * warming),
                -(volumeDp + r.VolumeDp) - (volumeDt * perPascal));
    }

    /// <summary>Sets <see cref="total"/> to the moles that the fluxes add to a cell.</summary>
    private void SubtractHeld(int i)
    {
        Span<Four> added = total;
        (Four[] moles, Four[] x) = (Moles.Vectors, X.Vectors);
        (int gas, int oil) = (X.Start(PerPhase.Gas, i), X.Start(PerPhase.Oil, i));
        int water = Pipe.Water is null ? -1 : X.Start(PerPhase.Water, i);
        ref readonly PerPhase amounts = ref held[i];
        for (int n = 0; n < added.Length; n++)
        {
            Four sum = moles[gas + n] - (x[gas + n] * amounts[PerPhase.Gas])
                + (moles[oil + n] - (x[oil + n] * amounts[PerPhase.Oil]));
            added[n] = water < 0 ? sum : sum + (moles[water + n] - (x[water + n] * amounts[PerPhase.Water]));
        }
    }

    /// <summary>The energy that a step brings a cell at its old temperature, J/m³.</summary>
    private double Heat(int i, double dt, double feedback)
    {
        PipeState s = Pipe;
        return EnergyBeyondMotion(i, dt, feedback)
            + (dt * (s.Heat.Gain[i] - (s.Heat.Conductance[i] * s.Temperature[i])));
    }
}
