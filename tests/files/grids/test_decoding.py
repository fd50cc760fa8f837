"""What netCDF4 masks has no result."""

import warnings

import netCDF4
import numpy as np
import pytest
import xarray as xr
from hypothesis import given, reject, settings, strategies as st

from psat_plugin._files.archives import Source
from psat_plugin._files.grids.opening import Grid
from psat_plugin._files.options import ReadOptions

#: Half of the saturation pressure at 20 °C, in Pa.
HALF = 2339.26 / 2


def write(path, dtype, numbers, size=None, **attrs):
    with netCDF4.Dataset(path, "w") as file:
        file.createDimension("x", size or len(numbers))
        rh = file.createVariable("rh", dtype, "x", fill_value=attrs.pop("_FillValue", None))
        rh[: len(numbers)] = numbers
        rh.setncatts({"units": "%", **attrs})
        file.createVariable("tas", "f8", "x")[:] = 20
        file["tas"].units = "degC"


def vapour_pressure(psat):
    said = psat("compute", "in.nc", "vapor_pressure", "-o", "out.nc").stderr
    return xr.load_dataset("out.nc").vapor_pressure.values, said


@pytest.mark.parametrize(
    ("dtype", "numbers", "attrs"),
    [
        ("i2", [0, 0], {"scale_factor": 0.001, "add_offset": 50.0}),
        ("f4", [50, 50], {}),
        ("i2", [-15536, -15536], {"_Unsigned": "true", "scale_factor": 0.001}),
        ("u1", [50, 50, 254], {"valid_range": np.uint8([0, 100])}),
        (
            "i1",
            [100, 100, -1],
            {"_Unsigned": "true", "scale_factor": 0.5, "valid_range": np.int8([0, -56])},
        ),
        ("i2", [5000, 5000, 10001], {"scale_factor": 0.01, "valid_range": np.float32([0, 100])}),
        ("i2", [5000, 5000, -1], {"scale_factor": 0.01, "valid_range": np.float32([0, 10000])}),
        ("f4", [50, 50, 101], {"valid_max": 100.0}),
        ("f4", [50, 50, 7], {"missing_value": np.float32([7, 8])}),
    ],
)
def test_the_third_value_is_missing(psat, dtype, numbers, attrs):
    write("in.nc", dtype, numbers, 3, **attrs)
    values, said = vapour_pressure(psat)
    np.testing.assert_allclose(values, [HALF, HALF, np.nan], 1e-5)
    assert "Warning" not in said


@pytest.mark.parametrize(
    ("dtype", "numbers", "attrs"),
    [
        ("f4", [50, 50], {"valid_range": np.float32([0, 1])}),
        ("i2", [5000, 5000], {"scale_factor": 0.01, "valid_range": np.float32([0, 1])}),
        ("i2", [5000, 5000], {"scale_factor": 0.01, "valid_range": np.float32([-0.5, 1000.5])}),
    ],
)
def test_a_range_for_other_units_is_not_applied(psat, dtype, numbers, attrs):
    write("in.nc", dtype, numbers, **attrs)
    values, said = vapour_pressure(psat)
    np.testing.assert_allclose(values, HALF, 1e-5)
    assert "written for other units" in said


@pytest.mark.parametrize("bad", [[255, 255, 255], [104, 111, 120]])
def test_a_range_holds_also_if_most_values_are_bad(psat, bad):
    write("in.nc", "f4", [50, *bad], valid_range=np.float32([0, 100]))
    values, said = vapour_pressure(psat)
    np.testing.assert_allclose(values, [HALF, *[np.nan] * 3], 1e-5)
    assert "taken as missing" in said


def test_a_range_for_the_unpacked_values_masks_no_valid_one(psat):
    write("in.nc", "i2", [50, 50, 50, 1000], scale_factor=0.1, valid_range=np.float32([0, 100]))
    values, said = vapour_pressure(psat)
    np.testing.assert_allclose(values, HALF * np.array([0.1, 0.1, 0.1, 2]), 1e-5)
    assert "Warning" not in said


def test_a_value_that_only_the_stored_number_makes_invalid_is_warned_of(psat):
    write("in.nc", "u1", [100, 100, 201], scale_factor=0.5, valid_range=np.float32([0, 200]))
    values, said = vapour_pressure(psat)
    np.testing.assert_allclose(values, [HALF, HALF, np.nan], 1e-5)
    assert "meant for the unpacked values" in said


def test_a_fraction_that_is_labelled_as_percent_is_warned_of(psat):
    write("in.nc", "f4", [0.5, 0.9])
    assert "never exceeds 0.9. If it is a fraction, use --units rh=1" in vapour_pressure(psat)[1]


@settings(max_examples=80)
@given(st.sampled_from(["i1", "u1", "i2", "u2", "i4", "f4", "f8"]), st.data())
def test_values_are_those_that_netcdf4_reads(tmp_path_factory, dtype, data):
    number = st.integers(0 if dtype[0] == "u" else -4, 4).map(np.dtype(dtype).type)
    pair = st.lists(number, min_size=2, max_size=2).map(np.sort)
    choices = dict.fromkeys(("_FillValue", "valid_min", "valid_max"), number)
    choices |= {"missing_value": number | pair, "valid_range": pair}
    choices |= {"scale_factor": st.just(0.25), "add_offset": st.just(np.float32(7))}
    if dtype[0] == "i":
        choices["_Unsigned"] = st.just("true")
    attrs = data.draw(st.fixed_dictionaries({}, optional=choices))
    path = tmp_path_factory.mktemp("netcdf") / "in.nc"
    # Versions of netCDF4 differ on what is unwritten in a byte, or in an unsigned variable.
    size = None if dtype[1] == "1" or "_Unsigned" in attrs else 7
    numbers = data.draw(st.lists(number, min_size=1, max_size=6))
    write(path, dtype, numbers, size, units="m", **attrs)
    with netCDF4.Dataset(path) as file:
        try:
            expected = file["rh"][:].astype(float).filled(np.nan)
        except TypeError:  # It cannot make a negative number the fill value of an unsigned array.
            reject()
    grid = Grid(Source(path), ReadOptions(), ())
    with grid.stored, warnings.catch_warnings(action="ignore"):
        np.testing.assert_allclose(grid.values({})["rh"].values, expected, 1e-6)
