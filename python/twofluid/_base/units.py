"""Numbers, strings with units and pint quantities, to and from SI.

A *kind* is a key of `unit_table.KINDS`, such as "length" or "heat_transfer".
Angles are in degrees, and pressures are absolute.
"""

import difflib
import functools
import math
import numbers
import re
import reprlib
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._errors import InputError, brief, warn
from .unit_table import ACTUAL_RATES, AMBIGUOUS, EITHER_RATES, GAS_RATES, KINDS

Array = NDArray[np.float64]
#: A number in SI, a string with a unit, or a pint quantity.
Value = Any

_NUMBER = re.compile(
    r"(?P<sign>[-+]?)(?:(?:(?P<whole>\d+)[ -])?(?P<top>\d+)/(?P<bottom>[1-9]\d*)"
    r"|(?P<plain>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?))\s*(?P<unit>.*)",
    re.ASCII,
)
_OILFIELD_WORD = re.compile(r"\b(k|m{0,2})(bbl|barrel|lbm?|btu)s?\b", re.IGNORECASE)
_AT_STATE = re.compile(r"(.*?)\s*(?:\bat\b|@)\s*(.*?)\s*(?:,|\band\b)\s*(.*)")
_NEGATIVE_POWER = re.compile(r"[ .·]+([^\W\d]+)\^?[-−⁻]([123¹²³])")
_PLAIN = str.maketrans("²³µμ−″′", "23uu-\"'", "°º^*·⋅.()[]")


class Bounds(TypedDict, total=False):
    """Checks on a value in SI. `minimum` and `maximum` are themselves allowed."""

    positive: bool
    non_negative: bool
    minimum: float
    maximum: float


@dataclass(frozen=True, repr=False)
class StandardRate:
    """A rate in volume or moles, which a fluid turns into a mass rate.

    `value` is in Sm3/s, mol/s or m3/s, as `basis` says. `phase` is what a standard
    volume's unit implies: "gas" (MSm3/d, MMscfd), "liquid" (bbl/d, stb/d, m3/h) or None
    (Sm3/d). `text` reads back as this rate. `state` is the pressure and temperature at
    which an actual volume was measured, if the text gives them.
    """

    value: float
    phase: Literal["gas", "liquid"] | None
    text: str = field(compare=False)
    basis: Literal["standard", "molar", "actual"] = "standard"
    state: tuple[float, float] | None = None

    def __repr__(self) -> str:
        return repr(self.text)


def is_quantity(value: object) -> bool:
    """Whether this is a pint quantity, from any registry."""
    return hasattr(value, "magnitude") and hasattr(value, "to_base_units")


def nearest(word: str, choices: Any) -> str:
    """The sentence " Did you mean 'x'?" for the closest choice, or nothing."""
    by_case = {str(choice).lower(): choice for choice in reversed(list(choices))}
    found = difflib.get_close_matches(word[:80].lower(), by_case, n=1)
    return f" Did you mean {by_case[found[0]]!r}?" if found else ""


def split_unit(text: str) -> tuple[float, str] | None:
    """The number and the unit of "10 in" or "2 7/8 in"; None if it is not such."""
    match = _NUMBER.fullmatch(text.strip().replace("−", "-")) if text else None
    if match is None or re.match(r"[,.]|\d(?!\s*/)", match["unit"]):
        return None
    if match["plain"]:
        number = float(match["plain"])
    else:
        fraction = float(match["top"]) / float(match["bottom"])
        number = float(match["whole"] or 0) + fraction
    return -number if match["sign"] == "-" else number, match["unit"]


def _as_divisor(power: re.Match[str]) -> str:
    """What turns "kg h-1" into "kg/h"."""
    return "/" + power[1] + power[2].strip("1¹")


def listed_spelling(unit: str, kind: str) -> str | None:
    """The table's spelling of a unit, whatever its case, spaces and brackets."""
    scales = KINDS[kind].scales
    if unit in scales:
        return unit
    plain = re.sub(r"(?i)\s+per\s+", "/", unit)
    plain = re.sub(r"(?i)\bdeg(?:rees?)?[ .]*(?=[CFKR]\b|cel|fahr|kelv)", "", plain)
    plain = _NEGATIVE_POWER.sub(_as_divisor, plain)
    plain = "".join(plain.translate(_PLAIN).split())
    if not plain and unit.strip() in ("°", "º"):
        plain = "deg"
    plain = re.sub(r"(?<=\w)-(?=[^\W\d])", "", plain)
    if plain in scales:
        return plain
    if re.match(r"(MT|mt)/[yYaA]", plain):  # tonnes, or millions of them
        return None
    return _by_case(kind).get(plain.lower())


@functools.cache
def _by_case(kind: str) -> dict[str, str]:
    return {name.lower(): name for name in reversed(KINDS[kind].scales)}


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _as_pint_spells_it(word: re.Match[str]) -> str:
    """pint's own barrel has 31.5 gallons, and its M is always a million."""
    prefix = {"": "", "k": "kilo", "m": "kilo", "mm": "mega"}[word[1].lower()]
    names = {"b": "oil_barrel", "l": "pound"}
    stem = word[2].lower()
    return prefix + ("Btu_it" if stem == "btu" else names[stem[0]])


def _ambiguity(unit: str) -> str | None:
    """What to say of a unit with a word that has more than one meaning."""
    unit = re.sub(r"^mm(?=[3³]/[dhy])", "Mm", unit)  # too small a rate to be meant
    for word in re.findall(r"\w+", unit[:120].translate(str.maketrans("³", "3", "^*"))):
        for pattern, choices in AMBIGUOUS.items():
            if re.fullmatch(pattern, word):
                return f"{word!r} has more than one meaning: write {choices}."
    return None


def _pint_scale(unit: str, kind: str) -> tuple[float, float] | None:
    """Scale and offset from pint; None if it is of another dimension."""
    # pint evaluates what it parses, so only names with one-digit powers reach it.
    term = r"(?:1|[^\W\d]{1,40}(?:\s*(?:\*\*|\^)\s*-?\d|\d)?)"
    plain = re.sub(r"[()]", " ", unit).strip()
    if len(unit) > 120 or not re.fullmatch(rf"{term}(?:[\s*/]+{term})*", plain):
        raise LookupError(unit)
    spelt = _OILFIELD_WORD.sub(_as_pint_spells_it, unit)
    if re.search(r"(?i)(?<!_)(bbl|barrel)", spelt):
        raise LookupError(unit)
    spelt = re.sub(r"(?<=[^\W\d])(\d)", r"**\1", spelt)
    try:
        zero, one = (_registry().Quantity(x, spelt) for x in (0.0, 1.0))
    except Exception as error:  # pint's parser raises many unrelated types
        raise LookupError(unit) from error
    try:
        target = KINDS[kind].pint
        offset = float(zero.to(target).magnitude) if kind == "temperature" else 0.0
        return float((one - zero).to(target).magnitude), offset
    except TypeError:
        return None


@functools.lru_cache(maxsize=512)
def _conversion(unit: str, kind: str) -> tuple[float, float] | str:
    """Scale and offset, or what is wrong with the unit."""
    table = KINDS[kind]
    if (spelling := listed_spelling(unit, kind)) is not None:
        return table.scales[spelling], table.offsets.get(spelling, 0.0)
    wanted = kind.replace("_", " ")
    for other, entry in KINDS.items():
        if unit in entry.scales:
            return f"{unit!r} is a unit of {other.replace('_', ' ')}, not of {wanted}."
    if doubt := _ambiguity(unit):
        return doubt
    try:
        found = _pint_scale(unit, kind) if table.pint else None
    except LookupError:
        return f"{reprlib.repr(unit)} is not a known unit.{nearest(unit, table.scales)}"
    return found or f"{unit!r} is not a unit of {wanted}.{nearest(unit, table.scales)}"


@functools.cache
def _advice(kind: str) -> str:
    table = KINDS[kind]
    distinct = {
        (scale, table.offsets.get(name)): name
        for name, scale in reversed(table.scales.items())
        if name.strip("-")
    }
    names = [name for name in table.scales if name in distinct.values()][:6]
    number = f"Give a number in {table.si}" if table.si else "Give a plain number"
    return number + (f", or one with a unit ({', '.join(names)})." if names else ".")


def _refuse(name: str, value: object, problem: str, kind: str) -> InputError:
    shown = value.item() if isinstance(value, np.generic) else value
    return InputError(f"{name} = {brief(shown)}: {problem} {_advice(kind)}")


def conversion(unit: str, kind: str, name: str = "unit") -> tuple[float, float]:
    """Scale and offset such that SI = number * scale + offset."""
    found = _conversion(str(unit).strip(), kind)
    if isinstance(found, str):
        raise InputError(f"{name}: {found} {_advice(kind)}")
    return found


def check_barrel(quantity: Any, name: str) -> None:
    """Warn of a pint quantity in pint's own barrel, which is not the oilfield's."""
    if any(re.fullmatch("[a-z]*barrel", unit) for unit, _ in quantity.to_tuple()[1]):
        warn(
            f"{name or 'A value'} is in pint's barrel of 31.5 gallons, which is 25 % "
            "less than an oil barrel. Write oil_barrel in a pint quantity."
        )


def _magnitude(quantity: Any, kind: str, name: str) -> Any:
    check_barrel(quantity, name)
    try:
        if kind == "temperature_difference":
            quantity = quantity - type(quantity)(0.0, quantity.units)
        if kind == "angle" and not dict(quantity.to_tuple()[1]):
            raise TypeError
        return quantity.to(KINDS[kind].pint).magnitude
    except TypeError:
        problem = f"{quantity.units} is not a unit of {kind.replace('_', ' ')}."
        raise _refuse(name, str(quantity), problem, kind) from None


def _allowed(kind: str, bounds: Bounds) -> tuple[float, float, str]:
    """The least and greatest value allowed, and that in words."""
    unit = f" {KINDS[kind].si}".rstrip()
    low, high = bounds.get("minimum", -math.inf), bounds.get("maximum", math.inf)
    words = [f"at least {low:g}{unit}"] if low > -math.inf else []
    if low <= 0 and (bounds.get("positive") or kind == "temperature"):
        absolute = {"temperature": "above absolute zero", "pressure": "above vacuum"}
        low, words = math.ulp(0.0), [absolute.get(kind, "positive")]
    elif low < 0 and (bounds.get("non_negative") or kind == "pressure"):
        low, words = 0.0, ["zero or more" + " (absolute)" * (kind == "pressure")]
    if high < math.inf:
        words.append(f"at most {high:g}{unit}")
    return low, high, " and ".join(words)


def to_si(value: Value, kind: str, name: str, **bounds: Unpack[Bounds]) -> float:
    """One finite value in SI, or an `InputError` that names the argument `name`.

    >>> to_si("10 in", "length", "diameter", positive=True)
    0.254
    """
    number = _magnitude(value, kind, name) if is_quantity(value) else value
    if isinstance(number, np.ndarray) and number.ndim == 0:
        number = number.item()
    if isinstance(number, str):
        parts = split_unit(number)
        if parts is None:
            problem = "expected a number with a decimal point, then its unit."
            raise _refuse(name, value, problem, kind)
        found = _conversion(parts[1], kind) if parts[1] else (1.0, 0.0)
        if isinstance(found, str):
            raise _refuse(name, value, found, kind)
        number = parts[0] * found[0] + found[1]
    if isinstance(number, bool) or not isinstance(number, numbers.Real):
        raise _refuse(name, value, "this is not a single number.", kind)
    try:
        result = float(number)
    except OverflowError:
        raise InputError(f"{name} is too large. {_advice(kind)}") from None
    if not math.isfinite(result):
        raise _refuse(name, value, "it must be finite.", kind)
    low, high, words = _allowed(kind, bounds)
    if not low <= result <= high:
        shown = repr(value) if isinstance(value, str) else value
        raise InputError(f"{name} must be {words}, got {shown}. {_advice(kind)}")
    return result


def to_si_or_none(
    value: Value, kind: str, name: str, **bounds: Unpack[Bounds]
) -> float | None:
    """As `to_si`, for an argument that may be left out."""
    return None if value is None else to_si(value, kind, name, **bounds)


def is_sequence(value: object) -> bool:
    """Whether this holds several values: a list, tuple, range, array or Series."""
    if is_quantity(value):
        value = getattr(value, "magnitude")
    return isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) > 0


def to_si_array(values: Value, kind: str, name: str, **bounds: Unpack[Bounds]) -> Array:
    """A new array in SI, of the same shape; a single value gives no dimensions.

    Items may mix numbers, strings and quantities. An error names the item.
    """
    if not is_sequence(values):
        return np.array(to_si(values, kind, name, **bounds))
    if is_quantity(values):
        values = _magnitude(values, kind, name)
    if isinstance(values, (list, tuple, range)):
        if not set(map(type, values)) <= {float, np.float64}:
            items = [
                (to_si_array if is_sequence(item) else to_si)(
                    item, kind, f"{name}[{i}]", **bounds
                )
                for i, item in enumerate(values)
            ]
            try:
                return np.array(items, dtype=float)
            except ValueError:
                raise InputError(f"The rows of {name} differ in length.") from None
    array = np.asarray(values)
    if array.dtype.kind not in "fiu":
        if array.dtype.kind in "mM":
            raise _refuse(name, array.dtype, "dates are not numbers.", kind)
        return to_si_array(array.tolist(), kind, name, **bounds)
    array = array.astype(float)
    low, high, _ = _allowed(kind, bounds)
    bad = np.argwhere(~(np.isfinite(array) & (array >= low) & (array <= high)))
    if len(bad):
        to_si(array[tuple(bad[0])], kind, f"{name}{bad[0].tolist()}", **bounds)
    return array


def from_si(values: ArrayLike, kind: str, unit: str) -> Any:
    """SI values in another unit: a float for a number, else a new array."""
    scale, offset = conversion(unit, kind)
    result = (np.asarray(values, dtype=float) - offset) / scale
    return float(result) if result.ndim == 0 else result


def to_count(
    value: object, name: str, minimum: int = 1, maximum: int = 2**31 - 1
) -> int:
    """A whole number within limits."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number: Any = value
        if minimum <= number <= maximum and number == int(number):
            return int(number)
    raise InputError(
        f"{name} must be a whole number from {minimum:,} to {maximum:,}, "
        f"got {brief(value)}."
    )


def to_rate(value: Value, name: str, **bounds: Unpack[Bounds]) -> float | StandardRate:
    """A mass rate in kg/s, or a `StandardRate` where the unit is of volume or moles."""
    if isinstance(value, StandardRate):
        value = value.text
    if is_quantity(value) and value.check("[length] ** 3 / [time]"):
        value = f"{to_si(value, 'volume_rate', name)!r} m3/s"
    elif is_quantity(value) and value.check("[substance] / [time]"):
        value = f"{to_si(value, 'molar_rate', name)!r} mol/s"
    parts = split_unit(value) if isinstance(value, str) else None
    if not parts or not parts[1] or listed_spelling(parts[1], "mass_rate"):
        return to_si(value, "mass_rate", name, **bounds)
    unit = parts[1]
    if measured := _AT_STATE.fullmatch(value[:200]):
        return _actual_rate(measured, name, bounds)
    if listed_spelling(unit, "volume_rate") in ACTUAL_RATES:
        rate = to_si(value, "volume_rate", name, **bounds)
        return StandardRate(rate, None, value, "actual")
    kinds = ["molar_rate", "standard_rate", "mass_rate"]
    listed = [kind for kind in kinds if listed_spelling(unit, kind)]
    kinds = listed or [k for k in kinds if not isinstance(_conversion(unit, k), str)]
    if not kinds:
        known = [*KINDS["mass_rate"].scales, *KINDS["standard_rate"].scales]
        problem = _ambiguity(unit) or (
            f"{unit[:40]!r} is not a unit of flow rate.{nearest(unit, known)}"
        )
        raise InputError(
            f"{name} = {brief(value)}: {problem} Give a number in kg/s, or one "
            "with a unit (kg/h, t/d, Sm3/d, MSm3/d, MMscfd, bbl/d, kmol/h)."
        )
    rate = to_si(value, kinds[0], name, **bounds)
    if kinds[0] == "mass_rate":
        return rate
    if kinds[0] == "molar_rate":
        return StandardRate(rate, None, value, "molar")
    spelling = listed_spelling(unit, "standard_rate")
    if spelling in EITHER_RATES:
        return StandardRate(rate, None, value)
    return StandardRate(rate, "gas" if spelling in GAS_RATES else "liquid", value)


def _actual_rate(parts: re.Match[str], name: str, bounds: Bounds) -> StandardRate:
    """A rate such as "500 m3/h at 50 bara, 40 C"."""
    rate = to_si(parts[1], "volume_rate", name, **bounds)
    pressure = to_si(parts[2], "pressure", f"The pressure of {name}", positive=True)
    temperature = to_si(parts[3], "temperature", f"The temperature of {name}")
    return StandardRate(rate, None, parts[0], "actual", (pressure, temperature))
