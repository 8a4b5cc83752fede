"""Steady and transient flow of gas, oil and water in pipelines, risers and wells."""

from ._errors import InputError, RangeWarning, SolverError
from ._schedule import Schedule

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "RangeWarning",
    "Schedule",
    "SolverError",
]
