"""One of Marlim3's demos as a `tf.Network`, with the boundary values of time 0.

This reads the keys that those demos use, and is no general importer.
"""

from typing import Any

import numpy as np

import twofluid as tf

from .program import KGF_PER_CM2

Case = dict[str, Any]
#: Marlim3's built-in fluids of a wall, by their `type`.
_SEALED = {2: "brine", 3: "air"}
#: The speed of a two-pole motor for each hertz, with its usual slip.
_RPM_PER_HERTZ = 3500 / 60
#: Vogel's open flow is the productivity index times the pressure, over this.
_VOGEL_SLOPE = 1.8
#: A zone within this many metres of the well's foot is at the foot.
_AT_FOOT = 1.0


def network(case: Case, **closures: Any) -> tf.Network:
    """The production line is the pipes "production 0", ..., from the well's foot."""
    oils = {each["id"]: each for each in case["productionFluid"]}
    zones = active(case, "ipr")
    net = tf.Network(_oil(commingled(case)), closures=tf.Closures(**closures))
    tubing = _add_line(net, case, "production")
    if min(zone["measuredLength"] for zone in zones) > _AT_FOOT:
        net.boundary("production node 0", tf.Closed())
    for number, zone in enumerate(zones):
        end: Any = "production node 0"
        if zone["measuredLength"] > _AT_FOOT:
            end = _place(net, "production", zone["measuredLength"])
        fluid = _oil(oils[zone["prodFluidId"]]) if len(zones) > 1 else None
        net.add(f"zone {number}", _well(zone), end=end, fluid=fluid)
    for pump in active(case, "esp"):
        on, at = _place(net, "production", pump["measuredLength"])
        net.add("pump", _pump(pump), on=on, at=at)
    count = len(case["productionPipe"])
    end = f"production node {count}"
    if choke := case.get("surfaceChoke"):
        valve = tf.Valve(
            bore=net.parts[f"production {count - 1}"]["part"].diameter,
            opening=choke["opening"][0],
            cd=choke["dischargeCoefficient"],
        )
        net.add("choke", valve, end, "separator")
        end = "separator"
    net.boundary(end, tf.Pressure(case["separator"]["pressure"][0] * KGF_PER_CM2))
    if case["initialConfig"]["gasLine"]:
        _add_gas_lift(net, case, tubing)
    return net


def active(case: Case, key: str) -> list[Case]:
    """The case's devices of one kind that are switched on."""
    return [each for each in case.get(key, []) if each.get("active", True)]


def commingled(case: Case) -> Case:
    """The zones' oils, mixed in the ratio that the same drawdown gives."""
    oils = {each["id"]: each for each in case["productionFluid"]}
    zones = active(case, "ipr")
    own = [oils[zone["prodFluidId"]] for zone in zones]
    liquid = np.array([zone["ip"][0] for zone in zones])
    oil = liquid * [1 - each["bsw"] for each in own]

    def mean(key: str, scale: Any = np.array, back: Any = float) -> float:
        return float(back(np.average(scale([o[key] for o in own]), weights=oil)))

    mixed = {key: mean(key) for key in ("gor", "gasDensity")}
    mixed["bsw"] = 1 - oil.sum() / liquid.sum()
    mixed["api"] = mean("api", lambda x: 1 / np.add(x, 131.5), lambda x: 1 / x - 131.5)
    for key in {"visc1", "visc2"} & own[0].keys():
        mixed[key] = mean(key, np.log, np.exp)
    return own[0] | mixed


def _oil(oil: Case) -> tf.Fluid:
    measured: dict[str, Any] = {}
    if "visc1" in oil:
        measured["dead_oil_viscosity"] = [f"{oil[f'visc{n}']} cP" for n in "12"]
        measured["viscosity_temperature"] = [f"{oil[f'temp{n}']} C" for n in "12"]
    described = oil["api"], oil["gasDensity"], oil["gor"], oil["bsw"]
    return tf.Fluid.black_oil(*described, correlation="vazquez-beggs", **measured)


def _well(zone: Case) -> tf.Well:
    """Marlim3's default inflow is Vogel's below the bubble point, where these are."""
    pressure, index = zone["staticPressure"][0], zone["ip"][0]
    reservoir = pressure * KGF_PER_CM2, f"{zone['temperatures'][0]} C"
    if zone.get("iprType") == 0:
        return tf.Well(*reservoir, f"{index * 1e5 / KGF_PER_CM2} Sm3/d/bar")
    return tf.Well.vogel(*reservoir, f"{index * pressure / _VOGEL_SLOPE} Sm3/d")


def _pump(pump: Case) -> tf.Pump:
    """The motor lies in the stream, so its loss warms the fluid as the pump's does."""
    return tf.Pump(
        [f"{rate} bbl/d" for rate in pump["flowRate"]],
        [f"{head} ft" for head in pump["pumpHead"]],
        efficiency=np.multiply(pump["efficiency"], pump["motorEfficiency"] / 1e4),
        speed=pump["frequency"][0] / pump["referenceFreq"],
        stages=pump["stage"],
        rpm=pump["referenceFreq"] * _RPM_PER_HERTZ
        if pump.get("hiCorrection")
        else None,
    )


def _add_gas_lift(net: tf.Network, case: Case, tubing: str | None) -> None:
    """The lift gas is methane with enough ethane to have the case's gravity."""
    ethane = max(case["gasFluid"]["gasDensity"] * 28.96 - 16.043, 0) / (30.07 - 16.043)
    gas = tf.Fluid({"methane": 1 - ethane} | ({"ethane": ethane} if ethane else {}))
    _add_line(net, case, "service", gas, tubing)
    supply = case["gasInj"]
    rate = f"{supply['gasFlowRate'][0]} Sm3/d"
    net.boundary("service node 0", tf.MassFlow(rate, f"{supply['temperature'][0]} C"))
    net.boundary(f"service node {len(case['servicePipe'])}", tf.Closed())
    for number, each in enumerate(active(case, "gasLiftSource")):
        valve = tf.GasLiftValve(
            each["orificeDiameter"], cd=each.get("vglDischCoef", 0.84)
        )
        start = _place(net, "service", each["serviceMeasuredLength"])
        end = _place(net, "production", each["prodMeasuredLength"])
        net.add(f"valve {number}", valve, start, end)


def _add_line(
    net: tf.Network, case: Case, line: str, fluid: Any = None, tubing: str | None = None
) -> str | None:
    """Add a line's pipes end to end. Return the one that has a thermal coupling."""
    coupled, start = None, 0.0
    places = [
        each[f"{line.removesuffix('uction')}MeasuredLength"]
        for each in active(case, "gasLiftSource")
    ]
    if line == "production":
        places += [
            each["measuredLength"]
            for key in ("ipr", "esp")
            for each in active(case, key)
        ]
    for number, leg in enumerate(case[f"{line}Pipe"]):
        name, around = f"{line} {number}", None
        if leg.get("thermalCoupling"):
            coupled, around = name, tubing
        nodes = f"{line} node {number}", f"{line} node {number + 1}"
        pipe = _pipe(case, leg, np.subtract(places, start))
        net.add(name, pipe, *nodes, fluid=fluid, around=around)
        start += pipe.length
    return coupled


def _place(net: tf.Network, line: str, distance: float) -> tuple[str, float]:
    """The pipe that lies at a distance along a line, and the place on that pipe."""
    for name, entry in net.parts.items():
        if name.startswith(line):
            if distance <= entry["part"].length:
                return name, distance
            distance -= entry["part"].length
    raise ValueError(f"A device lies {distance} m past the end of the {line} line.")


def _pipe(case: Case, leg: Case, places: Any) -> tf.Pipe:
    """It has the case's cells, and a face at each of these places that lies on it."""
    section = _by_id(case["crossSection"], leg["crossSectionId"])
    is_annulus = section.get("annular", False)
    bore = section["outerDiameter" if is_annulus else "innerDiameter"]
    (mesh,) = leg["discretization"]
    length, layers = mesh["numCells"] * mesh["length"], _layers(case, section, bore)
    if leg.get("thermalCoupling") and not is_annulus:
        # Only the tubing's steel lies between the two streams.
        heat = tf.Heat("4 C", layers=layers[:1])
    else:
        heat = _surroundings(case, leg, length, layers)
    faces = np.linspace(0, length, mesh["numCells"] + 1)
    cells = np.diff(np.union1d(faces, places[(places > _AT_FOOT) & (places < length)]))
    angle = float(np.clip(np.degrees(leg["angle"]), -90, 90))
    core = section["innerDiameter"] if is_annulus else None
    return tf.Pipe(bore, length, angle, section["roughness"], cells, heat, core=core)


def _surroundings(case: Case, leg: Case, length: float, layers: list[Any]) -> tf.Heat:
    outside = leg["initialConditions"]
    points = zip(outside["measuredPosition"], outside["ambientTemp"])
    ambient = {share * length: f"{celsius} C" for share, celsius in points}
    if "formationId" not in leg:
        return tf.Heat(ambient, layers=layers, current=np.mean(outside["ambientVel"]))
    formations = case["initialConfig"]["formation"]
    rock = _by_id(formations["properties"], leg["formationId"])
    diffusivity = rock["conductivity"] / (rock["density"] * rock["specificHeat"])
    days = formations["productionTime"]
    formation = tf.Formation(rock["conductivity"], diffusivity, f"{days} d")
    return tf.Heat(ambient, layers=layers, formation=formation)


def _layers(case: Case, section: Case, diameter: float) -> list[tf.Layer]:
    layers = []
    for each in section["layers"]:
        given = _by_id(case["material"], each["materialId"])
        material = _SEALED.get(given["type"]) or tf.Material(
            given["conductivity"], given["rho"], given["specificHeat"]
        )
        thickness = each.get("thickness") or (each["diameter"] - diameter) / 2
        layers.append(tf.Layer(material, thickness))
        diameter += 2 * thickness
    return layers


def _by_id(entries: list[Case], wanted: int) -> Case:
    return next(each for each in entries if each["id"] == wanted)
