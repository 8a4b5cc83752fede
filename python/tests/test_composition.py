"""Phases out of equilibrium, composition tracking and the relaxation time."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twofluid as tf

FILMS, FLASHED = tf.NonEquilibrium(), tf.SemiImplicit(compositional=True)
both = pytest.mark.parametrize("solver", [FILMS, FLASHED], ids=["films", "flashed"])
WET = tf.Fluid({"methane": 0.85, "water": 0.15})
RICH = tf.Fluid({"methane": 0.8, "propane": 0.1, "n-heptane": 0.1})
THREE = tf.Fluid({"methane": 70, "n-heptane": 15, "water": 13, "MEG": 2})
GRAMS = {"methane": 16.043, "ethane": 30.07, "propane": 44.097, "n-pentane": 72.15}
GRAMS |= {"n-heptane": 100.205, "CO2": 44.01, "water": 18.015, "MEG": 62.068}
SEA = tf.Heat(u=10, ambient="5 C")


def line(fluid, inlet, outlet="50 bara", closures=None, **pipe):
    pipe = tf.Pipe(**{"diameter": 0.15, "length": 500, "cells": 20} | pipe)
    return tf.Flowline(fluid, pipe, inlet, tf.Pressure(outlet), closures)


def streams(gas=3, liquid=2, **given):
    given = {
        "gas_composition": {"methane": 1},
        "liquid_composition": {"propane": 0.3, "n-heptane": 0.7},
        "temperature": "60 C",
        "liquid_temperature": "10 C",
    } | given
    return tf.MassFlow(gas=gas, liquid=liquid, **given)


def fluid_of(masses):
    moles = {name: mass / GRAMS[name] for name, mass in masses.items()}
    return tf.Fluid({name: x / sum(moles.values()) for name, x in moles.items()})


def component_error(run):
    worst = 0
    for name, mass in run.component_mass.items():
        net = run.inlet_component_rate[name] - run.outlet_component_rate[name]
        missing = mass[1:] - mass[0] - np.cumsum(net[1:] * np.diff(run.time))
        worst = max(worst, abs(missing).max() / max(mass.max(), 1e-20))
    return worst


@both
@pytest.mark.parametrize(
    "case",
    [
        line(WET, tf.MassFlow(3, "40 C"), heat=SEA),
        line(RICH, streams(), angle=10),
        line(THREE, tf.MassFlow(5, "60 C"), heat=SEA),
        line(WET, streams(liquid=0.002, liquid_composition={"water": 1})),
    ],
    ids=["water", "streams", "three phases", "drying out"],
)
def test_the_steady_state_holds(case, solver):
    run = case.transient(100, every=100, solver=solver)
    assert run.pressure[-1] == pytest.approx(run.pressure[0], rel=1e-9)
    assert run.holdup[-1] == pytest.approx(run.holdup[0], abs=1e-9)
    assert run.gas_temperature[-1] == pytest.approx(run.gas_temperature[0], rel=1e-9)


@both
@settings(max_examples=4, derandomize=True, deadline=None, database=None)
@given(st.floats(0, 2), st.floats(25e5, 70e5), st.floats(-5, 20))
def test_each_component_is_conserved(solver, turndown, pressure, angle):
    inlet = tf.MassFlow(tf.Schedule({0: 4, 10: 4 * turndown}), "50 C")
    outlet = tf.Schedule({0: 50e5, 60: pressure})
    case = line(THREE, inlet, outlet, angle=angle, heat=SEA, cells=10)
    assert component_error(case.transient(150, every=15, solver=solver)) < 1e-12


@pytest.mark.parametrize(
    "fluid, inlet",
    [
        (RICH, streams()),
        (THREE, streams(liquid_composition={"C7": 5, "H2O": 4, "MEG": 1})),
        (tf.Fluid({"methane": 0.95, "n-pentane": 0.05}), tf.MassFlow(3, "80 C")),
    ],
    ids=["two streams", "three phases", "from dry gas"],
)
def test_a_long_pipe_ends_at_the_flash(fluid, inlet):
    cold = tf.Heat(u=30, ambient="5 C")
    end = line(fluid, inlet, "70 bara", length=20e3, diameter=0.25, heat=cold).steady(
        FILMS
    )
    feed = fluid_of(end.inlet_component_rate)
    flash = feed.flash(end.pressure[-1], end.temperature[-1])
    assert end.outlet_gas_rate / end.inlet_rate == pytest.approx(
        flash.gas.mass_fraction, rel=1e-3
    )
    for name, fraction in flash.gas.composition.items():
        assert end.gas_composition[name][-1] == pytest.approx(fraction, abs=1e-5)


def test_nothing_crosses_with_transfer_off():
    case = line(RICH, streams(), length=20)
    profile = case.steady(tf.NonEquilibrium(mass_transfer=False, heat_transfer=False))
    assert profile.gas_composition["methane"] == pytest.approx(1, abs=1e-15)
    assert profile.liquid_composition["propane"] == pytest.approx(0.3, abs=1e-14)
    assert profile.gas_temperature == pytest.approx(333.15, abs=0.02)
    assert profile.liquid_temperature == pytest.approx(283.15, abs=0.02)


def transfer_units(profile, per_length):
    """Up to each cell's centre."""
    return (np.cumsum(per_length) - per_length / 2) * np.diff(profile.distance)[0]


def test_two_streams_exchange_heat_exponentially():
    fluid = tf.Fluid.simple(
        gas=tf.Gas(0.029, 1.8e-5, cp=1000),
        liquid=tf.Liquid(1000, 1e-3, cp=4200, conductivity=0.6),
        surface_tension=0.07,
    )
    inlet = tf.MassFlow(gas=0.2, liquid=0.2, temperature=350, liquid_temperature=290)
    profile = line(fluid, inlet, "5 bara", length=100, cells=200).steady(FILMS)
    conductance = profile.interface_heat_coefficient * profile.interfacial_area
    units = transfer_units(profile, conductance * np.pi / 4 * 0.15**2)
    exact = 60 * np.exp(-units * (1 / (0.2 * 1000) + 1 / (0.2 * 4200)))
    gap = profile.gas_temperature - profile.liquid_temperature
    assert exact[-1] < 20 and gap == pytest.approx(exact, rel=0.01)


def test_dilute_absorption_is_exponential():
    fluid = tf.Fluid({"nitrogen": 0.7, "propane": 1e-4, "nC16": 0.2999})
    flash = fluid.flash("20 bara", "60 C")
    ratio = flash.gas.composition["propane"] / flash.oil.composition["propane"]
    oil = {**flash.oil.composition, "propane": 0}
    inlet = tf.MassFlow(
        gas=0.5, liquid=5, gas_composition=flash.gas.composition, liquid_composition=oil
    )
    warm = tf.Heat.isothermal("60 C")
    profile = line(fluid, inlet, "20 bara", length=40, cells=200, heat=warm).steady(
        FILMS
    )
    gas, liquid = flash.gas.molar_mass, flash.oil.molar_mass
    resistance = gas / (profile.gas_density * profile.gas_mass_coefficient["propane"])
    resistance += (
        ratio * liquid / profile.liquid_density / profile.liquid_mass_coefficient["C3"]
    )
    per_length = profile.interfacial_area * np.pi / 4 * 0.15**2 / resistance
    units = transfer_units(profile, per_length) * (gas / 0.5 + ratio * liquid / 5)
    drive = profile.gas_composition["C3"] - ratio * profile.liquid_composition["C3"]
    exact = flash.gas.composition["propane"] * np.exp(-units)
    assert units[-1] > 1 and drive == pytest.approx(exact, rel=0.01)


def test_hot_gas_cools_water_to_the_wet_bulb():
    # Psychrometric charts give 18.0 °C for dry air at 50 °C and 1 atm. The equation of
    # state's vapour pressure is a quarter low, which raises that by about 3 K.
    air = {"nitrogen": 0.79, "oxygen": 0.21}
    inlet = tf.MassFlow(
        gas=0.2,
        liquid=0.004,
        gas_composition=air,
        liquid_composition={"water": 1},
        temperature="50 C",
        liquid_temperature="20 C",
    )
    profile = line(tf.Fluid(air | {"water": 0}), inlet, "1 atm", length=900).steady(
        FILMS
    )
    assert 18 < profile.get("gas_temperature", "C")[-1] < 23
    assert 18 < profile.get("liquid_temperature", "C")[-1] < 23


@pytest.mark.parametrize(
    "regime", "stratified_wavy annular mist slug churn bubble".split()
)
def test_every_forced_pattern_moves_the_streams_together(regime):
    case = line(RICH, streams(), closures=tf.Closures(regime=regime), length=50)
    profile = case.steady(FILMS)
    gap = abs(profile.gas_temperature - profile.liquid_temperature)
    assert gap[-1] < gap[0] < 50 and profile.gas_composition["propane"][-1] > 0
    if regime == "annular":
        core = 4 * np.sqrt(1 - profile.holdup) / 0.15
        assert profile.interfacial_area == pytest.approx(core)


@pytest.mark.parametrize(
    "heat", [None, SEA, tf.Heat.wall_temperature("10 C"), tf.Heat.flux(500)]
)
def test_the_wall_heats_or_cools_as_with_one_temperature(heat):
    case = line(WET, tf.MassFlow(3, "40 C"), heat=heat, cells=50)
    films, table = case.steady(FILMS), case.steady()
    assert films.heat_loss == pytest.approx(table.heat_loss, rel=0.03, abs=1e-6)
    assert films.outlet_temperature == pytest.approx(table.outlet_temperature, abs=1)


@pytest.mark.parametrize("fluid", [RICH, THREE])
def test_steady_tracking_agrees_with_the_table(fluid):
    case = line(fluid, tf.MassFlow(5, "70 C"), length=5000, angle=2, heat=SEA)
    tracked, table = case.steady(FLASHED), case.steady()
    for name in "pressure_drop outlet_liquid_rate heat_loss holdup".split():
        assert tracked.get(name) == pytest.approx(table.get(name), rel=1e-3)


@both
def test_a_step_in_composition_arrives_after_the_transit_time(solver):
    step = tf.Schedule({0: 0, 1e-3: 0.01})
    inlet = tf.MassFlow(2, "20 C", composition={"nitrogen": 1, "CO": step})
    case = line(tf.Fluid({"nitrogen": 1, "CO": 0}), inlet, cells=50)
    run = case.transient(500, every=4, solver=solver)
    arrival = np.interp(0.5 / 101, run.gas_composition["CO"][:, -1], run.time)
    assert arrival == pytest.approx(run.mass[0] / 2, rel=0.02)


def test_dry_gas_leaves_nearly_saturated_until_the_line_is_dry():
    inlet = tf.MassFlow(gas=0.1, gas_composition={"methane": 1})
    case = line(WET, inlet, "5 bara", cells=10, heat=tf.Heat.isothermal("60 C"))
    run = case.transient(
        3000, every=100, initial=tf.Initial("5 bara", "60 C", 4e-4), solver=FILMS
    )
    saturated = WET.flash(run.pressure[2, -1], "60 C").gas.composition["water"]
    assert 0.9 * saturated < run.gas_composition["water"][2, -1] < saturated
    assert run.water_inventory[0] > 3e-3 and run.water_inventory[-1] == 0
    assert component_error(run) < 1e-12


@both
def test_a_run_continues_from_a_profile_or_a_checkpoint(solver, tmp_path):
    case = line(RICH, streams())
    start = case.steady(solver)
    again = case.transient(20, initial=start, solver=solver)[-1]
    assert again.gas_composition["C3"] == pytest.approx(
        start.gas_composition["C3"], rel=1e-4
    )
    simulation = case.simulation(solver=solver)
    simulation.inlet = streams(gas_composition={"methane": 0.9, "propane": 0.1})
    simulation.advance(10)
    simulation.save(tmp_path / "run.nc")
    resumed = tf.load(tmp_path / "run.nc").advance(10)
    assert np.array_equal(
        resumed.liquid_composition["C3"],
        simulation.advance(10).liquid_composition["C3"],
    )


def test_results_by_component_are_stored_shown_and_plotted(tmp_path):
    cut = tf.Component("C7 plus", "150 g/mol", density=780)
    case = line(tf.Fluid({"methane": 0.9, cut: 0.1}), tf.MassFlow(3, "50 C"), heat=SEA)
    run = case.transient(10, every=5, solver=FILMS)
    assert run.gas_composition["CH4"].shape == (3, 20)
    assert np.array_equal(run[0].get("component_flux[C1]"), run.component_flux["C1"][0])
    run.save(tmp_path / "run.nc")
    loaded = tf.load(tmp_path / "run.nc")
    assert np.array_equal(loaded.liquid_composition[cut], run.liquid_composition[cut])
    run[0].to_csv(tmp_path / "profile.csv")
    assert "gas_composition[C7 plus]" in (tmp_path / "profile.csv").read_text()
    assert "friction" in run[0].summary()
    assert len(run[0].plot("gas_composition").axes[0].lines) == 2
    with pytest.raises(tf.InputError, match="methane"):
        run.gas_composition["metane"]
    with pytest.raises(AttributeError, match="compositional=True"):
        case.steady().gas_composition


@pytest.mark.parametrize(
    "attempt, advice",
    [
        (lambda: line(RICH, streams()).steady(), "NonEquilibrium"),
        (lambda: line(RICH, streams()).transient(1, solver=tf.Explicit()), "NonEq"),
        (lambda: line(RICH, streams()).steady(tf.DriftFlux()), "NonEquilibrium"),
        (lambda: line(WET, streams()).steady(FILMS), "Add it to the fluid"),
        (lambda: streams(gas_composition={"methane": 0}), "sums to 0"),
        (lambda: streams(gas_composition={"methane": -1}), "methane"),
        (lambda: streams(gas_composition=[1]), "mole fractions by component"),
        (lambda: tf.MassFlow(1, liquid_temperature=300), "gas= and liquid="),
        (lambda: line(RICH, streams(liquid_temperature=20)).steady(FILMS), "in K"),
        (lambda: tf.NonEquilibrium(mass_transfer="no"), "True or False"),
        (lambda: tf.SemiImplicit(compositional=True, relaxation_time=1), "NonEq"),
        (
            lambda: line(tf.Fluid.black_oil(35, 0.7, 100), tf.MassFlow(3)).steady(
                FILMS
            ),
            "mass_transfer=False",
        ),
    ],
)
def test_bad_input_says_how_to_mend_it(attempt, advice):
    with pytest.raises(tf.InputError, match=advice):
        attempt()


def test_a_lost_injection_reaches_the_hydrate_margin_with_the_water():
    glycol = tf.Schedule({0: 0.2, 1: 0})
    inlet = tf.MassFlow(
        gas=3, liquid=1, liquid_composition={"water": 0.8, "MEG": glycol}
    )
    fluid = tf.Fluid({"methane": 0.9, "water": 0.08, "MEG": 0.02})
    case = line(fluid, inlet, "80 bara", heat=tf.Heat.isothermal("4 C"))
    run = case.transient(200, every=200, solver=FLASHED)
    dose = 0.2 * 62.068 / (0.2 * 62.068 + 0.8 * 18.015)
    assert run.meg_fraction[0] == pytest.approx(dose, rel=1e-3)
    curve = run.assurance().hydrate_temperature[-1]
    for cell, meg in (0, 0), (-1, dose):
        alone = fluid.hydrate_temperature(run.pressure[-1, cell], {"meg": meg})
        assert curve[cell] == pytest.approx(alone, abs=0.2)


def test_a_network_mixes_its_fluids_exactly():
    lean, rich = {"methane": 0.9, "ethane": 0.1}, {
        "C1": 0.5,
        "CO2": 0.1,
        "n-heptane": 0.4,
    }
    pipe = tf.Pipe(0.15, length=300, cells=8)
    net = tf.Network(tf.Fluid(lean))
    net.add("lean", pipe, "a", "tee")
    net.add("rich", pipe, "b", "tee", fluid=tf.Fluid(rich))
    net.add("choke", tf.Valve(bore=0.06), "tee", "after")
    net.add("export", pipe, "after", "shore")
    net.boundary("a", tf.MassFlow(tf.Schedule({50: 2, 60: 4}), "60 C"))
    net.boundary("b", tf.MassFlow(3, "20 C"))
    net.boundary("shore", tf.Pressure("40 bara"))
    run = net.transient(900, every=50, solver=FLASHED)
    assert run["export"].pressure[1] == pytest.approx(
        run["export"].pressure[0], rel=1e-8
    )
    for at, rate in (0, 2), (-1, 4):
        feeds = (tf.Fluid(lean), rate, "60 C", "lean"), (
            tf.Fluid(rich),
            3,
            "20 C",
            "rich",
        )
        methane = rate * 0.9 / (0.9 * 16.043 + 3.007) + 1.5 / (8.0215 + 4.401 + 40.082)
        out = run["export"][at]
        assert out.outlet_component_rate["methane"] == pytest.approx(
            16.043 * methane, rel=1e-4 if at else 1e-9
        )
        mixed = fluid_of(out.outlet_component_rate)
        enthalpy = sum(
            kg * fluid.flash(run[name].inlet_pressure[at], t).enthalpy
            for fluid, kg, t, name in feeds
        ) / (rate + 3)
        flash = mixed.flash("40 bara", enthalpy=enthalpy)
        assert out.outlet_temperature == pytest.approx(flash.temperature, abs=0.05)


def test_a_relaxation_time_delays_condensation_exponentially():
    inlet = tf.MassFlow(3, "60 C")
    case = line(RICH, inlet, length=200, cells=200, heat=tf.Heat(u=1e5, ambient="10 C"))
    final, solver = case.steady(), tf.SemiImplicit(relaxation_time=40)
    slow = case.steady(solver)
    density = slow.holdup * slow.liquid_density + (1 - slow.holdup) * slow.gas_density
    age = np.cumsum(density) * np.pi / 4 * 0.15**2 / 3
    entering = 3 - slow.inlet_gas_rate
    gap = (final.liquid_rate - entering) * np.exp(-age / 40)
    assert (final.liquid_rate - slow.liquid_rate)[20:100] == pytest.approx(
        gap[20:100], rel=0.03
    )
    run = case.transient(20, every=20, solver=solver)
    assert run.holdup[-1] == pytest.approx(run.holdup[0], abs=1e-9)


def test_a_closed_line_relaxes_to_the_same_state_as_at_once():
    pipe = tf.Pipe(0.15, length=100, cells=5, heat=tf.Heat(u=2000, ambient="10 C"))
    case = tf.Flowline(RICH, pipe, tf.Closed(), tf.Closed())
    start = tf.Initial("50 bara", "60 C", 0.04)
    instant, slow, brief = (
        case.transient(3000, 300, start, tf.SemiImplicit(relaxation_time=time))
        for time in (0, 300, 1e-6)
    )
    liquid = [
        run.holdup[:, 2] * run.liquid_density[:, 2] for run in (instant, slow, brief)
    ]
    assert liquid[2] == pytest.approx(liquid[0], rel=1e-5)
    assert liquid[1][-1] == pytest.approx(liquid[0][-1], rel=1e-3)
    assert 0.2 < (liquid[0][1] - liquid[1][1]) / (liquid[0][1] - liquid[0][0]) < 0.5
    assert slow.mass_error < 1e-13
