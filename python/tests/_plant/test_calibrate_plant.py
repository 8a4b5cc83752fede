"""Fitting lines and networks to files, tags and records against time."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twofluid as tf
from stress import plant
from twofluid._cli.main import main
from twofluid._plant import screening, sections
from twofluid._plant.tags import find_target

WATER = tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3, cp=4180))
PIPE = tf.Pipe(0.2, 4000, roughness=45e-6, cells=20, heat=tf.Heat("4 C", u=8))
LINE = tf.Flowline(WATER, PIPE, tf.MassFlow(30, "60 C"), tf.Pressure("10 bara"))
TAGS = {"FT-101": "rate", "PT-101": "inlet_pressure", "TT-102": "outlet_temperature"}
RATES = np.linspace(15, 60, 10)


def steady_tests(pipe):
    line = LINE.replace(pipe=pipe)
    states = [line.replace(inlet=tf.MassFlow(r, "60 C")).steady() for r in RATES]
    random = np.random.default_rng(1)
    return pd.DataFrame(
        {
            "Date": [f"2025-03-{day}" for day in (20, 13, *range(21, 29))],
            "FT-101 [t/h]": RATES * 3.6,
            "PT-101 [barg]": [
                s.get("inlet_pressure", "barg") + random.normal(0, 0.003)
                for s in states
            ],
            "TT-102 [degC]": [
                s.get("outlet_temperature", "C") + random.normal(0, 0.02)
                for s in states
            ],
        }
    )


@pytest.fixture(scope="module")
def table():
    return steady_tests(PIPE.replace(roughness=2e-4, heat=tf.Heat("4 C", u=12)))


def test_a_file_of_tests_is_fitted_and_its_outlier_named(table, tmp_path):
    table = table.copy()
    table.iloc[6, 2] += 1.5
    table.to_csv(tmp_path / "tests.csv", index=False, sep=";", decimal=",")
    found = tf.calibrate(LINE, tmp_path / "tests.csv", tags=TAGS)
    assert found.values == pytest.approx({"roughness": 2e-4, "u": 12}, rel=0.02)
    assert found.outliers[["row", "tag"]].values.tolist() == [[6, "PT-101"]]
    assert 150 < found.held_out["PT-101"] < 600 and not found.unidentifiable
    assert "held out" in repr(found) and len(found.plot().axes) == 2
    other = found.predict(table.iloc[:3])
    assert other.fitted.to_numpy() == pytest.approx(other.measured, rel=1e-3)


def test_the_command_line_saves_a_tuned_case(table, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    LINE.save("case.toml", duration="1 h")
    table.to_csv("tests.csv", index=False)
    command = ["fit", "case.toml", "tests.csv", "--plot", "fit.svg"]
    assert main([*command, *(f"--tag={tag}={name}" for tag, name in TAGS.items())]) == 0
    tuned = tf.load("case-tuned.toml")
    assert tuned.pipe.u_value == pytest.approx(12, rel=0.02)
    assert tuned.run_settings["duration"] == "1 h" and (tmp_path / "fit.svg").exists()
    assert main([*command, "--tag", "PT-101"]) == 2
    assert "FT-101=rate" in capsys.readouterr().err


def test_headings_with_our_names_and_units_need_no_tags(table):
    names = ["Date", "rate (t/h)", "Inlet pressure [barg]", "outlet_temperature (C)"]
    found = tf.calibrate(LINE, table.set_axis(names, axis=1))
    assert found.values == pytest.approx({"roughness": 2e-4, "u": 12}, rel=0.02)


@pytest.mark.filterwarnings("ignore:.*left out")
def test_a_faulty_record_from_a_finer_mesh_gives_back_its_parameters():
    data, fit = plant.measured(plant.exact(8), 0), ["roughness", "u", "TT-103.bias"]
    found = tf.calibrate(plant.line(), data, fit, tags=plant.TAGS, transient=True)
    assert found.values["roughness"] == pytest.approx(150e-6, rel=0.1)
    assert found.values["u"] == pytest.approx(12, rel=0.05)
    assert found.values["TT-103.bias"] == pytest.approx(1.5, abs=0.3)
    assert {"PT-101", "TT-102", "TT-103"} <= set(found.outliers.tag)
    assert "frozen readings of 'PT-101'" in repr(found) and len(found.plot().axes) == 3


def test_the_buried_part_of_a_line_has_its_own_factor():
    layers = [tf.Layer("carbon_steel", 0.01)]

    def buried(conductivity):
        soil = tf.Material(conductivity, 1800, 1500)
        wall = tf.Heat("4 C", layers=layers, burial=1, soil=soil)
        return PIPE.replace(heat=tf.Heat.along({0: PIPE.heat, "2 km": wall}))

    line, table = LINE.replace(pipe=buried(1.0)), steady_tests(buried(1.8))
    found = tf.calibrate(line, table, ["u_factor[2 km:]"], tags=TAGS)
    assert found.values["u_factor[2 km:]"] == pytest.approx(1.8, rel=0.01)
    assert found.line.pipe.u_value[0] == 8
    whole = tf.calibrate(line, table, ["u"], tags=TAGS)
    assert whole.values["u"] == pytest.approx(buried(1.8).u_value.mean(), rel=0.01)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.floats(0, 1500), st.floats(2000, 4000), st.sampled_from(["roughness", "u"]))
def test_a_section_changes_nothing_outside_itself(start, end, name):
    value = 2 * sections.mean(PIPE, name, None)
    pipe = sections.changed(PIPE, name, (start, end), value)
    assert sections.mean(pipe, name, (start, end)) == pytest.approx(value)
    assert pipe.face_distance == pytest.approx(PIPE.face_distance)
    if start > 200:
        assert sections.mean(pipe, name, (0, start)) == pytest.approx(value / 2)


def field(index, cv, roughness, opening=0.5):
    net = tf.Network(WATER)
    net.add("well", tf.Well("60 bara", "60 C", f"{index} Sm3/d/bar"), end="bottom")
    net.add("tubing", tf.Pipe(0.1, 300, 90, cells=5), "bottom", "head")
    net.add("choke", tf.Valve(cv, opening=opening), "head", "tee")
    net.add("line", PIPE.replace(roughness=roughness, cells=5), "tee", "out")
    net.boundary("out", tf.Pressure("10 bara"))
    return net


@pytest.mark.parametrize("transient", [False, True])
def test_a_networks_well_valve_and_pipe_are_fitted(transient):
    times, openings = np.arange(8) * 60.0, np.linspace(0.3, 0.9, 8)
    states = [field(300, 70, 3e-4, each).steady() for each in openings]
    if transient:
        moving = tf.Schedule(dict(zip(times, openings)))
        run = field(300, 70, 3e-4, moving).transient(times[-1], 60)
        states = [run[i] for i in range(8)]
    data = {"time (s)": times, "ZT (%)": 100 * openings}
    for node in "bottom", "head", "tee":
        data[f"P{node} (bara)"] = [s[node].get("pressure", "bara") for s in states]
    data["FT (kg/s)"] = [s["choke"].rate for s in states]
    tags = {f"P{node}": f"{node}.pressure" for node in ("bottom", "head", "tee")}
    tags |= {"ZT": "choke.opening", "FT": "choke.rate"}
    fit = ["well.productivity_index", "choke.cv", "line.roughness"]
    start = field(200, 100, 1e-4)
    found = tf.calibrate(start, data, fit, tags=tags, transient=transient)
    truth = [300 / 86400 / 1e5, 70, 3e-4]
    assert list(found.values.values()) == pytest.approx(truth, rel=0.01)
    assert found.line.parts["choke"]["part"].cv == found.values["choke.cv"]


def test_parameters_that_act_alike_are_reported(table):
    fit = ["u[:2 km]", "u[2 km:]", "roughness"]
    with pytest.warns(RuntimeWarning) as caught:
        found = tf.calibrate(LINE, table, fit, tags=TAGS)
    assert any("cannot tell u[:2 km] and u[2 km:]" in str(w.message) for w in caught)
    assert found.unidentifiable == fit[:2]


@pytest.mark.parametrize(
    "column, factor, likely",
    [("PT-101 [barg]", 1, "bara"), ("PT-101 [barg]", 14.5, "psia")]
    + [("TT-102 [degC]", 1, "in C"), ("FT-101 [t/h]", 1000, "kg/h")],
)
def test_a_column_without_a_unit_is_refused_if_far_off(table, column, factor, likely):
    bare = table.assign(**{column[:6]: table[column] * factor}).drop(columns=column)
    with pytest.raises(tf.InputError, match=f"{column[:6]}.*no unit.*{likely}"):
        tf.calibrate(LINE, bare, tags=TAGS)


@pytest.mark.parametrize("name", ["inlet_pressure", "outlet_pressure"])
def test_typed_bar_is_not_taken_as_pascal(name):
    data = {"rate": [20, 30, 40], "pressure_drop": ["1 bar"] * 3, name: [11, 12, 13]}
    with pytest.raises(tf.InputError, match="no unit.*bara"):
        tf.calibrate(LINE, data, ["roughness"])


@pytest.mark.parametrize(
    "options, message",
    [
        ({"tags": {"PT-110": "inlet_pressure"}}, "PT-110.*PT-101"),
        ({"tags": {"PT-101": "inlet_presure"}}, "PT-101.*'inlet_pressure'"),
        ({"tags": {"PT-101": "pressure"}}, "give its place"),
        ({"tags": {"PT-101": "pressure@9 km"}}, "place"),
        ({"tags": {"PT-101": "outlet_temperature"}}, "unit of pressure"),
        ({"tags": {"FT-101": "rate"}}, "no reading to match"),
        ({"tags": None}, "tags="),
        ({"fit": ["FT-101.bias"]}, "not to a boundary value"),
        ({"fit": ["u[3 km:1 km]"]}, "no cell"),
        ({"transient": True}, "out of order"),
        ({"worker": 1}, "no argument 'worker'"),
    ],
)
def test_bad_tags_and_parameters_are_refused(table, options, message):
    with pytest.raises(tf.InputError, match=message):
        tf.calibrate(LINE, table, **{"tags": TAGS} | options)


def test_steps_and_coarse_digits_are_neither_wild_nor_frozen():
    noise = np.random.default_rng(0).normal(0, 0.1, 200)
    step = np.repeat([30.0, 15.0], 100) + noise
    assert not screening.wild(step, "mass_rate").any()
    assert not screening.frozen(np.round(step * 2) / 2).any()
    step[40], step[150:170] = 90, step[150]
    assert np.flatnonzero(screening.wild(step, "mass_rate")).tolist() == [40]
    assert np.flatnonzero(screening.frozen(step)).tolist() == list(range(151, 170))


#: 1,000 m upright from a depth of 100 m, and below that 1,000 m at 60° from vertical.
HOLE = tf.Pipe(0.1, distance=[0, 1000, 2000], elevation=[-1600, -1100, -100], cells=20)
WELL = tf.Flowline(WATER, HOLE, tf.MassFlow(5, "60 C"), tf.Pressure("10 bara"))


@pytest.mark.parametrize(
    "pipe, place, distance",
    [
        (HOLE, "1500 m MD", 600),
        (HOLE, "1300 m TVD", 600),
        (HOLE, "1.1 km tvd", 1000),
        (tf.Pipe(0.1, 2000, 90), "500 m TVD", 1500),
        (tf.Pipe(0.1, 2000, -30), "500 MD", 500),
        (tf.Pipe(0.1, 2000, -30), "500 m TVD", 1000),
    ],
)
def test_a_gauge_may_be_placed_by_its_depth(pipe, place, distance):
    target = find_target(WELL.replace(pipe=pipe), f"pressure@{place}")
    assert target.distance == pytest.approx(distance)


def test_a_depth_that_is_not_one_place_is_refused():
    dip = tf.Pipe(0.1, distance=[0, 500, 1000], elevation=[0, -100, 0])
    for pipe, place, words in [
        (HOLE, "1700 m TVD", "from 100 to 1600 m TVD"),
        (dip, "50 m TVD", "both 250 and 750 m"),
        (dip, "50 m MD", "at one level"),
    ]:
        with pytest.raises(tf.InputError, match=words):
            find_target(WELL.replace(pipe=pipe), f"pressure@{place}")


def test_an_unknown_depth_of_a_gauge_is_fitted():
    """Water at next to no rate has only its weight, so the gauge is 1,200 m down."""
    heads = np.linspace(10, 20, 6)
    readings = heads + 1200 * 9.80665 / 100 + [0.01, -0.01] * 3
    data = pd.DataFrame({"FT (kg/s)": 0.01, "WH (bara)": heads, "DH (bara)": readings})
    tags = {"FT": "rate", "WH": "outlet_pressure", "DH": "pressure@2000 m MD"}
    stiff = WELL.replace(
        fluid=tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3, sound_speed=1e6))
    )
    found = tf.calibrate(stiff, data, ["DH.distance"], tags=tags)
    assert found.values["DH.distance"] == pytest.approx(600, abs=0.5)
    assert "DH.distance" in str(found) and set(found.readings.distance.round()) == {600}
    with pytest.raises(tf.InputError, match="gauge does not move"):
        tf.Twin(WELL, tags, ["DH.distance"])
