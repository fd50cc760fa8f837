"""A unit under another attribute than CF's ``units``."""

import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp


@pytest.mark.parametrize("key", ["unit", "Units", "UNITS"])
def test_a_unit_under_a_like_attribute_is_read(key, psat):
    ds = xr.Dataset({"temp": ("x", [25.0], {key: "°C"}), "rh": ("x", [50.0], {key: "%"})})
    assert_allclose(ds.temp.psat(), 3169.9, atol=0.05)
    assert_allclose(ds.psat.vpd(), 1585, atol=0.05)
    ds.to_netcdf("in.nc")
    psat("compute", "in.nc", "vpd", "-o", "out.nc")
    assert_allclose(xr.load_dataset("out.nc").vpd, 1585, atol=0.05)


def test_cfs_attribute_and_a_declared_unit_come_first():
    stale = xr.DataArray([298.15], name="temp", attrs={"unit": "°C"})
    assert_allclose(stale.assign_attrs(units="K").psat(), 3169.9, atol=0.05)
    for units in ("K", {"temperature": "K"}, {"temp": "K"}):
        with pytest.warns(pp.InputWarning, match="attrs say '°C'"):
            assert_allclose(stale.to_dataset().psat(units=units), 3169.9, atol=0.05)
