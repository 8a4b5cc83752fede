"""Lists the public Python and C# names. Run it to record them in python/tests/api.

A line is one promise. Whatever breaks callers removes a line; an addition removes none.
Not promised are the constructors of results, and the C# members that are public only
for Python to call, which are marked `EditorBrowsable(Never)`.
"""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import twofluid
from twofluid._base.input import Input
from twofluid._dotnet import core
from twofluid._results.variables import CODES, COLUMNS, NUMBERS, READINGS

LISTINGS = Path(__file__).resolve().parents[1] / "python" / "tests" / "api"
PROTOCOLS = {"__call__", "__getitem__", "__iter__", "__len__"}


def python_names() -> Iterator[str]:
    for name in twofluid.__all__:
        yield from describe(name, getattr(twofluid, name))
    for table in COLUMNS, COLUMNS.families, NUMBERS, NUMBERS.families, READINGS:
        yield from (f"result {name} is a {each.kind}" for name, each in table.items())
    for name, values in CODES.items():
        yield from (f"result {name} {code} is {v}" for code, v in enumerate(values))


def describe(name: str, thing: Any) -> Iterator[str]:
    """List what callers may rely on in a class, a function or a value."""
    yield name
    if callable(thing) and inspect.isroutine(thing):
        yield from parameters(name, thing)
    elif inspect.isclass(thing) and "." not in name:
        for base in thing.__mro__[1:-1]:
            if issubclass(base, Exception) or base.__name__ in twofluid.__all__:
                yield f"{name} is a {base.__name__}"
        if inspect.isfunction(thing.__init__) and issubclass(thing, (Input, Exception)):
            yield from parameters(name, thing.__init__)
        for member in members(thing):
            yield from describe(f"{name}.{member}", getattr(thing, member, None))


def members(cls: type) -> set[str]:
    """Return the public attributes that a class and its own package's bases have."""
    package = cls.__module__.partition(".")[0]
    return {
        name
        for base in cls.__mro__
        if base.__module__.partition(".")[0] == package
        for name in [*vars(base), *inspect.get_annotations(base), *attributes(base)]
        if not name.startswith("_") or name in PROTOCOLS
    }


def attributes(cls: type) -> list[str]:
    """Return the names that a class's own docstring lists under Attributes."""
    text = inspect.cleandoc(cls.__doc__ or "").partition("Attributes\n----------\n")[2]
    entries = re.findall(r"^\w[\w, ]*", text.partition("\n\n")[0], re.MULTILINE)
    return re.findall(r"\w+", " ".join(entries))


def parameters(name: str, function: Any) -> Iterator[str]:
    signature = inspect.signature(function)
    found = [p for p in signature.parameters.values() if p.name != "self"]
    required = []
    for place, p in enumerate(found, start=1):
        if p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            yield f"{name}({'*' if p.kind == p.VAR_POSITIONAL else '**'})"
            continue
        if p.kind != p.KEYWORD_ONLY:
            yield f"{name}({p.name}) in place {place}"
        if p.kind != p.POSITIONAL_ONLY:
            yield f"{name}({p.name}) by keyword"
        if p.default is p.empty:
            required.append(p.name)
        else:
            default = re.sub(r" at 0x\w+", "", repr(p.default))
            yield f"{name}({p.name}) defaults to {default}"
    yield f"{name}() requires {', '.join(required) or 'nothing'}"


def csharp_names() -> Iterator[str]:
    assembly = core("InputException")("").GetType().Assembly
    for kind in filter(is_promised, assembly.GetExportedTypes()):
        yield str(kind)
        if kind.BaseType is not None:
            yield f"{kind} is a {kind.BaseType}"
        hidden = {m.Name for m in kind.GetMembers() if not is_promised(m)}
        for member in kind.GetMembers():
            own = member.DeclaringType == kind and "<" not in member.Name
            if own and re.sub("^[gs]et_", "", member.Name) not in hidden:
                yield from describe_member(kind, member)


def is_promised(thing: Any) -> bool:
    marks = (each.AttributeType.Name for each in thing.GetCustomAttributesData())
    return "EditorBrowsableAttribute" not in marks


def describe_member(kind: Any, member: Any) -> Iterator[str]:
    static = "static " if getattr(member, "IsStatic", False) else ""
    line = f"{kind}: {static}{member}"
    if hasattr(member, "GetParameters"):
        line += f" named ({', '.join(p.Name for p in member.GetParameters())})"
        for p in member.GetParameters():
            if p.HasDefaultValue:
                yield f"{line} defaults {p.Name} to {p.RawDefaultValue}"
    elif getattr(member, "IsLiteral", False):
        line += f" = {member.GetRawConstantValue()}"
    yield line


LANGUAGES: dict[str, Callable[[], Iterator[str]]] = {
    "python": python_names,
    "csharp": csharp_names,
}

if __name__ == "__main__":
    for language, names in LANGUAGES.items():
        text = "".join(f"{line}\n" for line in sorted(set(names())))
        (LISTINGS / f"{language}.txt").write_text(text, encoding="utf-8")
