"""Water collects in the dips of a slow oil line, and a ramp-up sweeps it out."""

from pathlib import Path

import twofluid as tf

fluid = tf.Fluid.black_oil(api=40, gas_gravity=0.7, gor=250, water_cut=0.05)
pipe = tf.Pipe(
    "12 in",
    distance=[0, 900, 1700, 2800, 3600, 4500, 5200, 6000],
    elevation=[0, -25, -8, -40, -15, -30, -5, -12],
    heat=tf.Heat(u=5, ambient="6 C"),
)
rate = tf.Schedule({"30 min": 6, "40 min": 45})
line = tf.Flowline(
    fluid, pipe, tf.MassFlow(rate, temperature="55 C"), tf.Pressure("60 bara")
)

slow = line.steady()
print(f"Water is {slow.water_inventory / slow.liquid_inventory:.0%} of the liquid")
print(f"It wets {slow.water_wetting.mean():.0%} of the cells")

run = line.transient("4 h", every="1 min")
surge = run.surge_volume("50 m3/h", phase="water")
print(f"Water surge above a drain of 50 m3/h: {surge:.0f} m3")
before, after = run.water_inventory[[0, -1]]
print(f"Water in the line: {before:.0f} m3, then {after:.0f} m3")

Path("build").mkdir(exist_ok=True)
slow.plot_phases().savefig("build/water_in_dips.png")
rates = ["outlet_oil_rate", "outlet_water_rate"]
run.plot(rates, "water_holdup").savefig("build/water_ramp_up.png")
