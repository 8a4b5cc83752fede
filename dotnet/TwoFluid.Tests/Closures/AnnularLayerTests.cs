using CsCheck;
using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Tests.Closures;

/// <summary>A flat layer in an annulus, against the segments of its two circles.</summary>
public class AnnularLayerTests
{
    [Fact]
    public void ALayerIsOneSegmentLessAnother() =>
        Gen.Select(Gen.Double[0.002, 0.998], Gen.Double[0.01, 0.97]).Sample(
            (level, ratio) =>
            {
                double outer = Math.Acos(1 - (2 * level));
                double inner = Math.Acos(Math.Clamp((1 - (2 * level)) / ratio, -1, 1));
                double holdup = (Segment(outer) - (ratio * ratio * Segment(inner))) / (1 - (ratio * ratio));
                AnnularLayer<LaneScalar> layer = new(holdup, ratio);
                double walls = Math.PI * (1 + ratio), width = Math.Sin(outer) - (ratio * Math.Sin(inner));
                Assert.Equal(level, layer.Level.Value, 3e-5);
                Assert.Equal((outer + (ratio * inner)) / walls, layer.Wetted.Value, 3e-4);
                Assert.Equal(width / walls, layer.Interface.Value, 3e-4);
            },
            seed: "0000000000001", iter: 5000, threads: 1);

    [Fact]
    public void WithNoCoreItIsTheRoundPipes()
    {
        for (double holdup = 0.01; holdup < 1; holdup += 0.049)
        {
            AnnularLayer<LaneScalar> layer = new(holdup, 0.0);
            StratifiedGeometry<LaneScalar> round = new(holdup);
            Assert.Equal(round.Wetted.Value, layer.Wetted.Value, 1e-9);
            Assert.Equal(round.Interface.Value, layer.Interface.Value, 1e-9);
            Assert.Equal(round.Level.Value, layer.Level.Value, 1e-9);
        }
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.4)]
    [InlineData(0.64)]
    [InlineData(0.97)]
    public void TheSolversLevelRisesWithTheHoldupAndItsMeanDepthIsItsIntegral(double ratio)
    {
        const int Steps = 2000;
        Mesh bore = Runtime.Cases.Straight(10, 2);
        var core = new AnnularLevels(new Grid(bore.WithCore(ratio * bore.Diameter[0])));
        double Level(double h) => (FlatLayer<LaneScalar>.Level(h) + core.Level<LaneScalar>(1, h)).Value;
        double depth = 0;
        for (int n = 1; n < Steps; n++)
        {
            double holdup = (double)n / Steps, rise = Level(holdup) - Level(holdup - (1.0 / Steps));
            depth += (holdup - (0.5 / Steps)) * rise;
            LaneScalar found =
                FlatLayer<LaneScalar>.MeanDepth(holdup) + core.MeanDepth<LaneScalar>(1, holdup);
            Assert.True(rise > 0);
            Assert.Equal(depth, found.Value, 1e-6);
            Assert.Equal(new AnnularLayer<LaneScalar>(holdup, ratio).Level.Value, 0.5 + Level(holdup), 0.012);
        }
    }

    private static double Segment(double angle) => (angle - (Math.Sin(angle) * Math.Cos(angle))) / Math.PI;
}
