"""A run that is saved and loaded goes on exactly as the one that was not."""

import pytest
from lines import AIR_WATER, CONDENSATE, LIVE_OIL, assert_same, hilly_line, plant

import twofluid as tf

TURNDOWN = tf.Schedule({0: 10, 60: 3})


def with_heat(heat):
    line = hilly_line(21, TURNDOWN)
    return line.replace(pipe=line.pipe.replace(heat=heat))


def slugging(**more):
    pipe = tf.Pipe(0.08, length=[60, 60], angle=[-1, 2], cells=21)
    inlet = tf.MassFlow(gas=0.015, liquid=5, temperature="20 C", **more)
    return tf.Flowline(AIR_WATER, pipe, inlet, tf.Pressure("1.5 bara"))


def wet_oil():
    oil = tf.Fluid.black_oil(35, 0.75, 80, water_cut=0.3)
    return hilly_line(21, tf.Schedule({0: 40, 60: 8})).replace(fluid=oil)


def pressed_oil():
    line = hilly_line(21, 30).replace(fluid=LIVE_OIL)
    return line.replace(outlet=tf.Pressure(tf.Schedule({0: 100e5, 80: 200e5})))


STEEL = [tf.Layer("carbon_steel", "12 mm"), tf.Layer("pu_foam", "30 mm")]
RUNS = {
    "turndown": lambda: (hilly_line(21, TURNDOWN), {}, 100),
    "wall": lambda: (with_heat(tf.Heat("4 C", layers=STEEL, current=0)), {}, 100),
    "heated wall": lambda: (
        with_heat(tf.Heat("4 C", layers=STEEL, heating=tf.Schedule({0: 0, 150: 90}))),
        {},
        100,
    ),
    "water": lambda: (wet_oil(), {}, 100),
    "undersaturated": lambda: (pressed_oil(), {}, 70),
    "gas volume": lambda: (slugging(volume=0.5), {}, 10),
    "slugs": lambda: (slugging(), dict(slugs=tf.SlugTracking(seed=2**62 + 1)), 35),
    "unit cell": lambda: (slugging(), dict(slugs=tf.UnitCell()), 5),
    "pigs": lambda: (
        hilly_line(21),
        dict(pigs=[tf.Pig(10), tf.Pig(50, bypass=0.02), tf.Pig(150)]),
        100,
    ),
    "given start": lambda: (
        hilly_line(21),
        dict(initial=tf.Initial("50 bara", "10 C", 0.2), solver=tf.SemiImplicit(0.5)),
        100,
    ),
    "from a profile": lambda: (
        hilly_line(21, 4),
        dict(initial=hilly_line(30).steady()),
        100,
    ),
    "network": lambda: (plant(), {}, 30),
    "network from a state": lambda: (plant(), dict(initial=plant().steady()), 10),
    "found outlet": lambda: (
        tf.Flowline(
            CONDENSATE, hilly_line(21).pipe, tf.MassFlow(TURNDOWN, 300, pressure=60e5)
        ),
        {},
        100,
    ),
}


@pytest.mark.parametrize("name", RUNS)
def test_a_restart_continues_bit_for_bit(name, tmp_path):
    line, start, time = RUNS[name]()
    original, untouched = line.simulation(**start), line.simulation(**start)
    for simulation in original, untouched:
        simulation.advance(time)
    original.save(tmp_path / "state.nc")
    loaded = tf.load(tmp_path / "state.nc")
    assert type(loaded) is type(original)
    assert_same(loaded.profile, original.profile)
    for _ in range(3):
        expected = untouched.advance(time / 2)
        assert_same(loaded.advance(time / 2), expected)
        assert_same(original.advance(time / 2), expected)
    assert loaded.steps == untouched.steps


@pytest.mark.parametrize(
    "line, inlet, outlet",
    [
        (hilly_line(21), tf.MassFlow(4), tf.Pressure("45 bara")),
        (hilly_line(21), tf.Closed(), tf.Closed()),
        (slugging(), tf.Pressure("2.5 bara"), tf.Pressure("1.4 bara")),
    ],
)
def test_boundaries_that_were_assigned_keep_their_defaults(
    line, inlet, outlet, tmp_path
):
    original = line.simulation()
    original.advance(3)
    original.inlet, original.outlet = inlet, outlet
    original.advance(10)
    original.save(tmp_path / "first.nc")
    tf.load(tmp_path / "first.nc").save(tmp_path / "second.nc")
    loaded = tf.load(tmp_path / "second.nc")
    assert (loaded.inlet, loaded.outlet) == (inlet, outlet)
    assert_same(loaded.advance(10), original.advance(10))


def test_a_setting_that_replaced_a_controller_is_kept(tmp_path):
    original = plant().simulation()
    original.advance(3)
    original.set("=oil", tf.Schedule({3: 0.5, 9: 0.1}))
    original.advance(3)
    original.save(tmp_path / "state.nc")
    assert_same(tf.load(tmp_path / "state.nc").advance(5), original.advance(5))


def test_a_changed_number_is_refused(tmp_path):
    path = tmp_path / "state.nc"
    hilly_line(10).simulation().save(path)
    data = bytearray(path.read_bytes())
    data[-100] ^= 1
    path.write_bytes(data)
    with pytest.raises(tf.InputError, match="state.nc.*damaged"):
        tf.load(path)
