"""The file from which a study resumes: a header, then a line of JSON for each case."""

from __future__ import annotations

import contextlib
import hashlib
import json
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .._base.input import Input
from .._base.paths import PathLike, to_path, write_text
from .._errors import InputError
from .._files import version
from .outcome import Case, Entry, Outcome

_KIND = "study"


class Journal:
    """The finished cases of a study, which are known by their arguments."""

    def __init__(self, path: PathLike, names: list[str]) -> None:
        self._path, self._found = to_path(path), dict[str, Outcome]()
        self._digests: dict[int, str] = {}
        header = {"twofluid_file": _KIND, "arguments": sorted(names)}
        with self._explained():
            if self._path.is_file() and self._path.stat().st_size:
                self._read(header)
            else:
                write_text(path, json.dumps(header | version.stamp(_KIND)))

    def get(self, case: Case) -> Outcome | None:
        """A case's outcome, if it has been run and did not fail."""
        return self._found.get(_key(self._plain(case)))

    def add(self, case: Case, outcome: Outcome) -> None:
        """Store an outcome. It starts a new line, so a cut-off one harms no other."""
        entries = {
            name: [
                e.dimensions,
                e.values.shape,
                e.values.ravel().tolist(),
                e.attributes,
            ]
            for name, e in outcome.entries.items()
        }
        row = dict(case=self._plain(case), results=entries, failure=outcome.failure)
        with self._explained(), open(self._path, "ab") as file:
            file.write(b"\n" + json.dumps(row).encode())

    def _read(self, wanted: dict[str, Any]) -> None:
        with open(self._path, "rb") as file:
            try:
                header = json.loads(file.readline(1_000_000))
            except (ValueError, RecursionError):
                header = None
            if not isinstance(header, dict) or header.get("twofluid_file") != _KIND:
                raise InputError(
                    f"resume={str(self._path)!r} is not a study's file, and is left as "
                    "it is. Give another name."
                )
            version.check(header, _KIND)
            if header.get("arguments") != wanted["arguments"]:
                raise InputError(
                    f"resume={str(self._path)!r} is of a study of "
                    f"{header.get('arguments')}, not of {wanted['arguments']}. Give "
                    "another name."
                )
            for line in file:
                # A damaged line only means that its case runs again.
                with contextlib.suppress(
                    ValueError, LookupError, TypeError, AttributeError, RecursionError
                ):
                    row = json.loads(line)
                    if not row["failure"]:
                        entries = {n: _entry(*e) for n, e in row["results"].items()}
                        self._found[_key(row["case"])] = Outcome(entries)

    def _plain(self, case: Case) -> dict[str, Any]:
        """The arguments, with a digest for each that is not a number or text."""
        plain = {}
        for name, value in case.items():
            if isinstance(value, (str, int, float, np.generic)) or value is None:
                plain[name] = _described(value)
                continue
            if id(value) not in self._digests:
                text = json.dumps(_described(value)).encode()
                self._digests[id(value)] = hashlib.sha256(text).hexdigest()[:24]
            plain[name] = self._digests[id(value)]
        return plain

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                f"Cannot use resume={str(self._path)!r}: {error.strerror or error}."
            ) from error


def _key(plain: dict[str, Any]) -> str:
    """The same for 10 as for 10.0."""
    alike = {
        name: int(value) if isinstance(value, float) and value.is_integer() else value
        for name, value in plain.items()
    }
    return json.dumps(alike, sort_keys=True)


def _entry(dimensions: Any, shape: Any, flat: Any, attributes: Any) -> Entry:
    values = np.reshape(flat, shape)
    if values.dtype.kind not in "biufU" or values.ndim != len(dimensions):
        raise ValueError("not an entry")
    return Entry(tuple(map(str, dimensions)), values, dict(attributes))


def _described(value: Any) -> Any:
    """A value in full, as JSON can hold it."""
    if isinstance(value, Input):
        recipe = value._recipe
        return [recipe.owner.__name__, recipe.constructor, _described(recipe.arguments)]
    if isinstance(value, Mapping):
        return _described(list(value.items()))
    if isinstance(value, (np.ndarray, np.generic)):
        return _described(value.tolist())
    if isinstance(value, (list, tuple)):
        return [_described(item) for item in value]
    plain = value is None or isinstance(value, (str, int, float))
    return value if plain else repr(value)
