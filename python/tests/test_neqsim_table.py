"""Every counterpart in docs/neqsim.md runs as it is written."""

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "neqsim.md").read_text("utf-8")
ROWS = [
    [cell.strip() for cell in line.split("|")[1:-1]]
    for line in PAGE.splitlines()
    if line.startswith("| ") and not line.startswith("| NeqSim")
]


@pytest.fixture(scope="module")
def names():
    made = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], made)
    return made


@pytest.mark.filterwarnings("ignore::twofluid.RangeWarning")
@pytest.mark.parametrize("theirs, ours, reason", ROWS, ids=[row[0] for row in ROWS])
def test_a_row_runs_or_has_a_reason(names, theirs, ours, reason, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    entries = re.findall("`(.*?)`", ours)
    assert entries or reason
    for entry in entries:
        assert eval(entry, names) is not None or re.search(r"\.(add|to_csv)\(", entry)
