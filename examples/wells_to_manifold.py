"""Three oil wells share a manifold and a flowline. One needs gas lift."""

from pathlib import Path

import twofluid as tf

net = tf.Network(tf.Fluid.black_oil(api=32, gas_gravity=0.7, gor=80))
tubing = tf.Pipe("4 in", "2 km", angle=90, cells=25, heat=tf.Heat(u=10, ambient="40 C"))
wells = {
    "A": tf.Well("250 bara", "85 C", productivity_index="20 Sm3/d/bar"),
    "B": tf.Well.vogel("220 bara", "80 C", max_rate="2500 Sm3/d"),
    "C": tf.Well("150 bara", "75 C", productivity_index="15 Sm3/d/bar"),
}
for name, well in wells.items():
    net.add(name, well, end=f"{name} bottom")
    net.add(f"{name} tubing", tubing, start=f"{name} bottom", end=f"{name} head")
    net.add(
        f"{name} choke", tf.Valve(bore="35 mm"), start=f"{name} head", end="manifold"
    )
net.add(
    "lift", tf.MassFlow(gas="0.05 MSm3/d", temperature="60 C"), on="C tubing", at=200
)
flowline = tf.Pipe("10 in", "5 km", cells=40, heat=tf.Heat(u=5, ambient="4 C"))
net.add("flowline", flowline, start="manifold", end="plant")
net.boundary("plant", tf.Pressure("20 bara"))

state = net.steady()
print(state.summary())
Path("build").mkdir(exist_ok=True)
state.plot().savefig("build/wells_system.png", dpi=120)
net.plot_nodal("B", unit="Sm3/d").savefig("build/wells_nodal.png", dpi=120)
print("Saved build/wells_system.png and build/wells_nodal.png")
