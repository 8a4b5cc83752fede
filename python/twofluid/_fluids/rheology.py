"""How a waxy or non-Newtonian oil resists shear."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from .._base.input import Input, once
from .._base.paths import PathLike
from .._base.units import Value, to_si, to_si_or_none
from .._dotnet import core, to_net, translate_errors
from .._errors import InputError, brief

Parameter = float | Mapping[float, float]


class Rheology(Input):
    """A Herschel-Bulkley oil, for `Fluid.with_rheology`.

    Once it moves, its stress is ``yield_stress + consistency * shear_rate**index``.
    The first four parameters are each a number, or a dict by temperature.

    Parameters
    ----------
    yield_stress
        The stress below which the oil does not move, however it has been sheared, Pa.
    consistency
        Pa s^n. By default it is the fluid's own oil viscosity, and `index` must be 1.
    index
        From 0.1 to 2. Below 1 the oil thins with shear.
    gel_strength
        What a fully built gel adds to the yield stress, Pa. It needs `build_time` and
        `breakdown`.
    build_time
        The time in which oil at rest builds 63 % of its missing structure, s.
    breakdown, breakdown_index
        Shear takes the share ``breakdown * shear_rate**breakdown_index`` of the
        structure each second, with the shear rate in 1/s.

    Examples
    --------
    >>> waxy = Rheology(yield_stress={"4 C": "30 Pa", "15 C": "6 Pa", "25 C": 0})
    >>> waxy.yield_stress[277.15]
    30.0
    """

    _kinds = {
        "yield_stress": "stress",
        "consistency": "viscosity",
        "index": "number",
        "gel_strength": "stress",
        "build_time": "time",
        "breakdown": "frequency",
        "breakdown_index": "number",
    }

    def __init__(
        self,
        yield_stress: Value | Mapping[Any, Value] = 0,
        consistency: Value | Mapping[Any, Value] = None,
        index: Value | Mapping[Any, Value] = 1,
        *,
        gel_strength: Value | Mapping[Any, Value] = 0,
        build_time: Value = None,
        breakdown: Value = None,
        breakdown_index: Value = 1,
    ) -> None:
        self.yield_stress = _parameter(yield_stress, "yield_stress")
        self.consistency = (
            None if consistency is None else _parameter(consistency, "consistency")
        )
        self.index = _parameter(index, "index")
        self.gel_strength = _parameter(gel_strength, "gel_strength")
        self.build_time = to_si_or_none(build_time, "time", "build_time", positive=True)
        self.breakdown = to_si_or_none(breakdown, "frequency", "breakdown", minimum=0)
        self.breakdown_index = to_si(breakdown_index, "number", "breakdown_index")
        gels = max(self._core().GelStrength.Values) > 0
        if [build_time is not None, breakdown is not None] != [gels, gels]:
            raise InputError(
                "gel_strength, build_time and breakdown go together: give all three or "
                "none. For a gel that shear does not weaken, give yield_stress alone."
            )

    @staticmethod
    def read(
        path: PathLike, *, sheet: str | int | None = None, decimal: str | None = None
    ) -> Rheology:
        """Fit the yield stress, consistency and index to a rheometer's flow curves.

        Parameters
        ----------
        path
            A CSV or xlsx file with columns for the shear rate, the shear stress or the
            viscosity, and the temperature if there are several.
        sheet, decimal
            As in `Fluid.read`.
        """
        from .rheometer import fit_file

        return Rheology(**fit_file(path, sheet, decimal))

    @once
    def _core(self) -> Any:
        with translate_errors():
            made = core("Thermo.Rheology")()
            made.YieldStress, made.Index = _curve(self.yield_stress), _curve(self.index)
            made.GelStrength = _curve(self.gel_strength)
            if self.consistency is not None:
                made.Consistency = _curve(self.consistency)
            made.BuildTime = self.build_time or math.inf
            made.Breakdown = self.breakdown or 0.0
            made.BreakdownIndex = self.breakdown_index
            made.Check()
        return made


def _parameter(given: Any, name: str) -> Parameter:
    """A number, or numbers by ascending temperature, in SI."""
    kind = Rheology._kinds[name]
    if not isinstance(given, Mapping):
        return to_si(given, kind, name)
    points = {
        to_si(key, "temperature", f"a temperature of {name}"): to_si(value, kind, name)
        for key, value in given.items()
    }
    if len(points) < max(len(given), 1):
        raise InputError(f"{name} = {brief(given)} must give each temperature once.")
    if min(points) < 150:
        raise InputError(
            f"{name} is given at {min(points):g} K: a plain number is in kelvin. "
            f'Did you mean "{min(points):g} C"?'
        )
    return dict(sorted(points.items()))


def _curve(parameter: Parameter) -> Any:
    points = parameter if isinstance(parameter, Mapping) else {288.15: parameter}
    return core("Thermo.TemperatureCurve")(
        to_net(list(points)), to_net(list(points.values()))
    )


def rheology_or_none(given: object) -> Rheology | None:
    """The `rheology` argument of a fluid."""
    if given is None or isinstance(given, Rheology):
        return given
    raise InputError(
        f"rheology must be a tf.Rheology(...) or None, got {brief(given)}."
    )
