namespace TwoFluid.Solvers;

/// <summary>A state to start a run from, with a value for each cell in every array. SI.</summary>
public sealed record Initial(
    double[] Pressure, double[] Temperature, double[] Holdup, double[] GasVelocity, double[] LiquidVelocity)
{
    /// <summary>The part of <see cref="Holdup"/> that is water, as a fraction of the pipe; none by default.</summary>
    public double[]? WaterHoldup { get; init; }

    /// <summary>Water's velocity where it differs from <see cref="LiquidVelocity"/>, which is then the oil's.</summary>
    public double[]? WaterVelocity { get; init; }

    /// <summary>
    /// The oil's density, to continue a run in which it has less gas in it than the table's; by default the table's.
    /// </summary>
    public double[]? OilDensity { get; init; }

    /// <summary>
    /// All further state, such as compositions and the temperatures in the wall, by the names of a profile's columns.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Dictionary<string, double[]> Phases { get; init; } = [];

    /// <summary>By phase, the results that hold the velocity at each cell's far face.</summary>
    /// <remarks>
    /// The cells' own velocities are those of what leaves them, and so lack the flow back into an outlet.
    /// </remarks>
    internal static string[] FaceVelocities { get; } =
    ["state_velocity[gas]", "state_velocity[oil]", "state_velocity[water]"];

    /// <summary>By phase, the numbers that hold the velocity at the one face that those lack.</summary>
    internal static string[] InletVelocities { get; } =
    ["state_inlet_velocity[gas]", "state_inlet_velocity[oil]", "state_inlet_velocity[water]"];

    /// <summary>
    /// Whether this comes from results of a pipe with a wall, or from a selection of results, without the wall's state.
    /// </summary>
    internal bool HasLostItsWall =>
        Phases.ContainsKey("pressure")
        && !Phases.ContainsKey(Heat.WallState.Signature)
        && (
            Phases.ContainsKey("wall_temperature")
            || !Phases.ContainsKey("regime")
            || !Phases.ContainsKey("gas_density"));

    /// <summary>Continues from a profile of the same fluid, which any solver may have made.</summary>
    public static Initial From(Profile profile)
    {
        OrderedDictionary<string, double[]> c = profile.Columns;
        Dictionary<string, double[]> phases = new(c);
        foreach (string name in InletVelocities.Where(profile.Numbers.ContainsKey))
        {
            phases[name] = [.. Enumerable.Repeat(profile.Numbers[name], c["pressure"].Length)];
        }

        return new(
            c["pressure"],
            c["temperature"],
            c["holdup"],
            c["gas_velocity"],
            c.GetValueOrDefault("oil_velocity") ?? c["liquid_velocity"])
        {
            Phases = phases,
            WaterHoldup = c["water_holdup"],
            OilDensity = c.GetValueOrDefault("oil_density") ?? c["liquid_density"],
            WaterVelocity = c.GetValueOrDefault("water_velocity"),
        };
    }

    /// <summary>
    /// A component's amount in a phase of a cell, counted from 0. It may be given by its library name.
    /// </summary>
    internal double Amount(string phase, string component, int cell)
    {
        double[]? Find(string? name) =>
            name is null ? null : Phases.GetValueOrDefault(ComponentLedger.Key($"{phase}_composition", name));
        return Phases.Count == 0 ? 0 : (Find(component) ?? Find(Thermo.Component.LibraryName(component)))?[cell] ?? 0;
    }

    /// <summary>Puts this state in a pipe, in place of any that it has, at a time (s).</summary>
    internal void Replace(PipeState pipe, double time)
    {
        pipe.ClearFlow();
        pipe.Model.Reset(this);
        Fill(pipe, time);
    }

    /// <summary>Sets a pipe's fluid and wall. The wall's schedules are read at a time (s).</summary>
    internal void Fill(PipeState s, double time = 0)
    {
        Check(s);
        double[][] velocities = [GasVelocity, LiquidVelocity, WaterVelocity ?? LiquidVelocity];
        for (int i = 1; i <= s.Cells; i++)
        {
            double holdup = Holdup[i - 1], water = Math.Min(WaterHoldup?[i - 1] ?? 0, holdup);
            (s.Pressure[i], s.Temperature[i]) = (Pressure[i - 1], s.FixedTemperature ?? Temperature[i - 1]);
            (s.Gas.Fraction[i], s.Oil.Fraction[i]) = (1 - holdup, holdup - water);
            s.Water?.Fraction[i] = water;
        }

        for (int k = 0; k < s.Phases.Length; k++)
        {
            for (int f = 1; f <= s.Cells + 1; f++)
            {
                s.Phases[k].Velocity[f] =
                    Math.Max(velocities[k][Math.Max(f - 2, 0)], 0)
                    + Math.Min(velocities[k][Math.Min(f, s.Cells) - 1], 0);
            }

            double[]? exact = velocities[k].AsSpan().ContainsAnyExcept(0)
                ? Phases.GetValueOrDefault(FaceVelocities[k])
                : null;
            for (int i = 0; i < exact?.Length; i++)
            {
                s.Phases[k].Velocity[i + 2] = exact[i] != 0 ? exact[i] : s.Phases[k].Velocity[i + 2];
            }

            if (exact is not null
                && Phases.GetValueOrDefault(InletVelocities[k]) is [not 0 and var inlet, ..])
            {
                s.Phases[k].Velocity[1] = inlet;
            }
        }

        if (s.OutOfRange() is string reason)
        {
            throw new InputException($"In the initial state {reason}. Plain numbers are in Pa and K.");
        }

        s.Fields.Reset(this);
        WaxDeposit.Resume(s, Phases);
        s.FillFromFractions();
        s.Heat.Resume(Phases, time);
    }

    private void Check(PipeState s)
    {
        foreach (
            double[]? values in new[]
            {
                Pressure, Temperature, Holdup, GasVelocity, LiquidVelocity, WaterHoldup, WaterVelocity, OilDensity,
            }
        )
        {
            if (values is not null && (values.Length != s.Cells || !values.All(double.IsFinite)))
            {
                throw new InputException(
                    $"The initial state needs a finite value for each of the pipe's {s.Cells} cells, got {values.Count(double.IsFinite)}."
                );
            }
        }

        if (Holdup.Concat(WaterHoldup ?? []).Any(value => value is < 0 or > 1))
        {
            throw new InputException("The initial holdups must lie between 0 and 1.");
        }

        if (s.Water is null && WaterHoldup?.Max() > 0)
        {
            throw new InputException(
                $"The initial water_holdup reaches {WaterHoldup.Max():G4}, but the fluid has no water. Add water to the fluid, or leave water_holdup at 0."
            );
        }
    }
}
