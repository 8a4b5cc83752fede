"""Runs Marlim3 for the steady state of one of its inputs."""

import copy
import json
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd

#: Marlim3's unit of pressure, in Pa.
KGF_PER_CM2 = 98066.5
#: What is asked of the program, and its name here. The order is that of its output.
_COLUMNS = {
    "pressure": "pressure",
    "temperature": "temperature",
    "liquidInSituDensity": "liquid_density",
    "stdLiqFlowRate": "oil_rate",
}


def steady_state(program: Path, folder: Path, case: dict[str, Any]) -> Any:
    """The cells of the production line, in SI but for `oil_rate` in Sm3/d.

    `folder` holds the files that the case names.
    """
    case = copy.deepcopy(case)
    settings = case["initialConfig"]
    settings["transient"] = False
    settings.get("advanced", {}).update(threads=1, matrixThreads=1)
    case["productionProfile"] = {"time": [0]} | dict.fromkeys(_COLUMNS, True)
    with tempfile.TemporaryDirectory() as scratch:
        if "pvtFile" in settings:
            shutil.copy(folder / settings["pvtFile"], scratch)
        Path(scratch, "case.json").write_text(json.dumps(case), "utf-8")
        command = [str(program.resolve()), "-d", "./", "-i", "case.json"]
        subprocess.run(
            command, cwd=scratch, check=True, capture_output=True, timeout=600
        )
        table = pd.read_csv(
            Path(scratch, "PERFISP-0.dat"), sep=";", skiprows=2, header=None
        )
    cells = table.iloc[:, [1, *range(3, 3 + len(_COLUMNS))]].dropna().astype(float)
    cells.columns = ["distance", *_COLUMNS.values()]
    cells["pressure"] *= KGF_PER_CM2
    cells["temperature"] += 273.15
    return cells
