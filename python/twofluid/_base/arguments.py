"""Matching a call's arguments to a constructor's, with errors that name the fix."""

import functools
import inspect
from typing import Any

from .._errors import InputError
from .units import nearest

signature_of = functools.cache(inspect.signature)


@functools.cache
def _layout(function: Any) -> tuple[list[str], dict[str, Any]]:
    """The names that a position may give, and every default; none if there is a **."""
    found = list(signature_of(function).parameters.values())[1:]
    if any(p.kind not in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY) for p in found):
        return [], {}
    ordered = [p.name for p in found if p.kind is p.POSITIONAL_OR_KEYWORD]
    return ordered, {p.name: p.default for p in found}


def bind(function: Any, label: str, args: Any, kwargs: Any) -> dict[str, Any]:
    """All of a call's arguments by name, without the leading self or cls."""
    # `Signature.bind` is slow, so a plainly correct call goes without it.
    ordered, defaults = _layout(function)
    quick = {**defaults, **dict(zip(ordered, args)), **kwargs}
    if (
        len(quick) == len(defaults) > 0
        and len(args) <= len(ordered)
        and kwargs.keys().isdisjoint(ordered[: len(args)])
        and not any(value is inspect.Parameter.empty for value in quick.values())
    ):
        return quick
    signature = signature_of(function)
    parameters = list(signature.parameters.values())[1:]
    rest = next((p.name for p in parameters if p.kind is p.VAR_KEYWORD), None)
    names = [p.name for p in parameters]
    for name in kwargs:
        if rest is None and name not in names:
            raise _BadCall(
                f"{label} has no argument {name!r}.{nearest(name, names)} "
                f"It takes {', '.join(n for n in names if n[0] != '_') or 'none'}."
            )
    try:
        bound = signature.bind(None, *args, **kwargs)
    except TypeError as error:
        raise _BadCall(f"{label}: {error}.") from None
    bound.apply_defaults()
    arguments = dict(list(bound.arguments.items())[1:])
    if rest is not None:
        arguments.update(arguments.pop(rest))
    return arguments


class _BadCall(InputError, TypeError):
    """A missing or unknown argument, which Python itself calls a TypeError."""
