"""Arguments that are one of a few words, or True or False."""

import re
from collections.abc import Iterable

import numpy as np

from .._errors import InputError, brief
from .units import nearest


def choose(value: object, name: str, choices: Iterable[str], also: str = "") -> str:
    """The choice that `value` names, whatever its case and separators.

    `also` ends the error's list with what else the argument takes.
    """
    known = {_letters(choice): choice for choice in choices}
    if isinstance(value, str) and _letters(value) in known:
        return known[_letters(value)]
    raise InputError(
        f"{name} must be one of {', '.join(map(repr, known.values()))}{also}, "
        f"got {brief(value)}.{nearest(str(value), known.values())}"
    )


def flag(value: object, name: str) -> bool:
    """A value that must be True or False."""
    if not (isinstance(value, (int, np.integer, np.bool_)) and value in (0, 1)):
        raise InputError(f"{name} must be True or False, got {brief(value)}.")
    return bool(value)


def _letters(word: str) -> str:
    return re.sub(r"[-_\s]", "", word).lower()
