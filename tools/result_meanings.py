"""What each result means, by topic, for the manual's list of result names.

A result that is missing here is listed under "Other results", with its label on plots.
"""

_STATE = {
    "pressure": "The absolute pressure, as a mean over the cell.",
    "temperature": "The temperature of the fluid.",
    "inlet_pressure": "The pressure at the very start of the pipe, half a cell before "
    "the first cell's centre.",
    "outlet_pressure": "The pressure at the very end of the pipe. If the flow chokes "
    "there, it is higher than the boundary's.",
    "pressure_drop": "The inlet pressure minus the outlet pressure.",
    "friction_drop": "The part of the pressure drop that wall friction causes.",
    "gravity_drop": "The part that the weight of the fluid causes.",
    "acceleration_drop": "The rest of the pressure drop, which accelerates the fluid.",
    "outlet_temperature": "The arrival temperature, at the very end of the pipe.",
}

_CONTENTS = {
    "holdup": "The fraction of the pipe's volume that liquid fills, oil and water "
    "together.",
    "gas_holdup": "The fraction that gas fills, also called the void fraction.",
    "oil_holdup": "The fraction that oil or condensate fills.",
    "water_holdup": "The fraction that the water phase fills.",
    "regime": "The flow pattern of gas and liquid.",
    "regime_transitions": "How many times the flow pattern changes along the pipe.",
    "gas_density": "The density of the gas.",
    "liquid_density": "The mean density of oil and water.",
    "oil_density": "The density of the oil.",
    "water_density": "The density of the water phase.",
    "mixture_density": "The mass in the cell divided by its volume.",
    "liquid_inventory": "The volume of liquid in the pipe, at line conditions.",
    "oil_inventory": "The volume of oil in the pipe.",
    "water_inventory": "The volume of free water in the pipe.",
    "mass": "The mass of all the fluid in the pipe.",
    "gas_mass": "The mass of gas in the pipe.",
    "oil_mass": "The mass of oil in the pipe.",
    "water_mass": "The mass of the water phase in the pipe.",
}

_FLOW = {
    "gas_velocity": "The actual velocity of the gas.",
    "liquid_velocity": "The actual velocity of the liquid, as a mean of oil and water.",
    "oil_velocity": "The actual velocity of the oil.",
    "water_velocity": "The actual velocity of the water.",
    "superficial_gas_velocity": "The volume rate of gas divided by the pipe's area.",
    "superficial_liquid_velocity": "The volume rate of liquid divided by that area.",
    "mixture_velocity": "The sum of the two superficial velocities.",
    "gas_rate": "The mass rate of gas.",
    "liquid_rate": "The mass rate of oil and water together.",
    "oil_rate": "The mass rate of oil.",
    "water_rate": "The mass rate of water.",
    "standard_gas_rate": "What a gas meter would read: the standard volume of the gas "
    "as it flows there.",
    "inlet_rate": "The mass rate of all the fluid at the inlet.",
    "inlet_gas_rate": "The mass rate of gas at the inlet.",
    "inlet_oil_rate": "The mass rate of oil at the inlet.",
    "inlet_water_rate": "The mass rate of water at the inlet.",
    "outlet_rate": "The mass rate of all the fluid at the outlet.",
    "outlet_gas_rate": "The mass rate of gas at the outlet.",
    "outlet_liquid_rate": "The mass rate of oil and water at the outlet.",
    "outlet_oil_rate": "The mass rate of oil at the outlet.",
    "outlet_water_rate": "The mass rate of water at the outlet.",
    "outlet_standard_gas_rate": "What a gas meter at the outlet would read.",
}

_SECTION = {
    "level": "The depth of the liquid divided by the diameter.",
    "water_level": "The depth of the water divided by the diameter.",
    "wetted_perimeter": "The length of wall, around the pipe, that is under liquid.",
    "interface_width": "The width of the liquid's surface.",
    "gas_hydraulic_diameter": "Four times the gas's area, divided by the dry wall plus "
    "the liquid's surface.",
    "liquid_hydraulic_diameter": "Four times the liquid's area, divided by the wetted "
    "perimeter.",
}

_HEAT = {
    "wall_temperature": "The temperature of the surface that the fluid touches.",
    "outer_wall_temperature": "The temperature of the outermost surface.",
    "heat_flux": "The heat flow from the fluid to the wall, per area of clean bore.",
    "u_value": "The overall heat transfer coefficient on the inner area, with the film "
    "coefficients of that moment.",
    "heat_loss": "The heat that all the fluid gives to the wall.",
    "outer_heat_loss": "The heat that the wall gives to the surroundings.",
    "heating_power": "The power that `heating=` supplies.",
    "wall_heat": "The heat that the wall holds above 0 °C.",
    "water_condensation_rate": "The water that condenses on the wall above the liquid, "
    "per area of that wall.",
}

_WATER = {
    "oil_water_regime": "The flow pattern of oil and water.",
    "water_wetting": "Whether water touches the wall. It does wherever there is water, "
    "unless it is held as drops in continuous oil. The corrosion rate uses this.",
    "water_dropout_risk": "Whether both liquids are present, and either the drops "
    "settle out or the water moves at less than half the liquid's speed.",
    "droplet_size": "The diameter of the largest drops that the turbulence leaves "
    "whole. It is at most the liquid's hydraulic diameter.",
    "inversion_point": "The water's share of the liquid in the pipe above which water "
    "is the continuous liquid.",
    "emulsion_viscosity": "The viscosity of the two liquids if fully dispersed.",
    "meg_fraction": "The mass fraction of MEG in the water phase.",
    "methanol_fraction": "The mass fraction of methanol in the water phase.",
}

_WAX = {
    "wax_thickness": "The mean thickness of the wax deposit around the wall.",
    "wax_depletion": "The wax that a kilogram of the oil has left on the wall.",
    "deposit_mass": "The mass of a growing deposit, with the oil that it traps.",
    "deposited_wax": "The wax that the oil has given to that deposit.",
    "yield_stress": "The shear stress below which the oil does not flow.",
    "apparent_viscosity": "The oil's shear stress divided by its shear rate.",
    "gel_structure": "How far the gel has formed, from 0 (broken) to 1 (fully set).",
}

_SLUGS = {
    "slug_frequency": "The number of slugs that pass in a second.",
    "slug_length": "The length of a slug's body.",
    "slug_fraction": "The fraction of the pipe's length that slug bodies fill.",
    "slug_velocity": "The speed at which the slugs travel.",
    "slug_holdup": "The holdup in a slug's body.",
    "film_holdup": "The holdup between two slugs.",
}

_HAMMER = {
    "max_pressure": "The highest pressure in any time step so far, stored or not.",
    "min_pressure": "The lowest pressure in any time step so far.",
    "wave_speed": "The speed of a pressure wave.",
    "cavity_volume": "The volume of all the vapour cavities.",
}

_COMPOSITION = {
    "gas_composition[component]": "The mole fraction in the gas.",
    "liquid_composition[component]": "The mole fraction in oil and water together.",
    "oil_composition[component]": "The mole fraction in the oil of a wet fluid.",
    "water_composition[component]": "The mole fraction in the water phase.",
    "component_mass[component]": "The mass of the component in the pipe.",
    "inlet_component_rate[component]": "Its mass rate at the inlet.",
    "outlet_component_rate[component]": "Its mass rate at the outlet.",
}

_FILMS = {
    "gas_temperature": "The temperature of the gas.",
    "liquid_temperature": "The temperature of oil and water.",
    "interface_temperature": "The temperature of the surface between gas and liquid.",
    "interfacial_area": "The area of that surface per volume of pipe.",
    "condensation_rate": "The mass that condenses per volume of pipe, of all "
    "components together.",
    "component_flux[component]": "The molar flux across the interface, positive into "
    "the liquid.",
    "gas_heat_coefficient": "The heat transfer coefficient of the gas film.",
    "liquid_heat_coefficient": "The heat transfer coefficient of the liquid film.",
    "interface_heat_coefficient": "The coefficient of both films in series.",
    "gas_mass_coefficient[component]": "The mass transfer coefficient of the gas film, "
    "at small fluxes.",
    "liquid_mass_coefficient[component]": "The same for the liquid film.",
}

#: Each topic's heading, its introduction and the meanings of its results.
TOPICS = [
    (
        "Pressure and temperature",
        "The three parts of the pressure drop add up to `pressure_drop`.",
        _STATE,
    ),
    (
        "What the pipe holds",
        "Volumes and densities are at the pressure and temperature in the pipe.",
        _CONTENTS,
    ),
    (
        "Velocities and rates",
        "Both are positive from the inlet to the outlet. A cell's values are those at "
        "which its phases leave it. In a transient run, a mass rate at an end is the "
        "mean since the previous stored time.",
        _FLOW,
    ),
    (
        "The cross-section",
        "These describe the liquid as a flat layer, whatever the flow pattern is.",
        _SECTION,
    ),
    (
        "Heat",
        "A [wall](heat.md) that is only a `u` with one constant `ambient` has "
        "no `outer_heat_loss`, `heating_power` or `wall_heat`.",
        _HEAT,
    ),
    (
        "Oil and water",
        "These need a fluid [with water](three-phase.md). The last two need an "
        "[inhibitor](phase-change.md#inhibitor-in-the-water) in the feed.",
        _WATER,
    ),
    (
        "Wax and gel",
        "These need a wax deposit, or a [waxy crude](waxy-crude.md) with a `Rheology`.",
        _WAX,
    ),
    (
        "The mean slug",
        "These come with [`slugs=tf.UnitCell()`](slugs-and-pigs.md#slugs).",
        _SLUGS,
    ),
    (
        "Water hammer",
        "These come with [`solver=tf.WaterHammer()`](solvers.md#water-hammer).",
        _HAMMER,
    ),
    (
        "Composition",
        "These come with a solver that [tracks each component](composition.md). Write "
        '`profile.gas_composition["methane"]`, or `"gas_composition[methane]"` where a '
        "name is asked for. A phase that is absent has mole fractions of 0.",
        _COMPOSITION,
    ),
    (
        "Phases out of equilibrium",
        "These come with [`solver=tf.NonEquilibrium()`](composition.md). Its "
        "`temperature` is the one that the two streams would have if they were mixed, "
        "or in a cell at rest, that of the mixed contents.",
        _FILMS,
    ),
]

#: The results of a network's nodes, vessels and devices.
PART_MEANINGS = {
    "level": "The height of the liquid in a vessel, divided by the vessel's height.",
    "rate": "The mass rate through a device, positive from its start to its end.",
    "inlet_temperature": "The temperature at the start of a device.",
    "dry_ice_fraction": "The solid's share of the mass of CO2 that a valve or a leak "
    "releases.",
    "outlet_water_cut": "The water's share of the liquid volume that leaves a device.",
    "opening": "The position of a valve or a leak, from 0 (shut) to 1 (fully open).",
    "speed": "A machine's speed, as a fraction of its full speed.",
    "head": "A machine's polytropic head.",
    "power": "A machine's shaft power.",
    "efficiency": "The fraction of the shaft's work that becomes head.",
    "suction_volume_rate": "The actual volume rate that enters a machine.",
    "gas_volume_fraction": "The gas's share of that volume rate.",
    "surge_margin": "A compressor's rate divided by that of its surge point, minus 1.",
    "overfill_time": "For how long so far a separator's liquid has reached its gas "
    "outlet.",
    "mass": "The mass of fluid in a vessel.",
}
