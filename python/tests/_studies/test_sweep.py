import _thread
import json
import os
import pickle
import threading
import time
import warnings

import numpy as np
import pytest
import xarray
from hypothesis import given
from hypothesis import strategies as st
from lines import CONDENSATE, hilly_line

import twofluid as tf

LINE = hilly_line(cells=20)


def at(rate):
    return LINE.replace(inlet=LINE.inlet.replace(rate=rate))


def drop(rate):
    return {"drop": at(rate).steady().pressure_drop}


@given(
    st.lists(st.integers(-9, 9), min_size=1, max_size=4),
    st.lists(st.floats(-9, 9), min_size=1, max_size=4),
    st.integers(1, 4),
)
def test_every_combination_lands_in_its_place(a, b, workers):
    found = tf.sweep(lambda a, b: {"y": 100 * a + b}, a=a, b=b, workers=workers)
    assert found.y.dims == ("a", "b")
    assert np.array_equal(found.y, np.add.outer(100 * np.array(a), b))


def test_all_cores_work_at_once_by_default():
    cores = tf._studies.workers.thread_count(None, None)
    meeting = threading.Barrier(cores, timeout=20)
    found = tf.sweep(lambda x: {"place": meeting.wait()}, x=range(cores))
    assert sorted(found.place.values) == list(range(cores))


def test_numbers_do_not_depend_on_the_workers():
    def case(rate, fluid):
        line = at(rate).replace(fluid=fluid)
        return {"p": line.transient(20, every=10).pressure}

    rates = [4, 8, 12, 16]
    fresh = pickle.loads(pickle.dumps(CONDENSATE))
    many = tf.sweep(case, rate=rates[::-1], fluid=fresh, workers=4).sel(rate=rates)
    assert many.identical(tf.sweep(case, rate=rates, fluid=CONDENSATE, workers=1))


def test_axes_take_labels_text_objects_and_single_values(tmp_path):
    def case(size, pipe, word, scale):
        return {"y": size * pipe.length * scale, "word": word.upper(), "n": [1] * size}

    pipes = [tf.Pipe(0.1, length=length, cells=2) for length in (10, 20)]
    sizes = {"small": 1, "big": 2}
    found = tf.sweep(case, size=sizes, pipe=pipes, word=iter("ab"), scale=3)
    assert found.y.sel(size="big", word="a").values.tolist() == [60, 120]
    assert found.word_result.values[0, 0].tolist() == ["A", "B"]
    assert np.array_equal(found.n.values[0, 0, 0], [1, np.nan], equal_nan=True)
    found.to_netcdf(tmp_path / "study.nc")
    assert xarray.load_dataset(tmp_path / "study.nc").equals(found)


def test_a_profile_keeps_its_distances_and_units():
    found = tf.sweep(lambda rate: at(rate).steady(), rate=[5, "36 t/h"])
    assert found.pressure.dims == ("rate", "distance")
    assert found.pressure.units == "Pa"
    assert np.array_equal(found.distance, LINE.pipe.cell_distance)
    assert found.inlet_rate.values == pytest.approx([5, 10])


def test_a_failed_case_is_recorded_and_the_rest_run():
    returns = [{"y": 1}, None, {"y": [1, 2]}, {"y": object()}, {"y": None}, {"y": 2}]
    with pytest.warns(RuntimeWarning, match="4 of 7 cases failed"):
        found = tf.sweep(lambda i: returns[i], i=range(7))
    assert found.failed.values.tolist() == [0, 1, 1, 1, 0, 0, 1]
    assert found.failure.values[6] == "IndexError: list index out of range"
    assert found.y.dropna("i").values.tolist() == [1, 2]


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({}, "nothing to vary"),
        ({"rate": []}, "no values"),
        ({"rates": [1]}, "is given rates"),
        ({"rate": [1], "workers": 0}, "workers"),
        ({"rate": [1], "client": [1, 2]}, "client must be"),
        ({"rate": [1], "progress": "yes"}, "progress"),
        ({"rate": [1], "resume": "no/such/folder"}, "no folder"),
        ({"rate": range(9000), "b": range(9000)}, "monte_carlo"),
        ({"rate": range(10**12)}, "monte_carlo"),
    ],
)
def test_mistakes_are_refused_before_any_case(arguments, message):
    with pytest.raises(tf.InputError, match=message):
        tf.sweep(drop, **arguments)


def test_cases_show_no_progress_bars(capsys):
    def case(rate):
        return {"steps": at(rate).transient(5, progress=True).steps}

    tf.sweep(case, rate=[5, 6], progress=False)
    assert capsys.readouterr().err == ""
    tf.sweep(case, rate=[5, 6], progress=True)
    shown = capsys.readouterr().err
    assert "2 cases" in shown and "Simulating" not in shown


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_keeps_what_was_computed_and_the_study_resumes(workers, tmp_path):
    ran, ended = [], threading.Event()

    def case(x):
        if x == 5 and not ended.is_set():
            try:
                _thread.interrupt_main()
                LINE.transient("1000 d")
            finally:
                ended.set()
        ran.append(x)
        return {"y": x / 7, "row": np.arange(3) * x, "even": x % 2 == 0}

    options = dict(x=range(6), workers=workers, resume=tmp_path / "study.jsonl")
    with pytest.raises(KeyboardInterrupt) as stopped:
        tf.sweep(case, **options)
    assert ended.wait(20)
    assert stopped.value.partial.y.values[:5].tolist() == [x / 7 for x in range(5)]
    assert "stopped" in stopped.value.partial.failure.values[5]
    whole = tf.sweep(case, **options)
    assert sorted(ran) == list(range(6))
    assert whole.identical(tf.sweep(case, x=range(6)))


def test_a_file_cut_anywhere_after_its_header_loses_only_the_cut_cases(tmp_path):
    path, ran = tmp_path / "study.jsonl", []

    def case(x):
        ran.append(x)
        return {"y": x / 3}

    whole = tf.sweep(case, x=[1, 2, 3], resume=path)
    text = path.read_bytes()
    for size in range(text.index(b"\n"), len(text), 17):
        path.write_bytes(text[:size])
        ran.clear()
        for _ in range(2):
            assert tf.sweep(case, x=[1, 2, 3], resume=path).identical(whole)
        assert len(ran) == 3 - text[:size].count(b'""}')


def test_resuming_runs_new_and_failed_cases_and_tells_inputs_apart(tmp_path):
    path, ran = tmp_path / "study.jsonl", []

    def case(x, pipe):
        ran.append(x)
        return {"y": float(pipe.elevation[20]) / x}

    flat = tf.Pipe(0.1, distance=np.arange(40) * 9.0, elevation=np.zeros(40))
    bump = flat.replace(elevation=np.eye(40)[20])
    with pytest.warns(RuntimeWarning):
        for xs in [0, 1], [0, 1.0, 2]:
            tf.sweep(case, x=xs, pipe=flat.replace(), resume=path, workers=1)
    assert ran == [0, 1, 0, 2]
    assert tf.sweep(case, x=[1], pipe=bump, resume=path).y == 1


@pytest.mark.parametrize(
    "header, message",
    [
        ("my notes", "not a study's file"),
        ({"twofluid_file": "study", "arguments": ["u"]}, "a study of"),
        ({"twofluid_file": "study", "format_version": 99}, "newer format"),
    ],
)
def test_another_file_is_left_alone(header, message, tmp_path):
    path = tmp_path / "file"
    path.write_text(json.dumps(header))
    with pytest.raises(tf.InputError, match=message):
        tf.sweep(drop, rate=[5], resume=path)
    assert json.loads(path.read_text()) == header


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    distributed = pytest.importorskip("distributed")
    import dask

    source = os.path.dirname(os.path.dirname(tf.__file__))
    with dask.config.set({"distributed.scheduler.allowed-failures": 0}):
        with distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
            local_directory=str(tmp_path_factory.mktemp("dask")),
            env={"PYTHONPATH": source},
        ) as cluster, distributed.Client(cluster) as made:
            yield made
            # Closing has no time limit of its own, and may catch a worker restarting.
            made.close(timeout=60)
            cluster.close(timeout=60)


def watchdog(seconds=150):
    """A function for `progress` that fails a study which has stuck."""
    deadline = time.monotonic() + seconds

    def check(done):
        assert time.monotonic() < deadline, f"The study is stuck at {done:.0%}."

    return check


def test_a_cluster_without_workers_says_so_and_can_be_left(monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr("twofluid._studies.workers._PATIENCE_SECONDS", 0)
    local = dict(host="127.0.0.1", dashboard_address=None)
    local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with distributed.LocalCluster(n_workers=0, **local) as cluster:
        with distributed.Client(cluster) as idle, warnings.catch_warnings():
            warnings.filterwarnings("error", "The cluster has no workers")
            with pytest.raises(RuntimeWarning):
                tf.sweep(lambda x: {"y": x}, idle, x=[1], progress=watchdog())


def test_a_twins_members_give_the_same_numbers_on_a_cluster(client):
    data = {"time (s)": [0, 60, 120], "FT (kg/s)": [9, 10, 11]}
    data["PT (bara)"] = [LINE.steady().get("inlet_pressure", "bara")] * 3
    tags, found = {"FT": "rate", "PT": "inlet_pressure"}, []
    for where in {"workers": 1}, {"client": client}:
        twin = tf.Twin(LINE, tags, ["roughness"], members=5, **where)
        found.append([twin.update(data), twin.forecast("5 min")["inlet_pressure"]])
    assert all(here.equals(there) for here, there in zip(*found))


def test_a_cluster_gives_the_same_numbers_though_a_worker_is_killed(client, tmp_path):
    line, rates, killed = LINE, np.linspace(4, 16, 64), tmp_path / "killed"

    def case(rate):
        if rate == rates[20] and not killed.exists():
            killed.touch()
            os._exit(1)
        profile = line.replace(inlet=line.inlet.replace(rate=rate)).steady()
        return {"drop": profile.pressure_drop, "process": os.getpid()}

    before = set(client.run(os.getpid).values())
    found = tf.sweep(case, client, rate=rates, progress=watchdog())
    assert killed.exists() and before - set(client.run(os.getpid).values())
    assert os.getpid() not in found.process and not found.failed.any()
    assert np.array_equal(found["drop"], tf.sweep(drop, rate=rates)["drop"])


def test_only_the_case_that_ends_its_worker_fails(client):
    with pytest.warns(RuntimeWarning, match="1 of 32"):
        found = tf.sweep(
            lambda x: os._exit(1) if x == 7 else {"y": x},
            client,
            x=range(32),
            progress=watchdog(),
        )
    assert "KilledWorker" in found.failure.values[7]
    assert found.y.sum() == sum(range(32)) - 7


def test_what_cannot_travel_is_explained(client):
    lock = threading.Lock()
    with pytest.raises(tf.InputError, match="cannot be sent"):
        tf.sweep(lambda x: {"y": lock.locked()}, client, x=[1])
