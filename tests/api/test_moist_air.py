"""`MoistAir`: its attributes, their containers and their units."""

import copy
import pickle

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

ROOM = {"temperature": "21 degC", "relative_humidity": "20 %", "pressure": "1 atm"}
NAMES = [*pp.air(**ROOM), "dewpoint_depression", "dry_mole_fraction"]
ureg = pint.UnitRegistry()
Q = ureg.Quantity
SYSTEMS = {
    "SI": (Q(30, "degC"), Q(101.325, "kPa"), Q(2, "kg/s")),
    "IP": (Q(86, "degF"), Q(14.696, "psi"), Q(15873.3, "lb/hour")),
}


@pytest.mark.parametrize("name", NAMES[2:])
def test_an_attribute_is_its_functions_result(name):
    found = getattr(pp.MoistAir(**ROOM), name)
    expected = getattr(pp, name)(**ROOM)
    assert (found.units, found.m) == (expected.units, pytest.approx(expected.m, rel=1e-14))


@pytest.mark.parametrize("system", SYSTEMS)
def test_every_attribute_multiplies_by_a_flow_to_the_right_unit(system):
    temperature, pressure, flow = SYSTEMS[system]
    state = pp.MoistAir(
        temperature=temperature, pressure=pressure, relative_humidity=Q(50, "%"), to=system
    )
    for each in (state, state.at(temperature="13 degC"), pp.mix([state, state], [flow, "1 kg/s"])):
        for name in (*NAMES, "condensate", "latent_heat", "saturation_mixing_ratio", "psat"):
            assert getattr(each, name)._REGISTRY is ureg, name
    # The Handbook's equations at 30 °C and 50 %: 64.22 kJ/kg, 13.31 g/kg and 0.8772 m³/kg.
    zero = 17.864 * (system == "IP")
    assert (state.enthalpy * flow).m_as("kW") == pytest.approx(2 * (64.22 + zero), abs=0.01)
    assert (state.mixing_ratio * flow).m_as("g/s") == pytest.approx(26.63, abs=0.01)
    assert (state.specific_volume * flow).m_as("m**3/s") == pytest.approx(1.7543, abs=2e-4)
    assert (flow * (1 + state.mixing_ratio) / state.density).m_as("m**3/s") == pytest.approx(
        1.7543, abs=2e-4
    )
    assert (state.condensate * flow).m_as("g/s") == 0
    assert state.wet_bulb.units == temperature.units


def test_each_container_comes_back(no_computing):
    units = {"temperature": "degC", "relative_humidity": "%", "pressure": "bar"}
    series = pd.Series([30.0, 25], ["a", "b"])
    lazy = xr.DataArray(series.astype("f4"), dims="x", attrs={"units": "degC"}).chunk()
    expected = pp.enthalpy(temperature=[13, 13], relative_humidity=100, pressure=1, units=units)
    for given, kind in [
        (30, float),
        ([30, 25], np.ndarray),
        (series, pd.Series),
        (lazy, xr.DataArray),
    ]:
        with no_computing():
            state = pp.MoistAir(temperature=given, relative_humidity=80, pressure=1, units=units)
            cooled = pp.mix([state.at(temperature=13).drained()] * 2, [1, 2])
            assert type(state.enthalpy) is type(cooled.enthalpy) is kind
            assert "enthalpy" in repr(cooled)
        assert_allclose(cooled.enthalpy, expected, rtol=2e-6)
    assert cooled.enthalpy.chunks
    assert cooled.enthalpy.x.values.tolist() == ["a", "b"]


def test_it_never_changes():
    celsius = np.array([20.0, 30.0])
    state = pp.MoistAir(temperature=celsius, dewpoint=10, units="degC")
    celsius[:] = 0
    assert state.temperature.tolist() == [293.15, 303.15]
    assert np.shares_memory(state.vpd, state.vpd)  # It is computed once.
    with pytest.raises(ValueError, match="read-only"):
        state.vpd[0] = 0
    with pytest.raises(AttributeError, match="never changes"):
        state.temperature = 5
    for twin in (copy.copy(state), pickle.loads(pickle.dumps(state))):
        assert_allclose(twin.relative_humidity, state.relative_humidity, rtol=0)


@pytest.mark.parametrize(("option", "coefficient"), [("units", 7.01e-4), ("to", 7.02e-4)])
def test_a_dict_that_is_used_again_changes_neither_this_state_nor_the_next(option, coefficient):
    def options():
        return {"units": {"temperature": "degC", "wet_bulb": "degC"}, "to": {"wet_bulb": "degC"}}

    given, used = {"wet_bulb": 15.0, "temperature": 20.0, "pressure": "1 atm"}, options()
    given["psychrometer"] = coefficient  # One that no other test has planned for.
    state = pp.MoistAir(**given, **used)
    used[option]["wet_bulb"] = "degF"
    again = pp.MoistAir(**given, **options())
    assert (state.wet_bulb.m, again.wet_bulb.m) == (15, 15)


def test_it_keeps_the_labels_that_its_inputs_had():
    series = pd.Series([30.0, 10.0], ["b", "a"])
    array = xr.DataArray(series.to_numpy(), {"site": ["b", "a"]})
    states = [pp.MoistAir(temperature=x, dewpoint=5, units="degC") for x in (series, array)]
    series.index = array["site"] = ["a", "b"]
    assert [float(state.temperature.loc["a"]) for state in states] == [283.15, 283.15]


def test_it_keeps_the_chunks_that_its_inputs_had():
    celsius = xr.DataArray([30.0, 10.0]).chunk()
    state = pp.MoistAir(temperature=celsius, dewpoint=5, units="degC")
    celsius[0] = 20
    assert state.temperature.values.tolist() == [303.15, 283.15]


@pytest.mark.parametrize(
    "celsius",
    [pd.Series([30.0]), xr.DataArray([30.0]).chunk(), np.ma.MaskedArray([30.0], [False])],
    ids=["Series", "chunks", "masked"],
)
def test_a_change_to_a_result_does_not_reach_the_state(celsius):
    state = pp.MoistAir(temperature=celsius, dewpoint=5, units="degC")
    converted, marked = state.temperature, state.temperature
    converted -= 273.15
    marked[0] = np.ma.masked if np.ma.isMaskedArray(celsius) else 0.0
    assert float(state.temperature[0]) == 303.15


def test_nor_does_a_change_to_its_unit():
    state = pp.MoistAir(temperature=xr.DataArray(30.0), dewpoint=5, units="degC")
    state.temperature.attrs["units"] = "degF"
    assert state.temperature.units == "K"
    room = pp.MoistAir(**ROOM)
    room.temperature.ito("degF")
    assert room.temperature.m == 294.15


def test_it_prints_as_a_table_and_becomes_a_dataset():
    state = pp.MoistAir(**ROOM, to="SI")
    assert ["temperature", "21", "degC"] in map(str.split, repr(state).splitlines())
    xr.testing.assert_identical(state.to_dataset(), pp.air(**ROOM, to="SI"))
    xr.testing.assert_identical(state.to_dataset("degF"), pp.air(**ROOM, to="degF"))
    cold = state.at(temperature="-10 degC")
    table = cold.to_dataset()
    assert (table.condensate.units, table.condensate.item()) == ("g kg-1", cold.condensate.m)
    assert table.enthalpy.item() == cold.enthalpy.m
    assert "condensate" not in cold.drained().to_dataset()


def test_it_takes_readings_as_they_are_and_tells_a_fault_once():
    assert pp.MoistAir(**ROOM | {"relative_humidity": "103 %"}).relative_humidity.m == 103
    with pytest.warns(pp.RangeWarning, match="400 %") as caught:
        state = pp.MoistAir(**ROOM | {"relative_humidity": "5000 %"})
    assert np.isnan(state.dewpoint.m + state.enthalpy.m)
    assert len(caught) == 1


def test_what_it_cannot_give():
    state = pp.MoistAir(temperature="20 degC", dewpoint="10 degC")
    for attempt in (lambda: state.enthalpy, lambda: state.pressure, state.at):
        with pytest.raises(pp.VariableError, match="pressure"):
            attempt()
    with pytest.raises(AttributeError, match="Did you mean 'wet_bulb'"):
        _ = state.wetbulb


@pytest.mark.parametrize(
    "given",
    [
        ROOM,
        {"temperature": "-10 degC", "dewpoint": "-15 degC", "pressure": "1 atm"},
        {"wet_bulb": "-11 degC", "dewpoint": "-15 degC", "pressure": "1 atm"},
    ],
    ids=str,
)
def test_cold_or_dry_air_draws_no_warning_and_under_any_policy_one_at_most(given):
    assert pp.air(**given).to_dataarray().notnull().all()
    pp.air(**given, out_of_range="extrapolate")
    pp.air(**given, out_of_range="nan")
    with pytest.warns(pp.RangeWarning) as caught:
        pp.air(**given, out_of_range="warn")
    assert len(caught) == 1


def test_a_result_that_the_air_lacks_is_nan_in_silence():
    dried = {"temperature": "20 degC", "frostpoint": "-40 degC", "pressure": "7 barg"}
    assert pp.air(**dried, formulation="iapws95").dewpoint.isnull()
    lazy = xr.DataArray([20.0], attrs={"units": "degC"}).chunk()
    assert (
        pp.air(**dried | {"temperature": lazy}, formulation="iapws95").compute().dewpoint.isnull()
    )
    assert np.isnan(pp.MoistAir(**dried, formulation="iapws95").dewpoint)
    assert np.isnan(pp.MoistAir(**ROOM | {"relative_humidity": "0 %"}).dewpoint)


@pytest.mark.parametrize(("enthalpy", "percent"), [(37.15136, 106), (35, np.nan)])
def test_the_mean_of_two_streams_that_make_fog_says_so(enthalpy, percent):
    mean = {"enthalpy": f"{enthalpy} kJ/kg", "mixing_ratio": "9.678226 g/kg", "pressure": "1 atm"}
    with pytest.warns(pp.PsatWarning, match=r"fog.*\.mix") as caught:
        state = pp.air(**mean)
    assert state.relative_humidity.item() == pytest.approx(percent, abs=0.5, nan_ok=True)
    assert ["units" in str(each.message) for each in caught] == [False]


def test_two_measures_without_a_dry_bulb_are_sent_to_it():
    two = {"wet_bulb": "15 degC", "relative_humidity": "50 %", "pressure": "1 atm"}
    with pytest.raises(pp.VariableError, match=r"MoistAir\(...\).mixing_ratio"):
        pp.mixing_ratio(**two)
    state = pp.MoistAir(**two)
    assert pp.wet_bulb(
        temperature=state.dry_bulb, mixing_ratio=state.mixing_ratio, pressure="1 atm"
    ).m == pytest.approx(288.15)


def test_inch_pound_units_have_their_own_zero():
    """The Handbook's room: 75 °F and 50 % have 28.1 Btu/lb."""
    room = {"temperature": "75 degF", "relative_humidity": "50 %", "pressure": "14.696 psi"}
    state = pp.air(**room, to="IP")
    assert (state.enthalpy.item(), state.enthalpy.datum) == (pytest.approx(28.1, abs=0.05), "IP")
    assert pp.enthalpy(**room, to="IP").m == state.enthalpy
    back = pp.air(
        enthalpy=state.enthalpy, mixing_ratio=state.mixing_ratio, pressure="1 atm", to="IP"
    )
    assert back.temperature == pytest.approx(75)
    with pytest.raises(pp.ArgumentError, match="holds for the input too"):
        pp.air(temperature="75 degF", enthalpy="47 kJ/kg", pressure="1 atm", to="IP")


@pytest.mark.parametrize(("own", "asked"), [("IP", "SI"), ("SI", "IP"), ("IP", "kJ/kg")])
def test_a_dataset_has_the_zero_that_its_own_units_imply(own, asked):
    state, expected = pp.MoistAir(**ROOM, to=own), pp.air(**ROOM, to=asked).enthalpy
    for each in (state, state.at(), pp.mix([state, state], [1, 2])):
        found = each.to_dataset(asked).enthalpy
        assert (found.item(), found.datum) == (pytest.approx(expected.item()), expected.datum)
    assert pp.MoistAir(**ROOM, to=own, datum="IP").to_dataset(asked).enthalpy.datum == "IP"


def test_steam_offers_a_wider_curve_first():
    with pytest.warns(pp.RangeWarning) as caught:
        pp.tsat("10 barg")
    assert caught[0].message.remedies[0].options == {"formulation": "iapws95"}


def test_the_handbooks_names_lead_to_ours(psat):
    room = pp.MoistAir(temperature="20 degC", mixing_ratio="7 g/kg", pressure="1 atm")
    assert room.humidity_ratio.m_as("g/kg") == pytest.approx(7)
    with pytest.raises(TypeError, match="Did you mean 'temperature'"):
        pp.MoistAir(dry_bulb="20 degC", relative_humidity="50 %")
    told = psat("air", "--dry-bulb", "20 degC", status=2).stderr
    assert "--temperature" in told
    assert "--wet-bulb" not in told


@pytest.mark.parametrize("call", [pp.MoistAir, pp.air, pp.wet_bulb])
def test_an_altitude_leads_to_its_pressure(call):
    with pytest.raises(TypeError, match=rf"^{call.__name__}\(\) got .*pressure_at_altitude"):
        call(temperature="20 degC", relative_humidity="50 %", altitude="1600 m")
