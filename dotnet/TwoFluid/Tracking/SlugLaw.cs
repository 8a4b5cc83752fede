using TwoFluid.Closures;
using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Tracking;

/// <summary>What the closures say in each cell of a slug, and of the film that it runs over. SI.</summary>
/// <remarks>
/// Seen from a slug's tail, liquid flows backward at one rate through body and film alike. That rate is read off the
/// closures' own bound on slip, so a train of slugs has the mean holdup of the grid's slug flow.
/// </remarks>
internal sealed class SlugLaw(PipeState s, Faces faces) : IFaceJob
{
    /// <summary>A body must hold this much more liquid than the film to count as one.</summary>
    public const double LeastHeight = 0.05;

    /// <summary>
    /// In a steep pipe the closure may give a body no more liquid than the mean flow has, and slugs would lose their identity on the
    /// way up a riser. A body is kept this much denser than the mean, up to the holdup of bubbly flow (Taitel, Barnea and Dukler 1980).
    /// </summary>
    private const double Denser = 1.3, Bubbly = 0.75;

    /// <summary>The holdup without the tracked slugs. The caller sets it.</summary>
    public readonly double[] Film = s.Grid.Field(0.5);

    /// <summary>Velocities of the mixture, of a long bubble's nose, and of the film when the forces on it balance.</summary>
    public readonly double[] Speed = s.Grid.Field(), Nose = s.Grid.Field(), FilmVelocity = s.Grid.Field();

    public readonly double[] BodyHoldup = s.Grid.Field(1);

    /// <summary>The superficial velocity at which a slug's tail sheds liquid, and that at which liquid is supplied.</summary>
    public readonly double[] Shedding = s.Grid.Field(), Supply = s.Grid.Field();

    /// <summary>The wall friction of slug bodies per superficial velocity of the liquid that they carry, Pa s/m².</summary>
    public readonly double[] Resistance = s.Grid.Field();

    /// <summary>The liquid's superficial velocity, averaged over many slugs.</summary>
    public readonly double[] MeanFlux = s.Grid.Field();

    /// <summary>1 where that supply flows as slugs.</summary>
    private readonly double[] intermittent = s.Grid.Field();

    private readonly ClosureSet closures = s.Closures with { RegimeMap = RegimeMapModel.Default };
    private int iterations;

    /// <summary>Evaluates the closures, with some steps of Newton's method from the last film velocities.</summary>
    public void Update(int newtonSteps)
    {
        for (int i = 1; i <= s.Cells; i++)
        {
            Speed[i] = faces.Speed(i + 1) * s.FaceArea[i + 1] / s.Grid.Area[i];
            Supply[i] = faces.LiquidRate(i) / s.Grid.Area[i];
        }

        iterations = newtonSteps;
        s.Kernels.Run(this);
    }

    /// <summary>Moves the mean flux towards the present one over a time, which is endless to forget the past.</summary>
    public void Remember(double dt)
    {
        const double Memory = 1000; // diameters of travel
        for (int i = 1; i <= s.Cells; i++)
        {
            double weight = Math.Min(1, dt * (Math.Abs(Speed[i]) + 1e-9) / (Memory * s.Grid.Diameter[i]));
            MeanFlux[i] = double.Lerp(MeanFlux[i], faces.LiquidRate(i + 1) / s.Grid.Area[i], weight);
        }
    }

    /// <summary>Whether a slug can be told from the film, and runs towards the outlet.</summary>
    public bool Carries(int i)
    {
        const double LeastFroude = 0.1, SlowestNose = 0.3;
        return Speed[i] * Speed[i] > LeastFroude * LeastFroude * Constants.Gravity * s.Grid.Diameter[i] && Nose[i] > SlowestNose * Math.Abs(Speed[i])
            && Speed[i] > 0 && Film[i] < BodyHoldup[i] - LeastHeight;
    }

    /// <summary>Whether the liquid supplied is more than a film can carry, and the pattern is slug flow.</summary>
    public bool Slugs(int i) => intermittent[i] > 0 && Supply[i] > (Film[i] - Surplus(i)) * FilmVelocity[i];

    /// <summary>What a slug's front picks up less what its tail sheds, as a superficial velocity.</summary>
    public double Gain(int i) => (Film[i] * (Nose[i] - FilmVelocity[i])) - Shedding[i];

    /// <summary>The speed at which a slug overtakes the film.</summary>
    public double Overtaking(int i) => Math.Max(Nose[i] - FilmVelocity[i], (0.2 * Math.Abs(Nose[i])) + 1e-9);

    /// <summary>The film's holdup above that which a slug leaves behind.</summary>
    public double Surplus(int i) => Gain(i) / Overtaking(i);

    /// <summary>The share of the pipe that slugs must fill to carry the supply.</summary>
    public double SlugFraction(int i)
    {
        double film = Film[i] - Surplus(i);
        return Math.Clamp((Supply[i] - (film * FilmVelocity[i])) / (Nose[i] * Math.Max(BodyHoldup[i] - film, LeastHeight)), 0, 1);
    }

    /// <summary>Slugs per second by Zabaras (2000), which extends Gregory and Scott (1969) to slopes of up to 11°.</summary>
    public double Frequency(int i)
    {
        const double SteepestSin = 0.19;
        double group = Math.Max(Supply[i], 1e-9) * ((19.75 / Speed[i]) + Speed[i]) / (Constants.Gravity * s.Grid.Diameter[i]);
        return 0.0226 * Math.Pow(group, 1.2) * (0.836 + (2.75 * Math.Pow(Math.Clamp(s.Grid.Sin[i], 0, SteepestSin), 0.25)));
    }

    /// <summary>The length of slug that carries the supply at that frequency.</summary>
    public double MeanLength(int i) => SlugFraction(i) * Nose[i] / Frequency(i);

    /// <summary>Each cell takes its fluid from the face that it flows out of.</summary>
    void IFaceJob.Run<V>(Face<V>[] lanes)
    {
        for (int i = 0, block = 0; i <= s.Cells; i += V.Count, block++)
        {
            FlowPoint<V> p = lanes[block].Point;
            (p.Diameter, p.Sin) = (V.Load(s.Grid.Diameter, i), V.Load(s.Grid.Sin, i));
            (p.Cos, p.Holdup) = (V.Sqrt(1.0 - (p.Sin * p.Sin)), Lanes.Clamp<V>(V.Load(Film, i), 1e-3, 0.95));
            V speed = V.Max(V.Load(Speed, i), 1e-6), bound = BalanceFilm(i, speed, ref p);
            FlowScales<V> scales = new(p);
            V nose = SlugFlow.NoseVelocity(p, scales), body = SlugFlow.BodyHoldup(p, scales, closures);
            V bounded = p.Holdup * (speed - ((1.0 - p.Holdup) * bound)), shedding = (nose * p.Holdup) - bounded;
            V supply = V.Max(V.Load(Supply, i), bounded), more = supply > p.Holdup * p.LiquidVelocity;
            (closures.WallFrictionMultiplier * WallFriction.FullPipe(p.LiquidDensity, p.LiquidViscosity, speed, p.Diameter, p.Roughness, closures.WallFriction, out _)).Store(Resistance, i);
            nose.Store(Nose, i);
            V.Max(body, V.Min(Denser * (V.Load(MeanFlux, i) + shedding) / V.Max(nose, 1e-6), Bubbly)).Store(BodyHoldup, i);
            shedding.Store(Shedding, i);
            supply.Store(Supply, i);
            p.Holdup = Lanes.Clamp<V>((supply + shedding) / V.Max(nose, 1e-6), 1e-3, 0.999);
            (p.LiquidVelocity, p.GasVelocity) = (supply / p.Holdup, (speed - supply) / (1.0 - p.Holdup));
            V label = V.Any(more) ? RegimeMap.Label(p, closures) : 0.0;
            V.Select(more & (label > (int)Regime.Slug - 0.5) & (label < (int)Regime.Churn + 0.5), 1.0, 0.0).Store(intermittent, i);
        }
    }

    /// <summary>Moves the film's velocity towards that of separated flow. Returns the largest slip of slug flow.</summary>
    private V BalanceFilm<V>(int i, V speed, ref FlowPoint<V> p) where V : struct, ILane<V>
    {
        // The closures' slopes may be as little as half the true ones.
        const double Damping = 0.8;
        V h = p.Holdup, a = 1.0 - h, slip = (speed - V.Load(FilmVelocity, i)) / a;
        V weight = a * h * (p.LiquidDensity - p.GasDensity) * Constants.Gravity * p.Sin, reach = speed + V.Sqrt(Constants.Gravity * p.Diameter);
        Drag<V> drag = default;
        for (int step = 0; step < iterations; step++)
        {
            (p.LiquidVelocity, p.GasVelocity) = (speed - (a * slip), speed + (h * slip));
            GasLiquidDrag.Evaluate(p, closures, out drag);
            V residual = (drag.GasWall * h) - (drag.LiquidWall * a) + drag.Interface - weight;
            slip -= Lanes.Clamp(Damping * residual / ((drag.GasWallSlope * h * h) + (drag.LiquidWallSlope * a * a) + drag.InterfaceSlope + 1e-30), -reach, reach);
        }

        (p.LiquidVelocity, p.GasVelocity) = (speed - (a * slip), speed + (h * slip));
        p.LiquidVelocity.Store(FilmVelocity, i);
        return drag.MaxSlip;
    }
}
