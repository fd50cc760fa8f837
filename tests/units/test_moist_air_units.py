"""The units of mole fractions, enthalpies and volumes."""

import pint
import pytest

import psat_plugin as pp

Q = pint.UnitRegistry().Quantity
AIR = {"temperature": "30 degC", "pressure": "1000 hPa"}


@pytest.mark.parametrize(
    "x",
    [
        *(Q(0.02, "mol/mol"), Q(20, "mmol/mol"), Q(2e4, "ppm"), Q(2e4, "umol/mol"), Q(2, "%")),
        *(Q(2, "cmol/mol"), "20000 ppmv", "2e7 ppbv", "20000 µmol mol-1", "2 vol%"),
    ],
    ids=str,
)
def test_units_of_a_mole_fraction(x):
    assert pp.vapor_pressure(mole_fraction=x, pressure="1 bar").m == pytest.approx(2000)


@pytest.mark.parametrize(
    "given",
    [
        {"mole_fraction": Q(5, "g/kg")},
        {"mole_fraction": "5 ppmw"},
        {"mole_fraction": "5 ppmvd"},
        {"mole_fraction": "5 mmol/mol dry air"},
        {"mixing_ratio": "5 ppmv"},
        {"mixing_ratio": Q(5, "ppm")},
        {"enthalpy": "5 kJ/mol"},
    ],
    ids=str,
)
def test_a_ratio_of_something_else_is_refused(given):
    with pytest.raises(pp.UnitError):
        pp.vapor_pressure(**given, **AIR)


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("enthalpy", "Btu/lb"),
        ("enthalpy", "kJ/kg"),
        ("specific_volume", "ft**3/lb"),
        ("density", "lb/ft**3"),
        ("mixing_ratio", "mg/kg"),
        ("mole_fraction", "ppm"),
    ],
)
def test_our_units_are_pints(name, unit):
    function, state = getattr(pp, name), {**AIR, "dewpoint": "20 degC", "datum": "SI"}
    assert function(**state, to=unit).m == pytest.approx(function(**state).m_as(unit), rel=2e-7)


@pytest.mark.parametrize("h", ["50 kJ/kg_da", "50 kJ/kg dry air", "5e4 J kg-1", Q(50, "J/g")])
def test_an_enthalpy_may_say_that_it_is_per_dry_air(h):
    expected = (50 - 1.006 * 30) / (2501 + 1.86 * 30)
    assert pp.mixing_ratio(enthalpy=h, **AIR).m == pytest.approx(expected)


def test_a_logarithmic_unit_in_a_product_is_refused():
    with pytest.raises(pp.UnitError, match="dB km-1"):
        pp.psat(1.0, units="dB km-1")
