using TwoFluid.Numerics;

namespace TwoFluid.Networks;

/// <summary>Moves a valve or a pump towards the setting that its schedule or its controller asks for.</summary>
internal sealed class Actuator(Actuated device) : IStateful
{
    /// <summary>The most that the setting should move in a step.</summary>
    private const double Stride = 0.02;

    private Schedule schedule = device.Setting;
    private double next;

    public Controller? Controller { get; private set; } = device.Controller is null ? null : new(device.Controller);

    public double Position { get; private set; } = device.Controller?.Bias ?? device.Setting.At(0);

    /// <summary>The mean position over the step being tried.</summary>
    public double Effective { get; private set; } = device.Controller?.Bias ?? device.Setting.At(0);

    /// <summary>Puts it at a position at once.</summary>
    public void Place(double position) => Position = Effective = position;

    /// <summary>Takes it off its schedule or its controller.</summary>
    public void Command(Schedule setting) => (schedule, Controller) = (setting, null);

    public double NextBreak(double time) => Controller?.NextBreak(time) ?? schedule.NextBreak(time);

    public double LongestStep(double time)
    {
        double longest = device.StrokeTime > 0 && Math.Abs(Asked(time) - Position) > Stride ? Stride * device.StrokeTime : double.PositiveInfinity;
        if (Controller is not null)
        {
            return Math.Min(longest, Controller.LongestStep);
        }

        double knot = schedule.NextBreak(time);
        return double.IsFinite(knot) ? Math.Min(longest, Stride * (knot - time) / Math.Abs(schedule.At(knot) - schedule.At(time))) : longest;
    }

    public void Begin(double time, double dt)
    {
        double reach = device.StrokeTime > 0 ? dt / device.StrokeTime : double.PositiveInfinity;
        next = Math.Clamp(Asked(time + dt), Position - reach, Position + reach);
        Effective = ((device.StrokeTime > 0 ? Position : Asked(time)) + next) / 2;
    }

    /// <summary>The step that ended at a time stands.</summary>
    public void Accept(double time, double dt)
    {
        Position = next;
        Controller?.Update(time, dt);
    }

    public void Visit(StateArchive state)
    {
        (Position, Effective) = (state.Value("position", Position), state.Value("effective", Effective));
        state.Part("controller", Controller);
    }

    private double Asked(double time) => Controller?.Output ?? schedule.At(time);
}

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
