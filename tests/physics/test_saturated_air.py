"""The humidity of saturated air and its slope, over pure water and over the sea."""

import gsw
import numpy as np
import pytest
import xarray as xr
from CoolProp.CoolProp import HAPropsSI
from earthkit.meteo import thermo
from numpy.testing import assert_allclose

import psat_plugin as pp

KELVIN = np.linspace(233.2, 323.2, 91)
SI = {"units": {"temperature": "K", "pressure": "Pa"}}


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (pp.saturation_specific_humidity, 0.01448467),
        (pp.saturation_mixing_ratio, 0.01469756),
        (pp.saturation_specific_humidity_slope, 9.052256e-4),
    ],
)
def test_check_values(function, expected):
    assert function(293.15, 101325, formulation="iapws1992", **SI) == pytest.approx(expected, 5e-7)


@pytest.mark.parametrize("phase", ["mixed", "water", "ice"])
@pytest.mark.parametrize(
    "name",
    [
        "saturation_specific_humidity",
        "saturation_mixing_ratio",
        "saturation_specific_humidity_slope",
    ],
)
def test_earthkit_differs_by_its_ratio_of_molar_masses_alone(name, phase):
    options = {"phase": phase.replace("water", "liquid"), "out_of_range": "extrapolate", **SI}
    ours = getattr(pp, name)(KELVIN, 101325, formulation="ifs", **options)
    ppm = 1e6 * (getattr(thermo, name)(KELVIN, np.full(91, 101325.0), phase=phase) / ours - 1)
    assert 42 < ppm.min() <= ppm.max() < 58


def test_the_real_gas_is_coolprops():
    warm = KELVIN[41:]
    ours = pp.saturation_mixing_ratio(warm, 7e5, formulation="if97", enhancement="virial", **SI)
    assert_allclose(ours, HAPropsSI("W", "T", warm, "P", 7e5, "R", 1), rtol=2e-5)


@pytest.mark.parametrize("salinity", [None, "35 g/kg"])
@pytest.mark.parametrize("enhancement", [None, "hardy1998", "buck1996", "virial"])
@pytest.mark.parametrize("phase", ["liquid", "auto", "mixed"])
def test_the_slope_is_that_of_the_humidity(phase, enhancement, salinity):
    options = {"phase": phase, "enhancement": enhancement, "out_of_range": "extrapolate", **SI}
    sea = {"salinity": salinity}
    above, below = (
        pp.saturation_specific_humidity(KELVIN + step, 5e5, **options, **sea)
        for step in (1e-3, -1e-3)
    )
    found = pp.saturation_specific_humidity_slope(KELVIN, 5e5, **options, **sea)
    assert_allclose(found, (above - below) / 2e-3, rtol=5e-7)


def test_the_slope_does_not_feel_the_factors_change_of_coefficients_at_freezing():
    kelvin = 273.15 + np.array([-0.05, -0.005, 0, 0.005, 0.05])
    slope = pp.saturation_specific_humidity_slope(kelvin, 1e5, enhancement="hardy1998", **SI)
    plain = pp.saturation_specific_humidity_slope(kelvin, 1e5, **SI)
    assert np.ptp(slope / plain) < 3e-4


@pytest.mark.parametrize("to", ["g/kg/K", "g kg-1 K-1", "g/kg/degC"])
def test_the_slopes_units(to):
    slope = pp.saturation_specific_humidity_slope(
        "20 degC", "1 atm", formulation="iapws1992", to=to
    )
    assert slope.magnitude == pytest.approx(0.9052256)
    assert slope.m_as("1/K") == pytest.approx(9.052256e-4)


def test_where_water_boils_no_air_is_saturated():
    assert np.isnan(pp.saturation_mixing_ratio([270, 270], [400, 1e5], **SI)).tolist() == [1, 0]


@pytest.mark.parametrize(
    ("phase", "hectopascal", "factor"),
    [
        ("liquid", 1013.25, 1.004205845),
        ("ice", 1013.25, 1.004535385),
        ("liquid", 500, 1.00243),
        ("ice", 500, 1.00239),
    ],
)
def test_bucks_factor_of_1981(phase, hectopascal, factor):
    found = pp.enhancement_factor(270, 100 * hectopascal, "buck1981", phase=phase, **SI)
    assert found == pytest.approx(factor, abs=1e-12)


def test_salt_lowers_the_curve_as_in_teos_10():
    salinity, celsius = np.meshgrid(np.linspace(0, 42, 22), np.linspace(-2, 40, 22))
    salty, fresh = (1000 * gsw.chem_potential_water_t_exact(s, celsius, 0) for s in (salinity, 0))
    activity = np.exp((salty - fresh) / (461.51805 * (celsius + 273.15)))
    units = {"temperature": "degC", "salinity": "g/kg"}
    for function in (pp.psat, pp.slope):
        ratio = function(celsius, salinity=salinity, units=units) / function(celsius, units="degC")
        assert_allclose(ratio, activity, rtol=212e-6)


@pytest.mark.parametrize(
    ("value", "unit"),
    [(35, "g/kg"), (35, "1e-3"), (35, "0.001"), (0.035, "kg/kg"), (gsw.SP_from_SR(35), "PSU")],
)
def test_a_salinity_as_ocean_files_spell_it(value, unit):
    salinity = xr.DataArray(value, attrs={"units": unit})
    ratio = pp.psat("20 degC", salinity=salinity).data / pp.psat("20 degC").magnitude
    assert float(ratio) == pytest.approx(0.981448, abs=5e-7)


def test_gold_has_no_salinity():
    with pytest.raises(pp.FormulationError, match="liquid water"):
        pp.psat("1500 K", "gold", salinity="35 psu")


def test_ice_has_no_salt():
    assert pp.psat("-5 degC", phase="auto", salinity="35 psu") == pp.psat("-5 degC", phase="ice")


@pytest.mark.parametrize("salinity", ["-1 g/kg", "50 psu", "35 kg/kg"])
def test_a_salinity_beyond_the_range_is_refused(salinity):
    with pytest.raises(pp.RangeError, match=r"salinity.*seawater.*psu") as caught:
        pp.saturation_specific_humidity("20 degC", "1 atm", salinity=salinity)
    (remedy,) = caught.value.remedies
    pp.saturation_specific_humidity("20 degC", "1 atm", salinity=salinity, **remedy.options)
