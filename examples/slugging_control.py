"""Control of the riser-base pressure holds steady flow where a fixed choke slugs."""

from pathlib import Path

import matplotlib.pyplot as plt

import twofluid as tf

fluid = tf.Fluid({"methane": 45, "ethane": 5, "propane": 5, "nC7": 20, "nC10": 25})
sea = tf.Heat(u=4, ambient="4 C")
line = tf.Pipe("8 in", distance=[0, 4000], elevation=[0, -60], cells=40, heat=sea)
riser = tf.Pipe("8 in", "300 m", angle=90, cells=15, heat=sea)
rate = tf.Schedule({0: 6, "5 min": 6.2, "10 min": 6})

# With no set point it holds the pressure of the steady state at this opening.
OPENING = 0.15
control = tf.PID("base.pressure", gain="1/bar", integral_time="2 h", bias=OPENING)

figure, axes = plt.subplots(2, sharex=True, figsize=(7.5, 5.5), layout="constrained")
for label, opening in ("fixed", OPENING), ("controlled", control):
    choke = tf.Valve(cv=400, opening=opening, stroke_time="10 s")
    net = tf.Network(fluid)
    net.add("line", line, start="wells", end="base")
    net.add("riser", riser, start="base", end="top")
    net.add("choke", choke, start="top", end="plant")
    net.boundary("wells", tf.MassFlow(rate, temperature="60 C"))
    net.boundary("plant", tf.Pressure("20 bara"))
    run = net.transient("6 h", every="20 s")

    late = run.time > 4 * 3600
    base = run["base"].get("pressure", "bara")
    print(
        f"{label}: mean opening {run['choke'].opening[late].mean():.3f}, "
        f"riser base from {base[late].min():.1f} to {base[late].max():.1f} bara"
    )
    axes[0].plot(run.time / 3600, base, label=label)
    axes[1].plot(run.time / 3600, run["choke"].opening)

axes[0].set(ylabel="Riser-base pressure (bara)")
axes[1].set(ylabel="Choke opening (-)", xlabel="Time (h)", ylim=(0, 0.3))
axes[0].legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
path = Path("build/slugging_control.png")
path.parent.mkdir(exist_ok=True)
figure.savefig(path, dpi=120)
print(f"Saved {path}")
