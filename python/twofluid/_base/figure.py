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
