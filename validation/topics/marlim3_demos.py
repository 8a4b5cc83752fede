"""Three of Marlim3's demos, solved by both programs.

MARLIM3 names its program. MARLIM3_DEMOS names the folder of its demos, which by
default is `demos` beside the program.
"""

import copy
import json
import os
import warnings
from pathlib import Path
from typing import Any

import twofluid as tf

from ..marlim3 import model, program
from ..study import Study, markdown, percent

ORDER = 42
DEMOS = {
    "Gas lift": "simplifiedProduction.mr3",
    "Two zones": "2zones-2GLVs-2-Check-correcThermProf.mr3",
    "Submersible pump": "extended-ESP-pumpEfic.mr3",
}
#: Each step keeps the changes of those before it.
STEPS = [
    "As given",
    "No emulsion in either",
    "The choke wide open in both",
    "Bhagwat and Ghajar's slip in both",
    "Cells of at most 40 m in both",
    "A dry oil tuned to Marlim3's densities",
]
_LONGEST_CELL, _FINER = 40, 4


def changed(case: model.Case, step: int) -> model.Case:
    """A demo after one of the `STEPS`."""
    case = copy.deepcopy(case)
    for oil in case["productionFluid"] if step >= 1 else []:
        oil["emulsionType"] = 0
    if step >= 2:
        if choke := case.get("surfaceChoke"):
            choke["opening"] = [1.0] * len(choke["opening"])
    legs = case["productionPipe"] + case["servicePipe"]
    longest = max(leg["discretization"][0]["length"] for leg in legs)
    finer = _FINER if step >= 4 and longest > _LONGEST_CELL else 1
    for leg in legs:
        (mesh,) = leg["discretization"]
        mesh.update(numCells=mesh["numCells"] * finer, length=mesh["length"] / finer)
        if "numCellsXY" in leg:
            leg["numCellsXY"] *= finer
    return case


def oil_rate(case: model.Case, step: int, cells: Any) -> float:
    """TwoFluid's rate after one of the `STEPS`, Sm3/d. `cells` are Marlim3's."""
    net = model.network(case, **({"emulsion": "off"} if step >= 1 else {}))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*gas by volume")
        if step >= 5:
            warnings.filterwarnings("ignore", "Tuning pushed")
            rows = cells.iloc[10::15].rename(columns={"liquid_density": "oil_density"})
            rows = rows[["pressure", "temperature", "oil_density"]].to_dict("records")
            net = net.replace(fluid=net.fluid.tune(rows).fluid)
        state = net.steady(tf.DriftFlux("bhagwat-ghajar") if step >= 3 else None)
    riser = state[f"production {len(case['productionPipe']) - 1}"]
    return float(riser.get("outlet_oil_rate", "Sm3/d"))


def report(study: Study) -> str:
    """The section."""
    binary = Path(os.environ.get("MARLIM3", ""))
    folder = Path(os.environ.get("MARLIM3_DEMOS") or binary.parent / "demos")
    if not all(p.is_file() for p in [binary, *(folder / n for n in DEMOS.values())]):
        print(
            "Marlim3's demos are skipped. Set MARLIM3 to the program of version 3.8.0, "
            "and MARLIM3_DEMOS to its folder of demos if that is not beside it."
        )
        return ""
    rows: list[list[Any]] = [[name] for name in STEPS]
    for name in DEMOS.values():
        demo = json.loads((folder / name).read_text("utf-8"))
        for step, row in enumerate(rows):
            case = changed(demo, step)
            is_wet = model.commingled(case)["bsw"] > 0
            if (step == 5 and is_wet) or (step == 4 and case == changed(demo, 3)):
                row.append("")
                continue
            cells = program.steady_state(binary, folder, case)
            ours, theirs = oil_rate(case, step, cells), cells["oil_rate"].iloc[-1]
            row.append(f"{ours:,.0f} / {theirs:,.0f} ({percent(ours / theirs - 1)})")
    return "\n\n".join(
        [
            "## Marlim3's demos\n\nSteady oil rates in Sm3/d, as TwoFluid's over "
            "Marlim3's. Neither is a measurement. Each row keeps the changes of those "
            "above it, and an empty place is a change that does not apply. "
            "[The comparison](marlim3.md) explains them.",
            markdown(["", *DEMOS], rows),
        ]
    )
