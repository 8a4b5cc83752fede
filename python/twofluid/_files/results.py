"""Results as NetCDF, with their units, their case and the version inside."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from .._atomic import PathLike, to_path
from .._errors import InputError
from .._flowline import Flowline
from .._olga import RESULTS, write_olga
from .._results.history import History
from .._results.profile import Profile
from .._results.result import Cells, Frames, Result
from .._results.variables import CODES, COLUMNS, NUMBERS, describe
from .._tracking import tables
from .._unit_table import KINDS
from . import case, netcdf, version
from .netcdf import Contents, Variable

_CELLS = {
    "distance": ("Distance", "m"),
    "elevation": ("Elevation", "m"),
    "cell_length": ("Length of the cell", "m"),
    "cell_area": ("Area of the bore", "m2"),
}
#: Ends the name of the dimension of a table of slugs or pigs.
ROWS = "_row"
_TABLE_UNITS = {
    **dict.fromkeys(["time", "arrival_time", "stalled"], "s"),
    **dict.fromkeys(["length", "tail", "position"], "m"),
    **dict.fromkeys(["volume", "liquid_ahead", "delivered", "wax"], "m3"),
    "velocity": "m/s",
}


def save_result(result: Any, path: PathLike) -> None:
    """Write a result in the format that the suffix names."""
    suffix = check_suffix(path)
    if suffix == ".nc":
        contents = Contents(header(result), variables_of(result))
        netcdf.write(path, contents, "time" * np.ndim(result.time))
    elif suffix == ".csv":
        _write_csv(result, path)
    elif suffix == ".xlsx":
        from .workbook import write_workbook

        write_workbook(result, path)
    elif suffix in (".html", ".htm"):
        from .report import write_report

        write_report(result, path)
    else:
        write_olga(result, path)


def check_suffix(path: PathLike) -> str:
    """The suffix of a name that a result can be saved under."""
    suffix = to_path(path).suffix.lower()
    if suffix not in (".nc", ".csv", ".xlsx", ".html", ".htm", *RESULTS):
        raise InputError(
            f"Cannot tell the format of {str(path)!r}. End the name in .nc, which "
            "tf.load reads back, or in .csv, .xlsx, .html, .tpl or .ppl."
        )
    return suffix


def _write_csv(result: Any, path: PathLike) -> None:
    if isinstance(result, Result):
        result.to_csv(path)
    else:
        from .network_results import write_csv

        write_csv(result, path)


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
    time = {"time": Variable(leading, result.time, _about("time"))}
    if isinstance(result, Result):
        return time | pipe_variables(result)
    from .network_results import network_variables

    return time | network_variables(result)


def pipe_variables(result: Result, suffix: str = "") -> dict[str, Variable]:
    """A pipe's cells and values, with `suffix` on every name and dimension."""
    leading, along = ("time",) * np.ndim(result.time), ("distance" + suffix,)
    found = {
        name: Variable(along, values, {"long_name": label, "units": unit})
        for (name, (label, unit)), values in zip(_CELLS.items(), result._cells)
    }
    found["distance"].attributes["whole"] = int(result._cells.whole)
    for name in result._stored(COLUMNS):
        about = _about(name) | {"coordinates": "elevation" + suffix}
        found[name] = Variable(leading + along, result._values[name], about)
    for name in result._names(NUMBERS):
        found[name] = Variable(leading, result.get(name), _about(name))
    tracked = result._stored(tables.COLUMNS)
    found["distance"].attributes["tables"] = " ".join(tracked)
    for name in tracked:
        rows = result._values[name]
        for column, values in zip(tables.COLUMNS[name], rows.T if len(rows) else ()):
            about = {"units": _TABLE_UNITS.get(column, "1")}
            found[f"{name}.{column}"] = Variable((name + suffix + ROWS,), values, about)
    return {name + suffix: variable for name, variable in found.items()}


def _about(name: str) -> dict[str, Any]:
    variable = describe(name)
    about = {"long_name": variable.label, "units": KINDS[variable.kind].si or "1"}
    if name not in CODES:
        return about
    meanings = " ".join(map(str, CODES[name])).lower()
    codes = np.arange(float(len(CODES[name])))
    return about | {"flag_values": codes, "flag_meanings": meanings}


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
        from .network_results import network_result

        notes = attributes["notes"].splitlines()
        result = network_result(contents.variables, model, int(steps), notes)
    result._settings = model.run_settings
    return result


def pipe_values(
    variables: dict[str, Variable], suffix: str = ""
) -> tuple[Cells, dict[str, Any]]:
    """The reverse of `pipe_variables`."""
    time = variables["time"].values
    values: dict[str, Any] = {}
    whole = bool(variables["distance" + suffix].attributes["whole"])
    distance, elevation, length, area = (variables[n + suffix].values for n in _CELLS)
    cells = Cells(distance, elevation, length, area, whole)
    stored = [name.removesuffix(suffix) for name in variables if name.endswith(suffix)]
    for name in [*COLUMNS, *NUMBERS, *COLUMNS.among(stored), *NUMBERS.among(stored)]:
        if name + suffix in variables:
            found = variables[name + suffix].values
            if found.shape != time.shape + distance.shape * (name in COLUMNS):
                raise ValueError(f"{name} has the shape {found.shape}")
            values[name] = found if found.ndim else float(found)
    for name in variables["distance" + suffix].attributes["tables"].split():
        keys = [f"{name}.{column}{suffix}" for column in tables.COLUMNS.get(name, ())]
        if keys:
            columns = [
                variables[k].values if keys[0] in variables else [] for k in keys
            ]
            values[name] = np.array(columns, dtype=float).T
    if missing := {"inlet_pressure", "outlet_pressure", "mass"} - set(values):
        raise KeyError(min(missing))
    if not time.size or time.ndim > 1:
        raise ValueError(f"time has the shape {time.shape}")
    # Bytes that were lost or added in a copy shift every number that follows them.
    sizes = np.r_[length, area, values["inlet_pressure"], values["mass"]]
    if not np.all((sizes > 1e-30) & (sizes < 1e30)):
        raise ValueError("its cells, pressures or masses are impossible")
    return cells, values


def _pipe_result(variables: dict[str, Variable], line: Flowline, steps: int) -> Result:
    time, (cells, values) = variables["time"].values, pipe_values(variables)
    if not time.ndim:
        return Profile._of(values, float(time), cells, line)
    history = History._of(Frames(time, values), line, steps)
    history._cells = cells
    return history


def last_state(path: Path) -> Any:
    """The final state in a result file, to start a run from."""
    from .load import is_netcdf, load

    if path.is_file() and not is_netcdf(path):
        raise InputError(f"{path} is not a result. Name a .nc file that a run wrote.")
    found = load(path)
    if not hasattr(found, "_pipes"):
        return found.profile
    return found[-1] if np.ndim(found.time) else found
