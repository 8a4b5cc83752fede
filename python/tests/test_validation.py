import numpy as np
import pandas as pd
import pytest

from validation.__main__ import main
from validation.study import Study, predict
from validation.topics import developed, patterns, severe_slugging, slug_body, wells

HEADER = (
    "diameter_m,angle_deg,vsl_m_s,vsg_m_s,rho_l_kg_m3,rho_g_kg_m3,mu_l_pa_s,mu_g_pa_s,"
    "sigma_n_m,holdup,dpdx_pa_m\n"
)


@pytest.fixture(scope="module")
def study(shared, tmp_path_factory):
    return Study(shared("data"), tmp_path_factory.mktemp("page") / "validation.md")


@pytest.mark.parametrize(
    "name, holdup, gradient",
    [
        ("holdup_dp_kokal1987", 0.08, 0.11),
        ("holdup_dp_lsu2018_vertical", 0.06, 0.08),
        ("holdup_dp_vuong2016", 0.012, 0.12),
        ("dp_fan2005", np.inf, 0.15),
    ],
)
def test_holdup_and_gradient_beat_the_classics(study, name, holdup, gradient):
    table = study.points(*developed.MEASURED)[name]
    errors = np.nan_to_num(developed.scores(table, predict(table)))
    assert errors[0] < holdup and 0 < errors[1] < gradient


def test_patterns_beat_barneas_map(study):
    rows = patterns.observations(study)
    right = rows["pattern"] == patterns.classes(predict(rows))
    assert right.groupby(rows["file"]).mean().min() > 0.84


def test_slug_bodies_beat_gregorys(study):
    rows = study.points(slug_body.MEASURED)["slug_body_holdup"]
    assert (predict(rows).slug_holdup - rows[slug_body.MEASURED]).abs().mean() < 0.07


def test_wells_have_their_measured_bottom_pressures(shared):
    rows = pd.read_csv(shared("data/wells_middle_east_206.csv"))[::10]
    found = [wells.well(row).steady().inlet_pressure for row in rows.itertuples()]
    assert (found / rows["p_bottom_pa"] - 1).abs().median() < 0.05


def test_fabres_riser_has_its_measured_cycle(shared):
    row = next(pd.read_csv(shared("data/severe_slug_periods.csv")).itertuples())
    cycle = severe_slugging.cycle(row)
    assert cycle.period == pytest.approx(row.period_s, 0.15)
    assert cycle.amplitude == pytest.approx(row.p_swing_pa, 0.15)


def test_a_users_own_measurements_are_reported(tmp_path):
    # Laminar liquid alone, whose gradient is 32 μ u / D², measured a quarter too high.
    (tmp_path / "loop.csv").write_text(
        HEADER + "0.1,0,1,0,900,1,1,2e-5,0.03,0.9,4000\n"
    )
    main([str(tmp_path), "--output", str(tmp_path / "report.md")])
    page = (tmp_path / "report.md").read_text(encoding="utf-8")
    assert "| loop |" in page and "| 0.100 |" in page and "| 20.0 % |" in page
    assert (tmp_path / "report" / "holdup.png").exists()


@pytest.mark.parametrize(
    "text, message",
    [
        ("a,b\n1,2\n", "no CSV file"),
        (HEADER + "0.1,0,-1,0,900,1,1,2e-5,0.03,0.9,4000\n", "loop.csv: vsl"),
        (HEADER + "0.1,0,1,0,900,1,1,2e-5,0.03,high,4000\n", "column holdup"),
        ("", "cannot be read"),
    ],
)
def test_unusable_measurements_are_explained(tmp_path, text, message):
    (tmp_path / "loop.csv").write_text(text)
    with pytest.raises(SystemExit, match=message):
        main([str(tmp_path), "--output", str(tmp_path / "report.md")])
    assert not (tmp_path / "report.md").exists()
