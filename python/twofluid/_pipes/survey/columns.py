"""What each column of a survey holds."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._base.units import nearest
from ..._errors import InputError, brief
from ..._tables import Table
from ..._tables.headings import plain

_FILLER = re.compile(
    r"\b(the|of|from|inlet|start|pipe|pipeline|flowline|line|route|seabed|ground|"
    r"terrain|centreline|centerline|coord|coordinate|utm|above|below|sea level|"
    r"msl|lat(?<!^lat)|datum|rkb|kb|mean|amsl|asl|bmsl|bsl|chart|cd|rt|sea ?floor|"
    r"(?:positive|negative|ve) (?:up|down)(?:wards?)?|to|rel|relative|ref|wrt|"
    r"as laid|as built|hang ?off|flex ?joint|plet)\b"
)
#: Whole names only: "elevation change" or "depth of cover" must not pass for a height.
_NAMES = {
    "distance": r"((cum|cumulative|accumulated|total) )?dist(ance|ancia)?( along)?|s"
    r"|(cum|cumulative|accumulated|total|arc) length|length along|along distance",
    "md": r"md|measured depth|meas depth|mdr?kb|mdrt|ahd|along hole depth"
    r"|(md|measured depth) (mud ?line|ml|bml|wellhead)",
    "horizontal": r"(horiz|horizontal|plan)( (dist|distance|length|position))?"
    r"|horiz(ontal)? offset"
    r"|departure",
    "chainage": r"kp|pk|km|ch|chainage|sta|station(ing)?|kilomet(re|er)( point| post)?",
    "length": r"length",
    "leg": r"(leg|segment|section) length|dl|delta l",
    "elevation": r"elev|elevation|elevacion|height|altitude|(reduced )?level|rl",
    "depth": r"(water )?depth|w ?d|tvd( ?ss| ?r?kb|msl)?|ss ?tvd|(true )?vertical depth"
    r"( subsea)?|subsea depth",
    "rise": r"rise|dz|delta (z|h)|(elevation|height) (change|difference|gain)",
    "angle": r"(angle|slope|grade|inc|incl|inclination( angle)?|deviation|devi?)"
    r"( horizontal| vertical)?",
    "azimuth": r"azi?|azim|azimuth",
    "easting": r"east(ing)?",
    "northing": r"north(ing)?",
    "latitude": r"lat|latitude",
    "longitude": r"lon|long|lng|longitude",
    "diameter": r"((inner|internal|inside) )?(diameter|diam|dia)",
    "roughness": r"((wall|absolute) )?roughness",
    "e": "e",
    "n": "n",
    "x": "x",
    "y": "y",
    "z": "z",
    "id": "id|i d",
}
_INNER = ("chainage", "length", "azimuth", *"enxyz", "id")
ROLES = [name for name in _NAMES if name not in _INNER]
#: Words anywhere in a heading which show that it is not what its name suggests.
_NOT_HEIGHT = (
    r"(above|below|under) (the )?(seabed|sea ?floor|ground|grade|mud ?line|terrain)"
    r"|cover|burial|trench|bgl|bsf|change|difference|delta|increment\w*|error|accuracy"
)
_NOT_ALONG = r"from (the )?(outlet|end)|remaining|increment\w*|delta|between|previous"
_EXCLUDED = {
    "elevation": _NOT_HEIGHT,
    "depth": _NOT_HEIGHT,
    "z": _NOT_HEIGHT,
    "distance": _NOT_ALONG,
    "horizontal": _NOT_ALONG,
    "diameter": r"outer|outside|external|od|o d|nominal|nps|dn",
}
#: Names of heights that may be elevations or depths.
EITHER_WAY = "seabed", "sea floor", "seafloor", "bathymetry"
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
            f"{argument} must be a dict by {', '.join(ROLES)}; got {brief(given)}."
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
    if "depth" in found and not any(role in chosen or role in found for role in _ALONG):
        _find_measured_depth(table, found)
    for group in groups:
        options = [way for way in group if any(role in chosen for role in way)] or group
        way = next(
            (w for w in options if all(r in chosen or r in found for r in w)), ()
        )
        if not way and len(group) > 1:
            missing = "height" if ("rise",) in group else "distance"
            raise InputError(
                f"{table.source} has the columns {table.labels()}, and none is known "
                f"to give the {missing}. Name them with columns=, a dict "
                f"of headings by what they hold. Its keys are {', '.join(ROLES)}. Give "
                "'elevation' if the heights are measured upward, and 'depth' "
                "if downward."
            )
        for role in way:
            if role not in chosen and len(found[role]) > 1:
                found[role] = _preferred(table, found[role])
            if role not in chosen and len(found[role]) > 1:
                first, second = map(table.label, found[role][:2])
                key = role if role in ROLES else "distance"
                raise InputError(
                    f"{table.source} has both {first} and {second}. Choose one, as in "
                    f"columns={_with(columns, key, first)}."
                )
            roles[role] = chosen[role] if role in chosen else found[role][0]
    if "md" in roles and "angle" in roles and len(found.get("azimuth", [])) == 1:
        roles["azimuth"] = found["azimuth"][0]
    return roles


def _with(columns: dict[str, Any], key: str, label: str) -> str:
    """The user's `columns` with one more, as Python text."""
    items = [f"{role!r}: {name!r}" for role, name in columns.items() if role != key]
    return "{" + ", ".join([*items, f"{key!r}: {label}"]) + "}"


def _find_measured_depth(table: Table, found: dict[str, list[int]]) -> None:
    """In a well's survey, plain "Depth" beside a TVD or an inclination is the MD."""
    plain_depths = [i for i in found["depth"] if table.headers[i].name == "depth"]
    others = [i for i in found["depth"] if i not in plain_depths]
    is_well = any(
        "tvd" in table.headers[i].name or "vertical" in table.headers[i].name
        for i in others
    )
    is_mapped = "easting" in found or "latitude" in found
    if len(plain_depths) == 1 and (
        is_well or "azimuth" in found or ("angle" in found and not is_mapped)
    ):
        found["md"], found["depth"] = plain_depths, others
        if not others:
            del found["depth"]


def _preferred(table: Table, columns: list[int]) -> list[int]:
    """Of rival columns, the one to take where they only differ in datum or unit."""
    names = [table.headers[i].name for i in columns]
    if all("tvd" in name for name in names) and names.count("tvd") == 1:
        return [columns[names.index("tvd")]]
    units = {table.headers[i].unit for i in columns}
    if len(set(names)) == 1 and len(units - {""}) == len(columns):
        first, *others = (table.si(i, "length", blank=0) for i in columns)
        if all(
            np.allclose(first, other, 0.01, 0.01 * float(np.ptp(first)))
            for other in others
        ):
            return columns[:1]
    return columns


def _recognise(table: Table, taken: set[int]) -> dict[str, list[int]]:
    if not any(header.text for header in table.headers) and len(table.headers) == 2:
        return {"distance": [0], "elevation": [1]}
    found: dict[str, list[int]] = {}
    for i, header in enumerate(table.headers):
        role, words = role_of(header.name), plain(f"{header.text} {header.remark}")
        if role in ("depth", "length") and re.search(
            r"\b(md|measured)\b(?! (down|up|from|below))", words
        ):
            role = "md"
        elif role in ("distance", "length") and re.search(
            r"\b(segment|leg|section)\b", words
        ):
            role = "leg"
        if role in _EXCLUDED and re.search(rf"\b({_EXCLUDED[role]})\b", words):
            role = role if "tvd" in words else None
        if role == "id":  # with no unit, it numbers the rows
            role = "diameter" if header.unit else None
        if role and i not in taken:
            found.setdefault(role, []).append(i)
    if not any(role in found for role in ("z", "y", *UP)):
        loose = [
            i
            for i, h in enumerate(table.headers)
            if h.name in EITHER_WAY and i not in taken
        ]
        found |= {"elevation": loose} if loose else {}
    if "e" in found and "n" in found:
        found = {"easting": found["e"], "northing": found["n"]} | found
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
