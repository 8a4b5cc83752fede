"""A feed that is not the fluid's own: recombined, or with inhibitor in its water."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.schedule import knots, schedule_to_net, to_si_or_schedule
from .._base.units import StandardRate, Value
from .._dotnet import core, to_net
from .._errors import InputError
from .._fluids.fluid import Fluid
from .conversion import STANDARD, check_named_liquid, rated_phase

#: Each inhibitor's property on the C# boundary.
_INHIBITORS = {"meg": "MegFraction", "methanol": "MethanolFraction"}

#: A standard volume rate is converted at this many times between two knots, since its
#: mass rate does not change linearly while the mixture changes.
_SAMPLES = 16


def checked_inhibitor(inhibitor: Any) -> dict[str, Value] | None:
    """The mass fraction of each inhibitor, as a number or a `Schedule`."""
    if inhibitor is None:
        return None
    if not isinstance(inhibitor, Mapping):
        raise InputError(
            f"inhibitor={inhibitor!r} must give mass fractions by name, as in "
            "inhibitor={'meg': 0.9}."
        )
    fractions = {}
    for name, value in inhibitor.items():
        if str(name).lower() not in _INHIBITORS:
            raise InputError(
                f"inhibitor has {name!r}, but only 'meg' and 'methanol' are tracked. "
                "Give salt as the fluid's salinity, and others as its components."
            )
        fractions[name.lower()] = to_si_or_schedule(
            value, "fraction", f"inhibitor[{name!r}]", minimum=0, maximum=1
        )
    if sum(x for x in fractions.values() if isinstance(x, float)) > 1 + 1e-12:
        raise InputError(
            f"inhibitor={dict(inhibitor)!r} adds up to more than 1. Give each as its "
            "share of the mass of the whole solution."
        )
    return fractions


def give_inhibitor(flow: Any, inhibitor: Mapping[str, Value] | None) -> None:
    """Set the inhibitors' strengths on a C# flow."""
    for name, value in (inhibitor or {}).items():
        setattr(flow, _INHIBITORS[name], schedule_to_net(value, "fraction", name))


def solution_density(
    water: float, inhibitor: Mapping[str, Value] | None, rate: StandardRate
) -> float:
    """The standard density (kg/m3) of a fluid's water once it holds the inhibitors.

    `water` is its own, and `rate` is what needs converting.
    """
    strengths = {}
    for name, value in (inhibitor or {}).items():
        strengths[name], *later = knots(value, "fraction", name)[1]
        if any(strength != strengths[name] for strength in later):
            raise InputError(
                f"liquid={rate!r} cannot be converted while the strength of {name} "
                "changes. Give the liquid rate as mass."
            )
    if not strengths or not water > 0:
        return water
    methanol, meg = (float(strengths.get(name, 0)) for name in ("methanol", "meg"))
    fresh, mixed = (
        core("Thermo.WaterSolution")(0.0, *shares).Density(*STANDARD)
        for shares in ((0.0, 0.0), (methanol, meg))
    )
    return float(1 / (1 / mixed + (1 - methanol - meg) * (1 / water - 1 / fresh)))


def recombined_flow(rate: Value, gor: Value, water_cut: Value, fluid: Fluid) -> Any:
    """The C# total rate of a fluid with another gas-oil ratio or water cut.

    Either may be None, for the fluid's own.
    """
    flow = core("Solvers.MassFlow")(_mass_rate(rate, gor, water_cut, fluid))
    if gor is not None:
        flow.GasOilRatio = schedule_to_net(gor, "gor", "gor")
    if water_cut is not None:
        flow.WaterCut = schedule_to_net(water_cut, "fraction", "water_cut")
    return flow


def _mass_rate(rate: Value, gor: Value, water_cut: Value, fluid: Fluid) -> Any:
    """The rate as a C# schedule in kg/s. Standard volumes are the new mixture's."""
    phases: set[str] = set()
    tank = fluid._core.Standard
    cuts = knots(tank.WaterCut if water_cut is None else water_cut, "fraction", "cut")

    def standard_volume(given: StandardRate) -> float:
        if given.basis != "standard":
            raise InputError(
                f"rate={given!r} cannot be converted together with gor= or water_cut=. "
                "Give the rate as mass or in standard volumes."
            )
        check_named_liquid(given, cuts[1])
        phases.add(rated_phase(given, fluid))
        return float(given.value)

    times, volumes = knots(rate, "rate", "rate", standard_volume)
    if not phases:
        return schedule_to_net(rate, "rate", "rate")
    if len(phases) > 1 or knots(rate, "rate", "rate", lambda _: 0.0)[1].any():
        raise InputError(
            f"rate={rate!r} mixes kinds of units, which gor= and water_cut= cannot "
            "follow. Give all its values in one unit."
        )
    own_gor = tank.GasOilRatio if np.isfinite(tank.GasOilRatio) else 0.0
    series = [
        (times, volumes),
        knots(own_gor if gor is None else gor, "gor", "gor"),
        cuts,
    ]
    at, (volume, ratio, cut) = _on_common_times(series)
    gas = ratio * (1 - cut)
    mass = gas * tank.GasDensity + (1 - cut) * tank.OilDensity + cut * tank.WaterDensity
    if phases == {"gas"}:
        if not gas.all():
            raise InputError(
                f"rate={rate!r} is a rate of gas, but gor= and water_cut= leave none "
                f"at {at[gas == 0][0]:g} s. Give the rate as mass, or in bbl/d."
            )
        mass = mass / gas
    return core("Numerics.Schedule")(to_net(at), to_net(volume * mass))


def _on_common_times(series: list[tuple[Any, Any]]) -> tuple[Any, list[Any]]:
    """Several piecewise linear series on one set of times."""
    corners = np.unique(np.concatenate([times for times, _ in series]))
    count = _SAMPLES if len(corners) < 1000 else 1
    between = corners[:-1, None] + np.diff(corners)[:, None] * np.arange(count) / count
    at = np.unique(np.append(between, corners[-1]))
    return at, [np.interp(at, times, values) for times, values in series]
