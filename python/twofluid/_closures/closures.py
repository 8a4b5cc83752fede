"""The choice of correlations for friction, slip and flow pattern."""

from __future__ import annotations

import functools
from typing import Any

from .._base.choices import choose, flag
from .._base.input import Input, constructor, once
from .._base.units import Value, to_si, to_si_or_none
from .._dotnet import core
from .._errors import InputError, brief

#: In the order of the solver's enumeration.
REGIMES = (
    "stratified_smooth",
    "stratified_wavy",
    "slug",
    "churn",
    "annular",
    "mist",
    "bubble",
    "dispersed_bubble",
    "gas",
    "liquid",
)

_CHOICES = {
    "wall_friction": ("colebrook", "haaland", "churchill", "blasius"),
    "interface_friction": (
        "default",
        "taitel-dukler",
        "shoham-taitel",
        "andritsos-hanratty",
        "andreussi-persen",
        "wallis",
    ),
    "entrainment": ("default", "off", "ishii-mishima", "oliemans", "pan-hanratty"),
    "slug_holdup": ("default", "gregory", "gomez"),
    "drift": ("default", "zuber-findlay", "bendiksen", "bhagwat-ghajar", "shi"),
    "regime_map": ("default", "taitel-dukler", "barnea", "baker", "minimum-slip"),
    "emulsion": ("brinkman", "pal-rhodes", "off"),
}
_NUMBERS = (
    "wall_friction_multiplier",
    "interface_friction_multiplier",
    "entrainment_multiplier",
    "minimum_holdup",
    "minimum_slip_factor",
    "critical_weber",
    "inversion_constant",
    "oil_water_tension",
)


def _pascal(name: str) -> str:
    return "".join(name.replace("-", " ").replace("_", " ").title().split())


class Closures(Input):
    """The correlations for friction, slip and flow pattern.

    The defaults are the validated set. Every choice conserves mass.

    Parameters
    ----------
    wall_friction : {"colebrook", "haaland", "churchill", "blasius"}
        The turbulent friction factor.
    interface_friction : str
        "default", "taitel-dukler", "shoham-taitel", "andritsos-hanratty",
        "andreussi-persen" or "wallis".
    entrainment : {"default", "off", "ishii-mishima", "oliemans", "pan-hanratty"}
        The share of the liquid that flows as drops.
    slug_holdup : {"default", "gregory", "gomez"}
        The holdup in the body of a slug.
    drift : {"default", "zuber-findlay", "bendiksen", "bhagwat-ghajar", "shi"}
        The gas velocity of slug, churn and bubble flow. The drift-flux model uses
        it in every regime, and its default is Bhagwat and Ghajar's.
    regime_map : {"default", "taitel-dukler", "barnea", "baker", "minimum-slip"}
        The map that names the flow pattern. It does not change any force.
    regime : str, optional
        A two-phase pattern, such as "annular", whose forces and name then hold
        wherever both phases are present.
    wall_friction_multiplier, interface_friction_multiplier : float
        Factors on those frictions, from 0.01 to 100, for tuning to field data.
    entrainment_multiplier : float
        Multiplies the ratio of drop flow to film flow; from 0 to 100.
    minimum_holdup : float, optional
        Flowing liquid is held back until its holdup exceeds this; up to 0.5.
    minimum_slip_factor : float, optional
        The least ratio of gas to liquid velocity, from 1 to 100. In lean gas it is
        the least ratio of holdup to no-slip holdup: an adaptive minimum.
    velocity_dependent_slip : bool
        Sets the ratio of gas to liquid velocity to 3 + 22 exp(-0.85 Fr), with
        Fr = j / sqrt(g D), whatever the forces.
    oil_water_slip : bool
        False makes oil and water move as one.
    emulsion : {"brinkman", "pal-rhodes", "off"}
        The viscosity of dispersed oil and water. "off" is their mean by volume.
    critical_weber : float
        The Weber number at which turbulence breaks a drop of one liquid in the other,
        from 0.01 to 100.
    inversion_constant : float
        The water cut at which liquids of equal density and viscosity invert; from
        0.15 to 0.85.
    oil_water_tension : float, optional
        The tension between oil and water, N/m, in place of the fluid's own.

    Examples
    --------
    >>> Closures(interface_friction="wallis", wall_friction_multiplier=1.1)
    Closures(interface_friction='wallis', wall_friction_multiplier=1.1)
    """

    def __init__(
        self,
        *,
        wall_friction: str = "colebrook",
        interface_friction: str = "default",
        entrainment: str = "default",
        slug_holdup: str = "default",
        drift: str = "default",
        regime_map: str = "default",
        regime: str | None = None,
        wall_friction_multiplier: float = 1.0,
        interface_friction_multiplier: float = 1.0,
        entrainment_multiplier: float = 1.0,
        minimum_holdup: float | None = None,
        minimum_slip_factor: float | None = None,
        velocity_dependent_slip: bool = False,
        oil_water_slip: bool = True,
        emulsion: str = "brinkman",
        critical_weber: float = 1.17,
        inversion_constant: float = 0.5,
        oil_water_tension: Value | None = None,
    ) -> None:
        self.wall_friction = _correlation(wall_friction, "wall_friction")
        self.interface_friction = _correlation(interface_friction, "interface_friction")
        self.entrainment = _correlation(entrainment, "entrainment")
        self.slug_holdup = _correlation(slug_holdup, "slug_holdup")
        self.drift = _correlation(drift, "drift")
        self.regime_map = _correlation(regime_map, "regime_map")
        self.regime = None if regime is None else choose(regime, "regime", REGIMES[:-2])
        self.wall_friction_multiplier = _number(
            wall_friction_multiplier, "wall_friction_multiplier", 0.01, 100
        )
        self.interface_friction_multiplier = _number(
            interface_friction_multiplier, "interface_friction_multiplier", 0.01, 100
        )
        self.entrainment_multiplier = _number(
            entrainment_multiplier, "entrainment_multiplier", 0, 100
        )
        self.minimum_holdup = to_si_or_none(
            minimum_holdup, "number", "minimum_holdup", minimum=0, maximum=0.5
        )
        self.minimum_slip_factor = to_si_or_none(
            minimum_slip_factor, "number", "minimum_slip_factor", minimum=1, maximum=100
        )
        self.velocity_dependent_slip = flag(
            velocity_dependent_slip, "velocity_dependent_slip"
        )
        self.oil_water_slip = flag(oil_water_slip, "oil_water_slip")
        self.emulsion = _correlation(emulsion, "emulsion")
        self.critical_weber = _number(critical_weber, "critical_weber", 0.01, 100)
        self.inversion_constant = _number(
            inversion_constant, "inversion_constant", 0.15, 0.85
        )
        self.oil_water_tension = to_si_or_none(
            oil_water_tension,
            "surface_tension",
            "oil_water_tension",
            minimum=1e-6,
            maximum=1,
        )
        self._frictionless = False

    @classmethod
    @constructor
    def frictionless(cls) -> Closures:
        """No wall or interface friction, for exact solutions."""
        closures = cls()
        closures._frictionless = True
        return closures

    @once
    def _core(self) -> Any:
        """The C# ``ClosureSet``."""
        chosen = core("Closures.ClosureSet")()
        chosen.Frictionless = self._frictionless
        chosen.VelocityDependentSlip = self.velocity_dependent_slip
        chosen.OilWaterSlip = self.oil_water_slip
        for name in _CHOICES:
            models = core(f"Closures.{_pascal(name)}Model")
            model = getattr(models, _pascal(getattr(self, name)))
            setattr(chosen, _pascal(name), model)
        for name in _NUMBERS:
            setattr(chosen, _pascal(name), getattr(self, name) or 0.0)
        if self.regime:
            chosen.ForcedRegime = getattr(core("Closures.Regime"), _pascal(self.regime))
        return chosen


@functools.cache
def _default() -> Closures:
    return Closures()


def closures_or_default(closures: object) -> Closures:
    """The argument `closures`, checked."""
    if closures is None:
        return _default()
    if not isinstance(closures, Closures):
        raise InputError(
            f"closures must be a tf.Closures or None, got {brief(closures)}."
        )
    return closures


def _correlation(value: object, name: str) -> str:
    return choose(value, name, _CHOICES[name])


def _number(value: object, name: str, minimum: float, maximum: float) -> float:
    return to_si(value, "number", name, minimum=minimum, maximum=maximum)
