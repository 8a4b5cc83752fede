"""Steady states that are hard to find, and what is said of doubtful ones."""

import math
import signal
import warnings

import numpy as np
import pytest

import twofluid as tf
from stress import steady as campaign
from stress.campaign import run_any
from stress.lines import design
from stress.shut_ins import flowing_line

GAS = tf.Gas(0.02, 1.5e-5)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    "kind, seeds",
    [
        ("lines", [0, 2, 3, 728, 1151, 1751, 2331, 102492]),
        ("pressures", [6, 8, 25, 28, 33, 85, 86, 145, 186, 30001, 30018, 30213]),
        ("pressures", [200187]),
        ("networks", [62, 1009]),
    ],
)
def test_seeded_cases_find_their_steady_states(kind, seeds):
    assert [campaign.CHECKS[kind](seed) for seed in seeds] == [None] * len(seeds)


def test_two_pressures_give_the_highest_rate_however_narrow_the_dip():
    pipe = tf.Pipe(0.25, length=[1500, 250], angle=[0, 90], cells=14)
    fluid, outlet = tf.Fluid.black_oil(32, 0.75, 120), tf.Pressure("35 bara")

    def needed(rate):
        return tf.Flowline(fluid, pipe, tf.MassFlow(rate, 330), outlet).steady()

    rates = [5 * 1.1**step for step in range(30)]
    least = min((needed(rate) for rate in rates), key=lambda s: s.inlet_pressure)
    inlet = tf.Pressure(least.inlet_pressure + 500, 330)
    found = tf.Flowline(fluid, pipe, inlet, outlet).steady().inlet_rate
    assert found > least.inlet_rate > rates[0]
    assert needed(found).inlet_pressure == pytest.approx(inlet.value, abs=500)


@pytest.mark.parametrize("mirrored", [False, True])
def test_hot_gas_flows_up_a_well_against_the_head_of_a_cold_column(mirrored):
    """Cold gas could fall down the same well, but only its bottom says what enters."""
    fluid, heat = tf.Fluid.simple(GAS, tf.Liquid(800, 2e-3)), tf.Heat(280, u=5)
    pipe = tf.Pipe(0.2, 1500, -90 if mirrored else 90, cells=20, heat=heat)
    order, top = -1 if mirrored else 1, tf.Pressure(50e5)
    feed = tf.MassFlow(gas=order * 1.0, temperature=380)
    fed = tf.Flowline(fluid, pipe, *[feed, top][::order]).steady()
    needed = fed.outlet_pressure if mirrored else fed.inlet_pressure
    assert needed < 50e5 * math.exp(0.02 * 9.81 * 1500 / (8.314 * 280))
    bottom = tf.Pressure(needed, 380, gas_fraction=1)
    ends = [bottom, top.replace(gas_fraction=1)][::order]
    with pytest.warns(tf.RangeWarning, match="flowing the other way"):
        found = tf.Flowline(fluid, pipe, *ends).steady()
    assert order * found.inlet_rate > 0.999


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", [20846, 30644, 401280])
def test_two_pressures_find_a_rate_that_is_known_to_flow(seed):
    assert run_any(seed).fault == ""


def test_a_rate_at_which_the_holdup_jumps_is_returned_with_a_warning():
    drawn = design(np.random.default_rng(20884), water=False)
    line = drawn.line.replace(inlet=drawn.inlet({0: 1}))
    known = line.steady()
    with pytest.warns(tf.RangeWarning, match="No rate needs exactly"):
        found = campaign.between_pressures(line, known).steady()
    below, above = (
        line.replace(inlet=drawn.inlet({0: x * found.inlet_rate / drawn.rate})).steady()
        for x in (0.99, 1.01)
    )
    assert below.inlet_pressure < known.inlet_pressure < above.inlet_pressure


@pytest.mark.parametrize("length, rate", [(5000, 20), (3000, 8)])
def test_a_mixture_that_boils_over_a_narrow_range_has_a_steady_state(length, rate):
    fluid = tf.Fluid({"propane": 0.9, "n-butane": 0.1})
    pipe = tf.Pipe(0.2, length, cells=25, heat=tf.Heat("5 C", u=10))
    line = tf.Flowline(fluid, pipe, tf.MassFlow(rate, quality=0.03), tf.Pressure(7e5))
    found, tracked = line.steady(), line.steady(tf.SemiImplicit(compositional=True))
    assert found.inlet_gas_rate == pytest.approx(0.03 * rate, rel=1e-6)
    assert found.pressure_drop == pytest.approx(tracked.pressure_drop, rel=0.05)
    assert found.temperature == pytest.approx(tracked.temperature, abs=0.5)


def test_tracked_components_find_a_pocket_that_dissolves_on_its_way_down():
    line = flowing_line(7)
    tracked = line.steady(tf.SemiImplicit(compositional=True))
    assert tracked.inlet_pressure == pytest.approx(line.steady().inlet_pressure, 0.01)


def test_a_pocket_at_the_bubble_point_is_named_with_how_far_a_run_moves():
    pipe = tf.Pipe(0.3, 4000, -2, cells=8, heat=tf.Heat.isothermal(320))
    fluid = tf.Fluid.black_oil(22, 0.75, 50)
    line = tf.Flowline(fluid, pipe, tf.MassFlow(20), tf.Pressure(122e5))
    with pytest.warns(tf.RangeWarning, match="gas pocket forms and dissolves"):
        run = line.transient(1e5, every=1e4)
    said = 1e5 * float(run.notes[0].split("up to ")[1].split()[0])
    assert np.ptp(run.inlet_pressure) < said < 850 * 9.81 * 500 * math.radians(2) * 1.1


def test_a_cell_that_lies_on_a_line_of_the_table_is_solved():
    fluid = tf.Fluid({"C1": 0.81448, "nC5": 0.18552})
    pipe = tf.Pipe(0.254, 5000, cells=10, heat=tf.Heat(277, u=5))
    below, at, above = (
        tf.Flowline(fluid, pipe, tf.MassFlow(rate, 320), tf.Pressure(50e5)).steady()
        for rate in (9.99, 10, 10.01)
    )
    mean = (below.outlet_temperature + above.outlet_temperature) / 2
    assert at.outlet_temperature == pytest.approx(mean, abs=1e-3)


def test_a_closed_circuit_loses_the_heat_that_it_is_given():
    power, bore, length, u = 80e3, 0.08, 900, 8
    net = tf.Network(tf.Fluid({"water": 1}))
    net.add("pump", tf.Pump([0, 0.01, 0.02], [50, 40, 15]), "return", "supply")
    flux = tf.Heat.flux(power / (math.pi * bore * 10))
    net.add("heater", tf.Pipe(bore, 10, cells=4, heat=flux), "supply", "hot")
    ring = tf.Pipe(bore, length, cells=20, heat=tf.Heat(283, u=u))
    net.add("ring", ring, "hot", "return")
    net.add("stub", tf.Pipe(0.05, 5, 90, cells=4), "return", "tank")
    net.boundary("tank", tf.Pressure("3 bara", "15 C"))
    run = net.transient(60, every=60)
    state = run[0]
    assert state["ring"].heat_loss == pytest.approx(power + state["pump"].power, 1e-3)
    assert state["return"].pressure == pytest.approx(3e5 + 999 * 9.81 * 5, abs=100)
    assert run[-1]["pump"].rate == pytest.approx(state["pump"].rate, rel=1e-4)
    assert run[-1]["hot"].temperature == pytest.approx(state["hot"].temperature, 1e-4)


def test_dead_wells_hold_their_reservoirs_with_liquid_up_the_riser():
    net = tf.Network(tf.Fluid.black_oil(25, 0.75, 100, water_cut=0.9))
    for name, pressure in ("A", 230e5), ("B", 240e5):
        net.add(name, tf.Well(pressure, 350, "20 Sm3/d/bar"), end=f"{name} bottom")
        tubing = tf.Pipe(0.1, 1500, 90, cells=10)
        net.add(f"{name} tubing", tubing, f"{name} bottom", "manifold")
    net.add("riser", tf.Pipe(0.2, 1500, 90, cells=10), "manifold", "plant")
    net.boundary("plant", tf.Pressure("10 bara"))
    with pytest.warns(Warning, match="does not flow: "):
        state = net.steady()
    assert state["A"].rate == state["B"].rate == 0
    assert state["A bottom"].pressure >= 230e5 * (1 - 1e-6)
    assert 240e5 * (1 - 1e-6) <= state["B bottom"].pressure < 241e5


def test_a_second_steady_state_is_named_and_a_flooded_line_rests_there():
    fluid = tf.Fluid.simple(GAS, tf.Liquid(800, 2e-3), water=tf.Liquid(1000, 1e-3))
    heat = tf.Heat.isothermal(300)
    pipe = tf.Pipe(0.118, length=[250] * 4, angle=[-1.8, 1.8] * 2, cells=16, heat=heat)
    inlet = tf.MassFlow(gas=0.154, liquid=0.445, water_cut=0.003)
    line = tf.Flowline(fluid, pipe, inlet, tf.Pressure(60e5))
    with pytest.warns(tf.RangeWarning, match="come to rest elsewhere"):
        state = line.steady()
    flooded = tf.Initial(state.pressure, 300, 0.9, water_holdup=0.7)
    water = line.transient(1e6, every=1e6, initial=flooded).water_inventory[-1]
    said = float(state.notes[0].split("also steady with ")[1].split()[0])
    assert said == pytest.approx(water, rel=0.05)
    assert said > 3 * state.water_inventory
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        line.replace(inlet=inlet.replace(gas=3)).steady()


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
def test_ctrl_c_reaches_a_steady_solve():
    """Only the solver's own calls back into Python can run the handler in its midst."""
    pipe = tf.Pipe(0.25, length=[2000, 200], angle=[-1, 90], cells=50_000)
    fluid = tf.Fluid.black_oil(35, 0.75, 150)
    line = tf.Flowline(fluid, pipe, tf.MassFlow(20, 330), tf.Pressure(20e5))

    def interrupt(number, frame):
        if frame.f_code.co_name == "_let_signals_in":
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.01, 0.01)
    try:
        with pytest.raises(KeyboardInterrupt):
            line.steady()
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
