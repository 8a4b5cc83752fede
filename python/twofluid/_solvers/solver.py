"""The base of all solvers, and the checks that they share."""

from __future__ import annotations

from typing import Any

from .._base.input import Input
from .._base.units import Value, to_si, to_si_or_none
from .._errors import InputError, brief


class Solver(Input):
    """The base of what ``solver=`` takes."""

    def _core(self) -> Any:
        """The C# solver."""
        raise NotImplementedError


def solver_to_net(solver: object) -> Any:
    """The C# solver, or None for the default."""
    if solver is not None and not isinstance(solver, Solver):
        raise InputError(
            f"solver must be a solver such as tf.SemiImplicit(), got {brief(solver)}."
        )
    return None if solver is None else solver._core()


def to_share(value: Value, name: str) -> float:
    """A number in (0, 1]."""
    return to_si(value, "number", name, positive=True, maximum=1)


def to_time_limit(value: Value, name: str) -> float | None:
    """A positive time, or None for no limit."""
    return to_si_or_none(value, "time", name, positive=True)
