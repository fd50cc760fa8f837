"""Real files from weather and climate providers, and the columns that they computed."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

SONDE, STATION = "sgpsondewnpnC1.b1.20190101.053200.cdf", "gucmetM1.b1.20230301.000000.cdf"


@pytest.mark.parametrize("chunks", [None, {}], ids=["eager", "lazy"])
@pytest.mark.parametrize(
    ("name", "variable", "offset"),
    [("ncep_air.nc", "air", 0), ("era5_packed_t2m_d2m_sp.nc", "t2m", 0), (SONDE, "tdry", 273.15),
     (STATION, "temp_mean", 273.15)],
)  # fmt: skip
def test_the_main_job_reads_back_unchanged(name, variable, offset, chunks, samples, tmp_path):
    with xr.open_dataset(samples / name, chunks=chunks) as ds:
        result = ds.psat.wexler76(out_of_range="extrapolate")
        assert (result.input_variables, result.chunks is None) == (variable, chunks is None)
        result.to_netcdf(tmp_path / "out.nc")
        xr.testing.assert_identical(xr.load_dataarray(tmp_path / "out.nc"), result.compute())
        hardy = pp.formulations()["hardy1998"].pressure(ds[variable].values.astype(float) + offset)
        assert_allclose(result, hardy, 1e-5)


def test_kelvin_labelled_as_celsius(samples):
    with pytest.warns(pp.RangeWarning, match="look like kelvin"):
        assert xr.load_dataset(samples / "ncl_uvt_mislabelled.nc").psat.wexler76().isnull().all()


def test_era5_relative_humidity(samples):
    ds = xr.load_dataset(samples / "era5_cancities_daily.nc")
    assert abs(ds.psat.relative_humidity(formulation="sonntag1990", to="1") - ds.hurs).max() < 5e-6


def test_radiosonde_relative_humidity(samples):
    ds = xr.load_dataset(samples / SONDE)
    assert_allclose(ds.psat.relative_humidity(out_of_range="extrapolate"), ds.rh, 0, 0.2)


def test_station_vapor_pressure_over_ice(samples):
    ds = xr.load_dataset(samples / STATION)
    assert_allclose(ds.psat.vapor_pressure(phase="ice"), 1000 * ds.vapor_pressure_mean, 0, 3)


def test_ifs_against_earthkits_table(samples):
    t, *columns = np.loadtxt(samples / "earthkit_sat_vp.csv", delimiter=",", unpack=True)
    for phase, column in zip(["mixed", "liquid", "ice"], columns, strict=True):
        assert_allclose(
            pp.psat(t, "ifs", phase=phase, units="K", out_of_range="extrapolate"), column, 1e-11
        )
