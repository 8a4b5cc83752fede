using TwoFluid.Thermo;

namespace TwoFluid.Solvers;

/// <summary>Brings one pipe to the steady state of its two boundaries at time 0.</summary>
internal sealed class SteadyLine(PipeState pipe, Boundary inlet, Boundary? outlet, SteadyOptions options)
{
    private bool IsOpen => pipe.Table.Traits.HasFlag(FluidTraits.OpenComposition);

    /// <summary>Attaches the nodes and solves. Returns the outlet: the one given, or the pressure found.</summary>
    public Boundary Solve()
    {
        double? upstream = (inlet as Flow)?.Pressure;
        Boundary last = outlet
            ?? new FixedPressure(
                upstream
                    ?? throw new InputException("A line with no outlet needs an inlet with both a rate and a pressure.")
            );
        LineEnds.Attach(pipe, inlet, last, filled: false);
        if (outlet is null)
        {
            SolveFlow(pipe.Inlet, inlet, last, pipe.Inlet, upstream!.Value);
            last = new FixedPressure(pipe.Pressure[pipe.Outlet.Ghost]);
            LineEnds.Attach(pipe, inlet, last, filled: false);
        }
        else if (inlet is FixedPressure first && outlet is FixedPressure second)
        {
            SolveRate(first, second);
        }
        else if (outlet is FixedPressure atOutlet)
        {
            SolveFlow(pipe.Inlet, inlet, outlet, pipe.Outlet, atOutlet.Pressure.At(0));
        }
        else if (inlet is FixedPressure atInlet)
        {
            SolveFlow(pipe.Outlet, outlet, inlet, pipe.Inlet, atInlet.Pressure.At(0));
        }
        else
        {
            throw new InputException(
                "A steady state needs a pressure at one end. Make the inlet or the outlet a Pressure, or start a transient run from initial=."
            );
        }

        if (pipe.OutOfRange() is string reason)
        {
            throw new SolverException(
                $"No steady state: {reason}. Check the boundary values, or use a fluid with a wider range.");
        }

        foreach (PipeEnd end in pipe.Ends)
        {
            end.Node.Pressure = pipe.Pressure[end.Ghost];
            end.Node.Start(0);
        }

        return last;
    }

    /// <summary>One end has a given flow, or none; the pressure is known at that end or the other.</summary>
    private void SolveFlow(PipeEnd end, Boundary boundary, Boundary opposite, PipeEnd known, double pressure)
    {
        double temperature = LineEnds.Temperature(end, boundary, opposite, filled: false).At(0);
        Feed Given(double p)
        {
            Equilibrium state = end.Entering(p, temperature, 0);
            return new(state, (boundary as Flow)?.Rates(0, 0, state) * end.Inward ?? default);
        }

        PerPhase rates = Given(pressure).Rates;
        double low = rates.Least, high = rates.Most;
        if (low == high && high == 0)
        {
            pipe.Heat.RequireRest();
            RestState.Fill(known, pressure, temperature, state =>
                AtRest(state, (boundary as Flow)?.Holdup?.At(0), (opposite as FixedPressure)?.GasFraction));
            return;
        }

        if (low < 0 && (high > 0 || known == end))
        {
            throw new InputException(
                high > 0
                    ? "Gas and liquid flow opposite ways at time 0, and the steady solver follows one direction. Start a transient run from initial=."
                    : $"The inlet draws {-rates.Sum:G6} kg/s, so the line needs an outlet to feed it. Give outlet=Pressure(...)."
            );
        }

        var solver = new SteadyPipe(pipe, high > 0 ? end.Inward : -end.Inward, options);
        if (solver.Downstream == known)
        {
            Require(solver, solver.Solve(Given, pressure), rates.Sum);
        }
        else if (
            !SteadySearch.DownstreamPressure(
                solver,
                high > 0 ? Given(pressure) : Drawn(known, boundary, rates * -1),
                pressure))
        {
            throw new SolverException(
                $"The line cannot carry {Math.Abs(rates.Sum):G6} kg/s from {pressure / 1e5:G6} bara: the flow chokes, or the pressure runs out, before the far end. "
                + "Lower the rate, raise the pressure or widen the pipe.");
        }

        solver.Review();
    }

    private Feed Drawn(PipeEnd source, Boundary drawing, PerPhase rates)
    {
        Feed unit = Offered(source, drawing is PhaseFlow);
        return unit with { Rates = drawing is PhaseFlow && IsOpen ? rates : unit.Rates * rates.Sum };
    }

    /// <summary>What a pressure boundary sends in, at 1 kg/s.</summary>
    private Feed Offered(PipeEnd source, bool inferred)
    {
        if (IsOpen && !inferred && ((source == pipe.Inlet ? inlet : outlet) as FixedPressure)?.GasFraction is null)
        {
            throw new InputException(
                "A simple fluid has no composition, so the pressure boundary that it enters by must say what enters. "
                + "Give Pressure(..., gas_fraction=1) for gas, 0 for liquid, or a mass fraction between.");
        }

        source.Node.Start(0);
        (Equilibrium state, PerPhase mixture) = ((PressureNode)source.Node).Offer(source);
        return new(state, mixture);
    }

    private void SolveRate(FixedPressure first, FixedPressure second)
    {
        double[] pressures = [first.Pressure.At(0), second.Pressure.At(0)];
        void Rest() =>
            RestState.Fill(
                pipe.Outlet, pressures[1],
                LineEnds.Temperature(pipe.Inlet, first, second, filled: false).At(0),
                state => AtRest(state, null, first.GasFraction ?? second.GasFraction),
                siphons: true);
        double resting = pressures[1];
        try
        {
            Rest();
            resting = pipe.Pressure[0];
            if (Math.Abs(resting - pressures[0]) < 1e-11 * resting)
            {
                return;
            }
        }
        catch (SolverException) when (pressures[0] != pressures[1])
        {
            // A mixture on its boiling line may find no state of rest, and still flow.
        }

        // A hilly line may be able to flow either way. The way that it would start from rest is searched first.
        // The flow from the only end that says what enters is preferred, and otherwise the higher rate.
        FixedPressure[] ends = [first, second];
        bool Feeds(int end) => ends[end].GivesState && !ends[1 - end].GivesState;
        List<(RateSearch Search, double Rate, bool Feeds)> flows = [];
        RateSearch? latest = null;
        string? nearest = null;
        foreach (int from in pressures[0] > resting ? [0, 1] : new[] { 1, 0 })
        {
            bool unsaid = IsOpen && ends[from].GasFraction is null && ends[1 - from].GasFraction is not null;
            (double upstream, double downstream) = (pressures[from], pressures[1 - from]);
            if (unsaid || (flows.Count > 0 && !MayFlow(pipe.Ends[from], upstream, downstream)))
            {
                continue;
            }

            latest = new(
                new(pipe, 1 - (2 * from), options), Offered(pipe.Ends[from], false), upstream, downstream);
            if (latest.Highest(above: flows.Count == 0 || Feeds(from) ? 0 : flows[0].Rate) is double rate)
            {
                flows.Add((latest, rate, Feeds(from)));
            }

            nearest ??= latest.NearestFlow;
        }

        flows = [.. flows.OrderByDescending(flow => (flow.Feeds, flow.Rate))];
        if (flows is [(RateSearch found, double highest, _), ..]
            && (found == latest || found.Return(highest)))
        {
            found.Review();
            if (flows is [_, (RateSearch other, double opposite, _)])
            {
                pipe.Warnings.Add(
                    "either way",
                    $"These pressures can also keep {opposite:G4} kg/s flowing the other way, from the "
                        + $"{(other.Solver.Path.Sign > 0 ? "inlet" : "outlet")}. How the line is started "
                        + "decides which flow it has: run a transient from initial= to see.");
            }

            return;
        }

        if (pipe.Waxy is not null)
        {
            Rest();
            if (GelledRest.Load(pipe, pressures[0]))
            {
                return;
            }
        }

        throw new SolverException(
            $"No steady flow runs between {pressures[0] / 1e5:G6} bara at the inlet and {pressures[1] / 1e5:G6} bara at the outlet: "
            + "the difference cannot lift the fluid either way. Widen it, or give the rate"
            + (nearest is null ? "." : $": {nearest}."));
    }

    /// <summary>
    /// Whether flow from an end is conceivable: with liquid filling every descent and none in any climb.
    /// </summary>
    /// <remarks>
    /// One phase can flow against its head too, where it is warmer in the climbs than at rest.
    /// </remarks>
    private bool MayFlow(PipeEnd source, double upstream, double downstream)
    {
        double siphon = 0;
        for (int i = 1; i <= pipe.Cells; i++)
        {
            siphon +=
                Math.Max(-2 * source.Inward * pipe.Grid.HalfRise[i], 0)
                * Numerics.Constants.Gravity
                * pipe.Liquids[^1].Density[i];
        }

        return upstream + siphon > downstream;
    }

    /// <summary>
    /// The volume fractions of a line that has never flowed. A simple fluid is gas unless a boundary says otherwise.
    /// </summary>
    private PerPhase AtRest(Equilibrium state, double? holdup, double? gasFraction)
    {
        if (holdup is double liquid)
        {
            return new(1 - liquid, liquid, 0);
        }

        double? gas = gasFraction ?? (IsOpen ? 1 : null);
        PerPhase volumes = (gas is double x ? new(x, 1 - x, 0) : state.Share) / state.Density;
        return volumes / new PerPhase(volumes.Sum, volumes.Sum, volumes.Sum);
    }

    private void Require(SteadyPipe solver, SteadyOutcome outcome, double rate)
    {
        const string Advice = "Lower the rate, raise the outlet pressure or widen the pipe.";
        string cannot = $"The line cannot carry {rate:G6} kg/s to {solver.DownstreamPressure / 1e5:G6} bara";
        string? failure = outcome switch
        {
            SteadyOutcome.Overpressure =>
                $"{cannot}: it would need more than the fluid's highest pressure, {pipe.Table.Range.MaxPressure / 1e5:G6} bara. {Advice}",
            SteadyOutcome.Vacuum =>
                $"{cannot} and stay full: the pressure falls below the fluid's lowest, {pipe.Table.Range.MinPressure / 1e5:G3} bara, "
                    + $"in {pipe.Grid.Locate(Enumerable.Range(1, pipe.Cells).MinBy(i => pipe.Pressure[i]))}. Raise the outlet pressure.",
            SteadyOutcome.Stalled when solver.Obstacle is string obstacle => $"No steady state: {obstacle}.",
            SteadyOutcome.Stalled =>
                $"The steady solver did not converge in {Math.Min(solver.Iterations, options.MaxIterations)} iterations at {rate:G6} kg/s. "
                    + "Raise max_iterations, lower relaxation, or start a transient run from initial=.",
            _ => null,
        };
        if (failure is not null)
        {
            throw new SolverException(failure);
        }
    }
}
