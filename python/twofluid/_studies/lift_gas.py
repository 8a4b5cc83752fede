"""Sharing a limited supply of lift gas between wells."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from .._base.summary import Summarised, rounded
from .._base.units import Array, StandardRate, Value, nearest, to_rate
from .._boundaries.boundaries import MassFlow
from .._equipment.well import Well
from .._errors import InputError, SolverError, brief
from .._network.network import Network

#: The gas is first shared out in this many lots for each source.
_LOTS = 4


class LiftGasAllocation(Summarised, Mapping[str, float]):
    """What `allocate_lift_gas` returns: by source, its rate in kg/s.

    Attributes
    ----------
    oil_rate : float
        From all the wells, Sm3/s.
    network : Network
        With the sources at these rates.
    state : NetworkProfile
        Its steady state.
    """

    def __init__(self, rates: dict[str, float], network: Network, solver: Any) -> None:
        self._rates, self.network = rates, network
        self.state = network.steady(solver)
        self.oil_rate = _oil_rate(network, self.state)

    def __getitem__(self, name: str) -> float:
        return self._rates[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._rates)

    def __len__(self) -> int:
        return len(self._rates)

    def _table(self) -> tuple[str, list[list[str]]]:
        rows = [["", "Lift gas (kg/s)"], *([n, rounded(r)] for n, r in self.items())]
        return f"The most oil: {rounded(86400 * self.oil_rate)} Sm³/d", rows


def allocate_lift_gas(
    net: Network, sources: Sequence[str], total: Value, *, solver: Any = None
) -> LiftGasAllocation:
    """The split of lift gas that gives the most oil in the steady state.

    The whole network is solved, so wells that share a line hold each other back. Gas
    that would lower the oil rate is left unused.

    Parameters
    ----------
    net : Network
    sources : list of str
        Each a `MassFlow` of lift gas: a part, or the boundary of a node.
    total : float or str
        The most gas that there is, in kg/s or in standard volumes.
    solver : optional
        As for `Network.steady`.
    """
    from scipy.optimize import minimize

    flows = _sources(net, sources)
    supply = to_rate(total, "total", positive=True)
    if isinstance(supply, StandardRate) and supply.basis != "standard":
        raise InputError(f"total={total!r}: give it in standard volumes or as mass.")
    # What each source would take if it had all of the gas, kg/s.
    whole = [
        (
            supply.value * net._stream_fluid(name)._core.Standard.GasDensity
            if isinstance(supply, StandardRate)
            else supply
        )
        for name in flows
    ]

    def fed(shares: Array) -> tuple[dict[str, float], Network]:
        rates, network = dict(zip(flows, (shares * whole).tolist())), net
        for name, flow in flows.items():
            given = {"gas" if flow.rate is None else "rate": rates[name]}
            network = network._with(name, flow.replace(**given))
        return rates, network

    tried: dict[tuple[float, ...], float] = {}

    def oil(shares: Array) -> float:
        shares = np.maximum(shares, 0)
        if (key := tuple(shares.tolist())) not in tried:
            network = fed(shares)[1]
            try:
                tried[key] = _oil_rate(network, network.steady(solver))
            except SolverError:
                tried[key] = 0.0
        return tried[key]

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Only the last state's warnings matter.
        start = _best_lots(oil, len(flows))
        scale = max(tried.values()) or 1.0
        minimize(
            lambda shares: -oil(shares) / scale,
            start,
            method="SLSQP",
            bounds=[(0, 1)] * len(flows),
            constraints={"type": "ineq", "fun": lambda shares: 1 - shares.sum()},
            options={"eps": 1e-4, "ftol": 1e-7, "maxiter": 30},
        )
    best = max((key for key in tried if sum(key) <= 1 + 1e-9), key=tried.__getitem__)
    return LiftGasAllocation(*fed(np.array(best)), solver)


def _best_lots(oil: Callable[[Array], float], count: int) -> Array:
    """The best split into whole lots, if each source's gain were its own.

    A dead well gains nothing until it has enough gas, so slopes alone would not find
    it. Each source's gain is sampled with the others at an even share.
    """
    lots = _LOTS * count
    sampled = np.unique(np.round(lots * np.linspace(0, 1, 9) ** 2))
    best: dict[int, tuple[float, list[int]]] = {0: (0.0, [])}
    for own in np.eye(count, dtype=bool):
        found = [oil(np.where(own, n / lots, 1 / count)) for n in sampled]
        gains = np.interp(range(lots + 1), sampled, found)
        best = {  # By the lots that the sources so far have used.
            used: max(
                (gain + gains[used - before], [*split, used - before])
                for before, (gain, split) in best.items()
                if before <= used
            )
            for used in range(lots + 1)
        }
    return np.array(max(best.values())[1]) / lots


def _sources(net: Network, names: Sequence[str]) -> dict[str, MassFlow]:
    if not isinstance(net, Network) or not net._named(Well):
        raise InputError(f"net must be a tf.Network that has a Well, got {brief(net)}.")
    given = {**net.boundaries, **{n: entry["part"] for n, entry in net.parts.items()}}
    flows = {n: flow for n, flow in given.items() if isinstance(flow, MassFlow)}
    listed = [names] if isinstance(names, str) else list(names)
    for name in listed or [""]:
        if name not in flows:
            raise InputError(
                f"sources has {brief(name)}, which is no MassFlow of the network."
                f"{nearest(str(name), flows)} It has: {', '.join(flows) or 'none'}."
            )
    return {name: flows[name] for name in listed}


def _oil_rate(network: Network, state: Any) -> float:
    """The stock-tank oil that the wells give, less what they take back, Sm3/s."""
    return float(
        sum(
            state[name].rate
            * network.parts[name]["part"]._oil_volume(network._stream_fluid(name))
            for name in network._named(Well)
        )
    )
