import inspect
import re
from pathlib import Path

import pytest

import twofluid as tf
from tools import api, reference

DOCS = Path(__file__).resolve().parents[2] / "docs"


@pytest.mark.parametrize("language", api.LANGUAGES)
def test_public_names_keep_their_promises(language):
    listing = (api.LISTINGS / f"{language}.txt").read_text(encoding="utf-8")
    broken = sorted(set(listing.splitlines()) - set(api.LANGUAGES[language]()))
    assert listing
    assert not broken, "Restore these or, to break them on purpose, run `make api`."


@pytest.mark.parametrize(
    "changed, breaks",
    [
        (lambda a, b=1, c=2: 0, False),
        (lambda a, b=1, *, c=2: 0, False),
        (lambda a: 0, True),
        (lambda a, b: 0, True),
        (lambda a, b=2: 0, True),
        (lambda x, b=1: 0, True),
        (lambda a, c=2, b=1: 0, True),
        (lambda a, *, b=1: 0, True),
        (lambda a, b=1, *, c: 0, True),
    ],
)
def test_only_breaking_changes_lose_a_line(changed, breaks):
    lost = set(api.describe("f", lambda a, b=1: 0)) - set(api.describe("f", changed))
    assert bool(lost) == breaks


def test_the_reference_has_every_public_name_with_a_docstring():
    pages = [text for path, text in reference.pages().items() if path.parent != DOCS]
    listed = re.findall(r"^## (\w+)$", "".join(pages), re.MULTILINE)
    assert sorted(listed) == tf.__all__
    for name in listed:
        thing = getattr(tf, name)
        assert thing.__doc__, name
        members = api.members(thing) if inspect.isclass(thing) else set()
        for member in members - api.PROTOCOLS:
            found = getattr(thing, member, None)
            if inspect.isroutine(found) or isinstance(found, property):
                assert inspect.getdoc(found), f"{name}.{member}"


def test_only_inputs_promise_a_constructor_and_results_their_attributes():
    names = set(api.python_names())
    assert {"Pipe(diameter) in place 1", "Cooldown.time"} < names
    assert not [name for name in names if name.startswith("Cooldown(")]
    assert not [name for name in api.csharp_names() if "ColumnNames" in name]
