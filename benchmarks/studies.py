"""What a study costs, and what a second core gains."""

import functools
import os
from collections.abc import Callable
from typing import Any

import numpy as np

import twofluid as tf

from . import cases
from .timing import least_time


def _compare(title: str, study: Callable[..., Any]) -> None:
    """Time one worker and two in turn, so that both meet the same machine."""
    found: dict[int, Any] = {}

    def run(workers: int) -> None:
        found[workers] = study(workers=workers, progress=False)

    rounds = [[least_time(lambda: run(n), 0) for n in (1, 2)] for _ in range(2)]
    one, two = np.min(rounds, axis=0)
    same = "identical" if found[1].identical(found[2]) else "DIFFERENT"
    print(
        f"{title}: {one:.2f} s on one core, {two:.2f} s on two, ratio {one / two:.2f} "
        f"(target 1.7), {same} numbers"
    )


def main() -> None:
    """Print the figures."""
    if hasattr(os, "getloadavg"):
        print(f"Load {os.getloadavg()[0]:.1f}. The ratios need two idle cores.")
    line = cases.oil()

    def turndown(**options: Any) -> Any:
        return tf.turndown(line, np.linspace(3, 45, 1000), **options).cases

    def ramp(rate: float) -> dict[str, float]:
        inlet = line.inlet.replace(rate=tf.Schedule({0: 30, 1: rate}))
        run = line.replace(inlet=inlet).transient("2 h")
        return {"inventory": run.liquid_inventory[-1]}

    _compare("Oil line, turndown of 1,000 rates (target 10 s)", turndown)
    _compare(
        "Oil line, 40 rate changes of two hours",
        functools.partial(tf.sweep, ramp, rate=np.linspace(10, 40, 40)),
    )
