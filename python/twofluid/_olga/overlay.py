"""OLGA's results on our plots."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.units import Array, to_si_array
from .._errors import InputError, brief
from .._results.variables import NUMBERS, describe
from .files import read_olga
from .translate import ALONG, TRENDS


def overlay(
    olga: Any,
    result: Any,
    panels: Sequence[str | Sequence[str]],
    axes: Sequence[Any],
    at: Any = None,
    times: Any = None,
) -> None:
    """Draw OLGA's matching series, dashed, on the panels of one of our plots."""
    data = olga if hasattr(olga, "data_vars") else read_olga(olga)
    if not hasattr(data, "data_vars") or "time" not in data.coords:
        raise InputError(
            f"olga = {brief(olga)}: give a .tpl or .ppl file, or its Dataset."
        )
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
                style.legend(ax)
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
    for series in _matching(data, result, ALONG.get(name, ("",))[0]):
        for time in np.ravel(times).tolist() if series.ndim == 2 else []:
            row = series.isel(time=int(np.abs(series.time.values - time).argmin()))
            x = style.labelled(row[row.dims[0]].values, "length", "", unit)[0]
            yield f"{series.name}, {float(row.time):g} s", x, row.values


def _over_time(data: Any, result: Any, name: str, at: Any) -> Iterator[Any]:
    if name in NUMBERS:
        variable, _, end = TRENDS.get(name, ("", "", ""))
        places = np.array([0.0 if end == "INLET" else result._line.pipe.length])
    elif at is None:
        return
    else:
        variable, end = ALONG.get(name, ("",))[0], ""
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
