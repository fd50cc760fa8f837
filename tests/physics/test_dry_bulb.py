"""The dry bulb from two measures of humidity."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._quantities.catalogue import MEASURES
from psat_plugin._quantities.inputs import why_not_fixed

PAIRS = [pair for pair in itertools.combinations(MEASURES, 2) if not why_not_fixed(*pair)]
IN_CLOUD = {"formulation": "murphy_koop2005", "pressure": "500 hPa", "phase": "auto"}


@pytest.mark.parametrize(
    ("options", "region"),
    [
        ({}, {"coldest": 245}),
        ({"enhancement": "virial"}, {"coldest": 245}),
        (
            {"formulation": "murphy_koop2005", "phase": "liquid"},
            {"coldest": 278, "hottest": 330, "most_pressure": 1e6, "humidities": (0.05, 0.99)},
        ),
    ],
    ids=["ideal", "real", "dry"],
)
@pytest.mark.parametrize("pair", PAIRS, ids="+".join)
def test_the_dry_bulb_from_every_pair_that_fixes_it(states, moist_air, pair, options, region):
    air, state = moist_air(**options), states(100, **region)
    readings = {name: air(name, **state) for name in pair}
    assert np.isfinite(list(readings.values())).all()
    found = air("dry_bulb", **readings, pressure=state["pressure"])
    plain = abs(air("wet_bulb", **state) - 273.16) > 0.01
    assert_allclose(found[plain], state["temperature"][plain], 0, 1e-6)


@pytest.mark.parametrize(
    ("pair", "state"),
    [
        (("vpd", "enthalpy"), (195.3, 1213, 0.5)),
        (("absolute_humidity", "degree_of_saturation"), (329.5, 21_000, 0.95)),
    ],
    ids=["thin and cold", "almost boiling"],
)
def test_the_search_for_the_dry_bulb_is_not_misled_by_its_far_ends(moist_air, pair, state):
    air = moist_air(phase="mixed", enhancement="virial")
    state = dict(zip(("temperature", "pressure", "relative_humidity"), state, strict=True))
    readings = {name: air(name, **state) for name in pair}
    found = air("dry_bulb", **readings, pressure=state["pressure"])
    assert found == pytest.approx(state["temperature"], abs=1e-6)


def test_pairs_that_cannot_fix_the_dry_bulb(convert):
    assert "neither depends" in why_not_fixed("dewpoint", "mixing_ratio")
    assert "parallel" in why_not_fixed("enthalpy", "wet_bulb")
    assert len(PAIRS) == 8 * 7 + 21 - 5
    for pair in set(itertools.combinations(MEASURES, 2)) - set(PAIRS):
        with pytest.raises(pp.VariableError, match="do not fix"):
            convert("dry_bulb", **dict.fromkeys(pair, 0.01), pressure=1e5)


@pytest.mark.parametrize(
    ("readings", "is_reported"),
    [
        ({"relative_humidity": 1, "vpd": 0}, False),
        ({"relative_humidity": 0, "mixing_ratio": 0}, False),
        ({"relative_humidity": 0.5, "vpd": -100}, True),
        ({"relative_humidity": 0, "dewpoint": 280}, True),
        ({"wet_bulb": 293, "dewpoint": 295}, True),
        ({"wet_bulb": 288, "dewpoint": 316}, True),
        ({"enthalpy": 2e4, "mixing_ratio": 0.02}, True),
        ({"wet_bulb": 280, "vpd": 9000}, False),
    ],
    ids=str,
)
@pytest.mark.parametrize("phase", ["liquid", "auto"])
def test_readings_of_no_air_or_of_any_give_nan(moist_air, readings, is_reported, phase):
    air = moist_air("murphy_koop2005", phase)
    assert np.isnan(air("dry_bulb", **readings, pressure=101325))
    assert any(not has_answer for *_, has_answer in air.faults()) == is_reported


def test_readings_that_no_air_has_give_nan():
    with pytest.warns(pp.RangeWarning, match="relative humidity"):
        assert np.isnan(pp.dry_bulb(wet_bulb="15 degC", dewpoint="20 degC", pressure="1 atm"))


def test_saturated_and_dry_air_have_a_dry_bulb(moist_air):
    air = moist_air(enhancement="virial")
    t = np.array([250, 273.15, 273.16, 273.2, 300])
    assert_allclose(air("dry_bulb", relative_humidity=1, dew_or_frost_point=t, pressure=1e6), t)
    assert_allclose(air("dry_bulb", wet_bulb=t, dew_or_frost_point=t, pressure=1e6), t)
    wet = air("wet_bulb", temperature=t[-1], mixing_ratio=0, pressure=1e5)
    for nothing in ("mixing_ratio", "relative_humidity", "degree_of_saturation"):
        assert air("dry_bulb", wet_bulb=wet, **{nothing: 0}, pressure=1e5) == pytest.approx(300)


def in_cloud(kelvin, pascal):
    """Air in a supercooled cloud is beyond saturation over ice, and is still air."""
    given = {"vapor_pressure": f"{pascal} Pa", **IN_CLOUD}
    enthalpy = pp.enthalpy(temperature=f"{kelvin} K", **given)
    return pp.dry_bulb(enthalpy=enthalpy, **given).m_as("K")


@pytest.mark.parametrize("kelvin", [263.15, 233.15, 213.15, 200.0])
def test_air_that_is_saturated_over_the_liquid_has_its_dry_bulb(kelvin):
    saturated = pp.psat(kelvin, "murphy_koop2005", units="K", phase="liquid")
    assert in_cloud(kelvin, saturated) == pytest.approx(kelvin, abs=1e-6)


def test_air_far_beyond_that_has_none():
    over_ice = pp.psat(233.15, "murphy_koop2005", units="K", phase="ice")
    with pytest.warns(pp.RangeWarning, match="relative humidity"):
        assert np.isnan(in_cloud(233.15, 2.5 * over_ice))
