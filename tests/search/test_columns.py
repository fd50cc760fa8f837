"""The command and ``df.psat`` see the same columns, and so take the same inputs."""

import io

import numpy as np
import pandas as pd
import pytest

#: Half of the saturation pressure at 20 °C, in Pa.
HALF = 2339.26 / 2


def frame(dewpoint):
    return pd.DataFrame({"T (degC)": 20.0, "Td (degC)": dewpoint, "RH (%)": 50.0})


def by_both(psat, table):
    table.to_csv("in.csv", index=False)
    text = psat("compute", "in.csv", "vpd", "--results-only").stdout
    return pd.read_csv(io.StringIO(text), skip_blank_lines=False).iloc[:, 0], table.psat.vpd()


@pytest.mark.parametrize(
    "dewpoint",
    [
        [-9999, -9999],
        [999.9, np.nan],
        [np.nan, np.nan],
        [1e20, -9999.0],
        np.float32([1e15, 1e15]),
        np.float32([-999.9, -999.9]),
        pd.array([None, -9999], "Int64"),
    ],
    ids=repr,
)
def test_a_column_without_any_value_gives_way_in_both(psat, dewpoint):
    for result in by_both(psat, frame(dewpoint)):
        np.testing.assert_allclose(result, [HALF, HALF], 1e-5)


def test_one_late_value_keeps_a_column_in_both(psat):
    for result in by_both(psat, frame([np.nan] * 1500 + [20.0])):
        assert result.count() == 1
        assert result.iloc[-1] == pytest.approx(0, abs=1e-6)


def test_the_report_says_why_a_column_was_passed_over():
    assert frame([-9999]).psat.inputs("vpd").reason["Td (degC)"] == "has no value in any row"


def test_all_empty_columns_are_passed_over_at_once():
    columns = {"T (degC)": 20, "RH (%)": 50, "Td (degC)": -9999, "VPD (hPa)": -9999}
    table = pd.DataFrame(columns, [0, 1]).psat.inputs("vapor_pressure")
    assert list(table.index[table.taken]) == ["T (degC)", "RH (%)"]
    assert set(table.reason[["Td (degC)", "VPD (hPa)"]]) == {"has no value in any row"}
