"""Inputs as the tables, lists and values of TOML."""

import contextlib
import contextvars
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .._base.input import Input
from .._base.schedule import Schedule
from .._base.unit_table import KINDS
from .._base.units import StandardRate, from_si, is_quantity, to_si
from .._errors import InputError, brief
from .catalogue import makers, plain
from .decode import RESERVED, as_key

#: Units that are written in place of SI where they give back the very same number.
_PLEASANT = {
    "pressure": ["bara", "psia", "psig"],
    "pressure_difference": ["bar"],
    "temperature": ["C", "F"],
    "viscosity": ["cP"],
    "molar_mass": ["g/mol"],
    "length": ["mm", "in", "ft"],
    "time": ["h", "min"],
}


_NAMES_FUNCTIONS = contextvars.ContextVar("names_functions", default=False)


@contextlib.contextmanager
def naming_functions() -> Iterator[None]:
    """Meanwhile, write a function as its name, for a case that is only a record."""
    token = _NAMES_FUNCTIONS.set(True)
    try:
        yield
    finally:
        _NAMES_FUNCTIONS.reset(token)


class Pairs(dict[str, Any]):
    """A dict that stands where a table would be read as an input."""


def encode(value: Any, kind: str | None = None, key: str = "") -> Any:
    """What `decode` turns back into an equal value. `kind` is its unit kind."""
    if isinstance(value, Schedule):
        points = zip(value.times.tolist(), value.values)
        return {"schedule": {_quantity(t, "time"): encode(v, kind) for t, v in points}}
    if isinstance(value, Input):
        return _input(value, key)
    if isinstance(value, StandardRate):
        return value.text
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, Mapping):
        return _mapping(value, kind)
    if isinstance(value, (list, tuple)):
        return [encode(item, kind) for item in value]
    if value is None:
        return {"type": "none"}
    if isinstance(value, float) and kind is not None:
        return _quantity(value, "mass_rate" if kind == "rate" else kind)
    if isinstance(value, (str, int, float)):
        return value
    if is_quantity(value) and np.ndim(value.magnitude) == 0:
        return f"{float(value.magnitude)!r} {value.units:D}"
    if not is_quantity(value) and hasattr(value, "to_numpy"):
        return value.to_numpy().tolist()
    if callable(value) and _NAMES_FUNCTIONS.get():
        name = getattr(value, "__name__", type(value).__name__)
        return {"type": "function", "name": str(name)}
    raise InputError(
        f"{key or 'A value'} = {brief(value)} cannot be kept in a file, which holds no "
        "code. Use numbers, text, schedules and TwoFluid's own inputs."
    )


def _input(value: Input, key: str) -> dict[str, Any]:
    recipe = value._recipe
    name = ".".join(filter(None, [recipe.owner.__name__, recipe.constructor]))
    maker = makers().get(plain(name))
    if maker is None or not issubclass(maker.owner, recipe.owner):
        raise InputError(
            f"{value!r} is not one of TwoFluid's own inputs, so a file cannot hold it."
        )
    table: dict[str, Any] = {} if name.lower() == key != "initial" else {"type": name}
    for argument, item in recipe.given().items():
        table[argument] = encode(item, recipe.kinds.get(argument), argument)
    return table


def _mapping(items: Mapping[Any, Any], kind: str | None) -> dict[str, Any]:
    """A table where its keys read back the same, else a list of pairs."""
    names = [key if isinstance(key, str) else repr(key) for key in items]
    reads_back = all(as_key(n) == k and n not in RESERVED for n, k in zip(names, items))
    if reads_back and not isinstance(items, Pairs):
        return {name: encode(item, kind) for name, item in zip(names, items.values())}
    return {"pairs": [[encode(key), encode(item, kind)] for key, item in items.items()]}


def _quantity(value: float, kind: str) -> str | float:
    """The shortest text with a unit that is exactly this value in SI."""
    if not KINDS[kind].si or not np.isfinite(value):
        return value
    exact = f"{value!r}".removesuffix(".0") + f" {KINDS[kind].si}"
    rounded = [f"{from_si(value, kind, u):.12g} {u}" for u in _PLEASANT.get(kind, [])]
    spellings = [*rounded, exact] if kind == "temperature" else [exact, *rounded]
    for text in sorted(spellings, key=lambda text: text.index(" ")):
        try:
            if to_si(text, kind, "") == value:
                return text
        except InputError:
            continue
    return value
