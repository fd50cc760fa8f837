"""``psat compute`` on real grids from weather and climate providers."""

import os
import shutil

import numpy as np
import pytest
import xarray as xr

import psat_plugin as pp
from psat_plugin._files.archives import Source
from psat_plugin._files.grids.grib import GribFile


def test_every_grid(psat, samples):
    files = sorted([*samples.glob("*.nc"), *samples.glob("*.cdf")])
    files.remove(samples / "eobs_hu.nc")  # It has no temperature.
    assert len(files) >= 6
    for file in files:
        options = []
        if "mislabelled" in file.name:
            assert (
                "--units T=K" in psat("compute", file, "-o", "out.nc", "--force", status=1).stderr
            )
            options = ["--units", "T=K"]
        psat("compute", file, "-o", "out.nc", "--force", *options)


def test_a_forecast_with_many_level_types(psat, samples):
    import cfgrib

    shutil.copy(samples / "nam_many_level_types.grib2", "in.grib")
    said = psat("compute", "in.grib", "psat", "mixing_ratio", "-o", "out.nc").stderr
    assert sorted(os.listdir()) == ["in.grib", "out.nc"]
    assert "'t2m' (K)" in said
    assert "pressure 'sp' (Pa)" in said
    t2m = cfgrib.open_dataset("in.grib", indexpath="", filter_by_keys={"shortName": "2t"}).t2m
    result = xr.load_dataset("out.nc", decode_timedelta=False).saturation_vapor_pressure
    np.testing.assert_array_equal(result, pp.psat(t2m, out_of_range="extrapolate"))
    np.testing.assert_array_equal(result.latitude, t2m.latitude)


def test_model_levels_come_with_what_gives_their_pressure(samples):
    dataset = GribFile(Source(samples / "ifs_model_levels.grib"), None, ()).dataset
    assert (dataset.t.sizes["hybrid"], len(dataset.t.GRIB_pv)) == (35, 2 * 138)
    assert "hybrid" not in dataset.lnsp.coords
    assert 5e4 < np.exp(dataset.lnsp).mean() < 1.1e5


@pytest.mark.parametrize(
    ("file", "names"),
    [
        ("station_reports.cdf", "id time lat lon elev"),
        ("wrf_model_levels.nc", "Times XTIME XLAT XLONG"),
        ("sgpsondewnpnC1.b1.20190101.053200.cdf", "base_time time_offset time pres lat lon alt"),
        ("cloudnet_levels_and_2m.nc", "latitude longitude time level height pressure"),
    ],
)
def test_providers_files_keep_their_place_and_time(psat, stored, samples, file, names):
    named = ["--temperature", "temperature"] if "cloudnet" in file else []
    psat("compute", samples / file, *named, "-o", "out.nc")
    for name in names.split():
        assert stored("out.nc", name) == stored(samples / file, name)
    result = xr.load_dataset("out.nc", decode_times=False)
    assert list(result.data_vars) == ["saturation_vapor_pressure"]
    psat("compute", samples / file, *named, "-o", "out.zarr")
    assert set(xr.open_zarr("out.zarr", decode_times=False).variables) == set(result.variables)


def test_eobs_calls_its_axes_differently_in_each_file(psat, samples):
    files = [samples / "eobs_tg.nc", samples / "eobs_hu.nc"]
    psat("compute", *files, "vapor_pressure", "-o", "out.nc")
    tg, hu = (xr.load_dataarray(file).values for file in files)
    expected = pp.psat(tg.astype(float), units="degC", out_of_range="extrapolate") * hu / 100
    np.testing.assert_allclose(xr.load_dataset("out.nc").vapor_pressure, expected, 1e-5)
