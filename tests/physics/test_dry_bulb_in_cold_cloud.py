"""Air in a supercooled cloud holds more vapour than saturates it over ice, and is still air."""

import numpy as np
import pytest

import psat_plugin as pp

OPTIONS = {"formulation": "murphy_koop2005", "pressure": "500 hPa", "phase": "auto"}


def dry_bulb(kelvin, pascal):
    given = {"vapor_pressure": f"{pascal} Pa", **OPTIONS}
    enthalpy = pp.enthalpy(temperature=f"{kelvin} K", **given)
    return pp.dry_bulb(enthalpy=enthalpy, **given).m_as("K")


@pytest.mark.parametrize("kelvin", [263.15, 233.15, 213.15, 200.0])
def test_air_that_is_saturated_over_the_liquid_has_its_dry_bulb(kelvin):
    saturated = pp.psat(kelvin, "murphy_koop2005", units="K", phase="liquid")
    assert dry_bulb(kelvin, saturated) == pytest.approx(kelvin, abs=1e-6)


def test_air_far_beyond_that_has_none():
    over_ice = pp.psat(233.15, "murphy_koop2005", units="K", phase="ice")
    with pytest.warns(pp.RangeWarning, match="relative humidity"):
        assert np.isnan(dry_bulb(233.15, 2.5 * over_ice))
