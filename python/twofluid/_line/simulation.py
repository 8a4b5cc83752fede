"""A transient run that the user advances."""

from __future__ import annotations

from typing import Any

from .._boundaries.boundaries import Boundary, Pressure
from .._dotnet import translate_errors
from .._errors import InputError, brief
from .._results.profile import Profile
from .._runs.changes import new_boundary, new_pipe, pipe_to_net
from .._runs.initial import Initial, initial_to_net
from .._runs.run import Run
from .._solvers.solver import Solver, solver_to_net
from .._tracking.settings import check_pigs, trackers_to_net


class Simulation(Run[Profile]):
    """A transient run in progress. Make one with `Flowline.simulation`."""

    def __init__(
        self,
        line: Any,
        initial: Profile | Initial | None,
        solver: Solver | None,
        slugs: Any = None,
        pigs: Any = (),
    ) -> None:
        pigs = check_pigs(pigs)
        with translate_errors():
            run = line._core.Start(
                solver_to_net(solver),
                initial_to_net(initial, line),
                *trackers_to_net(slugs, pigs),
            )
        start = dict(initial=initial, solver=solver, slugs=slugs, pigs=pigs)
        super().__init__(line, run, start)
        self._inlet: Boundary = line.inlet
        self._outlet: Boundary = line.outlet or Pressure(run.Profile.OutletPressure)

    @property
    def inlet(self) -> Boundary:
        """The inlet. Assign to change it; schedules count from the start of the run."""
        return self._inlet

    @inlet.setter
    def inlet(self, boundary: Boundary) -> None:
        line = self._model.replace(inlet=boundary, outlet=self._outlet)
        with translate_errors():
            self._core.Inlet = boundary._core(line.fluid)
        self._model, self._inlet, self._changes["inlet"] = line, boundary, [boundary]

    @property
    def outlet(self) -> Boundary:
        """The outlet. Assign to change it."""
        return self._outlet

    @outlet.setter
    def outlet(self, boundary: Boundary) -> None:
        if not isinstance(boundary, Boundary):
            raise InputError(
                f"outlet must be a MassFlow, Pressure or Closed, got {brief(boundary)}."
            )
        inlet = self._inlet
        if self._model.outlet is None:  # the inlet's pressure set the first outlet
            inlet = inlet.replace(pressure=None)
        line = self._model.replace(inlet=inlet, outlet=boundary)
        with translate_errors():
            self._core.Outlet = boundary._core(line.fluid)
        self._model, self._outlet, self._changes["outlet"] = line, boundary, [boundary]

    def _set(self, name: str, given: Any) -> None:
        if name in ("inlet", "outlet"):
            setattr(self, name, new_boundary(name, getattr(self, name), given))
        elif name == "pipe":
            pipe = new_pipe(name, self._model.pipe, given)
            with translate_errors():
                self._core.SetPipe(*pipe_to_net(pipe))
            self._model, self._changes[name] = self._model.replace(pipe=pipe), [pipe]
        else:
            raise InputError(
                f"A line has nothing named {name!r} to set. It has inlet, outlet and "
                "pipe; for valves and pumps, build a tf.Network."
            )

    def _recorded(self) -> Any:
        return self._core.Profile
