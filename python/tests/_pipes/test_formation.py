"""Rock and soil against Ramey's solution and the exact one for a cylinder."""

from pathlib import Path

import numpy as np
import pytest
from networks import drift, network
from scipy import integrate, special

import twofluid as tf

CP, K, ALPHA, DAY, BORE = 4000, 2.5, 1.2e-6, 86400, 0.2
WATER = tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3, sound_speed=1e6, cp=CP))


def time_function(time):
    """The rise of a cylinder's surface under a constant heat flow q, over q/2πk."""
    scaled = ALPHA * time / (BORE / 2) ** 2

    def term(log):
        u = np.exp(log)
        return (
            -np.expm1(-scaled * u**2)
            / (special.j1(u) ** 2 + special.y1(u) ** 2)
            / u**2
        )

    return 4 / np.pi**2 * integrate.quad(term, -20, 12, limit=200)[0]


def well(time, rate=2, cells=20):
    rock = tf.Formation(K, ALPHA, time)
    heat = tf.Heat({0: 360, 2000: 300}, formation=rock, inner=1e6)
    pipe = tf.Pipe(BORE, 2000, 90, cells=cells, heat=heat)
    inlet = tf.MassFlow(liquid=rate, temperature=360)
    return tf.Flowline(WATER, pipe, inlet, tf.Pressure(1e6))


def ramey(time, rate=2):
    """The wellhead's temperature above that of the rock there."""
    length = rate * CP * time_function(time) / (2 * np.pi * K)
    return 0.03 * length * -np.expm1(-2000 / length)


@pytest.mark.parametrize("days", [1, 10, 100, 1000])
def test_a_well_follows_ramey(days):
    found = well(days * DAY).steady().outlet_temperature - 300
    assert found == pytest.approx(ramey(days * DAY), rel=0.01)


def test_a_run_goes_on_from_the_flowing_time(tmp_path):
    well(10 * DAY, cells=8).save(tmp_path / "well.toml")
    run = tf.load(tmp_path / "well.toml").transient(90 * DAY, every=10 * DAY)
    expected = [ramey(10 * DAY + time) for time in run.time]
    assert run.outlet_temperature - 300 == pytest.approx(expected, rel=0.03)


def test_rock_gives_its_heat_back_to_a_well_that_is_shut_in(tmp_path):
    simulation = well(100 * DAY, cells=8).simulation()
    before = simulation.profile.temperature[-1]
    simulation.set("inlet", tf.Closed())
    simulation.advance(DAY)
    simulation.save(tmp_path / "well.nc")
    after = simulation.advance(9 * DAY).temperature[-1]
    assert tf.load(tmp_path / "well.nc").advance(9 * DAY).temperature[-1] == after
    # By superposition, without the heat that the water in the hole holds.
    rock = 360 - 0.03 * 1875
    left = (time_function(110 * DAY) - time_function(10 * DAY)) / time_function(
        100 * DAY
    )
    assert (after - rock) / (before - rock) == pytest.approx(left, rel=0.08)


def test_soil_keeps_its_steady_loss_and_slows_a_cooldown():
    def buried(soil):
        heat = tf.Heat(280, burial=1.5, soil=soil, inner=1e6)
        pipe = tf.Pipe(BORE, 100, cells=4, heat=heat)
        inlet = tf.MassFlow(liquid=50, temperature=330)
        return tf.Flowline(WATER, pipe, inlet, tf.Pressure(1e6))

    def left_after_a_day(line):
        simulation = line.simulation()
        simulation.set("inlet", tf.Closed())
        return (simulation.advance(DAY).temperature[0] - 280) / 50

    conductance, line = 2 * np.pi * 1.5 / np.arccosh(15), buried("soil")
    assert line.steady().heat_loss == pytest.approx(conductance * 5000, rel=2e-3)
    assert np.ptp(line.transient(3600).heat_loss) < 1e-3
    plain = np.exp(-conductance * DAY / (1000 * CP * np.pi * BORE**2 / 4))
    massless = left_after_a_day(buried(tf.Material(1.5, 1e-3, 1)))
    assert massless == pytest.approx(plain, rel=0.05)
    assert left_after_a_day(line) > 3 * plain


def test_a_tree_cools_with_the_heat_of_its_steel():
    tree = tf.Vessel.tree("100 L", "5 t", heat_loss=30, ambient=277)
    parts = {"tree": (tree,), "wing": (tf.Valve(50), "tree", "out")}
    feed = tf.MassFlow(liquid=5, temperature=337)
    net = network(
        WATER, parts | {"feed": (feed, None, "tree")}, out=tf.Pressure(1e6, 277)
    )
    assert drift(net.transient(10)) < 1e-8
    simulation = net.simulation()
    assert simulation.profile["tree"].heat_loss == pytest.approx(30 * 60, rel=0.01)
    simulation.set("feed", tf.Closed())
    constant = (5000 * 480 + 100 * CP) / 30
    left = (simulation.advance(constant)["tree"].temperature - 277) / 60
    assert left == pytest.approx(np.exp(-1), rel=0.05)


@pytest.mark.parametrize(
    "make, words",
    [
        (lambda: tf.Heat(300, u=5, formation=tf.Formation()), "Leave out formation"),
        (lambda: tf.Heat(300, current=1, formation=tf.Formation()), "Give one"),
        (lambda: tf.Heat(300, formation=2.5), "tf.Formation"),
        (lambda: tf.Formation(time=-1), "time"),
    ],
)
def test_a_bad_formation_is_refused(make, words):
    with pytest.raises(tf.InputError, match=words):
        make()


def test_a_buried_line_goes_on_from_a_checkpoint_that_has_no_soil():
    """The sample is of a steady line, saved by a release whose soil stored no heat."""
    simulation = tf.load(Path(__file__).parents[1] / "samples/checkpoint-1-buried.nc")
    saved = simulation.profile.temperature
    assert simulation.advance(3600).temperature == pytest.approx(saved, abs=0.01)

    # It is shut in at 2 h, and its soil must then be as warm as a new run's.
    heat = tf.Heat("4 C", layers=[tf.Layer("carbon_steel", "10 mm")], burial=1.0)
    feed = tf.MassFlow(tf.Schedule({7200: 10, 7260: 0}), "60 C")
    water = tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3, cp=CP))
    line = tf.Flowline(
        water, tf.Pipe(0.2, 5000, 0, cells=5, heat=heat), feed, tf.Pressure(1e6)
    )
    fresh = line.simulation()
    fresh.advance(simulation.time)
    cooled = fresh.advance(DAY).temperature
    assert simulation.advance(DAY).temperature == pytest.approx(cooled, abs=0.1)
    assert np.all(saved - cooled > 5)


def sealed(material, cells=3, rate=100, **heat):
    """Water at 350 K in a tube that 20 mm of a fluid parts from a casing at 300 K."""
    steel = tf.Layer(tf.Material(1e6, 7850, 480), "5 mm")
    layers = [steel, tf.Layer(material, "20 mm"), steel]
    wall = tf.Heat(300, layers=layers, inner=1e7, **heat)
    pipe = tf.Pipe(0.1, 1, 90, cells=cells, heat=wall)
    return tf.Flowline(WATER, pipe, tf.MassFlow(rate, 350), tf.Pressure(1e6))


@pytest.mark.parametrize("name", ["brine", "air"])
def test_a_sealed_fluid_convects_and_radiates_as_its_laws_say(name):
    fluid = tf.Layer(name, 1).material
    prandtl = fluid.viscosity * fluid.cp / fluid.conductivity
    grashof = (
        9.80665
        * fluid.expansion
        * 50
        * 0.02**3
        * (fluid.density / fluid.viscosity) ** 2
    )
    nusselt = 0.049 * (grashof * prandtl) ** (1 / 3) * prandtl**0.074
    loss = 2 * np.pi * nusselt * fluid.conductivity * 50 / np.log(0.15 / 0.11)
    if name == "air":
        grey = 1 / 0.8 + 0.11 / 0.15 * (1 / 0.8 - 1)
        loss += np.pi * 0.11 * 5.670374e-8 * (350**4 - 300**4) / grey
    line = sealed(name)
    assert line.steady().heat_loss == pytest.approx(loss, rel=1e-3)
    assert line.transient(60, 60).heat_loss[-1] == pytest.approx(loss, rel=1e-3)


def test_a_sealed_fluid_keeps_its_energy_and_survives_a_checkpoint(tmp_path):
    line = sealed("brine", rate=tf.Schedule({0: 1, 1: 0}))
    run = line.transient(600, 2)
    held = run.wall_heat + run.mass * CP * run.temperature.mean(axis=1)
    lost = integrate.trapezoid(run.outer_heat_loss[10:], run.time[10:])
    assert run.temperature[-1].max() < 340
    assert held[10] - held[-1] == pytest.approx(lost, rel=0.01)
    simulation = line.simulation()
    simulation.advance(100)
    simulation.save(tmp_path / "a.nc")
    later = tf.load(tmp_path / "a.nc").advance(100)
    assert np.array_equal(later.temperature, simulation.advance(100).temperature)


def test_a_sealed_fluid_needs_two_walls_and_its_properties():
    bare = tf.Heat(300, layers=[tf.Layer("carbon_steel", 0.01), tf.Layer("air", 0.02)])
    with pytest.raises(tf.InputError, match="Layer 2 of the wall is a fluid"):
        tf.Pipe(0.1, 10, heat=bare)
    with pytest.raises(tf.InputError, match="expansion"):
        tf.Material(0.6, 1000, 4000, viscosity="1 cP")
