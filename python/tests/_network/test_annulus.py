"""Annuli, and the heat that they exchange with the tubes inside them."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twofluid as tf
from twofluid._dotnet import core

CP = 4000
WATER = tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3, sound_speed=1e6, cp=CP))


@settings(max_examples=10, deadline=None, derandomize=True)
@given(st.floats(0.02, 0.97))
def test_laminar_flow_has_the_exact_gradient(ratio):
    oil = tf.Fluid.simple(liquid=tf.Liquid(900, 0.5, sound_speed=1e6))
    outer, inner = 0.1, 0.1 * ratio
    squares = outer**2 - inner**2
    shape = outer**4 - inner**4 - squares**2 / np.log(outer / inner)
    rate = 900 * np.pi * 100 / (8 * 0.5) * shape
    pipe = tf.Pipe(0.2, 10, cells=4, core=2 * inner)
    state = tf.Flowline(oil, pipe, tf.MassFlow(liquid=rate), tf.Pressure(1e5)).steady()
    assert state.pressure_drop == pytest.approx(1000, rel=1e-4)
    assert state.liquid_inventory == pytest.approx(np.pi * squares * 10)
    assert pipe.volume == pytest.approx(np.pi * squares * 10)


def exchanger(cold=1.0, counter=True, cells=40, heat=tf.Heat(300, u=100), hot=370):
    """Hot water rises in a tube, and cold water falls or rises around it."""
    net = tf.Network(WATER)
    net.add("tube", tf.Pipe(0.1, 400, 90, cells=40, heat=heat), "hot in", "hot out")
    annulus = tf.Pipe(0.2, 400, -90 if counter else 90, cells=cells, core=0.12)
    net.add("annulus", annulus, "cold in", "cold out", around="tube")
    net.boundary("hot in", tf.MassFlow(liquid=1, temperature=hot))
    net.boundary("cold in", tf.MassFlow(liquid=cold, temperature=290))
    net.boundary("hot out", tf.Pressure(50e5))
    net.boundary("cold out", tf.Pressure(50e5))
    return net


@pytest.mark.parametrize(
    "cold, counter, cells", [(1, True, 40), (2, True, 33), (2, False, 40)]
)
def test_an_exchanger_has_its_effectiveness(cold, counter, cells):
    units, ratio = 100 * np.pi * 0.1 * 400 / CP, 1 / cold
    if not counter:
        expected = -np.expm1(-units * (1 + ratio)) / (1 + ratio)
    elif cold == 1:
        expected = units / (1 + units)
    else:
        decay = np.exp(-units * (1 - ratio))
        expected = (1 - decay) / (1 - ratio * decay)
    state = exchanger(cold, counter, cells).steady()
    found = (370 - state["tube"].outlet_temperature) / 80
    assert found == pytest.approx(expected, rel=2e-3)
    assert state["annulus"].heat_loss == pytest.approx(-state["tube"].heat_loss, 1e-8)


def test_a_coupled_steady_state_stays_and_survives_its_files(tmp_path):
    net = exchanger(cells=33, heat=None)
    net.save(tmp_path / "case.toml")
    assert tf.load(tmp_path / "case.toml") == net
    run = net.transient(3000)
    assert np.ptp(run["annulus"].temperature, axis=0).max() < 1e-4
    again = net.transient(3000, initial=net.steady())
    assert np.ptp(again["annulus"].temperature, axis=0).max() < 1e-2
    simulation = net.simulation()
    simulation.set("hot in", tf.MassFlow(liquid=2, temperature=330))
    simulation.advance(500)
    simulation.save(tmp_path / "run.nc")
    resumed = tf.load(tmp_path / "run.nc").advance(500)["annulus"].temperature
    assert np.array_equal(resumed, simulation.advance(500)["annulus"].temperature)


@pytest.mark.parametrize("heat", [None, tf.Heat(300, u=500)], ids=["steel", "no wall"])
def test_energy_closes_between_hot_water_and_a_thin_gas(heat):
    gas = tf.Fluid.simple(gas=tf.Gas(0.029, 2e-5, cp=1000))
    net = tf.Network(WATER)
    net.add("tube", tf.Pipe(0.1, 10, cells=5, heat=heat), "a", "b")
    net.add(
        "gap", tf.Pipe(0.2, 10, cells=4, core=0.12), "c", "d", around="tube", fluid=gas
    )
    for node in "abcd":
        net.boundary(node, tf.Pressure(1e5) if node == "b" else tf.Closed())
    start = {"tube": tf.Initial(1e5, 350, 1), "gap": tf.Initial(1e5, 280, 0)}
    run = net.transient(20000, every=2000, initial=start)
    tube, gap = run["tube"], run["gap"]
    gained = gap.mass * (1000 - 8.314462618 / 0.029) * gap.temperature.mean(axis=1)
    total = gained + tube.mass * CP * tube.temperature.mean(axis=1) + tube.wall_heat
    assert gap.temperature[-1] == pytest.approx(tube.temperature[-1].mean(), abs=0.01)
    assert gap.temperature.max() < 350.01
    assert np.ptp(total) < 1e-8 * total[0]


def around(annulus, tube=tf.Pipe(0.1, 100, 90, cells=4), name="tube"):
    net = tf.Network(WATER)
    net.add("tube", tube, "a", "b")
    net.add("gap", annulus, "c", "d", around=name)
    for node in "abcd":
        net.boundary(node, tf.Pressure(20e5))
    return net.steady()


@pytest.mark.parametrize(
    "make, words",
    [
        (lambda: tf.Pipe(0.1, 10, core="5.5 in"), "core = 0.1397 m leaves no room"),
        (lambda: around(tf.Pipe(0.2, 100, 90)), "'gap'.*core="),
        (lambda: around(tf.Pipe(0.2, 90, 90, core=0.12)), "'gap'.*'tube'.*routes"),
        (lambda: around(tf.Pipe(0.2, 100, 60, core=0.12)), "routes differ"),
        (lambda: around(tf.Pipe(0.2, 100, 90, core=0.08)), "does not fit"),
        (lambda: around(tf.Pipe(0.2, 100, 90, core=0.12), name="tub"), "no pipe"),
    ],
)
def test_a_bad_annulus_is_refused_by_name(make, words):
    with pytest.raises(tf.InputError, match=words):
        make()


AIR_AND_WATER = tf.Fluid.simple(tf.Gas(0.029, 1.8e-5), tf.Liquid(1000, 1e-3))


def layer(level, bore, core):
    """The area, the wetted walls and the surface's width of a flat layer."""
    sizes = np.array([bore, core])
    angles = np.arccos(np.clip(bore * (1 - 2 * level) / sizes, -1, 1))
    areas, widths = sizes**2 / 4 * (angles - np.sin(2 * angles) / 2), np.sin(angles)
    return areas[0] - areas[1], sizes @ angles, sizes * [1, -1] @ widths


@pytest.mark.parametrize("level", [0.1, 0.25, 0.45])
def test_a_stream_down_an_annulus_has_the_depth_of_an_open_channel(level):
    area, wetted, width = layer(level, 0.2, 0.13)
    size, slope = 4 * area / wetted, np.sin(np.radians(0.2))
    # Colebrook's law for a smooth wall is explicit in the speed. The Reynolds number
    # is that of the laminar equivalent diameter, which is 0.669 of the hydraulic one.
    root = np.sqrt(2 * 9.80665 * size * slope)
    speed = -2 * root * np.log10(2.51e-6 / (0.669 * size * root))
    pipe = tf.Pipe(0.2, 200, -0.2, roughness=0, cells=10, core=0.13)
    gas = 1.2 * speed * (pipe.volume / 200 - area)
    feed = tf.MassFlow(gas=gas, liquid=1000 * speed * area)
    flat = tf.Closures(regime="stratified_smooth")
    state = tf.Flowline(AIR_AND_WATER, pipe, feed, tf.Pressure(1e5), flat).steady()
    assert state.level[4] == pytest.approx(level, rel=0.02)
    assert state.wetted_perimeter[4] == pytest.approx(wetted, rel=0.02)
    assert state.interface_width[4] == pytest.approx(width, rel=0.02)


def test_water_comes_to_rest_in_a_tilted_annulus_with_a_flat_surface():
    pipe = tf.Pipe(0.2, 20, np.degrees(0.1 / 20), cells=30, core=0.16)
    line = tf.Flowline(AIR_AND_WATER, pipe, tf.Closed(), tf.Closed())
    end = line.transient(1500, 1500, initial=tf.Initial(2e5, 293, holdup=0.5))[-1]
    levels = 0.5 + (0.05 - pipe.cell_distance * 0.1 / 20) / 0.2
    exact = [layer(each, 0.2, 0.16)[0] * 20 / pipe.volume for each in levels]
    # A round pipe's holdups would be up to 0.13 from these.
    np.testing.assert_allclose(end.holdup, exact, atol=0.01)


@pytest.mark.parametrize("name", ["pigs", "slugs"])
def test_pigs_and_slugs_are_refused_as_the_table_says(name):
    pipe = tf.Pipe(0.2, 100, cells=4, core=0.1)
    line = tf.Flowline(
        AIR_AND_WATER, pipe, tf.MassFlow(gas=0.1, liquid=5), tf.Pressure(1e6)
    )
    with pytest.raises(tf.InputError) as caught:
        line.simulation(**{name: [tf.Pig()] if name == "pigs" else tf.SlugTracking()})
    assert core("Solvers.Compatibility").Refusal("annulus", name) in str(caught.value)
