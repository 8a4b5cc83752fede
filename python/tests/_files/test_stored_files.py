"""Files that an earlier release wrote. Nothing here depends on today's numerics.

Once released, a sample never changes. To write any that are missing for the present
format versions, run ``python -m _files.test_stored_files`` in python/tests.
"""

import shutil
from pathlib import Path

import netCDF4
import numpy as np
import pytest
from features import RUNS
from hypothesis import given, settings
from hypothesis import strategies as st
from mutation import mutations, refusal_allowed

import twofluid as tf
from twofluid._files.version import FORMATS
from twofluid._results.variables import CODES

SAMPLES = Path(__file__).parents[1] / "samples"
CHECKPOINTS = (
    "water,slugs and a pig,explicit,water hammer,components,films,gathering,gas lift,"
    "compressor,pig route,boiling,inhibitor,gel,growing wax,relaxation"
)
RESULTS = "slugs and a pig,mixing,gas lift,compressor,boiling,inhibitor,gel,growing wax"


def stored(kind):
    paths = sorted(SAMPLES.glob(f"{kind}-*.nc"))
    return pytest.mark.parametrize("path", paths, ids=[path.stem for path in paths])


def test_a_case_opens():
    line = tf.load(SAMPLES / "case-1.toml")
    assert line.pipe.length == 40 and line.run_settings["duration"] == "2 s"
    assert line.inlet.liquid == tf.Schedule({0: 5, 1: 4})
    assert line.run_settings["pigs"] == [tf.Pig(1)]


@stored("result")
def test_a_result_gives_every_number_in_its_file(path):
    run = tf.load(path)
    with netCDF4.Dataset(path) as file:
        for key, variable in file.variables.items():
            name, _, part = key.partition("@")
            values = variable[...].data
            if variable.dimensions[0].endswith("_row"):
                table, column = name.split(".")
                if table == "slugs" and column in run.slugs:
                    assert np.array_equal(run.slugs[column], values)
            elif name.startswith("state_"):  # kept for initial=, and not shown
                pipe, parts = run._record.pipes.get(part), run._record.parts
                kept = pipe.values[name] if pipe else parts.values[f"{part}.{name}"]
                assert np.array_equal(kept, values), key
            elif name in CODES:
                found = np.char.lower(
                    (run[part] if part else run).get(name).astype(str)
                )
                meanings = np.array(variable.flag_meanings.split())
                assert np.array_equal(found, meanings[values.astype(int)])
            elif variable.dimensions[0] == "time" and part:
                assert np.array_equal(run[part].get(name), values), key
            elif variable.dimensions[0] == "time" and isinstance(run, tf.History):
                assert np.array_equal(run.get(name), values), key
    assert run.mass_error < 1e-9


@stored("checkpoint")
def test_a_checkpoint_goes_on_from_its_state_and_not_from_the_start(path, tmp_path):
    simulation = tf.load(path)
    with netCDF4.Dataset(path) as file:
        assert simulation.time == file.time > 0
        (tmp_path / "case.toml").write_text(file.case)
    model = tf.load(tmp_path / "case.toml")
    start, saved = model.simulation(**model.run_settings).profile, simulation.profile
    after = simulation.advance(simulation.time / 1e4)
    states = ("pressure", "holdup", "temperature", "wall_t", "gas_composition", "mass")
    compared = 0
    for part, before in saved._pipes().items():
        for name in before._values:
            if name.startswith(states):
                moved = np.abs(before.get(name) - start._pipes()[part].get(name)).max()
                jump = np.abs(after._pipes()[part].get(name) - before.get(name)).max()
                assert jump <= 0.2 * moved + 1e-3 * np.max(before.get(name)), name
                compared += moved > 1e-3 * np.max(before.get(name))
    assert compared
    later = simulation.advance(simulation.time / 10)
    if isinstance(later, tf.Profile):
        gained = (later.inlet_rate - later.outlet_rate) * (later.time - after.time)
        assert later.mass == pytest.approx(after.mass + gained, rel=1e-4)


def test_a_study_resumes_without_running_a_case(tmp_path):
    path = shutil.copy(SAMPLES / "study-1.jsonl", tmp_path)
    found = tf.sweep(lambda x: 1 / 0, x=[1, 2], resume=path)
    assert found["powers"].values.tolist() == [[1, 1], [2, 4]]


@pytest.mark.parametrize("kind", ["result", "checkpoint"])
def test_a_newer_format_is_refused_by_name(kind, tmp_path):
    path = shutil.copy(SAMPLES / f"{kind}-1-slugs-and-a-pig.nc", tmp_path)
    with netCDF4.Dataset(path, "a") as file:
        file.format_version, file.twofluid_version = np.int32(7), "9.1"
    message = f"pig.nc: This {kind} file .* version 7, from TwoFluid 9.1"
    with pytest.raises(tf.InputError, match=message):
        tf.load(path)


@settings(max_examples=100)
@given(st.sampled_from(sorted(SAMPLES.glob("*-1-[msw]*.nc"))), st.data())
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, sample, data):
    whole = bytearray(sample.read_bytes())
    if data.draw(st.booleans()):
        whole = data.draw(mutations(bytes(whole)))
    else:
        whole[data.draw(st.integers(0, len(whole) - 1))] = data.draw(
            st.integers(0, 255)
        )
    path = tmp_path_factory.getbasetemp() / "damaged.nc"
    path.write_bytes(whole)
    with refusal_allowed():
        assert repr(tf.load(path))


def write_missing():
    for kind, names in ("checkpoint", CHECKPOINTS), ("result", RESULTS):
        for name in names.split(","):
            path = SAMPLES / f"{kind}-{FORMATS[kind]}-{name.replace(' ', '-')}.nc"
            model, start, time = RUNS[name]()
            if path.exists():
                continue
            if kind == "result":
                model.transient(2 * time, 2 * time, **start).save(path)
            else:
                simulation = model.simulation(**start)
                simulation.advance(time)
                simulation.save(path)
    path = SAMPLES / f"study-{FORMATS['study']}.jsonl"
    tf.sweep(lambda x: {"powers": [x, x * x]}, x=[1, 2], resume=path, workers=1)


if __name__ == "__main__":
    write_missing()
