using TwoFluid.Numerics;
using TwoFluid.Thermo;
using Four = System.Runtime.Intrinsics.Vector256<double>;
using Vectors = System.Runtime.Intrinsics.Vector256;

namespace TwoFluid.Solvers;

/// <summary>Composition tracking with each cell flashed after every step.</summary>
/// <remarks>
/// The equation of state is solved in full only where a cell has moved out of reach of its last solution.
/// Until then <see cref="NearbySplits"/> and <see cref="NearbyProperties"/> serve. The steady solver never
/// uses them.
/// </remarks>
internal sealed partial class LocalEquilibrium : ComponentModel
{
    /// <summary>The least share of the moles that any component has.</summary>
    private const double Trace = 1e-40;

    private readonly Flasher flasher;

    /// <summary>
    /// That of the cells' contents, which holds through a step, and that of the streams that leave them.
    /// </summary>
    private readonly FlashResponse response, latentResponse;

    private readonly ComponentFronts fronts;

    /// <summary>Each cell's last flash, to start the next from.</summary>
    private readonly double[] memory;

    private readonly NearbySplits splits;
    private readonly NearbyProperties properties;

    /// <summary>The moles of each component in the cell at hand.</summary>
    private readonly Four[] total;

    /// <summary>The moles per m³ of each cell's phases as the step began.</summary>
    private readonly PerPhase[] held;

    /// <summary>
    /// Each cell's warming per joule in a cubic metre and per pascal, in the step being tried.
    /// </summary>
    private readonly (double PerJoule, double PerPascal)[] warmings;

    private bool stepping;

    /// <param name="pipe">Whose cells are flashed.</param>
    /// <param name="fluid">The components.</param>
    /// <param name="reach">Scales how far a solution is reused; with 0, every flash is a full one.</param>
    public LocalEquilibrium(PipeState pipe, CompositionalFluid fluid, double reach)
        : base(pipe, fluid, stable: true)
    {
        (flasher, fronts, total) = (fluid.CreateFlasher(), new(this), NewRow());
        (response, latentResponse) = (new(this), new(this));
        (splits, properties) =
            (new(fluid.Mixture, pipe.Cells + 2, pipe.Phases.Length, reach), new(this, reach));
        (memory, held) = (new double[(pipe.Cells + 2) * flasher.MemoryLength], new PerPhase[pipe.Cells + 2]);
        warmings = new (double, double)[pipe.Cells + 2];
        Keep(("flash", memory));
    }

    /// <summary>The number of times that a cell has been flashed in full in a step.</summary>
    public long FullFlashes { get; private set; }

    protected override double[] Guesses => memory;

    protected override NearbySplits? EndSplits => stepping ? splits : null;

    public override void Save()
    {
        base.Save();
        stepping = true;
    }

    public override void Restore()
    {
        base.Restore();
        splits.Restore();
        properties.Anchors.Restore();
    }

    public override void Commit()
    {
        base.Commit();
        splits.Anchors.Commit();
        properties.Anchors.Commit();
        stepping = false;
    }

    public override void Reset(Initial? initial)
    {
        base.Reset(initial);
        splits.Anchors.Clear();
        properties.Anchors.Clear();
        stepping = false;
    }

    public override void Visit(StateArchive state)
    {
        base.Visit(state);
        splits.Visit(state, "flash_anchors");
        properties.Anchors.Visit(state, "property_anchors");
    }

    public override bool LookUp(bool transfer)
    {
        for (int i = 1; i <= Pipe.Cells; i++)
        {
            bool flashed = false;
            if (transfer && !(Pipe.Table.Range.Contains(Pipe.Pressure[i], Pipe.Temperature[i])
                && Settle(i, out flashed)))
            {
                return false;
            }

            bool covered = !flashed && IsCovered(i, aged: transfer);
            if (!covered && !transfer)
            {
                Describe(i);
                continue;
            }

            if (!covered)
            {
                AnchorProperties(i);
            }

            DescribeNearby(i);
        }

        return true;
    }

    public override double March(FlowPath path, in Feed feed)
    {
        double change = 0;
        for (int j = 0; j < path.Cells; j++)
        {
            Receive(path, j);
            Flash(path.Cell(j));
            change = Math.Max(change, Send(path, j));
            Describe(path.Cell(j));
        }

        // The flash's own tolerance is coarser than the march's.
        return change / 100;
    }

    public override (double PerPascal, double PerKelvin) Latent(int cell, int face)
    {
        PerPhase rates = default;
        for (int k = 0; k < Pipe.Phases.Length; k++)
        {
            rates[k] = Donor(k, face) == cell ? Math.Abs(MolarFlux(k, face)) : 0;
        }

        if (!(rates.Sum > 1e-100))
        {
            return default;
        }

        Array.Clear(total);
        FlashResponse.Response latent = latentResponse.Compute(cell, rates, total);
        return (latent.EnthalpyDp, latent.EnthalpyDt);
    }

    protected override BulkPhase DescribeEntering(int k, int ghost, double pressure, double temperature)
    {
        if (stepping && properties.Covers(k, ghost, pressure, temperature, aged: true))
        {
            return properties.Describe(k, ghost, pressure, temperature);
        }

        BulkPhase exact = base.DescribeEntering(k, ghost, pressure, temperature);
        if (stepping)
        {
            properties.Anchor(k, ghost, pressure, temperature, exact, 0);
        }

        return exact;
    }

    /// <summary>Flashes what was given, and fills the cell with the result.</summary>
    protected override void Adopt(int i, Initial? initial)
    {
        PipeState s = Pipe;
        Describe(i);
        for (int k = 0; k < s.Phases.Length; k++)
        {
            for (int c = 0; c < Count; c++)
            {
                Moles[k, i][c] = X[k, i][c] * s.Phases[k].Fraction[i] / Bulk[k][i].Volume;
            }
        }

        Flash(i);
        PerPhase volumes = default;
        for (int k = 0; k < s.Phases.Length; k++)
        {
            volumes[k] = Place(k, i);
        }

        Describe(i);
        volumes /= new PerPhase(s.Gas.Density[i], s.Oil.Density[i], s.Liquids[^1].Density[i]);
        for (int k = 0; k < s.Phases.Length; k++)
        {
            s.Phases[k].Fraction[i] = volumes[k] / volumes.Sum;
        }
    }

    /// <summary>
    /// Ends a step in a cell that has its new pressure and temperature. Returns false if it cannot.
    /// </summary>
    /// <param name="i">The cell.</param>
    /// <param name="flashed">Whether that took a full flash.</param>
    private bool Settle(int i, out bool flashed)
    {
        PipeState s = Pipe;
        SumMoles(i);
        PerPhase amounts = held[i];
        flashed =
            !(FloorMoles() && splits.TrySplit(i, s.Pressure[i], s.Temperature[i], total, ref amounts, X));
        if (flashed)
        {
            try
            {
                RememberPhases(i);
                Flash(i);
            }
            catch (SolverException)
            {
                return false;
            }

            splits.Anchor(i, flasher);
            FullFlashes++;
        }

        for (int k = 0; k < s.Phases.Length; k++)
        {
            PhaseField phase = s.Phases[k];
            double mass = flashed ? Place(k, i) : amounts[k] * MolarMass(k, i);
            (phase.Mass[i], phase.Transfer[i]) = (mass, (mass - phase.Mass[i]) / phase.Transfer[i]);
        }

        return true;
    }

    /// <summary>
    /// Lets a full flash start from the cell's phases of a step ago, which are newer than its last.
    /// </summary>
    private void RememberPhases(int i)
    {
        Span<double> own = memory.AsSpan(i * flasher.MemoryLength, flasher.MemoryLength);
        double moles = held[i].Sum;
        for (int k = 0, place = 0; k < Pipe.Phases.Length && splits.Anchors[i].Pressure > 0; k++)
        {
            if (held[i][k] > 0)
            {
                PhaseSplit.Save(own, place++, held[i][k] / moles, X[k, i]);
            }
        }
    }

    /// <summary>
    /// Leaves a trace of every component, as a flash does. Returns whether there is any fluid.
    /// </summary>
    private bool FloorMoles()
    {
        double floor = Trace * Rows.Sum(total);
        foreach (ref Four moles in total.AsSpan())
        {
            moles = Vectors.MaxNative(moles, Vectors.Create(floor));
        }

        Rows.Numbers(total)[Count..].Clear();
        return floor > 0;
    }

    /// <summary>Whether all the phases that a cell holds are within reach of their anchors.</summary>
    private bool IsCovered(int i, bool aged)
    {
        bool any = false;
        for (int k = 0; k < Pipe.Phases.Length; k++)
        {
            if (Holds(k, i) && !(any = properties.Covers(k, i, Pipe.Pressure[i], Pipe.Temperature[i], aged)))
            {
                return false;
            }
        }

        return any;
    }

    private bool Holds(int k, int i) => MolarMass(k, i) > 0;

    private void AnchorProperties(int i)
    {
        (double oil, double water) = Describe(i);
        for (int k = 0; k < Pipe.Phases.Length; k++)
        {
            if (Holds(k, i))
            {
                properties.Anchor(
                    k, i, Pipe.Pressure[i], Pipe.Temperature[i], Bulk[k][i], k == PerPhase.Oil ? oil : water);
            }
        }
    }

    private void DescribeNearby(int i)
    {
        PipeState s = Pipe;
        (double p, double t) = (s.Pressure[i], s.Temperature[i]);
        PerPhase tensions = default;
        for (int k = 0; k < s.Phases.Length; k++)
        {
            bool present = Holds(k, i);
            ref BulkPhase bulk = ref Bulk[k][i];
            bulk = present ? properties.Describe(k, i, p, t) : Thermo.Tabled(k, p, t);
            bulk.Store(s.Phases[k], i);
            tensions[k] = present && k != PerPhase.Gas ? properties.Tension(k, i, p, t) : 0;
        }

        Thermo.SetTensions(s, i, (tensions[PerPhase.Oil], tensions[PerPhase.Water]));
    }

    /// <summary>
    /// Shares a cell's <see cref="ComponentModel.Moles"/> out among the phases at equilibrium, with each component's
    /// sum kept to rounding.
    /// </summary>
    private void Flash(int i)
    {
        SumMoles(i);
        Span<double> total = Rows.Numbers(this.total)[..Count];
        double floor = Trace * Dense.Sum(total);
        flasher.Flash(
            Pipe.Pressure[i], Pipe.Temperature[i], total,
            memory.AsSpan(i * flasher.MemoryLength, flasher.MemoryLength));
        ReadOnlySpan<EosPhase?> phases = [flasher.Gas, flasher.Oil, flasher.Water];
        for (int c = 0; c < Count; c++)
        {
            double found = 0;
            foreach (EosPhase? phase in phases)
            {
                found += phase is null ? 0 : phase.Amount * phase.X[c];
            }

            // A trace of every component tells the response where more of it would go.
            total[c] = Math.Max(total[c], floor) / found;
        }

        for (int k = 0; k < Pipe.Phases.Length; k++)
        {
            Span<double> moles = Moles[k, i];
            for (int c = 0; c < Count; c++)
            {
                moles[c] = phases[k] is EosPhase phase ? total[c] * phase.Amount * phase.X[c] : 0;
            }
        }
    }

    private void SumMoles(int i)
    {
        Span<Four> sum = total;
        ReadOnlySpan<Four> gas = Moles.Row(PerPhase.Gas, i), oil = Moles.Row(PerPhase.Oil, i),
            water = Pipe.Water is null ? [] : Moles.Row(PerPhase.Water, i);
        for (int n = 0; n < sum.Length; n++)
        {
            sum[n] = water.IsEmpty ? gas[n] + oil[n] : gas[n] + oil[n] + water[n];
        }
    }
}
