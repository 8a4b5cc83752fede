"""A tie-back's turndown curve, operating envelope, uncertainty and calibration."""

from pathlib import Path

import numpy as np

import twofluid as tf

fluid = tf.Fluid.black_oil(api=38, gas_gravity=0.72, gor=300)
pipe = tf.Pipe(
    "8 in",
    distance=[0, "3 km", "6 km", "10 km", "10.3 km"],
    elevation=[-280, -300, -270, -330, -40],
    cells=40,
    heat=tf.Heat("4 C", u=5),
)
line = tf.Flowline(
    fluid, pipe, tf.MassFlow(20, temperature="60 C"), tf.Pressure("30 bara")
)


def built(u, roughness, rate):
    changed = pipe.replace(roughness=roughness, heat=pipe.heat.replace(u=u))
    return line.replace(pipe=changed, inlet=line.inlet.replace(rate=rate)).steady()


curve = tf.turndown(line)
envelope = tf.operating_envelope(
    line,
    rate=np.linspace(2, 40, 20),
    outlet_pressure=[f"{bar} bara" for bar in range(10, 81, 10)],
    max_pressure="90 bara",
)
spread = tf.monte_carlo(
    built, 100, u=(3, 5, 9), roughness=("20 um", "150 um"), rate=(15, 25)
)

# Synthetic well tests: a rougher, colder line than the design, read by noisy gauges.
noise = np.random.default_rng(0).normal
tests = []
for rate in 10, 15, 20, 25, 30, 35:
    truth = built(u=7, roughness="120 um", rate=rate)
    tests.append(
        {
            "rate": rate,
            "inlet_pressure": truth.inlet_pressure + noise(0, 0.2e5),
            "outlet_temperature": truth.outlet_temperature + noise(0, 0.3),
        }
    )
tuned = tf.calibrate(line, tests, fit=["roughness", "u"])

print(curve, envelope, tuned, sep="\n\n")
low, high = (float(p.inlet_pressure) / 1e5 for p in (spread.p10, spread.p90))
print(f"\nInlet pressure, P10 to P90: {low:.1f} to {high:.1f} bara")
Path("build").mkdir(exist_ok=True)
curve.plot().savefig("build/turndown.png")
envelope.plot().savefig("build/operating_envelope.png")
spread.plot("temperature", "inlet_pressure").savefig("build/monte_carlo.png")
tuned.plot().savefig("build/calibration.png")
