"""The options that say what the numbers of moist air mean, and their record in a result."""

import pint
import pytest
import xarray as xr

import psat_plugin as pp

Q = pint.UnitRegistry().Quantity
AIR = {"temperature": "30 degC", "pressure": "1000 hPa"}


def variable(value, unit, **attrs):
    return xr.DataArray([float(value)], dims="time", attrs={"units": unit, **attrs})


@pytest.fixture
def room():
    return xr.Dataset({"tas": variable(30, "degC"), "ps": variable(1000, "hPa")})


@pytest.mark.parametrize("btu", ["30 Btu/lb", "30 BTU/lbm_da", Q(30, "Btu/lb"), Q(30, "Btu_it/lb")])
def test_btu_per_pound_has_no_default_datum(btu):
    with pytest.raises(pp.ArgumentError, match="two usual zeros") as caught:
        pp.mixing_ratio(enthalpy=btu, **AIR)
    assert [dict(r.options) for r in caught.value.remedies] == [{"datum": "IP"}, {"datum": "SI"}]
    with pytest.raises(pp.ArgumentError, match="two usual zeros"):
        pp.enthalpy(dewpoint="5 degC", **AIR, to="Btu/lb")


def test_a_datum_that_would_move_the_inputs_zero_is_not_advised():
    with pytest.raises(pp.ArgumentError, match="input too") as caught:
        pp.air(enthalpy="60 kJ/kg", **AIR, to="IP")
    assert [dict(remedy.options) for remedy in caught.value.remedies] == [{"datum": "SI"}]


@pytest.mark.parametrize(
    ("option", "words"),
    [
        ({"datum": "metric"}, "'SI' or 'IP'"),
        ({"psychrometer": "asman"}, "Did you mean 'assmann'"),
        ({"psychrometer": 0.0665}, "kPa/K"),
        ({"psychrometer": float("nan")}, "No psychrometer"),
        ({"psychrometer": Q(1, "m")}, "one coefficient"),
        ({"psychrometer": [6e-4, 7e-4]}, "one coefficient"),
        ({"enhancement": True}, "'virial'"),
    ],
    ids=str,
)
def test_an_option_that_is_none_of_ours(option, words):
    with pytest.raises(pp.ArgumentError, match=words):
        pp.enthalpy(wet_bulb="20 degC", **AIR, **option)


def test_a_pressure_that_cancels_may_be_left_out(room):
    state = {"temperature": "30 degC", "mixing_ratio": "20 g/kg"}
    assert pp.enthalpy(**state).m == pytest.approx(1006 * 30 + 20 * (2501 + 1.86 * 30))
    ds = room.drop_vars("ps").assign(mr=variable(20, "g/kg"))
    assert ds.psat.specific_humidity().item() == pytest.approx(0.02 / 1.02)
    for more in ({"enhancement": "virial"}, {"at_pressure": "2 bar"}):
        with pytest.raises(pp.VariableError, match="needs the pressure"):
            pp.enthalpy(**state, **more)
    with pytest.warns(pp.InputWarning, match="g/kg"):
        pp.enthalpy(temperature="30 degC", mixing_ratio="7 kg/kg")


@pytest.mark.parametrize(
    ("name", "made", "read", "fix"),
    [
        ("enthalpy", {"datum": "IP"}, {}, {"datum": "IP"}),
        ("enthalpy", {}, {"datum": "IP"}, {"datum": "SI"}),
        ("enthalpy", {"enhancement": "virial"}, {}, {"enhancement": "virial"}),
        ("wet_bulb", {"psychrometer": 8e-4}, {}, {"psychrometer": "0.0008"}),
        ("wet_bulb", {}, {"psychrometer": "sprung"}, {"psychrometer": None}),
        ("degree_of_saturation", {"phase": "auto"}, {}, {"input_phase": "auto"}),
        ("dewpoint", {"at_pressure": "1.5 bar"}, {}, {"pressure": "150000 Pa"}),
    ],
    ids=str,
)
def test_our_result_read_back_under_another_convention(room, name, made, read, fix):
    result = getattr(room.psat, name)(mixing_ratio="15 g/kg", **made)
    stored = room.assign({name: result})
    with pytest.warns(pp.InputWarning, match="as it was meant") as caught:
        stored.psat.mixing_ratio(**read)
    assert [dict(remedy.options) for remedy in caught[0].message.remedies] == [fix]
    assert stored.psat.mixing_ratio(**read | fix).item() == pytest.approx(0.015)


def test_only_the_conventions_that_bear_on_a_result_are_recorded(room):
    ds = room.assign(rh=variable(50, "%"), line=variable(0.5, "barg"))
    options = {"datum": "IP", "psychrometer": "Assmann"}
    assert ds.psat.dewpoint(**options).attrs.keys().isdisjoint({*options, "at_pressure"})
    assert ds.psat.enthalpy(**options).attrs["datum"] == "IP"
    assert ds.psat.wet_bulb(**options).attrs["psychrometer"] == "assmann"
    assert ds.psat.dewpoint(at_pressure="line").attrs["at_pressure"] == "line"


@pytest.mark.parametrize("name", ["relative_humidity", "rhmax"])
def test_a_days_humidity_of_our_own_is_held_to_the_phase_that_it_has(name):
    dewpoint, day = xr.DataArray([-16.0], attrs={"units": "degC"}), ("-15 degC", "-5 degC")
    over_liquid, over_ice = (
        pp.relative_humidity(temperature="-10 degC", dewpoint=dewpoint, phase=phase)
        for phase in ("liquid", "ice")
    )
    pp.daily_vpd(*day, **{name: over_liquid})
    with pytest.warns(pp.InputWarning, match='computed with phase="ice"') as told:
        pp.daily_vpd(*day, **{name: over_ice})
    pp.daily_vpd(*day, **{name: over_ice}, **told[0].message.remedies[0].options)
