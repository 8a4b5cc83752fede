"""Pipes, devices and vessels joined at named nodes."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from .._assurance.wax import Wax, wax_or_none
from .._base.frozen import freeze
from .._base.input import Input
from .._base.paths import PathLike
from .._base.progress import Progress
from .._base.units import Value, to_si_or_none
from .._boundaries.boundaries import Boundary, Closed, MassFlow
from .._closures.closures import Closures, closures_or_default
from .._dotnet import core, to_numpy, translate_errors
from .._equipment.devices import Device, Leak
from .._equipment.vessels import Vessel
from .._equipment.well import Well
from .._errors import InputError, brief
from .._fluids.fluid import Fluid
from .._fluids.hydrate import Inhibitors
from .._pipes.pipe import Pipe
from .._results.record import Frames, Record
from .._runs.cooldown import Cooldown, ShutIn, cool
from .._runs.model import Model
from .._runs.recording import run_through
from .._runs.restart import Restart, given_pressure, restart
from .._solvers.solver import Solver, solver_to_net
from .._tracking import tables
from .._tracking.settings import Pig, SlugTracking, UnitCell
from . import drawing, nodal
from .devices import device_to_net
from .initial import Start
from .places import checked_place, place_to_net
from .results import NetworkHistory, NetworkProfile
from .shut_in import check_closing, restart_way
from .simulation import NetworkSimulation

Part = Pipe | Device | MassFlow | Vessel


class Network(Model, Input):
    """Pipes, devices and vessels joined at named nodes, and solved together.

    Build it with `add` and `boundary`. A node exists once something starts or ends at
    it. Unlike other inputs a network can be added to, so it cannot be hashed.

    Parameters
    ----------
    fluid : Fluid
        The fluid in every part that is not given one of its own.
    closures : Closures, optional
        The correlations for friction and slip. The default set is the validated one.
    wax : Wax, optional
        The oil's wax, which then deposits on cold walls during a transient run.
    parts : dict, optional
        By name, a dict of the arguments of `add`.
    boundaries : dict, optional
        By node, the argument of `boundary`.
    """

    __hash__ = None  # type: ignore[assignment]

    def __init__(
        self,
        fluid: Fluid,
        closures: Closures | None = None,
        *,
        parts: Mapping[str, Mapping[str, Any]] | None = None,
        boundaries: Mapping[str, Boundary] | None = None,
        wax: Wax | None = None,
    ) -> None:
        if not isinstance(fluid, Fluid):
            raise InputError(f"fluid must be a tf.Fluid, got {brief(fluid)}.")
        self.fluid, self.closures = fluid, closures_or_default(closures)
        self._parts: dict[str, Mapping[str, Any]] = {}
        self._boundaries: dict[str, Boundary] = {}
        self.wax = wax_or_none(wax)
        self._given = {"fluid": fluid, "closures": closures, "wax": wax}
        self._node_fluids: dict[str, Fluid] = {}
        for name, arguments in _entries(parts, "parts"):
            self.add(name, **dict(_entries(arguments, f"parts[{name!r}]")))
        for node, boundary in _entries(boundaries, "boundaries"):
            self.boundary(node, boundary)

    @property
    def parts(self) -> Mapping[str, Mapping[str, Any]]:
        """The arguments that `add` was given, in SI, by the name of each part."""
        return self._recipe.arguments["parts"] or {}

    @property
    def boundaries(self) -> Mapping[str, Boundary]:
        """The boundary conditions, by the names of their nodes."""
        return self._recipe.arguments["boundaries"] or {}

    def add(
        self,
        name: str,
        part: Part,
        start: str | tuple[str, Value] | None = None,
        end: str | tuple[str, Value] | None = None,
        *,
        on: str | None = None,
        at: Value = None,
        fluid: Fluid | None = None,
        around: str | None = None,
    ) -> None:
        """Add a part between nodes, or on a pipe.

        Parameters
        ----------
        name : str
            The name under which its results appear.
        part : Pipe, device, MassFlow, Vessel or Separator
            The devices are `Valve`, `Pump`, `Compressor`, `Fitting`, `Leak`, `Well`
            and `GasLiftValve`.
            A `MassFlow` is a source, positive into the network. A vessel is itself a
            node, and needs no more than its name.
        start, end : str or (str, float), optional
            The nodes at its inlet and its outlet. A source or a well has only an end,
            and a leak only a start. For a device, either may be a place along a pipe,
            as in ``("tubing", "500 m")``.
        on : str, optional
            The pipe on which a device lies, in place of `start` and `end`.
        at : float or str, optional
            Where on that pipe, m from its inlet. The nearest face between two cells
            is taken.
        fluid : Fluid, optional
            The fluid of a pipe, a well or a source, if it differs from the network's.
        around : str, optional
            For a pipe with a `core`: the pipe inside it, with which it exchanges heat.
        """
        places: dict[str, Any] = {"start": start, "end": end, "on": on}
        if checked_place("name", name) is None:
            raise InputError("name must be a name, got None.")
        places = {key: checked_place(key, place) for key, place in places.items()}
        if isinstance(part, Pipe) and tuple in map(type, places.values()):
            raise InputError(
                f"The pipe {name!r} must start and end at nodes. Put a Valve or a "
                "Fitting between it and the place along the other pipe."
            )
        if checked_place("around", around) and not getattr(part, "core", None):
            raise InputError(
                f"{name!r} is around {around!r}, so it must be a Pipe with core=, the "
                "outer diameter of the tube inside."
            )
        if name in self._parts:
            raise InputError(
                f"The name {name!r} is used twice. Give each part its own."
            )
        at = to_si_or_none(at, "length", "at", non_negative=True)
        if fluid is not None and not (
            isinstance(fluid, Fluid) and isinstance(part, (Pipe, Well, MassFlow))
        ):
            raise InputError(
                f"fluid={brief(fluid)} of {name!r} must be a tf.Fluid, and goes with a "
                "pipe, a well or a source."
            )
        given = {k: v for k, v in {**places, "at": at}.items() if v is not None}
        _check_place(name, part, list(given))
        more = {"fluid": fluid, "around": around}
        own = {key: value for key, value in more.items() if value is not None}
        self._parts[name] = freeze({"part": part, **given, **own})
        self._note_addition()

    def boundary(self, node: str, boundary: Boundary | Well | Vessel) -> None:
        """Set the boundary condition at a node.

        Parameters
        ----------
        node : str
        boundary : Pressure, MassFlow, Closed, Well, Vessel or Separator
            A `MassFlow` is positive the way the branches point: into the network, but
            out of it at a node where they all end. A well or a vessel is added as a
            part of the node's name.
        """
        if isinstance(boundary, (Well, Vessel)):
            self.add(node, boundary, end=node if isinstance(boundary, Well) else None)
            return
        if not isinstance(node, str) or not isinstance(boundary, Boundary):
            raise InputError(
                "boundary takes a node's name and a Pressure, MassFlow, Closed, Well "
                f"or vessel, got {brief(node)} and {brief(boundary)}."
            )
        if node in self._boundaries:
            raise InputError(
                f"The node {node!r} already has {self._boundaries[node]!r}. "
                "Give it one boundary, and add any further source as a part."
            )
        self._boundaries[node] = boundary
        self._note_addition()

    def steady(self, solver: Solver | None = None) -> NetworkProfile:
        """Solve for the steady flow, with the boundaries and settings of time 0.

        Controllers with integral action are at their set points, or at a limit. A
        separator is at the level that it was given. It warns of anything in `notes`.

        Raises
        ------
        InputError
            If a node is a loose end or has no pressure to refer to.
        SolverError
            If no steady state is found.
        """
        network = self.replace()
        with translate_errors():
            state = network._core().Steady(solver_to_net(solver))
        profile: NetworkProfile = network._steady_result(state, solver, state.Notes)
        return profile

    def simulation(
        self,
        initial: Start = None,
        solver: Solver | None = None,
        slugs: SlugTracking | UnitCell | None = None,
        pigs: Sequence[Pig] = (),
    ) -> NetworkSimulation:
        """Start a run to advance step by step, with the arguments of `transient`."""
        return NetworkSimulation(self, initial, solver, slugs, pigs)

    def transient(
        self,
        duration: Value,
        every: Value = None,
        initial: Start = None,
        solver: Solver | None = None,
        slugs: SlugTracking | UnitCell | None = None,
        pigs: Sequence[Pig] = (),
        *,
        progress: Progress = None,
        variables: Sequence[str] | None = None,
        positions: Value | Mapping[str, Value] = None,
        output: PathLike | None = None,
        checkpoint_every: Value = None,
    ) -> NetworkHistory:
        """Simulate the flow through time, and return the stored results.

        Parameters
        ----------
        duration, every, solver, slugs, progress, variables, output, checkpoint_every
            As for `Flowline.transient`.
        initial : NetworkProfile, Initial or dict, optional
            The state at time 0; by default the steady state. One `Initial` fills every
            pipe and vessel; a dict has one for each by name.
        pigs : list of Pig
            Each with the `route` of pipes that it runs through.
        positions : list or dict, optional
            Store only the cells nearest these distances, m. A list holds for every
            pipe. A dict has a list for some pipes by name, and the rest keep all cells.

        Raises
        ------
        SolverError, KeyboardInterrupt
            If the run fails or is interrupted. The exception holds the `NetworkHistory`
            so far as ``.partial``.
        """
        start = dict(initial=initial, solver=solver, slugs=slugs, pigs=pigs)
        store = dict(duration=duration, every=every)
        store |= dict(variables=variables, positions=positions)
        run: NetworkHistory = run_through(
            self, start, store, progress, output, checkpoint_every
        )
        return run

    def cooldown(
        self,
        limit: Any = None,
        *,
        close: str | Sequence[str] = (),
        inhibitor: Inhibitors = None,
        margin: Value = 0,
        duration: Value = None,
        every: Value = None,
        solver: Solver | None = None,
        progress: Progress = None,
    ) -> Cooldown:
        """Shut the network in, and find how long a pipe takes to cool to a limit.

        Every `MassFlow` stops. It warns of a pipe that goes on flowing.

        Parameters
        ----------
        close : list of str
            The valves and leaks to shut, the pumps and wells to stop, and the nodes
            whose boundaries to close. A valve takes its stroke time.
        limit, inhibitor, margin, duration, every, solver, progress
            As for `Flowline.cooldown`.
        """
        asked = ShutIn(check_closing(self, close), limit, inhibitor, margin, solver)
        return cool(self.replace(), asked, duration, every, progress)

    def restart_pressure(
        self, state: Any, at: str | None = None, outlet_pressure: Value = None
    ) -> Restart:
        """The pressure at a node that moves the gel on its way to the delivery.

        Valves on the way count as open, and pumps as giving no head.

        Parameters
        ----------
        state, outlet_pressure
            As for `Flowline.restart_pressure`.
        at : str, optional
            The node that is pushed from; by default the only one that feeds a pipe.
        """
        way, end = restart_way(self, at)
        if outlet_pressure is None:
            outlet_pressure = given_pressure(self.boundaries.get(end))
        return restart(self, state, way, outlet_pressure)

    def plot(self, ax: Any = None) -> Any:
        """Draw the system, and return the figure."""
        return drawing.draw(self, ax)

    def plot_nodal(self, well: str, unit: str = "kg/s", ax: Any = None) -> Any:
        """Plot a well's inflow and lift curves, and return the figure.

        Parameters
        ----------
        well : str
            Its name.
        unit : str
            The unit of the rate axis, of mass or of standard volume, such as "Sm3/d".
        ax : matplotlib Axes, optional
        """
        return nodal.plot(self, well, unit, ax)

    def _note_addition(self) -> None:
        """Bring the recipe up to date. The constructor does so once, at its end."""
        self._node_fluids.clear()
        if "_recipe" in vars(self):
            self._record(Network, None, {})

    def _record(self, owner: type, name: str | None, given: dict[str, Any]) -> None:
        added = {"parts": self._parts or None, "boundaries": self._boundaries or None}
        super()._record(owner, name, {**self._given, **added})

    def _pipes(self) -> dict[str, Pipe]:
        return {name: self._parts[name]["part"] for name in self._named(Pipe)}

    def _shut_in(self, simulation: NetworkSimulation, close: Sequence[str]) -> None:
        for name in close:
            simulation.set(name, Closed())

    def _read(self, history: Any) -> Record:
        time, names = to_numpy(history.GetTimes()), list(history.GetNumberNames())
        numbers = to_numpy(history.GetNumbers()).reshape(len(time), len(names)).T
        pipes = {
            name: Frames.from_net(history.GetPipe(name), pipe)
            for name, pipe in self._pipes().items()
        }
        parts = dict(zip(names, numbers))
        if len(pigs := tables.one_from_net(history, "pigs")):
            parts["pigs"] = pigs
        return Record(pipes, Frames(time, parts))

    def _read_state(self, state: Any) -> Record:
        return self._read(core("Networks.NetworkHistory")([state]))

    def _profile(self, record: Record, notes: Sequence[str] = ()) -> NetworkProfile:
        return NetworkProfile(self, record, self._with_notes(notes), 0)

    def _history(
        self, record: Record, steps: int, notes: Sequence[str] = ()
    ) -> NetworkHistory:
        return NetworkHistory(self, record, self._with_notes(notes), steps)

    def _with(self, name: str, new: Any) -> Network:
        """A copy with another part, or another boundary, under a name."""
        if name in self._parts:
            entry = {**self._parts[name], "part": new}
            return self.replace(parts={**self._parts, name: entry})
        return self.replace(boundaries={**self._boundaries, name: new})

    def _with_pipe(self, name: str, pipe: Pipe) -> Network:
        return self._with(name, pipe)

    def _named(self, kind: Any) -> list[str]:
        return [
            n for n, entry in self._parts.items() if isinstance(entry["part"], kind)
        ]

    def _nodes(self) -> list[str]:
        ends = (e.get(key) for e in self._parts.values() for key in ("start", "end"))
        return [node for node in dict.fromkeys(ends) if isinstance(node, str)]

    def _core(self) -> Any:
        with translate_errors():
            model = core("Networks.Network")(self.fluid._core)
            model.Closures = self.closures._core()
            if self.wax is not None:
                model.Wax = self.wax._core()
            for name, entry in self._parts.items():
                self._add_to(model, name, **entry)
            for name, entry in self._parts.items():
                if "around" in entry:
                    model.PlaceAround(name, entry["around"])
            for node, boundary in self._boundaries.items():
                model.SetBoundary(node, boundary._core(self._fluid_at(node)))
        return model

    def _add_to(
        self,
        model: Any,
        name: str,
        part: Part,
        start: Any = None,
        end: Any = None,
        on: str | None = None,
        at: float | None = None,
        fluid: Fluid | None = None,
        around: str | None = None,
    ) -> None:
        start, end = place_to_net(model, start), place_to_net(model, end)
        own = None if fluid is None else fluid._core
        if isinstance(part, Vessel):
            model.AddVessel(name, part._core())
        elif isinstance(part, Pipe):
            heat = None if part.heat is None else part.heat._core()
            model.AddPipe(name, part._mesh(), start, end, heat, own)
        else:
            device = self._device(name)
            if on is None:
                model.AddDevice(name, device, start, end, own)
            else:
                model.AddDeviceOn(name, device, on, at, own)

    def _device(self, name: str) -> Any:
        return device_to_net(self, name)

    def _stream_fluid(self, name: str) -> Fluid:
        """The fluid in a device, or at a node."""
        entry = self._parts.get(name, {"start": name})
        host = self._parts.get(entry.get("on", ""), {}).get("fluid")
        near = entry.get("start") or entry.get("end") or name
        fluid: Fluid = entry.get("fluid") or host or self._fluid_at(near)
        return fluid

    def _fluid_at(self, node: Any) -> Fluid:
        """That of a place's pipe, or of the first to start, else to end, at a node."""
        if isinstance(node, tuple):
            return self._parts.get(node[0], {}).get("fluid") or self.fluid
        if not self._node_fluids:
            for key, name in itertools.product(("start", "end"), self._named(Pipe)):
                pipe = self._parts[name]
                self._node_fluids.setdefault(pipe[key], pipe.get("fluid") or self.fluid)
        return self._node_fluids.get(node, self.fluid)


def _entries(given: object, name: str) -> list[tuple[Any, Any]]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"{name} must be a dict, got {brief(given)}.")
    return [] if given is None else list(given.items())


def _check_place(name: str, part: object, given: list[str]) -> None:
    if not isinstance(part, (Pipe, Device, MassFlow, Vessel)):
        raise InputError(
            f"{name!r} must be a Pipe, Valve, Pump, Compressor, Fitting, Leak, Well, "
            f"MassFlow, Vessel or Separator, got {brief(part)}. A pressure goes in "
            "net.boundary(...)."
        )
    ends = ["start", "end"]
    if isinstance(part, (Well, MassFlow, Leak)):
        ends = ["start"] if isinstance(part, Leak) else ["end"]
    ways = [ends] if isinstance(part, Pipe) else [ends, ["on", "at"]]
    if isinstance(part, Vessel):
        ways = [[]]
    if given not in ways:
        wanted = ", or ".join(" and ".join(f"{k}=" for k in way) for way in ways)
        raise InputError(
            f"The {type(part).__name__} {name!r} takes {wanted or 'only its name'}; it "
            f"got {' and '.join(f'{k}=' for k in given) or 'no place'}."
        )
