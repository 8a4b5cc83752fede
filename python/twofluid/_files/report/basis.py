"""The basis of design: the inputs of the cases, in words and engineering units."""

from __future__ import annotations

import numbers
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ..._base import plotstyle as style
from ..._base.input import Input
from ..._base.schedule import Schedule
from ..._base.summary import time_text, trimmed
from ..._base.unit_table import KINDS
from ..._base.units import StandardRate, from_si, split_unit, to_si
from ..._boundaries.conversion import rated_phase
from ..._fluids.fluid import Fluid
from ..._pipes.layers import Layer
from ..._pipes.pipe import Pipe
from .blocks import Table
from .cases import Case, in_groups_of
from .field_units import field_unit, in_text, typeset

#: By the part of the system and then by the item, each value as text.
Inputs = dict[str, dict[str, str]]

_UNITS = {
    "pressure": "bara",
    "pressure_difference": "bar",
    "temperature": "°C",
    "viscosity": "cP",
    "molar_mass": "g/mol",
    "surface_tension": "mN/m",
    "productivity": "Sm³/d/bar",
    "volume_rate": "m³/h",
    "area": "mm²",
    "enthalpy": "kJ/kg",
    "angle": "deg",
}
_IN_MILLIMETRES = set(
    "diameter roughness thickness bore port core wax insulation concrete steel film "
    "wall_thickness".split()
)
_WORDS = {
    "api": "API gravity",
    "cfl": "CFL number",
    "cp": "Heat capacity",
    "cv": "Cv",
    "eos": "Equation of state",
    "every": "Results stored every",
    "gor": "Gas-oil ratio",
    "kij": "Interaction parameters",
    "u": "U-value",
    "ambient": "Ambient temperature",
    "inner": "Inner film",
    "layers": "Wall, from the inside",
    "initial": "Initial state",
    "MassFlow": "Source",
    "PID": "PID controller",
}
#: A list or a schedule that is longer is given by its range.
_MOST_LISTED = 8
_MOST_CASES_ACROSS = 4


def _words(name: str) -> str:
    spaced = "".join(f" {c.lower()}" if c.isupper() else c for c in name)
    return _WORDS.get(name) or spaced.replace("_", " ").strip().capitalize()


def _in_sentence(name: str) -> str:
    words = _words(name)
    return words if words[1:2].isupper() or words[1:2] == "-" else words.lower()


def _mole_percent(amounts: Mapping[Any, Any]) -> dict[str, float]:
    shares = {
        getattr(k, "name", k): to_si(x, "fraction", "") for k, x in amounts.items()
    }
    total = sum(shares.values()) or 1.0
    return {str(name): 100 * share / total for name, share in shares.items()}


class Describer:
    """Writes inputs as text, in metric or in field units."""

    def __init__(self, field: bool, fluid: Fluid) -> None:
        self._field, self._fluid = field, fluid

    def inputs(self, case: Case) -> Inputs:
        """All those of a case."""
        model = case.model
        found = {"Fluid": self._rows(model.fluid)}
        if "Composition" in found["Fluid"]:  # a row for each component
            del found["Fluid"]["Composition"]
            shares = _mole_percent(model.fluid._recipe.arguments["composition"])
            found["Composition"] = {
                n: trimmed(x, "mol %", 3) for n, x in shares.items()
            }
        if isinstance(eos := model.fluid._recipe.arguments.get("eos"), str):
            found["Fluid"][_words("eos")] = eos.upper()
        if hasattr(model, "parts"):
            for name, entry in model.parts.items():
                found[name] = self._part(entry)
            for node, boundary in model.boundaries.items():
                found[f"Boundary at {node}"] = self._boundary(boundary)
        else:
            found["Pipe"] = self._pipe(model.pipe)
            found["Inlet"] = self._boundary(model.inlet)
            found["Outlet"] = self._boundary(model.outlet) if model.outlet else {}
        found["Calculation"] = self._calculation(case)
        return found

    def _calculation(self, case: Case) -> dict[str, str]:
        rows = {"Type": case.kind}
        if case.is_run:
            rows["Duration"] = time_text(case.result.time[-1])
        for name, value in case.result._settings.items():
            if name == "initial" and value is not None and not isinstance(value, Input):
                rows[_words(name)] = "from an earlier calculation"
            elif name == "every" and value is not None:
                rows[_words(name)] = time_text(to_si(value, "time", name))
            elif name in ("solver", "slugs", "pigs", "initial") and value:
                rows[_words(name)] = self.text(value, None, name)
        if closures := self._arguments(case.model.closures):
            rows["Correlations"] = closures
        return rows

    def _part(self, entry: Mapping[str, Any]) -> dict[str, str]:
        part = entry["part"]
        places = [
            f"{word} {self._place(entry[key])}"
            for key, word in dict(
                start="from", end="to", on="on", around="around"
            ).items()
            if key in entry
        ]
        if "at" in entry:
            places.append(f"at {self.text(entry['at'], 'length', 'at')}")
        if entry.get("fluid", self._fluid) is not self._fluid:
            return Describer(self._field, entry["fluid"])._part(entry)
        rows = self._pipe(part) if isinstance(part, Pipe) else self._rows(part)
        rows.pop("Type", None)
        if "fluid" in entry:
            rows["Fluid"] = self.text(entry["fluid"], None, "fluid")
        return {"Type": " ".join([self._title(part), *places]), **rows}

    def _place(self, place: str | tuple[str, float]) -> str:
        if isinstance(place, str):
            return place
        return f"{place[0]} at {self.text(place[1], 'length', 'at')}"

    def _boundary(self, boundary: Input) -> dict[str, str]:
        rows = self._rows(boundary)
        if "Value" in rows:
            return {rows.pop("Type"): rows.pop("Value"), **rows}
        return {k: v for k, v in rows.items() if k != "Type" or len(rows) == 1}

    def _pipe(self, pipe: Pipe) -> dict[str, str]:
        heights = [self.text(z, "length", "z") for z in pipe.elevation[[0, -1]]]
        rows = {
            "Length": self.text(pipe.length, "length", "length"),
            "Inner diameter": self._range(pipe.diameter, "length", "diameter"),
            "Roughness": self._range(pipe.roughness, "length", "roughness"),
            "Elevation": f"{heights[0]} at the inlet, {heights[1]} at the outlet",
            "Cells": trimmed(pipe.cells),
        }
        if pipe.core:
            rows["Outer diameter of the tube inside"] = self.text(
                pipe.core, "length", "core"
            )
        if pipe.wax.any():
            rows["Wax deposit"] = self._range(pipe.wax, "length", "wax")
        if pipe.heat is None:
            return rows | {"Heat exchange": "none"}
        heat = self._rows(pipe.heat)
        if (way := heat.pop("Type")) != "Heat":
            heat = {"Heat exchange": way.removeprefix("Heat, "), **heat}
        if np.any(pipe.u_value):
            heat["U-value"] = self._range(pipe.u_value, "heat_transfer", "u")
        return rows | heat

    def _title(self, given: Input) -> str:
        recipe = given._recipe
        if isinstance(given, Fluid) and "composition" in recipe.arguments:
            return "Compositional"
        title = _words(recipe.owner.__name__)
        if recipe.constructor and not recipe.constructor.startswith("_"):
            if isinstance(given, Fluid):
                return _words(recipe.constructor)
            return f"{title}, {_in_sentence(recipe.constructor)}"
        return title

    def _given(self, given: Input) -> dict[str, str]:
        recipe = given._recipe
        return {
            name: self.text(value, recipe.kinds.get(name), name)
            for name, value in recipe.given().items()
            if name[0] != "_"
            and name != "columns"  # a fluid table's, which are too many
        }

    def _rows(self, given: Input) -> dict[str, str]:
        rows = {_words(name): text for name, text in self._given(given).items()}
        return {"Type": self._title(given), **rows}

    def _arguments(self, given: Input) -> str:
        found = self._given(given).items()
        return ", ".join(f"{_in_sentence(name)} {text}" for name, text in found)

    def text(self, value: Any, kind: str | None, name: str) -> str:
        """An argument, whose numbers are of a kind of unit."""
        if isinstance(value, Schedule):
            return self._schedule(value, kind, name)
        if isinstance(value, Layer):
            material = value._recipe.arguments["material"]
            thickness = self.text(value.thickness, "length", "thickness")
            return f"{thickness} of {self.text(material, None, 'material')}"
        if isinstance(value, Input):
            arguments = self._arguments(value)
            if arguments and _words(name) in (title := self._title(value), f"{title}s"):
                return arguments
            return self._title(value) + f" ({arguments})" * bool(arguments)
        if isinstance(value, StandardRate):
            return self._standard_rate(value, name)
        if isinstance(value, Mapping):
            return self._mapping(value, kind, name)
        if isinstance(value, (np.ndarray, list, tuple)):
            if len(value) <= _MOST_LISTED and getattr(value, "ndim", 1) == 1:
                return "; ".join(self.text(item, kind, name) for item in value)
            if all(isinstance(item, (numbers.Real, np.ndarray)) for item in value):
                return f"{np.size(value):,} values, {self._range(value, kind, name)}"
            return f"{len(value):,} entries"
        if isinstance(value, (bool, np.bool_)) or value is None:
            return "yes" if value else "no" if value is not None else "none"
        if isinstance(value, int) and kind is None:
            return str(value)
        if isinstance(value, numbers.Real) and name.endswith("ivity_index"):
            unit = "lb/s/psi" if self._field else "kg/s/bar"
            return trimmed(from_si(float(value), "mass_productivity", unit), unit)
        if isinstance(value, numbers.Real):
            return self._quantity(float(value), kind, name)
        if callable(value):
            return f"the Python function {getattr(value, '__name__', '')}".rstrip()
        if (parts := split_unit(str(value))) and parts[1]:  # such as a well's index
            text = trimmed(parts[0], typeset(parts[1]))
            return in_text(text, name) if self._field else text
        return str(value).replace("_", " ").replace("pu foam", "PU foam")

    def _quantity(self, value: float, kind: str | None, name: str) -> str:
        if kind is None or not KINDS["mass_rate" if kind == "rate" else kind].si:
            return trimmed(value)
        if kind == "time":
            return time_text(value)
        kind = "mass_rate" if kind == "rate" else kind
        unit = _UNITS.get(kind, KINDS[kind].si)
        if kind == "length":
            unit = "m" if name == "z" else style.distance_unit(value)
            unit = "mm" if name in _IN_MILLIMETRES else unit
        unit = field_unit(unit, kind, name) if self._field else typeset(unit)
        digits = 3 if name == "u" or self._field else 4
        return trimmed(round(from_si(value, kind, unit), 10), unit, digits)

    def _standard_rate(self, rate: StandardRate, name: str) -> str:
        number, unit = split_unit(rate.text) or (0.0, "")
        if rate.basis != "standard":
            return rate.text
        phase = name if name in ("gas", "liquid") else rated_phase(rate, self._fluid)
        if self._field:
            unit = field_unit(unit, "standard_rate", phase)
            number = from_si(rate.value, "standard_rate", unit)
        return f"{trimmed(number, typeset(unit))}" + f" of {phase}" * (phase != name)

    def _range(self, values: Any, kind: str | None, name: str) -> str:
        ends = [self._quantity(float(f(values)), kind, name) for f in (np.min, np.max)]
        return ends[0] if ends[0] == ends[1] else " to ".join(ends)

    def _schedule(self, schedule: Schedule, kind: str | None, name: str) -> str:
        values, times = schedule.values, schedule.times
        if len(times) <= _MOST_LISTED:
            points, unit = zip(times, values), style.time_unit(times[-1] or 1)
            return "; ".join(
                f"{self.text(v, kind, name)} at {time_text(t, unit)}" for t, v in points
            )
        span = f"a schedule of {len(times):,} points over {time_text(times[-1])}"
        if all(isinstance(value, numbers.Real) for value in values):
            return f"{self._range(values, kind, name)}, in {span}"
        return f"{self.text(values[0], kind, name)} at first, in {span}"

    def _mapping(self, items: Mapping[Any, Any], kind: str | None, name: str) -> str:
        if name == "composition" and all(
            isinstance(v, float | int) for v in items.values()
        ):
            found = _mole_percent(items).items()
            shares = (f"{key} {trimmed(share, digits=3)}" for key, share in found)
            return f"{', '.join(shares)} (mol %)"
        if len(items) > _MOST_LISTED:
            if all(isinstance(value, numbers.Real) for value in items.values()):
                return self.text(list(items.values()), kind, name)
            return f"{len(items):,} entries"
        word = "from" if name == "stretches" else "at"
        return "; ".join(
            f"{self.text(value, kind, name)} {word} {self._key(key, name)}"
            if not isinstance(key, (str, tuple)) or str(key)[:1].isdigit()
            else f"{self.text(key, None, name)} {self.text(value, kind, name)}"
            for key, value in items.items()
        )

    def _key(self, key: Any, name: str) -> str:
        """Of a mapping by distance, or in a rheology by temperature."""
        along = name in ("ambient", "u", "heating", "stretches", "temperature", "value")
        by_temperature = name in (
            "yield_stress",
            "consistency",
            "index",
            "gel_strength",
        )
        kind = "length" if along else "temperature" if by_temperature else None
        return self.text(key, kind, "at")


def tables(cases: Sequence[Case], field: bool, are_all: bool) -> Iterator[Table]:
    """What the cases of one system have in common, and then what differs."""
    names = [case.name for case in cases]
    items: dict[str, dict[str, list[str]]] = {}
    for index, case in enumerate(cases):
        for part, rows in Describer(field, case.model.fluid).inputs(case).items():
            for item, text in rows.items():
                texts = items.setdefault(part, {}).setdefault(item, ["–"] * len(names))
                texts[index] = text
    which = "all cases" if are_all else ", ".join(names)
    caption = f"Common to {which}" if len(names) > 1 else names[0]
    yield Table(caption, [], _rows_of(items, [0], True), words=True, dense=True)
    for group in in_groups_of(list(range(len(names))), _MOST_CASES_ACROSS):
        if differing := _rows_of(items, group, False):
            header = [["", *(names[index] for index in group)]]
            yield Table("What differs", header, differing, words=True)


def _rows_of(
    items: dict[str, dict[str, list[str]]], columns: list[int], common: bool
) -> list[list[str]]:
    rows: list[list[str]] = []
    for part, texts in items.items():
        chosen = [
            [item, *(each[index] for index in columns)]
            for item, each in texts.items()
            if (len(set(each)) == 1) == common and {each[i] for i in columns} != {"–"}
        ]
        rows += [[part], *chosen] if chosen else []
    return rows
