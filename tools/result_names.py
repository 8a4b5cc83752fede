"""A MkDocs hook that fills in the reference's tables of result names."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

PACKAGE = Path(__file__).resolve().parents[1] / "python"


def on_page_markdown(markdown: str, **_: Any) -> str:
    if str(PACKAGE) not in sys.path:
        sys.path.insert(0, str(PACKAGE))
    from twofluid._results.variables import COLUMNS, NUMBERS

    for mark, names in ("columns", COLUMNS), ("numbers", NUMBERS):
        families = {f"{name}[component]": v for name, v in names.families.items()}
        markdown = markdown.replace(f"<!-- {mark} -->", table({**names, **families}))
    return markdown


def table(variables: Mapping[str, Any]) -> str:
    from twofluid._base.unit_table import KINDS

    rows = [
        f"| `{name}` | {each.label.format('component')} | {KINDS[each.kind].si} |"
        for name, each in variables.items()
    ]
    return "\n".join(["| Name | Meaning | Unit |", "|---|---|---|", *rows])
