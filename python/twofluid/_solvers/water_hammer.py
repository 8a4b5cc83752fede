"""The solver for pressure surges in liquid lines."""

from __future__ import annotations

import math
from typing import Any

from .._base.choices import flag
from .._base.units import Value, to_si, to_si_or_none
from .._dotnet import core
from .._equipment.control import PID, Callback
from .._equipment.devices import Valve
from .._errors import InputError, brief
from .solver import Solver


class WaterHammer(Solver):
    """The method of characteristics, for a line full of one liquid.

    The liquid keeps the properties and temperatures that it starts with. Results also
    have `max_pressure` and `min_pressure`, the extremes anywhere in each cell over
    every step so far, and `wave_speed` and `cavity_volume`.

    Parameters
    ----------
    wave_speed : float or str, optional
        The speed of pressure waves, m/s. By default it follows from the liquid and the
        wall.
    wall_thickness : float or str, optional
        The thickness of an elastic wall, m. By default the wall is rigid.
    youngs_modulus : float or str
        The wall's modulus of elasticity, Pa. The default is that of steel.
    anchored : bool
        Whether the pipe cannot move along its axis. If not, it has expansion joints.
    poisson_ratio : float
        The wall's Poisson ratio, which matters only if the pipe is anchored.
    vapour_pressure : float or str, optional
        The pressure at which vapour cavities open, Pa. By default the fluid's bubble
        point, and water's for a simple liquid.
    valve : Valve, optional
        A valve between the pipe and the outlet's `Pressure`. Its `opening`,
        `stroke_time` and `characteristic` say how it closes.
    """

    _kinds = {
        "wave_speed": "velocity",
        "wall_thickness": "length",
        "youngs_modulus": "pressure_difference",
        "vapour_pressure": "pressure",
    }

    def __init__(
        self,
        wave_speed: Value = None,
        *,
        wall_thickness: Value = None,
        youngs_modulus: Value = 2.07e11,
        anchored: bool = False,
        poisson_ratio: float = 0.3,
        vapour_pressure: Value = None,
        valve: Valve | None = None,
    ) -> None:
        if wave_speed is not None and wall_thickness is not None:
            raise InputError(
                f"wave_speed={wave_speed!r} already includes the wall's effect, which "
                f"wall_thickness={wall_thickness!r} would set. Give one of them."
            )
        self.wave_speed = to_si_or_none(
            wave_speed, "velocity", "wave_speed", minimum=1, maximum=1e4
        )
        self.wall_thickness = to_si_or_none(
            wall_thickness, "length", "wall_thickness", positive=True
        )
        self.youngs_modulus = to_si(
            youngs_modulus, "pressure_difference", "youngs_modulus", minimum=1e5
        )
        self.anchored = flag(anchored, "anchored")
        self.poisson_ratio = to_si(
            poisson_ratio, "number", "poisson_ratio", minimum=0, maximum=0.5
        )
        self.vapour_pressure = to_si_or_none(
            vapour_pressure, "pressure", "vapour_pressure", non_negative=True
        )
        if valve is not None and not isinstance(valve, Valve):
            raise InputError(f"valve must be a tf.Valve or None, got {brief(valve)}.")
        if valve is not None and (
            valve.check or isinstance(valve.opening, (PID, Callback))
        ):
            raise InputError(
                f"WaterHammer moves a valve by its schedule alone, got {valve!r}. "
                "Check valves and controllers belong in a tf.Network, which "
                "SemiImplicit runs."
            )
        self.valve = valve

    def _core(self) -> Any:
        solver = core("Solvers.WaterHammer")()
        solver.WaveSpeed, solver.VapourPressure = self.wave_speed, self.vapour_pressure
        solver.WallThickness = self.wall_thickness or math.inf
        solver.YoungsModulus = self.youngs_modulus
        solver.Anchored, solver.PoissonRatio = self.anchored, self.poisson_ratio
        if self.valve is not None:
            solver.ValveArea = core("Networks.ValveTravel").LiquidArea(
                self.valve._device()
            )
        return solver
