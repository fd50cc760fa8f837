"""A first call on a provider's file gives its natural result, and only a deserved warning."""

import io

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

#: A file, the quantity that its variables allow, and those that it must come from.
GRIDS = [
    ("cloudnet_levels_and_2m.nc", "relative_humidity", "temperature pressure q"),
    ("eobs_tg.nc", "psat", "tg"),
    ("era5_cancities_daily.nc", "wet_bulb", "tas ps tdps"),
    ("era5_cancities_daily.nc", "daily_vpd", "tasmin tasmax tdps"),
    ("era5_model_levels_no_coefficients.nc", "psat", "t"),
    ("era5_packed_t2m_d2m_sp.nc", "relative_humidity", "t2m d2m"),
    ("era5_pressure_levels.nc", "relative_humidity", "t level q"),
    ("era5_pressure_levels.nc", "saturation_specific_humidity", "t level"),
    ("gfwed_own_standard_names.nc", "vpd", "tas rh"),
    ("gucmetM1.b1.20230301.000000.cdf", "wet_bulb", "temp_mean atmos_pressure vapor_pressure_mean"),
    ("ncep_air.nc", "psat", "air"),
    ("sgpsondewnpnC1.b1.20190101.053200.cdf", "specific_humidity", "pres dp"),
    ("station_reports.cdf", "psat", "T"),
    ("wrf_model_levels.nc", "relative_humidity", "T2 PSFC Q2"),
    ("ifs_model_levels.grib", "psat", "t"),
    ("nam_many_level_types.grib2", "dewpoint", "t2m r2"),
]
#: The same, and the options that only say what the file does not: a unit, or which of two columns.
TABLES = [
    ("coagmet_rh_fraction.csv", "daily_vpd", "tmin tmax rhmin rhmax",
     "--units tmin=degC --units tmax=degC --units rhmin=1 --units rhmax=1"),
    ("dwd_daily.zip", "vpd", "LUFTTEMPERATUR DAMPFDRUCK",
     "--units LUFTTEMPERATUR=degC --units DAMPFDRUCK=hPa"),
    ("dwd_poi_decimal_comma.csv", "vpd", "dew_point_temperature_at_2_meter_above_ground", ""),
    ("earthkit_sat_vp.csv", "psat", "t", "--units t=K"),
    ("eccc_hourly_resolute.csv", "wet_bulb", "Temp", ""),
    ("fluxnet_no_units.csv", "relative_humidity", "TA_F VPD_F",
     "--temperature TA_F --vpd VPD_F --units TA_F=degC --units VPD_F=hPa"),
    ("fluxnet_tharandt_1998.txt", "dewpoint", "Tair rH", ""),
    ("knmi_tenths.txt", "vpd", "TG UG", ""),
    ("knmi_tenths.txt", "daily_vpd", "TN TX UN UX", ""),
    ("ndbc_buoy.txt", "relative_humidity", "ATMP DEWP", ""),
    ("noaa_lcd_atlanta_degF.csv", "vpd", "HourlyDewPointTemperature",
     "--temperature HourlyDryBulbTemperature --dewpoint HourlyDewPointTemperature "
     "--units temperature=degF --units dewpoint=degF"),
    ("promice_toa5.dat", "specific_humidity", "Temperature_Avg RelativeHumidity_Avg", ""),
    ("pvgis.epw", "wet_bulb", "dry_bulb_temperature dew_point_temperature", ""),
    ("uscrn_no_names.txt", "dewpoint", "#9 #16",
     "--no-header --temperature #9 --relative-humidity #16 --units #9=degC --units #16=%"),
]  # fmt: skip
#: Those that pandas reads: how, and the options. It drops a row of units, so they are declared.
FRAMES = [
    ("coagmet_rh_fraction.csv", "daily_vpd", {},
     {"units": {"tmin": "degC", "tmax": "degC", "rhmin": "1", "rhmax": "1"}}),
    ("dwd_poi_decimal_comma.csv", "vpd",
     {"sep": ";", "decimal": ",", "skiprows": [1, 2], "na_values": "---"}, {"units": "degC"}),
    ("eccc_hourly_resolute.csv", "wet_bulb", {}, {}),
    ("fluxnet_no_units.csv", "relative_humidity", {"na_values": -9999},
     {"temperature": "TA_F", "vpd": "VPD_F", "units": {"TA_F": "degC", "VPD_F": "hPa"}}),
    ("fluxnet_tharandt_1998.txt", "dewpoint", {"sep": "\t", "skiprows": [1], "na_values": -9999},
     {"units": {"Tair": "degC", "rH": "%"}}),
    ("ndbc_buoy.txt", "relative_humidity", {"sep": r"\s+", "skiprows": [1], "na_values": 999},
     {"units": {"ATMP": "degC", "DEWP": "degC"}}),
    ("noaa_lcd_atlanta_degF.csv", "vpd", {},
     {"temperature": "HourlyDryBulbTemperature", "dewpoint": "HourlyDewPointTemperature",
      "units": "degF"}),
    ("promice_toa5.dat", "specific_humidity", {"skiprows": [0, 2, 3]},
     {"units": {"temperature": "degC", "relative_humidity": "%", "pressure": "hPa"}}),
]  # fmt: skip
#: What the weather allows, in each result's default unit. A day's VPD is a difference of means.
BELIEVABLE = {
    "psat": (0.01, 2e4),
    "relative_humidity": (0, 105),
    "vpd": (-10, 7e3),
    "daily_vpd": (-50, 7e3),
    "dewpoint": (200, 305),
    "wet_bulb": (200, 305),
    "specific_humidity": (0, 0.03),
    "saturation_specific_humidity": (0, 0.03),
}


def assert_believable(quantity, values):
    low, high = BELIEVABLE[quantity]
    assert np.isfinite(values).mean() > 0.2  # E-OBS has values only on Europe's land.
    assert low <= np.nanmin(values) <= np.nanmax(values) <= high


def at_the_prompt(psat, table, quantity, options):
    done = psat("compute", table, quantity, *options.split(), "--results-only")
    cells = pd.read_csv(io.StringIO(done.stdout), sep="|", skip_blank_lines=False).iloc[:, 0]
    return pd.to_numeric(cells, errors="coerce").to_numpy(), done.stderr


def assert_quiet(said, inputs):
    assert "Warning" not in said
    assert [name for name in inputs.split() if f"'{name}'" not in said] == []


@pytest.mark.parametrize(("file", "quantity", "inputs"), GRIDS)
def test_a_grid(psat, samples, file, quantity, inputs):
    assert_quiet(psat("compute", samples / file, quantity, "-o", "out.nc").stderr, inputs)
    opening = {"decode_times": False}
    if ".grib" in file:
        keys = {"typeOfLevel": "heightAboveGround", "level": 2}
        opening |= {
            "indexpath": "",
            "filter_by_keys": keys if "nam" in file else {"shortName": "t"},
        }
    with xr.open_dataset(samples / file, **opening) as ds:
        result = ds.psat() if quantity == "psat" else getattr(ds.psat, quantity)()
    assert set(inputs.split()) <= set(result.input_variables.split())
    assert_believable(quantity, result.values)
    assert_allclose(xr.load_dataset("out.nc", decode_times=False)[result.name], result, 1e-6)


@pytest.mark.parametrize(("file", "quantity", "inputs", "options"), TABLES)
def test_a_table(psat, samples, file, quantity, inputs, options):
    values, said = at_the_prompt(psat, samples / file, quantity, options)
    assert_quiet(said, inputs)
    assert_believable(quantity, values)


@pytest.mark.parametrize(("file", "quantity", "reading", "options"), FRAMES)
def test_a_table_in_pandas_gives_what_the_command_does(
    psat, samples, file, quantity, reading, options
):
    result = getattr(pd.read_csv(samples / file, **reading).psat, quantity)(**options)
    (flags,) = (row[3] for row in TABLES if row[:2] == (file, quantity))
    assert_allclose(result, at_the_prompt(psat, samples / file, quantity, flags)[0], 1e-5)


def test_every_sample_is_tried(samples):
    others = {"README.md", "eobs_hu.nc", "ncl_uvt_mislabelled.nc"}  # No temperature; a wrong unit.
    assert {path.name for path in samples.iterdir()} - others == {row[0] for row in GRIDS + TABLES}


@pytest.mark.parametrize(
    ("file", "quantity", "words"),
    [
        ("station_reports.cdf", "relative_humidity", "fill values"),  # Ten dew points of 9999 °C.
        ("era5_pressure_levels.nc", "specific_humidity", "over ice"),  # Its RH is, unsaid.
    ],
)
def test_a_warning_that_is_deserved_ends_with_its_remedy(psat, samples, file, quantity, words):
    assert words in psat("compute", samples / file, quantity, "-o", "out.nc").stderr
    method = getattr(xr.load_dataset(samples / file, decode_times=False).psat, quantity)
    with pytest.warns(pp.PsatWarning, match=words) as caught:
        method()
    (warning,) = caught
    assert_believable(quantity, method(**warning.message.remedies[0].options).values)


def test_era5s_relative_humidity_becomes_that_over_water_and_back(psat, samples):
    file = samples / "era5_pressure_levels.nc"
    ds = xr.load_dataset(file)
    water = ds.psat.relative_humidity(formulation="ifs", input_phase="mixed")
    assert (water.input_variables, water.phase, water.input_phase) == ("t r", "liquid", "mixed")
    # The IFS's own equations. All of this file is below 250.16 K, where its blend is pure ice.
    t = ds.t - 273.16
    over_ice_per_water = np.exp(22.587 * t / (ds.t + 0.7) - 17.502 * t / (ds.t - 32.19))
    assert_allclose(water, ds.r * over_ice_per_water, 1e-10)
    from_q = ds.psat.relative_humidity(formulation="ifs", specific_humidity="q")
    assert (water / from_q).median() == pytest.approx(1, abs=0.001)

    converted = ds.drop_vars("q").assign(r=water)
    back = converted.psat.relative_humidity(formulation="ifs", input_phase="liquid", phase="mixed")
    assert_allclose(back, ds.r, 1e-12)

    options = ["--formulation", "ifs", "--input-phase", "mixed"]
    done = psat("compute", file, "relative_humidity", *options, "-o", "out.nc")
    assert_quiet(done.stderr, "t r")
    assert_allclose(xr.load_dataset("out.nc").relative_humidity, water, 1e-6)
