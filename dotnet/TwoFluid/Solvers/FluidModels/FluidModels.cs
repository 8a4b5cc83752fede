using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>Makes pipes with the model of the fluid that a solver's settings ask for.</summary>
internal static class FluidModels
{
    /// <exception cref="InputException">The fluid does not suit the settings.</exception>
    public static PipeState NewPipe(
        SemiImplicit solver, Fluid fluid, Mesh mesh, Surroundings surroundings, ClosureSet closures)
    {
        var mixture = fluid as CompositionalFluid;
        const string Advice =
            "needs a fluid with components, such as Fluid({'methane': 0.9, 'n-pentane': 0.1}), and joule_thomson left on.";
        if (
            mixture is null
            && (
                solver.Compositional
                || (solver.Films?.MassTransfer == true && fluid.Table.Traits.HasFlag(FluidTraits.PhaseChange))))
        {
            throw new InputException(
                solver.Films is null
                    ? $"compositional=True {Advice}"
                    : $"mass_transfer=True {Advice} Or set mass_transfer=False.");
        }

        bool tracks = solver.Compositional || solver.Films is not null;
        if (!(solver.RelaxationTime is >= 0 and < double.PositiveInfinity) || (tracks && solver.RelaxationTime > 0))
        {
            throw new InputException(
                $"relaxation_time = {solver.RelaxationTime:G6} s must be finite, not negative, and goes with a fluid's table. For components at a finite rate, use NonEquilibrium()."
            );
        }

        Func<PipeState, FluidModel> model =
            solver.Films is NonEquilibrium films
                ? pipe => new FiniteRate(pipe, fluid, films.MassTransfer, films.HeatTransfer)
            : solver.Compositional ? pipe => new LocalEquilibrium(pipe, mixture!, solver.FlashReach)
            : pipe => Default(pipe, solver.Lanes, solver.RelaxationTime);
        var pipe = new PipeState(
            mesh,
            tracks && mixture is not null ? mixture.WetTable : TableFor(solver, fluid),
            surroundings, closures, solver.Lanes, model);
        Array.ForEach(solver.Tracers, pipe.Fields.Add);
        return pipe;
    }

    /// <summary>The table that a solver reads. Phases out of equilibrium need a rectangular one.</summary>
    public static PropertyTable TableFor(SemiImplicit solver, Fluid fluid) =>
        solver.Films is null && solver.RelaxationTime == 0 ? fluid.EquilibriumTable : fluid.Table;

    /// <summary>The model that suits a pipe's table, where the solver's settings ask for no other.</summary>
    public static FluidModel Default(PipeState pipe, LaneKind? lanes, double relaxationTime = 0) =>
        pipe.Table.Boiling is not null
            ? new BoilingModel(pipe)
            : Lanes.Run<Factory, FluidModel>(new(pipe, relaxationTime), lanes ?? Lanes.For(pipe.Cells));

    private readonly struct Factory(PipeState pipe, double relaxationTime) : ILaneJob<FluidModel>
    {
        public FluidModel Run<V>()
            where V : struct, ILane<V> =>
            pipe.Table.Lumps is LumpTable lumps
                ? new LumpModel<V>(pipe, lumps, relaxationTime)
                : new FrozenModel<V>(pipe);
    }
}
