"""The exceptions and warnings that the package raises."""

from __future__ import annotations

from typing import Any


class InputError(ValueError):
    """An input that cannot be used. The message names the value and the fix."""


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
