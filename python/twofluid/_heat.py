"""How a pipe exchanges heat with its surroundings."""

from __future__ import annotations

from typing import Any

from ._dotnet import core
from ._input import Input, constructor
from ._units import Value, to_si


class Heat(Input):
    """Heat exchange through the wall.

    Parameters
    ----------
    ambient : float or str
        Temperature of the surroundings, K.
    u : float or str
        Overall heat transfer coefficient on the inner wall's area, W/m²K.
    """

    _kinds = {
        "ambient": "temperature",
        "u": "heat_transfer",
        "temperature": "temperature",
    }
    _fixed: float | None = None

    def __init__(self, ambient: Value, u: Value) -> None:
        self.ambient = to_si(ambient, "temperature", "ambient")
        self.u = to_si(u, "heat_transfer", "u", non_negative=True)

    @classmethod
    @constructor
    def isothermal(cls, temperature: Value) -> Heat:
        """The fluid stays at one temperature, K, and no energy equation is solved."""
        heat = cls.__new__(cls)
        heat._fixed = to_si(temperature, "temperature", "temperature")
        return heat

    def _core(self) -> Any:
        if self._fixed is not None:
            return core("Heat.Surroundings").Isothermal(self._fixed)
        return core("Heat.Surroundings").Overall(self.u, self.ambient)
