"""The exceptions and warnings that the package raises."""

from __future__ import annotations

import contextlib
import sys
import warnings
from collections.abc import Iterator, Sized
from typing import Any, cast

#: The most characters of a value that a message quotes.
_LONGEST = 100


class InputError(ValueError):
    """An input that cannot be used. The message names the value and the fix."""


class UnknownName(InputError, KeyError):
    """A name that a mapping lacks, which Python itself calls a KeyError."""

    __str__ = InputError.__str__


class SolverError(RuntimeError):
    """A calculation that failed. The message says where, when and why.

    Attributes
    ----------
    partial
        What was computed before the failure, or ``None``.
    """

    partial: Any

    def __init__(self, message: str, partial: Any = None) -> None:
        super().__init__(message)
        self.partial = partial


class RangeWarning(UserWarning):
    """A model is used outside the range for which it is known to hold."""


def brief(value: object) -> str:
    """A value for a message: as it was written if that is short, or else what it is."""
    if isinstance(value, str):
        return repr(value if len(value) <= _LONGEST else f"{value[:_LONGEST]}...")
    is_plain = isinstance(value, (list, tuple, dict, set))
    text = "" if is_plain and len(cast(Sized, value)) > _LONGEST else repr(value)
    if 0 < len(text) <= _LONGEST and "\n" not in text:
        return text
    kind = type(value).__name__.replace("ndarray", "array")
    size = f" of {len(cast(Sized, value)):,} items" if is_plain else ""
    return f"{'an' if kind[0] in 'AEIOUaeiou' else 'a'} {kind}{size}"


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the line of the user's code that called the package."""
    frame: Any = sys._getframe()
    level, ours = 1, ("twofluid.", "contextlib", "functools")
    while frame and frame.f_globals.get("__name__", "").startswith(ours):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


@contextlib.contextmanager
def naming(source: object) -> Iterator[None]:
    """Put a file's name before the message of any `InputError`."""
    try:
        yield
    except InputError as error:
        named = InputError(f"{source}: {error}")
        vars(named).update(vars(error))  # such as the results so far
        raise named from error.__cause__
