using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>All the quantities that a pipe's phases carry: its fluid model's lumps, and the run's tracers.</summary>
/// <remarks>
/// Whatever is registered here is transported, exchanged with the nodes, restored after a rejected step and kept in
/// checkpoints.
/// </remarks>
internal sealed class FieldSet(PipeState s) : IStateful
{
    /// <summary>Carriers that are less than this share of a cell's mass keep a tracer's last value.</summary>
    public const double LeastCarrier = 1e-12;

    private static readonly string[] PhaseNames = ["gas", "oil", "water"];

    private readonly List<(string Name, double[] Values, double[] Saved)> kept = [];
    private readonly FieldFronts fronts = new(s);

    /// <summary>
    /// The time for which a tracer grows in each cell: the step, or 0 where it has no carrier.
    /// </summary>
    private double[] span = [];

    private (Tracer Tracer, CarriedField Field, double[] Value)[] tracked = [];
    private bool lumpsHaveFront;

    public CarriedField[] All { get; private set; } = [];

    public Tracer[] Tracers { get; private set; } = [];

    /// <summary>The tracers that are dissolved in the water and so hold it back from the gas.</summary>
    public (Inhibitor Inhibitor, CarriedField Field)[] Inhibitors { get; private set; } = [];

    /// <summary>Whether the pipe has water, and the run has an inhibitor that it may hold.</summary>
    public bool HasInhibitedWater => Inhibitors.Length > 0 && s.Water is not null;

    /// <summary>Registers a quantity that the fluid model divides between the phases that carry it.</summary>
    public CarriedField Add(string name, int slot, PerPhase carriers)
    {
        double[]?[] fractions =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(k => k < s.Phases.Length && carriers[k] > 0 ? Keep($"{name}.{PhaseNames[k]}") : null),
        ];
        All = [.. All, new(name, slot, fractions, s.Grid)];
        return All[^1];
    }

    /// <summary>
    /// Registers a tracer. All the pipes and nodes of a run must have the same ones, in the same order.
    /// </summary>
    public void Add(Tracer tracer)
    {
        int slot = CarriedAmounts.FirstTracer + Tracers.Length;
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(slot, CarriedAmounts.Count);
        double[] value = Keep(tracer.Name);
        span = s.Grid.Field();
        var field = new CarriedField(
            tracer.Name, slot,
            [.. Enumerable.Range(0, 3).Select(k => tracer.Carriers[k] > 0 ? value : null)],
            s.Grid);
        (All, Tracers, tracked) = ([.. All, field], [.. Tracers, tracer], [.. tracked, (tracer, field, value)]);
        Inhibitors = tracer is Inhibitor inhibitor ? [.. Inhibitors, (inhibitor, field)] : Inhibitors;
    }

    /// <summary>A tracer's value in each cell and ghost; null if it is not registered.</summary>
    public double[]? ValuesOf(Tracer tracer) => Array.Find(tracked, entry => entry.Tracer == tracer).Value;

    /// <summary>What a kilogram of each phase carries in a cell or a ghost.</summary>
    public PhaseContents At(int slot)
    {
        PhaseContents contents = default;
        foreach (CarriedField field in All)
        {
            for (int k = 0; k < 3; k++)
            {
                contents[k][field.Slot] = field.Fraction[k]?[slot] ?? 0;
            }
        }

        return contents;
    }

    /// <summary>Sets that.</summary>
    public void Put(int slot, in PhaseContents contents)
    {
        foreach (CarriedField field in All)
        {
            for (int k = 0; k < 3; k++)
            {
                field.Fraction[k]?[slot] = contents[k][field.Slot];
            }
        }
    }

    /// <summary>The next time at which a tracer's value in what enters changes its slope.</summary>
    public double NextBreak(double time)
    {
        double next = double.PositiveInfinity;
        foreach (Tracer tracer in Tracers)
        {
            next = Math.Min(
                next,
                Math.Min(tracer.NextBreak(s.Inlet.Boundary, time), tracer.NextBreak(s.Outlet.Boundary, time)));
        }

        return next;
    }

    /// <summary>Looks for fronts in the state that a step starts from. Returns whether there may be any.</summary>
    public bool FindFronts()
    {
        lumpsHaveFront =
            s.Table.Lumps is not null && All is [{ Slot: LumpTable.Light } light, ..] && fronts.HasFront(light);
        return lumpsHaveFront || tracked.Length > 0;
    }

    /// <summary>Adds the second-order part to the transported amounts, and its enthalpy to the energy fluxes.</summary>
    /// <remarks>The trial at the old velocities needs only the amounts that the fluid model reads.</remarks>
    public void Sharpen(double dt, bool trial)
    {
        if (lumpsHaveFront)
        {
            fronts.SharpenLumps(All[0], dt);
        }

        foreach ((Tracer tracer, CarriedField field, double[] value) in tracked)
        {
            if (!trial || tracer is Inhibitor)
            {
                fronts.SharpenTracer(tracer, field, value, dt);
            }
        }
    }

    /// <summary>
    /// Ends a step: spreads each tracer's transported amount over its carriers' new masses, and lets it grow.
    /// </summary>
    public void UpdateTracers(double dt)
    {
        foreach ((Tracer tracer, CarriedField field, double[] value) in tracked)
        {
            for (int i = 1; i <= s.Cells; i++)
            {
                double carrier = tracer.Carriers.Dot(s.MassIn(i));
                bool carried = carrier > LeastCarrier * s.MixtureDensity[i];
                (value[i], span[i]) = carried ? (field.Amount[i] / carrier, dt) : (value[i], 0);
            }

            tracer.Grow(s, value, span);
        }
    }

    /// <summary>
    /// Sets the tracers of a steady flow, whose masses and rates are final, from the values in the upstream ghost.
    /// </summary>
    public void MarchTracers(FlowPath path)
    {
        foreach ((Tracer tracer, _, double[] value) in tracked)
        {
            tracer.BeginMarch(s);
            double flow = value[path.Cell(-1)] * Math.Abs(tracer.Carriers.Dot(s.RatesAt(path.EntryFace(0))));
            for (int j = 0; j < path.Cells; j++)
            {
                int i = path.Cell(j);
                double rate = Math.Abs(tracer.Carriers.Dot(s.RatesAt(path.ExitFace(j)))),
                    held = tracer.Carriers.Dot(s.MassIn(i)) * s.Grid.Volume[i];
                value[i] = rate > 0 ? tracer.After(held / rate, flow / rate, s, i) : tracer.Unknown;
                flow = rate > 0 ? value[i] * rate : flow;
            }
        }
    }

    /// <summary>
    /// Takes the tracers from an initial state. Those that it lacks start from <see cref="Tracer.Unknown"/>.
    /// </summary>
    public void Reset(Initial? initial)
    {
        foreach ((Tracer tracer, _, double[] value) in tracked)
        {
            value.AsSpan(1, s.Cells).Fill(tracer.Unknown);
            initial?.Phases.GetValueOrDefault(tracer.Name)?.CopyTo(value, 1);
        }
    }

    public void Save()
    {
        foreach ((_, double[] values, double[] saved) in kept)
        {
            values.CopyTo(saved, 0);
        }
    }

    public void Restore()
    {
        foreach ((_, double[] values, double[] saved) in kept)
        {
            saved.CopyTo(values, 0);
        }
    }

    public void Visit(StateArchive state) =>
        state.Fields(s.Cells + 2, [.. kept.Select(field => (field.Name, field.Values))]);

    public void Report(Profile profile)
    {
        foreach ((Tracer tracer, _, double[] value) in tracked)
        {
            profile.Columns[tracer.Name] = value[1..(s.Cells + 1)];
            tracer.Check(s, value);
        }
    }

    private double[] Keep(string name)
    {
        kept.Add((name, s.Grid.Field(), s.Grid.Field()));
        return kept[^1].Values;
    }
}
