"""The package's folders depend one way, in the order that the manual gives."""

import ast
import re
from importlib.util import resolve_name
from pathlib import Path

import twofluid as tf

PACKAGE = Path(tf.__file__).parent
PAGE = Path(__file__).parents[2] / "docs" / "architecture.md"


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
