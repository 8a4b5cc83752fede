"""A run that starts from another's last state goes on as if it had not stopped."""

import functools

import numpy as np
import pytest
from lines import LIVE_OIL, plant
from networks import network

import twofluid as tf

GAS = tf.Fluid({"C1": 0.88, "C2": 0.06, "C3": 0.03, "nC5": 0.02, "nC8": 0.01})
WET = tf.Fluid.black_oil(api=30, gas_gravity=0.7, gor=80, water_cut=0.3)
LAYERS = [tf.Layer("carbon_steel", 0.02), tf.Layer("concrete", 0.08)]
WALL = tf.Heat("4 C", layers=LAYERS, current=0.3)
PIPE = tf.Pipe(0.2, distance=[0, 200, 400], elevation=[0, -3, 3], cells=8, heat=WALL)


def shut_line():
    line = tf.Flowline(GAS, PIPE.replace(elevation=[0] * 3), *ends(GAS, 10))
    return (
        line.replace(inlet=tf.Closed(), outlet=tf.Closed()),
        line.steady(),
        None,
        8000,
    )


def ends(fluid, rate):
    return tf.MassFlow(rate, 330), tf.Pressure(60e5)


def turned_down(fluid, solver, as_network=False):
    """From the steady state at a high rate to a low one."""

    def model(rate):
        feed, outlet = ends(fluid, rate)
        if not as_network:
            return tf.Flowline(fluid, PIPE, feed, outlet)
        parts = {"a": (PIPE, "in", "x"), "v": (tf.Valve(200), "x", "y")}
        parts["b"] = PIPE, "y", "out"
        return network(fluid, parts, **{"in": feed, "out": outlet})

    return model(6), model(20).steady(solver), solver, 160


def controlled():
    net = plant()
    level = tf.PID("sep.level", 0.5, gain=4, integral_time=100)
    net = net._with("choke", tf.Valve(60))._with("=oil", tf.Valve(80, opening=level))
    return net._with("choke", tf.Valve(40)), net.steady(), PLAIN, 80


# Short steps, since each call picks its first steps anew.
PLAIN = tf.SemiImplicit(max_step=0.2)
TRACKING = PLAIN.replace(compositional=True)
CASES = {
    "wall": shut_line,
    "three phases": lambda: turned_down(WET, PLAIN),
    "components": lambda: turned_down(LIVE_OIL, TRACKING),
    "films": lambda: turned_down(LIVE_OIL, tf.NonEquilibrium(max_step=0.2)),
    "network": lambda: turned_down(WET, PLAIN, True),
    "network components": lambda: turned_down(LIVE_OIL, TRACKING, True),
    "controlled separator": controlled,
}


@functools.cache
def case(name):
    model, start, solver, duration = CASES[name]()
    whole = model.transient(duration, duration / 8, start, solver)
    return model, start, solver, duration / 8, whole


def missed(found, start, expected):
    """The largest miss, as a share of how far that result has moved."""
    pairs = [(n, ["pressure", "temperature", "holdup"]) for n in expected._pipes()]
    if "sep" in getattr(expected, "_parts", ()):
        pairs += [("sep", ["level", "temperature"]), ("=oil", ["opening"])]
    shares = {}
    for part, names in pairs:
        a, b, c = (each[part] if part else each for each in (found, start, expected))
        for name in names + ["wall_temperature"] * ("holdup" in names):
            moved = np.abs(c.get(name) - b.get(name)).max()
            shares[part, name] = np.abs(a.get(name) - c.get(name)).max() / moved
    return max(shares.items(), key=lambda item: item[1])


@pytest.mark.parametrize("name", CASES)
def test_eight_calls_give_the_run_in_one(name):
    model, state, solver, step, whole = case(name)
    for _ in range(8):
        state = model.transient(step, step, state, solver)[-1]
    # A result may swing back to where it began, so its largest move counts.
    misses = [missed(state, whole[k], whole[-1]) for k in (0, 2)]
    which, share = min(misses, key=lambda miss: miss[1])
    assert share < 0.05, which


@pytest.mark.filterwarnings("error::UserWarning:twofluid")
@pytest.mark.parametrize("name", CASES)
def test_a_result_file_and_a_case_file_hold_the_whole_state(name, tmp_path):
    model, _, solver, step, whole = case(name)
    expected = model.transient(step, step, whole[3], solver)
    whole.save(tmp_path / "run.nc")
    loaded = tf.load(tmp_path / "run.nc")[3]
    model.save(
        tmp_path / "a.toml", duration=step, every=step, initial=loaded, solver=solver
    )
    stored = tf.load(tmp_path / "a.toml")
    for found in (
        model.transient(step, step, loaded, solver),
        stored.transient(**stored.run_settings),
    ):
        assert found.notes == expected.notes
        assert missed(found[-1], whole[0], expected[-1])[1] < 1e-9


def test_the_internal_state_is_never_shown(tmp_path):
    run = case("controlled separator")[-1]
    assert any(name.startswith("state_") for name in run["line"]._values)
    run.save(tmp_path / "a.csv")
    shown = [
        *dir(run["line"]),
        *dir(run["sep"]),
        *run["line"].to_xarray(),
        *str(run["sep"]).lower().replace(" ", "_").split(),
    ]
    shown += (tmp_path / "a.csv").read_text().split('"')
    assert not [name for name in shown if name.startswith("state_")]


@pytest.mark.parametrize("name", ["wall", "network"])
def test_a_start_that_has_lost_its_wall_says_so_once(name, tmp_path):
    model, start, _, step, _ = case(name)
    names = "pressure temperature holdup water_holdup gas_velocity liquid_velocity"
    last = model.transient(1, 1, start, variables=names.split() + ["oil_velocity"])[-1]
    with pytest.warns(tf.RangeWarning, match="wall starts settled") as caught:
        run = model.transient(1, 1, last, output=tmp_path / "run.nc")
    assert [str(warning.message) for warning in caught] == list(run.notes)
    assert caught[0].filename == __file__ and "wall starts settled" in str(run)
    with pytest.warns(tf.RangeWarning) as caught:
        simulation = model.simulation(last)
        simulation.advance(1), simulation.advance(1)
    assert len(caught) == len(run.notes)


def test_a_start_from_a_few_positions_warns():
    model, start, *_ = case("three phases")
    last = model.transient(1, 1, start, positions=[0, 300])[-1]
    with pytest.warns(UserWarning, match="keeps 2 of its 8 cells"):
        model.simulation(last)


def test_a_start_from_a_few_variables_names_what_it_lacks():
    model, start, *_ = case("three phases")
    last = model.transient(1, 1, start, variables=["holdup"])[-1]
    with pytest.raises(tf.InputError, match="lacks pressure, .* without variables="):
        model.simulation(last)


@pytest.mark.parametrize("cells", [9, 37])
def test_a_profile_keeps_its_liquid_on_another_mesh(cells):
    fluid = tf.Fluid.simple(gas=tf.Gas("18 g/mol", 1e-5), liquid=tf.Liquid(800, 1e-3))
    lengths, angles = [300, 80, 200, 60, 250, 90, 300], [-1, 4, -1, 5, -1, 4, -1]
    pipe = tf.Pipe(0.3, lengths, angles, cells=20)
    feed = tf.MassFlow(gas=2, liquid=1)
    line = tf.Flowline(fluid, pipe, feed, tf.Pressure("30 bara"))
    state = line.steady()
    run = line.replace(pipe=pipe.replace(cells=cells)).transient(1, initial=state)
    assert run.liquid_inventory[0] == pytest.approx(state.liquid_inventory, rel=1e-9)


def test_a_run_starts_with_the_inflow_of_the_state_that_it_is_given():
    net = tf.Network(tf.Fluid({"methane": 0.95, "n-heptane": 0.05}))
    pipe = tf.Pipe(0.3, "20 km", cells=6, heat=tf.Heat("4 C", u=20))
    net.add("line", pipe, start="field", end="shore")
    net.add("more", tf.MassFlow(1, "60 C"), end="field")
    net.add("block", tf.Valve(cv=5000), on="line", at="10 km")
    net.boundary("field", tf.MassFlow(19, "60 C"))
    net.boundary("shore", tf.Pressure("70 bara"))
    run = net.transient(60, initial=net.steady())["line"]
    assert run.inlet_rate[0] == pytest.approx(20, rel=1e-4)
    assert run.fluid_model == "lumps"
