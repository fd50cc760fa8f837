import numpy as np
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin import papers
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


def test_error_budget_at_the_steam_point_of_todays_scale():
    # That is 26 mK past the anchor, and table 7 has 133 ppm for the 10 K before it.
    found = clapeyron.error_budget("100 degC").maximum_error.m_as("Pa")
    assert found == pytest.approx(133e-6 * 0.0026 * 101418, rel=0.05)


@pytest.mark.parametrize(
    ("source", "doubled", "printed"),
    [
        ("latent_heat", "460 J/kg", 490),
        ("gas_constant", "0.046 J/(kg K)", 254),
        ("compressibility", 4e-4, 1021),
    ],
)
def test_each_error_of_table_7_doubles_with_its_source(source, doubled, printed):
    budget = clapeyron.error_budget(32, units="degF", **{f"u_{source}": doubled})
    assert getattr(budget, source).m_as("ppm") == pytest.approx(2 * printed, abs=4)
    assert budget.total.m_as("ppm") == pytest.approx(1765 + printed, abs=6)


def test_the_latent_heat_of_each_paper_on_each_scale():
    # The papers' cubics at 373.15 K; that of 1971 is in international joules.
    t = 373.15 ** np.arange(4)
    early = 1.000165 * t @ [3466.0697, -5.6067899, 1.0963233e-2, -1.2366148e-5]
    late = t @ [3423.8440, -5.2277204, 9.855719e-3, -1.1305118e-5]
    found = clapeyron.latent_heat(212, "wexler1971", units="degF")
    assert found.m_as("J/g") == pytest.approx(early, abs=1e-6)
    assert clapeyron.latent_heat("100 degC").m_as("J/g") == pytest.approx(late, abs=1e-6)
    # Wexler's steam point is 373.1248 K, and there γ falls by 2.595 J/g for each kelvin.
    found = clapeyron.latent_heat("100 degC", scale="IPTS-68")
    assert found.m_as("J/g") == pytest.approx(late + 0.0252 * 2.595, abs=3e-4)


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


def test_uncertainties_of_another_length_and_a_latent_heat_without_a_unit():
    with pytest.raises(pp.ArgumentError, match="length"):
        clapeyron.error_budget([0, 10, 20], units="degC", u_compressibility=[1e-4, 2e-4])
    with pytest.raises(pp.UnitError, match="Give a Quantity"):
        clapeyron.pressure("20 degC", latent_heat=lambda _: 2450)


def test_the_unadjusted_equation_is_the_printed_one_and_46_ppm_from_the_adjusted():
    found = pp.psat(KELVIN, clapeyron.unadjusted_equation(), **AS_IS)
    # Eq 10, from the printed a and b.
    a = np.array([3423.8440, -5.2277204, 9.855719e-3, -1.1305118e-5]) / 0.461520
    factors = a * [-1, 1, 1, 0.5] - [-1375.0137, -14.185668, 4.9593509e-2, -2.9488830e-5]
    t, t0 = KELVIN, 273.16
    eq10 = 611.657 * np.exp(factors @ [1 / t - 1 / t0, np.log(t / t0), t - t0, t**2 - t0**2])
    assert_allclose(found, eq10, 0.5e-6)
    adjusted = pp.psat(KELVIN, "wexler1976_eq11", **AS_IS)
    assert round(1e6 * np.abs(found / adjusted - 1).max()) == 46


@pytest.mark.parametrize(("paper", "ppm"), [("wexler1976", 0.8), ("wexler1971", 6)])
def test_a_new_integration_and_fit_give_the_printed_equation(paper, ppm):
    # For 1976 that is 0.5 ppm from eq 9, and 0.3 ppm from the rounding in eq 11.
    printed, refit = (clapeyron.unadjusted_equation(paper, refit=x) for x in (False, True))
    assert (refit.scale, refit.name) == (printed.scale, f"{printed.name}_refit")
    assert_allclose(pp.psat(KELVIN, refit, **AS_IS), pp.psat(KELVIN, printed, **AS_IS), ppm * 1e-6)


def test_the_scale_difference_of_eq_12():
    found = clapeyron.scale_difference(KELVIN, **AS_IS).m_as("K")
    assert_allclose(
        found, pp.convert_scale(KELVIN, "IPTS-68", scale="TTS-1976", units="K") - KELVIN, 0, 0.79e-3
    )
    # The equation as printed, at a T where the two scales are 80 mK apart.
    t = 730.0
    powers = t ** np.arange(-2.0, 3)
    eq12 = powers @ [0.1192951052e6, -0.119917011e4, 0.427014907e1, -0.637942023e-2, 0.353749196e-5]
    on_1968 = clapeyron.scale_difference(t + eq12, units="K", scale="IPTS-68")
    assert on_1968.m_as("K") == pytest.approx(eq12, abs=2e-8)
    with pytest.raises(pp.RangeError, match="outside the gas thermometry"):
        clapeyron.scale_difference("500 degC")
    with pytest.raises(pp.RangeError, match="end of its scale"):
        clapeyron.scale_difference("600 K", scale="TTS-1976")


@pytest.mark.parametrize("shift", ["10 mK", "0.01 degC", pint.Quantity(0.018, "delta_degF")])
def test_errors_of_temperature_are_the_slopes_of_eq_26(shift):
    def eq26(t, t0):
        return -2400 / (0.46151 * t0) * (t0 / t - 1)

    budget = clapeyron.error_budget(
        KELVIN, u_temperature=shift, u_anchor_temperature=shift, **AS_IS
    )
    own = eq26(KELVIN + 0.005, 373.15) - eq26(KELVIN - 0.005, 373.15)
    anchor = eq26(KELVIN, 373.145) - eq26(KELVIN, 373.155)
    assert_allclose(budget.temperature.m_as(""), own, 1e-7)
    assert_allclose(budget.anchor_temperature.m_as(""), anchor, 1e-7)
    usual = clapeyron.error_budget(KELVIN, **AS_IS)
    assert_allclose(budget.total.m_as("") - usual.total.m_as(""), own + anchor, 1e-7)
    assert budget.maximum_error[-1].m_as("Pa") == pytest.approx(2 * own[-1] * 101325)


def test_the_measurements_of_table_4():
    data = papers.measurements("before_1971")
    found = pp.residuals(**data, formulations="wexler1971_eq17").deviation.squeeze()
    # The paper rounds these to two or three digits.
    assert_allclose(found, [-480, -480, -1050, 530, 1200, 1640], 0.025)
    assert data.source[3] == "Prytz (1931)"
