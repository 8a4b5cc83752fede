"""The default solver, and the limits on its steady state."""

from __future__ import annotations

import math
from typing import Any

from .._base.choices import flag
from .._base.units import Value, to_count, to_si
from .._dotnet import core
from .._errors import InputError, brief
from .solver import Solver, to_share, to_time_limit


class Steady(Solver):
    """Limits on the two-fluid steady solver.

    Parameters
    ----------
    relaxation : float
        The fraction of each correction to the pressure that is applied, above 0 and up
        to 1. A lower value converges more slowly and more surely, to the same result.
    max_iterations : int
        The number of iterations after which `SolverError` is raised.
    time_limit : float or str, optional
        Wall-clock seconds past which `SolverError` is raised.
    """

    _kinds = {"time_limit": "time"}

    def __init__(
        self,
        relaxation: float = 1,
        max_iterations: int = 2000,
        time_limit: Value = None,
    ) -> None:
        self.relaxation = to_share(relaxation, "relaxation")
        self.max_iterations = to_count(max_iterations, "max_iterations")
        self.time_limit = to_time_limit(time_limit, "time_limit")

    def _options(self) -> Any:
        options = core("Solvers.SteadyOptions")()
        options.Relaxation, options.MaxIterations = self.relaxation, self.max_iterations
        options.TimeLimit = self.time_limit or math.inf
        return options

    def _core(self) -> Any:
        return SemiImplicit(steady=self)._core()


class SemiImplicit(Solver):
    """The default solver. The flow's speed limits its time step, and sound does not.

    Parameters
    ----------
    cfl : float
        The Courant number: the fraction of a cell that the fastest phase or gravity
        wave may cross in a step, above 0 and up to 1.
    max_step : float or str, optional
        The longest step, s.
    steady : Steady, optional
        How the steady state is found.
    compositional : bool
        Whether the phases carry each component and every cell is flashed, in place of
        one table for the fluid. Results gain ``gas_composition[name]`` and the like.
    relaxation_time : float or str
        The time constant, s, with which condensation or evaporation approaches
        equilibrium. By default the phases are always at equilibrium.
    """

    _kinds = {"max_step": "time", "relaxation_time": "time"}

    def __init__(
        self,
        cfl: float = 0.8,
        max_step: Value = None,
        *,
        steady: Steady | None = None,
        compositional: bool = False,
        relaxation_time: Value = 0,
    ) -> None:
        self.compositional = flag(compositional, "compositional")
        self.relaxation_time = to_si(
            relaxation_time, "time", "relaxation_time", non_negative=True
        )
        if self.compositional and self.relaxation_time > 0:
            raise InputError(
                f"relaxation_time={relaxation_time!r} goes with the fluid's table, not "
                "with compositional=True. For components that cross at a finite rate, "
                "use tf.NonEquilibrium()."
            )
        self.cfl = to_share(cfl, "cfl")
        self.max_step = to_time_limit(max_step, "max_step")
        if steady is not None and not isinstance(steady, Steady):
            raise InputError(
                f"steady must be a tf.Steady or None, got {brief(steady)}."
            )
        self.steady = steady

    def _core(self) -> Any:
        solver = core("Solvers.SemiImplicit")()
        solver.Cfl, solver.MaxStep = self.cfl, self.max_step or math.inf
        solver.Compositional = self.compositional
        solver.RelaxationTime = self.relaxation_time
        if self.steady is not None:
            solver.SteadyOptions = self.steady._options()
        return solver
