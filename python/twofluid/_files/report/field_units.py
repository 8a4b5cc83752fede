"""Tables, text and figures in oilfield units.

All of them name their units, as in "Pressure (bara)" or "3.2 km". What cannot be
converted for certain stays as it is, with its own unit.
"""

from __future__ import annotations

import contextlib
import math
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..._base.summary import NumberText, decimals_for, rounded
from ..._base.unit_table import EITHER_RATES, GAS_RATES
from ..._base.units import conversion, listed_spelling
from .blocks import NUMBER, Table, as_number

#: By kind of quantity, each metric unit and the oilfield's in its place.
_PAIRS = {
    "pressure": "bara psia, barg psig",
    "pressure_difference": "bar psi",
    "pressure_gradient": "Pa/m psi/ft, bar/km psi/ft",
    "temperature": "°C °F",
    "temperature_difference": "K °F",
    "length": "m ft, km mi, mm in, µm mil",
    "area": "m² ft², mm² in²",
    "volume": "m³ bbl",
    "mass": "kg lb, t klb",
    "mass_rate": "kg/s lb/s, kg/h lb/h, t/h klb/h, t/d klb/d",
    "volume_rate": "m³/s ft³/s, m³/h bbl/h, m³/d bbl/d, L/min gal/min",
    "standard_rate": "MSm³/d MMscfd, kSm³/d Mscf/d",
    "productivity": "Sm³/d/bar stb/d/psi",
    "gor": "Sm³/Sm³ scf/stb",
    "velocity": "m/s ft/s, mm/y in/y",
    "density": "kg/m³ lb/ft³",
    "surface_tension": "N/m dyn/cm",
    "power": "W Btu/h, kW MBtu/h, MW MMBtu/h",
    "power_per_length": "W/m Btu/h/ft",
    "energy": "J Btu, MJ MMBtu",
    "enthalpy": "J/kg Btu/lb, kJ/kg Btu/lb",
    "heat_flux": "W/m² Btu/h/ft²",
    "heat_transfer": "W/m²/K Btu/h/ft²/°F",
    "conductivity": "W/m/K Btu/h/ft/°F",
    "heat_capacity": "J/kg/K Btu/lb/°F",
}
_FIELD = {
    pair.split()[0]: (kind, pair.split()[1])
    for kind, pairs in _PAIRS.items()
    for pair in pairs.split(", ")
}
_OILFIELD = re.compile(
    r"(?i)psi|ft|feet|\bin\b|inch|\bmi|lb|bbl|b[olw]?pd|stb|cf|btu|gal|gpm|\bF\b|degF"
)
_BRACKETS = re.compile(r"\(([^()]+)\)(?!.*\()|\[([^][]+)\]$", re.DOTALL)
_UNITS = "|".join(
    re.escape(unit).replace("³", "[³3]").replace("²", "[²2]")
    for unit in sorted(_FIELD, key=len, reverse=True)
)
_IN_TEXT = re.compile(
    rf"(?<![\w.,])(?:({NUMBER}) to )?({NUMBER}) ({_UNITS})(?![\w/²³])"
)
_A_LEVEL = re.compile(r"(?i)temp|ambient|inlet|outlet|arrival|seabed|point|\b(T|WAT)\b")
_A_DIFFERENCE = re.compile(
    r"(?i)margin|subcool|superheat|differ|deviation|delta|[Δ±]|\b(drop|rise|change|"
    r"swing|range|spread|error|bias|rms|sigma|std|below|above|approach|loss|gain|"
    r"increase|decrease|fall|cooling|heating|span|amplitude|uncertainty|dT)s?\b"
)
#: More kelvins than this are a temperature, and not a difference of two.
LARGEST_DIFFERENCE = 180.0


class Change(NamedTuple):
    """A number in the field's `unit` is the metric one times `scale`, plus `offset`."""

    unit: str
    scale: float
    offset: float

    def __call__(self, value: Any) -> Any:
        return value * self.scale + self.offset


def typeset(unit: str) -> str:
    """A unit as it is printed, such as "m³" for "m3"."""
    unit = re.sub(r"(?<=[mtn])\^?([23])", lambda m: "²³"[int(m[1]) - 2], unit.strip())
    degrees = re.fullmatch(r"(?:deg ?)?([CF])", unit)
    return f"°{degrees[1]}" if degrees else {"um": "µm"}.get(unit, unit)


def field_unit(unit: str, kind: str, label: str) -> str:
    """The oilfield's unit that is nearest in size, for a quantity of a known kind."""
    unit = typeset(unit)
    if _OILFIELD.search(unit):
        return unit
    if unit in _FIELD and _FIELD[unit][0] == kind:
        return _FIELD[unit][1]
    if kind == "standard_rate":
        return _field_rate(unit, label)
    scale, offset = conversion(unit, kind)

    def distance(metric: str) -> tuple[float, float]:
        other = conversion(metric, kind)
        return abs(other[1] - offset), abs(math.log(other[0] / scale))

    choices = [metric for metric, (of, _) in _FIELD.items() if of == kind]
    return _FIELD[min(choices, key=distance)][1] if choices else unit


def _field_rate(unit: str, label: str) -> str:
    """The unit in place of a standard or a plain volume in a time."""
    spelling = listed_spelling(unit, "standard_rate")
    if spelling in EITHER_RATES:
        return _standard_volume(label) or unit
    if spelling in GAS_RATES:
        return "MMscfd" if conversion(unit, "standard_rate")[0] > 1 else "Mscf/d"
    return "bbl/h" if unit.endswith("/h") else "bbl/d"


def _standard_volume(label: str) -> str | None:
    """The field measures gas and liquid in different units."""
    gas, liquid = (re.search(w, label, re.I) for w in ("gas", "oil|liquid|water"))
    return None if bool(gas) == bool(liquid) else "Mscf/d" if gas else "stb/d"


def change_of(unit: str, label: str, largest: float = 0.0) -> Change | None:
    """How to convert a unit, whose kind the label and the largest value must tell."""
    unit = typeset(unit)
    kind, field = _FIELD.get(unit, ("", None))
    if unit in ("Sm³/d", "Sm³/s"):
        kind, field = "standard_rate", _standard_volume(label)
    doubtful = _A_DIFFERENCE.search(label) or not _A_LEVEL.search(label)
    if unit == "°C" and doubtful or unit == "K" and largest > LARGEST_DIFFERENCE:
        return None
    if field is None:
        return None
    (scale, offset), (to_scale, to_offset) = (
        conversion(u, kind) for u in (unit, field)
    )
    return Change(field, scale / to_scale, (offset - to_offset) / to_scale)


def relabelled(label: str, context: str, largest: float) -> tuple[str, Change] | None:
    """A label such as "Pressure (bara)" in field units, and how its values change."""
    if not (found := _BRACKETS.search(label)):
        return None
    group = 1 if found[1] else 2
    if not (change := change_of(found[group], f"{label} {context}", largest)):
        return None
    return label[: found.start(group)] + change.unit + label[found.end(group) :], change


def _changed(number: NumberText, change: Change, unit: str = "") -> NumberText:
    """With about as many digits as it had, and three at least."""
    value, text = change(number.value), number.split()[0]
    had = len(text.partition(".")[2]) if "e" not in text else decimals_for(number.value)
    decimals = had - round(math.log10(change.scale))
    if not change.offset:
        decimals = min(max(decimals, decimals_for(value)), decimals_for(value, 4))
    return rounded(value, max(decimals, 0), unit)


def in_text(text: str, label: str, keep: bool = False) -> str:
    """Each number that has a unit. With `keep`, the new one follows it in brackets."""
    if (whole := as_number(text)) and whole.unit and not keep:
        change = change_of(whole.unit, label, abs(whole.value))
        return _changed(whole, change, change.unit) if change else text

    def convert(found: re.Match[str]) -> str:
        numbers = [n for n in map(as_number, found.groups()[:2]) if n is not None]
        if not (change := change_of(found[3], label, abs(numbers[-1].value))):
            return found[0]
        new = f"{' to '.join(_changed(n, change) for n in numbers)} {change.unit}"
        return f"{found[0]} [{new}]" if keep else new

    return _IN_TEXT.sub(convert, text) if _IN_TEXT.search(text) else text


def _series(label: str, cells: Sequence[Any], context: str) -> list[Any] | None:
    """A label and its cells, if the label has a unit and every number can follow it."""
    parsed = [[as_number(part) for part in _ends(cell)] for cell in cells]
    sizes = [abs(n.value) for ends in parsed for n in ends if n is not None]
    if not (found := relabelled(label, context, max(sizes, default=0))):
        return None
    new: list[Any] = [found[0]]
    for cell, ends in zip(cells, parsed):
        bare = [n for n in ends if n is not None and not n.unit]
        if len(bare) == len(ends):
            texts = [_changed(n, found[1]) for n in bare]
            new.append(texts[0] if len(texts) == 1 else " to ".join(texts))
        elif re.match(rf"[±<>≤≥(\s]*{NUMBER}(?![\d.,]| ?[^\W\d]| ?[%°])", cell):
            return None
        else:
            new.append(cell)
    return new


def _ends(cell: str) -> list[str]:
    return cell.split(" to ") if " to " in cell else [cell]


def in_table(table: Table) -> Table:
    """By the units in its columns' headings, or else in its rows', and in its cells."""
    header, rows = [list(row) for row in table.header], [list(r) for r in table.rows]
    body = [row for row in rows if len(row) > 1]
    headings = header[-1] if header else []
    by_column = any(_BRACKETS.search(heading) for heading in headings[1:])
    names = " ".join(row[0] for row in body)
    for index, heading in enumerate(headings if by_column else headings[:1]):
        if new := _series(heading, [row[index] for row in body], names):
            headings[index] = new[0]
            for row, cell in zip(body, new[1:]):
                row[index] = cell
    for row in body:
        units_clash = by_column and _BRACKETS.search(row[0])
        if not by_column and (new := _series(row[0], row[1:], " ".join(headings))):
            row[:] = new
        for index in range(1, 1 if units_clash else len(row)):
            row[index] = in_text(row[index], " ".join([row[0], *headings[index:][:1]]))
    return table._replace(header=header, rows=rows)


@contextlib.contextmanager
def in_figure(figure: Any, with_texts: bool = True) -> Iterator[None]:
    """Meanwhile, a figure's axes, and its texts, read in field units. Its data stay."""
    from matplotlib import ticker
    from matplotlib.text import Text

    class Locator(ticker.Locator):
        """Puts ticks at round numbers of the field's unit."""

        def __init__(self, change: Change, is_log: bool) -> None:
            self.change = change
            usual = ticker.MaxNLocator(6, steps=[1, 2, 2.5, 5, 10])
            self.finder = ticker.LogLocator(numticks=9) if is_log else usual

        def __call__(self) -> Any:
            ends = sorted(self.change(self.axis.get_view_interval()))
            ticks = self.finder.tick_values(*ends)
            if sum(ends[0] <= tick <= ends[1] for tick in ticks) < 2:
                ticks = ticker.MaxNLocator(4).tick_values(*ends)
            return (ticks - self.change.offset) / self.change.scale

    def retick(axis: Any, change: Change) -> None:
        def text(value: float, _: Any) -> str:
            return f"{round(change(value), 9) + 0.0:,.8g}"

        for part in "major_locator", "major_formatter", "minor_locator":
            undo.callback(getattr(axis, f"set_{part}"), getattr(axis, f"get_{part}")())
        axis.set_major_locator(Locator(change, axis.get_scale() == "log"))
        axis.set_major_formatter(ticker.FuncFormatter(text))
        axis.set_minor_locator(ticker.NullLocator())

    def rewrite(text: Any, new: str) -> None:
        undo.callback(text.set_text, text.get_text())
        text.set_text(new)

    axes = [axis for each in figure.axes for axis in (each.xaxis, each.yaxis)]
    numeric = (ticker.ScalarFormatter, ticker.LogFormatter)
    # Axes that are shared have one formatter, so all are looked at before any changes.
    axes = [axis for axis in axes if isinstance(axis.get_major_formatter(), numeric)]
    with contextlib.ExitStack() as undo:
        for axis in axes:
            largest = abs(axis.get_view_interval()).max()
            if found := relabelled(axis.label.get_text(), "", largest):
                rewrite(axis.label, found[0])
                retick(axis, found[1])
        for text in figure.findobj(Text) if with_texts else ():
            if (new := in_text(text.get_text(), text.get_text())) != text.get_text():
                rewrite(text, new)
        yield
