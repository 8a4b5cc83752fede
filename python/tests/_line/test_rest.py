"""Liquid at rest, with its level inside a cell."""

import numpy as np
import pytest
from lines import AIR, AIR_WATER, WATER, G

import twofluid as tf
from stress.closed import AT_REST, closed_line, fastest

ROOM = tf.Heat.isothermal(293)
OPEN = tf.Pressure(1e5, gas_fraction=1)


def below(pipe, level):
    """The part of each slender cell that lies under a level."""
    faces = pipe.face_elevation
    low = np.minimum(faces[:-1], faces[1:])
    return np.clip((level - low) / np.abs(np.diff(faces)), 0, 1)


def settle(fluid, pipe, ends, holdup, water=0.0, hours=24):
    start = tf.Initial(1e5, 293, holdup, water_holdup=water)
    run = tf.Flowline(fluid, pipe, *ends).transient(hours * 3600, initial=start)
    assert fastest(run, 3) < 1e-5
    return run[-1]


@pytest.mark.parametrize("cells", [4, 5, 9, 23])
def test_unequal_legs_find_one_level_on_any_mesh(cells):
    pipe = tf.Pipe(
        0.1, distance=[0, 300, 400], elevation=[0, -8, 0], cells=cells, heat=ROOM
    )
    wanted = below(pipe, -5.3)
    left = pipe.cell_distance < 300
    volume = wanted @ pipe.cell_length
    start = left * volume / 300
    end = settle(AIR_WATER, pipe, (OPEN, OPEN), start)
    heights = np.abs(np.diff(pipe.face_elevation))
    assert np.abs((end.holdup - wanted) * heights).max() < 0.03


def test_a_crest_keeps_two_pools_apart_within_its_own_cells():
    pipe = tf.Pipe(0.1, distance=[0, 100, 200], elevation=[0, 5, 0], cells=2, heat=ROOM)
    holdup = np.array([0.8, 0.2])
    mean = 1e5 + 998 * G * 5 * holdup**2 / 2
    line = tf.Flowline(AIR_WATER, pipe, tf.Closed(), tf.Closed())
    run = line.transient("24 h", initial=tf.Initial(mean, 293, holdup))
    assert run.holdup[-1] == pytest.approx(holdup, abs=0.015)


def test_oil_floats_on_water_at_the_height_that_its_density_gives():
    fluid = tf.Fluid.simple(AIR, tf.Liquid(800, 2e-3), water=WATER)
    pipe = tf.Pipe(
        0.1, distance=[0, 100, 200], elevation=[0, -10, 0], cells=10, heat=ROOM
    )
    left = pipe.cell_distance < 100
    water = below(pipe, -5.0)
    oil = left * (below(pipe, -2.5) - water)
    end = settle(fluid, pipe, (OPEN, OPEN), water + oil, water)

    # Each cell is 2 m high. The oil's 2.5 m weighs as much as 2 m of water.
    legs = [2 * end.water_holdup[side].sum() for side in (left, ~left)]
    assert legs[1] - legs[0] == pytest.approx(2.5 * 800 / 998, abs=0.05)


def test_a_level_in_a_cell_of_many_atmospheres_has_the_exact_head():
    pipe = tf.Pipe(0.2, 1500, 90, cells=3, heat=ROOM)
    end = settle(AIR_WATER, pipe, (tf.Closed(), OPEN), [1, 0.4, 0], hours=12)
    weight = G * (end.mass / (np.pi * 0.01))
    assert end.pressure_drop == pytest.approx(weight, rel=1e-4)
    assert end.pressure.min() > 1e5 and end.holdup[2] < 1e-3


@pytest.mark.parametrize("seed", [4, 9, 28, 35, 41, 52, 63, 169, 1628891176])
def test_a_closed_line_comes_to_rest(seed):
    line, start = closed_line(seed)
    assert fastest(line.transient("48 h", 600, initial=start), 6) < AT_REST
