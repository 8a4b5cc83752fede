"""A line with a low point surges into a separator, whose level control recovers."""

from pathlib import Path

import twofluid as tf

fluid = tf.Fluid({"methane": 0.85, "n-pentane": 0.15})
line = tf.Pipe(
    "10 in",
    distance=[0, 1500, 3000],
    elevation=[0, -35, 50],
    cells=40,
    heat=tf.Heat(u=25, ambient="4 C"),
)
surge = tf.Schedule({"10 min": 0.4, "10.5 min": 0.8, "15 min": 0.8, "15.5 min": 0.4})
level = tf.PID("sep.level", "50 %", gain=1.5, integral_time=180, derivative_time=15)
pressure = tf.PID("sep.pressure", "55 bara", gain="0.1/bar", integral_time=60)

net = tf.Network(fluid)
net.add("line", line, start="wellhead", end="top")
net.add("choke", tf.Valve(cv=120, opening=surge), start="top", end="sep")
net.add("sep", tf.Separator("2.5 m", "8 m", level=0.5))
net.add("gas valve", tf.Valve(cv=300, opening=pressure), start="sep.gas", end="export")
net.add("level valve", tf.Valve(cv=40, opening=level), start="sep.liquid", end="tank")
net.boundary("wellhead", tf.Pressure("80 bara", temperature="50 C"))
net.boundary("export", tf.Pressure("50 bara"))
net.boundary("tank", tf.Pressure("20 bara"))

run = net.transient("2 h", every="10 s")
print(run.summary())
levels = 100 * run["sep"].level
print(f"The level peaks at {levels.max():.1f} % and ends at {levels[-1]:.1f} %")

Path("build").mkdir(exist_ok=True)
run[0].plot().savefig("build/separator_system.png", dpi=120)
run.plot(
    ["choke.outlet_liquid_rate", "level valve.rate"],
    "sep.level",
    "sep.pressure",
    ["choke.opening", "level valve.opening", "gas valve.opening"],
).savefig("build/separator_control.png", dpi=120)
print("Saved build/separator_system.png and build/separator_control.png")
