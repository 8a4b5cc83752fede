"""Our results under OLGA's names."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._base.units import Array
from .._errors import InputError
from .._results.variables import COLUMNS, describe
from .dataset import Branch, Series, build_dataset

#: OLGA's variable and unit for each of our results along a line.
ALONG = {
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
TRENDS = {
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
        elif name in ALONG:
            variable, unit = ALONG[name]
            entry = Series(variable, location, unit, describe(name).label)
            yield entry, np.atleast_2d(result.get(name))


def _trends(result: Any, branch: str, prefix: str) -> Iterator[tuple[Series, Array]]:
    for name, (variable, unit, end) in TRENDS.items():
        location = ("POSITION:", prefix + end) if end else ("BRANCH:", branch)
        entry = Series(variable, location, unit, describe(name).label)
        yield entry, np.atleast_1d(result.get(name))
    if len(result.distance) == result._line.pipe.cells:
        return
    for name in filter(ALONG.__contains__, result._names(COLUMNS)):
        for distance, values in zip(result.distance, np.atleast_2d(result.get(name)).T):
            location = "POSITION:", f"{prefix}POS-{distance:g}M"
            variable, unit = ALONG[name]
            yield Series(variable, location, unit, describe(name).label), values
