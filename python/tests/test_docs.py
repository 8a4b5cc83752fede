"""The examples of the README and the manual run as written, and their links work."""

import re
from pathlib import Path

import pytest

import twofluid as tf
from tools import reference

CHECKOUT = Path(__file__).parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [
    page
    for page in [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]
    if BLOCK.search(page.read_text("utf-8"))
]
DECK = """
OPTIONS TEMPERATURE=ADIABATIC
FILES PVTFILE="well.tab"
INTEGRATION ENDTIME=2 h
TREND DTPLOT=300 s
NETWORKCOMPONENT TYPE=FLOWPATH, TAG=F1
 PARAMETERS LABEL=Line
 PIPE LABEL=A, LENGTH=2 km, ELEVATION=9 m, NSEGMENT=10, DIAMETER=8 in, ROUGHNESS=0.05 mm
 SOURCE PIPE=A, SECTION=1, TIME=(0, 60) s, MASSFLOW=(20, 9) kg/s, TEMPERATURE=40 C
ENDNETWORKCOMPONENT
NETWORKCOMPONENT TYPE=NODE, TAG=N1
 PARAMETERS LABEL=In, TYPE=CLOSED
ENDNETWORKCOMPONENT
NETWORKCOMPONENT TYPE=NODE, TAG=N2
 PARAMETERS LABEL=Out, TYPE=PRESSURE, PRESSURE=50 bara, TEMPERATURE=20 C
ENDNETWORKCOMPONENT
CONNECTION TERMINALS = (F1 INLET, N1 FLOWTERM_1)
CONNECTION TERMINALS = (F1 OUTLET, N2 FLOWTERM_1)
ENDCASE
"""


def write_table():
    oil = tf.Fluid.black_oil(api=38, gas_gravity=0.72, gor=200)
    oil.table(("1 bara", "300 bara"), ("-10 C", "120 C")).write("well.tab")


def write_fluid_files():
    write_table()
    Path("FIELD.DATA").write_text(
        "DENSITY\n850 1020 0.85 /\nPVTO\n10 20 1.09 2.4 /\n90 150 1.28 1.0\n"
        "300 1.25 1.2 /\n/\nRSVD\n2000 80 /\n"
    )


def write_olga_case():
    write_table()
    Path("turndown.genkey").write_text(DECK)
    model = tf.read_olga("turndown.genkey")
    run = model.transient(**model.run_settings)
    for name in "turndown.tpl", "turndown.ppl":
        run.save(name)
        Path(name).write_text(Path(name).read_text().replace("FLOWLINE", "riser"))
    trends = tf.read_olga("turndown.tpl")
    gauge = trends["PT@INLET"].copy()
    gauge.attrs = {"units": "Pa"}
    tf.write_olga(trends.assign({"PT@POS-1378M": gauge}), "turndown.tpl")


#: What stands for the user's own files, on the pages that read any.
USERS_FILES = {"fluid-files": write_fluid_files, "olga": write_olga_case}


@pytest.mark.filterwarnings("error::twofluid.RangeWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_a_pages_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    if page.stem in USERS_FILES:
        USERS_FILES[page.stem]()
    text, namespace = page.read_text("utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        # Blank lines make a traceback point at the page's own line.
        code = "\n" * text.count("\n", 0, block.start(1)) + block[1]
        exec(compile(code, str(page), "exec"), namespace)


def anchors(page):
    """The names that a link can give to a page's headings."""
    text = re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for pattern in "README.md", "docs/**/*.md", "notebooks/*.md", "notebooks/*.ipynb":
        for page in CHECKOUT.glob(pattern):
            links = re.findall(
                r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text("utf-8")
            )
            for path, heading in set(links):
                target = page.parent / path if path else page
                if not target.exists() or heading and heading not in anchors(target):
                    broken.append(f"{page.name}: {path}#{heading}")
    assert not broken


def test_the_reference_and_the_result_names_are_current():
    stale = [
        page.name
        for page, text in reference.pages().items()
        if not page.exists() or page.read_text("utf-8") != text
    ]
    assert not stale, "Run `make reference`, and commit the pages that it writes."
