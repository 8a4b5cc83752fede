namespace TwoFluid.Solvers;

/// <summary>Shortens the steady iteration's corrections where Newton's full steps do not converge.</summary>
/// <remarks>
/// There are two remedies, and each takes over when the other stalls. Where the whole pipe swings, as it does
/// when the fluid boils over a narrow range, all pressures take the same part of their corrections, and the
/// temperatures follow them exactly. Where a few cells go back and forth over a jump in their residuals, each
/// cell takes its own steps of <see cref="PseudoTime"/>. Neither changes the equations or the tolerance.
/// </remarks>
internal sealed class StepLimiter(PipeState s, FlowPath path, SteadyMarch march)
{
    /// <summary>
    /// The relative jumps of a residual that a solution may lie on: see <see cref="PseudoTime"/>.
    /// </summary>
    private const double LargestPressureJump = 1e-3, LargestTemperatureJump = 1e-2;

    /// <summary>Each turn of damping takes this part of the last one's steps, down to the least.</summary>
    private const double Damping = 0.3, LeastDamping = 0.05;

    /// <summary>
    /// The iterations that are undamped whatever happens, and those after which pockets move less.
    /// </summary>
    private const int HastyIterations = 20, PocketIterations = 80;

    /// <summary>Both remedies have had their turn by this iteration.</summary>
    private const int LateIterations = 500;

    /// <summary>The part of its last stride that a pocket may take from then on.</summary>
    private const double Shortening = 0.93;

    private PseudoTime? dropSteps, temperatureSteps;

    /// <summary>Each cell's pressure less the next one's, plus the outlet's to give it a scale, Pa.</summary>
    private double[] drops = [];

    private Stage stage;
    private double damping, best;
    private int iteration, sinceBest, pocketsShortenAt;

    private enum Stage { Newton, Damped, Local }

    /// <summary>The step of the holdups' logarithm below which the other equations get their turn.</summary>
    /// <remarks>
    /// In creeping flow the holdups of liquid and water near each other's solution by only 1 % a step. So an
    /// iteration that has gone on for long gives them all the steps that they can take.
    /// </remarks>
    public double CloseHoldups => iteration < LateIterations ? 0.2 : SteadyPipe.FullPrecision;

    /// <summary>Whether full steps have stalled.</summary>
    public bool IsActive => stage != Stage.Newton;

    /// <summary>The longest step of a pocket: see <see cref="HoldupSolver.Stride"/>.</summary>
    private double Stride =>
        iteration <= HastyIterations ? 1 : Math.Min(0.99, Math.Pow(Shortening, iteration - pocketsShortenAt));

    /// <summary>The largest jump in a cell's fall of pressure that the solution lies on, Pa.</summary>
    public double PressureJump => stage == Stage.Local ? dropSteps!.Remainder.Size : 0;

    /// <summary>The same for the temperature, K, with its cell.</summary>
    public (int Cell, double Size) TemperatureJump =>
        stage == Stage.Local ? temperatureSteps!.Remainder : default;

    /// <summary>Starts with full steps.</summary>
    public void Reset() =>
        (stage, damping, best, iteration, sinceBest, pocketsShortenAt) =
            (Stage.Newton, 1, double.PositiveInfinity, 1, 0, PocketIterations);

    /// <summary>Ends an iteration that was a relative distance from the solution.</summary>
    public void Record(double distance)
    {
        (best, sinceBest) = distance < 0.9 * best ? (distance, 0) : (best, sinceBest + 1);
        int patience = stage switch { Stage.Newton => 12, Stage.Damped => 30, _ => 100 };
        if (iteration++ <= HastyIterations || sinceBest < patience)
        {
            return;
        }

        if (stage == Stage.Damped || (stage == Stage.Newton && best < LargestPressureJump))
        {
            stage = Stage.Local;
            drops = dropSteps is null ? new double[s.Cells + 2] : drops;
            (dropSteps ??= new(drops, s.Cells, LargestPressureJump)).Reset();
            (temperatureSteps ??= new(s.Temperature, s.Cells, LargestTemperatureJump)).Reset();
        }
        else
        {
            (stage, damping) = (Stage.Damped, damping < LeastDamping ? Damping : damping * Damping);
            pocketsShortenAt = iteration + HastyIterations;
        }

        (best, sinceBest) = (double.PositiveInfinity, 0);
    }

    /// <summary>Sets how far a holdup may move in this iteration.</summary>
    public void Limit(HoldupSolver? holdups)
    {
        // The holdups of liquid and of water are solved in turn, and full steps can make them chase each
        // other.
        holdups?.Damping = damping < Damping ? 0.5 : 1;
        holdups?.Stride = Stride;
        holdups?.AcceptsJumps = IsActive;
    }

    /// <summary>Corrects the pressures. Returns their relative distance from the solution.</summary>
    public double ImprovePressures(double relaxation)
    {
        if (stage != Stage.Local)
        {
            return march.Pressure(relaxation * damping);
        }

        // One cell's jump moves all the pressures upstream of it, but only its own fall of pressure.
        double outlet = s.Pressure[path.Cell(path.Cells)];
        FindDrops(outlet);
        dropSteps!.Begin();
        double asked = march.Pressure(relaxation);
        FindDrops(outlet);
        double distance = dropSteps.Limit(asked);
        for (int j = path.Cells - 1; j >= -1; j--)
        {
            int i = path.Cell(j);
            double next = s.Pressure[path.Cell(j + 1)];
            double limited = Math.Max(next + drops[i] - outlet, s.Table.Range.MinPressure);
            (s.PressureChange[i], s.Pressure[i]) = (s.PressureChange[i] + (limited - s.Pressure[i]), limited);
        }

        return distance;
    }

    /// <summary>Corrects the temperatures. Returns their relative distance from the solution.</summary>
    /// <param name="arriving">What the new upstream pressure adds to the feed's flow of enthalpy, W.</param>
    public double ImproveTemperatures(double arriving)
    {
        PseudoTime? steps = stage == Stage.Local ? temperatureSteps : null;
        steps?.Begin();
        double change = march.Temperature(arriving, careful: Stride < 1 && !s.Model.TracksComponents);
        return steps?.Limit(change) ?? change;
    }

    private void FindDrops(double outlet)
    {
        for (int j = -1; j < path.Cells; j++)
        {
            drops[path.Cell(j)] = s.Pressure[path.Cell(j)] - s.Pressure[path.Cell(j + 1)] + outlet;
        }
    }
}
