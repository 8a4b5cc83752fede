using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;
using Four = System.Runtime.Intrinsics.Vector256<double>;

namespace TwoFluid.Solvers;

/// <summary>
/// Gives each phase in each cell a composition, which the phase fluxes carry. What crosses between the phases is left
/// to a subclass.
/// </summary>
internal abstract class ComponentModel : FluidModel
{
    /// <summary>Mole fractions; all zero for a phase that is absent. The ghosts hold what would enter.</summary>
    public readonly ComponentField X;

    /// <summary>Partial molar enthalpies and volumes.</summary>
    public readonly ComponentField Enthalpies, Volumes;

    /// <summary>
    /// Moles per m³ of pipe once the fluxes have acted. In a steady march, the moles per second that enter.
    /// </summary>
    public readonly ComponentField Moles;

    /// <summary>By phase and slot.</summary>
    public readonly BulkPhase[][] Bulk;

    /// <summary>
    /// By phase and slot: one over the molar mass, or 0, as <see cref="Carry"/> last found it.
    /// </summary>
    public readonly double[][] PerMass;

    /// <summary>Of the components, as a row.</summary>
    public readonly Four[] MolarMasses;

    private readonly Feeds feeds;
    private readonly ComponentLedger ledger;
    private readonly List<(string Name, double[] Field, double[] Saved)> kept = [];
    private readonly List<(string Name, ComponentField Field, Four[] Saved)> keptRows = [];
    private Boundary? inlet, outlet;
    private Schedule[] schedules = [];
    private Initial? initial;

    /// <summary>
    /// Whether the outlet is a separator, from which flows back what the line has been delivering to it.
    /// </summary>
    private bool delivers;

    protected ComponentModel(PipeState pipe, Fluid fluid, bool stable)
    {
        (Pipe, Thermo) = (pipe, new(fluid, pipe.Table, stable));
        Count = Thermo.MolarMass.Length;
        (X, Enthalpies, Volumes, Moles) = (new(pipe, Count), new(pipe, Count), new(pipe, Count), new(pipe, Count));
        Bulk = [.. pipe.Phases.Select(_ => new BulkPhase[pipe.Cells + 2])];
        (PerMass, MolarMasses) =
            ([.. pipe.Phases.Select(_ => new double[pipe.Cells + 2])], Rows.Of(Thermo.MolarMass));
        (feeds, ledger) = (new(Thermo), new(this));
        Keep("composition", X);
        Keep([.. pipe.Phases.Select((k, index) => ($"transfer{index}", k.Transfer))]);
    }

    public override bool TracksComponents => true;

    public PipeState Pipe { get; }

    public PhaseThermo Thermo { get; }

    /// <summary>The mole fractions of what fills the pipe at rest, where they are not the fluid's own.</summary>
    public double[]? Filling { get; set; }

    /// <summary>The number of components.</summary>
    public int Count { get; }

    /// <summary>A phase's molar mass in a slot; 0 where it is absent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MolarMass(int k, int i) => Rows.Dot(X.Row(k, i), MolarMasses);

    public Four[] NewRow() => new Four[MolarMasses.Length];

    /// <summary>The slot that a phase's flow through a face comes from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Donor(int k, int face) => Pipe.Phases[k].Flux[face] > 0 ? face - 1 : face;

    /// <summary>A phase's moles per second through a face.</summary>
    public double MolarFlux(int k, int face) =>
        MolarMass(k, Donor(k, face)) is > 0 and double mass ? Pipe.Phases[k].Flux[face] / mass : 0;

    /// <summary>
    /// The kept field, if any, that only starts the next iteration, and whose layout may therefore change.
    /// </summary>
    protected virtual double[]? Guesses => null;

    /// <summary>The earlier flashes that the ends may reuse now, if any.</summary>
    protected virtual NearbySplits? EndSplits => null;

    public override void Attach(Boundary inlet, Boundary outlet)
    {
        Boundary[] both = [inlet, outlet];
        Array.ForEach(both, feeds.Check);
        (this.inlet, this.outlet, delivers) = (
            inlet, outlet,
            outlet is FixedPressure { Composition: null } && inlet is Closed or Flow { Reverses: false }
        );
        schedules =
        [
            .. both.SelectMany(Feeds.Schedules)
                .Concat(both.Select(end => (end as PhaseFlow)?.LiquidTemperature).OfType<Schedule>())
                .Where(s => s.Times.Length > 1),
        ];
    }

    public override double NextBreak(double time)
    {
        double next = double.PositiveInfinity;
        foreach (Schedule schedule in schedules)
        {
            next = Math.Min(next, schedule.NextBreak(time));
        }

        return next;
    }

    public override Equilibrium Enter(PipeEnd end, double pressure, double temperature, double time)
    {
        PipeState s = Pipe;
        Boundary? boundary = end.Inward > 0 ? inlet : outlet;
        double liquid = s.FixedTemperature ?? (boundary as PhaseFlow)?.LiquidTemperature?.At(time) ?? temperature;
        pressure = Math.Clamp(pressure, s.Table.Range.MinPressure, s.Table.Range.MaxPressure);
        double? waterShare = feeds.Enter(
            boundary, pressure, temperature, liquid, time,
                EndSplits is { } splits ? (splits, end.Ghost, X) : null);

        bool sink = end.Inward < 0 && delivers;
        PerPhase density = new(1, 1, 1), enthalpy = default;
        for (int k = 0, ghost = end.Ghost; k < s.Phases.Length; k++)
        {
            (sink && MolarMass(k, end.Cell) > 0 ? X[k, end.Cell] : feeds.X[k]).CopyTo(X[k, ghost]);
            BulkPhase phase = DescribeEntering(k, ghost, pressure, k == PerPhase.Gas ? temperature : liquid);
            (density[k], enthalpy[k]) = (phase.Density, phase.Enthalpy / phase.MolarMass);
        }

        return new(
            Thermo.Fluid is null ? new Equilibrium(s.Table, pressure, temperature).Share : feeds.Share,
            density, enthalpy, temperature, waterShare);
    }

    public override void Save()
    {
        foreach ((_, double[] field, double[] saved) in kept)
        {
            field.CopyTo(saved, 0);
        }

        keptRows.ForEach(static each => each.Field.Vectors.CopyTo(each.Saved, 0));
    }

    public override void Restore()
    {
        foreach ((_, double[] field, double[] saved) in kept)
        {
            saved.CopyTo(field, 0);
        }

        keptRows.ForEach(static each => each.Saved.CopyTo(each.Field.Vectors, 0));
    }

    public override void Visit(StateArchive state)
    {
        state.Layout("molar_mass", Thermo.MolarMass, 1e-4);
        keptRows.ForEach(each => each.Field.Visit(state, each.Name));
        foreach ((string name, double[] field, _) in kept)
        {
            if (field == Guesses)
            {
                state.Guesses(name, field);
                continue;
            }

            // The phases' own fields have lane padding, which differs between machines.
            state.Values(name, Pipe.Phases.Any(k => k.Transfer == field) ? field.AsSpan(0, Pipe.Cells + 2) : field);
        }

        ledger.Visit(state);
    }

    public override void Commit() => ledger.Commit();

    public override void Reset(Initial? initial)
    {
        this.initial = initial;
        for (int k = 0; k < Pipe.Phases.Length; k++)
        {
            for (int i = 1; i <= Pipe.Cells; i++)
            {
                X[k, i].Clear();
            }
        }
    }

    public override void Complete()
    {
        for (int i = 1; i <= Pipe.Cells; i++)
        {
            bool known = true;
            for (int k = 0; k < Pipe.Phases.Length; k++)
            {
                known &= !(Pipe.Phases[k].Fraction[i] > 0) || MolarMass(k, i) > 0;
            }

            if (!known)
            {
                Fill(i);
                Adopt(i, initial);
            }
        }
    }

    public override void Report(Profile profile, double interval)
    {
        if (Thermo.Fluid is not null)
        {
            ledger.Report(profile, interval);
        }
    }

    /// <summary>Makes fields part of the state that a rejected step restores and a checkpoint holds.</summary>
    protected void Keep(params (string Name, double[] Values)[] fields) =>
        kept.AddRange(fields.Select(field => (field.Name, field.Values, new double[field.Values.Length])));

    protected void Keep(string name, ComponentField field) =>
        keptRows.Add((name, field, new Four[field.Vectors.Length]));

    /// <summary>A phase's temperature in a cell.</summary>
    protected virtual double Temperature(int k, int i) => Pipe.Temperature[i];

    /// <summary>Takes up a cell whose phases have just been given their compositions.</summary>
    protected abstract void Adopt(int i, Initial? initial);

    /// <summary>The properties of a phase that enters with the composition of a ghost.</summary>
    protected virtual BulkPhase DescribeEntering(int k, int ghost, double pressure, double temperature) =>
        Thermo.Describe(k, pressure, temperature, X[k, ghost], Enthalpies[k, ghost], Volumes[k, ghost]);

    /// <summary>
    /// Sets a cell's properties from its compositions. Returns the tensions that they gave.
    /// </summary>
    protected (double Oil, double Water) Describe(int i)
    {
        PipeState s = Pipe;
        Span<bool> present = stackalloc bool[3];
        for (int k = 0; k < s.Phases.Length; k++)
        {
            present[k] = MolarMass(k, i) > 0;
            Bulk[k][i] = present[k]
                ? Thermo.Describe(k, s.Pressure[i], Temperature(k, i), X[k, i], Enthalpies[k, i], Volumes[k, i])
                : Thermo.Tabled(k, s.Pressure[i], s.Temperature[i]);
            Bulk[k][i].Store(s.Phases[k], i);
        }

        (double, double) tensions =
            Thermo.Tensions(s, i, present[PerPhase.Gas], present[PerPhase.Oil], present[PerPhase.Water]);
        Thermo.SetTensions(s, i, tensions);
        return tensions;
    }

    /// <summary>Sets <see cref="Moles"/> to what the present fluxes leave in each cell after a step.</summary>
    protected void Carry(double dt)
    {
        PipeState s = Pipe;
        ledger.Try(dt);
        for (int k = 0; k < s.Phases.Length; k++)
        {
            double[] flux = s.Phases[k].Flux, perMass = PerMass[k];
            for (int i = 0; i <= s.Cells + 1; i++)
            {
                perMass[i] = MolarMass(k, i) is > 0 and double mass ? 1 / mass : 0;
            }

            for (int i = 1; i <= s.Cells; i++)
            {
                double scale = dt * s.Grid.InverseVolume[i];
                double leaving = double.MaxNative(flux[i + 1], 0) - double.MinNative(flux[i], 0);
                double stays = (s.Phases[k].Mass[i] - (scale * leaving)) * perMass[i],
                    left = scale * double.MaxNative(flux[i], 0) * perMass[i - 1],
                    right = -scale * double.MinNative(flux[i + 1], 0) * perMass[i + 1];
                Span<Four> moles = Moles.Row(k, i), own = X.Row(k, i), before = X.Row(k, i - 1),
                    after = X.Row(k, i + 1);
                for (int n = 0; n < moles.Length; n++)
                {
                    moles[n] = (stays * own[n]) + (left * before[n]) + (right * after[n]);
                }
            }
        }
    }

    /// <summary>Gives a phase in a cell the composition of its <see cref="Moles"/>, and returns their mass.</summary>
    protected double Place(int k, int i)
    {
        Span<double> x = X[k, i];
        Moles[k, i].CopyTo(x);
        double mass = Dense.Dot(x, Thermo.MolarMass);
        if (mass > 1e-100)
        {
            Dense.Normalise(x);
            return mass;
        }

        x.Clear();
        return 0;
    }

    /// <summary>Sets <see cref="Moles"/> to the steady flow into the j-th cell of a path.</summary>
    protected void Receive(FlowPath path, int j)
    {
        for (int k = 0; k < Pipe.Phases.Length; k++)
        {
            Span<double> moles = Moles[k, path.Cell(j)], x = X[k, path.Cell(j - 1)];
            double rate = Math.Max(path.Sign * MolarFlux(k, path.EntryFace(j)), 0);
            for (int c = 0; c < Count; c++)
            {
                moles[c] = rate * x[c];
            }
        }
    }

    /// <summary>
    /// Sends the j-th cell's <see cref="Moles"/> on. Returns the largest change of a phase's rate, over the whole.
    /// </summary>
    protected double Send(FlowPath path, int j)
    {
        int i = path.Cell(j), f = path.ExitFace(j);
        double change = 0, total = 1e-300;
        for (int k = 0; k < Pipe.Phases.Length; k++)
        {
            PhaseField phase = Pipe.Phases[k];
            double rate = Place(k, i);
            (change, total) = (Math.Max(change, Math.Abs((path.Sign * rate) - phase.Flux[f])), total + rate);
            (phase.Flux[f], phase.Transfer[i]) = (
                path.Sign * rate,
                (rate - (path.Sign * phase.Flux[path.EntryFace(j)])) * Pipe.Grid.InverseVolume[i]);
        }

        return change / total;
    }

    /// <summary>The energy that the flow brings into a cell, W/m³.</summary>
    protected double EnergyInflow(int i) => (Pipe.EnergyFlux[i] - Pipe.EnergyFlux[i + 1]) * Pipe.Grid.InverseVolume[i];

    /// <summary>
    /// The part of the energy that a step brings a cell, J/m³, which is neither wall heat, nor enthalpy that the phases
    /// carry.
    /// </summary>
    /// <remarks>It includes the part of the cell's standing error in energy that the step removes.</remarks>
    protected double MechanicalHeat(int i, double dt, double feedback)
    {
        double heat = EnergyBeyondMotion(i, dt, feedback);
        for (int k = 0; k < Pipe.Phases.Length; k++)
        {
            heat -= dt * Pipe.Grid.InverseVolume[i] * (EnthalpyFlux(k, i) - EnthalpyFlux(k, i + 1));
        }

        return heat;
    }

    /// <summary>The same with the enthalpy that the phases carry.</summary>
    protected double EnergyBeyondMotion(int i, double dt, double feedback)
    {
        PipeState s = Pipe;
        double heat = (dt * EnergyInflow(i)) + (feedback * (s.Energy[i] + s.Pressure[i])),
            scale = dt * s.Grid.InverseVolume[i], height = Constants.Gravity * s.Grid.Elevation[i];
        foreach (PhaseField phase in s.Phases)
        {
            double[] u = phase.Velocity;
            double motion = (((u[i] * u[i]) + (u[i + 1] * u[i + 1])) / 4) + height;

            // Mass that changes phase takes its kinetic energy along, so only the last step's share of it counts.
            double gained = (scale * (phase.Flux[i] - phase.Flux[i + 1])) + (dt * phase.Transfer[i]);
            heat -= (gained * motion) + (feedback * phase.Mass[i] * (phase.Enthalpy[i] + motion));
        }

        return heat;
    }

    /// <summary>A phase's enthalpy flow through a face, W.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected double EnthalpyFlux(int k, int face) =>
        Pipe.Phases[k].Flux[face] * Pipe.Phases[k].Enthalpy[Donor(k, face)];

    /// <summary>
    /// Sets a cell's pressure equation from the volume that its contents would fill and that volume's fall per pascal.
    /// </summary>
    protected void SetBalance(int i, double dt, double feedback, double volume, double compression)
    {
        const double LeastCompressibility = 1e-10; // 1/Pa
        double rate = Pipe.Grid.Volume[i] / dt;
        Pipe.Production[i] = (volume - 1 - ((1 - feedback) * Pipe.VolumeError[i])) * rate;
        Pipe.Capacity[i] = Math.Max(compression, LeastCompressibility) * rate;
    }

    /// <summary>
    /// Gives the phases that fill a cell their initial compositions, or else those of the fluid at equilibrium there.
    /// </summary>
    private void Fill(int i)
    {
        PipeState s = Pipe;
        if (Thermo.Fluid is CompositionalFluid fluid)
        {
            feeds.Split(s.Pressure[i], s.Temperature[i], Filling ?? fluid.Feed);
            double[]? Given(string phase)
            {
                double[] x = [.. fluid.ComponentNames.Select(name => initial?.Amount(phase, name, i - 1) ?? 0)];
                return Dense.Normalise(x) > 0 ? x : null;
            }

            double? water = feeds.OnlyWater ? 1 : null;
            (double[]? Oil, double[]? Water) parts = (Given("oil"), Given("water"));
            water =
                parts != default ? null
                : Given("liquid") is double[] liquid ? feeds.SplitLiquid(s.Pressure[i], s.Temperature[i], liquid)
                : water;
            Given("gas")?.CopyTo(feeds.X[PerPhase.Gas], 0);
            parts.Oil?.CopyTo(feeds.X[PerPhase.Oil], 0);
            parts.Water?.CopyTo(feeds.X[PerPhase.Water], 0);
            if (water is double share && s.Water is not null)
            {
                double holdup = s.Oil.Fraction[i] + s.Water.Fraction[i];
                double Volume(int k, double mass) =>
                    mass > 0
                        ? mass
                            / Thermo
                                .Describe(
                                    k, s.Pressure[i], s.Temperature[i], feeds.X[k], Enthalpies[k, i], Volumes[k, i])
                                .Density
                        : 0;
                double cut =
                    Volume(PerPhase.Water, share) / (Volume(PerPhase.Water, share) + Volume(PerPhase.Oil, 1 - share));
                (s.Oil.Fraction[i], s.Water.Fraction[i]) = (holdup * (1 - cut), holdup * cut);
            }
        }

        for (int k = 0; k < s.Phases.Length; k++)
        {
            if (s.Phases[k].Fraction[i] > 0 && MolarMass(k, i) == 0)
            {
                feeds.X[k].CopyTo(X[k, i]);
            }
        }
    }
}
