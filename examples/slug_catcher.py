"""Size a slug catcher for a hilly line, in normal flow and when it is pigged."""

from pathlib import Path

import matplotlib.pyplot as plt

import twofluid as tf

fluid = tf.Fluid.black_oil(api=40, gas_gravity=0.7, gor=250, water_cut=0.15)
pipe = tf.Pipe(
    "10 in",
    distance=[0, 1200, 2400, 3600, 4900, 5000],
    elevation=[0, -15, 5, -10, 0, 40],
    heat=tf.Heat(u=5, ambient="6 C"),
)
line = tf.Flowline(fluid, pipe, tf.MassFlow(18, "55 C"), tf.Pressure("30 bara"))
print(line.steady().terrain().low_points)

normal = line.transient("1 h", every="2 s", slugs=tf.SlugTracking(seed=0))
print(normal.slug_statistics)
pigged = line.transient("1 h", every="2 s", pigs=[tf.Pig(launch="5 min")])
print(f"The pig arrives after {pigged.pigs[0].arrival_time / 60:.0f} min")
for name, run in ("Normal flow", normal), ("Pigging", pigged):
    print(f"{name}: {run.surge_volume('100 m3/h'):.1f} m3 at a drain of 100 m3/h")

figure, axes = plt.subplots(2, 2, figsize=(11, 7), layout="constrained")
normal.plot("outlet_liquid_rate", ax=axes[0, 0])
axes[0, 0].set_xlim(50, 60)
normal.slug_statistics.plot(ax=axes[0, 1])
pigged.plot("holdup", ax=axes[1, 0])
pigged.plot_surge(ax=axes[1, 1])
Path("build").mkdir(exist_ok=True)
figure.savefig("build/slug_catcher.png")
