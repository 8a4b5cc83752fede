"""What all results have in common, and what a pipe's have."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .._assurance.report import Assurance, assess
from .._base.guarded import Guarded
from .._base.paths import PathLike, atomic_path
from .._base.saving import SavedResult
from .._base.summary import Summarised
from .._base.units import Array, Value, from_si, nearest
from .._boundaries.boundaries import MassFlow
from .._errors import InputError, brief
from .._fluids.by_component import gathered, split
from .._pipes.protocols import PipeModel
from .._tracking import tables
from .rates import rate_in
from .record import STATE, Cells
from .stream import outlet_stream, outlet_water_cut
from .variables import (
    AXES,
    CODES,
    COLUMNS,
    NUMBERS,
    Table,
    attributes,
    describe,
    is_listed,
)

_FLUID_MODELS = ("fixed", "lumps", "pressure-enthalpy", "components")


class Recorded(Guarded, Summarised, SavedResult):
    """The result of a line or of a network, at one instant or through time."""

    _remedy = "A result is a record: change the inputs, and run again."
    _notes: tuple[str, ...] = ()
    time: Any

    @property
    def notes(self) -> tuple[str, ...]:
        """The warnings of the calculation, as text, such as that a well is dead."""
        return self._notes

    def _footnotes(self) -> Sequence[str]:
        return self.notes

    def assurance(
        self,
        *,
        hydrate: Any = None,
        inhibitor: Mapping[str, Value] | None = None,
        wax: Value = None,
        co2: Value = None,
        ph: Value = None,
        corrosion: str = "norsok",
        corrosion_limit: Value = "0.1 mm/y",
        erosion_c: Value = 100,
    ) -> Assurance:
        """The margins to hydrates, wax, corrosion, erosion and liquid loading.

        For a network, the margins cover all its pipes, and for hydrates and wax also
        its nodes, its vessels and the outlets of its valves.

        Parameters
        ----------
        hydrate : float, str or dict, optional
            One hydrate temperature, K, or a curve as temperatures by pressure. By
            default the fluid's own. Free water is assumed.
        inhibitor : dict, optional
            As for `Fluid.hydrate_temperature`. It shifts a given curve too. By default
            each cell's own methanol and MEG, where the solver tracked them.
        wax : float, str or Wax, optional
            The wax appearance temperature, K.
        co2 : float, optional
            The gas's mole fraction of CO2; by default from the fluid's composition.
        ph : float, optional
            The water's pH. The default is that of condensed water, which is the worst
            case.
        corrosion : {"norsok", "de_waard"}
        corrosion_limit : float or str
            The corrosion rate that counts as a risk, m/s.
        erosion_c : float
            C of API RP 14E: 100 for continuous service, 125 for intermittent.
        """
        return self._assess(
            hydrate,
            inhibitor,
            wax,
            co2,
            ph,
            corrosion,
            corrosion_limit,
            erosion_c,
        )

    def _assess(self, *arguments: Any) -> Assurance:
        """The work of `assurance`."""
        raise NotImplementedError


def mass_error(time: Array, mass: Array, net_inflow: Array) -> float:
    """The most mass that the flows leave unexplained, over the most held."""
    missing = mass[1:] - mass[0] - np.cumsum(net_inflow[1:] * np.diff(time))
    return float(np.abs(missing).max(initial=0.0) / max(mass.max(), 1e-300))


class Result(Recorded):
    """A pipe's named values in SI. Every name that `get` takes is also an attribute."""

    _values: dict[str, Any]
    _cells: Cells
    _line: PipeModel

    @property
    def _model(self) -> PipeModel:
        return self._line

    def _assess(self, *arguments: Any) -> Assurance:
        return assess(self, *arguments)

    @property
    def fluid_model(self) -> str | None:
        """How the phases changed: "fixed", "lumps", "pressure-enthalpy", "components".

        It is None for a result that does not say, such as one read from OLGA.
        """
        code = self._values.get(f"{STATE}fluid_model")
        return None if code is None else _FLUID_MODELS[int(np.ravel(code)[0])]

    @property
    def distance(self) -> Array:
        """The distance of each cell's centre from the inlet, along the pipe, m."""
        return self._cells.distance

    @property
    def elevation(self) -> Array:
        """The elevation of each cell's centre, m."""
        return self._cells.elevation

    @property
    def slugs(self) -> Any:
        """The tracked slugs that have left, as a `pandas.DataFrame` in SI.

        A row has the `arrival_time` of a slug's front, its `length`, its tail's
        `velocity`, and its body's `holdup` and `volume` of liquid, which is more than
        it delivers. A `Profile` has those that left since the profile before.
        """
        return tables.slugs(self._values)

    @property
    def slugs_in_line(self) -> Any:
        """The tracked slugs in the pipe at each `time`, as a `pandas.DataFrame` in SI.

        A slug keeps its `id`. Its body runs from `tail` to `front` along the pipe,
        and its `bubble_length` back to the next slug, or to the inlet.
        """
        return tables.slugs_in_line(self._values)

    @property
    def pigs(self) -> list[tables.PigTrack]:
        """Each pig's journey, in the order that they were given."""
        return tables.pigs(self._values, over_time=np.ndim(self.time) > 0)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name in ("slugs", "slugs_in_line", "slug_statistics"):
            raise tables.NotTracked()
        try:
            return self.get(name)
        except InputError as error:
            raise AttributeError(str(error)) from None

    def __dir__(self) -> list[str]:
        names = self._names(COLUMNS) + self._names(NUMBERS)
        return sorted({*super().__dir__(), *(split(n)[0] or n for n in names)})

    def _names(self, table: dict[str, Any]) -> list[str]:
        """Those of a table that this result answers to."""
        if not self._cells.whole:
            return self._stored(table)
        plain = [n for n, v in table.items() if n in self._values or v.derive]
        return plain + self._unlisted(table)

    def _stored(self, table: dict[str, Any]) -> list[str]:
        """Those of a table that the solver stored."""
        return [name for name in table if name in self._values] + self._unlisted(table)

    def _unlisted(self, table: dict[str, Any]) -> list[str]:
        """The results of each component, and those that only the solver knows."""
        if not isinstance(table, Table):
            return []
        return table.among(self._values) + [
            name
            for name in self._values
            if not (is_listed(name) or name.startswith(STATE))
            and self._is_number(name) == (table is NUMBERS)
        ]

    def _is_number(self, name: str) -> bool:
        """Whether a result has one value for the whole pipe."""
        if is_listed(name) or name not in self._values:
            return name in NUMBERS
        return bool(np.ndim(self._values[name]) == np.ndim(self.time))

    def _has(self, name: Any) -> bool:
        """Whether this is an axis, or among the `_names`."""
        if not isinstance(name, str) or name in tables.COLUMNS:
            return False
        if name in self._values:
            return not name.startswith(STATE)
        return name in AXES or self._cells.whole and bool(describe(name).derive)

    def get(self, name: str, unit: str | None = None) -> Any:
        """A result by name, in SI or in a unit such as "bara", "C" or "t/d".

        A rate may also be in standard volumes, such as "MSm3/d" or "bbl/d", with the
        meaning that they have in `MassFlow`.
        """
        if not self._has(name):
            known = [*AXES, *self._names(COLUMNS), *self._names(NUMBERS)]
            if (found := gathered(name, known, self.get, unit)) is not None:
                return found
            if str(split(name)[0] or name) in COLUMNS.families | NUMBERS.families:
                raise InputError(
                    f"This result has no {name}: its solver did not follow that. Use "
                    "solver=tf.NonEquilibrium(), or for compositions at equilibrium "
                    "tf.SemiImplicit(compositional=True)."
                )
            raise InputError(
                f"There is no result named {brief(name)}.{nearest(str(name), known)} "
                f"There are: {', '.join(known)}."
            )
        variable = describe(name)
        if unit is not None and variable.kind == "mass_rate":
            return rate_in(self, name, unit, self._line.fluid, self._line.inlet)
        if name in AXES:
            values = getattr(self, name)
        elif name in CODES:
            return CODES[name][self._codes(name)]
        elif name in self._values or variable.derive is None:
            values = self._values[name]
            if isinstance(values, np.ndarray):  # in a mapped file's byte order, perhaps
                values = np.asarray(values, dtype=float)
        else:
            values = variable.derive(self)
        return values if unit is None else from_si(values, variable.kind, unit)

    def _codes(self, name: str) -> Any:
        """The positions in `CODES` of a result's values."""
        derive = describe(name).derive
        if name in self._values or derive is None:
            return self._values[name].astype(int)
        return derive(self).astype(int)

    def outlet_stream(self, with_pressure: bool = False) -> MassFlow:
        """The outlet's phase rates and temperature, as another line's inlet.

        Those of a run are schedules. `with_pressure` adds the pressure at time 0, for a
        line with ``outlet=None``.
        """
        return outlet_stream(self, outlet_water_cut(self), with_pressure)

    def to_xarray(self) -> Any:
        """An `xarray.Dataset` of the stored columns and numbers, with their units."""
        import xarray

        leading = ("time",) * np.ndim(self.time)

        def entry(name: str, dimensions: tuple[str, ...]) -> tuple[Any, ...]:
            about = attributes(*describe(name)[:2])
            if name in CODES:
                del about["units"]
            return dimensions, self.get(name), about

        data = {n: entry(n, (*leading, "distance")) for n in self._stored(COLUMNS)}
        data |= {name: entry(name, leading) for name in self._names(NUMBERS)}
        axes = {n: entry(n, leading if n == "time" else ("distance",)) for n in AXES}
        return xarray.Dataset(data, axes)

    def to_pandas(self) -> Any:
        """A `pandas.DataFrame`."""
        raise NotImplementedError

    def to_csv(self, path: PathLike) -> None:
        """Write `to_pandas` as CSV, in SI."""
        with atomic_path(path) as temporary:
            self.to_pandas().to_csv(temporary, index=False)

    def _key_figures(self) -> list[str]:
        """The numbers that a summary shows."""
        names = (
            "inlet_pressure outlet_pressure pressure_drop outlet_temperature "
            "inlet_rate outlet_gas_rate outlet_liquid_rate liquid_inventory"
        ).split()
        if "interfacial_area" in self._values:
            names += "friction_drop gravity_drop acceleration_drop heat_loss".split()
        wet = np.any(self.get("water_inventory") > 0)
        return names + ["outlet_water_rate", "water_inventory"] * bool(wet)
