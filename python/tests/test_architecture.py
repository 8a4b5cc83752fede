"""The C# folders depend one way, as docs/architecture.md draws them."""

import re
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
SOLVER = CHECKOUT / "dotnet" / "TwoFluid"
PICTURE = (CHECKOUT / "docs" / "architecture.md").read_text("utf-8").split("```")[1]
LAYERS = re.findall(r"^ {9}([A-Z]\w+) ", PICTURE, re.MULTILINE)  # the highest first


def folders(project):
    return {each.name for each in project.iterdir() if each.is_dir()} - {"bin", "obj"}


def test_the_picture_and_the_tests_have_every_folder():
    assert set(LAYERS) == folders(SOLVER)
    assert set(LAYERS) == folders(SOLVER.with_name("TwoFluid.Tests"))


@pytest.mark.parametrize("layer", LAYERS)
def test_a_folder_uses_only_those_below_it(layer):
    above = [rf"TwoFluid\.{name}|{name}\." for name in LAYERS[: LAYERS.index(layer)]]
    above += [rf"{path.stem}\b" for path in SOLVER.glob("*.cs")]
    for path in (SOLVER / layer).rglob("*.cs"):
        code = re.sub(r'//.*|"[^"\n]*"', "", path.read_text("utf-8"))
        assert not re.findall(rf"(?<![\w.])(?:{'|'.join(above)})", code), path.name
