using TwoFluid.Numerics;
using TwoFluid.Solvers;

namespace TwoFluid.Networks;

/// <summary>A network at one instant. Rates are means since the instant before. SI.</summary>
public sealed class NetworkState
{
    internal NetworkState(double time) => Time = time;

    /// <summary>Seconds since the start of the run.</summary>
    public double Time { get; }

    internal OrderedDictionary<string, Profile> Pipes { get; } = [];

    /// <summary>The results of each node and device, and of the whole network under an empty name.</summary>
    internal OrderedDictionary<string, OrderedDictionary<string, double>> Parts { get; } = [];

    /// <summary>A pipe's results.</summary>
    public Profile GetPipe(string name) => Pipes.TryGetValue(name, out Profile? profile) ? profile : throw new InputException($"The network has no pipe named '{name}'.");

    /// <summary>A result of a node or a device, by its name in the Python package.</summary>
    public double GetNumber(string name, string variable) =>
        Parts.GetValueOrDefault(name)?.TryGetValue(variable, out double value) == true ? value : throw new InputException($"The network has no result '{name}.{variable}'.");

    /// <summary>As <see cref="Profile.Visited"/>.</summary>
    internal NetworkState Visited(StateArchive state)
    {
        var copy = new NetworkState(state.Value("time", Time));
        foreach ((string name, Profile profile) in Pipes)
        {
            copy.Pipes[name] = profile.Visited(state.Within("pipe", name));
        }

        foreach ((string name, OrderedDictionary<string, double> numbers) in Parts)
        {
            StateArchive part = state.Within("part", name);
            copy.Parts[name] = new(numbers.Select(number => KeyValuePair.Create(number.Key, part.Value(number.Key, number.Value))));
        }

        return copy;
    }
}
