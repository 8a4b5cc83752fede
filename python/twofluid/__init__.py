"""Steady and transient flow of gas, oil and water in pipelines, risers and wells."""

from . import _version, _wiring  # noqa: F401
from ._assurance.report import Assurance, Margin
from ._assurance.wax import Wax
from ._base.schedule import Schedule
from ._boundaries.boundaries import Closed, MassFlow, Pressure
from ._closures.closures import Closures
from ._closures.point import Point, point_model
from ._equipment.control import PID, Callback
from ._equipment.devices import Fitting, Leak, Valve
from ._equipment.gas_lift import GasLiftValve
from ._equipment.machines import Compressor, Pump
from ._equipment.vessels import Separator, Vessel
from ._equipment.well import Well
from ._errors import InputError, RangeWarning, SolverError
from ._files import catalogue as _catalogue
from ._files.load import load
from ._files.report.report import Report
from ._fluids.component import Component
from ._fluids.envelope import Envelope
from ._fluids.flash import Flash, Phase
from ._fluids.fluid import Fluid
from ._fluids.rheology import Rheology
from ._fluids.simple import Gas, Liquid
from ._fluids.table import FluidTable
from ._fluids.tuning.fit import Tuning
from ._line.flowline import Flowline
from ._line.simulation import Simulation
from ._line.wax_growth import WaxGrowth
from ._network.network import Network
from ._network.readings import Readings
from ._network.results import NetworkHistory, NetworkProfile
from ._network.simulation import NetworkSimulation
from ._olga.files import read_olga, write_olga
from ._pipes.formation import Formation
from ._pipes.heat import Heat
from ._pipes.layers import Layer, Material
from ._pipes.pipe import Pipe
from ._plant.bands import Bands
from ._plant.calibrate import calibrate
from ._plant.calibration import Calibration
from ._plant.twin import Twin
from ._results.cycles import SevereSlugging
from ._results.history import History
from ._results.profile import Profile
from ._results.terrain import RiserScreens, Terrain
from ._runs.cooldown import Cooldown
from ._runs.initial import Initial
from ._runs.restart import Restart
from ._solvers.correlations import BeggsBrill, LockhartMartinelli
from ._solvers.drift_flux import DriftFlux
from ._solvers.explicit import Explicit
from ._solvers.non_equilibrium import NonEquilibrium
from ._solvers.semi_implicit import SemiImplicit, Steady
from ._solvers.water_hammer import WaterHammer
from ._studies.convergence import Convergence, converge
from ._studies.envelope import OperatingEnvelope, operating_envelope
from ._studies.flow_map import plot_flow_map
from ._studies.insulation import size_insulation
from ._studies.lift_curves import LiftTable, lift_table
from ._studies.lift_gas import LiftGasAllocation, allocate_lift_gas
from ._studies.monte_carlo import MonteCarlo, monte_carlo
from ._studies.stability import StabilityMap, stability_map
from ._studies.sweep import sweep
from ._studies.turndown import Turndown, turndown
from ._tracking.settings import Pig, SlugTracking, UnitCell
from ._tracking.statistics import SlugStatistics
from ._tracking.tables import PigTrack

__version__ = _version.__version__

__all__ = [
    "Assurance",
    "Bands",
    "BeggsBrill",
    "Calibration",
    "Callback",
    "Closed",
    "Closures",
    "Component",
    "Compressor",
    "Convergence",
    "Cooldown",
    "DriftFlux",
    "Envelope",
    "Explicit",
    "Fitting",
    "Flash",
    "Flowline",
    "Fluid",
    "FluidTable",
    "Formation",
    "Gas",
    "GasLiftValve",
    "Heat",
    "History",
    "Initial",
    "InputError",
    "Layer",
    "Leak",
    "LiftGasAllocation",
    "LiftTable",
    "Liquid",
    "LockhartMartinelli",
    "Margin",
    "MassFlow",
    "Material",
    "MonteCarlo",
    "Network",
    "NetworkHistory",
    "NetworkProfile",
    "NetworkSimulation",
    "NonEquilibrium",
    "OperatingEnvelope",
    "PID",
    "Phase",
    "Pig",
    "PigTrack",
    "Pipe",
    "Point",
    "Pressure",
    "Profile",
    "Pump",
    "RangeWarning",
    "Readings",
    "Report",
    "Restart",
    "Rheology",
    "RiserScreens",
    "Schedule",
    "SemiImplicit",
    "Separator",
    "SevereSlugging",
    "Simulation",
    "SlugStatistics",
    "SlugTracking",
    "SolverError",
    "StabilityMap",
    "Steady",
    "Terrain",
    "Tuning",
    "Turndown",
    "Twin",
    "UnitCell",
    "Valve",
    "Vessel",
    "WaterHammer",
    "Wax",
    "WaxGrowth",
    "Well",
    "allocate_lift_gas",
    "calibrate",
    "converge",
    "lift_table",
    "load",
    "monte_carlo",
    "operating_envelope",
    "plot_flow_map",
    "point_model",
    "read_olga",
    "size_insulation",
    "stability_map",
    "sweep",
    "turndown",
    "write_olga",
]

_catalogue.EXPORTS.update({name: globals()[name] for name in __all__})
