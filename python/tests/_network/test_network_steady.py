"""Networks whose steady state is hard to find."""

import numpy as np
import pytest
from lines import CONDENSATE
from networks import OIL, OUTLET, SEA, drift, network, pipe

import twofluid as tf


@pytest.mark.parametrize("rate", [0.01, 1, 30])
@pytest.mark.parametrize("outlet", [1.2e5, 40e5])
def test_feeds_of_any_size_pass_a_choke(rate, outlet):
    wide = pipe(diameter=0.6)
    parts = {
        "p": (wide, "a", "tee"),
        "q": (wide, "b", "tee"),
        "trunk": (pipe(5000, diameter=0.6), "tee", "top"),
        "choke": (tf.Valve(bore=0.15), "top", "c"),
    }
    feed = tf.MassFlow(rate, "50 C")
    state = network(OIL, parts, a=feed, b=feed, c=tf.Pressure(outlet)).steady()
    assert state["choke"].rate == pytest.approx(2 * rate)


def test_critical_flow_through_a_choke_holds():
    parts = {
        "p": (pipe(), "a", "head"),
        "choke": (tf.Valve(bore=0.02), "head", "j"),
        "q": (pipe(), "j", "b"),
    }
    ends = {"a": tf.MassFlow(12, "70 C"), "b": tf.Pressure("10 bara")}
    run = network(OIL, parts, **ends).transient(60)
    assert run["head"].pressure[0] > 4 * run["j"].pressure[0]
    assert drift(run) < 1e-7


def test_a_chokes_rate_is_smooth_across_the_lines_of_the_table():
    def rate(pressure):
        ends = {"a": tf.Pressure(pressure, 300), "b": tf.Pressure(10e5)}
        parts = {"v": (tf.Valve(bore=0.02), "a", "b")}
        return network(CONDENSATE, parts, **ends).steady()["v"].rate

    rises = np.diff([rate(p) for p in np.linspace(100e5, 130e5, 61)])
    assert rises == pytest.approx(rises.mean(), rel=0.1)


def test_liquid_in_the_dips_seals_a_hilly_bypass():
    route = {"distance": [0, 400, 800, 1200, 1600], "elevation": [0, -20, 5, -20, 0]}
    parts = {
        "main": (pipe(), "a", "b"),
        "bypass": (tf.Pipe(0.2, **route, cells=16, heat=SEA), "a", "b"),
    }
    feed = tf.MassFlow(4, "30 C")
    with pytest.warns(UserWarning, match="Nothing flows steadily in 'bypass'"):
        state = network(CONDENSATE, parts, a=feed, b=OUTLET).steady()
    alone = tf.Flowline(CONDENSATE, pipe(), feed, OUTLET).steady()
    assert state["bypass"].inlet_rate == 0
    assert state["bypass"].pressure_drop == pytest.approx(alone.pressure_drop, rel=1e-3)


def test_water_kills_a_well_whose_mixed_column_would_overflow():
    wet = tf.Fluid.black_oil(32, 0.7, 5, water_cut=0.2)
    well = tf.Well("205 bara", "80 C", "0.02 Sm3/d/bar")
    parts = {"tubing": (pipe(2000, 90, 0.1, 20), "well", "head")}
    net = network(wet, parts, well=well, head=tf.Pressure("20 bara"))
    with pytest.warns(UserWarning, match="does not flow"):
        tubing = net.steady()["tubing"]
    assert tubing.inlet_pressure == pytest.approx(205e5)


def test_a_pump_against_a_closing_valve_rises_to_its_shut_off_head():
    closing = tf.Valve(30, opening=tf.Schedule({10: 1, 20: 0}))
    parts = {
        "pump": (tf.Pump([0, 0.05], [500, 300]), "a", "j"),
        "valve": (closing, "j", "b"),
    }
    tank = tf.Pressure("15 bara", "30 C", gas_fraction=0)
    run = network(OIL, parts, a=tank, b=tf.Pressure("20 bara")).transient(600)
    head = 500 * 9.80665 * OIL.flash("15 bara", "30 C").oil.density
    assert run["j"].pressure[-1] == pytest.approx(15e5 + head, rel=0.02)


def test_a_weak_well_that_is_shut_in_stands_part_full():
    parts = {
        "tubing": (pipe(2000, 90, 0.1, 20), "well", "head"),
        "choke": (tf.Valve(50, opening=0), "head", "b"),
    }
    well = tf.Well("80 bara", "80 C", "20 Sm3/d/bar")
    dead_oil = tf.Fluid.black_oil(25, 0.7, 10)
    tubing = network(dead_oil, parts, well=well, b=OUTLET).steady()["tubing"]
    assert tubing.inlet_pressure == pytest.approx(80e5)
    assert tubing.holdup[[0, -1]] == pytest.approx([1, 0])


def lifted(gas, water_cut=0):
    tubing = pipe(2000, 90, 0.1, 20, tf.Heat("40 C", u=10))
    parts = {
        "tubing": (tubing, "well", "head"),
        "choke": (tf.Valve(bore=0.035), "head", "plant"),
    }
    well = tf.Well("110 bara", "75 C", "15 Sm3/d/bar")
    fluid = tf.Fluid.black_oil(32, 0.7, 80, water_cut=water_cut)
    net = network(fluid, parts, well=well, plant=tf.Pressure("20 bara"))
    net.add("lift", tf.MassFlow(gas=gas, temperature="60 C"), on="tubing", at=200)
    return net


@pytest.mark.filterwarnings("ignore:The well")
@pytest.mark.parametrize("water_cut", [0, 0.5])
def test_a_gas_lift_curve_rises_from_nothing(water_cut):
    lifts = 0, 0.005, 0.02, 0.05, 0.1, 0.2, 0.5, 1
    rates = [lifted(gas, water_cut).steady()["well"].rate for gas in lifts]
    assert rates == sorted(rates) and rates[1] == 0 < rates[-1]


def test_too_little_lift_gas_bubbles_through_a_column_that_the_reservoir_holds():
    with pytest.warns(UserWarning, match="does not flow"):
        tubing = lifted(0.05).transient("2 h")["tubing"]
    assert tubing.inlet_pressure == pytest.approx(110e5, rel=0.01)
    assert tubing.holdup[0, -1] == 0 and tubing.holdup[0, 2] > 0.5


@pytest.mark.parametrize("rise", [30, 12])
def test_a_loop_that_does_not_close_is_pointed_out(rise):
    def climb(height):
        return tf.Pipe(0.2, distance=[0, 500], elevation=[7, 7 + height], cells=5)

    parts = {
        "first": (climb(10), "a", "j"),
        "valve": (tf.Valve(900), "j", "k"),
        "second": (climb(20), "k", "b"),
        "bypass": (climb(rise), "a", "b"),
        "out": (pipe(), "b", "c"),
    }
    net = network(OIL, parts, a=tf.MassFlow(60, "50 C"), c=OUTLET)
    if rise == 30:
        assert net.steady().notes == ()
        return
    with pytest.warns(UserWarning, match="'bypass' rises 12 m .* there rises 30 m"):
        net.steady()


@pytest.mark.parametrize("rate, reservoir", [(10, 120), (45, 220)])
def test_a_co2_injector_is_found_behind_a_choke_that_keeps_its_line_dense(
    rate, reservoir
):
    net = tf.Network(tf.Fluid({"CO2": 1}, eos="gerg"))
    hold = tf.PID("platform.pressure", "90 bara", gain="0.02/bar", integral_time=600)
    line = tf.Pipe(0.273, "30 km", cells=6, heat=tf.Heat("7 C", u=5))
    rock = tf.Heat({0: "10 C", 2500: "90 C"}, u=10)
    well = tf.Well(reservoir * 1e5, "90 C", 0, injectivity_index="1.2 kg/s/bar")
    net.add("line", line, start="station", end="platform")
    net.add("choke", tf.Valve(cv=60, opening=hold), start="platform", end="head")
    net.add(
        "tubing", tf.Pipe(0.1, 2500, -90, cells=40, heat=rock), start="head", end="foot"
    )
    net.add("reservoir", well, end="foot")
    net.boundary("station", tf.MassFlow(rate, "25 C"))
    state = net.steady()
    assert state["foot"].pressure == pytest.approx((reservoir + rate / 1.2) * 1e5)
    held = state["platform"].pressure == pytest.approx(90e5)
    assert held or (state["choke"].opening == 1 and state["platform"].pressure > 90e5)


def test_a_networks_parts_merge_as_dicts_do():
    net = tf.Network(tf.Fluid({"methane": 1}))
    net.boundary("a", tf.Pressure("50 bara"))
    shut = net.replace(boundaries=net.boundaries | {"a": tf.Closed()})
    assert shut.boundaries["a"] == tf.Closed() != net.boundaries["a"]


def test_a_separator_whose_wells_are_dead_has_its_control_valves_shut():
    net = tf.Network(tf.Fluid.black_oil(32, 0.75, 90, 0.3))
    tubing = tf.Pipe("5 in", 3300, 90, cells=10, heat=tf.Heat("4 C", u=5))
    pressure = tf.PID("drum.pressure", "20 bara", gain="0.2/bar", integral_time=120)
    level = tf.PID("drum.level", 0.5, gain=2, integral_time=600)
    net.add("well", tf.Well("200 bara", "88 C", "20 Sm3/d/bar"), end="foot")
    net.add("tubing", tubing, "foot", "top")
    net.add("choke", tf.Valve(cv=500), "top", "drum")
    net.add("drum", tf.Separator("3 m", "10 m", level=0.5))
    net.add("gas", tf.Valve(cv=600, opening=pressure), "drum.gas", "compressor")
    net.add("liquid", tf.Valve(cv=200, opening=level), "drum.liquid", "second stage")
    net.boundary("compressor", tf.Pressure("17 bara"))
    net.boundary("second stage", tf.Pressure("8 bara"))
    with pytest.warns(UserWarning, match="too weak"):
        state = net.steady()
    assert state["well"].rate == state["gas"].rate == state["liquid"].rate == 0
    assert state["gas"].opening == pytest.approx(0, abs=1e-5)
    assert state["well"].outlet_pressure == pytest.approx(200e5)
