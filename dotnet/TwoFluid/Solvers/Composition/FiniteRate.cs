using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// Gas and liquid with their own temperatures and compositions, which films of finite conductance draw together.
/// </summary>
/// <remarks>
/// The pipe's own temperature is the mean around the wall, which is what the wall exchanges heat with. A step and the
/// steady march solve the same cell: the first for the moles that it holds, the second for those that flow in each
/// second.
/// </remarks>
internal sealed partial class FiniteRate : ComponentModel
{
    private const int Gas = PerPhase.Gas;

    /// <summary>
    /// Of a step's transfer. Whatever is moved is conserved, and the next step iterates on from there.
    /// </summary>
    private const double StepTolerance = 1e-4;

    private readonly bool heatTransfer;
    private readonly double[] work = new double[2];
    private readonly bool[] present = new bool[3];
    private readonly FiniteRateReport report;
    private readonly StreamEnergy energy;

    /// <summary>
    /// By cell: the heat of each side that is not the wall's or the interface's; and for the march, the energy flux
    /// that is not enthalpy.
    /// </summary>
    private readonly double[] gasHeat, liquidHeat, mechanical;

    private HeatBalance gas, liquid;
    private double gasSqueeze, liquidSqueeze;
    private int sweeps;

    public FiniteRate(PipeState pipe, Fluid fluid, bool massTransfer, bool heatTransfer)
        : base(pipe, fluid, stable: false)
    {
        Grid g = pipe.Grid;
        (this.heatTransfer, Contacts, report, energy) = (heatTransfer, new(pipe, this), new(this), new(this));
        (gasHeat, liquidHeat, mechanical) = (g.Field(), g.Field(), g.Field());
        (GasTemperature, LiquidTemperature, SurfaceTemperature) = (
            new double[g.Cells + 2], new double[g.Cells + 2], new double[g.Cells + 2]);
        Keep(
            ("gas_temperature", GasTemperature),
            ("liquid_temperature", LiquidTemperature),
            ("surface_temperature", SurfaceTemperature),
            ("pattern", Contacts.Patterns));
        if (massTransfer && fluid is CompositionalFluid mixture)
        {
            Exchange = new(this, mixture);
            Keep("gas_face", Exchange.GasFace);
            Keep("liquid_face", Exchange.LiquidFace);
            Keep("flux", Exchange.Flux);
        }
    }

    public double[] GasTemperature { get; }

    public double[] LiquidTemperature { get; }

    /// <summary>Of the interface.</summary>
    public double[] SurfaceTemperature { get; }

    public Contacts Contacts { get; }

    /// <summary>Null where no mass crosses.</summary>
    public CellExchange? Exchange { get; }

    public bool TransfersHeat => heatTransfer;

    public override bool MarchesTemperature => true;

    public override bool LookUp(bool transfer)
    {
        for (int i = 1; i <= Pipe.Cells; i++)
        {
            if (transfer && !(Pipe.Table.Range.Contains(Pipe.Pressure[i], Pipe.Temperature[i]) && Settle(i)))
            {
                return false;
            }

            Describe(i);
        }

        return true;
    }

    public override void Reset(Initial? initial)
    {
        base.Reset(initial);
        sweeps = 0;
        Array.Fill(Contacts.Patterns, -1);
        foreach (double[] field in new[] { GasTemperature, LiquidTemperature, SurfaceTemperature })
        {
            Array.Copy(Pipe.Temperature, field, field.Length);
        }

        Array.Clear(Exchange?.GasFace.Vectors ?? []);
        Array.Clear(Exchange?.Flux.Vectors ?? []);
    }

    public override void Predict(double dt, double feedback)
    {
        const double Nudge = 1e-3;
        Contacts.Update();
        Gather(dt, feedback);
        for (int i = 1; i <= Pipe.Cells; i++)
        {
            // A step at old velocities may draw more than a cell holds; that part only counts as volume.
            double overdrawn = 0, rise = Nudge * Pipe.Pressure[i];
            for (int k = 0; k < Pipe.Phases.Length; k++)
            {
                Span<double> moles = Moles[k, i];
                for (int c = 0; c < Count; c++)
                {
                    (overdrawn, moles[c]) = (
                        overdrawn + (Math.Min(moles[c], 0) * Volumes[k, i][c]),
                        Math.Max(moles[c], 0));
                }
            }

            Open(i, dt);
            double surface = Solve(i, 0, SurfaceTemperature[i], StepTolerance), volume = Filled(i, 0, surface);
            Exchange?.Remember(dt);
            SurfaceTemperature[i] = surface;
            double squeezed = Filled(i, rise, Solve(i, rise, surface, 0.1));
            SetBalance(
                i, dt, feedback, volume + overdrawn,
                Math.Max(volume - squeezed, 0.5 * (Filled(i, 0, surface) - Filled(i, rise, surface))) / rise);
        }
    }

    public override double Advance(double dt, double feedback)
    {
        PipeState s = Pipe;
        Gather(dt, feedback);
        double error = 0;
        for (int i = 1; i <= s.Cells; i++)
        {
            double rise = s.PressureChange[i], before = s.Temperature[i];
            if (s.Table.Range.Contains(s.Pressure[i] + rise, before))
            {
                Open(i, dt);
                Close(i, rise, Solve(i, rise, SurfaceTemperature[i], StepTolerance), dt, double.PositiveInfinity);
                double conductance = dt * s.Heat.Conductance[i];
                error = Math.Max(
                    error,
                    Math.Abs(s.Temperature[i] - before) * conductance / (2 * (gas.Capacity + liquid.Capacity)));
                s.Energy[i] += s.FixedTemperature is null
                    ? (dt * (EnergyInflow(i) + s.Heat.Gain[i])) - (conductance * s.Temperature[i])
                    : 0;
            }

            s.Pressure[i] += rise;
            for (int k = 0; k < s.Phases.Length; k++)
            {
                PhaseField phase = s.Phases[k];
                phase.Mass[i] = Place(k, i);
                phase.Transfer[i] = (phase.Mass[i] - phase.TrialMass[i]) / dt;
            }
        }

        return error;
    }

    public override double March(FlowPath path, in Feed feed)
    {
        const double WidestKelvin = 25;
        PipeState s = Pipe;
        double change = sweeps > 1 ? Contacts.Approach() / 100 : 1;
        if (sweeps == 1)
        {
            Contacts.Update();
        }

        energy.Update();
        for (int f = 1; f <= s.Cells + 1; f++)
        {
            mechanical[f] =
                s.EnergyFlux[f]
                - EnthalpyFlux(Gas, f)
                - EnthalpyFlux(PerPhase.Oil, f)
                - (s.Water is null ? 0 : EnthalpyFlux(PerPhase.Water, f));
        }

        for (int j = 0; j < path.Cells; j++)
        {
            int i = path.Cell(j);
            Receive(path, j);

            // The first sweep only carries the feed through, so that there is a flow for the films to follow.
            if (sweeps > 0)
            {
                (double gasWas, double liquidWas) = (GasTemperature[i], LiquidTemperature[i]);
                ShareHeat(i, 1, mechanical[i] - mechanical[i + 1], path.EntryFace(j));
                Open(i, s.Grid.Volume[i]);
                Close(i, 0, Solve(i, 0, SurfaceTemperature[i], 1e-9), s.Grid.Volume[i], WidestKelvin);
                change = Math.Max(
                    change,
                    Math.Max(
                        Math.Abs((GasTemperature[i] / gasWas) - 1),
                        Math.Abs((LiquidTemperature[i] / liquidWas) - 1)));
            }

            change = Math.Max(change, Send(path, j));
            Describe(i);
        }

        sweeps++;
        return change;
    }

    public override double? HeatedOnTheWay(int face)
    {
        Contacts.Update();
        (double inGas, double inLiquid) = energy.Heated(face);
        return inGas + inLiquid;
    }

    public override void Report(Profile profile, double interval)
    {
        base.Report(profile, interval);
        report.AddTo(profile);
    }

    protected override double Temperature(int k, int i) => k == Gas ? GasTemperature[i] : LiquidTemperature[i];

    /// <summary>
    /// Ends a step in a cell that has its new pressure and temperature. Returns false if it cannot.
    /// </summary>
    private bool Settle(int i) =>
        Pipe.Table.Range.Contains(Pipe.Pressure[i], GasTemperature[i])
        && Pipe.Table.Range.Contains(Pipe.Pressure[i], LiquidTemperature[i]);

    protected override void Adopt(int i, Initial? initial)
    {
        double Given(string name) =>
            Pipe.FixedTemperature ?? initial?.Phases.GetValueOrDefault(name)?[i - 1] ?? Pipe.Temperature[i];
        if (sweeps == 0)
        {
            (GasTemperature[i], LiquidTemperature[i], SurfaceTemperature[i]) = (
                Given("gas_temperature"),
                Given("liquid_temperature"),
                Given("liquid_temperature"));
        }
    }

    /// <summary>Carries the moles and the heat of a step into every cell, before any cell changes.</summary>
    private void Gather(double dt, double feedback)
    {
        Carry(dt);
        energy.Update();
        for (int i = 1; i <= Pipe.Cells; i++)
        {
            ShareHeat(i, dt * Pipe.Grid.InverseVolume[i], MechanicalHeat(i, dt, feedback), 0);
        }
    }

    /// <summary>
    /// Sets the heat that the inflow brings each side of a cell, above what the same moles would hold at that side's
    /// temperature.
    /// </summary>
    /// <param name="i">The cell.</param>
    /// <param name="scale">Turns a flux into an amount.</param>
    /// <param name="rest">
    /// Energy that belongs to no one phase. What gravity's work on each leaves of it warms both alike.
    /// </param>
    /// <param name="only">The one face that fluid enters by, or 0 for any.</param>
    private void ShareHeat(int i, double scale, double rest, int only)
    {
        PipeState s = Pipe;
        for (int side = 0; side < 2; side++)
        {
            rest -= work[side] = scale * (energy.OnTheWay[side][i] - energy.OnTheWay[side][i + 1]);
        }

        double gasCapacity = 0, capacity = 1e-300;
        for (int k = 0; k < s.Phases.Length; k++)
        {
            PhaseField phase = s.Phases[k];
            double held = MolarMass(k, i) > 0 ? phase.Mass[i] * phase.EnthalpyDt[i] : 0;
            (gasCapacity, capacity) = (gasCapacity + (k == Gas ? held : 0), capacity + held);
            if (MolarMass(k, i) == 0 && Dense.Sum(Moles[k, i]) > 0)
            {
                Expect(k, i, Moles[k, i]);
            }

            for (int face = i; face <= i + 1; face++)
            {
                int donor = Donor(k, face);
                if (donor != i && phase.Flux[face] != 0 && (only == 0 || face == only))
                {
                    double lifting =
                        -scale * phase.Flux[face] * s.Weight[face] / (s.Grid.InverseSpan[face] * Bulk[k][i].Density);
                    work[Math.Min(k, 1)] +=
                        lifting
                        + (
                            scale
                            * (
                                Math.Abs(phase.Flux[face]) * phase.Enthalpy[donor]
                                - (Math.Abs(MolarFlux(k, face)) * Dense.Dot(X[k, donor], Enthalpies[k, i]))));
                    rest -= lifting;
                }
            }
        }

        (gasHeat[i], liquidHeat[i]) = (
            work[0] + (rest * gasCapacity / capacity),
            work[1] + (rest * (capacity - gasCapacity) / capacity));
    }
}
