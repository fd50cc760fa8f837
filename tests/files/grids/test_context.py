"""An output says where and when each value holds, in the very numbers of the input."""

import netCDF4
import numpy as np
import pytest
import xarray as xr


def air(dims, shape, **attrs):
    return (
        dims,
        np.full(shape, 20.0),
        {"units": "degC", "standard_name": "air_temperature", **attrs},
    )


@pytest.mark.parametrize(
    ("dtype", "numbers", "attrs"),
    [
        ("i1", [100, -56], {"_Unsigned": "true"}),
        ("f4", [1, 2], {"missing_value": np.float32([-1, -2])}),
        ("f4", [1, -1], {"_FillValue": np.float32(-9), "missing_value": np.float32(-1)}),
        ("i2", [3, 32001], {"scale_factor": np.float32(0.1), "add_offset": np.float32(1e6)}),
        ("i8", [2**60 + 1, 2**60 + 2], {"_FillValue": -1, "units": "nanoseconds since 1970-01-01"}),
        ("f8", [5, 500], {"valid_range": [0.0, 100.0]}),
    ],
)
@pytest.mark.parametrize("name", ["x", "lat"])
def test_a_coordinate_is_copied_as_it_is_stored(psat, stored, name, dtype, numbers, attrs):
    with netCDF4.Dataset("in.nc", "w") as file:
        file.createDimension("x", 2)
        place = file.createVariable(name, dtype, "x", fill_value=attrs.get("_FillValue"))
        place[:] = numbers
        place.setncatts({key: value for key, value in attrs.items() if key != "_FillValue"})
        file.createVariable("tas", "f4", "x")[:] = 20
        file["tas"].setncatts({"units": "degC", "coordinates": name})
    assert "Warning" not in psat("compute", "in.nc", "-o", "out.nc").stderr
    assert stored("out.nc", name) == stored("in.nc", name)
    psat("compute", "in.nc", "-o", "out.zarr")
    through_zarr = xr.open_zarr("out.zarr", mask_and_scale=False, decode_times=False)
    assert through_zarr[name].values.tolist() == numbers


STATIONS = {
    "name": ("station", np.array([b"Bonn", b"Oslo"]), {"cf_role": "timeseries_id"}),
    "y": ("station", [50.7, 59.9], {"units": "degrees_north"}),
    "wind": ("obs", [1.0, 2, 3], {"units": "m s-1"}),
}
LAYOUTS = {
    "contiguous": {"n": ("station", [1, 2], {"sample_dimension": "obs"})},
    "indexed": {"i": ("obs", [0, 1, 1], {"instance_dimension": "station"})},
    "profiles at stations": {
        "n": ("profile", [1, 1, 1], {"sample_dimension": "obs"}),
        "i": ("profile", [0, 1, 1], {"instance_dimension": "station"}),
        "when": ("profile", [1, 2, 3], {"units": "days since 2020-01-01"}),
    },
    "gathered": {
        "obs": ("obs", [0, 2, 3], {"compress": "station column"}),
        "column": ("column", [7.0, 8.0]),
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_ragged_and_gathered_arrays_can_be_put_together_again(psat, stored, layout):
    xr.Dataset({"tas": air("obs", 3), **STATIONS, **LAYOUTS[layout]}).to_netcdf("in.nc")
    psat("compute", "in.nc", "-o", "out.nc")
    for name in ("name", "y", *LAYOUTS[layout]):
        assert stored("out.nc", name) == stored("in.nc", name)
    assert "wind" not in xr.load_dataset("out.nc")


def test_keep_copies_more(psat, stored):
    xr.Dataset({"tas": air("obs", 3), **STATIONS}).to_netcdf("in.nc")
    psat("compute", "in.nc", "--keep", "wind", "--keep", "tas", "-o", "out.nc")
    result = xr.load_dataset("out.nc")
    assert set(result.variables) == {
        "saturation_vapor_pressure",
        "temperature_scale",
        "wind",
        "tas",
    }
    assert stored("out.nc", "wind") == stored("in.nc", "wind")
    wrong = psat("compute", "in.nc", "--keep", "wnd", "-o", "other.nc", status=1)
    assert "Did you mean 'wind'" in wrong.stderr


@pytest.mark.parametrize(
    ("name", "variable"),
    [
        ("XLAT_M", (("t", "n"), np.ones((2, 3)), {"units": "degrees latitude"})),
        ("ids", ("n", ["a", "b", "c"])),
    ],
)
def test_unusual_labels_are_kept(psat, name, variable):
    xr.Dataset({"tas": air(("t", "n"), (2, 3)), name: variable}).to_netcdf("in.nc")
    assert "Warning" not in psat("compute", "in.nc", "-o", "out.nc").stderr
    assert name in xr.load_dataset("out.nc").coords


@pytest.mark.parametrize(
    "variable", [("t", [0.5, 1.5], {"units": "days"}), ("n", ["a", "b", "c"])], ids=["days", "text"]
)
def test_what_may_locate_a_dimension_is_named(psat, variable):
    wind = (("t", "n"), np.ones((2, 3)), {"units": "m/s"})
    xr.Dataset({"tas": air(("t", "n"), (2, 3)), "u": wind, "xx": variable}).to_netcdf("in.nc")
    said = psat("compute", "in.nc", "-o", "out.nc").stderr
    assert f"along '{variable[0]}'. That may be in 'xx'." in said
    assert "--keep xx" in said
    assert "Warning" not in psat("compute", "in.nc", "--keep", "xx", "-o", "kept.nc").stderr
