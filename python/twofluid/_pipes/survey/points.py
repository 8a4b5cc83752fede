"""From a survey's columns to distance along the pipe and elevation."""

from typing import Any

import numpy as np

from ..._base.units import Array
from ..._errors import InputError
from ..._tables import Table
from ..route import running_total
from .columns import UP, assign
from .simplify import noise_band, within_vertical
from .values import Values
from .wording import says, upward_sign

_EQUATOR, _ECCENTRICITY_SQUARED = 6378137.0, 6.69437999014e-3  # WGS 84
_BORE = ("diameter", "roughness")


class Survey:
    """A route as its file gives it: `distance`, `elevation`, and `by_leg()`."""

    def __init__(
        self,
        table: Table,
        columns: dict[str, Any],
        units: dict[str, Any],
        backwards: Any,
    ) -> None:
        self._table, self._columns, self._units = table, columns, units
        self._roles = roles = assign(table, columns)
        self._rows = np.arange(len(table))
        along, up = next(iter(roles)), next(role for role in roles if role in UP)
        self._by_legs = along == "leg" or (
            along == "length" and up in ("rise", "angle")
        )
        self._values = Values(table, units)
        route = {r: (self._key(r), i) for r, i in roles.items() if r not in _BORE}
        with np.errstate(all="ignore"):
            self._route = self._values.read_all(route)
            if self._by_legs:
                self.distance, self.elevation = self._legs(along, up)
            elif up == "rise" or (up == "angle" and along != "md"):
                raise self._mismatch(along, up)
            else:
                self.distance, self.elevation = self._points(along, up, backwards)
        used = list(map(self._key, roles))
        if unused := [key for key in units if key not in used]:
            raise InputError(
                f"units has the key {unused[0]!r}, but the columns read from "
                f"{table.source} are {', '.join(used)}."
            )
        if len(self.distance) < 2:
            raise InputError(f"{table.source} has only one point; a route needs two.")
        self._used = {roles[role] for role in route}

    def finish(self) -> Any:
        """The record of what was read."""
        units = map(self._table.unit_columns.get, self._used)
        return self._table.finish({*self._used, *units})

    def _mismatch(self, along: str, up: str) -> InputError:
        first, second = (self._table.label(self._roles[role]) for role in (along, up))
        problem = (
            f"{self._table.source}: it is not clear how {first} and {second} "
            "make a route."
        )
        position, height = self._route[along], self._route[up]
        is_running = len(position) > 2 and (np.diff(position) > 0).all()
        if up in ("rise", "angle") and is_running:
            return InputError(
                f"{problem} The distances look like running totals: give "
                "each leg's own "
                "length, or each point's elevation. If this is a well, with "
                "angles from "
                "the vertical, head the distances 'MD'; if they are legs, 'Leg length'."
            )
        if up == "depth" or (is_running and up == "elevation"):
            return InputError(
                f"{problem} For a point in each row, give "
                f"columns={{'distance': {first}, {up!r}: {second}}}."
            )
        key = "rise" if up == "elevation" else up
        fits = up == "angle" or not _too_steep(position, height).any()
        return InputError(
            f"{problem} Give a point in each row, with its distance from the inlet and "
            "its elevation." + f" Or, if each row is a leg with its own {key}, give "
            f"columns={{'leg': {first}, {key!r}: {second}}}." * fits
        )

    def _key(self, role: str) -> str:
        """What users call a role."""
        if role in ("chainage", "length"):
            return "leg" if self._by_legs else "distance"
        return role

    def _read(self, role: str) -> Array:
        if role in _BORE:
            values = self._values.read_all({role: (role, self._roles[role])})[role]
        else:
            values = self._route[role]
        self._require(~(np.abs(values) > 1e8), role, "is too large")
        return values

    def _require(self, holds: Any, role: str, problem: str) -> None:
        if not holds.all():
            row, column = int(np.argmin(holds)), self._roles[role]
            cell = self._table.cell(row, column)
            raise InputError(f"{self._table.where(row, column)}: {cell} {problem}.")

    def _legs(self, along: str, up: str) -> tuple[Array, Array]:
        lengths = self._read(along)
        cumulative = (
            len(lengths) > 2 and lengths[0] == 0 and (np.diff(lengths) > 0).all()
        )
        if up not in ("rise", "angle") or (along == "length" and cumulative):
            raise self._mismatch(along, up)
        self._require(lengths >= 0, along, "is negative; a leg's length cannot be")
        rises = self._read(up)
        if up == "angle":
            if words := says(
                self._table, self._roles[up], "angle", "vertical|deviation"
            ):
                raise InputError(
                    f"{self._table.source}: with {words!r}, it is not clear "
                    "whether the "
                    "legs climb or fall. Give their angles above the horizontal, or a "
                    "well's measured depths under the heading 'MD'."
                )
            problem = "is not from -90 to 90 degrees above the horizontal"
            self._require(np.abs(rises) <= 90, up, problem)
            rises = lengths * np.sin(np.radians(rises))
        if says(
            self._table,
            self._roles[up],
            "angle",
            r"positive down\w*|down\w* positive|below (the )?horizontal",
        ):
            self._table.reading.add("Downward is positive.")
            rises = -rises
        if says(self._table, self._roles[along], "along", "horizontal|plan"):
            self._table.reading.add("The legs' lengths are in plan.")
            slopes = np.radians(self._read(up))
            lengths, rises = (
                (lengths / np.cos(slopes), rises / np.cos(slopes))
                if up == "angle"
                else (np.hypot(lengths, rises), rises)
            )
            self._require(lengths < 1e8, up, "is vertical, which has no length in plan")
        self._require(~_too_steep(lengths, rises), up, "is more than the leg's length")
        return running_total(lengths), running_total(rises)

    def _points(self, along: str, up: str, backwards: Any) -> tuple[Array, Array]:
        height = self._read(up)
        if up != "angle":
            column, is_chosen = self._roles[up], up in self._columns
            sign = upward_sign(
                self._table, column, up, height, is_chosen, along == "md"
            )
            way = "upward" if sign > 0 else "downward"
            self._table.reading.add(f"{self._table.label(column)} is measured {way}.")
            height = sign * height + 0.0
        if along in ("easting", "latitude"):
            return running_total(np.hypot(self._map_steps(), np.diff(height))), height
        column = self._roles[along]
        is_plan = along == "horizontal" or (
            along != "md"
            and self._key(along) not in self._columns
            and says(self._table, column, "along", "horizontal(ly)?|plan")
        )
        position = self._read(along)
        if along == "length" and position[0] != 0:
            raise self._mismatch(along, up)
        self._order(position, along, backwards)
        if up == "angle":
            return self._well(position, height)
        position, height = position[self._rows], height[self._rows]
        steps, rises = np.diff(position), np.diff(height)
        steep = _too_steep(steps, rises)
        # If a route with no stated unit climbs more than its length, its distances are
        # probably in kilometres.
        looks_short = (
            along in self._values.assumed
            and along != "md"
            and (
                2 * steep.sum() > len(steep)
                and np.ptp(position) < 0.2 * np.abs(rises).sum()
            )
        )
        if steep.any() and not is_plan:
            noise = noise_band(height)
            if not (steep := _too_steep(steps + noise, rises)).any():
                return position - position[0], within_vertical(position, height)
        is_plan = is_plan or (along == "chainage" and steep.any())
        if is_plan and not (looks_short and (steps > 0).all()):
            self._table.reading.add(f"{self._table.label(column)} is measured in plan.")
            return running_total(np.hypot(steps, rises)), height
        if steep.any():
            i, key = int(np.argmax(steep)), self._key(along)
            in_km = f"are in km, give units={self._units | {key: 'km'}!r}"
            others = {k: v for k, v in self._columns.items() if k != key}
            chosen = others | {"horizontal": self._table.headers[column].text or column}
            in_plan = f"are measured in plan, give columns={chosen!r}"
            if looks_short:
                advice = f"If the distances {in_km}; if in m, put that in the heading."
            elif (
                along == "md"
                or 0 < np.ptp(position) < 1e-3
                or steep.mean() > 0.5
                and len(steep) > 2
            ):
                advice = "Check the columns' units, which the argument `units` sets."
            else:
                advice = (
                    f"If the distances {in_plan}. If not, check the units (units=)."
                )
            raise InputError(
                f"{self._table.where(self._rows[i + 1])}: the leg is steeper than "
                f"vertical, changing height by {rises[i]:g} m in {steps[i]:g} m of "
                f"pipe. {advice}"
            )
        return position - position[0], height

    def _well(self, depth: Array, angle: Array) -> tuple[Array, Array]:
        """A well's path from its inclinations, and its azimuths if it has them."""
        table, column = self._table, self._roles["angle"]
        if says(table, column, "angle", "horizontal"):
            self._require(np.abs(angle) <= 90, "angle", "is not from -90 to 90 degrees")
            table.reading.add("The angles are from the horizontal.")
            angle = 90 + angle if -angle.min() > angle.max() else 90 - angle
        else:
            table.reading.add(
                "The angles are from the vertical, and the well goes down."
            )
        self._require(np.abs(angle - 90) <= 90, "angle", "is not 0 to 180 degrees")
        azimuth = self._route.get("azimuth", 0 * angle)
        return _well_path(
            depth[self._rows], *np.radians([angle, azimuth])[:, self._rows]
        )

    def _order(self, position: Array, role: str, backwards: Any) -> None:
        ahead = position >= np.maximum.accumulate(position)
        if backwards == "sort":
            self._rows = np.argsort(position, kind="stable")
            if (np.diff(position) <= 0).all():  # a riser's ends keep their order too
                self._rows = np.arange(len(position))[::-1]
        elif backwards == "drop":
            self._rows = np.flatnonzero(ahead)
        elif not ahead.all():
            row = int(np.argmin(ahead))
            advice = (
                "Correct it, or give backwards='sort' to sort the points or 'drop' to "
                "skip these"
            )
            if (np.diff(position) <= 0).all():
                advice = (
                    "Give backwards='sort', which makes the last row the "
                    "inlet. To keep "
                    "the first as the inlet, set `reverse` too"
                )
            elif position[row] <= position[0] and (np.diff(position[row:]) > 0).any():
                advice = (
                    "If a second line starts here, read each from a file of its own"
                )
            before = self._table.cell(row - 1, self._roles[role])
            problem = f"follows {before}, so the distance runs backwards. {advice}"
            self._require(ahead, role, problem)

    def _map_steps(self) -> Array:
        if "easting" in self._roles:
            east, north = self._read("easting"), self._read("northing")
            steps = np.hypot(np.diff(east), np.diff(north))
            is_small = np.abs([east, north]).max() <= 180 and steps.sum() < 5
            if is_small and "easting" in self._values.assumed:
                x, y = (
                    self._table.label(self._roles[r]) for r in ("easting", "northing")
                )
                raise InputError(
                    f"{self._table.source}: {x} and {y} have no unit, and span only "
                    f"{steps.sum():.2g}. If they are degrees, give "
                    f"columns={{'longitude': "
                    f"{x}, 'latitude': {y}}}; if not, put their unit in the headings."
                )
            return steps
        degrees = self._read("latitude")
        self._require(np.abs(degrees) <= 90, "latitude", "is not from -90 to 90")
        middle = np.radians(degrees[1:] + degrees[:-1]) / 2
        w = 1 - _ECCENTRICITY_SQUARED * np.sin(middle) ** 2
        turn = (np.diff(self._read("longitude")) + 180) % 360 - 180
        north = np.diff(degrees) * (1 - _ECCENTRICITY_SQUARED) / w
        return (
            _EQUATOR / np.sqrt(w) * np.radians(np.hypot(turn * np.cos(middle), north))
        )

    def by_leg(self, role: str) -> Array | None:
        """Each leg's diameter or roughness, if the file has it.

        A point's value holds from there on, or up to there if only the first is blank.
        """
        if role not in self._roles:
            return None
        values = self._read(role)
        self._used.add(column := self._roles[role])
        words = says(
            self._table, column, "diameter", "outer|outside|external|nominal|od"
        )
        if role == "diameter" and words and role not in self._columns:
            raise InputError(
                f"{self._table.source} says {words!r} of the diameters, but the inner "
                "one is needed. Give that with the argument `diameter`."
            )
        self._require(~(values < 0), role, "is negative")
        values = values[self._rows]
        if not self._by_legs:
            values = values[1:] if np.isnan(values[0]) else values[:-1]
        if np.isnan(values[0]):
            place = self._table.where(self._rows[0], self._roles[role])
            raise InputError(f"{place} is empty. Fill it in, or give {role}=.")
        given = np.where(np.isnan(values), 0, np.arange(len(values)))
        return values[np.maximum.accumulate(given)]


def _too_steep(lengths: Array, rises: Array) -> Any:
    """Past vertical by more than the round-off that a pipe allows."""
    return np.abs(rises) > 1.0001 * lengths + 0.02


def _well_path(depth: Array, inclination: Array, azimuth: Array) -> tuple[Array, Array]:
    """The minimum curvature method: a circular arc joins each pair of stations."""
    down, across = np.cos(inclination), np.sin(inclination)
    tangents = np.array([down, across * np.cos(azimuth), across * np.sin(azimuth)])
    chord = np.linalg.norm(np.diff(tangents), axis=0)
    half_dogleg = np.arcsin(np.minimum(chord / 2, 1))
    ratio = np.sinc(half_dogleg / np.pi) / np.cos(half_dogleg)
    drop = np.diff(depth) * (down[1:] + down[:-1]) / 2 * ratio
    return depth - depth[0], -depth[0] - running_total(drop)
