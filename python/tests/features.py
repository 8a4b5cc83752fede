"""A short run of each feature: its model, the arguments of `simulation`, and a time."""

from lines import AIR_WATER, CONDENSATE, LIVE_OIL, hilly_line, plant
from mixtures import FLASHED, RICH

import twofluid as tf

TURNDOWN = tf.Schedule({0: 10, 60: 3})
STEEL = [tf.Layer("carbon_steel", "12 mm"), tf.Layer("pu_foam", "30 mm")]
WET_OIL = tf.Fluid.black_oil(35, 0.75, 80, water_cut=0.3)


def with_heat(heat, cells=21, **pipe):
    line = hilly_line(cells, TURNDOWN)
    return line.replace(pipe=line.pipe.replace(heat=heat, **pipe))


def slugging(**more):
    pipe = tf.Pipe(0.08, length=[60, 60], angle=[-1, 2], cells=21)
    inlet = tf.MassFlow(gas=0.015, liquid=5, temperature="20 C", **more)
    return tf.Flowline(AIR_WATER, pipe, inlet, tf.Pressure("1.5 bara"))


def wet_oil():
    line = with_heat(tf.Heat("4 C", layers=STEEL[:1]), cells=5)
    rate = tf.Schedule({0: 40, 60: 8})
    return line.replace(fluid=WET_OIL, inlet=line.inlet.replace(rate=rate))


def pressed_oil():
    line = hilly_line(21, 30).replace(fluid=LIVE_OIL)
    return line.replace(outlet=tf.Pressure(tf.Schedule({0: 100e5, 80: 200e5})))


def changing_gas():
    inlet = tf.MassFlow(
        tf.Schedule({0: 4, 5: 2}),
        "50 C",
        composition={"methane": tf.Schedule({0: 0.8, 5: 0.6}), "n-heptane": 0.2},
    )
    pipe = tf.Pipe(0.15, 100, cells=5, heat=tf.Heat("5 C", u=10))
    return tf.Flowline(RICH, pipe, inlet, tf.Pressure("50 bara"))


def closing_valve():
    inlet = tf.Pressure("10 bara", "20 C", gas_fraction=0)
    outlet = tf.MassFlow(gas=0, liquid=tf.Schedule({0: 30, 0.2: 0}))
    return tf.Flowline(AIR_WATER, tf.Pipe(0.2, 600, cells=5), inlet, outlet)


def gathering():
    """Wells, a source, a pump, a vessel and a three-phase separator."""
    net = tf.Network(WET_OIL)
    pipe = tf.Pipe("6 in", 300, cells=3, heat=tf.Heat("4 C", u=5))
    speed = tf.Schedule({0: 1, 10: 0.8})
    net.add("a", tf.Well.vogel("90 bara", "60 C", 8), end="head")
    net.add("one", pipe, "head", "tee")
    net.add("two", pipe, "feed", "bend")
    net.add("three", pipe, "bend", "tee")
    net.add("trunk", pipe.replace(cells=4), "tee", "sep")
    net.add("check", tf.Valve(400, check=True), on="trunk", at=150)
    net.add("lift", tf.MassFlow(tf.Schedule({0: 1, 9: 2}), "30 C"), on="one", at=100)
    net.add("sep", tf.Separator(2, 6, water_level=0.2))
    net.add("gas", tf.Valve(30), "sep.gas", "drum")
    net.add("drum", tf.Vessel(1, 2, orientation="vertical"))
    net.add("vent", tf.Valve(30), "drum", "flare")
    net.add("pump", tf.Pump([0, 0.05], [80, 20], speed=speed), "sep.oil", "discharge")
    level = tf.PID("sep.level", 0.5, gain=2, integral_time=100)
    net.add("oil", tf.Valve(60, opening=level), "discharge", "tank")
    water = tf.PID("sep.water_level", 0.2, gain=2, integral_time=100)
    net.add("water", tf.Valve(30, opening=water), "sep.water", "drain")
    net.boundary("feed", tf.MassFlow(tf.Schedule({0: 10, 20: 5}), "50 C"))
    for node, pressure in dict(flare=10e5, tank=10e5, drain=5e5).items():
        net.boundary(node, tf.Pressure(pressure))
    return net


def mixing():
    """Two fluids that meet, and a drum."""
    net, pipe = tf.Network(RICH), tf.Pipe(0.15, 60, cells=3)
    net.add("rich", pipe, "a", "tee")
    net.add("lean", pipe, "b", "tee", fluid=tf.Fluid({"methane": 0.95, "CO2": 0.05}))
    net.add("trunk", pipe, "tee", "drum")
    net.add("drum", tf.Vessel(0.5, 1))
    net.add("valve", tf.Valve(100), "drum", "out")
    net.boundary("a", tf.MassFlow(3, "40 C"))
    net.boundary("b", tf.MassFlow(tf.Schedule({0: 1, 4: 3}), "20 C"))
    net.boundary("out", tf.Pressure("50 bara"))
    return net


def lifted_well():
    """A tubing in its annulus and rock, with two gas-lift valves and two zones."""
    rock = tf.Formation(conductivity=2.3, diffusivity=1e-6, time="30 d")
    heat = tf.Heat({0: "20 C", 900: "60 C"}, layers=STEEL[:1], formation=rock)
    annulus = tf.Pipe("6 in", 900, angle=-90, cells=4, core="3.5 in", heat=heat)
    lean = tf.Fluid({"methane": 0.9, "ethane": 0.1})
    net = tf.Network(LIVE_OIL)
    net.add("tubing", tf.Pipe("3 in", 900, angle=90, cells=4), "foot", "head")
    net.add("annulus", annulus, "supply", "packer", around="tubing", fluid=lean)
    net.add(
        "bellows", tf.GasLiftValve("3 mm", "90 bara"), ("annulus", 225), ("tubing", 675)
    )
    net.add("orifice", tf.GasLiftValve("6 mm"), ("annulus", 675), ("tubing", 225))
    net.add("zone", tf.Well("80 bara", "60 C", "20 Sm3/d/bar"), end="foot")
    net.boundary("supply", tf.MassFlow(tf.Schedule({0: 0.15, 10: 0.3}), "20 C"))
    net.boundary("packer", tf.Closed())
    net.boundary("head", tf.Pressure("15 bara"))
    return net


def compression():
    """A compressor that slows down, and a bend."""
    speed = tf.Schedule({0: 1, 20: 0.9})
    machine = tf.Compressor(
        [0.6, 1, 1.4], [11e3, 10e3, 7e3], efficiency=0.8, speed=speed
    )
    net = tf.Network(tf.Fluid({"methane": 0.9, "ethane": 0.1}))
    net.add("compressor", machine, "suction", "discharge")
    net.add("bend", tf.Fitting(k=0.9), "discharge", "inlet")
    net.add("line", tf.Pipe("12 in", "10 km", cells=5), "inlet", "shore")
    net.boundary("suction", tf.Pressure("20 bara", "25 C"))
    net.boundary("shore", tf.Pressure("30 bara"))
    return net


def choked_route():
    """A line and a riser with a valve between them, for a pig to pass."""
    net = tf.Network(LIVE_OIL)
    net.add("line", tf.Pipe("6 in", 200, cells=5), "feed", "base")
    net.add("valve", tf.Valve(2000), "base", "foot")
    net.add("riser", tf.Pipe("6 in", 100, angle=90, cells=5), "foot", "top")
    net.boundary("feed", tf.MassFlow(15, "50 C"))
    net.boundary("top", tf.Pressure("20 bara"))
    return net


def boiling_co2():
    pipe = tf.Pipe(0.1, 500, cells=5, heat=tf.Heat("10 C", layers=STEEL[:1]))
    inlet = tf.MassFlow(4, quality=tf.Schedule({0: 0.1, 20: 0.4}))
    return tf.Flowline(
        tf.Fluid({"CO2": 1}, eos="gerg"), pipe, inlet, tf.Pressure("35 bara")
    )


def inhibited():
    meg = {"meg": tf.Schedule({0: 0.1, 30: 0.5})}
    line = wet_oil()
    return line.replace(inlet=line.inlet.replace(inhibitor=meg))


def gelling():
    waxy = tf.Rheology(yield_stress={"0 C": "20 Pa", "70 C": 0})
    line = wet_oil()
    return line.replace(fluid=LIVE_OIL.with_rheology(waxy))


RUNS = {
    "turndown": lambda: (hilly_line(21, TURNDOWN), {}, 100),
    "wall": lambda: (with_heat(tf.Heat("4 C", layers=STEEL, current=0)), {}, 100),
    "heated wall": lambda: (
        with_heat(tf.Heat("4 C", layers=STEEL, heating=tf.Schedule({0: 0, 150: 90}))),
        {},
        100,
    ),
    "water": lambda: (wet_oil(), {}, 100),
    "table": lambda: (
        hilly_line(9, TURNDOWN).replace(fluid=CONDENSATE.table(points=8)),
        {},
        100,
    ),
    "undersaturated": lambda: (pressed_oil(), {}, 70),
    "gas volume": lambda: (slugging(volume=0.5), {}, 10),
    "slugs": lambda: (slugging(), dict(slugs=tf.SlugTracking(seed=2**62 + 1)), 35),
    "unit cell": lambda: (slugging(), dict(slugs=tf.UnitCell()), 5),
    "slugs and a pig": lambda: (
        slugging(volume=0.1),
        dict(slugs=tf.SlugTracking(), pigs=[tf.Pig(30)]),
        35,
    ),
    "pigs": lambda: (
        hilly_line(21),
        dict(pigs=[tf.Pig(10), tf.Pig(50, bypass=0.02), tf.Pig(150)]),
        100,
    ),
    "wax": lambda: (
        with_heat(tf.Heat("4 C", u=10), wax="0.5 mm"),
        dict(pigs=[tf.Pig(0), tf.Pig(110)]),
        100,
    ),
    "growing wax": lambda: (
        wet_oil().replace(wax=tf.Wax("70 C", tuning=100)),
        dict(pigs=[tf.Pig(60)]),
        100,
    ),
    "given start": lambda: (
        hilly_line(21),
        dict(initial=tf.Initial("50 bara", "10 C", 0.2), solver=tf.SemiImplicit(0.5)),
        100,
    ),
    "from a profile": lambda: (
        hilly_line(21, 4),
        dict(initial=hilly_line(30).steady()),
        100,
    ),
    "found outlet": lambda: (
        tf.Flowline(
            CONDENSATE, hilly_line(21).pipe, tf.MassFlow(TURNDOWN, 300, pressure=60e5)
        ),
        {},
        100,
    ),
    "drift flux": lambda: (hilly_line(9, TURNDOWN), dict(solver=tf.DriftFlux()), 100),
    "explicit": lambda: (hilly_line(5, TURNDOWN), dict(solver=tf.Explicit()), 20),
    "water hammer": lambda: (closing_valve(), dict(solver=tf.WaterHammer()), 0.7),
    "relaxation": lambda: (
        hilly_line(5, TURNDOWN),
        dict(solver=tf.SemiImplicit(relaxation_time=30)),
        100,
    ),
    "components": lambda: (changing_gas(), dict(solver=FLASHED), 8),
    "films": lambda: (changing_gas(), dict(solver=tf.NonEquilibrium()), 8),
    "films from a profile": lambda: (
        changing_gas(),
        dict(
            solver=tf.NonEquilibrium(),
            initial=changing_gas().steady(tf.NonEquilibrium()),
        ),
        8,
    ),
    "network": lambda: (plant(), {}, 30),
    "network from a state": lambda: (plant(), dict(initial=plant().steady()), 10),
    "gathering": lambda: (
        gathering(),
        dict(initial=tf.Initial("15 bara", "50 C", 0.4, water_holdup=0.15)),
        15,
    ),
    "gas lift": lambda: (lifted_well(), {}, 30),
    "compressor": lambda: (compression(), {}, 30),
    "pig route": lambda: (
        choked_route(),
        dict(pigs=[tf.Pig(1, route=["line", "riser"])]),
        80,
    ),
    "boiling": lambda: (boiling_co2(), {}, 40),
    "inhibitor": lambda: (inhibited(), {}, 100),
    "gel": lambda: (gelling(), {}, 100),
    "mixing": lambda: (mixing(), dict(solver=FLASHED), 6),
}
