"""An oil's wax."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._base.input import Input
from .._base.units import Value, to_si
from .._dotnet import core, to_net
from .._errors import InputError


class Wax(Input):
    """An oil's wax.

    Parameters
    ----------
    appearance : float or str
        The wax appearance temperature, K, as measured.
    content : float or dict
        The wax's share of the oil's mass; what is dissolved then falls by a factor of e
        for every 20 K. Or a measured curve: the share that is solid, by temperature.
    tuning : float
        Multiplies the deposit's growth, to match a loop test or the field.
    """

    _kinds = {"appearance": "temperature", "content": "fraction"}

    def __init__(self, appearance: Value, content: Value = 0.05, tuning: Value = 1):
        def share(value: Value) -> float:
            return to_si(value, "fraction", "content", minimum=0, maximum=1)

        self.appearance = to_si(appearance, "temperature", "appearance", minimum=100)
        self.tuning = to_si(tuning, "number", "tuning", positive=True)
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
        wax.Tuning = self.tuning
        return wax
