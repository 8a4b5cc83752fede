"""The cost of tracking slugs."""

import twofluid as tf

from .timing import least_time

_FLUID = tf.Fluid.simple(
    gas=tf.Gas(0.02, 1.2e-5), liquid=tf.Liquid(800, 2e-3), surface_tension=0.02
)


def _hour(length: float) -> tuple[float, int]:
    """The time that an hour of a 100-cell line takes, and its mean count of slugs."""
    line = tf.Flowline(
        _FLUID,
        tf.Pipe(0.2, length),
        tf.MassFlow(gas=2.5, liquid=25, temperature=300),
        tf.Pressure(60e5),
    )

    def run() -> tf.History:
        return line.transient(3600, slugs=tf.SlugTracking(), progress=False)

    history = run()
    return least_time(run), len(history.slugs_in_line) // len(history)


def main() -> None:
    """Print the time of an hour, as the line and its slugs grow."""
    for length in 2500, 5000, 10000, 20000, 40000:
        seconds, slugs = _hour(length)
        print(
            f"An hour of {length / 1000:g} km with {slugs} slugs: {seconds:.2f} s, "
            f"{1000 * seconds / slugs:.2f} ms a slug"
        )
