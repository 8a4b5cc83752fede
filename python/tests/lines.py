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


def plant():
    """A well, a choke, a line with a leak, and a controlled separator with a wall."""
    net = tf.Network(LIVE_OIL)
    wall = tf.Heat("5 C", layers=[tf.Layer("carbon_steel", "20 mm")], wind=3)
    opening = tf.Schedule({20: 1, 25: 0.5})
    level = tf.PID("sep.level", 0.5, gain=4, integral_time=100, derivative_time=2)
    pressure = tf.PID("sep.pressure", "20 bara", gain="0.2/bar", integral_time=30)
    net.add("well", tf.Well("90 bara", "60 C", 5e-6), end="head")
    net.add("choke", tf.Valve(60, opening=opening, stroke_time=40), "head", "in")
    net.add("line", tf.Pipe("6 in", 600, 2, cells=11, heat=wall), "in", "sep")
    net.add("hole", tf.Leak("3 mm"), on="line", at=300)
    net.add("sep", tf.Separator(1.5, 6, heat=wall))
    net.add("gas valve", tf.Valve(150, opening=pressure), "sep.gas", "flare")
    net.add("=oil", tf.Valve(80, opening=level), "sep.liquid", "tank")
    net.boundary("flare", tf.Pressure("10 bara"))
    net.boundary("tank", tf.Pressure("10 bara"))
    return net


def assert_same(first, second):
    """Two results, of a line or a network, hold the very same numbers."""
    assert type(first) is type(second)
    np.testing.assert_array_equal(first.time, second.time)
    if hasattr(type(first), "keys"):
        assert list(first) == list(second)
        for name in first:
            assert_same(first[name], second[name])
        return
    assert first._values.keys() <= second._values.keys()
    for name, values in first._values.items():
        np.testing.assert_array_equal(values, second._values[name], err_msg=name)
