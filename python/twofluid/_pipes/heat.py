"""A pipe's wall and surroundings."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._base.choices import choose, flag
from .._base.input import Input, constructor, once
from .._base.plausible import check_temperature
from .._base.schedule import Schedule
from .._base.units import Array, Value, is_sequence, to_si, to_si_or_none
from .._dotnet import core, to_net, translate_errors
from .._errors import InputError, brief
from .along import by_distance, items, line_value_to_net, to_line_value
from .formation import Formation
from .layers import Layer, Material, to_layers, to_material

#: Overall coefficients, W/m²K.
PRESETS = {
    "none": 150.0,
    "uninsulated_subsea": 25.0,
    "pu_foam": 10.0,
    "multi_layer": 5.0,
    "pipe_in_pipe": 2.0,
    "vit": 0.5,
    "buried_onshore": 3.0,
    "exposed_onshore": 75.0,
}
_FILMS = {"gnielinski": "Gnielinski", "dittus_boelter": "DittusBoelter"}

#: The ambient temperature of a wall that passes no heat to it, K.
_UNUSED = 288.15


class Heat(Input):
    """Heat exchange through the wall. Give one of `u`, `preset` and `layers`.

    `ambient`, `u` and `heating` may vary along the pipe: give a dict by distance, which
    is linear between its points, or a list with a value for each cell. `ambient` and
    `heating` may be a `Schedule`, or a dict of them. `along` joins different walls.

    Parameters
    ----------
    ambient : float or str
        Temperature of the surroundings, K.
    u : float or str, optional
        Overall heat transfer coefficient on the inner wall's area, W/m²K.
    preset : str, optional
        A typical `u`: "none" (bare steel in the sea, 150), "exposed_onshore" (75),
        "uninsulated_subsea" (25), "pu_foam" (10), "multi_layer" (5), "buried_onshore"
        (3), "pipe_in_pipe" (2) or "vit" (0.5).
    layers : list of Layer, optional
        The wall's layers, from the inside out. They conduct and store heat.
    outer_coefficient : float or str, optional
        The heat transfer coefficient of the outer film, on the outer area, W/m²K. Give
        at most one of this, `current`, `wind` and `burial`; with none, that surface is
        at `ambient`.
    current, wind : float or str, optional
        The speed of sea water or air across the pipe, m/s; 0 for free convection.
    burial : float or str, optional
        The depth of the pipe's centre below the ground or seabed, m.
    soil : str or Material
        What the pipe is buried in. It conducts heat and stores it.
    formation : Formation, optional
        The rock around a well, outside any `layers`. With `burial`, it is the soil.
    soil_resistance : float
        A further resistance outside the wall, on the inner wall's area, m²K/W.
    inner : float or str
        The inner film: "gnielinski", "dittus_boelter", or a coefficient, W/m²K.
    wall : Layer or list of Layer, optional
        With `u` or `preset`: the pipe's steel, which then stores heat.
    heating : float or str
        Electrical power released in the innermost layer, W/m.
    joule_thomson : bool
        Whether the gas cools as friction lowers its pressure.

    Examples
    --------
    >>> Heat("4 C", layers=[Layer("carbon_steel", "15 mm")], current=0.3).current
    0.3
    """

    _kinds = {
        **dict.fromkeys(["ambient", "temperature"], "temperature"),
        **dict.fromkeys(["u", "outer_coefficient", "inner"], "heat_transfer"),
        **dict.fromkeys(["current", "wind"], "velocity"),
        **dict.fromkeys(["burial", "insulation", "concrete", "steel"], "length"),
        "heating": "power_per_length",
        "value": "heat_flux",
    }
    _fixed: float | None = None
    _stretches: dict[float, Heat] | None = None
    _flux: Any = 0.0

    def __init__(
        self,
        ambient: Value,
        u: Value = None,
        preset: str | None = None,
        layers: Sequence[Layer] | None = None,
        outer_coefficient: Value = None,
        *,
        current: Value = None,
        wind: Value = None,
        burial: Value = None,
        soil: str | Material = "soil",
        soil_resistance: Value = 0,
        inner: Value = "gnielinski",
        wall: Layer | Sequence[Layer] | None = None,
        heating: Value = 0,
        joule_thomson: bool = True,
        formation: Formation | None = None,
    ) -> None:
        outside = dict(
            outer_coefficient=outer_coefficient,
            current=current,
            wind=wind,
            burial=burial,
        )
        rock = {"formation": formation} if burial is None else {}
        _check_combination(
            dict(u=u, preset=preset, layers=layers), outside | rock, wall
        )
        if formation is not None and not isinstance(formation, Formation):
            raise InputError(
                f"formation must be a tf.Formation, got {brief(formation)}."
            )
        self.formation = formation
        self.ambient = to_line_value(ambient, "temperature", "ambient")
        check_temperature(self.ambient, "ambient")
        if preset is not None:
            u = PRESETS[choose(preset, "preset", PRESETS)]
        self.u = None if u is None else _coefficient(u)
        self.layers = () if layers is None else to_layers(layers, "layers")
        self.wall = () if wall is None else to_layers(wall, "wall")
        self.outer_coefficient, self.current, self.wind, self.burial = (
            to_si_or_none(v, self._kinds[name], name, non_negative=True)
            for name, v in outside.items()
        )
        self.soil = to_material(soil, "soil")
        if self.soil.viscosity is not None:
            raise InputError(f"soil={soil!r} is a fluid. Give current= or wind=.")
        self.soil_resistance = to_si(
            soil_resistance, "number", "soil_resistance", non_negative=True
        )
        self.inner: str | float
        if isinstance(inner, str) and inner.strip()[:1].isalpha():
            self.inner = choose(inner, "inner", _FILMS, ", or a coefficient")
        else:
            self.inner = to_si(inner, "heat_transfer", "inner", positive=True)
        self.heating = to_line_value(heating, "power_per_length", "heating")
        self.joule_thomson = flag(joule_thomson, "joule_thomson")

    @classmethod
    def _like(cls, other: Heat, **changes: Any) -> Heat:
        """A copy for a `constructor` to return."""
        heat = cls.__new__(cls)
        vars(heat).update(vars(other), **changes)
        return heat

    def _on_cells(self, centres: Array) -> Heat:
        """A copy for another mesh: values for the cells at `centres` go by distance."""
        changes: dict[str, Any] = {}
        for name, value in self._recipe.arguments.items():
            if name == "stretches":
                changes[name] = {x: h._on_cells(centres) for x, h in value.items()}
            elif name in self._kinds and is_sequence(value) and len(value) > 1:
                changes[name] = dict(zip(centres.tolist(), value))
        return self.replace(**changes) if changes else self

    @classmethod
    @constructor
    def isothermal(cls, temperature: Value) -> Heat:
        """The fluid stays at one temperature, K, and no energy equation is solved."""
        fixed = to_si(temperature, "temperature", "temperature")
        return cls._like(cls(fixed, u=0), _fixed=fixed)

    @classmethod
    @constructor
    def adiabatic(cls, joule_thomson: bool = True) -> Heat:
        """No heat crosses the wall, as with ``heat=None``."""
        return cls(_UNUSED, u=0, joule_thomson=joule_thomson)

    @classmethod
    @constructor
    def wall_temperature(cls, temperature: Value, inner: Value = "gnielinski") -> Heat:
        """The inner surface is held at a temperature, K, given as `ambient` is."""
        held = to_line_value(temperature, "temperature", "temperature")
        return cls._like(cls(held, u=0, inner=inner), u=None)

    @classmethod
    @constructor
    def flux(cls, value: Value) -> Heat:
        """The wall gives the fluid a heat flux, W/m², which may vary as `heating`."""
        flux = to_line_value(value, "heat_flux", "flux")
        return cls._like(cls(_UNUSED, u=0), _flux=flux)

    @staticmethod
    def subsea(
        ambient: Value = "4 C",
        insulation: Value = "50 mm",
        concrete: Value = "40 mm",
        material: str | Material = "pu_foam",
        steel: Value = "15 mm",
        current: Value = 0.3,
    ) -> Heat:
        """Steel, 0.4 mm of epoxy, insulation and concrete, in a sea current.

        Parameters
        ----------
        ambient, current
            As for `Heat`.
        insulation, concrete, steel : float or str
            Thicknesses, m; 0 leaves a layer out.
        material : str or Material
            The material of the insulation.
        """
        stack = [
            ("steel", "carbon_steel", steel),
            ("coating", "fbe", 4e-4),
            ("insulation", material, insulation),
            ("concrete", "concrete", concrete),
        ]
        layers = [
            Layer(solid, thickness)
            for name, solid, thickness in stack
            if to_si(thickness, "length", name, non_negative=True)
        ]
        return Heat(ambient, layers=layers, current=current)

    @classmethod
    @constructor
    def along(cls, stretches: Mapping[Any, Heat]) -> Heat:
        """Different walls, each by the distance where it begins, the first at 0.

        A cell has the wall that holds its centre.

        Examples
        --------
        >>> heat = Heat.along({0: Heat("4 C", u=2), "9 km": Heat("8 C", u=50)})
        """
        found = (
            by_distance(stretches, "along") if isinstance(stretches, Mapping) else {}
        )
        walls = [h for h in found.values() if isinstance(h, Heat) and not h._stretches]
        if 0 not in found or len(walls) < len(found):
            raise InputError(
                f"Heat.along got {brief(stretches)}. Give walls by the distance where "
                "each "
                'begins, as in {0: tf.Heat(...), "5 km": tf.Heat(...)}.'
            )
        if len({h.joule_thomson for h in walls}) > 1 or any(h._fixed for h in walls):
            raise InputError(
                "isothermal and joule_thomson apply to a whole pipe, so the stretches "
                "of Heat.along cannot differ in them. Use Heat.wall_temperature."
            )
        heat = cls.__new__(cls)
        heat._stretches, heat.joule_thomson = found, walls[0].joule_thomson
        return heat

    @property
    def _walls(self) -> dict[float, Heat]:
        """Each wall by the distance where it begins."""
        return self._stretches or {0.0: self}

    def _is_plain(self) -> bool:
        """Whether one coefficient and one temperature say it all."""
        if self._stretches or self.wall or self.soil_resistance:
            return False
        values = self.u, self.ambient, self.heating, self._flux
        plain = all(isinstance(value, float) for value in values)
        return plain and not any(values[2:]) and self.inner == "gnielinski"

    def _wall(self) -> Any:
        """The C# `Wall` of a single stretch."""
        wall = core("Heat.Wall")(line_value_to_net(self.ambient))
        wall.Layers = [layer._core() for layer in self.layers + self.wall]
        wall.Coefficient = None if self.u is None else line_value_to_net(self.u)
        if isinstance(self.inner, str):
            wall.Film = getattr(core("Heat.FilmModel"), _FILMS[self.inner])
        else:
            wall.InnerCoefficient = self.inner
        wall.OuterCoefficient, wall.Burial = self.outer_coefficient, self.burial
        wall.Current, wall.Wind = self.current, self.wind
        wall.SoilConductivity = self.soil.conductivity
        wall.SoilHeatCapacity = self.soil.density * self.soil.cp
        wall.Formation = None if self.formation is None else self.formation._core()
        wall.SoilResistance = self.soil_resistance
        wall.Heating = line_value_to_net(self.heating)
        wall.HeatFlux = line_value_to_net(self._flux)
        return wall

    @once
    def _core(self) -> Any:
        """The C# `Surroundings`."""
        surroundings = core("Heat.Surroundings")
        if self._fixed is not None:
            return surroundings.Isothermal(self._fixed)
        with translate_errors():
            if self._is_plain():
                made = surroundings.Overall(self.u, self.ambient)
            else:
                made = surroundings.Along(
                    to_net(np.array(list(self._walls))),
                    [heat._wall() for heat in self._walls.values()],
                )
        made.JouleThomson = self.joule_thomson
        return made


def _coefficient(u: Value) -> Any:
    value = to_line_value(u, "heat_transfer", "u", non_negative=True)
    if any(isinstance(item, Schedule) for item in items(value)):
        raise InputError(f"u = {u!r}: it cannot change with time; ambient can.")
    return value


def _check_combination(
    walls: dict[str, Any], outside: dict[str, Any], steel: Any
) -> None:
    kind = [name for name, value in walls.items() if value is not None]
    films = [name for name, value in outside.items() if value is not None]
    if len(kind) > 1 or not kind + films:
        raise InputError(
            "Heat takes one of u=, preset= and layers=; got "
            f"{' and '.join(kind) or 'none of these'}. To give a wall of known u the "
            "heat capacity of its steel, add wall=tf.Layer(...)."
        )
    if len(films) > 1:
        raise InputError(f"{' and '.join(films)} each describe the outside. Give one.")
    overall = kind in (["u"], ["preset"])
    if overall and films:
        raise InputError(
            f"{kind[0]} is overall, so it already counts the outside. Leave out "
            f"{films[0]}, give layers=, or add soil_resistance=."
        )
    if steel is not None and not overall:
        raise InputError("wall= goes with u= or preset=. List the steel in layers=.")
