"""The map of flow patterns over the two superficial velocities."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.units import Array, Value, to_si
from .._closures.closures import REGIMES, Closures
from .._closures.point import point_model
from .._dotnet import to_numpy
from .._errors import InputError
from .._line.flowline import Flowline
from .._results.profile import Profile

_COLOURS = (
    style.SKY,
    style.BLUE,
    style.VERMILION,
    style.ORANGE,
    style.GREEN,
    "#F0E442",
    style.PURPLE,
    style.GREY,
    "white",
    "white",
)
_KINDS = {
    "diameter": "length",
    "angle": "angle",
    "rho_l": "density",
    "rho_g": "density",
    "mu_l": "viscosity",
    "mu_g": "viscosity",
    "sigma": "surface_tension",
    "roughness": "length",
}
_PIXELS = 240


def plot_flow_map(
    line: Flowline | Profile | None = None,
    *,
    diameter: Value = None,
    angle: Value = None,
    rho_l: Value = None,
    rho_g: Value = None,
    mu_l: Value = None,
    mu_g: Value = None,
    sigma: Value = None,
    roughness: Value = None,
    closures: Closures | None = None,
    ax: Any = None,
) -> Any:
    """Draw the flow patterns over the superficial velocities, and return the figure.

    Parameters
    ----------
    line : Flowline or Profile, optional
        Its two-phase cells are drawn as operating points, each in the colour of its
        own pattern. The map is for the middle one of the cells whose angle is nearest
        to `angle`, by default their median angle. A `Flowline` is solved first.
    diameter, angle, rho_l, rho_g, mu_l, mu_g, sigma, roughness : float or str
        As for `point_model`, one value each. They override the line's.
    closures : Closures, optional
        By default the line's. ``Closures(regime_map="barnea")`` draws a classic map.
    ax : matplotlib Axes, optional
        Where to draw.
    """
    values = diameter, angle, rho_l, rho_g, mu_l, mu_g, sigma, roughness
    state = {
        name: to_si(value, kind, name)
        for (name, kind), value in zip(_KINDS.items(), values)
        if value is not None
    }
    gas, liquid, labels = np.empty(0), np.empty(0), np.empty(0, dtype=str)
    if line is not None:
        profile = line.steady() if isinstance(line, Flowline) else line
        cells = _two_phase_cells(profile)
        state = {**_typical_state(profile, cells, state.get("angle")), **state}
        closures = closures or profile._line.closures
        gas = np.abs(profile.superficial_gas_velocity[cells])
        liquid = np.abs(profile.superficial_liquid_velocity[cells])
        labels = profile.regime[cells]
    state = {"angle": 0.0, "roughness": 0.0, **state}
    if missing := [name for name in _KINDS if name not in state]:
        raise InputError(f"plot_flow_map needs a line, or else {', '.join(missing)}.")

    vsg, vsl = _axis(gas, 0.01, 100), _axis(liquid, 0.001, 10)
    arguments: dict[str, Any] = {**state, "closures": closures}
    regimes = point_model(vsg=vsg, vsl=vsl[:, None], **arguments).regime
    figure, ax = style.new_axes(ax=ax, size=(8.5, 5.2))
    _draw(ax, vsg, vsl, regimes, gas, liquid, labels)
    ax.set_title(
        f"{state['diameter'] * 1e3:.4g} mm at {round(state['angle'], 2) + 0:g}°, "
        f"gas of {state['rho_g']:.3g} kg/m³, liquid of {state['mu_l'] * 1e3:.3g} cP"
    )
    return figure


def _two_phase_cells(profile: object) -> Any:
    if not isinstance(profile, Profile):
        raise InputError(
            "line must be a tf.Flowline or a Profile, such as run[-1], "
            f"got a {type(profile).__name__}."
        )
    moving = profile.superficial_gas_velocity * profile.superficial_liquid_velocity
    cells = np.flatnonzero((moving != 0) & ~np.isin(profile.regime, REGIMES[-2:]))
    if not cells.size:
        raise InputError(
            "Gas and liquid do not flow together anywhere in this line, so it has no "
            "place on a flow map. Omit it, and give the diameter and the properties."
        )
    return cells


def _typical_state(profile: Profile, cells: Any, angle: float | None) -> dict[str, Any]:
    pipe = profile._line.pipe
    direction = np.where(profile.superficial_gas_velocity[cells] < 0, -1, 1)
    rise = np.clip(np.diff(pipe.face_elevation) / pipe.cell_length, -1, 1)
    angles = np.round(direction * np.degrees(np.arcsin(rise[cells])), 4)
    distance = np.abs(angles - (np.median(angles) if angle is None else angle))
    nearest = np.flatnonzero(angles == angles[distance.argmin()])
    cell = cells[nearest[len(nearest) // 2]]
    state = {
        "diameter": pipe.cell_diameter[cell],
        "roughness": to_numpy(pipe._mesh().GetRoughnesses())[cell],
        "angle": angles[nearest[0]],
        "rho_l": profile.liquid_density[cell],
        "rho_g": profile.gas_density[cell],
    }
    state["mu_l"], state["mu_g"], state["sigma"] = _transport(profile, cell)
    return state


def _transport(profile: Profile, cell: int) -> tuple[float, float, float]:
    """The viscosities of the more plentiful liquid and of the gas, and the tension."""
    flash = profile._line.fluid.flash(profile.pressure[cell], profile.temperature[cell])
    watery = profile.water_holdup[cell] > profile.oil_holdup[cell]
    liquid = (flash.water or flash.oil) if watery else (flash.oil or flash.water)
    if liquid is None or flash.gas is None:
        raise InputError(
            "The fluid is one phase at equilibrium in this line. Omit the line, and "
            "give the diameter and the properties."
        )
    return liquid.viscosity, flash.gas.viscosity, flash.surface_tension or 0.0


def _axis(points: Array, low: float, high: float) -> Array:
    """A logarithmic axis that covers the usual range, and the points within reason."""
    low = max(min(low, points.min(initial=np.inf) / 2), low / 1000)
    high = min(max(high, points.max(initial=0) * 2), high * 10)
    return np.geomspace(low, high, _PIXELS)


def _draw(
    ax: Any,
    vsg: Array,
    vsl: Array,
    regimes: Any,
    gas: Array,
    liquid: Array,
    labels: Any,
) -> None:
    from matplotlib.colors import ListedColormap, to_rgb
    from matplotlib.patches import Patch

    colours = np.array([to_rgb(colour) for colour in _COLOURS])
    tints = 0.45 + 0.55 * colours
    codes = np.vectorize(REGIMES.index, otypes=[int])
    scale = {"cmap": ListedColormap(tints), "vmin": -0.5, "vmax": len(tints) - 0.5}
    ax.pcolormesh(vsg, vsl, codes(regimes), shading="nearest", rasterized=True, **scale)
    handles = [
        Patch(facecolor=tints[code], label=name.replace("_", " "))
        for code, name in enumerate(REGIMES)
        if name in regimes or name in labels
    ]
    if len(labels):
        ax.scatter(
            gas, liquid, c=colours[codes(labels)], edgecolors="k", linewidths=0.6
        )
        handles += ax.plot([], [], "o", mfc="white", mec="k", label="the line's cells")
    ax.set(xscale="log", yscale="log", xlim=vsg[[0, -1]], ylim=vsl[[0, -1]])
    ax.set_xlabel("Superficial gas velocity (m/s)")
    ax.set_ylabel("Superficial liquid velocity (m/s)")
    ax.legend(handles=handles, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
