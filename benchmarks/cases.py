"""The two lines that other simulators have been timed on."""

import numpy as np

import twofluid as tf

_CONDENSATE = {
    "nitrogen": 1,
    "CO2": 2.5,
    "methane": 75,
    "ethane": 7,
    "propane": 4,
    "n-butane": 2.5,
    "n-pentane": 2,
    "n-hexane": 2,
    "n-heptane": 2,
    "nC10": 2,
}


def wet_gas(cells: int = 100) -> tf.Flowline:
    """A flat 20 km gas-condensate line whose rate is halved at the start."""
    heat = tf.Heat(u=5, ambient="4 C")
    return tf.Flowline(
        tf.Fluid(_CONDENSATE),
        tf.Pipe(0.254, length=20e3, roughness=46e-6, cells=cells, heat=heat),
        tf.MassFlow(tf.Schedule({0: 15, 1e-3: 7.5}), temperature="40 C"),
        tf.Pressure("75 bara"),
    )


def oil() -> tf.Flowline:
    """An insulated, undulating 20 km oil line whose rate is halved over a second."""
    wall = [
        tf.Layer("carbon_steel", "12.7 mm"),
        tf.Layer(tf.Material(0.2, 900, 1500), "50 mm"),
    ]
    legs = np.arange(11)
    pipe = tf.Pipe(
        0.254,
        distance=2000 * legs,
        elevation=20 * (legs % 2),
        heat=tf.Heat(ambient="4 C", layers=wall),
    )
    return tf.Flowline(
        tf.Fluid.black_oil(35, 0.7, 150),
        pipe,
        tf.MassFlow(tf.Schedule({0: 30, 1: 15}), temperature="60 C"),
        tf.Pressure("50 bara"),
    )
