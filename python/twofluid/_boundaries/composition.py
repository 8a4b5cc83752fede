"""Compositions that boundaries and initial states give, in a fluid's own components."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from .._base.frozen import FrozenMap
from .._base.schedule import schedule_to_net, to_si_or_schedule
from .._base.units import Value
from .._errors import InputError, brief
from .._fluids.compositional import Compositional
from .._fluids.fluid import Fluid

Composition = Mapping[Any, Value] | None


def checked(composition: Composition, name: str) -> Composition:
    """A composition argument, with each amount a number or a Schedule."""
    if composition is None:
        return None
    if not isinstance(composition, Mapping) or not composition:
        raise InputError(
            f"{name} = {brief(composition)}: give mole fractions by component, such as "
            "{'methane': 0.9, 'ethane': 0.1}."
        )
    amounts = {
        key: to_si_or_schedule(value, "fraction", f"{name}[{key!r}]", minimum=0)
        for key, value in composition.items()
    }
    if all(isinstance(value, float) and value == 0 for value in amounts.values()):
        raise InputError(f"{name} sums to 0: give at least one positive amount.")
    return FrozenMap(amounts)


def in_order(composition: Mapping[Any, Value], name: str, fluid: Fluid) -> list[Value]:
    """The amount of each of the fluid's components."""
    model = fluid._model
    if not isinstance(model, Compositional):
        raise InputError(
            f"{name} needs a fluid with components, such as "
            f"tf.Fluid({{'methane': 0.9, 'water': 0.1}}), got {brief(fluid)}."
        )
    amounts: dict[int, Value] = {}
    for key, value in composition.items():
        place = model.position(key)
        if place is None:
            raise InputError(
                f"{name} has {key!r}, which the fluid lacks. Add it to the fluid, if "
                "need be with a fraction of 0."
            )
        if place in amounts:
            raise InputError(f"{name} has {key!r} twice, by two names. Keep one.")
        amounts[place] = value
    return [amounts.get(place, 0.0) for place in range(len(model.components))]


def composition_to_net(composition: Composition, name: str, fluid: Fluid) -> Any:
    """A C# `Schedule` for each of the fluid's components, or None."""
    if composition is None:
        return None
    amounts = in_order(composition, name, fluid)
    return [schedule_to_net(amount, "fraction", name) for amount in amounts]
