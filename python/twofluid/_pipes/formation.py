"""The ground around a well or a buried line."""

from __future__ import annotations

from typing import Any

from .._base.input import Input
from .._base.units import Value, to_si
from .._dotnet import core


class Formation(Input):
    """Rock around a well, given to `Heat`, whose `ambient` is the undisturbed rock's.

    Parameters
    ----------
    conductivity : float or str
        The thermal conductivity, W/(m K).
    diffusivity : float or str
        The thermal diffusivity, m²/s.
    time : float or str
        How long the well has flowed, s. The steady state has the rock as warm as it is
        by then, and a transient run goes on from there. 0 is undisturbed rock.
    """

    _kinds = {
        "conductivity": "conductivity",
        "diffusivity": "diffusivity",
        "time": "time",
    }

    def __init__(
        self,
        conductivity: Value = 2.3,
        diffusivity: Value = 1e-6,
        time: Value = "30 d",
    ) -> None:
        self.conductivity = to_si(
            conductivity, "conductivity", "conductivity", positive=True
        )
        self.diffusivity = to_si(
            diffusivity, "diffusivity", "diffusivity", minimum=1e-9, maximum=1e-3
        )
        # The rock is resolved as far as heat goes in a century.
        self.time = to_si(time, "time", "time", minimum=0, maximum=3.2e9)

    def _core(self) -> Any:
        return core("Heat.Formation")(self.conductivity, self.diffusivity, self.time)
