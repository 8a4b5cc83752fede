"""A transient run that the user advances."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.paths import PathLike
from .._base.progress import CHUNK_SECONDS
from .._base.units import Value, to_si
from .._boundaries.boundaries import Boundary, Pressure, check_ends
from .._dotnet import to_net, translate_errors
from .._errors import InputError, SolverError
from .._results.profile import Profile
from .._solvers.solver import Solver, solver_to_net
from .._tracking.settings import check_pigs, trackers_to_net
from .initial import Initial, initial_to_net

if TYPE_CHECKING:
    from .flowline import Flowline


class Simulation:
    """A transient run in progress. Make one with `Flowline.simulation`."""

    def __init__(
        self,
        line: Flowline,
        initial: Profile | Initial | None,
        solver: Solver | None,
        slugs: Any = None,
        pigs: Any = (),
    ) -> None:
        self._slugs, self._pigs = slugs, check_pigs(pigs)
        with translate_errors():
            self._core: Any = line._core.Start(
                solver_to_net(solver),
                initial_to_net(initial, line),
                *trackers_to_net(slugs, self._pigs),
            )
        self._start = dict(initial=initial, solver=solver, slugs=slugs, pigs=self._pigs)
        self._changes: dict[str, Boundary] = {}
        self._line, self._solver, self._inlet = line, solver, line.inlet
        self._outlet = line.outlet or Pressure(self._core.Profile.OutletPressure)

    @property
    def time(self) -> float:
        """Seconds since the start."""
        return float(self._core.Time)

    @property
    def steps(self) -> int:
        """The time steps taken so far."""
        return int(self._core.Steps)

    @property
    def profile(self) -> Profile:
        """The present state. Its end rates are means over the last advance."""
        with translate_errors():
            self._core.RecordNow()
            self._core.TakeRecord()
        return Profile._from_net(self._core.Profile, self._line)

    @property
    def inlet(self) -> Boundary:
        """The inlet. Assign to change it; schedules count from the start of the run."""
        return self._inlet

    @inlet.setter
    def inlet(self, boundary: Boundary) -> None:
        check_ends(boundary, self._outlet)
        with translate_errors():
            self._core.Inlet = boundary._core(self._line.fluid)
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
            self._core.Outlet = boundary._core(self._line.fluid)
        self._outlet = self._changes["outlet"] = boundary

    def advance(self, dt: Value) -> Profile:
        """Advance by a time, s, in steps of the solver's choosing; return the state.

        Raises
        ------
        SolverError
            If no step succeeds. The last good state is kept, and is its ``.partial``.
        """
        end = self.time + to_si(dt, "time", "dt", positive=True)
        times = to_net(np.array([end]))
        try:
            with translate_errors():
                while not self._core.Record(times, CHUNK_SECONDS):
                    pass
        except SolverError as error:
            error.partial = self.profile
            raise
        return self.profile

    def save(self, path: PathLike) -> None:
        """Write a checkpoint, from which `load` continues the run bit for bit."""
        from .._files.checkpoint import save_checkpoint

        save_checkpoint(self, self._line, path)

    def _change(self, name: str, boundary: Boundary) -> None:
        """Repeat one of `_changes`."""
        if name not in ("inlet", "outlet"):
            raise KeyError(name)
        setattr(self, name, boundary)

    def __repr__(self) -> str:
        return f"<Simulation at {self.time:g} s, after {self.steps} steps>"
