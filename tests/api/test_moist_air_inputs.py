"""The units, keywords, metadata and search of the measures that engineers use."""

import inspect
import warnings

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr

import psat_plugin as pp
from psat_plugin._quantities.catalogue import MEASURES, RESULTS

OF_AIR = {name: record for name, record in RESULTS.items() if record.is_in_state}
Q = pint.UnitRegistry().Quantity
AIR = {"temperature": "30 degC", "pressure": "1000 hPa"}
FUNCTIONS = [*OF_AIR, "dry_bulb"]


def variable(value, unit, **attrs):
    return xr.DataArray([float(value)], dims="time", attrs={"units": unit, **attrs})


@pytest.fixture
def room():
    return xr.Dataset({"tas": variable(30, "degC"), "ps": variable(1000, "hPa")})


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


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_keyword_is_shown_and_described(name, room):
    for function in (getattr(pp, name), getattr(room.psat, name)):
        keywords = set(inspect.signature(function).parameters) - {"options"}
        assert keywords >= {*MEASURES, "pressure", "datum", "psychrometer", "units"}
        assert ("temperature" in keywords) == (name != "dry_bulb")
        described = [
            line.split(" : ")[0] for line in function.__doc__.splitlines() if " : " in line
        ]
        assert set(", ".join(described).split(", ")) == keywords
        with pytest.raises(TypeError, match=rf"^{name}\(\) got an .* 'dew_point'.*'dewpoint'"):
            function(dew_point="5 degC")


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


@pytest.mark.parametrize(
    ("name", "unit", "attrs", "outcome"),
    [
        ("x", "ppmv", {"standard_name": "mole_fraction_of_water_vapor_in_air"}, "taken"),
        ("x", "ppmv", {"long_name": "Water vapour mole fraction"}, "taken"),
        ("H2O_mole_fraction", "ppmv", {}, "taken"),
        ("mole_fraction", "ppmv", {}, "warned"),
        ("xH2O", "ppmv", {}, "warned"),
        ("x", "ppmv", {}, "refused"),
        ("co2", "ppm", {"long_name": "CO2 mole fraction"}, "refused"),
        ("CH4_mole_fraction", "ppm", {}, "refused"),
        ("C2H6_mole_fraction", "ppm", {}, "refused"),
        ("x", "ppm", {"long_name": "H2 mole fraction"}, "refused"),
        ("x", "ppm", {"long_name": "mole fraction of methane"}, "refused"),
        ("x", "ppm", {"standard_name": "mole_fraction_of_carbon_dioxide_in_air"}, "refused"),
        ("x", "ppm", {"long_name": "mole fraction of water vapor in dry air"}, "taken"),
        ("H2O_MIXING_RATIO", "mmol/mol", {}, "taken"),
        ("x", "ppmv", {"long_name": "water vapor volume mixing ratio"}, "taken"),
        ("h", "kJ/kg", {"long_name": "Outdoor air enthalpy"}, "taken"),
        ("enthalpy", "kJ/kg", {}, "warned"),
        ("h", "kJ/kg", {"long_name": "dry air enthalpy"}, "warned"),
        ("steam_enthalpy", "kJ/kg", {}, "refused"),
        ("h", "kJ/kg", {"long_name": "specific enthalpy of refrigerant"}, "refused"),
        ("h", "kJ/kg", {"long_name": "water enthalpy"}, "refused"),
        ("cape", "J/kg", {}, "refused"),
        ("sr", "%", {"long_name": "soil degree of saturation"}, "refused"),
        ("Dew/frost point", "degF", {}, "taken"),
    ],
    ids=str,
)
def test_only_the_airs_own_humidity_is_taken_silently(room, name, unit, attrs, outcome):
    ds = room.assign({name: variable(50, unit, **attrs)})
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            assert name in ds.psat.vapor_pressure().attrs["input_variables"]
            found = "warned" if caught else "taken"
        except pp.VariableError:
            found = "refused"
    assert found == outcome


def test_the_engineers_measures_rank_after_the_usual_ones(room):
    x = variable(1, "%", standard_name="mole_fraction_of_water_vapor_in_air")
    ds = room.assign(x=x, rhmax=variable(50, "%"))
    with pytest.warns(pp.InputWarning, match="maximum"):
        assert ds.psat.vapor_pressure().attrs["input_variables"] == "tas rhmax"


@pytest.mark.parametrize("name", OF_AIR)
def test_every_container_has_every_quantity(room, name, no_computing):
    given = "dewpoint" if name == "vapor_pressure" else "vapor_pressure"
    value, unit = (10, "degC") if given == "dewpoint" else (5, "hPa")
    options = {"formulation": "murphy_koop2005"}
    expected = getattr(pp, name)(**AIR, **{given: f"{value} {unit}"}, **options).m
    ds = room.assign({given: variable(value, unit)})
    frame = pd.DataFrame({f"{key} ({x.units})": x.values for key, x in ds.items()})
    with no_computing():
        lazy = getattr(ds.astype("f4").chunk().psat, name)(**options)
    assert (lazy.name, lazy.dtype) == (name, np.float32)
    assert lazy.values == pytest.approx([expected], rel=1e-6)
    assert getattr(frame.psat, name)(**options).tolist() == [expected]
    tree = getattr(xr.DataTree.from_dict({"a": ds}).psat, name)(**options)
    assert tree["a"][name].item() == expected


def test_at_another_pressure_a_measure_is_found_for_itself(room):
    ds = room.assign(rh=variable(40, "%"))
    assert ds.psat.relative_humidity(at_pressure="500 hPa").item() == pytest.approx(20)


def test_the_search_finds_a_pair_that_fixes_the_dry_bulb(room):
    names = ["dewpoint", "mixing_ratio", "wet_bulb"]
    logged = {name: getattr(room.psat, name)(relative_humidity="50 %") for name in names}
    ds = room.drop_vars("tas").assign(logged)
    result = ds.psat.dry_bulb(to="degC")
    assert result.attrs["input_variables"] == "ps dewpoint wet_bulb"
    assert result.item() == pytest.approx(30)
    with pytest.raises(pp.VariableError, match="two measures"):
        ds.drop_vars("wet_bulb").psat.dry_bulb()
    with pytest.raises(pp.VariableError, match="do not fix"):
        ds.psat.dry_bulb(dewpoint="dewpoint", mixing_ratio="mixing_ratio")
