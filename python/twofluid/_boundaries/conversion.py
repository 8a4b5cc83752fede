"""Standard volume rates, molar rates and actual volume rates as mass rates."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.schedule import Schedule
from .._base.units import StandardRate
from .._errors import InputError, warn
from .._fluids.fluid import Fluid

#: Standard conditions, Pa and K, and an ideal gas's molar volume there, m3/mol.
STANDARD = 101325.0, 288.15
_MOLAR_VOLUME = 8.314462618 * STANDARD[1] / STANDARD[0]
_PHASES = {"rate": ("gas", "oil", "water"), "gas": ("gas",), "liquid": ("oil",)}


#: The producing GOR, Sm3/Sm3, that divides oils from gas condensates (3,200 scf/stb).
GAS_WELL = 570


def rated_phase(rate: StandardRate, fluid: Fluid) -> str:
    """Whether a standard volume rate of the whole fluid is one of gas or of liquid."""
    gas_well = fluid._core.Standard.GasOilRatio > GAS_WELL
    return rate.phase or ("gas" if gas_well else "liquid")


def check_named_liquid(rate: StandardRate, water_cut: Any) -> None:
    """Warn if a unit such as bopd names one liquid, as the rate counts both."""
    if named := re.search(r"b([ow])pd", rate.text, re.IGNORECASE):
        liquid, alone = ("oil", 0) if named[1] in "oO" else ("water", 1)
        if np.any(np.abs(np.asarray(water_cut) - alone) > 1e-3):
            warn(
                f"A rate in {named[0]} is taken as that of oil and water together, and "
                f"this stream is not all {liquid}. Divide the rate by the {liquid}'s "
                "share of the liquid, and give it in bbl/d."
            )


def whole_mass_rate(rate: StandardRate, fluid: Fluid) -> float:
    """The kg/s of the whole fluid that give a standard volume rate."""
    if rate.basis != "standard":
        return moles_or_volume_to_mass(rate, "rate", fluid)
    standard = fluid._core.Standard
    phase = rated_phase(rate, fluid)
    liquid = standard.OilVolume + standard.WaterVolume
    volume = standard.GasVolume if phase == "gas" else liquid
    if not volume > 0:
        raise InputError(
            f"rate={rate!r} is a rate of {phase}, but the fluid has no {phase} at "
            "standard conditions. Give the rate as mass."
        )
    check_named_liquid(rate, standard.WaterCut)
    return float(rate.value / volume)


def moles_or_volume_to_mass(
    rate: StandardRate,
    name: str,
    fluid: Fluid,
    composition: Mapping[Any, Any] | None = None,
    water_cut: Any = 0,
) -> float:
    """The kg/s of the whole fluid, or of the phase `name`, that give this rate.

    `composition` is that of the stream, where it is not the fluid's.
    """
    given = f"{name}={rate!r}"
    if any(isinstance(each, Schedule) for each in (composition or {}).values()):
        raise InputError(
            f"{given} cannot be converted while the composition changes. "
            "Give the rate as mass."
        )
    if name == "liquid" and water_cut != 0:
        raise InputError(
            f"{given} cannot be converted with a water_cut. Give the liquid rate as "
            "mass or in standard volumes."
        )
    if composition:
        keys = {
            getattr(key, "name", key): key
            for key in fluid._recipe.given()["composition"]
        }
        amounts = {keys.get(key, key): value for key, value in composition.items()}
        fluid, name = fluid.replace(composition=amounts, kij=None), "rate"
    if rate.basis == "molar":
        return rate.value * _mean(fluid, name, STANDARD, "molar_mass", given)
    if rate.state is None:
        raise InputError(
            f"{given} is an actual volume, which needs the pressure and temperature "
            f"where it is measured. Add them, as in '{rate.text} at P bara, T C'."
        )
    return rate.value * _mean(fluid, name, rate.state, "density", given)


def _mean(
    fluid: Fluid, name: str, state: tuple[float, float], quantity: str, given: str
) -> float:
    """The molar mass or density of the phases that make up a stream."""
    flash = fluid.flash(*state)
    phases = [phase for each in _PHASES[name] if (phase := getattr(flash, each))]
    if name == "liquid" and not phases and flash.water:
        phases = [flash.water]
    values = [getattr(phase, quantity) for phase in phases]
    if values == [None] and phases[0] is flash.gas:
        values = [phases[0].density * _MOLAR_VOLUME]
    shares = [1.0] if len(phases) == 1 else [phase.mass_fraction for phase in phases]
    if not phases or None in values or None in shares:
        raise InputError(
            f"{given} cannot be converted, since this fluid does not give the stream's "
            f"{quantity.replace('_', ' ')}. Give the rate as mass or in "
            "standard volumes."
        )
    return float(sum(shares) / sum(w / value for w, value in zip(shares, values)))
