"""A fluid in a pipe between two boundaries."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import Any

from .._assurance.wax import Wax, wax_or_none
from .._base.choices import flag
from .._base.input import Input
from .._base.paths import PathLike
from .._base.progress import Progress
from .._base.units import Value
from .._boundaries.boundaries import Boundary, Closed, Pressure, check_ends
from .._closures.closures import Closures, closures_or_default
from .._dotnet import core, translate_errors
from .._errors import InputError, brief
from .._fluids.fluid import Fluid
from .._fluids.hydrate import Inhibitors
from .._pipes.pipe import Pipe
from .._results.history import History
from .._results.profile import Profile
from .._results.record import Frames, Record
from .._runs.cooldown import Cooldown, ShutIn, cool
from .._runs.initial import Initial
from .._runs.model import Model
from .._runs.recording import run_through
from .._runs.restart import Restart, given_pressure, restart
from .._solvers.solver import Solver, solver_to_net
from .._tracking.settings import Pig, SlugTracking, UnitCell
from .actual_rate import resolved_inlet
from .simulation import Simulation
from .wax_growth import WaxGrowth, grow


class Flowline(Model, Input):
    """A fluid in a pipe between two boundaries.

    Parameters
    ----------
    fluid : Fluid
    pipe : Pipe
    inlet, outlet : MassFlow, Pressure or Closed
        Of the inlet pressure, the outlet pressure and the rate, give two; the third is
        solved for. For a rate and the inlet pressure, give
        ``inlet=MassFlow(..., pressure=)`` and ``outlet=None``: a transient run then
        holds the outlet at the pressure that the steady state found.
    closures : Closures, optional
        The correlations for friction and slip. The default set is the validated one.
    wax : Wax, optional
        The oil's wax, which then deposits on cold walls during a transient run.
    """

    def __init__(
        self,
        fluid: Fluid,
        pipe: Pipe,
        inlet: Boundary,
        outlet: Boundary | None = None,
        closures: Closures | None = None,
        *,
        wax: Wax | None = None,
    ) -> None:
        for name, value, kind in ("fluid", fluid, Fluid), ("pipe", pipe, Pipe):
            if not isinstance(value, kind):
                raise InputError(
                    f"{name} must be a tf.{kind.__name__}, got {brief(value)}."
                )
        check_ends(inlet, outlet)
        self.fluid, self.pipe, self.inlet, self.outlet = fluid, pipe, inlet, outlet
        self.closures, self.wax = closures_or_default(closures), wax_or_none(wax)

    @functools.cached_property
    def _core(self) -> Any:
        with translate_errors():
            line = core("Flowline")(
                self.fluid._core,
                self.pipe._mesh(),
                resolved_inlet(self)._core(self.fluid),
                None if self.outlet is None else self.outlet._core(self.fluid),
            )
            line.Closures = self.closures._core()
            if self.wax is not None:
                line.Wax = self.wax._core()
            if self.pipe.heat is not None:
                line.Surroundings = self.pipe.heat._core()
        return line

    def steady(self, solver: Solver | None = None) -> Profile:
        """Solve for the steady flow, with the boundary values of time 0.

        That flow may be unstable, as in severe slugging. Only a transient run shows
        whether it is.

        Parameters
        ----------
        solver : optional
            By default the two-fluid model. `Steady` sets the limits of its iteration.
            You can also give any solver that `transient` takes, or `BeggsBrill` and
            `LockhartMartinelli`.

        Raises
        ------
        SolverError
            If the line cannot carry the rate, or no steady state is found.
        """
        with translate_errors():
            state = self._core.Steady(solver_to_net(solver))
        profile: Profile = self._steady_result(state, solver)
        return profile

    def simulation(
        self,
        initial: Profile | Initial | None = None,
        solver: Solver | None = None,
        slugs: SlugTracking | UnitCell | None = None,
        pigs: Sequence[Pig] = (),
    ) -> Simulation:
        """Start a run to advance step by step, with the arguments of `transient`."""
        return Simulation(self, initial, solver, slugs, pigs)

    def transient(
        self,
        duration: Value,
        every: Value = None,
        initial: Profile | Initial | None = None,
        solver: Solver | None = None,
        slugs: SlugTracking | UnitCell | None = None,
        pigs: Sequence[Pig] = (),
        progress: Progress = None,
        *,
        variables: Sequence[str] | None = None,
        positions: Value = None,
        output: PathLike | None = None,
        checkpoint_every: Value = None,
    ) -> History:
        """Simulate the flow through time, and return the stored results.

        Parameters
        ----------
        duration : float or str
            Simulated time, s.
        every : float or str, optional
            Time between stored profiles, s; by default a hundredth of `duration`.
        initial : Profile or Initial, optional
            The state at time 0; by default the steady state.
        solver : optional
            By default `SemiImplicit()`.
        slugs : SlugTracking or UnitCell, optional
            Follow each slug, or only report the mean slug of each cell.
        pigs : list of Pig
        progress : bool or callable, optional
            By default a progress bar appears once the run has taken two seconds; a log
            gets a line now and then in its place. False shows nothing. If you give a
            function, it is called now and then with the fraction of the run that is
            done.
        variables : list of str, optional
            Of the results with a value in each cell, store only these.
        positions : list, optional
            Store only the cells nearest these distances, m.
        output : str or Path, optional
            A ``.nc`` file that the results go to as they come, in place of memory.
        checkpoint_every : float or str, optional
            With `output`, the wall-clock time between checkpoints, s. If the run is
            stopped or killed, the same call goes on from the last one.

        Raises
        ------
        SolverError, KeyboardInterrupt
            If the run fails or is interrupted. The exception holds the `History` so far
            as ``.partial``.
        """
        start = dict(initial=initial, solver=solver, slugs=slugs, pigs=pigs)
        store = dict(duration=duration, every=every)
        store |= dict(variables=variables, positions=positions)
        run: History = run_through(
            self, start, store, progress, output, checkpoint_every
        )
        return run

    def cooldown(
        self,
        limit: Any = None,
        *,
        inhibitor: Inhibitors = None,
        margin: Value = 0,
        duration: Value = None,
        every: Value = None,
        vent: bool = False,
        solver: Solver | None = None,
        progress: Progress = None,
    ) -> Cooldown:
        """Shut the line in, and find how long it takes to cool to a limit.

        Parameters
        ----------
        limit : float, str or dict, optional
            The temperature that no point may fall below, K, or a dict of such
            temperatures by pressure. The default is the fluid's hydrate curve.
        inhibitor : dict, optional
            As for `Fluid.hydrate_temperature`. It shifts a given limit too.
        margin : float or str
            A safety margin that is added to the limit, K.
        duration : float or str, optional
            Run for at least this long, s. The run always goes on until the limit is
            reached, or is seen to be out of reach.
        vent : bool
            Leave the outlet open at its pressure, as a line full of dead oil needs.
        every, solver, progress
            As for `transient`.
        """
        shut_in = ShutIn(flag(vent, "vent"), limit, inhibitor, margin, solver)
        return cool(self, shut_in, duration, every, progress)

    def restart_pressure(
        self,
        state: Profile | History | Cooldown | Initial,
        outlet_pressure: Value = None,
    ) -> Restart:
        """The inlet pressure that moves a gelled line, and where its plugs are.

        Parameters
        ----------
        state : Profile, History, Cooldown or Initial
            The line at rest. A whole shut-in also gives `Restart.longest_shut_in`.
        outlet_pressure : float or str, optional
            Pa. By default the outlet's `Pressure`, or else the state's.
        """
        if outlet_pressure is None:
            outlet_pressure = given_pressure(self.outlet)
        return restart(self, state, [("", True)], outlet_pressure)

    def wax_growth(
        self,
        wax: Wax,
        duration: Value,
        every: Value = None,
        *,
        solver: Solver | None = None,
        progress: Progress = None,
    ) -> WaxGrowth:
        """Grow a wax deposit in steady flow, over days to months.

        Parameters
        ----------
        wax : Wax
        duration, every, solver, progress
            As for `transient`. By default twenty profiles follow the first.

        Raises
        ------
        SolverError
            If the deposit stops the flow. The growth until then is its ``.partial``.
        """
        return grow(self, wax, duration, every, solver, progress)

    def _pipes(self) -> dict[str, Pipe]:
        return {"": self.pipe}

    def _with_pipe(self, name: str, pipe: Pipe) -> Flowline:
        return self.replace(pipe=pipe)

    def _shut_in(self, simulation: Simulation, vent: bool) -> None:
        outlet = Pressure(simulation.profile.outlet_pressure) if vent else Closed()
        simulation.inlet, simulation.outlet = Closed(), outlet

    def _read(self, history: Any) -> Record:
        return Record.of_line(Frames.from_net(history, self.pipe))

    def _read_state(self, state: Any) -> Record:
        return self._read(core("Solvers.History")([state]))

    def _profile(self, record: Record, notes: Sequence[str] = ()) -> Profile:
        return Profile._of(record.pipes[""], 0, self, self._with_notes(notes))

    def _history(
        self, record: Record, steps: int, notes: Sequence[str] = ()
    ) -> History:
        return History._of(record.pipes[""], self, steps, self._with_notes(notes))
