import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mutation import mutations, refusal_allowed

import twofluid as tf
from twofluid._pipes.pipe import total_climb
from twofluid._tables import read_table, read_text

CLEAN = "Distance (m),Elevation (m)\n0,0\n1250.5,-80.25\n5000,12\n"
ROUTE = tf.Pipe(0.2, distance=[0, 1250.5, 5000], elevation=[0, -80.25, 12])


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("survey") / "route.csv"

    def save(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


SHEET = [
    ["Rev", 3],
    [],
    ["distance", "elevation"],
    [0, 0],
    ["1250,5", -80.25],
    [5e3, 12],
]


@pytest.mark.parametrize(
    "content",
    [
        *(
            ("Tracé Å\n" + CLEAN).encode(code)
            for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
        ),
        ("Трасса трубопровода\n" + CLEAN).encode("cp1251"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("(m)", "（m）").replace("5000", "５０００"),
        "at,s,z\nA,0,0\nB,1250.5,-80.25\nTotal depth,5000,12\n",
        CLEAN.replace(",", " \t ").upper(),
        CLEAN.replace(",", "   "),
        "sep=;\nDistance;Elevation\n0;0\n1.250,5;-80,25\n5.000;12\n",
        "Distance;Elevation\n0;0\n1\u00a0250,5;−80,25\n5 000;12",
        'Distance,Elevation\n0,0\n"1,250.5",(80.25)\n"5,000",12\n',
        "Line 7,\nRev,3\n\nKP,Water depth\n[km],[m]\n0,0\n\n1.2505,80.25\n5,-12\n"
        "Total,5\n\nChecked by AB, 2021\nIssue,4\n",
        'ID,elevation_m,note,distance_km\n1,0,a,0\n2,-80.25,,1.2505\n3,12,"b, c",5\n',
        "# made by a script\n0,0\n1250.5,-80.25\n5000,12\n",
        "distance,elevation\n0 km,0 m\n1.2505 km,-80.25 m\n5 km,12 m\n",
        workbook(Cover=[["Project", "A"], ["Year", 2021]], Route=SHEET),
    ],
    ids=lambda content: "",
)
def test_files_as_people_save_them_equal_the_clean_one(saved, content):
    assert tf.Pipe.read(saved(content), 0.2) == ROUTE


@pytest.mark.parametrize(
    "content, length, rise",
    [
        ("Length (m),Angle (deg)\n100,0\n200,30\n", 300, 100),
        ("Segment length,Rise\n100,-10\n50,50\n", 150, 40),
        ("MD (ft),TVD (ft)\n0,0\n1000,1000\n2000,1500\n", 609.6, -457.2),
        ("MD,Inclination\n0,0\n100,0\n200,90\n", 200, -100 - 200 / np.pi),
        ("MD below mudline,Inclination\n0,0\n100,0\n", 100, -100),
        ("Easting,Northing,Depth\n500,900,20\n530,940,140\n", 130, -120),
        ("x (km),y (m)\n0,0\n0.4,300\n0.4,400\n", 600, 400),
        ("KP,Elevation\n1,0\n2,0\n2,50\n", 1050, 50),
        ("lat,lon,z\n0,179.5,0\n0,-179.5,0\n", 111319.49, 0),
    ],
)
def test_survey_styles(saved, content, length, rise):
    pipe = tf.Pipe.read(saved(content), 0.2)
    assert pipe.length == pytest.approx(length)
    assert pipe.elevation[-1] - pipe.elevation[0] == pytest.approx(rise)


def test_a_producing_well_with_its_tubing_sizes(saved):
    path = saved("MD,TVD,ID (in)\n0,0,4\n500,500,\n1000,900,2\n1500,1200,\n")
    pipe = tf.Pipe.read(path, reverse=True)
    assert pipe.elevation.tolist() == [-1200, -900, -500, 0]
    assert pipe.diameter.tolist() == [0.0508, 0.1016, 0.1016]


@pytest.mark.parametrize(
    "content, words, settle, length",
    [
        ("s;z\n0;0\n1.250;5\n", "row 3.*'1.250'.*decimal=", dict(decimal=","), 1250),
        ("s,z\n0,0\n9,0\n7,0\n", "row 4.*backwards=", dict(backwards="sort"), 9),
        ("s,z\n0,0\n9,0\n7,0\n", "7 follows 9", dict(backwards="drop"), 9),
        ("s,z\n0,0\n3,4\n", "row 3.*vertical", dict(columns={"horizontal": "s"}), 5),
        ("s,z\n0,0\n3,4\n", "units=", dict(units={"distance": "km"}), 3000),
        ("s,depth\n0,-1\n3,-2\n", "negative", dict(columns={"elevation": 1}), 3),
        ("a,b\n0,0\n3,1\n", "columns=", dict(columns=dict(md="A", depth="b")), 3),
        ("s (ft),z\n0,0\n10,1\n", "'ft'", dict(units={"elevation": "ft"}), 3.048),
        ("In km\ns,z\n0,0\n3,1\n", "'km'", dict(units={"distance": "km"}), 3000),
        ("KP,z\n0,0\n5000,1\n", "too long", dict(units={"distance": "m"}), 5000),
        ("length,z\n5,0\n5,1\n", "leg", dict(columns=dict(leg=0, rise=1)), 10),
        (workbook(A=SHEET, B=SHEET), "sheet=: 'A', 'B'", dict(sheet="b"), 5000),
    ],
    ids=lambda value: "",
)
def test_doubt_names_the_argument_that_settles_it(
    saved, content, words, settle, length
):
    with pytest.raises(tf.InputError, match=words):
        tf.Pipe.read(saved(content), 0.2)
    assert tf.Pipe.read(saved(content), 0.2, **settle).length == length


@pytest.mark.parametrize(
    "old, new, words",
    [
        ("0,0", "O,O", "row 2.*'O'"),
        ("1250.5", "1,250.5", "row 3 has 3 cells"),
        ("-80.25", "", "row 3.*an empty cell"),
        ("5000,12", "5000", "row 4.*an empty cell"),
        ("5000,12", "n/a,n/a", "row 4.*'n/a'"),
        ("5000,12", "5OOO,l2", "row 4.*'5OOO'"),
        ("-80.25", '-80.25,"a', "quote in row 3"),
        ("Distance (m)", "Distance (bar)", "unit of pressure"),
    ],
)
def test_a_slip_is_named_and_never_skipped(saved, old, new, words):
    with pytest.raises(tf.InputError, match=words):
        tf.Pipe.read(saved(CLEAN.replace(old, new, 1)), 0.2)


def test_a_table_of_names_and_numbers(saved):
    table = read_table(
        saved("PVT;\nName;z;MW\n;mol%;g/mol\nC1;90,5;\nC7+;9,5;210\nSum;100")
    )
    assert table.text(table.find("NAME")) == ["C1", "C7+"]
    assert table.si(1, "fraction") == pytest.approx([0.905, 0.095])
    assert table.si(2, "molar_mass", blank=0) == pytest.approx([0, 0.21])


def test_limits(saved):
    with pytest.raises(tf.InputError, match="2,000,000 rows"):
        tf.Pipe.read(saved("\n" * 2_000_001), 0.2)
    with pytest.raises(tf.InputError, match="the limit"):
        read_text(saved(CLEAN), limit=10)
    with pytest.raises(tf.InputError, match="Did you mean 'route.csv'"):
        read_text(saved(CLEAN).with_name("rout.csv"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("mark, end", [(",", "\n"), (" ", "\r\n"), (";", "\r")])
def test_too_many_cells_are_refused_before_the_file_is_read(
    tmp_path, monkeypatch, mark, end, encoding
):
    path = tmp_path / "wide.csv"
    path.write_bytes(((mark.join("1" * 50) + end) * 12_000).encode(encoding))
    monkeypatch.setattr(type(path), "read_bytes", lambda _: b"x,y\n0,0\n5,0")
    monkeypatch.setattr("twofluid._tables.grid.MAX_TABLE_CELLS", 599_000)
    with pytest.raises(tf.InputError, match="599,000 cells"):
        read_table(path)
    monkeypatch.setattr("twofluid._tables.grid.MAX_TABLE_CELLS", 600_000)
    assert len(read_table(path)) == 2


def test_noise_goes_and_the_hills_stay(saved):
    s = np.linspace(0, 20_000, 40_001)
    z = -30 * np.sin(np.pi * s / 2000) ** 2
    noisy = z + np.random.default_rng(0).normal(0, 0.1, s.size)
    path = saved("s,z\n" + "\n".join(f"{a},{b:.4f}" for a, b in zip(s, noisy)))
    pipe = tf.Pipe.read(path, 0.2)
    assert (pipe.cells, pipe.length) == (100, 20_000)
    assert total_climb(pipe.face_elevation) == pytest.approx(300, rel=0.025)
    assert pipe.face_elevation.min() == pytest.approx(noisy.min(), abs=1e-4)
    assert pipe.cell_length.min() > 50
    assert len(pipe.plot().axes[0].lines[0].get_xdata()) == s.size


@given(st.lists(st.integers(-9, 9), min_size=2, max_size=60), st.integers(2, 30))
@pytest.mark.filterwarnings("ignore:The survey has more")
def test_any_count_keeps_the_ends_and_the_lowest_point(saved, heights, cells):
    path = saved("s,z\n" + "\n".join(f"{20 * i},{z}" for i, z in enumerate(heights)))
    pipe = tf.Pipe.read(path, 0.2, cells=cells)
    z = pipe.face_elevation
    assert pipe.cells == cells
    assert (z[0], z[-1], z.min()) == (heights[0], heights[-1], min(heights))


def test_the_bathymetry_workbook(shared):
    path = shared("formats/pipeline_bathymetry.xlsx")
    pipe = tf.Pipe.read(path, 0.5, sheet="Ince to Stanlow")
    assert (len(pipe.distance), pipe.length) == (47, 4140.5)
    assert pipe.face_elevation[[0, -1]].tolist() == [5.3, 9.89]
    pipe = tf.Pipe.read(path, 0.5, sheet=3)
    plan = np.sqrt(np.abs(np.diff(pipe.distance) ** 2 - np.diff(pipe.elevation) ** 2))
    assert plan.sum() == pytest.approx(34320)
    assert (pipe.face_elevation[-1], pipe.face_elevation.min()) == (26.6, -31.22)
    with pytest.raises(tf.InputError, match="row 177.*31944.59 follows 32119.75"):
        tf.Pipe.read(path, 0.5, sheet=1)


def test_the_map_coordinates(shared):
    pipe = tf.Pipe.read(shared("formats/simplified_coordinates.csv"), 0.5)
    z = pipe.face_elevation
    assert (len(pipe.distance), z[0], z[-1], z.min()) == (646, 3, -26, -28)
    assert pipe.length == pytest.approx(65944.90, abs=0.005)
    assert pipe.cell_length.min() > 20  # its false steps are a metre or two long


@pytest.mark.parametrize(
    "content",
    [
        "TIME (H);RATE (T/H);REMARK\n0;36;start\n0,5;18,0\n",
        "Rate t/h,Time\n36,0:00:00\n18,0:30:00\n",
        "Timestamp,Rate [t/h]\n2021-03-01 23:45,36\n2021-03-02 00:15,18\n",
        "Date;Rate [t/h]\n01.03.2021 23:45;36\n02.03.2021 0:15;18\n",
        "Date,Rate [t/h]\n3/13/2021 11:45 PM,36\n3/14/2021 12:15 AM,18\n",
        "Date,Rate [t/h]\n31/03/2021 23:45,36\n01/04/2021 00:15,18\n",
        "Date,Rate [t/h]\n28-Feb-2021 23:45,36\n1-Mar-2021 00:15,18\n",
        "Date,Rate [t/h]\n2021/03/01 23:45:00,36\n2021/03/02 00:15:00,18\n",
    ],
)
def test_schedules(saved, content):
    expected = tf.Schedule({0: "36.0 t/h", 1800: "18.0 t/h"})
    assert tf.Schedule.read(saved(content)) == expected


def test_schedule_errors_name_the_row_or_the_argument(saved):
    path = saved("time,p,q\n0,1,2\n5,1,2\n5,1,3\n")
    with pytest.raises(tf.InputError, match="column="):
        tf.Schedule.read(path)
    with pytest.raises(tf.InputError, match="row 4.*4 follows 5"):
        tf.Schedule.read(saved("time,q\n0,2\n5,2\n4,3\n"))
    with pytest.raises(tf.InputError, match="row 3.*day or its month first"):
        tf.Schedule.read(saved("date,q\n1/2/2021,1\n1/3/2021,2\n"))
    path = saved("time,q\n45293,1\n45293.5,2\n")
    with pytest.raises(tf.InputError, match="row 2.*date saved as a number.*time_unit"):
        tf.Schedule.read(path)
    assert tf.Schedule.read(path, time_unit="s").times[0] == 45293


SAMPLES = [
    CLEAN.encode(),
    CLEAN.encode("utf-16"),
    b"Line 7\nKP;Depth;ID\nkm;m;in\n0;1,5;8\n1,5;30;\n2;12,5;6\n\nNote: as built\n",
    b"x,y,z\n5,9,3\n50,90,-1\n70,400,2\n",
    b"Length,Angle\n100,5\n50,-90\n",
    b"Time,Rate (kg/s)\n0:00:00,1\n1:00:00,2\n",
    b"Date,Rate\n3/13/2021 1:45 PM,36\n3/14/2021 2:15 AM,18\n",
    workbook(Route=SHEET),
]


@settings(max_examples=400)
@given(st.sampled_from(SAMPLES).flatmap(mutations))
def test_a_damaged_table_gives_a_result_or_an_input_error(saved, content):
    path = saved(content)
    with refusal_allowed():
        assert np.isfinite(tf.Pipe.read(path, 0.2).cell_elevation).all()
    with refusal_allowed():
        assert np.isfinite(tf.Schedule.read(path).times).all()


def test_the_default_mesh_keeps_the_steep_parts_of_climbs(tmp_path):
    distance = np.arange(0, 30001, 100.0)
    hills = 0.6 * np.sin(distance / 110) + 0.6 * np.sin(distance / 173)
    rows = "\n".join(f"{x},{z:.2f}" for x, z in zip(distance, hills))
    (tmp_path / "route.csv").write_text(f"Distance (m),Elevation (m)\n{rows}")
    pipe = tf.Pipe.read(tmp_path / "route.csv", diameter="24 in")
    fluid = tf.Fluid({"methane": 0.97, "n-heptane": 0.03})

    def drop(pipe):
        ends = tf.MassFlow(40, "5 C"), tf.Pressure("70 bara")
        return tf.Flowline(fluid, pipe, *ends).steady().pressure_drop

    every_leg = drop(pipe.replace(cells=300))
    assert drop(pipe) == pytest.approx(every_leg, rel=0.01)
    assert drop(pipe.replace(cells=130)) < 0.98 * every_leg


@pytest.mark.parametrize(
    "heading, length",
    [("Arc length from hang-off", 400), ("Horizontal offset from flex joint", 500)],
)
def test_a_risers_own_headings_are_known(heading, length, tmp_path):
    path = tmp_path / "riser.csv"
    path.write_text(f"{heading} (m),Elevation (m)\n0,0\n400,-300\n")
    riser = tf.Pipe.read(path, diameter=0.2, reverse=True)
    assert riser.length == pytest.approx(length)
    assert riser.elevation == pytest.approx([-300, 0])
