"""Gauge pressures, scaled units, and spellings that mean the same everywhere."""

import gc
import weakref

import numpy as np
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._units.pint_units import in_registry
from psat_plugin._units.reading import Dimension, parse_unit

PSI = 6894.757293168


@pytest.mark.parametrize(
    ("unit", "pascal"),
    [
        ("barg", 201325), ("bar(g)", 201325), ("bar g", 201325), ("Bar (G)", 201325),
        ("psig", 101325 + PSI), ("PSIG", 101325 + PSI), ("psi gauge", 101325 + PSI),
        ("kPag", 102325), ("kPa(g)", 102325), ("MPag", 1101325), ("mbarg", 101425),
        ("bar(a)", 1e5), ("bara", 1e5), ("psia", PSI), ("kPa abs", 1e3), ("inHg", 3386.388640341),
        ("inH2O", 249.08891), ("inH2O(g)", 101574.08891), ("100 Pa", 100), ("0.1 hPa", 10),
    ],
)  # fmt: skip
def test_one_of_each_pressure_unit(unit, pascal):
    found = pp.vapor_pressure(vapor_pressure=1, units=unit)
    assert found == pytest.approx(pascal, rel=1e-11)
    assert pp.vapor_pressure(vapor_pressure=pascal, units="Pa", to=unit) == pytest.approx(1)


def test_one_bar_gauge_boils_at_120_degrees():
    ureg = pint.UnitRegistry()
    ureg.define("barg = bar; offset: 1.01325")
    for given in (ureg.Quantity(1, "barg"), "1 barg"):
        assert pp.tsat(given, "iapws95", to="degC").magnitude == pytest.approx(120.42, abs=0.005)


def test_a_registrys_own_gauge_keeps_its_own_atmosphere():
    ureg = pint.UnitRegistry()
    ureg.define("barg = bar; offset: 0.85")
    ureg.define("psig = psi")
    assert pp.vapor_pressure(vapor_pressure=ureg.Quantity(1, "barg")).magnitude == pytest.approx(
        185e3
    )
    with pytest.raises(pp.UnitError, match="without an offset"):
        pp.tsat(ureg.Quantity(1, "psig"))


def test_a_result_in_a_gauge_unit_converts_back_in_pint():
    found = pp.psat(pint.UnitRegistry().Quantity(150, "degC"), "iapws95", to="barg")
    assert f"{found:.3f~}" == "3.748 barg"  # The steam tables have 476.16 kPa.
    assert found.m_as("kPa") == pytest.approx(476.16, abs=0.005)
    assert pp.tsat(found, "iapws95").magnitude == pytest.approx(423.15)


def test_ratios_and_slopes_do_not_see_the_gauges_offset():
    assert_allclose(pp.compare(to="barg").deviation, pp.compare().deviation, atol=1e-6)
    gauge, absolute = pp.table(0, 100, 50, to="barg"), pp.table(0, 100, 50, to="bar")
    assert_allclose(absolute.saturation_vapor_pressure - gauge.saturation_vapor_pressure, 1.01325)
    assert gauge.saturation_vapor_pressure_slope.identical(absolute.saturation_vapor_pressure_slope)


@pytest.mark.parametrize(
    "call",
    [
        lambda: pp.dewpoint(temperature="25 degC", vpd="1 kPag"),
        lambda: pp.vpd(temperature="25 degC", dewpoint="5 degC", to="psig"),
        lambda: pp.slope("25 degC", to="barg/K"),
        lambda: pp.uncertainty("25 degC", to="barg"),
    ],
)
def test_a_difference_has_no_gauge_unit(call):
    with pytest.raises(pp.UnitError, match="gauge"):
        call()


@pytest.mark.parametrize(
    ("value", "unit"),
    [(45, "0.1 degC"), (45, "0.1*degC"), (45, "0.1 degrees Celsius"), (45, "tenths of degrees C"),
     (27765, "0.01 K"), (27765, "1e-2 K"), (499.77, "°R"), (499.77, "deg R")],
)  # fmt: skip
def test_scaled_temperatures(value, unit):
    assert pp.psat(value, units=unit) == pytest.approx(842.6, abs=0.05)


@pytest.mark.parametrize(
    ("value", "unit"),
    [(10, "1e-3"), (10, "0.001"), (10, "10^-3"), (10, "1e-3 kg/kg"), (0.01, "lbm/lbm"),
     (0.01, "kg_w/kg_da"), (0.01, "lb_w/lb_da"), (10, "g/kg dry air"), (70, "gr/lb"),
     (0.01, "kg(H2O)/kg(air)")],
)  # fmt: skip
def test_mixing_ratios(value, unit):
    found = pp.specific_humidity(mixing_ratio=[value], pressure="1 atm", units=unit)
    assert_allclose(found, 0.01 / 1.01, 1e-14)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"mixing_ratio": "7 gr/kg"}, "ambiguous"),
        ({"mixing_ratio": "7 gr kg-1"}, "ambiguous"),
        ({"absolute_humidity": "7 gr/m3"}, "ambiguous"),
        ({"specific_humidity": "0.01 kg_w/kg_da"}, "dry air"),
        ({"vapor_pressure": "1 013 Pa"}, "not a number"),
        ({"relative_humidity": [50], "units": "2"}, "no usual factor"),
        ({"relative_humidity": [50], "units": "%2"}, "not a fraction"),
        ({"dewpoint": [50], "units": "0.1"}, "not a temperature"),
        ({"dewpoint": "5 degC", "to": "0.1 hPa"}, "pint Quantity cannot"),
    ],
)
def test_what_is_refused(inputs, words):
    with pytest.raises(pp.UnitError, match=words):
        pp.vapor_pressure(temperature="20 degC", pressure="1 atm", **inputs)


#: With the factor and the offset to SI that UDUNITS 2 gives them.
UDUNITS = {
    Dimension.TEMPERATURE: [
        ("degsC|degs_C|K @ 273.15|K@273.15|kelvin from 273.15|(K @ 273.15)", 1, 273.15),
        ("degsF|degR @ 459.67|0.555555555555556 K @ 459.67", 5 / 9, 255.372222),
        ("degsK|(K)|1. K|degC @ -273.15", 1, 0),
        ("mdegC|m°C|millidegree_Celsius", 1e-3, 273.15),
        ("1.e-3 K|.001K|+1e-3·K|0.001.K|MilliKelvin|mKelvin", 1e-3, 0),
    ],
    Dimension.PRESSURE: [
        ("mTorr|milliTorr", 0.1333224, 0),
        ("uTorr|µTorr", 1.333224e-4, 0),
        ("N PER m2|(N)/(m2)|N-m-2|kg/(m.s^2)|Newtons/Meter2", 1, 0),
        ("100 m-1.kg.s-2|10^2 Pa|1.e2 Pa|100. Pa|1e+02 Pa", 100, 0),
        ("MegaPascal|MEGAPASCALS|(MN)(m)-2", 1e6, 0),
        ("133.322387415 m-1.kg.s-2|millimeters_Hg_0C", 133.3224, 0),
        ("inches_Hg_60F", 3376.849, 0),
        ("inch_H2O_60F", 248.8401, 0),
        ("inch_H2O_39F|inches_H2O_39F", 249.0819, 0),
        ("feet_water|fth2o", 2989.067, 0),
        ("bar @ 1.01325", 1e5, 101325),
    ],
    Dimension.MASS_RATIO: [
        ("1.e-3|1.0E-03|1e-003|0.001 1|1.e-3 kg/kg|g PER kg|g-kg-1|Gram/Kilogram", 1e-3, 0),
        ("1.|(1)|(kg/kg)|(kg)/(kg)|kilogram kilogram-1", 1, 0),
    ],
    Dimension.MOLE_FRACTION: [("pptv", 1e-12, 0), ("1.e-6|umol/(mol)", 1e-6, 0)],
    Dimension.DENSITY: [("0.001 m-3.kg|g/(m^3)", 1e-3, 0)],
    Dimension.ENTHALPY: [("1000 m2.s-2", 1e3, 0), ("(m/s)^2", 1, 0)],
    Dimension.SLOPE: [("hPa/degsC|(hPa)/(K)|100 m-1.kg.s-2.K-1", 100, 0)],
    Dimension.LENGTH: [("nmile", 1852, 0)],
}


@pytest.mark.parametrize(
    ("dimension", "spellings", "factor", "offset"),
    [(dimension, *row) for dimension, rows in UDUNITS.items() for row in rows],
)
def test_the_names_and_the_grammar_of_udunits(dimension, spellings, factor, offset):
    for spelling in spellings.split("|"):
        found = parse_unit(spelling, dimension, "it").to_si
        assert tuple(found) == pytest.approx((factor, offset), rel=1e-6, abs=0), spelling


@pytest.mark.parametrize(
    ("unit", "words"),
    [
        ("degC @ 2", "no usual unit"),
        ("K since 1990", "no usual unit"),
        ("degC*10", "ambiguous"),
        ("K/100", "ambiguous"),
        ("kelvin degrees", "angle"),
        ("K (deg)", "angle"),
        ("-K", "not a unit"),
        ("dC", "not a temperature"),
        ("(" * 40 + "K", "not a unit"),
    ],
)
def test_what_may_not_mean_what_udunits_makes_of_it_is_refused(unit, words):
    with pytest.raises(pp.UnitError, match=words):
        pp.psat(290, units=unit)


def test_a_unit_that_was_put_into_a_registry_does_not_keep_it_alive():
    registry = pint.UnitRegistry(None)
    registry.define("pascal = [pressure]")
    assert in_registry(registry, parse_unit("Pa", Dimension.PRESSURE, "it")) == {"pascal": 1}
    registry = weakref.ref(registry)
    gc.collect()
    assert registry() is None


def test_a_scaled_result_says_so():
    rh = xr.DataArray([50.0], attrs={"units": "0.01"})
    found = pp.vapor_pressure(temperature="20 degC", relative_humidity=rh, to="0.1 hPa")
    assert (found.units, np.round(found.item(), 2)) == ("0.1 hPa", 116.96)


def test_a_spelling_means_the_same_whatever_was_imported(python):
    first, second = python("""
        import pint, psat_plugin as pp
        def readings():
            units = ["mK", "cmH2O", "kilogram_force/cm**2"]
            return [pp.psat(293150, units=units[0]), *(pp.psat("20 C", to=u).m for u in units[1:])]
        print(readings())
        other = pint.UnitRegistry(on_redefinition="ignore")
        other.define("mK = 7 * kelvin")
        other.define("cmH2O = 7 * pascal")
        pint.set_application_registry(other)
        from psat_plugin._calls.plan import _plans; _plans.clear()
        print(readings())
    """).splitlines()
    assert first == second
    assert first.startswith("[2339.2")


def test_a_tables_step_is_called_so():
    with pytest.raises(pp.UnitError, match="The unit of step is 'kPa'"):
        pp.table(0, 10, "1 kPa")
    assert pp.table(0, 10, "9 degF").temperature.values.tolist() == [0, 5, 10]
