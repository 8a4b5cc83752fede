"""The pressure that restarts a gelled line, and the plugs that take it."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._base import plotstyle as style
from .._base.schedule import knots
from .._base.summary import Summarised
from .._base.units import Array, Value, to_si, to_si_or_none
from .._dotnet import core, to_net, to_numpy, translate_errors
from .._errors import InputError, RangeWarning, brief, warn
from .._results.result import Recorded
from .cooldown import Cooldown
from .initial import Initial

#: Each pipe on the way by name, and whether it is passed from its start to its end.
Way = Sequence[tuple[str, bool]]


class Plug(NamedTuple):
    """Liquid that closes the bore, from `start` to `end` along the way, m.

    `yield_drop` and `gravity_drop` are what its yield stress and its weight take, Pa.
    """

    start: float
    end: float
    yield_drop: float
    gravity_drop: float


class _Balance(NamedTuple):
    """The arrays of the solver's ``RestartPressure``, joined along a way."""

    pressure: Array
    plug_length: Array
    yield_drop: Array
    gravity_drop: Array


class Restart(Summarised):
    """What it takes to move a line at rest. `restart_pressure` makes one.

    Attributes
    ----------
    pressure : float
        The inlet pressure that moves all the plugs together, Pa. So is ``float(...)``.
    outlet_pressure : float
        What it works against, Pa.
    pressure_with_layers : float
        The same if the liquid that gas can pass over must move too, Pa.
    pressure_when_filled : float
        The most that slow pumping can need, Pa: all the gel moves, and the pumped oil
        has cooled in the gas pockets and filled the climbs. Design a pump for this.
    plugs : list of Plug
        Each has a `start` and an `end`, m, and a `yield_drop` and `gravity_drop`, Pa.
    time, pressures : ndarray
        For a shut-in, its times, s, and the restart pressure at each, Pa. The other
        attributes are then those of its end.
    """

    def __init__(self, model: Any, state: Any, way: Way, outlet: float) -> None:
        self.outlet_pressure, self._warnings = outlet, dict[str, str]()
        self._legs = [
            (name, model._pipes()[name], _rheology(model, name), forward)
            for name, forward in way
        ]
        self._states = state._pipes()
        self.time = np.atleast_1d(state.time)
        self.pressures = np.array(
            [self._balance(row).pressure[0] for row in range(len(self.time))]
        )
        self._last = self._balance(-1)
        self.pressure = float(self.pressures[-1])
        self.pressure_with_layers = float(self._balance(-1, layers=True).pressure[0])
        self.pressure_when_filled = float(self._balance(-1, filled=True).pressure[0])
        lengths, rises = [], []
        for _, pipe, _, forward in self._legs:
            sign = 1 if forward else -1
            lengths.append(np.diff(pipe.face_distance)[::sign])
            rises.append(sign * np.diff(pipe.face_elevation)[::sign])
        _, first, _, forward = self._legs[0]
        self._distance = np.cumsum(np.hstack([0, *lengths]))
        self._elevation = np.cumsum(
            np.hstack([first.face_elevation[0 if forward else -1], *rises])
        )
        self.plugs = self._find_plugs()
        for name, message in self._warnings.items():
            warn(f"In {name!r}: {message}" if name else message, RangeWarning)
        if self._filling_matters():
            warn(
                f"{self.pressure / 1e5:.4g} bara moves the plugs where they lie, but "
                f"pumping can take up to {self.pressure_when_filled / 1e5:.4g} bara as "
                "oil fills the gas pockets. Design for pressure_when_filled, or run "
                "the restart."
            )

    def __float__(self) -> float:
        return self.pressure

    def longest_shut_in(self, pressure: Value) -> float:
        """Return how long the line may stand before a pump cannot restart it, s.

        It is infinite if the pump suffices throughout, with a warning if the restart
        pressure was still rising when the shut-in ended.

        Parameters
        ----------
        pressure
            The most that the pump gives at the inlet, Pa.
        """
        available = to_si(pressure, "pressure", "pressure", positive=True)
        if len(self.time) < 2:
            raise InputError(
                "longest_shut_in needs a whole shut-in. Give restart_pressure a "
                "cooldown or a History, and not one state."
            )
        beyond = np.flatnonzero(self.pressures > available)
        for row in range(beyond[0] if beyond.size else len(self.time)):
            if self._balance(row, filled=True).pressure[0] > available:
                warn(
                    f"From {self.time[row] / 3600:.3g} h on, the pump moves the plugs "
                    "but may stall in the pockets and on the gel that gas can pass "
                    "over. Run the restart to see whether the pumped oil gets through."
                )
                break
        if beyond.size:
            pair = slice(max(beyond[0] - 1, 0), beyond[0] + 1)
            reached = np.interp(available, self.pressures[pair], self.time[pair])
            return float(reached - self.time[0])
        late = self.pressure - self.pressures[len(self.time) * 3 // 4 - 1]
        if late > 0.01 * (available - self.pressure) or not self._last.yield_drop.any():
            warn(
                f"The pump suffices for the {np.ptp(self.time) / 3600:.3g} h that were "
                "run, but the gel has not finished forming. Run a longer shut-in."
            )
        return math.inf

    def plot(self, ax: Any = None) -> Any:
        """Plot the plugs and the pressures, and return the figure."""
        figure, axes = style.panels(2 + (len(self.time) > 1), ax=ax, sharex=False)
        distance, label = style.distance_axis(self._distance)
        axes[0].plot(distance, self._elevation, color=style.GREY, label="Gas")
        for number, plug in enumerate(self.plugs):
            inside = self._distance.clip(plug.start, plug.end)
            axes[0].plot(
                np.interp(inside, self._distance, distance),
                np.interp(inside, self._distance, self._elevation),
                color="C1",
                linewidth=4,
                solid_capstyle="butt",
                label=None if number else "Plugs",
            )
        axes[0].set(xlabel=label, ylabel="Elevation (m)")
        style.legend(axes[0])
        pressure, name = style.labelled(self._last.pressure, "pressure", "Pressure")
        axes[1].plot(distance, pressure)
        axes[1].set(xlabel=label, ylabel=name)
        if len(self.time) > 1:
            time, label = style.time_axis(self.time)
            pressure, name = style.labelled(self.pressures, "pressure", "To restart")
            axes[2].plot(time, pressure)
            axes[2].set(xlabel=label, ylabel=name)
        return figure

    def _balance(
        self, row: int, layers: bool = False, filled: bool = False
    ) -> _Balance:
        """March the pressure back from the outlet, for one of the times."""
        faces, cells = [np.array([self.outlet_pressure])], list[list[Array]]()
        for name, pipe, rheology, forward in reversed(self._legs):
            state = self._states[name]
            columns = [
                to_net(np.atleast_2d(getattr(state, column))[row]) for column in _NEEDED
            ]
            structure = getattr(state, "gel_structure", None)
            if structure is not None:
                structure = to_net(np.atleast_2d(structure)[row])
            with translate_errors():
                mesh = pipe._mesh()
                if "state_area" in state._values:  # wax grew during the run
                    deposit = np.atleast_2d(state.wax_thickness)[row]
                    mesh = mesh.WithDeposit(to_net(deposit))
                rest = core("Assurance.RestingFluid")(*columns, structure)
                given = rheology, mesh, rest, float(faces[0][0]), forward
                kind = core("Assurance.RestartPressure")
                found = kind.WhenFilled(*given) if filled else kind(*given, layers)
            along = slice(None, None, 1 if forward else -1)
            faces.insert(0, to_numpy(found.FacePressure)[along][:-1])
            parts = found.PlugLength, found.YieldDrop, found.GravityDrop
            cells.insert(0, [to_numpy(part)[along] for part in parts])
            if found.Warning:
                self._warnings[name] = found.Warning
        return _Balance(np.hstack(faces), *np.hstack(cells))

    def _find_plugs(self) -> list[Plug]:
        last, faces = self._last, self._distance
        edges = np.flatnonzero(np.diff(np.hstack([0, last.plug_length > 0, 0])))
        plugs = []
        for first, stop in edges.reshape(-1, 2):
            start, end = faces[first], faces[stop]
            if stop - first > 1:  # the cells at its ends may be partly filled
                start = faces[first + 1] - last.plug_length[first]
                end = faces[stop - 1] + last.plug_length[stop - 1]
            drops = (
                last.yield_drop[first:stop].sum(),
                last.gravity_drop[first:stop].sum(),
            )
            plugs.append(Plug(*map(float, (start, end, *drops))))
        return plugs

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["Plug", "Yield stress (bar)", "Weight (bar)"]]
        for start, end, *drops in self.plugs:
            place = f"{start:,.0f} to {end:,.0f} m"
            rows.append([place, *(f"{drop / 1e5:.2f}" for drop in drops)])
        title = f"Restart pressure: {self.pressure / 1e5:.4g} bara"
        return f"{title}, against {self.outlet_pressure / 1e5:.4g} bara", rows

    def _footnotes(self) -> Sequence[str]:
        if not self._filling_matters():
            return ()
        return [
            "As pumped oil fills the gas pockets, it can take up to "
            f"{self.pressure_when_filled / 1e5:.4g} bara."
        ]

    def _filling_matters(self) -> bool:
        return self.pressure_when_filled > 1.02 * self.pressure


_NEEDED = "temperature", "holdup", "water_holdup", "gas_density", "liquid_density"


def _rheology(model: Any, name: str) -> Any:
    fluid = model.parts[name].get("fluid", model.fluid) if name else model.fluid
    return fluid._core.Rheology


def restart(model: Any, state: Any, way: Way, outlet_pressure: Value) -> Restart:
    """The work of `restart_pressure`. By default the state's outlet pressure holds."""
    if isinstance(state, Cooldown):
        state = state.history
    elif isinstance(state, (Initial, dict)):
        state = model.simulation(initial=state).profile
    if not isinstance(state, Recorded):
        raise InputError(
            "state must be a profile, a history, a cooldown or an Initial, "
            f"got {brief(state)}."
        )
    found = state._pipes()
    for name, _ in way:
        pipe = model._pipes()[name]
        if name not in found or not (
            found[name].distance.shape == pipe.cell_distance.shape
            and np.allclose(found[name].distance, pipe.cell_distance)
        ):
            raise InputError(
                f"state must have all {pipe.cells} cells of {name or 'the pipe'}. Use "
                "a result of the same pipes, stored without positions=."
            )
    if all(_rheology(model, name) is None for name, _ in way):
        raise InputError(
            "The oil has no yield stress to overcome. Give it one with "
            "fluid.with_rheology(tf.Rheology(yield_stress=...))."
        )
    outlet = to_si_or_none(
        outlet_pressure, "pressure", "outlet_pressure", positive=True
    )
    if outlet is None:
        name, forward = way[-1]
        end = found[name].outlet_pressure if forward else found[name].inlet_pressure
        outlet = float(np.atleast_1d(end)[-1])
    return Restart(model, state, way, outlet)


def given_pressure(boundary: Any) -> float | None:
    """What a boundary or a vessel holds at time 0, Pa, if it holds a pressure."""
    pressure = getattr(boundary, "pressure", None)
    return None if pressure is None else float(knots(pressure, "pressure", "")[1][0])
