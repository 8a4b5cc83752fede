"""The columns of a file or a DataFrame, as signals of a model."""

from __future__ import annotations

import contextlib
import os
import reprlib
import warnings
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from .._base.schedule import Points, Schedule
from .._base.units import Array, StandardRate, Value, conversion, is_sequence, nearest
from .._base.units import to_rate, to_si
from .._errors import InputError, brief, naming, warn
from .tags import Target, find_target, predict, without_unit

_OPTIONS = "time", "time_unit", "day_first", "sheet", "decimal", "encoding"
#: By kind, the units that a column without one may be in, and the ratio to the model's
#: value beyond which it is not taken as SI.
_LIKELY = {
    "pressure": (["bara", "psia", "kPaa", "MPaa"], 100.0),
    "pressure_difference": (["bar", "psi", "kPa", "mbar"], 300.0),
    "temperature": (["C", "F"], 1.6),
    "mass_rate": (["t/h", "t/d", "kg/h", "kg/d"], 20.0),
    "fraction": (["%"], np.inf),
}
#: A rate without a unit that is off the model's by more than this is worth a warning.
_DOUBTFUL_RATE = 2.5


class Signal(NamedTuple):
    """A tag's readings in SI, with NaN for a missing one.

    `times` are in s, or are the rows' numbers in a table of steady tests. A rate in
    standard volumes is in Sm3/s, and only then is there a `volume_unit`.
    """

    tag: str
    target: Target
    times: Array
    values: Array
    has_unit: bool = True
    volume_unit: str = ""

    @property
    def kind(self) -> str:
        """The unit kind of the values."""
        return "standard_rate" if self.volume_unit else self.target.kind

    @property
    def spread_kind(self) -> str:
        """The unit kind of a difference between two values."""
        is_absolute = self.kind in ("pressure", "temperature")
        return f"{self.kind}_difference" if is_absolute else self.kind

    @property
    def level(self) -> float:
        """The usual size of the readings that are not zero."""
        sizes = np.abs(self.values[np.abs(self.values) > 0])
        return float(np.median(sizes)) if sizes.size else 0.0

    def only(self, chosen: Any) -> Signal:
        """Some of the readings."""
        return self._replace(times=self.times[chosen], values=self.values[chosen])

    def good(self) -> Signal:
        """The readings that are not missing."""
        return self.only(np.isfinite(self.values))

    def predict(self, result: Any) -> Any:
        """What a result says that this gauge reads."""
        return predict(result, self.target, self.volume_unit)

    def setting(self, value: float) -> Value:
        """One reading, as a boundary takes it."""
        unit = self.volume_unit
        return f"{float(value / _volume(unit))!r} {unit}" if unit else float(value)

    def schedule(self, start: float) -> Schedule:
        """The readings, as a boundary takes them in a run that begins at `start`."""
        values = self.values / _volume(self.volume_unit)
        return Schedule(Points(self.times - start, values, self.volume_unit))


def _volume(unit: str) -> float:
    """The Sm3/s in one of a unit, or 1 if it is not one of volume."""
    rate = to_rate(f"1 {unit}", "The unit") if unit else None
    return rate.value if isinstance(rate, StandardRate) else 1.0


def is_file(data: object) -> bool:
    """Whether the data are a path."""
    return isinstance(data, (str, os.PathLike))


def read_tags(model: Any, tags: object) -> dict[str, tuple[Target, str]]:
    """By tag, its quantity and any unit that was given with that."""
    if not isinstance(tags, Mapping) or not tags:
        raise InputError(
            f"tags = {brief(tags)}: give a dict that says what each column is, as in "
            "{'FT-101': 'rate', 'PT-101': 'inlet_pressure'}."
        )
    found: dict[str, tuple[Target, str]] = {}
    for tag, text in tags.items():
        name, unit = without_unit(text) if isinstance(text, str) else (text, "")
        with naming(f"tags[{tag!r}]"):
            target = find_target(model, name)
            if target.drives and any(target == other for other, _ in found.values()):
                raise InputError(f"Another tag sets {target} too. Keep one of them.")
        found[str(tag)] = target, unit
    if all(target.drives for target, _ in found.values()):
        raise InputError(
            f"All of {', '.join(found)} are boundary values, so the model has no "
            "reading to match. Tag a result too, such as a pressure or a temperature."
        )
    return found


def open_data(data: Any, is_record: bool, options: Mapping[str, Any]) -> Any:
    """The table reader's `Export` of a record against time, or of steady tests."""
    import pandas

    from .._tables.export import read_export, read_rows

    for name in set(options) - set(_OPTIONS):
        raise InputError(
            f"There is no argument {name!r}.{nearest(name, _OPTIONS)} Those for the "
            f"table are: {', '.join(_OPTIONS)}."
        )
    if isinstance(data, pandas.Series):
        data = data.to_frame().T.infer_objects()
    elif isinstance(data, (Mapping, list, tuple)):
        is_row = isinstance(data, Mapping) and not any(map(is_sequence, data.values()))
        with contextlib.suppress(ValueError, TypeError):
            data = pandas.DataFrame([data] if is_row else data)
    if not (is_file(data) or isinstance(data, pandas.DataFrame)):
        raise InputError(
            f"data = {reprlib.repr(data)}: give a file, a DataFrame, a list of dicts "
            "or a dict of columns of one length."
        )
    if not is_file(data) and data.index.dtype.kind == "i" and not data.index.name:
        data = data.reset_index(drop=True)
    return read_export(data, **options) if is_record else read_rows(data, **options)


def tags_in_headings(model: Any, export: Any) -> dict[str, str]:
    """The `tags` of a table whose columns have the model's own names."""
    from .._tables.headings import parse_header

    tags, unknown = {}, []
    for heading in export.names:
        plain = parse_header(heading).name.replace(" ", "_")
        for name in without_unit(heading)[0], plain:
            with contextlib.suppress(InputError):
                tags[heading] = str(find_target(model, name))
                break
        else:
            unknown.append(heading)
    if unknown or not tags:
        raise InputError(
            f"{export.table.source}: {', '.join(map(repr, unknown)) or 'nothing'} "
            "names no boundary value or result of the model. Say which columns to use, "
            "as in tags={'FT-101': 'rate', 'PT-101': 'inlet_pressure'}."
        )
    return tags


def read_signal(export: Any, tag: str, target: Target, unit: str) -> Signal:
    """A tag's readings. Of several at one time, the last is kept."""
    with warnings.catch_warnings(), naming(f"The tag {tag!r}"):
        warnings.filterwarnings("ignore", ".*has no unit")  # see `check_unit`
        found = export.signal(tag, unit or None, may_be_empty=True)
        unit, values, volume_unit = found.unit, found.values, ""
        if unit and target.kind == "mass_rate":
            if isinstance(to_rate(f"1 {unit}", "Its unit"), StandardRate):
                values, volume_unit = values * _volume(unit), unit
        if unit and not volume_unit:
            scale, offset = conversion(unit, target.kind, f"The unit of {target}")
            values = values * scale + offset
    signal = Signal(tag, target, found.times, values, bool(unit), volume_unit)
    return signal.only(np.r_[np.diff(found.times) > 0, True][: len(values)])


def check_unit(signal: Signal, expected: float) -> None:
    """Refuse readings without a unit that are far from the model's value."""
    if signal.has_unit or not signal.level or signal.kind not in _LIKELY:
        return
    units, far = _LIKELY[signal.kind]
    level = float(np.nanmedian(signal.values[signal.values != 0]))
    if np.isnan(expected):
        expected = {"temperature": 300.0, "fraction": 0.5}.get(signal.kind, 0.0)

    def ratio(unit: str = "") -> float:
        scale, offset = conversion(unit, signal.kind) if unit else (1.0, 0.0)
        size = max(abs(level * scale + offset), 1e-300) / max(abs(expected), 1e-300)
        return max(size, 1 / size)

    likely = min(units, key=ratio)
    text = (
        f"{signal.tag!r} has no unit. Its values are near {level:.4g}, where the "
        f"model's {signal.target} is {expected:.4g} in SI, so they may be in {likely}. "
        f"Put the unit in the heading, or give tags={{{signal.tag!r}: "
        f"'{signal.target} ({likely})'}}."
    )
    is_off = bool(expected) and ratio() > far and ratio(likely) < ratio()
    if is_off or (signal.kind == "fraction" and level > 1.5):
        raise InputError(text)
    if signal.kind == "mass_rate" and expected and ratio() > _DOUBTFUL_RATE:
        if ratio(likely) < ratio():
            warn(f"{text} They were read as kg/s.")


def read_noise(sigma: Any, signals: list[Signal]) -> dict[str, float]:
    """By tag, the standard deviations that were given by tag or by quantity."""
    names = {n: None for s in signals for n in (s.tag, str(s.target), s.target.name)}
    sigma = {} if sigma is None else sigma
    if not isinstance(sigma, Mapping) or not set(sigma) <= set(names):
        raise InputError(
            f"sigma = {brief(sigma)}: give a dict by the tags or results in the data, "
            f"which are {', '.join(names) or 'none'}."
        )
    noise = {}
    for signal in signals:
        for name in signal.target.name, str(signal.target), signal.tag:
            if name in sigma:
                label, kind = f"sigma[{name!r}]", signal.spread_kind
                noise[signal.tag] = to_si(sigma[name], kind, label, positive=True)
    return noise
