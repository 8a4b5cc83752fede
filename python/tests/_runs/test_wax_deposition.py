"""Wax that deposits in the same run as the flow."""

import math

import numpy as np
import pytest
from lines import AIR_WATER, LIVE_OIL
from networks import network

import twofluid as tf

RHO, D, L, RATE = 850.0, 0.2, 2000.0, 10.0
OIL = tf.Fluid.simple(liquid=tf.Liquid(RHO, 5e-3, cp=2000, conductivity=0.13))
SEA = tf.Heat("4 C", u=20)
PIPE = tf.Pipe(D, L, cells=20, heat=SEA)
FEED, OUTLET = tf.MassFlow(RATE, "60 C"), tf.Pressure("80 bara")
CLEAN = tf.Flowline(OIL, PIPE, FEED, OUTLET)
FAST = tf.Wax("62 C", tuning=30)
LINE = CLEAN.replace(wax=FAST)


def test_it_starts_at_matzains_rate():
    start = CLEAN.steady()
    run = CLEAN.replace(wax=tf.Wax("65 C", content={"5 C": 0.06})).transient(60, 60)
    wall = start.wall_temperature
    diffusivity = 7.4e-12 * wall * 200**0.5 / (5 * 500**0.6)
    solid = (4 * RATE / (math.pi * D * 5e-3)) ** 0.15 / 8
    rate = 15 / solid * diffusivity * 1e-3 * start.heat_flux / 0.13
    assert run.wax_thickness[-1] == pytest.approx(60 * rate, rel=2e-3)
    wax = solid * (start.liquid_density @ rate) * math.pi * D * 100
    assert run.deposited_wax[-1] == pytest.approx(60 * wax, rel=2e-3)
    assert run.wax_depletion[0, -1] == pytest.approx(wax / RATE, rel=2e-3)


def test_the_run_follows_the_steady_growth_and_its_bore_and_wall_change():
    run, slow = LINE.transient("2 d", "1 d"), CLEAN.wax_growth(FAST, "2 d", "2 d")
    assert run.wax_thickness[-1].max() > 2e-3
    assert run.wax_thickness[-1] == pytest.approx(slow.thickness[-1], rel=0.02)
    fouled = CLEAN.replace(pipe=PIPE.replace(wax=run.wax_thickness[-1])).steady()
    assert run.pressure_drop[-1] == pytest.approx(fouled.pressure_drop, rel=2e-3)
    assert run.temperature[-1] == pytest.approx(fouled.temperature, abs=0.1)
    assert run.outlet_temperature[-1] > run.outlet_temperature[0] + 2
    assert run.oil_rate[-1] == pytest.approx(RATE, rel=2e-3)
    assert run.mass_error < 1e-10


@pytest.mark.parametrize("solver", [None, tf.SemiImplicit(compositional=True)])
def test_the_wall_gains_the_wax_and_the_mass_that_the_oil_loses(solver):
    heat = tf.Heat.along({0: SEA, 500: tf.Heat("60 C", u=0)})
    clean = CLEAN.replace(fluid=LIVE_OIL, pipe=PIPE.replace(heat=heat))
    run = clean.replace(wax=FAST).transient(300, 100, clean.steady(solver), solver)
    oil = run.holdup * run.liquid_density * np.pi * (D / 2 - run.wax_thickness) ** 2
    assert run.deposited_wax[-1] > 0.1 and run.wax_depletion[-1, -1] < 1e-12
    lost = 100 * np.sum(run.wax_depletion * oil, axis=1)
    assert lost[1:] == pytest.approx(run.deposited_wax[1:], rel=2e-3)
    assert run.mass_error < 1e-10


def test_depleted_oil_gives_no_more_than_the_wall_can_precipitate():
    wax = tf.Wax("62 C", content={"2 C": 0.06}, tuning=1e6)
    state = CLEAN.replace(wax=wax).steady()
    solid = 1e-3 * (335.15 - state.wall_temperature)
    assert state.wax_depletion == pytest.approx(solid, rel=0.01)
    assert np.all(state.wax_depletion <= solid)


def test_a_closed_line_grows_none():
    run = LINE.replace(inlet=tf.Closed()).transient("6 h", "1 h", CLEAN.steady())
    flowing = LINE.transient("1 h", "1 h")
    assert run.deposit_mass[-1] - run.deposit_mass[1] < 1e-3 * flowing.deposit_mass[-1]


def test_a_pig_pushes_its_scrapings_and_leaves_a_wider_bore():
    wax = tf.Wax("0 C", plug_stress=200)
    line = CLEAN.replace(pipe=PIPE.replace(wax="2 mm", heat=None), wax=wax)
    run = line.transient(6000, 50, pigs=[tf.Pig(wax_removal=1, wax_strength="5 bar")])
    ring, area = np.pi * (0.1**2 - 0.098**2), np.pi * 0.1**2
    assert run.pigs[0].wax_removed == pytest.approx(ring * L)
    assert run.pigs[0].arrival_time == pytest.approx(area * L * RHO / RATE, rel=0.01)
    cleared = np.sum(run.wax_thickness[60] == 0)
    plug = 4 * 200 * (ring * 100 * cleared / area) / D
    added = run.pressure_drop[60] - run.pressure_drop[0]
    assert added == pytest.approx(3e4 + 5e5 * ring / (area - ring) + plug, rel=0.02)
    clean = CLEAN.replace(pipe=PIPE.replace(heat=None)).steady()
    assert run.pressure_drop[-1] == pytest.approx(clean.pressure_drop, rel=5e-3)
    assert run.deposit_mass[-1] == 0 and run.mass_error < 1e-10


def two_halves(wax):
    half = PIPE.replace(length=L / 2, cells=10)
    parts = {"a": (half, "in", "x"), "valve": (tf.Valve(cv=1e5), "x", "y")}
    parts["b"] = half, "y", "out"
    return network(OIL, parts, **{"in": FEED, "out": OUTLET}).replace(wax=wax)


def test_a_network_grows_and_is_pigged_as_the_line_is():
    pig = tf.Pig("3 h")
    line = LINE.transient("5 h", "10 min", pigs=[pig])
    net = two_halves(FAST).transient(
        "5 h", "10 min", pigs=[pig.replace(route=["a", "b"])]
    )
    for name in "wax_thickness", "wax_depletion":
        both = np.hstack([net["a"].get(name)[17], net["b"].get(name)[17]])
        assert both == pytest.approx(line.get(name)[17], rel=0.02)
    assert net.pigs[0].wax_removed == pytest.approx(line.pigs[0].wax_removed, rel=0.02)
    drop = net["a"].inlet_pressure - net["b"].outlet_pressure
    assert drop.max() == pytest.approx(line.pressure_drop.max(), rel=0.05)
    assert net.mass_error < 1e-10


def test_slugs_run_on_over_a_growing_deposit():
    pipe = tf.Pipe(0.08, 120, cells=12, heat=tf.Heat("4 C", u=100))
    inlet = tf.MassFlow(gas=0.015, liquid=5, temperature="40 C")
    line = tf.Flowline(AIR_WATER, pipe, inlet, tf.Pressure("1.5 bara"))
    plain, waxy = (
        each.transient(200, 100, slugs=tf.SlugTracking(seed=1))
        for each in (line, line.replace(wax=tf.Wax("45 C", tuning=100)))
    )
    assert waxy.wax_thickness[-1].min() > 1e-5 and waxy.mass_error < 1e-10
    assert len(waxy.slugs) == pytest.approx(len(plain.slugs), rel=0.2)


@pytest.mark.parametrize("model", [LINE, two_halves(FAST)], ids=["line", "network"])
def test_a_run_goes_on_from_a_state_and_from_a_case_file(model, tmp_path):
    def last(run):
        return (run["b"] if isinstance(model, tf.Network) else run)[-1]

    whole = model.transient("4 h", "2 h")
    model.save(tmp_path / "case.toml")
    loaded = tf.load(tmp_path / "case.toml")
    assert loaded == model
    rest = loaded.transient("2 h", "2 h", initial=whole[1])
    for name in "wax_thickness", "deposit_mass", "deposited_wax", "wax_depletion":
        expected = last(whole).get(name)
        assert last(rest).get(name) == pytest.approx(
            expected, abs=5e-3 * np.max(expected)
        )
    with pytest.warns(UserWarning, match="of wax on the wall, which this run leaves"):
        model.replace(wax=None).transient(1, initial=whole[1])


def test_a_change_during_the_run_keeps_the_deposit():
    run = LINE.simulation()
    before = run.advance("2 h")
    run.closures = tf.Closures(wall_friction_multiplier=1.1)
    after = run.advance(1)
    assert after.wax_thickness == pytest.approx(before.wax_thickness, rel=1e-3)
    assert after.mass == pytest.approx(before.mass, rel=1e-5)


def test_a_plugged_line_says_so():
    line = LINE.replace(pipe=PIPE.replace(length=100, cells=2, wax="89.9 mm"))
    line = line.replace(inlet=FEED.replace(rate=0.01), wax=FAST.replace(tuning=1e4))
    with pytest.warns(UserWarning, match="plugs the line"):
        assert line.transient("2 d").wax_thickness.max() < 0.091


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda: CLEAN.replace(wax="2 mm"), r"Pipe\(wax=\)"),
        (lambda: tf.Wax("30 C", plug_stress=-1), "plug_stress"),
        (
            lambda: LINE.simulation(
                tf.Initial("80 bara", 300, 1, state={"wax_thickness": 0.2})
            ),
            "wax_thickness is 0.2 m",
        ),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(tf.InputError, match=words):
        call()
