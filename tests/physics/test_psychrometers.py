"""The wet bulb as an instrument reads it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import psat_plugin as pp

ICE_POINT = 273.15


@pytest.mark.parametrize("psychrometer", ["sprung", 6.62e-4, "6.62e-4"])
def test_the_psychrometer_of_fao_56s_example_4(psychrometer):
    air = {"temperature": "25.6 degC", "pressure": pp.pressure_at_altitude("1200 m")}
    options = {"formulation": "fao56", "psychrometer": psychrometer}
    e = pp.vapor_pressure(wet_bulb="19.5 degC", **air, **options)
    assert e.m_as("kPa") == pytest.approx(1.91, abs=0.005)
    assert pp.wet_bulb(vapor_pressure=e, **air, **options, to="degC").m == pytest.approx(19.5)


def test_a_psychrometer_in_still_air_is_not_a_ventilated_one():
    reading = {"temperature": "25 degC", "wet_bulb": "20 degC", "pressure": "100 kPa"}
    e = pp.vapor_pressure(**reading, formulation="fao56", psychrometer="fao56_unventilated")
    assert e.m_as("kPa") == pytest.approx(2.338 - 0.0012 * 100 * 5, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "liquid", "ice"),
    [
        ("assmann", 6.53e-4 * (1 + 0.000944 * 15), 5.75e-4),
        ("sprung", 6.62e-4, 5.83e-4),
        ("ferrel", 6.60e-4 * (1 + 0.00115 * 15), 5.82e-4 * (1 - 0.00115 * 6)),
        ("fao56_natural", 8e-4, 8e-4),
        ("fao56_unventilated", 1.2e-3, 1.2e-3),
        (6.21e-4, 6.21e-4, 6.21e-4),
    ],
)
def test_a_psychrometer_as_input_and_as_result(moist_air, name, liquid, ice):
    air = moist_air(psychrometer=name)
    dry, wet = np.array([20, -5]) + ICE_POINT, np.array([15, -6]) + ICE_POINT
    e = air("vapor_pressure", dew_or_frost_point=wet) - np.array([liquid, ice]) * 9e4 * (dry - wet)
    assert_allclose(air("vapor_pressure", temperature=dry, wet_bulb=wet, pressure=9e4), e, 1e-12)
    assert_allclose(air("wet_bulb", temperature=dry, vapor_pressure=e, pressure=9e4), wet, 0, 1e-9)
    assert_allclose(air("dry_bulb", wet_bulb=wet, vapor_pressure=e, pressure=9e4), dry, 0, 1e-8)
