"""Fluids, pipes and checks that the tests of networks share."""

import numpy as np

import twofluid as tf

OIL = tf.Fluid.black_oil(32, 0.7, 80)
SEA = tf.Heat(u=25, ambient="4 C")
OUTLET = tf.Pressure("50 bara")


def pipe(length=1000, angle=0, diameter=0.2, cells=10, heat=SEA):
    return tf.Pipe(diameter, length, angle, cells=cells, heat=heat)


def network(fluid, parts, **boundaries):
    net = tf.Network(fluid)
    for name, (part, *ends) in parts.items():
        net.add(name, part, *ends)
    for node, boundary in boundaries.items():
        net.boundary(node, boundary)
    return net


def drift(run):
    pressures = [run[name].pressure for name in run if "pressure" in dir(run[name])]
    return max(np.abs(p / p[0] - 1).max() for p in pressures)
