"""A table that could be misread gives the right numbers, or says what is in doubt."""

import io
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from psat_plugin._files.tables import row_table

#: The saturation pressure at 20 °C, in Pa.
AT_20 = 2339.26


def run(psat, text, *arguments, **options):
    Path("in.csv").write_text(text, encoding="utf-8")
    return psat("compute", "in.csv", *arguments, "--results-only", **options)


def assert_gives(result, expected):
    found = pd.read_csv(io.StringIO(result.stdout)).iloc[:, 0]
    np.testing.assert_allclose(found, expected, 1e-5)


def test_a_time_of_day_does_not_decide_the_decimal_mark(psat):
    text = "day;time;T (degC);RH (%);p (kPa)\n01.02;12.30;20,0;100;98,325\n"
    result = run(psat, text, "mole_fraction")
    assert_gives(result, [AT_20 / 98325])
    assert "Warning" not in result.stderr
    assert "98.325" in psat("inspect", "in.csv", "mole_fraction").stdout


@pytest.mark.parametrize("row", ["12.30;20;100;98,325", "1;20,0;100.0;98,325"])
def test_thousands_beyond_belief_need_more_than_a_hint(psat, row):
    text = f"time;T (degC);RH (%);p (kPa)\n{row}\n"
    assert "--decimal comma" in run(psat, text, "mole_fraction", status=1).stderr


def test_thousands_beyond_belief_that_the_inputs_show_are_warned_of(psat):
    text = "T (degC);RH (%);p (kPa)\n20.0;100;30,000\n"
    result = run(psat, text, "mole_fraction")
    assert_gives(result, [AT_20 / 30e6])
    assert "Warning: Line 2 has '30,000'" in result.stderr
    assert "Warning" not in run(psat, text, "mole_fraction", "--decimal", "point").stderr


@pytest.mark.parametrize("name", ["in.csv", "in.xlsx"])
def test_a_row_with_its_numbers_in_place_is_no_footer(psat, name):
    rows = [
        ["city", "country", "sky", "T (degC)", "RH (%)", "notes"],
        ["Oslo", "NO", "clear", 20, 50],
        ["The Hague", "NL", "clear", 20, 60],
        ["The Hague", "NL", "clear", "NA", "NA"],
        ["Rome", "IT", "with clouds", 20, 40],
        ["Bern", "CH", "rain", 20, 70, "x"],
    ]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save("in.xlsx")
    Path("in.csv").write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    result = psat("compute", name, "vapor_pressure", "--results-only")
    assert_gives(result, AT_20 * np.array([0.5, 0.6, np.nan, 0.4, 0.7]))


def test_a_footer_with_a_number_is_counted(psat):
    result = run(psat, "site,T (degC),RH (%)\nA,20,50\nB,20,50\nCopyright Met Office, 2020\n")
    assert_gives(result, [AT_20, AT_20])
    assert "'Copyright Met Office' on line 4" in result.stderr


@pytest.mark.parametrize("name", ["T", "Temp"])
def test_rows_above_a_richer_header_are_warned_of_and_can_be_read(psat, name):
    text = f"time,{name} (degC)\n1,20\n2,20\ntime,T (degC),RH (%)\n" + "3,30,50\n" * 4
    said = run(psat, text).stderr
    assert "Warning: Lines 1 to 3 hold an earlier table" in said
    assert "--header-line 1" in said
    result = run(psat, text, "--header-line", 1)
    assert_gives(result, [AT_20, AT_20])
    assert "Line 4 begins a further table" in result.stderr
    assert "Warning" not in run(psat, text, "--header-line", 4).stderr


def test_measured_points_above_a_richer_header_are_warned_of(psat):
    text = "T (degC),p (Pa)\n10,1228\nT (degC),p (Pa),u (Pa)\n" + "20,2339,1\n" * 3
    Path("in.csv").write_text(text)
    assert "Warning: Lines 1 to 2" in psat("residuals", "in.csv").stderr


@pytest.mark.parametrize(
    ("text", "where"),
    [
        ('T (degC),RH (%),sky\n10,50,clear\n20,50,"\n30,50,"\n15,50,rain\n', "line 3 and line 4"),
        ('sky\tT (degC)\nclear\t10\n"\t20\nrain\t15\n"\t30\n', "line 3 and line 5"),
        ('site,sky,T (degC),RH (%)\nA,clear,10,50\n",",20,50\nB,rain,15,50\n', "line 3 were"),
    ],
)
def test_ditto_marks_are_warned_of(psat, text, where):
    assert f'Warning: The quotes (") on {where}' in run(psat, text).stderr


def test_the_scale_beside_the_unit_counts_whatever_else_is_named(psat):
    """On IPTS-68, water boils at 100 °C by definition."""
    text = '"T (IPTS-68, degC) converted from ITS-90"\n100\n'
    assert_gives(run(psat, text, "--temperature", "T converted from ITS-90"), [101325])


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ('n,"T (IPTS-68, ITS-90, degC)"', "IPTS-68, ITS-90"),
        ('n,T\n,"IPTS-68, ITS-90, degC"', "has no unit"),
    ],
)
def test_two_scales_beside_the_unit_are_refused(psat, header, words):
    assert words in run(psat, f"{header}\n1,100\n", status=1).stderr


def test_a_remark_on_two_lines_is_no_ditto_mark(psat):
    result = run(psat, 'T (degC),RH (%),remark\n20,50,"read at\n5, then at 6"\n20,50,none\n')
    assert_gives(result, [AT_20, AT_20])
    assert "Warning" not in result.stderr


def test_a_code_among_values_like_it_is_a_value(psat):
    result = run(psat, "T (degC),RH (0.1 %)\n20,998\n20,999\n20,9999\n", "vapor_pressure")
    assert_gives(result, AT_20 * np.array([0.998, 0.999, np.nan]))
    assert "999 was taken as a measurement" in result.stderr
    assert "9999" not in result.stderr


def test_a_possible_value_that_is_taken_as_a_code_is_counted(psat):
    rows = "".join(f"20,1000,{x}\n" for x in (998, 999.9, 9999, 9999))
    result = run(psat, "T (degC),p (hPa),mole_fraction (ppm)\n" + rows, "vapor_pressure")
    assert_gives(result, [99.8, 99.99, np.nan, np.nan])
    assert (
        "9999 was taken as a fill value, not as a measurement. Cells that hold it: 2"
        in result.stderr
    )


@pytest.mark.parametrize(
    ("unit", "usual", "is_noted"), [("kPa", 101.3, True), ("hPa", 1013, False)]
)
def test_a_pressure_that_stands_out_as_a_code_is_noted(psat, unit, usual, is_noted):
    text = f"T (degC),RH (%),p ({unit})\n20,50,{usual}\n20,50,999.9\n"
    assert (
        "999.9 was taken as a measurement" in run(psat, text, "mixing_ratio").stderr
    ) == is_noted


@pytest.mark.parametrize("batch_size", [1, 1 << 22])
def test_a_row_of_empty_cells_keeps_its_place_among_the_results(psat, monkeypatch, batch_size):
    monkeypatch.setattr(row_table, "_BATCH_SIZE", batch_size)
    text = "T (degC),RH (%)\n,\n20,50\n,\n,\n20,60\n\n20,70\n,\n"
    expected = AT_20 * np.array([np.nan, 0.5, np.nan, np.nan, 0.6, 0.7])
    assert_gives(run(psat, text, "vapor_pressure"), expected)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("T (degC);p (Pa)\n20;1.013.250\n", ["tsat", "--formulation", "iapws95"], 453.6),
        ("T(degC) RH(%)\n20 50\n", ["--separator", "space"], AT_20),
        ("T (°C)\n20\n", ["--encoding", "utf-8"], AT_20),
        ("T (°C)\n20\n", ["--encoding", "utf-8-sig"], AT_20),
        ("T (degC);n\n20,000;a\n", [], AT_20),
    ],
)
def test_rarer_ways_to_write_a_table(psat, text, options, expected):
    found = pd.read_csv(io.StringIO(run(psat, text, *options).stdout)).iloc[0, 0]
    assert found == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("T (K)\n290\n", ["--header-line", "9"], "line 9 is empty"),
        ("T (K)\n290\n", ["--separator", ";;"], "takes one character"),
        ("T (K)\n290\n", ["--encoding", "utf-32-le"], "is not in utf-32-le"),
        ("T (K)\n290\n", ["--temperature", "20 degC"], "No input comes from the file"),
        ("T (K)\n290\n", ["--units", "K"], "is not NAME=UNIT"),
        ("T (K)\n290\n", ["--uncertainty", "0.1 K"], "is not NAME=VALUE"),
        ("T (K)\n290\n", ["--no-header", "--header-line", "1"], "contradict each other"),
    ],
)
def test_an_option_that_does_not_fit_the_table(psat, text, options, words):
    result = run(psat, text, *options, status=None)
    assert result.exit_code
    assert words in result.stderr
