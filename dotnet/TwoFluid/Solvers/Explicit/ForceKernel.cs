using System.Runtime.CompilerServices;
using TwoFluid.Closures;
using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>The forces in each cell, and the rates at which its mass, momentum and energy change.</summary>
/// <remarks>
/// Friction that the step resolves is explicit, which keeps the integrator's order. The part that is
/// stiffer is linearly implicit, which amounts to added inertia and leaves every steady state as it is.
/// </remarks>
internal sealed class ForceKernel<V>(CellState c)
    where V : struct, ILane<V>
{
    private const double G = Constants.Gravity, Trace = FlowPoint<V>.Trace;

    private readonly PipeState s = c.Pipe;
    private readonly Block[] blocks = new Block[(c.Pipe.Cells / V.Count) + 1];

    /// <summary>Evaluates the closures, and what the faces need of them.</summary>
    public void Evaluate()
    {
        for (int i = 1, at = 0; i <= s.Cells; i += V.Count, at++)
        {
            ref Block b = ref blocks[at];
            Describe(i, ref b.Point);
            GasLiquidDrag.Evaluate(b.Point, s.Closures, out b.Drag);
            Balance(i, ref b);
        }
    }

    /// <summary>Stores a stage's rates, from the faces' fluxes.</summary>
    public void Rates(int stage, double dt)
    {
        for (int i = 1, at = 0; i <= s.Cells; i += V.Count, at++)
        {
            ref Block b = ref blocks[at];
            V gradient = (Across(c.FacePressure, i) * V.Load(c.InverseLength, i)) + b.Weight + b.Drag.MixtureWall,
                between = Lift(i, b) - b.Drag.Interface;
            V gas = Convect(c.Gas, i, stage) + between - b.Drag.GasWall - ((1.0 - b.Point.Holdup) * gradient);
            V liquid = Convect(c.Liquid, i, stage) - between - b.Drag.LiquidWall - (b.Point.Holdup * gradient);
            Accelerate(i, stage, dt, b, gas, liquid);

            V perVolume = V.Load(s.Grid.InverseVolume, i),
                heat = V.Load(s.Heat.Gain, i) - (V.Load(s.Heat.Conductance, i) * V.Load(s.Temperature, i));
            (heat - (Across(s.EnergyFlux, i) * perVolume)).Store(c.EnergyRate[stage], i);
            foreach ((CarriedField field, double[] old, double[][] rate) in c.Carried)
            {
                (stage == 0 ? field.Held<V>(s, i) : V.Load(old, i)).Store(old, i);
                (field.Inflow<V>(s, i) * perVolume).Store(rate[stage], i);
            }
        }
    }

    /// <summary>The line's pressure drops by friction and by weight, Pa.</summary>
    public (double Friction, double Gravity) Drops()
    {
        double friction = 0, gravity = 0;
        for (int cell = 0; cell < s.Cells; cell++)
        {
            ref Block b = ref blocks[cell / V.Count];
            friction +=
                s.Grid.Length[cell + 1] * (b.Drag.GasWall + b.Drag.LiquidWall + b.Drag.MixtureWall)[cell % V.Count];
            gravity += s.Grid.Length[cell + 1] * b.Weight[cell % V.Count];
        }

        return (friction, gravity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Across(double[] faces, int i) => V.Load(faces, i + 1) - V.Load(faces, i);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Describe(int i, ref FlowPoint<V> p)
    {
        (p.Diameter, p.Roughness, p.Sin, p.Cos) = (
            V.Load(s.Grid.Diameter, i), V.Load(s.Grid.Roughness, i), V.Load(s.Grid.Sin, i),
            V.Load(c.Cos, i));
        p.Holdup = Lanes.Clamp<V>(V.Load(s.Holdup, i), Trace, 1 - Trace);
        (p.GasVelocity, p.GasDensity, p.GasViscosity) = (
            V.Load(c.Gas.Velocity, i), V.Load(s.Gas.Density, i),
            V.Load(s.Gas.Viscosity, i));
        (p.LiquidVelocity, p.LiquidDensity, p.LiquidViscosity) = (
            V.Load(c.Liquid.Velocity, i), V.Load(s.Oil.Density, i),
            V.Load(s.Oil.Viscosity, i));
        p.SurfaceTension = V.Load(s.Oil.Tension, i);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Balance(int i, ref Block b)
    {
        ref readonly FlowPoint<V> p = ref b.Point;
        ref readonly Drag<V> drag = ref b.Drag;
        V length = V.Load(s.Grid.Length, i), h = p.Holdup, a = 1.0 - h, slip = p.GasVelocity - p.LiquidVelocity;
        b.Tilt = V.MultiplyAdd(p.Diameter * p.Cos, Gradient(s.Level, i), p.Sin);
        b.Weight = G * V.Load(s.MixtureDensity, i) * b.Tilt;

        // Friction that is strong enough to stop a sound wave within the cell is left to the implicit terms.
        // As an explicit pressure head it would make the equations stiff.
        V resolved = V.Min(
            1.0,
            V.Load(c.Impedance, i)
                / V.MultiplyAdd(length, drag.GasWallSlope + drag.LiquidWallSlope + drag.MixtureWallSlope, 1e-100));
        (0.5 * length * V.MultiplyAdd(resolved, drag.GasWall + drag.LiquidWall + drag.MixtureWall, b.Weight)).Store(
            c.Head, i);
        V flux = (V.Load(s.Gas.Fraction, i) * p.GasVelocity) + (V.Load(s.Holdup, i) * p.LiquidVelocity);
        (flux * V.Load(s.Grid.Area, i)).Store(c.Flow, i);

        // A wave moves the lighter phase, unless friction ties the two while it crosses the cell, or that phase is only
        // a few bubbles.
        const double FewBubbles = 0.05;
        V tie = drag.InterfaceSlope + V.Select((slip > drag.MinSlip) & (slip < drag.MaxSlip), 0.0, drag.BoundStiffness);
        V inertia = a * h * p.GasDensity * V.Load(c.Sound, i), freedom = inertia / V.MultiplyAdd(tie, length, inertia);
        freedom.Store(c.Freedom, i);
        (
            freedom
            * a
            * (p.LiquidDensity - p.GasDensity)
            / ((p.LiquidDensity + p.GasDensity) * V.MultiplyAdd(a, a, FewBubbles * FewBubbles))
        ).Store(c.SlipYield, i);
    }

    /// <summary>The central gradient of a cell field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V Gradient(double[] field, int i)
    {
        V here = V.Load(field, i);
        V left = (here - V.Load(field, i - 1)) * V.Load(s.Grid.InverseSpan, i),
            right = (V.Load(field, i + 1) - here) * V.Load(s.Grid.InverseSpan, i + 1);
        return 0.5 * (left + right);
    }

    /// <summary>Buoyancy and the interface pressure, as a force on the gas.</summary>
    /// <remarks>
    /// In a cell that holds a free surface, gas has no liquid above it to rise through, so buoyancy drives no slip. The
    /// interface pressure takes the faces' slips, and a gradient that the cell's phases can have, or a trace beside a
    /// front would run away.
    /// </remarks>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private V Lift(int i, in Block b)
    {
        const double Open = 0.1;
        ref readonly FlowPoint<V> p = ref b.Point;
        V h = p.Holdup,
            a = 1.0 - h,
            buoyancy = G * (p.LiquidDensity - p.GasDensity) * b.Tilt;
        V left = V.Load(s.Holdup, i - 1),
            right = V.Load(s.Holdup, i + 1),
            rises = buoyancy > 0.0;
        V passage =
            (a * V.Max(V.Select(rises, right, left), Trace)) + (h * V.Max(1.0 - V.Select(rises, left, right), Trace));
        V slips =
            (V.Load(s.Gas.Velocity, i) - V.Load(s.Oil.Velocity, i))
            * (V.Load(s.Gas.Velocity, i + 1) - V.Load(s.Oil.Velocity, i + 1));
        V steepest = 2.0 * V.Min(a, h) * V.Load(c.InverseLength, i);
        V interfacePressure =
            MomentumKernel<V>.InterfacePressure
            * p.GasDensity
            * p.LiquidDensity
            * V.Max(slips, 0.0)
            / Lanes.Blend(p.LiquidDensity, p.GasDensity, h);
        return (V.Min(a * h, passage * (0.5 / Open)) * buoyancy)
            + (a * h * interfacePressure * Lanes.Clamp(Gradient(s.Holdup, i), -steepest, steepest));
    }

    /// <summary>
    /// Stores the rate of mass, and returns the push of what flows in and out with another velocity than the cell's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V Convect(CellPhase k, int i, int stage)
    {
        V perVolume = V.Load(s.Grid.InverseVolume, i), lost = Across(k.Field.Flux, i);
        (-lost * perVolume).Store(k.MassRate[stage], i);
        return ((lost * V.Load(k.Velocity, i)) - Across(k.MomentumFlux, i)) * perVolume;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Accelerate(int i, int stage, double dt, in Block b, V gasForce, V liquidForce)
    {
        ref readonly Drag<V> drag = ref b.Drag;
        V h = b.Point.Holdup,
            a = 1.0 - h,
            gasMass = a * b.Point.GasDensity,
            liquidMass = h * b.Point.LiquidDensity,
            slip = b.Point.GasVelocity - b.Point.LiquidVelocity;

        // A closure's slope may be half the true one.
        V time = 2 * dt;
        V gas = V.Max(gasMass, time * V.MultiplyAdd(a, drag.MixtureWallSlope, drag.GasWallSlope));
        V liquid = V.Max(liquidMass, time * V.MultiplyAdd(h, drag.MixtureWallSlope, drag.LiquidWallSlope));
        V perSum = 1.0 / (gas + liquid),
            drive = ((liquid * gasForce) - (gas * liquidForce)) * perSum,
            inertia = V.Max(gas * liquid * perSum, time * drag.InterfaceSlope);

        // The bound on slip acts if the slip would end the step beyond it.
        V free = slip + (dt * drive / inertia), bounded = Lanes.Clamp(free, drag.MinSlip, drag.MaxSlip);
        V stiffness = V.Select(V.Abs(free - bounded) > 0.0, drag.BoundStiffness, 0.0);
        V parting = (drive - (stiffness * (slip - bounded))) / V.MultiplyAdd(stiffness, dt, inertia),
            both = gasForce + liquidForce;
        Store(c.Gas, i, stage, gasMass, V.MultiplyAdd(liquid, parting, both) * perSum);
        Store(c.Liquid, i, stage, liquidMass, (both - (gas * parting)) * perSum);
    }

    /// <summary>The rate of momentum is stored as seen from the velocity that the step began with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(CellPhase k, int i, int stage, V mass, V acceleration)
    {
        V.MultiplyAdd(
                V.Load(k.Velocity, i) - V.Load(k.OldVelocity, i),
                V.Load(k.MassRate[stage], i), mass * acceleration)
            .Store(k.MomentumRate[stage], i);
        (stage == 0 ? mass : V.Max(mass, V.Load(k.MostMass, i))).Store(k.MostMass, i);
    }

    private struct Block
    {
        public FlowPoint<V> Point;
        public Drag<V> Drag;

        /// <summary>The slope of the liquid's surface, and the mixture's weight along it.</summary>
        public V Tilt, Weight;
    }
}
