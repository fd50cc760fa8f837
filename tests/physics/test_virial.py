"""The real gas against IAPWS G11-15, ASHRAE RP-1485 and CoolProp."""

import numpy as np
import pytest
from CoolProp.HumidAirProp import HAPropsSI
from numpy.testing import assert_allclose

from psat_plugin._engine.program import Program
from psat_plugin._physics import virial

ICE_POINT = 273.15
VIRIAL = 'enhancement="virial"'


@pytest.fixture
def real(moist_air):
    return moist_air(enhancement="virial")


def test_table_7_of_the_guideline():
    printed = [
        [-3.92722567e-5, -7.76210977e-6, 6.03953176e-6],
        [-7.84874278e-5, -2.95672747e-5, -1.00804610e-5],
        [-1.86282737e-2, -1.20129928e-3, -3.48784166e-4],
        [2.27113063e-9, 1.81166638e-9, 1.62604635e-9],
        [1.05493575e-9, 8.01977741e-10, 6.72018172e-10],
        [-3.49872634e-6, -1.15552784e-7, -2.00806021e-8],
        [-2.63959706e-4, -4.20419196e-6, -2.17733298e-7],
    ]
    assert_allclose(virial.coefficients(np.array([200.0, 300, 400])), printed, 5e-9)


@pytest.mark.parametrize(
    ("x", "megapascal"),
    [
        (0.1, [0.000998917199, 0.00989090701, 0.088406169]),
        (0.9, [0.00895677892, 0.085431837, 0.36007512]),
    ],
)
def test_table_8_of_the_guideline(x, megapascal):
    total = np.array([1e4, 1e5, 1e6])
    inputs = [np.full(3, 300.0), total, np.full(3, x)]
    (log,) = Program(virial.log_fugacity, 3).on_arrays(inputs, {})
    # The guideline's gas constant is 8.314462, which accounts for 1.1e-7.
    assert_allclose(x * total * np.exp(log) / 1e6, megapascal, 1.2e-7)


@pytest.mark.parametrize(
    ("celsius", "pressure", "printed"),
    [(-60, 101325, 1.00708), (80, 101325, 1.00573), (-60, 1e7, 2.23918), (300, 1e7, 1.04804)],
)
def test_the_factors_of_rp_1485(real, celsius, pressure, printed):
    factor = real("enhancement_factor", temperature=celsius + ICE_POINT, pressure=pressure)
    assert factor == pytest.approx(printed, rel=5e-6)


@pytest.mark.parametrize(
    ("ratio", "pressure", "volume", "enthalpy"),
    [(0.5, 101325, 2.416, 1641.40), (0.1, 1e7, 0.016, 473.92)],
)
def test_the_volumes_and_enthalpies_of_rp_1485(real, ratio, pressure, volume, enthalpy):
    state = {"temperature": 473.15, "pressure": pressure, "mixing_ratio": ratio}
    assert real("specific_volume", **state) == pytest.approx(volume, abs=5e-4)
    assert real("enthalpy", **state) / 1e3 == pytest.approx(enthalpy, abs=0.015)


def test_against_coolprop(moist_air):
    real, random = moist_air("iapws95", enhancement="virial"), np.random.default_rng(0)
    t, rh = random.uniform(213.15, 363.15, 400), random.uniform(0.05, 1, 400)
    p = 10 ** random.uniform(5, np.log10(2e6), 400)

    def both(ours, theirs):
        found = real(ours, temperature=t, pressure=p, relative_humidity=rh)
        assert not real.faults()
        return found, HAPropsSI(theirs, "T", t, "P", p, "R", rh)

    assert_allclose(*both("mole_fraction", "psi_w"), 200e-6)
    assert_allclose(*both("specific_volume", "Vda"), 200e-6)
    assert_allclose(*both("enthalpy", "Hda"), 4e-4, 20)
    density, volume = both("density", "Vha")
    assert_allclose(density, 1 / volume, 200e-6)
    ours, theirs = both("dew_or_frost_point", "Tdp")
    away = abs(theirs - 273.16) > 0.2
    assert_allclose(ours[away], theirs[away], 0, 0.01)


@pytest.mark.parametrize(
    ("pressure_dew_point", "ppmv", "frost_point"),
    [(-70, 0.34831, -82.694), (-40, 16.750, -56.666), (3, 973.18, -20.526), (10, 1574.27, -15.432)],
)
def test_the_water_classes_of_iso_8573(real, pressure_dew_point, ppmv, frost_point):
    state = {"dew_or_frost_point": pressure_dew_point + ICE_POINT, "pressure": 801325}
    assert real("mole_fraction", **state) * 1e6 == pytest.approx(ppmv, rel=3e-5)
    expanded = real("frostpoint", **state, at_pressure=101325)
    assert expanded - ICE_POINT == pytest.approx(frost_point, abs=5e-4)
    assert not real.faults()


@pytest.mark.parametrize(("pressure", "coolprop"), [(2e5, 50.8119), (1e6, 10.4082)])
def test_a_two_pressure_generator(real, pressure, coolprop):
    saturator = {"temperature": 293.15, "relative_humidity": 1, "pressure": pressure}
    found = real("relative_humidity", **saturator, at_pressure=101325)
    assert 100 * found == pytest.approx(coolprop, abs=1e-4)


def test_where_ice_and_liquid_both_saturate_the_answer_is_over_ice(real):
    kelvin = np.linspace(273.0, 273.4, 401)
    x = real("mole_fraction", dew_or_frost_point=kelvin, pressure=2e6)
    back = real("dew_or_frost_point", mole_fraction=x, pressure=2e6)
    twofold = (kelvin > 273.1602) & (x <= x[160])
    assert 10 < twofold.sum() < 40
    assert_allclose(back[~twofold], kelvin[~twofold], 0, 1e-8)
    assert_allclose(back[twofold], real("frostpoint", mole_fraction=x[twofold], pressure=2e6))
    assert (back[twofold] <= 273.1601).all()


def test_where_the_curve_steps_up_the_gap_gives_the_switch(moist_air):
    air = moist_air("buck1996", enhancement="buck1996")
    ends = air("vapor_pressure", dew_or_frost_point=[273.1601, 273.16011], pressure=5e4)
    assert ends[1] > ends[0] * 1.0001
    found = air("dew_or_frost_point", vapor_pressure=ends.mean(), pressure=5e4)
    assert found == pytest.approx(273.1601, abs=1e-9)


def test_there_is_no_enhancement_at_or_above_the_boiling_point(real):
    assert (real("enhancement_factor", temperature=[373.13, 400, 600], pressure=101325) == 1).all()


def test_vapour_and_dry_air_add_up_to_the_density(real):
    state = {"temperature": 330.0, "pressure": 2e6, "relative_humidity": 0.9}
    parts = real("absolute_humidity", **state) + 1 / real("specific_volume", **state)
    assert parts == pytest.approx(real("density", **state), rel=1e-8)


def test_its_ranges(moist_air, real):
    assert np.isfinite(real("enhancement_factor", temperature=300, pressure=6e6))
    assert real.faults() == {("pressure", VIRIAL, True)}
    assert np.isnan(real("density", temperature=300, pressure=1.1e7, mixing_ratio=0))
    assert real.faults() == {("pressure", VIRIAL, False)}
    assert np.isfinite(real("enthalpy", temperature=900, pressure=1e5, mixing_ratio=0.1))
    assert real.faults() == {("temperature", VIRIAL, True)}
    supercooled = moist_air("murphy_koop2005", "liquid", "virial")
    found = supercooled("dewpoint", vapor_pressure=[100, 1], pressure=1e5)
    assert np.isnan(found).tolist() == [False, True]
    assert supercooled.faults() == {("the dew point", VIRIAL, each) for each in (True, False)}


@pytest.mark.parametrize(
    ("name", "most"), [("greenspan1976", 2e6), ("hardy1998", 2e6), ("wmo", 2e5), ("buck1996", 2e5)]
)
def test_the_fitted_factors_are_extrapolated_at_high_pressure(moist_air, name, most):
    air = moist_air(enhancement=name)
    within = air("enhancement_factor", temperature=293.15, pressure=most)
    assert not air.faults()
    assert air("enhancement_factor", temperature=293.15, pressure=1.01 * most) > within
    assert air.faults() == {("pressure", f'enhancement="{name}"', True)}
    air("mixing_ratio", specific_humidity=0.01, pressure=1.01 * most)  # It takes no factor.
    assert not air.faults()


@pytest.mark.parametrize(
    ("terms", "hottest"),
    [
        (virial._FACTOR["liquid"], 623),
        (virial._FACTOR["ice"], 373),
        (virial._VOLUME, 1000),
        (virial._ENTHALPY, 1000),
    ],
)
def test_hardly_a_cell_of_its_tables_is_missed(terms, hottest):
    table, kelvin = terms._table, np.linspace(130, hottest, 20_000)
    _, rows = table.look_up(kelvin)
    assert (rows[:, 1] == 0).mean() < 1e-3
