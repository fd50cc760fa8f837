"""The enhancement factors against their sources' values."""

import pytest

import psat_plugin as pp

REAL = {"formulation": "iapws95", "phase": "auto", "enhancement": "virial"}


@pytest.mark.parametrize(
    ("name", "phase", "t", "pressure", "factor"),
    [
        ("hardy1998", "liquid", 20, 101325, 1.003991),
        ("greenspan1976", "liquid", 20, 101325, 1.003990),
        ("hardy1998", "liquid", 80, 101325, 1.005722),
        ("greenspan1976", "liquid", 80, 101325, 1.005719),
        ("hardy1998", "liquid", 20, 1e6, 1.030755),
        ("greenspan1976", "liquid", 20, 1e6, 1.030746),
        ("hardy1998", "liquid", -40, 101325, 1.004855),
        ("greenspan1976", "liquid", -40, 101325, 1.004859),
        ("hardy1998", "ice", -80, 101325, 1.007376),
        ("greenspan1976", "auto", -80, 101325, 1.007393),
        ("wmo", "liquid", 20, 5e4, 1.003027),
        ("buck1996", "liquid", 20, 5e4, 1.002438),
        ("buck1996", "ice", -20, 101325, 1.004360),
        ("wmo", "liquid", 20, 100, 1),
        ("hardy1998", "liquid", 90, 1e4, 1),
    ],
)
def test_enhancement_factor(name, phase, t, pressure, factor):
    found = pp.enhancement_factor(
        [t], f"{pressure} Pa", name, formulation="hardy1998", phase=phase, units="degC"
    )
    assert found == pytest.approx(factor, abs=6e-7)


@pytest.mark.filterwarnings("ignore::psat_plugin.RangeWarning")
@pytest.mark.parametrize(
    ("celsius", "pascal", "printed"),
    [(-60, 101325, 1.00708), (80, 101325, 1.00573), (-60, 1e7, 2.23918), (300, 1e7, 1.04804)],
)
def test_the_factors_of_rp_1485(celsius, pascal, printed):
    factor = pp.enhancement_factor(f"{celsius} degC", f"{pascal} Pa", **REAL)
    assert factor.m == pytest.approx(printed, rel=5e-6)


def test_an_enhancement_has_a_range_of_its_own():
    with pytest.warns(pp.RangeWarning, match='enhancement="hardy1998"'):
        pp.enhancement_factor("-60 degC", "1 atm", formulation="murphy_koop2005")
