"""The public functions of moist air against published values, CoolProp and their own inverses."""

import itertools

import numpy as np
import pytest
from CoolProp.HumidAirProp import HAPropsSI
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._quantities.catalogue import MEASURES, QUANTITIES
from psat_plugin._quantities.inputs import why_not_fixed

REAL = {"formulation": "iapws95", "phase": "auto", "enhancement": "virial"}


def in_si(wanted, **keywords):
    """With bare numbers in each quantity's default unit."""
    units = {name: QUANTITIES[name].unit for name in keywords if name in QUANTITIES}
    return getattr(pp, wanted)(**keywords, units=units)


def states(size, coldest, hottest, most_pressure=2e6):
    random = np.random.default_rng(1485)
    return {
        "temperature": random.uniform(coldest, hottest, size),
        "pressure": np.exp(random.uniform(np.log(1e5), np.log(most_pressure), size)),
    }, random.uniform(5, 99, size)


@pytest.mark.parametrize(
    ("kelvin", "b", "c"),
    [(200, -3.92722567e-5, 2.27113063e-9), (400, 6.03953176e-6, 1.62604635e-9)],
)
def test_dry_air_has_the_virial_coefficients_of_g11_15s_table_7(kelvin, b, c):
    dry = {"temperature": kelvin, "pressure": 2e6, "mole_fraction": 0}
    z = in_si("density", **dry) / in_si("density", **dry, enhancement="virial")
    moles = 2e6 / (z * 8.314462618 * kelvin)
    assert z == pytest.approx(1 + b * moles + c * moles**2, abs=1e-9)


def test_the_volume_gives_the_fugacity_of_g11_15s_table_8():
    """ln φ is the integral over ln P of the water's partial compressibility, less 1.

    This is the table's thinnest vapour, where it does not matter that its series is cut short.
    """
    x = 0.1
    nodes, weights = np.polynomial.legendre.leggauss(8)
    pressure = 5e3 * (nodes + 1)

    def z(share):
        state = {"temperature": 300, "pressure": pressure, "mole_fraction": share}
        return in_si("density", **state) / in_si("density", **state, enhancement="virial")

    partial = z(x) + (1 - x) * (z(x + 1e-4) - z(x - 1e-4)) / 2e-4
    fugacity = x * 1e4 * np.exp(5e3 * weights @ ((partial - 1) / pressure))
    assert fugacity / 1e6 == pytest.approx(0.000998917199, rel=1e-7)


@pytest.mark.filterwarnings("ignore::psat_plugin.RangeWarning")
@pytest.mark.parametrize(
    ("celsius", "pascal", "printed"),
    [(-60, 101325, 1.00708), (80, 101325, 1.00573), (-60, 1e7, 2.23918), (300, 1e7, 1.04804)],
)
def test_the_factors_of_rp_1485(celsius, pascal, printed):
    factor = pp.enhancement_factor(f"{celsius} degC", f"{pascal} Pa", **REAL)
    assert factor.m == pytest.approx(printed, rel=5e-6)


def test_the_handbooks_example_in_si():
    given = {"temperature": "40 degC", "wet_bulb": "20 degC", "pressure": "101.325 kPa"}
    state = pp.air(**given, formulation="ashrae", to="SI")
    printed = {
        "mixing_ratio": (6.5, 0.1), "dewpoint": (7, 0.5), "relative_humidity": (14, 0.5),
        "enthalpy": (56.7, 0.05), "specific_volume": (0.896, 5e-4),
    }  # fmt: skip
    for name, (value, reading) in printed.items():
        assert state[name].item() == pytest.approx(value, abs=reading), name


def test_the_handbooks_example_in_inch_pound_units():
    """The Handbook reads these off its chart, which is that of the real gas."""
    given = {"temperature": "100 degF", "wet_bulb": "65 degF", "pressure": "14.696 psia"}
    state = pp.air(**given, **REAL, to=["IP", "lb/lb"], datum="IP")
    printed = {
        "mixing_ratio": (0.00523, 5e-5), "dewpoint": (40, 0.5), "relative_humidity": (13, 0.5),
        "enthalpy": (29.80, 0.05), "specific_volume": (14.22, 0.01),
    }  # fmt: skip
    for name, (value, reading) in printed.items():
        assert state[name].item() == pytest.approx(value, abs=reading), name
    converted = pp.enthalpy(**given, **REAL, to="Btu/lb", datum="SI").m
    assert state.enthalpy.item() - converted == pytest.approx(32 * 0.240, abs=0.01)


@pytest.mark.parametrize("psychrometer", ["sprung", 6.62e-4, "6.62e-4"])
def test_the_psychrometer_of_fao_56s_example_4(psychrometer):
    air = {"temperature": "25.6 degC", "pressure": pp.pressure_at_altitude("1200 m")}
    options = {"formulation": "fao56", "psychrometer": psychrometer}
    e = pp.vapor_pressure(wet_bulb="19.5 degC", **air, **options)
    assert e.m_as("kPa") == pytest.approx(1.91, abs=0.005)
    assert pp.wet_bulb(vapor_pressure=e, **air, **options, to="degC").m == pytest.approx(19.5)


def test_a_psychrometer_in_still_air_is_not_a_ventilated_one():
    reading = {"temperature": "25 degC", "wet_bulb": "20 degC", "pressure": "100 kPa"}
    e = pp.vapor_pressure(**reading, formulation="fao56", psychrometer="fao56_unventilated")
    assert e.m_as("kPa") == pytest.approx(2.338 - 0.0012 * 100 * 5, abs=5e-4)


def test_the_handbooks_standard_atmosphere():
    found = pp.pressure_at_altitude([-500, 500, 1000, 4000, 10_000], units="m")
    assert_allclose(found, [107478, 95461, 89875, 61640, 26436], 0, 1)
    with pytest.warns(pp.RangeWarning, match="11 km"):
        assert np.isnan(pp.pressure_at_altitude("40000 ft"))
    with pytest.raises(pp.UnitError, match="'ft'"):
        pp.pressure_at_altitude(1000)


def test_the_real_gas_is_coolprops():
    state, rh = states(400, 213.15, 363.15)

    def both(ours, theirs):
        expected = HAPropsSI(
            theirs, "T", state["temperature"], "P", state["pressure"], "R", rh / 100
        )
        return in_si(ours, **state, relative_humidity=rh, **REAL), expected

    assert_allclose(*both("mole_fraction", "psi_w"), 200e-6)
    assert_allclose(*both("specific_volume", "Vda"), 200e-6)
    ours, theirs = both("dew_or_frost_point", "Tdp")
    away = abs(theirs - 273.16) > 0.2
    assert_allclose(ours[away], theirs[away], 0, 0.01)


@pytest.mark.parametrize("celsius", [-70, -40, -20, 3, 7, 10])
def test_the_water_classes_of_iso_8573_expanded_as_coolprop_does(celsius):
    x = HAPropsSI("psi_w", "T", 293.15, "P", 801325, "Tdp", celsius + 273.15)
    line = {"dew_or_frost_point": f"{celsius} degC", "pressure": "7 barg"}
    found = pp.dew_or_frost_point(**line, at_pressure="1 atm", **REAL)
    assert found.m == pytest.approx(
        HAPropsSI("Tdp", "T", 293.15, "P", 101325, "psi_w", x), abs=0.002
    )


@pytest.mark.parametrize(
    "options",
    [{}, {"enhancement": "virial", "datum": "IP", "psychrometer": "assmann"}],
    ids=["ideal", "real"],
)
@pytest.mark.parametrize("given", MEASURES)
def test_any_measure_to_any_other_and_back(given, options):
    state, rh = states(100, 255, 330)
    state |= {"formulation": "murphy_koop2005", "out_of_range": "extrapolate", **options}
    # The dew or frost point is not unique within 0.2 K above 0.01 °C.
    start = in_si(given, relative_humidity=rh, **state)
    point = in_si("dewpoint", relative_humidity=rh, **state)
    plain = (point > 235) & (abs(point - 273.2) > 0.3)
    state |= {name: state[name][plain] for name in ("temperature", "pressure")}
    for other in MEASURES:
        there = in_si(other, **{given: start[plain]}, **state)
        back = in_si(given, **{other: there}, **state)
        assert_allclose(back, start[plain], 1e-7, equal_nan=False, err_msg=other)


@pytest.mark.parametrize("pair", list(itertools.combinations(MEASURES, 2)), ids="+".join)
def test_the_dry_bulb_from_every_pair_that_fixes_it(pair):
    state, rh = states(50, 278, 330, 1e6)
    options = {"formulation": "murphy_koop2005", "out_of_range": "extrapolate"}
    readings = {name: in_si(name, **state, relative_humidity=rh, **options) for name in pair}
    if why_not_fixed(*pair):
        with pytest.raises(pp.VariableError, match="do not fix"):
            in_si("dry_bulb", **readings, pressure=state["pressure"])
    else:
        found = in_si("dry_bulb", **readings, pressure=state["pressure"], **options)
        assert_allclose(found, state["temperature"], 0, 1e-6)


def test_readings_that_no_air_has_give_nan():
    with pytest.warns(pp.RangeWarning, match="relative humidity"):
        assert np.isnan(pp.dry_bulb(wet_bulb="15 degC", dewpoint="20 degC", pressure="1 atm"))
