"""Pumps, compressors and fittings against exact solutions."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lines import R
from networks import OIL, drift, network

import twofluid as tf

G, MOLAR, K = 9.80665, 0.016, 1.305
WATER = tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3, sound_speed=1e6))
METHANE = tf.Gas(MOLAR, 1.5e-5, cp=K * R / MOLAR / (K - 1))
GAS = tf.Fluid.simple(gas=METHANE)
COMPRESSOR = tf.Compressor([0.6, 1, 1.4], [11e3, 10e3, 7e3], efficiency=0.8)


def driven(fluid, machine, outlet, suction=5e5, **entering):
    """A machine that feeds a short line."""
    parts = {"m": (machine, "a", "b"), "line": (tf.Pipe(0.4, 10, cells=4), "b", "c")}
    return network(fluid, parts, a=tf.Pressure(suction, 300, **entering), c=outlet)


def at_rate(machine, volume_rate, fluid=WATER, density=1000):
    outlet = tf.MassFlow(liquid=density * volume_rate)
    return driven(fluid, machine, outlet).steady()["m"]


def compressing(machine, volume_rate):
    rate = volume_rate * 5e5 * MOLAR / (R * 300)
    return driven(GAS, machine, tf.MassFlow(gas=rate))


@pytest.mark.parametrize("share, head", [(1, 50), (0.5, 62.5), (1.5, 175 / 6)])
def test_a_duty_point_stands_for_the_usual_parabola(share, head):
    pump = tf.Pump("360 m3/h", 50)
    assert at_rate(pump, 0.1 * share).head == pytest.approx(head, rel=1e-5)


def test_stages_add_up_and_power_follows_the_efficiency_curve():
    pump = tf.Pump([0, 0.1, 0.2], [10, 8, 3], efficiency=[0, 0.7, 0.5], stages=30)
    state = at_rate(pump, 0.1)
    assert state.pressure_drop == pytest.approx(-1000 * G * 240, rel=1e-5)
    assert state.power == pytest.approx(100 * G * 240 / 0.7, rel=1e-5)
    assert at_rate(pump.replace(speed=0.5), 0.075).efficiency == pytest.approx(0.6)


def test_a_flat_curve_holds_its_head_in_steady_and_changing_flow():
    pump = tf.Pump([0, 0.02, 0.04, 0.08], [60, 60, 55, 30])
    assert at_rate(pump, 0.01).head == pytest.approx(60, rel=1e-3)
    valve = tf.Valve(150, opening=tf.Schedule({5: 1, 25: 0, 30: 0, 50: 1}))
    parts = {
        "m": (pump, "a", "b"),
        "line": (tf.Pipe(0.2, 100, cells=5), "b", "c"),
        "valve": (valve, "c", "d"),
    }
    water = tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3))
    net = network(water, parts, a=tf.Pressure(2e5, 300), d=tf.Pressure(2e5))
    run = net.transient(70, every=1)
    assert run["m"].head[[22, 24, 32, 34]] == pytest.approx(60, rel=2e-3)
    assert run["m"].rate[-1] == pytest.approx(run["m"].rate[0], rel=1e-4)


def test_viscosity_follows_the_hydraulic_institutes_worked_example():
    oil = tf.Fluid.simple(liquid=tf.Liquid(900, 0.108, sound_speed=1e6))
    pump = tf.Pump("110 m3/h", 77, efficiency=0.68)
    rate = 0.938 * 110 / 3600
    state = at_rate(pump.replace(rpm=2950), rate, oil, 900)
    assert state.head == pytest.approx(0.938 * 77, rel=1e-3)
    assert state.efficiency == pytest.approx(0.738 * 0.68, rel=1e-3)
    with pytest.warns(tf.RangeWarning, match="'m' is fed a liquid of 120 cSt.*rpm="):
        at_rate(pump, rate, oil, 900)


def test_gas_takes_head_as_the_table_says_and_is_compressed():
    fluid = tf.Fluid.simple(gas=METHANE, liquid=tf.Liquid(1000, 1e-3, sound_speed=1e6))
    gas = 0.02 * 5e5 * MOLAR / (R * 300)
    pump = tf.Pump(0.1, 100, gas_degradation={0.1: 1, 0.3: 0.5})
    parts = {"in": (tf.MassFlow(gas=gas, liquid=80, temperature=300), None, "a")}
    # The liquid keeps the gas at its temperature, so the work is isothermal.
    work = (0.08 * 7e5 + 0.02 * 5e5 * np.log(12 / 5)) / (80 + gas)
    pump = pump.replace(head=work / G / 0.75)
    net = network(fluid, parts | {"m": (pump, "a", "b")}, b=tf.Pressure(12e5))
    state = net.steady()["m"]
    assert state.inlet_pressure == pytest.approx(5e5, rel=1e-3)
    assert state.gas_volume_fraction == pytest.approx(0.2, rel=1e-3)


@pytest.mark.parametrize(
    "ratio, left", [(0.02, 1), (0.075, 0.8485), (0.1, 0.5679), (100, 1)]
)
def test_by_default_gas_takes_head_as_turpin_found(ratio, left):
    """The suction is at 50 psia, and the values are worked from the formula by hand."""
    fluid = tf.Fluid.simple(gas=METHANE, liquid=tf.Liquid(1000, 1e-3, sound_speed=1e6))
    suction, liquid = 50 * 6894.757, 100 / (1 + ratio)
    gas = ratio * liquid / 1000 * suction * MOLAR / (R * 300)
    feed = tf.MassFlow(gas=gas, liquid=liquid, temperature=300)
    # The rise is small, so that the mixture's density hardly changes.
    rise = (gas + liquid) / 0.1 * G * 0.1 * left
    parts = {"in": (feed, None, "a"), "m": (tf.Pump(0.1, 0.1), "a", "b")}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tf.RangeWarning)
        state = network(fluid, parts, b=tf.Pressure(suction + rise)).steady()
    assert state["m"].head == pytest.approx(0.1 * left, rel=2e-3)
    if ratio != 0.075:
        assert any("may surge or lock" in note for note in state.notes) == (
            ratio > 0.075
        )


@settings(max_examples=8, deadline=None, derandomize=True)
@given(st.floats(2e3, 25e3), st.floats(0.6, 0.9), st.floats(0.5, 1))
def test_a_compressor_follows_the_polytropic_relation(head, efficiency, speed):
    machine = COMPRESSOR.replace(
        head=[1.1 * head, head, 0.7 * head], efficiency=efficiency, speed=speed
    )
    state = compressing(machine, speed).steady()["m"]
    e, work = (K - 1) / (K * efficiency), G * head * speed**2
    ratio = (1 + work * e * MOLAR / (R * 300)) ** (1 / e)
    assert state.outlet_pressure == pytest.approx(5e5 * ratio, rel=1e-3)
    assert state.outlet_temperature == pytest.approx(300 * ratio**e, rel=1e-3)
    assert state.power == pytest.approx(state.rate * work / efficiency, rel=1e-3)
    assert state.surge_margin == pytest.approx(1 / 0.6 - 1, rel=1e-3)


def test_a_real_gas_is_compressed_without_entropy_at_full_efficiency():
    fluid = tf.Fluid({"methane": 0.9, "ethane": 0.1})
    machine = tf.Compressor(0.1, 15e3, efficiency=1)
    parts = {"m": (machine, "a", "b")}
    net = network(fluid, parts, a=tf.Pressure(60e5, 300), b=tf.Pressure(180e5))
    state = net.steady()["m"]
    before, after = fluid.flash(60e5, 300), fluid.flash(180e5, state.outlet_temperature)
    assert after.entropy == pytest.approx(before.entropy, abs=3)
    assert G * state.head == pytest.approx(after.enthalpy - before.enthalpy, rel=5e-3)


@pytest.mark.parametrize(
    "run, words",
    [
        (lambda: compressing(COMPRESSOR, 0.4).steady(), "'m' is short of the stable"),
        (lambda: compressing(COMPRESSOR, 1.5).steady(), "'m' is past the end"),
        (lambda: compressing(tf.Pump(1, 9e3), 1).steady(), "100 % gas"),
        (lambda: at_rate(tf.Compressor(0.1, 50), 0.1), "100 % liquid"),
    ],
)
def test_a_machine_outside_its_range_says_so(run, words):
    with pytest.warns(tf.RangeWarning, match=words):
        run()


def export(speed):
    parts = {
        "m": (COMPRESSOR.replace(speed=speed), "a", "b"),
        "bend": (tf.Fitting(k=2), "b", "c"),
        "line": (tf.Pipe(0.3, 3000, cells=8), "c", "d"),
    }
    return network(GAS, parts, a=tf.Pressure(20e5, 300), d=tf.Pressure(28e5))


def test_a_compressor_holds_a_standard_rate_and_survives_its_files(tmp_path):
    wanted = tf.Schedule({10: "1.5 MSm3/d", 20: "1.4 MSm3/d"})
    pid = tf.PID(
        "m.outlet_gas_rate", wanted, gain="-0.1/(MSm3/d)", integral_time=3, bias=0.9
    )
    net = export(pid)
    net.save(tmp_path / "case.toml")
    assert tf.load(tmp_path / "case.toml") == net
    assert drift(net.transient(9)) < 1e-7
    run = net.transient(300, every=10)["m"].get("outlet_gas_rate", "MSm3/d")
    assert run[[0, -1]] == pytest.approx([1.5, 1.4], rel=1e-3)
    simulation = net.simulation()
    simulation.advance(15)
    simulation.save(tmp_path / "run.nc")
    resumed = tf.load(tmp_path / "run.nc")
    assert resumed.advance(9)["m"].power == simulation.advance(9)["m"].power


def test_a_liquid_set_point_counts_oil_and_water_by_volume():
    pid = tf.PID("v.outlet_liquid_rate", "500 Sm3/d", gain=-0.01, integral_time=30)
    parts = {"v": (tf.Valve(60, opening=pid), "a", "b")}
    net = network(OIL, parts, a=tf.Pressure(60e5, 330), b=tf.Pressure(50e5))
    assert net.steady()["v"].get("outlet_liquid_rate", "Sm3/d") == pytest.approx(500)


@pytest.mark.parametrize("rate", [30, -30])
def test_a_fitting_loses_k_dynamic_pressures_either_way(rate):
    parts = {"line": (tf.Pipe(0.1, 100, cells=4), "a", "b")}
    net = network(WATER, parts, a=tf.MassFlow(liquid=rate), b=tf.Pressure(9e5, 300))
    net.add("bend", tf.Fitting(k=0.9), on="line", at=50)
    speed = rate / 1000 / (np.pi / 4 * 0.1**2)
    loss = net.transient(1)["bend"].pressure_drop
    assert loss == pytest.approx(0.9 * 500 * speed * abs(speed), rel=1e-5)


@pytest.mark.parametrize(
    "make, words",
    [
        (lambda: tf.Pump([0], [50]), "duty point"),
        (lambda: tf.Compressor([1, 2, 3], [9, 5, 6]), "no compressor curve"),
        (lambda: tf.Pump([0, 1], [9, 5], efficiency=[0.5]), "each of the 2 rates"),
        (lambda: tf.Pump(1, 9, stages=0), "stages"),
        (lambda: tf.Pump(1, 9, gas_degradation=0.5), "gas_degradation"),
        (lambda: tf.Fitting(k=-1), "k"),
    ],
)
def test_a_bad_machine_is_refused(make, words):
    with pytest.raises(tf.InputError, match=words):
        make()
