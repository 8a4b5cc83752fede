using CsCheck;
using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Tests;

public class WaxDepositionTests
{
    private static readonly Flowline Line = new(
        new SimpleFluid(null, new(850, 5e-3)),
        new Route([0, 1000], [0, 0], [0.2], [4.5e-5]).ToMesh(10, 1),
        new MassFlow(10.0) { Temperature = 333.0 },
        new FixedPressure(5e6))
    {
        Surroundings = Surroundings.Overall(20, 277),
        Wax = new(335, 0.05) { Tuning = 10 },
    };

    [Fact]
    public void TheOilLosesNoMoreThanTheFullRateAndNeverPassesTheWallsEquilibrium() =>
        Gen.Select(Gen.Double[0, 0.05], Gen.Double[0, 0.05], Gen.Double[-0.1, 0.1], Gen.Double[0, 1]).Sample(
            (inBulk, drive, depletion, loss) =>
            {
                double after = new DepositionRate(1, 0.5, inBulk, inBulk + drive).Deplete(depletion, loss);
                Assert.InRange(after - depletion, -1e-15, loss + 1e-15);
                Assert.True(after <= Math.Max(depletion, inBulk + drive) + 1e-15);
            },
            seed: "0000000000001", threads: 1);

    [Fact]
    public void WhatTheOutletLacksIsOnTheWall()
    {
        Simulation run = Line.Start(null, Initial.From((Line with { Wax = null }).Steady()));
        (double mass, double wax, double start) = (0, 0, run.Profile.Mass);
        for (int step = 0; step < 600; step++)
        {
            double depletion = run.Profile.GetColumn("wax_depletion")[^1];
            Profile next = run.Advance(10);
            mass += 10 * (next.InletRate - next.OutletLiquidRate);
            wax += 10 * next.OutletLiquidRate * depletion;
        }

        Profile last = run.Profile;
        wax += last.GetColumn("wax_depletion")
            .Zip(last.GetColumn("state_area"), last.GetColumn("liquid_density"))
            .Sum(cell => cell.First * cell.Second * cell.Third * 100);
        Assert.Equal(1, wax / last.GetNumber("deposited_wax"), 1e-3);
        Assert.Equal(1, (start + mass - last.Mass) / last.GetNumber("deposit_mass"), 1e-9);
    }

    [Fact]
    public void AWaxOutOfRangeIsRefused() =>
        Assert.Throws<InputException>(() => (Line with { Wax = new(310, 5) }).Start());
}
