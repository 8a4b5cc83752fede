using System.Runtime.InteropServices;

namespace TwoFluid.Solvers;

/// <summary>Profiles of one line in order of time.</summary>
public sealed class History
{
    private readonly List<Profile> profiles;

    /// <summary>Gathers profiles that have the same columns and numbers.</summary>
    public History(params Profile[] profiles) => this.profiles = [.. profiles];

    /// <summary>The profiles.</summary>
    public IReadOnlyList<Profile> Profiles => profiles;

    /// <summary>The values in each column.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int Cells => profiles.Count == 0 ? 0 : profiles[0].Mesh.Cells;

    /// <summary>The names of the columns, in the order of <see cref="CopyColumns"/>, separated by spaces.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string ColumnNames => string.Join(' ', profiles.Take(1).SelectMany(profile => profile.Columns.Keys));

    /// <summary>The names of the numbers, in the order of <see cref="GetNumbers"/>, separated by spaces.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string NumberNames => string.Join(' ', profiles.Take(1).SelectMany(profile => profile.Numbers.Keys));

    /// <summary>The names of the tables of tracked slugs and pigs, separated by spaces.</summary>
    public string TableNames => string.Join(' ', profiles.Take(1).SelectMany(profile => profile.Tables.Keys));

    /// <summary>
    /// One table's rows from all the profiles, one after another. <c>Tracking.Trackers</c> lists the columns.
    /// </summary>
    public double[] GetTable(string name) =>
        [.. profiles.SelectMany(profile => profile.Tables.GetValueOrDefault(name, []))];

    /// <summary>The time of each profile, s.</summary>
    public double[] GetTimes() => [.. profiles.Select(profile => profile.Time)];

    /// <summary>One number over time.</summary>
    public double[] GetTrend(string name) => [.. profiles.Select(profile => profile.GetNumber(name))];

    /// <summary>Copies all columns, by name, then time, then cell, into memory that another language owns.</summary>
    /// <remarks>An array this large would cost a full garbage collection every few runs.</remarks>
    /// <param name="address">Of the first double.</param>
    /// <param name="count">The doubles that fit there.</param>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public void CopyColumns(long address, long count)
    {
        (int names, int cells) = (profiles.Count == 0 ? 0 : profiles[0].Columns.Count, Cells);
        ArgumentOutOfRangeException.ThrowIfNotEqual(count, (long)names * profiles.Count * cells);
        for (int name = 0; name < names; name++)
        {
            foreach (Profile profile in profiles)
            {
                (Profile whole, int first, _) = profile.PartOf ?? (profile, 0, cells);
                Marshal.Copy(whole.Columns.GetAt(name).Value, first, (nint)address, cells);
                address += sizeof(double) * cells;
            }
        }
    }

    /// <summary>All numbers in one array, by time, then name.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double[] GetNumbers() =>
        [.. profiles.SelectMany(profile => profile.Packed?.Values ?? [.. profile.Numbers.Values])];
}
