"""The results of a flash."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .._base.summary import Summarised, fields_text
from .._dotnet import to_numpy
from .advice import Doubt, composition, doubts_of


@dataclass(frozen=True, repr=False)
class Phase:
    """One phase at equilibrium. What the fluid's model cannot tell is ``None``.

    Attributes
    ----------
    mole_fraction, mass_fraction
        The phase's share of the whole fluid.
    density
        The density, kg/m3.
    viscosity
        The dynamic viscosity, Pa s.
    cp
        Heat capacity at constant pressure, J/(kg K).
    conductivity
        The thermal conductivity, W/(m K).
    enthalpy, entropy
        J/kg and J/(kg K), from the fluid's own datum.
    z
        Compressibility factor.
    molar_mass
        The molar mass, kg/mol.
    sound_speed, joule_thomson
        The speed of sound, m/s, and the Joule-Thomson coefficient, K/Pa, of the phase
        alone at a fixed composition.
    composition
        Mole fractions by component name.
    """

    mole_fraction: float | None
    mass_fraction: float | None
    density: float
    viscosity: float
    cp: float
    conductivity: float
    enthalpy: float
    entropy: float | None
    z: float | None
    molar_mass: float | None
    sound_speed: float | None
    joule_thomson: float | None
    composition: Mapping[str, float] | None

    def __repr__(self) -> str:
        return fields_text(self, leave_out=["composition"])


_ROWS = (
    ("Mass fraction", "mass_fraction", 1.0),
    ("Mole fraction", "mole_fraction", 1.0),
    ("Density (kg/m³)", "density", 1.0),
    ("Viscosity (cP)", "viscosity", 1e3),
    ("Heat capacity (J/kg/K)", "cp", 1.0),
    ("Conductivity (W/m/K)", "conductivity", 1.0),
    ("Enthalpy (kJ/kg)", "enthalpy", 1e-3),
    ("Z factor", "z", 1.0),
    ("Sound speed (m/s)", "sound_speed", 1.0),
    ("Joule-Thomson (K/bar)", "joule_thomson", 1e5),
)


@dataclass(frozen=True, repr=False)
class Flash(Summarised):
    """A fluid at equilibrium.

    Attributes
    ----------
    pressure, temperature
        The absolute pressure, Pa, and the temperature, K.
    gas, oil, water
        Each a `Phase`, or ``None`` where it is absent.
    surface_tension
        The tension between the gas and the oil, or the water if there is no oil, N/m.
        It is ``None`` unless there is both a gas and a liquid.
    gas_water_tension, oil_water_tension
        The tensions between those phases, N/m, where both are present.
    enthalpy, entropy
        The values for the whole fluid, J/kg and J/(kg K). They are ``None`` for a fluid
        without a composition, or without entropies.
    """

    pressure: float
    temperature: float
    gas: Phase | None
    oil: Phase | None
    water: Phase | None
    surface_tension: float | None
    gas_water_tension: float | None
    oil_water_tension: float | None
    enthalpy: float | None
    entropy: float | None

    def _table(self) -> tuple[str, list[list[str]]]:
        named = {"gas": self.gas, "oil": self.oil, "water": self.water}
        phases = {name: phase for name, phase in named.items() if phase}
        rows = [["", *phases]]
        for label, name, scale in _ROWS:
            values = [getattr(phase, name) for phase in phases.values()]
            if any(value is not None for value in values):
                cells = ("-" if v is None else f"{v * scale:.5g}" for v in values)
                rows.append([label, *cells])
        state = f"{self.pressure / 1e5:.5g} bara, {self.temperature - 273.15:.5g} °C"
        return state, rows


def copy_flash(result: Any, fluid: Any) -> Flash:
    """Copy the solver's ``FlashResult`` of the ``Thermo.Fluid`` `fluid`."""
    names = list(fluid.ComponentNames)
    shares = fluid.HasComposition
    doubts = doubts_of(result, fluid)

    def copy(phase: Any, doubt: Doubt | None) -> Phase | None:
        if phase is None:
            return None
        moles = phase.Composition
        return Phase(
            phase.MoleFraction,
            phase.MassFraction if shares else None,
            phase.Density,
            phase.Viscosity,
            phase.HeatCapacity,
            phase.Conductivity,
            phase.Enthalpy,
            phase.Entropy,
            phase.Z,
            phase.MolarMass,
            phase.SoundSpeed,
            phase.JouleThomson,
            None
            if moles is None
            else composition(zip(names, to_numpy(moles).tolist()), doubt),
        )

    return Flash(
        result.Pressure,
        result.Temperature,
        copy(result.Gas, doubts.water),
        copy(result.Oil, doubts.water),
        copy(result.Water, doubts.dissolved),
        result.GasWaterTension if result.Oil is None else result.GasOilTension,
        result.GasWaterTension,
        result.OilWaterTension,
        result.Enthalpy if shares else None,
        result.Entropy if shares else None,
    )
