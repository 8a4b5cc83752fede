using TwoFluid.Thermo;

namespace TwoFluid.Assurance;

/// <summary>
/// Tells which of a fluid's components are the guests that <see cref="HydrateLattice"/> knows.
/// </summary>
internal static class HydrateGuests
{
    /// <summary>A component that forms no hydrate.</summary>
    public const int None = -1;

    /// <summary>A component that is small enough to form hydrates, and is not one of the guests.</summary>
    public const int Unresolved = -2;

    /// <summary>
    /// A component above both is as large as a pentane, and fits no cavity. In kg/mol and K.
    /// </summary>
    private const double Heaviest = 0.069, Warmest = 430;

    private static readonly Species[] Known =
        [.. HydrateLattice.Guests.Select(name => ComponentLibrary.Find(name)!)];

    /// <summary>
    /// A component's place among the guests, or <see cref="None"/> or <see cref="Unresolved"/>.
    /// </summary>
    /// <remarks>
    /// The constants decide, since reservoir models give their components names such as N2+C1.
    /// </remarks>
    public static int Place(Species species)
    {
        int nearest = Enumerable.Range(0, Known.Length).MinBy(k => Mismatch(species, Known[k]));
        int named = Array.IndexOf(HydrateLattice.Guests, species.Name == "air" ? "nitrogen" : species.Name);
        bool isLibrarys = species.Family != Family.Cut;

        // A component with a former's own name may have constants that were tuned further from it.
        return named >= 0 && isLibrarys && Mismatch(species, Known[named]) < 4 ? named
            : (!isLibrarys || named >= 0) && Mismatch(species, Known[nearest]) < 1 ? nearest
            : species.IsAqueous || species.Tc < 40 || species.Family == Family.Ammonia ? None
            : species is { MolarMass: > Heaviest, Tc: > Warmest } ? None
            : Unresolved;
    }

    /// <summary>The greatest difference, in units of 6 % in molar mass, 3 % in Tc and 8 % in Pc.</summary>
    private static double Mismatch(Species a, Species b) => Math.Max(
        Math.Abs(Math.Log(a.MolarMass / b.MolarMass)) / 0.06,
        Math.Max(Math.Abs(Math.Log(a.Tc / b.Tc)) / 0.03, Math.Abs(Math.Log(a.Pc / b.Pc)) / 0.08));
}
