using TwoFluid.Numerics;

namespace TwoFluid.Closures;

/// <summary>The ways to find developed flow.</summary>
public enum PointMethod
{
    /// <summary>What the two-fluid pipe solvers settle to.</summary>
    TwoFluid,

    /// <summary>A drift-flux law for slip, and the friction of a mixture.</summary>
    DriftFlux,

    /// <summary>Beggs and Brill (1973).</summary>
    BeggsBrill,

    /// <summary>Beggs and Brill with the holdup corrections of Payne and others (1979).</summary>
    BeggsBrillPayne,

    /// <summary>Lockhart and Martinelli (1949).</summary>
    LockhartMartinelli,
}

/// <summary>Developed flow at many points, each with its own pipe, rates and fluids.</summary>
public sealed class PointModel
{
    private const int Columns = 10, ColumnsWithWater = 14;

    private PointModel(int count)
    {
        (Holdup, WaterHoldup, SlugHoldup) = (new double[count], new double[count], new double[count]);
        (Friction, Gravity, Regimes) = (new double[count], new double[count], new int[count]);
        EntrainedFraction = new double[count];
    }

    /// <summary>The liquid's volume fraction.</summary>
    public double[] Holdup { get; }

    /// <summary>The water's volume fraction, which is part of <see cref="Holdup"/>.</summary>
    public double[] WaterHoldup { get; }

    /// <summary>The fall in pressure due to friction, Pa/m.</summary>
    public double[] Friction { get; }

    /// <summary>The fall in pressure due to weight, Pa/m.</summary>
    public double[] Gravity { get; }

    /// <summary>The holdup that the bodies of slugs have, or would have.</summary>
    public double[] SlugHoldup { get; }

    /// <summary>The share of the liquid's flow that the gas carries as drops.</summary>
    public double[] EntrainedFraction { get; }

    /// <summary>Each point's <see cref="Regime"/>.</summary>
    public int[] Regimes { get; }

    /// <summary>Solves each point for its lowest holdup.</summary>
    /// <param name="table">
    /// Ten equally long columns, one after the other, in SI: diameter, angle in degrees, superficial liquid
    /// and gas velocities (not negative), liquid and gas densities, liquid and gas viscosities, surface
    /// tension, and roughness.
    /// </param>
    /// <param name="method">The model.</param>
    /// <param name="closures">The correlations of the two-fluid and drift-flux models.</param>
    public static PointModel Solve(double[] table, PointMethod method, ClosureSet closures) =>
        Solve(table, method, closures, null);

    /// <summary>
    /// Solves each point of gas, oil and water. Only the two-fluid model lets the liquids slip or emulsify.
    /// </summary>
    /// <param name="table">
    /// The ten columns of <see cref="Solve(double[], PointMethod, ClosureSet)"/>, with the velocity of all
    /// liquid and the properties of the oil, and four more: water's share of the liquid's flow, its density,
    /// its viscosity and its tension against the oil.
    /// </param>
    /// <param name="method">The model.</param>
    /// <param name="closures">The correlations of the two-fluid and drift-flux models.</param>
    public static PointModel SolveWithWater(double[] table, PointMethod method, ClosureSet closures) =>
        Solve(table, method, closures, null, ColumnsWithWater);

    internal static PointModel Solve(
        double[] table, PointMethod method, ClosureSet closures, LaneKind? lanes, int columns = Columns)
    {
        ArgumentNullException.ThrowIfNull(table);
        if (table.Length % columns != 0)
        {
            throw new InputException(
                $"The table has {table.Length} numbers, which is not {columns} columns of equal length.");
        }

        return Lanes.Run<Job, PointModel>(new(table, columns, method, closures), lanes);
    }

    private readonly struct Job(double[] table, int columns, PointMethod method, ClosureSet closures)
        : ILaneJob<PointModel>
    {
        private readonly int count = table.Length / columns;
        private readonly double[] buffer = Lanes.Allocate(0);

        public PointModel Run<V>() where V : struct, ILane<V>
        {
            PointModel result = new(count);
            for (int start = 0; start < count; start += V.Count)
            {
                FlowPoint<V> p = new()
                {
                    Diameter = Column<V>(0, start),
                    Sin = Column<V>(1, start, angle => double.SinPi(angle / 180)),
                    Cos = Column<V>(1, start, angle => double.CosPi(angle / 180)),
                    LiquidDensity = Column<V>(4, start),
                    GasDensity = Column<V>(5, start),
                    LiquidViscosity = Column<V>(6, start),
                    GasViscosity = Column<V>(7, start),
                    SurfaceTension = Column<V>(8, start),
                    Roughness = Column<V>(9, start),
                };
                Solve(ref p, Column<V>(3, start), Column<V>(2, start), start, result);
            }

            return result;
        }

        private void Solve<V>(ref FlowPoint<V> p, V gas, V liquid, int start, PointModel result)
            where V : struct, ILane<V>
        {
            V friction = 0.0, label = 0.0;
            V water = columns == Columns ? 0.0 : AddWater(ref p, gas, liquid, start);
            if (method == PointMethod.TwoFluid)
            {
                if (columns == Columns)
                {
                    DevelopedFlow.Solve(ref p, gas, liquid, new TwoFluidBalance<V>(closures));
                }

                GasLiquidDrag.Evaluate(p, closures, out Drag<V> drag);

                // A mere trace of liquid is not in balance, so its wall friction is taken as the gas's pull.
                V thin = p.Holdup < 2 * FlowPoint<V>.Trace;
                friction = drag.GasWall + drag.MixtureWall + V.Select(thin, drag.Interface, drag.LiquidWall);
                label = RegimeMap.Label(p, closures);
            }
            else if (method == PointMethod.DriftFlux)
            {
                DevelopedFlow.Solve(ref p, gas, liquid, new DriftFluxBalance<V>(closures.Drift));
                friction = (gas + liquid) * DriftFluxLaw.Resistance(p, new(p), closures, out _);
                label = RegimeMap.Label(p, closures);
            }
            else
            {
                (p.Holdup, p.GasVelocity, p.LiquidVelocity) = (0.5, 2.0 * gas, 2.0 * liquid);
            }

            V holdup = V.Select(gas > 0.0, V.Select(liquid > 0.0, p.Holdup, 0.0), 1.0);
            FlowScales<V> scales = new(p);
            V body = SlugFlow.BodyHoldup(p, scales, closures);
            V entrained = Entrainment.Fraction(p, scales, closures);
            for (int i = 0; i < Math.Min(V.Count, count - start); i++)
            {
                FlowRates rates = FlowRates.At(p, i);
                EmpiricalFlow flow = method is PointMethod.TwoFluid or PointMethod.DriftFlux
                    ? new(holdup[i], friction[i], (Regime)label[i])
                    : EmpiricalFlow.Of(rates, method);
                (result.Holdup[start + i], result.Friction[start + i]) = (flow.Holdup, flow.Friction);
                result.Regimes[start + i] = (int)flow.Regime;
                result.Gravity[start + i] = rates.MixtureDensity(flow.Holdup) * Constants.Gravity * rates.Sin;
                result.SlugHoldup[start + i] = body[i];
                result.EntrainedFraction[start + i] = entrained[i];
                result.WaterHoldup[start + i] = flow.Holdup * water[i];
            }
        }

        /// <summary>
        /// Makes one liquid of oil and water, and returns water's share of it. The two-fluid model needs the
        /// holdup for that, and so finds it here.
        /// </summary>
        private V AddWater<V>(ref FlowPoint<V> p, V gas, V liquid, int start) where V : struct, ILane<V>
        {
            V cut = Column<V>(10, start);
            OilWaterPoint<V> pair = new()
            {
                WaterShare = cut,
                OilDensity = p.LiquidDensity,
                OilViscosity = p.LiquidViscosity,
                GasOilTension = p.SurfaceTension,
                GasWaterTension = p.SurfaceTension,
                WaterDensity = Column<V>(11, start),
                WaterViscosity = Column<V>(12, start),
                OilWaterTension = Column<V>(13, start),
            };
            if (method != PointMethod.TwoFluid)
            {
                p.LiquidDensity = Lanes.Blend(pair.OilDensity, pair.WaterDensity, cut);
                p.LiquidViscosity = Lanes.Blend(pair.OilViscosity, pair.WaterViscosity, cut);
                return cut;
            }

            ThreePhaseBalance<V> balance = new(pair, closures);
            DevelopedFlow.Solve(ref p, gas, liquid, balance);
            return V.Select((cut > 0.0) & (cut < 1.0), balance.SolveWaterShare(ref p), cut);
        }

        /// <summary>A lane of one column; the last point fills the places beyond the end.</summary>
        private V Column<V>(int column, int start, Func<double, double>? convert = null)
            where V : struct, ILane<V>
        {
            for (int i = 0; i < V.Count; i++)
            {
                double value = table[(column * count) + Math.Min(start + i, count - 1)];
                buffer[i] = convert is null ? value : convert(value);
            }

            return V.Load(buffer, 0);
        }
    }
}
