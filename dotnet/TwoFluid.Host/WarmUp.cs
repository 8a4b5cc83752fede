using TwoFluid.Geometry;
using TwoFluid.Heat;
using TwoFluid.Numerics;
using TwoFluid.Solvers;
using TwoFluid.Thermo;

namespace TwoFluid.Host;

/// <summary>Has the kernels compiled on a spare core, while Python starts pythonnet and builds its model.</summary>
/// <remarks>
/// Most of the solver is compiled ahead of time. A method that takes or returns a vector cannot be, since the
/// runtime does not promise how it passes one. Running a small line compiles those that most studies need.
/// </remarks>
internal static class WarmUp
{
    /// <summary>Returns at once. It has the signature that .NET's hosting interface calls by default.</summary>
    public static int Start(nint arguments, int size)
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Factory.StartNew(
                RunSmallLine, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        return 0;
    }

    private static void RunSmallLine()
    {
        // A default mesh takes the widest lanes, and so does this one.
        Mesh mesh = new Route([0, 1000], [0, 10], [0.2], [4.5e-5]).ToMesh(64, 1);
        var feed = new MassFlow(new Schedule([0, 1], [20, 10])) { Temperature = 330 };
        var line = new Flowline(new BlackOilFluid(new BlackOil(35, 0.7, 150)), mesh, feed, new FixedPressure(5e6))
        {
            Surroundings = Surroundings.Of(new(277.0) { Layers = [new(Material.Named("carbon_steel"), 0.01)] }),
        };
        line.Start().Advance(2);
    }
}
