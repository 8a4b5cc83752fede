using CsCheck;
using TwoFluid.Closures;
using TwoFluid.Numerics;
using Point = TwoFluid.Closures.FlowPoint<TwoFluid.Numerics.LaneScalar>;

namespace TwoFluid.Tests.Closures;

/// <summary>Cross-sections for the tests of closures.</summary>
internal static class Points
{
    public static readonly ClosureSet Default = new();

    /// <summary>Each option by itself.</summary>
    public static readonly ClosureSet[] Options =
    [
        .. Enum.GetValues<WallFrictionModel>().Select(m => new ClosureSet { WallFriction = m }),
        .. Enum.GetValues<InterfaceFrictionModel>().Select(m => new ClosureSet { InterfaceFriction = m }),
        .. Enum.GetValues<EntrainmentModel>().Select(m => new ClosureSet { Entrainment = m }),
        .. Enum.GetValues<SlugHoldupModel>().Select(m => new ClosureSet { SlugHoldup = m }),
        .. Enum.GetValues<DriftModel>().Select(m => new ClosureSet { Drift = m }),
        .. Enum.GetValues<Regime>().Where(r => r < Regime.Gas).Select(r => new ClosureSet { ForcedRegime = r }),
        new() { MinimumHoldup = 0.02 },
        new() { MinimumSlipFactor = 2 },
        new() { VelocityDependentSlip = true },
    ];

    /// <summary>
    /// 25 mm to 1 m, 1 to 300 bar, up to 5 Pa s, at any angle, with co-current or counter-current flow.
    /// </summary>
    public static readonly Gen<Point> Ordinary =
        from diameter in Log(0.025, 1)
        from angle in Gen.OneOf(Gen.Double[-90, 90], Gen.Double[-3, 3], Gen.Int[-1, 1].Select(i => 90.0 * i))
        from holdup in Gen.OneOf(Gen.Double[0.01, 0.99], Log(1e-6, 0.1), Log(1e-6, 0.1).Select(gas => 1 - gas))
        from gas in Signed(0.01, 40)
        from liquid in Signed(0.001, 8)
        from fluid in Gen.Select(Log(1, 300), Gen.Double[500, 1100], Log(2e-4, 5), Log(0.002, 0.075))
        from roughness in Gen.OneOf(Gen.Const(0.0), Log(1e-6, 5e-4))
        select Water(angle, holdup, gas, liquid) with
        {
            Diameter = diameter,
            Roughness = roughness,
            GasDensity = fluid.Item1,
            LiquidDensity = fluid.Item2,
            LiquidViscosity = fluid.Item3,
            SurfaceTension = fluid.Item4,
        };

    /// <summary>Ordinary points, and those with an absent or still phase or a critical fluid.</summary>
    public static readonly Gen<Point> Any = Gen.Select(Ordinary, Gen.Int[0, 3].Array[4], (p, edge) => p with
    {
        Holdup = edge[0] switch { 0 => Point.Trace, 1 => 1 - Point.Trace, _ => p.Holdup },
        GasVelocity = edge[1] == 0 ? 0.0 : p.GasVelocity,
        LiquidVelocity = edge[2] == 0 ? 0.0 : p.LiquidVelocity,
        GasDensity = edge[3] switch { 0 => p.LiquidDensity, 1 => 1.1 * p.LiquidDensity, _ => p.GasDensity },
        SurfaceTension = edge[3] == 0 ? 0.0 : p.SurfaceTension,
    });

    /// <summary>Air and water in a smooth 50 mm pipe.</summary>
    public static Point Water(double angle, double holdup, double gasVelocity, double liquidVelocity) => new()
    {
        Diameter = 0.05,
        Sin = double.SinPi(angle / 180),
        Cos = double.CosPi(angle / 180),
        Holdup = holdup,
        GasVelocity = gasVelocity,
        LiquidVelocity = liquidVelocity,
        GasDensity = 1.2,
        LiquidDensity = 998,
        GasViscosity = 1.8e-5,
        LiquidViscosity = 1e-3,
        SurfaceTension = 0.072,
    };

    /// <summary>The same, horizontal, at given superficial velocities.</summary>
    public static Point WaterAt(double liquidFlux, double gasFlux) => Water(0, 0.5, 2 * gasFlux, 2 * liquidFlux);

    public static Drag<LaneScalar> Drag(in Point point, ClosureSet? closures = null)
    {
        GasLiquidDrag.Evaluate(point, closures ?? Default, out Drag<LaneScalar> drag);
        return drag;
    }

    public static string Show(Point p) =>
        string.Join(
            ", ",
            typeof(Point)
                .GetFields()
                .Where(f => f.FieldType == typeof(LaneScalar))
                .Select(f => $"{f.Name} {((LaneScalar)f.GetValue(p)!).Value:G6}"));

    /// <summary>Checks a property on the same points at every run.</summary>
    public static void Check(this Gen<Point> points, Action<Point> property, int count = 5000) =>
        points.Check(property, count, Show);

    private static Gen<double> Log(double low, double high) =>
        Gen.UInt.Uniform.Select(n => low * Math.Pow(high / low, n / (double)uint.MaxValue));

    private static Gen<double> Signed(double low, double high) =>
        Gen.Select(Log(low, high), Gen.Bool, (x, negative) => negative ? -x : x);
}
