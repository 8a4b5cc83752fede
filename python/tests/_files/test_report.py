"""The report for a client, as a page and as a workbook."""

import datetime
import html
import json
import math
import os
import re
import shutil
import subprocess

import matplotlib.pyplot as plt
import numpy as np
import openpyxl
import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lines import AIR_WATER, hilly_line, plant

import twofluid as tf
from twofluid._files.report import field_units, pictures
from twofluid._files.report.sections import table_of
from twofluid._network.layout import unrolled

PSI = 6894.757293168
LINE = hilly_line(cells=8)


@pytest.fixture(scope="module")
def run():
    inlet = LINE.inlet.replace(rate=tf.Schedule({0: 10, "3 h": 5}))
    return LINE.replace(inlet=inlet).transient("6 h", every="30 min")


@pytest.fixture(scope="module")
def study(run, tmp_path_factory):
    """The files of a report in field units, of lines and a network."""
    report = tf.Report(
        'Export <"line">',
        "First.\n\nSecond.",
        version="Rev B",
        date=datetime.date(2025, 3, 1),
        basis={"Design pressure": "100 barg", "Seabed temperature": "5 C"},
        units="field",
    )
    for size in "8 in", "10 in":
        state = LINE.replace(pipe=LINE.pipe.replace(diameter=size)).steady()
        report.add_case(size, state)
        limit = dict(at_most="1000 psia", case=size, error="1 psi")
        report.add_number("Inlet pressure", state.inlet_pressure, "bara", **limit)
    report.add_case("Turndown", run)
    report.add_case("=Plant", plant().steady())
    report.add_number("Surge", "10 m3", at_most="50 bbl")
    report.add_section("Costs", pandas.DataFrame({"Length (km)": [1.609344]}))
    folder = tmp_path_factory.mktemp("report")
    for name in "a.html", "a.xlsx":
        report.save(folder / name)
    return folder


def rows_of(page):
    return [
        [html.unescape(re.sub("<[^>]*>", " ", cell)).strip() for cell in cells]
        for row in re.findall("<tr.*?</tr>", page)
        if (cells := re.findall("<t[hd].*?</t[hd]>", row))
    ]


def test_the_page_has_its_parts_in_order_and_needs_no_other_file(study, run):
    page = (study / "a.html").read_text("utf-8")
    parts = "<h1>Export &lt;", "<p>Second.", "2025-03-01", "Rev B", tf.__version__
    parts += "<h2>Warnings", "Surge: 62.9 bbl breaks", "Design numbers</h2>"
    parts += "Basis of design</h2>", "side by side</h2>", "Costs</h2>", 'type="range"'
    places = [page.index(part, page.index("<body>")) for part in parts]
    assert places == sorted(places)
    assert not re.search(r'(src|href)="(?!data:|#)|url\(|@import', page)
    rows = rows_of(page)
    assert ["Design pressure", "1,450 psig"] in rows
    assert ["Seabed temperature", "41 °F"] in rows
    assert ["Inner diameter", "8 in", "10 in", "10 in"] in rows
    assert "methane</i> 85 mol %" in page
    assert ["Duration", "–", "–", "6 h"] in rows
    pressures = next(row for row in rows if row[0] == "Inlet pressure (psia)")
    ends = [f(run.inlet_pressure) / PSI for f in (min, max, lambda p: p[-1])]
    assert pressures[3:] == [f"{value:.0f}" for value in ends]
    assert not re.search(r"bara|°C|kg/s|m³", str(rows))


def test_in_a_workbook_numbers_are_numbers(study, run, tmp_path):
    run.save(tmp_path / "run.xlsx")
    plant().transient(2, 1).save(tmp_path / "network.xlsx")
    for path in study / "a.xlsx", *tmp_path.iterdir():
        for sheet in openpyxl.load_workbook(path):
            for cell in (cell for row in sheet.iter_rows(min_col=2) for cell in row):
                assert cell.data_type != "f"
                is_text = isinstance(cell.value, str)
                assert not (is_text and re.fullmatch(r"[-\d.,e± to]+", cell.value))
    numbers = pandas.read_excel(study / "a.xlsx", "Design numbers").iloc[1]
    assert numbers["Value"] == pytest.approx(LINE.steady().inlet_pressure / PSI)
    assert list(numbers[["Error (±)", "At most"]]) == pytest.approx([1, 1000])
    trends = pandas.read_excel(study / "a.xlsx", "Turndown, trends")
    assert list(trends["Time (h)"]) == pytest.approx(np.arange(13) / 2)
    fahrenheit = 1.8 * run.outlet_temperature - 459.67
    assert list(trends["Outlet temperature (°F)"]) == pytest.approx(fahrenheit)


def test_the_slider_holds_each_stored_time(study, run):
    page = (study / "a.html").read_text("utf-8")
    frames = json.loads(re.search("data-curves='(.*?)'", page)[1])["frames"]
    assert [float(frame[0].removesuffix(" h")) for frame in frames] == list(
        run.time / 3600
    )
    heights = np.ravel([frame[3] for frame in frames])
    assert np.corrcoef(heights, run.holdup.ravel())[0, 1] < -0.9999


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_the_slider_moves_in_a_browser(study, tmp_path):
    page = (study / "a.html").read_text("utf-8")
    data = json.loads(re.search("data-curves='(.*?)'", page)[1])
    move = "<script>s = document.querySelector('input'); s.value = 4;"
    move += "s.dispatchEvent(new Event('input'))</script>"
    (tmp_path / "a.html").write_text(page + move, "utf-8")
    flags = "headless disable-gpu disable-quic no-first-run disable-sync dump-dom"
    flags += " disable-background-networking disable-component-update"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = ["chromium", *(f"--{flag}" for flag in flags.split())]
    command += [
        f"--user-data-dir={tmp_path / 'profile'}",
        (tmp_path / "a.html").as_uri(),
    ]
    shown = subprocess.run(command, capture_output=True, timeout=120).stdout.decode()
    points = " ".join(f"{x},{y}" for x, y in zip(data["x"][0], data["frames"][4][1]))
    assert "<output>2.0 h</output>" in shown and points in shown and points not in page


@pytest.mark.parametrize(
    "value, unit, more, expected",
    [
        (123.456e5, "bara", {}, "123.5 | not estimated | bara"),
        (123.456e5, "barg", {"error": "5.2 bar"}, "122 | ± 6 | barg"),
        (
            278.18,
            "C",
            {"error": 0.31, "at_least": "4 C"},
            "5.0 | ± 0.4 | ≥ 4 | °C | Meets",
        ),
        (
            277.35,
            "C",
            {"error": 0.3, "at_least": "4 C"},
            "4.2 | ± 0.3 | ≥ 4 | °C | Too",
        ),
        (
            150.04e5,
            None,
            {"at_most": "150 bara"},
            "150.04 | not estimated | ≤ 150 | bara | Breaks",
        ),
        (21600, "s", {"error": 900}, "6.0 | ± 0.3 | h"),
        (
            math.inf,
            "h",
            {"at_least": "8 h"},
            "infinite | not estimated | ≥ 8 | h | Meets",
        ),
        ("1234567 kg", None, {}, "1,235,000 | not estimated | kg"),
        (3, None, {"at_least": 1, "at_most": 2}, "3 | not estimated | 1 to 2 | Breaks"),
    ],
)
def test_a_number_has_the_digits_that_its_error_allows(value, unit, more, expected):
    report = tf.Report("")
    report.add_number("x", value, unit, **more)
    assert " | ".join(filter(None, report._table()[1][1][1:])).startswith(expected)
    assert len(report.warnings) == ("Breaks" in expected or "Too" in expected)


@given(st.floats(-1e9, 1e9), st.floats(1e-9, 1e9), st.floats(-1e9, 1e9))
def test_the_printed_error_is_never_less_and_a_pass_is_sure(value, error, limit):
    report = tf.Report("")
    report.add_number("x", value, "m", error=error, at_most=limit)
    _, text, spread, _, _, verdict = report._table()[1][1]
    shown, spread = (float(t.strip("± ").replace(",", "")) for t in (text, spread))
    assert spread >= error * (1 - 1e-6)
    assert abs(shown - value) <= 0.51 * spread + 1e-3 * abs(value) * (abs(value) < 1e-4)
    assert (verdict == "Meets the limit") == (limit - value >= error)


def test_a_convergence_study_and_a_cooldown_bring_their_errors():
    """A first-order error of 1/cells leaves that much on the finest mesh."""

    def numbers(line):
        return {"good": 10 + 1 / line.pipe.cells, "poor": 1 / line.pipe.cells}

    with pytest.warns(RuntimeWarning, match="poor"):
        found = tf.converge(numbers, LINE, max_cells=32)
    report = tf.Report("")
    report.add_number("good", found, "m")
    report.add_number("Other", found, "mm", key="poor")
    good, poor = report._numbers.values()
    assert good.error == found.error["good"] >= 1 / 32
    assert poor.error == pytest.approx(1000 * found.error["poor"])
    (warning,) = report.warnings
    assert warning.startswith("Other") and "not converged" in warning
    heat = tf.Heat("4 C", u=5, wall=tf.Layer("carbon_steel", "10 mm"))
    pipe = tf.Pipe(0.1, 100, cells=2, heat=heat)
    line = tf.Flowline(
        AIR_WATER, pipe, tf.MassFlow(gas=0.1, liquid=5, temperature=330), LINE.outlet
    )
    cooldown = line.cooldown("20 C")
    report.add_number("No-touch time", cooldown)
    report.add_case("Shut-in", cooldown)
    number = report._numbers["No-touch time", ""]
    assert (number.value, number.error) == pytest.approx(
        (cooldown.time / 3600, cooldown.mesh_error / 3600)
    )


@pytest.mark.parametrize(
    "call, words",
    [
        (lambda r: r.add_number("p", 120, "bara"), 'Write "120 bara"'),
        (lambda r: r.add_number("Subcooling", 3, "C"), 'unit "K"'),
        (lambda r: r.add_number("Arrival", 280, "K"), 'unit "C"'),
        (lambda r: r.add_number("p", 1e7, "bar", at_most="150 barg"), "at_most"),
        (lambda r: r.add_number("x", math.nan), "finite"),
        (lambda r: r.add_number("x", 1, "USD"), "not a known unit"),
        (lambda r: r.add_number("x", 1, at_least=2, at_most=1), "is above"),
        (lambda r: r.add_number("x", 1, key="a"), "tf.converge"),
        (lambda r: r.add_case("x", LINE), "result of steady"),
        (lambda r: r.add_section("x", LINE), "cannot hold"),
        (lambda r: r.save("a.pdf"), "print it"),
        (lambda r: tf.Report("x", units="imperial"), "'field'"),
        (lambda r: tf.Report(LINE), "title must be text"),
    ],
)
def test_a_mistake_is_explained(call, words):
    with pytest.raises(tf.InputError, match=words):
        call(tf.Report(""))


def test_field_units_tell_a_temperature_from_a_difference():
    columns = {
        "Arrival temperature (°C)": (100.0, "Arrival temperature (°F)", 212),
        "Subcooling (K)": (10.0, "Subcooling (°F)", 18),
        "Temperature drop (°C)": (10.0, "Temperature drop (°C)", 10),
        "Temperature (K)": (300.0, "Temperature (K)", 300),
        "Gas rate (Sm3/d)": (28.316847, "Gas rate (Mscf/d)", 1),
        "Oil rate [Sm3/d]": (0.15898729, "Oil rate [stb/d]", 1),
        "Rate (Sm3/d)": (5.0, "Rate (Sm3/d)", 5),
    }
    frame = pandas.DataFrame({name: [each[0]] for name, each in columns.items()})
    table = field_units.in_table(table_of(frame))
    assert table.header == [[each[1] for each in columns.values()]]
    assert [cell.value for cell in table.rows[0]] == pytest.approx(
        [each[2] for each in columns.values()]
    )


@pytest.mark.parametrize("metric", field_units._FIELD)
def test_every_field_unit_can_be_converted_to(metric):
    kind, field = field_units._FIELD[metric]
    change = field_units.change_of(metric, "temperature")
    there, back = (
        tf._base.units.to_si(text, kind, "")
        for text in (f"7 {metric}", f"{change(7)!r} {field}")
    )
    assert there == pytest.approx(back)


def test_a_users_figure_is_shown_in_field_units_and_left_as_it_was():
    figure, ax = plt.subplots()
    ax.set(xlim=(0, 100), xlabel="Temperature (°C)", ylabel="Cost (USD)")
    with field_units.in_figure(figure):
        figure.canvas.draw()
        ticks = {t.get_text(): t.get_position()[0] for t in ax.get_xticklabels()}
        assert ax.get_xlabel() == "Temperature (°F)"
    assert ticks["200"] == pytest.approx((200 - 32) / 1.8)
    figure.canvas.draw()
    assert ax.get_xlabel() == "Temperature (°C)" and 20 in ax.get_xticks()


def test_branches_meet_in_the_picture_of_a_route():
    net = tf.Network(AIR_WATER)
    net.add("short", tf.Pipe(0.1, 100, 90, cells=2), "a", "valve in")
    net.add("valve", tf.Valve(10), "valve in", "manifold")
    net.add("long", tf.Pipe(0.1, 300, 30, cells=2), "b", "manifold")
    net.add(
        "trunk", tf.Pipe(0.1, distance=[0, 900], elevation=[-50, 0]), "manifold", "c"
    )
    found = unrolled(net)
    places = [found[name] for name in ("short", "long", "trunk")]
    np.testing.assert_allclose(places, [[200, -150], [0, -200], [300, 0]], atol=1e-9)


def test_a_line_with_a_shut_outlet_shows_the_rates_at_its_inlet(monkeypatch):
    report = tf.Report("")
    packing = LINE.replace(outlet=tf.Closed())
    report.add_case("", packing.transient(2, 1, initial=LINE.steady()))
    monkeypatch.setattr(pictures, "picture", lambda caption, figure, field: figure)
    figure = pictures.trends(list(report._cases.values()), False)
    assert figure.axes[2].lines[0].get_ydata()[-1] == pytest.approx(10)
