"""A network's results in files: each name is followed by @ and its part's."""

import csv
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._base.paths import PathLike, atomic_path
from .._network.results import NetworkHistory, NetworkProfile, Record
from .._pipes.pipe import Pipe
from .._results.result import Frames
from .._results.variables import NUMBERS, attributes, describe_reading
from .netcdf import Variable
from .pipe_results import pipe_values, pipe_variables


def network_variables(result: Any) -> dict[str, Variable]:
    """The variables of every pipe, part and node."""
    leading, found = ("time",) * np.ndim(result.time), dict[str, Variable]()
    for name, pipe in result._pipes().items():
        found |= pipe_variables(pipe, f"@{name}")
    for key, values in result._record.parts.values.items():
        name, _, variable = key.rpartition(".")
        kind, label, _ = describe_reading(
            "rate" if variable == "net_inflow" else variable
        )
        about = attributes(kind, label) | {"reading": key}
        found[variable + f"@{name}" * bool(name)] = Variable(
            leading, result._pick(values), about
        )
    return found


def network_result(
    variables: dict[str, Variable], network: Any, steps: int, notes: list[str]
) -> Any:
    """The reverse of `network_variables`."""
    time = variables["time"].values

    def frames(values: dict[str, Any]) -> Frames:
        if time.ndim:
            return Frames(time, values)
        return Frames(time[None], {n: np.array([v]) for n, v in values.items()})

    pipes = {
        name: frames(pipe_values(variables, f"@{name}")[1])
        for name in network._named(Pipe)
    }
    parts = {
        variable.attributes["reading"]: variable.values.reshape(time.shape)
        for variable in variables.values()
        if "reading" in variable.attributes
    }
    record = Record(pipes, frames(parts))
    if not time.ndim:
        return NetworkProfile(network, record, notes, 0)
    history = NetworkHistory(network, record, notes, steps)
    history.notes = tuple(dict.fromkeys(history.notes))
    return history


def trends(result: Any) -> Iterator[tuple[str, str, Any]]:
    """The part, the variable and the SI values of every number that is not per cell."""
    for name in result:
        part = result[name]
        for variable in (
            part._names(NUMBERS) if name in result._record.pipes else part._values
        ):
            yield name, variable, np.atleast_1d(part.get(variable))


def write_csv(result: Any, path: PathLike) -> None:
    """A row for each time. A header starts with its variable, so is never a formula."""
    columns = {"time": np.atleast_1d(result.time)}
    columns |= {f"{key}@{name}": values for name, key, values in trends(result)}
    with atomic_path(path) as temporary:
        with open(temporary, "w", encoding="utf-8", newline="") as file:
            writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
            writer.writerow(columns)
            writer.writerows(zip(*(values.tolist() for values in columns.values())))
