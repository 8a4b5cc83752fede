namespace TwoFluid.Solvers;

/// <summary>The wax that a kilogram of oil has left on the wall since it entered, kg.</summary>
/// <remarks>It is negative in oil that carries a pig's scrapings.</remarks>
internal sealed class WaxDepletion : Tracer
{
    private WaxDepletion()
        : base("wax_depletion", new(0, 1, 0))
    {
    }

    public static WaxDepletion Instance { get; } = new();

    public override void BeginMarch(PipeState s) => s.Deposit?.UpdateRates();

    public override double After(double duration, double value, PipeState s, int cell) =>
        s.Deposit?.Deplete(cell, value, duration) ?? value;
}
