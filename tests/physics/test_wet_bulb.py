"""The wet bulb over all of its domain, against a plain bisection of the Handbook's balance."""

import contextlib
import itertools
import warnings

import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from numpy.testing import assert_allclose

import psat_plugin as pp

UNITS = {"temperature": "K", "pressure": "Pa", "mixing_ratio": "kg/kg"}


def bisected(dry, ratio, total, formulation, phase, enhancement):
    """Equations 33 and 35 of the ASHRAE Handbook's chapter 1. NaN beyond the curve's limits."""
    records = pp.formulations()
    record = records[records[formulation].ice if phase == "ice" else formulation]
    latent, capacity = (2830, 2.1) if phase == "ice" else (2501, 4.186)
    # Far below 110 K, Hardy's factor grows faster than the pressure falls.
    coldest, hottest = max(record.limits[0], 110.0), record.limits[1]
    low, high = np.full(dry.shape, coldest), np.full(dry.shape, hottest)
    for _ in range(50):
        wet = (low + high) / 2
        e = record.pressure(wet)
        if enhancement:
            units = {"temperature": "K", "pressure": "Pa"}
            e *= pp.enhancement_factor(wet, total, enhancement, formulation=record, units=units)
        t, w = dry - 273.15, wet - 273.15
        saturated = 0.621945 * np.minimum(e, total) / np.maximum(total - e, 1e-200)
        balanced = (latent - (capacity - 1.86) * w) * saturated - 1.006 * (t - w)
        too_warm = (e >= total) | (balanced / (latent + 1.86 * t - capacity * w) > ratio)
        low, high = np.where(too_warm, low, wet), np.where(too_warm, wet, high)
    return np.where((low == coldest) | (high == hottest), np.nan, wet)


@pytest.fixture(autouse=True)
def _beyond_belief_on_purpose():
    with warnings.catch_warnings(action="ignore", category=pp.PsatWarning):
        yield


@pytest.mark.parametrize("enhancement", [None, "hardy1998"])
@pytest.mark.parametrize("phase", ["liquid", "ice", "auto"])
@pytest.mark.parametrize(("formulation", "hottest"), [("hardy1998", 423), ("iapws1992", 647)])
def test_from_thin_cold_air_to_steam(formulation, hottest, phase, enhancement):
    random, size = np.random.default_rng(0), 20_000
    dry = random.uniform(112, 423 if phase == "ice" else hottest, size)
    total = 10 ** random.uniform(-2, 5.5 if enhancement else 7.3, size)
    ratio = 10 ** random.uniform(-10, 3, size)
    ratio[::50] = 0

    def reference(phase):
        return bisected(dry, ratio, total, formulation, phase, enhancement)

    expected = reference("ice" if phase == "ice" else "liquid")
    if phase == "auto":
        ice = reference("ice")
        frozen = (expected <= 273.1601) | (np.isnan(expected) & (ice < 273))
        expected = np.where(frozen, np.minimum(ice, 273.1601), expected)
    options = {"formulation": formulation, "phase": phase, "enhancement": enhancement}
    found = pp.wet_bulb(temperature=dry, pressure=total, mixing_ratio=ratio, units=UNITS, **options)
    assert np.isfinite(expected).mean() > 0.7
    assert_allclose(found, expected, 0, 1e-8)


def test_almost_pure_steam_has_the_boiling_point_for_its_wet_bulb():
    wet = pp.wet_bulb(temperature=420.0, pressure=101325.0, mixing_ratio=1000.0, units=UNITS)
    boiling = pp.tsat(101325 * 1000 / 1000.621945, units="Pa")
    assert boiling < wet < boiling + 1e-3


REAL = {"formulation": "iapws95", "enhancement": "virial", "out_of_range": "extrapolate"}
IN_SI = {"temperature": "K", "pressure": "Pa", "mixing_ratio": "kg/kg"}


@pytest.mark.parametrize(
    ("pressure", "ratio", "celsius"),
    [
        (101325, 0, 45.07), (101325, 0.5, 81.12), (101325, 1, 88.15),
        (1e6, 0, 90.47), (1e6, 0.5, 148.49), (1e6, 1, 159.92), (1e7, 0.1, 188.92),
    ],
)  # fmt: skip
def test_the_real_gas_has_the_wet_bulbs_of_rp_1485(pressure, ratio, celsius):
    """It takes its saturation pressure from IF97."""
    air = {"temperature": 473.15, "pressure": pressure, "mixing_ratio": ratio}
    found = pp.wet_bulb(**air, units=IN_SI, to="degC", **REAL | {"formulation": "if97"})
    assert found == pytest.approx(celsius, abs=0.01)


@pytest.mark.parametrize("pressure", [1e5, 1e6, 2e6, 5e6])
def test_the_real_gas_against_coolprop_and_back(pressure):
    states = []
    for kelvin, rh in itertools.product(np.linspace(233.15, 473.15, 13), (0, 0.05, 0.4, 0.95)):
        with contextlib.suppress(ValueError):
            given = ("T", kelvin, "P", pressure, "R", rh)
            states.append((kelvin, HAPropsSI("W", *given), HAPropsSI("B", *given)))
    kelvin, ratio, expected = np.transpose(states)
    air, options = {"temperature": kelvin, "pressure": pressure}, {"phase": "auto", **REAL}
    found = pp.wet_bulb(**air, mixing_ratio=ratio, units=IN_SI, **options)
    same_bulb = (found > 273.16) == (expected > 273.16)
    assert same_bulb.sum() >= max(20, len(states) - 1)
    # For one of these states, CoolProp 7.1 finds a bulb that is hotter than boiling water.
    same_bulb &= expected < PropsSI("T", "P", pressure, "Q", 0, "Water")
    assert_allclose(found[same_bulb], expected[same_bulb], rtol=0, atol=0.01)

    units = {"temperature": "K", "pressure": "Pa", "wet_bulb": "K"}
    back = pp.mixing_ratio(**air, wet_bulb=found, units=units, **options)
    assert_allclose(back, ratio, rtol=1e-8, atol=1e-11)
    units = {"mixing_ratio": "kg/kg", "pressure": "Pa", "wet_bulb": "K"}
    dry = pp.dry_bulb(wet_bulb=found, mixing_ratio=ratio, pressure=pressure, units=units, **options)
    assert_allclose(dry, kelvin, rtol=0, atol=1e-6)


@pytest.mark.parametrize("function", [pp.enthalpy, pp.wet_bulb])
def test_the_ideal_gas_holds_to_200_degrees(function):
    air = {"mixing_ratio": "100 g/kg", "pressure": "1 atm"}
    function(temperature="200 degC", **air)
    with pytest.warns(pp.RangeWarning, match="ideal gas.*200 °C") as caught:
        hot = function(temperature="600 degC", **air)
    assert caught[0].message.remedies[0].options == {"enhancement": "virial"}
    with pytest.warns(pp.RangeWarning, match="ideal gas"):
        assert pp.dry_bulb(**air, **{function.__name__: hot}).m == pytest.approx(873.15)


def test_the_real_enthalpy_at_600_degrees():
    air = {"temperature": "600 degC", "mixing_ratio": "100 g/kg", "pressure": "1 atm"}
    assert pp.enthalpy(**air, **REAL, to="kJ/kg").m == pytest.approx(1000.7, abs=0.05)


def test_wet_bulb_against_coolprop(convert):
    grid = np.meshgrid(np.linspace(283.15, 323.15, 17), np.linspace(5, 99, 17))
    t, rh = map(np.ravel, grid)
    expected = [
        HAPropsSI("B", "T", a, "R", b / 100, "P", 101325) for a, b in zip(t, rh, strict=True)
    ]
    found = convert(
        "wet_bulb", temperature=t, relative_humidity=rh, pressure=101325, enhancement="hardy1998"
    )
    assert_allclose(found, expected, 0, 0.02)


def test_where_both_bulbs_balance_it_is_liquid(convert):
    air = {"temperature": 278.15, "relative_humidity": 35, "pressure": 101325}
    e = convert("vapor_pressure", **air)
    air = {"temperature": 278.15, "vapor_pressure": e, "pressure": 101325}
    found = [convert("wet_bulb", phase=phase, **air) - 273.15 for phase in ("auto", "mixed", "ice")]
    assert_allclose(found, [0.18, 0.18, -0.17], atol=0.005)


def test_wet_bulb_of_air_above_the_boiling_point(convert):
    found = convert("wet_bulb", temperature=413.15, mixing_ratio=0.05, pressure=101325)
    assert found == pytest.approx(HAPropsSI("B", "T", 413.15, "W", 0.05, "P", 101325), abs=0.15)


def test_a_dryers_air_is_hotter_than_the_curve_reaches(moist_air):
    air = moist_air("wexler1976", "liquid")
    state = {"temperature": np.array([453.15, 1000]), "pressure": 101325, "mixing_ratio": 0.05}
    wet, enthalpy = air("wet_bulb", **state), air("enthalpy", **state)
    assert air.faults() == {("temperature", "the ideal gas's enthalpy", True)}
    # The Handbook's balance: the air's enthalpy and the water's make that of saturated air.
    saturated = {"temperature": wet, "pressure": 101325, "relative_humidity": 1}
    water = (air("mixing_ratio", **saturated) - 0.05) * 4186 * (wet - 273.15)
    assert_allclose(enthalpy + water, air("enthalpy", **saturated), 1e-10)
    back = air("dry_bulb", wet_bulb=wet, mixing_ratio=0.05, pressure=101325)
    assert_allclose(back, state["temperature"], 0, 1e-7)
    assert np.isnan(air("enthalpy", **state | {"temperature": 1001}))
    assert np.isnan(air("relative_humidity", **state)).all()


@pytest.mark.parametrize("call", [pp.MoistAir, pp.relative_humidity, pp.dewpoint])
@pytest.mark.parametrize(("wet", "words"), [(35, "swapped"), (99.9, "four times")])
def test_a_wet_bulb_far_above_the_dry_one_gives_one_warning(call, wet, words):
    given = {"temperature": "24 degC", "pressure": "2 atm", "formulation": "iapws95"}
    call(**given, wet_bulb="24.5 degC")
    with pytest.warns(pp.InputWarning, match=words) as told:
        call(**given, wet_bulb=f"{wet} degC")
    assert len(told) == 1
