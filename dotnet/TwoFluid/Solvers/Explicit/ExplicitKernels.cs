using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>The passes of the explicit scheme, on the lane type that the machine runs best.</summary>
internal abstract class ExplicitKernels
{
    public static ExplicitKernels For(CellState cells, Explicit solver) =>
        Lanes.Run<Factory, ExplicitKernels>(new(cells, solver), solver.Lanes ?? Lanes.For(cells.Pipe.Cells));

    /// <summary>The forces and fluxes of the present state, with the boundaries as they are at a time.</summary>
    public abstract void Evaluate(WaveEnd[] ends, double time);

    /// <summary>
    /// Takes the rates of the present stage, and forms the next from a row of weights. Returns the cell that has no
    /// state, or 0.
    /// </summary>
    public abstract int Advance(double[] weights, double dt);

    /// <inheritdoc cref="StateKernel{V}.Derive"/>
    public abstract double Derive();

    /// <inheritdoc cref="ForceKernel{V}.Drops"/>
    public abstract (double Friction, double Gravity) Drops();

    private readonly struct Factory(CellState cells, Explicit solver) : ILaneJob<ExplicitKernels>
    {
        public ExplicitKernels Run<V>() where V : struct, ILane<V> => new On<V>(cells, solver);
    }

    private sealed class On<V>(CellState cells, Explicit solver) : ExplicitKernels
        where V : struct, ILane<V>
    {
        private readonly ForceKernel<V> forces = new(cells);
        private readonly StateKernel<V> states = new(cells);

        public override void Evaluate(WaveEnd[] ends, double time)
        {
            forces.Evaluate();
            ends[0].Prepare(time);
            ends[1].Prepare(time);
            Reconstruction<V>.Slopes(cells, solver.Limiter);
            FaceKernel<V>.Evaluate(cells, solver.Flux);
            ends[0].Solve();
            ends[1].Solve();
        }

        public override int Advance(double[] weights, double dt)
        {
            forces.Rates(weights.Length - 1, dt);
            StageKernel<V>.Combine(cells, weights, dt);
            return states.Solve();
        }

        public override double Derive() => states.Derive();

        public override (double Friction, double Gravity) Drops() => forces.Drops();
    }
}
