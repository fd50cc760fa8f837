"""``psat compute --uncertainty``"""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

TABLE = """\
point,temperature (degC),dewpoint (degC),dew point error (mK),pressure (hPa),gauge (%)
1,20,10,50,1000,0.1
2,25,13.865,50,900,0.2
3,25,10,,1000,0.1
"""
BOTH = ["--uncertainty", "temperature=0.05 K", "--uncertainty", "dewpoint=dew point error"]


@pytest.fixture
def compute(psat):
    def run(*words, table=TABLE, status=0):
        Path("in.csv").write_text(table, encoding="utf-8")
        done = psat("compute", "in.csv", *words, status=status)
        return done.stderr if status else (pd.read_csv(io.StringIO(done.stdout)), done.stderr)

    return run


def test_a_value_and_a_column(compute):
    words = ["relative_humidity", *BOTH, "--formulation", "iapws1992", "--coverage", 0.9545]
    table, notes = compute(*words)
    assert table.columns[-3:].tolist() == [
        f"relative_humidity{end} (%)" for end in ("", "_uncertainty", "_expanded_uncertainty")
    ]
    expected = np.array([0.23956, 0.22048, np.nan])  # From GTC, with the equation of IAPWS 1992.
    assert_allclose(table.iloc[:, -2:].T, [expected, 2 * expected], atol=2e-5)
    assert table.iloc[:, -3].notna().all()
    assert "for 95.45 %, with k = 2." in notes
    assert "It leaves out the formulation" in notes
    assert "Warning" not in notes


def test_each_result_takes_the_uncertainties_that_suit_it(compute):
    u = ["pressure: gauge-drift=gauge", "enhancement=0.3 %", "temperature=0.1 K"]
    words = [word for each in u for word in ("--uncertainty", each)]
    options = ["--formulation", "wmo", "--enhancement", "buck1981", "--results-only"]
    table, _ = compute("mole_fraction", "psat", *words, *options)
    value, spread, _, of_psat = table.to_numpy().T
    hectopascal = np.array([1000, 900, 1000])
    by_pressure = 1.0007 / (1.0007 + 3.46e-6 * hectopascal) * np.array([1e-3, 2e-3, 1e-3])
    assert_allclose(spread / value, np.hypot(by_pressure, 3e-3), 1e-6)
    assert_allclose(of_psat, 0.1 * pp.slope([20, 25, 25], "wmo", units="degC"), 1e-6)


def test_a_column_of_uncertainties_is_neither_an_input_nor_a_fraction(compute):
    text = "T (degC),RH (%),RH 2 (%)\n25,50,0.5\n25,0,1\n"
    words = ["vapor_pressure", "--uncertainty", "relative-humidity=RH 2", "--formulation", "if97"]
    table, notes = compute(*words, table=text)
    assert_allclose(table.iloc[:, -1], [15.8487, 31.6975], 1e-5)
    assert "Warning" not in notes


def test_a_range_is_reported_once(compute):
    _, notes = compute("vpd", *BOTH, table=TABLE + "4,120,10,50,1000,0.1\n")
    assert notes.count("Warning") == 1


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["--uncertainty", "temperature=0.1"], "has no unit"),
        (["--uncertainty", "temperature=point"], "--units point=UNIT"),
        (["--uncertainty", "temperature=spread"], "no column 'spread'"),
        (["--uncertainty", "temperature=-1 K"], "never negative"),
        (["--uncertainty", "temprature=1 K"], "Did you mean 'temperature'"),
        (["--uncertainty", "enhancement=1 %"], "uses no enhancement factor"),
        (["--dewpoint", "dewpoint", "--uncertainty", "temperature=dewpoint"], "is an input"),
        ([*BOTH, "--coverage", "95"], "give 0.95"),
    ],
    ids=str,
)
def test_errors_leave_no_output(compute, words, told):
    assert told in compute("vpd", *words, "-o", "out.csv", status=1)
    assert not Path("out.csv").exists()


def test_what_the_options_are_not_for(compute, psat):
    assert "needs an uncertainty" in compute("vpd", "--coverage", 0.95, status=2)
    xr.Dataset({"t2m": ("x", [290.0], {"units": "K"})}).to_netcdf("in.nc")
    assert "for a table" in psat("compute", "in.nc", *BOTH, "-o", "out.nc", status=2).stderr


@pytest.mark.parametrize(
    ("header", "cell"), [("u (%)", "0.2"), ("u (%)", "0.2%"), ("u", "0.2 %"), ("u (ppm)", "0.2%")]
)
def test_a_share_in_a_cell_is_that_share(compute, header, cell):
    """The saturation pressure is known only as well as its formulation."""
    table = f"T (degC),{header}\n20,{cell}\n"
    result, said = compute("--uncertainty", "formulation=u", table=table)
    assert result.iloc[0, 3] / result.iloc[0, 2] == pytest.approx(0.002)
    assert "Warning" not in said


def test_a_column_of_shares_keeps_its_unit_in_parquet(psat):
    Path("in.csv").write_text("T,u\ndegC,%\n20,2\n")
    psat("compute", "in.csv", "--uncertainty", "formulation=u", "-o", "out.parquet")
    assert psat("compute", "out.parquet").stdout.startswith("T (degC),u (%),")


def test_a_certificates_expanded_uncertainty(compute):
    table = "temperature (degC),dewpoint (degC),Expanded uncertainty (K)\n20,10,0.1\n"
    given = ["--uncertainty", "temperature=0.1 K, k=2", "--uncertainty"]
    words = ["relative_humidity", "--formulation", "iapws1992", *given]
    found, notes = compute(*words, "dewpoint=Expanded uncertainty k=2", table=table)
    assert found.iloc[0, -1] == pytest.approx(0.23956, abs=2e-5)  # As from 0.05 K, by GTC.
    assert "Warning" not in notes
    _, notes = compute(*words, "dewpoint=Expanded uncertainty", table=table)
    assert '"dewpoint=Expanded uncertainty k=2"' in notes


def test_a_second_uncertainty_of_one_input_needs_a_name(compute, psat):
    twice = ["--uncertainty", "temperature=0.04 K", "--uncertainty", "temperature=0.02 K"]
    assert "temperature: drift=0.02 K" in compute("vpd", *twice, status=2)
    state = ["--temperature", "20 degC", "--dewpoint", "10 degC"]
    assert "given twice" in psat("air", *state, *twice, status=2).stderr
    parts = ["--uncertainty", "temperature=0.08 K k=2", "--uncertainty", "temperature: a=0.03 K"]
    assert "± 0.05" in psat("air", *state, *parts).stdout.splitlines()[0]
