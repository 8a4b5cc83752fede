using TwoFluid.Numerics;

namespace TwoFluid.Thermo;

/// <summary>
/// Brings a given set of phases to equal fugacities: successive substitution, which also drops phases that
/// vanish, and Newton's method on the Gibbs energy (Michelsen, 1982).
/// </summary>
internal sealed class PhaseSplit
{
    public const int MaxPhases = 3;
    private const double Tolerance = 1e-9;

    private readonly int n;
    private readonly double[] step, hessian, factor;
    private readonly double[][] weights, moles, potentials, jacobians;

    // For each component, the phase that holds most of it, whose amount follows from the others'.
    private readonly int[] home;

    public PhaseSplit(EosState state)
    {
        n = state.B.Length;
        int most = state.Mixture.Aqueous.Contains(1) ? MaxPhases : 2, unknowns = (most - 1) * n;
        Phases = [.. Enumerable.Range(0, most).Select(_ => new EosPhase(state))];
        (Feed, home, step) = (new double[n], new int[n], new double[unknowns]);
        (hessian, factor) = (new double[unknowns * unknowns], new double[unknowns * unknowns]);
        (weights, moles, potentials, jacobians) = (Rows(n), Rows(n), Rows(n), Rows(n * n));

        double[][] Rows(int length) => [.. Phases.Select(_ => new double[length])];
    }

    /// <summary>Mole fractions, all positive.</summary>
    public double[] Feed { get; }

    /// <summary>The first <see cref="Count"/> are in use.</summary>
    public EosPhase[] Phases { get; }

    public int Count { get; set; }

    public int MemoryLength => 1 + (Phases.Length * (n + 1));

    /// <summary>Converges from the phases' fugacity coefficients and amounts. Returns whether it did.</summary>
    public bool Converge()
    {
        for (int round = 0; round < 40; round++)
        {
            double change = double.PositiveInfinity;

            // Where Newton's method keeps failing, as rounding can make it for a trace of a phase,
            // substitution goes on.
            int least = round > 2 ? 12 : round > 0 || Count == MaxPhases ? 3 : 0;
            for (int k = 0; k < 12 && Count > 1 && (change > 0.1 || k < least); k++)
            {
                change = Substitute();
                if (change < Tolerance)
                {
                    break;
                }
            }

            bool merged = Prune();
            if (Count == 1)
            {
                SetSinglePhase();
                return true;
            }

            if (!merged && (change < Tolerance || Minimise()))
            {
                return !Prune() || Converge();
            }
        }

        return false;
    }

    /// <summary>Whether a few substitutions bring two phases' Gibbs energy below a given one.</summary>
    public bool Lowers(double energy)
    {
        Substitute();
        for (int k = 0; k < 4; k++)
        {
            Substitute();
            if (!(Phases[0].Amount > 0 && Phases[1].Amount > 0))
            {
                return false;
            }

            if (GibbsEnergy() < energy - 1e-10)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Stores the phases in <see cref="MemoryLength"/> numbers: their count, then each one's amount and composition.
    /// </summary>
    public void Save(Span<double> memory)
    {
        for (int k = 0; k < Count; k++)
        {
            Save(memory, k, Phases[k].Amount, Phases[k].X);
        }
    }

    /// <summary>Stores the k-th phase, as the last so far.</summary>
    public static void Save(Span<double> memory, int k, double amount, ReadOnlySpan<double> x)
    {
        (memory[0], memory[1 + (k * (x.Length + 1))]) = (k + 1, amount);
        x.CopyTo(memory[(2 + (k * (x.Length + 1)))..]);
    }

    /// <summary>Sets saved phases at the present pressure and temperature.</summary>
    public void Restore(ReadOnlySpan<double> memory)
    {
        Count = (int)memory[0];
        for (int k = 0; k < Count; k++)
        {
            Phases[k].Amount = memory[1 + (k * (n + 1))];
            memory.Slice(2 + (k * (n + 1)), n).CopyTo(Phases[k].X);
            Phases[k].Evaluate();
        }
    }

    public void SetSinglePhase()
    {
        Count = 1;
        Feed.CopyTo(Phases[0].X, 0);
        Phases[0].Amount = 1;
        Phases[0].Evaluate();
    }

    /// <summary>The Gibbs energy over RT per mole of feed, but for a constant.</summary>
    public double GibbsEnergy()
    {
        double energy = 0;
        for (int k = 0; k < Count; k++)
        {
            EosPhase phase = Phases[k];
            for (int i = 0; i < n; i++)
            {
                potentials[k][i] = Math.Log(phase.X[i]) + phase.LnPhi[i];
            }

            energy += phase.Amount * Dense.Dot(phase.X, potentials[k]);
        }

        return energy;
    }

    /// <summary>One substitution; returns the sum of the changes in ln φ.</summary>
    private double Substitute()
    {
        if (Count == 2)
        {
            DistributeOverTwo();
        }
        else
        {
            DistributeOverThree();
        }

        double change = 0;
        for (int k = 0; k < Count; k++)
        {
            EosPhase phase = Phases[k];
            phase.LnPhi.CopyTo(step, 0);
            Dense.Normalise(phase.X);
            phase.Evaluate();
            for (int i = 0; i < n; i++)
            {
                change += Math.Abs(phase.LnPhi[i] - step[i]);
            }
        }

        return change;
    }

    private void DistributeOverTwo()
    {
        // The smaller amount is the unknown, so that it keeps its precision.
        (EosPhase major, EosPhase minor) =
            Phases[0].Amount >= Phases[1].Amount ? (Phases[0], Phases[1]) : (Phases[1], Phases[0]);
        Span<double> ratios = weights[0];
        for (int i = 0; i < n; i++)
        {
            ratios[i] = Dense.Exp(major.LnPhi[i] - minor.LnPhi[i]);
        }

        double beta = Math.Clamp(RachfordRice.TwoPhase(Feed, ratios, minor.Amount), 0, 1);
        (major.Amount, minor.Amount) = (1 - beta, beta);
        for (int i = 0; i < n; i++)
        {
            major.X[i] = Feed[i] / (1 - beta + (beta * ratios[i]));
            minor.X[i] = ratios[i] * major.X[i];
        }
    }

    private void DistributeOverThree()
    {
        Span<double> beta = stackalloc double[Count];
        for (int i = 0; i < n; i++)
        {
            double least = double.PositiveInfinity;
            for (int k = 0; k < Count; k++)
            {
                least = Math.Min(least, Phases[k].LnPhi[i]);
            }

            for (int k = 0; k < Count; k++)
            {
                weights[k][i] = Dense.Exp(least - Phases[k].LnPhi[i]);
                beta[k] = Phases[k].Amount;
            }
        }

        RachfordRice.ThreePhase(Feed, weights, beta, step.AsSpan(0, n));
        for (int i = 0; i < n; i++)
        {
            double sum = RachfordRice.Capacity(weights, beta, i);
            for (int k = 0; k < Count; k++)
            {
                Phases[k].X[i] = Feed[i] * weights[k][i] / sum;
                Phases[k].Amount = beta[k];
            }
        }
    }

    /// <summary>Drops empty phases and merges identical ones; returns whether there were any.</summary>
    private bool Prune()
    {
        int before = Count;
        for (int k = Count - 1; k >= 0; k--)
        {
            for (int l = 0; l < k; l++)
            {
                if (Identical(Phases[k], Phases[l]))
                {
                    Phases[l].Amount += Phases[k].Amount;
                    Phases[k].Amount = 0;
                }
            }

            if (Phases[k].Amount <= 0 && Count > 1)
            {
                Count--;
                (Phases[k], Phases[Count]) = (Phases[Count], Phases[k]);
            }
        }

        return Count < before;
    }

    public bool Identical(EosPhase a, EosPhase b)
    {
        double difference = Math.Abs(a.Z - b.Z) / a.Z;
        for (int i = 0; i < n; i++)
        {
            difference += Math.Abs(a.X[i] - b.X[i]);
        }

        return difference < 1e-5;
    }

    private bool Minimise()
    {
        double energy = GibbsEnergy();
        Span<double> direction = step.AsSpan(0, (Count - 1) * n);
        for (int iteration = 0; iteration < 12; iteration++)
        {
            double error = Gradient(direction);
            if (error < Tolerance)
            {
                return true;
            }

            Hessian(direction.Length);
            Dense.Descend(hessian, direction, factor);
            double before = energy, length = 1;
            while (!Move(length) || !Improves(energy = GibbsEnergy(), before, error))
            {
                length /= 3;
                if (length < 1e-7)
                {
                    Move(0);
                    return false;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Whether a step lowered the Gibbs energy. A mere trace of a phase changes that by less than rounding,
    /// and is judged by its fugacities.
    /// </summary>
    private bool Improves(double energy, double energyBefore, double errorBefore)
    {
        double rounding = 1e-13 * (1 + Math.Abs(energyBefore)), error = 0;
        if (errorBefore < 1e-3 || !(Math.Abs(energy - energyBefore) <= rounding))
        {
            return energy <= energyBefore + rounding;
        }

        for (int i = 0; i < n; i++)
        {
            for (int k = 0; k < Count; k++)
            {
                error += Math.Abs(Mismatch(k, i));
            }
        }

        return error < errorBefore;
    }

    /// <summary>The logarithm of a component's fugacity in a phase over that in its home.</summary>
    private double Mismatch(int k, int i)
    {
        // An amount held at the trace limit cannot fall to where its fugacity would match.
        double difference = potentials[k][i] - potentials[home[i]][i];
        return difference > 0 && Phases[k].X[i] < 1e-100 ? 0 : difference;
    }

    // Unknown (slot, i) is component i's amount in the slot-th phase other than its home.
    private int PhaseOf(int slot, int i) => slot < home[i] ? slot : slot + 1;

    private double Gradient(Span<double> gradient)
    {
        double error = 0;
        for (int i = 0; i < n; i++)
        {
            home[i] = 0;
            for (int k = 0; k < Count; k++)
            {
                moles[k][i] = Phases[k].Amount * Phases[k].X[i];
                home[i] = moles[k][i] > moles[home[i]][i] ? k : home[i];
            }

            for (int slot = 0; slot < Count - 1; slot++)
            {
                error += Math.Abs(gradient[(slot * n) + i] = Mismatch(PhaseOf(slot, i), i));
            }
        }

        return error;
    }

    private void Hessian(int size)
    {
        for (int k = 0; k < Count; k++)
        {
            Span<double> jacobian = jacobians[k];
            Phases[k].FugacityJacobian(jacobian);
            double perAmount = 1 / Phases[k].Amount;
            foreach (ref double entry in jacobian)
            {
                entry = (entry - 1) * perAmount;
            }

            for (int i = 0; i < n; i++)
            {
                jacobian[(i * n) + i] += 1 / moles[k][i];
            }
        }

        if (Count == 2)
        {
            AssembleForTwo();
        }
        else
        {
            AssembleForThree(size);
        }
    }

    private void AssembleForTwo()
    {
        for (int i = 0; i < n; i++)
        {
            Span<double> row = hessian.AsSpan(i * n, i + 1);
            ReadOnlySpan<double> first = jacobians[0].AsSpan(i * n, row.Length),
                second = jacobians[1].AsSpan(i * n, row.Length);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = (1 - (2 * (home[i] ^ home[j]))) * (first[j] + second[j]);
            }
        }
    }

    private void AssembleForThree(int size)
    {
        for (int row = 0; row < size; row++)
        {
            int i = row % n, gains = PhaseOf(row / n, i), loses = home[i];
            ReadOnlySpan<double> gain = jacobians[gains].AsSpan(i * n, n), loss = jacobians[loses].AsSpan(i * n, n);
            for (int column = 0, slot = 0; column <= row; slot++)
            {
                for (int j = 0; j < n && column <= row; j++, column++)
                {
                    int k = PhaseOf(slot, j),
                        h = home[j];
                    hessian[(row * size) + column] =
                        (
                            k == gains ? gain[j]
                            : h == gains ? -gain[j]
                            : 0)
                        + (
                            h == loses ? loss[j]
                            : k == loses ? -loss[j]
                            : 0);
                }
            }
        }
    }

    /// <summary>Sets the phases a part of the way along the step; false if that would empty a home phase.</summary>
    private bool Move(double length)
    {
        for (int i = 0; i < n; i++)
        {
            double rest = Feed[i];
            for (int slot = 0; slot < Count - 1; slot++)
            {
                // A large fall is taken in the logarithm, which keeps the amount positive.
                int k = PhaseOf(slot, i);
                double relative = length * step[(slot * n) + i] / moles[k][i];
                rest -= Phases[k].X[i] =
                    moles[k][i] * (relative > -0.7 ? 1 + relative : 0.3 * Math.Exp(Math.Max(relative + 0.7, -10)));
            }

            Phases[home[i]].X[i] = rest;
            if (!(rest > 0) && length > 0)
            {
                return false;
            }
        }

        for (int k = 0; k < Count; k++)
        {
            Phases[k].Amount = Dense.Normalise(Phases[k].X);
            Phases[k].Evaluate();
        }

        return true;
    }
}
