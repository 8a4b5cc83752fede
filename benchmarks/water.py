"""What a third phase costs."""

import twofluid as tf

from . import cases
from .timing import least_time, step_cost

_SHORT = tf.SemiImplicit(cfl=0.08)


def main() -> None:
    """Print the figures."""
    for name, dry, cut in ("Wet-gas", cases.wet_gas(), 0.1), ("Oil", cases.oil(), 0.3):
        wet = dry.replace(fluid=dry.fluid.with_water_cut(cut))
        two, three = (step_cost(line, 3600, _SHORT) for line in (dry, wet))
        print(
            f"{name} line, per cell and step: {two:.0f} ns dry, {three:.0f} ns at "
            f"{cut:.0%} water cut, ratio {three / two:.2f}"
        )
        two, three = (1e3 * least_time(line.steady) for line in (dry, wet))
        print(f"  steady: {two:.2f} ms and {three:.2f} ms")
