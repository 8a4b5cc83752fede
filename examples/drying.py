"""Warm, dry gas dries a line that was left wet, from the inlet onward."""

from pathlib import Path

import numpy as np

import twofluid as tf

line = tf.Flowline(
    tf.Fluid({"methane": 0.99, "water": 0.01}),
    tf.Pipe(0.2, length=1000, cells=25, heat=tf.Heat(u=10, ambient="30 C")),
    tf.MassFlow(gas=0.2, gas_composition={"methane": 1}, temperature="50 C"),
    tf.Pressure("3 bara"),
)
wet = tf.Initial("3 bara", "30 C", holdup=0.0003)
run = line.transient("4 h", every="2 min", initial=wet, solver=tf.NonEquilibrium())

dry = run.time[np.argmin(run.water_inventory)]
print(
    f"{run.component_mass['water'][0]:.1f} kg of water is gone after {dry / 60:.0f} min"
)
Path("build").mkdir(exist_ok=True)
run.plot("water_inventory", "holdup", "gas_composition[water]").savefig(
    "build/drying.png", dpi=120
)
print("Saved build/drying.png")
