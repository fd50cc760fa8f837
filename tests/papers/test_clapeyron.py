import numpy as np
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin.papers import clapeyron

KELVIN = np.linspace(273.15, 373.15, 401)
AS_IS = {"units": "K", "scale": "native"}


def test_1971_gives_its_eq_16():
    assert_allclose(
        clapeyron.pressure(KELVIN, "wexler1971", **AS_IS),
        pp.psat(KELVIN, "wexler1971_eq16", **AS_IS),
        6e-6,
    )


def test_1976_gives_its_unadjusted_eq_11():
    series = -6043.6117 / KELVIN + 18.9318833 - 2.8238594e-2 * KELVIN + 1.7241129e-5 * KELVIN**2
    assert_allclose(clapeyron.pressure(KELVIN, **AS_IS), np.exp(series) * KELVIN**2.858487, 30e-6)


def test_it_behaves_as_psat():
    t = xr.DataArray([0, 100], attrs={"units": "degC"})
    assert_allclose(clapeyron.pressure(t, to="hPa"), t.psat(to="hPa"), 60e-6)
    with pytest.raises(pp.RangeError):
        clapeyron.pressure("120 degC", out_of_range="raise")


def test_a_thin_vapour_follows_clausius_and_clapeyron():
    found = clapeyron.pressure(
        KELVIN,
        latent_heat="2400 kJ/kg",
        gas_constant="460 J/(kg K)",
        anchor=("300 K", "1e-6 Pa"),
        **AS_IS,
    )
    assert_allclose(found, 1e-6 * np.exp(2400 / 0.46 * (1 / 300 - 1 / KELVIN)), 1e-9)


def test_a_changed_latent_heat_scales_the_logarithm():
    more = clapeyron.pressure(300, latent_heat=lambda t: 1.001 * clapeyron.latent_heat(t), **AS_IS)
    rise, usual = np.log(np.array([more, clapeyron.pressure(300, **AS_IS)]) / 611.657)
    assert rise / usual == pytest.approx(1.001, abs=2e-6)


def test_the_curve_passes_through_a_changed_anchor():
    assert clapeyron.pressure("50 degC", anchor=("50 degC", "12 kPa")).m_as("Pa") == pytest.approx(
        12000, rel=1e-10
    )


def test_error_budget_gives_table_7():
    ureg = pint.UnitRegistry()
    budget = clapeyron.error_budget(ureg.Quantity([0, 50, 100], "degC"), scale="IPTS-48")
    parts = [
        part.m_as("ppm")
        for part in (budget.latent_heat, budget.gas_constant, budget.compressibility)
    ]
    assert_allclose(parts, [[490, 208, 0], [254, 108, 0], [1021, 432, 0]], atol=2)
    # Three terms of 2 ppm each, of the pressure, and the printed value's rounding.
    allowed = 6e-6 * np.array([611, 12340, 101325]) + 0.005
    assert (abs((budget.maximum_error + ureg("0 Pa")).magnitude - [1.08, 9.23, 0]) <= allowed).all()


@pytest.mark.parametrize(
    "options",
    [
        {"paper": "wexler1999"},
        {"anchor": ("300 K", "-1 Pa")},
        {"anchor": "300 K"},
        {"anchor": ("500 K", "1 atm")},
        {"latent_heat": 2400},
        {"latent_heat": "2400 m"},
        {"latent_heat": "24000 J/g"},
        {"gas_constant": "0 J/g/K"},
    ],
    ids=repr,
)
def test_errors(options):
    with pytest.raises(pp.PsatError):
        clapeyron.pressure("300 K", **options)
