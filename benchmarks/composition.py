"""The cost of finite-rate transfer and of tracking components."""

import twofluid as tf

from .cases import wet_gas
from .timing import least_time, step_cost


def main() -> None:
    """Print the timings."""
    pipe = tf.Pipe(0.15, length=500, cells=50, heat=tf.Heat(u=10, ambient="5 C"))

    def methane_and_water() -> None:
        fluid = tf.Fluid({"methane": 0.85, "water": 0.15})
        line = tf.Flowline(fluid, pipe, tf.MassFlow(1, "20 C"), tf.Pressure("50 bara"))
        line.steady(tf.NonEquilibrium())

    print(f"Methane and water, 50 cells, steady: {least_time(methane_and_water):.4f} s")
    table = step_cost(wet_gas(), 1800, tf.SemiImplicit())
    for name, solver in {
        "relaxation time": tf.SemiImplicit(relaxation_time=30),
        "tracked at equilibrium": tf.SemiImplicit(compositional=True),
        "out of equilibrium": tf.NonEquilibrium(),
    }.items():
        cost = step_cost(wet_gas(), 1800, solver)
        print(
            f"Ten components, {name}: {cost / 1e3:.2f} µs per cell and step, "
            f"{cost / table:.1f} times the table's"
        )
