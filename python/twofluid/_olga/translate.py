"""Our results under OLGA's names, and OLGA's results on our plots."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .. import _plotstyle as style
from .._errors import InputError
from .._results.variables import COLUMNS, NUMBERS, describe
from .._units import Array, to_si_array
from .dataset import Branch, Series, build_dataset

#: OLGA's variable and unit for each of our results along a line.
_ALONG = {
    "pressure": ("PT", "PA"),
    "temperature": ("TM", "C"),
    "holdup": ("HOL", "-"),
    "water_holdup": ("HOLWT", "-"),
    "oil_holdup": ("HOLHL", "-"),
    "gas_velocity": ("UG", "M/S"),
    "liquid_velocity": ("UL", "M/S"),
    "superficial_gas_velocity": ("USG", "M/S"),
    "superficial_liquid_velocity": ("USL", "M/S"),
    "gas_density": ("ROG", "KG/M3"),
    "liquid_density": ("ROL", "KG/M3"),
    "gas_rate": ("GG", "KG/S"),
    "liquid_rate": ("GLT", "KG/S"),
    "oil_rate": ("GLTHL", "KG/S"),
    "water_rate": ("GLTWT", "KG/S"),
    "wall_temperature": ("TWS", "C"),
    "outer_wall_temperature": ("TWSO", "C"),
}
#: Likewise for the line's numbers, with the end where each is taken.
_TRENDS = {
    "inlet_pressure": ("PT", "PA", "INLET"),
    "outlet_pressure": ("PT", "PA", "OUTLET"),
    "outlet_temperature": ("TM", "C", "OUTLET"),
    "inlet_rate": ("GT", "KG/S", "INLET"),
    "inlet_gas_rate": ("GG", "KG/S", "INLET"),
    "outlet_rate": ("GT", "KG/S", "OUTLET"),
    "outlet_gas_rate": ("GG", "KG/S", "OUTLET"),
    "outlet_liquid_rate": ("GLT", "KG/S", "OUTLET"),
    "outlet_oil_rate": ("GLTHL", "KG/S", "OUTLET"),
    "outlet_water_rate": ("GLTWT", "KG/S", "OUTLET"),
    "liquid_inventory": ("LIQC", "M3", ""),
    "oil_inventory": ("OILC", "M3", ""),
    "water_inventory": ("WATC", "M3", ""),
}
#: OLGA's ID for each regime: stratified, annular, slug and bubble.
_ID = dict(stratified_smooth=1, stratified_wavy=1, annular=2, mist=2, slug=3, churn=3)
_ID |= dict(bubble=4, dispersed_bubble=4, gas=1, liquid=4)


def to_dataset(result: Any, suffix: str) -> Any:
    """A result laid out for a .tpl or .ppl file."""
    pipes = {name or "FLOWLINE": part for name, part in result._pipes().items()}
    branches, series = [], list[tuple[Series, Array]]()
    for name, part in pipes.items():
        pipe = part._line.pipe
        branches.append(Branch(name, pipe.face_distance, pipe.face_elevation))
        prefix = f"{name}-" * (len(pipes) > 1)
        found = (
            _profiles(part, name) if suffix == ".ppl" else _trends(part, name, prefix)
        )
        series += found
    return build_dataset(np.atleast_1d(result.time), branches, series, {})


def _profiles(result: Any, branch: str) -> Iterator[tuple[Series, Array]]:
    if len(result.distance) != result._line.pipe.cells:
        raise InputError(
            "A .ppl file holds every cell, and this run recorded only some positions. "
            "Save it as .tpl."
        )
    location = "SECTION:", "BRANCH:", branch
    for name in result._names(COLUMNS):
        if name == "regime":
            codes = np.vectorize(_ID.get)(np.atleast_2d(result.regime))
            yield Series("ID", location, "-", "Flow regime"), codes
        elif name in _ALONG:
            variable, unit = _ALONG[name]
            entry = Series(variable, location, unit, describe(name).label)
            yield entry, np.atleast_2d(result.get(name))


def _trends(result: Any, branch: str, prefix: str) -> Iterator[tuple[Series, Array]]:
    for name, (variable, unit, end) in _TRENDS.items():
        location = ("POSITION:", prefix + end) if end else ("BRANCH:", branch)
        entry = Series(variable, location, unit, describe(name).label)
        yield entry, np.atleast_1d(result.get(name))
    if len(result.distance) == result._line.pipe.cells:
        return
    for name in filter(_ALONG.__contains__, result._names(COLUMNS)):
        for distance, values in zip(result.distance, np.atleast_2d(result.get(name)).T):
            location = "POSITION:", f"{prefix}POS-{distance:g}M"
            variable, unit = _ALONG[name]
            yield Series(variable, location, unit, describe(name).label), values


def overlay(
    olga: Any,
    result: Any,
    panels: Sequence[str | Sequence[str]],
    axes: Sequence[Any],
    at: Any = None,
    times: Any = None,
) -> None:
    """Draw OLGA's matching series, dashed, on the panels of one of our plots."""
    from . import read_olga

    data = olga if hasattr(olga, "data_vars") else read_olga(olga)
    if not hasattr(data, "data_vars") or "time" not in data.coords:
        raise InputError(f"olga = {olga!r}: give a .tpl or .ppl file, or its Dataset.")
    if "time" not in data.dims:
        data = data.expand_dims("time")
    if not np.ndim(result.time):
        times = result.time
    drawn = False
    for names, ax in zip(panels, axes):
        for name in [names] if isinstance(names, str) else names:
            if times is None:
                curves = _over_time(data, result, name, at)
            else:
                curves = _along(data, result, name, to_si_array(times, "time", "times"))
            for label, x, values in curves:
                y = style.labelled(values, describe(name).kind, "")[0]
                ax.plot(x, y, "--" if len(x) > 1 else "o", label=f"OLGA {label}")
                ax.legend(frameon=False, fontsize="small")
                drawn = True
    if not drawn:
        raise InputError(
            f"The OLGA results have nothing to draw over {list(panels)}. They hold "
            f"{', '.join(map(str, list(data.data_vars)[:12]))}. Profiles need a .ppl "
            "file, and a variable along the line needs at= or times=."
        )


def _matching(data: Any, result: Any, variable: str) -> list[Any]:
    """A variable's series; of several branches, the nearest to the line in length."""
    found = [v for n, v in data.data_vars.items() if n.partition("@")[0] == variable]
    if not found or found[0].ndim == 1:
        return found
    length = result._line.pipe.length
    return [min(found, key=lambda v: abs(float(v[v.dims[1]][-1]) - length))]


def _along(data: Any, result: Any, name: str, times: Array) -> Iterator[Any]:
    unit = style.distance_unit(result.distance)
    for series in _matching(data, result, _ALONG.get(name, ("",))[0]):
        for time in np.ravel(times).tolist() if series.ndim == 2 else []:
            row = series.isel(time=int(np.abs(series.time.values - time).argmin()))
            x = style.labelled(row[row.dims[0]].values, "length", "", unit)[0]
            yield f"{series.name}, {float(row.time):g} s", x, row.values


def _over_time(data: Any, result: Any, name: str, at: Any) -> Iterator[Any]:
    if name in NUMBERS:
        variable, _, end = _TRENDS.get(name, ("", "", ""))
        places = np.array([0.0 if end == "INLET" else result._line.pipe.length])
    elif at is None:
        return
    else:
        variable, end = _ALONG.get(name, ("",))[0], ""
        places = np.ravel(to_si_array(at, "length", "at"))
    x = style.labelled(data.time.values, "time", "", style.time_unit(result.time))[0]
    found = _matching(data, result, variable)
    for series in [s for s in found if end in s.name.upper()] or found:
        if series.ndim == 1:
            yield series.name, x, series.values
            continue
        distance = series[series.dims[1]].values
        for cell in np.abs(distance - places[:, None]).argmin(axis=1):
            yield f"{series.name}, {distance[cell]:g} m", x, series.values[:, cell]
