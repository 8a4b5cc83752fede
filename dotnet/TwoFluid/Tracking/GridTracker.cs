using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>The slugs and pigs of one grid. No slug is tracked in the cells around a pig.</summary>
internal sealed class GridTracker : IFaceConstraint
{
    private readonly PipeFaces faces;
    private readonly bool boreChanges;
    private readonly SlugTracker? slugs;
    private readonly PigTracker? pigs;
    private readonly UnitCells? unitCells;

    public GridTracker(PipeState pipe, SlugTracking? slugTracking, bool unitCell, List<PigPassage> passages)
    {
        if (pipe.Grid.Mesh.Core is not null)
        {
            Compatibility.Require(
                Compatibility.Annulus, passages.Count > 0 ? Compatibility.Pigs : Compatibility.Slugs);
        }

        boreChanges = pipe.Deposit is not null;
        faces = new(pipe) { DividesAtInlet = passages.Exists(passage => passage.Stretch.Direction < 0) };
        pigs = passages.Count > 0 ? new(pipe, faces, [.. passages]) : null;
        slugs = slugTracking is null ? null : new(pipe, faces, slugTracking);
        unitCells = unitCell ? new(pipe, faces) : null;
    }

    public string Name => "tracker";

    public bool DividesFlow => true;

    /// <summary>Null unless slugs are tracked.</summary>
    public SlugTracker? Slugs => slugs;

    public double LongestStep => slugs?.LongestStep ?? double.PositiveInfinity;

    public double NextBreak(double time) => pigs?.NextLaunch(time) ?? double.PositiveInfinity;

    public void Save()
    {
        slugs?.Save();
        pigs?.Save();
    }

    public void Restore()
    {
        slugs?.Restore();
        pigs?.Restore();
    }

    public void OverrideMomentum(double time, double dt)
    {
        pigs?.OverrideMomentum(time, dt);
        slugs?.OverrideMomentum(dt, pigs);
    }

    public bool Revise(double dt) => pigs?.Revise(dt) ?? false;

    public void Divide(double time, double dt)
    {
        slugs?.Divide(time, dt);
        pigs?.Divide(time, dt);
    }

    public void Accept(double time, double dt)
    {
        slugs?.Accept(time, dt);
        if (boreChanges)
        {
            pigs?.ScrapeCellsEntered();
            faces.TakeVolumes();
            pigs?.FollowBore();
            slugs?.FollowBore();
        }
    }

    public void Report(Profile profile)
    {
        pigs?.Report(profile);
        unitCells?.Report(profile);
    }

    public void Visit(StateArchive state)
    {
        if (state.Restoring)
        {
            faces.TakeVolumes();
        }

        state.Part("slugs", slugs);
        state.Part("pigs", pigs);
    }
}
