"""The columns of a PVT table, and what their values must satisfy."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from .._base.units import Array
from .._errors import InputError

#: By the name in OLGA's files, in their order: the name here, and the unit.
COLUMNS = {
    "ROG": ("gas_density", "kg/m3"),
    "ROHL": ("oil_density", "kg/m3"),
    "ROWT": ("water_density", "kg/m3"),
    "DROGDP": ("gas_density_dp", "kg/m3/Pa"),
    "DROHLDP": ("oil_density_dp", "kg/m3/Pa"),
    "DROWTDP": ("water_density_dp", "kg/m3/Pa"),
    "DROGDT": ("gas_density_dt", "kg/m3/K"),
    "DROHLDT": ("oil_density_dt", "kg/m3/K"),
    "DROWTDT": ("water_density_dt", "kg/m3/K"),
    "RS": ("gas_mass_fraction", "1"),
    "RSW": ("water_vapour_fraction", "1"),
    "VISG": ("gas_viscosity", "Pa s"),
    "VISHL": ("oil_viscosity", "Pa s"),
    "VISWT": ("water_viscosity", "Pa s"),
    "CPG": ("gas_cp", "J/kg/K"),
    "CPHL": ("oil_cp", "J/kg/K"),
    "CPWT": ("water_cp", "J/kg/K"),
    "HG": ("gas_enthalpy", "J/kg"),
    "HHL": ("oil_enthalpy", "J/kg"),
    "HWT": ("water_enthalpy", "J/kg"),
    "TCG": ("gas_conductivity", "W/m/K"),
    "TCHL": ("oil_conductivity", "W/m/K"),
    "TCWT": ("water_conductivity", "W/m/K"),
    "SIGGHL": ("surface_tension", "N/m"),
    "SIGGWT": ("gas_water_tension", "N/m"),
    "SIGHLWT": ("oil_water_tension", "N/m"),
    "SEG": ("gas_entropy", "J/kg/K"),
    "SEHL": ("oil_entropy", "J/kg/K"),
    "SEWT": ("water_entropy", "J/kg/K"),
}
#: The files' name of a column, by either of its names in lower case.
CODES = {n.lower(): code for code, (name, _) in COLUMNS.items() for n in (code, name)}


def is_water(code: str) -> bool:
    """Whether only three-phase tables have this column."""
    return "WT" in code or code == "RSW"


def required(water: bool) -> list[str]:
    """The columns without which a table cannot be used."""
    return [
        code
        for code in COLUMNS
        if not code.startswith(("DRO", "SE", "RSW")) and (water or not is_water(code))
    ]


class BadNode(InputError):
    """A value that no fluid can have. A reader adds the line that it came from."""

    def __init__(self, message: str, code: str = "", node: int = 0) -> None:
        super().__init__(message)
        self.code, self.node = code, node


def check(pressure: Array, temperature: Array, columns: Mapping[str, Array]) -> None:
    """Raise unless the columns are complete, and possible wherever a phase is."""
    missing = [code for code in required("ROWT" in columns) if code not in columns]
    if missing:
        names = ", ".join(f"{code} ({COLUMNS[code][0]})" for code in missing)
        raise InputError(f"the table lacks the columns {names}.")

    def refuse(code: str, bad: NDArray[np.bool_], rule: str) -> None:
        if bad.any():
            node = int(np.argmax(bad))
            i, j = divmod(node, len(temperature))
            raise BadNode(
                f"{code} ({COLUMNS[code][0]}) is {columns[code][i, j]:g} at "
                f"{pressure[i] / 1e5:g} bara and {temperature[j] - 273.15:g} C, "
                f"but must be {rule}.",
                code,
                node,
            )

    for code, values in columns.items():
        refuse(code, ~(np.abs(values) < 1e30), "finite and below 1e30")
        if code in ("RS", "RSW"):
            refuse(code, np.abs(values - 0.5) > 0.5 + 1e-6, "between 0 and 1")
    present = {"G": columns["RS"] > 0, "HL": columns["RS"] < 1}
    for suffix, there in present.items():
        for code in (prefix + suffix for prefix in ("RO", "VIS", "CP", "TC")):
            refuse(code, there & (columns[code] <= 0), "positive")
    both = present["G"] & present["HL"]
    refuse("SIGGHL", both & (columns["SIGGHL"] < 0), "zero or more")
    for code in ("ROWT", "VISWT", "CPWT", "TCWT", "SIGGWT", "SIGHLWT"):
        if code in columns:
            refuse(code, columns[code] < 0, "zero or more")
