import math
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twofluid as tf

METHANE = tf.Fluid({"methane": 1})
GAS = tf.Fluid({"methane": 0.9, "ethane": 0.06, "propane": 0.04})
WATER = tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3, sound_speed=1e4, cp=4200))
OIL = tf.Fluid.simple(liquid=tf.Liquid(850, 5e-3, cp=2000, conductivity=0.13))
COLD = 277.15


def line(fluid, heat, rate=5, length=2000, outlet="80 bara", **pipe):
    pipe = tf.Pipe(0.2, length, cells=20, heat=heat, **pipe)
    inlet = tf.MassFlow(rate, temperature="60 C")
    return tf.Flowline(fluid, pipe, inlet, tf.Pressure(outlet))


def test_hydrates_match_the_measurements(shared):
    import pandas

    from validation.topics.hydrates import compare

    rows = compare(pandas.read_csv(shared("data/hydrate_equilibrium.csv")))
    error = (rows["computed"] - rows["measured"]).abs()
    assert error.mean() < 0.3 and error.max() < 1


@pytest.mark.parametrize(
    "composition, megapascals, kelvin, tolerance",
    [
        ({"methane": 1}, [2.83, 9.88], [273.7, 285.9], 0.1),
        # Deaton and Frost (1946). With propane the structure is II.
        ({"CO2": 1}, [1.29, 2.01, 3.85], [273.7, 277.6, 282.6], 0.5),
        ({"ethane": 1}, [0.545, 1.165], [273.7, 280.4], 0.5),
        ({"propane": 1}, [0.183, 0.386], [273.7, 277.1], 0.5),
        ({"methane": 0.99, "propane": 0.01}, [1.627, 4.358], [274.8, 283.2], 1),
        ({"methane": 0.952, "propane": 0.048}, [0.814, 2.227], [274.8, 283.2], 0.7),
    ],
)
def test_known_hydrate_points(composition, megapascals, kelvin, tolerance):
    found = tf.Fluid(composition).hydrate_temperature(1e6 * np.array(megapascals))
    assert found == pytest.approx(kelvin, abs=tolerance)


@pytest.mark.parametrize("gravity", [0.6, 0.7, 0.8])
def test_gas_gravity_agrees_with_towler_and_mokhatab(gravity):
    oil = tf.Fluid.black_oil(35, gravity, 100)
    table = oil.table(points=20)
    for psia in 200, 500, 1000:
        p, g = math.log(psia), math.log(gravity)
        kelvin = (13.47 * p + 34.27 * g - 1.675 * p * g - 20.35 + 459.67) / 1.8
        for fluid in oil, table:
            found = fluid.hydrate_temperature(f"{psia} psia")
            assert found == pytest.approx(kelvin, abs=1.5)


def test_a_fluids_own_water_inhibits():
    fresh = METHANE.hydrate_temperature(1e7)
    sea = tf.Fluid({"methane": 0.9, "water": 0.1}, salinity=0.035)
    assert fresh - sea.hydrate_temperature(1e7) == pytest.approx(1.3, abs=0.3)
    assert sea.hydrate_temperature(1e7, {"salt": 0}) == pytest.approx(fresh)
    glycol = tf.Fluid({"methane": 0.9, "water": 0.0889, "MEG": 0.0111})
    assert fresh - glycol.hydrate_temperature(1e7) == pytest.approx(9.35, abs=0.5)


@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    st.floats(2e6, 4e7),
    st.floats(0.5, 11),
    st.sampled_from(["meg", "methanol", "salt"]),
)
def test_the_dose_gives_the_margin(pressure, depression, inhibitor):
    cold = GAS.hydrate_temperature(pressure) - depression
    dose = GAS.inhibitor_dose(pressure, cold + 2, inhibitor, margin=2)
    found = GAS.hydrate_temperature(pressure, {inhibitor: dose})
    assert found == pytest.approx(cold, abs=0.01)


def test_many_pressures_agree_with_one_at_a_time():
    pressures = np.geomspace(2e6, 4e7, 100)
    single = [GAS.hydrate_temperature(p) for p in pressures]
    assert GAS.hydrate_temperature(pressures) == pytest.approx(single, abs=0.01)


def test_one_warning_names_every_range():
    with pytest.warns(tf.RangeWarning, match="0 to 500 bara.*0 to 70 wt%") as caught:
        GAS.hydrate_temperature(["600 bara", "700 bara"], {"meg": 0.75})
    assert len(caught) == 1 and caught[0].filename == __file__


def test_cooldown_of_a_still_liquid_is_exponential():
    case = line(WATER, tf.Heat(COLD, u=5, wall=tf.Layer("steel", 0.01), inner=1e5))
    shut = case.cooldown("20 C")
    constant = (0.01 * 1000 * 4200 + (0.11**2 - 0.01) * 7850 * 480) / (5 * 0.2)
    exact = constant * math.log((case.steady().temperature[-1] - COLD) / 16)
    assert shut.time == pytest.approx(exact, rel=0.005)
    assert shut.lumped_time == pytest.approx(exact, rel=0.002)
    assert shut.distance == 1950 and shut.history.time[-1] > shut.time
    assert shut.history.mass == pytest.approx(shut.history.mass[0], rel=1e-12)


def test_liquid_drains_from_the_hilltop_which_then_cools_first():
    route = dict(distance=[0, 1000, 2000], elevation=[0, 40, 0], length=None)
    oil = tf.Fluid.black_oil(35, 0.7, 150)
    shut = line(oil, tf.Heat.subsea(), rate=15, **route).cooldown()
    end, cell = shut.history[-1], shut.times.argmin()
    assert end.holdup[cell] < 0.01 and min(end.holdup[[0, -1]]) > 0.9
    assert 0 < shut.time < 0.9 * shut.lumped_time
    margin = shut.history.assurance()["hydrate"]
    assert 0 <= margin.first_time - shut.time < shut.history.time[1]
    assert len(shut.plot().axes) == 3


@pytest.mark.parametrize(
    "case, options",
    [
        (line(GAS, tf.Heat.adiabatic()), {}),
        (line(GAS, tf.Heat.isothermal("60 C")), {}),
        (line(GAS, tf.Heat("25 C", u=2)), {}),
        (line(GAS, tf.Heat(COLD, u=2)), {"inhibitor": {"meg": 0.45}}),
        (line(GAS, tf.Heat(COLD, u=2, heating=40)), {}),
        (line(WATER, tf.Heat(COLD, u=20)), {"limit": COLD}),
        (line(tf.Fluid({"n-decane": 1}), tf.Heat(COLD, u=2)), {"vent": True}),
    ],
)
def test_a_line_that_never_reaches_the_limit_says_so(case, options):
    shut = case.cooldown(**options)
    assert shut.time == math.inf and shut.distance is None
    assert "never reaches" in repr(shut)


def test_a_cooldown_says_what_its_wall_lacks():
    with pytest.warns(UserWarning, match="nothing cools"):
        assert line(GAS, None).cooldown().time == math.inf
    steel = tf.Layer("carbon_steel", "10 mm")
    for wall in None, steel:
        shut = line(GAS, tf.Heat(COLD, u=2, wall=wall)).cooldown()
        assert ("stores no heat" in repr(shut)) == (wall is None)


def test_the_run_waits_for_a_late_cold_spell():
    ambient = tf.Schedule({"3 d": "30 C", "73 h": COLD})
    shut = line(GAS, tf.Heat(ambient, u=5)).cooldown()
    assert 72 * 3600 < shut.time < 74 * 3600
    assert np.all(np.diff(shut.history.time) > 0)


def test_a_line_that_is_already_too_cold():
    shut = line(GAS, tf.Heat(COLD, u=50)).cooldown()
    assert shut.time == 0 and shut.distance == 1950 and "while it flows" in repr(shut)


def test_insulation_for_an_arrival_temperature_and_a_cooldown_time():
    def foam(thickness):
        return tf.Heat(COLD, layers=[tf.Layer("pu_foam", thickness)], inner=1e9)

    case = line(WATER, foam(0.01), rate=1)
    conductance = 4200 * math.log(56 / 46) / 2000
    exact = 0.1 * math.expm1(2 * math.pi * 0.035 / conductance)
    found = tf.size_insulation(case, arrival_temperature="50 C")
    assert found == pytest.approx(exact, rel=1e-3)
    assert tf.size_insulation(line(WATER, foam(0.01)), arrival_temperature=270) == 0
    both = dict(arrival_temperature="50 C", cooldown_time="5 d", limit="20 C")
    thick = tf.size_insulation(case, **both)
    time = line(WATER, foam(thick), rate=1).cooldown("20 C").time
    assert thick > found and time == pytest.approx(5 * 86400, rel=1e-3)


def test_hydrate_and_wax_margins_of_an_exponential_profile():
    profile = line(WATER, tf.Heat(COLD, u=20), rate=2).steady()
    report = profile.assurance(hydrate="20 C", wax="30 C")
    decay = 2 * 4200 / (20 * math.pi * 0.2)
    hydrate = report["hydrate"]
    assert hydrate.worst == pytest.approx(16 - 56 * math.exp(-1950 / decay), abs=0.02)
    assert hydrate.distance == 1950 and hydrate.at_risk and report.at_risk
    assert 0 <= hydrate.first_distance - decay * math.log(56 / 16) < 100
    assert np.all(profile.wall_temperature < profile.temperature)
    assert report["wax"].first_distance < decay * math.log(56 / 26) + 100
    assert pickle.loads(pickle.dumps(report)).dose() == report.dose()
    dosed = profile.assurance(hydrate="20 C", inhibitor={"meg": report.dose("meg", 3)})
    assert dosed["hydrate"].worst == pytest.approx(-3, abs=0.01)
    curve = profile.assurance(hydrate={"40 bara": 280, "160 bara": 290})
    assert curve.hydrate_temperature == pytest.approx(285, abs=0.01)
    assert list(report.to_pandas().index) == ["hydrate", "wax", "erosion"]
    assert len(report.plot().axes) == 3 and report.plot_hydrates().axes[0].lines


def wet_line(water_cut, rate):
    liquids = dict(liquid=tf.Liquid(850, 5e-3), water=tf.Liquid(1000, 1e-3))
    fluid = tf.Fluid.simple(gas=tf.Gas("20 g/mol", 1e-5), **liquids)
    pipe = tf.Pipe(0.2, 1, cells=2, heat=tf.Heat.isothermal("60 C"))
    inlet = tf.MassFlow(gas=0, liquid=rate, water_cut=water_cut)
    return tf.Flowline(fluid, pipe, inlet, tf.Pressure("10 bara")).steady()


def test_corrosion_and_erosion_of_water_at_three_metres_a_second():
    profile = wet_line(1, 3 * 1000 * math.pi * 0.01)
    co2 = 0.1 / 10 ** (10 * (0.0031 - 1.4 / 333.15))
    report = profile.assurance(co2=co2, corrosion="de_waard")
    assert report.corrosion_rate * 3.15576e10 == pytest.approx(6.68, abs=0.01)
    assert report.erosion_ratio == pytest.approx(3 / 3.858, rel=1e-3)
    shear = profile.pressure_drop * 0.2 / 4
    norsok = profile.assurance(co2=co2, ph=4).corrosion_rate * 3.15576e10
    assert norsok == pytest.approx(11.86 * (shear / 19) ** 0.146, rel=0.01)
    with pytest.warns(tf.RangeWarning, match="NORSOK.*3.5 to 6.5") as caught:
        profile.assurance(co2=co2, ph=7)
    assert len(caught) == 1


def test_water_that_the_oil_carries_does_not_corrode():
    profile = wet_line(0.02, 120)
    assert profile.water_holdup.all() and not profile.water_wetting.any()
    assert profile.assurance(co2=0.1)["corrosion"].worst == 0


def test_corrosion_takes_co2_from_the_composition():
    fluid = tf.Fluid({"methane": 0.87, "CO2": 0.03, "water": 0.1})
    profile = line(fluid, tf.Heat(COLD, u=2), outlet="30 bara").steady()
    stated = profile.assurance(co2=0.03 / 0.9, ph=5).corrosion_rate
    assert stated.all()
    assert profile.assurance(ph=5).corrosion_rate == pytest.approx(stated, rel=0.03)


@pytest.mark.parametrize("speed, loads", [(10, True), (16, True), (20, False)])
def test_liquid_loading_of_air_and_water(speed, loads):
    fluid = tf.Fluid.simple(tf.Gas("28.96 g/mol", 1.8e-5), tf.Liquid(998, 1e-3))
    pipe = tf.Pipe(0.05, 0.2, angle=90, cells=2, heat=tf.Heat.isothermal("20 C"))
    inlet = tf.MassFlow(gas=speed * 1.2 * math.pi * 0.025**2, liquid=0.005)
    report = tf.Flowline(fluid, pipe, inlet, tf.Pressure(1.01e5)).steady().assurance()
    assert report.loading_velocity == pytest.approx(1.2 * 14.5, rel=0.01)
    assert report["loading"].at_risk == loads


def test_wide_tubing_loads_above_turners_velocity():
    fluid = tf.Fluid.simple(tf.Gas("28.96 g/mol", 1.8e-5), tf.Liquid(998, 1e-3))
    pipe = tf.Pipe(0.2, 0.2, angle=90, cells=2, heat=tf.Heat.isothermal("20 C"))
    inlet = tf.MassFlow(gas=19 * 1.2 * math.pi * 0.1**2, liquid=0.3)
    profile = tf.Flowline(fluid, pipe, inlet, tf.Pressure(1.01e5)).steady()
    assert profile.assurance()["loading"].at_risk and profile.regime[0] == "churn"


def test_an_oil_riser_is_not_judged_as_a_gas_well():
    pipe = tf.Pipe("10 in", 100, angle=90, cells=5)
    fluid = tf.Fluid.black_oil(api=35, gas_gravity=0.7, gor=200)
    riser = tf.Flowline(fluid, pipe, tf.MassFlow(4, "50 C"), tf.Pressure("8 bara"))
    profile = riser.steady()
    assert (profile.superficial_gas_velocity > 0.9 * profile.mixture_velocity).all()
    assert "loading" in profile.assurance().skipped


def test_wax_starts_to_grow_at_matzains_rate():
    case = line(OIL, tf.Heat(COLD, u=20), rate=10)
    start = case.steady()
    wax = tf.Wax("45 C", content={"5 C": 0.04})
    growth = case.wax_growth(wax, 10)
    wall = start.wall_temperature
    diffusivity = 7.4e-12 * wall * 200**0.5 / (5 * 500**0.6)
    reynolds = 4 * 10 / (math.pi * 0.2 * 5e-3)
    rate = 15 * 8 / reynolds**0.15 * diffusivity * 1e-3 * start.heat_flux / 0.13
    assert 0 < np.sum(wall < 318.15) < 20
    assert growth.thickness[-1] == pytest.approx(10 * rate * (wall < 318.15), rel=1e-3)


def test_wax_slows_down_narrows_the_bore_and_can_be_continued():
    case, wax = line(OIL, tf.Heat(COLD, u=20), rate=10), tf.Wax("62 C")
    growth = case.wax_growth(wax, "60 d", every="10 d")
    assert np.all(np.diff(growth.volume) > 0) and np.all(np.diff(growth.volume, 2) < 0)
    assert np.all(np.diff(growth.inlet_pressure) > 0)
    assert np.all(np.diff(growth.outlet_temperature) > 0)
    later = case.replace(pipe=case.pipe.replace(wax=growth.thickness[3]))
    assert later.steady().inlet_pressure == pytest.approx(growth[3].inlet_pressure)
    rest = later.wax_growth(wax, "30 d", every="1 d")
    assert rest.thickness[-1] == pytest.approx(growth.thickness[-1], rel=5e-3)
    assert len(growth.plot().axes) == 2
    other = case.wax_growth(wax, "60 d", solver=tf.BeggsBrill())
    assert other.volume[-1] == pytest.approx(growth.volume[-1], rel=0.01)
    assert "none deposits" in repr(case.wax_growth(tf.Wax("5 C"), "1 y"))


def test_a_plugged_line_keeps_the_growth_so_far():
    case = line(OIL, tf.Heat(COLD, u=20), rate=10)
    with pytest.raises(tf.SolverError, match="days the wax is") as caught:
        case.wax_growth(tf.Wax("90 C", tuning=1e5), "1 y", every="1 d")
    assert len(caught.value.partial) >= 1


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: WATER.hydrate_temperature(1e7), "simple fluid"),
        (lambda: line(WATER, None).cooldown(), "Give a temperature"),
        (lambda: line(GAS, None).cooldown(20), "limit must.*20"),
        (lambda: line(GAS, None).cooldown({}), "hydrate curve needs"),
        (lambda: tf.Fluid({"n-decane": 1}).hydrate_temperature(1e7), "none of"),
        (lambda: GAS.hydrate_temperature(100), "pressure must.*100"),
        (lambda: GAS.hydrate_temperature(1e7, {"meg": 30}), "meg must.*30"),
        (lambda: GAS.hydrate_temperature(1e7, {"teg": 0.3}), "mean 'meg'"),
        (lambda: GAS.hydrate_temperature(1e7, "meg"), "by name"),
        (
            lambda: GAS.hydrate_temperature(1e7, {"meg": 0.6, "meoh": 0.4}),
            "less than 1",
        ),
        (lambda: GAS.inhibitor_dose(1e7, 250, "salt"), "No dose"),
        (lambda: line(GAS, None).steady().assurance()["wax"], "give wax="),
        (lambda: tf.Wax("30 C", {"10 C": 0.01, "20 C": 0.02}), "grow as"),
        (lambda: line(OIL, None).wax_growth("30 C", 1), "tf.Wax"),
        (lambda: tf.size_insulation(line(GAS, None), cooldown_time=1), "no layer"),
        (
            lambda: tf.size_insulation(
                line(GAS, tf.Heat.subsea()), arrival_temperature="61 C"
            ),
            "out of reach",
        ),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(tf.InputError, match=message):
        call()
