"""Volumes with a pressure and a level of their own."""

from __future__ import annotations

import math
from typing import Any

from .._base.choices import choose
from .._base.input import Input
from .._base.units import Value, to_si, to_si_or_none
from .._dotnet import core
from .._errors import InputError, brief
from .._pipes.heat import Heat
from .._pipes.layers import Layer, to_material


class Vessel(Input):
    """A well-mixed cylinder with flat ends. It is a node of the name that it is given.

    Parameters
    ----------
    diameter, length : float or str
        The inner dimensions, m.
    orientation : {"horizontal", "vertical"}
    heat : Heat, optional
        Its wall and surroundings. The default is no exchange of heat.
    """

    _kinds = {"diameter": "length", "length": "length"}

    def __init__(
        self,
        diameter: Value,
        length: Value,
        *,
        orientation: str = "horizontal",
        heat: Heat | None = None,
    ) -> None:
        self.diameter = to_si(diameter, "length", "diameter", positive=True)
        self.length = to_si(length, "length", "length", positive=True)
        orientation = choose(orientation, "orientation", ("horizontal", "vertical"))
        if heat is not None and (not isinstance(heat, Heat) or heat._fixed is not None):
            raise InputError(
                "heat must be None or a tf.Heat that is not isothermal, got "
                f"{brief(heat)}."
            )
        self.orientation, self.heat = orientation, heat

    @staticmethod
    def tree(
        volume: Value, steel_mass: Value, heat_loss: float, ambient: Value
    ) -> Vessel:
        """A tree or a manifold: a small volume in a mass of steel that loses heat.

        Parameters
        ----------
        volume : float or str
            The volume of fluid in it, m³. It is taken as a bore twenty diameters long.
        steel_mass : float or str
            The mass of carbon steel that the fluid keeps warm, kg.
        heat_loss : float
            The steady heat loss per kelvin of the fluid above the surroundings, W/K.
        ambient : float or str
            The temperature of the surroundings, K.
        """
        slenderness, steel = 20, to_material("carbon_steel", "steel")
        inside = to_si(volume, "volume", "volume", positive=True)
        mass = to_si(steel_mass, "mass", "steel_mass", positive=True)
        loss = to_si(heat_loss, "number", "heat_loss", non_negative=True)
        bore = (4 * inside / (math.pi * slenderness)) ** (1 / 3)
        length = bore * (slenderness + 0.5)  # of a pipe with the shell's and ends' area
        outer = math.sqrt(bore**2 + 4 * mass / (math.pi * steel.density * length))
        most = 2 * math.pi * steel.conductivity * length / math.log(outer / bore)
        if loss >= most:
            raise InputError(
                f"heat_loss = {heat_loss!r} W/K is more than the {most:.4g} W/K that "
                "the steel alone would pass. Give less."
            )
        wall = Layer(steel, (outer - bore) / 2)
        # Fast flow through the bore keeps the steel as warm as the fluid.
        u, film = loss / (math.pi * bore * length), 5000
        heat = Heat(ambient, u=u, wall=wall, inner=film)
        return Vessel(bore, slenderness * bore, heat=heat)

    def _core(self) -> Any:
        vessel = core("Networks.Vessel")(self.diameter, self.length)
        vessel.Vertical = self.orientation == "vertical"
        if self.heat is not None:
            vessel.Surroundings = self.heat._core()
        return vessel


class Separator(Vessel):
    """A vessel whose phases lie in layers.

    Named "sep", it is fed at the node "sep" and drawn from at "sep.gas" and
    "sep.liquid", or with three phases at "sep.gas", "sep.oil" and "sep.water".

    Parameters
    ----------
    diameter, length, orientation, heat
        As for a `Vessel`.
    level : float
        The height of the liquid's surface at the start, as a fraction of the vessel's
        height.
    water_level : float, optional
        The height of the water's surface, in the same way. By default the liquid has
        the water cut of the inflow.
    """

    _kinds = {"level": "fraction", "water_level": "fraction"}

    def __init__(
        self,
        diameter: Value,
        length: Value,
        *,
        orientation: str = "horizontal",
        level: Value = 0.5,
        water_level: Value = None,
        heat: Heat | None = None,
    ) -> None:
        super().__init__(diameter, length, orientation=orientation, heat=heat)
        self.level = to_si(level, "fraction", "level", minimum=0.05, maximum=0.95)
        self.water_level = to_si_or_none(
            water_level, "fraction", "water_level", minimum=0, maximum=self.level
        )

    def _core(self) -> Any:
        vessel = super()._core()
        vessel.Separates = True
        vessel.Level, vessel.WaterLevel = self.level, self.water_level
        return vessel
