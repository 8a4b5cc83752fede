"""Methane and water out of equilibrium: cooled, in slug flow, and meeting in a pipe."""

from pathlib import Path

import twofluid as tf

fluid = tf.Fluid({"methane": 0.85, "water": 0.15})
outlet, solver = tf.Pressure("50 bara"), tf.NonEquilibrium()

# A stratified line that the sea cools.
cooled = tf.Flowline(
    fluid,
    tf.Pipe(0.15, length=500, cells=50, heat=tf.Heat(u=10, ambient="5 C")),
    tf.MassFlow(1, temperature="20 C"),
    outlet,
    tf.Closures(regime="stratified_smooth"),
)
# Slug flow up a 15° slope.
inclined = tf.Flowline(
    fluid,
    tf.Pipe(0.1, length=1000, angle=15, cells=100),
    tf.MassFlow(gas=0.5, liquid=6, temperature="20 C"),
    outlet,
    tf.Closures(regime="slug"),
)
# Hot, dry gas meets cold water.
meeting = tf.Flowline(
    fluid,
    tf.Pipe(0.1, length=100, cells=50),
    tf.MassFlow(
        gas=1.5,
        liquid=0.3,
        gas_composition={"methane": 1},
        liquid_composition={"water": 1},
        temperature="60 C",
        liquid_temperature="10 C",
    ),
    outlet,
)

Path("build").mkdir(exist_ok=True)
for name, line in {"cooled": cooled, "inclined": inclined, "meeting": meeting}.items():
    profile = line.steady(solver)
    print(f"\n{name.capitalize()}: {profile.summary()}")
    profile.to_csv(f"build/non_equilibrium_{name}.csv")
    profile.plot(
        ["gas_temperature", "interface_temperature", "liquid_temperature"],
        "gas_composition[water]",
        "component_flux",
        "pressure",
    ).savefig(f"build/non_equilibrium_{name}.png", dpi=120)
print("\nSaved build/non_equilibrium_*.csv and .png")
