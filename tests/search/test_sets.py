"""The inputs are the best set that is complete, and of one air and one moment."""

import gc
import weakref

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._search.ranking import Ranking

COLD = {"out_of_range": "extrapolate"}
ON_LEVELS = {"dims": ("level", "x")}


def test_an_rh_serves_where_q_lacks_its_pressure(dataset):
    ds = dataset(t2m=(280, "K"), rh=(50, "%"), q=(0.003, "kg/kg"))
    assert_allclose(ds.psat.dewpoint(**COLD), 270.3, atol=0.05)
    assert ds.psat.dewpoint(pressure="1030 hPa", **COLD).input_variables == "t2m pressure q"
    assert "Found no pressure" in ds.rename(rh="abc").psat.inputs("dewpoint").attrs["error"]


def test_the_temperature_that_has_partners_is_taken(dataset):
    ds = dataset(t=(250, "K", ON_LEVELS), t2m=(298.15, "K"), r2=(50, "%"))
    assert_allclose(ds.psat.vpd(), 1585, atol=0.05)
    assert "could be" in ds.psat.inputs().attrs["error"]


def test_a_word_that_two_vague_names_share_displaces_no_air_temperature(dataset):
    soil = {"Temp suelo": (10, "degC"), "Humedad suelo": (30, "%")}
    with pytest.raises(pp.VariableError, match="goes with 'Tair'"):
        dataset(Tair=(25, "degC"), **soil).psat.vpd()


@pytest.mark.parametrize("select", [{}, {"level": 1}])
def test_levels_in_two_units_are_one_pressure(select, dataset):
    ds = dataset(t=(280, "K", ON_LEVELS), q=(0.005, "kg/kg", ON_LEVELS)).assign_coords(
        level=("level", [594, 594], {"units": "mb"}),
        air_pressure=("level", [59400, 59400], {"units": "Pa"}),
    )
    assert_allclose(ds.isel(select).psat.relative_humidity(), 48.0, atol=0.05)


def test_a_selected_level_beside_a_field_of_pressure_is_a_doubt(dataset):
    ds = dataset(t=(280, "K"), q=(0.005, "kg/kg"), pres=(594, "hPa"))
    with pytest.warns(pp.InputWarning, match="'pres'") as caught:
        ds.assign_coords(lev=((), 1000, {"units": "hPa"})).psat.relative_humidity()
    assert_allclose(ds.psat.relative_humidity(**caught[0].message.remedies[1].options), 48, 1e-3)


def test_a_days_greatest_temperature_goes_with_its_least_rh(dataset):
    day = dataset(tasmax=(35, "degC"), hursmax=(90, "%"), hursmin=(30, "%"))
    assert_allclose(day.psat.vpd(temperature="tasmax"), 3940, atol=0.5)
    with pytest.raises(pp.VariableError, match="'hursmax' is a maximum, as 'tasmax' is"):
        day.drop_vars("hursmin").psat.vpd(temperature="tasmax")
    with pytest.warns(pp.InputWarning, match="each a maximum"):
        pp.vpd(temperature=day.tasmax, relative_humidity=day.hursmax)
    both = day.merge(dataset(tasmin=(20, "degC")))
    assert both.psat.vpd(relative_humidity="hursmax").input_variables == "tasmin hursmax"
    assert "'tasmax' or 'tasmin'" in both.psat.inputs("vpd").attrs["error"]


def test_of_a_masts_temperatures_that_in_the_screen_is_taken(dataset):
    ds = dataset(T_20m=(20, "degC"), T_3m=(25, "degC"), T_10cm=(30, "degC"))
    assert ds.psat().input_variables == "T_3m"


def test_heights_a_few_metres_apart_are_not_surely_one_air(dataset):
    with pytest.warns(pp.InputWarning, match="at 6 m"):
        dataset(T_2m=(25, "degC"), RH_6m=(50, "%")).psat.vpd()
    assert_allclose(dataset(T_2m=(25, "degC"), **{"RH_1.5m": (50, "%")}).psat.vpd(), 1585, 1e-4)


def test_of_two_heights_in_a_screen_each_has_its_own_partner(dataset):
    ds = dataset(T_1m=(20, "degC"), T_2m=(25, "degC"), RH_1m=(60, "%"), RH_2m=(50, "%"))
    for height in ("1m", "2m"):
        assert ds.psat.vpd(temperature=f"T_{height}").input_variables == f"T_{height} RH_{height}"


def test_a_height_in_kilometres_is_aloft(dataset):
    ds = dataset(t=(280, "K"), q=(0.005, "kg/kg"), sp=(1e5, "Pa"))
    metres, kilometres = (
        ds.assign_coords(z=((), 2.0, {"units": unit, "standard_name": "height"}))
        for unit in ("m", "km")
    )
    assert_allclose(metres.psat.relative_humidity(), 80.8, atol=0.05)
    with pytest.raises(pp.VariableError, match="'sp' is at the surface"):
        kilometres.psat.relative_humidity()


@pytest.mark.parametrize("named", [None, "T_7"])
def test_the_comparisons_grow_as_the_number_of_variables(named, monkeypatch):
    calls, match = [], Ranking.match
    monkeypatch.setattr(Ranking, "match", lambda *pair: calls.append(0) or match(*pair))
    counts = []
    for sensors in (50, 500):
        units = {f"{n}_{i}": u for i in range(sensors) for n, u in (("T", "K"), ("RH", "%"))}
        ds = xr.Dataset({name: ("x", np.ones(1), {"units": u}) for name, u in units.items()})
        table = ds.psat.inputs("vpd", temperature=named)
        assert set(table.index[table.taken]) >= ({"T_7", "RH_7"} if named else set())
        counts.append(len(calls))
        calls.clear()
    assert counts[1] < 11 * counts[0]


def test_a_repeated_search_sees_what_has_changed(dataset):
    ds = dataset(t=(280, "K"), q=(0.005, "kg/kg"), sp=(1e5, "Pa"))
    ds = ds.assign_coords(z=((), 2.0, {"units": "m", "standard_name": "height"}))
    for _ in range(2):
        assert_allclose(ds.psat.relative_humidity(), 80.8, atol=0.05)
    changed = [
        ds.assign_coords(z=ds.z.copy(data=2000.0)),
        ds.assign(q=ds.q.assign_attrs(GRIB_typeOfGeneratingProcess=7)),
        ds.assign(q=ds.q.astype(str)),
        ds.assign(sp=ds.sp.rename(x="y")),
    ]
    other = ds.copy(deep=True)
    ds.t.attrs["long_name"] = "soil temperature"
    for each in (*changed, ds):
        with pytest.raises(pp.VariableError):
            each.psat.relative_humidity()
    assert_allclose(other.psat.relative_humidity(), 80.8, atol=0.05)


def test_a_search_keeps_no_data_alive(dataset):
    ds = dataset(t2m=(280, "K"), d2m=(275, "K"), rh=(70, "%"), sp=(1e5, "Pa"))
    ds.psat.wet_bulb()
    arrays = [weakref.ref(variable.data) for variable in ds.variables.values()]
    del ds
    gc.collect()
    assert [array() for array in arrays] == [None] * 4


def test_a_repeated_search_warns_again():
    ds = xr.Dataset({"t2m": ((), 250, {"units": "K"}), "rh_ice": ((), 80, {"units": "%"})})
    ds.psat.dewpoint(input_phase="auto")
    for _ in range(2):
        with pytest.warns(pp.InputWarning, match="mentions ice"):
            ds.psat.dewpoint()


def test_an_rh_that_is_asked_of_itself_leads_to_its_phase(dataset):
    ds = dataset(t=(230, "K"), r=(100, "%"))
    with pytest.raises(pp.VariableError, match="not computed from itself") as caught:
        ds.psat.relative_humidity()
    over_ice, over_water = (pp.psat(230, units="K", phase=x) for x in ("ice", "liquid"))
    found = ds.psat.relative_humidity(**caught.value.remedies[0].options)
    assert_allclose(found, 100 * over_ice / over_water)
