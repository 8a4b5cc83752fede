import pickle
import traceback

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
        tasks = _dotnet._namespace("System").Threading.Tasks
        error = tasks.Task.FromException(error).Exception
    with pytest.raises(expected, match="^too steep$"), translate_errors():
        raise error


def test_other_exceptions_show_no_dotnet_traceback():
    with pytest.raises(tf.SolverError, match="FormatException") as caught:
        with translate_errors():
            _dotnet._namespace("System").Int32.Parse("ten")
    assert "at System." not in "".join(traceback.format_exception(caught.value))


def test_python_exceptions_pass_through():
    with pytest.raises(KeyError), translate_errors():
        raise KeyError("x")


def test_solver_error_pickles_with_its_partial_result():
    error = pickle.loads(pickle.dumps(tf.SolverError("stuck", partial=[1])))
    assert (str(error), error.partial) == ("stuck", [1])
