namespace TwoFluid.Solvers;

/// <summary>Newton's method for the ratio of two phases' volumes in every cell, at given mass rates.</summary>
/// <remarks>
/// A cell's slip balance involves only its two neighbours, through inertia and the level gradient, so
/// three perturbed evaluations of the transient kernels give the whole Jacobian. Steps always go the
/// way that the cell would fill or drain; coming from no slip, they stop at the lowest of several roots.
/// <para>
/// In downhill flow, even a tiny gas rate gives a high void fraction. So a cell there can be above its
/// bubble point with the gas and below it without. No exact steady state exists then; ever shorter steps
/// find the void that keeps such cells on the boundary.
/// </para>
/// </remarks>
/// <param name="path">The cells in the order of the flow.</param>
/// <param name="drive">The field that is zero at the solution.</param>
/// <param name="evaluate">Recomputes it from <see cref="Ratio"/>.</param>
internal sealed class HoldupSolver(FlowPath path, double[] drive, Action evaluate)
{
    private const double Nudge = 1e-7, Widest = 1, Gone = 1e8, Trickle = 3e-3;

    private readonly int n = path.Cells;
    private readonly double[] residual = new double[path.Cells],
        step = new double[path.Cells],
        work = new double[path.Cells];
    private readonly double[][] slopes = [new double[path.Cells], new double[path.Cells], new double[path.Cells]];
    private readonly TrustRegion trust = new(path.Cells, Widest);

    /// <summary>1 or −1 where the lighter or the heavier phase has no flow but still has a volume.</summary>
    private readonly int[] stagnantPhase = new int[path.Cells];
    private readonly bool[] barelyFlows = new bool[path.Cells];
    private double lastSize = double.PositiveInfinity;
    private int age;

    /// <summary>
    /// The heavier phase's volume over the lighter's, along the flow. It is 0 or infinite where one is absent.
    /// </summary>
    public double[] Ratio { get; } = new double[path.Cells];

    /// <summary>
    /// The longest step for a cell in which a phase barely flows. Below 1, a phase that stops flowing also leaves step
    /// by step.
    /// </summary>
    public double Stride { get; set; } = 1;

    /// <summary>Whether the first, undamped iterations are over, so that pockets of a phase are followed.</summary>
    public bool Patient => Stride < 1;

    /// <summary>
    /// Whether a balance that changes sign without passing through zero counts as solved: see <see cref="PseudoTime"/>.
    /// </summary>
    public bool AcceptsJumps { get; set; }

    /// <summary>
    /// For each cell along the flow, whether it holds a pocket whose forces do not balance.
    /// </summary>
    public bool[] Unbalanced { get; } = new bool[path.Cells];

    /// <summary>
    /// The part of each step that is taken, but in a cell that is bound by <see cref="Stride"/>.
    /// </summary>
    public double Damping { get; set; } = 1;

    public void Reset()
    {
        Array.Clear(Ratio);
        trust.Reset();
        lastSize = double.PositiveInfinity;
    }

    /// <summary>
    /// Forgets which steps went to and fro, since the solution that they closed in on has moved.
    /// </summary>
    public void Reopen() => trust.Reset();

    /// <summary>Starts a cell at no slip if either phase has just appeared in it or gone.</summary>
    /// <remarks>
    /// Only a phase that is <paramref name="distinct"/> from the other in density can stand in a pocket.
    /// </remarks>
    public void Admit(int j, double heavy, double light, bool distinct = true)
    {
        bool pockets = Patient && distinct;
        stagnantPhase[j] =
            !pockets || !Active(j) ? 0
            : light <= 0 && Ratio[j] < Gone ? 1
            : heavy <= 0 && Ratio[j] > 1 / Gone ? -1
            : 0;
        barelyFlows[j] =
            pockets
            && (
                light < heavy
                    ? light < Trickle * heavy && Ratio[j] * light <= heavy
                    : heavy < Trickle * light && Ratio[j] * light >= heavy);
        if (stagnantPhase[j] == 0 && (!Active(j) || heavy <= 0 || light <= 0))
        {
            Ratio[j] = heavy > 0 ? heavy / light : 0;
            lastSize = Active(j) ? double.PositiveInfinity : lastSize;
        }
    }

    /// <summary>
    /// One step, from a state that has just been evaluated. Returns its size, as a change of the ratio's logarithm.
    /// </summary>
    /// <param name="all">Whether the cells that are bound by <see cref="Stride"/> move too.</param>
    public double Improve(bool all)
    {
        bool any = false;
        for (int j = 0; j < n; j++)
        {
            residual[j] = Active(j) ? path.Sign * drive[path.ExitFace(j)] : 0;
            any |= Active(j);
        }

        if (!any)
        {
            Array.Clear(Unbalanced);
            return 0;
        }

        if (lastSize > 1e-2 || ++age > 4)
        {
            Differentiate();
        }

        Eliminate();
        double size = 0, next = 0;
        for (int j = n - 1; j >= 0; j--)
        {
            double wanted = step[j] - (work[j] * next);
            next = all || !barelyFlows[j] ? trust.Limit(j, barelyFlows[j] ? wanted : Damping * wanted) : 0;
            Unbalanced[j] = barelyFlows[j] && Active(j) && Math.Abs(wanted) > Widest / 10;
            if (barelyFlows[j])
            {
                wanted = next = all ? Math.Clamp(next, -Stride, Stride) : 0;
            }
            else if (AcceptsJumps && trust.HasClosedIn(j))
            {
                wanted = next;
            }

            if (Active(j))
            {
                // Rounding blurs the ratio where a phase is a mere trace.
                double least = Math.Min(Ratio[j], 1 / Ratio[j]);
                size = Math.Max(size, Math.Abs(wanted) * (Math.Abs(wanted) > 1e-3 ? 1 : least / (least + 1e-5)));
                Ratio[j] *= Math.Abs(next) < 1e-3 ? 1 + next : Math.Exp(next);
            }
        }

        return lastSize = size;
    }

    private bool Active(int j) => Ratio[j] is > 0 and < double.PositiveInfinity;

    private void Differentiate()
    {
        age = 0;
        Ratio.CopyTo(work, 0);
        for (int colour = 0; colour < 3; colour++)
        {
            for (int j = colour; j < n; j += 3)
            {
                Ratio[j] *= 1 + Nudge;
            }

            evaluate();
            for (int j = 0, neighbour = (colour + 1) % 3; j < n; j++, neighbour = neighbour == 0 ? 2 : neighbour - 1)
            {
                slopes[neighbour][j] = Active(j) ? ((path.Sign * drive[path.ExitFace(j)]) - residual[j]) / Nudge : 0;
            }

            work.CopyTo(Ratio, 0);
        }
    }

    /// <summary>
    /// Forward elimination. Each pivot is made negative, and large enough to keep the step in bounds.
    /// </summary>
    private void Eliminate()
    {
        double carried = 0, weight = 0;
        for (int j = 0; j < n; j++)
        {
            double lower = j > 0 ? slopes[0][j] : 0,
                upper = j < n - 1 ? slopes[2][j] : 0,
                rest = residual[j] + (lower * carried);
            double pivot = Math.Min(slopes[1][j] - (lower * weight), -(Math.Abs(rest) / Widest) - 1e-300);
            step[j] = stagnantPhase[j] == 0 ? -rest / pivot : stagnantPhase[j] * Widest;
            (carried, weight) =
                barelyFlows[j] && Math.Abs(step[j]) > Stride ? (0, 0) : (step[j], Math.Clamp(upper / pivot, -10, 10));
            work[j] = weight;
        }
    }
}
