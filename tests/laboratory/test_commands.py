import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from psat_plugin.papers._printed import printed

STIMSON = printed("wexler_greenspan1971_table2_stimson")


@pytest.fixture
def points(psat):
    headers = ["t (IPTS-48, degC)", "p (Pa)", "u (Pa)", "relative (ppm)"]
    STIMSON.iloc[:, :4].to_csv("points.csv", header=headers, index=False)
    return "points.csv"


@pytest.mark.parametrize("command", ["residuals", "fit", "compute"])
def test_a_column_that_is_named_after_an_old_scale_is_warned_of(psat, command):
    STIMSON.iloc[:, :2].to_csv("old.csv", header=["t_ipts48 (degC)", "p (Pa)"], index=False)
    assert psat(command, "old.csv").stderr.count("use --scale IPTS-48.") == 1
    assert "Warning" not in psat(command, "old.csv", "--scale", "IPTS-48").stderr


@pytest.mark.parametrize("column", ["u", "relative"])
def test_residuals_gives_table_2_of_1971(psat, points, column):
    arguments = ["residuals", points, "wexler1971_eq17", "--pressure", "p", "--u-pressure", column]
    one = json.loads(psat(*arguments, "--json").stdout)["formulations"]["wexler1971_eq17"]
    assert_allclose(one["u_deviation"], STIMSON.sd_ppm, atol=0.51)
    rounding = 1e6 * np.array([0.1, *[0.01] * 4, 0.1, 0.1]) / STIMSON.p_Pa
    assert (abs(one["deviation"] + STIMSON.eq17_minus_obs_ppm) <= rounding + 0.5).all()


def test_residuals_saves_and_draws(psat, points):
    arguments = ["residuals", points, "wexler1976", "--u-pressure", "u", "--u-temperature", "1 mK"]
    assert "at 25 degC" in psat(*arguments, "-o", "r.csv", "--plot", "r.svg").stdout
    psat(*arguments, "-o", "r.nc")
    table, saved = pd.read_csv("r.csv"), xr.load_dataset("r.nc")
    assert_allclose(table["wexler1976_deviation (ppm)"], saved.deviation[0])
    assert saved.u_deviation[0, 0].item() == pytest.approx(np.hypot(44.2, 59.6), abs=0.1)
    assert "±1 mK" in Path("r.svg").read_text(encoding="utf-8")
    # The table keeps its scale, so that it can be read again.
    again = json.loads(psat("residuals", "r.csv", "wexler1976", "--json").stdout)
    assert_allclose(again["formulations"]["wexler1976"]["deviation"], saved.deviation[0])


def test_the_printed_coefficients_give_the_curve(psat, points):
    text = psat("fit", points, "--u-pressure", "u", "--plot", "f.png", "-o", "f.csv").stdout
    assert "on IPTS-48" in text
    c = [float(line.split()[1]) for line in text.splitlines() if line.startswith("c")]
    t = STIMSON.t48_degC + 273.15
    curve = np.exp(c[0] / t + c[1] + c[2] * t + c[3] * t**2 + c[4] * np.log(t))
    assert (abs(curve - STIMSON.p_Pa) < STIMSON.sd_Pa).all()
    assert_allclose(
        pd.read_csv("f.csv")["fit_deviation (ppm)"], 1e6 * (STIMSON.p_Pa / curve - 1), atol=1e-3
    )


def test_fit_passes_its_options_on(psat, points):
    def fitted(*options):
        return json.loads(psat("fit", points, "--pressure", "p", "--json", *options).stdout)

    line = np.polyfit(1 / (STIMSON.t48_degC + 273.15), np.log(STIMSON.p_Pa), 1)
    assert_allclose(fitted("--powers", "-1,0", "--no-log")["coefficients"], line)
    assert fitted("--form", "antoine")["terms"] == ["A", "B", "C"]


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("fit points.csv --pressure p --powers -2,-1,0,1,2,3", 1, "at least 8 points"),
        ("fit points.csv --pressure p --powers a", 2, "list of numbers"),
        ("fit points.csv --pressure p --form magnus --no-log", 1, "--form wexler"),
        ("fit points.csv --pressure p --u-pressure p", 1, "two inputs"),
        ("fit points.csv --pressure p -o points.csv --force", 1, "would harm"),
        ("residuals points.csv --pressure p --u-pressure 3", 1, "no unit"),
        ("residuals points.csv gold --pressure p", 1, "No value has an answer"),
        ("residuals points.csv --pressure p -o a.png --plot a.png", 1, "would harm"),
    ],
)
def test_bad_input_gets_one_message(psat, points, arguments, status, words):
    result = psat(*arguments.split(), status=status)
    assert words in result.stderr
    assert not result.stdout


def test_a_row_without_a_pressure_is_left_out(psat):
    Path("in.csv").write_text("T (K),p (Pa)\n293.15,2339.3\n298.15,\n")
    result = psat("residuals", "in.csv", "--json")
    assert "Left out 1 row that lacks" in result.stderr
    assert json.loads(result.stdout)["temperature"] == [293.15]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--pressure", "1 atm"], "not a value"),
        (["--plot", "p.bmp"], "End the plot's name"),
        (["--plot", "p.png", "-o", "p.png"], "would harm"),
        (["-o", "points.csv", "--force"], "would harm"),
    ],
)
@pytest.mark.parametrize("command", ["residuals", "fit"])
def test_what_is_refused_leaves_no_file(psat, points, command, options, words):
    assert words in psat(command, points, *options, status=1).stderr
    assert [path.name for path in Path().iterdir()] == [points]
