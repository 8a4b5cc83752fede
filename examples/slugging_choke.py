"""Choking the riser top ends severe slugging, at the price of back-pressure."""

from pathlib import Path

import twofluid as tf

fluid = tf.Fluid({"methane": 45, "ethane": 5, "propane": 5, "nC7": 20, "nC10": 25})
sea = tf.Heat(u=4, ambient="4 C")
line = tf.Pipe("8 in", distance=[0, 4000], elevation=[0, -60], cells=40, heat=sea)
riser = tf.Pipe("8 in", "300 m", angle=90, cells=15, heat=sea)
rate = tf.Schedule({0: 6, "5 min": 6.2, "10 min": 6})
opening = tf.Schedule({"4 h": 1, "4.1 h": 0.06})

net = tf.Network(fluid)
net.add("line", line, start="wells", end="base")
net.add("riser", riser, start="base", end="top")
net.add("choke", tf.Valve(cv=400, opening=opening), start="top", end="plant")
net.boundary("wells", tf.MassFlow(rate, temperature="60 C"))
net.boundary("plant", tf.Pressure("20 bara"))
run = net.transient("8 h", every="20 s")

base, hours = run["base"].get("pressure", "bara"), run.time / 3600
windows = {"Open": (2, 4), "Choked": (7, 8)}
for label, (start, end) in windows.items():
    seen = base[(hours > start) & (hours <= end)]
    print(
        f"{label}: the riser base swings from {seen.min():.1f} to {seen.max():.1f} bara"
    )

figure = Path("build/slugging_choke.png")
figure.parent.mkdir(exist_ok=True)
run.plot("base.pressure", "choke.outlet_liquid_rate", "choke.opening").savefig(
    figure, dpi=120
)
print(f"Saved {figure}")
