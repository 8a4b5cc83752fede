using System.Runtime.CompilerServices;

namespace TwoFluid.Tests;

/// <summary>Third-party data: read from TWOFLUID_SHARED, or from "shared" beside the checkout.</summary>
internal static class Shared
{
    /// <summary>The repository's top folder.</summary>
    public static string Checkout { get; } = System.IO.Path.GetFullPath("../..", SourceFolder());

    /// <summary>The full path of a file such as "data/x.csv".</summary>
    public static string Path(string name) => System.IO.Path.GetFullPath(System.IO.Path.Combine(
        Environment.GetEnvironmentVariable("TWOFLUID_SHARED") is { Length: > 0 } folder ? folder : $"{Checkout}/../shared", name));

    /// <summary>Why a test that reads these files must skip, or null if all are there.</summary>
    public static string? Missing(string[] names) =>
        names.Select(Path).FirstOrDefault(path => !System.IO.Path.Exists(path)) is { } absent ? $"{absent} is third-party data, and is absent" : null;

    private static string SourceFolder([CallerFilePath] string file = "") => System.IO.Path.GetDirectoryName(file)!;
}

/// <summary>A fact that skips when one of the shared files is absent.</summary>
internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute(params string[] names) => Skip = Shared.Missing(names);
}

/// <summary>A theory that skips when one of the shared files is absent.</summary>
internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute(params string[] names) => Skip = Shared.Missing(names);
}
