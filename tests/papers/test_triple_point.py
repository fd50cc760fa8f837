import dataclasses
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin.papers import triple_point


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
    table = pd.read_csv(Path(__file__).parents[1] / "tables" / "guildner1976_table9_totals.csv")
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
