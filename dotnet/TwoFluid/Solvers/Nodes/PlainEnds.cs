namespace TwoFluid.Solvers;

/// <summary>The boundaries that every solver supports: a pressure, a flow or a closed end, with no volume of gas.</summary>
internal static class PlainEnds
{
    public static void Require(string solver, Boundary inlet, Boundary? outlet)
    {
        foreach ((string name, Boundary? end) in new[] { ("inlet", inlet), ("outlet", outlet) })
        {
            if (end is Flow { Volume: > 0 } flow)
            {
                throw new InputException(
                    $"The {solver} solver does not support a gas volume of {flow.Volume:G6} m³ at the {name}. Use SemiImplicit, or give that end a Pressure or a plain MassFlow.");
            }
        }
    }
}
