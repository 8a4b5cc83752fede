"""Air and water in lines that slugs and pigs run through."""

from lines import AIR_WATER, R, area

import twofluid as tf

ROOM = tf.Heat.isothermal(293)


def air_density(pressure):
    return pressure * 0.029 / (R * 293)


def rig(vsl=0.8, vsg=2.0, pressure=10e5, diameter=0.1, **pipe):
    """A line with these superficial velocities at its outlet."""
    bore = area(diameter)
    pipe = pipe if "distance" in pipe else {"length": 500, **pipe}
    gas, liquid = vsg * bore * air_density(pressure), vsl * bore * 998
    return tf.Flowline(
        AIR_WATER,
        tf.Pipe(diameter, heat=ROOM, **pipe),
        tf.MassFlow(gas=gas, liquid=liquid),
        tf.Pressure(pressure),
    )
