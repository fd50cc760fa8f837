"""The pressure on model levels, against the formulas of CF's appendix D written out in full."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

PS, A, B = np.array([1000e2, 800e2]), np.array([0.1, 0.05, 0.0]), np.array([0.2, 0.6, 0.95])
HYBRID = A[:, None] * 1e5 + B[:, None] * PS
Q = 0.001


def column(terms=None, level=None, **variables):
    attrs = {"formula_terms": terms} if terms else {"long_name": "hybrid level at midpoints"}
    fields = {"T": (280.0, "K"), "Q": (Q, "kg/kg")}
    fields = {k: (("lev", "x"), np.full((3, 2), v), {"units": u}) for k, (v, u) in fields.items()}
    fields["PS"] = ("x", PS / 100, {"units": "hPa", "long_name": "Surface pressure"})
    level = [300.0, 650, 950] if level is None else level
    return xr.Dataset(fields | variables, {"lev": ("lev", level, attrs | {"units": "hPa"})})


def grib():
    half_a, half_b = [0, 2e4, 0, 1e4, 0], [0, 0, 0.4, 0.8, 1]
    ds = column(level=[2.0, 3, 4]).rename(lev="hybrid").drop_vars("PS")
    ds["hybrid"].attrs = {"standard_name": "atmosphere_hybrid_sigma_pressure_coordinate"}
    for name in "TQ":
        ds[name].attrs |= {"GRIB_typeOfLevel": "hybrid", "GRIB_pv": np.array(half_a + half_b)}
    return ds.assign(lnsp=("x", np.log(PS), {"units": "Numeric"}))


P0 = ((), 1e5, {"units": "Pa", "long_name": "reference pressure"})
CAM = {"hyam": ("lev", A), "hybm": ("lev", B), "P0": P0}
CASES = {
    "a p0 + b ps": (column("a: hyam b: hybm p0: P0 ps: PS", **CAM), HYBRID),
    "ap + b ps": (
        column("ap: ap b: b ps: PS", ap=("lev", A * 100, {"units": "kPa"}), b=("lev", B)),
        HYBRID,
    ),
    "sigma": (
        column("sigma: lev ps: PS ptop: PTOP", B, PTOP=((), 50.0, {"units": "hPa"})),
        5000 + B[:, None] * (PS - 5000),
    ),
    "ln pressure": (
        column("p0: P0 lev: lev", -np.log(B), P0=P0),
        1e5 * B[:, None] + 0 * PS,
    ),
    "CAM": (column(**CAM), HYBRID),
    "CDO": (
        column(
            "ap: hyam b: hybm ps: PS",
            [2.0, 3, 4],
            hyam=("nhym", [7, *A * 1e5], {"units": "Pa"}),
            hybm=("nhym", [0, *B]),
        ),
        HYBRID,
    ),
    "GRIB": (grib(), np.array([[1e4], [5e3], [5e3]]) + np.array([[0.2], [0.6], [0.9]]) * PS),
}


def pressure_of(e):
    return e * (0.621945 + 0.378055 * Q) / Q


@pytest.mark.parametrize("case", CASES)
def test_the_levels_pressure_is_derived(case, no_computing):
    ds, expected = CASES[case]
    level = ds["T"].dims[0]
    assert_allclose(pressure_of(ds.psat.vapor_pressure()), expected)
    assert_allclose(pressure_of(ds.isel({level: 1}).psat.vapor_pressure()), expected[1])
    assert_allclose(pressure_of(ds.isel({level: [1]}).psat.vapor_pressure()), expected[1:2])
    with no_computing():
        lazy = ds.chunk({level: 1}).psat.relative_humidity()
    assert lazy.chunks == ((1, 1, 1), (2,))
    assert_allclose(lazy, ds.psat.relative_humidity())


def test_terms_that_xarray_moved_to_the_encoding(tmp_path):
    CASES["a p0 + b ps"][0].to_netcdf(tmp_path / "in.nc")
    ds = xr.load_dataset(tmp_path / "in.nc", decode_coords="all")
    assert_allclose(pressure_of(ds.psat.vapor_pressure()), HYBRID)


@pytest.mark.parametrize(
    ("case", "term"),
    [("a p0 + b ps", "P0"), ("a p0 + b ps", "PS"), ("sigma", "PTOP"), ("CAM", "hybm"),
     ("CAM", "P0"), ("GRIB", "lnsp")],
)  # fmt: skip
def test_a_missing_term_is_named_and_the_surface_pressure_is_not_proposed(case, term):
    with pytest.raises(pp.VariableError, match=f"model levels.*'{term}'") as caught:
        CASES[case][0].drop_vars(term).psat.relative_humidity()
    assert not caught.value.remedies


def test_the_surface_pressure_may_be_named_but_is_warned_of():
    with pytest.warns(pp.InputWarning, match="'PS' is at the surface"):
        CASES["CAM"][0].psat.relative_humidity(pressure="PS")


def test_cam_without_its_levels_coordinate_or_a_unit_for_p0():
    ds = CASES["CAM"][0].assign(P0=1e5).isel(lev=1, drop=True)
    for each in (ds, ds.chunk()):
        assert_allclose(pressure_of(each.psat.vapor_pressure()), HYBRID[1])


def test_a_term_without_a_unit_is_asked_about():
    ds = CASES["CAM"][0].assign(P0=1000.0)
    with pytest.raises(pp.UnitError, match="'P0'"):
        ds.psat.vapor_pressure()
    assert_allclose(pressure_of(ds.psat.vapor_pressure(units={"P0": "hPa"})), HYBRID)


@pytest.mark.parametrize("select", [{}, {"bottom_top": 0}])
@pytest.mark.parametrize("described", [True, False])
def test_wrf(select, described):
    words = {"T": "perturbation potential temperature (theta-t0)", "P": "perturbation pressure"}
    fields = {"T": (5, "K"), "P": (500, "Pa"), "PB": (84500, "Pa"), "QVAPOR": (0.008, "kg kg-1")}
    ds = xr.Dataset(
        {k: ("bottom_top", [v, v], {"units": u}) for k, (v, u) in fields.items()}
        | {"T2": ((), 300, {"units": "K"}), "PSFC": ((), 1e5, {"units": "Pa"})}
    ).isel(select)
    for name, text in words.items() if described else ():
        ds[name].attrs["description"] = text
    kelvin, e = 305 * 0.85 ** (2 / 7), 85000 * 0.008 / 0.629945
    expected = 100 * e / pp.psat(kelvin, units="K")
    assert_allclose(ds.psat.relative_humidity(mixing_ratio="QVAPOR"), expected)
    if described:
        with pytest.raises(pp.VariableError, match=r"model levels.*'PB'"):
            ds.drop_vars("PB").psat.dewpoint(mixing_ratio="QVAPOR")


def test_precipitation_is_no_logarithm_of_the_pressure():
    ds = column(
        **CAM, lsp=("x", [1e-3, 0], {"units": "m", "long_name": "Large-scale precipitation"})
    )
    ds["PS"].attrs["standard_name"] = "surface_air_pressure"
    assert_allclose(pressure_of(ds.rename(PS="pres_sfc").psat.vapor_pressure()), HYBRID)
    with pytest.raises(pp.VariableError, match="'PS'"):
        ds.drop_vars("PS").psat.vapor_pressure()
    echam = ds.drop_vars("PS").assign(lsp=("x", np.log(PS), {"long_name": "log surface pressure"}))
    assert_allclose(pressure_of(echam.psat.vapor_pressure()), HYBRID)


@pytest.mark.parametrize("name", ["PS", "ps"])
def test_a_pressure_at_sea_level_is_no_surface_pressure_and_a_coefficient_no_stand_in(name):
    ds = column(hyam=("lev", A * 1e5, {"units": "Pa"}), hybm=("lev", B)).rename(PS=name)
    ds[name].attrs["long_name"] = "sea level pressure"
    with pytest.raises(pp.VariableError, match="model levels"):
        ds.psat.vapor_pressure()


def test_a_terms_declared_unit_must_agree_with_its_own():
    ds = column(**CAM)
    assert_allclose(pressure_of(ds.psat.vapor_pressure(units={"PS": "mbar"})), HYBRID)
    with pytest.raises(pp.UnitError, match="'PS' is in 'hPa', but was declared in 'Pa'"):
        ds.psat.vapor_pressure(units={"PS": "Pa"})


def test_a_surface_pressure_on_other_dimensions_is_refused():
    ds = column(**CAM, PS=("other", [1e5, 9e4, 8e4], {"units": "Pa"}))
    with pytest.raises(pp.VariableError, match="'PS' has 'other'"):
        ds.psat.vapor_pressure()


@pytest.mark.parametrize(("value", "unit"), [(20, "degC"), (293.15, "K")])
def test_a_barometers_pb_does_not_make_the_data_wrfs(value, unit, dataset):
    ds = dataset(T=(value, unit), P=(99000, "Pa"), PB=(100000, "Pa"))
    assert_allclose(ds.psat(), 2339.26, atol=0.005)


@pytest.mark.parametrize("select", [{}, {"lev": 1}])
@pytest.mark.parametrize("case", ["ap + b ps", "sigma"])
def test_a_term_that_xarray_made_a_coordinate_is_no_pressure(case, select, tmp_path):
    ds, expected = CASES[case]
    ds = ds.assign(huss=("x", [Q, Q], {"units": "kg/kg"}))
    ds["PS"] = ds.PS.drop_attrs().assign_attrs(units="hPa")
    ds.to_netcdf(tmp_path / "in.nc")
    ds = xr.load_dataset(tmp_path / "in.nc", decode_coords="all").isel(select)
    assert "PS" in ds.coords
    assert_allclose(pressure_of(ds.psat.vapor_pressure()), expected[select.get("lev", ...)])
    assert_allclose(pressure_of(ds.psat.vapor_pressure(specific_humidity="huss")), PS)


def test_a_field_of_pressure_outranks_the_levels_coordinate(dataset):
    on_levels = {"dims": ("presnivs", "x")}
    ds = dataset(
        temp=(280, "K", on_levels), q=(0.005, "kg/kg", on_levels), pres=(594, "hPa", on_levels)
    ).assign_coords(presnivs=("presnivs", [1000, 1000], {"units": "hPa"}))
    for each in (ds, ds.isel(x=0), ds.set_coords("pres")):
        assert_allclose(each.psat.relative_humidity(), 48.0, atol=0.05)
    assert_allclose(ds.drop_vars("pres").psat.relative_humidity(), 80.8, atol=0.05)


@pytest.mark.parametrize(
    ("numbers", "half_b", "shares"),
    [([1, 2], [0, 0.5, 1], [0.25, 0.75]), ([1, 2], [0.2, 0.5, 0.9], [0.35, 0.7]),
     ([3, 2], [0, 0.2, 0.6, 1], [0.8, 0.4])],
)  # fmt: skip
def test_coefficients_for_half_levels_are_averaged(numbers, half_b, shares, no_computing):
    terms = {"ap": ("half", np.zeros(len(half_b)), {"units": "Pa"}), "b": ("half", half_b)}
    ds = column("ap: ap b: b ps: PS", [*numbers, 9], **terms).isel(lev=[0, 1])
    with no_computing():
        lazy = ds.chunk().psat.vapor_pressure()
    for found in (lazy, ds.psat.vapor_pressure()):
        assert_allclose(pressure_of(found), np.array(shares)[:, None] * PS)


def test_the_reference_pressure_is_no_level_though_it_is_a_coordinate(dataset):
    ds = dataset(T=(280, "K"), Q=(0.005, "kg/kg"), PS=(1e5, "Pa"))
    ds = ds.assign(hyam=0.1, hybm=0.494).assign_coords(P0=((), 1e5, {"units": "Pa"}))
    assert_allclose(ds.psat.relative_humidity(), 48.0, atol=0.05)


def test_levels_that_failed_do_not_fail_others_with_the_same_metadata():
    ds = grib().assign(unrelated=0)  # No other test has searched one like it.
    beyond, within = (ds.assign_coords(hybrid=ds.hybrid.copy(data=ds.hybrid + n)) for n in (1, 0))
    with pytest.raises(pp.VariableError, match="coefficients for each"):
        beyond.psat.vapor_pressure()
    assert_allclose(within.psat.vapor_pressure(), grib().psat.vapor_pressure(), rtol=0)
