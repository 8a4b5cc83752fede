"""The drift-flux solver."""

from __future__ import annotations

from typing import Any

from .._base.choices import choose
from .._base.units import Value
from .._closures.closures import Closures
from .._dotnet import core
from .semi_implicit import SemiImplicit
from .solver import Solver

_LAWS = "zuber-findlay", "bendiksen", "bhagwat-ghajar", "shi"


class DriftFlux(Solver):
    """Steady and transient flow whose slip follows a drift law, u_G = C0 j + u_d.

    It suits wells and risers in bubble, slug and churn flow. It has no stratified flow.

    Parameters
    ----------
    slip : {"zuber-findlay", "bendiksen", "bhagwat-ghajar", "shi"}, optional
        By default the `drift` of the line's `Closures`, else Bhagwat and Ghajar's.
    cfl, max_step
        As in `SemiImplicit`.
    """

    _kinds = {"max_step": "time"}

    def __init__(
        self, slip: str | None = None, cfl: float = 0.8, max_step: Value = None
    ) -> None:
        self.slip = None if slip is None else choose(slip, "slip", _LAWS)
        scheme = SemiImplicit(cfl, max_step)
        self.cfl, self.max_step = scheme.cfl, scheme.max_step

    def _core(self) -> Any:
        solver = core("Solvers.DriftFlux")()
        solver.Slip = Closures(drift=self.slip or "default")._core().Drift
        solver.Scheme = SemiImplicit(self.cfl, self.max_step)._core()
        return solver
