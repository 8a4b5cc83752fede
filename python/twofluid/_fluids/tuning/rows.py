"""A laboratory's rows, from dicts, a DataFrame or a file, as single measurements."""

from __future__ import annotations

import math
import numbers
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

from ..._base.units import is_sequence, nearest, to_si
from ..._errors import InputError, brief


class Quantity(NamedTuple):
    """A column's unit kind, its label in a figure, and its other names."""

    kind: str
    label: str
    aliases: str


MEASURED = {
    "saturation_pressure": Quantity(
        "pressure",
        "Saturation pressure",
        "bubble point, bubble point pressure, p bubble, pb, psat, dew point",
    ),
    "gor": Quantity("gor", "Gas-oil ratio", "rs, solution gor, gas oil ratio"),
    "formation_volume_factor": Quantity(
        "number", "Volume factor", "bo, fvf, oil fvf, oil formation volume factor"
    ),
    "oil_density": Quantity("density", "Oil density", "density, rho"),
    "oil_viscosity": Quantity("viscosity", "Oil viscosity", "viscosity, mu"),
}
_COLUMNS = {
    "temperature": Quantity("temperature", "Temperature", "t, temp"),
    "pressure": Quantity("pressure", "Pressure", "p"),
    **MEASURED,
}
_BY_ALIAS = {
    alias: name
    for name, quantity in _COLUMNS.items()
    for alias in [name.replace("_", " "), *quantity.aliases.split(", ")]
}
#: A plain number below these is in bar, psi or °C, and not in Pa or K.
_LEAST = {"pressure": 2e4, "temperature": 200}

_Row = tuple[str, dict[str, float]]


class Measurement(NamedTuple):
    """One value with its state, in SI."""

    quantity: str
    value: float
    temperature: float
    pressure: float | None


def measurements(rows: Any, sheet: Any, decimal: str | None) -> list[Measurement]:
    """Every value in the rows. A saturation pressure that rows repeat counts once."""
    if isinstance(rows, (str, os.PathLike)):
        read = _from_file(rows, sheet, decimal)
    elif sheet is not None or decimal is not None:
        raise InputError("sheet and decimal are for a file: leave them out.")
    else:
        read = _from_memory(rows)
    found: list[Measurement] = []
    for where, row in read:
        for each in _split(where, row):
            if each.quantity != "saturation_pressure" or each not in found:
                found.append(each)
    if not found:
        raise InputError(
            f"The rows hold nothing to tune to. Give any of {', '.join(MEASURED)}."
        )
    return found


def _split(where: str, row: dict[str, float]) -> Iterator[Measurement]:
    for name, value in row.items():
        kind = _COLUMNS[name].kind
        if value < _LEAST.get(kind, -math.inf):
            unit = "Pa" if kind == "pressure" else "K"
            raise InputError(
                f"{where}: {name} is {value:g} {unit}, too low for a laboratory. A "
                f"plain number is {unit}: give its unit, as in '150 bara' or '60 C'."
            )
    for name in filter(row.__contains__, MEASURED):
        if "temperature" not in row:
            raise InputError(f"{where} has {name}, but no temperature. Add it.")
        pressure = row.get("pressure", row.get("saturation_pressure"))
        if name == "saturation_pressure":
            pressure = None
        elif pressure is None and name != "gor":
            raise InputError(
                f"{where} has {name}, but no pressure. For a dead oil, give '1 atm'."
            )
        yield Measurement(name, row[name], row["temperature"], pressure)


def _from_memory(rows: Any) -> Iterator[_Row]:
    if hasattr(rows, "columns") and hasattr(rows, "to_dict"):
        known = _known_columns([str(key) for key in rows.columns], "The DataFrame")
        kept = rows.iloc[:, list(known.values())]
        rows = kept.astype(object).where(kept.notna(), None).to_dict("records")
    elif isinstance(rows, Mapping):
        rows = _transposed(rows)
    if not isinstance(rows, Iterable):
        raise InputError(
            f"rows = {brief(rows)}: give dicts, a DataFrame or a file's path."
        )
    for index, row in enumerate(rows):
        where = f"rows[{index}]"
        if not isinstance(row, Mapping):
            raise InputError(
                f"{where} = {brief(row)}: give a dict, such as "
                "{'temperature': '90 C', 'saturation_pressure': '210 bara'}."
            )
        yield where, _in_si(where, row)


def _transposed(columns: Mapping[Any, Any]) -> list[dict[Any, Any]]:
    """One row, or a dict of columns in which a single value holds for all rows."""
    lists = {key: list(item) for key, item in columns.items() if is_sequence(item)}
    counts = {len(items) for items in lists.values()} or {1}
    if len(counts) > 1:
        raise InputError(f"The lists {', '.join(map(str, lists))} differ in length.")
    return [
        {**columns, **{key: items[i] for key, items in lists.items()}}
        for i in range(counts.pop())
    ]


def _in_si(where: str, row: Mapping[Any, Any]) -> dict[str, float]:
    from ..._tables.headings import parse_header

    found = {}
    for key, value in row.items():
        header = parse_header(str(key))
        if (name := _BY_ALIAS.get(header.name)) is None:
            raise InputError(
                f"{where} has the key {key!r}.{nearest(str(key), _COLUMNS)} "
                f"The keys are {', '.join(_COLUMNS)}."
            )
        is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
        if value is None or (is_number and math.isnan(value)):
            continue
        if name in found:
            raise InputError(f"{where} has {name} twice, by two names. Keep one.")
        kind = _COLUMNS[name].kind
        if is_number and header.unit and kind != "number":
            value = f"{float(value)!r} {header.unit}"
        found[name] = to_si(value, kind, f"{where}[{key!r}]")
    return found


def _from_file(path: Any, sheet: Any, decimal: str | None) -> Iterator[_Row]:
    from ..._tables import read_table  # too large to load with the package

    table = read_table(path, sheet=sheet, decimal=decimal, names=_BY_ALIAS.get)
    known = _known_columns([header.text for header in table.headers], table.source)
    columns = {
        # Any unit of a volume factor, such as rb/stb, is a plain ratio.
        name: table.numbers(column, blank=math.nan)
        if (kind := _COLUMNS[name].kind) == "number"
        else table.si(column, kind, blank=math.nan)
        for name, column in known.items()
    }
    for row in range(len(table)):
        values = {name: float(column[row]) for name, column in columns.items()}
        yield table.where(row), {n: v for n, v in values.items() if not math.isnan(v)}


def _known_columns(headings: list[str], source: str) -> dict[str, int]:
    """The place of each column that tuning knows, with a warning of the others."""
    from ..._tables.headings import parse_header

    known: dict[str, int] = {}
    unknown = []
    for column, heading in enumerate(headings):
        if (name := _BY_ALIAS.get(parse_header(heading).name)) is None:
            unknown += [repr(heading)] if heading else []
        elif known.setdefault(name, column) != column:
            raise InputError(
                f"{source} has {name} twice, as {headings[known[name]]!r} and "
                f"{heading!r}. Keep one."
            )
    if unknown:
        warnings.warn(
            f"{source}: tuning leaves out the columns {', '.join(unknown[:20])}. "
            f"It knows {', '.join(_COLUMNS)}.",
            stacklevel=6,
        )
    return known
