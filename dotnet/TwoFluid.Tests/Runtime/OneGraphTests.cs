using CsCheck;
using TwoFluid.Closures;
using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Networks;
using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;
using TwoFluid.Tracking;
using static TwoFluid.Tests.Runtime.Cases;

namespace TwoFluid.Tests.Runtime;

/// <summary>A line is a network of one pipe, and the solvers of lines serve networks.</summary>
public class OneGraphTests
{
    private static readonly Solver[] Solvers =
        [new SemiImplicit(), new DriftFlux(), new NonEquilibrium(), new SemiImplicit { Compositional = true }];

    [Fact]
    public void ANetworkOfOnePipeGivesTheLinesNumbers() =>
        Gen.Select(Gen.Int[0, 3], Gen.Bool, Gen.Double[-20, 40])
            .Check(
                (solver, byPressure, rise) =>
                {
                    Boundary inlet = byPressure
                        ? new FixedPressure(new Schedule([0, 5], [53e5, 54e5]))
                        : WarmFeed with
                        {
                            Rate = new([0, 5], [6, 0]),
                        };
                    var line = new Flowline(Condensate, Straight(500, 6, rise), inlet, Plant)
                    {
                        Surroundings = Insulated(),
                    };
                    var network = new Network(Condensate);
                    network.AddPipe("line", line.Mesh, "feed", "plant", line.Surroundings);
                    network.SetBoundary("feed", inlet);
                    network.SetBoundary("plant", Plant);
                    Profile expected = line.Start(Solvers[solver]).Advance(8),
                        found = network.Simulate(Solvers[solver]).Advance(8).GetPipe("line");
                    Assert.Equal(expected.Columns, found.Columns);
                    Assert.Equal(expected.Numbers, found.Numbers);
                },
                count: 6);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AnOpenValveChangesNoSolversAnswer(int solver)
    {
        Flow feed = WarmFeed with { Rate = new([0, 10], [6, 4]) };
        Profile whole = new Flowline(Condensate, Straight(1000, 10, 20), feed, Plant)
            .Start(Solvers[solver])
            .Advance(60);
        NetworkSimulation run = Halves(Condensate, feed, Surroundings.Adiabatic).Simulate(Solvers[solver]);
        Assert.InRange(MassError(run, 60), 0, 1e-10);
        Assert.Equal(1, (run.State.GetNumber("feed", "pressure") - 5e6) / whole.PressureDrop, 0.03);
        Assert.Equal(
            1,
            (run.State.GetPipe("first").LiquidInventory + run.State.GetPipe("second").LiquidInventory)
                / whole.LiquidInventory,
            0.03);
    }

    [Fact]
    public void PhasesWithTheirOwnTemperaturesMixInAJunction()
    {
        var feed = new PhaseFlow(3.0, 3.0) { Temperature = 350, LiquidTemperature = 290 };
        NetworkSimulation run = Halves(AirAndWater, feed, Surroundings.Adiabatic)
            .Simulate(new NonEquilibrium { HeatTransfer = false });
        Assert.InRange(MassError(run, 30), 0, 1e-10);
        Profile first = run.State.GetPipe("first"), second = run.State.GetPipe("second");
        Assert.Equal(60, first.GetColumn("gas_temperature")[^1] - first.GetColumn("liquid_temperature")[^1], 1.0);
        FlashResult phases = AirAndWater.Flash(5e6, 300);
        double mixed = double.Lerp(
            290, 350,
            phases.Gas!.HeatCapacity / (phases.Gas.HeatCapacity + phases.Oil!.HeatCapacity));
        Assert.Equal(mixed, second.GetColumn("gas_temperature")[0], 1.0);
        Assert.Equal(mixed, second.GetColumn("liquid_temperature")[0], 1.0);
    }

    [Fact]
    public void ASteadyCorrelationServesANetwork()
    {
        var correlation = new SteadyCorrelation(PointMethod.BeggsBrill);
        Profile whole = new Flowline(Condensate, Straight(1000, 10, 20), WarmFeed, Plant).Steady(correlation);
        Network network = Halves(Condensate, WarmFeed, Surroundings.Adiabatic);
        Assert.Equal(1, (network.Steady(correlation).GetNumber("feed", "pressure") - 5e6) / whole.PressureDrop, 0.01);
        Assert.Contains("steady flow only", Assert.Throws<InputException>(() => network.Simulate(correlation)).Message);
    }

    [Fact]
    public void WithoutJouleThomsonOnlyTheValvesCoolTheGas()
    {
        var methane = new CompositionalFluid([new("methane")], [1]);
        Network network = Halves(
            methane,
            WarmFeed with
            {
                Rate = 40.0,
            },
            Surroundings.Adiabatic with
            {
                JouleThomson = false,
            },
            cv: 350);
        NetworkState state = network.Steady();
        Assert.True(state.GetPipe("first").PressureDrop > 1e5);
        Assert.Equal(330, state.GetPipe("first").OutletTemperature, 0.2);
        double Enthalpy(string node) =>
            methane.Flash(state.GetNumber(node, "pressure"), state.GetNumber(node, "temperature")).Gas!.Enthalpy;
        Assert.Equal(Enthalpy("a"), Enthalpy("b"), 200.0);
        Assert.True(state.GetNumber("a", "temperature") - state.GetNumber("b", "temperature") > 1);
    }

    [Fact]
    public void ADeliveryNodeMixesTheStreamsThatArrive()
    {
        var network = new Network(AirAndWater);
        foreach ((string name, double rate, double temperature) in new[] { ("hot", 1.0, 360.0), ("cold", 3.0, 280.0) })
        {
            network.AddPipe(name, Straight(10, 2), $"{name} feed", name == "hot" ? "valve inlet" : "plant");
            network.SetBoundary($"{name} feed", new PhaseFlow(0.0, rate) { Temperature = temperature });
        }

        network.AddDevice("valve", new Valve { Cv = 500 }, "valve inlet", "plant");
        network.SetBoundary("plant", Plant);
        NetworkState state = network.Steady();
        Assert.Equal(300, state.GetNumber("plant", "temperature"), 0.01);
        Assert.Equal(360, state.GetNumber("hot feed", "temperature"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void WaterFlowsThroughThePipeOfADryFluid(bool dryFirst)
    {
        var wet = new CompositionalFluid([new("methane"), new("n-decane"), new("water")], [0.3, 0.2, 0.5]);
        var dry = new CompositionalFluid([new("methane"), new("n-decane")], [0.6, 0.4]);
        var network = new Network(dryFirst ? dry : wet);
        network.AddPipe("dry", Straight(100, 3), "dry feed", "tee", ownFluid: dry);
        network.AddPipe("wet", Straight(100, 3), "wet feed", "tee", ownFluid: wet);
        network.AddPipe("trunk", Straight(200, 5), "tee", "plant");
        network.SetBoundary("dry feed", WarmFeed);
        network.SetBoundary("wet feed", WarmFeed);
        network.SetBoundary("plant", Plant);
        NetworkSimulation run = network.Start();
        Assert.InRange(MassError(run, 30), 0, 1e-10);
        Assert.Equal(0, run.State.GetPipe("dry").GetNumber("water_inventory"));
        Assert.Equal(
            1,
            run.State.GetPipe("trunk").GetNumber("outlet_water_rate")
                / run.State.GetPipe("wet").GetNumber("inlet_water_rate"),
            0.01);
    }

    [Fact]
    public void EveryRefusalComesFromTheTable()
    {
        Solver[] all = [new SemiImplicit(), new DriftFlux(), new NonEquilibrium(), new Explicit(), new WaterHammer()];
        Assert.Equal(Compatibility.GetSolvers(), all.Select(solver => solver.GetType().Name));
        var feed = new PhaseFlow(0.0, 5.0);
        var line = new Flowline(AirAndWater, Straight(100, 4), feed, Plant);
        var threePhases = new SimpleFluid(IdealGas.WithDefaults(0.029, 1.8e-5), new(800, 2e-3), water: new(998, 1e-3));
        foreach (Solver solver in all)
        {
            Dictionary<string, Action> features = new()
            {
                ["network"] = () => Halves(AirAndWater, feed, Surroundings.Adiabatic).Simulate(solver),
                ["slugs"] = () => line.Start(solver, null, new() { Slugs = new() }),
                ["pigs"] = () => line.Start(solver, null, new() { Pigs = [new Pig()] }),
                ["gas"] = () => (line with { Inlet = feed with { Gas = 1.0 } }).Start(solver),
                ["free_water"] = () =>
                    (line with { Fluid = threePhases, Inlet = feed with { WaterCut = 0.5 } }).Start(solver),
                ["gas_volume"] = () => (line with { Inlet = feed with { Volume = 1 } }).Start(solver),
                ["annulus"] = () => (line with { Mesh = line.Mesh.WithCore(0.05) }).Start(solver),
                ["rheology"] = () => (line with { Fluid = AirAndWater.WithRheology(new()) }).Start(solver),
                ["wax"] = () => (line with { Wax = new(310, 0.05) }).Start(solver),
            };
            Assert.Equal(Compatibility.GetFeatures(), features.Keys);
            foreach ((string feature, Action start) in features)
            {
                string? refusal = Compatibility.Refusal(solver.GetType().Name, feature),
                    raised = Record.Exception(start)?.Message;
                Assert.Equal(refusal, raised?[..Math.Min(refusal?.Length ?? int.MaxValue, raised.Length)]);
            }
        }
    }

    /// <summary>The two halves of a kilometre of rising pipe, with a valve between them.</summary>
    private static Network Halves(Fluid fluid, Flow feed, Surroundings surroundings, double cv = 1e5)
    {
        var network = new Network(fluid);
        Mesh half = Straight(500, 5, 10);
        network.AddPipe("first", half, "feed", "a", surroundings);
        network.AddDevice("valve", new Valve { Cv = cv }, "a", "b");
        network.AddPipe("second", half, "b", "plant", surroundings);
        network.SetBoundary("feed", feed);
        network.SetBoundary("plant", Plant);
        return network;
    }
}
