"""The notebooks run, and are stored with their figures."""

import re

import nbformat
import pytest
from matplotlib import rc_params_from_file

from tools import notebooks
from twofluid._base import plotstyle

every_notebook = pytest.mark.parametrize(
    "path", notebooks.NOTEBOOKS, ids=lambda path: path.stem
)


def figures(outputs):
    images = (output.get("data", {}).get("image/png") for output in outputs)
    return [image for image in images if image]


def named(number):
    (path,) = notebooks.FOLDER.glob(f"{number:02}-*.ipynb")
    return path


@pytest.mark.parametrize("path", notebooks.LESSONS, ids=lambda path: path.stem)
def test_a_notebook_runs_without_warnings_and_draws_each_figure_once(path):
    notebook = notebooks.read(path)
    has_slider = path == named(3)
    if has_slider:
        notebook.cells.append(nbformat.v4.new_code_cell("rate.value = 30"))
    notebooks.execute(notebook)
    assert not notebooks.complaints(notebook)
    drawn = figures(notebooks.outputs(notebook))
    assert drawn and len(set(drawn)) == len(drawn)
    if has_slider:
        assert figures(notebook.cells[-1].outputs)


@pytest.mark.parametrize("number", [11, 12])
def test_without_the_data_a_notebook_says_where_it_is_published(number, tmp_path):
    notebook = notebooks.read(named(number))
    notebooks.execute(notebook, TWOFLUID_SHARED=str(tmp_path))
    outputs = notebooks.outputs(notebook)
    assert re.search("absent.*published", "".join(o.get("text", "") for o in outputs))
    assert figures(outputs)


def test_a_progress_bar_works_in_a_kernel_and_only_warnings_are_kept():
    run = """import twofluid as tf, warnings
pipe, gas = tf.Pipe(0.2, 100, cells=4), tf.Fluid({"methane": 1})
line = tf.Flowline(gas, pipe, tf.MassFlow(1, 300), tf.Pressure(50e5))
run = line.transient(10, progress=True)"""
    cells = [nbformat.v4.new_code_cell(code) for code in (run, "warnings.warn('Mind')")]
    notebook = notebooks.execute(nbformat.v4.new_notebook(cells=cells))
    assert not notebook.cells[0].outputs
    (complaint,) = notebooks.complaints(notebook)
    assert "Mind" in complaint


@every_notebook
def test_a_notebook_is_stored_executed_and_listed(path):
    notebook = notebooks.read(path)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert figures(notebooks.outputs(notebook))
    assert not notebooks.complaints(notebook)
    assert not any(re.search(r"\._[a-z]", cell.source) for cell in code)
    assert f"({path.name})" in (notebooks.FOLDER / "README.md").read_text("utf-8")


def test_the_notebooks_own_plots_have_the_packages_colours():
    cycle = rc_params_from_file(notebooks.FOLDER / "matplotlibrc")["axes.prop_cycle"]
    assert tuple(cycle.by_key()["color"]) == plotstyle.PALETTE
