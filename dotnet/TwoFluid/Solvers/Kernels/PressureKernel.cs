using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>The faces' part of the pressure equation: how their volume flows respond to the pressure change.</summary>
internal static class PressureKernel<V>
    where V : struct, ILane<V>
{
    public static void Couple(PipeState s)
    {
        for (int f = 1; f <= s.Cells + 1; f += V.Count)
        {
            V conductance = 0.0, surplus = 0.0, area = V.Load(s.FaceArea, f);
            foreach (PhaseField k in s.Phases)
            {
                V left = V.Load(k.Fraction, f - 1), right = V.Load(k.Fraction, f), old = V.Load(k.Velocity, f);
                V donor = V.Select(V.Load(k.Next, f) > 0.0, left, right);
                conductance = V.MultiplyAdd(donor, V.Load(k.Mobility, f), conductance);
                surplus += (donor * V.Load(k.Predicted, f)) - (V.Select(old > 0.0, left, right) * old);
            }

            (conductance * area).Store(s.Conductance, f);
            (surplus * area).Store(s.Surplus, f);
        }

        foreach (PipeEnd end in s.Ends)
        {
            if (end.Node.SetsFlow)
            {
                s.Conductance[end.Face] = s.Surplus[end.Face] = 0;
            }
        }

        for (int i = 1; i <= s.Cells; i += V.Count)
        {
            (V.Load(s.Production, i) + V.Load(s.Surplus, i) - V.Load(s.Surplus, i + 1)).Store(s.Source, i);
        }
    }

    public static double Correct(PipeState s, out bool low)
    {
        V worst = 0.0, below = 0.0;
        for (int f = 1; f <= s.Cells + 1; f += V.Count)
        {
            V rise = V.Load(s.PressureChange, f) - V.Load(s.PressureChange, f - 1), wrong = 0.0;
            foreach (PhaseField k in s.Phases)
            {
                V next = V.Load(k.Predicted, f) - (V.Load(k.Mobility, f) * rise);
                V jump = V.Load(k.Fraction, f) - V.Load(k.Fraction, f - 1);
                wrong += V.Abs(next * (V.Select(next > 0.0, jump, 0.0) - V.Select(V.Load(k.Next, f) > 0.0, jump, 0.0)));
                next.Store(k.Next, f);
            }

            worst = V.Max(worst, wrong * V.Load(s.Grid.InverseSpan, f));
            below |= (V.Load(s.Pressure, f) + V.Load(s.PressureChange, f) < Cavitation.Floor) & (V.Load(s.Grid.Volume, f) > 0.0);
        }

        low = V.Any(below);
        return Lanes.Largest(worst);
    }
}
