"""Feeds with another gas-oil ratio or water cut, and with inhibitor in their water."""

import pickle

import numpy as np
import pytest

import twofluid as tf

WARM = "40 C"
LIVE = {"C1": 40, "C2": 6, "C3": 5, "nC4": 4, "nC7": 15, "nC12": 20, "nC20": 10}
WET_GAS = tf.Fluid({"C1": 90.8, "C2": 6, "C3": 3, "water": 0.2})


def black_oil(gor=100, water_cut=0):
    return tf.Fluid.black_oil(api=35, gas_gravity=0.7, gor=gor, water_cut=water_cut)


def line(fluid, inlet, outlet="20 bara", heat=None):
    pipe = tf.Pipe("6 in", "1 km", cells=20, heat=heat)
    return tf.Flowline(fluid, pipe, inlet, tf.Pressure(outlet))


def cold_gas(inhibitor, strength=0.9):
    """Wet gas that cools in one pipe, with a lean solution injected into the next."""
    net = tf.Network(WET_GAS)
    for name, start, end in ("cooler", "a", "b"), ("line", "b", "c"):
        pipe = tf.Pipe("8 in", "1 km", cells=10, heat=tf.Heat("4 C", u=200))
        net.add(name, pipe, start=start, end=end)
    lean = tf.MassFlow(
        liquid=0.05, temperature="10 C", water_cut=1, inhibitor={inhibitor: strength}
    )
    net.add("dose", lean, end="b")
    net.boundary("a", tf.MassFlow(10, "60 C"))
    net.boundary("c", tf.Pressure("80 bara"))
    return net


@pytest.mark.parametrize("gor, water_cut", [(0, 0), (40, 0.1), (200, 0.5)])
def test_a_recombined_black_oil_flows_as_the_black_oil_of_that_gor(gor, water_cut):
    feed = tf.MassFlow("3000 bbl/d", WARM, gor=gor, water_cut=water_cut)
    found = line(black_oil(100, 0.3), feed).steady()
    same = line(black_oil(gor, water_cut), tf.MassFlow("3000 bbl/d", WARM)).steady()
    assert found.inlet_rate == pytest.approx(same.inlet_rate, rel=1e-6)
    assert found.holdup == pytest.approx(same.holdup, abs=0.01)
    drop = same.inlet_pressure - 20e5
    assert found.inlet_pressure - 20e5 == pytest.approx(drop, rel=0.02)


@pytest.mark.parametrize("compositional, within", [(False, 0.01), (True, 1e-4)])
def test_a_recombined_composition_flows_as_with_gor_gives_it(compositional, within):
    fluid, solver = tf.Fluid(LIVE), tf.SemiImplicit(compositional=compositional)
    found = line(fluid, tf.MassFlow(8, WARM, gor=50)).steady(solver=solver)
    same = line(fluid.with_gor(50), tf.MassFlow(8, WARM)).steady(solver=solver)
    assert found.gas_rate[-1] == pytest.approx(same.gas_rate[-1], abs=8 * within)
    assert found.oil_density == pytest.approx(same.oil_density, rel=within)


def test_dead_oil_displaces_live_oil_and_then_gives_off_no_gas():
    feed = tf.MassFlow(15, WARM, gor=tf.Schedule({10: 100, 20: 0}))
    sim = line(black_oil(), feed).simulation()
    assert sim.advance(1).holdup.max() < 0.7
    assert sim.advance("1 h").holdup.min() > 1 - 1e-6
    sim.set("outlet", tf.Pressure("2 bara"))
    state = sim.advance("10 min")
    dead = black_oil(0).flash(state.pressure[-1], state.temperature[-1]).oil
    assert state.holdup.min() > 0.999
    assert state.oil_density[-1] == pytest.approx(dead.density, rel=1e-3)


def test_water_breaks_through_on_its_schedule_at_a_steady_liquid_volume():
    cut = tf.Schedule({100: 0, 700: 0.6})
    fluid = black_oil(60, 0.2)
    run = line(fluid, tf.MassFlow("5000 bbl/d", WARM, water_cut=cut)).transient(
        "1 h", every=50
    )
    assert run.water_holdup[0].max() == 0
    for time, water_cut in (425, 0.325), (3575, 0.6):
        same = line(black_oil(60, water_cut), tf.MassFlow("5000 bbl/d", WARM)).steady()
        mean = run.inlet_rate[run.time == time + 25]
        assert mean == pytest.approx(same.inlet_rate, rel=1e-3)
    assert run.water_holdup[-1] == pytest.approx(same.water_holdup, abs=2e-3)


def test_a_source_in_a_network_is_recombined_too():
    net = tf.Network(black_oil())
    net.add("line", tf.Pipe("6 in", "500 m", cells=10), start="a", end="b")
    net.add("dead", tf.MassFlow("1000 bbl/d", WARM, gor=0), end="a")
    net.boundary("a", tf.MassFlow("1000 bbl/d", WARM))
    net.boundary("b", tf.Pressure("20 bara"))
    half = line(black_oil(50), tf.MassFlow("2000 bbl/d", WARM)).steady()
    found = net.transient("10 min", every="10 min")["line"].gas_rate[:, -1]
    assert found == pytest.approx(half.gas_rate[-1], rel=0.01)


def test_a_water_cut_of_zero_differs_from_none_in_copies_and_files(tmp_path):
    own, dry = tf.MassFlow(5, WARM), tf.MassFlow(5, WARM, water_cut=0)
    assert own != dry
    for feed, wet in (own, True), (dry, False):
        feed.save(tmp_path / "feed.toml")
        copies = tf.load(tmp_path / "feed.toml"), pickle.loads(pickle.dumps(feed))
        for copy in *copies, feed.replace(rate=5):
            state = line(black_oil(60, 0.3), copy).steady()
            assert copy == feed and (state.water_holdup.max() > 0) == wet


def test_all_the_injected_meg_arrives_in_the_water():
    net = cold_gas("meg")
    run = net.transient("1 h", every="1 h")
    for result in net.steady()["line"], run["line"]:
        carried = (result.meg_fraction * result.water_rate)[..., -1]
        assert carried == pytest.approx(0.05 * 0.9, rel=1e-3)
    assert not run["cooler"].meg_fraction.any()


def test_the_hydrate_margin_is_that_of_the_local_solution():
    state = cold_gas("meg").steady()["line"]
    local = {"meg": float(state.meg_fraction[-1])}
    expected = WET_GAS.hydrate_temperature(state.pressure[-1], inhibitor=local)
    assert state.assurance().hydrate_temperature[-1] == pytest.approx(expected, abs=0.1)
    assert expected < WET_GAS.hydrate_temperature(state.pressure[-1]) - 10


def test_dry_gas_takes_water_from_a_solution_by_raoults_law():
    fluid = tf.Fluid({"C1": 95, "C2": 5, "water": 1e-4})
    heat = tf.Heat("40 C", u=500)

    def evaporated(liquid, inhibitor):
        feed = tf.MassFlow(
            gas=10, liquid=liquid, temperature=WARM, water_cut=1, inhibitor=inhibitor
        )
        state = line(fluid, feed, "50 bara", heat).steady()
        return liquid - state.water_rate[-1], state

    saturated, _ = evaporated(0.5, None)
    taken, state = evaporated(0.01, {"meg": 0.5})
    meg = state.meg_fraction[-1]
    activity = (1 - meg) / 18.015 / ((1 - meg) / 18.015 + meg / 62.068)
    assert saturated > 0.01 and 0.5 < meg < 1
    assert taken / saturated == pytest.approx(activity, rel=0.02)


def test_inhibitor_stays_after_its_boundary_goes(tmp_path):
    dosed = tf.MassFlow(10, WARM, inhibitor={"meg": 0.3})
    flowing = line(black_oil(60, 0.3), dosed)
    sim = flowing.replace(inlet=tf.MassFlow(10, WARM)).simulation()
    sim.set("inlet", dosed)
    assert sim.advance("2 h").meg_fraction == pytest.approx(0.3, rel=1e-3)
    sim.set("inlet", tf.Closed())
    sim.advance(10)
    sim.save(tmp_path / "shut.nc")
    resumed = tf.load(tmp_path / "shut.nc").advance(60)
    assert np.array_equal(resumed.meg_fraction, sim.advance(60).meg_fraction)
    shut = flowing.replace(inlet=tf.Closed()).transient(60, initial=flowing.steady())
    assert shut.meg_fraction[-1] == pytest.approx(0.3, rel=1e-3)


def test_methanol_that_would_evaporate_is_warned_of():
    with pytest.warns(tf.RangeWarning, match="of the methanol would evaporate"):
        cold_gas("methanol", 0.5).steady()


@pytest.mark.parametrize(
    "fluid, feed, message",
    [
        (black_oil(), dict(gas=1, gor=5), "goes with a total rate"),
        (black_oil(), dict(rate=1, gor=-5), "gor"),
        (black_oil(0), dict(rate=1, gor=5), "no gas at standard"),
        (black_oil(), dict(rate=1, water_cut=0.2), "with_water_cut"),
        (black_oil(), dict(rate="1 MSm3/d", gor=0), "leave none"),
        (WET_GAS, dict(rate=1, gor=5), "no oil at standard"),
        (black_oil(), dict(rate=1, inhibitor={"meg": 0.5}), "no water"),
        (black_oil(9, 0.1), dict(liquid=1, inhibitor={"meg": 0.5}), "water_cut=1"),
        (WET_GAS, dict(rate=1, inhibitor={"teg": 0.5}), "'teg'"),
        (WET_GAS, dict(rate=1, inhibitor={"meg": 90}), "90"),
        (WET_GAS, dict(rate=1, inhibitor={"meg": 0.6, "methanol": 0.6}), "more than 1"),
    ],
)
def test_a_feed_that_cannot_be_made_is_refused(fluid, feed, message):
    with pytest.raises(tf.InputError, match=message):
        line(fluid, tf.MassFlow(**feed)).steady()


def displaced():
    """A line of live oil at 150 bara, and its state once dead oil has filled it."""
    live = line(black_oil(water_cut=0.3), tf.MassFlow(20, WARM), "150 bara")
    dead = live.replace(inlet=tf.MassFlow(20, WARM, gor=0, water_cut=0))
    return live, dead.steady()


@pytest.mark.filterwarnings("error")
def test_dead_oil_stays_dead_when_the_fluid_gains_a_rheology():
    live, state = displaced()
    waxy = live.fluid.with_rheology(tf.Rheology(yield_stress=1))
    start = live.replace(fluid=waxy).simulation(initial=state).profile
    assert start.oil_density == pytest.approx(state.oil_density, rel=1e-9)


def test_dead_oil_that_another_fluid_replaces_is_warned_of():
    live, state = displaced()
    with pytest.warns(UserWarning, match="as dead oil is, and that is lost"):
        live.replace(fluid=black_oil(water_cut=0.5)).simulation(initial=state)


@pytest.mark.filterwarnings("error::twofluid.RangeWarning")
def test_the_trace_of_water_at_a_front_raises_no_methanol_warning():
    dry = line(black_oil(water_cut=0.3), tf.MassFlow(10, WARM, water_cut=0))
    wet = dry.replace(inlet=tf.MassFlow(10, WARM, inhibitor={"methanol": 0.3}))
    run = wet.transient(100, 5, initial=dry.steady())
    assert run.water_holdup[-1, 0] > 0.01 and run.water_holdup[-1, -1] < 1e-6


@pytest.mark.parametrize(
    "cut, feed, warns",
    [
        (0.2, dict(rate="900 bopd"), True),
        (0.2, dict(rate="0.9 MBOPD", gor=50), True),
        (0.2, dict(liquid="900 bwpd", water_cut=0.5), True),
        (0.2, dict(liquid="900 bwpd", water_cut=1), False),
        (0.2, dict(rate="900 bopd", water_cut=0), False),
        (0.2, dict(rate="900 blpd"), False),
        (0.0, dict(rate="900 bopd"), False),
    ],
)
def test_a_unit_that_names_one_liquid_warns_if_there_are_two(cut, feed, warns, recwarn):
    oil = tf.Fluid.black_oil(35, 0.7, gor=100, water_cut=cut)
    pipe = tf.Pipe(0.1, length=10, cells=2)
    tf.Flowline(oil, pipe, tf.MassFlow(**feed), tf.Pressure("20 bara")).steady()
    assert any("oil and water together" in str(w.message) for w in recwarn) == warns


@pytest.mark.filterwarnings("error:.*hydrate curve")
@pytest.mark.filterwarnings("ignore:.*methanol would evaporate")
def test_a_trace_of_water_that_dries_out_is_no_better_inhibited_than_the_feed():
    fluid, wet = black_oil(water_cut=0.3), np.arange(20) < 10
    dosed = line(fluid, tf.MassFlow(10, WARM, inhibitor={"methanol": 0.3}))
    strength = {"methanol_fraction": np.where(wet, 0.3, 0.8)}
    front = tf.Initial(20e5, WARM, 0.5, 0, 0, np.where(wet, 0.1, 5e-4), state=strength)
    state = dosed.simulation(initial=front).profile
    assert state.methanol_fraction.max() > 0.6
    expected = fluid.hydrate_temperature(20e5, {"methanol": 0.3})
    assert state.assurance().hydrate_temperature == pytest.approx(expected, abs=0.1)
