"""What may stand for a boundary or a pipe in `set`."""

from typing import Any

from .._boundaries.boundaries import Boundary, MassFlow, Pressure
from .._errors import InputError, brief
from .._pipes.heat import Heat
from .._pipes.pipe import Pipe


def new_boundary(name: str, old: Any, given: Any) -> Boundary:
    """A boundary as it was given, or the old one with another pressure or rate."""
    if isinstance(given, Boundary):
        return given
    if given is not None and isinstance(old, Pressure):
        return old.replace(value=given)
    if given is not None and isinstance(old, MassFlow) and old.rate is not None:
        return old.replace(rate=given, pressure=None)
    raise InputError(
        f"{name!r} takes a MassFlow, Pressure or Closed, got {brief(given)}. A plain "
        "value serves only for a Pressure, or for a MassFlow with a total rate."
    )


def new_pipe(name: str, old: Pipe, given: Any) -> Pipe:
    """A pipe as it was given, or the old one in other surroundings."""
    if isinstance(given, Heat):
        return old.replace(heat=given)
    if not isinstance(given, Pipe):
        raise InputError(f"{name!r} takes a Pipe or a Heat, got {brief(given)}.")
    return given


def pipe_to_net(pipe: Pipe) -> tuple[Any, Any]:
    """The C# mesh and surroundings."""
    return pipe._mesh(), (pipe.heat or Heat.adiabatic())._core()
