"""The state that a transient run starts from."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any
from urllib.parse import quote

import numpy as np

from .._base.frozen import FrozenMap, identity
from .._base.input import Input
from .._base.plausible import check_temperature
from .._base.units import Array, Value, to_si_array
from .._boundaries.composition import checked, in_order
from .._dotnet import core, to_net
from .._errors import InputError, brief, warn
from .._fluids.by_component import split
from .._fluids.component import library_name
from .._pipes.pipe import Pipe
from .._pipes.protocols import PipeModel
from .._results.profile import Profile
from .._results.record import STATE

#: The solver's internal state that does not describe the fluid.
_OF_ANY_FLUID = (
    "state_wall",
    "state_wax",
    "state_holdup",
    "state_water_holdup",
    "state_output",
    "state_setpoint",
)
#: Oil whose density differs from the feed's by this fraction is taken to have another
#: composition.
_UNLIKE_OIL = 0.03


class Initial(Input):
    """A state to start a transient run from. Each value is a number, or one per cell.

    Parameters
    ----------
    pressure : float, str or array
        The absolute pressure, Pa.
    temperature : float, str or array
        The temperature, K.
    holdup : float or array
        The volume fraction of all liquid.
    gas_velocity, liquid_velocity : float, str or array
        Actual velocities, m/s.
    water_holdup : float or array
        The volume fraction of water, which is part of `holdup`.
    gas_composition, liquid_composition : dict, optional
        Mole fractions by component, for solvers that follow them. By default those of
        the fluid at equilibrium in each cell.
    state : dict, optional
        Further values by the names of a profile's results, in SI, such as a tracer's.
        A case file keeps the rest of a profile here, with the temperatures in its wall.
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
        *,
        gas_composition: Mapping[Any, Value] | None = None,
        liquid_composition: Mapping[Any, Value] | None = None,
        state: Mapping[str, Value] | None = None,
    ) -> None:
        def fraction(value: Value, name: str) -> Array:
            return to_si_array(value, "fraction", name, minimum=0, maximum=1)

        if not isinstance(state or {}, Mapping):
            raise InputError(
                f"state must be a dict of values by name, got {brief(state)}."
            )
        self.state = {
            str(name): to_si_array(value, "number", f"state[{name!r}]")
            for name, value in (state or {}).items()
        }
        self.gas_composition = _amounts(gas_composition, "gas_composition")
        self.liquid_composition = _amounts(liquid_composition, "liquid_composition")
        self.pressure = to_si_array(pressure, "pressure", "pressure", positive=True)
        self.temperature = to_si_array(temperature, "temperature", "temperature")
        check_temperature(self.temperature, "temperature")
        self.holdup = fraction(holdup, "holdup")
        self.water_holdup = fraction(water_holdup, "water_holdup")
        self.gas_velocity = to_si_array(gas_velocity, "velocity", "gas_velocity")
        self.liquid_velocity = to_si_array(
            liquid_velocity, "velocity", "liquid_velocity"
        )


def initial_to_net(
    initial: Initial | Profile | None, line: PipeModel, shared: Collection[str] = ()
) -> Any:
    """The C# `Initial` on a line's cells, or None for the steady state.

    `shared` names the components of a network's other fluids, which it may hold too.
    """
    pipe = line.pipe
    if initial is None:
        return None
    if isinstance(initial, Profile):
        values, further = _from_profile(initial, line)
    elif isinstance(initial, Initial):
        values = {n: _per_cell(getattr(initial, n), n, pipe) for n in Initial._kinds}
        further = {n: _per_cell(x, n, pipe) for n, x in initial.state.items()}
        further |= _compositions(initial, line, shared)
        if np.any(values["water_holdup"] > values["holdup"] + 1e-12):
            raise InputError(
                "water_holdup exceeds holdup, which counts oil and water together. "
                "Raise holdup or lower water_holdup."
            )
    else:
        raise InputError(
            f"initial must be a Profile, an Initial or None, got {brief(initial)}. "
            "The last profile of a run is run[-1]."
        )
    names = "pressure temperature holdup gas_velocity liquid_velocity".split()
    state = core("Solvers.Initial")(*(to_net(values[name]) for name in names))
    state.WaterHoldup = to_net(values["water_holdup"])
    if "water_velocity" in further:
        state.WaterVelocity = to_net(further["water_velocity"])
    if "oil_density" in further:
        state.OilDensity = to_net(further["oil_density"])
    for name, column in list(further.items()):
        family, component = split(name)
        if family and (known := library_name(component)):
            further.setdefault(f"{family}[{known}]", column)
    for name, column in further.items():
        state.Phases[re.sub(r"[\s%]", lambda m: quote(m[0]), name)] = to_net(column)
    return state


def _amounts(composition: Any, name: str) -> Any:
    if not isinstance(composition, Mapping):
        return checked(composition, name)
    amounts = {
        key: to_si_array(value, "fraction", f"{name}[{key!r}]", minimum=0)
        for key, value in composition.items()
    }
    checked({key: value.max() for key, value in amounts.items()}, name)
    return FrozenMap(amounts)


def _compositions(
    initial: Initial, line: PipeModel, shared: Collection[str]
) -> dict[str, Array]:
    """The phases' compositions on a line's cells, by the names of their results."""
    columns = {}
    for family in "gas_composition", "liquid_composition":
        given = getattr(initial, family) or {}
        # A network numbers cuts that share a name, as in "C7+ (2)".
        named = {
            k: x for k, x in given.items() if re.sub(r" \(\d+\)$", "", str(k)) in shared
        }
        if own := {key: x for key, x in given.items() if key not in named}:
            amounts = in_order(own, family, line.fluid)
            named = dict(zip(line.fluid._core.ComponentNames, amounts)) | named
        for name, x in named.items():
            columns[f"{family}[{name}]"] = _per_cell(np.asarray(x), family, line.pipe)
    return columns


def as_initial(initial: Any, line: PipeModel) -> Any:
    """A profile as an `Initial` on a line's cells; anything else as it is."""
    if not isinstance(initial, Profile):
        return initial
    values, further = _from_profile(initial, line)
    given: dict[str, Any] = dict(values)
    given |= {name: np.clip(values[name], 0, 1) for name in ("holdup", "water_holdup")}
    # The solver knows the columns of a profile by its pressure, and an Initial's not.
    state = {n: x for n, x in further.items() if n not in values or n == "pressure"}
    return Initial(**given, state=state)


def _per_cell(values: Array, name: str, pipe: Pipe) -> Array:
    if values.shape not in ((), (pipe.cells,)):
        raise InputError(
            f"The initial {name} has {values.size} values, but the pipe has "
            f"{pipe.cells} cells. Give one number, or one for each cell."
        )
    return np.broadcast_to(values, pipe.cells)


def has_same_contents(first: Any, second: Any) -> bool:
    """Whether two fluids differ at most in how their oil resists shear."""
    recipes = first._recipe, second._recipe
    plain = [
        (each.owner, each.constructor, identity({**each.arguments, "rheology": None}))
        for each in recipes
    ]
    return bool(plain[0] == plain[1])


def _warn_of_lost_oil(profile: Profile) -> None:
    """Warn if a profile holds oil unlike its own fluid's, such as dead oil.

    A run with another fluid fills the cells with that fluid's oil instead.
    """
    fluid, density = profile._line.fluid, profile.get("oil_density")
    oily = np.flatnonzero(profile.holdup - profile.water_holdup > 0.5)
    sampled = oily[:: max(len(oily) // 10, 1)]
    for cell in sampled if fluid._core.HasComposition else sampled[:0]:
        oil = fluid.flash(profile.pressure[cell], profile.temperature[cell]).oil
        if oil is not None and abs(density[cell] / oil.density - 1) > _UNLIKE_OIL:
            warn(
                f"The initial profile is of another fluid, so its oil is replaced by "
                f"this fluid's. At {profile.distance[cell]:,.0f} m it was unlike its "
                f"own feed's ({density[cell]:.0f} against {oil.density:.0f} kg/m3), "
                "as dead oil is, and that is lost. Keep the same fluid, and change "
                "what enters with MassFlow(gor=, water_cut=)."
            )
            return


def is_carried_over(name: str) -> bool:
    """Whether a result still holds as the start of a run with another fluid."""
    if name.startswith(STATE):
        return name.startswith(_OF_ANY_FLUID)
    return name != "oil_density"


def _from_profile(
    profile: Profile, line: PipeModel
) -> tuple[dict[str, Array], dict[str, Array]]:
    """A profile's main values and all its columns, on a line's cells.

    They are interpolated if the profile is on another mesh of the same route. The
    holdups are averaged instead, so that the line keeps its liquid.
    """
    pipe, length = line.pipe, profile._cells.length.sum()
    if not np.isclose(length, pipe.length, rtol=1e-6):
        raise InputError(
            f"The initial profile is of a pipe {length:g} m long, but this one is "
            f"{pipe.length:g} m. Give a profile of the same pipe, or an Initial."
        )
    if missing := [n for n in (*Initial._kinds, "oil_velocity") if not profile._has(n)]:
        raise InputError(
            f"The initial profile lacks {', '.join(missing)}. Start from a run that "
            "was kept without variables=."
        )
    if len(profile.distance) < profile._line.pipe.cells:
        warn(
            f"The initial profile keeps {len(profile.distance)} of its "
            f"{profile._line.pipe.cells} cells, and the rest are interpolated. Start "
            "from a run that was kept without positions=."
        )
    main = {name: profile.get(name) for name in Initial._kinds}
    main["liquid_velocity"] = profile.get("oil_velocity")
    same_fluid = has_same_contents(profile._line.fluid, line.fluid)
    if not same_fluid:
        _warn_of_lost_oil(profile)
    further = {
        name: np.broadcast_to(column, profile.distance.shape)
        for name, column in profile._values.items()
        if np.ndim(column) == 1 or name.startswith("state_inlet_velocity")
        if same_fluid or is_carried_over(name)
    }
    remeshed = not np.array_equal(profile.distance, pipe.cell_distance)
    if remeshed:
        further.pop("oil_density", None)

    at = pipe.cell_distance

    def on_cells(columns: dict[str, Array]) -> dict[str, Array]:
        return {n: np.interp(at, profile.distance, x) for n, x in columns.items()}

    values = on_cells(main)
    if profile._cells.whole and remeshed:
        faces = np.append(0, np.cumsum(profile._cells.length))
        for name in "holdup", "water_holdup":
            held = np.append(0, np.cumsum(main[name] * profile._cells.length))
            shares = np.diff(np.interp(pipe.face_distance, faces, held))
            values[name] = np.clip(shares / pipe.cell_length, 0, 1)
    return values, on_cells(further)
