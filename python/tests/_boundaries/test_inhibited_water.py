"""Water that carries MEG or methanol is the solution, not plain water."""

import warnings

import numpy as np
import pytest

import twofluid as tf

COLD = tf.Heat("5 C", u=20)
GAS = {"methane": 90, "propane": 5, "n-heptane": 3, "water": 2}
SIMPLE = tf.Fluid.simple(
    gas=tf.Gas("18 g/mol", 1.2e-5),
    liquid=tf.Liquid(750, "1 cP"),
    water=tf.Liquid(998.2, "1 cP"),
)


def dosed(pipe, meg=0.5, fluid=tf.Fluid(GAS), rate=8):
    net = tf.Network(fluid)
    net.add("line", pipe, start="field", end="shore")
    lean = tf.MassFlow(
        liquid=meg, temperature="5 C", water_cut=1, inhibitor={"meg": 0.9}
    )
    net.add("meg", lean, end="field")
    net.boundary("field", tf.MassFlow(rate, "20 C"))
    net.boundary("shore", tf.Pressure("70 bara"))
    return net


# Handbook densities (kg/m3) and viscosities (cP) of solutions of 50 wt% at 20 °C.
@pytest.mark.parametrize(
    "name, density, viscosity", [("meg", 1064.5, 3.7), ("methanol", 915.6, 1.76)]
)
@pytest.mark.parametrize("fluid", [SIMPLE, tf.Fluid.black_oil(35, 0.7, 1, 0.5)])
@pytest.mark.filterwarnings("ignore:.*methanol would evaporate")
def test_a_solution_has_its_own_density_and_viscosity(fluid, name, density, viscosity):
    rate, bore, length = 0.002, 0.01, 10
    feed = tf.MassFlow(
        liquid=rate, temperature="20 C", water_cut=1, inhibitor={name: 0.5}
    )
    pipe = tf.Pipe(bore, length, cells=5)
    line = tf.Flowline(fluid, pipe, feed, tf.Pressure("10 bara"))
    state = line.steady()
    assert state.water_density == pytest.approx(density, rel=0.004)
    poiseuille = 128 * viscosity * 1e-3 * length * rate / density / (np.pi * bore**4)
    assert state.pressure_drop == pytest.approx(poiseuille, rel=0.06)
    run = line.transient(600)
    assert run.pressure_drop == pytest.approx(state.pressure_drop, rel=1e-4)
    assert run.temperature == pytest.approx(293.15, abs=0.01)


def test_injected_meg_gathers_in_a_climb_as_it_does_where_it_is_a_component():
    pipe = tf.Pipe(0.25, 3000, angle=1, cells=6, heat=COLD)
    fluid = tf.Fluid(GAS, eos="cpa")
    moles = 8 / 100 / fluid.flash("1 bara", "200 C").gas.molar_mass
    amounts = {name: share * moles for name, share in GAS.items()}
    amounts["water"] += 0.02 / 0.018015
    amounts["MEG"] = 0.18 / 0.062068
    total = sum(amounts.values())
    whole = tf.Fluid({name: x / total for name, x in amounts.items()}, eos="cpa")
    net = dosed(pipe, 0.2, fluid)
    found = net.steady()["line"]
    feed = tf.MassFlow(8.2, net.steady()["field"].temperature)
    same = tf.Flowline(whole, pipe, feed, tf.Pressure("70 bara")).steady()
    assert found.water_density == pytest.approx(same.water_density, rel=0.002)
    assert found.water_inventory == pytest.approx(same.water_inventory, rel=0.02)
    run = net.transient("2 h")["line"]
    assert run.water_inventory == pytest.approx(found.water_inventory, rel=1e-5)


def test_a_solution_cools_with_its_own_heat_capacity():
    feed = tf.MassFlow(
        liquid=0.2, temperature="40 C", water_cut=1, inhibitor={"meg": 0.5}
    )
    pipe = tf.Pipe(0.1, 100, cells=200, heat=COLD)
    state = tf.Flowline(SIMPLE, pipe, feed, tf.Pressure("5 bara")).steady()
    heat_capacity = state.heat_loss / 0.2 / (313.15 - state.outlet_temperature)
    assert heat_capacity == pytest.approx(3300, rel=0.02)


@pytest.mark.parametrize("name, density", [("meg", 1116.5), ("methanol", 796)])
@pytest.mark.filterwarnings("ignore:.*methanol would evaporate")
def test_a_volume_of_inhibitor_is_that_of_the_solution(name, density):
    feed = tf.MassFlow(liquid="3.6 Sm3/h", water_cut=1, inhibitor={name: 1})
    line = tf.Flowline(SIMPLE, tf.Pipe(0.1, 10, cells=3), feed, tf.Pressure("5 bara"))
    assert line.steady().inlet_rate == pytest.approx(density / 1000, rel=0.002)
    changing = feed.replace(inhibitor={name: tf.Schedule({0: 1, 60: 0.5})})
    with pytest.raises(tf.InputError, match="rate as mass"):
        line.replace(inlet=changing).steady()


@pytest.mark.parametrize("meg, freezes", [(0.02, True), (0.5, False)])
def test_ice_is_judged_by_the_inhibitor_that_is_there(meg, freezes):
    # Solutions of 10 and 70 wt% freeze at -3 °C and below -45 °C.
    net = dosed(tf.Pipe(0.25, 3000, cells=6, heat=tf.Heat("-12 C", u=50)), meg)
    net.add("vent", tf.Leak("5 mm", pressure="60 bara"), on="line", at=2500)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        net.steady()
    ice = [str(each.message) for each in caught if "Ice" in str(each.message)]
    assert bool(ice) == freezes
    assert any("after 'vent'" in text for text in ice) == freezes
    assert not any("point of 0.0 °C" in text for text in ice)


def test_the_hydrate_curve_of_a_long_run_is_that_of_each_state():
    rate = tf.Schedule({0: 0.3, 600: 0.05})
    net = dosed(tf.Pipe(0.2, 2000, cells=20, heat=COLD), rate)
    run = net.transient("1 h", every="30 s")["line"]
    assert np.ptp(run.meg_fraction) > 0.2
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", tf.RangeWarning)
        curve = run.assurance().hydrate_temperature
    for when, cell in (0, 3), (20, 1), (40, 10), (120, 19):
        meg = {"meg": run.meg_fraction[when, cell]}
        exact = net.fluid.hydrate_temperature(run.pressure[when, cell], inhibitor=meg)
        assert curve[when, cell] == pytest.approx(exact, abs=0.02)


def test_a_cooldown_shuts_a_feed_that_shares_its_node_with_the_injection():
    net = dosed(tf.Pipe(0.25, 1000, cells=5, heat=COLD), 0.02)
    run = net.cooldown(close=["shore"], duration="10 min").history["line"]
    assert run.mass[-1] == pytest.approx(run.mass[0], rel=1e-3)
    assert abs(run.inlet_rate[-1]) < 1e-3


def test_a_pressure_at_which_two_pipes_end_can_be_shut():
    net = tf.Network(tf.Fluid({"methane": 1}))
    for name in "north", "south":
        net.add(name, tf.Pipe(0.2, 500, cells=4), start="feed", end="plant")
    net.boundary("feed", tf.MassFlow(5, "20 C"))
    net.boundary("plant", tf.Pressure("50 bara"))
    sim = net.simulation()
    before = 2 * sim.profile["north"].mass
    sim.set("plant", tf.Closed())
    after = 2 * sim.advance(10)["north"].mass
    assert after - before == pytest.approx(50, rel=0.01)


def test_a_solution_warms_across_a_valve_by_its_own_properties():
    net = tf.Network(tf.Fluid.black_oil(35, 0.7, 1, 0.5))
    net.add("umbilical", tf.Pipe(0.05, 10, cells=3), start="pump", end="valve inlet")
    net.add("valve", tf.Valve(cv=0.5), start="valve inlet", end="tree")
    lean = tf.MassFlow(liquid=1, temperature="60 C", water_cut=1, inhibitor={"meg": 1})
    net.boundary("pump", lean)
    net.boundary("tree", tf.Pressure("50 bara"))
    valve = net.steady()["valve"]
    # Friction turns v Δp into heat, less what expansion takes: about 0.8 v Δp / cp.
    warming = valve.outlet_temperature - valve.inlet_temperature
    assert warming == pytest.approx(0.8 * valve.pressure_drop / 1085 / 2450, rel=0.2)


def test_beside_tracked_components_the_plain_water_is_warned_of():
    feed = tf.MassFlow(8, "20 C", inhibitor={"meg": 0.5})
    line = tf.Flowline(
        tf.Fluid(GAS), tf.Pipe(0.25, 100, cells=3), feed, tf.Pressure(70e5)
    )
    with pytest.warns(tf.RangeWarning, match="only marks the water"):
        line.steady(tf.SemiImplicit(compositional=True))
