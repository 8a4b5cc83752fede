"""A pool that boils in a dip is resolved, or the run says that it is not."""

import warnings

import numpy as np

import twofluid as tf


def vented(cells):
    wall = tf.Heat("7 C", layers=[tf.Layer("carbon_steel", "16 mm")], burial=1)
    route = dict(distance=[0, 3000, 6000], elevation=[0, -7, 0])
    net = tf.Network(tf.Fluid({"CO2": 1}, eos="gerg"))
    net.add("line", tf.Pipe(0.273, **route, cells=cells, heat=wall), start="a", end="b")
    net.add("vent", tf.Leak("25 mm"), start="a")
    net.boundary("b", tf.Closed())
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tf.RangeWarning)
        run = net.transient("20 h", "10 min", initial=tf.Initial("60 bara", "10 C", 1))
    notes = [note for note in run.notes if "A pool boils" in note]
    return run["line"].wall_temperature.min(), notes


def test_a_cell_that_is_longer_than_its_pool_is_warned_of():
    coarse, (note,) = vented(6)
    assert "no longer than 29.2 m" in note or "no longer than 29.3 m" in note
    side = np.array([1000, 1000, 500, 250, 100, 60, 30, 30, 30])
    fine, notes = vented([*side, *side[::-1]])
    assert not notes
    assert fine < coarse - 10
