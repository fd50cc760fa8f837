"""Cooling, compressing, heating, wetting and mixing moist air."""

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from CoolProp.CoolProp import HAPropsSI
from hypothesis import given, settings, strategies as st
from numpy.testing import assert_allclose

import psat_plugin as pp

ASHRAE = {"formulation": "ashrae", "phase": "auto"}
UNITS = {"temperature": "degC", "relative_humidity": "%", "pressure": "Pa"}
PER_KG = {"heat": "J/kg", "water": "kg/kg", "water_enthalpy": "J/kg"}


def air(celsius, percent, pressure=101325, **options):
    given = {"temperature": celsius, "relative_humidity": percent, "pressure": pressure}
    return pp.MoistAir(**given, units=UNITS, **options)


def water(state):
    return state.mixing_ratio + state.condensate


@pytest.mark.parametrize(
    ("streams", "total", "enthalpy", "celsius", "condensate"),
    [
        ([(1, 35, 40), (3, 24, 50)], 10.506792, 53729.29, 26.76808, 0),
        ([(1, 0, 90), (1, 25, 80)], 9.678226, 37151.36, 13.19120, 0.227380),
        ([(3, -20, 90), (1, 20, 90)], 3.726817, -632.45, -5.84038, 1.423695),
        ([(1, -20, 90), (1, 14.2, 90)], 4.824198, 9257.18, 0.01, 1.046972),
    ],
)
def test_mixing_as_psychrolib_and_brents_method_give_it(
    streams, total, enthalpy, celsius, condensate
):
    mixed = pp.mix([air(*x[1:], **ASHRAE) for x in streams], [x[0] for x in streams])
    assert 1e3 * water(mixed) == pytest.approx(total, abs=1e-6)
    assert mixed.enthalpy == pytest.approx(enthalpy, abs=0.005)
    assert mixed.temperature - 273.15 == pytest.approx(celsius, abs=5e-6)
    assert 1e3 * mixed.condensate == pytest.approx(condensate, abs=1e-6)
    assert mixed.relative_humidity == pytest.approx(100 if condensate else 47.8341, abs=5e-5)


def test_on_the_plateau_a_part_of_the_fog_is_frozen():
    mixed = pp.mix([air(-20, 90, **ASHRAE), air(14.2, 90, **ASHRAE)], [1, 1])
    each = (mixed.enthalpy - mixed.drained().enthalpy) / mixed.condensate
    liquid, ice = 4186 * 0.01, -333400 + 2100 * 0.01
    assert (liquid - each) / (liquid - ice) == pytest.approx(0.57247, abs=5e-6)
    assert mixed.add(heat=100, units=PER_KG).temperature == mixed.temperature == 273.16


def test_a_compressors_cooler():
    intake = air(20, 70, **ASHRAE)
    line = intake.at(pressure=801325)
    assert_allclose(
        1e3 * np.array([line.mixing_ratio, line.condensate]), [1.820566, 8.393569], 1e-6
    )
    assert intake.enthalpy - line.enthalpy == pytest.approx(20601.85, abs=0.005)

    real = air(20, 70, formulation="if97", enhancement="virial").at(pressure=801325)
    assert 1e3 * real.condensate == pytest.approx(8.39208, abs=2e-4)
    saturated = HAPropsSI("H", "T", 293.15, "P", 801325, "R", 1)
    assert real.drained().enthalpy == pytest.approx(saturated, abs=5)
    # Liquid water at 20 °C and 0.8 MPa has 84.66 kJ/kg.
    assert (real.enthalpy - real.drained().enthalpy) / real.condensate == pytest.approx(
        84660, abs=10
    )


def test_a_spray_at_the_wet_bulb_saturates_the_air_there():
    dry = air(35, 20)
    saturated = pp.saturation_mixing_ratio(
        dry.wet_bulb, 101325, units={"temperature": "K", "pressure": "Pa"}
    )
    spray = {
        "water": saturated - dry.mixing_ratio,
        "water_enthalpy": 4186 * (dry.wet_bulb - 273.15),
    }
    assert dry.add(**spray, units=PER_KG).temperature == pytest.approx(dry.wet_bulb, abs=1e-7)


def test_air_far_from_saturation_may_be_hotter_than_the_curve_reaches():
    heated = air(20, 50).at(temperature=190)
    assert (heated.condensate, heated.mixing_ratio) == (0, pytest.approx(air(20, 50).mixing_ratio))
    assert air(20, 50).add(
        heat=heated.enthalpy - air(20, 50).enthalpy, units=PER_KG
    ).temperature == (pytest.approx(463.15))
    steam = pp.MoistAir(temperature="190 degC", mole_fraction="90 %", pressure="10 bar")
    with pytest.warns(pp.RangeWarning, match="iapws95"):
        assert np.isnan(steam.at(temperature="160 degC").mixing_ratio)


def test_a_new_temperature_keeps_its_own_scale():
    old = xr.DataArray(25.0, attrs={"units": "degC", "reference_scale": "IPTS-68"})
    cooled = air(40, 100).at(temperature=old)
    assert cooled.vapor_pressure.item() == pytest.approx(3168.74, abs=0.005)  # Wexler's table 7.
    assert cooled.drained().dewpoint.reference_scale == "IPTS-68"
    assert cooled.relative_humidity == 100


OPTIONS = st.sampled_from(
    [
        {},
        ASHRAE,
        {"phase": "mixed", "datum": "IP"},
        {"phase": "auto", "enhancement": "hardy1998"},
        {"phase": "auto", "enhancement": "virial"},
    ]
)
SEEDS = st.integers(0, 2**32 - 1)


def streams(seed, options, count):
    random = np.random.default_rng(seed)
    pressure = random.uniform(7e4, 4e5, 40)
    return random, [
        air(random.uniform(-30, 55, 40), random.uniform(0, 105, 40), pressure, **options)
        for _ in range(count)
    ]


def assert_settled(state, options):
    """It is not above saturation, and its enthalpy is that of its gas and its condensate."""
    assert (state.relative_humidity <= 100).all()
    assert (state.relative_humidity[state.condensate > 0] == 100).all()
    held = state.enthalpy - state.drained().enthalpy
    celsius, condensed = state.temperature - 273.15, state.condensate
    liquid, ice = condensed * 4186 * celsius, condensed * (2100 * celsius - 333400)
    slack = 1e-6 + 1000 * condensed * (options.get("enhancement") == "virial")
    if "phase" not in options:
        assert_allclose(held, liquid, atol=1e-5)
    assert (
        (held <= liquid + slack + 1e-5) & (held >= np.minimum(ice, liquid) - 3 * slack - 1e-5)
    ).all()


@settings(max_examples=25)
@given(SEEDS, OPTIONS)
def test_every_process_conserves_water_and_add_conserves_energy(seed, options):
    random, (state,) = streams(seed, options, 1)
    moved = state.at(random.uniform(-30, 55, 40), random.uniform(7e4, 8e5, 40))
    assert_allclose(water(moved), state.mixing_ratio, rtol=1e-12)
    assert_settled(moved, options)

    heat, added = random.uniform(-1e4, 3e4, 40), random.uniform(0, 5e-3, 40)
    each = random.uniform(0, 2.7e6, 40)
    treated = moved.add(heat, added, each, units=PER_KG)
    assert_allclose(water(treated), water(moved) + added, rtol=1e-12)
    assert_allclose(treated.enthalpy, moved.enthalpy + heat + added * each, rtol=1e-10, atol=1e-5)
    assert_settled(treated, options)
    assert_allclose(water(treated.drained()), treated.mixing_ratio, rtol=1e-14)


@settings(max_examples=25)
@given(SEEDS, OPTIONS)
def test_mixing_conserves_both_in_any_order_or_grouping(seed, options):
    random, (a, b, c) = streams(seed, options, 3)
    x, y, z = random.uniform(0.1, 5, (3, 40))
    mixed = pp.mix([a, b, c], [x, y, z])
    for amount in (water, lambda state: state.enthalpy):
        mean = (x * amount(a) + y * amount(b) + z * amount(c)) / (x + y + z)
        assert_allclose(amount(mixed), mean, rtol=1e-10, atol=1e-5 * (amount is not water))
    assert_settled(mixed, options)
    for other in (pp.mix([c, a, b], [z, x, y]), pp.mix([a, pp.mix([c, b], [z, y])], [x, y + z])):
        assert_allclose(other.temperature, mixed.temperature, rtol=0, atol=1e-7)
        assert_allclose(other.condensate, mixed.condensate, rtol=0, atol=1e-10)


def test_flows_may_be_in_any_units_of_one_kind():
    Q = pint.UnitRegistry().Quantity
    a, b = air(35, 40), air(24, 50)
    flows = [Q(1, "kg/s"), Q(3 * 3600 / 0.45359237, "lb/hour")]
    assert pp.mix([a, b], flows).temperature.m == pytest.approx(pp.mix([a, b], [1, 3]).temperature)
    wetted = a.add(Q(2, "kW") / flows[0], Q(3.6, "kg/hour") / flows[0], Q(80, "kJ/kg"))
    assert water(wetted).m == pytest.approx(a.mixing_ratio + 1e-3)
    assert wetted.enthalpy.m == pytest.approx(a.enthalpy + 2080)


def test_a_series_of_flows_may_have_its_unit_as_an_attribute():
    flows = [pd.Series([1.0]), pd.Series([3600.0])]
    flows[0].attrs["units"], flows[1].attrs["units"] = "kg/s", "kg/h"
    a, b = air(35, 40), air(24, 50)
    assert pp.mix([a, b], flows).enthalpy[0] == pytest.approx((a.enthalpy + b.enthalpy) / 2)


def test_a_process_can_be_told_that_a_pressure_is_a_gauges():
    shown = xr.DataArray(7.0, attrs={"units": "bar"})
    assert air(24, 50).at(pressure=shown, units={"pressure": "barg"}).pressure == 801325


def test_a_bare_number_is_in_doubt_if_the_results_are_in_another_unit():
    state = air(20, 50, to="IP")
    with pytest.warns(pp.InputWarning, match="taken in 'degC'.*results are in 'degF'") as told:
        state.at(state.dewpoint)
    as_result, as_declared = (remedy.options for remedy in told[0].message.remedies)
    assert state.at(state.dewpoint, **as_result).relative_humidity == pytest.approx(100)
    assert state.at(20, **as_declared).temperature == pytest.approx(68)
    assert air(20, 50, to="SI").at(13).temperature == pytest.approx(13)


ROOM = air(24, 50)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: pp.mix([ROOM, air(24, 50, 2e5)], [1, 1]), "different pressures"),
        (lambda: pp.mix([ROOM, air(24, 50, phase="auto")], [1, 1]), "differ in their phase"),
        (lambda: pp.mix([ROOM, air(24, 50, to="IP")], [1, 1]), "differ in their datum"),
        (lambda: pp.mix([ROOM, ROOM], ["2 kg/s", "-1 kg/s"]), "negative"),
        (lambda: pp.mix([ROOM, ROOM], [0, 0]), "zero"),
        (lambda: pp.mix([ROOM, ROOM], [1]), "2 states and 1"),
        (lambda: pp.mix([ROOM, ROOM], ["1 kg/s", 2]), "all of one kind"),
        (lambda: pp.mix([ROOM, ROOM], ["1 m3/s", "2 m3/s"]), "specific_volume"),
        (lambda: pp.mix([ROOM, ROOM], ["50 kJ/kg", "60 kJ/kg"]), "must be masses of dry air"),
        (lambda: pp.mix([ROOM, ROOM], pd.DataFrame([[3, 1]])), "must be a list"),
        (lambda: pp.mix([ROOM, ROOM], {0: 3, 1: 1}), "must be a list"),
        (lambda: pp.mix([ROOM.to_dataset()], [1]), "list of MoistAir"),
        (lambda: ROOM.add(water="1 g/kg"), "needs water_enthalpy"),
        (lambda: ROOM.add(water_enthalpy="80 kJ/kg"), "needs water too"),
        (lambda: ROOM.add(water="-10 g/kg", water_enthalpy="80 kJ/kg"), "More water is removed"),
        (lambda: ROOM.add(heat="10 kW"), "each mass of dry air. Divide"),
        (lambda: ROOM.add(water="1 g/s", water_enthalpy="80 kJ/kg"), "Divide"),
        (lambda: ROOM.add(heat=10), "no unit"),
        (lambda: ROOM.at(55, units={"dry_bulb": "degF"}), "declared for 'dry_bulb'"),
        (lambda: ROOM.at("55 degC", units={"temperature": "degF"}), "but units= says"),
    ],
)
def test_bad_input(attempt, words):
    with pytest.raises(pp.PsatError, match=words):
        attempt()
