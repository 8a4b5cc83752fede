"""The folders of Python and C# depend one way, in the documented order."""

import ast
import re
from importlib.util import resolve_name
from pathlib import Path

import pytest

import twofluid as tf

PACKAGE = Path(tf.__file__).parent
PAGE = Path(__file__).parents[2] / "docs" / "architecture.md"
SOLVER = PAGE.parents[1] / "dotnet" / "TwoFluid"
LAYERS = re.findall(r"^ {9}([A-Z]\w+) ", PAGE.read_text("utf-8"), re.MULTILINE)


def test_a_folder_imports_only_those_below_it():
    folders = re.findall(r"^\| `(_\w+)` ", PAGE.read_text("utf-8"), re.MULTILINE)
    assert sorted(folders) == sorted(
        path.parent.name for path in PACKAGE.glob("*/__init__.py")
    )
    for place, folder in enumerate(folders):
        for path in (PACKAGE / folder).rglob("*.py"):
            home = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
            for node in ast.parse(path.read_text("utf-8")).body:
                if isinstance(node, ast.ImportFrom) and node.level:
                    name = resolve_name("." * node.level + (node.module or ""), home)
                    assert name.split(".")[1] not in folders[:place], (path, name)


def subfolders(project):
    return {each.name for each in project.iterdir() if each.is_dir()} - {"bin", "obj"}


def test_the_picture_and_the_tests_have_every_csharp_folder():
    assert set(LAYERS) == subfolders(SOLVER)
    assert set(LAYERS) == subfolders(SOLVER.with_name("TwoFluid.Tests"))


@pytest.mark.parametrize("layer", LAYERS)
def test_a_csharp_folder_uses_only_those_below_it(layer):
    above = [rf"TwoFluid\.{name}|{name}\." for name in LAYERS[: LAYERS.index(layer)]]
    above += [rf"{path.stem}\b" for path in SOLVER.glob("*.cs")]
    for path in (SOLVER / layer).rglob("*.cs"):
        code = re.sub(r'//.*|"[^"\n]*"', "", path.read_text("utf-8"))
        assert not re.findall(rf"(?<![\w.])(?:{'|'.join(above)})", code), path.name
