using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>
/// Gives trackers the positions of a grid's faces and their volume rates, and lets them override the flow there.
/// </summary>
/// <remarks>
/// Trackers use a volume coordinate, the "place": the pipe's volume upstream of a point, in m³.
/// Whatever moves with the flow then keeps its size where the bore changes.
/// </remarks>
internal sealed class PipeFaces
{
    private readonly PipeState pipe;

    /// <summary>The faces' places before the last <see cref="TakeVolumes"/>.</summary>
    private readonly double[] earlier;

    public PipeFaces(PipeState pipe)
    {
        this.pipe = pipe;
        Place = new double[pipe.Cells + 3];
        Place[^1] = double.PositiveInfinity;
        earlier = [.. Place];
        TakeVolumes();
    }

    /// <summary>The place of each face. Cell n+1 stands for all that lies past the outlet.</summary>
    public double[] Place { get; }

    /// <summary>Whether the flow out of the inlet may be divided too, for a pig that runs towards it.</summary>
    public bool DividesAtInlet { get; init; }

    public double End => Place[^2];

    /// <summary>Sets the faces' places from the cells' volumes, which wax changes during a run.</summary>
    public void TakeVolumes()
    {
        Place.CopyTo(earlier, 0);
        for (int i = 1; i <= pipe.Cells; i++)
        {
            Place[i + 1] = Place[i] + pipe.Grid.Volume[i];
        }
    }

    /// <summary>The present place of the point that had a place before that. It stays in its cell.</summary>
    public double Moved(double place)
    {
        int found = Array.BinarySearch(earlier, 1, pipe.Cells + 1, place);
        int cell = Math.Max(found >= 0 ? found : ~found - 1, 1);
        double stretch = cell > pipe.Cells ? 1 : pipe.Grid.Volume[cell] / (earlier[cell + 1] - earlier[cell]);
        double moved = Place[cell] + ((place - earlier[cell]) * stretch);
        return Math.Min(moved, Math.BitDecrement(Place[cell + 1]));
    }

    /// <summary>The distance along the pipe of a place in a cell, m.</summary>
    public double Distance(int cell, double place) =>
        pipe.Grid.Mesh.FaceDistance[cell - 1] + ((place - Place[cell]) / pipe.Grid.Area[cell]);

    /// <summary>
    /// Whether a tracker may override a face's flow. It cannot at the inlet, or where a boundary sets the flow.
    /// </summary>
    public bool CanOverride(int f) => f > 1 && (f <= pipe.Cells || (f == pipe.Cells + 1 && !pipe.Outlet.Node.SetsFlow));

    /// <summary>The mixture's velocity, m/s: at the start of the step, or as the pressure was last solved.</summary>
    public double MixtureVelocity(int f, bool next = false)
    {
        double speed = 0;
        foreach (PhaseField k in pipe.Phases)
        {
            double u = next ? k.Next[f] : k.Velocity[f];
            speed += u * k.Fraction[u > 0 ? f - 1 : f];
        }

        return speed;
    }

    /// <summary>One phase's volume rate, m³/s.</summary>
    public static double Rate(PhaseField k, int f) => k.Flux[f] / k.Density[k.Flux[f] > 0 ? f - 1 : f];

    public double LiquidRate(int f) => Rate(pipe.Oil, f) + (pipe.Water is null ? 0 : Rate(pipe.Water, f));

    public double TotalRate(int f) => LiquidRate(f) + Rate(pipe.Gas, f);

    /// <summary>Replaces the phases' momentum balances by their sum, with an obstacle's pressure drop added.</summary>
    /// <param name="f">The face.</param>
    /// <param name="dt">The step, s.</param>
    /// <param name="keepSlip">
    /// Whether the phases keep the ratio of their forward velocities, in a flow that is forward, or move as one.
    /// </param>
    /// <param name="drop">The pressure drop across the obstacle at the present speed, Pa.</param>
    /// <param name="dropSlope">That drop's derivative with respect to the speed.</param>
    public void SolveMixtureMomentum(int f, double dt, bool keepSlip, double drop = 0, double dropSlope = 0)
    {
        const double Slow = 0.01; // m/s
        Grid g = pipe.Grid;
        double speed = MixtureVelocity(f),
            perSpan = g.InverseSpan[f],
            left = pipe.MixtureDensity[f - 1],
            right = pipe.MixtureDensity[f];
        double inertia = ((left * g.LeftShare[f]) + (right * g.RightShare[f])) / dt;

        // Friction is implicit, and so is the weight of a column whose surface moves.
        double stiffness =
            (2 * Math.Abs(pipe.Friction[f]) / (Math.Abs(speed) + Slow))
            + (0.5 * Constants.Gravity * dt * perSpan * Math.Abs((right - left) * g.FaceSin[f]));
        double mobility = 1 / (inertia + stiffness + (dropSlope * perSpan));
        pipe.Gradient[f] = pipe.Weight[f] + pipe.Friction[f];
        double predicted =
            speed - (mobility * (pipe.Gradient[f] + ((pipe.Pressure[f] - pipe.Pressure[f - 1] + drop) * perSpan)));
        double forward = 0;
        foreach (PhaseField k in pipe.Phases)
        {
            forward += k.Fraction[f - 1] * Math.Max(k.Velocity[f], 0);
        }

        foreach (PhaseField k in pipe.Phases)
        {
            double share = keepSlip ? Math.Max(k.Velocity[f], 0) / forward : 1;
            (k.Predicted[f], k.Next[f], k.Mobility[f]) = (
                share * predicted, share * predicted, share * mobility * perSpan);
        }
    }

    /// <summary>
    /// Makes the liquid's part of a face's volume rate as near to <paramref name="liquid"/> (m³/s) as the cells beside
    /// it can supply.
    /// </summary>
    /// <param name="f">The face.</param>
    /// <param name="dt">The step, s.</param>
    /// <param name="liquid">The wanted liquid rate, positive towards the outlet.</param>
    /// <param name="waterShare">Water's share of that liquid; by default that of the cell that it comes from.</param>
    public void Divide(int f, double dt, double liquid, double? waterShare = null)
    {
        double total = TotalRate(f);
        bool leavesByInlet = f == 1 && total < 0 && DividesAtInlet && !pipe.Inlet.Node.SetsFlow;
        if (!leavesByInlet && (!CanOverride(f) || (f > pipe.Cells && total <= 0)))
        {
            return;
        }

        double least = Math.Max(-AvailableLiquidRate(f, f, dt), total - AvailableRate(pipe.Gas, f - 1, f, dt));
        double most = Math.Min(AvailableLiquidRate(f - 1, f, dt), total + AvailableRate(pipe.Gas, f, f, dt));
        if (least > most)
        {
            return;
        }

        liquid = Math.Clamp(liquid, least, most);
        double water = 0;
        if (pipe.Water is not null)
        {
            int donor = liquid > 0 ? f - 1 : f;
            double spareOil = AvailableRate(pipe.Oil, donor, f, dt),
                spareWater = AvailableRate(pipe.Water, donor, f, dt),
                size = Math.Abs(liquid);
            water = size * (waterShare ?? (spareWater / (spareOil + spareWater + 1e-300)));
            water = Math.CopySign(Math.Min(Math.Max(water, size - spareOil), spareWater), liquid);
            SetRate(pipe.Water, f, water);
        }

        SetRate(pipe.Oil, f, liquid - water);
        SetRate(pipe.Gas, f, total - liquid);
    }

    private static void SetRate(PhaseField k, int f, double rate) => k.Flux[f] = rate * k.Density[rate > 0 ? f - 1 : f];

    private double AvailableLiquidRate(int cell, int f, double dt) =>
        AvailableRate(pipe.Oil, cell, f, dt) + (pipe.Water is null ? 0 : AvailableRate(pipe.Water, cell, f, dt));

    /// <summary>
    /// The volume rate at which a phase can leave a cell through one face, given what leaves through the other.
    /// </summary>
    private double AvailableRate(PhaseField k, int cell, int f, double dt)
    {
        double elsewhere = Math.Max(f == cell ? k.Flux[cell + 1] : -k.Flux[cell], 0);
        return Math.Max(0, (k.Mass[cell] * pipe.Grid.Volume[cell] * (1 - 1e-12) / dt) - elsewhere) / k.Density[cell];
    }
}
