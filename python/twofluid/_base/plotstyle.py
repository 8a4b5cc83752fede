"""The one style of all figures. It leaves matplotlib's global settings alone."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from .._errors import InputError, brief
from .unit_table import KINDS
from .units import Array, from_si

#: Okabe and Ito's colours, which colour-blind readers can tell apart.
PALETTE = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
    "#000000",
)
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, BLACK = PALETTE
GREY = "#777777"
PHASE_COLOURS = {"gas": ORANGE, "oil": GREEN, "water": BLUE, "liquid": SKY}
SEQUENTIAL, DIVERGING = "viridis", "RdBu_r"

#: A legend's letters to the inch, and the letters' worth that each key takes.
_LETTERS_PER_INCH, _LEGEND_KEY = 14, 7
_MOST_LEGEND_ROWS = 2

_ENGINEERING = {
    "pressure": "bara",
    "pressure_difference": "bar",
    "temperature": "°C",
    "viscosity": "cP",
}


def new_axes(
    rows: int = 1,
    columns: int = 1,
    *,
    ax: Any = None,
    size: tuple[float, float] | None = None,
    sharex: bool | Literal["col"] = "col",
) -> tuple[Any, Any]:
    """A figure and its styled axes, shaped as by `pyplot.subplots`.

    Given the user's own `ax`, one for each panel, returns those and their figure.
    `size` is in inches.
    """
    if ax is not None:
        given = np.ravel(ax)
        if not (given.size and all(hasattr(each, "plot") for each in given)):
            raise InputError(
                f"ax must be matplotlib Axes, or a list of them, got {brief(ax)}."
            )
        if given.size != rows * columns:
            raise InputError(
                f"ax has {given.size} axes for {rows * columns} panels. "
                "Give one for each."
            )
        return given[0].figure, given.reshape(rows, columns).squeeze()[()]
    import matplotlib.pyplot as plt

    from .figure import Figure

    figure, axes = plt.subplots(
        rows,
        columns,
        sharex=sharex,
        figsize=size or (4.0 + 3.5 * columns, 1.8 + 1.9 * rows),
        layout="constrained",
        FigureClass=Figure,
    )
    for each in np.ravel(axes):
        _style_axes(each)
    return figure, axes


def panels(rows: int, columns: int = 1, **options: Any) -> tuple[Any, Any]:
    """As `new_axes`, with the axes in a flat array even if there is only one."""
    figure, axes = new_axes(rows, columns, **options)
    return figure, np.ravel(axes)


def _style_axes(ax: Any) -> None:
    """Apply the style to empty axes."""
    from .figure import CoarseLocator, PlainFormatter

    ax.yaxis.set_major_locator(CoarseLocator())
    ax.set_prop_cycle(color=PALETTE)
    ax.grid(True, color="#E3E3E3", linewidth=0.7)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_formatter(PlainFormatter())


def legend(ax: Any, handles: Any = None) -> None:
    """A legend clear of the curves: above the axes if it fits there, or else beside.

    In a user's figure that makes no room for it, it goes where it hides least.
    """
    handles = ax.get_legend_handles_labels()[0] if handles is None else handles
    labels = [handle.get_label() for handle in handles]
    if not labels:
        return
    figure, look = ax.figure, {"handles": handles, "fontsize": "small"}
    if not figure.get_constrained_layout():
        ax.legend(edgecolor="none", **look)
        return
    inches = figure.bbox.width / figure.dpi * ax.get_position().width
    widths = [len(label) + _LEGEND_KEY for label in labels]
    room = inches * _LETTERS_PER_INCH
    across = len(labels) if sum(widths) <= room else int(room // max(widths))
    is_free = not ax.get_title() and not ax.child_axes
    if is_free and len(labels) <= _MOST_LEGEND_ROWS * across:
        look |= {"loc": "lower right", "bbox_to_anchor": (1, 1), "ncol": across}
        look |= {"borderaxespad": 0.1, "columnspacing": 1.2}
    else:
        look |= {"loc": "upper left", "bbox_to_anchor": (1, 1)}
        look |= {"ncol": 1 + (len(labels) - 1) // 12}
    ax.legend(frameon=False, **look)


def words(name: object) -> str:
    """A name such as "stratified_wavy" as a reader would write it."""
    if isinstance(name, (bool, np.bool_)):
        return "Yes" if name else "No"
    text = str(name).replace("_", " ")
    return text[:1].upper() + text[1:] if text.split(" ")[0].islower() else text


def literal(name: str) -> str:
    """A user's name, kept from being typeset as mathematics."""
    return name.replace("$", r"\$")


def _largest(values: ArrayLike) -> float:
    return float(np.max(np.abs(np.asarray(values, dtype=float)), initial=0.0))


def distance_unit(metres: ArrayLike) -> str:
    """The unit that suits these distances."""
    return "km" if _largest(metres) >= 2000 else "m"


def time_unit(seconds: ArrayLike) -> str:
    """The unit that suits these times."""
    starts = {"d": 4 * 86400, "h": 7200, "min": 600, "s": 0.5}
    span = _largest(seconds)
    return next(
        (u for u, start in starts.items() if span >= start), "ms" if span else "s"
    )


def distance_axis(metres: ArrayLike, name: str = "Distance") -> tuple[Array, str]:
    """Distances in the unit that suits them, and the axis label."""
    return labelled(metres, "length", name, distance_unit(metres))


def time_axis(seconds: ArrayLike, name: str = "Time") -> tuple[Array, str]:
    """Times in the unit that suits them, and the axis label."""
    return labelled(seconds, "time", name, time_unit(seconds))


def labelled(
    values: ArrayLike, kind: str, name: str, unit: str | None = None
) -> tuple[Array, str]:
    """SI values in `unit` (default: the engineering one), and the axis label."""
    if unit is None:
        unit = _ENGINEERING.get(kind, KINDS[kind].si)
    shown = unit.replace("m3", "m³").replace("m2", "m²") or "-"
    return from_si(values, kind, unit), f"{name} ({shown})"
