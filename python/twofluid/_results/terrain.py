"""Riser screens and terrain diagnostics of a profile."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from .._base.plotstyle import words
from .._base.summary import Summarised, rounded
from .._base.units import Value, to_si
from .._dotnet import core, to_net, to_numpy, translate_errors
from .._pipes.protocols import PipeResult

_HEADINGS = {
    **{
        name: f"{words(name)} (m)"
        for name in "distance elevation start end rise".split()
    },
    **{name: f"{words(name)} (m³/s)" for name in ("fallback", "drainage")},
    "liquid": "Liquid (m³)",
    "holdup": "Holdup",
    "gas_froude": "Gas Froude",
    "liquid_froude": "Liquid Froude",
    "turner_ratio": "Turner ratio",
}
#: A longer table shows its ends, with a row of dots between them.
_PRINTING = {"index": False, "float_format": rounded, "max_rows": 40}


@dataclass(frozen=True, repr=False)
class RiserScreens(Summarised):
    """Three quick tests for severe slugging. Each is true where it may occur.

    Attributes
    ----------
    boe, pots, taitel : bool
        The verdicts. All are false if the flowline climbs to the riser.
    boe_ratio : float
        The rate at which the trapped gas's pressure rises, divided by that at which the
        head in the riser does.
    pots_number : float
        Pots's group, which is that ratio for an upright riser of the flowline's bore.
    taitel_pressure : float
        The outlet pressure above which the riser is stable, Pa.
    riser_base, riser_height : float
        The distance of the riser's foot along the pipe, and its height, m.
    gas_volume : float
        The volume of gas upstream of the riser's foot, including any buffer at the
        inlet, m³.
    """

    boe: bool
    pots: bool
    taitel: bool
    boe_ratio: float
    pots_number: float
    taitel_pressure: float
    riser_base: float
    riser_height: float
    gas_volume: float

    def _table(self) -> tuple[str, list[list[str]]]:
        screens = (
            ("Bøe", self.boe, f"ratio {self.boe_ratio:.3g}"),
            ("Pots", self.pots, f"number {self.pots_number:.3g}"),
            ("Taitel", self.taitel, f"limit {self.taitel_pressure / 1e5:.3g} bara"),
        )
        return (
            f"Severe slugging in the {self.riser_height:,.4g} m riser "
            f"at {self.riser_base:,.0f} m",
            [[n, "possible" if may else "unlikely", why] for n, may, why in screens],
        )


@dataclass(frozen=True, eq=False, repr=False)
class Terrain:
    """What a line's ups and downs do to its liquid, as `pandas.DataFrame`s in SI.

    Attributes
    ----------
    low_points : DataFrame
        `distance`, `elevation`, the `liquid` between the crests on either side, the
        highest `holdup` there, and its densimetric `gas_froude` and `liquid_froude`.
        Liquid tends to gather where the first is below 1.5 or the second below 0.5.
    climbs : DataFrame
        `start`, `end`, `rise` and `liquid`; `turner_ratio`, the least gas velocity
        over that which lifts drops; and `fallback`, the liquid that runs back, m³/s.
    descents : DataFrame
        `start`, `end`, `rise` and `liquid`; and `drainage` from the foot, m³/s.
    """

    low_points: Any
    climbs: Any
    descents: Any

    def _tables(self) -> list[tuple[str, Any]]:
        return [
            (f"{words(name)}: {len(table):,}", table.rename(columns=_HEADINGS))
            for name, table in vars(self).items()
        ]

    def __repr__(self) -> str:
        return "\n\n".join(
            title + (f"\n{table.to_string(**_PRINTING)}" if len(table) else "")
            for title, table in self._tables()
        )

    def _repr_html_(self) -> str:
        return "".join(
            f"<p>{title}</p>" + (table.to_html(**_PRINTING) if len(table) else "")
            for title, table in self._tables()
        )


def _line_terrain(profile: PipeResult) -> Any:
    names = "holdup gas_velocity liquid_velocity gas_density liquid_density".split()
    columns = [to_net(profile.get(name)) for name in names]
    return core("Assurance.LineTerrain")(profile._line.pipe._mesh(), *columns)


def screen(profile: PipeResult, min_angle: float = 15) -> Any:
    """The C# `RiserScreens`."""
    buffer = getattr(profile._line.inlet, "volume", 0.0)
    with translate_errors():
        return _line_terrain(profile).Screen(
            to_net(profile.pressure), buffer, float(min_angle)
        )


def riser_screens(profile: PipeResult, min_angle: Value) -> RiserScreens:
    """See `Profile.riser_screens`."""
    net = screen(
        profile, to_si(min_angle, "angle", "min_angle", minimum=0.001, maximum=90)
    )
    return RiserScreens(
        net.Falls and net.Boe <= 1,
        net.Falls and net.Pots < 1,
        net.Falls and profile.outlet_pressure < net.TaitelPressure,
        *(net.Boe, net.Pots, net.TaitelPressure, net.Base, net.Height, net.GasVolume),
    )


def terrain(profile: PipeResult) -> Terrain:
    """See `Profile.terrain`."""
    import pandas

    def table(rows: Any, names: str) -> Any:
        columns = names.split()
        values = to_numpy(rows).reshape(-1, len(columns))
        return pandas.DataFrame(values, columns=columns)

    net, leg = _line_terrain(profile), "start end rise liquid"
    low_point = "distance elevation liquid holdup gas_froude liquid_froude"
    with translate_errors():
        state = to_net(profile.pressure), to_net(profile.temperature)
        return Terrain(
            table(net.GetLowPoints(), low_point),
            table(
                net.GetClimbs(profile._line.fluid._core, *state),
                f"{leg} turner_ratio fallback",
            ),
            table(net.GetDescents(), f"{leg} drainage"),
        )
