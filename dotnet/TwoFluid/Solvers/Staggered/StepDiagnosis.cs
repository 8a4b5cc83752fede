namespace TwoFluid.Solvers;

/// <summary>Says why a step failed, from the state that it left.</summary>
internal static class StepDiagnosis
{
    public static string Explain(PipeState[] pipes, StepOutcome outcome)
    {
        if (outcome.OutOfRange && pipes.Select(pipe => pipe.OutOfRange()).FirstOrDefault(reason => reason is not null) is string reason)
        {
            return reason + ". Check the boundary values, or use a fluid with a wider range";
        }

        (PipeState Pipe, int Cell)[] cells = [.. pipes.SelectMany(pipe => Enumerable.Range(1, pipe.Cells).Select(cell => (pipe, cell)))];
        if (outcome.VolumeErrorGrowth < 1e-2)
        {
            static double Speed((PipeState Pipe, int Cell) at) => at.Pipe.Phases.Max(k => Math.Abs(k.Velocity[at.Cell + 1]));
            (PipeState pipe, int cell) = cells.MaxBy(Speed);
            return $"the velocity runs away to {Speed((pipe, cell)):G3} m/s in {pipe.Grid.Locate(cell)}. The line cannot carry this flow";
        }

        (PipeState worst, int place) = cells.MaxBy(at => double.IsFinite(at.Pipe.VolumeError[at.Cell]) ? Math.Abs(at.Pipe.VolumeError[at.Cell]) : double.MaxValue);
        return $"the phases no longer fit their volume in {worst.Grid.Locate(place)}. Change the boundary values more gently, or use shorter cells";
    }
}
