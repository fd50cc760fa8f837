"""FAO-56's daily vapour pressure and deficit."""

import numpy as np
import pandas as pd
import pyet
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

DAY = {
    "tmin": xr.DataArray(18.0, attrs={"units": "degC"}),
    "tmax": "25 degC",
    "formulation": "fao56",
    "to": "kPa",
}
EXTREMES = {"rhmin": "54 %", "rhmax": "82 %"}


@pytest.mark.parametrize(
    ("given", "kilopascal", "method"),
    [
        (EXTREMES, 1.701536, "eq 17"),
        ({"rhmax": "82 %"}, 1.692471, "eq 18"),
        ({"relative_humidity": "68 %"}, 1.778801, "eq 19"),
        ({"dewpoint": "18 degC"}, 2.063989, "eq 14"),
        ({"vpd": "0.914348 kPa"}, 1.701536, "mean vpd"),
    ],
)
def test_example_5(given, kilopascal, method):
    found = pp.daily_vapor_pressure(**DAY, **given)
    assert found.item() == pytest.approx(kilopascal, abs=1e-6)
    assert found.method.endswith(method)


def test_examples_3_and_6():
    assert pp.daily_vpd(**DAY, **EXTREMES).item() == pytest.approx(0.914348, abs=5e-7)
    dry = pp.daily_vpd("15 degC", "24.5 degC", vapor_pressure="0 Pa", formulation="fao56", to="kPa")
    assert dry.magnitude == pytest.approx(2.389998, abs=5e-7)


def test_against_pyet():
    random = np.random.default_rng(56)
    tmin, rhmin = pd.Series(random.uniform(-5, 25, 200)), pd.Series(random.uniform(5, 60, 200))
    tmax, rhmax = tmin + random.uniform(0, 20, 200), rhmin + random.uniform(0, 40, 200)
    cases = [({"rhmin": rhmin, "rhmax": rhmax},) * 2, ({"relative_humidity": rhmax}, {"rh": rhmax})]
    for ours, theirs in cases:
        units = {"tmin": "degC", "tmax": "degC"} | dict.fromkeys(ours, "%")
        options = {"units": units, "formulation": "fao56", "to": "kPa"}
        vapor = pyet.calc_ea(tmax=tmax, tmin=tmin, **theirs)
        assert_allclose(pp.daily_vapor_pressure(tmin, tmax, **ours, **options), vapor, rtol=2e-12)
        deficit = pyet.calc_es(tmax=tmax, tmin=tmin) - vapor
        assert_allclose(pp.daily_vpd(tmin, tmax, **ours, **options), deficit, rtol=1e-10)


def test_a_measure_that_needs_the_pressure():
    air = {"specific_humidity": "9 g/kg", "pressure": "900 hPa"}
    vapor = pp.vapor_pressure(**air, to="kPa").magnitude
    assert pp.daily_vapor_pressure(**DAY, **air) == vapor
    with pytest.raises(pp.VariableError, match="needs the pressure"):
        pp.daily_vpd(**DAY, specific_humidity="9 g/kg")


def test_a_humid_day_can_be_held_to_saturation():
    assert pp.daily_vpd(**DAY, dewpoint="23 degC") < 0
    assert pp.daily_vpd(**DAY, dewpoint="23 degC", clip=True) == 0


@pytest.mark.parametrize("swapped", [{"tmax": "10 degC"}, {"rhmin": "90 %"}])
def test_a_minimum_above_its_maximum_is_refused(swapped):
    with pytest.raises(pp.RangeError, match="minimum exceeds its maximum") as caught:
        pp.daily_vpd(**DAY | EXTREMES | swapped)
    assert pp.daily_vpd(**DAY | EXTREMES | swapped, **caught.value.remedies[0].options).isnull()


@pytest.mark.parametrize("given", [{}, {"rhmin": "54 %"}, {"rhmax": "82 %", "dewpoint": "9 degC"}])
def test_a_humidity_that_no_equation_takes(given):
    with pytest.raises(pp.VariableError, match="takes rhmin with rhmax, or rhmax, or the mean"):
        pp.daily_vpd(**DAY, **given)


def test_extremes_that_are_fractions_are_noticed():
    with pytest.warns(pp.InputWarning, match="may be a fraction"):
        pp.daily_vpd(18, 25, rhmax=[0.8, 0.9], units={"tmin": "C", "tmax": "C", "rhmax": "%"})
