"""Which statements belong to which flow path, node or controller."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ..._base.units import nearest
from .statements import Statement, schedule

#: Those of these that nothing refers to are not worth a word, if others are used.
_LIBRARY = "MATERIAL", "WALL", "POSITION"


@dataclass
class Component:
    """A flow path, a node or a controller. `head` has its label and its type."""

    kind: str
    head: Statement
    label: str
    body: list[Statement] = field(default_factory=list)
    #: For a flow path, its nodes by "INLET" and "OUTLET".
    ends: dict[str, "Component"] = field(default_factory=dict)
    #: The controller of each signal, by its name in capitals, such as "V-1@VALVESIG".
    signals: dict[str, "Component"] = field(default_factory=dict)

    def all(self, *keywords: str) -> list[Statement]:
        """Its statements with these keywords, in order."""
        return [statement for statement in self.body if statement.keyword in keywords]


class Deck:
    """A deck's statements by what they belong to, and notes on what is left out."""

    def __init__(self, statements: Iterable[Statement]) -> None:
        self.statements = list(statements)
        self.notes: list[str] = []
        self.components: list[Component] = []
        self._by_keyword = defaultdict(list)
        for statement in self.statements:
            self._by_keyword[statement.keyword].append(statement)
        self._labelled: dict[str, dict[str, Statement]] = {}
        self.start = self.one("INTEGRATION").number("STARTTIME", "time", 0.0)
        if self._by_keyword["NETWORKCOMPONENT"]:
            self._sort_components()
        else:
            self._sort_by_labels()

    def one(self, keyword: str) -> Statement:
        """The last statement with a keyword, or an empty one."""
        return (self._by_keyword[keyword] or [Statement(0, keyword)])[-1]

    def labelled(self, keyword: str, label: str, asker: Statement) -> Statement:
        """The statement with a keyword and a label."""
        if keyword not in self._labelled:
            found = {each.label.upper(): each for each in self._by_keyword[keyword]}
            self._labelled[keyword] = found
        statement: Statement = find(self._labelled[keyword], label, keyword, asker)
        return statement

    def of_kind(self, kind: str) -> list[Component]:
        """The components of a type."""
        return [component for component in self.components if component.kind == kind]

    def timed(self, statement: Statement, key: str, kind: str) -> Any:
        """A value that may change with time, counted from the start."""
        times, values = statement.points(key, kind)
        return schedule(times - self.start, values)

    def leave_out(self, statement: Statement, why: str) -> None:
        """Note that a whole statement is not carried over."""
        self.notes.append(f"{statement.keyword} {statement.label!r}: {why}")
        statement.pass_over()

    def left_out(self) -> list[str]:
        """The notes, then every keyword and key that nothing has read."""
        keywords: dict[str, None] = {}
        keys: dict[str, dict[str, None]] = defaultdict(dict)
        for statement in self.statements:
            if statement.is_used:
                keys[statement.keyword] |= dict.fromkeys(statement.unread)
            elif statement.keyword != "ENDNETWORKCOMPONENT":
                keywords[statement.keyword] = None
        found = [f"{k}: the keys {', '.join(v)}" for k, v in keys.items() if v]
        whole = [k for k in keywords if k not in keys or k not in _LIBRARY]
        return self.notes + found + [f"the keywords {', '.join(whole)}"] * bool(whole)

    def _sort_components(self) -> None:
        tags: dict[str, Component] = {}
        current = None
        for statement in self.statements:
            if statement.keyword == "NETWORKCOMPONENT":
                tag = statement.word("TAG")
                current = Component(statement.word("TYPE").upper(), statement, tag)
                tags[tag.upper()] = current
            elif statement.keyword == "ENDNETWORKCOMPONENT":
                current = None
            elif current and statement.keyword == "PARAMETERS":
                current.head = statement
                current.label = statement.word("LABEL", current.label)
            elif current:
                current.body.append(statement)
        self.components = list(tags.values())
        for connection in self._by_keyword["CONNECTION"]:
            self._connect(connection, tags)

    def _connect(self, connection: Statement, tags: dict[str, Component]) -> None:
        terminals = [
            text.upper().split(None, 1) for text in connection.words("TERMINALS")
        ]
        if list(map(len, terminals)) != [2, 2]:
            raise connection.error(
                "give two terminals, as in (NODE_1 FLOWTERM_1, ...)."
            )
        ends = [(find(tags, tag, "TAG", connection), port) for tag, port in terminals]
        for (this, port), (other, _) in ends, ends[::-1]:
            if this.kind == "FLOWPATH" and port in ("INLET", "OUTLET"):
                this.ends[port] = other
            elif other.kind.endswith("CONTROLLER"):
                this.signals[port] = other

    def _sort_by_labels(self) -> None:
        """The older layout, in which statements name their branch."""
        nodes = {
            node.label.upper(): Component("NODE", node, node.label)
            for node in self._by_keyword["NODE"]
        }
        for boundary in self._by_keyword["BOUNDARY"]:
            node = find(nodes, boundary.word("NODE"), "NODE", boundary)
            node.head.word("TYPE", "")
            node.head = boundary
        geometries: dict[str, list[Statement]] = {}
        legs: list[Statement] = []
        for statement in self.statements:
            if statement.keyword == "GEOMETRY":
                legs = geometries[statement.label.upper()] = [statement]
            elif statement.keyword == "PIPE":
                legs.append(statement)
        paths = {}
        for branch in self._by_keyword["BRANCH"]:
            body = [
                branch,
                *find(geometries, branch.word("GEOMETRY"), "GEOMETRY", branch),
            ]
            path = Component("FLOWPATH", branch, branch.label, body)
            for end, key in ("INLET", "FROM"), ("OUTLET", "TO"):
                path.ends[end] = find(nodes, branch.word(key), "NODE", branch)
            paths[branch.label.upper()] = path
        for statement in self.statements:
            if (
                statement.keyword
                in "HEATTRANSFER SOURCE VALVE CHECKVALVE LEAK WELL".split()
            ):
                name = statement.word(
                    "BRANCH", next(iter(paths)) if len(paths) == 1 else None
                )
                find(paths, name, "BRANCH", statement).body.append(statement)
        self.components = [*paths.values(), *nodes.values()]


def find(known: dict[str, Any], label: str, what: str, asker: Statement) -> Any:
    """What has a label, in any letter case."""
    if label.upper() not in known:
        raise asker.error(f"there is no {what} {label[:80]!r}.{nearest(label, known)}")
    return known[label.upper()]
