"""A transient run that the user advances."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from .._base.progress import CHUNK_SECONDS
from .._base.units import Array
from .._boundaries.boundaries import Boundary, Pressure, check_ends
from .._dotnet import to_net, translate_errors
from .._errors import InputError
from .._results.profile import Profile
from .._solvers.solver import Solver, solver_to_net
from .._tracking.settings import check_pigs, trackers_to_net
from .initial import Initial, initial_to_net
from .stepping import Stepping

if TYPE_CHECKING:
    from .flowline import Flowline


class Simulation(Stepping[Profile]):
    """A transient run in progress. Make one with `Flowline.simulation`."""

    def __init__(
        self,
        line: Flowline,
        initial: Profile | Initial | None,
        solver: Solver | None,
        slugs: Any = None,
        pigs: Any = (),
    ) -> None:
        pigs = check_pigs(pigs)
        with translate_errors():
            self._core = line._core.Start(
                solver_to_net(solver),
                initial_to_net(initial, line),
                *trackers_to_net(slugs, pigs),
            )
        self._start = dict(initial=initial, solver=solver, slugs=slugs, pigs=pigs)
        self._changes = {}
        self._model, self._inlet = line, line.inlet
        self._outlet = line.outlet or Pressure(self._core.Profile.OutletPressure)

    @property
    def inlet(self) -> Boundary:
        """The inlet. Assign to change it; schedules count from the start of the run."""
        return self._inlet

    @inlet.setter
    def inlet(self, boundary: Boundary) -> None:
        check_ends(boundary, self._outlet)
        with translate_errors():
            self._core.Inlet = boundary._core(self._model.fluid)
        self._inlet = self._changes["inlet"] = boundary

    @property
    def outlet(self) -> Boundary:
        """The outlet. Assign to change it."""
        return self._outlet

    @outlet.setter
    def outlet(self, boundary: Boundary) -> None:
        if not isinstance(boundary, Boundary):
            raise InputError(
                f"outlet must be a MassFlow, Pressure or Closed, got {boundary!r}."
            )
        check_ends(Pressure(1), boundary)
        with translate_errors():
            self._core.Outlet = boundary._core(self._model.fluid)
        self._outlet = self._changes["outlet"] = boundary

    def _present(self) -> Profile:
        return Profile._from_net(self._core.Profile, self._model)

    def _run(self, times: Array) -> Iterator[None]:
        net_times = to_net(times)
        while not self._core.Record(net_times, CHUNK_SECONDS):
            yield

    def _change(self, name: str, boundary: Boundary) -> None:
        """Repeat one of `_changes`."""
        if name not in ("inlet", "outlet"):
            raise KeyError(name)
        setattr(self, name, boundary)
