"""The format version that each of our files carries."""

import reprlib
from collections.abc import Mapping
from typing import Any

from .._errors import InputError
from .._version import __version__

#: Raise one only for a change that an earlier release would misread. Version 2 of a
#: checkpoint holds the lumps in each phase, which are recovered for version 1.
FORMATS = {"case": 1, "result": 1, "checkpoint": 2, "study": 1, "twin": 1}


def stamp(kind: str) -> dict[str, Any]:
    """What a file of this kind says about its origin."""
    return {"format_version": FORMATS[kind], "twofluid_version": __version__}


def check(header: Mapping[str, Any], kind: str) -> None:
    """Refuse a file in a later format. One written by hand may name no format."""
    found = header.get("format_version", 1)
    if type(found) is not int or found < 1:
        raise InputError(
            f"format_version = {reprlib.repr(found)}: give {FORMATS[kind]}."
        )
    if found > FORMATS[kind]:
        writer = str(header.get("twofluid_version", "of a later release"))[:40]
        raise InputError(
            f"This {kind} file has the newer format version {found}, from TwoFluid "
            f"{writer}. TwoFluid {stamp(kind)['twofluid_version']} reads up to version "
            f"{FORMATS[kind]}. Upgrade it: pip install --upgrade twofluid"
        )
