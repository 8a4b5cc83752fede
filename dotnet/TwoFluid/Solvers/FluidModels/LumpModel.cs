using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// The default fluid model: the phases carry conserved lumps, and each cell is at the equilibrium of its own contents.
/// </summary>
internal sealed class LumpModel<V> : DivisibleModel
    where V : struct, ILane<V>
{
    private readonly PipeState s;
    private readonly LumpCells<V> cells;
    private readonly LumpStart start;
    private readonly PhaseChangeTerms terms;
    private readonly BubblePointCrossing<V> crossing;
    private readonly Relaxation? relaxation;

    /// <summary>For each end, what would enter there; and a workspace for the stream that leaves a cell.</summary>
    private readonly FluidState inlet, outlet, leaving;

    private readonly EquilibriumStream expanding;

    /// <summary>Whether <see cref="terms"/> and the compositions are those of a steady march.</summary>
    private bool marched;

    /// <param name="pipe">The pipe.</param>
    /// <param name="table">Its fluid's lumps.</param>
    /// <param name="relaxationTime">The time in which the phases approach equilibrium, s; 0 for at once.</param>
    public LumpModel(PipeState pipe, LumpTable table, double relaxationTime)
        : base(pipe.Cells)
    {
        relaxation = relaxationTime > 0 ? new(pipe, table, relaxationTime) : null;
        (s, cells, start, terms, crossing) = (pipe, new(pipe, table, relaxation), new(pipe), new(pipe.Grid), new(pipe));
        (inlet, outlet, leaving) = (new(pipe.Table), new(pipe.Table), new(pipe.Table));
        expanding = new(new(pipe.Table));
    }

    public override Equilibrium Enter(PipeEnd end, double pressure, double temperature, double time)
    {
        // A pressure outside the table is taken at its edge: the cell next to it reports the fault.
        FluidState feed = end.Inward > 0 ? inlet : outlet;
        (feed.Source, feed.Tracers) = (end.Boundary, s.Fields.Tracers);
        feed.At(time);
        feed.Set(Math.Clamp(pressure, s.Table.Range.MinPressure, s.Table.Range.MaxPressure), temperature);
        return feed.Entering();
    }

    [SkipLocalsInit]
    public override bool LookUp(CellRange range, bool transfer)
    {
        Aligned<LumpFlash<V>> room = default;
        ref LumpFlash<V> flash = ref cells.NewFlash(ref room);
        bool inside = true;
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            TablePatch<V> patch = cells.Patch(i);
            inside &= !patch.IsExtrapolated;
            if (transfer)
            {
                cells.Split(patch, i, ref flash, predicts: false, slopes: false);
                cells.StoreContents(i, flash, masses: true);
            }

            // The properties always follow from the stored fractions, so that a restored state is the same to the last
            // bit.
            cells.LoadContents(i, ref flash);
            cells.StoreProperties(patch, i, flash);
        }

        return inside;
    }

    public override bool ChangesPhase => true;

    public override bool NeedsWholePipe => relaxation is not null;

    [SkipLocalsInit]
    public override void Predict(CellRange range, double dt, double feedback)
    {
        if (range.HasInlet)
        {
            marched = false;
        }

        relaxation?.Carry(dt);
        Aligned<LumpFlash<V>> room = default;
        ref LumpFlash<V> flash = ref cells.NewFlash(ref room);
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            TablePatch<V> patch = cells.Patch(i);
            cells.Split(patch, i, ref flash, predicts: true, slopes: true);
            flash.Total(cells.Properties(i));
            CompareWithTransported(i, dt, flash);
            crossing.Note(i, flash, cells.Properties(i));
        }

        BalanceKernel<V>.Predict(s, range, dt, feedback, terms);
    }

    public override bool Relinearise(double dt) => crossing.Relinearise(dt);

    public override double Advance(CellRange range, double dt, double feedback)
    {
        relaxation?.Carry(dt);
        return BalanceKernel<V>.Advance(s, range, dt, feedback, terms);
    }

    public override PhaseChangeTerms Equilibrate()
    {
        marched = false;
        LumpProperties<V> tried = default;
        Aligned<LumpFlash<V>> room = default;
        ref LumpFlash<V> flash = ref cells.NewFlash(ref room);
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            TablePatch<V> patch = cells.Patch(i);
            cells.Split(patch, i, ref flash, predicts: false, slopes: true);
            tried.Set(patch, V.Load(s.Temperature, i), flash);
            flash.Total(tried);
            flash.Volume.Store(terms.Volume, terms.VolumeDp, terms.VolumeDt, i);
            flash.Enthalpy.Store(terms.Enthalpy, terms.EnthalpyDp, terms.EnthalpyDt, i);
        }

        return terms;
    }

    public override void Save() => relaxation?.Save();

    public override void Restore() => relaxation?.Restore();

    public override void Visit(StateArchive state)
    {
        marched &= !state.Restoring;
        if (!state.Value("has_lumps", !state.Restoring))
        {
            start.Recover();
            relaxation?.Reset(null);
        }

        state.Part("relaxation", relaxation);
    }

    public override void Reset(Initial? initial)
    {
        marched = false;
        start.Reset(initial);
        relaxation?.Reset(initial);
    }

    public override void Complete()
    {
        if (!marched)
        {
            start.Complete(equilibrate: relaxation?.IsLagging != true);
        }
    }

    /// <summary>In steady flow the same lumps pass every cell, so all cells are flashed at once.</summary>
    [SkipLocalsInit]
    public override double March(FlowPath path, in Feed feed)
    {
        CarriedAmounts rates = feed.State.Contents.In(feed.Rates);
        double change = relaxation?.March(path, feed.State.Temperature) ?? 0;
        Aligned<LumpFlash<V>> room = default;
        ref LumpFlash<V> flash = ref cells.NewFlash(ref room);
        (flash.Light, flash.Middle, flash.Heavy, flash.Water) = (
            rates[LumpTable.Light], rates[LumpTable.Middle], rates[LumpTable.Heavy], rates[LumpTable.Water]);
        (flash.Inhibitor, flash.InhibitorAsWater) = Inhibitor.In(s.Fields.Tracers, rates);
        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            TablePatch<V> patch = cells.Patch(i);
            flash.Read(patch);
            relaxation?.Delay(ref flash.Tie, i, endsStep: false);
            flash.SplitFromScratch(patch);
            cells.StoreContents(i, flash, masses: false);
            cells.StoreProperties(patch, i, flash);
            flash.Total(cells.Properties(i));
            KeepStream(i, flash);
        }

        foreach (PhaseField k in s.Phases)
        {
            for (int j = 0; j < path.Cells; j++)
            {
                int i = path.Cell(j);
                k.Flux[path.ExitFace(j)] = path.Sign * k.TrialMass[i];
                k.Transfer[i] = (k.TrialMass[i] - (path.Sign * k.Flux[path.EntryFace(j)])) * s.Grid.InverseVolume[i];
            }
        }

        marched = true;
        return change;
    }

    public override ExpandingStream? Leaving(int cell, PerPhase fractions)
    {
        // Phases that lag behind equilibrium have no time to change in a throat.
        expanding.State.Tracers = s.Fields.Tracers;
        expanding.Stream = new(fractions, 0, s.Fields.At(cell).In(fractions));
        return relaxation is null ? expanding : null;
    }

    public override (double PerPascal, double PerKelvin) Latent(int cell, int face)
    {
        if (marched)
        {
            return (terms.EnthalpyDp[cell], terms.EnthalpyDt[cell]);
        }

        PerPhase rates = Outflow(cell, face);
        MixtureTotals stream = Flash(cell, rates, s.Pressure[cell], s.Temperature[cell]);
        (double perPascal, double perKelvin, double following) = (
            stream.EnthalpyDp, stream.EnthalpyDt,
            relaxation?.Following(cell) ?? 1);
        for (int k = 0; k < s.Phases.Length; k++)
        {
            (perPascal, perKelvin) = (
                perPascal - (rates[k] * s.Phases[k].EnthalpyDp[cell]),
                perKelvin - (rates[k] * s.Phases[k].EnthalpyDt[cell]));
        }

        return (following * perPascal, following * perKelvin);
    }

    public override double? StreamEnthalpy(int cell, int face, double pressure, double temperature) =>
        Flash(cell, Outflow(cell, face).Fractions(), pressure, temperature).Enthalpy;

    public override void Report(Profile profile, double interval)
    {
        start.Report(profile);
        relaxation?.Report(profile);
    }

    private PerPhase Outflow(int cell, int face) => (s.RatesAt(face) * (face > cell ? 1 : -1)).Positive();

    /// <summary>Brings given masses of a cell's phases to equilibrium at a state.</summary>
    private MixtureTotals Flash(int cell, PerPhase masses, double pressure, double temperature)
    {
        leaving.Tracers = s.Fields.Tracers;
        return leaving.Take(new(masses, 0, s.Fields.At(cell).In(masses)), pressure, temperature);
    }

    /// <summary>
    /// Leaves a steady stream's rates in <see cref="PhaseField.TrialMass"/>, and keeps what phase change adds to its
    /// enthalpy's derivatives.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void KeepStream(int i, in LumpFlash<V> flash)
    {
        V perPascal = flash.Enthalpy.PerPascal, perKelvin = flash.Enthalpy.PerKelvin;
        for (int phase = 0; phase < s.Phases.Length; phase++)
        {
            (PhaseField k, V rate) = (s.Phases[phase], flash.MassOf(phase));
            (perPascal, perKelvin) = (
                perPascal - (rate * V.Load(k.EnthalpyDp, i)),
                perKelvin - (rate * V.Load(k.EnthalpyDt, i)));
            rate.Store(k.TrialMass, i);
        }

        perPascal.Store(terms.EnthalpyDp, i);
        perKelvin.Store(terms.EnthalpyDt, i);
    }

    /// <summary>
    /// Sets what equilibrium adds to the volume and the energy of the transported phases, and the rates of phase
    /// change.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void CompareWithTransported(int i, double dt, in LumpFlash<V> flash)
    {
        V volume = flash.Volume.Value, enthalpy = flash.Enthalpy.Value, real = V.Load(s.Grid.Volume, i) > 0.0;
        for (int phase = 0; phase < s.Phases.Length; phase++)
        {
            PhaseField k = s.Phases[phase];
            V transported = V.Max(V.Load(k.TrialMass, i), 0.0),
                gained = V.Select(real, flash.MassOf(phase) - transported, 0.0);
            V left = V.Load(k.Velocity, i),
                right = V.Load(k.Velocity, i + 1);
            volume -= transported * V.Load(k.SpecificVolume, i);
            enthalpy +=
                (gained * 0.25 * V.MultiplyAdd(left, left, right * right)) - (transported * V.Load(k.Enthalpy, i));
            (gained * (1 / dt)).Store(k.Transfer, i);
        }

        new Sloped<V>(volume, flash.Volume.PerPascal, flash.Volume.PerKelvin).Store(
            terms.Volume, terms.VolumeDp, terms.VolumeDt, i);
        new Sloped<V>(enthalpy, flash.Enthalpy.PerPascal, flash.Enthalpy.PerKelvin).Store(
            terms.Enthalpy, terms.EnthalpyDp, terms.EnthalpyDt, i);
    }
}
