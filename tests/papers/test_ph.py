import json

import pint
import pytest
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin.papers import ph
from psat_plugin.papers._printed import printed


@pytest.mark.parametrize(
    "row", list(printed("bower1961_table2_ph").itertuples()), ids=lambda row: str(row.t_degC)
)
def test_table_2_from_the_emfs(row):
    result = ph.from_emf(**ph.printed_cells(row.t_degC))
    assert float(result.ph) == pytest.approx(row.pH_experimental, abs=0.002)
    assert float(result.acidity_function - result.ph) == pytest.approx(
        row.minus_log10_gamma_Cl, abs=0.0001
    )
    assert float(result.sd) == pytest.approx(row.sd_of_intercept, abs=0.0003)


def test_table_3_and_the_command(psat):
    table = printed("bower1961_table3_recommended")
    assert_allclose(ph.standard(table.t_degC, units="degC"), table.pH, 0, 0.0006)
    assert psat("ph", 25, "degC").stdout == "7.413\n"
    assert json.loads(psat("ph", "100.4 degF", "--json").stdout)["value"] == pytest.approx(
        7.382, abs=0.0006
    )


def test_one_nernst_slope_is_one_unit_of_ph():
    cells = ph.printed_cells(25)
    raised = ph.from_emf(1000 * cells.emf.values + 59.16, cells.chloride, "25 degC", units="mV")
    assert float(raised.ph) == pytest.approx(8.414, abs=0.002)


def test_recipe():
    masses = ph.recipe(pint.Quantity(2, "dm^3"))
    assert (masses.kh2po4.m_as("g"), masses.na2hpo4.m_as("g")) == pytest.approx((2.358, 8.606))


@pytest.mark.parametrize(
    ("emf", "chloride", "temperature", "words"),
    [
        ([0.8] * 2, [0.005, 0.01], "25 C", "at least 3"),
        ([0.8] * 3, [0.005, 0.01], "25 C", "differ in length"),
        ([0.8] * 3, [0.005] * 3, "25 C", "same chloride"),
        ([0.8] * 3, [0, 0.005, 0.01], "25 C", "positive"),
        ([800] * 3, [0.005, 0.01, 0.015], "25 C", "mV"),
        ([0.8] * 3, [0.005, 0.01, 0.015], "60 C", "outside"),
    ],
)
def test_errors(emf, chloride, temperature, words):
    with pytest.raises(pp.PsatError, match=words):
        ph.from_emf(emf, chloride, temperature, units={"emf": "V", "chloride": "mol kg-1"})
