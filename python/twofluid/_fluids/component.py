"""Components: the library's by name, and the user's own."""

from __future__ import annotations

import difflib
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

from .._base.input import Input
from .._base.units import Value, nearest, to_si, to_si_array
from .._dotnet import core, to_net
from .._errors import InputError, RangeWarning, UnknownName, brief

_MOST_ASSUMED_PLUS = 0.02
_CORE_NAMES = {
    "molar_mass": "MolarMass",
    "tc": "CriticalTemperature",
    "pc": "CriticalPressure",
    "omega": "AcentricFactor",
    "density": "Density",
    "shift": "VolumeShift",
    "vc": "CriticalVolume",
    "parachor": "Parachor",
    "omega_a": "OmegaA",
    "omega_b": "OmegaB",
    "shift_slope": "VolumeShiftSlope",
}
_CORE_LISTS = {"lbc": "LbcCoefficients", "viscosity_correction": "ViscosityCorrection"}


class Component(Input):
    """A pure substance or a petroleum cut, as a key of a `Fluid`'s composition.

    Constants that are left out come from the library if it knows `name`. Otherwise
    they are estimated, from `molar_mass` and either `density` or all of `tc`, `pc`
    and `omega`. A cut with a name such as ``"C7+"`` or ``"C12-C19"`` has a typical
    density if it is given none.

    Parameters
    ----------
    name
        Names the component in `kij` and in a phase's composition.
    molar_mass
        The molar mass, in kg/mol or with a unit such as ``"215 g/mol"``.
    tc, pc, omega
        Critical temperature (K), critical pressure (Pa) and acentric factor.
    density
        The density of the liquid at 15 °C and 1 atm, kg/m3. The volume shift is fitted
        to it.
    shift
        The volume shift, m3/mol, which is subtracted from the equation's volume.
    vc
        Critical volume, m3/mol.
    parachor
        The constant from which the surface tension is found, in its customary unit.
        That of methane is 77.
    omega_a, omega_b
        The equation of state's constants, where they were tuned.
    shift_slope
        The rise of `shift` with temperature from 15 °C, m3/(mol K). Without it, a cut
        whose shift is fitted to its density expands as crude oil does.
    lbc
        The five coefficients of Lohrenz, Bray and Clark, to use their viscosity for
        liquids too. Give the same to all of a fluid's components.
    viscosity_correction
        The six numbers with which `Fluid.tune` corrects the oil's viscosity.

    Examples
    --------
    >>> cut = Component("C12-C19", "215 g/mol", density=840)
    """

    _kinds = {
        "molar_mass": "molar_mass",
        "tc": "temperature",
        "pc": "pressure",
        "density": "density",
    }

    def __init__(
        self,
        name: str,
        molar_mass: Value | None = None,
        tc: Value | None = None,
        pc: Value | None = None,
        omega: float | None = None,
        density: Value | None = None,
        shift: float | None = None,
        vc: float | None = None,
        parachor: float | None = None,
        omega_a: float | None = None,
        omega_b: float | None = None,
        shift_slope: float | None = None,
        lbc: Sequence[float] | None = None,
        viscosity_correction: Sequence[float] | None = None,
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise InputError(
                f"name = {brief(name)}: give the component a name, as text."
            )

        def read(label: str, value: Value | None, high: float = 1e9) -> float | None:
            if value is None:
                return None
            kind, label = self._kinds.get(label, "number"), f"{label} of {name!r}"
            signed = label.startswith(("omega ", "shift", "parachor"))
            return to_si(value, kind, label, positive=not signed, maximum=high)

        def numbers(label: str, values: Any) -> tuple[float, ...] | None:
            if values is None:
                return None
            array = to_si_array(values, "number", f"{label} of {name!r}")
            return tuple(array.ravel().tolist())

        self.name = name
        self.molar_mass = read("molar_mass", molar_mass)
        self.tc, self.pc = read("tc", tc), read("pc", pc)
        self.omega = read("omega", omega, 3)
        self.density = read("density", density)
        self.shift, self.vc = read("shift", shift), read("vc", vc)
        self.parachor = read("parachor", parachor)
        self.omega_a, self.omega_b = read("omega_a", omega_a), read("omega_b", omega_b)
        self.shift_slope = read("shift_slope", shift_slope)
        self.lbc = numbers("lbc", lbc)
        self.viscosity_correction = numbers(
            "viscosity_correction", viscosity_correction
        )
        if self.molar_mass is not None and self.molar_mass > 1.99:
            raise InputError(
                f"molar_mass of {name!r} = {self.molar_mass:g}: a plain number is "
                f"kg/mol. Did you mean '{self.molar_mass:g} g/mol'?"
            )
        if self.density is not None and self.density < 2:
            raise InputError(
                f"density of {name!r} = {self.density:g}: a plain number is kg/m3. "
                f"Did you mean '{self.density:g} g/cm3'?"
            )


def to_core(component: Component) -> Any:
    """The solver's ``Thermo.Component``."""
    made = core("Thermo.Component")(component.name)
    for name, core_name in _CORE_NAMES.items():
        if (value := getattr(component, name)) is not None:
            setattr(made, core_name, value)
    for name, core_name in _CORE_LISTS.items():
        if (values := getattr(component, name)) is not None:
            setattr(made, core_name, to_net(values))
    return made


def from_core(made: Any) -> Component:
    """A copy of the solver's ``Thermo.Component``."""
    constants = {name: getattr(made, other) for name, other in _CORE_NAMES.items()}
    for name, other in _CORE_LISTS.items():
        if (values := getattr(made, other)) is not None:
            constants[name] = tuple(values)
    return Component(made.Name, **constants)


def library_name(name: str) -> str | None:
    """The library's name for an alias such as "C1", or None."""
    found: str | None = core("Thermo.Component").LibraryName(name)
    return found


def as_component(key: object) -> Component:
    """The component that a key of a composition stands for."""
    if isinstance(key, Component):
        return key
    if not isinstance(key, str):
        raise InputError(f"composition has the key {key!r}: use names or tf.Component.")
    if library_name(key) is None:
        names = {n.lower(): n for n in core("Thermo.Component").LibraryNames()}
        close = difflib.get_close_matches(key[:80].lower(), names, n=3, cutoff=0.5)
        pure = [name for name in names.values() if not name.startswith("SCN")]
        advice = (
            f"The nearest names are {', '.join(repr(names[n]) for n in close)}"
            if close and "+" not in key
            else f"The library has {', '.join(pure)} and SCN6 to SCN45"
        )
        raise InputError(
            f"Unknown component {key!r}. {advice}. For a cut of your own, use "
            f"tf.Component({key!r}, molar_mass, density=...)."
        )
    return Component(key)


def warn_of_assumed_plus(
    components: Iterable[Component], fractions: Iterable[float]
) -> None:
    """The library's C6+ is that of a lean gas, and far too light for a well stream."""
    for component, fraction in zip(components, fractions):
        assumed = component.molar_mass is None and library_name(component.name) == "C6+"
        if assumed and fraction > _MOST_ASSUMED_PLUS:
            warnings.warn(
                f"{component.name} is {100 * fraction:.3g} mol % of the fluid, but has "
                "the 93 g/mol of a lean gas's. Give its own values, as in "
                "tf.Component('C6+', '180 g/mol', density=820).",
                RangeWarning,
                stacklevel=5,
            )


class ByComponent(dict[str, Any]):
    """Values by component. It also answers to aliases, such as "C1" or "CH4"."""

    def __missing__(self, key: Any) -> Any:
        name = str(getattr(key, "name", key))
        for same in str.lower, lambda each: library_name(each) or each:
            for own, values in self.items():
                if same(own) == same(name):
                    return values
        raise UnknownName(
            f"{name!r} is not a component of the fluid, which has "
            f"{', '.join(self)}.{nearest(name, list(self))}"
        )
