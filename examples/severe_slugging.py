"""A turndown drives a flowline and riser into severe slugging."""

from pathlib import Path

import twofluid as tf

fluid = tf.Fluid({"methane": 45, "ethane": 5, "propane": 5, "nC7": 20, "nC10": 25})
pipe = tf.Pipe(
    "8 in",
    distance=[0, 4000, 4300],
    elevation=[0, -60, 240],
    cells=80,
    refine=4,
    heat=tf.Heat(u=4, ambient="4 C"),
)
turndown = tf.Schedule({"30 min": 25, "40 min": 6})
line = tf.Flowline(
    fluid,
    pipe,
    inlet=tf.MassFlow(turndown, temperature="60 C"),
    outlet=tf.Pressure("20 bara"),
)
run = line.transient("6 h", every="10 s")
print(run.summary())

figure = Path("build/severe_slugging.png")
figure.parent.mkdir(exist_ok=True)
run.plot().savefig(figure, dpi=120)
print(f"Saved {figure}")
