using TwoFluid.Geometry;
using TwoFluid.Networks;
using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;
using static TwoFluid.Tests.Runtime.Cases;

namespace TwoFluid.Tests.Runtime;

/// <summary>A long pipe is stepped in blocks and on several threads, which must not change one bit.</summary>
public class LongPipeTests
{
    private static readonly Fluid WetCondensate =
        new CompositionalFluid([new("methane"), new("n-pentane"), new("water")], [0.8, 0.15, 0.05]);

    [Theory]
    [InlineData(false, 4.0)]
    [InlineData(true, 0.0)]
    public void TheThreadsDoNotChangeANetworksResults(bool wet, double finalRate)
    {
        var network = new Network(wet ? WetCondensate : Condensate);
        Mesh hills = new Route([0, 700, 1500, 2100], [0, -9, 12, 3], [0.2, 0.2, 0.2], [4e-5, 4e-5, 4e-5])
            .ToMesh(1610, 1);
        network.AddPipe("line", hills, "feed", "top", Insulated());
        network.AddDevice("choke", new Valve { Cv = 150 }, "top", "plant");
        network.SetBoundary("feed", WarmFeed with { Rate = new Schedule([0, 1], [6, finalRate]) });
        network.SetBoundary("plant", Plant);
        Profile After(int threads) =>
            network.Simulate(new SemiImplicit { Threads = threads }).Advance(20).GetPipe("line");
        Profile whole = After(0), divided = After(3);
        Assert.Equal(whole.Columns, divided.Columns);
        Assert.Equal(whole.Numbers, divided.Numbers);
    }
}
