import pickle
import re

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twofluid as tf

pytestmark = pytest.mark.filterwarnings("error::twofluid.RangeWarning")

PLUS = tf.Component("C7+", "215 g/mol", density=850)
FLUIDS = {
    "black oil": tf.Fluid.black_oil(35, 0.75, gor=100),
    "cuts": tf.Fluid({"C1": 42, "C2": 6, "C3": 5, PLUS: 47}, "pr78").split("C7+", 3),
    "cpa": tf.Fluid({"C1": 45, PLUS: 55}, "cpa"),
    "alkanes": tf.Fluid({"C1": 48, "nC10": 12, "nC20": 40}),
    "tables": tf.Fluid.black_oil_tables(
        850,
        0.9,
        1020,
        gor=100,
        oil={
            "gor": [30, 100, 100],
            "pressure": ["60 bara", "190 bara", "300 bara"],
            "formation_volume_factor": [1.12, 1.3, 1.28],
            "viscosity": ["1.6 cP", "0.9 cP", "1 cP"],
        },
        temperature="90 C",
    ),
}
BLACK_OIL, CUTS = FLUIDS["black oil"], FLUIDS["cuts"]
BUBBLE = {"temperature": "90 C", "saturation_pressure": "170 bara"}
REPORT = [
    BUBBLE,
    {"temperature": "90 C", "pressure": "250 bara", "oil_density": 730},
    {"temperature": "90 C", "pressure": "250 bara", "oil_viscosity": "1.5 cP"},
    {"temperature": "90 C", "pressure": "1 atm", "oil_viscosity": "4 cP"},
    {"temperature": "10 C", "pressure": "1 atm", "oil_viscosity": "45 cP"},
]


@pytest.mark.parametrize("kind", FLUIDS)
def test_the_tuned_fluid_s_own_flashes_meet_the_report(kind, tmp_path):
    fit = FLUIDS[kind].with_water_cut(0.2).tune(REPORT)
    fluid, dry = fit.fluid, fit.fluid.with_water_cut(0)
    assert fluid.saturation_pressure("90 C") == pytest.approx(170e5, rel=5e-3)
    live = dry.flash("250 bara", "90 C").oil
    assert live.density == pytest.approx(730, rel=0.01)
    assert live.viscosity == pytest.approx(1.5e-3, rel=0.05)
    assert dry.flash("1 atm", "10 C").oil.viscosity == pytest.approx(45e-3, rel=0.05)
    assert fit.errors.met.all() and fit.errors.tuned[1] == pytest.approx(
        live.density, rel=1e-3
    )
    fluid.save(tmp_path / "fluid.toml")
    assert tf.load(tmp_path / "fluid.toml") == fluid
    assert pickle.loads(pickle.dumps(fit)).fluid == fluid


@pytest.mark.parametrize("kind", ["black oil", "cuts"])
def test_gor_and_volume_factor_are_those_of_a_flash_to_the_stock_tank(kind):
    state = {"temperature": "90 C", "pressure": "300 bara"}
    rows = [BUBBLE, {**state, "gor": 92, "formation_volume_factor": 1.28}]
    fluid = FLUIDS[kind].tune(rows).fluid
    tank, live = fluid.flash("1 atm", "15 C"), fluid.flash(**state).oil
    oil = tank.oil.mass_fraction / tank.oil.density
    assert tank.gas.mass_fraction / tank.gas.density / oil == pytest.approx(
        92, rel=0.01
    )
    assert 1 / live.density / oil == pytest.approx(1.28, rel=0.015)


@pytest.mark.parametrize("kind", FLUIDS)
def test_what_is_not_measured_stays(kind):
    fluid = FLUIDS[kind]
    before = fluid.flash("100 bara", "50 C")
    after = fluid.tune(REPORT[2:]).fluid.flash("100 bara", "50 C")
    assert (after.oil.density, after.gas.mass_fraction) == pytest.approx(
        (before.oil.density, before.gas.mass_fraction)
    )
    assert after.gas.viscosity == pytest.approx(before.gas.viscosity, rel=1e-3)
    tank = [f.flash("1 atm", "15 C").oil for f in (fluid, fluid.tune([BUBBLE]).fluid)]
    assert tank[1].density == pytest.approx(tank[0].density, rel=3e-3)


@settings(max_examples=8)
@given(st.floats(0.7, 1.4), st.floats(0.5, 30))
def test_a_bubble_point_and_a_viscosity_are_met_from_afar(pressure, thickness):
    for fluid in BLACK_OIL, CUTS:
        bubble = pressure * fluid.saturation_pressure(350)
        viscosity = thickness * fluid.flash(bubble, 350).oil.viscosity
        row = dict(temperature=350, saturation_pressure=bubble, oil_viscosity=viscosity)
        tuned = fluid.tune([row]).fluid
        assert tuned.saturation_pressure(350) == pytest.approx(bubble, rel=5e-3)
        assert tuned.flash(bubble, 350).oil.viscosity == pytest.approx(viscosity, 0.02)
        cold, warm = (tuned.flash(bubble, t).oil.viscosity for t in (280, 320))
        assert cold > warm > viscosity


def test_a_condensate_is_tuned_to_its_dew_point():
    plus = tf.Component("C7+", "140 g/mol", density=780)
    gas = tf.Fluid({"C1": 82, "C2": 8, "C3": 5, plus: 5}).split("C7+", 3)
    dew = 1.1 * gas.saturation_pressure("100 C")
    tuned = gas.tune({"temperature": "100 C", "saturation_pressure": dew}).fluid
    assert tuned.flash(1.01 * dew, "100 C").oil is None
    assert tuned.flash(0.99 * dew, "100 C").oil is not None


def test_a_black_oil_s_earlier_measurements_still_hold():
    oil = BLACK_OIL.replace(
        bubble_point=170e5,
        bubble_temperature="90 C",
        dead_oil_viscosity="45 cP",
        viscosity_temperature="10 C",
    )
    rs = {"temperature": "90 C", "pressure": "85 bara", "gor": 50}
    for rows in REPORT[2:3], [rs, REPORT[3]]:
        tuned = oil.tune(rows).fluid
        assert tuned.saturation_pressure("90 C") == pytest.approx(170e5, rel=5e-3)
        assert tuned.flash("1 atm", "10 C").oil.viscosity == pytest.approx(0.045, 0.05)


def test_rows_may_be_dicts_a_data_frame_or_a_file(tmp_path):
    path = tmp_path / "pvt.csv"
    path.write_text(
        "Well 7\nTemperature (C);Pressure (bara);Bubble point (bara);Bo (rm3/Sm3);"
        "Viscosity (cP)\n90;250;170;1,29;1,5\n90;1,01325;170;;4\n"
    )
    rows = [
        {**REPORT[2], **BUBBLE, "formation_volume_factor": 1.29},
        {**REPORT[3], "formation_volume_factor": None},
    ]
    frame = pd.read_csv(path, sep=";", decimal=",", skiprows=1)
    expected = BLACK_OIL.tune(rows)
    for other in path, frame, pd.DataFrame(rows), frame.to_dict("list"):
        assert dict(BLACK_OIL.tune(other).parameters) == pytest.approx(
            dict(expected.parameters), rel=1e-4
        )
    with pytest.warns(UserWarning, match="leaves out the columns 'Sample'"):
        BLACK_OIL.tune(frame.assign(Sample=1))
    assert len(expected.plot().axes) == 3 and "Oil viscosity" in repr(expected)


@pytest.mark.parametrize("kind", ["black oil", "cuts"])
@pytest.mark.parametrize(
    "rows, message",
    [
        ([BUBBLE, {**BUBBLE, "saturation_pressure": 120e5}], "cannot meet 2 of the 2"),
        ([{**BUBBLE, "saturation_pressure": 12e5}], "pushed .* bound"),
        ([{**REPORT[2], "oil_viscosity": 1.5}], "plain number is Pa s"),
    ],
)
def test_data_that_cannot_be_right_say_so(kind, rows, message):
    with pytest.warns(tf.RangeWarning) as caught:
        fit = FLUIDS[kind].tune(rows)
    for text in " ".join(str(each.message) for each in caught), fit.summary():
        assert re.search(message, text)


def test_splitting_a_tuned_plus_fraction_says_what_is_lost():
    with pytest.warns(UserWarning, match="Split first"):
        FLUIDS["cpa"].tune([BUBBLE]).fluid.split("C7+")


def test_a_gas_has_no_oil_to_meet():
    with pytest.warns(tf.RangeWarning, match="has no oil_density at 10 bara and 90"):
        fit = tf.Fluid({"C1": 95, "C3": 5}).tune([{**REPORT[1], "pressure": 10e5}])
    assert not fit.errors.met.any()


@pytest.mark.parametrize(
    "rows, message",
    [
        ([], "nothing to tune to"),
        (5, "give dicts"),
        ([{"saturation_pressure": 1e7}], r"rows\[0\] .* no temperature"),
        ([{"temperature": 350, "oil_density": 800}], "no pressure"),
        ([{**BUBBLE, "oil_viscosty": 1}], "'oil_viscosity'"),
        ([{**BUBBLE, "saturation_pressure": 170}], "plain number is Pa"),
        ([{**BUBBLE, "temperature": 90}], "plain number is K"),
        ([{**BUBBLE, "oil_density": 0.73}], "oil_density at 170 bara.*Check its unit"),
    ],
)
def test_a_slip_in_the_rows_is_named(rows, message):
    with pytest.raises(tf.InputError, match=message):
        BLACK_OIL.tune(rows)


def test_a_fluid_without_constants_to_adjust_is_refused():
    with pytest.raises(tf.InputError, match="gerg.*Use eos='srk'"):
        tf.Fluid({"C1": 50, "nC10": 50}, "gerg").tune(REPORT)
    with pytest.raises(tf.InputError, match="Only a composition or a black oil"):
        BLACK_OIL.table(points=3).tune(REPORT)


CAPILLARY = tf.Pipe(0.01, 20, cells=4, heat=tf.Heat.isothermal("90 C"))
TRICKLE = tf.MassFlow(0.003, "90 C")


def poiseuille_viscosity(state):
    velocity = state.liquid_velocity.mean()
    return state.pressure_drop * 0.01**2 / (32 * 20 * velocity)


def test_tracked_components_keep_the_tuning_through_a_checkpoint(tmp_path):
    line = tf.Flowline(CUTS.tune(REPORT).fluid, CAPILLARY, TRICKLE, tf.Pressure(250e5))
    simulation = line.simulation(solver=tf.SemiImplicit(compositional=True))
    simulation.advance(10)
    simulation.save(tmp_path / "run.nc")
    state = tf.load(tmp_path / "run.nc").advance(10)
    assert poiseuille_viscosity(state) == pytest.approx(1.5e-3, rel=0.05)
    assert state.liquid_density == pytest.approx(730, rel=0.01)


def test_two_tunings_of_one_oil_stay_apart_in_a_tracked_network():
    thick = CUTS.tune([{**REPORT[2], "oil_viscosity": "8 cP"}]).fluid
    net = tf.Network(CUTS)
    for name, fluid in ("thin", CUTS), ("thick", thick):
        net.add(f"{name} feed", TRICKLE, end=f"{name} in", fluid=fluid)
        net.add(name, CAPILLARY, f"{name} in", "out", fluid=fluid)
    net.boundary("out", tf.Pressure("250 bara"))
    run = net.transient(60, solver=tf.SemiImplicit(compositional=True))
    assert poiseuille_viscosity(run["thick"][-1]) == pytest.approx(8e-3, rel=0.03)
    assert poiseuille_viscosity(run["thin"][-1]) == pytest.approx(
        CUTS.flash("250 bara", "90 C").oil.viscosity, rel=0.03
    )


def test_heavy_crudes_tuned_to_half_of_their_reports_predict_the_rest(shared):
    from validation.topics import tuned_oils

    reports = pd.read_csv(shared("data/extra/pvt_crude_reports.csv"))
    rows = pd.concat(
        tuned_oils.held_out(crude, model, half=0)
        for _, crude in reports.groupby("fluid")
        for model in tuned_oils.MODELS
    )
    worst = (rows.tuned / rows.value - 1).abs().groupby(rows.quantity.values).max()
    assert worst["formation_volume_factor"] < 0.03 and worst["oil_viscosity"] < 0.2
