"""The layout is judged from the first rows, and later ones may contradict it."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from psat_plugin._files.tables import row_table
from psat_plugin._files.tables.layout import SAMPLE_ROWS

#: The vapour pressure deficit at 20 °C and 50 %, in Pa.
HALF = 2339.26 / 2
MANY = SAMPLE_ROWS + 9


@pytest.fixture(autouse=True, params=[1, row_table._BATCH_SIZE], ids=["by rows", "at once"])
def _batches(request, monkeypatch):
    monkeypatch.setattr(row_table, "_BATCH_SIZE", request.param)


def run(psat, text, *arguments, **options):
    Path("in.txt").write_text(text, encoding="utf-8")
    return psat("compute", "in.txt", "vpd", *arguments, **options)


def halves(psat, text, *arguments):
    """How many results there are, all of which must be `HALF`, and what was said."""
    done = run(psat, text, "--results-only", *arguments)
    found = pd.read_csv(io.StringIO(done.stdout), skip_blank_lines=False).iloc[:, 0]
    np.testing.assert_allclose(found, HALF, 1e-5)
    return len(found), done.stderr


@pytest.mark.parametrize(
    ("first", "second", "row"),
    [
        ("Date Time,T (°C),RH (%),Batt (V)", "Date Time,T (°F),RH (%)", "68,50"),
        ("Date Time,T (°C),RH (%),Batt (V)", "Local time,RH (%),T (°C)", "50,20"),
        ("# time,T (degC),RH (%),Batt", "# time,T (degF),RH (%),Batt", "68,50,12"),
        ("# time,T (degC),RH (%),Batt", "# time,Hum (%),Tair (degC)", "50,20"),
        ("# time,T (degC),RH (%),Batt", "# time,T (degF),RH (%),", "68,50,"),
    ],
)
def test_a_later_header_that_looks_like_a_remark_begins_a_further_table(psat, first, second, row):
    text = f"{first}\n" + "2020-01-01 00:00,20,50,12\n" * 5 + f"{second}\n2020-01-02 00:00,{row}\n"
    count, said = halves(psat, text)
    assert (count, "--header-line 7" in said) == (5, True)
    assert halves(psat, text, "--header-line", "7")[0] == 1


@pytest.mark.parametrize(
    "remark",
    [
        *(
            "# time,T,RH",
            "# time,T (°C),RH (%),Batt",
            "# T, RH and the logger were checked",
            "# RH",
        ),
        *(
            "# T, RH",
            "# RH (%),T (degC)",
            "# gap in T,RH,time",
            "# Units: T (degC), RH (%), p (hPa)",
        ),
    ],
)
@pytest.mark.parametrize("row", ["3,20,50\n", "3,20,50"], ids=["plain", "without an end"])
def test_a_remark_that_names_the_columns_begins_none(psat, remark, row):
    count, said = halves(psat, f"time,T (degC),RH (%)\n1,20,50\n2,20,50\n{remark}\n{row}")
    assert (count, "Warning" in said) == (3, False)


def test_nor_does_one_with_nothing_below_it(psat):
    count, said = halves(psat, "time,T (degC),RH (%)\n1,20,50\n2,20,50\n# time,RH (%),T (degC)\n")
    assert (count, "Warning" in said) == (2, False)


@pytest.mark.parametrize("units", [",F,%", ",degC,1", ",degC,fraction", ",0.1 degC,%", "#,F,%"])
def test_other_units_under_the_same_names_are_refused(psat, units):
    head, rows = "time,T,RH\n", "1,20,50\n" * 3
    done = run(psat, f"{head},degC,%\n{rows}{head}{units}\n{rows}", status=1)
    assert "Line 6 seems to begin another table" in done.stderr


@pytest.mark.parametrize("units", ["", ",degC,%,m\n", ",degC,%,km\n"])
def test_the_same_units_or_none_go_on(psat, units):
    head, rows = "time,T,RH,z\n", "1,20,50,2\n" * 3
    done = run(psat, f"{head},degC,%,m\n{rows}{head}{units}{rows}")
    assert done.stdout.count(",1169.6") == 6


@pytest.mark.parametrize(
    ("head", "usual", "wide"),
    [
        ("   T   RH\n", "20.0 50.0\n", "+20.0 50.0\n"),
        ("site     T    RH\n", "Oslo  20.0  50.0\n", "Trondheim 20.0 50.0\n"),
        ("site     T    RH\n", "Oslo  20.0  50.0\n", "Mo i Rana 20.0 50.0\n"),
    ],
)
@pytest.mark.parametrize("above", [3, MANY])
def test_a_row_that_outgrows_its_columns_is_no_title(psat, head, usual, wide, above):
    text = f"Temperature range 10 40\n{head}{usual * above}{wide}Winter of 2020\n{usual * 20}"
    count, said = halves(psat, text, "--units", "T=degC", "--units", "RH=%")
    assert (count, "Warning" in said) == (above + 21, False)


def test_a_row_whose_numbers_were_pushed_a_column_on_gets_no_wrong_result(psat):
    usual = "Oslo   12.0   20.0   50.0   99.0\n"
    text = f"site      v      T     RH      z\n{usual * MANY}Mo i Rana N{usual[4:]}"
    done = run(psat, text, "--units", "T=degC", "--units", "RH=%", "--results-only")
    assert not done.stdout.splitlines()[-1].strip('"')
    assert f"on line {MANY + 2}" in done.stderr


def test_a_station_that_is_called_like_a_total_may_come_late(psat):
    stations = ["Aisne"] * MANY + ["Total", "Somme", "Somme", "Somme", "Var", "Somme"]
    rows = "".join(f"{station},20,50\n" for station in stations)
    done = run(psat, f"station,T (degC),RH (%)\n{rows}")
    assert done.stdout.count(",1169.6") == MANY + 5
    assert "1 row is a total" in done.stderr


def test_labels_that_differ_by_a_last_zero_stay_text_in_parquet(psat):
    rows = "".join(f"{version},20,50\n" for version in ["1.1", "1", "1.10"])
    run(psat, f"version,T (degC),RH (%)\n{rows}", "-o", "out.parquet")
    assert pd.read_parquet("out.parquet").version.tolist() == ["1.1", "1", "1.10"]


@pytest.mark.parametrize("above", [3, MANY])
def test_a_comma_below_whole_numbers_is_not_taken_for_thousands(psat, above):
    text = "T (degC)\te (hPa)\n" + "20\t12\n" * above + "20\t11,696\n"
    assert "--decimal comma" in run(psat, text, status=1).stderr
    assert "\t1169,66" in run(psat, text, "--decimal", "comma").stdout.splitlines()[-1]


def test_thousands_that_fit_the_numbers_above_are_read_so(psat):
    text = "T (degC)\te (Pa)\n" + "20\t990\n" * MANY + "20\t1,170\n"
    assert "\t1169.26" in run(psat, text).stdout.splitlines()[-1]


@pytest.mark.parametrize("units", ["", ",degC,%\n"])
@pytest.mark.parametrize("below", ["2,,50\n", "2,NAN,NAN\n", ""])
def test_repeated_names_may_have_gaps_or_nothing_below_them(psat, units, below):
    head = "time,T (degC),RH (%)\n"
    assert run(psat, f"{head}{units}1,20,50\n{head}{below}").stdout.count(",1169.6") == 1


@pytest.mark.parametrize(("first", "between"), [("2020-01-01", ""), ("Aisne", "\n")])
def test_late_totals_stay_totals_among_dates_or_with_a_line_between(psat, first, between):
    rows = f"{first},20,50\n" * MANY + between.join(["Total,20,50\n"] * 2)
    done = run(psat, f"label,T (degC),RH (%)\n{rows}")
    assert (done.stdout.count(",1169.6"), "2 rows are a total" in done.stderr) == (MANY, True)


@pytest.mark.parametrize(
    ("usual", "footer"),
    [
        ("Oslo  20.0  50.0", "Printed on Monday, March 12, 24"),
        ("Oslo  20.0  50.0", "Reference period 1991 - 2020"),
        ("Oslo    20    50", "Report for the weeks 12 13"),
    ],
)
def test_a_long_footer_that_ends_in_numbers_is_no_row(psat, usual, footer):
    text = "site     T    RH\n" + f"{usual}\n" * MANY + f"{footer}\n"
    count, said = halves(psat, text, "--units", "T=degC", "--units", "RH=%")
    assert (count, "Warning" in said) == (MANY, False)


def test_a_further_number_at_the_end_of_a_row_pushes_nothing(psat):
    usual = "Oslo   20.0   50.0   99.0"
    text = "site      T     RH      z\n" + f"{usual}\n" * MANY + f"{usual}   12.5\n"
    assert halves(psat, text, "--units", "T=degC", "--units", "RH=%")[0] == MANY + 1
