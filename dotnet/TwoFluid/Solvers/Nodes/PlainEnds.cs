namespace TwoFluid.Solvers;

/// <summary>The boundaries that every solver supports: a pressure, a flow or a closed end, with no equipment.</summary>
internal static class PlainEnds
{
    public static void Require(string solver, Boundary inlet, Boundary? outlet)
    {
        foreach ((string name, Boundary? end) in new[] { ("inlet", inlet), ("outlet", outlet) })
        {
            string? extra = end switch
            {
                Flow { Volume: > 0 } flow => $"a gas volume of {flow.Volume:G6} m³",
                null or Closed or FixedPressure or MassFlow or PhaseFlow => null,
                _ => $"a {end.GetType().Name}",
            };
            if (extra is not null)
            {
                throw new InputException($"The {solver} solver does not support {extra} at the {name}. Use SemiImplicit, or give that end a Pressure or a plain MassFlow.");
            }
        }
    }
}
