"""The solver's table of what combines, against the manual and against real runs."""

from pathlib import Path

import numpy as np
import pytest
from lines import LIVE_OIL
from networks import network

import twofluid as tf
from twofluid._dotnet import core

TABLE = core("Solvers.Compatibility")
SOLVERS, FEATURES = list(TABLE.GetSolvers()), list(TABLE.GetFeatures())
PAGE = Path(__file__).parents[3] / "docs" / "solvers.md"
HEADINGS = {
    "network": "Networks",
    "slugs": "`slugs=`",
    "pigs": "`pigs=`",
    "gas": "Gas",
    "free_water": "Free water beside other phases",
    "gas_volume": "A gas `volume` at an end",
    "annulus": "An annulus",
    "rheology": "A fluid with a `Rheology`",
    "wax": "Wax that deposits during a run",
}
PIPE = tf.Pipe(0.1, 60, cells=6)
FEED, OUTLET = tf.MassFlow(5, "20 C"), tf.Pressure("30 bara")
DEAD = {"n-heptane": 0.5, "nC10": 0.5}


def test_the_manual_has_the_table():
    rows = [["", *(f"`{solver}`" for solver in SOLVERS)], ["---"] * (len(SOLVERS) + 1)]
    for feature in FEATURES:
        refusals = (TABLE.Refusal(solver, feature) for solver in SOLVERS)
        rows.append(
            [HEADINGS[feature], *("No" if each else "Yes" for each in refusals)]
        )
    text = "".join(f"| {' | '.join(row)} |\n" for row in rows)
    assert text in PAGE.read_text("utf-8"), f"Put this in {PAGE.name}:\n{text}"


def cut(fluid):
    half = PIPE.replace(length=30, cells=3)
    parts = {"a": (half, "in", "x"), "valve": (tf.Valve(cv=1e4), "x", "y")}
    return network(
        fluid, parts | {"b": (half, "y", "out")}, **{"in": FEED, "out": OUTLET}
    )


def with_only(feature, solver):
    """A model that has this feature and no other that the solver lacks."""
    fluid = tf.Fluid(DEAD) if solver == "WaterHammer" and feature != "gas" else LIVE_OIL
    line = tf.Flowline(fluid, PIPE, FEED, OUTLET)
    if feature == "free_water":
        return line.replace(fluid=tf.Fluid({"n-heptane": 0.5, "water": 0.5})), {}
    return {
        "network": (cut(fluid), {}),
        "slugs": (line, {"slugs": tf.SlugTracking()}),
        "pigs": (line, {"pigs": [tf.Pig()]}),
        "gas": (line, {}),
        "annulus": (line.replace(pipe=PIPE.replace(core=0.03)), {}),
        "gas_volume": (line.replace(inlet=FEED.replace(volume=1)), {}),
        "rheology": (line.replace(fluid=fluid.with_rheology(tf.Rheology(2))), {}),
        "wax": (line.replace(wax=tf.Wax("35 C")), {}),
    }[feature]


@pytest.mark.parametrize("feature", FEATURES)
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_pair_runs_or_is_refused_as_the_table_says(solver, feature):
    model, more = with_only(feature, solver)
    if (refusal := TABLE.Refusal(solver, feature)) is None:
        run = model.transient(0.5, 0.5, solver=getattr(tf, solver)(), **more)
        assert run.steps > 0 and run.mass_error < 1e-4
    else:
        with pytest.raises(tf.InputError) as caught:
            model.simulation(solver=getattr(tf, solver)(), **more)
        assert refusal in str(caught.value) and "Use " in refusal


@pytest.mark.parametrize("solver", [tf.DriftFlux(), tf.NonEquilibrium()], ids=repr)
def test_a_network_gives_the_uncut_lines_answer_with_any_solver(solver, tmp_path):
    feed = FEED.replace(rate=tf.Schedule({0: 5, 2: 3}))
    expected = tf.Flowline(LIVE_OIL, PIPE, feed, OUTLET).transient(
        20, 10, solver=solver
    )
    cut(LIVE_OIL)._with("in", feed).save(tmp_path / "a.toml", solver=solver)
    net = tf.load(tmp_path / "a.toml")
    found = net.transient(20, 10, **net.run_settings)
    holdup = np.hstack([found["a"].holdup, found["b"].holdup])
    np.testing.assert_allclose(holdup, expected.holdup, rtol=0.03)
    assert found.mass_error < 1e-10
    assert found["a"]._values.keys() >= expected._values.keys() - {"heat_loss"}
