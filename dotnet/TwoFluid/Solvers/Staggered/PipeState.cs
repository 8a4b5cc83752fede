using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// The fields of one pipe on the staggered <see cref="Solvers.Grid"/>. SI; amounts are per volume of pipe.
/// </summary>
internal sealed class PipeState : IStateful
{
    public readonly Grid Grid;
    public readonly LevelGeometry Levels;
    public readonly PhaseField Gas, Oil;

    /// <summary>Null for a fluid without free water.</summary>
    public readonly PhaseField? Water;

    /// <summary>Indexed as <see cref="PerPhase"/>.</summary>
    public readonly PhaseField[] Phases;

    public readonly PhaseField[] Liquids;
    public readonly double[] Pressure, Temperature;

    /// <summary>
    /// Internal, kinetic and potential energy. It is conserved, and the temperature is steered to match it.
    /// </summary>
    public readonly double[] Energy;

    /// <summary>
    /// The volume that the masses would fill at the cell's pressure and temperature, over the cell's, less one.
    /// </summary>
    public readonly double[] VolumeError;

    public readonly double[] Holdup, MixtureDensity, OilWaterTension;

    /// <summary>
    /// The height of the liquid's surface, and of that between oil and water, in diameters, were the phases in layers.
    /// </summary>
    public readonly double[] Level, WaterLevel;

    /// <summary>
    /// 1 where all of a face's flow is forward, −1 where all is backward, and between for counter-current flow.
    /// </summary>
    public readonly double[] Direction;

    /// <summary>The mass rate through each face, whichever way each phase goes, kg/s.</summary>
    public readonly double[] GrossMassRate;

    public readonly double[] FaceArea, EnergyFlux;

    /// <summary>The heat capacity that flows through each face, W/K.</summary>
    public readonly double[] HeatCapacityRate;

    /// <summary>Wall friction at each face, Pa/m, for the state of its upwind cell.</summary>
    public readonly double[] Friction;

    /// <summary>The −dp/dx at which a face's mixture would not accelerate, and the part of it that is weight.</summary>
    public readonly double[] Gradient, Weight;

    /// <summary>
    /// The change that a step would make to the slip of gas over liquid, and the force that would increase the slip of
    /// oil over water. Zero in steady flow.
    /// </summary>
    public readonly double[] SlipDrive, WaterDrive;

    /// <summary>
    /// 1 at faces whose velocity is carried on to their neighbours; 0 at an end, unless the boundary sets it.
    /// </summary>
    public readonly double[] Convects;

    /// <summary>The pressure equation of each cell, in m³/s: see <see cref="Tridiagonal"/>.</summary>
    public readonly double[] Capacity, Production, Source, PressureChange;

    /// <summary>The faces' part of it, for the cell behind each face and for the cell ahead.</summary>
    public readonly FaceSide Behind, Ahead;

    /// <summary>
    /// The mass that the step being tried would add at the old velocities, times half the cell's rise.
    /// </summary>
    public readonly double[] Filling;

    public readonly double[] Scratch;

    private readonly double[] saved;
    private double savedCourantRate;

    public PipeState(
        Mesh mesh, PropertyTable table, Surroundings surroundings, ClosureSet closures,
        LaneKind? lanes = null,
        Func<PipeState, FluidModel>? model = null)
    {
        Grid g = Grid = new(mesh);
        (Levels, HeatCapacityRate) = (new(g), g.Field());
        (Table, Closures, Heat, FixedTemperature) = (
            table, closures, surroundings.Start(mesh, lanes), surroundings.FixedTemperature);
        (Gas, Oil, Water) = (new(g), new(g), table.Traits.HasFlag(FluidTraits.Water) ? new(g) : null);
        Liquids = Water is null ? [Oil] : [Oil, Water];
        Phases = [Gas, .. Liquids];
        (Pressure, Temperature, Energy, VolumeError) = (g.Field(1), g.Field(1), g.Field(), g.Field());
        (Holdup, MixtureDensity, Level) = (g.Field(0.5), g.Field(), g.Field());
        (OilWaterTension, WaterLevel, WaterDrive) = Water is null ? ([], [], []) : (g.Field(1), g.Field(), g.Field());
        (Direction, GrossMassRate, FaceArea, EnergyFlux, Friction) = (
            g.Field(), g.Field(), g.Field(1), g.Field(),
            g.Field());
        (Gradient, Weight, SlipDrive, Convects) = (g.Field(), g.Field(), g.Field(), g.Field(1));
        (Capacity, Production, Behind, Ahead) = (
            g.Field(), g.Field(),
            new(g.Field(), g.Field()),
            new(g.Field(), g.Field()));
        (Source, PressureChange, Scratch, Filling) = (g.Field(), g.Field(), g.Field(), g.Field());
        Fields = new(this);
        Primary = [Pressure, Temperature, Energy, .. Phases.SelectMany(k => new[] { k.Mass, k.Velocity })];
        saved = new double[Primary.Length * (Cells + 2)];
        (Inlet, Outlet) = (new(this, atInlet: true), new(this, atInlet: false));
        Ends = [Inlet, Outlet];
        Heat.Fluid = new(
            Temperature,
            [
                .. Phases.Select(k => new PhaseView(
                    k.Fraction, k.Density, k.DensityDt, k.Velocity, k.Viscosity, k.EnthalpyDt,
                    k.Conductivity)),
            ]);
        Kernels = PipeKernels.For(this, lanes);
        Model = model?.Invoke(this) ?? FluidModels.Default(this, lanes);
        Constrain(Choking = new(this));
    }

    public int Cells => Grid.Cells;

    public PropertyTable Table { get; }

    public ClosureSet Closures { get; }

    public ThermalCoupling Heat { get; }

    /// <summary>The temperature of a pipe that has no energy equation.</summary>
    public double? FixedTemperature { get; }

    /// <summary>Supplies the phases' properties, and moves mass between them.</summary>
    public FluidModel Model { get; }

    /// <summary>The lumps and tracers that the phases carry.</summary>
    public FieldSet Fields { get; }

    /// <summary>The most cells crossed per second, as the last step left the flow.</summary>
    public double CourantRate { get; set; }

    public PipeEnd Inlet { get; }

    public PipeEnd Outlet { get; }

    public PipeEnd[] Ends { get; }

    public PipeKernels Kernels { get; }

    public WarningLog Warnings { get; } = new();

    /// <summary>How a message names it in a network, quotes included; empty in a line.</summary>
    public string Name { get; set; } = "";

    public Choking Choking { get; }

    /// <summary>Null for a Newtonian oil.</summary>
    public WaxyOil? Waxy { get; set; }

    /// <summary>Null unless wax deposits during the run.</summary>
    public WaxDeposit? Deposit { get; set; }

    /// <summary>All that sets or limits the flow through its faces.</summary>
    public IFaceConstraint[] Constraints { get; private set; } = [];

    /// <summary>Whether one of them decides how the flow divides between the phases, as slugs and pigs do.</summary>
    public bool DividesFlow { get; private set; }

    /// <summary>The fields that a rejected step restores.</summary>
    private double[][] Primary { get; }

    /// <summary>The ends that a range of cells reaches.</summary>
    public ReadOnlySpan<PipeEnd> EndsIn(CellRange range) =>
        Ends.AsSpan((range.HasInlet ? 0 : 1)..(range.HasOutlet ? 2 : 1));

    public void Constrain(IFaceConstraint constraint) =>
        (Constraints, DividesFlow) = ([.. Constraints, constraint], DividesFlow || constraint.DividesFlow);

    /// <summary>Remembers the primary fields for <see cref="Restore"/>.</summary>
    public void Save()
    {
        Model.Save();
        Fields.Save();
        foreach (IFaceConstraint constraint in Constraints)
        {
            constraint.Save();
        }

        savedCourantRate = CourantRate;
        for (int k = 0; k < Primary.Length; k++)
        {
            Primary[k].AsSpan(0, Cells + 2).CopyTo(saved.AsSpan(k * (Cells + 2)));
        }
    }

    public double SavedTemperature(int cell) => saved[Cells + 2 + cell];

    public void Restore()
    {
        Model.Restore();
        Fields.Restore();
        foreach (IFaceConstraint constraint in Constraints)
        {
            constraint.Restore();
        }

        CourantRate = savedCourantRate;
        for (int k = 0; k < Primary.Length; k++)
        {
            saved.AsSpan(k * (Cells + 2), Cells + 2).CopyTo(Primary[k]);
        }

        Kernels.LookUpProperties(transfer: false);
        Kernels.UpdateFractions();
    }

    public void Visit(StateArchive state)
    {
        state.Layout("face_distance", Grid.Mesh.FaceDistance);
        state.Fields(
            Cells + 2,
            ("pressure", Pressure),
            ("temperature", Temperature),
            ("energy", Energy),
            ("direction", Direction),
            ("face_area", FaceArea),
            ("friction", Friction),
            ("gradient", Gradient),
            ("weight", Weight));
        CourantRate = state.Value("courant_rate", CourantRate);
        state.Part("gas", Gas);
        state.Part("oil", Oil);
        state.Part("water", Water);
        state.Part("wall", Heat);
        Array.ForEach(Constraints, constraint => state.Part(constraint.Name, constraint));
        state.Part("fields", Fields);
        state.Part("model", Model);

        // Version 1 kept lagging gas fractions here. Such a run goes on from equilibrium.
        state.Within("relaxation");
        state.Values("inlet.passed", Inlet.Passed);
        state.Values("outlet.passed", Outlet.Passed);
        if (state.Restoring)
        {
            Save();
            Restore();
        }
    }

    /// <summary>Stops all flow.</summary>
    public void ClearFlow()
    {
        foreach (PhaseField k in Phases)
        {
            Array.Clear(k.Velocity);
            Array.Clear(k.Flux);
            Array.Clear(k.Transfer);
        }

        Fields.Reset(null);
        Array.Clear(Gradient);
        Array.Clear(Filling);
    }

    /// <summary>Sets the masses from the volume fractions, and the energy from those.</summary>
    /// <param name="equilibrate">
    /// Whether the fluid model first brings the fractions into line with its own state.
    /// </param>
    public void FillFromFractions(bool equilibrate = true)
    {
        if (equilibrate)
        {
            Model.Complete();
        }

        Kernels.LookUpProperties(transfer: false);
        Array.Clear(Energy);
        for (int i = 1; i <= Cells; i++)
        {
            Energy[i] = -Pressure[i];
            foreach (PhaseField k in Phases)
            {
                double kinetic = ((k.Velocity[i] * k.Velocity[i]) + (k.Velocity[i + 1] * k.Velocity[i + 1])) / 4;
                k.Mass[i] = k.Fraction[i] * k.Density[i];
                Energy[i] += k.Mass[i] * (k.Enthalpy[i] + kinetic + (Constants.Gravity * Grid.Elevation[i]));
            }
        }

        Kernels.UpdateFractions();
    }

    /// <summary>Takes note of the boundaries at its ends.</summary>
    public void Attach(Boundary inlet, Boundary outlet)
    {
        Model.Attach(inlet, outlet);
        (Inlet.Boundary, Outlet.Boundary) = (inlet, outlet);
    }

    /// <summary>Each phase's mass per volume of a cell.</summary>
    public PerPhase MassIn(int cell) => new(Gas.Mass[cell], Oil.Mass[cell], Water?.Mass[cell] ?? 0);

    /// <summary>Each phase's mass rate through a face, kg/s.</summary>
    public PerPhase RatesAt(int face) => new(Gas.Flux[face], Oil.Flux[face], Water?.Flux[face] ?? 0);

    /// <summary>The sum of the superficial velocities at a face, for a cell's fractions.</summary>
    public double MixtureVelocity(int face, int cell) =>
        (Gas.Fraction[cell] * Gas.Velocity[face])
        + (Oil.Fraction[cell] * Oil.Velocity[face])
        + (Water is null ? 0 : Water.Fraction[cell] * Water.Velocity[face]);

    /// <summary>
    /// The velocity that a face's momentum balance gives a phase, at the pressure difference that yields a mixture
    /// velocity.
    /// </summary>
    public double VelocityAt(PhaseField phase, int face, int cell, double mixtureVelocity)
    {
        double excess = -mixtureVelocity, mobility = 0;
        foreach (PhaseField k in Phases)
        {
            (excess, mobility) = (
                excess + (k.Fraction[cell] * k.Predicted[face]),
                mobility + (k.Fraction[cell] * k.Mobility[face]));
        }

        return phase.Predicted[face] - (phase.Mobility[face] * excess / mobility);
    }

    /// <summary>Says which cell lies outside the fluid's table, if one does.</summary>
    public string? OutOfRange()
    {
        for (int i = 1; i <= Cells; i++)
        {
            if (!Table.Range.Contains(Pressure[i], Temperature[i]))
            {
                return $"the fluid reaches {Pressure[i] / 1e5:G4} bara and {Temperature[i] - Constants.ZeroCelsius:G4} °C in {Grid.Locate(i)}, outside its range of {Table.Range}";
            }
        }

        return null;
    }
}
