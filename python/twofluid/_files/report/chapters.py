"""The chapters that a report writes from its cases."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ..._base import plotstyle as style
from . import basis, pictures
from .blocks import Block, Heading, Table
from .cases import Case, in_groups_of, key_figures
from .sections import blocks_of

#: Runs share a plot over time if none is more than this many times as long as another.
_SIMILAR_DURATION = 3


def _by_system(cases: Sequence[Case]) -> list[list[Case]]:
    systems: dict[tuple[str, ...], list[Case]] = {}
    for case in cases:
        systems.setdefault(case.system, []).append(case)
    return list(systems.values())


def basis_of_design(
    given: Mapping[str, Any], cases: Sequence[Case], field: bool, with_plots: bool
) -> Iterator[Block]:
    """The author's rows, what the cases stand for, and their inputs."""
    if not given and not cases:
        return
    yield Heading("Basis of design")
    if given:
        yield from blocks_of(given, field)
    if any(case.description for case in cases):
        rows = [[case.name, case.description or case.kind] for case in cases]
        yield Table("Cases", [], rows, words=True)
    for system in _by_system(cases):
        yield from basis.tables(system, field, len(system) == len(cases))
        if with_plots:
            shown = pictures.route(system[0], field)
            which = f", in the case {system[0].name}" * (len(cases) > 1)
            yield shown._replace(caption=shown.caption + which)


def results(cases: Sequence[Case], field: bool, with_plots: bool) -> Iterator[Block]:
    """The key figures side by side, and the cases of each system on common axes."""
    if not cases:
        return
    yield Heading("Cases side by side" if len(cases) > 1 else "Key figures")
    for system in _by_system(cases):
        yield from key_figures(system, field)
        if not (with_plots and system[0].system):
            continue
        if steady := [case for case in system if not case.is_run]:
            yield from pictures.steady_profiles(steady, field)
        for similar in _by_duration([case for case in system if case.is_run]):
            for group in in_groups_of(similar, len(style.PALETTE)):
                yield pictures.trends(group, field)


def _by_duration(cases: Sequence[Case]) -> list[list[Case]]:
    groups: list[list[Case]] = []
    for case in cases:
        for group in groups:
            durations = [each.result.time[-1] for each in (*group, case)]
            if max(durations) <= _SIMILAR_DURATION * min(durations):
                group.append(case)
                break
        else:
            groups.append([case])
    return groups


def runs(cases: Sequence[Case], field: bool) -> Iterator[Block]:
    """Each run along its route, and a network's nodes and equipment over time."""
    blocks: list[Block] = []
    for case in (case for case in cases if case.is_run):
        shown = [pictures.moving_profiles(case, field)] if case.system else []
        if "" not in case.system:
            caption = f"The nodes and the equipment{': ' * bool(case.name)}{case.name}"
            shown.append(pictures.picture(caption, case.result.plot(), field))
        if drawn := [picture for picture in shown if picture is not None]:
            blocks += [Heading(case.name, 3)] * bool(case.name)
            blocks += drawn
    if blocks:
        yield from [
            Heading("The runs in detail" if len(cases) > 1 else "The run"),
            *blocks,
        ]
