"""A pipe: its route, bore and mesh."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base import plotstyle as style
from .._base.input import Input
from .._base.paths import PathLike
from .._base.plausible import check_bore
from .._base.units import (
    Array,
    Value,
    is_sequence,
    to_count,
    to_si,
    to_si_array,
    to_si_or_none,
)
from .._dotnet import core as solver_type
from .._dotnet import to_net, to_numpy, translate_errors
from .._errors import InputError, brief, warn
from .equivalent import equivalent_legs, low_climb_share
from .heat import Heat
from .route import MAX_CELLS, running_total, total_climb


class Pipe(Input):
    """A pipe of any profile, cut into cells.

    Give the route in one of three ways: `length` and `angle`; `distance` and
    `elevation`; or `horizontal` and `elevation`. Any value may have a unit.

    Parameters
    ----------
    diameter : float or sequence
        The inner diameter, m, and not a nominal size: "10 in" is 0.254 m. Give one
        value, or one for each leg.
    length : float or sequence
        Length of a straight pipe, or of each leg, m.
    angle : float or sequence
        Slope in degrees from -90 to 90, positive upward: one, or one for each leg.
    roughness : float or sequence
        Wall roughness, m: one value, or one for each leg.
    cells : int or sequence
        The number of cells, or their lengths in m. Low and high points fall on cell
        faces; a count too small for that is raised, with a warning.
    heat : Heat, optional
        Heat exchange with the surroundings. The default is none.
    distance : sequence
        Each point's distance along the pipe, m.
    horizontal : sequence
        Each point's distance in plan, m.
    elevation : sequence
        Each point's height above any datum, m.
    refine : float
        How many times shorter the cells on the steepest leg are than those on a level
        one. ``True`` is 4.
    wax : float or sequence, optional
        The thickness of a wax deposit, m: one value, or one for each cell. It narrows
        the bore and insulates the wall.
    core : float or str, optional
        The outer diameter of a tube inside, m. The fluid then flows in the annulus.

    Attributes
    ----------
    length, volume : float
        Length along the pipe, m, and inner volume, m3.
    distance, elevation : ndarray
        The route's points, m. Distance runs along the pipe, from 0 at the inlet.
    angle : float or ndarray
        The slope in degrees; one for each leg where there are several.
    cells : int
        The number of cells.
    face_distance, face_elevation : ndarray
        The cells' faces, m; one more than there are cells.
    cell_distance, cell_elevation, cell_length, cell_diameter : ndarray
        The cells' centres, lengths and diameters inside any wax, m.
    wax : ndarray
        The deposit's thickness in each cell, m.
    u_value : float or ndarray
        The overall heat transfer coefficient on the inner wall's area, W/m²K; one for
        each cell where it varies. An inner film that follows the flow is left out: a
        result's ``u_value`` has it.

    Examples
    --------
    >>> Pipe("10 in", horizontal=[0, "4 km", "4 km"], elevation=[0, 0, 300]).length
    4300.0
    """

    _kinds = dict.fromkeys(
        "diameter length roughness distance horizontal elevation wax core".split(),
        "length",
    ) | {"angle": "angle"}

    def __init__(
        self,
        diameter: Value,
        length: Value = None,
        angle: Value = 0,
        roughness: Value = 45e-6,
        cells: Value = 100,
        heat: Any = None,
        *,
        distance: Value = None,
        horizontal: Value = None,
        elevation: Value = None,
        refine: float = 1,
        wax: Value = None,
        core: Value = None,
    ) -> None:
        bores = _row(diameter, "length", "diameter", positive=True)
        check_bore(bores, "diameter")
        walls = _row(roughness, "length", "roughness", non_negative=True)
        if heat is not None and not isinstance(heat, Heat):
            raise InputError(
                f"heat = {brief(heat)}: give tf.Heat(ambient=..., u=...), or None for "
                "a pipe that exchanges no heat."
            )
        factor = _refinement(refine)
        if is_sequence(cells):
            if len(cells) > MAX_CELLS or factor != 1:
                raise InputError(
                    f"cells lists {len(cells):,} lengths and refine = {refine}. A list "
                    f"may hold {MAX_CELLS:,}, and refine works only with a count."
                )
            lengths = _row(cells, "length", "cells", positive=True)
            if all(x is None for x in (length, distance, horizontal, elevation)):
                length = lengths.sum()
        else:
            count = to_count(cells, "cells", maximum=MAX_CELLS)
        points = _points(length, angle, distance, horizontal, elevation)
        with translate_errors():
            route = solver_type("Geometry.Route")(*map(to_net, (*points, bores, walls)))
            if is_sequence(cells):
                self._net = route.ToMesh(to_net(lengths))
            else:
                self._net = route.ToMesh(count, factor)
            self.core = to_si_or_none(core, "length", "core", positive=True)
            if self.core is not None:
                self._net = self._net.WithCore(self.core)
            self.wax = np.zeros(self._net.Cells)
            if wax is not None:
                given = _row(wax, "length", "wax", non_negative=True)
                self.wax = self.wax + given if len(given) == 1 else given
                self._net = self._net.WithDeposit(to_net(self.wax))
            u = np.zeros(1)
            if heat is not None:
                u = to_numpy(heat._core().GetOverallCoefficients(self._net))

        self.diameter: Any = bores if len(bores) > 1 else float(bores[0])
        self.roughness: Any = walls if len(walls) > 1 else float(walls[0])
        self.heat = heat
        self.u_value: Any = float(u[0]) if np.allclose(u, u[0], 1e-12, 0) else u
        self.length = float(route.Length)
        self.distance = to_numpy(route.GetDistances())
        self.elevation = to_numpy(route.GetElevations())
        sines = np.clip(np.diff(self.elevation) / np.diff(self.distance), -1, 1)
        slopes = np.degrees(np.arcsin(sines))
        self.angle: Any = slopes if len(slopes) > 1 else float(slopes[0])
        self.cells = int(self._net.Cells)
        self.face_distance = to_numpy(self._net.GetFaceDistances())
        self.face_elevation = to_numpy(self._net.GetFaceElevations())
        self.cell_distance = (self.face_distance[1:] + self.face_distance[:-1]) / 2
        self.cell_elevation = (self.face_elevation[1:] + self.face_elevation[:-1]) / 2
        self.cell_length = np.diff(self.face_distance)
        self.cell_diameter = to_numpy(self._net.GetDiameters())
        self._cell_area = np.pi / 4 * (self.cell_diameter**2 - (self.core or 0) ** 2)
        self.volume = float(self._cell_area @ self.cell_length)
        self._survey = self.distance, self.elevation
        self._warn_of_changes(self.cells if is_sequence(cells) else count)

    @staticmethod
    def read(
        path: PathLike,
        diameter: Value = None,
        *,
        roughness: Value = None,
        cells: Value = None,
        heat: Any = None,
        refine: float = 1,
        sheet: str | int | None = None,
        columns: Mapping[str, str | int] | None = None,
        units: Mapping[str, str] | None = None,
        backwards: str | None = None,
        reverse: bool = False,
        tolerance: Value = None,
        decimal: str | None = None,
        encoding: str | None = None,
    ) -> "Pipe":
        """Read a route survey from CSV or xlsx.

        It may hold distance with elevation or depth, leg lengths with angles or
        rises, measured depth with vertical depth or inclination, or map coordinates.
        Units come from the headers; with none, lengths are metres. Noise is removed,
        keeping the length, the ends and the low points: `plot` shows before and after.

        Parameters
        ----------
        path : str or Path
            The file. Its first row of data is the inlet.
        diameter, roughness, heat, refine
            As for `Pipe`. Diameter and roughness may come from columns instead.
        cells : int or sequence, optional
            The default is 100, or up to 1,000 where the terrain needs them.
        sheet : str or int, optional
            A workbook's sheet, by name or position from 0.
        columns : dict, optional
            Columns by name or position, where their headers do not say what they hold.
            The keys are ``distance``, ``horizontal``, ``md``, ``leg``, ``easting``,
            ``northing``, ``latitude``, ``longitude``, ``elevation``, ``depth``,
            ``rise``, ``angle``, ``diameter`` and ``roughness``.
        units : dict, optional
            Units by the same keys, in place of the headers'.
        backwards : {"sort", "drop"}, optional
            What to do with points where distance runs backwards. The default refuses.
        reverse : bool
            Make the last row the inlet, as for a producing well.
        tolerance : float, optional
            Hills and dips of up to this height, m, are levelled. The default is the
            survey's estimated noise.
        decimal : {".", ","}, optional
            The decimal mark, where the file leaves it in doubt.
        encoding : str, optional
            The text encoding, in place of the one detected.
        """
        from .survey.read import read_pipe

        options = dict(diameter=diameter, roughness=roughness, cells=cells)
        return read_pipe(
            Pipe,
            path,
            dict(options, heat=heat, refine=refine),
            columns=columns,
            units=units,
            backwards=backwards,
            reverse=reverse,
            tolerance=tolerance,
            sheet=sheet,
            decimal=decimal,
            encoding=encoding,
        )

    def equivalent(self, cells: int) -> "Pipe":
        """Return a route of at most this many cells that holds as much liquid.

        It has the same length, ends, total climb and distribution of slopes, and
        follows the main features of the terrain. The small hills of each stretch are
        gathered into one larger, so use it for inventories, surges and pressure drops,
        and not for what happens in one particular dip.
        """
        count = to_count(cells, "cells", maximum=MAX_CELLS)
        distance, elevation = self.distance, self.elevation
        bores = np.broadcast_to(self.diameter, len(distance) - 1)
        changes = np.flatnonzero(np.diff(bores)) + 1
        faces, heights = equivalent_legs(distance, elevation, changes, count)
        low = low_climb_share(elevation, bores.mean())
        if low > 1 / 3 and len(distance) > count:
            warn(
                f"{low:.0%} of the route's climb is in hills lower than the bore, "
                "which hold less liquid than their slopes say. The equivalent route "
                "may overstate the inventory at low rates. If they are a survey's "
                "noise, level them first with Pipe.read(tolerance=)."
            )

        def means(values: Any, over: Array) -> Any:
            if np.ptp(values) == 0:
                return float(np.ravel(values)[0])
            totals = np.interp(faces, over, running_total(values * np.diff(over)))
            return np.diff(totals) / np.diff(faces)

        return Pipe(
            means(self.diameter, distance),
            roughness=means(self.roughness, distance),
            cells=np.diff(faces),
            heat=self.heat and self.heat._on_cells(self.cell_distance),
            distance=faces,
            elevation=heights,
            wax=means(self.wax, self.face_distance) if self.wax.any() else None,
            core=self.core,
        )

    def _refined(self, factor: int) -> "Pipe":
        """The same pipe with that many times the cells."""
        given = self._recipe.arguments["cells"]
        split = np.repeat(self.cell_length / factor, factor)
        finer = self.replace(
            cells=split if is_sequence(given) else factor * self.cells,
            heat=self.heat and self.heat._on_cells(self.cell_distance),
            wax=None,
        )
        if not self.wax.any():
            return finer
        cell = self.face_distance.searchsorted(finer.cell_distance) - 1
        return finer.replace(wax=self.wax[cell])

    def _warn_of_changes(self, asked: int) -> None:
        climb, kept = total_climb(self.elevation), total_climb(self.face_elevation)
        if self.cells > asked:
            message = (
                f"The pipe has {self.cells:,} cells, not {asked:,}, to keep every low "
                f"and high point. pipe.equivalent({asked}) needs fewer."
            )
        elif kept < climb - 1e-3 * (climb + self.cell_diameter[0]):
            message = (
                f"The listed cells miss low or high points: they climb {kept:.6g} m of "
                f"the route's {climb:.6g} m. That is unsafe, since it hides liquid. "
                "End cells there, give a count, or use pipe.equivalent(cells)."
            )
        else:
            return
        warnings.warn(message, stacklevel=4)

    def _kind_of(self, name: str, value: Any) -> str | None:
        if name == "cells" and is_sequence(value):
            return "length"
        return super()._kind_of(name, value)

    def _mesh(self) -> Any:
        """The C# `Mesh`."""
        return self._net

    def plot(self, ax: Any = None) -> Any:
        """Draw the mesh over the route, or over the survey that it was read from.

        Parameters
        ----------
        ax : matplotlib Axes, optional
            Where to draw. The default is a new figure.

        Returns
        -------
        matplotlib Figure
        """
        figure, ax = style.new_axes(ax=ax)
        along, height = self._survey
        x, label = style.distance_axis(along, "Distance along the pipe")
        before = f"Route: {len(x):,} points, climbs {total_climb(height):,.1f} m"
        after = (
            f"Mesh: {self.cells:,} cells, "
            f"climbs {total_climb(self.face_elevation):,.1f} m"
        )
        ax.plot(x, height, color=style.ORANGE, linewidth=3, alpha=0.6, label=before)
        ax.plot(
            self.face_distance * x[-1] / along[-1],
            self.face_elevation,
            color=style.BLUE,
            linewidth=1,
            marker="." if self.cells <= 300 else "",
            markersize=4,
            label=after,
        )
        ax.set(xlabel=label, ylabel="Elevation (m)")
        ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncol=2, frameon=False)
        return figure


def _refinement(refine: Value) -> float:
    if refine is None or isinstance(refine, bool):
        return 4.0 if refine else 1.0
    return to_si(refine, "number", "refine")


def _row(values: Value, kind: str, name: str, **bounds: Any) -> Array:
    row = np.atleast_1d(to_si_array(values, kind, name, **bounds))
    if row.ndim != 1 or row.size == 0:
        raise InputError(f"{name} has shape {row.shape}: give a flat list of values.")
    return row


def _points(
    length: Value, angle: Value, distance: Value, horizontal: Value, elevation: Value
) -> tuple[Array, Array]:
    """Distance along the pipe and elevation, however the route was given."""
    ways = dict(
        length=length, distance=distance, horizontal=horizontal, elevation=elevation
    )
    given = [name for name, value in ways.items() if value is not None]
    angles = _row(angle, "angle", "angle", minimum=-90, maximum=90)
    if given == ["length"]:
        legs = _row(length, "length", "length", positive=True)
        if len(angles) not in (1, len(legs)):
            raise InputError(
                f"angle has {len(angles)} values and length has {len(legs)}. "
                "Give one angle, or one for each length."
            )
        return running_total(legs), running_total(legs * np.sin(np.radians(angles)))
    given += ["angle"] * bool(angles.any())
    if given not in (["distance", "elevation"], ["horizontal", "elevation"]):
        raise InputError(
            "A pipe takes length= (and angle=), or distance= and elevation=, or "
            f"horizontal= and elevation=; got {', '.join(given) or 'none of these'}."
        )
    along = _row(ways[given[0]], "length", given[0])
    height = _row(elevation, "length", "elevation")
    if len(along) != len(height) or len(along) < 2:
        raise InputError(
            f"{given[0]} has {len(along)} values and elevation has {len(height)}. "
            "Give both for each of at least two points."
        )
    if horizontal is None:
        return along, height
    steps = np.diff(along)
    if (steps < 0).any():
        i = int(np.argmax(steps < 0))
        raise InputError(
            f"horizontal must not decrease, but horizontal[{i + 1}] = {along[i + 1]:g} "
            f"m follows {along[i]:g} m. Give each point's plan distance from the inlet."
        )
    return running_total(np.hypot(steps, np.diff(height))), height
