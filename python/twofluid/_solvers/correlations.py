"""Steady correlations along a whole pipe."""

from __future__ import annotations

from typing import Any

from .._base.choices import flag
from .._dotnet import core
from .solver import Solver


class BeggsBrill(Solver):
    """Beggs and Brill's (1973) holdup and friction, for `Flowline.steady`.

    They replace the line's gas-liquid closures. Phase change, heat and acceleration
    are as in the default solver.

    Parameters
    ----------
    payne : bool
        Whether to apply the corrections of Payne and others (1979), which multiply the
        holdup by 0.924 uphill and by 0.685 downhill.
    """

    def __init__(self, payne: bool = False) -> None:
        self.payne = flag(payne, "payne")

    def _core(self) -> Any:
        return _steady_correlation("BeggsBrillPayne" if self.payne else "BeggsBrill")


class LockhartMartinelli(Solver):
    """Lockhart and Martinelli's (1949) holdup and friction, for `Flowline.steady`.

    They replace the line's gas-liquid closures. The holdup is that of a horizontal
    pipe at every angle.
    """

    def _core(self) -> Any:
        return _steady_correlation("LockhartMartinelli")


def _steady_correlation(name: str) -> Any:
    method = getattr(core("Closures.PointMethod"), name)
    return core("Solvers.SteadyCorrelation")(method)
