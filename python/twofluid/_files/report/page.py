"""A report as one HTML file that needs nothing else."""

from __future__ import annotations

import base64
import html
import itertools
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib import resources

from ..._base.summary import NumberText
from .blocks import Block, Heading, Picture, Slider, Table
from .numbers import BREAKS, MEETS, UNDECIDED

_VERDICTS = {MEETS: "meets", BREAKS: "breaks", UNDECIDED: "undecided"}
#: A table with more rows may be split between printed pages.
_SHORT_TABLE = 16
#: What a slider does when it is moved.
_MOVE = (
    "const figure = this.closest('figure');"
    "const data = figure.curves ??= JSON.parse(figure.dataset.curves);"
    "const [time, ...heights] = data.frames[this.value];"
    "figure.querySelector('output').value = time;"
    "this.setAttribute('aria-valuetext', time);"
    "figure.querySelectorAll('polyline').forEach((line, i) => line.setAttribute("
    "'points', data.x[i].map((x, j) => x + ',' + heights[i][j]).join(' ')))"
)


def page(
    title: str,
    description: Sequence[str],
    facts: Mapping[str, str],
    alerts: Sequence[str],
    warnings: Sequence[str],
    blocks: Sequence[Block],
    case_files: Mapping[str, str],
) -> str:
    """The whole file. `alerts` stand above everything, even the title."""
    style = resources.files(__package__).joinpath("page.css").read_text("utf-8")
    footer = ", ".join([title, *(facts[k] for k in ("Version", "Date") if k in facts)])
    quoted = "".join(c if c.isalnum() else f"\\{ord(c):x} " for c in footer)
    chapters = [b.text for b in blocks if isinstance(b, Heading) and b.level == 2]
    links = (f'<a href="#c{i}">{html.escape(c)}</a>' for i, c in enumerate(chapters, 1))
    parts = [
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width">',
        f"<title>{html.escape(title)}</title><style>\n{style}",
        f'@page {{ @bottom-left {{ content: "{quoted}" }} }}</style></head><body>',
        *(f'<p class="alert">{html.escape(alert)}</p>' for alert in alerts),
        f"<h1>{html.escape(title)}</h1>",
        *(f"<p>{html.escape(paragraph)}</p>" for paragraph in description),
        '<dl class="facts">',
        *(
            f"<div><dt>{k}</dt><dd>{html.escape(v)}</dd></div>"
            for k, v in facts.items()
        ),
        f"</dl><nav>{' '.join(links)}</nav>",
        "<h2>Warnings</h2>",
        warning_list(warnings),
        *body(blocks),
        *(
            f"<details><summary>The case file{html.escape(name and f' of {name}')}"
            f"</summary><pre>{html.escape(text)}</pre></details>"
            for name, text in case_files.items()
        ),
        "</body></html>\n",
    ]
    return "\n".join(parts)


def warning_list(warnings: Sequence[str]) -> str:
    """The warnings, or a word to say that there are none."""
    items = "".join(f"<li>{html.escape(warning)}</li>" for warning in warnings)
    return f'<ol class="warnings">{items}</ol>' if items else "<p>None.</p>"


def body(blocks: Iterable[Block]) -> Iterator[str]:
    """Each block's HTML. Chapters and figures are numbered."""
    chapters, figures = itertools.count(1), itertools.count(1)
    for block in blocks:
        if isinstance(block, Heading) and block.level == 2:
            number = next(chapters)
            yield f'<h2 id="c{number}">{number}&ensp;{html.escape(block.text)}</h2>'
        elif isinstance(block, Heading):
            yield f"<h3>{html.escape(block.text)}</h3>"
        elif isinstance(block, Table):
            yield _table(block)
        elif isinstance(block, Picture):
            yield _figure(block, next(figures))
        else:
            yield f"<p>{html.escape(block)}</p>"


def _table(table: Table) -> str:
    width = max(map(len, [*table.header, *table.rows]), default=1)
    kinds = ["words"] * table.words + ["short"] * (len(table.rows) <= _SHORT_TABLE)
    kinds += ["wide"] * (width > 7)
    parts = [f'<div class="scrolls"><table class="{" ".join(kinds)}">']
    parts.append("<thead>")
    if table.caption:  # in the head, which is printed again on each page
        caption = html.escape(table.caption)
        parts.append(f'<tr class="caption"><th colspan="{width}">{caption}</th></tr>')
    for row in table.header:
        runs = [(text, len(list(run))) for text, run in itertools.groupby(row[1:])]
        cells = (
            f'<th colspan="{n}" class="across">{html.escape(text)}</th>'
            if n > 1
            else f"<th>{html.escape(text)}</th>"
            for text, n in [(row[0], 1), *runs]
        )
        parts.append(f"<tr>{''.join(cells)}</tr>")
    parts.append("</thead><tbody>")
    if table.dense:
        parts += _dense(table.rows)
    for name, *values in () if table.dense else table.rows:
        if values or width == 1:
            parts.append(
                f"<tr><th>{html.escape(name)}</th>{''.join(map(_cell, values))}</tr>"
            )
        else:
            parts.append(
                f'<tr class="part"><th colspan="{width}">{html.escape(name)}</th></tr>'
            )
    return "\n".join([*parts, "</tbody></table></div>"])


def _dense(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """Each heading as one row, which holds all the rows below it."""
    starts = [index for index, row in enumerate(rows) if len(row) == 1]
    for start, end in itertools.pairwise([*starts, len(rows)]):
        items = "".join(
            f"<div>{html.escape(value)}</div>"
            if name == "Type"
            else f"<div><i>{html.escape(name)}</i> {html.escape(value)}</div>"
            for name, value in rows[start + 1 : end]
        )
        name = html.escape(rows[start][0])
        yield f'<tr class="dense"><th>{name}</th><td><div>{items}</div></td></tr>'


def _cell(text: str) -> str:
    lines = [
        f'<span class="{_VERDICTS[line]}">{line}</span>'
        if line in _VERDICTS
        else html.escape(line)
        for line in text.split("\n")
    ]
    if isinstance(text, NumberText):  # more digits show under the pointer
        return f'<td class="number" title="{text.value:.5g}">{lines[0]}</td>'
    return f"<td>{'<br>'.join(lines)}</td>"


def _figure(picture: Picture, number: int) -> str:
    caption = html.escape(f"Figure {number}. {picture.caption}".strip())
    data = base64.b64encode(picture.png).decode()
    image = f'<img alt="{caption}" src="data:image/png;base64,{data}">'
    under = f"<figcaption>{caption}</figcaption></figure>"
    if picture.slider is None:
        return f"<figure>{image}{under}"
    return _slider(picture.slider, image) + under


def _slider(slider: Slider, image: str) -> str:
    """The last time is drawn in the file itself, so it shows where scripts are off."""
    time, *heights = slider.frames[-1]
    lines = (
        f'<polyline stroke="{colour}" points="'
        + " ".join(f"{x},{y}" for x, y in zip(xs, ys))
        + '"/>'
        for colour, xs, ys in zip(slider.colours, slider.x, heights)
    )
    data = json.dumps({"x": slider.x, "frames": slider.frames}, separators=(",", ":"))
    last = len(slider.frames) - 1
    return (
        f"<figure data-curves='{data}'><div class=\"moving\">{image}"
        f'<svg viewBox="0 0 {slider.size[0]} {slider.size[1]}" aria-hidden="true">'
        f'{"".join(lines)}</svg></div><label class="time">Time <output>{time}</output>'
        f'<input type="range" min="0" max="{last}" value="{last}" autocomplete="off" '
        f'oninput="{html.escape(_MOVE)}"></label>'
    )
