"""Run the notebooks and store their outputs, or check their code with flake8."""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

CHECKOUT = Path(__file__).resolve().parents[1]
FOLDER = CHECKOUT / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))
# From number 15 on, a notebook is a whole study, which takes too long for the tests.
LESSONS = [path for path in NOTEBOOKS if int(path.name[:2]) < 15]
_WIDGET = "application/vnd.jupyter.widget-view+json"
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


class _Client(NotebookClient):
    def handle_comm_msg(self, *_: Any, **__: Any) -> None:
        """Emulate no widgets, so that what one shows becomes its cell's output."""


def read(path: Path) -> Any:
    """A notebook, as stored."""
    return nbformat.read(path, as_version=4)


def execute(notebook: Any, **environment: str) -> Any:
    """Run a notebook in place, in this interpreter and with this checkout's package.

    What would differ from run to run is left out: times, progress bars and widgets.
    """
    os.environ.setdefault("PYDEVD_DISABLE_FILE_VALIDATION", "1")  # Or each start warns.
    # With no folders to search, "python3" is the running interpreter.
    kernels = KernelSpecManager(kernel_dirs=[])
    client = _Client(
        notebook,
        km=AsyncKernelManager(kernel_name="python3", kernel_spec_manager=kernels),
        timeout=600,
        record_timing=False,
        store_widget_state=False,
    )
    variables = os.environ | {
        "PYTHONPATH": str(CHECKOUT / "python"),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    }
    client.execute(cwd=str(FOLDER), env=variables | environment, cleanup_kc=True)
    notebook.metadata = nbformat.from_dict(_METADATA)
    for cell in _code(notebook):
        cell.outputs = _lasting(cell.outputs)
    return notebook


def outputs(notebook: Any) -> list[Any]:
    """The outputs of all cells."""
    return [output for cell in _code(notebook) for output in cell.outputs]


def complaints(notebook: Any) -> list[str]:
    """What the cells wrote to standard error, such as warnings."""
    return [each.text for each in outputs(notebook) if each.get("name") == "stderr"]


def _code(notebook: Any) -> list[Any]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def _lasting(shown: list[Any]) -> list[Any]:
    """These outputs without widgets and progress bars, and with their text joined."""
    kept: list[Any] = []
    for output in shown:
        stream = output.get("name")
        if _WIDGET in output.get("data", {}):
            continue
        if output.get("metadata", {}).get("twofluid") == "progress":
            continue
        if stream and kept and kept[-1].get("name") == stream:
            kept[-1].text += output.text
        else:
            kept.append(output)
    return kept


def _store(path: Path) -> bool:
    notebook = execute(read(path))
    if found := complaints(notebook):
        print(f"{path.name} was not stored, as it warns:", *found, sep="\n")
        return False
    nbformat.write(notebook, path)
    print(f"Stored {path.name}", flush=True)
    return True


def _lint(path: Path) -> bool:
    # A notebook imports where it needs to, and a semicolon hides a cell's value.
    command = [sys.executable, "-m", "flake8", "--extend-ignore=E203,E402,E703"]
    command += ["--builtins=display", f"--stdin-display-name={path.name}", "-"]
    code = "\n\n\n".join(cell.source for cell in _code(read(path))) + "\n"
    return not subprocess.run(command, input=code.encode(), cwd=CHECKOUT).returncode


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("start", nargs="?", default="", help="of the names, such as 03")
    parser.add_argument("--lint", action="store_true", help="only run flake8")
    options = parser.parse_args()
    chosen = [path for path in NOTEBOOKS if path.name.startswith(options.start)]
    if not chosen:
        parser.error(f"no notebook's name starts with {options.start!r}")
    sys.exit(not all([(_lint if options.lint else _store)(path) for path in chosen]))


if __name__ == "__main__":
    main()
