using System.Runtime.CompilerServices;
using TwoFluid.Numerics;
using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>
/// How far the oil's gel has built, from 0 to 1, by Houska's kinetics: see <see cref="Rheology"/>.
/// </summary>
/// <remarks>
/// Oil enters sheared, as from a pump or a well. Oil of unknown history counts as fully gelled.
/// </remarks>
internal sealed class GelStructure : Tracer
{
    private GelStructure()
        : base("gel_structure", new(0, 1, 0))
    {
    }

    public static GelStructure Instance { get; } = new();

    public override double Unknown => 1;

    public override double After(double duration, double value, PipeState s, int cell) =>
        s.Waxy is WaxyOil oil ? Step<LaneScalar>(oil, duration, value, cell).Value : value;

    public override void Grow(PipeState s, double[] value, double[] duration)
    {
        for (int i = 1; i <= s.Cells && s.Waxy is WaxyOil oil; i += LaneVector.Count)
        {
            LaneVector time = LaneVector.Load(duration, i), before = LaneVector.Load(value, i);
            LaneVector.Select(time > 0.0, Step(oil, time, before, i), before).Store(value, i);
        }
    }

    /// <summary>
    /// A backward Euler step, whose fixed point in steady flow does not depend on the step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Step<V>(WaxyOil oil, V duration, V value, int i) where V : struct, ILane<V>
    {
        Rheology rheology = oil.Rheology;
        V shear = oil.ShearRate<V>(i), built = duration / rheology.BuildTime;
        V power = rheology.BreakdownIndex == 1
            ? shear
            : V.Select(shear > 0.0, V.Exp(rheology.BreakdownIndex * V.Log(shear + 1e-300)), 0.0);
        V broken = duration * rheology.Breakdown * power;
        return Lanes.Clamp<V>((value + built) / (1.0 + built + broken), 0.0, 1.0);
    }
}
