"""The figure that every plot returns."""

from typing import Any

import matplotlib.figure
import matplotlib.pyplot as plt


class Figure(matplotlib.figure.Figure):
    """Appears once in a notebook, where a plain one that ends a cell appears twice."""

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        # The inline backend draws each figure that is still open when the cell ends.
        if "inline" in plt.get_backend():
            plt.close(self)
        return {}
