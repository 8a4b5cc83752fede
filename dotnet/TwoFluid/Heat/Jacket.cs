using TwoFluid.Numerics;

namespace TwoFluid.Heat;

/// <summary>
/// A cell of a pipe: its grid's wall, its slot there, its length (m) and its flow area (m²).
/// </summary>
internal readonly record struct JacketCell(WallSurfaces Grid, int Slot, double Length)
{
    public double Temperature => Grid.Exchange.Fluid.Temperature[Slot];

    public WallCell Wall => Grid.Walls[Slot - 1];
}

/// <summary>
/// The length, m, along which a cell of a tube lies in a cell of its annulus, and the core's share of that
/// bore.
/// </summary>
internal readonly record struct Overlap(int Tube, int Annulus, double Length, double CoreRatio);

/// <summary>The heat that passes between a tube and the annulus around it.</summary>
/// <remarks>
/// In a step the tube's wall sees the annulus at its old temperature. The annulus gets the heat that left the
/// wall in the step before, corrected implicitly for its own warming, so both are stable at any step. What
/// the
/// wall then really gave differs a little. That difference is kept as a debt, which counts as heat in the
/// wall
/// and is paid over the next steps, so no energy is lost.
/// </remarks>
internal sealed class Jacket : IStateful
{
    /// <summary>
    /// The part of the debt that is paid in a step. With more, a thin gas's temperature would ring.
    /// </summary>
    private const double Repayment = 0.25;

    /// <summary>
    /// When steps shorten abruptly, the time that a payment is spread over shrinks only by this factor.
    /// </summary>
    private const double Shortening = 0.8;

    private readonly JacketCell[] tube, annulus;
    private readonly Overlap[] overlaps;
    private readonly int grids;

    /// <summary>
    /// For each cell of the tube: the annulus's temperature now and a step ago, K, and its film's resistance.
    /// </summary>
    private readonly double[] outside, lastOutside, film;

    /// <summary>
    /// In steady conduction, the annulus gains conductance · (source − its temperature), W/m.
    /// </summary>
    private readonly double[] conductance, source;

    /// <summary>
    /// The resistances from the wall to each fluid, K m/W, its heat capacity, its last loss, and the debt,
    /// J/m.
    /// </summary>
    private readonly double[] inward, outward, capacity, loss, debt;

    /// <summary>
    /// Over the step being tried, each overlap gains this less admittance times the annulus's temperature,
    /// W/m.
    /// </summary>
    private readonly double[] gain, admittance;

    private double step, paymentTime;
    private int committed;

    public Jacket(string name, JacketCell[] tube, JacketCell[] annulus, Overlap[] overlaps)
    {
        (Name, this.tube, this.annulus, this.overlaps) = (name, tube, annulus, overlaps);
        double[] Field() => new double[tube.Length];
        (outside, lastOutside, film, conductance, source) = (Field(), Field(), Field(), Field(), Field());
        (inward, outward, loss, debt) = (Field(), Field(), Field(), Field());
        capacity = [.. tube.Select(cell => cell.Wall.Shells.Sum(shell => shell.Capacity))];
        (gain, admittance) = (new double[overlaps.Length], new double[overlaps.Length]);
        foreach (WallSurfaces grid in tube.Concat(annulus).Select(cell => cell.Grid)
            .Where(grid => !grid.Jackets.Contains(this)))
        {
            grid.Jackets.Add(this);
            grids++;
        }
    }

    /// <summary>That of the annulus.</summary>
    public string Name { get; }

    /// <summary>
    /// What each pipe needs to know of the other in a steady state: two fields in K, then two others.
    /// </summary>
    public double[][] SteadyFields => [outside, source, film, conductance];

    /// <summary>The grid that saves it in a checkpoint.</summary>
    public WallSurfaces Owner => tube[0].Grid;

    /// <summary>Makes the steady exchange of both pipes follow <see cref="SteadyFields"/>.</summary>
    public void Refresh()
    {
        outside.CopyTo(lastOutside, 0);
        foreach (WallSurfaces grid in tube.Concat(annulus).Select(cell => cell.Grid)
            .Distinct<WallSurfaces>(ReferenceEqualityComparer.Instance))
        {
            grid.Refresh();
        }
    }

    /// <summary>Takes the present temperatures, films and heat flows.</summary>
    public void Read()
    {
        Array.Clear(outside);
        Array.Clear(film);
        foreach ((int i, int j, double length, double ratio) in overlaps)
        {
            // The core has the film coefficient of the annulus's outer wall, on its smaller area.
            (JacketCell cell, double share) = (annulus[j], length / tube[i].Length);
            outside[i] += share * cell.Temperature;
            film[i] += share * cell.Grid.InnerFilm[cell.Slot] / ratio;
        }

        for (int i = 0; i < tube.Length; i++)
        {
            (WallSurfaces grid, int slot, WallCell wall) = (tube[i].Grid, tube[i].Slot, tube[i].Wall);
            double inner = grid.InnerFilm[slot] + grid.Deposit[slot];
            (inward[i], outward[i]) = (inner + wall.Conduction, grid.OuterFilm[slot] + wall.Soil);
            (conductance[i], source[i]) =
                (1 / (inward[i] + outward[i]), tube[i].Temperature + (grid.Power[slot] * inner));
            (loss[i], lastOutside[i]) = (grid.OuterLoss[slot], grid.Ambient[slot]);
        }
    }

    /// <summary>The cells that exchange heat, each pair with its steady conductance, W/K.</summary>
    public IEnumerable<(JacketCell Tube, JacketCell Annulus, double Conductance)> SteadyContacts() =>
        overlaps.Select(each =>
            (tube[each.Tube], annulus[each.Annulus], each.Length * conductance[each.Tube]));

    /// <summary>Raises the temperatures that were read by a warming of each cell, K.</summary>
    public void Shift(Func<JacketCell, double> warming)
    {
        foreach ((int i, int j, double length, _) in overlaps)
        {
            double share = length / tube[i].Length;
            outside[i] += share * warming(annulus[j]);
            source[i] += share * warming(tube[i]);
        }
    }

    /// <summary>Sets what lies outside the cells that the tube has in a grid.</summary>
    public void Cover(WallSurfaces grid)
    {
        for (int i = 0; i < tube.Length; i++)
        {
            (WallSurfaces own, int slot, _) = tube[i];
            if (ReferenceEquals(own, grid))
            {
                grid.Ambient[slot] = outside[i];
                if (tube[i].Wall.Wall is { Coefficient: null, OuterCoefficient: null })
                {
                    grid.OuterFilm[slot] = grid.GivenOuterFilm[slot] = film[i];
                }
            }
        }
    }

    /// <summary>Adds the tube's heat to the exchange of the cells that the annulus has in a grid.</summary>
    /// <param name="grid">Whose exchange has just been set.</param>
    /// <param name="dt">The step being tried, s; 0 for steady conduction.</param>
    /// <param name="fromCore">Receives the steady conductance that is added, W/(m³ K).</param>
    public void Warm(WallSurfaces grid, double dt, double[] fromCore)
    {
        ThermalCoupling exchange = grid.Exchange;
        step = dt;
        for (int n = 0; n < overlaps.Length; n++)
        {
            (int i, int j, double length, _) = overlaps[n];
            (WallSurfaces own, int slot, double cellLength) = annulus[j];
            if (!ReferenceEquals(own, grid))
            {
                continue;
            }

            double u = conductance[i], scale = length / (cellLength * own.Area[slot]);
            (admittance[n], gain[n]) = (u, u * source[i]);
            if (dt > 0)
            {
                double y = admittance[n] = 1 / (outward[i] + (1 / ((capacity[i] / dt) + (1 / inward[i]))));
                double paid = Repayment * debt[i] / Math.Max(dt, Shortening * paymentTime);
                gain[n] = loss[i] + paid + (y * lastOutside[i])
                    + ((y - u) * (annulus[j].Temperature - outside[i]));
            }

            fromCore[slot] += scale * u;
            exchange.SteadyConductance[slot] += scale * u;
            exchange.SteadyGain[slot] += scale * u * source[i];
            exchange.Conductance[slot] += scale * admittance[n];
            exchange.Gain[slot] += scale * gain[n];
        }
    }

    /// <summary>One of its grids has committed a step. After the last, it settles the account.</summary>
    public void Commit()
    {
        if (++committed < grids)
        {
            return;
        }

        (committed, paymentTime) = (0, Math.Max(step, Shortening * paymentTime));
        Read();
        for (int n = 0; n < overlaps.Length; n++)
        {
            (int i, int j, double length, _) = overlaps[n];
            double received = gain[n] - (admittance[n] * annulus[j].Temperature);
            debt[i] += step * (loss[i] - received) * length / tube[i].Length;
        }
    }

    /// <summary>The heat that the cells which the tube has in a grid still owe the annulus, J.</summary>
    public double Debt(WallSurfaces grid) =>
        tube.Select((cell, i) => ReferenceEquals(cell.Grid, grid) ? cell.Length * debt[i] : 0).Sum();

    public void Visit(StateArchive state)
    {
        paymentTime = state.Value("payment_time", paymentTime);
        state.Fields(
            tube.Length,
            ("outside", outside), ("last_outside", lastOutside), ("film", film), ("conductance", conductance),
            ("source", source), ("inward", inward), ("outward", outward), ("loss", loss), ("debt", debt));
    }
}
