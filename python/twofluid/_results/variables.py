"""The names that results answer to."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from .._assurance import gas
from .._assurance.states import wall_column
from .._base.unit_table import KINDS
from .._closures import closures as _closures
from .._fluids.by_component import split
from .._tracking import tables
from . import section

REGIMES = np.array(_closures.REGIMES)

#: The results that the solver stores as codes, and what each code stands for.
CODES = {
    "regime": REGIMES,
    "oil_water_regime": np.array(
        [
            "single_phase",
            "stratified",
            "stratified_with_mixing",
            "dispersed_oil_in_water",
            "dispersed_water_in_oil",
            "dual_dispersion",
            "annular",
        ]
    ),
    "water_wetting": np.array([False, True]),
    "water_dropout_risk": np.array([False, True]),
}


class Variable(NamedTuple):
    """A result's unit kind and label.

    `derive` computes it from a result whose solver did not store it.
    """

    kind: str
    label: str
    derive: Callable[[Any], Any] | None = None


def attributes(kind: str, label: str) -> dict[str, str]:
    """Those of a variable in SI, in a dataset or a file."""
    return {"long_name": label, "units": KINDS[kind].si or "1"}


class Table(dict[str, Variable]):
    """Variables by name. It also knows ``family[component]`` for each of `families`."""

    def __init__(self, **families: Variable) -> None:
        self.families = families

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or split(name)[0] in self.families

    def __missing__(self, name: str) -> Variable:
        family, component = split(name)
        variable = self.families[family]
        return variable._replace(label=variable.label.format(component))

    def among(self, names: Iterable[str]) -> list[str]:
        """The names that are of one component, family by family."""
        found = [name for name in names if split(name)[0] in self.families]
        return sorted(found, key=lambda n: list(self.families).index(split(n)[0]))


def _rate(r: Any, holdup: Any, phase: str) -> Any:
    flux = holdup * r.get(f"{phase}_density") * r.get(f"{phase}_velocity")
    return flux * section.flow_area(r)


def _zeros(r: Any) -> Any:
    return 0 * r.holdup


def _wall(name: str, kind: str, label: str) -> dict[str, Variable]:
    return {name: Variable(kind, label, lambda r: wall_column(r, name))}


#: With a value for each cell.
COLUMNS = Table(
    gas_composition=Variable("fraction", "Gas {} mole fraction"),
    liquid_composition=Variable("fraction", "Liquid {} mole fraction"),
    oil_composition=Variable("fraction", "Oil {} mole fraction"),
    water_composition=Variable("fraction", "Aqueous {} mole fraction"),
    component_flux=Variable("molar_flux", "Condensing {} flux"),
    gas_mass_coefficient=Variable("velocity", "Gas film {} coefficient"),
    liquid_mass_coefficient=Variable("velocity", "Liquid film {} coefficient"),
)
COLUMNS |= {
    "pressure": Variable("pressure", "Pressure"),
    "temperature": Variable("temperature", "Temperature"),
    "holdup": Variable("fraction", "Liquid holdup"),
    "gas_holdup": Variable("fraction", "Gas holdup", lambda r: 1 - r.holdup),
    "water_holdup": Variable("fraction", "Water holdup"),
    "oil_holdup": Variable(
        "fraction", "Oil holdup", lambda r: r.holdup - r.water_holdup
    ),
    "gas_velocity": Variable("velocity", "Gas velocity"),
    "liquid_velocity": Variable("velocity", "Liquid velocity"),
    "oil_velocity": Variable("velocity", "Oil velocity", lambda r: r.liquid_velocity),
    "water_velocity": Variable("velocity", "Water velocity", _zeros),
    "superficial_gas_velocity": Variable(
        "velocity",
        "Superficial gas velocity",
        lambda r: (1 - r.holdup) * r.gas_velocity,
    ),
    "superficial_liquid_velocity": Variable(
        "velocity",
        "Superficial liquid velocity",
        lambda r: r.holdup * r.liquid_velocity,
    ),
    "mixture_velocity": Variable(
        "velocity",
        "Mixture velocity",
        lambda r: r.superficial_gas_velocity + r.superficial_liquid_velocity,
    ),
    "mixture_density": Variable(
        "density",
        "Mixture density",
        lambda r: r.gas_holdup * r.gas_density + r.holdup * r.liquid_density,
    ),
    "level": Variable("fraction", "Level", section.level),
    "water_level": Variable(
        "fraction", "Water level", lambda r: section.level(r, "water_holdup")
    ),
    "wetted_perimeter": Variable(
        "length", "Wetted perimeter", section.wetted_perimeter
    ),
    "interface_width": Variable("length", "Interface width", section.interface_width),
    "gas_hydraulic_diameter": Variable(
        "length", "Gas hydraulic diameter", section.gas_hydraulic_diameter
    ),
    "liquid_hydraulic_diameter": Variable(
        "length", "Liquid hydraulic diameter", section.liquid_hydraulic_diameter
    ),
    "gas_density": Variable("density", "Gas density"),
    "liquid_density": Variable("density", "Liquid density"),
    "oil_density": Variable("density", "Oil density", lambda r: r.liquid_density),
    "water_density": Variable("density", "Water density", _zeros),
    "gas_rate": Variable(
        "mass_rate", "Gas rate", lambda r: _rate(r, 1 - r.holdup, "gas")
    ),
    "oil_rate": Variable(
        "mass_rate", "Oil rate", lambda r: _rate(r, r.oil_holdup, "oil")
    ),
    "water_rate": Variable(
        "mass_rate", "Water rate", lambda r: _rate(r, r.water_holdup, "water")
    ),
    "standard_gas_rate": Variable(
        "standard_rate", "Gas rate as metered", gas.standard_gas_rate
    ),
    "water_condensation_rate": Variable(
        "mass_flux", "Water condensing on the wall", gas.water_condensation_rate
    ),
    "liquid_rate": Variable(
        "mass_rate", "Liquid rate", lambda r: r.oil_rate + r.water_rate
    ),
    **_wall("wall_temperature", "temperature", "Inner wall temperature"),
    **_wall("outer_wall_temperature", "temperature", "Outer wall temperature"),
    **_wall("heat_flux", "heat_flux", "Heat flux to the wall"),
    **_wall("u_value", "heat_transfer", "U-value"),
    "wax_thickness": Variable("length", "Wax thickness"),
    "wax_depletion": Variable("fraction", "Wax that the oil has lost"),
    "gas_temperature": Variable(
        "temperature", "Gas temperature", lambda r: r.temperature
    ),
    "liquid_temperature": Variable(
        "temperature", "Liquid temperature", lambda r: r.temperature
    ),
    "interface_temperature": Variable("temperature", "Interface temperature"),
    "interfacial_area": Variable("area_density", "Interfacial area"),
    "gas_heat_coefficient": Variable("heat_transfer", "Gas film coefficient"),
    "liquid_heat_coefficient": Variable("heat_transfer", "Liquid film coefficient"),
    "interface_heat_coefficient": Variable("heat_transfer", "Interface coefficient"),
    "condensation_rate": Variable("mass_source", "Condensation rate"),
    "meg_fraction": Variable("fraction", "MEG in the water, by mass"),
    "methanol_fraction": Variable("fraction", "Methanol in the water, by mass"),
    "yield_stress": Variable("stress", "Yield stress"),
    "apparent_viscosity": Variable("viscosity", "Apparent viscosity of the oil"),
    "gel_structure": Variable("fraction", "Structure of the gel"),
    "slug_frequency": Variable("frequency", "Slug frequency"),
    "slug_length": Variable("length", "Slug length"),
    "slug_fraction": Variable("fraction", "Share of the pipe in slugs"),
    "slug_velocity": Variable("velocity", "Slug velocity"),
    "slug_holdup": Variable("fraction", "Holdup in slugs"),
    "film_holdup": Variable("fraction", "Holdup between slugs"),
    "max_pressure": Variable("pressure", "Highest pressure"),
    "min_pressure": Variable("pressure", "Lowest pressure"),
    "wave_speed": Variable("velocity", "Wave speed"),
    "regime": Variable("number", "Flow regime"),
    "oil_water_regime": Variable("number", "Oil-water regime", _zeros),
    "water_wetting": Variable("number", "Water wetting", _zeros),
    "water_dropout_risk": Variable("number", "Water dropout risk", _zeros),
    "droplet_size": Variable("length", "Droplet size", _zeros),
    "inversion_point": Variable("fraction", "Inversion point"),
    "emulsion_viscosity": Variable("viscosity", "Emulsion viscosity"),
}

#: With one value for the line.
NUMBERS = Table(
    component_mass=Variable("mass", "Held {} mass"),
    inlet_component_rate=Variable("mass_rate", "Inlet {} rate"),
    outlet_component_rate=Variable("mass_rate", "Outlet {} rate"),
)
NUMBERS |= {
    "inlet_pressure": Variable("pressure", "Inlet pressure"),
    "outlet_pressure": Variable("pressure", "Outlet pressure"),
    "pressure_drop": Variable(
        "pressure_difference",
        "Pressure drop",
        lambda r: r.inlet_pressure - r.outlet_pressure,
    ),
    "friction_drop": Variable("pressure_difference", "Pressure drop by friction"),
    "gravity_drop": Variable("pressure_difference", "Pressure drop by gravity"),
    "acceleration_drop": Variable(
        "pressure_difference",
        "Pressure drop by acceleration",
        lambda r: r.pressure_drop - r.friction_drop - r.gravity_drop,
    ),
    "outlet_temperature": Variable("temperature", "Outlet temperature"),
    "heat_loss": Variable("power", "Heat loss"),
    "outer_heat_loss": Variable("power", "Heat loss to the surroundings"),
    "heating_power": Variable("power", "Heating"),
    "wall_heat": Variable("energy", "Heat in the wall"),
    "inlet_rate": Variable("mass_rate", "Inlet rate"),
    "inlet_gas_rate": Variable("mass_rate", "Inlet gas rate"),
    "inlet_oil_rate": Variable(
        "mass_rate",
        "Inlet oil rate",
        lambda r: r.inlet_rate - r.inlet_gas_rate - r.inlet_water_rate,
    ),
    "inlet_water_rate": Variable("mass_rate", "Inlet water rate"),
    "outlet_rate": Variable(
        "mass_rate", "Outlet rate", lambda r: r.outlet_gas_rate + r.outlet_liquid_rate
    ),
    "outlet_gas_rate": Variable("mass_rate", "Outlet gas rate"),
    "outlet_standard_gas_rate": Variable(
        "standard_rate", "Outlet gas rate as metered", gas.outlet_standard_gas_rate
    ),
    "outlet_liquid_rate": Variable("mass_rate", "Outlet liquid rate"),
    "outlet_oil_rate": Variable("mass_rate", "Outlet oil rate"),
    "outlet_water_rate": Variable("mass_rate", "Outlet water rate"),
    "liquid_inventory": Variable("volume", "Liquid inventory"),
    "oil_inventory": Variable(
        "volume", "Oil inventory", lambda r: r.liquid_inventory - r.water_inventory
    ),
    "water_inventory": Variable("volume", "Water inventory"),
    "cavity_volume": Variable("volume", "Volume of vapour cavities"),
    "mass": Variable("mass", "Mass in the pipe"),
    "gas_mass": Variable("mass", "Gas in the pipe"),
    "oil_mass": Variable("mass", "Oil in the pipe"),
    "water_mass": Variable("mass", "Water in the pipe"),
    "deposit_mass": Variable("mass", "Deposit on the wall, with its trapped oil"),
    "deposited_wax": Variable("mass", "Wax that the oil has left on the wall"),
    "regime_transitions": Variable(
        "number",
        "Regime transitions",
        lambda r: np.count_nonzero(np.diff(r._values["regime"]), axis=-1),
    ),
}

AXES = {
    "time": Variable("time", "Time"),
    "distance": Variable("length", "Distance"),
    "elevation": Variable("length", "Elevation"),
}


def is_listed(name: str) -> bool:
    """Whether a pipe's result is in these tables. The solver may store others too."""
    return name in COLUMNS or name in NUMBERS or name in tables.COLUMNS


def describe(name: str) -> Variable:
    """The entry for a result. One that is not listed, such as a tracer, has no unit."""
    for table in COLUMNS, NUMBERS, AXES:
        if name in table:
            return table[name]
    return Variable("number", name.replace("_", " ").capitalize())


#: The names that only the parts of a network answer to.
READINGS = {
    "rate": Variable("mass_rate", "Rate"),
    "inlet_temperature": Variable("temperature", "Inlet temperature"),
    "dry_ice_fraction": Variable("fraction", "Dry ice, by mass"),
    "outlet_water_cut": Variable("fraction", "Outlet water cut"),
    "opening": Variable("fraction", "Opening"),
    "speed": Variable("fraction", "Speed"),
    "head": Variable("length", "Head"),
    "power": Variable("power", "Shaft power"),
    "efficiency": Variable("fraction", "Efficiency"),
    "suction_volume_rate": Variable("volume_rate", "Suction volume rate"),
    "gas_volume_fraction": Variable("fraction", "Gas volume fraction at the suction"),
    "surge_margin": Variable("fraction", "Surge margin"),
    "overfill_time": Variable("time", "Time overfilled"),
    "mass": Variable("mass", "Mass"),
}


def describe_reading(name: str) -> Variable:
    """The entry for a name that a part of a network has."""
    return READINGS.get(name) or describe(name)
