namespace TwoFluid;

/// <summary>An input that cannot be used. The message names the value and the fix.</summary>
public sealed class InputException(string message) : ArgumentException(message);

/// <summary>A calculation that failed. The message says where, when and why.</summary>
public sealed class SolverException(string message) : Exception(message);
