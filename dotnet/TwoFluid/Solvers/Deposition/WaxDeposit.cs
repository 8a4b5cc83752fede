using TwoFluid.Geometry;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>The layer of wax that grows on a pipe's wall during a run, and that pigs scrape off.</summary>
/// <remarks>
/// A step takes wax out of the oil through <see cref="WaxDepletion"/>. Once the step is accepted, that wax
/// and the oil that it traps leave the fluid and become wall. They take their own volume and enthalpy with
/// them, so the cell's pressure and temperature do not change. Scraping is the same in reverse. Arrays are
/// laid out as in <see cref="Grid"/>.
/// </remarks>
internal sealed class WaxDeposit : IFaceConstraint
{
    /// <summary>The names of its columns in the results.</summary>
    public const string ThicknessColumn = "wax_thickness", AreaColumn = "state_area";

    private const string MassColumn = "state_wax[mass]", SolidColumn = "state_wax[solid]";

    /// <summary>Numerical: the rates, which cost more than a time step, are kept for so many steps.</summary>
    private const int RateInterval = 8;

    /// <summary>
    /// Numerical: they are found anew at once after a step that adds this much to a thickness, m.
    /// </summary>
    private const double FastGrowth = 5e-6;

    /// <summary>Numerical: a step takes at most this share of a cell's oil.</summary>
    private const double MostOilTaken = 0.5;

    private readonly PipeState s;
    private readonly double[] bore, thickness, depletion;

    /// <summary>
    /// The deposit's mass in each cell, and the solid wax that the oil has given to it, kg.
    /// </summary>
    private readonly double[] mass, solid;

    /// <summary>The parts of each cell's <see cref="DepositionRate"/>.</summary>
    private readonly double[] growth, solidShare, inBulk, atWall;

    /// <summary>The wax that the step being tried takes from each cell's oil, kg.</summary>
    private readonly double[] taken;

    private readonly double[][] velocities;
    private readonly double[] regimes, row = new double[PropertyTable.Columns];
    private int rateAge = RateInterval;

    private WaxDeposit(PipeState pipe, DepositionLaw law)
    {
        Grid g = pipe.Grid;
        (s, Law, depletion) = (pipe, law, pipe.Fields.ValuesOf(WaxDepletion.Instance)!);
        (bore, thickness, mass, solid, taken) = (g.Field(), g.Field(), g.Field(), g.Field(), g.Field());
        (growth, solidShare, inBulk, atWall) = (g.Field(), g.Field(), g.Field(), g.Field());
        (velocities, regimes) = ([g.Field(), g.Field(), g.Field()], g.Field());
        for (int i = 1; i <= g.Cells; i++)
        {
            bore[i] = g.Mesh.Diameter[i - 1] + (2 * g.Mesh.Deposit![i - 1]);
        }

        g.Mesh.Deposit!.CopyTo(thickness, 1);
    }

    public DepositionLaw Law { get; }

    public string Name => "deposit";

    /// <summary>A mesh whose walls follow their surface's temperature, as a deposit needs.</summary>
    public static Mesh Prepare(Mesh mesh) =>
        mesh.Deposit is null ? mesh.WithDeposit(new double[mesh.Cells]) : mesh;

    /// <summary>Lets wax deposit in a new pipe, whose mesh has been through <see cref="Prepare"/>.</summary>
    public static void Attach(PipeState pipe, DepositionLaw law) =>
        pipe.Constrain(pipe.Deposit = new(pipe, law));

    /// <summary>Takes the deposit from an initial state, or warns that a pipe without wax drops it.</summary>
    public static void Resume(PipeState pipe, IReadOnlyDictionary<string, double[]> columns)
    {
        double[]? given = columns.GetValueOrDefault(ThicknessColumn), own = pipe.Grid.Mesh.Deposit;
        if (pipe.Deposit is WaxDeposit deposit)
        {
            deposit.Reset(given ?? own!, columns);
        }
        else if (columns.ContainsKey(MassColumn)
            && given?.SequenceEqual(own ?? new double[pipe.Cells]) == false)
        {
            pipe.Warnings.Add(
                ThicknessColumn,
                $"The initial state has up to {1e3 * given.Max():G3} mm of wax on the wall, which this "
                + "run leaves out. Give the line or network wax=, or the pipe wax=state.wax_thickness.");
        }
    }

    /// <summary>Finds each cell's rate of deposition from the present flow and heat loss.</summary>
    public void UpdateRates()
    {
        for (int k = 0; k < s.Phases.Length; k++)
        {
            ProfileReader.CellVelocities(s, s.Phases[k], velocities[k]);
        }

        s.Kernels.Label(velocities, regimes);
        for (int i = 1; i <= s.Cells; i++)
        {
            (double drop, double loss) = s.Heat.AtInnerSurface(i);
            double surface = s.Temperature[i] - drop, diameter = s.Grid.Diameter[i];
            DepositionRate rate = default;
            if (loss > 0 && surface < Law.Appearance && !IsPlugged(i))
            {
                s.Table.Lookup(s.Pressure[i], surface, row);
                var flow = new LocalFlow(
                    Phase(PerPhase.Gas, i), Phase(PerPhase.Oil, i), Phase(PerPhase.Water, i),
                    (Closures.Regime)regimes[i]);
                double flux = loss / (Math.PI * diameter);
                rate = Law.Rate(flow, row, s.Temperature[i], surface, flux, diameter, thickness[i]);
            }

            (growth[i], solidShare[i], inBulk[i], atWall[i]) = rate;
        }
    }

    /// <summary>The depletion of a cell's oil after a time (s) there.</summary>
    public double Deplete(int i, double value, double duration)
    {
        double oil = s.Oil.Mass[i] * s.Grid.Volume[i];
        if (growth[i] == 0 || !(oil > 0))
        {
            return value;
        }

        double volume = growth[i] * duration * Math.PI * s.Grid.Diameter[i] * s.Grid.Length[i];
        double after = new DepositionRate(growth[i], solidShare[i], inBulk[i], atWall[i])
            .Deplete(value, solidShare[i] * s.Oil.Density[i] * volume / oil);
        taken[i] = (after - value) * oil;
        return after;
    }

    public void OverrideMomentum(double time, double dt)
    {
        Array.Clear(taken);
        if (rateAge >= RateInterval)
        {
            UpdateRates();
            rateAge = 0;
            for (int i = 1; i <= s.Cells; i++)
            {
                mass[i] = MassIn(i);
            }
        }
    }

    public void Accept(double time, double dt)
    {
        bool grew = false;
        for (int i = 1; i <= s.Cells; i++)
        {
            if (taken[i] > 0)
            {
                double oil = s.Oil.Mass[i] * s.Grid.Volume[i];
                double gained = Math.Min(taken[i] / solidShare[i], MostOilTaken * oil);
                (mass[i], solid[i], grew) = (mass[i] + gained, solid[i] + taken[i], true);
                double area = Math.PI / 4 * s.Grid.Diameter[i] * s.Grid.Diameter[i];
                double lost = gained * s.Oil.SpecificVolume[i] / s.Grid.Length[i];

                // The fall in the radius, in a form that keeps its digits when it is tiny.
                double radius = s.Grid.Diameter[i] / 2;
                double added = lost / (Math.PI * radius * (1 + Math.Sqrt(1 - (lost / area))));
                Exchange(i, thickness[i] + added, -gained, 0);
                WarnIfPlugged(i, time);
                rateAge = added > FastGrowth ? RateInterval : rateAge;
            }
        }

        rateAge++;
        if (grew)
        {
            s.Kernels.UpdateFractions();
        }
    }

    /// <summary>
    /// Returns a share of a cell's thickness to its oil. Gives the volume that this is, m³.
    /// </summary>
    public double Scrape(int i, double share)
    {
        double cut = share * thickness[i], volume = RingVolume(i, s.Grid.Diameter[i], cut);
        if (volume > 0)
        {
            double part = Math.Min(volume / Volume(i), 1), held = MassIn(i), wax = part * solid[i];
            (mass[i], solid[i], rateAge) = ((1 - part) * held, solid[i] - wax, RateInterval);
            Exchange(i, thickness[i] - cut, part * held, wax);
            s.Kernels.UpdateFractions();
        }

        return volume;
    }

    /// <summary>
    /// The deposit's mass in a run of cells, and the solid wax that the oil has given to it, kg.
    /// </summary>
    public void AddTotals(OrderedDictionary<string, double> numbers, int first, int last) =>
        (numbers["deposit_mass"], numbers["deposited_wax"]) = (
            Enumerable.Range(first, last - first + 1).Sum(MassIn), solid[first..(last + 1)].Sum());

    public void Report(Profile profile)
    {
        Range cells = 1..(s.Cells + 1);
        profile.Columns[ThicknessColumn] = thickness[cells];
        profile.Columns[AreaColumn] = s.Grid.Area[cells];

        // Per volume of deposit, so that they can be carried to another mesh.
        double[] PerVolume(Func<int, double> amount) =>
            [.. Enumerable.Range(1, s.Cells).Select(i => thickness[i] > 0 ? amount(i) / Volume(i) : 0)];
        profile.Columns[MassColumn] = PerVolume(MassIn);
        profile.Columns[SolidColumn] = PerVolume(i => solid[i]);
    }

    public void Visit(StateArchive state)
    {
        rateAge = state.Value("rate_age", rateAge);
        state.Fields(
            s.Cells + 2,
            ("thickness", thickness), ("mass", mass), ("solid", solid), ("growth", growth),
            ("solid_share", solidShare), ("in_bulk", inBulk), ("at_wall", atWall));
        for (int i = 1; i <= s.Cells && state.Restoring; i++)
        {
            SetBore(i);
        }
    }

    private void Reset(double[] given, IReadOnlyDictionary<string, double[]> columns)
    {
        for (int i = 1; i <= s.Cells; i++)
        {
            double core = s.Grid.Mesh.Core?[i - 1] ?? 0;
            thickness[i] = given[i - 1] >= 0 && 2 * given[i - 1] < bore[i] - core
                ? given[i - 1]
                : throw new InputException(
                    $"The initial wax_thickness is {given[i - 1]:G6} m in {s.Grid.Locate(i)}. "
                    + "It must be from 0 to less than the pipe's radius.");
            SetBore(i);
            mass[i] = Volume(i) * (columns.GetValueOrDefault(MassColumn)?[i - 1] ?? 0);
            solid[i] = Volume(i) * (columns.GetValueOrDefault(SolidColumn)?[i - 1] ?? 0);
        }

        rateAge = RateInterval;
    }

    /// <summary>
    /// A deposit that was given by its thickness alone has the density of the oil beside it.
    /// </summary>
    private double MassIn(int i) => mass[i] > 0 ? mass[i] : Volume(i) * s.Oil.Density[i];

    private double Volume(int i) => RingVolume(i, s.Grid.Diameter[i], thickness[i]);

    private double RingVolume(int i, double inner, double width) =>
        Math.PI * width * (inner + width) * s.Grid.Length[i];

    /// <summary>
    /// Gives a cell a new thickness, and its fluid a mass of oil with some solid wax in it, kg.
    /// </summary>
    private void Exchange(int i, double newThickness, double oil, double wax)
    {
        double before = s.Grid.Volume[i], held = s.Oil.Mass[i] * before;
        thickness[i] = newThickness;
        SetBore(i);
        double perVolume = s.Grid.InverseVolume[i], opened = s.Grid.Volume[i] - before;
        (double left, double right) = (s.Oil.Velocity[i], s.Oil.Velocity[i + 1]);
        double kinetic = ((left * left) + (right * right)) / 4;
        double enthalpy = s.Oil.Enthalpy[i] + kinetic + (Constants.Gravity * s.Grid.Elevation[i]);
        s.Energy[i] = ((s.Energy[i] * before) + (oil * enthalpy) - (s.Pressure[i] * opened)) * perVolume;
        foreach (PhaseField k in s.Phases)
        {
            k.Mass[i] *= before * perVolume;
        }

        s.Oil.Mass[i] += oil * perVolume;
        depletion[i] = ((depletion[i] * held) - wax) / (held + oil);
    }

    private void SetBore(int i)
    {
        s.Grid.SetDiameter(i, bore[i] - (2 * thickness[i]));
        s.Levels.SetShape(s.Grid, i);
        s.Heat.SetDiameter(i, s.Grid.Diameter[i], s.Grid.Area[i]);
    }

    private bool IsPlugged(int i) =>
        2 * thickness[i] > DepositionLaw.Plugged * (bore[i] - (s.Grid.Mesh.Core?[i - 1] ?? 0));

    private void WarnIfPlugged(int i, double time)
    {
        if (IsPlugged(i))
        {
            growth[i] = 0;
            s.Warnings.Add(
                Name,
                $"After {time / 86400:G4} days the wax is {1e3 * thickness[i]:G3} mm thick in "
                + $"{s.Grid.Locate(i)}, and plugs the line. The run lets it grow no further. "
                + "Pig sooner, or check the wax's tuning.");
        }
    }

    private LocalPhase Phase(int k, int i) => k >= s.Phases.Length ? default : new(
        s.Phases[k].Fraction[i], Math.Abs(velocities[k][i]),
        s.Phases[k].Density[i], s.Phases[k].Viscosity[i]);
}
