"""How results, errors and progress show themselves."""

import io
import pickle
import re
import sys
import warnings

import numpy as np
import pytest
from lines import hilly_line, plant

import twofluid as tf
from twofluid._base import progress

LINE = hilly_line(cells=8)


@pytest.fixture(scope="module")
def run():
    return LINE.transient("6 h", every="1 h", pigs=[tf.Pig("1 h")])


def test_a_turndown_shows_every_rate_or_says_how_many():
    found = tf.turndown(LINE, np.arange(4, 19))
    assert [row.split()[0] for row in repr(found).splitlines()[2:]] == [
        str(rate) for rate in range(4, 19)
    ]
    assert "60 of the 61 rates" in repr(tf.turndown(LINE, np.linspace(4, 19, 61)))


def test_results_print_in_words_and_hours(run):
    slugs = np.array([[True, False]])
    rates = np.array([1.0, 2.0]), np.array([5.0])
    stability = tf.StabilityMap(
        *rates, slugs, 2400.0 * slugs, 17e5 * slugs, 1.0 * slugs
    )
    fluid = dict(rho_l=900, rho_g=20, mu_l=1e-3, mu_g=1e-5, sigma=0.02)
    point = tf.point_model(diameter=0.1, vsl=0.1, vsg=2, **fluid)
    assert repr(run).startswith("6 h in") and "at 6 h" in repr(run[-1])
    assert re.search(r"5 kg/s of liquid +17 bar, 40 min +stable", repr(stability))
    for result in run, run[0], run.pigs[0], run[0].terrain(), stability, point:
        assert not re.search(r"[a-z]_[a-z]|array\(|\d{9}", repr(result))
        assert "<table" in result._repr_html_()


def test_axes_have_no_raw_names(run):
    for figure in run[0].plot("regime", "water_wetting"), run.plot("regime"):
        texts = [each.get_text() for ax in figure.axes for each in ax.get_yticklabels()]
        assert "Stratified wavy" in texts
        assert not any(re.search("_|True|False", text) for text in texts)


def test_no_legend_lies_over_curves(run):
    for figure in run.plot(at=[500, 2500, 4500]), run.plot(times=run.time):
        figure.canvas.draw()
        keys = [ax.get_legend() for ax in figure.axes if ax.get_legend()]
        assert keys
        for box in (key.get_window_extent() for key in keys):
            assert not any(box.overlaps(ax.bbox) for ax in figure.axes)
            assert figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1)


@pytest.mark.parametrize(
    "call",
    [
        lambda big: tf.turndown(big, [1, 2], at=None, solver=big),
        lambda big: tf.Flowline(LINE.fluid, LINE.pipe, big, LINE.outlet),
        lambda big: tf.Flowline(big, LINE.pipe, LINE.inlet, LINE.outlet),
        lambda big: tf.Pipe(0.1, 10, heat=big),
        lambda big: tf.Network(LINE.fluid).add("a", big),
        lambda big: LINE.steady(big),
    ],
)
def test_an_error_names_a_large_object_and_does_not_print_it(run, call):
    for big, name in (run, "a History"), (list(range(999)), "a list of 999 items"):
        with pytest.raises(tf.InputError, match=name) as caught:
            call(big)
        assert len(str(caught.value)) < 300


def test_a_network_shows_a_line_for_each_part_in_a_notebook():
    pretty = pytest.importorskip("IPython.lib.pretty").pretty
    text = pretty(plant())
    assert "\n        'choke': {'part': Valve(" in text
    assert repr(eval(text, vars(tf).copy())) == repr(plant())


@pytest.mark.parametrize("in_network", [False, True])
def test_the_corrosion_model_warns_only_those_who_ask_for_corrosion(in_network):
    """At this rate the wall's shear is far below NORSOK's least, of 1 Pa."""
    fluid = tf.Fluid({"C1": 0.93, "CO2": 0.02, "water": 0.05})
    pipe, inlet = tf.Pipe(0.25, 100, cells=3), tf.MassFlow(0.5, "30 C")
    model = tf.Flowline(fluid, pipe, inlet, tf.Pressure("50 bara"))
    if in_network:
        parts = {"line": {"part": pipe, "start": "a", "end": "b"}}
        model = tf.Network(
            fluid, parts=parts, boundaries={"a": inlet, "b": model.outlet}
        )
    state = model.steady()
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*NORSOK")
        found = pickle.loads(pickle.dumps(state.assurance()))
        assert not found["hydrate"].at_risk and found.dose() == 0
        assert "NORSOK" in repr(found)
    for ask in (
        lambda: found["corrosion"],
        lambda: found.corrosion_rate,
        lambda: found.at_risk,
        lambda: dict(found.margins.items()),
        found.to_pandas,
        lambda: state.assurance(co2=0.02),
    ):
        with pytest.warns(tf.RangeWarning, match="NORSOK"):
            ask()


@pytest.mark.parametrize("seconds, lines", [(20, 0), (100, 4), (1e5, 10)])
def test_a_log_gets_a_few_whole_lines_of_progress(seconds, lines, monkeypatch):
    """One comes every 30 s at most, and for a further tenth of the run."""
    now, log = 0.0, io.StringIO()
    monkeypatch.setattr(progress, "time", type("Clock", (), {"monotonic": lambda: now}))
    monkeypatch.setattr(sys, "stderr", log)
    with progress.reporter(None) as report:
        for done in np.linspace(0, 1, 1001):
            now = seconds * done
            report(done)
    assert log.getvalue().count("\n") == lines and "\r" not in log.getvalue()
