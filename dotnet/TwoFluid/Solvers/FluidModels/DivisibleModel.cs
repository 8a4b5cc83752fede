using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>A fluid model that can work on some of the cells at a time, and on several ranges at once.</summary>
/// <remarks>That lets a long pipe's step keep to the cache, and use several cores: see <see cref="Sweep"/>.</remarks>
internal abstract class DivisibleModel(int cells) : FluidModel
{
    /// <summary>Whether, as it is set up, it must be given all cells at once after all.</summary>
    public virtual bool NeedsWholePipe => false;

    public abstract bool LookUp(CellRange range, bool transfer);

    public abstract void Predict(CellRange range, double dt, double feedback);

    public abstract double Advance(CellRange range, double dt, double feedback);

    public sealed override bool LookUp(bool transfer) => LookUp(CellRange.Whole(cells), transfer);

    public sealed override void Predict(double dt, double feedback) => Predict(CellRange.Whole(cells), dt, feedback);

    public sealed override double Advance(double dt, double feedback) => Advance(CellRange.Whole(cells), dt, feedback);
}
