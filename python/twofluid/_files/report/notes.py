"""All that a result has to warn of."""

import warnings
from typing import Any

import numpy as np

from ..._assurance.states import check_equations, check_films
from ..._base.summary import time_text
from .. import case


def warnings_of(result: Any) -> list[str]:
    """What the inputs warn of when they are built, and what the run shows."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        case.loads(case.of_result(result))
        if all(pipe._cells.whole for pipe in result._pipes().values()):
            check_films(result)
            check_equations(result)
    found = [str(w.message) for w in caught if issubclass(w.category, UserWarning)]
    for name, pipe in result._pipes().items():
        if not (np.ndim(pipe.time) and pipe._cells.whole):
            continue
        if (cycle := pipe.severe_slugging)._lone_swing:
            found.append(f"In {name!r}: " * bool(name) + f"{cycle!r}.")
        elif cycle:
            found.append(
                f"{repr(name) if name else 'The line'} slugs severely: its pressure "
                f"drop swings by {cycle.amplitude / 1e5:.3g} bar every "
                f"{time_text(cycle.period)}."
            )
    return list(dict.fromkeys([*result.notes, *found]))
