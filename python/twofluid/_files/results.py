"""Results as NetCDF, with their units, their case and the version inside."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._line.flowline import Flowline
from .._results.history import History
from .._results.profile import Profile
from .._results.result import Frames, Result
from . import case, version
from .netcdf import Contents, Variable
from .network_results import network_result, network_variables
from .pipe_results import about_variable, pipe_values, pipe_variables


def header(result: Any) -> dict[str, Any]:
    """The attributes of a result's file."""
    return {
        "twofluid_file": "result",
        **version.stamp("result"),
        "case": case.dumps(result._model, result._settings),
        "notes": "\n".join(getattr(result, "notes", ())),
        "steps": float(result.steps if np.ndim(result.time) else 0),
    }


def variables_of(result: Any) -> dict[str, Variable]:
    """The variables of a result's file."""
    leading = ("time",) * np.ndim(result.time)
    time = {"time": Variable(leading, result.time, about_variable("time"))}
    if isinstance(result, Result):
        return time | pipe_variables(result)
    return time | network_variables(result)


def from_contents(contents: Contents) -> Any:
    """The result that a file holds."""
    attributes = contents.attributes
    model = case.loads(attributes["case"])
    steps = attributes.get("steps", 0)
    if "steps" in contents.variables:  # a run that is still going, or was killed
        steps = contents.variables["steps"].values[-1]
    result: Any
    if isinstance(model, Flowline):
        result = _pipe_result(contents.variables, model, int(steps))
    else:
        notes = attributes["notes"].splitlines()
        result = network_result(contents.variables, model, int(steps), notes)
    result._settings = model.run_settings
    return result


def _pipe_result(variables: dict[str, Variable], line: Flowline, steps: int) -> Result:
    time, (cells, values) = variables["time"].values, pipe_values(variables)
    if not time.ndim:
        return Profile._of(values, float(time), cells, line)
    history = History._of(Frames(time, values), line, steps)
    history._cells = cells
    return history
