"""Tables without names, with a legend, or with rows that are no measurements."""

import gzip
import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings, strategies as st

import psat_plugin as pp
from psat_plugin._files.tables.legend import read_legend

NAMED = ["--temperature", "#7", "--relative-humidity", "#9", "--pressure", "#10"]
BY_NUMBER = ["--no-header", *NAMED, "--units", "#7=degC", "--units", "#9=%", "--units", "#10=Pa"]
EPW_HEAD = """\
LOCATION,Bonn,-,DEU,made up,105170,50.7,7.1,1.0,60.0
DESIGN CONDITIONS,0
TYPICAL/EXTREME PERIODS,0
GROUND TEMPERATURES,1,.5,,,,2.1,2.5,5.0,7.9,13.9,17.8,19.6,19.0,16.0,11.8,7.2,3.7
HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0
COMMENTS 1,"Made up, for a test"
COMMENTS 2,
DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31
"""
#: The vapour pressure at 20 °C and 50 %, in Pa.
HALF = 2339.26 / 2


def run(psat, text, *arguments, **options):
    Path("in.txt").write_bytes(text if isinstance(text, bytes) else text.encode())
    return psat("compute", "in.txt", *arguments, **options)


def numbers(result):
    return pd.read_csv(io.StringIO(result.stdout)).iloc[:, 0].to_numpy()


def tenths(low, high):
    return st.integers(10 * low, 10 * high).map(lambda n: n / 10)


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    air=st.lists(
        st.tuples(tenths(1, 40), tenths(5, 100), st.integers(80_000, 99_000)),
        min_size=1,
        max_size=5,
    ),
    separator=st.sampled_from([",", ";", "\t", " ", "   "]),
    comma=st.booleans(),
    above=st.sampled_from(
        ["", "# 1 2 3\n", "Hourly values of the station 12 in 2020\n\n", "2020\n"]
    ),
    end=st.sampled_from(["\n", "\r\n"]),
)
def test_with_names_without_as_epw_and_in_gzip(psat, air, separator, comma, above, end):
    body = "".join(f"2020,1,1,{i},0,A7,{t},1.0,{rh},{p},0\n" for i, (t, rh, p) in enumerate(air))
    named = "y,m,d,h,min,flag,T (degC),x,RH (%),p (Pa),z\n" + body
    unnamed = above + body.replace(",", separator).replace(
        ".", "," if comma and separator != "," else "."
    )
    t, rh, p = np.transpose(air)
    units = {"temperature": "degC", "relative_humidity": "%", "pressure": "Pa"}
    expected = pp.mixing_ratio(temperature=t, relative_humidity=rh, pressure=p, units=units)
    for text, options in ((named, NAMED), (unnamed, BY_NUMBER), (EPW_HEAD + body, NAMED)):
        data = text.replace("\n", end).encode()
        for form in (data, gzip.compress(data)):
            result = run(psat, form, "mixing_ratio", "--results-only", *options)
            np.testing.assert_allclose(numbers(result), expected, 1e-11)


@settings(max_examples=80, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from([(EPW_HEAD, []), ("T = heat (in 0.1 K)\n", BY_NUMBER)]),
    st.integers(0, 450),
    st.integers(0, 40),
    st.text(',;"\n #(1.=', max_size=3),
)
def test_damage_never_crashes_the_readers(psat, form, start, length, inserted):
    text = form[0] + "2020,1,1,1,0,A7,20.0,9.3,50,99000,0\n" * 3 + "Total,,,,,,60,,150,,\n"
    result = run(psat, text[:start] + inserted + text[start + length :], *form[1], status=None)
    assert (result.exit_code, bool(result.stdout)) in ((0, True), (1, False))


def test_epw_needs_no_option_and_knows_its_missing_codes(psat):
    cells = ["20,9,50,99000", "99.9,9,50,99000", "20,99.9,999,99000", "20,9,99.9,999999"]
    text = EPW_HEAD + "".join(f"2020,1,1,1,0,?9?9,{each},0\n" for each in cells)
    result = run(psat, text, "vapor_pressure", "--relative-humidity", "#9", "--results-only")
    np.testing.assert_allclose(numbers(result), [HALF, np.nan, np.nan, 1.998 * HALF], 1e-5)
    result = run(psat, text, "mixing_ratio", "--results-only")
    assert np.isnan(numbers(result)).tolist() == [False, False, True, True]
    result = run(psat, text)
    assert re.sub(r"(?m)^(2020.*),[\d.]*$", r"\1", result.stdout) == text
    assert "end of each row: 'saturation_vapor_pressure (Pa)'" in result.stderr


@pytest.mark.parametrize(
    "text",
    [
        "1 20 50\n2 20 50\n",
        "Hourly temperature and humidity\n1 20 50 3\n2 20 50 3\n",
        "The temperature log\n1 20 50\n2 20 50\n",
        "Station Bonn, temperature, and what else was measured\n1,20,50\n2,20,50\n",
        "Bonn, temperature, as measured last spring.\n1,20,50\n2,20,50\n",
    ],
)
def test_prose_is_no_header_and_the_advice_works(psat, text):
    assert "use --no-header" in run(psat, text, status=1).stderr
    result = run(psat, text, "--no-header", "--temperature", "#2", "--units", "#2=degC")
    assert result.stdout.count("2339.2") == 2


def test_a_gap_between_spaces_shifts_no_column(psat):
    text = "1  20.0  50\n2        50\n3  20.0  50\n"
    options = ["--no-header", "--temperature", "#2", "--units", "#2=degC", "--results-only"]
    np.testing.assert_allclose(numbers(run(psat, text, *options)) / 2, [HALF, np.nan, HALF], 1e-5)


@pytest.mark.parametrize("rows", [2, 1500])
@pytest.mark.parametrize(
    "last",
    [
        "Total,79.5,377.5",
        '"Mean",20,50',
        "Monthly average:,20,50",
        "2020 Total,20,50",
        "2020/21 mean,20,50",
        "MAX,25,90",
        "Avg temperature,20,50",
        "Std. dev.,2,5",
        "Mittelwert,20,50",
        "Source: the weather service,20,50",
        "Generated on 2020-01-01, at noon, by the logger, version 3",
        "© Weather service, 2020",
        "All rights reserved, no warranty",
    ],
)
def test_a_total_or_a_footer_is_kept_and_gets_no_result(psat, last, rows):
    text = "day,T (C),RH (%)\n" + "".join(f"{i},20,50\n" for i in range(rows)) + last + "\n"
    result = run(psat, text, "vapor_pressure")
    *_, before, found = result.stdout.splitlines()
    assert found in (last, last + ",")
    assert float(before.split(",")[-1]) == pytest.approx(HALF, 1e-5)
    assert "Warning" not in result.stderr


@pytest.mark.parametrize(
    "labels",
    [
        ("min", "mean", "max"),
        ("Bonn", "Max", "Max"),
        ("Bonn", "Minsk", "Summit"),
        ("a", "Mean Creek", "s:1"),
    ],
)
def test_names_that_only_look_like_totals(psat, labels):
    text = "site,T (C)\n" + "".join(f"{label},20\n" for label in labels)
    assert run(psat, text).stdout.count("2339.2") == 3


@pytest.mark.parametrize("cell", ["2_0", "1_0.5"])
def test_what_only_python_would_read_is_no_number(psat, cell):
    result = run(psat, f"day,T (C)\n1,20.0\n2,{cell}\n3,20.0\n", "--results-only")
    assert f"The first is '{cell}' on line 3" in result.stderr
    assert result.stdout.count("2339.2") == 2


@pytest.mark.parametrize("mark", ".,")
def test_a_mark_is_decimal_where_thousands_are_beyond_belief(psat, mark):
    text = "T (°C);RH (%)\n18.771;43.792\n8.668;33.071\n".replace(".", mark)
    cells = [line.split(";")[-1] for line in run(psat, text, "vapor_pressure").stdout.splitlines()]
    expected = pp.psat([18.771, 8.668], units="degC") * [0.43792, 0.33071]
    assert cells[1:] == [f"{value:.12g}".replace(".", mark) for value in expected]


def test_a_fraction_that_is_taken_as_percent_is_warned_of(psat):
    text = "T (C),RH (%)\n20,0.5\n20,0.9\n20,999\n"
    assert "fraction, use --units RH=1" in run(psat, text, "vpd").stderr
    result = run(psat, text, "vpd", "--units", "RH=1", "--results-only")
    assert "Warning" not in result.stderr
    assert numbers(result)[0] == pytest.approx(HALF, 1e-5)


@pytest.mark.parametrize(
    ("line", "unit"),
    [
        (
            "X = Temperatuur (in 0.1 graden Celsius) / Temperature in (0.1 degrees Celsius)",
            "0.1 degrees Celsius",
        ),
        ("# X : Relative humidity (in percents)", "percent"),
        ("X - Air temperature [degF],,,", "degF"),
        ("X\tStation pressure\thPa", "hPa"),
        ("X    Air temperature in tenths of degrees C", "0.1 degrees C"),
        ("X = Precipitation (in 0.1 mm) (-1 for <0.05 mm)", "0.1 mm"),
        ("X = Air temperature (degC) x 10", None),
        ("X = Air temperature, converted from (degF) to (degC)", None),
        ("X = Air temperature at a reference (1000 hPa)", None),
    ],
)
def test_the_unit_in_a_legend(line, unit):
    assert read_legend([line], ["X"])[0].unit == unit


def test_a_legend_names_the_inputs(psat):
    legend = (
        "A = Air temperature (in degrees Celsius)\nB = Relative humidity (%)\nRH = Rain (in mm)\n"
    )
    result = run(psat, legend + "\nA,B,RH\n20,50,3\n", "vpd", "--results-only")
    assert numbers(result)[0] == pytest.approx(HALF, 1e-5)


@pytest.mark.parametrize("line", ["T = Air temperature (0.1 degC)", "T: 20 degC"])
def test_a_resolution_or_a_value_is_no_unit(psat, line):
    assert "no unit" in run(psat, f"{line}\n\nn,T\n1,20.5\n", status=1).stderr


def test_a_total_may_be_labelled_at_the_end_of_its_row(psat):
    text = "T (C),RH (%),site,day\n20,50,a,2020-01-01\n20,50,b,2020-01-02\n40,100,,Total\n"
    assert run(psat, text).stdout.endswith("Total,\n")


def test_a_comment_that_looks_like_data_is_counted(psat):
    text = "id,T (C),RH (%)\na,20,50\n# checked on 3 May\n#1,20,50\nb,20,50\n"
    notes = run(psat, text, "vapor_pressure", "--results-only").stderr
    assert "1 row is" in notes
    assert "'#1' on line 4" in notes
