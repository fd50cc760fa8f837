import dataclasses

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin.papers import triple_point
from psat_plugin.papers._printed import printed


def test_the_result():
    result = triple_point.reduce()
    assert result.pressure.m_as("Pa") == pytest.approx(611.657, abs=0.0005)
    assert result.uncertainty.m_as("Pa") == pytest.approx(0.010, abs=0.0005)
    assert result.standard_deviation.m_as("mPa") == pytest.approx(3.94, abs=0.05)
    assert "pressure: 611.65" in repr(result)
    with pytest.raises(dataclasses.FrozenInstanceError):
        result.pressure = None


@pytest.mark.parametrize(
    ("term", "column", "tolerance"),
    [
        ("manometer", "p_man", 5.1e-6),
        ("capacitor", "dp_cvar", 5e-5),
        ("thermomolecular", "dp_therm", 5e-5),
        ("diaphragm", "dp_dia", 5.1e-5),
        ("vapor_head", "dp_vapour_head", 1e-5),
        ("total", "p_triple", 5e-4),
    ],
)
def test_table_9(term, column, tolerance):
    table = printed("guildner1976_table9_totals")
    assert_allclose(triple_point.reduce().sets[term], table[f"{column}_Pa"], 0, tolerance)


def test_single_readings_in_other_units():
    found = triple_point.manometer(
        "4.6000292 mm", "19.9389 degC", -0.003, 0.021, 0.004, -0.002, units="mV", scale="IPTS-68"
    )
    assert found.m_as("Pa") == pytest.approx(610.84306171, abs=1e-8)
    assert triple_point.wringing(16, 40, 22, units="mtorr/min").m_as("Pa") == pytest.approx(
        0.00357, abs=1e-5
    )
    assert triple_point.capacitor("26.44 fF", zero="24.35 fF").m_as("Pa") == pytest.approx(
        0.79532, abs=5e-5
    )


def test_ones_own_readings():
    readings = triple_point.printed_readings()
    readings["height"].values += 1e-6
    rise = triple_point.reduce(readings).pressure - triple_point.reduce().pressure
    assert rise.m_as("Pa") == pytest.approx(0.132763, rel=1e-3)
    with pytest.raises(pp.ArgumentError, match="at least 2"):
        triple_point.reduce(readings.isel(set=[0]))
    with pytest.raises(pp.VariableError, match="height"):
        triple_point.reduce(readings.drop_vars("height"))
    with pytest.raises(pp.ArgumentError, match="differ in length"):
        triple_point.manometer_zero([1, 2], [1, 2, 3], 1, units="uV")


def test_sets_that_scatter_more_than_the_budget_allows_are_warned_of():
    readings = triple_point.printed_readings()
    readings["height"].values += 12e-6 * np.array([-1, -1, 0, 1, 1])  # 1.6 Pa of mercury
    with pytest.warns(pp.InputWarning, match="scatter by 1.6 Pa.*expects 0.0039 Pa"):
        triple_point.reduce(readings)


def test_ones_own_budget():
    budget = xr.Dataset(
        {"error": ("item", [30, 40, 10, 99], {"units": "mPa"})},
        {"part": ("item", ["a", "A ", "b", "b"]), "kind": ("item", [*["sd"] * 3, "Systematic"])},
    )
    # Student's t at 99 % is 4.604 for four degrees of freedom.
    expected = np.hypot(4.604 * 50 / 5**0.5, 3.2 * 10)
    found = triple_point.reduce(budget=budget).uncertainty
    assert found.m_as("mPa") == pytest.approx(expected, rel=1e-4)
    with pytest.raises(pp.VariableError, match="the part 'C'"):
        triple_point.reduce(budget=budget.assign_coords(part=("item", list("AABC"))))
    with pytest.raises(pp.ArgumentError, match="no finite error"):
        triple_point.reduce(budget=budget.where(budget.error != 40))


def test_the_scale_of_the_readings():
    readings = triple_point.printed_readings()
    for name in ("temperature", "diaphragm_temperature"):
        del readings[name].attrs["reference_scale"]
    old, today = (triple_point.reduce(readings, scale=s).sets for s in ("IPTS-68", "ITS-90"))
    assert_allclose(old.total, triple_point.reduce().sets.total, rtol=1e-14)
    # The same reading is 5 mK warmer on ITS-90, which expands the mercury and the gas in a line.
    per_kelvin = 0.0147 - 1.7255e-4 * 610.7
    assert_allclose(today.manometer - old.manometer, 0.005 * per_kelvin, rtol=0.03)


def test_the_keywords_of_the_thermomolecular_correction():
    def found(warm=296, **options):
        ends = {"units": {"warm": "K", "cold": "K"}, "scale": "IPTS-68"}
        return triple_point.thermomolecular(warm, 293, **ends | options).m_as("Pa")

    assert found() / found(factor=1) == pytest.approx(0.76)
    # Far from free molecular flow, Weber's equation goes as 1/(p r²).
    dense = found(pressure="100 bar")
    assert found(pressure="200 bar") == pytest.approx(dense / 2, rel=1e-4)
    assert found(pressure="100 bar", radius="2.984 mm") == pytest.approx(dense / 4, rel=1e-4)
    # Near 20 °C, one kelvin of ITS-90 is 1.00026 K of IPTS-68.
    assert found(scale="ITS-90") / found() == pytest.approx(1.00026, abs=4e-5)


def test_the_keywords_of_the_other_corrections():
    assert triple_point.diaphragm(2, sensitivity="3 mPa").m_as("Pa") == pytest.approx(0.006)
    rates = ["16 mtorr/min", "40 mtorr/min", "22 mtorr/min"]
    assert triple_point.wringing(*rates, zero=rates).m_as("Pa") == 0
    # Table 6 has 0.79532 Pa for 0.02644 pF + 0.75 × 0.02435 pF.
    found = triple_point.capacitor(44.7025, zero=0, units="fF")
    assert found.m_as("Pa") == pytest.approx(0.79532, abs=5e-5)
    # 0.405 mV in the left cell alone is 1 K, and so 0.5 K in the mean of the lower cells.
    found = triple_point.manometer_zero(0, 0.405, 0, units="mV")
    assert found.m_as("Pa") == pytest.approx(0.5 * (0.8079 - 0.0147))

    def head(**options):
        return triple_point.vapor_head(6.11, units="hPa", **options).m_as("Pa")

    # An ideal gas at 0 °C throughout, 0.314 m high.
    density = 611 / (461.52 * 273.15)
    assert head(temperature="0 degC") == pytest.approx(density * 9.801 * 0.314, rel=1e-4)
    # 290 K on ITS-90 is 4.1 mK more on IPTS-68, and three quarters of the weight is that warm.
    assert head() / head(scale="IPTS-68") - 1 == pytest.approx(-0.767 * 0.0041 / 290, rel=0.03)


def test_a_gap_gives_no_correction():
    assert np.isnan(triple_point.capacitor(np.nan, units="pF").magnitude)
    assert np.isnan(triple_point.wringing(np.nan, 1, 1, units="mtorr/min").magnitude)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: triple_point.wringing(1, 1, 1, zero=1, units="mtorr/min"), "three leak rates"),
        (lambda: triple_point.wringing(1, 1, 1, zero="1 mtorr/min"), "three leak rates"),
        (lambda: triple_point.capacitor([0.1, 0.2, 0.3], zero=[0, 0], units="pF"), "length"),
        (lambda: triple_point.reduce(triple_point.printed_readings().to_dataframe()), "Dataset"),
    ],
)
def test_arguments_of_the_wrong_shape(call, words):
    with pytest.raises(pp.ArgumentError, match=words):
        call()
