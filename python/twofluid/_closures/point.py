"""Fully developed flow at a point."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from .._base.choices import choose, flag
from .._base.plotstyle import words
from .._base.summary import rounded
from .._base.units import Array, Value, from_si, to_si_array
from .._dotnet import core, to_net, to_numpy, translate_errors
from .._errors import InputError, SolverError, brief
from .closures import REGIMES, Closures, closures_or_default

_MODELS = {
    "two-fluid": "TwoFluid",
    "drift-flux": "DriftFlux",
    "beggs-brill": "BeggsBrill",
    "lockhart-martinelli": "LockhartMartinelli",
}
_KINDS = {
    "holdup": "fraction",
    "pressure_gradient": "pressure_gradient",
    "friction_gradient": "pressure_gradient",
    "gravity_gradient": "pressure_gradient",
    "slug_holdup": "fraction",
    "water_holdup": "fraction",
    "entrained_fraction": "fraction",
}
# Points per call to the solver, so that Ctrl-C is heard between calls.
_BATCH = 200_000
#: A longer table shows its ends, and says how many rows it has.
_PRINTING = {"float_format": rounded, "max_rows": 20, "show_dimensions": "truncate"}


@dataclass(frozen=True, eq=False, repr=False)
class Point:
    """Fully developed flow: numbers, or arrays shaped as the broadcast arguments.

    Attributes
    ----------
    holdup
        The liquid's volume fraction.
    pressure_gradient
        The pressure gradient, Pa/m, positive where the pressure falls along the flow.
    regime
        The flow pattern's name.
    friction_gradient, gravity_gradient
        The parts of `pressure_gradient`, Pa/m. Developed flow does not accelerate.
    slug_holdup
        The holdup that the bodies of slugs have, or would have.
    water_holdup
        The volume fraction of water, which is part of `holdup`.
    entrained_fraction
        The share of the liquid's flow that the gas carries as drops. The models
        without drops of their own report the default correlation's.
    """

    holdup: Any
    pressure_gradient: Any
    regime: Any
    friction_gradient: Any
    gravity_gradient: Any
    slug_holdup: Any
    water_holdup: Any
    entrained_fraction: Any = None

    def get(self, name: str, unit: str | None = None) -> Any:
        """A result by name, in SI or as in ``get("pressure_gradient", "bar/km")``."""
        name = choose(name, "name", vars(self) if unit is None else _KINDS)
        values = getattr(self, name)
        return values if unit is None else from_si(values, _KINDS[name], unit)

    def _frame(self) -> Any:
        """A row for each point, or for a single point a row for each result."""
        import pandas

        columns = {}
        for name, values in vars(self).items():
            if values is not None:
                label = words(name) + " (Pa/m)" * name.endswith("gradient")
                columns[label] = np.ravel(values)
        frame = pandas.DataFrame(columns)
        frame["Regime"] = frame["Regime"].str.replace("_", " ")
        return frame if np.ndim(self.holdup) else frame.T.set_axis([""], axis=1)

    def __repr__(self) -> str:
        return str(self._frame().to_string(**_PRINTING)).strip("\n ")

    def _repr_html_(self) -> str:
        return str(self._frame().to_html(**_PRINTING))


def point_model(
    *,
    diameter: Value,
    angle: Value = 0.0,
    vsl: Value,
    vsg: Value,
    rho_l: Value,
    rho_g: Value,
    mu_l: Value,
    mu_g: Value,
    sigma: Value,
    roughness: Value = 0.0,
    model: str = "two-fluid",
    closures: Closures | None = None,
    payne: bool = False,
    water_cut: Value | None = None,
    rho_w: Value = 1000.0,
    mu_w: Value = 1e-3,
    sigma_ow: Value = 0.03,
) -> Point:
    """Holdup, pressure gradient and pattern of fully developed gas-liquid flow.

    Arguments broadcast like numpy's. Slow uphill flow can have three solutions, of
    which this is the lowest holdup. With no gas flow the pipe is full of liquid.

    Parameters
    ----------
    diameter, roughness : float or array
        m.
    angle : float or array
        Degrees above horizontal, along the flow.
    vsl, vsg : float or array
        Superficial velocities of liquid and gas, m/s; not negative.
    rho_l, rho_g : float or array
        Densities, kg/m3.
    mu_l, mu_g : float or array
        Viscosities, Pa s.
    sigma : float or array
        Surface tension, N/m.
    model : {"two-fluid", "drift-flux", "beggs-brill", "lockhart-martinelli"}
        "two-fluid" is what the pipe solver settles to.
    closures : Closures, optional
        The correlations of the two-fluid and drift-flux models.
    payne : bool
        Applies Payne's holdup corrections to Beggs and Brill's model.
    water_cut : float or array, optional
        Water's share of `vsl`. `rho_l` and `mu_l` are then the oil's. Only the
        two-fluid model lets oil and water slip or form an emulsion.
    rho_w, mu_w, sigma_ow : float or array
        The water's density, viscosity and tension against the oil, in SI.

    Examples
    --------
    >>> point = point_model(diameter="2 in", vsl=1, vsg=2, rho_l=998, rho_g=1.2,
    ...                     mu_l="1 cP", mu_g=1.8e-5, sigma=0.072)
    >>> point.regime
    'slug'
    """
    method = _method(model, closures, payne)
    chosen = closures_or_default(closures)
    if chosen._frictionless:
        raise InputError(
            "closures: flow without friction never becomes fully developed. "
            "Use other closures, or a transient run."
        )
    columns = {
        "diameter": _within(diameter, "length", "diameter", 1e-5, 100),
        "angle": _within(angle, "angle", "angle", -90, 90),
        "vsl": _within(vsl, "velocity", "vsl", 0, 1e4),
        "vsg": _within(vsg, "velocity", "vsg", 0, 1e4),
        "rho_l": _within(rho_l, "density", "rho_l", 1, 1e5),
        "rho_g": _within(rho_g, "density", "rho_g", 1e-6, 1e5),
        "mu_l": _within(mu_l, "viscosity", "mu_l", 1e-9, 1e6),
        "mu_g": _within(mu_g, "viscosity", "mu_g", 1e-9, 1e6),
        "sigma": _within(sigma, "surface_tension", "sigma", 0, 10),
        "roughness": _within(roughness, "length", "roughness", 0, 100),
    }
    water = {
        "rho_w": _within(rho_w, "density", "rho_w", 1, 1e5),
        "mu_w": _within(mu_w, "viscosity", "mu_w", 1e-9, 1e6),
        "sigma_ow": _within(sigma_ow, "surface_tension", "sigma_ow", 0, 10),
    }
    if water_cut is not None:
        columns["water_cut"] = _within(water_cut, "fraction", "water_cut", 0, 1)
        columns |= water
    try:
        table = dict(zip(columns, np.broadcast_arrays(*columns.values())))
    except ValueError:
        shapes = ", ".join(f"{k} {v.shape}" for k, v in columns.items() if v.ndim)
        raise InputError(f"These shapes do not broadcast together: {shapes}.") from None
    _require_below(table, "rho_g", "rho_l", 1.0, "rho_l; are the two swapped?")
    if water_cut is not None:
        _require_below(table, "rho_g", "rho_w", 1.0, "rho_w.")
    _require_below(table, "roughness", "diameter", 0.5, "half the diameter, in m.")
    return solve_points(np.array(list(table.values())), method, chosen._core())


def solve_points(table: Array, method: str, closure_set: Any) -> Point:
    """Solve a table whose first axis runs over `point_model`'s first ten arguments.

    With water, its cut and three properties follow.
    """
    model = core("Closures.PointModel")
    solve = model.Solve if len(table) == 10 else model.SolveWithWater
    flat = table.reshape(len(table), -1)
    names = (
        "Holdup Friction Gravity SlugHoldup WaterHoldup EntrainedFraction Regimes"
    ).split()
    results = np.empty((len(names), flat.shape[1]))
    for start in range(0, flat.shape[1], _BATCH):
        batch = slice(start, start + _BATCH)
        with translate_errors():
            solved = solve(
                to_net(flat[:, batch]),
                getattr(core("Closures.PointMethod"), method),
                closure_set,
            )
        results[:, batch] = [to_numpy(getattr(solved, name)) for name in names]
    failed = ~np.isfinite(results).all(axis=0)
    if failed.any():
        raise SolverError(
            f"No developed flow was found at point {failed.argmax()}, whose arguments "
            f"in order are {flat[:, failed.argmax()].tolist()}."
        )
    holdup, friction, gravity, body, water, entrained, codes = results.reshape(
        len(names), *table.shape[1:]
    )
    regime = np.array(REGIMES)[codes.astype(int)]
    return Point(
        holdup,
        friction + gravity,
        regime if regime.ndim else str(regime),
        friction,
        gravity,
        body,
        water,
        entrained,
    )


def _method(model: object, closures: object, payne: object) -> str:
    method = _MODELS[choose(model, "model", _MODELS)]
    if closures is not None and method not in ("TwoFluid", "DriftFlux"):
        raise InputError(
            f"model={brief(model)} has its own correlations: omit closures."
        )
    if not flag(payne, "payne"):
        return method
    if method != "BeggsBrill":
        raise InputError(f"payne=True needs model='beggs-brill', got {brief(model)}.")
    return "BeggsBrillPayne"


def _within(values: Value, kind: str, name: str, low: float, high: float) -> Array:
    return to_si_array(values, kind, name, minimum=low, maximum=high)


def _require_below(
    table: dict[str, Array], name: str, other: str, share: float, limit: str
) -> None:
    over = np.ravel(table[name] > share * table[other])
    if over.any():
        value, bound = (table[key].flat[over.argmax()] for key in (name, other))
        raise InputError(
            f"{name} is {value:g} where {other} is {bound:g}. "
            f"It must not exceed {limit}"
        )
