"""A well's inflow against its lift."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.schedule import knots
from .._base.units import Array, StandardRate, to_rate
from .._boundaries.boundaries import MassFlow
from .._boundaries.conversion import whole_mass_rate
from .._equipment.well import Well
from .._errors import InputError, SolverError

_POINTS = 30


def lift(network: Any, name: str, rates: Array) -> Array:
    """The pressure that the rest of a network needs at a well for each rate, or NaN."""
    entry = network.parts[name]
    well, pressures = entry["part"], []
    for rate in rates.tolist():
        source = MassFlow(rate, well.temperature)
        if (gas := well.gas_fraction) is not None:
            phases = {"gas": gas * rate, "liquid": (1 - gas) * rate}
            source = MassFlow(temperature=well.temperature, **phases)
        # A well may share its node's name, which no other part may.
        parts = {k: v for k, v in network.parts.items() if k != name}
        trial = network.replace(parts={**parts, " ": {**entry, "part": source}})
        try:
            pressures.append(trial.simulation().profile[" "].outlet_pressure)
        except SolverError:
            pressures.append(np.nan)
    return np.array(pressures)


def plot(network: Any, name: str, unit: str, ax: Any) -> Any:
    """Both curves, and where the well flows."""
    if name not in network._named(Well):
        raise InputError(
            f"The network has no well named {name!r}. Its wells are "
            f"{network._named(Well)}."
        )
    entry = network.parts[name]
    fluid = entry.get("fluid") or network._fluid_at(entry.get("end"))
    scale = to_rate(f"1 {unit}", "unit")
    if isinstance(scale, StandardRate):
        scale = whole_mass_rate(scale, fluid)
    well = entry["part"]._core(fluid)
    reservoir = float(
        np.interp(0, *knots(entry["part"].pressure, "pressure", "pressure"))
    )
    bottom = np.linspace(0, reservoir, 100)
    inflow = np.array([well.Rate(pressure, reservoir) for pressure in bottom.tolist()])
    rates = inflow[0] * np.linspace(0.05, 1, _POINTS) ** 2

    figure, axes = style.new_axes(ax=ax, size=(7, 4.5))
    pressures, label = style.labelled(bottom, "pressure", "Bottom-hole pressure")
    axes.plot(inflow / scale, pressures, label="Inflow")
    axes.plot(rates / scale, lift(network, name, rates) / 1e5, label="Lift")
    state = network.simulation().profile[name]
    if state.rate > 0:
        point = state.rate / scale, state.outlet_pressure / 1e5
        text = f"{point[0]:.4g} {unit} at {point[1]:.4g} bara"
        axes.plot(*point, "o", color=style.BLACK, label=text)
    title = name if state.rate > 0 else f"{name} does not flow"
    axes.set(xlabel=f"Rate ({unit})", ylabel=label, title=title, xlim=0)
    axes.set_ylim(0, max(1.4 * pressures[-1], 1.1 * state.outlet_pressure / 1e5))
    style.legend(axes)
    return figure
