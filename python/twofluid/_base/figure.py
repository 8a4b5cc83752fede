"""The figure that every plot returns."""

import math
from typing import Any

import matplotlib.figure
import matplotlib.pyplot as plt
import matplotlib.ticker


class Figure(matplotlib.figure.Figure):
    """Appears once in a notebook, where a plain one that ends a cell appears twice."""

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        # The inline backend draws each figure that is still open when the cell ends.
        if "inline" in plt.get_backend():
            plt.close(self)
        return {}


class CoarseLocator(matplotlib.ticker.AutoLocator):
    """Shows a value that changes only by rounding as a level line."""

    def nonsingular(self, v0: float, v1: float) -> Any:
        if math.isclose(v0, v1, rel_tol=1e-7):
            v1 = v0
        return super().nonsingular(v0, v1)


class PlainFormatter(matplotlib.ticker.ScalarFormatter):
    """Writes 3,500,000 in full, where the usual one puts 1e6 above the axis."""

    def __init__(self) -> None:
        super().__init__(useOffset=False)
        self.set_powerlimits((-6, 9))

    def __call__(self, x: float, pos: int | None = None) -> str:
        text = str(super().__call__(x, pos))
        is_whole = text.lstrip("−-").isdigit() and not self.get_offset()
        is_long = abs(self.axis.get_view_interval()).max() >= 1e4
        return self.fix_minus(f"{x + 0.0:,.0f}") if is_whole and is_long else text
