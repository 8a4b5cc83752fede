"""Hydrate curves and inhibitors."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.choices import choose
from .._base.units import Array, Value, to_si, to_si_array
from .._dotnet import core, range_log, to_net, to_numpy, translate_errors
from .._errors import InputError, brief
from .simple import Simple

if TYPE_CHECKING:
    from .fluid import Fluid

#: Mass fractions of the water phase, by name.
Inhibitors = Mapping[str, Value] | None
_ORDER = "Salt", "Methanol", "Meg"
_STORED_PRESSURES = np.r_[1e3, 1e4, 3e4, np.geomspace(1e5, 5e7, 125).round(-2)]
_SOLUTES = {
    "methanol": "Methanol",
    "meoh": "Methanol",
    "meg": "Meg",
    "salt": "Salt",
    "nacl": "Salt",
}


def hydrate_curve(fluid: Fluid, given: Any, inhibitor: Inhibitors, name: str) -> Any:
    """The C# `HydrateCurve`; None for a fluid that forms no hydrates.

    `given` is None for the fluid's own, one temperature, or temperatures by pressure.
    """
    solutes = solutes_of(inhibitor)
    with translate_errors():
        stored = getattr(fluid, "hydrate", None) if given is None else None
        if given is None and stored is None:
            curve = core("Assurance.HydrateCurve").Of(fluid._core)
        else:
            points = hydrate_points(given, name) if stored is None else stored
            columns = np.reshape(list(points.items()), (-1, 2)).T
            curve = core("Assurance.HydrateCurve").Through(*map(to_net, columns))
        if stored is not None:
            own = solutes_of(getattr(fluid, "inhibitor"))
            water = core("Thermo.WaterSolution")(*(own.get(n, 0.0) for n in _ORDER))
            curve = curve.MeasuredOver(water)
        if curve is None or not solutes:
            return curve
        return curve.With(*(solutes.get(n, np.nan) for n in _ORDER))


def hydrate_points(given: Any, name: str = "hydrate") -> dict[float, float]:
    """One temperature, or temperatures by pressure, in SI and in order."""
    pairs = given.items() if isinstance(given, Mapping) else [(1.0, given)]
    points = sorted(
        (
            to_si(p, "pressure", f"A pressure of {name}", positive=True),
            to_si(t, "temperature", name, minimum=100),
        )
        for p, t in pairs
    )
    if not points or len(dict(points)) < len(points):
        raise InputError(
            f"{name} = {brief(given)}: a hydrate curve needs one temperature at each "
            "of some rising pressures."
        )
    return dict(points)


def solutes_of(inhibitor: Inhibitors) -> dict[str, float]:
    """Checked mass fractions, by the solver's names."""
    if inhibitor is not None and not isinstance(inhibitor, Mapping):
        raise InputError(
            f"inhibitor = {brief(inhibitor)}: give mass fractions of the water phase "
            "by "
            'name, as in {"meg": 0.3}.'
        )
    solutes = {
        _solute(key): to_si(value, "fraction", f"inhibitor {key}", minimum=0, maximum=1)
        for key, value in (inhibitor or {}).items()
    }
    if len(solutes) < len(inhibitor or {}):
        raise InputError(
            f"inhibitor = {brief(inhibitor)} names one twice. Give each once."
        )
    return solutes


def table_settings(fluid: Fluid) -> dict[str, Any]:
    """The arguments with which a `FluidTable` keeps a fluid's curve and its water."""
    if hasattr(fluid, "hydrate"):
        return {"hydrate": fluid.hydrate, "inhibitor": getattr(fluid, "inhibitor")}
    curve = (
        hydrate_curve(fluid, None, None, "")
        if not isinstance(fluid._model, Simple)
        else None
    )
    if curve is None:
        return {}
    with range_log(3) as log:
        found = temperatures(curve, _STORED_PRESSURES, log)
    water = {name.lower(): getattr(curve.Water, name) for name in _ORDER}
    return {
        "hydrate": dict(zip(_STORED_PRESSURES.tolist(), found.round(4).tolist())),
        "inhibitor": {name: share for name, share in water.items() if share} or None,
    }


def _solute(name: object) -> str:
    return _SOLUTES[choose(name, "inhibitor", _SOLUTES)]


def temperatures(curve: Any, pressure: Array, log: Any) -> Array:
    """A curve's temperature at each pressure."""
    return to_numpy(curve.GetTemperatures(to_net(pressure), log)).reshape(
        pressure.shape
    )


def dose(
    curve: Any, name: str, pressure: Any, temperature: Any, margin: Value
) -> float:
    """The mass fraction of an inhibitor that keeps all the states a margin clear."""
    kind = getattr(core("Assurance.Inhibitor"), _solute(name))
    clear = temperature - to_si(margin, "temperature_difference", "margin")
    if curve is None:
        return 0.0
    with range_log(2) as log:
        return float(curve.Dose(kind, to_net(pressure), to_net(clear), log))


def injection_rate(
    fluid: Fluid, curve: Any, streams: Array, name: str, lean: Value, margin: Value
) -> float:
    """The mass rate of lean inhibitor that keeps some streams a margin clear.

    A row of `streams` has the pressure and temperature to protect, then those at which
    the stream flows, its rates of gas, oil and water there, and the share of that water
    that is tracked methanol and MEG.
    """
    kind = getattr(core("Assurance.Inhibitor"), _solute(name))
    strength = to_si(lean, "fraction", "lean", positive=True, maximum=1)
    clear = streams[:, 1] - to_si(margin, "temperature_difference", "margin")
    stream = core("Assurance.ProducedFlow")
    with range_log(2) as log:
        demand = core("Assurance.InhibitorDemand")(fluid._core, curve, kind, strength)
        # The answer replaces what a boundary already injects. That solution, assumed to
        # have the lean strength, is removed from the water first.
        injected = streams[:, 7] - curve.Water.Methanol - curve.Water.Meg
        water = streams[:, 6] * (1 - np.clip(injected / strength, 0, 1))
        flows = [stream(*row) for row in np.c_[streams[:, 2:6], water].tolist()]
        return float(demand.Rate(flows, to_net(streams[:, 0]), to_net(clear), log))


def _pressures(pressure: Value) -> Array:
    return to_si_array(pressure, "pressure", "pressure", minimum=1e3, maximum=2e8)


def fluid_temperature(fluid: Any, pressure: Value, inhibitor: Inhibitors) -> Any:
    """`Fluid.hydrate_temperature`."""
    p = _pressures(pressure)
    curve = hydrate_curve(fluid, None, inhibitor, "")
    if curve is None:
        raise InputError(
            "This fluid has no hydrate temperature: it holds none of methane, ethane, "
            "propane, the butanes, nitrogen, CO2 and H2S."
        )
    with range_log(2) as log:
        found = temperatures(curve, p, log)
    return found if found.ndim else float(found)


def fluid_dose(
    fluid: Any, pressure: Value, temperature: Value, name: str, margin: Value
) -> float:
    """`Fluid.inhibitor_dose`."""
    p = to_si(pressure, "pressure", "pressure", minimum=1e3, maximum=2e8)
    t = to_si(temperature, "temperature", "temperature", minimum=100)
    curve = hydrate_curve(fluid, None, None, "")
    return dose(curve, name, np.array([p]), np.array([t]), margin)
