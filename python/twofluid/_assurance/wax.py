"""An oil's wax."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.input import Input
from .._base.units import Value, to_si
from .._dotnet import core, to_net
from .._errors import InputError, brief


class Wax(Input):
    """An oil's wax, for `Flowline.wax_growth` or the ``wax=`` of a line or a network.

    The rate at which it deposits can be wrong severalfold until `tuning` is set.

    Parameters
    ----------
    appearance : float or str
        The wax appearance temperature, K, as measured.
    content : float or dict
        The wax's share of the oil's mass; what is dissolved then falls by a factor of e
        for every 20 K. Or a measured curve: the share that is solid, by temperature.
    tuning : float
        Multiplies the deposit's growth, to match a loop test or the field.
    plug_stress : float or str
        The wall's shear stress on the plug of scrapings that a pig pushes, Pa. The
        default is a guess: set it from the pressure that a pig run took.
    """

    _kinds = {
        "appearance": "temperature",
        "content": "fraction",
        "plug_stress": "pressure_difference",
    }

    def __init__(
        self,
        appearance: Value,
        content: Value = 0.05,
        tuning: Value = 1,
        *,
        plug_stress: Value = 100,
    ):
        def share(value: Value) -> float:
            return to_si(value, "fraction", "content", minimum=0, maximum=1)

        self.appearance = to_si(appearance, "temperature", "appearance", minimum=100)
        self.tuning = to_si(tuning, "number", "tuning", positive=True)
        self.plug_stress = to_si(
            plug_stress, "pressure_difference", "plug_stress", non_negative=True
        )
        self._curve = np.zeros((2, 0))
        if not isinstance(content, Mapping):
            self.content = share(content)
            return
        points = {self.appearance: 0.0} | {
            to_si(t, "temperature", "A temperature of content"): share(solid)
            for t, solid in content.items()
        }
        self._curve = t, solid = np.array(sorted(points.items())).T
        if (
            len(t) < 2
            or np.any(np.diff(solid) > 0)
            or solid[t >= self.appearance].any()
        ):
            raise InputError(
                f"content = {content!r}: the solid share must be 0 at the appearance "
                "temperature, and grow as the temperature falls below it."
            )
        self.content = float(solid[0])

    def _core(self) -> Any:
        wax = core("Assurance.Wax")(self.appearance, self.content)
        wax.Temperatures, wax.Precipitated = map(to_net, self._curve)
        wax.Tuning, wax.PlugStress = self.tuning, self.plug_stress
        return wax


def wax_or_none(wax: Any) -> Wax | None:
    """The ``wax=`` of a line or a network, checked."""
    if wax is None or isinstance(wax, Wax):
        return wax
    raise InputError(
        f'wax must be a tf.Wax, as in tf.Wax("35 C"), got {brief(wax)}. The thickness '
        "of a "
        "deposit goes to Pipe(wax=)."
    )
