using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Networks;

/// <summary>
/// What a node offers to a valve, for a fluid that changes phase. It stays at equilibrium along its
/// isentrope.
/// </summary>
/// <remarks>The isentrope is found when first needed, so a direction without flow costs nothing.</remarks>
internal sealed class RealThroat(Port port)
{
    private readonly EquilibriumStream fluid = new(new(port.Node.State.Table));
    private readonly Isentrope isentrope = new();
    private double pressure,
        temperature;
    private bool started;

    /// <summary>Takes a kilogram of the node's phases, in given mass fractions.</summary>
    public void Take(PerPhase fractions)
    {
        // A vessel's liquid is compressed by its own weight on the way to the nozzle.
        FluidState source = port.Node.State;
        fluid.State.Tracers = source.Tracers;
        fluid.Stream = source
            .Of(fractions)
            .Heated((port.Pressure - source.Pressure) * fractions.Dot(source.Volume));
        (pressure, temperature, started) = (port.Pressure, source.Temperature, false);
        if (source.Components is NodeComposition components)
        {
            (fluid.State.Components ??= components.Of(fractions)).Take(components, fractions);
        }
    }

    /// <summary>The mass flux through an ideal nozzle, kg/(m² s).</summary>
    public double PerArea(double upstream, double drop) => Started().NozzleFlux(upstream, drop);

    /// <summary>
    /// The drop of pressure, Pa, that would drive this stream's choked flux if it kept its volume.
    /// </summary>
    /// <param name="upstream">Pa.</param>
    /// <param name="enough">A drop beyond which the caller has no use for the exact one.</param>
    public double ChokingDrop(double upstream, double enough)
    {
        double volume = Started().Volume,
            flux = isentrope.NozzleFlux(upstream, upstream, Math.Sqrt(2 * enough / volume));
        return flux * flux * volume / 2;
    }

    private Isentrope Started()
    {
        if (!started)
        {
            StateRange range = fluid.State.Table.Range;
            isentrope.Start(
                fluid,
                Math.Max(pressure, range.MinPressure),
                fluid.Stream.Enthalpy,
                temperature,
                range.MinPressure
            );
            started = true;
        }

        return isentrope;
    }
}
