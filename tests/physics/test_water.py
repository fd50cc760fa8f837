"""Latent heats, and the enthalpy and density of the condensed phases."""

import numpy as np
import pytest
import xarray as xr
from CoolProp.CoolProp import HAProps_Aux, PropsSI
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin.papers import clapeyron

K = {"units": "K"}


def test_table_1_of_iapws_sr1_86():
    kelvin = [273.16, 373.1243, 647.096]
    assert_allclose(pp.water_density(kelvin, **K), [999.789, 958.365, 322], rtol=0, atol=5e-4)
    assert_allclose(pp.water_enthalpy(kelvin, **K), [0.611786, 419.05e3, 2086.6e3], rtol=3e-5)
    assert_allclose(pp.latent_heat(kelvin, **K), [2500538.0, 2256665.4, 0], rtol=0, atol=0.06)


@pytest.mark.parametrize(
    ("hottest", "density", "heat", "enthalpy"),
    [(100, 7.5, 152, 4.5), (350, 411, 318, 262), (370, 1071, 2396, 700)],
)
def test_against_coolprop(hottest, density, heat, enthalpy):
    """The bounds are in ppm, and in J/kg for the enthalpy."""
    kelvin = np.linspace(0.01, hottest, 60) + 273.15
    liquid, vapor = (PropsSI("H", "T", kelvin, "Q", share, "Water") for share in (0, 1))
    dense = PropsSI("D", "T", kelvin, "Q", 0, "Water")
    assert_allclose(pp.water_density(kelvin, **K), dense, rtol=1e-6 * density)
    assert_allclose(pp.latent_heat(kelvin, **K), vapor - liquid, rtol=1e-6 * heat)
    assert_allclose(pp.water_enthalpy(kelvin, **K), liquid, rtol=0, atol=enthalpy)


def test_murphy_and_koops_heats():
    over_ice = pp.latent_heat([273.16, 253.15], phase="ice", **K)
    assert_allclose(over_ice, [2834206.1, 2837908.1], rtol=0, atol=0.06)
    assert pp.latent_heat(253.15, **K) == pytest.approx(2548911.0, abs=0.06)
    assert_allclose(pp.latent_heat([200, 173.15], **K), [2.7299e6, 2.7343e6], rtol=0, atol=50)


def test_the_supercooled_heat_is_smooth_and_below_that_of_ice():
    kelvin = np.linspace(130, 273.15, 14316)
    liquid = pp.latent_heat(kelvin, **K)
    assert (liquid < pp.latent_heat(kelvin, phase="ice", **K)).all()
    assert np.abs(np.diff(liquid)).max() < 100


def test_a_blend_weighs_the_two_heats():
    kelvin = xr.DataArray([240.0, 261.66, 280.0], attrs=K)
    liquid, weight = kelvin.psat.latent_heat(), np.array([0, 0.25, 1])
    ice = kelvin.psat.latent_heat(phase="ice", out_of_range="extrapolate")
    mixed = kelvin.psat.latent_heat(phase="mixed")
    assert_allclose(mixed, weight * liquid + (1 - weight) * ice, rtol=1e-12)
    assert (mixed.phase, "formulation" in mixed.attrs) == ("mixed", False)


def test_the_enthalpy_of_ice_is_coolprops():
    kelvin = np.linspace(173.15, 273.15, 21)
    expected = [HAProps_Aux("h_Ice", t, 101325, 0)[0] for t in kelvin]
    assert_allclose(pp.water_enthalpy(kelvin, phase="ice", **K), expected, rtol=0, atol=71)


def test_a_temperature_is_converted_to_its_90():
    on_90 = pp.convert_scale(100, "ITS-90", scale="IPTS-68", units="degC")
    found = pp.latent_heat(100, scale="IPTS-68", units="degC")
    assert found == pytest.approx(pp.latent_heat(on_90, units="degC"), rel=1e-10)


@pytest.mark.parametrize("function", [pp.latent_heat, pp.water_enthalpy, pp.water_density])
def test_there_is_no_liquid_above_the_critical_point(function):
    with pytest.raises(pp.RangeError, match="critical point"):
        function("400 degC")
    assert np.isnan(function([300, 700], out_of_range="nan", **K)).tolist() == [False, True]
    with pytest.raises(TypeError, match="formulation"):
        function("20 degC", formulation="ifs")


def test_against_the_1976_papers_own():
    """Its γ is what a calorimeter measures: L v″/(v″ − v′)."""
    kelvin = np.linspace(273.16, 373.15, 21)
    liquid, vapor = (PropsSI("D", "T", kelvin, "Q", share, "Water") for share in (0, 1))
    gamma = clapeyron.latent_heat(kelvin, scale="ITS-90", **K).m_as("J/kg")
    assert_allclose(pp.latent_heat(kelvin, **K), gamma * (1 - vapor / liquid), rtol=2e-4)
