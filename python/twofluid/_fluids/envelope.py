"""The phase envelope and its figure."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.plotstyle import BLACK, BLUE, VERMILION, labelled, legend, new_axes
from .._base.units import Array, to_si_array
from .._dotnet import core, to_numpy, translate_errors
from .._errors import InputError


@dataclass(frozen=True, eq=False)
class Envelope:
    """The boundary of the states in which a fluid splits into gas and oil.

    Attributes
    ----------
    pressure, temperature
        Points along it, Pa and K: from the cold end of the upper curve, round the
        cricondentherm and down the dew curve. The upper curve starts at 1 atm or
        below, unless it rises as the fluid cools, as with hydrogen or a second liquid.
    critical_pressure, critical_temperature
        Pa and K; ``None`` if it has no critical point.
    """

    pressure: Array
    temperature: Array
    critical_pressure: float | None
    critical_temperature: float | None

    @property
    def cricondenbar(self) -> float:
        """The highest pressure on the envelope, Pa."""
        return float(self.pressure.max())

    @property
    def cricondentherm(self) -> float:
        """The highest temperature on the envelope, K."""
        return float(self.temperature.max())

    def __repr__(self) -> str:
        return (
            f"<Envelope up to {self.cricondenbar / 1e5:.4g} bara "
            f"and {self.cricondentherm - 273.15:.4g} °C>"
        )


def trace(fluid: Any) -> Envelope:
    """The envelope of the solver's ``Thermo.CompositionalFluid``."""
    with translate_errors():
        found = core("Thermo.PhaseEnvelope")(fluid)
    return Envelope(
        to_numpy(found.GetPressures()),
        to_numpy(found.GetTemperatures()),
        found.CriticalPressure,
        found.CriticalTemperature,
    )


def plot(envelope: Envelope, path: Any, ax: Any) -> Any:
    """Draw an envelope, and a path if there is one. Returns the figure."""
    states = None if path is None else _states(path)
    figure, ax = new_axes(ax=ax, size=(7, 4.6))
    t, t_label = labelled(envelope.temperature, "temperature", "Temperature")
    p, p_label = labelled(envelope.pressure, "pressure", "Pressure")
    at = np.flatnonzero(envelope.pressure == envelope.critical_pressure)
    if at.size:
        c = at[0]
        ax.plot(t[: c + 1], p[: c + 1], color=BLUE, label="Bubble points")
        ax.plot(t[c:], p[c:], color=BLUE, linestyle="--", label="Dew points")
        ax.plot(t[c], p[c], "o", color=BLACK, label="Critical point")
    else:
        ax.plot(t, p, color=BLUE, label="Phase boundary")
    if envelope.pressure[0] > 101325:
        ax.plot(t[0], p[0], "<", color=BLUE, label="Not traced colder")
    top = p.max()
    if states is not None:
        path_p = labelled(states[0], "pressure", "")[0]
        path_t = labelled(states[1], "temperature", "")[0]
        ax.plot(path_t, path_p, color=VERMILION, linewidth=2.2, label="Path")
        ax.plot(path_t[0], path_p[0], "s", color=VERMILION, label="Start of path")
        top = max(top, path_p.max())
    ax.set(xlabel=t_label, ylabel=p_label, ylim=(0, 1.08 * top))
    legend(ax)
    return figure


def _states(path: Any) -> tuple[Array, Array]:
    advice = "give a profile, or an object with pressure and temperature arrays"
    if not (hasattr(path, "pressure") and hasattr(path, "temperature")):
        raise InputError(f"path is a {type(path).__name__}: {advice}.")
    p = np.atleast_1d(to_si_array(path.pressure, "pressure", "path.pressure"))
    t = np.atleast_1d(to_si_array(path.temperature, "temperature", "path.temperature"))
    if p.ndim != 1 or p.shape != t.shape or not p.size:
        raise InputError(
            f"path has pressures of shape {p.shape} and temperatures of shape "
            f"{t.shape}: {advice} of one length. Of a run, take one time: run[-1]."
        )
    return p, t
