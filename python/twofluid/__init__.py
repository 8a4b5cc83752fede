"""Steady and transient flow of gas, oil and water in pipelines, risers and wells."""

from ._boundaries import Closed, MassFlow, Pressure
from ._flowline import Flowline
from ._heat import Heat
from ._assurance.cooldown import Cooldown
from ._assurance.report import Assurance, Margin
from ._assurance.sizing import size_insulation
from ._assurance.wax import Wax, WaxGrowth
from ._heat.layers import Layer, Material
from ._initial import Initial
from ._results.history import History
from ._results.profile import Profile
from ._simulation import Simulation
from ._solvers import SemiImplicit, Steady
from ._drift_flux import DriftFlux
from ._explicit import Explicit
from ._water_hammer import WaterHammer
from ._closures import Closures
from ._point import Point, point_model
from ._correlations import BeggsBrill, LockhartMartinelli
from ._flow_map import plot_flow_map
from ._errors import InputError, RangeWarning, SolverError
from ._schedule import Schedule
from ._fluids.component import Component
from ._fluids.envelope import Envelope
from ._fluids.flash import Flash, Phase
from ._fluids.fluid import Fluid
from ._fluids.simple import Gas, Liquid
from ._fluids.table import FluidTable
from ._tracking.settings import Pig, SlugTracking, UnitCell
from ._tracking.stability import StabilityMap, stability_map
from ._non_equilibrium import NonEquilibrium
from ._pipe import Pipe
from ._files.load import load
from ._olga import read_olga, write_olga
from ._network.control import PID, Callback
from ._network.devices import Leak, Pump, Valve
from ._network.network import Network
from ._network.readings import Readings
from ._network.results import NetworkHistory, NetworkProfile
from ._network.simulation import NetworkSimulation
from ._network.vessels import Separator, Vessel
from ._network.well import Well
from ._studies.calibration import Calibration, calibrate
from ._studies.envelope import OperatingEnvelope, operating_envelope
from ._studies.monte_carlo import MonteCarlo, monte_carlo
from ._studies.sweep import sweep
from ._studies.turndown import Turndown, turndown

__version__ = "0.1.0"

__all__ = [
    "BeggsBrill",
    "Closed",
    "DriftFlux",
    "Explicit",
    "WaterHammer",
    "Flowline",
    "Heat",
    "Assurance",
    "Cooldown",
    "Margin",
    "Wax",
    "WaxGrowth",
    "size_insulation",
    "Layer",
    "Material",
    "History",
    "Initial",
    "MassFlow",
    "Pressure",
    "Profile",
    "SemiImplicit",
    "Simulation",
    "Steady",
    "Closures",
    "Component",
    "Envelope",
    "Flash",
    "Flowline",
    "Fluid",
    "FluidTable",
    "Gas",
    "Heat",
    "History",
    "Initial",
    "InputError",
    "Liquid",
    "LockhartMartinelli",
    "MassFlow",
    "Phase",
    "Callback",
    "PID",
    "Leak",
    "Pump",
    "Valve",
    "Network",
    "Readings",
    "NetworkHistory",
    "NetworkProfile",
    "NetworkSimulation",
    "Separator",
    "Vessel",
    "Well",
    "Pig",
    "SlugTracking",
    "StabilityMap",
    "UnitCell",
    "stability_map",
    "NonEquilibrium",
    "Pipe",
    "Point",
    "Pressure",
    "Profile",
    "RangeWarning",
    "Schedule",
    "SemiImplicit",
    "Simulation",
    "SolverError",
    "Steady",
    "load",
    "plot_flow_map",
    "point_model",
    "read_olga",
    "write_olga",
    "Calibration",
    "MonteCarlo",
    "OperatingEnvelope",
    "Turndown",
    "calibrate",
    "monte_carlo",
    "operating_envelope",
    "sweep",
    "turndown",
]
