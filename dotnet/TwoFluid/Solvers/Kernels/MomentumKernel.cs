using System.Runtime.CompilerServices;
using TwoFluid.Closures;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>Solves the phases' momentum equations together at each face, with friction implicit.</summary>
/// <remarks>
/// Forces are per volume of pipe. Those that act on all phases alike (pressure, the mixture's
/// weight) are summed over the two half cells, so a column's head is exact on any mesh. Those that
/// drive slip (buoyancy, friction) belong to the face's own state.
/// </remarks>
internal static class MomentumKernel<V>
    where V : struct, ILane<V>
{
    private const double G = Constants.Gravity;

    /// <summary>Bestion's (1990) factor on the least interface pressure that keeps the equations well posed.</summary>
    private const double InterfacePressure = 1.2;

    public static void Solve(PipeState s, Face<V>[] faces, double dt)
    {
        Balance b = default;
        for (int f = 1, block = 0; f <= s.Cells + 1; f += V.Count, block++)
        {
            ref Face<V> face = ref faces[block];
            Shared(s, f, face, dt, ref b);
            V gas = V.Load(s.Gas.Velocity, f), holdup = face.Point.Holdup;
            b.GasForce = Convect(s, s.Gas, f, b, (1.0 - holdup) * face.Point.GasDensity, face.Point.LiquidVelocity, out b.GasInertia);
            if (s.Water is null)
            {
                b.LiquidForce = Convect(s, s.Oil, f, b, holdup * face.Point.LiquidDensity, gas, out b.LiquidInertia);
                GasAndLiquid(s, f, face, ref b);
                Store(s.Oil, f, b.LiquidChange, b.LiquidMobility);
            }
            else
            {
                TwoLiquids(s, s.Water, f, face, ref b);
                GasAndLiquid(s, f, face, ref b);
                SplitLiquid(s, s.Water, f, face, b);
            }

            Store(s.Gas, f, b.GasChange, b.GasMobility);
        }
    }

    /// <summary>The terms that all phases share.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Shared(PipeState s, int f, in Face<V> face, double dt, ref Balance b)
    {
        Grid g = s.Grid;
        V perSpan = V.Load(g.InverseSpan, f), leftShare = V.Load(g.LeftShare, f), rightShare = V.Load(g.RightShare, f);
        V left = V.Load(s.MixtureDensity, f - 1), right = V.Load(s.MixtureDensity, f);
        (b.PerSpan, b.PerVolume, b.PerStep) = (perSpan, perSpan / V.Load(s.FaceArea, f), 1 / dt);
        b.LevelScale = face.Point.Diameter * face.Point.Cos * perSpan;
        V levelSlope = b.LevelScale * Across(s.Level, f);
        b.Tilt = face.Point.Sin + levelSlope;
        V weight = G * ((((left * V.Load(g.HalfRise, f - 1)) + (right * V.Load(g.HalfRise, f))) * perSpan) + (((left * leftShare) + (right * rightShare)) * levelSlope));
        weight.Store(s.Weight, f);

        // The downwind half of the span has its own cell's friction, which the next face holds.
        V direction = V.Load(s.Direction, f), friction = V.Load(s.Friction, f);
        V forward = V.Max(direction, 0.0) * V.Max(V.Load(s.Direction, f + 1), 0.0) * rightShare * (V.Load(s.Friction, f + 1) - friction);
        V backward = V.Min(direction, 0.0) * V.Min(V.Load(s.Direction, f - 1), 0.0) * leftShare * (V.Load(s.Friction, f - 1) - friction);
        b.Common = weight + forward + backward + face.Drag.MixtureWall;

        // Two explicit terms are steadied here: that friction, and the weight of a column whose surface moves.
        const double Slow = 0.01; // m/s
        V speed = V.Abs(Lanes.Blend(face.Point.GasVelocity, face.Point.LiquidVelocity, face.Point.Holdup));
        b.CommonSlope = face.Drag.MixtureWallSlope + (2.0 * V.Max(forward - backward, 0.0) / (speed + Slow))
            + (0.5 * G * dt * perSpan * V.Abs((right - left) * V.Load(g.FaceSin, f)));
    }

    /// <summary>The push of the mass that flows in or changes phase, which arrives with its own velocity.</summary>
    /// <remarks>The momentum-conserving upwind form of Stelling and Duinmeijer (2003); implicit where it renews the mass within a step.</remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static V Convect(PipeState s, PhaseField k, int f, in Balance b, V mass, V donorVelocity, out V inertia)
    {
        V u = V.Load(k.Velocity, f);
        V fromLeft = V.Max(V.Load(k.Flux, f - 1), 0.0) * V.Load(s.Convects, f - 1) * b.PerVolume;
        V fromRight = V.Max(-V.Load(k.Flux, f + 1), 0.0) * V.Load(s.Convects, f + 1) * b.PerVolume;
        V gained = V.Max(V.Select(V.Load(s.Direction, f) > 0.0, V.Load(k.Transfer, f - 1), V.Load(k.Transfer, f)), 0.0);
        inertia = V.Max(mass * b.PerStep, fromLeft + fromRight + gained);
        return (fromLeft * (V.Load(k.Velocity, f - 1) - u)) + (fromRight * (V.Load(k.Velocity, f + 1) - u)) + (gained * (donorVelocity - u));
    }

    /// <summary>Sums oil and water into one liquid, with their slip eliminated.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void TwoLiquids(PipeState s, PhaseField water, int f, in Face<V> face, ref Balance b)
    {
        V share = face.WaterShare, holdup = face.Point.Holdup, waterFraction = holdup * share, oilFraction = holdup * (1.0 - share);
        V oilForce = Convect(s, s.Oil, f, b, oilFraction * face.OilDensity, face.Point.GasVelocity, out V oilInertia);
        V waterForce = Convect(s, water, f, b, waterFraction * face.WaterDensity, face.Point.GasVelocity, out V waterInertia);
        V excess = G * (face.WaterDensity - face.OilDensity), waterSlope = b.LevelScale * Across(s.WaterLevel, f);

        // Water's excess weight follows its own surface, not the top of the liquid that Tilt describes.
        V ownSurface = excess * (waterSlope + face.Point.Sin - b.Tilt);
        V both = 1.0 / (waterFraction * oilFraction), perWater = both * oilFraction, perOil = both * waterFraction, perHoldup = 1.0 / holdup;
        b.WaterDrive = (waterForce * perWater) - (oilForce * perOil) - (excess * (face.Point.Sin + waterSlope)) - face.Liquids.Force
            + (((face.Liquids.InterfaceBias * face.Drag.Interface) - (face.Liquids.WallBias * face.Drag.LiquidWall)) * perHoldup);
        (-b.WaterDrive).Store(s.WaterDrive, f);
        (oilInertia, waterInertia) = (oilInertia * perOil, waterInertia * perWater);
        b.WaterYield = 1.0 / (Lanes.Blend(waterInertia, oilInertia, share) + face.Liquids.Slope);
        b.WaterLag = waterInertia - oilInertia;
        b.LiquidInertia = holdup * Lanes.Blend(oilInertia, waterInertia, share);
        b.LiquidForce = oilForce + waterForce - (waterFraction * ownSurface);
        V coupling = waterFraction * (1.0 - share) * b.WaterLag * b.WaterYield;
        b.LiquidInertia -= coupling * b.WaterLag;
        b.SlipReaction = coupling * b.WaterDrive;
        b.WaterLag += face.Liquids.WallBias * face.Drag.LiquidWallSlope * perHoldup;
        b.WaterPull = face.Liquids.InterfaceBias * face.Drag.InterfaceSlope * perHoldup;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void GasAndLiquid(PipeState s, int f, in Face<V> face, ref Balance b)
    {
        ref readonly FlowPoint<V> p = ref face.Point;
        ref readonly Drag<V> drag = ref face.Drag;
        V h = p.Holdup, a = 1.0 - h, slip = p.GasVelocity - p.LiquidVelocity;
        V interfacePressure = InterfacePressure * p.GasDensity * p.LiquidDensity * slip * slip / Lanes.Blend(p.LiquidDensity, p.GasDensity, h);
        V lift = a * h * ((G * (p.LiquidDensity - p.GasDensity) * b.Tilt) + (interfacePressure * b.PerSpan * Across(s.Holdup, f)));
        V gasForce = b.GasForce + lift - drag.GasWall - drag.Interface, liquidForce = b.LiquidForce - lift - drag.LiquidWall + drag.Interface;
        V drive = (h * gasForce) - (a * liquidForce);
        (b.Common - gasForce - liquidForce).Store(s.Gradient, f);
        ((drive - drag.BoundForce(slip)) / (a * h)).Store(s.SlipDrive, f);

        // The bound on slip acts if the slip would end the step beyond it, whether or not it is there now.
        V gas = b.GasInertia + drag.GasWallSlope, liquid = b.LiquidInertia + drag.LiquidWallSlope;
        V free = slip + (drive / ((gas * h * h) + (liquid * a * a) + drag.InterfaceSlope)), bounded = Lanes.Clamp(free, drag.MinSlip, drag.MaxSlip);
        V stiffness = V.Select(V.Abs(free - bounded) > 0.0, drag.BoundStiffness, 0.0), hold = stiffness * (slip - bounded);
        Respond(s, f, h, gas, liquid, drag.InterfaceSlope + stiffness, gasForce - hold, liquidForce + hold - b.SlipReaction, ref b);
    }

    /// <summary>Solves the 2×2 system for the velocity changes, and for their response to the pressure.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Respond(PipeState s, int f, V h, V gas, V liquid, V between, V gasForce, V liquidForce, ref Balance b)
    {
        V a = 1.0 - h, inverse = 1.0 / ((gas * liquid) + (between * (gas + liquid)));
        V gasYield = ((liquid * a) + between) * inverse, liquidYield = ((gas * h) + between) * inverse;
        V gradient = (Across(s.Pressure, f) * b.PerSpan) + b.Common, together = between * (gasForce + liquidForce);
        V gasChange = (((liquid * gasForce) + together) * inverse) - (gasYield * gradient);
        V liquidChange = (((gas * liquidForce) + together) * inverse) - (liquidYield * gradient);
        V damping = 1.0 / (1.0 + (b.CommonSlope * Lanes.Blend(gasYield, liquidYield, h)));
        V resistance = b.CommonSlope * Lanes.Blend(gasChange, liquidChange, h) * damping;
        (b.GasChange, b.GasMobility) = (gasChange - (gasYield * resistance), gasYield * damping * b.PerSpan);
        (b.LiquidChange, b.LiquidMobility) = (liquidChange - (liquidYield * resistance), liquidYield * damping * b.PerSpan);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void SplitLiquid(PipeState s, PhaseField water, int f, in Face<V> face, in Balance b)
    {
        V change = b.WaterYield * (b.WaterDrive - (b.WaterLag * b.LiquidChange) + (b.WaterPull * (b.GasChange - b.LiquidChange)));
        V mobility = b.WaterYield * ((b.WaterPull * (b.GasMobility - b.LiquidMobility)) - (b.WaterLag * b.LiquidMobility));

        // A negative mobility would cost the pressure equation its diagonal dominance.
        V share = face.WaterShare, rest = 1.0 - share;
        mobility = Lanes.Clamp(mobility, -b.LiquidMobility / rest, b.LiquidMobility / share);
        Store(s.Oil, f, b.LiquidChange - (share * change), b.LiquidMobility - (share * mobility));
        Store(water, f, b.LiquidChange + (rest * change), b.LiquidMobility + (rest * mobility));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(PhaseField k, int f, V change, V mobility)
    {
        V predicted = V.Load(k.Velocity, f) + change;
        predicted.Store(k.Predicted, f);
        predicted.Store(k.Next, f);
        mobility.Store(k.Mobility, f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Across(double[] field, int f) => V.Load(field, f) - V.Load(field, f - 1);

    /// <summary>The terms of one lane of faces, as they are gathered.</summary>
    private struct Balance
    {
        public V PerSpan, PerVolume, PerStep, LevelScale;

        /// <summary>The slope of the liquid's surface.</summary>
        public V Tilt;

        /// <summary>A force that opposes all phases by volume, and its derivative with respect to the mixture velocity.</summary>
        public V Common, CommonSlope;

        public V GasForce, GasInertia, LiquidForce, LiquidInertia;
        public V GasChange, GasMobility, LiquidChange, LiquidMobility;

        /// <summary>Water's slip over oil changes by Yield · (Drive − Lag · liquid's change + Pull · change of gas slip).</summary>
        public V WaterDrive, WaterYield, WaterLag, WaterPull;

        /// <summary>The momentum that this change takes from the liquid as a whole.</summary>
        public V SlipReaction;
    }
}
