"""A subsea tie-back: arrival temperature, no-touch time, insulation and inhibitor."""

from pathlib import Path

import twofluid as tf

fluid = tf.Fluid.black_oil(api=36, gas_gravity=0.72, gor=160, water_cut=0.2)
pipe = tf.Pipe(
    "10 in",
    distance=[0, "4 km", "9 km", "14 km", "19.7 km", "20 km"],
    elevation=[-320, -290, -340, -305, -330, -40],
    cells=50,
    heat=tf.Heat.subsea("4 C", insulation="50 mm", concrete="40 mm"),
)
line = tf.Flowline(
    fluid, pipe, tf.MassFlow(35, temperature="65 C"), tf.Pressure("60 bara")
)
print(f"U = {pipe.u_value:.2f} W/m2K")
print(line.steady().assurance(wax="32 C", co2=0.02, ph=5.5))

shut_in = line.cooldown(duration="48 h")
print(shut_in)
dose = shut_in.history.assurance().dose("meg", margin="3 K")
print(f"MEG for two days shut in, 3 K clear: {dose:.0%} of the water phase")
thickness = tf.size_insulation(line, cooldown_time="24 h")
print(f"Foam for a day without touching the line: {1e3 * thickness:.0f} mm")

Path("build").mkdir(exist_ok=True)
shut_in.plot().savefig("build/subsea_cooldown.png")
