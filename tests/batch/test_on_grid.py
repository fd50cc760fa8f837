from pathlib import Path

import netCDF4
import numpy as np
import pytest
import xarray as xr
from xarray.backends.netCDF4_ import NetCDF4ArrayWrapper

from psat_plugin._files.grids import chunks


@pytest.fixture
def source():
    t = np.linspace(275, 310, 60, dtype=np.float32).reshape(4, 3, 5)
    dims, crs = ("time", "level", "x"), {"grid_mapping": "crs"}
    return xr.Dataset(
        {
            "t": (dims, t, {"units": "K", **crs}),
            "q": (dims, np.full_like(t, 0.008), {"units": "kg kg-1", **crs}),
            "time_bounds": (("time", "two"), np.arange(8.0).reshape(4, 2)),
            "crs": ((), np.int32(0), {"grid_mapping_name": "latitude_longitude"}),
        },
        coords={
            "time": ("time", np.arange(0.5, 8, 2), {"units": "Month", "bounds": "time_bounds"}),
            "level": ("level", [1000.0, 925, 850], {"units": "hPa"}),
            "name": ("x", list("abcde")),
        },
        attrs={"title": "a test", "history": "made"},
    )


@pytest.mark.parametrize(
    ("given", "written"), [("in.nc", "out.nc"), ("in.nc", "out.zarr"), ("in.zarr", "out.nc")]
)
def test_results_coordinates_and_attributes(psat, source, given, written, monkeypatch):
    monkeypatch.setattr(chunks, "_CHUNK", 7)
    if given == "in.nc":
        source.to_netcdf(given)
    else:
        source.assign_coords(name=source.name.astype(object)).to_zarr(given, consolidated=False)
    assert (
        "pressure 'level' (hPa)" in psat("compute", given, "psat", "dewpoint", "-o", written).stderr
    )
    options = {"engine": "zarr", "consolidated": False} if "zarr" in written else {}
    result = xr.load_dataset(written, decode_coords="all", **options)
    assert set(result.data_vars) == {"saturation_vapor_pressure", "dewpoint"}  # Zarr has no order.
    assert result.dewpoint.values.tobytes() == source.psat.dewpoint().values.tobytes()
    assert {"crs", "time_bounds", "name", "temperature_scale"} <= set(result.coords)
    assert result.time.units == "Month"
    assert (result.title, result.history.split("\n")[0], result.history.count("\n")) == (
        "a test",
        "made",
        1,
    )


def test_a_wrong_unit_is_refused_and_can_be_corrected(psat, source):
    source.t.attrs["units"] = "C"
    source.to_netcdf("in.nc")
    assert (
        "look like kelvin: if so, use --units t=K"
        in psat("compute", "in.nc", "-o", "o.nc", status=1).stderr
    )
    assert not Path("o.nc").exists()
    psat("compute", "in.nc", "-o", "o.nc", "--units", "t=K")
    assert xr.load_dataset("o.nc").saturation_vapor_pressure.max() > 6000


@pytest.mark.parametrize("unlimited", [False, True])
@pytest.mark.parametrize(
    "kind", ["NETCDF3_CLASSIC", "NETCDF3_64BIT_OFFSET", "NETCDF3_64BIT_DATA", "NETCDF4"]
)
def test_a_file_cut_off_anywhere_is_refused(psat, kind, unlimited):
    with netCDF4.Dataset("in.nc", "w", format=kind) as file:
        file.createDimension("time", None if unlimited else 3)
        file.createVariable("flag", "i2", "time")[:] = [1, 2, 3]
        file.createVariable("t", "f4", "time")[:] = [20, 21, 22]
        file["t"].units = "degC"
    psat("compute", "in.nc", "-o", "whole.nc")
    whole = Path("in.nc").read_bytes()
    for size in (30, len(whole) // 2, len(whole) - 1):
        Path("cut.nc").write_bytes(whole[:size])
        assert "cut off" in psat("compute", "cut.nc", "-o", "out.nc", status=1).stderr


def test_a_group(psat, source):
    source.to_netcdf("in.nc", group="model")
    assert "Found no temperature" in psat("compute", "in.nc", "-o", "o.nc", status=1).stderr
    assert "'t' (K)" in psat("compute", "in.nc", "-o", "o.nc", "--group", "model").stderr


def test_one_point_in_a_group_inherits_its_context(psat):
    root = xr.Dataset(coords={"height": 2.0}, attrs={"title": "a test"})
    root.to_netcdf("in.nc")
    xr.Dataset({"tas": ((), 20.0, {"units": "C"})}).to_netcdf("in.nc", "a", group="one")
    psat("compute", "in.nc", "--group", "one", "-o", "out.nc")
    result = xr.load_dataset("out.nc")
    assert (result.title, result.height) == ("a test", 2)
    assert result.saturation_vapor_pressure == pytest.approx(2339.26, abs=0.005)


@pytest.mark.filterwarnings("ignore:.*multiple fill values")
def test_a_coordinate_with_two_kinds_of_fill_value(psat):
    x = ("x", [1.0], {"missing_value": -1.0})
    given = xr.Dataset({"tas": ("x", [20.0], {"units": "C"})}, {"x": x})
    given.to_netcdf("in.nc", encoding={"x": {"_FillValue": -999.0}})
    psat("compute", "in.nc", "-o", "out.nc")
    with netCDF4.Dataset("out.nc") as file:
        assert (file["x"][0], file["x"].missing_value) == (1, -1)


def test_different_levels_are_not_crossed(psat, source):
    source.assign(q=source.q.rename(level="isobaric1")).to_netcdf("in.nc")
    names = ["--temperature", "t", "--specific-humidity", "q"]
    assert (
        "different levels" in psat("compute", "in.nc", "vpd", *names, "-o", "o.nc", status=1).stderr
    )


def test_a_grid_needs_a_grid_as_output(psat, source):
    source.to_netcdf("in.nc")
    assert "-o NAME.nc" in psat("compute", "in.nc", status=2).stderr
    assert ".nc or .zarr" in psat("compute", "in.nc", "-o", "a.csv", status=1).stderr


@pytest.mark.parametrize("units", [[], ["--units", "site=K"]])
def test_a_variable_of_text_is_refused_as_an_input(psat, units):
    xr.Dataset({"site": ("x", ["a", "b"])}).to_netcdf("in.nc")
    result = psat("compute", "in.nc", "--temperature", "site", *units, "-o", "out.nc", status=1)
    assert "'site'" in result.stderr


def test_a_large_variable_is_kept_chunk_by_chunk(psat, monkeypatch):
    levels = np.arange(137 * 20.0).reshape(2, 137, 10)
    fields = {"t2m": (("time", "x"), np.full((2, 10), 290.0), {"units": "K"})}
    xr.Dataset(fields | {"ozone": (("time", "level", "x"), levels)}).to_netcdf("in.nc")
    monkeypatch.setattr(chunks, "_CHUNK", 100)
    sizes, read = [], NetCDF4ArrayWrapper._getitem
    monkeypatch.setattr(
        NetCDF4ArrayWrapper, "_getitem", lambda *a: (x := read(*a), sizes.append(np.size(x)))[0]
    )
    psat("compute", "in.nc", "--keep", "ozone", "-o", "out.nc")
    assert max(sizes) == 100
    np.testing.assert_array_equal(xr.load_dataset("out.nc").ozone, levels)


@pytest.mark.parametrize("command", ["compute in.nc -o out.nc --force", "inspect in.nc dewpoint"])
def test_the_work_grows_only_as_the_number_of_variables(psat, monkeypatch, command):
    """It is counted in xarray's Variables that are made, since a time would vary."""
    made, make = [], xr.Variable.__init__
    monkeypatch.setattr(xr.Variable, "__init__", lambda *a, **k: made.append(make(*a, **k)))
    counts = []
    for size in (20, 80):
        fields = {f"v{i}": ("x", [1.0]) for i in range(size)}
        xr.Dataset(fields | {"tas": ("x", [290.0], {"units": "K"})}).to_netcdf("in.nc")
        made.clear()
        psat(*command.split())
        counts.append(len(made))
    assert counts[1] < 4 * counts[0]


@pytest.mark.parametrize("chunk", [2, 100, 1000])
@pytest.mark.parametrize("name", ["hurs", "hur"])
@pytest.mark.parametrize(("last", "warnings"), [(0.9, 1), (90, 0)])
def test_a_fraction_is_judged_once_by_the_whole_file(
    psat, monkeypatch, chunk, name, last, warnings
):
    monkeypatch.setattr(chunks, "_CHUNK", chunk)
    rh = [0.4] * (min(2 * chunk, 200) - 1) + [last]
    xr.Dataset({name: ("x", rh, {"units": "%"})}).to_netcdf("in.nc")
    said = psat("compute", "in.nc", "dewpoint", "vpd", "--temperature", "20 degC", "-o", "out.nc")
    assert said.stderr.count("Warning") == said.stderr.count("never exceeds 0.9.") == warnings


@pytest.mark.parametrize("fill", [1e20, 1e15])
def test_an_undeclared_fill_value_does_not_hide_a_fraction(psat, fill):
    xr.Dataset({"hurs": ("x", np.float32([0.4, 0.9, fill]), {"units": "%"})}).to_netcdf("in.nc")
    options = ("--temperature", "20 degC", "--out-of-range", "nan", "-o", "out.nc")
    assert "never exceeds 0.9." in psat("compute", "in.nc", "vpd", *options).stderr
