"""A budget as a table and as bars."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import psat_plugin as pp

#: The mole fraction in mmol/mol is 10 ± 0.3 ± 0.4.
AIR = {"vapor_pressure": "1000 Pa", "pressure": "1 bar", "to": "mmol/mol"}
U = {
    "vapor_pressure": {"$cale": pp.Component("60 Pa", k=2)},
    "pressure": pp.Component(f"{4 * 3**0.5} %", "rectangular"),
}
SOURCES = ["vapor_pressure: $cale", "pressure"]
SHARE = "share of variance (%)"


def test_the_table_of_a_certificate():
    table = pp.budget("mole_fraction", u=U, coverage=0.9545, **AIR).psat.report()
    assert table.index.tolist() == [*SOURCES, "result: mole_fraction"]
    assert table["unit"].tolist() == ["Pa", "bar", "mmol mol-1"]
    assert table["distribution"].tolist() == ["normal", "rectangular", ""]
    expected = [
        [1000, 30, 0.01, 0.3, 36, np.inf, np.nan, np.nan],
        [1, 0.04, -10, 0.4, 64, np.inf, np.nan, np.nan],
        [10, 0.5, np.nan, 0.5, 100, np.inf, 2, 1],
    ]
    assert_allclose(table.select_dtypes(float), expected, 1e-5)
    assert table.columns[-1] == "95.45 % expanded uncertainty (mmol mol-1)"
    assert "model of moist air" in table.attrs["not_included"]


def test_correlations_have_a_row():
    table = pp.budget("mole_fraction", u=U, correlation={tuple(SOURCES): -1}, **AIR).psat.report()
    assert table.index[2] == "correlations"
    assert_allclose(table[SHARE], np.array([9, 16, 24, 49]) / 0.49, 1e-5)


def test_monte_carlo_has_its_interval():
    result = pp.budget("mole_fraction", u=U, method="monte_carlo", trials=999, seed=0, **AIR)
    last = result.psat.report().iloc[-1]
    assert (last["95 % interval from"], last["95 % interval to"]) == (result.lower, result.upper)


def several(count):
    pressure = pd.Series(np.arange(1.0, count + 1), pd.Index(range(count, 0, -1), name="run"))
    return pp.budget("mole_fraction", u=U, **AIR | {"pressure": pressure}, units="bar")


def test_each_point_has_its_rows():
    table = several(3).psat.report()
    assert table.index.get_level_values("run").tolist() == [3, 3, 3, 2, 2, 2, 1, 1, 1]
    one = several(3).sel(run=2).psat.report()
    pd.testing.assert_frame_equal(table.loc[2], one, check_index_type=False)
    assert_allclose(table.xs("result: mole_fraction", level="source")["estimate"], [10, 5, 10 / 3])


def test_the_bars_run_from_the_largest_down():
    ax = pp.budget("mole_fraction", u=U, **AIR).psat.plot(Figure().subplots())
    names = [label.get_text() for label in ax.get_yticklabels()]
    assert names == ["combined", "pressure", r"vapor_pressure: \$cale"]
    assert_allclose([bar.get_width() for bar in ax.patches], [0.5, 0.4, 0.3], 1e-5)
    assert ax.yaxis_inverted()


def test_each_point_has_its_bars():
    ax = several(2).psat.plot(Figure().subplots())
    assert [text.get_text() for text in ax.get_legend().texts] == ["run 2", "run 1"]
    assert_allclose([bar.get_width() for bar in ax.containers[1]], [0.25, 0.2, 0.15], 1e-5)
    with pytest.raises(pp.ArgumentError, match=r"isel\(\{'run': 0\}\)"):
        several(11).psat.plot()


def test_another_dataset_has_no_report():
    with pytest.raises(pp.VariableError, match="result of budget"):
        xr.Dataset().psat.report()


def test_one_source_of_a_budget_can_be_reported():
    whole = pp.budget("psat", u={"temperature": "1 mK"}, temperature="25 degC")
    one = whole.sel(source="temperature").psat.report()
    assert one.loc["temperature"].equals(whole.psat.report().loc["temperature"])
