"""Each quantity that can be computed works on every container and accessor, and at the prompt."""

import io

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr

import psat_plugin as pp
from psat_plugin._quantities.catalogue import RESULTS

Q = pint.UnitRegistry().Quantity
#: By input: its name in a file, its value and its unit.
INPUTS = {
    "temperature": ("tas", 30.0, "degC"),
    "tmin": ("tasmin", 20.0, "degC"),
    "tmax": ("tasmax", 32.0, "degC"),
    "pressure": ("ps", 900.0, "hPa"),
    "vapor_pressure": ("vapor_pressure", 5.0, "hPa"),
    "relative_humidity": ("hurs", 12.0, "%"),
}


@pytest.fixture(params=RESULTS)
def name(request):
    return request.param


@pytest.fixture
def given(name):
    record = RESULTS[name]
    measures = [key for key in ("vapor_pressure", "relative_humidity") if key != name]
    measures = measures[: max(record.measures, default=0)]
    needs = ["temperature"] if measures == ["relative_humidity"] else []
    return {key: INPUTS[key] for key in (*needs, *record.takes, *measures)}


@pytest.fixture
def call(name, given):
    """The function, on what `wrap` makes of each input's value and unit."""

    def run(wrap, **options):
        inputs = {key: wrap(value, unit) for key, (_, value, unit) in given.items()}
        return getattr(pp, name)(**inputs, **options)

    return run


@pytest.fixture
def units(given):
    return {key: unit for key, (*_, unit) in given.items()}


@pytest.fixture
def expected(call, units):
    """The result for plain numbers, whose physics other tests hold against references."""
    number = call(lambda value, _: value, units=units)
    assert type(number) is float
    assert np.isfinite(number)
    return number


@pytest.fixture
def ds(given):
    return xr.Dataset({k: ("x", [value], {"units": unit}) for k, value, unit in given.values()})


@pytest.fixture
def df(given):
    return pd.DataFrame({f"{key} ({unit})": [value] for key, value, unit in given.values()})


def test_as_a_function(name, call, units, expected, no_computing):
    quantity = call(Q)
    assert isinstance(quantity, Q)
    assert quantity.m == expected
    masked = call(lambda value, _: np.ma.array([value, -9999], mask=[0, 1]), units=units)
    assert masked.tolist() == [expected, None]
    series = call(lambda value, _: pd.Series([value], index=["a"]), units=units)
    assert series.to_dict() == {"a": expected}
    with no_computing():
        lazy = call(
            lambda x, unit: xr.DataArray(np.float32([x, x]), attrs={"units": unit}).chunk(1)
        )
    assert (lazy.name, lazy.units) == (RESULTS[name].label, RESULTS[name].unit)
    assert (lazy.chunks, lazy.dtype, lazy.compute().dtype) == (((1, 1),), np.float32, np.float32)
    assert lazy.values == pytest.approx([expected] * 2, rel=1e-6)


def test_as_a_method(name, given, ds, df, expected, no_computing):
    def method(data):
        return data.psat if name == "psat" else getattr(data.psat, name)

    assert method(ds)().item() == expected
    assert method(df)().tolist() == [expected]
    assert method(xr.DataTree.from_dict({"a": ds}))()["a"][RESULTS[name].label].item() == expected
    with no_computing():
        lazy = method(ds.astype("f4").chunk())()
    assert (lazy.name, lazy.dtype) == (RESULTS[name].label, np.float32)
    assert lazy.values == pytest.approx([expected], rel=1e-6)

    if name == "dry_bulb":  # Nothing says which of its two measures the array would be.
        assert not hasattr(ds.hurs.psat, name)
        return
    inputs = {key: ds[variable] for key, (variable, *_) in given.items()}
    first = "tmin" if "tmin" in inputs else "pressure" if name == "tsat" else "temperature"
    array = inputs.pop(first, None)
    if array is None:
        array = xr.DataArray([30.0], dims="x", attrs={"units": "degC"})
    assert method(array)(**inputs).item() == expected


def test_at_the_prompt(psat, name, ds, df, expected):
    ds.to_netcdf("in.nc")
    assert "Warning" not in psat("compute", "in.nc", name, "-o", "out.nc").stderr
    assert xr.load_dataset("out.nc")[RESULTS[name].label].item() == expected
    done = psat("compute", "-", name, "--results-only", stdin=df.to_csv(index=False))
    assert "Warning" not in done.stderr
    assert pd.read_csv(io.StringIO(done.stdout)).iloc[0, 0] == pytest.approx(expected, rel=1e-5)
