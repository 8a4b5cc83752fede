import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twofluid as tf
from twofluid._results.record import Cells


def made_run(time, oil=0.0, water=0.0, drop=0.0, climb=20.0):
    """A history with given outlet rates (m³/s) and pressure drop."""
    run, one = tf.History(), np.ones(len(time))
    vars(run)["time"] = np.asarray(time, dtype=float)
    run._cells = Cells(np.arange(2.0), np.array([0, climb]), one[:2], one[:2] / 100)
    run._values = {
        "outlet_oil_rate": 800 * oil * one,
        "outlet_water_rate": 1000 * water * one,
        "liquid_density": np.full((len(time), 2), 800.0),
        "water_density": np.full((len(time), 2), 1000.0),
        "inlet_pressure": 3e5 + drop * one,
        "outlet_pressure": 1e5 * one,
    }
    return run


def test_a_vessel_cannot_drain_below_empty():
    time = np.arange(101.0)
    run = made_run(time, oil=np.where((time > 60) & (time <= 70), 3.0, 0), water=0.5)
    assert run.surge_volume(1) == pytest.approx(25)
    assert run.surge_volume("3600 m3/h", "oil") == pytest.approx(20)
    assert run.surge_volume([0, 0.25, 1], phase="water") == pytest.approx([50, 25, 0])
    assert run.surge_volume() == pytest.approx(27)


@settings(deadline=None, derandomize=True, max_examples=40)
@given(st.lists(st.floats(0, 5), min_size=2, max_size=30), st.floats(0, 6))
def test_surge_is_the_highest_level_of_a_tank(rates, drain):
    level = highest = 0.0
    for rate in rates[1:]:
        level = max(0.0, level + 2 * (rate - drain))
        highest = max(highest, level)
    run = made_run(2.0 * np.arange(len(rates)), oil=np.array(rates))
    assert run.surge_volume(drain) == pytest.approx(highest, abs=1e-9)


@pytest.mark.parametrize("arguments", [(-1,), ("3 bar",), (1, "gas")])
def test_surge_refuses_bad_arguments(arguments):
    with pytest.raises(tf.InputError):
        made_run([0, 1]).surge_volume(*arguments)


def test_a_cycle_is_measured_through_ripples():
    time = np.arange(0, 1500, 0.5)
    wave = 5e4 * np.sin(2 * np.pi * time / 137)
    cycle = made_run(time, drop=wave + 2e3 * np.sin(time)).severe_slugging
    assert cycle
    assert cycle.period == pytest.approx(137, rel=0.01)
    assert cycle.amplitude == pytest.approx(1.04e5, rel=0.01)
    assert not made_run(time, drop=wave / 10).severe_slugging
    assert not made_run(time, drop=wave, climb=0).severe_slugging
    assert made_run(time, drop=100 * time).severe_slugging.period is None
    assert made_run(time).severe_slugging.amplitude == 0


def test_a_run_that_ends_within_a_cycle_does_not_say_that_the_riser_is_stable():
    time = np.arange(0, 1500, 0.5)
    slow = made_run(time, drop=5e4 * np.sin(2 * np.pi * time / 1000))
    assert "a swing of 1 bar: run for longer" in str(slow.severe_slugging)
    with pytest.warns(UserWarning, match="run for longer"):
        assert not slow.severe_slugging
    ramp = made_run(time, drop=100 * time)
    assert str(ramp.severe_slugging).startswith("No severe slugging")
