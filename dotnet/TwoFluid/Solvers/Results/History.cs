namespace TwoFluid.Solvers;

/// <summary>Profiles of one line in order of time.</summary>
public sealed class History
{
    private readonly List<Profile> profiles;

    /// <summary>Gathers profiles that have the same columns and numbers.</summary>
    public History(params Profile[] profiles) => this.profiles = [.. profiles];

    /// <summary>The profiles.</summary>
    public IReadOnlyList<Profile> Profiles => profiles;

    /// <summary>The names of the columns, in the order of <see cref="GetColumns"/>, separated by spaces.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string ColumnNames => string.Join(' ', profiles.Take(1).SelectMany(profile => profile.Columns.Keys));

    /// <summary>The names of the numbers, in the order of <see cref="GetNumbers"/>, separated by spaces.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string NumberNames => string.Join(' ', profiles.Take(1).SelectMany(profile => profile.Numbers.Keys));

    /// <summary>The names of the tables of tracked slugs and pigs, separated by spaces.</summary>
    public string TableNames => string.Join(' ', profiles.Take(1).SelectMany(profile => profile.Tables.Keys));

    /// <summary>One table's rows from all the profiles, one after another. <c>Tracking.Trackers</c> lists the columns.</summary>
    public double[] GetTable(string name) => [.. profiles.SelectMany(profile => profile.Tables.GetValueOrDefault(name, []))];

    /// <summary>The time of each profile, s.</summary>
    public double[] GetTimes() => [.. profiles.Select(profile => profile.Time)];

    /// <summary>One number over time.</summary>
    public double[] GetTrend(string name) => [.. profiles.Select(profile => profile.GetNumber(name))];

    /// <summary>All columns in one array, by name, then time, then cell.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double[] GetColumns()
    {
        (int names, int cells) = profiles.Count == 0 ? (0, 0) : (profiles[0].Columns.Count, profiles[0].Mesh.Cells);
        double[] all = GC.AllocateUninitializedArray<double>(checked(names * profiles.Count * cells));
        for (int name = 0; name < names; name++)
        {
            for (int time = 0; time < profiles.Count; time++)
            {
                profiles[time].Columns.GetAt(name).Value.CopyTo(all, ((name * profiles.Count) + time) * cells);
            }
        }

        return all;
    }

    /// <summary>All numbers in one array, by time, then name.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public double[] GetNumbers() => [.. profiles.SelectMany(profile => profile.Numbers.Values)];

    internal void Add(Profile profile) => profiles.Add(profile);
}
