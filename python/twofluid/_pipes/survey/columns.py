"""What each column of a survey holds."""

import re
from collections.abc import Mapping
from typing import Any

from ..._base.units import nearest
from ..._errors import InputError
from ..._tables import Table

_FILLER = re.compile(
    r"\b(the|of|from|inlet|start|pipe|pipeline|flowline|line|route|seabed|ground|"
    r"terrain|centreline|centerline|coord|coordinate|utm|above|below|sea level|"
    r"msl|lat(?<!^lat)|datum|rkb|kb)\b"
)
#: Whole names only: "elevation change" or "depth of cover" must not pass for a height.
_NAMES = {
    "distance": r"((cum|cumulative|accumulated|total) )?dist(ance|ancia)?( along)?|s"
    r"|(cum|cumulative|accumulated|total|arc) length|length along|along distance",
    "md": r"md|measured depth",
    "horizontal": r"(horiz|horizontal|plan)( (dist|distance|length|position))?"
    r"|departure",
    "chainage": r"kp|chainage|station|kilomet(re|er) (point|post)",
    "length": r"length",
    "leg": r"(leg|segment|section) length|dl|delta l",
    "elevation": r"elev|elevation|elevacion|height|altitude|level",
    "depth": r"(water )?depth|tvd|tvdss|(true )?vertical depth",
    "rise": r"rise|dz|delta (z|h)|(elevation|height) (change|difference|gain)",
    "angle": r"angle|slope|inc|incl|inclination( angle)?|deviation",
    "easting": r"east(ing)?",
    "northing": r"north(ing)?",
    "latitude": r"lat|latitude",
    "longitude": r"lon|long|lng|longitude",
    "diameter": r"((inner|internal|inside) )?(diameter|diam|dia)",
    "roughness": r"((wall|absolute) )?roughness",
    "x": "x",
    "y": "y",
    "z": "z",
    "id": "id|i d",
}
ROLES = [name for name in _NAMES if name not in ("chainage", "length", *"xyz", "id")]
_ALONG = ("distance", "md", "leg", "horizontal", "chainage", "length")
UP = ("elevation", "depth", "rise", "angle")
_MAPS = (("easting", "northing"), ("latitude", "longitude"))


def role_of(name: str) -> str | None:
    """The role that a plain column name stands for."""
    words = " ".join(_FILLER.sub(" ", name).split())
    return next((r for r, names in _NAMES.items() if re.fullmatch(names, words)), None)


def check_roles(given: Any, argument: str) -> dict[str, Any]:
    """A user's dict whose keys are roles."""
    if not isinstance(given, Mapping | None):
        raise InputError(
            f"{argument} must be a dict by {', '.join(ROLES)}; got {given!r}."
        )
    for role in given or {}:
        if role not in ROLES:
            raise InputError(
                f"{argument} has the key {role!r}.{nearest(str(role), ROLES)} "
                f"The keys are {', '.join(ROLES)}."
            )
    return dict(given or {})


def assign(table: Table, columns: dict[str, Any]) -> dict[str, int]:
    """The column of each role that is used: one way along, one way up, and the bore."""
    chosen = {role: table.column(key, "columns") for role, key in columns.items()}
    found = _recognise(table, set(chosen.values()))
    roles: dict[str, int] = {}
    ways = [(role,) for role in _ALONG]
    groups: list[list[tuple[str, ...]]] = [
        [*ways, *_MAPS],
        [(role,) for role in UP],
        [("diameter",)],
        [("roughness",)],
    ]
    for group in groups:
        options = [way for way in group if any(role in chosen for role in way)] or group
        way = next(
            (w for w in options if all(r in chosen or r in found for r in w)), ()
        )
        if not way and len(group) > 1:
            missing = "height" if ("rise",) in group else "distance"
            raise InputError(
                f"{table.source} has the columns {table.labels()}, and none is known "
                f"to give the {missing}. Name them, as in "
                "columns={'distance': 'A', 'elevation': 'B'}. The keys are "
                f"{', '.join(ROLES)}."
            )
        for role in way:
            if role not in chosen and len(found[role]) > 1:
                first, second = map(table.label, found[role][:2])
                key = role if role in ROLES else "distance"
                raise InputError(
                    f"{table.source} has both {first} and {second}. Choose one, as in "
                    f"columns={{{key!r}: {first}}}."
                )
            roles[role] = chosen[role] if role in chosen else found[role][0]
    return roles


def _recognise(table: Table, taken: set[int]) -> dict[str, list[int]]:
    if not any(header.text for header in table.headers) and len(table.headers) == 2:
        return {"distance": [0], "elevation": [1]}
    found: dict[str, list[int]] = {}
    for i, header in enumerate(table.headers):
        role = role_of(header.name)
        if role == "id":  # with no unit, it numbers the rows
            role = "diameter" if header.unit else None
        if role and i not in taken:
            found.setdefault(role, []).append(i)
    has_height = any(role in found for role in ("z", "elevation", "depth"))
    if "x" in found and "y" in found and (has_height or taken):
        axes = {"x": "easting", "y": "northing", "z": "elevation"}
    else:
        axes = {"x": "horizontal", "z": "elevation"}
        axes |= {} if has_height else {"y": "elevation"}
    for axis, role in axes.items():
        if axis in found:
            found.setdefault(role, found[axis])
    return found
