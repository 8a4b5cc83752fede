using TwoFluid.Numerics;

namespace TwoFluid.Solvers;

/// <summary>
/// The flow through each face, in the volume that it takes up on one side. Gas takes up more where the pressure is
/// lower.
/// </summary>
/// <param name="Conductance">Its fall per pascal that the pressure ahead gains on that behind, m³/(s Pa).</param>
/// <param name="Surplus">Its gain over the last step's at unchanged pressures, m³/s.</param>
internal readonly record struct FaceSide(double[] Conductance, double[] Surplus);

/// <summary>The faces' part of the pressure equation: how their volume flows respond to the pressure change.</summary>
internal static class PressureKernel<V>
    where V : struct, ILane<V>
{
    public static void Couple(PipeState s, CellRange range)
    {
        for (int f = range.First; f <= range.LastFace; f += V.Count)
        {
            V behind = 0.0, ahead = 0.0, moreBehind = 0.0, moreAhead = 0.0, area = V.Load(s.FaceArea, f);
            foreach (PhaseField k in s.Phases)
            {
                V left = V.Load(k.Fraction, f - 1) * V.Load(k.Density, f - 1),
                    right = V.Load(k.Fraction, f) * V.Load(k.Density, f),
                    old = V.Load(k.Velocity, f);
                V donor = V.Select(V.Load(k.Next, f) > 0.0, left, right),
                    conductance = donor * V.Load(k.Mobility, f);
                V surplus = (donor * V.Load(k.Predicted, f)) - (V.Select(old > 0.0, left, right) * old);
                V volumeBehind = V.Load(k.SpecificVolume, f - 1),
                    volumeAhead = V.Load(k.SpecificVolume, f);
                (behind, moreBehind) = (
                    V.MultiplyAdd(conductance, volumeBehind, behind),
                    V.MultiplyAdd(surplus, volumeBehind, moreBehind));
                (ahead, moreAhead) = (
                    V.MultiplyAdd(conductance, volumeAhead, ahead),
                    V.MultiplyAdd(surplus, volumeAhead, moreAhead));
            }

            (behind * area).Store(s.Behind.Conductance, f);
            (moreBehind * area).Store(s.Behind.Surplus, f);
            (ahead * area).Store(s.Ahead.Conductance, f);
            (moreAhead * area).Store(s.Ahead.Surplus, f);
        }

        foreach (PipeEnd end in s.EndsIn(range))
        {
            if (end.Node.SetsFlow)
            {
                end.Side.Conductance[end.Face] = end.Side.Surplus[end.Face] = 0;
            }
        }
    }

    /// <summary>Sums the right-hand side of each cell's equation.</summary>
    public static void SumSources(PipeState s, CellRange range)
    {
        for (int i = range.First; i <= range.LastCell; i += V.Count)
        {
            (V.Load(s.Production, i) + V.Load(s.Ahead.Surplus, i) - V.Load(s.Behind.Surplus, i + 1)).Store(s.Source, i);
        }
    }

    public static double Correct(PipeState s, CellRange range, ref bool low)
    {
        V worst = 0.0, below = 0.0;
        for (int f = range.First; f <= range.LastFace; f += V.Count)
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
            below |=
                (V.Load(s.Pressure, f) + V.Load(s.PressureChange, f) < Cavitation.Floor)
                & (V.Load(s.Grid.Volume, f) > 0.0);
        }

        if (V.Any(below))
        {
            low = true;
        }

        return Lanes.Largest(worst);
    }
}
