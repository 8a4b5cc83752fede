"""Steady and transient flow of gas, oil and water in pipelines, risers and wells."""

from ._assurance.cooldown import Cooldown
from ._assurance.report import Assurance, Margin
from ._assurance.sizing import size_insulation
from ._assurance.wax import Wax, WaxGrowth
from ._boundaries import Closed, MassFlow, Pressure
from ._closures import Closures
from ._correlations import BeggsBrill, LockhartMartinelli
from ._drift_flux import DriftFlux
from ._errors import InputError, RangeWarning, SolverError
from ._explicit import Explicit
from ._files.load import load
from ._flow_map import plot_flow_map
from ._flowline import Flowline
from ._fluids.component import Component
from ._fluids.envelope import Envelope
from ._fluids.flash import Flash, Phase
from ._fluids.fluid import Fluid
from ._fluids.simple import Gas, Liquid
from ._fluids.table import FluidTable
from ._heat import Heat
from ._heat.layers import Layer, Material
from ._initial import Initial
from ._network.control import PID, Callback
from ._network.devices import Leak, Pump, Valve
from ._network.network import Network
from ._network.readings import Readings
from ._network.results import NetworkHistory, NetworkProfile
from ._network.simulation import NetworkSimulation
from ._network.vessels import Separator, Vessel
from ._network.well import Well
from ._non_equilibrium import NonEquilibrium
from ._olga import read_olga, write_olga
from ._pipe import Pipe
from ._point import Point, point_model
from ._results.history import History
from ._results.profile import Profile
from ._schedule import Schedule
from ._simulation import Simulation
from ._solvers import SemiImplicit, Steady
from ._studies.calibration import Calibration, calibrate
from ._studies.envelope import OperatingEnvelope, operating_envelope
from ._studies.monte_carlo import MonteCarlo, monte_carlo
from ._studies.sweep import sweep
from ._studies.turndown import Turndown, turndown
from ._tracking.cycles import SevereSlugging
from ._tracking.settings import Pig, SlugTracking, UnitCell
from ._tracking.stability import StabilityMap, stability_map
from ._tracking.statistics import SlugStatistics
from ._tracking.tables import PigTrack
from ._tracking.terrain import RiserScreens, Terrain
from ._water_hammer import WaterHammer

__version__ = "0.1.0"

__all__ = [
    "Assurance",
    "BeggsBrill",
    "Calibration",
    "Callback",
    "Closed",
    "Closures",
    "Component",
    "Cooldown",
    "DriftFlux",
    "Envelope",
    "Explicit",
    "Flash",
    "Flowline",
    "Fluid",
    "FluidTable",
    "Gas",
    "Heat",
    "History",
    "Initial",
    "InputError",
    "Layer",
    "Leak",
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
    "Turndown",
    "UnitCell",
    "Valve",
    "Vessel",
    "WaterHammer",
    "Wax",
    "WaxGrowth",
    "Well",
    "calibrate",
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
