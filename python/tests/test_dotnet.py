import importlib.util
import os
import pickle
import subprocess
import sys
import textwrap
import traceback
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import twofluid as tf
from twofluid import _dotnet
from twofluid._dotnet import core, to_net, to_net_ints, to_numpy, translate_errors


@given(st.lists(st.floats()))
def test_doubles_cross_unchanged(values):
    array = to_net(values)
    np.testing.assert_array_equal(list(array), values)
    np.testing.assert_array_equal(to_numpy(array), values)
    assert to_numpy(array).dtype == np.float64


@given(st.lists(st.integers(-(2**31), 2**31 - 1)))
def test_integers_cross_unchanged(values):
    array = to_net_ints(values)
    assert list(array) == to_numpy(array).tolist() == values
    assert to_numpy(array).dtype == np.int32


def test_any_layout_is_flattened_by_rows():
    grid = np.arange(6.0).reshape(2, 3)
    assert list(to_net(grid.T)) == [0, 3, 1, 4, 2, 5]
    assert list(to_net(grid[:, 1])) == [1, 4]
    assert list(to_net(np.broadcast_to(2, 3))) == [2, 2, 2]
    assert list(to_net(7)) == [7]


def test_results_do_not_alias_the_solver():
    array = to_net([1, 2])
    values = to_numpy(array)
    array[0] = 5.0
    assert values.tolist() == [1, 2]


@pytest.mark.parametrize("names", [[], ["C1", "Bøe"]])
def test_strings_cross_unchanged(names):
    assert list(_dotnet.to_net_strings(iter(names))) == names


@pytest.mark.parametrize("wrapped", [False, True])
@pytest.mark.parametrize(
    "name, expected",
    [("InputException", tf.InputError), ("SolverException", tf.SolverError)],
)
def test_exceptions_keep_their_message(name, expected, wrapped):
    error = core(name)("too steep")
    if wrapped:
        error = (
            _dotnet._type("System", "Threading.Tasks.Task")
            .FromException(error)
            .Exception
        )
    with pytest.raises(expected, match="^too steep$"), translate_errors():
        raise error


def test_other_exceptions_show_no_dotnet_traceback():
    with pytest.raises(tf.SolverError, match="FormatException") as caught:
        with translate_errors():
            _dotnet._type("System", "Int32").Parse("ten")
    assert "at System." not in "".join(traceback.format_exception(caught.value))


def test_python_exceptions_pass_through():
    with pytest.raises(KeyError), translate_errors():
        raise KeyError("x")


def test_solver_error_pickles_with_its_partial_result():
    error = pickle.loads(pickle.dumps(tf.SolverError("stuck", partial=[1])))
    assert (str(error), error.partial) == ("stuck", [1])


def run_alone(code, cwd=None, **variables):
    env = os.environ | {"PYTHONPATH": str(Path(tf.__file__).parents[1])} | variables
    command = [sys.executable, "-c", textwrap.dedent(code)]
    done = subprocess.run(
        command, cwd=cwd, env=env, capture_output=True, text=True, timeout=60
    )
    return done.stdout + done.stderr


def test_import_starts_nothing_heavy():
    code = """
        import sys, twofluid
        heavy = {"clr", "matplotlib", "pandas", "pint", "scipy", "xarray"}
        print(heavy & set(sys.modules))
    """
    assert run_alone(code) == "set()\n"


def test_threads_start_the_runtime_together_beside_a_namesake(tmp_path):
    (tmp_path / "TwoFluid").mkdir()
    code = """
        from concurrent.futures import ThreadPoolExecutor
        from twofluid._dotnet import core
        with ThreadPoolExecutor(8) as pool:
            list(pool.map(lambda i: core("InputException")(str(i)), range(8)))
        print(core("SolverException")("after").Message)
    """
    assert run_alone(code, cwd=tmp_path) == "after\n"


def test_without_dotnet_a_wheel_works_and_a_checkout_explains():
    code = (
        "from twofluid._dotnet import core; print(core('InputException')('Up').Message)"
    )
    said = run_alone(code, PATH="", DOTNET_ROOT="")
    if (_dotnet._ASSEMBLIES / "dotnet").is_dir():
        assert said == "Up\n"
    else:
        assert "No .NET runtime was found" in said


with_pythonnet = pytest.mark.skipif(
    not importlib.util.find_spec("pythonnet"), reason="needs the pythonnet package"
)
CALCULATE = "print(round(tf.Fluid({'C1': 1}).flash(1e5, 300).gas.density, 2))"
USE_CLR = "import clr, System; print(System.Environment.Version.Major >= 10)"


@with_pythonnet
@pytest.mark.parametrize("steps", [(USE_CLR, CALCULATE), (CALCULATE, USE_CLR)])
def test_import_clr_works_before_and_after_the_first_calculation(steps):
    """A wheel does so on its own runtime. Methane as an ideal gas has 0.643 kg/m3."""
    is_wheel = (_dotnet._ASSEMBLIES / "dotnet").is_dir()
    no_dotnet = {"PATH": "", "DOTNET_ROOT": ""} if is_wheel else {}
    said = run_alone("\n".join(["import twofluid as tf", *steps]), **no_dotnet)
    assert sorted(said.split()) == ["0.64", "True"]


@with_pythonnet
def test_import_clr_may_come_first_if_the_environment_names_the_runtime():
    code = "\n".join([USE_CLR, "import twofluid as tf", CALCULATE])
    root = str(_dotnet._dotnet_root())
    said = run_alone(code, PYTHONNET_RUNTIME="coreclr", DOTNET_ROOT=root, PATH="")
    assert said.split() == ["True", "0.64"]


@with_pythonnet
def test_a_process_that_started_mono_is_told_what_to_do():
    code = "\n".join(
        ["import clr", "print('Mono')", "import twofluid as tf", CALCULATE]
    )
    said = run_alone(code, PYTHONNET_RUNTIME="mono")
    if not said.startswith("Mono"):
        pytest.skip("needs Mono")
    assert "put `import twofluid` before `import clr`" in said


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_process_is_refused_and_does_not_hang():
    code = """
        import multiprocessing
        from twofluid._dotnet import to_net
        to_net([1.0])
        with multiprocessing.get_context("fork").Pool(1) as pool:
            pool.apply(to_net, [1.0])
    """
    assert 'get_context("spawn")' in run_alone(code)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_ending_a_forked_process_spares_its_parent():
    code = """
        import multiprocessing, time
        from twofluid._dotnet import to_net
        to_net([1.0])
        child = multiprocessing.get_context("fork").Process(
            target=time.sleep, args=[30]
        )
        child.start()
        child.terminate()
        child.join()
        print(child.exitcode, to_net([1.0]).Length)
    """
    assert run_alone(code) == "-15 1\n"
