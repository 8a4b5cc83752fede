"""A run of a line or a network, which the user or a recording advances."""

import math
from collections.abc import Iterator
from time import monotonic
from typing import Any, Generic, TypeVar

import numpy as np

from .._base.guarded import Guarded
from .._base.hooks import hooks
from .._base.paths import PathLike
from .._base.progress import CHUNK_SECONDS
from .._base.summary import time_text
from .._base.units import Array, Value, to_si
from .._closures.closures import Closures, closures_or_default
from .._dotnet import to_net, translate_errors
from .._errors import InputError, RangeWarning, SolverError, warn

_State = TypeVar("_State")
#: The longest run, s: a hundred years.
LONGEST = 100 * 365.25 * 86400


class Run(Guarded, Generic[_State]):
    """A transient run in progress."""

    _remedy = "To change the run, use set(name, value)."

    def __init__(self, model: Any, core: Any, start: dict[str, Any]) -> None:
        """`core` is the C# run, and `start` has the arguments of `simulation`."""
        self._core, self._start = core, start
        #: The line or the network as it was at the start, and as it now is.
        self._first_model = self._model = model
        #: What was set since the start: by name, the values that still matter.
        self._changes: dict[str, list[Any]] = {}
        #: What a user should know of the state that the run started from.
        self._start_notes: list[str] = []
        #: The solver's warnings so far, and whether each has been raised.
        self._warnings: dict[str, bool] = {}

    @property
    def time(self) -> float:
        """Seconds since the start."""
        return float(self._core.Time)

    @property
    def steps(self) -> int:
        """The number of time steps taken so far."""
        return int(self._core.Steps)

    @property
    def profile(self) -> _State:
        """The present state. Its rates are means over the last advance."""
        with translate_errors():
            self._core.RecordNow()
            self._core.TakeRecord()
        profile = self._as_profile(self._recorded())
        self._raise_warnings()
        return profile

    @property
    def closures(self) -> Closures:
        """The correlations for friction and slip. Assign new ones to change them."""
        closures: Closures = self._model.closures
        return closures

    @closures.setter
    def closures(self, closures: Closures | None) -> None:
        closures = closures_or_default(closures)
        with translate_errors():
            self._core.Closures = closures._core()
        self._model = self._model.replace(closures=closures)
        self._changes[""] = [closures]

    def set(self, name: str, setting: Any) -> None:
        """Change a boundary or a part from now on.

        A `Schedule` counts from the start of the run. A change that is refused leaves
        the run as it was.

        Parameters
        ----------
        name : str
            On a line "inlet", "outlet" or "pipe". In a network, a part or a node.
        setting
            For a boundary or a source: another one, or a value for its pressure or its
            total rate. For a valve, a leak or a pump: an opening or a speed, which may
            be a `Schedule`, a `PID` or a `Callback`. For a pipe or a vessel: a `Heat`.
            For any part: another of its kind; a pipe keeps its cells and its bore, and
            a vessel its size. `Closed()` shuts any boundary or device.
        """
        if isinstance(setting, Closures) and name in ("closures", ""):
            self.closures = setting
        elif not isinstance(name, str):
            raise InputError(f"name must be the name of a part, got {name!r}.")
        else:
            self._set(name, setting)

    def _set(self, name: str, given: Any) -> None:
        """The work of `set`. It keeps `_model` and `_changes` up to date."""
        raise NotImplementedError

    def advance(self, dt: Value) -> _State:
        """Advance by `dt` seconds, in the solver's own steps, and return the state.

        Raises
        ------
        SolverError
            If no step succeeds. The last good state is kept, and is its ``.partial``.
        """
        end = self.time + to_si(dt, "time", "dt", positive=True, maximum=LONGEST)
        try:
            with translate_errors():
                for _ in self._run(np.array([end])):
                    pass
        except SolverError as error:
            error.partial = self.profile
            raise
        return self.profile

    def save(self, path: PathLike) -> None:
        """Write a checkpoint, from which `load` continues the run bit for bit.

        A file holds no code, so a network with a `Callback` cannot be saved.
        """
        hooks.save_checkpoint(self, path)

    @property
    def _notes(self) -> list[str]:
        """The notes of the start, and then the solver's warnings so far."""
        for message in self._core.TakeWarnings():
            self._warnings.setdefault(message, False)
        return [*self._start_notes, *self._warnings]

    def _raise_warnings(self) -> None:
        """Raise each of the solver's warnings once."""
        for message in [m for m, raised in self._warnings.items() if not raised]:
            self._warnings[message] = True
            warn(message, RangeWarning)

    def _as_profile(self, state: Any) -> _State:
        """A C# state of this run as a result."""
        notes = self._notes[len(self._start_notes) if self.time else 0 :]
        profile: _State = self._model._profile(self._model._read_state(state), notes)
        return profile

    def _recorded(self) -> Any:
        """The C# state that the solver last recorded."""
        raise NotImplementedError

    def _run(self, times: Array) -> Iterator[None]:
        """Run through the times, pausing now and then for progress and Ctrl-C."""
        net_times, due = to_net(times), monotonic() + CHUNK_SECONDS
        while self.time < times[-1]:
            until = min(self._call_back(), float(times[-1]))
            self._core.Record(net_times, until, CHUNK_SECONDS)
            if self.time < times[-1] and monotonic() > due:
                paused = monotonic()
                yield
                # Taking the results of hundreds of pipes is slow, so it is done less
                # often. Ctrl-C is still seen after every chunk.
                wait = min(10 * (monotonic() - paused), 20 * CHUNK_SECONDS)
                due = monotonic() + max(wait, CHUNK_SECONDS)

    def _call_back(self) -> float:
        """Call the user's functions that are due, and return when the next one is."""
        return math.inf

    def __repr__(self) -> str:
        when = f"{time_text(self.time)}, after {self.steps:,} steps"
        return f"<{type(self).__name__} at {when}>"
