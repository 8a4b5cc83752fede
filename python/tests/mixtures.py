"""Fluids, lines and checks for the tests of solvers that follow components."""

import numpy as np
import pytest

import twofluid as tf

FILMS, FLASHED = tf.NonEquilibrium(), tf.SemiImplicit(compositional=True)
both = pytest.mark.parametrize("solver", [FILMS, FLASHED], ids=["films", "flashed"])
WET = tf.Fluid({"methane": 0.85, "water": 0.15})
RICH = tf.Fluid({"methane": 0.8, "propane": 0.1, "n-heptane": 0.1})
THREE = tf.Fluid({"methane": 70, "n-heptane": 15, "water": 13, "MEG": 2})
GRAMS = {"methane": 16.043, "ethane": 30.07, "propane": 44.097, "n-pentane": 72.15}
GRAMS |= {"n-heptane": 100.205, "CO2": 44.01, "water": 18.015, "MEG": 62.068}
SEA = tf.Heat(u=10, ambient="5 C")


def line(fluid, inlet, outlet="50 bara", closures=None, **pipe):
    pipe = tf.Pipe(**{"diameter": 0.15, "length": 500, "cells": 20} | pipe)
    return tf.Flowline(fluid, pipe, inlet, tf.Pressure(outlet), closures)


def streams(gas=3, liquid=2, **given):
    given = {
        "gas_composition": {"methane": 1},
        "liquid_composition": {"propane": 0.3, "n-heptane": 0.7},
        "temperature": "60 C",
        "liquid_temperature": "10 C",
    } | given
    return tf.MassFlow(gas=gas, liquid=liquid, **given)


def fluid_of(masses):
    moles = {name: mass / GRAMS[name] for name, mass in masses.items()}
    return tf.Fluid({name: x / sum(moles.values()) for name, x in moles.items()})


def component_error(run):
    worst = 0
    for name, mass in run.component_mass.items():
        net = run.inlet_component_rate[name] - run.outlet_component_rate[name]
        missing = mass[1:] - mass[0] - np.cumsum(net[1:] * np.diff(run.time))
        worst = max(worst, abs(missing).max() / max(mass.max(), 1e-20))
    return worst
