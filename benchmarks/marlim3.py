"""Marlim3's time for the oil line."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from .timing import least_time

#: Version 3.8.0 at its longest steps, on one thread of a 2-core AMD EPYC machine.
_STATED_SECONDS = 0.30


def baseline() -> tuple[float, str]:
    """Seconds, and where they come from.

    If MARLIM3 names a program, it is timed on the input that MARLIM3_INPUT names.
    """
    program = os.environ.get("MARLIM3")
    if not program:
        return _STATED_SECONDS, "the stated baseline, not timed in this run"
    beside = Path(__file__).resolve().parents[2] / "shared/reference"
    case = Path(os.environ.get("MARLIM3_INPUT") or beside / "marlim3-oil-line.json")
    for name, path in ("MARLIM3", Path(program)), ("MARLIM3_INPUT", case):
        if not path.is_file():
            raise SystemExit(f"There is no file {path}. Set {name} to one.")
    with tempfile.TemporaryDirectory() as folder:
        shutil.copyfile(case, Path(folder, case.name))
        command = [str(Path(program).resolve()), "-d", "./", "-i", case.name]
        seconds = least_time(
            lambda: subprocess.run(
                command, cwd=folder, check=True, capture_output=True
            ),
            seconds=3,
        )
    return seconds, "timed in this run"
