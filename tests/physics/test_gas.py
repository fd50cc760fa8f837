"""The volume, density and enthalpy of moist air, ideal and real, and the pressure aloft."""

import math
import pickle

import numpy as np
import pytest
from CoolProp.HumidAirProp import HAPropsSI
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._engine import program

REAL = {"formulation": "iapws95", "phase": "auto", "enhancement": "virial"}
ICE_POINT, BTU_PER_POUND = 273.15, 2326


def test_absolute_humidity_is_the_ideal_gas_density(convert):
    found = convert("absolute_humidity", vapor_pressure=1000, temperature=300)
    assert found == pytest.approx(1000 * 0.018015 / (8.3145 * 300), rel=3e-5)


def test_the_virtual_temperature_is_that_of_dry_air_as_dense(moist_air):
    air, state = moist_air(), {"temperature": 303.15, "pressure": 95461, "mixing_ratio": 0.02}
    virtual = air("virtual_temperature", **state)
    assert virtual == pytest.approx(303.15 * (1 + 0.02 / 0.621945) / 1.02)
    dry = air("density", temperature=virtual, pressure=95461, mixing_ratio=0)
    assert dry == pytest.approx(air("density", **state))


def test_the_handbooks_example_convert():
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


@pytest.mark.parametrize("enhancement", [None, "virial"])
def test_the_handbooks_example_in_both_systems_of_units(moist_air, enhancement):
    air = moist_air("ashrae", enhancement=enhancement)
    state = {"temperature": 313.15, "wet_bulb": 293.15, "pressure": 101325}
    assert air("mixing_ratio", **state) == pytest.approx(0.0065, abs=1e-4)
    assert air("dew_or_frost_point", **state) - ICE_POINT == pytest.approx(7, abs=0.6)
    assert air("specific_volume", **state) == pytest.approx(0.896, abs=1e-3)
    assert air("enthalpy", **state) == pytest.approx(56.7e3, abs=200)
    air = moist_air("ashrae", enhancement=enhancement, datum="IP")
    state = {"temperature": 559.67 / 1.8, "wet_bulb": 524.67 / 1.8, "pressure": 101325}
    assert air("mixing_ratio", **state) == pytest.approx(0.00523, abs=5e-5)
    # The Handbook reads 29.80 off its chart. Its own equations, in PsychroLib, give 29.736.
    expected = pytest.approx(29.80, abs=0.05) if enhancement else pytest.approx(29.736, abs=0.016)
    assert air("enthalpy", **state) / BTU_PER_POUND == expected


@pytest.mark.parametrize(("datum", "kelvin"), [("SI", ICE_POINT), ("IP", 459.67 / 1.8)])
def test_real_dry_air_has_no_enthalpy_at_the_datum(moist_air, datum, kelvin):
    air = moist_air(enhancement="virial", datum=datum)
    assert abs(air("enthalpy", temperature=kelvin, pressure=101325, mixing_ratio=0)) < 1.2


@pytest.mark.parametrize("enhancement", [None, "virial"])
@pytest.mark.parametrize("datum", ["SI", "IP"])
def test_dry_airs_enthalpy_gives_dry_air_and_less_gives_none(states, moist_air, enhancement, datum):
    air, state = moist_air(enhancement=enhancement, datum=datum), states()
    del state["relative_humidity"]
    dry = air("enthalpy", **state, mixing_ratio=0)
    assert (air("mixing_ratio", **state, enthalpy=dry * (1 + 2e-16)) == 0).all()
    assert np.isnan(air("mixing_ratio", **state, enthalpy=dry - 1)).all()


@pytest.mark.parametrize(
    ("kelvin", "b", "c"),
    [(200, -3.92722567e-5, 2.27113063e-9), (400, 6.03953176e-6, 1.62604635e-9)],
)
def test_dry_air_has_the_virial_coefficients_of_g11_15s_table_7(convert, kelvin, b, c):
    dry = {"temperature": kelvin, "pressure": 2e6, "mole_fraction": 0}
    z = convert("density", **dry) / convert("density", **dry, enhancement="virial")
    moles = 2e6 / (z * 8.314462618 * kelvin)
    assert z == pytest.approx(1 + b * moles + c * moles**2, abs=1e-9)


def test_the_volume_gives_the_fugacity_of_g11_15s_table_8(convert):
    """ln φ is the integral over ln P of the water's partial compressibility, less 1.

    This is the table's thinnest vapour, where it does not matter that its series is cut short.
    """
    x = 0.1
    nodes, weights = np.polynomial.legendre.leggauss(8)
    pressure = 5e3 * (nodes + 1)

    def z(share):
        state = {"temperature": 300, "pressure": pressure, "mole_fraction": share}
        return convert("density", **state) / convert("density", **state, enhancement="virial")

    partial = z(x) + (1 - x) * (z(x + 1e-4) - z(x - 1e-4)) / 2e-4
    fugacity = x * 1e4 * np.exp(5e3 * weights @ ((partial - 1) / pressure))
    assert fugacity / 1e6 == pytest.approx(0.000998917199, rel=1e-7)


def test_the_real_gas_is_coolprops(states, convert):
    state = states(400, 213.15, 363.15, humidities=(0.05, 0.99))
    rh = 100 * state.pop("relative_humidity")

    def both(ours, theirs):
        expected = HAPropsSI(
            theirs, "T", state["temperature"], "P", state["pressure"], "R", rh / 100
        )
        return convert(ours, **state, relative_humidity=rh, **REAL), expected

    assert_allclose(*both("mole_fraction", "psi_w"), 200e-6)
    assert_allclose(*both("specific_volume", "Vda"), 200e-6)
    ours, theirs = both("dew_or_frost_point", "Tdp")
    away = abs(theirs - 273.16) > 0.2
    assert_allclose(ours[away], theirs[away], 0, 0.01)


@pytest.mark.parametrize(
    ("wanted", "names"),
    [
        ("dew_or_frost_point", ["temperature", "relative_humidity"]),
        ("wet_bulb", ["temperature", "enthalpy"]),
        ("density", ["temperature", "absolute_humidity"]),
        ("dry_bulb", ["dew_or_frost_point", "enthalpy"]),
    ],
)
def test_the_real_gas_has_the_same_bits_in_every_way(states, moist_air, wanted, names, monkeypatch):
    air, state = moist_air(enhancement="virial"), states()
    inputs = {name: state[name] if name in state else air(name, **state) for name in names}
    inputs["pressure"] = state["pressure"]
    monkeypatch.setattr(program.compiler, "price", math.inf)
    expected = air(wanted, **inputs)
    monkeypatch.setattr(program.compiler, "price", -math.inf)
    assert air(wanted, **inputs).tobytes() == expected.tobytes()
    assert not program.compiler.failure
    plan = pickle.loads(pickle.dumps(air.plan))
    assert plan.recording is air.plan.recording
    rows = np.transpose([inputs[name] for name in plan.units]).tolist()
    assert [plan.recording.program.on_floats(row)[0] for row in rows] == expected.tolist()


def test_the_handbooks_standard_atmosphere():
    found = pp.pressure_at_altitude([-500, 500, 1000, 4000, 10_000], units="m")
    assert_allclose(found, [107478, 95461, 89875, 61640, 26436], 0, 1)
    with pytest.warns(pp.RangeWarning, match="11 km"):
        assert np.isnan(pp.pressure_at_altitude("40000 ft"))
    with pytest.raises(pp.UnitError, match="'ft'"):
        pp.pressure_at_altitude(1000)
