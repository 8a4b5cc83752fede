"""Waxy and non-Newtonian oil in lines and networks, against exact solutions."""

import math

import numpy as np
import pytest
from networks import network
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

import twofluid as tf

D, L, RHO, G, OUT = 0.2, 1000.0, 900.0, 9.80665, 10e5
AREA = math.pi / 4 * D**2
STIFF = tf.Fluid.simple(liquid=tf.Liquid(RHO, 0.05, sound_speed=1e4))
OIL = tf.Fluid.simple(liquid=tf.Liquid(RHO, 0.05, sound_speed=1000))
WITH_GAS = tf.Fluid.simple(tf.Gas("20 g/mol", 1.2e-5), tf.Liquid(RHO, 0.05))
PIPE = tf.Pipe(D, L, roughness=0, cells=20, heat=tf.Heat.isothermal("5 C"))
COLD = {"4 C": 20, "15 C": 4, "25 C": 0}


def line(rheology, inlet, fluid=STIFF, pipe=PIPE):
    return tf.Flowline(fluid.with_rheology(rheology), pipe, inlet, tf.Pressure(OUT))


def laminar_speed(wall, yield_stress, consistency, index):
    """Rabinowitsch and Mooney's integral over the stress."""

    def moment(stress):
        return stress**2 * ((stress - yield_stress) / consistency) ** (1 / index)

    return D / 2 * quad(moment, yield_stress, wall)[0] / wall**3


def wall_stress(state):
    return state.pressure_drop * D / (4 * L)


@pytest.mark.parametrize(
    "law, wall",
    [
        ((10, 0.5, 1), 10.5),
        ((10, 0.5, 1), 30),
        ((0, 2, 0.5), 10),
        ((0, 0.3, 1.4), 10),
        ((10, 2, 0.6), 12),
        ((10, 2, 0.3), 18),
    ],
)
def test_laminar_flow_is_exact(law, wall):
    rate = RHO * AREA * laminar_speed(wall, *law)
    fed = line(tf.Rheology(*law), tf.MassFlow(rate))
    assert wall_stress(fed.steady()) == pytest.approx(wall, rel=1e-3)
    assert wall_stress(fed.transient(600, 600)[-1]) == pytest.approx(wall, rel=1e-3)
    pushed = fed.replace(inlet=tf.Pressure(OUT + 4 * wall * L / D))
    assert pushed.steady().inlet_rate == pytest.approx(rate, rel=2e-3)


@pytest.mark.parametrize("n", [0.4, 0.6, 0.8, 1])
@pytest.mark.parametrize("reynolds", [5e3, 1e5])
def test_turbulent_flow_follows_dodge_and_metzner(n, reynolds):
    def miss(f):
        log = math.log10(reynolds * f ** (1 - n / 2))
        return 4 / n**0.75 * log - 0.4 / n**1.2 - f**-0.5

    speed = 2.0
    shear = 8 * speed / D * (3 * n + 1) / (4 * n)
    oil = tf.Rheology(0, 8 * RHO * speed**2 / (reynolds * shear**n), n)
    found = wall_stress(line(oil, tf.MassFlow(RHO * AREA * speed)).steady())
    assert found == pytest.approx(
        brentq(miss, 1e-4, 1) * RHO * speed**2 / 2, rel=0.01
    )


def test_friction_rises_with_the_rate_through_the_transition():
    oil, rates = tf.Rheology(3, 0.05, 0.7), np.geomspace(5, 150, 40)
    stresses = [wall_stress(line(oil, tf.MassFlow(rate)).steady()) for rate in rates]
    assert np.all(np.diff(stresses) > 0)


@pytest.mark.parametrize("water_cut", [0, 0.3])
def test_warm_oil_is_the_newtonian_fluid(water_cut):
    fluid = tf.Fluid.black_oil(32, 0.7, 80, water_cut)
    pipe = tf.Pipe(D, L, angle=2, cells=10, heat=tf.Heat.subsea("4 C"))
    waxy = line(tf.Rheology(COLD), tf.MassFlow(25, "70 C"), fluid, pipe)
    found, expected = waxy.steady(), waxy.replace(fluid=fluid).steady()
    for name in "pressure", "holdup", "temperature":
        np.testing.assert_allclose(
            getattr(found, name), getattr(expected, name), rtol=1e-6
        )


@pytest.mark.parametrize("start", [None, tf.Initial(OUT, "5 C", 1)])
def test_a_gel_holds_for_a_day_below_its_yield_stress_and_flows_above(start):
    def run(share):
        inlet = tf.Pressure(OUT + share * 4 * 10 * L / D)
        return line(tf.Rheology(10), inlet, OIL).transient("24 h", "6 h", start)

    held = run(0.95)
    assert np.all(held.outlet_rate == 0)
    assert np.all(held.liquid_velocity[-1] == 0)
    expected = RHO * AREA * laminar_speed(10.5, 10, 0.05, 1)
    assert run(1.05).outlet_rate[-1] == pytest.approx(expected, rel=0.01)


def test_a_rate_forced_into_a_gel_reports_its_pressure():
    rate = RHO * AREA * laminar_speed(12, 10, 0.05, 1)
    forced = line(tf.Rheology(10), tf.MassFlow(rate), OIL)
    run = forced.transient(900, 300, tf.Initial(OUT, "5 C", 1))
    assert wall_stress(run[-1]) == pytest.approx(12, rel=0.01)


def pockets(inlet):
    """Plugs of 300 m that climbs 30 m and of 200 m that falls 10 m, and their sum."""
    pipe = tf.Pipe(
        D,
        distance=[0, 300, 500, 700, 1000],
        elevation=[0, 30, 30, 20, 20],
        cells=50,
        heat=tf.Heat.isothermal("5 C"),
    )
    x = pipe.cell_distance
    holdup = 1.0 * ((x < 300) | ((x > 500) & (x < 700)))
    gelled = line(tf.Rheology(100), tf.Pressure(inlet, gas_fraction=0), WITH_GAS, pipe)
    return gelled, tf.Initial(OUT, "5 C", holdup)


BOTH_PLUGS = 4 * 100 * 500 / D + RHO * G * 20


def test_the_restart_pressure_is_the_sum_over_the_plugs():
    gelled, start = pockets(OUT)
    with pytest.warns(UserWarning, match="as oil fills the gas pockets"):
        found = gelled.restart_pressure(start)
    assert found.pressure - OUT == pytest.approx(BOTH_PLUGS, rel=1e-3)
    filled = BOTH_PLUGS + 4 * 100 * 500 / D
    assert found.pressure_when_filled - OUT == pytest.approx(filled, rel=1e-3)
    expected = [(0, 300, 6e5, RHO * G * 30), (500, 700, 4e5, -RHO * G * 10)]
    np.testing.assert_allclose(found.plugs, expected, rtol=1e-3)
    assert float(found) == found.pressure and "500 to 700 m" in str(found)
    assert len(found.plot().axes) == 2


def test_slow_pumping_into_gas_pockets_reaches_the_filled_pressure():
    gelled, start = pockets(OUT)
    with pytest.warns(UserWarning, match="gas pockets"):
        found = gelled.restart_pressure(start)
    pumped = gelled.replace(inlet=tf.MassFlow(gas=0, liquid=tf.Schedule({0: 0, 60: 1})))
    peak = pumped.transient("8 h", "2 min", start).inlet_pressure.max()
    assert peak > found.pressure + 5e5
    assert peak == pytest.approx(found.pressure_when_filled, rel=0.08)


def flat_pockets(share):
    """The first plug squeezes a short pocket, and the second reaches the outlet."""
    holdup = np.where(abs(PIPE.replace(cells=50).cell_distance - 420) < 20, 0.0, 1.0)
    # A sudden push would throw the first plug at the second.
    ramp = tf.Schedule({0: OUT, "1 h": OUT + share * 4 * 20 * 960 / D})
    inlet = tf.Pressure(ramp, gas_fraction=0)
    gelled = line(tf.Rheology(20), inlet, WITH_GAS, PIPE.replace(cells=50))
    return gelled.transient("2 h", "10 min", tf.Initial(OUT, "5 C", holdup))


def test_plugs_with_gas_between_them_move_at_their_sum():
    assert np.all(flat_pockets(0.95).outlet_rate == 0)
    assert flat_pockets(1.05).outlet_rate.max() > 0.1


def test_a_weak_gel_does_not_keep_liquid_over_gas():
    pipe = tf.Pipe(D, 100, angle=30, cells=10, heat=tf.Heat.isothermal("5 C"))

    def settled(yield_stress):
        fluid = WITH_GAS.with_rheology(tf.Rheology(yield_stress))
        closed = tf.Flowline(fluid, pipe, tf.Closed(), tf.Closed())
        return closed.transient("1 h", "1 h", tf.Initial(OUT, "5 C", 0.7)).holdup[-1]

    assert settled(0.5)[0] > 0.99 and settled(0.5)[-1] < 0.05
    np.testing.assert_allclose(settled(500), 0.7, rtol=1e-6)


THIXOTROPIC = tf.Rheology(2, 0.5, gel_strength=18, build_time=3000, breakdown=0.05)


SOUND, PUSH = 300, OUT + 0.62 * 4 * 20 * L / D


def explicit_arrival(cells=800):
    """When the outlet first reaches 1 cm/s, by explicit steps that resolve sound."""
    dx, dt = L / cells, 0.5 * L / cells / SOUND
    walls = 1 + np.geomspace(1e-6, 1e3, 400)
    scaled = walls * (1 - 4 / (3 * walls) + 1 / (3 * walls**4))  # Buckingham-Reiner
    p, u, built = np.full(cells, OUT), np.zeros(cells + 1), np.ones(cells + 1)
    spans, time = np.r_[0.5, np.ones(cells - 1), 0.5] * dx, 0.0
    while u[-1] < 0.01 and time < 100:
        strength, shear = 2 + 18 * built, 8 * u / D
        wall = strength * np.interp(0.5 * shear / strength, scaled, walls)
        push = -np.diff(np.r_[PUSH, p, OUT]) / spans
        u = np.maximum(u + dt * (push - 4 * wall / D) / RHO, 0)
        p -= dt * RHO * SOUND**2 * np.diff(u) / dx
        built -= dt * u * np.diff(np.r_[0, built]) / dx
        built += dt * ((1 - built) / 3000 - 0.05 * built * shear)
        time += dt
    return time


def arrival(cells):
    fluid = tf.Fluid.simple(liquid=tf.Liquid(RHO, 0.05, sound_speed=SOUND))
    gelled = line(THIXOTROPIC, tf.Pressure(PUSH), fluid, PIPE.replace(cells=cells))
    solver = tf.SemiImplicit(max_step=1 / cells)
    run = gelled.transient(7, 0.02, tf.Initial(OUT, "5 C", 1), solver)
    speed = run.liquid_velocity[:, -1]
    after = np.argmax(speed > 0.01)
    return np.interp(
        0.01, speed[after - 1 : after + 1], run.time[after - 1 : after + 1]
    )


def test_a_front_breaks_a_gel_that_would_hold_if_it_were_rigid():
    expected = explicit_arrival()
    errors = [abs(arrival(cells) / expected - 1) for cells in (50, 100, 200, 400)]
    assert errors[-1] < 0.03 and np.all(np.diff(errors) < 0)


def test_steady_structure_follows_its_kinetics_along_the_line():
    oil, speed = THIXOTROPIC.replace(build_time=2000, breakdown=1e-4), 0.25
    fed = line(oil, tf.MassFlow(RHO * AREA * speed), pipe=PIPE.replace(cells=200))
    state = fed.steady()

    def slope(x, built):
        return ((1 - built) / 2000 - 1e-4 * built * 8 * speed / D) / speed

    x = fed.pipe.face_distance[1:]
    expected = solve_ivp(slope, (0, L), [0], t_eval=x, rtol=1e-8).y[0]
    np.testing.assert_allclose(state.gel_structure, expected, atol=3e-3)
    later = fed.transient(2000, 2000)[-1]
    assert later.pressure_drop == pytest.approx(state.pressure_drop, rel=5e-3)


def test_the_longest_shut_in_follows_the_building_gel():
    gelled = line(THIXOTROPIC.replace(breakdown=10), tf.MassFlow(20), OIL)
    start = tf.Initial(OUT, "5 C", 1, state={"gel_structure": 0})
    closed = gelled.replace(inlet=tf.Closed())
    run = closed.transient("2 h", 60, start, tf.SemiImplicit(max_step=10))
    found = gelled.restart_pressure(run)
    half_built = OUT + 4 * (2 + 9) * L / D
    expected = 3000 * math.log(2)
    assert found.longest_shut_in(half_built) == pytest.approx(expected, rel=0.01)
    assert found.longest_shut_in(OUT) == 0
    with pytest.warns(UserWarning, match="longer shut-in"):
        assert found.longest_shut_in(OUT + 3.9e5) == math.inf
    with pytest.raises(tf.InputError, match="whole shut-in"):
        gelled.restart_pressure(run[-1]).longest_shut_in(OUT)


def forked(rheology, first, second):
    half = PIPE.replace(length=L / 2, cells=10)
    parts = {"a": (half, "A", "x"), "b": (half, "B", "x"), "c": (half, "x", "out")}
    fluid = OIL.with_rheology(rheology)
    return network(fluid, parts, A=first, B=second, out=tf.Pressure(OUT))


def test_a_network_holds_flows_and_restarts_as_its_pipes_do():
    start, needed = tf.Initial(OUT, "5 C", 1), OUT + 4 * 10 * L / D
    start = dict.fromkeys("abc", start)

    def pushed(share):
        inlet = tf.Pressure(OUT + share * (needed - OUT))
        return forked(tf.Rheology(10), inlet, tf.Closed())

    assert pushed(1).restart_pressure(start, "A").pressure == pytest.approx(needed)
    assert np.all(pushed(0.95).transient("2 h", "1 h", start)["c"].outlet_rate == 0)
    expected = RHO * AREA * laminar_speed(12, 10, 0.05, 1)
    run = pushed(1.2).transient("2 h", "1 h", start)
    assert run["c"].outlet_rate[-1] == pytest.approx(expected, rel=0.01)
    assert pushed(1.2).steady()["c"].outlet_rate == pytest.approx(expected, rel=0.01)
    assert abs(pushed(0.95).steady()["c"].outlet_rate) < 1e-5
    with pytest.raises(tf.InputError, match="at=.*A, B"):
        pushed(1).restart_pressure(start)


def test_a_checkpoint_goes_on_exactly(tmp_path):
    pipe = tf.Pipe(D, L, angle=1, cells=10, heat=tf.Heat.subsea("4 C"))
    feed = tf.MassFlow(tf.Schedule({0: 8, 10: 0, 900: 0, 910: 8}), "20 C")
    oil = THIXOTROPIC.replace(gel_strength=COLD)
    run = line(oil, feed, tf.Fluid.black_oil(32, 0.7, 20), pipe).simulation()
    run.advance(600)
    run.save(tmp_path / "gel.nc")
    copy = tf.load(tmp_path / "gel.nc")
    first, second = run.advance(600), copy.advance(600)
    for name in "pressure", "gel_structure", "temperature":
        np.testing.assert_array_equal(getattr(first, name), getattr(second, name))


def test_oil_colder_than_its_table_warns():
    with pytest.warns(tf.RangeWarning, match="only down to 10.0 °C"):
        line(tf.Rheology({"10 C": 5, "20 C": 0}), tf.MassFlow(5)).steady()


def test_a_steady_correlation_refuses_a_rheology():
    with pytest.raises(tf.InputError, match="Newtonian"):
        line(tf.Rheology(5), tf.MassFlow(5)).steady(tf.BeggsBrill())


def test_a_layer_under_gas_is_no_plug_but_is_not_forgotten():
    gelled = line(tf.Rheology(10), tf.Closed(), WITH_GAS)
    shut_in = gelled.transient(60, 30, tf.Initial(OUT, 278, 0.4))
    with pytest.warns(UserWarning, match="pumping can take up to 12 bara"):
        found = gelled.restart_pressure(shut_in)
    assert found.plugs == [] and found.pressure == pytest.approx(OUT)
    assert found.pressure_with_layers == pytest.approx(OUT + 0.4 * 4 * 10 * L / D)
    with pytest.warns(UserWarning) as caught:
        found.longest_shut_in(OUT + 1e4)
    assert "gas can pass over" in str(caught[0].message)
