"""The kinds of quantity, and the field's spellings of their units.

Importing pint takes longer than a steady solve, so the common spellings are listed
here and tested against it. Any other spelling is handed to pint.
"""

import math
from typing import NamedTuple

ATMOSPHERE = 101325.0
_FT, _IN, _LB, _BTU = 0.3048, 0.0254, 0.45359237, 1055.05585262
_PSI = _LB * 9.80665 / _IN**2
_GALLON = 231 * _IN**3
_BARREL, _CUBIC_FT = 42 * _GALLON, _FT**3
_DAY, _YEAR = 86400.0, 365.25 * 86400.0

Scales = dict[str, float]


class Kind(NamedTuple):
    """A kind of quantity: value in `si` = number * scale + offset."""

    si: str
    pint: str
    scales: Scales
    offsets: Scales


def _spell(*groups: tuple[str, float]) -> Scales:
    return {name: scale for names, scale in groups for name in names.split()}


def _per(top: Scales, bottom: Scales, sign: str = "/") -> Scales:
    return {f"{a}{sign}{b}": x / y for a, x in top.items() for b, y in bottom.items()}


def _per_degree(top: Scales, bottom: Scales) -> Scales:
    """Both W/m/K and W/mK; brackets, dots and dashes are dropped before look-up."""
    first, degree = _per(top, bottom), _only(_DEGREE, "K C F R degC degF")
    return _per(first, degree) | _per(first, degree, "")


def _only(scales: Scales, names: str) -> Scales:
    return {name: scales[name] for name in names.split()}


def _kind(si: str, pint: str, scales: Scales, offsets: Scales | None = None) -> Kind:
    return Kind(si, pint, scales, offsets or {})


# Where two spellings differ only in case, the first is taken for any other casing.
_LENGTH = _spell(
    ("m meter meters metre metres", 1),
    ("km kilometers kilometres", 1e3),
    ("cm", 1e-2),
    ("mm", 1e-3),
    ("um micron microns", 1e-6),
    ('in inch inches "', _IN),
    ("ft foot feet '", _FT),
    ("mi mile miles", 5280 * _FT),
)
_TIME = _spell(
    ("s sec second seconds", 1),
    ("ms", 1e-3),
    ("min mins minute minutes", 60),
    ("h hr hrs hour hours", 3600),
    ("d day days", _DAY),
    ("week weeks", 7 * _DAY),
    ("month months", _YEAR / 12),
    ("y yr year years", _YEAR),
)
_PER_TIME = _only(_TIME, "s sec min h hr hour d day y yr year")
_MASS = _spell(("kg", 1), ("g", 1e-3), ("t te tonne tonnes", 1e3), ("lb lbm", _LB))
_VOLUME = _spell(
    ("m3", 1),
    ("L litre liter", 1e-3),
    ("cm3 cc mL", 1e-6),
    ("ft3", _CUBIC_FT),
    ("bbl", _BARREL),
    ("gal", _GALLON),
)
_AREA = _spell(
    ("m2", 1), ("cm2", 1e-4), ("mm2", 1e-6), ("in2", _IN**2), ("ft2", _FT**2)
)
_STRESS = _spell(
    ("Pa N/m2", 1),
    ("bar", 1e5),
    ("psi", _PSI),
    ("kPa", 1e3),
    ("MPa", 1e6),
    ("mPa", 1e-3),
    ("GPa", 1e9),
    ("mbar", 1e2),
    ("atm", ATMOSPHERE),
    ("kgf/cm2", 98066.5),
)
_GAUGED = _only(_STRESS, "bar psi kPa MPa")
_PRESSURE = {
    name + end: scale for name, scale in _GAUGED.items() for end in "ag"
} | _STRESS
_DEGREE = _spell(
    ("K kelvin C degC celsius", 1), ("F degF fahrenheit R degR rankine", 5 / 9)
)
_ZEROS = _spell(("C degC celsius", 273.15), ("F degF fahrenheit", 459.67 * 5 / 9))
_ENERGY = _spell(("J", 1), ("kJ", 1e3), ("MJ", 1e6), ("Btu", _BTU), ("kWh", 3.6e6))
_POWER = _spell(("W", 1), ("kW", 1e3), ("MW", 1e6), ("Btu/h Btu/hr", _BTU / 3600))
_U_POWER = _only(_POWER, "W kW Btu/h Btu/hr")
_RUN = _only(_LENGTH, "m km ft")
_PURE = {"": 1.0, "-": 1.0}

# In metric units M is a million; in oilfield units it is a thousand, and MM a million.
_GAS_VOLUME = _spell(
    ("MSm3 MMSm3", 1e6),
    ("Nm3", 288.15 / 273.15),
    ("scf", _CUBIC_FT),
    ("Mscf", 1e3 * _CUBIC_FT),
    ("MMscf", 1e6 * _CUBIC_FT),
)
GAS_RATES = _per(_GAS_VOLUME, _PER_TIME) | _spell(
    ("MMscfd", 1e6 * _CUBIC_FT / _DAY),
    ("Mscfd", 1e3 * _CUBIC_FT / _DAY),
    ("scfd", _CUBIC_FT / _DAY),
)
EITHER_RATES = _per({"Sm3": 1, "kSm3": 1e3}, _PER_TIME)
_VOLUME_RATE = _per(_VOLUME | {"stb": _BARREL}, _PER_TIME) | _spell(
    ("bpd bopd blpd bwpd stbd", _BARREL / _DAY), ("gpm", _GALLON / 60)
)
_STANDARD_RATE = EITHER_RATES | GAS_RATES | _VOLUME_RATE
_MASS_RATE = _per(_MASS, _PER_TIME)
_INDEX_RATES = _only(
    _STANDARD_RATE, "Sm3/s Sm3/d m3/d MSm3/d stb/d bbl/d bpd Mscf/d MMscf/d MMscfd"
)
_DRAWDOWN = _only(_STRESS, "Pa bar psi kPa MPa")

KINDS: dict[str, Kind] = {
    "length": _kind("m", "m", _LENGTH),
    "area": _kind("m2", "m**2", _AREA),
    "volume": _kind("m3", "m**3", _VOLUME),
    "time": _kind("s", "s", _TIME),
    "frequency": _kind("1/s", "1/s", _per({"1": 1}, _PER_TIME) | {"Hz": 1}),
    "angle": _kind(
        "deg", "degree", _spell(("deg degree degrees", 1), ("rad", 180 / math.pi))
    ),
    "mass": _kind("kg", "kg", _MASS),
    "force": _kind("N", "N", _spell(("N", 1), ("kN", 1e3), ("lbf", _LB * 9.80665))),
    "pressure": _kind("Pa", "Pa", _PRESSURE, {f"{n}g": ATMOSPHERE for n in _GAUGED}),
    "pressure_difference": _kind("Pa", "Pa", _STRESS),
    "pressure_gradient": _kind("Pa/m", "Pa/m", _per(_DRAWDOWN, _RUN)),
    "temperature": _kind("K", "K", _DEGREE, _ZEROS),
    "temperature_difference": _kind("K", "K", _DEGREE),
    "temperature_gradient": _kind("K/m", "K/m", _per(_only(_DEGREE, "K C F"), _RUN)),
    "joule_thomson": _kind("K/Pa", "K/Pa", _per(_only(_DEGREE, "K C F"), _DRAWDOWN)),
    "mass_rate": _kind("kg/s", "kg/s", _MASS_RATE),
    "volume_rate": _kind("m3/s", "m**3/s", _VOLUME_RATE),
    "standard_rate": _kind("Sm3/s", "m**3/s", _STANDARD_RATE),
    "productivity": _kind("Sm3/s/Pa", "m**3/s/Pa", _per(_INDEX_RATES, _DRAWDOWN)),
    "mass_productivity": _kind(
        "kg/s/Pa", "kg/s/Pa", _per(_only(_MASS_RATE, "kg/s kg/h t/d"), _DRAWDOWN)
    ),
    "velocity": _kind(
        "m/s", "m/s", _per(_only(_LENGTH, "m ft km cm mm in"), _PER_TIME)
    ),
    "density": _kind("kg/m3", "kg/m**3", _per(_only(_MASS, "kg g lb lbm"), _VOLUME)),
    "viscosity": _kind(
        "Pa s", "Pa*s", _spell(("cP mPas", 1e-3), ("Pas Ns/m2", 1), ("uPas", 1e-6))
    ),
    "surface_tension": _kind(
        "N/m", "N/m", _spell(("N/m", 1), ("mN/m dyn/cm dyne/cm", 1e-3))
    ),
    "diffusivity": _kind("m2/s", "m**2/s", _per(_AREA, {"s": 1})),
    "molar_mass": _kind(
        "kg/mol", "kg/mol", _spell(("g/mol kg/kmol lb/lbmol", 1e-3), ("kg/mol", 1))
    ),
    "molar_flux": _kind(
        "mol/m2/s", "mol/m**2/s", _spell(("mol/m2/s", 1), ("kmol/m2/s", 1e3))
    ),
    "area_density": _kind("m2/m3", "1/m", _spell(("m2/m3 1/m", 1), ("1/ft", 1 / _FT))),
    "mass_source": _kind("kg/m3/s", "kg/m**3/s", _spell(("kg/m3/s", 1))),
    "energy": _kind("J", "J", _ENERGY),
    "enthalpy": _kind("J/kg", "J/kg", _per(_ENERGY, _only(_MASS, "kg lb lbm"))),
    "power": _kind("W", "W", _POWER),
    "power_per_length": _kind("W/m", "W/m", _per(_POWER, _RUN)),
    "heat_flux": _kind("W/m2", "W/m**2", _per(_POWER, _only(_AREA, "m2 ft2"))),
    "heat_transfer": _kind(
        "W/m2/K",
        "W/m**2/K",
        _per_degree(_U_POWER, _only(_AREA, "m2 ft2"))
        | _spell(("Btu/hft2F Btu/hrft2F", _BTU / 3600 / _FT**2 * 1.8)),
    ),
    "conductivity": _kind(
        "W/m/K",
        "W/m/K",
        _per_degree(_U_POWER, _only(_LENGTH, "m ft"))
        | _spell(("Btu/hftF Btu/hrftF", _BTU / 3600 / _FT * 1.8)),
    ),
    "heat_capacity": _kind(
        "J/kg/K",
        "J/kg/K",
        _per_degree(_only(_ENERGY, "J kJ Btu"), _only(_MASS, "kg lb lbm")),
    ),
    "gor": _kind(
        "Sm3/Sm3",
        "",
        _spell(
            ("Sm3/Sm3 m3/m3", 1),
            ("scf/stb scf/bbl", _CUBIC_FT / _BARREL),
            ("Mscf/stb Mscf/bbl", 1e3 * _CUBIC_FT / _BARREL),
        ),
    ),
    "fraction": _kind(
        "", "", _spell(("% percent wt% mol% vol%", 0.01), ("ppm", 1e-6)) | _PURE
    ),
    "number": _kind("", "", _PURE),
}
