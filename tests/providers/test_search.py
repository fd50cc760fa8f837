"""Providers' files on which a guess would go wrong. Warnings are errors, as in all the tests."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

COLD = {"out_of_range": "extrapolate"}


@pytest.fixture(params=[None, {}], ids=["eager", "lazy"])
def opened(request, samples):
    return lambda name: xr.open_dataset(samples / name, chunks=request.param, decode_times=False)


def span(result):
    return round(float(result.min()), 1), round(float(result.max()), 1)


def test_wrf(opened):
    with opened("wrf_model_levels.nc") as ds:
        rh = ds.psat.relative_humidity(mixing_ratio="QVAPOR", **COLD)
        assert (rh.dims, rh.chunks, rh.dtype) == (ds.QVAPOR.dims, ds.QVAPOR.chunks, np.float32)
        assert span(rh) == (16.1, 101.4)
        assert span(ds.psat.dewpoint(mixing_ratio="QVAPOR", **COLD)) == (249.2, 300.5)
        e = ds.PSFC * ds.Q2 / (0.621945 + ds.Q2)  # Q2 is a mixing ratio.
        assert_allclose(ds.psat.relative_humidity(), 100 * e / ds.T2.psat(), 1e-6)
        table = ds.psat.inputs("relative_humidity", mixing_ratio="QVAPOR")
        assert set(table.index[table.taken]) == {"QVAPOR", "P+PB", "T(P+PB)"}


@pytest.mark.parametrize("select", [{}, {"level": 40}])
def test_cloudnet(opened, select):
    with opened("cloudnet_levels_and_2m.nc") as whole:
        ds = whole.isel(select)
        rh = ds.psat.relative_humidity(temperature="sfc_temp_2m", **COLD)
        assert rh.input_variables == "sfc_temp_2m sfc_pressure sfc_q_2m"
        assert np.round(span(rh)).tolist() == [84, 100]
        with pytest.warns(pp.InputWarning, match="mentions ice"):
            ds.psat.vpd(relative_humidity="rh", **COLD)


def test_era5_on_pressure_levels(opened):
    with opened("era5_pressure_levels.nc") as ds:
        with pytest.warns(pp.InputWarning, match="on levels") as caught:
            over_water = ds.psat.specific_humidity(**COLD)
        mixed = ds.psat.specific_humidity(**caught[0].message.remedies[0].options)
        assert np.median(over_water / ds.q) == pytest.approx(1.67, abs=0.005)
        assert np.median(mixed / ds.q) == pytest.approx(1.000, abs=0.0005)


def test_era5_on_model_levels_without_coefficients(opened):
    with opened("era5_model_levels_no_coefficients.nc") as ds:
        with pytest.raises(pp.VariableError, match=r"model levels.*coefficients"):
            ds.psat.relative_humidity()
        assert ds.psat(**COLD).input_variables == "t"


def test_standard_names_that_are_not_cfs(opened):
    with opened("gfwed_own_standard_names.nc") as ds:
        vpd = ds.psat.vpd(formulation="murphy_koop2005")
        assert vpd.input_variables == "tas rh"
        assert_allclose(vpd, ds.tas.psat("murphy_koop2005") * (1 - ds.rh / 100), 1e-4, 1e-3)


def test_one_grid_under_two_names(opened):
    with opened("eobs_tg.nc") as tg, opened("eobs_hu.nc") as hu:
        with pytest.raises(pp.ArgumentError, match="one axis under two names"):
            pp.vpd(temperature=tg.tg, relative_humidity=hu.hu)
        both = xr.merge([tg, hu])
        with pytest.raises(pp.VariableError, match="other dimensions"):
            both.psat.vpd()
        with pytest.raises(pp.ArgumentError, match="one axis under two names"):
            both.psat.vpd(temperature="tg", relative_humidity="hu")


def test_station_reports(opened):
    with opened("station_reports.cdf") as ds:
        assert ds.psat.vpd(out_of_range="nan").input_variables == "T TD"
        with pytest.raises(pp.VariableError, match="'PSL' is reduced to sea level"):
            ds.psat.wet_bulb()


@pytest.mark.parametrize(
    ("name", "temperature", "humid"),
    [
        ("ncep_air.nc", "air", None),
        ("era5_cancities_daily.nc", "tas", "tas ps tdps"),
        ("era5_packed_t2m_d2m_sp.nc", "t2m", "t2m sp d2m"),
        (
            "gucmetM1.b1.20230301.000000.cdf",
            "temp_mean",
            "temp_mean atmos_pressure vapor_pressure_mean",
        ),
        ("sgpsondewnpnC1.b1.20190101.053200.cdf", "tdry", "tdry pres dp"),
    ],
)
def test_clean_files_give_no_input_warning(name, temperature, humid, opened):
    with opened(name) as ds:
        assert ds.psat(out_of_range="nan").compute().input_variables == temperature
        assert not humid or ds.psat.wet_bulb(**COLD).compute().input_variables == humid


@pytest.mark.parametrize(
    ("name", "agrees", "cause"),
    [
        ("era5_cancities_daily.nc", {"huss": True, "hurs": True}, "apart"),
        ("sgpsondewnpnC1.b1.20190101.053200.cdf", {"rh": True}, "apart"),
        ("era5_pressure_levels.nc", {"r": False}, "ice"),
        ("cloudnet_levels_and_2m.nc", {"rh": False}, "ice"),
        ("gucmetM1.b1.20230301.000000.cdf", {"rh_mean": False}, "over ice"),
    ],
)
def test_a_file_checks_itself(name, agrees, cause, opened):
    with opened(name) as ds:
        table = ds.psat.check()
        assert table.agrees.to_dict() == agrees
        assert cause in table.reason.iloc[0]
        ds.psat.vpd(**COLD)  # The measure that is taken is sound, so nothing is said.
