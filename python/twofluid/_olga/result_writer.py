"""Writing OLGA's trend (.tpl) and profile (.ppl) files."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._base.units import Array
from .._errors import InputError
from .._version import __version__
from .dataset import CAPTIONS, TITLES, Branch, Series, attribute, key


def format_results(results: Any, suffix: str) -> str:
    """The text of a file with this suffix."""
    if suffix not in TITLES:
        raise InputError(f"path must end in .tpl or .ppl, not {suffix!r}.")
    if not hasattr(results, "data_vars") or "time" not in results.coords:
        raise InputError(
            "results must be an xarray Dataset with the coordinate time, "
            f"got {type(results).__name__}."
        )
    if "time" not in results.dims:
        results = results.expand_dims("time")
    branches = _branches(results)
    series = [_series(results[name], branches, suffix) for name in results.data_vars]
    lines = list(_header(results.attrs, suffix, list(branches.values())))
    lines += ["CATALOG", str(len(series))]
    for (variable, location, unit, description), _ in series:
        items = map(_quote, (*location, f"({unit})", description))
        lines.append(" ".join([variable, *items]))
    lines.append("TIME SERIES  ' (S)  '")
    for i, time in enumerate(results["time"].values):
        record = [_numbers(time), *(_numbers(values[i]) for _, values in series)]
        lines += record if suffix == ".ppl" else [" ".join(record)]
    return "\n".join(lines) + "\n"


def _quote(text: object) -> str:
    return "'" + " ".join(str(text).replace("'", "’").splitlines()) + "'"


def _numbers(values: Any, digits: int = 9) -> str:
    return " ".join(f"{value:.{digits}e}" for value in np.ravel(values).tolist())


def _header(attrs: Any, suffix: str, branches: list[Branch]) -> Iterator[str]:
    yield _quote(f"TwoFluid {__version__}")
    yield TITLES[suffix]
    for caption in CAPTIONS:
        if attribute(caption) in attrs or caption not in ("PVT FILE", "RESTART FILE"):
            yield from (caption, _quote(attrs.get(attribute(caption), "")))
    yield from ("NETWORK", str(len(branches)), "GEOMETRY ' (M)  '")
    for name, distance, elevation in branches:
        yield from ("BRANCH", _quote(name), str(len(distance) - 1))
        for values in (distance, elevation):
            yield from (
                _numbers(values[i : i + 5], 16) for i in range(0, len(values), 5)
            )


def _branches(results: Any) -> dict[str, Branch]:
    branches = {}
    for name, faces in results.coords.items():
        prefix, _, label = str(name).partition("@")
        if prefix == "face_distance" and key("face_elevation", label) in results.coords:
            elevation = results[key("face_elevation", label)].values
            spelt = faces.attrs.get("branch", label)
            branches[label] = Branch(spelt, np.ravel(faces.values), np.ravel(elevation))
    return branches


def _series(
    array: Any, branches: dict[str, Branch], suffix: str
) -> tuple[Series, Array]:
    """A variable's catalogue entry, and its values in the entry's unit."""
    variable, _, place = str(array.name).partition("@")
    along = [str(dimension) for dimension in array.dims if dimension != "time"]
    is_series = "time" in array.dims and array.dtype.kind in "fiub"
    if not is_series or len(along) != (suffix == ".ppl"):
        raise InputError(
            f"{array.name!r} holds {array.dtype} over {array.dims}. A .tpl file holds "
            "numbers over time, and a .ppl file over time and a branch's distance."
        )
    location = tuple(re.findall("'([^']*)'", array.attrs.get("olga_location", "")))
    if along:
        prefix, _, label = along[0].partition("@")
        on_faces, branch = prefix == "face_distance", branches.get(label)
        if not branch or array.sizes[along[0]] != len(branch.distance) - (not on_faces):
            raise InputError(
                f"{array.name!r} must cover a whole branch, with the coordinates "
                f"face_distance@{label} and face_elevation@{label} in the Dataset."
            )
        location = ("BOUNDARY:" if on_faces else "SECTION:", "BRANCH:", branch.name)
    elif not location:
        location = ("POSITION:", place) if place else ("GLOBAL",)
    unit = array.attrs.get("units", "1")
    entry = Series(
        re.sub(r"[\s']", "_", variable.partition("#")[0]) or "_",
        location,
        array.attrs.get("olga_units", ""),
        array.attrs.get("long_name", variable),
    )
    si, scale, offset = entry.to_si()
    if si != unit or not entry.unit:
        entry, scale, offset = entry._replace(unit="-" if unit == "1" else unit), 1, 0
    return entry, (array.transpose("time", ...).values.astype(float) - offset) / scale
