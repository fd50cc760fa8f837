"""Real files with inputs that are hard to find. Each runs, or one message says what it lacks."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import psat_plugin as pp


@pytest.fixture
def grid(psat, samples):
    def compute(name, quantity, *options):
        said = psat("compute", samples / name, quantity, *options, "-o", "o.nc", "--force").stderr
        (result,) = xr.load_dataset("o.nc", decode_times=False).data_vars.values()
        return result, said

    return compute


@pytest.fixture
def table(psat, samples):
    def compute(name, *arguments):
        result = psat("compute", samples / name, *arguments, "--results-only")
        return pd.read_csv(io.StringIO(result.stdout)).iloc[:, 0].to_numpy(), result.stderr

    return compute


@pytest.fixture
def refusal(psat, samples):
    return lambda name, *more: psat("compute", samples / name, *more, status=1).stderr


def span(values):
    return pytest.approx((float(values.min()), float(values.max())), abs=0.06)


def at(celsius):
    return pp.psat(np.asarray(celsius, float), units="degC", out_of_range="extrapolate")


def test_wrf(grid):
    on_levels = ["wrf_model_levels.nc", "--mixing-ratio", "QVAPOR"]
    assert span(grid(on_levels[0], "dewpoint", *on_levels[1:])[0]) == (249.2, 300.5)
    assert span(grid(on_levels[0], "relative_humidity", *on_levels[1:])[0]) == (16.1, 101.4)
    result, said = grid(on_levels[0], "relative_humidity")
    assert "bottom_top" not in result.dims
    assert all(f"'{name}'" in said for name in ("T2", "Q2", "PSFC"))


def test_cloudnet(grid):
    options = ["--temperature", "sfc_temp_2m"]
    result, _ = grid("cloudnet_levels_and_2m.nc", "relative_humidity", *options)
    assert (round(float(result.min())), round(float(result.max()))) == (84, 100)


def test_era5_on_pressure_levels(grid, samples):
    name = "era5_pressure_levels.nc"
    own = xr.load_dataset(samples / name).q.values
    result, said = grid(name, "specific_humidity")
    assert np.median(result.values / own) == pytest.approx(1.67, abs=0.005)
    assert "--formulation ifs --input-phase mixed" in said
    result, _ = grid(name, "specific_humidity", "--formulation", "ifs", "--phase", "mixed")
    assert np.median(result.values / own) == pytest.approx(1, abs=0.0005)


def test_era5_on_model_levels_without_coefficients(refusal):
    said = refusal("era5_model_levels_no_coefficients.nc", "relative_humidity", "-o", "o.nc")
    assert "model levels" in said
    assert "coefficients" in said


def test_gfwed(grid):
    said = grid("gfwed_own_standard_names.nc", "vpd")[1]
    assert "temperature 'tas' (degC), relative_humidity 'rh' (%)" in said


def test_ifs_on_model_levels(grid):
    name = "ifs_model_levels.grib"
    saturation, _ = grid(name, "psat")
    ratio, _ = grid(name, "mixing_ratio", "--relative-humidity", "50 %", "--phase", "liquid")
    # The pressure that this implies. ECMWF's level 137 lies 10 m, or 0.12 %, above the ground.
    pressure = (saturation / 2 * (1 + 0.62196 / ratio)).mean(["latitude", "longitude"])
    assert (pressure.dropna("hybrid").diff("hybrid") > 0).all()
    assert 9e4 < pressure[-1] < 1.05e5


def test_epw(table, samples):
    own = pd.read_csv(samples / "pvgis.epw", skiprows=8, header=None)[8]
    assert abs(table("pvgis.epw", "relative_humidity")[0] - own).mean() < 0.055


def test_uscrn(table, refusal):
    name = "uscrn_no_names.txt"
    assert "--no-header" in refusal(name, "vapor_pressure")
    named = ["--temperature", "#9", "--relative-humidity", "#16", "--no-header"]
    said = refusal(name, "vapor_pressure", *named)
    assert said.count("has no unit") == 2
    found, _ = table(name, "vapor_pressure", *named, "--units", "#9=degC", "--units", "#16=%")
    np.testing.assert_allclose(found[0], at(24.9) * 0.93, 1e-11)


def test_knmi(table):
    found, said = table("knmi_tenths.txt", "vapor_pressure")
    assert "relative_humidity 'UG'" in said
    np.testing.assert_allclose(found[:2], at([0.9, -0.4]) * [0.93, 0.95], 1e-11)


def test_coagmet(refusal):
    said = refusal("coagmet_rh_fraction.csv", "vpd", "--relative-humidity", "rhmax")
    assert "--units rhmax=1" in said
    assert "tavg=" in said


def test_fluxnet(table, refusal, samples):
    name, named = "fluxnet_no_units.csv", ["--temperature", "TA_F", "--vpd", "VPD_F"]
    said = refusal(name, "mixing_ratio")
    assert "--units VPD_F=UNIT" in said
    assert "--units PA_F=kPa" in said
    assert "--units TA_F=UNIT" in said
    found, _ = table(name, "vapor_pressure", *named, "--units", "TA_F=C", "--units", "VPD_F=hPa")
    own = pd.read_csv(samples / name)
    np.testing.assert_allclose(found, at(own.TA_F) - 100 * own.VPD_F, 1e-10)


def test_ndbc(table):
    found, said = table("ndbc_buoy.txt", "relative_humidity")
    assert "temperature 'ATMP' (degC), dewpoint 'DEWP' (degC)" in said
    np.testing.assert_allclose(found[0], 100 * at(-0.3) / at(9.5), 1e-10)


def test_dwd(table, refusal, samples):
    name = "dwd_daily.zip"
    said = refusal(name, "vapor_pressure")
    assert "LUFTTEMPERATUR=" in said
    assert "REL_FEUCHTE=%" in said
    units = ["--units", "LUFTTEMPERATUR=degC", "--units", "REL_FEUCHTE=%"]
    found, said = table(name, "vapor_pressure", *units, "--to", "hPa")
    assert "member 'produkt_" in said
    with zipfile.ZipFile(samples / name) as archive:
        member = next(each for each in archive.namelist() if each.startswith("produkt_"))
        own = pd.read_csv(archive.open(member), sep=";")["DAMPFDRUCK"].dropna()
    assert np.nanmedian(abs(found[: len(own)] / own - 1)) < 0.02  # Daily means, on both sides.
