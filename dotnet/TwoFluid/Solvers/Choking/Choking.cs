using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>
/// Keeps the flow at or below the speed of sound where it leaves a pipe or enters a wider bore.
/// </summary>
/// <remarks>
/// A choked stream does not feel the pressure beyond it. So the face's momentum balance takes, in place of
/// that pressure, the least that the stream can discharge against: see <see cref="Isentrope.LeastImpulse"/>.
/// The phases count as moving together, which gives the homogeneous equilibrium model's critical flow.
/// </remarks>
internal sealed class Choking : IFaceConstraint
{
    /// <summary>A stream whose ρu² is below this part of its pressure is far from sonic.</summary>
    private const double Slow = 0.02;

    /// <summary>
    /// Nor can a slow liquid flash on its way to a pressure that is less than this part lower.
    /// </summary>
    private const double SmallDrop = 0.02;

    private readonly PipeState s;
    private readonly Isentrope isentrope = new();
    private readonly FrozenStream frozen;
    private readonly int[] faces;

    public Choking(PipeState pipe)
    {
        (s, frozen) = (pipe, new(pipe));
        faces =
        [
            .. Enumerable
                .Range(1, pipe.Cells + 1)
                .Where(f => f == 1 || f > pipe.Cells || pipe.Grid.Area[f - 1] != pipe.Grid.Area[f]),
        ];
    }

    public string Name => "choking";

    public void OverrideMomentum(double time, double dt)
    {
        foreach (int f in faces)
        {
            Limit(f, 1);
            Limit(f, -1);
        }
    }

    /// <summary>
    /// The pressure, Pa, that a face's present flow works against in a direction, given that beyond the face.
    /// </summary>
    public double BackPressure(int face, int sign, double beyond) =>
        BackPressure(face, sign, beyond, Rates(face, sign));

    /// <summary>The same for given mass rates in that direction, kg/s.</summary>
    public double BackPressure(int face, int sign, double beyond, PerPhase rates) =>
        Start(face, sign, rates, beyond) is > 0 and double flux
            ? Math.Max(isentrope.LeastImpulse(flux, beyond).Back, beyond)
            : beyond;

    /// <summary>
    /// The pressure (Pa) and temperature (K) of the stream that leaves an end, if it is choked.
    /// </summary>
    public (double Pressure, double Temperature)? Exit(PipeEnd end)
    {
        double beyond = end.Node.Pressure,
            flux = Start(end.Face, -end.Inward, Rates(end.Face, -end.Inward), beyond);
        return flux > 0 && isentrope.LeastImpulse(flux, beyond).Back > beyond
            ? isentrope.Exit(flux, beyond)
            : null;
    }

    public void Visit(StateArchive state) { }

    /// <summary>The mass rates that cross a face in a direction, kg/s.</summary>
    private PerPhase Rates(int f, int sign) =>
        (new PerPhase(s.Gas.Flux[f], s.Oil.Flux[f], s.Water?.Flux[f] ?? 0) * sign).Positive();

    /// <summary>
    /// Starts the isentrope of a stream, and returns its mass flux; 0 if it cannot be choked.
    /// </summary>
    private double Start(int f, int sign, PerPhase rates, double beyond)
    {
        int from = sign > 0 ? f - 1 : f,
            to = from + sign;
        bool leaves = to == 0 || to > s.Cells;
        if (
            from == 0
            || from > s.Cells
            || !(rates.Sum > 0 && beyond < s.Pressure[from])
            || (leaves ? (to == 0 ? s.Inlet : s.Outlet).Node.SetsFlow : s.Grid.Area[to] <= s.Grid.Area[from])
        )
        {
            return 0;
        }

        double volume = 0,
            enthalpy = 0,
            p = s.Pressure[from],
            flux = rates.Sum / s.Grid.Area[from];
        PerPhase fractions = rates.Fractions();
        for (int k = 0; k < s.Phases.Length; k++)
        {
            volume += fractions[k] * s.Phases[k].SpecificVolume[from];
            enthalpy += fractions[k] * s.Phases[k].Enthalpy[from];
        }

        // A boiling liquid chokes at a far lower flux than a liquid that does not boil, but at no lower flux
        // than its own vapour. So the vapour's volume gives a safe test.
        volume = s.Table.Boiling is null ? volume : s.Gas.SpecificVolume[from];
        if (flux * flux * volume < Slow * p && beyond > (1 - SmallDrop) * p)
        {
            return 0;
        }

        ExpandingStream? stream = s.FixedTemperature is null ? s.Model.Leaving(from, fractions) : null;
        isentrope.Start(
            stream ?? frozen.Take(from, fractions),
            p,
            enthalpy,
            s.Temperature[from],
            s.Table.Range.MinPressure
        );
        return flux;
    }

    /// <summary>
    /// Lowers a face's predicted velocities to those that the choked back pressure leaves, and their response
    /// to pressure.
    /// </summary>
    private void Limit(int f, int sign)
    {
        const int MostIterations = 20;
        int from = sign > 0 ? f - 1 : f,
            to = from + sign;
        PerPhase rates = default;
        double yielding = 0;
        for (int k = 0; k < s.Phases.Length; k++)
        {
            PhaseField phase = s.Phases[k];
            rates[k] = Math.Max(sign * phase.Predicted[f], 0) * phase.Mass[from] * s.Grid.Area[from];
            yielding += rates[k] > 0 ? phase.Mass[from] * phase.Mobility[f] : 0;
        }

        // A boundary's pressure at the end of the step is known, and may already be far lower.
        Node? node =
            to == 0 ? s.Inlet.Node
            : to > s.Cells ? s.Outlet.Node
            : null;
        double coming = node is { SolvesPressure: false } ? node.PressureChange : 0,
            beyond = s.Pressure[to] + coming;
        double free = Start(f, sign, rates, beyond),
            loss = 0,
            stiffness = 0;
        if (!(free > 0))
        {
            return;
        }

        // The back pressure is concave in the flux and the flux falls with the loss, so Newton's method is
        // safe in a bracket.
        free -= yielding * coming;
        double low = 0,
            high = Math.Min(free / yielding, s.Pressure[from] - beyond);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double flux = free - (yielding * loss);
            (double back, _, double volume) = isentrope.LeastImpulse(flux, iteration == 0 ? beyond : 0);
            double excess = back - beyond - loss;
            stiffness = 2 * flux * Math.Max(volume - isentrope.Volume, 0);
            if (iteration == 0 ? !(excess > 0) : Math.Abs(excess) < 1e-10 * beyond)
            {
                break;
            }

            (low, high) = excess > 0 ? (loss, high) : (low, loss);
            loss += excess / (1 + (stiffness * yielding));
            loss = loss > low && loss <= high ? loss : (low + high) / 2;
        }

        for (int k = 0; loss > 0 && k < s.Phases.Length; k++)
        {
            PhaseField phase = s.Phases[k];
            double mobility = phase.Mobility[f] / (1 + (stiffness * yielding));
            phase.Next[f] = phase.Predicted[f] +=
                sign * ((mobility * coming) - (phase.Mobility[f] * (loss + coming)));
            phase.Mobility[f] = mobility;
        }
    }
}
