"""Liquid that reaches its vapour pressure at a summit, and runs part full beyond it."""

import numpy as np
import pytest
from fluids.friction import Colebrook
from lines import AIR_WATER, G, area
from scipy.optimize import brentq

import twofluid as tf

DENSITY, VISCOSITY, VAPOUR = 998.2, 1e-3, 2339
WATER = tf.Fluid({"water": 1})
SUMMIT = tf.Pipe(0.3, distance=[0, 1e4, 1.5e4, 2e4], elevation=[0, 400, 0, 0], cells=40)


def friction(speed, diameter):
    factor = Colebrook(DENSITY * speed * diameter / VISCOSITY, 45e-6 / diameter)
    return factor * DENSITY * speed**2 / (2 * diameter)


def normal_holdup(flux, diameter, slope):
    """Of open-channel flow, by Colebrook's law on the hydraulic diameter."""

    def holdup(angle):
        return (angle - np.sin(angle)) / (2 * np.pi)

    def excess(angle):
        hydraulic = diameter * holdup(angle) * 2 * np.pi / angle
        return friction(flux / holdup(angle), hydraulic) - DENSITY * G * slope

    return holdup(brentq(excess, 0.5, 5))


@pytest.mark.parametrize("fluid", [WATER, AIR_WATER])
@pytest.mark.parametrize("mirrored", [False, True])
def test_a_summit_at_the_vapour_pressure_sets_the_inlet_pressure(fluid, mirrored):
    rate = {"rate" if fluid is WATER else "liquid": -100 if mirrored else 100}
    ends = [tf.MassFlow(**rate, temperature="20 C"), tf.Pressure(3e5)]
    pipe, order = SUMMIT, -1 if mirrored else 1
    if mirrored:
        pipe = pipe.replace(distance=[0, 5e3, 1e4, 2e4], elevation=[0, 0, 400, 0])
    with pytest.warns(tf.RangeWarning, match="runs slack"):
        state = tf.Flowline(fluid, pipe, *ends[::order]).steady()
    flux = 100 / DENSITY / area(0.3)
    needed = VAPOUR + DENSITY * G * 400 + 1e4 * friction(flux, 0.3)
    fed = state.outlet_pressure if mirrored else state.inlet_pressure
    assert fed == pytest.approx(needed, rel=0.003)
    holdup = state.holdup[::order]
    assert np.all(holdup[:20] == 1) and np.all(holdup[30:] == 1)
    assert holdup[24] == pytest.approx(normal_holdup(flux, 0.3, 0.08), rel=0.03)
    assert state.pressure[::order][24] == pytest.approx(VAPOUR, rel=0.05)


def test_a_run_stays_near_a_slack_steady_state():
    line = tf.Flowline(AIR_WATER, SUMMIT, tf.MassFlow(liquid=100), tf.Pressure(3e5))
    with pytest.warns(tf.RangeWarning, match="runs slack"):
        run = line.transient(3600, 600)
    assert run.inlet_pressure == pytest.approx(run.inlet_pressure[0], rel=0.03)
    assert run.liquid_inventory == pytest.approx(run.liquid_inventory[0], rel=0.01)


def test_a_slack_run_of_pure_water_goes_on_and_warns_of_its_swings():
    inlet = tf.MassFlow(100, "20 C")
    line = tf.Flowline(WATER, SUMMIT.replace(cells=160), inlet, tf.Pressure(3e5))
    with pytest.warns(tf.RangeWarning, match="Use mean rates"):
        run = line.transient(1200, 10)
    needed = VAPOUR + DENSITY * G * 400 + 1e4 * friction(100 / DENSITY / area(0.3), 0.3)
    assert run.inlet_pressure == pytest.approx(needed, rel=0.02)
    assert run.liquid_inventory == pytest.approx(run.liquid_inventory[0], rel=0.02)


@pytest.mark.parametrize("drop", [12, 20])
def test_a_siphon_at_its_limit_passes_what_its_rising_leg_allows(drop):
    pipe = tf.Pipe(0.05, distance=[0, 20, 50], elevation=[0, 8, -drop], cells=25)
    air = tf.Pressure("1 atm", "20 C")
    with pytest.warns(tf.RangeWarning, match="runs slack"):
        rate = tf.Flowline(WATER, pipe, air, air).steady().inlet_rate
    spare = 101325 - VAPOUR - DENSITY * G * 8
    speed = brentq(lambda u: 20 * friction(u, 0.05) - spare, 0.1, 20)
    assert rate == pytest.approx(DENSITY * speed * area(0.05), rel=0.01)


def test_liquid_that_floods_a_riser_from_the_top_is_never_in_tension():
    pipe = tf.Pipe(0.37, distance=[0, 80, 1000], elevation=[0, -80, -100], cells=12)
    line = tf.Flowline(AIR_WATER, pipe, tf.MassFlow(liquid=200), tf.Pressure(4e5))
    run = line.transient(600, 5, initial=tf.Initial(4e5, 288, 0))
    assert 0 < run.inlet_pressure.min() < 0.1e5
