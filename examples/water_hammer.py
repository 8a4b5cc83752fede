"""A valve closes on a water main: the surge, its envelope, and a slower closure."""

from pathlib import Path

import matplotlib.pyplot as plt

import twofluid as tf

pipe = tf.Pipe("12 in", distance=[0, 1500, 2000, 3000], elevation=[0, 10, 45, 5])
line = tf.Flowline(
    tf.Fluid({"water": 1}), pipe, tf.Pressure("12 bara", "15 C"), tf.Pressure("2 bara")
)
figure, (trend, envelope) = plt.subplots(2, figsize=(8, 7), layout="constrained")
for seconds, colour in (3, "#D55E00"), (20, "#0072B2"):
    valve = tf.Valve(cv=200, opening=tf.Schedule({1: 1, 1 + seconds: 0}))
    solver = tf.WaterHammer(wall_thickness="9.5 mm", valve=valve)
    run = line.transient(40, every=0.05, solver=solver)
    highest, lowest = (run[-1].get(f"{n}_pressure", "bara") for n in ("max", "min"))
    print(
        f"Shut in {seconds} s: {lowest.min():.2f} to {highest.max():.1f} bara, "
        f"cavities of up to {1e3 * run.cavity_volume.max():.1f} litres"
    )
    at_valve = run.get("outlet_pressure", "bara")
    trend.plot(run.time, at_valve, color=colour, label=f"Shut in {seconds} s")
    envelope.fill_between(run.distance, lowest, highest, color=colour, alpha=0.4)
trend.set(xlabel="Time (s)", ylabel="Pressure at the valve (bara)")
trend.legend()
envelope.set(xlabel="Distance (m)", ylabel="Range of pressure (bara)")

Path("build").mkdir(exist_ok=True)
figure.savefig("build/water_hammer.png")
