"""A message asks for all that is missing, and following it gives the right number."""

import re
import shlex
from pathlib import Path

import pytest
import xarray as xr


def run(psat, text, *arguments, **options):
    Path("in.csv").write_text(text, encoding="utf-8")
    return psat("compute", "in.csv", *arguments, **options)


def last_number(result):
    return float(result.stdout.split(",")[-1])


def proposed(message):
    """The units that a message offers, as arguments."""
    return shlex.split(" ".join(re.findall(r'--units (?:"[^"]*"|\S*[^\s.])', message)))


def test_no_unit_is_proposed_where_several_fit(psat):
    text = "T (C),VPD_F\n25,15\n"
    said = run(psat, text, "relative_humidity", status=1).stderr
    assert "'Pa'" in said
    assert "'hPa'" in said
    assert proposed(said) == ["--units", "VPD_F=UNIT"]
    result = run(psat, text, "relative_humidity", "--units", "VPD_F=hPa")
    assert last_number(result) == pytest.approx(52.68, abs=0.005)


def test_a_fraction_is_proposed_as_one(psat):
    text = "T (C),Humidity\n20,0.9\n20,0.5\n"
    said = run(psat, text, "vpd", status=1).stderr
    assert "from 0.5 to 0.9" in said
    assert proposed(said) == ["--units", "Humidity=1"]
    assert last_number(run(psat, text, "vpd", *proposed(said))) == pytest.approx(1169.63, abs=0.005)
    assert "never exceeds" in run(psat, text, "vpd", "--units", "Humidity=%").stderr


def test_a_degree_of_saturation_may_be_a_fraction_too(psat):
    named = ("--degree-of-saturation", "mu", "--pressure", "1 atm")
    said = run(psat, "T (C),mu (%)\n20,0.9\n20,0.5\n", "vpd", *named).stderr
    assert "saturation of moist air 'mu' was taken in %, but never exceeds 0.9" in said


def test_the_range_is_that_of_all_rows_without_their_fill_values(psat):
    text = "T (C),RH\n" + "20,0.9\n" * 2000 + "20,-9999\n20,999.9\n20,45\n20,50\n"
    said = run(psat, text, "vpd", status=1).stderr
    assert "from 0.9 to 50" in said
    assert proposed(said) == ["--units", "RH=%"]


@pytest.mark.parametrize(
    ("name", "options"), [("TG", ["--units", "TG=0.1 degC"]), ("T (0.1 °C)", [])]
)
def test_scaled_integers(psat, name, options):
    result = run(psat, f"day,{name}\n1,45\n", *options)
    assert last_number(result) == pytest.approx(842.6, abs=0.05)


def test_a_tropical_stations_tenths_are_not_called_kelvins(psat):
    text = "day,Temperature\n1,268\n2,301\n3,250\n"
    said = run(psat, text, status=1).stderr
    assert "'K' or '0.1 degC'" in said
    assert proposed(said) == ["--units", "Temperature=UNIT"]
    result = run(psat, text, "--units", "Temperature=0.1 degC")
    assert last_number(result) == pytest.approx(3169.9, abs=0.05)


def test_short_names_without_units_are_no_evidence(psat):
    said = run(psat, "T (C),SP,Q\n20,29,253\n", "vpd", status=1).stderr
    assert "--relative-humidity NAME" in said
    assert not proposed(said)


def test_names_with_a_position_and_a_statistic(psat):
    result = run(psat, "TA_1_1_Avg,RH_1_1_Avg\ndegC,%\n20,50\n", "vpd")
    assert last_number(result) == pytest.approx(1169.63, abs=0.005)
    assert "Warning" not in result.stderr


def test_a_gauge_pressure_is_not_taken_as_absolute(psat):
    text = "T (C),RH (%),gauge pressure (bar)\n20,50,1\n"
    said = run(psat, text, "mixing_ratio", status=1).stderr
    assert proposed(said) == ["--units", "gauge pressure=barg"]
    expected = 0.62196 * 1169.63 / (201325 - 1169.63)
    found = last_number(run(psat, text, "mixing_ratio", *proposed(said)))
    assert found == pytest.approx(expected, 1e-4)


@pytest.mark.parametrize("kind", ["table", "grid"])
def test_one_message_asks_once_for_what_all_quantities_lack(psat, kind):
    air = {"temperature": 293.15, "relative_humidity": 50.0, "pressure": 1000.0}
    frame = xr.Dataset({name: ("x", [value]) for name, value in air.items()})
    name, output = ("in.csv", "out.csv") if kind == "table" else ("in.nc", "out.nc")
    frame.to_pandas().to_csv(name) if kind == "table" else frame.to_netcdf(name)
    arguments = ["compute", name, "psat", "vpd", "mixing_ratio", "-o", output]
    said = psat(*arguments, status=1).stderr
    assert said.count("has no unit") == 3
    assert set(proposed(said)[1::2]) == {"temperature=K", "relative_humidity=%", "pressure=hPa"}
    psat(*arguments, *proposed(said))


def test_a_name_that_looks_like_a_keyword_is_not_reworded(psat):
    said = run(psat, "a phase= b,c\n1,2\n", status=1).stderr
    assert "'a phase= b'" in said


def test_a_column_without_any_value_gives_way_to_another(psat):
    text = "T (C),RH (%),VPD (hPa)\n" + "25,-9999,15\n" * 1300
    result = run(psat, text, "vapor_pressure")
    assert last_number(result) == pytest.approx(3169.92 - 1500, abs=0.005)
    assert "Passed over 'RH'" in result.stderr
    late = run(psat, text + "20,50,15\n", "vapor_pressure")
    assert last_number(late) == pytest.approx(1169.63, abs=0.005)


def test_an_empty_column_does_not_give_way_to_a_doubtful_one(psat):
    result = run(psat, "Air temperature (C),abc (C)\n-9999,20\n")
    assert result.stdout.endswith(",20,\n")
    assert "No value has an answer" in result.stderr


def test_a_unit_for_a_role_that_was_not_named_asks_which_column_has_it(psat):
    text = "T (degC),Dew A,Dew B\n20,50,51\n"
    told = run(psat, text, "vpd", "--units", "dewpoint=degF", status=1).stderr
    assert "say which with --dewpoint NAME" in told
