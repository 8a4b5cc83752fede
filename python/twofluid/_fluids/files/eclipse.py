"""Eclipse 300 fluids: an equation of state with every component's constants."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from ..._base.units import conversion
from ..._errors import InputError
from ..component import Component
from ..fluid import Fluid
from .source import Source

KEYWORD = re.compile(r"^[ \t]*(?:NCOMPS|CNAMES|TCRIT|PCRIT)\b", re.I | re.M)
_TOKEN = re.compile(r"""'[^']*'|"[^"]*"|--.*|/.*|(?:[^\s/,-]|-(?!-))+""")
_GAS_CONSTANT = 8.314462618
_CUBIC_FT_PER_LB = 0.3048**3 / 0.45359237

#: Units of temperature and pressure, and m3/kmol per unit of molar volume.
_UNITS = {
    "METRIC": ("K", "bar", 1.0),
    "FIELD": ("R", "psi", _CUBIC_FT_PER_LB),
    "LAB": ("K", "atm", 1e-3),
    "PVT-M": ("K", "atm", 1.0),
}
_FLAGS = {*_UNITS, "PRCORR", "PEDERSEN"}
_NEEDED = ("CNAMES", "TCRIT", "PCRIT", "ACF", "MW", "ZI")
_OPTIONAL = "OMEGAA OMEGAB SSHIFT PARACHOR VCRIT ZCRIT VCRITVIS ZCRITVIS".split()
_RECORDS = {*_NEEDED, *_OPTIONAL, "NCOMPS", "EOS", "BIC", "LBCCOEF", "FILEUNIT"}
_OMEGA_B = {"PR": 0.07779607, "SRK": 0.08664035}


class _Record(NamedTuple):
    """A keyword's line, and its words with theirs. A defaulted item is empty."""

    line: int
    words: list[tuple[int, str]]


def read(source: Source, label: str | None) -> Fluid:
    """The fluid that the file describes."""
    if label is not None:
        raise InputError(f"{source.name} holds one unlabelled fluid: leave out label.")
    records = _records(source)
    if missing := [key for key in _NEEDED if key not in records]:
        raise source.error(
            source.last_line,
            f"the file ends without {', '.join(missing)}. Is it cut short?",
        )
    names = [word for _, word in records["CNAMES"].words]
    if "NCOMPS" in records and _numbers(source, records, "NCOMPS", 1) != [len(names)]:
        raise source.error(
            records["CNAMES"].line,
            f"CNAMES has {len(names)} names, but NCOMPS on line "
            f"{records['NCOMPS'].line} is {records['NCOMPS'].words[0][1]}.",
        )
    if len({name.lower() for name in names}) < len(names):
        raise source.error(records["CNAMES"].line, "CNAMES has a name twice.")
    eos = _word(source, records, "EOS", list(_OMEGA_B)) or "PR"
    components = _components(source, records, names, eos)
    pairs = [(a, b) for i, a in enumerate(names) for b in names[:i]]
    kij = [k or 0.0 for k in _numbers(source, records, "BIC", len(pairs))]
    if any(abs(k) > 1 for k in kij):
        raise source.error(records["BIC"].line, "BIC must lie between -1 and 1.")
    with source.at(records["ZI"].line):
        fluid = Fluid(
            dict(zip(components, _numbers(source, records, "ZI", len(names)))),
            "pr78" if eos == "PR" and "PRCORR" in records else eos.lower(),
            dict(zip(pairs, kij)),
        )
    if "LBCCOEF" in records and "PEDERSEN" not in records:
        warnings.warn(
            f"{source.name}: LBCCOEF is not used. The oil's viscosity comes from "
            "Pedersen's corresponding states, and may differ from the file's model.",
            stacklevel=4,
        )
    return fluid


def _tokens(source: Source) -> Iterator[tuple[int, int, str]]:
    """Each word with its line and its place there. A slash ends its line."""
    for line, text in enumerate(source.text.split("\n"), 1):
        for place, word in enumerate(_TOKEN.findall(text)):
            if not word.startswith("--"):
                yield line, place, "/" if word[0] == "/" else word


def _records(source: Source) -> dict[str, _Record]:
    """The keywords that matter. Others are passed over, with their data."""
    records: dict[str, _Record] = {}
    key = None
    for line, place, word in _tokens(source):
        upper = word.upper()
        if key is None:
            if place == 0 and (upper in _FLAGS or upper in _RECORDS):
                if upper in _RECORDS and upper in records:
                    first = records[upper].line
                    raise source.error(line, f"{upper} repeats line {first}.")
                records[upper] = _Record(line, [])
                key = upper if upper in _RECORDS else None
        elif word == "/":
            key = None
        elif upper in _RECORDS:
            raise source.error(line, f"{key} has no closing slash before {word}.")
        elif repeat := re.fullmatch(r"([0-9]{1,5})\*(.*)", word):
            records[key].words.extend([(line, repeat[2])] * int(repeat[1]))
        else:
            records[key].words.append((line, word.strip("'\" ")))
    if key is not None:
        raise source.error(
            source.last_line,
            f"the file ends inside {key}, before its closing slash. Is it cut short?",
        )
    return records


def _numbers(
    source: Source, records: dict[str, _Record], key: str, count: int
) -> list[float | None]:
    if key not in records:
        return [None] * count
    line, words = records[key]
    if len(words) != count:
        raise source.error(line, f"{key} has {len(words)} values, but needs {count}.")
    return [
        source.number(word, at, key) if word or key in _NEEDED else None
        for at, word in words
    ]


def _word(
    source: Source, records: dict[str, _Record], key: str, choices: list[str]
) -> str | None:
    if key not in records:
        return None
    word = " ".join(word for _, word in records[key].words).upper()
    if word not in choices:
        cause = f"{key} is {word[:40]!r}, but must be one of {', '.join(choices)}."
        raise source.error(records[key].line, cause)
    return word


def _unit_system(source: Source, records: dict[str, _Record], highest: float) -> str:
    systems = [name for name in _UNITS if name in records]
    if stated := _word(source, records, "FILEUNIT", list(_UNITS)):
        return stated
    if len(systems) > 1:
        cause = f"the units are both {systems[0]} and {systems[1]}."
        raise source.error(records[systems[1]].line, cause)
    system = systems[0] if systems else "METRIC"
    # No component of a well stream has a critical pressure above water's 221 bar.
    if system != "FIELD" and highest > 300:
        raise source.error(
            records["PCRIT"].line,
            f"PCRIT reaches {highest:g}, too high for {system} units. "
            "If it is in psia, give the keyword FIELD.",
        )
    return system


def _components(
    source: Source, records: dict[str, _Record], names: list[str], eos: str
) -> list[Component]:
    keys = (*_NEEDED[1:-1], *_OPTIONAL)
    table = {key: _numbers(source, records, key, len(names)) for key in keys}
    for key, values in table.items():
        for name, value in zip(names, values):
            if key not in ("ACF", "SSHIFT", "PARACHOR") and value is not None:
                if not 0 < value < 1e6:
                    cause = f"{key} of {name} is {value:g}, which is impossible."
                    raise source.error(records[key].line, cause)
    highest = max((value or 0 for value in table["PCRIT"]), default=0)
    degree, stress, volume = _UNITS[_unit_system(source, records, highest)]
    components = []
    for i, name in enumerate(names):
        row = {key: value for key in keys if (value := table[key][i]) is not None}
        tc = row["TCRIT"] * conversion(degree, "temperature")[0]
        pc = row["PCRIT"] * conversion(stress, "pressure")[0]
        ideal = _GAS_CONSTANT * tc / pc
        scales = {"V": volume * 1e-3, "Z": ideal}
        sources = ("VCRITVIS", "ZCRITVIS", "VCRIT", "ZCRIT")
        vc = next((row[k] * scales[k[0]] for k in sources if k in row), None)
        # The file's shift is a share of the co-volume.
        shift = row.get("SSHIFT", 0) * row.get("OMEGAB", _OMEGA_B[eos]) * ideal
        with source.at(records["CNAMES"].words[i][0]):
            components.append(
                Component(
                    name,
                    row["MW"] * 1e-3,
                    tc,
                    pc,
                    row["ACF"],
                    shift=shift,
                    vc=vc,
                    parachor=row.get("PARACHOR"),
                    omega_a=row.get("OMEGAA"),
                    omega_b=row.get("OMEGAB"),
                )
            )
    return components
