"""The face of all fluids. Each kind's work is in its own module."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Self

from .._base.hooks import hooks
from .._base.input import Input, constructor
from .._base.paths import PathLike
from .._base.units import Value, to_si
from .._dotnet import core, translate_errors
from .._errors import InputError
from . import heavy_ends
from .black_oil import BlackOil, BlackOilModel, Corrections
from .black_oil_tables import BlackOilTables, Columns
from .component import ByComponent
from .compositional import Composition, Compositional, Interactions
from .envelope import Envelope, plot, trace
from .model import Model
from .rheology import Rheology, rheology_or_none
from .simple import Gas, Liquid, Simple
from .states import FluidStates

if TYPE_CHECKING:
    from .table import FluidTable
    from .tuning.fit import Tuning


class Fluid(Input, FluidStates):
    """A fluid of one overall composition.

    Called directly, it is a mixture of components in an equation of state. The
    class methods make the other kinds.

    Parameters
    ----------
    composition
        Mole fractions or percent, by name (``"methane"``, ``"C1"``, ``"CH4"``, in any
        case) or by `Component`. Another sum is normalised, with a warning.
    eos
        ``"srk"``, ``"pr"`` (1976) or ``"pr78"``; ``"cpa"`` where water and inhibitors
        matter; ``"gerg"`` for CO2, natural gas and hydrogen.
    kij
        Binary interaction parameters, ``{(name, name): value}``, which replace the
        defaults for those pairs.
    volume_shift
        Whether densities and enthalpies get Péneloux's correction.
    salinity
        Mass fraction of salt (as NaCl) in the water. It changes the water's
        properties, and with ``"cpa"`` the equilibrium too.
    rheology
        As in `with_rheology`. Every way to make a fluid takes it.

    Examples
    --------
    >>> fluid = Fluid({"methane": 0.85, "n-pentane": 0.15})
    >>> fluid.flash("50 bara", "4 C").oil is not None
    True
    """

    _kinds = {
        "salinity": "fraction",
        "surface_tension": "surface_tension",
        "oil_water_tension": "surface_tension",
        "gas_water_tension": "surface_tension",
        "gor": "gor",
        "water_cut": "fraction",
        "bubble_point": "pressure",
        "bubble_temperature": "temperature",
        "dead_oil_viscosity": "viscosity",
        "viscosity_temperature": "temperature",
        "water_density": "density",
        "oil_density": "density",
        "gas_density": "density",
        "temperature": "temperature",
    }
    _model: Model

    def __init__(
        self,
        composition: Composition,
        eos: str = "srk",
        kij: Interactions | None = None,
        volume_shift: bool = True,
        salinity: Value = 0,
        *,
        rheology: Rheology | None = None,
    ) -> None:
        self.rheology = rheology_or_none(rheology)
        self._model = Compositional(composition, eos, kij, volume_shift, salinity)
        self._core

    @staticmethod
    def _of(model: Model, rheology: Rheology | None) -> Fluid:
        """A fluid for a `constructor` to return, which the solver has accepted."""
        fluid = Fluid.__new__(Fluid)
        fluid._model, fluid.rheology = model, rheology_or_none(rheology)
        fluid._core
        return fluid

    @functools.cached_property
    def _core(self) -> Any:
        """The solver's ``Thermo.Fluid``."""
        with translate_errors():
            made = self._model.build()
            return made.WithRheology(self.rheology._core()) if self.rheology else made

    @classmethod
    @constructor
    def simple(
        cls,
        gas: Gas | None = None,
        liquid: Liquid | None = None,
        surface_tension: Value = 0.072,
        water: Liquid | None = None,
        oil_water_tension: Value = 0.03,
        gas_water_tension: Value | None = None,
        *,
        rheology: Rheology | None = None,
    ) -> Fluid:
        """An ideal gas and slightly compressible liquids that exchange no mass.

        With more than one phase it has no composition, so a boundary gives each
        phase's rate.

        Parameters
        ----------
        gas, liquid
            The phases. Leave one out for a single-phase fluid.
        surface_tension
            The surface tension between `gas` and `liquid`, N/m.
        water
            A second liquid.
        oil_water_tension, gas_water_tension
            The tensions between `water` and the other two phases, N/m. The second is
            `surface_tension` unless given.
        """
        return cls._of(
            Simple(
                gas,
                liquid,
                water,
                surface_tension=surface_tension,
                oil_water_tension=oil_water_tension,
                gas_water_tension=(
                    surface_tension if gas_water_tension is None else gas_water_tension
                ),
            ),
            rheology,
        )

    @classmethod
    @constructor
    def black_oil(
        cls,
        api: Value,
        gas_gravity: Value,
        gor: Value,
        water_cut: Value = 0,
        *,
        bubble_point: Value = None,
        bubble_temperature: Value = None,
        dead_oil_viscosity: Value = None,
        viscosity_temperature: Value = None,
        water_density: Value = None,
        salinity: Value = 0,
        correlation: str = "standing",
        corrections: Corrections = None,
        rheology: Rheology | None = None,
    ) -> Fluid:
        """Gas, oil and water from black-oil correlations.

        Parameters
        ----------
        api
            Gravity of the stock-tank oil, °API.
        gas_gravity
            The gas's molar mass divided by that of air.
        gor
            Producing gas-oil ratio, Sm3/Sm3, or with a unit such as ``"500 scf/stb"``.
        water_cut
            Water's share of the liquid's volume at standard conditions, 0 to 1.
        bubble_point, bubble_temperature
            A measured bubble point to tune to, Pa at K.
        dead_oil_viscosity, viscosity_temperature
            A measured viscosity to tune to, Pa s at K, or lists of several.
        water_density, salinity
            Either the water's density at standard conditions, kg/m3, or its mass
            fraction of salt. By default it is fresh.
        correlation
            ``"standing"`` or ``"vazquez-beggs"``, for dissolved gas and swelling.
        corrections
            Factors on the correlations by name, as `tune` finds them.

        Examples
        --------
        >>> oil = Fluid.black_oil(api=35, gas_gravity=0.75, gor="500 scf/stb")
        >>> oil.flash("2200 psia", "180 F").gas is None
        True
        """
        return cls._of(
            BlackOil(
                api,
                gas_gravity,
                gor,
                water_cut,
                bubble_point,
                bubble_temperature,
                dead_oil_viscosity,
                viscosity_temperature,
                water_density,
                salinity,
                correlation,
                corrections,
            ),
            rheology,
        )

    @classmethod
    @constructor
    def black_oil_tables(
        cls,
        oil_density: Value,
        gas_density: Value,
        water_density: Value,
        gor: Value,
        water_cut: Value = 0,
        *,
        oil: Columns | None = None,
        gas: Columns | None = None,
        water: Columns | None = None,
        temperature: Value = None,
        corrections: Corrections = None,
        rheology: Rheology | None = None,
    ) -> Fluid:
        """A black oil from a reservoir simulator's tables, as `read` makes it.

        Parameters
        ----------
        oil_density, gas_density, water_density
            The densities at standard conditions, kg/m3.
        gor, water_cut, corrections
            As in `black_oil`.
        oil, gas, water
            Dicts of columns in SI, in the order of Eclipse's PVTO, PVTG and PVTW:
            ``pressure``, ``formation_volume_factor`` and ``viscosity``; the oil's
            ``gor``; the gas's ``vaporised_oil``; the water's ``compressibility`` and
            ``viscosibility``. A phase without a table follows the correlations.
        temperature
            The temperature at which the tables were measured, K. Without it they are
            used unchanged at every temperature.
        """
        densities = {"oil": oil_density, "gas": gas_density, "water": water_density}
        tables = {"oil": oil, "gas": gas, "water": water}
        return cls._of(
            BlackOilTables(densities, tables, gor, water_cut, temperature, corrections),
            rheology,
        )

    @staticmethod
    def read(
        path: PathLike,
        label: str | None = None,
        *,
        sheet: str | int | None = None,
        decimal: str | None = None,
        temperature: Value = None,
        rheology: Rheology | None = None,
    ) -> Fluid:
        """Read a fluid from a file, which the fluid does not need afterwards.

        Parameters
        ----------
        path
            An OLGA table (``.tab``, keyword or fixed format), which gives a
            `FluidTable`; an Eclipse deck or include file, compositional or black-oil;
            or a composition in CSV or xlsx.
        label
            Which table of a ``.tab`` file, which PVT region of a black-oil deck, or
            which column of a composition.
        sheet
            Which sheet of a workbook, by name or position.
        decimal
            ``"."`` or ``","``, where a CSV file leaves its decimal mark in doubt.
        temperature
            The temperature of a deck's black-oil tables, K, in place of its ``RTEMP``.

        Raises
        ------
        InputError
            With the file, line and cause, if the file is cut short or inconsistent.
        """
        fluid: Fluid = hooks.read_fluid(path, label, sheet, decimal, temperature)
        return fluid.with_rheology(rheology)

    def write(self, path: PathLike, label: str | None = None) -> None:
        """Write ``self.table()`` as an OLGA keyword table, which reads back the same.

        Parameters
        ----------
        path
            A name that ends in ``.tab``. For another grid, write a `table` of it.
        label
            The table's name in the file.
        """
        hooks.write_fluid(self, path, label)

    def table(
        self,
        pressure: Value = None,
        temperature: Value = None,
        points: int | tuple[int, int] | None = None,
    ) -> FluidTable:
        """Return the solver's property table, as a fluid on a fixed grid.

        Parameters
        ----------
        pressure, temperature
            The lowest and highest value, or a list of three or more nodes; Pa and K.
            By default all of an imported table, or 1 to 600 bara and -40 to 180 °C.
        points
            The number of nodes on an axis given by its ends, or a pair for pressure
            and temperature. By default the solver's own nodes are kept.
        """
        made: FluidTable = hooks.tabulate_fluid(self, pressure, temperature, points)
        return made.with_rheology(self.rheology)

    @property
    def composition(self) -> dict[str, float] | None:
        """Mole fractions by name; ``None`` for a fluid without components."""
        model = self._model
        if not isinstance(model, Compositional):
            return None
        names = (component.name for component in model.components)
        return ByComponent(zip(names, model.fractions.values()))

    def _compositional(self, method: str) -> Compositional:
        if not isinstance(self._model, Compositional):
            raise InputError(
                f"{method}() needs a fluid with components, such as "
                "tf.Fluid({'methane': 0.9, 'propane': 0.1})."
            )
        return self._model

    def saturation_pressure(self, temperature: Value) -> float:
        """Return the bubble or upper dew pressure, Pa, with any water left out.

        Parameters
        ----------
        temperature
            The temperature, K.

        Raises
        ------
        InputError
            If the fluid has none at that temperature, or is a table or simple.
        """
        t = to_si(temperature, "temperature", "temperature")
        with translate_errors():
            if isinstance(self._model, BlackOilModel):
                return float(self._core.SaturationPressure(t))
            self._compositional("saturation_pressure")
            return float(core("Thermo.PhaseEnvelope").SaturationPressure(self._core, t))

    def envelope(self) -> Envelope:
        """Return the phase envelope of gas and oil, with any water left out."""
        self._compositional("envelope")
        return trace(self._core)

    def plot_envelope(self, path: Any = None, ax: Any = None) -> Any:
        """Draw the phase envelope and return the matplotlib figure.

        Parameters
        ----------
        path
            A `Profile`, or any object with `pressure` and `temperature` arrays, to
            draw on top.
        ax
            Axes to draw in; by default, those of a new figure.
        """
        self._compositional("plot_envelope")
        return plot(self.envelope(), path, ax)

    def split(
        self, component: str, cuts: int = 5, first_carbon_number: int | None = None
    ) -> Fluid:
        """Return this fluid with a plus fraction split into cuts of about equal mass.

        Parameters
        ----------
        component
            The name of a `Component` with a molar mass and a density.
        cuts
            How many cuts to make. They keep its moles, mass and standard volume.
        first_carbon_number
            Where the plus fraction starts, unless a name such as ``"C7+"`` says so.
        """
        model = self._compositional("split")
        made = heavy_ends.split(self, model, component, cuts, first_carbon_number)
        return made.with_rheology(self.rheology)

    def lump(self, components: Iterable[str], name: str) -> Fluid:
        """Return this fluid with several components merged into one.

        Parameters
        ----------
        components
            The names of the components to merge.
        name
            The name of the new component.
        """
        made = heavy_ends.lump(self, self._compositional("lump"), components, name)
        return made.with_rheology(self.rheology)

    def tune(
        self, rows: Any, *, sheet: str | int | None = None, decimal: str | None = None
    ) -> Tuning:
        """Fit a composition or a black oil to a laboratory's measurements.

        The result has the tuned `fluid`, a table of `errors` and a `plot`. Data that
        cannot be met, and parameters that reach their bounds, give a `RangeWarning`.

        Parameters
        ----------
        rows
            Dicts, a `pandas.DataFrame`, or a CSV or xlsx file. Each row has a
            ``temperature``, a ``pressure`` where it needs one, and any of
            ``saturation_pressure``, ``oil_density``, ``oil_viscosity``, ``gor`` (the
            gas dissolved in the oil) and ``formation_volume_factor``.
        sheet, decimal
            As in `read`.

        Examples
        --------
        >>> oil = Fluid.black_oil(api=30, gas_gravity=0.7, gor=80)
        >>> fit = oil.tune([{"temperature": "80 C", "saturation_pressure": "150 bara"}])
        >>> round(fit.fluid.saturation_pressure("80 C") / 1e5)
        150
        """
        tuning: Tuning = hooks.tune_fluid(self, rows, sheet, decimal)
        return tuning

    def with_rheology(self, rheology: Rheology | None) -> Self:
        """Return this fluid with a waxy or non-Newtonian oil.

        Parameters
        ----------
        rheology
            ``None`` makes the oil Newtonian again.
        """
        same = rheology_or_none(rheology) == self.rheology
        return self if same else self.replace(rheology=rheology)

    def with_gor(self, gor: Value) -> Fluid:
        """Return this fluid with another gas-oil ratio at standard conditions.

        Parameters
        ----------
        gor
            Sm3/Sm3, or with a unit such as ``"800 scf/stb"``.
        """
        made = self._model.with_gor(self, to_si(gor, "gor", "gor", non_negative=True))
        return made.with_rheology(self.rheology)

    def saturated(self, pressure: Value, temperature: Value) -> Fluid:
        """Return this fluid with just the water that its gas and oil can hold.

        Parameters
        ----------
        pressure, temperature
            Where it is saturated, such as in the reservoir or a separator; Pa and K.
        """
        p = to_si(pressure, "pressure", "pressure", positive=True)
        t = to_si(temperature, "temperature", "temperature")
        made = self._compositional("saturated").saturated(self, p, t)
        return made.with_rheology(self.rheology)

    def with_water_cut(self, water_cut: Value) -> Fluid:
        """Return this fluid with more or less free water.

        Parameters
        ----------
        water_cut
            Water's share of the liquid's volume at standard conditions, 0 to 1.
        """
        cut = to_si(water_cut, "fraction", "water_cut", minimum=0, maximum=1)
        made = self._model.with_water_cut(self, cut)
        return made.with_rheology(self.rheology)
