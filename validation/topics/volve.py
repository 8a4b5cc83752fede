"""Years of daily pressures and temperatures of one deviated oil well."""

from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

import twofluid as tf

from ..study import Study, markdown, parity

ORDER = 41
_DAILY = (
    "date q_oil_sm3_s q_gas_sm3_s q_water_sm3_s p_wellhead_pa t_wellhead_k "
    "p_gauge_pa t_gauge_k steady"
).split()
_CREDIT = "Equinor and the Volve partners"
_BORE, _TREE, _SEA, _DAYS, _CELLS = 0.157, 20.0, 280.15, 180, 40

#: Assumed, from the tubing out: 7 in tubing, a brine annulus, 9 5/8 in casing and
#: cement in a 12 1/4 in hole.
_LAYERS = [
    tf.Layer("carbon_steel", "10.4 mm"),
    tf.Layer("brine", "19.5 mm"),
    tf.Layer("carbon_steel", "13.8 mm"),
    tf.Layer("cement", "33 mm"),
]


def well(
    day: Any, fluid: tf.Fluid, path: Any, gauge: float, rock: float
) -> tf.Flowline:
    """The well on one day, from a gauge at a measured depth up to the tree.

    `rock` is the undisturbed temperature at the gauge.
    """
    along, down = np.r_[0, path["md_m"]], np.r_[0, path["tvd_m"]]
    points = np.r_[gauge, along[(along > _TREE) & (along < gauge)][::-1], _TREE]
    depth = np.interp(points, along, down)
    seabed = float(path["md_m"].iloc[0])
    ambient = np.interp(depth, [seabed, depth[0]], [_SEA, rock])
    formation = tf.Formation(time=day.flowed)
    buried = tf.Heat(
        dict(zip(gauge - points, ambient)), layers=_LAYERS, formation=formation
    )
    heat = tf.Heat.along({0: buried, gauge - seabed: tf.Heat(_SEA, layers=_LAYERS)})
    pipe = tf.Pipe(
        _BORE, distance=gauge - points, elevation=-depth, cells=_CELLS, heat=heat
    )
    liquid = day.q_oil_sm3_s + day.q_water_sm3_s
    inlet = tf.MassFlow(
        f"{liquid!r} m3/s",
        day.t_gauge_k,
        gor=day.q_gas_sm3_s / day.q_oil_sm3_s,
        water_cut=day.q_water_sm3_s / liquid,
    )
    return tf.Flowline(fluid, pipe, inlet, tf.Pressure(day.p_wellhead_pa))


def _causes(rows: Any, warmth: Any, rock_cooling: Any) -> str:
    """How the error follows the heat loss, the stream's warmth and the season.

    The regression explains the error, and is no part of the model.
    """
    above_sea = rows["t_wellhead_k"] + warmth - _SEA
    year = 2 * np.pi * (pd.to_datetime(rows["date"]).dt.dayofyear - 15) / 365.25
    terms = np.column_stack([rock_cooling, above_sea, np.cos(year)])
    found, squares, *_ = np.linalg.lstsq(terms, warmth, rcond=None)
    variance = squares[0] / (len(terms) - len(found))
    spread = np.sqrt(variance * np.diag(np.linalg.inv(terms.T @ terms)))
    loss, sensor, _ = found * terms.mean(axis=0)
    return (
        f"About its bias, the temperature scatters by {warmth.std():.1f} K. The lost "
        f"heat cools the model's stream by {rock_cooling.min():.0f} to "
        f"{rock_cooling.max():.0f} K, depending on the rate, and the error hardly "
        f"follows that: a regression gives it {loss:.1f} K of the bias. The other "
        f"{sensor:.1f} K are {100 * found[1]:.0f} % of the stream's warmth above the "
        f"sea. The error is also {found[2]:.1f} ± {spread[2]:.1f} K larger in January "
        "than on average, and as much smaller in July. Both are what a thermometer "
        "shows if it is partly at the temperature of the air, as one on the outside of "
        "a pipe is. That is the likely cause, but how it is mounted is not published."
    )


def report(study: Study) -> str:
    """The section."""
    daily, paths = study.tables(*_DAILY), study.tables("md_m", "tvd_m", "pick")
    if not (daily and paths):
        return ""
    rows, path = pd.concat(daily.values()), pd.concat(paths.values())
    name = rows["well"].iloc[0]
    rows, path = rows[rows["well"] == name].copy(), path[path["well"] == name]
    dates = pd.to_datetime(rows["date"])
    rows["flowed"] = (dates - dates.min()).dt.total_seconds() + 86400
    rows = rows[(rows["steady"] == 1) & (rows["q_oil_sm3_s"] > 0)].dropna(subset=_DAILY)
    rows = rows.iloc[np.unique(np.linspace(0, len(rows) - 1, _DAYS).astype(int))]
    fluid = tf.Fluid.black_oil(
        141.5 / 0.882 - 131.5, 1.0996 / 1.2255, 143.5, 0.5, water_density=1101
    )

    def lines(days: Any, gauge: float) -> list[tf.Flowline]:
        # The stream at the gauge is still almost as warm as the reservoir below it.
        rock = rows["t_gauge_k"].median()
        return [well(day, fluid, path, gauge, rock) for day in days.itertuples()]

    def errors(days: Any, gauge: float) -> tuple[Any, Any]:
        states = [line.steady() for line in lines(days, gauge)]
        drop = np.array([state.pressure_drop for state in states])
        top = np.array([state.outlet_temperature for state in states])
        measured = days["p_gauge_pa"] - days["p_wellhead_pa"]
        return drop / measured - 1, top - days["t_wellhead_k"]

    deepest = float(path["md_m"].max())
    gauge = brentq(lambda x: errors(rows[::18], x)[0].mean(), 2000, deepest, xtol=1)
    drop, warmth = errors(rows, gauge)
    insulated = [x.replace(pipe=x.pipe.replace(heat=None)) for x in lines(rows, gauge)]
    adiabatic = np.array([line.steady().outlet_temperature for line in insulated])
    rock_cooling = adiabatic - (rows["t_wellhead_k"] + warmth)
    cooling = rows["t_gauge_k"] - rows["t_wellhead_k"]
    table = [
        [
            "Pressure drop",
            f"{100 * drop.abs().mean():.1f} %",
            f"{100 * drop.mean():+.1f} %",
        ],
        [
            "Wellhead temperature",
            f"{warmth.abs().mean():.1f} K",
            f"{warmth.mean():+.1f} K",
        ],
    ]
    measured = rows["t_wellhead_k"] - 273.15
    figure = parity(
        {"TwoFluid": {_CREDIT: (measured, measured + warmth)}},
        "wellhead temperature (°C)",
    )
    return "\n\n".join(
        [
            f"## A well in its rock\n\n{len(rows)} steady days of Volve's {name} "
            f"({_CREDIT}), spread evenly over its life. The gauge's depth is not "
            f"known, and is fitted to the pressure drop of every eighteenth: "
            f"{gauge:,.0f} m along the hole. Nothing is fitted to temperatures. The "
            "rock is `Formation`'s default, has been warmed since the first day, and "
            "goes from 7 °C at the seabed to the gauge's median temperature. The "
            "completion is assumed: 7 in tubing, convecting brine, casing and cement. "
            f"The stream is measured to cool by {cooling.min():.0f} to "
            f"{cooling.max():.0f} K on its way up.",
            markdown(["Result", "Mean absolute error", "Bias"], table),
            _causes(rows, warmth, rock_cooling),
            study.save(figure, "volve", "Computed against measured temperature"),
        ]
    )
