"""Splitting a plus fraction, and lumping components."""

from __future__ import annotations

import re
import warnings
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.units import to_count
from .._dotnet import core, to_net_ints, to_numpy, translate_errors
from .._errors import InputError, brief
from .component import Component, from_core, to_core
from .compositional import Compositional

if TYPE_CHECKING:
    from .fluid import Fluid


def split(
    fluid: Fluid, model: Compositional, name: str, cuts: int, first: int | None
) -> Fluid:
    """`fluid` with the component `name` replaced by cuts, which inherit its kij."""
    place = _place(model, name)
    plus = model.components[place]
    if first is None:
        number = re.fullmatch(r"C(\d{1,2})\s*(\+|p|plus)", plus.name, re.IGNORECASE)
        if number is None:
            raise InputError(
                f"{plus.name!r} does not say where it starts, as 'C7+' does: "
                "give first_carbon_number."
            )
        first = int(number[1])
    with translate_errors():
        made = core("Thermo.HeavyEnds").Split(
            to_core(plus),
            to_count(first, "first_carbon_number"),
            to_count(cuts, "cuts"),
        )
    if plus.tc is not None:
        warnings.warn(
            f"The cuts of {plus.name!r} get critical constants of their own, so those "
            "that it was given or tuned to are lost. Split first, and then tune.",
            stacklevel=3,
        )
    amount = list(model.fractions.values())[place]
    parts = {from_core(cut.Component): amount * cut.Share for cut in made}
    return _replaced(fluid, model, [place], parts, model.matrix[place])


def lump(fluid: Fluid, model: Compositional, names: Iterable[str], name: str) -> Fluid:
    """`fluid` with the components `names` replaced by one called `name`."""
    several = isinstance(names, Iterable) and not isinstance(names, str)
    places = sorted({_place(model, each) for each in names}) if several else []
    if len(places) < 2:
        raise InputError(f"components = {brief(names)}: list two or more to lump.")
    heavy_ends, members = core("Thermo.HeavyEnds"), to_net_ints(places)
    with translate_errors():
        made = heavy_ends.Lump(fluid._core, members, Component(name).name)
        kij = to_numpy(heavy_ends.LumpInteractions(fluid._core, members))
    amounts = list(model.fractions.values())
    parts = {from_core(made): sum(amounts[i] for i in places)}
    return _replaced(fluid, model, places, parts, kij)


def _place(model: Compositional, name: str) -> int:
    place = model.position(name)
    if place is None:
        raise InputError(f"The fluid has no {name!r}: see its composition.")
    return place


def _replaced(
    fluid: Fluid,
    model: Compositional,
    places: Sequence[int],
    parts: dict[Component, float],
    interactions: Any,
) -> Fluid:
    """Put `parts` where `places` start. `interactions` has their kij with the rest."""
    items = list(model.fractions.items())
    kept = [i for i in range(len(items)) if i not in places]
    names = [component.name for component in model.components]
    kij = {
        (names[i], names[j]): model.matrix[i, j] for i in kept for j in kept if i < j
    }
    kij |= {(names[i], part.name): interactions[i] for i in kept for part in parts}
    composition = [items[i] for i in kept]
    composition[places[0] : places[0]] = parts.items()
    given = {pair: float(k) for pair, k in kij.items() if not np.isnan(k)}
    return model.remade(fluid, dict(composition), kij=given or None)
