"""The ensemble Kalman twin."""

import shutil
import warnings
from pathlib import Path

import netCDF4
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import twofluid as tf
from stress import bands, plant
from twofluid._plant import kalman, members

SAMPLE = Path(__file__).parents[1] / "samples" / "twin-1.nc"
WATER = tf.Fluid.simple(liquid=tf.Liquid(1000, 1e-3, cp=4180))
PIPE = tf.Pipe(0.15, 2000, roughness=45e-6, cells=5, heat=tf.Heat("4 C", u=20))
LINE = tf.Flowline(WATER, PIPE, tf.MassFlow(30, "60 C"), tf.Pressure("10 bara"))
TAGS = {"FT": "rate", "PT": "inlet_pressure", "FT2": "outlet_rate"}


def export(minutes=240, roughness=1.5e-4):
    """Steady flow, with the pressure of Darcy's and Colebrook's laws."""
    speed, darcy = 0.03 / (np.pi / 4 * 0.15**2), 0.02
    for _ in range(30):
        term = roughness / 0.15 / 3.7 + 2.51 / (1e6 * speed * 0.15 * darcy**0.5)
        darcy = (2 * np.log10(term)) ** -2
    pressure = 10 + darcy * 2000 / 0.15 * 500 * speed**2 / 1e5
    noise = np.random.default_rng(minutes).normal(size=(3, minutes // 2))
    columns = {
        "FT (t/h)": 108 + 0.3 * noise[0],
        "PT (bara)": pressure + 0.01 * noise[1],
        "FT2 (t/h)": 108 + 0.5 * noise[2],
    }
    dates = pd.date_range("2025-03-01", periods=minutes // 2, freq="2min")
    return pd.DataFrame(columns, dates)


def small(**options):
    return tf.Twin(LINE, TAGS, ["roughness"], **{"members": 8} | options)


def test_the_analysis_is_kalmans_for_a_linear_model():
    random = np.random.default_rng(0)
    ensemble, gauges = random.normal(size=(30, 3)), random.normal(size=(2, 3))
    measured, noise, prior = np.array([0.5, -0.3]), np.array([2, 3]), np.cov(ensemble.T)
    gain = prior @ gauges.T @ np.linalg.inv(gauges @ prior @ gauges.T + np.diag(noise))
    mean = ensemble.mean(axis=0)
    found = kalman.analyse(ensemble, ensemble @ gauges.T, measured, noise)
    assert found.mean(axis=0) == pytest.approx(mean + gain @ (measured - gauges @ mean))
    assert np.cov(found.T) == pytest.approx(prior - gain @ gauges @ prior)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(st.integers(0, 1000), st.floats(0, 1e7))
def test_any_correction_leaves_a_physical_state(seed, size):
    random, names = np.random.default_rng(seed), ["pressure", "holdup", "water_holdup"]
    before = random.uniform(size=(6, 3)) * [1e6, 1, 1]
    before[:, 2] *= before[:, 1]
    states = before + size * random.normal(size=before.shape)
    members.keep_physical({f"\n{name}": 1 for name in names}, states, before)
    pressure, holdup, water = states.T
    assert np.all((pressure > 0) & (0 <= water) & (water <= holdup) & (holdup <= 1))


def test_a_twin_learns_a_faulty_record_and_sees_what_no_gauge_shows():
    truth = plant.exact(8)
    twin = plant.follow(plant.measured(truth, 1), members=10)
    assert twin.estimates["roughness"] == pytest.approx(150e-6, rel=0.1)
    assert twin.estimates["u"] == pytest.approx(12, rel=0.05)
    assert twin.alarms.empty and {"wild", "frozen"} == set(twin.flags.kind)
    inventory = twin.now["liquid_inventory"]
    assert inventory["median"] == pytest.approx(truth.inventory.iloc[-1], rel=0.005)
    ahead = twin.forecast("8 h", {"FT-101": "54 t/h"})
    steady = plant.line(**plant.TRUTH).replace(inlet=tf.MassFlow(15, "60 C")).steady()
    margin = ahead["hydrate_margin"].iloc[-1]
    subcooling = steady.assurance().subcooling.max()
    assert margin.high - 4 < margin.low < -subcooling < margin.high
    assert margin["median"] == pytest.approx(-subcooling, abs=0.3)
    assert len(ahead.plot().axes) == 6 and twin.time == 8 * 3600


@pytest.mark.parametrize("column, change", [("FT2 (t/h)", -3.24), ("PT (bara)", 0.5)])
def test_a_leak_and_a_restriction_are_flagged(column, change):
    data, twin = export(720), small()
    growth = np.linspace(0, 1, 180) if "PT" in column else 1
    data.loc[data.index[180:], column] += change * growth
    twin.update(data)
    first = twin.alarms.iloc[0]
    assert first.start > 6 * 3600 and first.tag in (column.split()[0], "roughness")
    assert first.message in repr(twin)


def test_rows_may_come_singly_overlap_and_lack_readings():
    data, twin = export(50), small()
    data.iloc[8:14, 0] = data.iloc[12:16, 1] = np.nan
    data.iloc[18, 0] = data.iloc[20, 1] = 900
    for time, row in data.iterrows():
        twin.update({"Time": time, **row})
    assert twin.estimates["roughness"] == pytest.approx(1.5e-4, rel=0.1)
    assert twin.flags[["tag", "kind"]].values.tolist() == [
        ["FT", "wild"],
        ["PT", "wild"],
    ]
    with pytest.warns(UserWarning, match="no reading later"):
        assert twin.update(data).empty


def test_workers_and_a_saved_file_give_the_same_numbers(tmp_path):
    data, one, two = export(60), small(workers=1), small(workers=2)
    one.update(data[:15])
    two.update(data[:15])
    two.save(tmp_path / "twin.nc")
    two = tf.load(tmp_path / "twin.nc")
    assert one.update(data[10:]).equals(two.update(data[15:]))
    assert one.now["inlet_pressure"].equals(two.now["inlet_pressure"])


def test_a_stored_twin_goes_on_and_a_changed_one_is_refused(tmp_path):
    twin = tf.load(SAMPLE)
    assert twin.time == 28 * 60
    twin.update(export(60))
    assert twin.estimates["roughness"] == pytest.approx(1.5e-4, rel=0.1)
    path = shutil.copy(SAMPLE, tmp_path)
    for change, message in ({"memory": "{}"}, "damaged"), (
        {"format_version": 7},
        "newer",
    ):
        with netCDF4.Dataset(path, "a") as file:
            file.setncatts(change)
        with pytest.raises(tf.InputError, match=message):
            tf.load(path)


def test_an_unmetered_well_has_its_rate_under_the_models_own_schedule():
    def field(index):
        net, opening = tf.Network(WATER), tf.Schedule({600: 0.4, 900: 0.8})
        net.add("well", tf.Well("30 bara", "60 C", index), end="head")
        net.add("choke", tf.Valve(100, opening=opening), "head", "tee")
        net.add("line", PIPE, "tee", "out")
        net.boundary("out", tf.Pressure("10 bara"))
        return net

    run = field(4e-5).transient(1800, 60)
    noise = np.random.default_rng(0).normal(0, 0.02, 31)
    data = {"t (s)": run.time, "PT (bara)": run["head"].get("pressure", "bara") + noise}
    fit, tags = ["well.productivity_index"], {"PT": "head.pressure"}
    twin = tf.Twin(field(2.5e-5), tags, fit, {"PT": "0.02 bar"}, members=10)
    twin.update(data)
    rate = twin.now["well.rate"]
    assert rate["median"] == pytest.approx(run["well"].rate[-1], rel=0.01)
    shut = twin.forecast("10 min", {"choke.opening": tf.Schedule({0: 0.8, 120: 0.4})})
    assert shut["well.rate"]["median"].iloc[-1] == pytest.approx(
        run["well"].rate[0], rel=0.01
    )


def test_bad_input_is_refused_and_loses_nothing():
    twin, data = small(), export(20)
    with pytest.raises(tf.InputError, match="no state yet"):
        twin.forecast("1 h")
    with pytest.raises(tf.InputError, match="'PT' has no unit.*bara"):
        twin.update(data.rename(columns={"PT (bara)": "PT"}))
    with pytest.raises(tf.InputError, match="'FT2'.*FT3"):
        twin.update(data.rename(columns={"FT2 (t/h)": "FT3 (t/h)"}))
    assert twin.update(data).equals(small().update(data))
    with pytest.raises(tf.InputError, match="no boundary value"):
        twin.forecast("1 h", {"PT": "12 bara"})
    with pytest.raises(tf.InputError, match="sigma"):
        small(sigma={"TT": 1})


def test_the_bands_hold_the_truth_of_a_finer_mesh_with_other_closures():
    found = pd.DataFrame(bands.trial(2)).set_index("result")
    assert found.held.all() and not found["by members alone"]["hydrate_margin"].any()


def test_the_bands_warn_of_what_they_cannot_know():
    data, twin = export(540), small()
    twin.update(data[:150])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        full = twin.now["liquid_inventory"]
    assert full.to_numpy() == pytest.approx(PIPE.volume)
    with pytest.warns(RuntimeWarning, match="heat loss as exact.*Add 'u' to fit"):
        twin.now["outlet_temperature"]
    twin.update(data.assign(**{"FT2 (t/h)": data["FT2 (t/h)"] - 5}))
    with pytest.warns(RuntimeWarning, match="does not explain the plant.*FT2 reads"):
        twin.forecast("1 h")["inlet_pressure"]
