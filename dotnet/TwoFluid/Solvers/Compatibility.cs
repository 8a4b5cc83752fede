namespace TwoFluid.Solvers;

/// <summary>The one table of which solvers and features cannot be combined. All other pairs can.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Compatibility
{
    internal const string Network = "network", Slugs = "slugs", Pigs = "pigs";
    internal const string GasVolume = "gas_volume", FreeWater = "free_water", Gas = "gas", Annulus = "annulus";
    internal const string Rheology = "rheology", Wax = "wax";

    /// <summary>The solvers of transient flow, by the names of their types.</summary>
    public static string[] GetSolvers() =>
        [nameof(SemiImplicit), nameof(DriftFlux), nameof(NonEquilibrium), nameof(Explicit), nameof(WaterHammer)];

    /// <summary>The features that some solver lacks.</summary>
    /// <remarks>
    /// <c>gas</c> is a gas phase, <c>free_water</c> is water beside other phases, and <c>gas_volume</c> is a
    /// volume behind a given flow.
    /// </remarks>
    public static string[] GetFeatures() =>
        [Network, Slugs, Pigs, Gas, FreeWater, GasVolume, Annulus, Rheology, Wax];

    /// <summary>Why a solver refuses a feature, and what to use in its place; null if they combine.</summary>
    /// <remarks>The feature <c>annulus</c> may stand in the solver's place, as it too refuses some.</remarks>
    public static string? Refusal(string solver, string feature) => (solver, feature) switch
    {
        (nameof(Explicit) or nameof(WaterHammer), Network) =>
            $"The {solver} solver runs a single Flowline. Use SemiImplicit for a network.",
        (nameof(Explicit) or nameof(WaterHammer) or nameof(DriftFlux), Slugs or Pigs) =>
            $"The {solver} solver does not track {feature}. Use SemiImplicit, or leave them out.",
        (nameof(Explicit) or nameof(WaterHammer), GasVolume) =>
            $"The {solver} solver does not support a gas volume at a boundary. "
            + "Use SemiImplicit, or give that end a Pressure or a plain MassFlow.",
        (nameof(Explicit) or nameof(WaterHammer), Annulus) =>
            $"The {solver} solver needs a round pipe, and this one has a core. Use SemiImplicit.",
        (Annulus, Slugs or Pigs) =>
            $"An annulus cannot have tracked {feature}, and this run has them in a pipe with a core. "
            + "Use them in round pipes only, or leave them out.",
        (nameof(Explicit), FreeWater) =>
            "The Explicit solver carries gas and one liquid, and this fluid has free water. "
            + "Use SemiImplicit, or WaterHammer for a line full of water.",
        (nameof(WaterHammer), Gas) =>
            "The WaterHammer solver needs a line full of one liquid. Use Explicit for fast transients with gas.",
        (nameof(WaterHammer), FreeWater) =>
            "The WaterHammer solver needs a line full of one liquid. Use SemiImplicit for oil with water.",
        (nameof(Explicit) or nameof(WaterHammer) or nameof(SteadyCorrelation), Rheology) =>
            $"The {solver} solver is for Newtonian liquids, and this fluid has a rheology. "
            + "Use SemiImplicit, or fluid.with_rheology(None).",
        (nameof(Explicit) or nameof(WaterHammer), Wax) =>
            $"The {solver} solver keeps its bore, so wax cannot deposit in its runs. "
            + "Use SemiImplicit, or give the line wax=None and the pipe the deposit's thickness.",
        _ => null,
    };

    /// <summary>Throws the table's refusal, if it has one, followed by what was found in this case.</summary>
    internal static void Require(string solver, string feature, string? finding = null)
    {
        if (Refusal(solver, feature) is string refusal)
        {
            throw new InputException(finding is null ? refusal : $"{refusal} Here {finding}.");
        }
    }

    /// <summary>Refuses the boundaries of a line that a solver does not support.</summary>
    internal static void RequireEnds(string solver, Boundary inlet, Boundary? outlet)
    {
        Boundary? buffered = inlet is Flow { Volume: > 0 } ? inlet : outlet;
        if (buffered is Flow { Volume: > 0 } flow)
        {
            string end = ReferenceEquals(flow, inlet) ? "inlet" : "outlet";
            Require(solver, GasVolume, $"there is a gas volume of {flow.Volume:G6} m³ at the {end}");
        }
    }
}
