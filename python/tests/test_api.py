import pytest

from tools import api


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
