"""Fluids that are a PVT table on a fixed grid."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.frozen import freeze
from .._base.units import (
    Array,
    Value,
    nearest,
    to_count,
    to_si,
    to_si_array,
    to_si_or_none,
)
from .._dotnet import core, to_net, to_net_strings, to_numpy, translate_errors
from .._errors import InputError, brief
from .columns import CODES, COLUMNS, check, is_water
from .fluid import Fluid
from .hydrate import Inhibitors, hydrate_points, solutes_of, table_settings
from .model import Model
from .rheology import Rheology, rheology_or_none

if TYPE_CHECKING:
    import xarray

#: How much of a computed fluid's range is tabulated by default, in Pa and K.
_USUAL = {"pressure": (1e5, 600e5), "temperature": (233.15, 453.15)}
_MOST_NODES = 1_000_000


class FluidTable(Fluid):
    """A fluid given by its properties on a grid of pressure and temperature.

    `Fluid.read` and `Fluid.table` make one, and it serves wherever a `Fluid` does.
    ``table["gas_density"]``, or ``table["ROG"]`` by OLGA's name, is a column.

    Parameters
    ----------
    pressure, temperature
        The grid's ascending axes, Pa and K.
    columns
        Arrays in SI by name, with a row for each pressure.
    label
        The table's name in a file.
    total_water_fraction
        Water's share of the mass, free and as vapour, where there are water columns.
    gor, standard_gas_density, standard_oil_density, standard_water_density
        At standard conditions, Sm3/Sm3 and kg/m3. Without them, standard volumes come
        from the grid, if it reaches those conditions.
    hydrate
        The hydrate curve, as temperatures by pressure; K and Pa. Without it, the curve
        follows from the gas's gravity.
    inhibitor
        The salt, methanol and MEG that `hydrate` already allows for, as mass fractions
        of the water phase.
    rheology
        As in `Fluid.with_rheology`.
    """

    _kinds = {
        "pressure": "pressure",
        "temperature": "temperature",
        "total_water_fraction": "fraction",
        "gor": "gor",
        "standard_gas_density": "density",
        "standard_oil_density": "density",
        "standard_water_density": "density",
        "hydrate": "temperature",
        "inhibitor": "fraction",
    }

    def __init__(
        self,
        pressure: Value,
        temperature: Value,
        columns: Mapping[str, ArrayLike],
        label: str = "fluid",
        total_water_fraction: Value = 0.0,
        gor: Value = None,
        standard_gas_density: Value = None,
        standard_oil_density: Value = None,
        standard_water_density: Value = None,
        hydrate: Mapping[Any, Value] | None = None,
        inhibitor: Inhibitors = None,
        *,
        rheology: Rheology | None = None,
    ) -> None:
        def density(value: Value, phase: str) -> float | None:
            name = f"standard_{phase}_density"
            return to_si_or_none(value, "density", name, positive=True)

        self.pressure = _axis(pressure, "pressure")
        self.temperature = _axis(temperature, "temperature")
        self.label = str(label)
        self._columns = _columns(columns, (len(self.pressure), len(self.temperature)))
        check(self.pressure, self.temperature, self._columns)
        self.total_water_fraction = to_si(
            total_water_fraction,
            "fraction",
            "total_water_fraction",
            minimum=0,
            maximum=1,
        )
        if self.total_water_fraction > 0 and "ROWT" not in self._columns:
            raise InputError(
                "total_water_fraction needs the water's columns; "
                "with_water_cut(...) adds them to a two-phase table."
            )
        self.gor = to_si_or_none(gor, "gor", "gor", non_negative=True)
        self.standard_gas_density = density(standard_gas_density, "gas")
        self.standard_oil_density = density(standard_oil_density, "oil")
        self.standard_water_density = density(standard_water_density, "water")
        self.hydrate = None if hydrate is None else freeze(hydrate_points(hydrate))
        shares = {name.lower(): share for name, share in solutes_of(inhibitor).items()}
        self.inhibitor = freeze(shares) if shares else None
        if shares and hydrate is None:
            raise InputError("inhibitor says what hydrate= allows for: give both.")
        self.rheology = rheology_or_none(rheology)
        self._model = _Tabulated(self)

    @property
    def columns(self) -> dict[str, Array]:
        """Every column by name, in SI, with a row for each pressure."""
        return {COLUMNS[code][0]: values for code, values in self._columns.items()}

    def __getitem__(self, name: str) -> Array:
        """One of the `columns` at every node, in SI."""
        code = CODES.get(str(name).lower())
        if code not in self._columns:
            raise InputError(
                f"The table has no column {name!r}.{nearest(str(name), self.columns)} "
                f"It has {', '.join(self.columns)}."
            )
        return self._columns[code]

    def to_xarray(self) -> xarray.Dataset:
        """Return the columns over the dimensions pressure and temperature, in SI."""
        import xarray

        axes = ("pressure", "temperature")
        return xarray.Dataset(
            {
                COLUMNS[code][0]: (axes, values.copy(), {"units": COLUMNS[code][1]})
                for code, values in self._columns.items()
            },
            coords={
                "pressure": ("pressure", self.pressure, {"units": "Pa"}),
                "temperature": ("temperature", self.temperature, {"units": "K"}),
            },
            attrs={"label": self.label},
        )

    def _expression(self) -> str:
        if "_recipe" not in vars(self):
            return super()._expression()
        p, t = self.pressure / 1e5, self.temperature - 273.15
        return (
            f"<FluidTable {self.label!r}: {2 + ('ROWT' in self._columns)} phases, "
            f"{len(p)} pressures from {p[0]:g} to {p[-1]:g} bara, "
            f"{len(t)} temperatures from {t[0]:g} to {t[-1]:g} C>"
        )


class _Tabulated(Model):
    def __init__(self, table: FluidTable) -> None:
        self.table = table

    def build(self) -> Any:
        table = self.table
        data = core("Thermo.TableData")(
            to_net(table.pressure),
            to_net(table.temperature),
            to_net_strings(table._columns),
            to_net(np.array(list(table._columns.values()))),
            table.total_water_fraction,
            table.gor,
            table.standard_gas_density,
            table.standard_oil_density,
            table.standard_water_density,
        )
        return core("Thermo.TableFluid")(data)

    def with_gor(self, fluid: Fluid, gor: float) -> Fluid:
        with translate_errors():
            return _from_core(fluid._core.WithGor(gor), self.table)

    def with_water_cut(self, fluid: Fluid, water_cut: float) -> Fluid:
        with translate_errors():
            return _from_core(fluid._core.WithWaterCut(water_cut), self.table)


def tabulate(
    fluid: Fluid, pressure: Value, temperature: Value, points: Any
) -> FluidTable:
    """The work of `Fluid.table`."""
    imported = isinstance(fluid, FluidTable)
    if pressure is None and temperature is None and points is None:
        if isinstance(fluid, FluidTable):
            return fluid
    counts = points if isinstance(points, (tuple, list)) else (points, points)
    if len(counts) != 2:
        raise InputError(
            f"points must be a number or a pair of them, got {brief(points)}."
        )
    with translate_errors():
        own = fluid._core.Table
        p = _nodes(pressure, "pressure", own.GetPressures(), counts[0], imported)
        t = _nodes(
            temperature, "temperature", own.GetTemperatures(), counts[1], imported
        )
        if len(p) * len(t) > _MOST_NODES:
            raise InputError(
                f"A table of {len(p):,} by {len(t):,} nodes is too large: "
                f"the limit is {_MOST_NODES:,} nodes."
            )
        data = core("Thermo.TableSampler").Sample(fluid._core, to_net(p), to_net(t))
    return _from_core(data, fluid)


def _nodes(given: Value, kind: str, grid: Any, count: Any, whole: bool) -> Array:
    """One axis of a new table, from the fluid's own `grid` unless it is listed."""
    own = to_numpy(grid)
    if given is None:
        given = own[[0, -1]] if whole else np.clip(_USUAL[kind], own[0], own[-1])
    axis = _axis(given, kind)
    if len(axis) > 2:
        return axis
    low, high = axis
    if count is None:
        return np.r_[low, own[(own > low * 1.0001) & (own < high / 1.0001)], high]
    steps = np.linspace(0, 1, to_count(count, "points", 2, _MOST_NODES))
    # Properties bend most at low pressure, so its nodes start close together.
    axis = low + (high - low) * steps ** (2 if kind == "pressure" else 1)
    return np.r_[axis[:-1], high]


def _axis(values: Value, kind: str) -> Array:
    axis = to_si_array(values, kind, kind, positive=True)
    if axis.ndim != 1 or len(axis) < 2:
        raise InputError(f"{kind} must list two or more values, got {axis.size}.")
    if (falls := np.flatnonzero(np.diff(axis) <= 0)).size:
        before, after = axis[falls[0] : falls[0] + 2]
        raise InputError(f"{kind} must ascend, but {after:g} follows {before:g} (SI).")
    return axis


def _columns(given: Any, shape: tuple[int, int]) -> dict[str, Array]:
    """Read-only arrays by the files' names, in the files' order."""
    if not isinstance(given, Mapping):
        raise InputError("columns must be a dict of arrays by name.")
    found = {}
    for name, values in given.items():
        if (code := CODES.get(str(name).lower())) is None:
            raise InputError(f"{name!r} is not a column.{nearest(str(name), CODES)}")
        try:
            found[code] = np.array(values, dtype=float)
        except (TypeError, ValueError):
            raise InputError(f"Column {name} must be an array of numbers.") from None
        if found[code].shape != shape:
            raise InputError(
                f"Column {name} has the shape {found[code].shape}, but the grid has "
                f"{shape[0]} pressures and {shape[1]} temperatures."
            )
        found[code].flags.writeable = False
    if "ROWT" not in found and any(map(is_water, found)):
        raise InputError("The water's columns need ROWT (water_density).")
    return {code: found[code] for code in COLUMNS if code in found}


def _from_core(data: Any, source: Fluid) -> FluidTable:
    p, t = to_numpy(data.Pressures), to_numpy(data.Temperatures)
    values = to_numpy(data.Values).reshape(-1, len(p), len(t))
    return FluidTable(
        p,
        t,
        dict(zip(data.Names, values)),
        getattr(source, "label", "fluid"),
        data.TotalWaterFraction,
        data.Gor,
        data.GasDensity,
        data.OilDensity,
        data.WaterDensity,
        **table_settings(source),
    )
