"""Tests an installed wheel on conda-forge's current packages, with micromamba.

The checkout's own environment may hold old libraries, and has no `pythonnet` package.
Give paths of tests as arguments, in place of the usual choice.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from .check_packages import CHECKOUT, check_readme, run

#: conda-forge's names, where they are not PyPI's. matplotlib's own would bring Qt.
CONDA_NAMES = {"matplotlib": "matplotlib-base"}
TOOLS = "pip pythonnet jupyterlab ipywidgets hypothesis pytest pytest-xdist".split()
REPORTED = "numpy pandas scipy matplotlib xarray jupyterlab pythonnet".split()
#: Those that lean most on numpy, pandas, matplotlib, xarray, Jupyter and pythonnet.
TESTS = [
    f"python/tests/{name}"
    for name in (
        "test_dotnet.py",
        "test_conventions.py",
        "_base",
        "_results",
        "_tables",
        "_files/test_report.py",
        "_files/test_result_files.py",
        "_files/test_stored_files.py",
        "_pipes/test_survey.py",
        "_studies/test_sweep.py",
    )
]
VERSIONS = f"""
import sys, importlib.metadata as installed
found = (f"{{name}} {{installed.version(name)}}" for name in {REPORTED})
print(f"Python {{sys.version.split()[0]}}", *found, sep=", ")
"""


def dependencies() -> list[str]:
    """The package's own, by their names on conda-forge."""
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    names = (re.split("[<>=~]", each)[0].lower() for each in project["dependencies"])
    return [CONDA_NAMES.get(name, name) for name in names]


def copy_without_package(target: Path) -> None:
    """Copy the checkout without its source, so that only the wheel can be imported."""
    listed = subprocess.check_output(["git", "ls-files", "-z"], cwd=CHECKOUT, text=True)
    for name in listed.split("\0"):
        if (CHECKOUT / name).is_file() and not name.startswith("python/twofluid/"):
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(CHECKOUT / name, target / name)


def main(tests: list[str]) -> None:
    if not shutil.which("micromamba"):
        raise SystemExit(
            "This check needs micromamba on the PATH. No other target does."
        )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        prefix, copy = folder / "env", folder / "checkout"
        create = ["micromamba", "create", "-q", "-y", "-p", str(prefix)]
        create += ["--override-channels", "-c", "conda-forge", *dependencies(), *TOOLS]
        # The environment is mostly a download, so the wheel is built meanwhile.
        with subprocess.Popen(create) as creating:
            build = "hatchling", "build", "-t", "wheel", "-d", folder
            run(sys.executable, "-m", *build, cwd=CHECKOUT)
        if creating.returncode:
            raise SystemExit("micromamba could not create the environment.")
        python, wheel = prefix / "bin" / "python", next(folder.glob("*.whl"))
        env = {k: v for k, v in os.environ.items() if k != "PYTHONPATH"}
        env["PATH"] = os.pathsep.join([str(python.parent), env["PATH"]])
        env.setdefault("TWOFLUID_SHARED", str(CHECKOUT.parent / "shared"))
        run(
            python,
            "-m",
            "pip",
            "install",
            "-q",
            "--no-index",
            wheel,
            cwd=folder,
            env=env,
        )
        run(python, "-c", VERSIONS, cwd=folder, env=env)
        check_readme(python, folder)
        copy_without_package(copy)
        notebook = min(copy.glob("notebooks/*.ipynb"))
        run(
            prefix / "bin" / "jupyter",
            "execute",
            notebook,
            cwd=notebook.parent,
            env=env,
        )
        run(python, "-m", "pytest", "-q", "-n", "auto", *tests, cwd=copy, env=env)
    print("The wheel works on conda-forge's current packages.")


if __name__ == "__main__":
    main(sys.argv[1:] or TESTS)
