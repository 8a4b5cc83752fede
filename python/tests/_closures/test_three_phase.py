import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lines import G, R, area, drift

import twofluid as tf

GAS = tf.Gas(0.02, 1.5e-5)
OIL, WATER = tf.Liquid(820, 3e-3), tf.Liquid(1000, 1e-3)
KELVIN, PRESSURE, DIAMETER = 293.0, 20e5, 0.1
GAS_DENSITY = PRESSURE * 0.02 / (R * KELVIN)
PIPE = dict(diameter=DIAMETER, rho_g=GAS_DENSITY, mu_g=1.5e-5, sigma=0.03)


def fluid(oil=OIL, water=WATER):
    return tf.Fluid.simple(GAS, oil, surface_tension=0.03, water=water)


def straight(vsl, vsg, angle=0, cut=0.3, oil=OIL, water=WATER, **closures):
    heat = tf.Heat.isothermal(KELVIN)
    density = oil.density + cut * ((water or oil).density - oil.density)
    inlet = tf.MassFlow(
        gas=vsg * area(DIAMETER) * GAS_DENSITY,
        liquid=vsl * area(DIAMETER) * density,
        water_cut=cut,
        temperature=KELVIN,
    )
    pipe = tf.Pipe(DIAMETER, 200, angle, roughness=0, cells=20, heat=heat)
    return tf.Flowline(
        fluid(oil, water), pipe, inlet, tf.Pressure(PRESSURE), tf.Closures(**closures)
    )


def share(result):
    return result.water_holdup / result.holdup


def point(**changes):
    return tf.point_model(**PIPE | dict(rho_l=820, mu_l=3e-3) | changes)


flows = st.fixed_dictionaries(
    dict(angle=st.floats(-90, 90), vsl=st.floats(0.01, 4), vsg=st.floats(0, 15))
)


@given(flows)
def test_a_vanishing_liquid_leaves_the_two_phase_point(flow):
    for cut, alone in (0, point(**flow)), (1, point(rho_l=1000, mu_l=1e-3, **flow)):
        near = point(water_cut=[cut, abs(cut - 1e-8)], **flow)
        assert near.holdup == pytest.approx(alone.holdup, rel=1e-5)
        assert near.friction_gradient == pytest.approx(
            alone.friction_gradient, rel=1e-4, abs=1e-4
        )
        assert near.water_holdup[0] == cut * near.holdup[0]


@given(flows, st.floats(0.01, 0.99))
def test_identical_liquids_are_one_at_a_point(flow, cut):
    one, two = point(**flow), point(water_cut=cut, rho_w=820, mu_w=3e-3, **flow)
    assert two.holdup == pytest.approx(one.holdup, rel=1e-7)
    assert two.pressure_gradient == pytest.approx(one.pressure_gradient, rel=1e-6)
    assert share(two) == pytest.approx(cut, rel=1e-6)


@pytest.mark.parametrize("angle", [-5, 0, 3, 90])
@pytest.mark.parametrize(
    "cut, water, alone", [(1e-8, WATER, OIL), (1 - 1e-8, WATER, WATER), (0.4, OIL, OIL)]
)
def test_lines_tend_to_their_two_phase_twins(angle, cut, water, alone):
    def ramp(line):
        gas = tf.Schedule({0: line.inlet.gas, 10: 2 * line.inlet.gas})
        line = line.replace(inlet=line.inlet.replace(gas=gas))
        return line.transient(40, 20, solver=tf.SemiImplicit(max_step=0.05))

    three = ramp(straight(0.3, 2, angle, cut, water=water))
    two = ramp(straight(0.3, 2, angle, 0, oil=alone, water=None))
    assert three.holdup == pytest.approx(two.holdup, abs=1e-4)
    assert three.pressure == pytest.approx(two.pressure, rel=1e-5)


@pytest.mark.parametrize("vsg", [0, 0.5])
def test_water_lags_uphill_and_leads_downhill(vsg):
    found = share(point(angle=[-5, -1, 1, 5, 90], vsl=0.1, vsg=vsg, water_cut=0.3))
    assert list(found > 0.3) == [False, False, True, True, True]
    assert found[3] > 0.45


def test_fast_flow_and_locked_liquids_do_not_slip():
    fast = point(angle=[-30, 0, 30, 90], vsl=3, vsg=3, water_cut=0.3)
    assert share(fast) == pytest.approx(0.3, rel=0.01)
    locked = straight(0.05, 0.5, 5, oil_water_slip=False).steady()
    assert share(locked) == pytest.approx(0.3, rel=1e-3)


def test_oil_that_is_denser_than_water_collects_instead():
    uphill = point(angle=5, vsl=0.05, vsg=0, rho_l=1100, water_cut=0.5)
    mirrored = point(
        angle=5, vsl=0.05, vsg=0, rho_l=1000, mu_l=1e-3, water_cut=0.5,
        rho_w=1100, mu_w=3e-3,
    )  # fmt: skip
    assert share(uphill) < 0.3
    assert share(uphill) == pytest.approx(1 - share(mirrored), rel=1e-6)


@pytest.mark.parametrize(
    "angle, vsg, cut", [(-5, 1, 0.3), (2, 1, 0.3), (45, 1, 0.8), (1, 0, 0.3)]
)
def test_a_line_settles_to_the_point_model_and_stays(angle, vsg, cut):
    run = straight(0.2, vsg, angle, cut).transient(30, 30)
    cell = run[0].to_pandas().iloc[10]
    developed = point(
        angle=angle,
        vsl=run.superficial_liquid_velocity[0, 10],
        vsg=run.superficial_gas_velocity[0, 10],
        rho_g=cell["gas_density"],
        rho_l=cell["oil_density"],
        rho_w=cell["water_density"],
        water_cut=cut,
    )
    assert cell["holdup"] == pytest.approx(developed.holdup, rel=2e-3)
    assert cell["water_holdup"] == pytest.approx(developed.water_holdup, rel=2e-3)
    assert drift(run) < 1e-8
    assert np.ptp(run.water_holdup, axis=0).max() < 1e-8


def test_fast_slip_grows_no_waves_on_a_fine_mesh():
    line = straight(0.29, 0, cut=0.3)
    pipe = tf.Pipe(DIAMETER, 2, 30, cells=320, heat=line.pipe.heat)
    inlet = line.inlet.replace(water_cut=tf.Schedule({0: 0.3, 1: 0.4}))
    water = line.replace(pipe=pipe, inlet=inlet).transient(10, 10).water_holdup[-1]
    assert np.abs(np.diff(water)).sum() < 0.05


@pytest.mark.parametrize("model", ["drift-flux", "beggs-brill"])
def test_other_point_models_mix_by_volume(model):
    flow = dict(angle=10, vsl=0.5, vsg=1, model=model)
    wet, mean = point(water_cut=0.25, **flow), point(rho_l=865, mu_l=2.5e-3, **flow)
    assert wet.pressure_gradient == pytest.approx(mean.pressure_gradient)
    assert wet.water_holdup == pytest.approx(0.25 * mean.holdup)


@pytest.mark.parametrize("constant", [0.3, 0.5, 0.7])
def test_viscosity_peaks_at_inversion(constant):
    cuts = np.arange(0.1, 0.9, 0.02)
    lines = [straight(3, 0, cut=cut, inversion_constant=constant) for cut in cuts]
    profiles = [line.steady() for line in lines]
    odds = 0.82**0.6 * 3**0.4 * (1 - constant) / constant
    assert profiles[0].inversion_point == pytest.approx(1 / (1 + odds), rel=1e-3)
    peak = np.argmax([profile.emulsion_viscosity[10] for profile in profiles])
    assert cuts[peak] == pytest.approx(1 / (1 + odds), abs=0.02)
    assert profiles[peak].pressure_drop > profiles[0].pressure_drop


@pytest.mark.parametrize(
    "emulsion, ratio", [("brinkman", 2.439), ("pal-rhodes", 2.721), ("off", 0.8)]
)
def test_emulsion_viscosity(emulsion, ratio):
    profile = straight(4, 0, emulsion=emulsion, inversion_constant=0.6).steady()
    assert profile.emulsion_viscosity == pytest.approx(ratio * 3e-3, rel=1e-3)


@pytest.mark.parametrize(
    "weber, tension", [(1.17, None), (2.5, None), (1.17, "10 mN/m")]
)
def test_dilute_drops_have_hinzes_size(weber, tension):
    line = straight(3, 0, cut=0.01, critical_weber=weber, oil_water_tension=tension)
    fanning = 0.079 * (820 * 3 * DIAMETER / 3e-3) ** -0.25
    capillary = weber / 2 * (0.01 if tension else 0.03) / 820
    hinze = capillary**0.6 * (2 * fanning * 3**3 / DIAMETER) ** -0.4
    assert line.steady().droplet_size == pytest.approx(hinze, rel=3e-3)


@pytest.mark.parametrize(
    "regime, wetting, dropout, flow",
    [
        ("stratified", True, True, dict(vsl=0.2)),
        ("stratified_with_mixing", True, True, dict(vsl=1)),
        ("dispersed_water_in_oil", False, False, dict(vsl=4, cut=0.1)),
        ("dispersed_oil_in_water", True, False, dict(vsl=4, cut=0.8)),
        ("dual_dispersion", True, False, dict(vsl=4, cut=0.42)),
        ("annular", True, True, dict(vsl=0.6, cut=0.5, oil=tf.Liquid(970, 1.0))),
        ("single_phase", True, True, dict(vsl=0.2, cut=0.001)),
        ("single_phase", True, False, dict(vsl=1, cut=1)),
        ("single_phase", False, False, dict(vsl=1, cut=0)),
        ("single_phase", False, False, dict(vsl=1, cut=0, water=None)),
    ],
)
def test_patterns(regime, wetting, dropout, flow):
    profile = straight(vsg=0, **flow).steady()
    found = profile.oil_water_regime, profile.water_wetting, profile.water_dropout_risk
    assert [values[10] for values in found] == [regime, wetting, dropout]


@pytest.mark.parametrize("depth", [5, 30])
def test_a_v_settles_into_layers_and_restarts(depth):
    heat = tf.Heat.isothermal(KELVIN)
    pipe = tf.Pipe(
        DIAMETER, distance=[0, 100, 200], elevation=[0, -depth, 0], cells=40, heat=heat
    )
    inlet = tf.MassFlow(gas=0.15, liquid=3, water_cut=0.4, temperature=KELVIN)
    line = tf.Flowline(fluid(), pipe, inlet, tf.Pressure(10e5))
    start = line.steady()
    closed = line.replace(inlet=tf.Closed(), outlet=tf.Closed())
    run = closed.transient(3600, 600, initial=start)
    end = run[-1]

    # Each pool fills whole cells about the dip, but for one at each surface.
    for holdup in end.water_holdup, end.holdup:
        full = np.flatnonzero(holdup > 0.95)
        assert full[0] <= 19 < full[-1] and np.all(np.diff(full) == 1)
        assert np.delete(holdup, range(full[0] - 1, full[-1] + 2)).max() < 0.015
    assert np.count_nonzero(np.minimum(end.water_holdup, end.oil_holdup) > 0.05) <= 2
    rise = pipe.cell_elevation[21] - pipe.cell_elevation[20]
    assert end.pressure[20] - end.pressure[21] == pytest.approx(1000 * G * rise, 0.05)
    assert np.ptp(run.water_holdup[-2:], axis=0).max() < 2e-3

    restart = line.transient(2000, 100, initial=end)
    assert restart.water_holdup[-1] == pytest.approx(start.water_holdup, abs=1e-4)
    fed = dict(gas=restart.inlet_gas_rate, water=restart.inlet_water_rate)
    fed["oil"] = restart.inlet_rate - fed["gas"] - fed["water"]
    for phase, rate in fed.items():
        shut, held = run.get(f"{phase}_mass"), restart.get(f"{phase}_mass")
        assert shut == pytest.approx(shut[0], rel=1e-10)
        net = 100 * (rate - restart.get(f"outlet_{phase}_rate"))[1:].sum()
        assert held[-1] == pytest.approx(held[0] + net, rel=1e-10)


@pytest.fixture(scope="module")
def condensate_line(shared):
    legs = np.arange(36)
    pipe = tf.Pipe(
        0.5,
        distance=2000 * legs,
        elevation=2000 * np.sin(np.radians(1)) * (legs % 2),
        cells=140,
        heat=tf.Heat(u=10, ambient="4 C"),
    )
    acme = tf.Fluid.read(shared("formats/acme.tab")).with_water_cut(0.05)
    return lambda rate: tf.Flowline(
        acme, pipe, tf.MassFlow(rate, temperature="50 C"), tf.Pressure("70 bara")
    )


def test_a_slow_condensate_line_fills_with_water(condensate_line):
    profiles = [condensate_line(rate).steady() for rate in np.geomspace(8, 100, 12)]
    liquid = [profile.liquid_inventory for profile in profiles]
    assert np.all(np.diff(liquid) < 0)
    assert liquid[0] > 1.5 * liquid[-1]
    assert profiles[0].water_inventory > 20 * profiles[-1].water_inventory


@pytest.mark.parametrize("low", [30, 40])
def test_condensate_surges_before_water(condensate_line, low):
    run = condensate_line(tf.Schedule({0: low, "1 h": 100})).transient("24 h", "10 min")

    def half_delivered(rate):
        surge = np.cumsum(rate - rate[-36:].mean())
        return run.time[np.argmax(surge > surge.max() / 2)]

    oil, water = map(half_delivered, (run.outlet_oil_rate, run.outlet_water_rate))
    assert oil < water - 3600


def test_phase_rates_sum_to_the_feed(shared):
    table = pd.read_csv(shared("reference/fluids.csv"), comment="#")
    rows = table[table.iloc[:, 0] == "gas_oil_water"]
    mixture = tf.Fluid(dict(zip(rows.iloc[:, 1], rows.iloc[:, 2])))
    inlet = tf.MassFlow(10, temperature="40 C", pressure="80 bara")
    profile = tf.Flowline(mixture, tf.Pipe(0.2, 2000), inlet, None).steady()
    rates = np.array([profile.gas_rate, profile.oil_rate, profile.water_rate])
    assert rates.min() > 0.5
    assert rates.sum(axis=0) == pytest.approx(10, rel=1e-10)


def test_a_cooling_wet_gas_gains_water_and_no_oil():
    gas = tf.Fluid({"methane": 0.998, "water": 0.002})
    pipe = tf.Pipe(0.2, 10e3, heat=tf.Heat(u=20, ambient="4 C"))
    inlet = tf.MassFlow(tf.Schedule({0: 5, 60: 3}), temperature="80 C")
    run = tf.Flowline(gas, pipe, inlet, tf.Pressure("60 bara")).transient("1 h")
    start = run[0]
    assert not start.water_wetting[0] and start.water_wetting[-1]
    water = gas.flash(start.pressure[-1], start.temperature[-1]).water
    assert start.outlet_water_rate == pytest.approx(5 * water.mass_fraction, rel=0.02)
    assert run.oil_holdup.max() == 0


def test_the_stacked_plot_fills_the_bore_by_volume():
    profile = straight(0.2, 1).steady()
    layers = profile.plot_phases().axes[0].collections
    assert [layer.get_label() for layer in layers] == ["Water", "Oil", "Gas"]
    tops = [layer.get_paths()[0].vertices[:, 1].max() / DIAMETER for layer in layers]
    assert tops == pytest.approx([profile.water_holdup.max(), profile.holdup.max(), 1])
    labels = profile.plot("oil_water_regime").axes[0].get_yticklabels()
    names = {label.get_text().lower().replace(" ", "_") for label in labels}
    assert names == set(profile.oil_water_regime)


@pytest.mark.parametrize(
    "build, name",
    [
        (lambda: point(vsl=1, vsg=1, water_cut=30), "water_cut"),
        (lambda: point(vsl=1, vsg=1, water_cut=0.3, rho_w=1), "rho_w"),
        (lambda: point(vsl=1, vsg=1, water_cut=0.3, mu_w=-1), "mu_w"),
        (lambda: tf.Closures(inversion_constant=0.95), "inversion_constant"),
        (lambda: tf.Closures(oil_water_tension=30), "oil_water_tension"),
        (lambda: tf.Closures(emulsion="einstein"), "emulsion"),
    ],
)
def test_bad_input_is_named(build, name):
    with pytest.raises(tf.InputError, match=name):
        build()


def test_warm_water_at_low_pressure_does_not_boil_with_the_oil():
    wet = tf.Fluid({"methane": 0.6, "n-pentane": 0.1, "nC10": 0.15, "water": 0.15})
    heat = tf.Heat(u=10, ambient="4 C")
    pipe = tf.Pipe(
        0.2, distance=[0, 500, 1000], elevation=[0, -10, 5], cells=20, heat=heat
    )
    line = tf.Flowline(wet, pipe, tf.MassFlow(1, "80 C"), tf.Pressure(2.4e5))
    start = line.steady()
    closed = line.replace(inlet=tf.Closed(), outlet=tf.Closed())
    run = closed.transient(1800, 60, initial=start)

    # The line only cools, so nothing but the pool's head can raise the pressure.
    assert run.pressure.max() < start.inlet_pressure + 1000 * G * 15


def test_the_liquid_fed_with_gas_and_water_alone_is_water():
    wet = tf.Fluid({"methane": 0.85, "water": 0.15})
    inlet = tf.MassFlow(gas=1, liquid=0.2, temperature="20 C")
    pipe = tf.Pipe(0.15, length=500, cells=20)
    profile = tf.Flowline(wet, pipe, inlet, tf.Pressure("50 bara")).steady()
    assert profile.outlet_water_rate == pytest.approx(0.2, rel=1e-3)


def test_water_comes_out_of_undersaturated_oil_with_no_gas():
    wet = tf.Fluid({"methane": 0.3, "nC10": 0.7}).with_water_cut(0.2)
    heat = tf.Heat(u=20, ambient="4 C")
    pipe = tf.Pipe(0.2, 5000, angle=-5, cells=20, heat=heat)
    line = tf.Flowline(wet, pipe, tf.MassFlow(6, "80 C"), tf.Pressure("250 bara"))
    run = line.transient(600, 300)
    assert wet.flash(run.pressure.min(), "80 C").gas is None
    assert run.holdup.min() > 1 - 1e-9


def test_the_liquid_of_pure_water_is_water():
    inlet = tf.MassFlow(gas=0, liquid=40, temperature="20 C")
    line = tf.Flowline(
        tf.Fluid({"water": 1}), tf.Pipe(0.2, 3000), inlet, tf.Pressure(2e5)
    )
    assert line.steady().outlet_water_rate == pytest.approx(40)
