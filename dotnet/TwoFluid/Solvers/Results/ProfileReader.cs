namespace TwoFluid.Solvers;

/// <summary>Reads a <see cref="Profile"/> off a pipe's state.</summary>
internal sealed class ProfileReader(PipeState s)
{
    /// <summary>A phase that fills less than this is absent, and is reported at rest.</summary>
    public const double Absent = 1e-14;

    private readonly double[][] velocities = [s.Grid.Field(), s.Grid.Field(), s.Water is null ? [] : s.Grid.Field()];
    private readonly OilWaterColumns? liquids = s.Water is null ? null : new(s.Grid);
    private readonly double[] none = new double[s.Cells];

    /// <param name="time">Of the state, s.</param>
    /// <param name="interval">
    /// The time over which the ends' <see cref="PipeEnd.Passed"/> was gathered; 0 for the present rates.
    /// </param>
    public Profile Read(double time, double interval)
    {
        var profile = new Profile(s.Grid.Mesh, time);
        for (int k = 0; k < s.Phases.Length; k++)
        {
            CellVelocities(s, s.Phases[k], velocities[k]);
        }

        s.Kernels.Label(velocities, s.Scratch, liquids);
        OrderedDictionary<string, double[]> columns = profile.Columns;
        (columns["pressure"], columns["temperature"], columns["holdup"], columns["regime"]) = (
            Cells(s.Pressure), Cells(s.Temperature), Cells(s.Holdup),
            Cells(s.Scratch));
        (columns["gas_velocity"], columns["gas_density"]) = (Cells(velocities[PerPhase.Gas]), Cells(s.Gas.Density));
        (columns["liquid_velocity"], columns["liquid_density"], columns["water_holdup"]) = (
            Cells(velocities[PerPhase.Oil]), Cells(s.Oil.Density), none);
        if (s.Water is not null)
        {
            AddWater(columns, s.Water);
            liquids!.AddTo(columns);
        }

        AddTotals(profile.Numbers, 1, s.Cells);
        s.Heat.Report(columns, profile.Numbers);
        PerPhase Mean(PipeEnd end) => (interval > 0 ? end.Passed * (1 / interval) : end.Rates) * end.Inward;
        profile.SetRates(Mean(s.Inlet), Mean(s.Outlet));
        Array.ForEach(s.Constraints, constraint => constraint.Report(profile));
        for (int k = 0; k < s.Phases.Length; k++)
        {
            columns[Initial.FaceVelocities[k]] = s.Phases[k].Velocity[2..(s.Cells + 2)];
        }

        s.Fields.Report(profile);
        s.Model.Report(profile, interval);
        return profile;
    }

    /// <summary>
    /// The velocity at which a cell's phase leaves it, since that is the one that goes with its holdup.
    /// </summary>
    public static void CellVelocities(PipeState s, PhaseField phase, double[] cells)
    {
        double[] u = phase.Velocity, area = s.FaceArea;
        for (int i = 1; i <= s.Cells; i++)
        {
            cells[i] =
                phase.Fraction[i] < Absent
                    ? 0
                    : ((double.MaxNative(u[i + 1], 0) * area[i + 1]) + (double.MinNative(u[i], 0) * area[i]))
                        / s.Grid.Area[i];
        }
    }

    private void AddWater(OrderedDictionary<string, double[]> columns, PhaseField water)
    {
        (columns["water_holdup"], columns["oil_velocity"], columns["water_velocity"]) = (
            Cells(water.Fraction), Cells(velocities[PerPhase.Oil]),
            Cells(velocities[PerPhase.Water]));
        (columns["oil_density"], columns["water_density"]) = (Cells(s.Oil.Density), Cells(water.Density));
        double[] velocity = columns["liquid_velocity"], density = columns["liquid_density"];
        for (int i = 1; i <= s.Cells; i++)
        {
            double share = s.Holdup[i] > 0 ? water.Fraction[i] / s.Holdup[i] : 0;
            velocity[i - 1] = double.Lerp(velocity[i - 1], velocities[PerPhase.Water][i], share);
            density[i - 1] = double.Lerp(density[i - 1], water.Density[i], share);
        }
    }

    /// <summary>The sums over a run of cells, and the values at the pipe's ends.</summary>
    public void AddTotals(OrderedDictionary<string, double> numbers, int first, int last)
    {
        double mass = 0, oil = 0, water = 0, lost = 0, friction = 0, weight = 0;
        for (int i = first; i <= last; i++)
        {
            double volume = s.Grid.Volume[i];
            mass += volume * s.MixtureDensity[i];
            oil += volume * s.Oil.Mass[i] * s.Oil.SpecificVolume[i];
            water += s.Water is null ? 0 : volume * s.Water.Mass[i] * s.Water.SpecificVolume[i];
            lost += volume * ((s.Heat.Conductance[i] * s.Temperature[i]) - s.Heat.Gain[i]);
            friction += s.Grid.Length[i] * s.Friction[s.Direction[i + 1] > 0 ? i + 1 : i];
            weight += s.Weight[i + 1] / s.Grid.InverseSpan[i + 1];
        }

        // Of a face's span, only the half cell on this side counts.
        double Lower(int face) =>
            face == 1 ? 0 : Numerics.Constants.Gravity * s.MixtureDensity[face - 1] * s.Grid.HalfRise[face - 1];
        weight +=
            (s.Weight[first] / s.Grid.InverseSpan[first])
            - Lower(first)
            - (last == s.Cells ? 0 : (s.Weight[last + 1] / s.Grid.InverseSpan[last + 1]) - Lower(last + 1));
        (numbers["inlet_pressure"], numbers["outlet_pressure"]) = (s.Inlet.Pressure, s.Outlet.Pressure);
        for (int k = 0; k < s.Phases.Length; k++)
        {
            numbers[Initial.InletVelocities[k]] = s.Phases[k].Velocity[first];
        }

        numbers["state_fluid_model"] =
            s.Model.TracksComponents ? 3
            : s.Table.Boiling is not null ? 2
            : s.Model.ChangesPhase ? 1
            : 0;
        (numbers["friction_drop"], numbers["gravity_drop"], numbers["outlet_temperature"]) = (
            friction, weight,
            ExitEnergy.Temperature(s.Outlet));
        (numbers["liquid_inventory"], numbers["water_inventory"], numbers["mass"], numbers["heat_loss"]) = (
            oil + water, water, mass, lost);
        s.Deposit?.AddTotals(numbers, first, last);
        if (s.Water is not null)
        {
            double Held(PhaseField phase) =>
                Enumerable.Range(first, last - first + 1).Sum(i => phase.Mass[i] * s.Grid.Volume[i]);
            (numbers["gas_mass"], numbers["oil_mass"], numbers["water_mass"]) = (
                Held(s.Gas), Held(s.Oil),
                Held(s.Water));
        }
    }

    private double[] Cells(double[] field) => field[1..(s.Cells + 1)];
}
