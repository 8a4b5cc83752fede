using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Work on what the closures last saw and said.</summary>
internal interface IFaceJob
{
    /// <summary>The first lane of <paramref name="faces"/> starts at face 1.</summary>
    void Run<V>(Face<V>[] faces) where V : struct, ILane<V>;
}

/// <summary>The passes over one pipe's fields, on the lane type that the machine runs best.</summary>
/// <remarks>Those that take no range work on the whole pipe.</remarks>
internal abstract class PipeKernels(PipeState state)
{
    protected PipeState State => state;

    private CellRange All => CellRange.Whole(state.Cells);

    public static PipeKernels For(PipeState state, LaneKind? lanes) =>
        Lanes.Run<Factory, PipeKernels>(new(state), lanes ?? Lanes.For(state.Cells));

    /// <summary>
    /// Reads the table at each cell's state. With <paramref name="transfer"/>, mass moves between the phases as
    /// their equilibrium shares change. Returns false if a cell lies outside the table.
    /// </summary>
    public bool LookUpProperties(bool transfer) => state.Model.LookUp(transfer);

    public double UpdateFractions() => UpdateFractions(All);

    /// <summary>Finds the levels inside the cells, and evaluates the closures at every face.</summary>
    public void EvaluateDrag()
    {
        FindLayering(All);
        EvaluateDrag(All);
    }

    /// <summary>Solves the momentum balances with the levels held, and sets the steady residuals.</summary>
    public void SolveMomentum(double dt)
    {
        FindForces(All, dt, levelStep: 0);
        SolveMomentum(All, dt, levelStep: 0);
    }

    public void MassFluxes() => MassFluxes(All);

    public void EnergyFluxes() => EnergyFluxes(All);

    public void CarryFields(double dt) => CarryFields(All, dt);

    public double CourantRate() => CourantRate(All);

    /// <summary>Volume fractions and levels from the masses. Returns the largest growth of a volume error.</summary>
    public abstract double UpdateFractions(CellRange range);

    /// <summary>Gives a phase the other's velocity where a cell has suddenly turned into it.</summary>
    public abstract void KeepMomentum(CellRange range);

    /// <summary>Finds how far each cell has a level.</summary>
    public abstract void FindLayering(CellRange range);

    /// <summary>Evaluates the closures.</summary>
    public abstract void EvaluateDrag(CellRange range);

    /// <summary>Finds where a step would move the levels, once the masses have been moved.</summary>
    public abstract void PredictLevels(CellRange range, double dt);

    /// <summary>Finds the forces on the phases, with the levels moved over a time of their own.</summary>
    public abstract void FindForces(CellRange range, double dt, double levelStep);

    /// <summary>Makes each new velocity linear in the pressure change.</summary>
    public abstract void SolveMomentum(CellRange range, double dt, double levelStep);

    /// <summary>Upwind mass rates from the velocities, with the ends as their nodes dictate.</summary>
    public abstract void MassFluxes(CellRange range);

    public abstract void EnergyFluxes(CellRange range);

    /// <summary>Finds how far each cell's heat is from a steady balance.</summary>
    public abstract void FindHeatGains(CellRange range);

    /// <summary>Adds the second-order part of the energy fluxes. The trial at the old velocities finds it.</summary>
    public abstract void SharpenTemperature(CellRange range, double dt, bool trial);

    /// <summary>Moves the masses by the fluxes. Returns false if a cell would give more than it holds.</summary>
    public abstract bool Move(CellRange range, double dt);

    /// <summary>Moves the lumps and tracers by the same fluxes.</summary>
    public abstract void CarryFields(CellRange range, double dt);

    /// <summary>Finds how much liquid the moved masses take from each cell.</summary>
    public abstract void FindDraining(CellRange range, double dt);

    /// <summary>Adds the second-order part of the flux, which keeps holdup fronts sharp.</summary>
    public abstract void Sharpen(CellRange range, double dt);

    /// <summary>Each face's conductance and surplus flow, with donors as the next velocities indicate.</summary>
    public abstract void Couple(CellRange range);

    /// <summary>The right-hand side of each cell's pressure equation.</summary>
    public abstract void SumSources(CellRange range);

    /// <summary>
    /// The next velocities from the pressure change. Returns the largest volume per second, over its cell's, that was
    /// taken from the wrong donor.
    /// </summary>
    /// <param name="range">The faces to work on.</param>
    /// <param name="low">Is set if a cell would fall below <see cref="Cavitation.Floor"/>.</param>
    public abstract double Correct(CellRange range, ref bool low);

    /// <summary>The most cells per second that any phase or wave crosses.</summary>
    public abstract double CourantRate(CellRange range);

    /// <summary>
    /// Each cell's <see cref="Closures.Regime"/>, given its velocities, and how its oil and water lie.
    /// </summary>
    public abstract void Label(double[][] velocities, double[] regimes, OilWaterColumns? liquids = null);

    public abstract void Run(IFaceJob job);

    private readonly struct Factory(PipeState state) : ILaneJob<PipeKernels>
    {
        public PipeKernels Run<V>() where V : struct, ILane<V> => new On<V>(state);
    }

    private sealed class On<V>(PipeState pipe) : PipeKernels(pipe)
        where V : struct, ILane<V>
    {
        private readonly ThermalFrontKernel<V> thermalFronts = new(pipe);
        private readonly Face<V>[] faces = CacheLines.Aligned<Face<V>>(
            (pipe.Cells / V.Count) + 1, first: 0, pipe.Cells);

        public override double UpdateFractions(CellRange range)
        {
            double growth = FractionKernel<V>.Update(State, range);
            if (State.Waxy is not null)
            {
                RheologyKernel<V>.UpdateCells(State, State.Waxy);
            }

            return growth;
        }

        public override void KeepMomentum(CellRange range) => ConversionKernel<V>.KeepMomentum(State, range);

        public override void FindLayering(CellRange range) => LevelKernel<V>.FindLayering(State, range);

        public override void EvaluateDrag(CellRange range) => DragKernel<V>.Evaluate(State, range, faces);

        public override void PredictLevels(CellRange range, double dt) =>
            LevelKernel<V>.PredictLevels(State, range, faces, dt);

        public override void FindForces(CellRange range, double dt, double levelStep) =>
            MomentumKernel<V>.FindForces(State, range, faces, dt, levelStep);

        public override void SolveMomentum(CellRange range, double dt, double levelStep) =>
            MomentumKernel<V>.Solve(State, range, faces, dt, levelStep);

        public override void MassFluxes(CellRange range) => FluxKernel<V>.Mass(State, range);

        public override void EnergyFluxes(CellRange range) => FluxKernel<V>.Energy(State, range);

        public override void FindHeatGains(CellRange range) => thermalFronts.FindGains(range);

        public override void SharpenTemperature(CellRange range, double dt, bool trial)
        {
            if (trial)
            {
                thermalFronts.Predict(range, dt);
            }
            else
            {
                thermalFronts.Add(range);
            }
        }

        public override bool Move(CellRange range, double dt) => FluxKernel<V>.Move(State, range, dt);

        public override void CarryFields(CellRange range, double dt)
        {
            foreach (CarriedField field in State.Fields.All)
            {
                field.Transport<V>(State, range, dt);
            }
        }

        public override void FindDraining(CellRange range, double dt) => FrontKernel<V>.FindDraining(State, range, dt);

        public override void Sharpen(CellRange range, double dt) => FrontKernel<V>.Sharpen(State, range, dt);

        public override void Couple(CellRange range) => PressureKernel<V>.Couple(State, range);

        public override void SumSources(CellRange range) => PressureKernel<V>.SumSources(State, range);

        public override double Correct(CellRange range, ref bool low) =>
            PressureKernel<V>.Correct(State, range, ref low);

        public override void Run(IFaceJob job) => job.Run(faces);

        public override double CourantRate(CellRange range) => FluxKernel<V>.CourantRate(State, range);

        public override void Label(double[][] velocities, double[] regimes, OilWaterColumns? liquids = null) =>
            DragKernel<V>.Label(State, velocities, regimes, liquids);
    }
}
