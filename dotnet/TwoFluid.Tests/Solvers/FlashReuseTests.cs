using CsCheck;
using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Numerics;
using TwoFluid.Runtime;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Tests.Solvers;

/// <summary>
/// Tracked components reuse earlier flashes. These tests bound what that costs in accuracy.
/// </summary>
public class FlashReuseTests
{
    private static readonly (string Name, double Moles)[] Condensate =
        [("nitrogen", 1), ("CO2", 2.5), ("methane", 75), ("ethane", 7), ("n-butane", 6), ("nC10", 4)];

    private static readonly Dictionary<string, CompositionalFluid> Fluids = new()
    {
        ["condensate"] = Fluid(Condensate),
        ["condensate and water"] = Fluid([.. Condensate, ("water", 5)]),
        ["oil"] = Fluid(("methane", 25), ("propane", 10), ("n-hexane", 20), ("nC10", 45)),
        ["lean gas"] = Fluid(("methane", 90), ("ethane", 9), ("nC7", 0.3)),
        ["impure CO2"] = Fluid(("CO2", 97), ("nitrogen", 3)),
    };

    public static TheoryData<string> Names => [.. Fluids.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AfterEveryStepEachCellAgreesWithAFullFlash(string name)
    {
        SystemRun run = Start(name, reach: 1);
        (PipeState s, var model) = (run.Pipe, (LocalEquilibrium)run.Pipe.Model);
        Flasher flasher = Fluids[name].CreateFlasher();
        double[] unused = new double[model.Count];
        double split = 0, density = 0, kelvin = 0, viscosity = 0;
        while (run.Time < 1500)
        {
            // A deadline in the past takes one step.
            run.Advance(1500, 0);
            for (int i = 1; i <= s.Cells; i++)
            {
                double Moles(int k) =>
                    s.Phases[k].Mass[i] > 0 ? s.Phases[k].Mass[i] / model.MolarMass(k, i) : 0;
                int[] present = [.. Enumerable.Range(0, s.Phases.Length).Where(k => Moles(k) > 0)];
                double[] feed =
                    [.. Enumerable.Range(0, model.Count).Select(c =>
                        present.Sum(k => Moles(k) * model.X[k, i][c]))];
                flasher.Flash(s.Pressure[i], s.Temperature[i], feed);
                split = Math.Max(split, Math.Abs((Moles(0) / feed.Sum()) - (flasher.Gas?.Amount ?? 0)));
                foreach (int k in present)
                {
                    BulkPhase used = model.Bulk[k][i],
                        exact = model.Thermo.Describe(
                            k, s.Pressure[i], s.Temperature[i], model.X[k, i], unused, [.. unused]);
                    density = Math.Max(density, Math.Abs((used.Density / exact.Density) - 1));
                    kelvin = Math.Max(kelvin, Math.Abs(used.Enthalpy - exact.Enthalpy) / exact.HeatCapacity);
                    viscosity = Math.Max(viscosity, Math.Abs((used.Viscosity / exact.Viscosity) - 1));
                }
            }
        }

        Assert.InRange(split, 0, 1e-4);
        Assert.InRange(density, 0, 1e-4);
        Assert.InRange(kelvin, 0, 0.01);
        Assert.InRange(viscosity, 0, 0.03);
        Assert.InRange(model.FullFlashes, s.Cells, s.Cells * run.Steps / 2);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ARunEndsWhereOneOfFullFlashesDoes(string name)
    {
        SystemRun[] runs = [Start(name, reach: 0), Start(name, reach: 1)];
        Array.ForEach(runs, run => run.Advance(1500, long.MaxValue));
        (PipeState exact, PipeState s) = (runs[0].Pipe, runs[1].Pipe);
        Assert.True(((LocalEquilibrium)exact.Model).FullFlashes >= exact.Cells * runs[0].Steps);
        for (int i = 1; i <= s.Cells; i++)
        {
            Assert.Equal(1, s.Pressure[i] / exact.Pressure[i], 2e-4);
            Assert.Equal(exact.Temperature[i], s.Temperature[i], 0.03);
            Assert.Equal(exact.Holdup[i], s.Holdup[i], 2e-3);
        }
    }

    [Fact]
    public void ASplitNearItsAnchorKeepsEveryComponentAndIsWrongOnlyToSecondOrder()
    {
        CompositionalFluid fluid = Fluids["condensate and water"];
        PipeState pipe = Start("condensate and water", reach: 1).Pipe;
        Gen.Select(Gen.Double[10e5, 120e5], Gen.Double[275, 340], Gen.Double[-0.3, 0.3].Array[9]).Check(
            (pressure, temperature, moves) =>
            {
                (Flasher flasher, int count) = (fluid.CreateFlasher(), fluid.Feed.Length);
                var splits = new NearbySplits(fluid.Mixture, 1, 3, 1);
                flasher.Flash(pressure, temperature, fluid.Feed);
                splits.Anchor(0, flasher);
                double[] feed = [.. fluid.Feed.ToArray().Select((x, c) => x * (1 + (0.01 * moves[c])))];
                (pressure, temperature) = (pressure * (1 + (0.01 * moves[7])), temperature + moves[8]);
                (PerPhase amounts, var x) = (default(PerPhase), new ComponentField(pipe, count));
                Assert.True(splits.TrySplit(0, pressure, temperature, Rows.Of(feed), ref amounts, x));
                flasher.Flash(pressure, temperature, feed);
                for (int c = 0; c < count; c++)
                {
                    Assert.Equal(1, amounts.Dot(new(x[0, 0][c], x[1, 0][c], x[2, 0][c])) / feed[c], 1e-13);
                    Assert.Equal(flasher.Gas!.X[c], x[PerPhase.Gas, 0][c], 1e-4);
                    Assert.Equal(flasher.Oil!.X[c], x[PerPhase.Oil, 0][c], 1e-4);
                }
            },
            count: 100);
    }

    private static CompositionalFluid Fluid(params (string Name, double Moles)[] parts) =>
        new([.. parts.Select(part => new Component(part.Name))], [.. parts.Select(part => part.Moles)]);

    /// <summary>A cooled line whose rate and pressure fall, so that phases form and go.</summary>
    private static SystemRun Start(string name, double reach)
    {
        Mesh mesh = new Route([0, 1500, 3000], [0, -10, 20], 0.2).ToMesh(12);
        var inlet = new MassFlow(new([0, 100], [20, 10])) { Temperature = name == "impure CO2" ? 293 : 320 };
        var line = new Flowline(Fluids[name], mesh, inlet, new FixedPressure(new([0, 1000], [80e5, 55e5])))
        {
            Surroundings = Surroundings.Overall(20, 277),
        };
        return (SystemRun)line.Start(new SemiImplicit { Compositional = true, FlashReach = reach }).Run;
    }
}
