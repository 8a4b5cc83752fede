using TwoFluid.Numerics;

namespace TwoFluid.Networks;

/// <summary>A <see cref="Pid"/> in a run. It acts after every time step.</summary>
internal sealed class Controller(Pid pid) : IStateful
{
    /// <summary>The derivative is filtered over its time divided by this.</summary>
    private const double Filter = 8;

    /// <summary>The most that the output should move in a step, unless the step is already this short, s.</summary>
    private const double Stride = 0.01, Shortest = 0.05;

    private double held, integral, last, slope;

    public Pid Settings => pid;

    public Func<double> Measure { get; set; } = () => double.NaN;

    public double Output { get; private set; } = pid.Bias;

    public double LongestStep { get; private set; } = Shortest;

    public double Setpoint(double time) => pid.Setpoint?.At(time) ?? held;

    public double NextBreak(double time) => pid.Setpoint?.NextBreak(time) ?? double.PositiveInfinity;

    /// <summary>Takes over from an output without a bump.</summary>
    public void Start(double output)
    {
        held = last = Measure();
        integral = double.IsFinite(pid.IntegralTime) ? output - (pid.Gain * (last - Setpoint(0))) : pid.Bias;
        (Output, integral) = (output, Math.Clamp(integral, pid.Low, pid.High));
    }

    public void Update(double time, double dt)
    {
        double value = Measure(), action = pid.Gain * (value - Setpoint(time));
        slope += (((value - last) / dt) - slope) * dt / (dt + (pid.DerivativeTime / Filter));
        double rest = action + (pid.Gain * pid.DerivativeTime * slope), wound = integral + (action * dt / pid.IntegralTime);

        // The integral goes no further than takes the output to its limit.
        integral = Math.Clamp(wound, Math.Min(integral, pid.Low - rest), Math.Max(integral, pid.High - rest));
        double output = Math.Clamp(integral + rest, pid.Low, pid.High), longest = Math.Min(2 * LongestStep, dt * Stride / Math.Abs(output - Output));
        (last, Output, LongestStep) = (value, output, Math.Min(Math.Max(longest, Shortest), pid.IntegralTime / 20));
    }

    public void Visit(StateArchive state)
    {
        (held, integral, last, slope) = (state.Value("held", held), state.Value("integral", integral), state.Value("last", last), state.Value("slope", slope));
        (Output, LongestStep) = (state.Value("output", Output), state.Value("longest_step", LongestStep));
    }
}
