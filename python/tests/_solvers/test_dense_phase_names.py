"""Above the cricondenbar a fluid is called gas or oil, and only its name changes."""

import numpy as np
import pytest

import twofluid as tf


@pytest.mark.parametrize("compositional", [False, True])
@pytest.mark.parametrize("first, last", [(15, 12), (12, 15)])
def test_a_moving_change_of_name_adds_no_pressure_drop(first, last, compositional):
    fluid = tf.Fluid({"methane": 0.6, "propane": 0.4})
    pipe = tf.Pipe(0.2, "10 km", cells=20, heat=tf.Heat("4 C", u=15))
    inlet = tf.MassFlow(tf.Schedule({0: first, 100: last}), "80 C")
    line = tf.Flowline(fluid, pipe, inlet, tf.Pressure("105 bara"))
    solver = tf.SemiImplicit(compositional=compositional)
    run = line.transient("1.5 h", "2 min", solver=solver)
    assert np.ptp(run.holdup.sum(axis=1)) > 1.5  # the place of the change has moved

    # One phase at a fixed rate loses pressure in proportion to its specific volume.
    density = run.holdup * run.liquid_density + (1 - run.holdup) * run.gas_density
    friction = (run.pressure_drop / (1 / density).sum(axis=1))[run.time > 2000]
    assert friction == pytest.approx(friction[-1], rel=0.06)
