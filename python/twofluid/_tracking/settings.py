"""What a run may track: slugs and pigs."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from .._base.choices import flag
from .._base.input import Input
from .._base.units import Value, to_count, to_si
from .._dotnet import core, to_net_strings
from .._errors import InputError, brief


class UnitCell(Input):
    """Report the mean slug of each cell, without following any.

    The results gain `slug_frequency` (Hz), `slug_length` (m), `slug_velocity` (m/s),
    `slug_fraction`, `slug_holdup` and `film_holdup`. They are 0 where there are no
    slugs. No other result changes.
    """


class SlugTracking(Input):
    """Follow each slug from its birth to the outlet. Lengths are in pipe diameters.

    Parameters
    ----------
    seed : int
        The seed of the random lengths. The same seed gives the same result.
    inlet, unstable, terrain : bool
        Whether slugs are born at the inlet, wherever the film is too thick to stay
        stratified, and at low points.
    initial_length : float, optional
        The mean length at birth. The default is the length that carries the liquid at
        the frequency of Zabaras's correlation, up to 40.
    spread : float
        The standard deviation of the log-normal lengths at birth, divided by their
        mean.
    min_length : float
        A slug that becomes shorter than this collapses.
    max_length : float, optional
        A slug of this length picks up no more liquid than it sheds.
    wake_length : float
        The tail of a slug shorter than this runs in the wake of the bubble ahead.
    wake_strength : float
        The largest factor by which that speeds up the tail; 1 is no wake.
    """

    def __init__(
        self,
        seed: int = 0,
        *,
        inlet: bool = True,
        unstable: bool = True,
        terrain: bool = True,
        initial_length: float | None = None,
        spread: float = 0.4,
        min_length: float = 12,
        max_length: float | None = None,
        wake_length: float = 15,
        wake_strength: float = 1.3,
    ) -> None:
        self.seed = to_count(seed, "seed", minimum=0, maximum=2**63 - 1)
        self.inlet, self.unstable = flag(inlet, "inlet"), flag(unstable, "unstable")
        self.terrain = flag(terrain, "terrain")
        self.spread = to_si(spread, "number", "spread", minimum=0, maximum=3)
        self.min_length = _diameters(min_length, "min_length", 0)
        self.initial_length = self.max_length = None
        if initial_length is not None:
            self.initial_length = _diameters(initial_length, "initial_length", 1)
        if max_length is not None:
            least = max(self.min_length, self.initial_length or 1)
            self.max_length = _diameters(max_length, "max_length", least)
        self.wake_length = _diameters(wake_length, "wake_length", 1)
        self.wake_strength = to_si(
            wake_strength, "number", "wake_strength", minimum=1, maximum=2
        )

    def _core(self) -> Any:
        net = core("Tracking.SlugTracking")()
        net.Seed, net.Spread = self.seed, self.spread
        net.Inlet, net.Unstable, net.Terrain = self.inlet, self.unstable, self.terrain
        net.InitialLength, net.MinLength = self.initial_length, self.min_length
        net.MaxLength = self.max_length or math.inf
        net.WakeLength, net.WakeStrength = self.wake_length, self.wake_strength
        return net


class Pig(Input):
    """A pig, which the flow pushes through the line.

    Parameters
    ----------
    launch : float or str
        When it is launched, s.
    route : list of str, optional
        In a network, the pipes that it runs through, in order. It passes an open valve
        between two of them, and stops at a shut one.
    position : float or str
        Where it is launched, m from the inlet, or from the start of its route.
    mass : float or str, optional
        Its mass, kg. The default is 600 kg/m³ times the cube of the diameter.
    friction : float or str
        The pressure difference that keeps it moving in a level pipe, Pa.
    breakaway : float or str, optional
        The pressure difference that starts it from rest, Pa; by default 1.2 times
        `friction`.
    bypass : float or str
        The area of the opening through it, divided by the pipe's area.
    film : float or str
        The thickness of the liquid film that it leaves on the wall, m.
    wax_removal : float or str
        The share of the thickness of a ``Pipe(wax=)`` deposit that it scrapes off.
    wax_strength : float or str
        The force that breaks the deposit, divided by the cross-section scraped off, Pa.
    """

    _kinds = {
        "launch": "time",
        "position": "length",
        "mass": "mass",
        "friction": "pressure_difference",
        "breakaway": "pressure_difference",
        "bypass": "fraction",
        "film": "length",
        "wax_removal": "fraction",
        "wax_strength": "pressure_difference",
    }

    def __init__(
        self,
        launch: Value = 0,
        *,
        route: Sequence[str] | None = None,
        position: Value = 0,
        mass: Value = None,
        friction: Value = "0.3 bar",
        breakaway: Value = None,
        bypass: Value = 0,
        film: Value = 0,
        wax_removal: Value = 0.9,
        wax_strength: Value = "1 bar",
    ) -> None:
        def checked(name: str, value: Value, minimum: float = 0, **more: Any) -> float:
            return to_si(value, self._kinds[name], name, minimum=minimum, **more)

        self.launch = checked("launch", launch)
        self.route = _route(route)
        self.position = checked("position", position)
        self.mass = None if mass is None else checked("mass", mass)
        self.friction = checked("friction", friction)
        self.breakaway = None
        if breakaway is not None:
            self.breakaway = checked("breakaway", breakaway, minimum=self.friction)
        self.bypass = checked("bypass", bypass, maximum=0.5)
        self.film = checked("film", film)
        self.wax_removal = checked("wax_removal", wax_removal, maximum=1)
        self.wax_strength = checked("wax_strength", wax_strength)

    def _core(self) -> Any:
        net = core("Tracking.Pig")()
        net.Launch, net.Position, net.Mass = self.launch, self.position, self.mass
        net.Friction, net.Breakaway = self.friction, self.breakaway
        net.Bypass, net.Film = self.bypass, self.film
        net.WaxRemoval, net.WaxStrength = self.wax_removal, self.wax_strength
        if self.route is not None:
            net.Route = to_net_strings(self.route)
        return net


def _route(given: Any) -> tuple[str, ...] | None:
    names = [given] if isinstance(given, str) else given
    if names is None:
        return None
    if isinstance(names, (list, tuple)) and {type(name) for name in names} == {str}:
        return tuple(names)
    raise InputError(
        'route must list the names of pipes, as in ["line", "riser"], got '
        f"{brief(given)}."
    )


def check_pigs(pigs: object) -> tuple[Pig, ...]:
    """The pigs of a list, or a lone one."""
    listed = [pigs] if isinstance(pigs, Pig) else [] if pigs is None else pigs
    if isinstance(listed, (list, tuple)) and all(isinstance(p, Pig) for p in listed):
        return tuple(listed)
    raise InputError(f"pigs must be a list of tf.Pig, got {brief(pigs)}.")


def trackers_to_net(slugs: object, pigs: tuple[Pig, ...]) -> list[Any]:
    """The C# `Trackers` in a list, which is empty if nothing is tracked."""
    if not (slugs is None or isinstance(slugs, (SlugTracking, UnitCell))):
        raise InputError(
            "slugs must be tf.SlugTracking(), tf.UnitCell() or None, got "
            f"{brief(slugs)}."
        )
    if slugs is None and not pigs:
        return []
    net = core("Tracking.Trackers")()
    net.Slugs = slugs._core() if isinstance(slugs, SlugTracking) else None
    net.UnitCell = isinstance(slugs, UnitCell)
    net.Pigs = [pig._core() for pig in pigs]
    return [net]


def _diameters(value: float, name: str, least: float) -> float:
    return to_si(value, "number", f"{name} (in diameters)", minimum=least)
