"""Margins over a whole network."""

import pickle

import numpy as np
import pytest
from networks import network, pipe

import twofluid as tf

GAS = tf.Fluid({"methane": 0.9, "ethane": 0.06, "propane": 0.03, "CO2": 0.01})
OUTLET = tf.Pressure("40 bara")


def manifold(opening=1):
    """A cold choke's stream meets a large hot one, which keeps the manifold warm."""
    parts = {
        "cold": (pipe(200, heat=None), "a", "head"),
        "choke": (tf.Valve(cv=4, opening=opening), "head", "manifold"),
        "hot": (pipe(200, heat=None), "b", "manifold"),
        "trunk": (pipe(500), "manifold", "plant"),
    }
    feeds = dict(a=tf.Pressure("150 bara", "35 C"), b=tf.MassFlow(15, "70 C"))
    return network(GAS, parts, plant=OUTLET, **feeds)


def test_the_cold_stream_behind_a_choke_is_found_though_no_pipe_holds_it():
    state = manifold().steady()
    report, choke = state.assurance(wax="10 C"), state["choke"]
    assert not any(state[name].assurance().at_risk for name in ("cold", "hot"))
    limit = GAS.hydrate_temperature(choke.outlet_pressure)
    margin = report["hydrate"]
    assert margin.worst == pytest.approx(limit - choke.outlet_temperature, abs=0.05)
    assert (margin.pipe, margin.first_pipe, margin.at_risk) == ("choke", "choke", True)
    assert report["wax"].worst == pytest.approx(283.15 - choke.outlet_temperature)
    expected = GAS.inhibitor_dose(choke.outlet_pressure, choke.outlet_temperature)
    assert report.dose("meg") == pytest.approx(expected, rel=1e-3)
    assert "AT RISK from choke" in str(pickle.loads(pickle.dumps(report)))
    assert report.to_pandas().loc["erosion", "pipe"] == "trunk"
    assert np.array_equal(report.subcooling["hot"], state["hot"].assurance().subcooling)
    assert report.skipped["corrosion"] == "no free water"
    assert len(report.plot().axes) == 3 and report.plot_hydrates().axes


def test_a_run_says_when_the_risk_begins():
    run = manifold(tf.Schedule({10: 0, 11: 1})).transient(30, 5)
    margin = run.assurance()["hydrate"]
    assert (margin.first_pipe, margin.first_time) == ("choke", 15)
    assert not run[1].assurance()["hydrate"].at_risk


def test_a_vessel_alone_is_assessed():
    net = tf.Network(GAS)
    net.add("vessel", tf.Vessel(1, 3))
    net.add("orifice", tf.Leak("10 mm"), start="vessel")
    run = net.transient(100, 10, tf.Initial("100 bara", "25 C", holdup=0))
    report, vessel = run.assurance(), run["vessel"]
    below = GAS.hydrate_temperature(vessel.pressure) - vessel.temperature
    assert report["hydrate"].worst == pytest.approx(below.max(), abs=0.05)
    assert "vessel" in str(report) and report.plot().axes


def test_a_cooldown_shuts_a_valve_that_a_controller_moves():
    net = tf.Network(tf.Fluid({"methane": 0.9, "propane": 0.1}))
    pipe = tf.Pipe("8 in", "1 km", cells=5, heat=tf.Heat("4 C", u=5))
    control = tf.PID("top.pressure", "60 bara", gain="0.1/bar", integral_time=60)
    net.add("line", pipe, start="feed", end="top")
    net.add("choke", tf.Valve(cv=200, opening=control), start="top", end="plant")
    net.boundary("feed", tf.MassFlow(5, "50 C"))
    net.boundary("plant", tf.Pressure("40 bara"))
    found = net.cooldown(close=["choke"])
    assert 0 < found.time < 86400
    assert found.history["choke"].opening[0] > 0 == found.history["choke"].rate[-1]
