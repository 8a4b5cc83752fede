"""The solver for phases that are out of equilibrium."""

from __future__ import annotations

from typing import Any

from .._base.choices import flag
from .._base.units import Value
from .._dotnet import core
from .semi_implicit import SemiImplicit, Steady
from .solver import Solver


class NonEquilibrium(Solver):
    """Gas and liquid with their own temperatures and compositions.

    Heat and components cross the interface through a film on each side, at rates that
    follow the flow pattern. Results gain `gas_temperature`, `liquid_temperature`,
    ``gas_composition[name]``, ``liquid_composition[name]`` and the rates of transfer.

    Parameters
    ----------
    mass_transfer : bool
        Whether components cross the interface. If they do, a fluid that changes phase
        must be given by its composition.
    heat_transfer : bool
        Whether heat crosses the interface. If it does not, the liquid supplies all
        latent heat.
    cfl, max_step, steady
        As for `SemiImplicit`.
    """

    _kinds = {"max_step": "time"}

    def __init__(
        self,
        mass_transfer: bool = True,
        heat_transfer: bool = True,
        *,
        cfl: float = 0.8,
        max_step: Value = None,
        steady: Steady | None = None,
    ) -> None:
        self.mass_transfer = flag(mass_transfer, "mass_transfer")
        self.heat_transfer = flag(heat_transfer, "heat_transfer")
        stepping = SemiImplicit(cfl, max_step, steady=steady)
        self.cfl, self.max_step, self.steady = stepping.cfl, stepping.max_step, steady

    def _core(self) -> Any:
        solver = core("Solvers.NonEquilibrium")()
        solver.MassTransfer = self.mass_transfer
        solver.HeatTransfer = self.heat_transfer
        stepping = SemiImplicit(self.cfl, self.max_step, steady=self.steady)
        solver.Stepping = stepping._core()
        return solver
