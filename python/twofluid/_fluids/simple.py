"""An ideal gas and slightly compressible liquids."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NoReturn

from .._base.input import Input
from .._base.units import Value, to_si, to_si_or_none
from .._dotnet import core
from .._errors import InputError
from .model import Model

if TYPE_CHECKING:
    from .fluid import Fluid


def _positive(value: Value, kind: str, name: str) -> float:
    return to_si(value, kind, name, positive=True)


class Gas(Input):
    """An ideal gas with constant properties, for `Fluid.simple`.

    Parameters
    ----------
    molar_mass
        The molar mass, kg/mol. That of air is 0.029, or ``"29 g/mol"``.
    viscosity
        The dynamic viscosity, Pa s.
    cp
        Heat capacity, J/(kg K). By default a diatomic gas's, 3.5 R / `molar_mass`.
    conductivity
        The thermal conductivity, W/(m K). The default is Eucken's estimate from the
        viscosity.
    """

    _kinds = {
        "molar_mass": "molar_mass",
        "viscosity": "viscosity",
        "cp": "heat_capacity",
        "conductivity": "conductivity",
    }

    def __init__(
        self,
        molar_mass: Value,
        viscosity: Value,
        cp: Value = None,
        conductivity: Value = None,
    ) -> None:
        self.molar_mass = _positive(molar_mass, "molar_mass", "molar_mass")
        if self.molar_mass > 1:
            raise InputError(
                f"molar_mass = {molar_mass!r} is too heavy for a gas: a plain number "
                f'is in kg/mol. Did you mean "{self.molar_mass:g} g/mol"?'
            )
        self.viscosity = _positive(viscosity, "viscosity", "viscosity")
        self.cp = to_si_or_none(cp, "heat_capacity", "cp", positive=True)
        self.conductivity = to_si_or_none(
            conductivity, "conductivity", "conductivity", positive=True
        )


class Liquid(Input):
    """A slightly compressible liquid with constant properties, for `Fluid.simple`.

    It does not expand with temperature. The defaults are water's.

    Parameters
    ----------
    density
        The density at 1 atm, kg/m3.
    viscosity
        The dynamic viscosity, Pa s.
    sound_speed
        The speed of sound, m/s, which sets the compressibility.
    cp
        Heat capacity, J/(kg K).
    conductivity
        The thermal conductivity, W/(m K).
    """

    _kinds = {
        "density": "density",
        "viscosity": "viscosity",
        "sound_speed": "velocity",
        "cp": "heat_capacity",
        "conductivity": "conductivity",
    }

    def __init__(
        self,
        density: Value,
        viscosity: Value,
        sound_speed: Value = 1480.0,
        cp: Value = 4180.0,
        conductivity: Value = 0.6,
    ) -> None:
        self.density = _positive(density, "density", "density")
        self.viscosity = _positive(viscosity, "viscosity", "viscosity")
        self.sound_speed = _positive(sound_speed, "velocity", "sound_speed")
        self.cp = _positive(cp, "heat_capacity", "cp")
        self.conductivity = _positive(conductivity, "conductivity", "conductivity")


class Simple(Model):
    """The model behind `Fluid.simple`."""

    def __init__(
        self,
        gas: Gas | None,
        liquid: Liquid | None,
        water: Liquid | None,
        **tensions: Value,
    ) -> None:
        for name, phase, kind in (
            ("gas", gas, Gas),
            ("liquid", liquid, Liquid),
            ("water", water, Liquid),
        ):
            if phase is not None and not isinstance(phase, kind):
                raise InputError(
                    f"{name} must be a tf.{kind.__name__}(...) or None, got {phase!r}."
                )
        self.gas, self.liquid, self.water = gas, liquid, water
        self.tensions = {
            name: _positive(value, "surface_tension", name)
            for name, value in tensions.items()
        }

    def build(self) -> Any:
        gas = self.gas and core("Thermo.IdealGas").WithDefaults(
            self.gas.molar_mass, self.gas.viscosity, self.gas.cp, self.gas.conductivity
        )
        liquid, water = (
            each
            and core("Thermo.SimpleLiquid")(
                each.density,
                each.viscosity,
                each.sound_speed,
                each.cp,
                each.conductivity,
            )
            for each in (self.liquid, self.water)
        )
        return core("Thermo.SimpleFluid")(
            gas,
            liquid,
            self.tensions["surface_tension"],
            water,
            self.tensions["oil_water_tension"],
            self.tensions["gas_water_tension"],
        )

    def with_gor(self, fluid: Fluid, gor: float) -> NoReturn:
        raise InputError(
            "A simple fluid has no gas-oil ratio. Give the rates at the boundary: "
            "tf.MassFlow(gas=..., liquid=...)."
        )

    def with_water_cut(self, fluid: Fluid, water_cut: float) -> NoReturn:
        raise InputError(
            "A simple fluid has no water cut. Give it water=tf.Liquid(...), and the "
            "cut at the boundary: tf.MassFlow(gas=..., liquid=..., water_cut=...)."
        )
