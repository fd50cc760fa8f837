"""Values that have an answer in their stated unit, but were meant in another."""

import numpy as np
import pytest
import xarray as xr

import psat_plugin as pp

CELSIUS = {"units": "degC"}
VALUES = [[250.0, np.nan, 300.0], [260.0, 270.0, 280.0]]
NORTH = {"units": "degrees_north"}
MAPS = {
    "by name": xr.DataArray(VALUES, dims=("latitude", "longitude"), attrs=CELSIUS),
    "projected": xr.DataArray(VALUES, dims=("y", "x"), attrs=CELSIUS),
    "WRF": xr.DataArray(VALUES, dims=("south_north", "west_east"), attrs=CELSIUS),
    "cells": xr.DataArray(VALUES, {"phi": ("b", [1, 2, 3], NORTH)}, ("a", "b"), attrs=CELSIUS),
    "station": xr.DataArray(VALUES, {"lat": 52.0}, ("day", "hour"), attrs=CELSIUS),
}
AS_KELVIN = r'like kelvin.*assign_attrs\(units="K"\)'


@pytest.mark.parametrize("method", ["latent_heat", "water_density", "water_enthalpy", "iapws95"])
@pytest.mark.parametrize("kind", MAPS)
def test_a_map_in_kelvin_that_is_labelled_celsius_is_not_taken_for_steam(kind, method):
    with pytest.warns(pp.InputWarning, match=AS_KELVIN):
        getattr(MAPS[kind].psat, method)()
    lazy = getattr(MAPS[kind].chunk().psat, method)()
    with pytest.warns(pp.InputWarning, match=AS_KELVIN):
        lazy.compute()


def test_chunks_whose_unit_is_confirmed_share_no_task_with_those_that_warn():
    steam = MAPS["by name"].chunk()
    confirmed = steam.psat.latent_heat(units={"temperature": "degC"})
    assert confirmed.data.name != steam.psat.latent_heat().data.name
    assert confirmed.compute()[0, 0] == pytest.approx(1715.2e3, abs=300)  # IAPWS-95 at 250 °C.


def test_steam_that_is_no_map_is_taken_as_it_is():
    steam = xr.DataArray([250.0, 300.0], dims="latency", attrs=CELSIUS)
    # The steam tables of IAPWS-95.
    assert steam.psat.latent_heat(to="kJ/kg").values == pytest.approx([1715.2, 1404.6], abs=0.3)
    pressure = xr.full_like(MAPS["by name"], 90.0).assign_attrs(units="bar")
    assert pp.saturation_mixing_ratio(
        temperature="250 degC", pressure=pressure, formulation="iapws95"
    ).notnull().all()  # fmt: skip


def test_a_map_with_one_hot_spot_is_taken_as_it_is():
    lava = xr.DataArray([[250.0, 20.0]], dims=("y", "x"), attrs=CELSIUS)
    assert lava.psat.latent_heat().notnull().all()


def test_kelvin_beyond_a_curve_are_told_of_once():
    with pytest.warns(pp.RangeWarning, match="like kelvin") as told:
        MAPS["by name"].psat()
    assert len(told) == 1


def test_the_command_tells_of_a_map_in_kelvin(tmp_path, psat):
    MAPS["projected"].rename("T").to_netcdf(tmp_path / "in.nc")
    done = psat("compute", "in.nc", "latent_heat", "--temperature", "T", "-o", "out.nc")
    assert done.stderr.count("look like kelvin") == 1


@pytest.mark.parametrize("unit", ["1e-3", "0.001", "g/kg", "psu"])
@pytest.mark.parametrize("salinity", [0.035, [0.0, 0.007, np.nan]])
def test_a_mass_fraction_of_salt_that_is_labelled_in_thousandths_is_warned_of(salinity, unit):
    given = {"salinity": salinity, "units": {"temperature": "degC", "salinity": unit}}
    with pytest.warns(pp.InputWarning, match="fresh water") as told:
        pp.psat(20, **given)
    (remedy,) = told[0].message.remedies
    meant = pp.psat(
        20, salinity=np.multiply(salinity, 1000), units=given["units"] | {"salinity": "g/kg"}
    )
    assert pp.psat(20, **given | remedy.options) == pytest.approx(meant, rel=1e-12, nan_ok=True)


def test_chunks_of_such_a_salinity_are_warned_of():
    salinity = xr.DataArray([0.034, 0.035] * 100, dims="x", attrs={"units": "1e-3"}).chunk(100)
    lazy = pp.psat("20 degC", salinity=salinity)
    with pytest.warns(pp.InputWarning, match=r'one part.*assign_attrs\(units="kg/kg"\)'):
        lazy.compute()


@pytest.mark.parametrize("salinity", [0, 0.2, [0.035, 12, 35], [0, 1e-6]])
def test_fresh_water_and_a_river_mouth_are_taken_as_they_are(salinity):
    units = {"temperature": "degC", "salinity": "g/kg"}
    assert np.all(pp.psat(20, salinity=salinity, units=units) <= pp.psat(20, units="degC") + 1e-9)


@pytest.mark.parametrize("call", [pp.MoistAir, pp.air, pp.mixing_ratio])
@pytest.mark.parametrize("pressure", ["4 inH2O", "2 inH2O", "100 mmH2O"])
def test_a_static_pressure_is_not_taken_for_the_total(call, pressure):
    with pytest.warns(pp.InputWarning, match=r"static pressure.*H2O\(g\)") as told:
        call(temperature="65 degF", relative_humidity="50 %", pressure=pressure)
    assert len(told) == 1


def test_the_smallest_chunk_shows_a_static_pressure():
    duct = xr.DataArray([4.0, 4.2], dims="time", attrs={"units": "inH2O"}).chunk(1)
    lazy = pp.mixing_ratio(temperature="65 degF", relative_humidity="50 %", pressure=duct)
    with pytest.warns(pp.InputWarning, match=r"static pressure.*H2O\(g\)"):
        lazy.compute()


def test_a_static_pressure_counts_from_one_atmosphere_once_it_says_so():
    given = {"temperature": "55 degF", "relative_humidity": "50 %"}
    total = pp.mixing_ratio(**given, pressure=f"{101325 + 100 * 9.80665} Pa").m
    assert pp.mixing_ratio(**given, pressure="100 mmH2O(g)").m == pytest.approx(total)
    absolute = f"{101325 / 9.80665 + 100} mmH2O"
    assert pp.mixing_ratio(**given, pressure=absolute).m == pytest.approx(total)


def test_a_vapour_pressure_may_be_in_a_column_of_water():
    assert pp.tsat("1000 mmH2O").m == pytest.approx(pp.tsat("9806.65 Pa").m)


def test_a_state_with_more_vapour_than_air_says_so_once():
    given = {"temperature": "25 degC", "relative_humidity": "50 %", "pressure": "10 hPa"}
    with pytest.warns(pp.InputWarning, match="above the air pressure") as told:
        pp.air(**given)
    state = pp.MoistAir(**given)
    with pytest.warns(pp.InputWarning, match="above the air pressure") as also:
        assert np.isnan([state.mixing_ratio.m, state.enthalpy.m]).all()
    assert len(told) == len(also) == 1


@pytest.mark.parametrize(
    ("value", "unit"), [(29.9, "hPa"), (1.0, "Pa"), (760, "kPa"), (14.7, "bar")]
)
def test_a_surface_pressure_in_any_other_unit_is_warned_of(value, unit):
    ps = xr.DataArray([0, np.nan, value], dims="x", name="ps", attrs={"units": unit})
    with pytest.warns(pp.PsatWarning) as told:
        pp.mixing_ratio(dewpoint="-90 degC", pressure=ps.where(ps != 0))
    assert "Earth's surface" in str(told[-1].message)
    pp.mixing_ratio(dewpoint="-90 degC", pressure=ps.where(ps != 0).rename("line"))


def test_a_chunk_of_a_fraction_tells_at_the_surface_but_not_aloft(tmp_path, psat):
    rh = xr.DataArray([0.4, 0.9] * 100, dims="x", attrs={"units": "%"}).chunk(100)
    pp.dewpoint(temperature="20 degC", relative_humidity=rh.rename("hur")).compute()
    ds = xr.Dataset({"hurs": rh, "tas": xr.full_like(rh, 290).assign_attrs(units="K")})
    with pytest.warns(pp.InputWarning, match="fraction"):
        ds.psat.dewpoint().compute()
    ds.to_netcdf(tmp_path / "in.nc")
    assert psat("compute", "in.nc", "dewpoint", "-o", "out.nc").stderr.count("fraction") == 1


def test_a_small_chunk_shows_nothing():
    def cut(values, name, unit):
        return xr.DataArray(values, dims="y", name=name, attrs={"units": unit}).chunk(2)

    flame = cut([20, 100, 190, 210], "T", "degC")
    assert flame.psat.latent_heat().notnull().all()
    assert pp.psat("20 degC", salinity=cut([0.02, 0.03, 20, 33], "S", "psu")).notnull().all()
    desert = cut([1.2, 1, 20, 40], "rh2m", "%")
    assert pp.vpd(temperature="40 degC", relative_humidity=desert).notnull().all()


def test_a_unit_that_is_named_again_is_believed():
    well = MAPS["station"].psat.latent_heat(units={"temperature": "degC"}, to="kJ/kg")
    assert well[0, 0] == pytest.approx(1715.2, abs=0.3)


def test_a_return_ducts_pressure_is_known_for_one():
    with pytest.warns(pp.PsatWarning) as told:
        pp.density(temperature="20 degC", relative_humidity="50 %", pressure="-2 inH2O")
    assert "inH2O(g)" in str(told[-1].message)


def test_pure_steam_is_a_state():
    steam = {"temperature": "120 degC", "pressure": "1 atm", "mole_fraction": "1 mol/mol"}
    assert pp.air(**steam, formulation="iapws95").specific_humidity == pytest.approx(1)


def test_half_precision_is_looked_at_in_silence():
    sp = xr.DataArray(np.array([900, 1000], "f2"), dims="x", name="sp", attrs={"units": "hPa"})
    assert pp.mole_fraction(vapor_pressure="9 hPa", pressure=sp).values == pytest.approx(
        [0.01, 0.009]
    )


@pytest.mark.parametrize("values", [[1000.0, 1e20], [9.97e36, 1000.0], np.float32([1000, 1e15])])
def test_a_fill_value_does_not_hide_a_surface_pressure_in_another_unit(values):
    ps = xr.DataArray(values, dims="x", name="ps", attrs={"units": "Pa"})
    with pytest.warns(pp.InputWarning, match="look like hPa"):
        pp.mole_fraction(vapor_pressure="5 hPa", pressure=ps, out_of_range="nan")
