"""The solver that resolves sound waves."""

from __future__ import annotations

import math
from typing import Any

from .._base.choices import choose
from .._base.units import Value
from .._dotnet import core
from .solver import Solver, to_share, to_time_limit

# Each name, with the solver's own for it.
_FLUXES = {"ausm+": "AusmPlus", "hll": "Hll", "roe": "Roe", "upwind": "Upwind"}
_LIMITERS = {"minmod": "Minmod", "van_leer": "VanLeer", "superbee": "Superbee"}
_INTEGRATORS = {"euler": "Euler", "rk2": "Rk2", "ssp_rk3": "SspRk3", "rk4": "Rk4"}


class Explicit(Solver):
    """A conservative finite-volume solver for ruptures, shocks and valve slams.

    It resolves sound, so its steps are far shorter than `SemiImplicit`'s. It carries
    gas and one liquid. Its steady state is the default solver's.

    Parameters
    ----------
    flux : {"ausm+", "hll", "roe", "upwind"}
        AUSM+ in its all-speed form; HLL with the contact restored; Roe's linearised
        Riemann solver; or upwinding along the characteristics.
    limiter : {"van_leer", "minmod", "superbee", None}
        The limiter of the slopes within a cell (MUSCL), which make the scheme second
        order. None gives first order.
    integrator : {"rk4", "ssp_rk3", "rk2", "euler"}
        The Runge-Kutta method.
    cfl : float, optional
        The Courant number: the fraction of a cell that sound may cross in a step, above
        0 and up to 1. By default 0.8, 0.7, 0.5 and 0.2 for those integrators.
    max_step : float or str, optional
        The longest step, s.
    """

    _kinds = {"max_step": "time"}

    def __init__(
        self,
        flux: str = "ausm+",
        limiter: str | None = "van_leer",
        integrator: str = "rk4",
        cfl: float | None = None,
        max_step: Value = None,
    ) -> None:
        self.flux = choose(flux, "flux", _FLUXES)
        self.limiter = None
        if limiter is not None:
            self.limiter = choose(limiter, "limiter", _LIMITERS, " or None")
        self.integrator = choose(integrator, "integrator", _INTEGRATORS)
        self.cfl = None if cfl is None else to_share(cfl, "cfl")
        self.max_step = to_time_limit(max_step, "max_step")

    def _core(self) -> Any:
        solver = core("Solvers.Explicit")()
        solver.Flux = getattr(core("Solvers.FluxScheme"), _FLUXES[self.flux])
        limiter = _LIMITERS[self.limiter] if self.limiter else "None"
        solver.Limiter = getattr(core("Solvers.SlopeLimiter"), limiter)
        integrator = _INTEGRATORS[self.integrator]
        solver.Integrator = getattr(core("Solvers.TimeIntegrator"), integrator)
        solver.Cfl, solver.MaxStep = self.cfl, self.max_step or math.inf
        return solver
