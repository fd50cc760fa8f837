"""`air` and ``psat air``."""

import json

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._quantities.catalogue import RESULTS

OF_AIR = {name: record for name, record in RESULTS.items() if record.is_in_state}
AIR = {"temperature": "30 degC", "relative_humidity": "50 %", "pressure": "1 atm"}
TYPED = [word for name, value in AIR.items() for word in (f"--{name.replace('_', '-')}", value)]
#: Half of the steam tables' pressure at 20 °C, and its mixing ratio at 1 bar.
HALF = 2339.26 / 2
RATIO = 0.621945 * HALF / (1e5 - HALF)


@pytest.fixture
def station():
    columns = {"tas": ([20.0, 30], "degC"), "hurs": ([60.0, 50], "%"), "ps": ([990.0, 1e3], "hPa")}
    variables = {name: ("time", x, {"units": unit}) for name, (x, unit) in columns.items()}
    return xr.Dataset(variables, {"time": [1, 2]})


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"enhancement": "virial", "datum": "IP", "psychrometer": "sprung", "scale": "IPTS-68"},
        {"at_pressure": "0.5 barg"},
    ],
    ids=str,
)
def test_each_variable_is_its_functions_result(options):
    state = pp.air(**AIR, **options)
    assert set(state) == {"temperature", "pressure", *OF_AIR}
    for name in OF_AIR.keys() - {"frostpoint"}:
        assert state[name].item() == pytest.approx(getattr(pp, name)(**AIR, **options).m, 1e-14)
    assert np.isnan(state.frostpoint)
    assert state.pressure == (151325 if "at_pressure" in options else 101325)
    assert state.psat.enthalpy(
        **{k: x for k, x in options.items() if k != "at_pressure"}
    ).item() == (pytest.approx(state.enthalpy.item()))


@pytest.mark.parametrize("pair", [("wet_bulb", "dewpoint"), ("enthalpy", "relative_humidity")])
def test_two_measures_give_the_same_state(pair):
    state = pp.air(**AIR)
    given = {name: state[name].item() for name in (*pair, "pressure")}
    found = pp.air(**given, units={name: state[name].units for name in given})
    xr.testing.assert_allclose(found, state, rtol=1e-8)
    assert all(found[name] == value for name, value in given.items())
    xr.testing.assert_allclose(state[[*pair, "pressure"]].psat.air(), state, rtol=1e-8)


def test_without_a_pressure_it_gives_what_needs_none(station):
    expected = {"temperature", "relative_humidity", "vapor_pressure", "absolute_humidity", "vpd"}
    expected |= {"dewpoint", "frostpoint", "dew_or_frost_point"}
    assert set(pp.air(temperature="5 degC", dewpoint="1 degC")) == expected
    assert set(station.drop_vars("ps").psat.air()) == expected


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({}, "got none"),
        ({"dewpoint": "5 degC", "pressure": "1 atm"}, "temperature="),
        ({**AIR, "dewpoint": "5 degC"}, "contradict"),
        ({"dewpoint": "5 degC", "vapor_pressure": "9 hPa"}, "do not fix"),
        ({"temperature": "9 degC", "wet_bulb": "5 degC"}, "needs the pressure"),
    ],
    ids=str,
)
def test_inputs_that_do_not_fix_one_state(given, words):
    with pytest.raises(pp.VariableError, match=words):
        pp.air(**given)


def test_units_of_the_results():
    def units(to):
        return {name: x.units for name, x in pp.air(**AIR, to=to, datum="IP").items()}

    usual = units(None)
    changed = dict(units(["barg", "hPa", "1", "g/kg_da", "ppmv"]).items() - usual.items())
    assert changed == {
        "pressure": "barg", "vapor_pressure": "hPa", "vpd": "hPa", "relative_humidity": "1",
        "degree_of_saturation": "1", "mixing_ratio": "g kg-1", "mole_fraction": "ppmv",
    }  # fmt: skip
    assert units({"dewpoint": "degF"}) == usual | {"dewpoint": "degF"}
    assert units(["inHg", "IP"]).items() >= {"pressure": "inHg", "wet_bulb": "degF"}.items()
    for wrong in ("m/s", ["degC", "degF"], {"dew": "K"}):
        with pytest.raises(pp.UnitError):
            units(wrong)


def test_every_container(station, no_computing):
    expected = station.psat.air()
    with no_computing():
        lazy = station.astype("f4").chunk().psat.air()
    assert {(x.dtype, x.dims) for x in lazy.values()} == {(np.dtype("f4"), ("time",))}
    xr.testing.assert_allclose(lazy.compute(), expected)
    frame = station.to_pandas().rename(columns=lambda name: f"{name} ({station[name].units})")
    xr.testing.assert_equal(frame.psat.air(), expected)
    tree = xr.DataTree.from_dict({"a": station}).psat.air()
    xr.testing.assert_equal(tree["a"].to_dataset(), expected)

    Q = pint.UnitRegistry().Quantity
    masked = np.ma.masked_equal([0, 30], 0)
    for t in (
        Q(masked, "degC"),
        masked,
        pd.Series([None, 30], pd.MultiIndex.from_arrays([[1, 2]] * 2)),
    ):
        found = pp.air(**AIR | {"temperature": t}, units={"temperature": "degC"})
        assert_allclose(found.enthalpy, [np.nan, pp.enthalpy(**AIR).m])
        assert found.enthalpy.dims == ("point",)


def test_an_input_keeps_its_own_scale(station):
    old = xr.DataArray(
        [10.0, 15], dims="time", attrs={"units": "degC", "reference_scale": "IPTS-68"}
    )
    state = station.psat.air(dewpoint=old, to="degC")
    assert (state.dewpoint.reference_scale, state.temperature_scale) == ("IPTS-68", "ITS-90")
    assert_allclose(state.dew_or_frost_point, old.psat.to_scale("ITS-90"))


def test_each_fault_is_told_once():
    with pytest.warns(pp.RangeWarning) as caught:
        dryer = pp.air(temperature="180 degC", mixing_ratio="50 g/kg", pressure="1 atm")
    assert [str(each.message).count("iapws95") for each in caught] == [1]
    assert np.isnan(dryer.relative_humidity)
    assert dryer.enthalpy == pytest.approx(1006 * 180 + 50 * (2501 + 1.86 * 180))
    with pytest.warns(pp.InputWarning, match="four times") as caught:
        pp.air(temperature="20 degC", dewpoint="60 degC")
    assert len(caught) == 1
    with pytest.warns(pp.RangeWarning, match="400 %") as caught:
        pp.air(temperature="20 degC", relative_humidity="5000 %")
    assert len(caught) == 1


def test_the_command_prints_the_state(psat):
    state = pp.air(**AIR, to="degC")
    shown = json.loads(psat("air", *TYPED, "--to", "degC", "--json").stdout)
    assert list(shown) == list(state)
    assert shown["wet_bulb"] == {"value": state.wet_bulb.item(), "units": "degC"}
    assert shown["frostpoint"]["value"] is None
    assert ["density", "1.1552", "kg", "m-3"] in map(
        str.split, psat("air", *TYPED).stdout.split("\n")
    )


@pytest.mark.parametrize(
    ("flag", "value"),
    [
        ("--dewpoint", "9.273 degC"),
        ("--dew-or-frost-point", "9.273 degC"),
        ("--vapor-pressure", f"{HALF} Pa"),
        ("--vpd", f"{HALF} Pa"),
        ("--mole-fraction", f"{10 * HALF} ppmv"),
        ("--mixing-ratio", f"{RATIO} kg/kg"),
        ("--specific-humidity", f"{RATIO / (1 + RATIO)} kg/kg"),
        ("--absolute-humidity", f"{HALF / (461.52 * 293.15)} kg/m3"),
        ("--enthalpy", f"{1.006 * 20 + RATIO * (2501 + 1.86 * 20)} kJ/kg"),
        ("--degree-of-saturation", f"{50 * (1e5 - 2 * HALF) / (1e5 - HALF)} %"),
    ],
)
def test_the_command_takes_each_measure(psat, flag, value):
    shown = psat("air", "--temperature", "20C", "--pressure", "1bar", flag, value, "--json")
    assert json.loads(shown.stdout)["relative_humidity"]["value"] == pytest.approx(50, abs=0.005)


def test_the_command_takes_a_frost_point_and_an_enhancement_factor(psat):
    """Over ice at 240 K, Murphy and Koop have 27.272 Pa."""
    words = ["--temperature", "20C", "--pressure", "1000hPa", "--frostpoint", "240K", "--json"]
    words += ["--formulation", "murphy_koop2005"]
    wmo = 1.0016 + 3.15e-6 * 1000 - 0.074 / 1000
    for more, factor in (([], 1), (["--enhancement", "wmo"], wmo)):
        shown = json.loads(psat("air", *words, *more).stdout)
        assert shown["vapor_pressure"]["value"] == pytest.approx(27.272 * factor, abs=0.001)


def test_the_commands_uncertainty_is_the_budgets(psat):
    u = {"temperature": "0.05 K", "relative_humidity": "1 %"}
    words = ["--uncertainty", "temperature=0.05 K", "--uncertainty", "relative-humidity=1 %"]
    shown = json.loads(psat("air", *TYPED, *words, "--json").stdout)
    for name in ("dewpoint", "enthalpy"):
        budget = pp.budget(name, u=u, **AIR)
        assert shown[name]["uncertainty"] == pytest.approx(budget.uncertainty.item())
        assert shown[name]["not_included"] == budget.not_included
    assert shown["temperature"]["uncertainty"] == pytest.approx(0.05)
    assert shown["relative_humidity"]["uncertainty"] == pytest.approx(1)


def test_the_commands_uncertainty_goes_through_a_dry_bulb_that_is_found(psat):
    given = ["--enthalpy", "60 kJ/kg", "--mixing-ratio", "10 g/kg", "--pressure", "1 atm"]
    shown = json.loads(psat("air", *given, "--uncertainty", "enthalpy=1 kJ/kg", "--json").stdout)
    kelvin = 1 / (1.006 + 0.0186)
    assert shown["temperature"]["uncertainty"] == pytest.approx(kelvin, 1e-5)
    slope = pp.slope(shown["temperature"]["value"], units="K")
    assert shown["vpd"]["uncertainty"] == pytest.approx(slope * kelvin, 1e-5)


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["--temperature", "30", "--dewpoint", "5C"], "has no unit"),
        (["--dewpoint", "-5 C"], '--temperature "20 degC"'),
        (["--temperature", "30C", "--wet-bulb", "2C", "--pressure", "1atm"], "No air"),
        (["--temperature", "303C", "--relative-humidity", "50%"], "iapws95"),
        ([*TYPED, "--to", "Btu/lb"], "--datum IP"),
        ([*TYPED, "--uncertainty", "dewpoint=1 K"], "the inputs are"),
    ],
    ids=str,
)
def test_the_command_says_what_is_wrong(psat, words, told):
    assert told in psat("air", *words, status=1).stderr


def test_the_command_draws_the_chart(psat, tmp_path):
    psat("air", *TYPED, "--to", "degF", "--plot", "air.svg")
    assert "Dry bulb (°F)" in (tmp_path / "air.svg").read_text("utf-8")
    psat("air", *TYPED, "--plot", "air.svg", status=1)
