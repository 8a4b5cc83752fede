"""Write the manual's Python reference and its list of result names, as Markdown.

`make reference` runs this. The text comes from the docstrings, from the table of
results in `twofluid/_results/variables.py`, and from `result_meanings.py`.
"""

from __future__ import annotations

import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import twofluid
from twofluid._base.input import Input
from twofluid._base.unit_table import KINDS
from twofluid._results.variables import CODES, COLUMNS, NUMBERS, READINGS, Variable

from .api import members
from .result_meanings import PART_MEANINGS, TOPICS

DOCS = Path(__file__).resolve().parents[1] / "docs"
NOTICE = "<!-- `make reference` writes this page. Change its sources, not the page. -->"

#: Each page's title and its modules, in order. A name goes with its closest module.
PAGES = {
    "lines": (
        "Lines, boundaries and solvers",
        "_line _boundaries _base _runs _solvers _closures",
    ),
    "fluids": ("Fluids", "_fluids.fluid _fluids"),
    "pipes": ("Pipes and heat", "_pipes.pipe _pipes.heat _pipes"),
    "results": ("Results of a line", "_results.profile _results.history _results"),
    "assurance": (
        "Flow assurance",
        "_assurance _runs.cooldown _studies.insulation _line.wax_growth _runs.restart",
    ),
    "slugs": (
        "Slugs and pigs",
        "_tracking _results.cycles _results.terrain _studies.stability",
    ),
    "networks": ("Networks and equipment", "_network.network _equipment _network"),
    "studies": ("Studies and plant data", "_studies _plant"),
    "files": ("Files and errors", "_files _olga _errors"),
}

INDEX = """# Python reference

These pages list every public name of the `twofluid` package, with its arguments. The
[result names](result-names.md) have a page of their own, and the C# types have their
documentation in the NuGet package.

Three rules hold throughout:

- A value may be a number in SI, a string with a [unit](units.md), or a pint quantity.
- An input, such as a fluid or a pipe, cannot be changed once it is built. Its
  `replace(**changes)` returns a changed copy, and its `save(path)` writes a TOML file.
- A method that plots takes matplotlib axes as `ax`, and returns the figure.
"""

RESULTS = """# Result names

Each name below is an attribute of a result, in SI, as in `profile.holdup`. The methods
`get` and `plot` take the same names, as in `profile.get("pressure", "bara")`.
[Reading results](results.md) shows how to use them.

A result has either a value for each **cell** or one value for the whole **pipe**. A
transient run adds time as the first axis. Some results exist only with the feature that
computes them, and `dir(result)` lists those that a given result has. A unit of 1 marks
a fraction or a count.
"""

_SECTION = re.compile(r"^(\w[\w ]*)\n-{3,}\n", re.MULTILINE)
_LISTS = {"Parameters", "Attributes", "Returns", "Raises", "Warns"}


def pages() -> dict[Path, str]:
    """Return the text that each generated page should have."""
    texts = {DOCS / "result-names.md": list(_result_names())}
    index = ["| Page | Names |", "|---|---|"]
    ordered = sorted(twofluid.__all__, key=_place)
    owners = _owners(ordered)
    for page, (title, _) in PAGES.items():
        names = [name for name in ordered if _place(name)[0] == page]
        links = ", ".join(_link(name, f"reference/{page}.md", name) for name in names)
        index.append(f"| [{title}](reference/{page}.md) | {links} |")
        texts[DOCS / "reference" / f"{page}.md"] = [
            f"# {title}",
            "This page is part of the [Python reference](../reference.md).",
            *(block for name in names for block in _entry(name, owners)),
        ]
    texts[DOCS / "reference.md"] = [INDEX.strip(), "\n".join(index)]
    return {path: "\n\n".join([NOTICE, *text]) + "\n" for path, text in texts.items()}


def _place(name: str) -> tuple[str, int, bool, str]:
    """Return a public name's page, and keys that put what users build first on it."""
    thing = getattr(twofluid, name)
    module = f"{thing.__module__.removeprefix('twofluid.')}."
    _, page, position = max(
        (len(start), page, position)
        for page, (_, starts) in PAGES.items()
        for position, start in enumerate(starts.split())
        if module.startswith(f"{start}.")
    )
    return page, position, inspect.isclass(thing) and not _is_built(thing), name.lower()


def _is_built(cls: type) -> bool:
    """Whether users call this class. The others are results, which a call returns."""
    return issubclass(cls, Input) or "Parameters\n" in (cls.__doc__ or "")


def _link(text: str, page: str, heading: str) -> str:
    anchor = re.sub(r"[.()]", "", heading.lower()).replace(" ", "-")
    return f"[`{text}`]({page}#{anchor})"


def _methods(name: str) -> dict[str, Any]:
    """Return a class's methods and properties, apart from those of every input."""
    cls = getattr(twofluid, name)
    kinds = ("function", "staticmethod", "classmethod", "property", "cached_property")
    return {
        member: found
        for member in sorted(members(cls) if inspect.isclass(cls) else ())
        if type(found := inspect.getattr_static(cls, member, None)).__name__ in kinds
        and not member.startswith("_")
        and found is not vars(Input).get(member)
    }


def _owners(names: list[str]) -> dict[int, str]:
    """Choose the class under which each method is described, as several inherit it.

    That is the public class that defines it, or else the first one that has it.
    """
    owners: dict[int, str] = {}
    for name in names:
        for member, found in _methods(name).items():
            if id(found) not in owners or member in vars(getattr(twofluid, name)):
                owners[id(found)] = name
    return owners


def _heading(name: str, member: str) -> str:
    is_method = callable(getattr(getattr(twofluid, name), member))
    return f"{name}.{member} ({'method' if is_method else 'property'})"


def _entry(name: str, owners: dict[int, str]) -> Iterator[str]:
    """Describe a class or a function."""
    thing = getattr(twofluid, name)
    yield f"## {name}"
    if not inspect.isclass(thing):
        yield _signature(f"tf.{name}", thing)
    elif _is_built(thing):
        yield _signature(f"tf.{name}", thing.__init__)
    yield from _docstring(thing)
    methods = _methods(name)
    if inherited := [
        _link(member, f"{_place(owner)[0]}.md", _heading(owner, member))
        for member, found in methods.items()
        if (owner := owners[id(found)]) != name
    ]:
        yield f"It also has {', '.join(inherited)}."
    for member, found in methods.items():
        if owners[id(found)] == name:
            yield f"### {_heading(name, member)}"
            if callable(value := getattr(thing, member)):
                static = isinstance(found, (staticmethod, classmethod))
                yield _signature(f"{f'tf.{name}' * static}.{member}", value)
            yield from _docstring(value)


def _signature(name: str, function: Any) -> str:
    """Show a call without its annotations, as the text below it gives the types."""
    parameters = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(function).parameters.values()
        if each.name not in ("self", "cls") and not each.name.startswith("_")
    ]
    call = f"{name}{inspect.Signature(parameters)}"
    # Lines break only between arguments, so the other spaces are hidden for a moment.
    lines = textwrap.wrap(
        re.sub(r"(?<!,) ", "\0", call),
        width=88,
        subsequent_indent="    ",
        break_long_words=False,
        break_on_hyphens=False,
    )
    return "\n".join(["```py", *lines, "```"]).replace("\0", " ")


def _docstring(thing: Any) -> Iterator[str]:
    """Turn a docstring in numpy's style into blocks of Markdown."""
    text, *sections = _SECTION.split((inspect.getdoc(thing) or "").replace("``", "`"))
    yield text.strip().replace("::\n", ":\n")
    for title, body in zip(sections[::2], map(str.strip, sections[1::2])):
        yield f"**{title}**"
        if title in _LISTS:
            yield "\n".join(map(_item, re.split(r"\n+(?=\S)", body)))
        else:
            yield f"```pycon\n{body}\n```" if title == "Examples" else body


def _item(entry: str) -> str:
    """Turn 'names : type' and its indented description into an item of a list."""
    head, _, description = entry.partition("\n")
    names, _, kind = head.partition(" : ")
    item = re.sub(r"(?!or\b)(?<![\w.*])[\w.*]+", r"`\g<0>`", names)
    item += f" ({kind})" if kind else ""
    return f"- {item}: {' '.join(description.split())}".removesuffix(": ")


def _result_names() -> Iterator[str]:
    yield RESULTS.strip()
    left = {
        name + "[component]" * (name in table.families): (variable, per)
        for table, per in ((COLUMNS, "cell"), (NUMBERS, "pipe"))
        for name, variable in {**table, **table.families}.items()
    }
    head = ["| Name | Unit | One for each | Meaning |", "|---|---|---|---|"]
    for title, introduction, meanings in TOPICS:
        rows = [_row(name, text, *left.pop(name)) for name, text in meanings.items()]
        yield from (f"## {title}", introduction, "\n".join(head + rows))
    if left:
        rows = [_row(name, "", *entry) for name, entry in left.items()]
        yield from ("## Other results", "\n".join(head + rows))
    yield "## Parts of a network"
    yield (
        'A node, a vessel or a device has its results in `state["name"]`, with one '
        "value at each time. The reference of "
        f"{_link('Readings', 'reference/networks.md', 'Readings')} says which part "
        "has which. They use the names above, such as `pressure`, and these."
    )
    variables = {"level": COLUMNS["level"], **READINGS}
    rows = [_row(n, PART_MEANINGS.get(n, ""), each) for n, each in variables.items()]
    yield "\n".join(["| Name | Unit | Meaning |", "|---|---|---|", *rows])


def _row(name: str, meaning: str, variable: Variable, *more: str) -> str:
    """Return a result's row. Its label on plots stands in for a missing meaning."""
    meaning = meaning or f"{variable.label.format('component')}."
    unit = KINDS[variable.kind].si or "1"
    if name in CODES:
        unit = "true or false" if CODES[name].dtype == bool else "text"
        if unit == "text":
            meaning += f" It is one of {', '.join(f'`{x}`' for x in CODES[name])}."
    return f"| {' | '.join([f'`{name}`', unit, *more, meaning])} |"


if __name__ == "__main__":
    for path, text in pages().items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
