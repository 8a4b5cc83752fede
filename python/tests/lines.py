"""Fluids and lines that several test files share."""

import numpy as np

import twofluid as tf

G, R = 9.80665, 8.314462618
AIR = tf.Gas(0.029, 1.8e-5)
WATER = tf.Liquid(998, 1e-3, cp=4180)
AIR_WATER = tf.Fluid.simple(gas=AIR, liquid=WATER, surface_tension=0.072)
CONDENSATE = tf.Fluid({"methane": 0.85, "n-pentane": 0.15})
LIVE_OIL = tf.Fluid({"methane": 0.4, "propane": 0.1, "n-heptane": 0.2, "nC10": 0.3})


def area(diameter):
    return np.pi / 4 * diameter**2


def ideal_gas(molar_mass, viscosity):
    gas = tf.Gas(molar_mass, viscosity)
    return tf.Fluid.simple(gas=gas, liquid=WATER, surface_tension=0.072)


def hilly_line(cells=60, rate=10):
    pipe = tf.Pipe(
        "10 in",
        distance=[0, 2000, 3500, 5000],
        elevation=[0, -40, 10, 0],
        cells=cells,
        heat=tf.Heat(u=10, ambient="4 C"),
    )
    inlet = tf.MassFlow(rate, temperature="40 C")
    return tf.Flowline(CONDENSATE, pipe, inlet, tf.Pressure("50 bara"))


def drift(run):
    """The largest change from the start: relative, or absolute for the holdup."""
    return max(
        np.abs(run.pressure / run.pressure[0] - 1).max(),
        np.abs(run.temperature / run.temperature[0] - 1).max(),
        np.abs(run.holdup - run.holdup[0]).max(),
    )
