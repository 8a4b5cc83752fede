"""Read-only values, which are compared and shown by their contents."""

import itertools
from collections.abc import Hashable, Iterator, Mapping
from typing import Any

import numpy as np


class FrozenMap(Mapping[Any, Any]):
    """A read-only dict that can be hashed and pickled."""

    def __init__(self, items: Any = ()) -> None:
        self._items = dict(items)

    def __getitem__(self, key: Any) -> Any:
        return self._items[key]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items)

    def keys(self) -> Any:
        return self._items.keys()

    def __len__(self) -> int:
        return len(self._items)

    def __or__(self, other: Mapping[Any, Any]) -> dict[Any, Any]:
        return {**self, **other}

    def __ror__(self, other: Mapping[Any, Any]) -> dict[Any, Any]:
        return {**other, **self}

    def __hash__(self) -> int:
        return hash(identity(self))

    def __repr__(self) -> str:
        return repr(self._items)


def freeze(value: Any) -> Any:
    """A read-only copy: lists become tuples, and dicts become `FrozenMap`s."""
    if value is None or type(value) is float:
        return value
    if isinstance(value, np.ndarray):
        value = value.copy()
        value.flags.writeable = False
    elif isinstance(value, np.generic):
        return value.item()
    elif type(value) in (list, tuple, range):
        return tuple(map(freeze, value))
    elif isinstance(value, dict):
        return FrozenMap((key, freeze(item)) for key, item in value.items())
    return value


class Unset(int):
    """A default that reads as its number, but can be told from that number given."""


def identity(value: Any) -> Hashable:
    """What is equal, and hashes alike, for equal values."""
    if isinstance(value, Unset):
        return Unset
    if isinstance(value, np.ndarray):
        if value.dtype.kind in "fiu" and value.ndim == 1:
            return (value + 0.0).astype(float).tobytes()
        return identity(tuple(value) if value.ndim else value.item())
    if isinstance(value, Mapping):
        return frozenset((key, identity(item)) for key, item in value.items())
    if isinstance(value, tuple):
        if value and set(map(type, value)) <= {float, int}:
            return identity(np.array(value, dtype=float))
        return tuple(map(identity, value))
    return value if isinstance(value, Hashable) else id(value)


def show(value: Any) -> str:
    """A repr that stays short for long arrays and mappings."""
    if isinstance(value, np.ndarray):
        if value.size > 12:
            return f"<{value.size} values, {value.flat[0]:g} to {value.flat[-1]:g}>"
        return show(tuple(value.tolist()))
    if isinstance(value, tuple):
        return f"[{', '.join(map(show, value))}]"
    if isinstance(value, Mapping):
        items = [
            f"{k if isinstance(k, tuple) else show(k)}: {show(v)}"
            for k, v in itertools.islice(value.items(), 40)
        ]
        return f"{{{', '.join(items)}{', ...' * (len(value) > 40)}}}"
    if getattr(value, "_reading", None):
        return str(value._expression())
    return f"{value:.12g}" if isinstance(value, float) else repr(value)
