"""The state that a transient run starts from."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ._dotnet import core, to_net
from ._errors import InputError
from ._input import Input
from ._pipe import Pipe
from ._results.profile import Profile
from ._units import Array, Value, to_si_array

if TYPE_CHECKING:
    from ._flowline import Flowline


class Initial(Input):
    """A state to start a transient run from. Each value is a number, or one per cell.

    Parameters
    ----------
    pressure : float, str or array
        Absolute, Pa.
    temperature : float, str or array
        K.
    holdup : float or array
        The volume fraction of all liquid.
    gas_velocity, liquid_velocity : float, str or array
        Actual velocities, m/s.
    water_holdup : float or array
        The volume fraction of water, which is part of `holdup`.
    """

    _kinds = {
        "pressure": "pressure",
        "temperature": "temperature",
        "holdup": "fraction",
        "gas_velocity": "velocity",
        "liquid_velocity": "velocity",
        "water_holdup": "fraction",
    }

    def __init__(
        self,
        pressure: Value,
        temperature: Value,
        holdup: Value,
        gas_velocity: Value = 0,
        liquid_velocity: Value = 0,
        water_holdup: Value = 0,
    ) -> None:
        def fraction(value: Value, name: str) -> Array:
            return to_si_array(value, "fraction", name, minimum=0, maximum=1)

        self.pressure = to_si_array(pressure, "pressure", "pressure", positive=True)
        self.temperature = to_si_array(temperature, "temperature", "temperature")
        self.holdup = fraction(holdup, "holdup")
        self.water_holdup = fraction(water_holdup, "water_holdup")
        self.gas_velocity = to_si_array(gas_velocity, "velocity", "gas_velocity")
        self.liquid_velocity = to_si_array(
            liquid_velocity, "velocity", "liquid_velocity"
        )


def initial_to_net(initial: Initial | Profile | None, line: Flowline) -> Any:
    """The C# `Initial` on a line's cells, or None for the steady state."""
    pipe = line.pipe
    if initial is None:
        return None
    if isinstance(initial, Profile):
        values = _from_profile(initial, pipe)
    elif isinstance(initial, Initial):
        values = {n: _per_cell(getattr(initial, n), n, pipe) for n in Initial._kinds}
        if np.any(values["water_holdup"] > values["holdup"] + 1e-12):
            raise InputError(
                "water_holdup exceeds holdup, which counts oil and water together. "
                "Raise holdup or lower water_holdup."
            )
    else:
        raise InputError(
            f"initial must be a Profile, an Initial or None, got {initial!r}. "
            "The last profile of a run is run[-1]."
        )
    names = "pressure temperature holdup gas_velocity liquid_velocity".split()
    state = core("Solvers.Initial")(*(to_net(values[name]) for name in names))
    state.WaterHoldup = to_net(values["water_holdup"])
    if "water_velocity" in values:
        state.WaterVelocity = to_net(values["water_velocity"])
    if isinstance(initial, Profile) and initial._line.fluid == line.fluid:
        if np.array_equal(initial.distance, pipe.cell_distance):
            state.OilDensity = to_net(initial.oil_density)
    return state


def as_initial(initial: Any, line: Flowline) -> Any:
    """A profile as an `Initial` on a line's cells; anything else as it is."""
    if not isinstance(initial, Profile):
        return initial
    values = _from_profile(initial, line.pipe)
    holdups = {n: np.clip(values[n], 0, 1) for n in ("holdup", "water_holdup")}
    return Initial(**{name: values[name] for name in Initial._kinds} | holdups)


def _per_cell(values: Array, name: str, pipe: Pipe) -> Array:
    if values.shape not in ((), (pipe.cells,)):
        raise InputError(
            f"The initial {name} has {values.size} values, but the pipe has "
            f"{pipe.cells} cells. Give one number, or one for each cell."
        )
    return np.broadcast_to(values, pipe.cells)


def _from_profile(profile: Profile, pipe: Pipe) -> Mapping[str, Array]:
    """A profile's state, interpolated if it is on another mesh of the same route."""
    length = profile._cells.length.sum()
    if not np.isclose(length, pipe.length, rtol=1e-6):
        raise InputError(
            f"The initial profile is of a pipe {length:g} m long, but this one is "
            f"{pipe.length:g} m. Give a profile of the same pipe, or an Initial."
        )
    values = {name: profile.get(name) for name in [*Initial._kinds, "water_velocity"]}
    values["liquid_velocity"] = profile.get("oil_velocity")
    return {
        name: np.interp(pipe.cell_distance, profile.distance, column)
        for name, column in values.items()
    }
