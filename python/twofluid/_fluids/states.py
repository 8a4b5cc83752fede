"""What any fluid tells of itself at a pressure and temperature."""

from __future__ import annotations

from typing import Any

from .._base.units import Value, to_si
from .._dotnet import core, translate_errors
from .._errors import InputError
from . import hydrate
from .flash import Flash, copy_flash


class FluidStates:
    """The flashes and hydrate limits of a `Fluid`."""

    _core: Any

    def flash(
        self,
        pressure: Value,
        temperature: Value | None = None,
        *,
        enthalpy: Value | None = None,
        entropy: Value | None = None,
    ) -> Flash:
        """Return the phases at equilibrium.

        Parameters
        ----------
        pressure
            The absolute pressure, Pa.
        temperature, enthalpy, entropy
            Give one of these, in K, J/kg or J/(kg K). The enthalpy and the entropy are
            those of the whole fluid, as another flash reports them.

        Raises
        ------
        InputError
            If the state lies outside the fluid's range.
        """
        p = to_si(pressure, "pressure", "pressure", positive=True)
        if [temperature is None, enthalpy is None, entropy is None].count(False) != 1:
            raise InputError("Give exactly one of temperature, enthalpy and entropy.")
        with translate_errors():
            if temperature is not None:
                t = to_si(temperature, "temperature", "temperature")
                found = self._core.Flash(p, t)
            elif enthalpy is not None:
                h = to_si(enthalpy, "enthalpy", "enthalpy")
                found = core("Thermo.Expansion").FlashAtEnthalpy(self._core, p, h)
            else:
                s = to_si(entropy, "heat_capacity", "entropy")
                found = core("Thermo.Expansion").FlashAtEntropy(self._core, p, s)
            return copy_flash(found, self._core)

    def sound_speed(self, pressure: Value, temperature: Value) -> float:
        """Return the speed of sound, m/s, of all phases together at equilibrium.

        A flash has that of each phase alone.

        Parameters
        ----------
        pressure, temperature
            The absolute pressure, Pa, and the temperature, K.
        """
        return self._response("SoundSpeed", pressure, temperature)

    def joule_thomson(self, pressure: Value, temperature: Value) -> float:
        """Return the whole fluid's dT/dp at constant enthalpy, K/Pa.

        It includes the phase change. A flash has that of each phase alone.

        Parameters
        ----------
        pressure, temperature
            The absolute pressure, Pa, and the temperature, K.
        """
        return self._response("JouleThomson", pressure, temperature)

    def _response(self, name: str, pressure: Value, temperature: Value) -> float:
        p = to_si(pressure, "pressure", "pressure", positive=True)
        t = to_si(temperature, "temperature", "temperature")
        with translate_errors():
            return float(getattr(core("Thermo.Expansion"), name)(self._core, p, t))

    def hydrate_temperature(
        self, pressure: Value, inhibitor: hydrate.Inhibitors = None
    ) -> Any:
        """Return the temperature, K, below which free water turns to hydrate.

        It follows from the composition, or else from the gas's gravity.

        Parameters
        ----------
        pressure
            One absolute pressure, Pa, or a list of them.
        inhibitor
            Mass fractions of the water phase, as in ``{"meg": 0.3}``, of "methanol",
            "meg" and "salt". Those not named are as in the fluid's own water.
        """
        return hydrate.fluid_temperature(self, pressure, inhibitor)

    def inhibitor_dose(
        self,
        pressure: Value,
        temperature: Value,
        inhibitor: str = "meg",
        margin: Value = 0,
    ) -> float:
        """Return the mass fraction of the water phase that prevents hydrates.

        Parameters
        ----------
        pressure, temperature
            The absolute pressure, Pa, and the temperature, K.
        inhibitor
            "meg", "methanol" or "salt".
        margin
            How far above the inhibited hydrate temperature to stay, K.
        """
        return hydrate.fluid_dose(self, pressure, temperature, inhibitor, margin)
