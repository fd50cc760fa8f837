"""`at_temperature` and `at_pressure`: the same gas somewhere else."""

import pytest
import xarray as xr

import psat_plugin as pp

#: Table 7 of Wexler (1976), in Pa by °C on IPTS-68.
SATURATED = {10: 1227.94, 20: 2338.54, 25: 3168.74, 30: 4245.20}
ROOM = {"temperature": "20 degC", "relative_humidity": "50 %", "scale": "IPTS-68"}


def test_a_leaf_and_a_cold_wall():
    deficit = pp.vpd(**ROOM, at_temperature="25 degC")
    assert deficit.magnitude == pytest.approx(SATURATED[25] - SATURATED[20] / 2, abs=0.01)
    wall = pp.relative_humidity(**ROOM, at_temperature="10 degC")
    assert wall.magnitude == pytest.approx(50 * SATURATED[20] / SATURATED[10], rel=1e-5)
    assert pp.dewpoint(**ROOM, at_temperature="30 degC") == pp.dewpoint(**ROOM)


def test_a_dew_point_needs_no_other_temperature():
    found = pp.relative_humidity(dewpoint=10, at_temperature=30, units="degC", scale="IPTS-68")
    assert found == pytest.approx(100 * SATURATED[10] / SATURATED[30], rel=1e-5)


def test_the_whole_state_moves():
    moved = pp.air(**ROOM, pressure="1 atm", at_temperature="30 degC", at_pressure="2 atm")
    ratio = pp.mixing_ratio(**ROOM, pressure="1 atm")
    there = pp.air(temperature="30 degC", pressure="2 atm", mixing_ratio=ratio, scale="IPTS-68")
    xr.testing.assert_allclose(moved, there, rtol=1e-12)


def test_a_result_that_is_read_at_the_first_temperature_again_is_warned_of():
    air = xr.DataArray(20.0, attrs={"units": "degC"})
    probe = air.psat.relative_humidity(dewpoint="10 degC", at_temperature="30 degC")
    with pytest.warns(pp.InputWarning, match="another temperature") as caught:
        pp.dewpoint(temperature=air, relative_humidity=probe)
    back = pp.dewpoint(relative_humidity=probe, **caught[0].message.remedies[0].options)
    assert back == pytest.approx(283.15)


def test_compression_is_said_to_condense_water():
    air = {"temperature": "20 degC", "relative_humidity": "70 %", "pressure": "1 atm"}
    with pytest.warns(pp.InputWarning, match="water would condense") as caught:
        found = pp.relative_humidity(**air, at_pressure="7 barg")
    assert found.magnitude == pytest.approx(70 * 801325 / 101325)
    (warning,) = (each.message for each in caught)
    assert "unit" not in str(warning)
    left = pp.relative_humidity(**air, at_pressure="7 barg", **warning.remedies[0].options)
    assert left.magnitude == 100
