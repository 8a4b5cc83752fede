"""The errors that are stated for a mesh, against answers that are known exactly."""

import math
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lines import AIR_WATER, hilly_line
from networks import network

import twofluid as tf

LINE = hilly_line(10)


@given(st.floats(0.4, 2.5), st.floats(-50, 50), st.floats(-50, 50), st.booleans())
def test_the_stated_error_covers_one_of_any_order(order, size, true, alternates):
    def case(line):
        sign = (-1) ** round(math.log2(line.pipe.cells / 10)) if alternates else 1
        return true + sign * size * (10 / line.pipe.cells) ** order

    found = tf.converge(case, LINE, tolerance=1, max_cells=40)
    assert abs(found.value - true) <= found.error + 1e-12 and found.cells == 40


def test_a_number_that_wanders_is_trusted_less_than_one_that_settles():
    """A peak may hardly move while a riser is one or two cells, and then move 3 %."""
    wanders, settles = (
        tf.converge(lambda line: values[line.pipe.cells], LINE, 0.1, max_cells=40)
        for values in ({10: 97.3, 20: 97.1, 40: 97.3}, {10: 97, 20: 97.2, 40: 97.3})
    )
    assert settles.error < 1 and 3 < wanders.error < 6


def test_a_travelling_front_is_found_within_the_stated_error():
    """A step in temperature arrives after the pipe's volume of water has passed."""
    inlet = tf.MassFlow(liquid=10, temperature=tf.Schedule({0: 300, 1e-3: 320}))
    parts = {n: (tf.Pipe(0.1, 50, cells=4), *n) for n in ("ab", "bc")}
    net = network(AIR_WATER, parts, a=inlet, c=tf.Pressure("2 bara"))
    passage = 100 * np.pi / 4 * 0.1**2 * 998 / 10

    def arrival(net):
        run = net.transient(2 * passage, passage / 200)["bc"]
        return {"half": np.interp(310, run.outlet_temperature, run.time), "length": 100}

    found = tf.converge(arrival, net, tolerance=0.02)
    assert found.converged and found.cells >= 32 and found.error["length"] == 0
    assert abs(found.value["half"] - passage) <= found.error["half"] < 0.02 * passage
    assert "Converged" in str(found) and len(found.plot().axes) == 2


def test_a_number_that_never_settles_is_not_called_converged():
    with pytest.warns(RuntimeWarning, match="not known to 0.05 of itself on 320"):
        found = tf.converge(lambda line: line.pipe.cells, LINE)
    assert not found.converged and list(found.meshes) == [10, 20, 40, 80, 160, 320]


def test_what_is_given_for_each_cell_stays_in_its_place():
    heat = tf.Heat([280, 280, 300, 300], u=[5, 5, 20, 20])
    pipe = tf.Pipe(0.2, cells=[10, 20, 30, 40], heat=heat, wax=[0, 0, 0.01, 0])
    seen = []
    tf.converge(lambda line: seen.append(line.pipe) or 1, LINE.replace(pipe=pipe))
    assert np.allclose(seen[-1].face_distance[::4], pipe.face_distance)
    assert seen[-1].volume == pytest.approx(pipe.volume)
    assert seen[-1].u_value[[0, -1]].tolist() == [5, 20]


def test_a_failure_keeps_the_meshes_before_it():
    def case(line):
        return 1 if line.pipe.cells < 30 else hilly_line(5, 1e6).steady()

    with pytest.raises(tf.SolverError) as caught:
        tf.converge(case, LINE)
    assert caught.value.partial.cells == 20 and not caught.value.partial.converged


@pytest.mark.parametrize(
    "arguments, message",
    [
        ((LINE, LINE), "callable"),
        ((len, LINE.pipe), "Flowline or a Network"),
        ((lambda line: line.pipe.cell_length, LINE), "a number or a dict"),
        ((lambda line: math.nan, LINE), "a number or a dict"),
        ((lambda line: {line.pipe.cells: 1}, LINE), "same names"),
        ((len, LINE, 5), "tolerance"),
    ],
)
def test_a_mistake_is_named(arguments, message):
    with pytest.raises(tf.InputError, match=message):
        tf.converge(*arguments)


def warm_water(cells):
    """A line whose coldest cell is its last, half a cell upstream of the outlet."""
    heat = tf.Heat("4 C", layers=[tf.Layer("pu_foam", "20 mm")], outer_coefficient=500)
    pipe = tf.Pipe(0.1, 3000, cells=cells, heat=heat)
    inlet = tf.MassFlow(liquid=1, temperature="80 C")
    return tf.Flowline(AIR_WATER, pipe, inlet, tf.Pressure("5 bara"))


def test_a_cooldown_prints_an_error_that_covers_a_fine_meshs_time():
    coarse, fine = (warm_water(n).cooldown("15 C", vent=True) for n in (2, 96))
    missed = abs(coarse.time - fine.time)
    assert 0.05 * fine.time < missed < coarse.mesh_error < 2 * missed
    text = str(pickle.loads(pickle.dumps(coarse)))
    assert f"± {coarse.mesh_error / 3600:.2g} h" in text and "tf.converge" in text
    assert len(coarse.history.distance) == 2


def test_sizing_prints_an_error_that_covers_a_fine_meshs_thickness(capsys):
    wanted = dict(cooldown_time="10 h", limit="15 C")
    line = hilly_line(3).replace(pipe=warm_water(3).pipe.replace(diameter=0.25))
    line = line.replace(inlet=tf.MassFlow(1, "80 C"))
    fine = line.replace(pipe=line.pipe.replace(cells=24))
    true = tf.size_insulation(fine, **wanted, progress=False)
    assert capsys.readouterr().out == ""
    missed = abs(tf.size_insulation(line, **wanted) - true)
    stated = float(capsys.readouterr().out.split("± ")[1].split()[0]) / 1e3
    assert missed < stated < 10 * missed
