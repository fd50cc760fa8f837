"""A unit inside a container is never dropped, and points are paired by their labels."""

import dask.array as da
import netCDF4
import numpy as np
import pandas as pd
import pint
import pint_pandas
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

Q = pint.UnitRegistry().Quantity
TWO = [Q(20, "degC"), Q(77, "degF")]


def objects(items):
    array = np.empty(len(items), object)
    for i, item in enumerate(items):
        array[i] = item
    return array


@pytest.mark.parametrize("given", [TWO, tuple(TWO), [TWO], objects(TWO)], ids=type)
def test_a_collection_of_quantities_gives_a_quantity(given):
    found = pp.psat(given)
    assert found._REGISTRY is TWO[0]._REGISTRY
    assert_allclose(found.m_as("Pa").ravel(), [2339.3, 3169.9], atol=0.05)


def test_quantities_in_an_object_data_array_and_in_dask_chunks():
    found = xr.DataArray(objects(TWO), dims="x").psat()
    assert_allclose(found.data.m_as("Pa"), [2339.3, 3169.9], atol=0.05)
    lazy = da.from_array(np.array([20.0, 25.0])).map_blocks(Q, "degC", meta=Q(np.empty(0), "degC"))
    assert_allclose(pp.psat(lazy).magnitude.compute(), [2339.3, 3169.9], atol=0.05)


def test_a_gap_among_quantities_is_nan_but_a_bare_number_is_refused():
    assert np.isnan(pp.psat([TWO[0], None, np.nan]).magnitude).tolist() == [False, True, True]
    for given in ([TWO[0], 300], [TWO[0], Q(1, "Pa")]):
        with pytest.raises(pp.UnitError, match="Give each a unit"):
            pp.psat(given)


@pytest.mark.parametrize("units", [None, "%", {"relative_humidity": "%"}])
def test_a_series_of_quantities(units):
    rh = pd.Series(objects([Q(50, "percent")]))
    found = pp.vpd(temperature="25 degC", relative_humidity=rh, units=units)
    assert found.item() == pytest.approx(1585, abs=0.05)


def test_a_pint_column_gives_a_pint_column():
    t = pd.Series([20, 25, None], index=[3, 4, 5], dtype="pint[degC]")
    found = pp.psat(t)
    assert isinstance(found.dtype, pint_pandas.PintType)
    assert list(found.index) == [3, 4, 5]
    assert_allclose(found.pint.to("hPa").pint.magnitude[:2], [23.393, 31.699], atol=5e-4)
    assert found.isna().tolist() == [False, False, True]
    mixed = pp.vpd(temperature=pd.Series([25.0], index=[3]), dewpoint=t, units="degC", to="kPa")
    assert mixed[3].m_as("Pa") == pytest.approx(3169.92 - 2339.26, abs=0.01)


class Foreign(np.ndarray):
    """As astropy's and unyt's quantities are made."""

    unit = "deg_F"


@pytest.mark.parametrize("wrap", [lambda x: x, lambda x: [x], lambda x: objects([x])])
def test_another_librarys_quantity_is_refused_with_that_cause(wrap):
    with pytest.raises(pp.InputTypeError, match=r"another library.*deg_F"):
        pp.psat(wrap(np.array([68.0]).view(Foreign)), units="degC")


def test_a_netcdf4_variable_is_read_with_its_unit(tmp_path):
    with netCDF4.Dataset(tmp_path / "t.nc", "w") as file:
        file.createDimension("x", 2)
        t = file.createVariable("t", "f8", "x", fill_value=-1)
        t.units, t[0] = "degF", 68
        assert pp.psat(t).tolist() == [pytest.approx(2339.26, abs=0.005), None]
        with pytest.raises(pp.UnitError, match="degF"):
            pp.psat(t, units="degC")


def test_a_series_attribute_gives_way_to_a_declared_unit_but_not_silently():
    t = pd.Series([293.15])
    t.attrs["units"] = "K"
    assert pp.psat(t).item() == pytest.approx(2339.26, abs=0.005)
    with pytest.warns(pp.InputWarning, match="attrs say 'K'"):
        assert pp.psat(t - 273.15, units="degC").item() == pytest.approx(2339.26, abs=0.005)


@pytest.mark.parametrize("days", [[1, 2], [1, 2, 3]])
def test_series_are_paired_by_the_names_of_their_levels(days):
    index = pd.MultiIndex.from_product([[1, 2], days], names=["month", "day"])
    t = pd.Series(np.arange(len(index)) + 10.0, index)
    found = pp.relative_humidity(temperature=t, dewpoint=t.swaplevel().sort_index(), units="degC")
    assert found.index.equals(index)
    assert_allclose(found, 100)


def test_a_series_is_spread_over_a_level_or_over_repeated_labels():
    index = pd.MultiIndex.from_product([["a", "b"], [1, 2]], names=["site", "day"])
    per_site = pd.Series([20.0, 10.0], pd.Index(["b", "a"], name="site"))
    for t in (pd.Series([10.0, 10, 20, 20], index), pd.Series([10.0, 20, 10], ["a", "b", "a"])):
        found = pp.relative_humidity(temperature=t, dewpoint=per_site, units="degC")
        assert_allclose(found, [100] * len(t))


def grid(value, **coords):
    shape = [len(labels) for labels in coords.values()]
    return xr.DataArray(np.broadcast_to(value, shape), coords, attrs={"units": "degC"})


@pytest.mark.parametrize(
    ("one", "other"),
    [("lat", "latitude"), ("lon", "x"), ("time", "valid_time"), ("lev", "plev"), ("site", "Site")],
)
def test_one_axis_under_two_names_is_refused_before_anything_is_allocated(one, other):
    labels = np.arange(300_000)
    with pytest.raises(pp.ArgumentError, match="two names"):
        pp.vpd(temperature=grid(20.0, **{one: labels}), dewpoint=grid(5.0, **{other: labels}))


def test_an_unknown_axis_with_the_same_labels_is_warned_of_but_two_ranges_are_crossed():
    with pytest.warns(pp.InputWarning, match="same labels"):
        pp.vpd(temperature=grid(20.0, a=[7, 8], k=[0]), dewpoint=grid(5.0, b=[7, 8], k=[0]))
    assert pp.vpd(temperature=grid(20.0, t=[7, 8]), dewpoint=grid(5.0, td=[7, 8])).shape == (2, 2)


def test_an_alignment_that_drops_points_warns():
    with pytest.warns(pp.InputWarning, match="2 of 3 along 'x'"):
        found = pp.vpd(temperature=grid(20.0, x=[0, 1, 2]), dewpoint=grid(20.0, x=[1, 2]))
    assert found.values.tolist() == [0, 0]


def test_the_result_for_a_coordinate_is_an_ordinary_array():
    ds = xr.Dataset(coords={"level": ("level", [1013.25], {"units": "hPa"})})
    boiling = ds.level.psat.tsat()
    boiling -= 273.15
    assert boiling.item() == pytest.approx(99.974, abs=5e-4)


def test_results_merge_without_a_warning():
    t = grid(20.0, x=[0, 1])
    assert len(xr.merge([t.psat(), t.psat.slope(), pp.vpd(temperature=t, dewpoint=t)])) == 3


def test_the_pint_context_works_inside_another():
    ureg = pint.UnitRegistry()
    pp.add_context(ureg)
    with ureg.context("spectroscopy", n=1.33):
        assert ureg.Quantity(20, "degC").to("Pa", "psat").m == pytest.approx(2339.26, abs=0.005)


def test_a_lazy_call_has_the_same_key_in_every_process_and_no_other_calls(python):
    code = """
        import dask.array as da, psat_plugin as pp
        t = da.full(4, 290.0, chunks=2)
        options = [{}, {"phase": "auto"}, {"to": "hPa"}, {"scale": "native"}, {"scale": "IPTS-68"},
                   {"formulation": "ifs"}, {"out_of_range": "nan"}]
        results = [pp.psat(t, units="K", **each) for each in options]
        results += [pp.slope(t, units="K"), pp.psat(t, units="degF"), pp.psat(t + 1, units="K")]
        results += [f(temperature=t, dewpoint=280, units="K") for f in (pp.vpd, pp.vapor_pressure)]
        print(*(result.name for result in results))
    """
    keys = python(code, PYTHONHASHSEED=1).split()
    assert python(code, PYTHONHASHSEED=2).split() == keys
    assert len(set(keys)) == len(keys)


@pytest.mark.parametrize(
    "given", [{"pressure": "1 atm"}, {"pressure": Q(1, "atm")}, {"pressure": 101325, "units": "Pa"}]
)
def test_a_tree_holds_the_result_of_a_single_number_in_each_node(given):
    tree = xr.DataTree.from_dict({"site": xr.Dataset({"wind": ("time", [3.0])})})
    boiling = tree.psat.tsat(**given, to="degC")["site/saturation_temperature"]
    assert (boiling.item(), boiling.units) == (pytest.approx(99.974, abs=5e-4), "degC")
    with pytest.raises(pp.ArgumentError, match="DataArray"):
        tree.psat.tsat(pressure=[5e4, 6e4], units="Pa")


def test_pandas_na_among_numbers_is_nan():
    table = pd.DataFrame({"T (degC)": [20.0, -999]}).replace(-999, pd.NA)
    assert_allclose(table.psat(), [2339.26, np.nan], atol=0.005)
    assert table.iloc[1, 0] is pd.NA
    assert_allclose(pp.psat([[20, pd.NA]], units="degC"), [[2339.26, np.nan]], atol=0.005)
    assert np.isnan(pp.psat(pd.NA, units="degC"))
