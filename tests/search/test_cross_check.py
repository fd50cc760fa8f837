"""A second measure of humidity reveals a misread one.

The air is made with Murphy and Koop's curves, written out here, and ECMWF's blend of them.
"""

import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._calls import cross_check

EPSILON = 0.621945


def over_water(t):
    tail = 53.878 - 1331.22 / t - 9.44523 * np.log(t) + 0.014025 * t
    head = 54.842763 - 6763.22 / t - 4.210 * np.log(t) + 0.000367 * t
    return np.exp(head + np.tanh(0.0415 * (t - 218.8)) * tail)


def over_ice(t):
    return np.exp(9.550426 - 5723.265 / t + 3.53068 * np.log(t) - 0.00728332 * t)


def some_air(rng, low=278.0, high=308.0, size=200):
    """Each way to report it, as (values, unit), and its vapour pressure."""
    t, p = rng.uniform(low, high, size), rng.uniform(7e4, 1e5, size)
    e = rng.uniform(0.2, 0.95, size) * np.minimum(over_water(t), over_ice(t))
    grid = np.linspace(190, 330, 3000)
    water = np.clip((t - 250.16) / 23, 0, 1) ** 2
    return e, {
        "t": (t, "K"),
        "p": (p, "Pa"),
        "td": (np.interp(e, over_water(grid), grid), "K"),
        "tf": (np.interp(e, over_ice(grid), grid), "K"),
        "q": (EPSILON * e / (p - (1 - EPSILON) * e), "1"),
        "x": (e / p, "1"),
        "rh": (100 * e / over_water(t), "%"),
        "rh_ice": (100 * e / np.minimum(over_water(t), over_ice(t)), "%"),
        "rh_mixed": (100 * e / (water * over_water(t) + (1 - water) * over_ice(t)), "%"),
        "ah": (e / (461.52 * t), "kg/m3"),
    }


def container(air, as_frame=False, **names):
    """The temperature and the pressure, and under each of `names` one of the reports."""
    fields = {name: air[key] for name, key in {"t": "t", "p": "p", **names}.items()}
    if as_frame:
        frame = pd.DataFrame({name: values for name, (values, _) in fields.items()})
        return frame.psat, {"units": {name: unit for name, (_, unit) in fields.items()}}
    return xr.Dataset({k: ("n", x, {"units": unit}) for k, (x, unit) in fields.items()}).psat, {}


COLD = (233.0, 262.0)
#: The range of temperatures, what each name holds, and the first remedy.
MISREAD = {
    "moles for q": ((), {"q": "x", "rh": "rh"}, {"mole_fraction": "q"}),
    "moles for a mixing ratio": ((), {"wvmr": "x", "ah": "ah"}, {"mole_fraction": "wvmr"}),
    "an RH over ice": (COLD, {"rh": "rh_ice", "ah": "ah"}, {"input_phase": "auto"}),
    "a blended RH": ((240.0, 270.0), {"rh": "rh_mixed", "ah": "ah"}, {"input_phase": "mixed"}),
    "a frost point": (COLD, {"td": "tf", "rh": "rh"}, {"dew_or_frost_point": "td"}),
    "another sensor's RH": ((), {"rh": "other rh", "ah": "ah"}, {"absolute_humidity": "ah"}),
    "another's dew point": ((), {"td": "other td", "q": "q"}, {"specific_humidity": "q"}),
}


@pytest.mark.parametrize("as_frame", [False, True])
@pytest.mark.parametrize("case", MISREAD)
def test_a_misread_measure_is_warned_of_and_each_remedy_gives_the_right_number(case, as_frame):
    temperatures, names, first = MISREAD[case]
    rng = np.random.default_rng(1976)
    for _ in range(5):
        e, air = some_air(rng, *temperatures)
        air |= {f"other {key}": x for key, x in some_air(rng, *temperatures)[1].items()}
        psat, units = container(air, as_frame, **names)
        with pytest.warns(pp.InputWarning, match="disagrees") as caught:
            psat.vapor_pressure(**units)
        (remedies,) = (each.message.remedies for each in caught)
        assert remedies[0].options == first
        for remedy in remedies:
            assert_allclose(psat.vapor_pressure(**units, **remedy.options), e, 0.01)
        assert not psat.check(**units).agrees.item()


@pytest.mark.parametrize(
    ("temperatures", "names", "cause"),
    [(COLD, {"q": "q", "rh": "rh_ice"}, "'rh' is over ice"),
     ((), {"td": "td", "q": "x"}, "'q' is the mole fraction"),
     ((), {"td": "td", "q": "q", "rh": "other"}, "no other phase or basis")],
)  # fmt: skip
def test_a_fault_in_a_measure_that_was_not_taken_is_only_reported(temperatures, names, cause):
    e, air = some_air(np.random.default_rng(1971), *temperatures)
    psat, _ = container(air | {"other": (air["rh"][0][::-1], "%")}, **names)
    assert_allclose(psat.vapor_pressure(), e, 0.01)
    last = psat.check().iloc[-1]
    assert not last.agrees
    assert cause in last.reason


def test_noise_rounding_and_daily_means_are_no_disagreement():
    rng = np.random.default_rng(1977)
    for _ in range(20):
        _, air = some_air(rng, 240, 310)
        noisy = {k: (air[k][0] * rng.normal(1, 0.03, 200), air[k][1]) for k in ("q", "rh")}
        psat, _ = container(air | noisy, q="q", rh="rh", td="td")
        assert psat.check().agrees.tolist() == [True, True]
        psat.vpd()
    hours = np.sin(np.linspace(0, 2 * np.pi, 24, endpoint=False))
    t = rng.uniform(280, 305, (200, 1)) + rng.uniform(2, 9, (200, 1)) * hours
    td = t.min(axis=1, keepdims=True) - rng.uniform(1, 15, (200, 1)) + rng.normal(0, 0.5, t.shape)
    hourly = {"t": (t, "K"), "td": (td, "K"), "rh": (100 * over_water(td) / over_water(t), "%")}
    days = xr.Dataset({k: ("day", x.mean(axis=1), {"units": u}) for k, (x, u) in hourly.items()})
    days.psat.vpd()
    dry = pd.DataFrame({"T (degC)": 40.0, "Td (degC)": [-20.0, -17.0], "RH (%)": [1, 3]})
    assert dry.psat.check().agrees.item()
    # The true wet bulb lies between these two whole degrees.
    cold = {"T (degC)": 0, "Td (degC)": -15, "wet bulb (degC)": [-4, -5], "p (hPa)": 1000}
    assert pd.DataFrame(cold).psat.check().agrees.item()


@pytest.fixture
def misread():
    _, air = some_air(np.random.default_rng(745))
    return container(air, q="x", rh="rh")[0]._dataset


def test_the_table_of_a_check(misread):
    table = misread.psat.check()
    assert list(table.columns) == ["against", "ratio", "agrees", "reason"]
    assert (table.index.tolist(), table.against["rh"]) == (["rh"], "q")
    assert table.ratio["rh"] == pytest.approx(EPSILON, abs=0.01)
    assert misread.psat.check(mole_fraction="q").agrees["rh"]
    named = misread.rename(q="abc").psat.check(relative_humidity="rh", mole_fraction="abc")
    assert (named.against["abc"], named.agrees["abc"]) == ("rh", True)
    assert misread.drop_vars("q").psat.check().empty
    unknown = misread.assign(rh=misread.rh.where(False)).psat.check()
    assert unknown[["ratio", "agrees"]].isna().all(axis=None)
    tree = xr.DataTree.from_dict({"a": misread, "b": misread[["t"]]})
    assert tree.psat.check().agrees.to_dict() == {("a", "rh"): False}


def test_a_check_that_cannot_be_made_says_why(misread):
    with pytest.raises(pp.VariableError, match="no measure"):
        misread[["t"]].psat.check()
    with pytest.raises(pp.ArgumentError, match="name of a variable"):
        misread.psat.check(relative_humidity="50 %")
    packed = misread.assign(rh=misread.rh.assign_attrs(scale_factor=0.1))
    packed.psat.vpd()
    with pytest.raises(pp.UnitError, match="still packed"):
        packed.psat.check()
    with pytest.raises(TypeError, match="Did you mean 'pressure'"):
        misread.psat.check(presure="p")


def test_the_measure_that_is_asked_for_checks_the_one_taken(misread):
    with pytest.warns(pp.InputWarning, match="disagrees") as caught:
        misread.psat.relative_humidity()
    (remedy,) = caught[0].message.remedies
    assert_allclose(misread.psat.relative_humidity(**remedy.options), misread.rh, 1e-3)


def test_moles_that_are_labelled_as_mass_need_their_unit_corrected(misread):
    ds = misread.assign(q=(1000 * misread.q).assign_attrs(units="g/kg"))
    with pytest.warns(pp.InputWarning, match="disagrees") as caught:
        ds.psat.relative_humidity()
    options = dict(caught[0].message.remedies[0].options)
    ds.q.attrs["units"] = options.pop("relabel")["q"]
    assert_allclose(ds.psat.relative_humidity(**options), misread.rh, 1e-3)


def test_a_named_measure_and_chunked_data_are_checked_only_on_request(misread, no_computing):
    misread.psat.vpd(specific_humidity="q")
    with no_computing():
        misread.chunk().psat.vpd()
        misread.assign(rh=misread.rh.chunk()).psat.vpd()
    assert not misread.chunk(n=50).psat.check().agrees["rh"]


def test_a_temperature_of_another_moment_is_no_ground_for_a_check():
    _, air = some_air(np.random.default_rng(17))
    ds = container(air | {"max": (air["t"][0] + 8, "K")}, td="td", rh="rh", tmax="max")[0]._dataset
    with warnings.catch_warnings(action="error"):
        ds.psat.vpd(temperature="tmax")
        ds.psat.vpd(temperature=ds.t.copy(data=ds.t + 8))
        ds.psat.vpd(temperature="45 degC")


@pytest.mark.parametrize("shape", [(200_000,), (3, 200, 400), (400, 500, 1)])
def test_a_bounded_sample_is_read_from_all_over_a_file(shape, tmp_path, monkeypatch):
    dims = ("a", "b", "c")[: len(shape)]
    rh = np.full(shape, 50.0, "f4")
    rh.flat[int(0.75 * rh.size) :] = 90
    fields = {"rh": (dims, rh, {"units": "%"})}
    fields["d2m"] = (dims[::-1], np.full(shape[::-1], 282.42, "f4"), {"units": "K"})
    fields["t2m"] = (dims, np.full(shape, 293.15, "f4"), {"units": "K"})
    xr.Dataset(fields).to_netcdf(tmp_path / "in.nc")
    sizes, median = [], cross_check._median
    monkeypatch.setattr(cross_check, "_median", lambda x: sizes.append(x.size) or median(x))
    with xr.open_dataset(tmp_path / "in.nc") as ds:
        assert not ds.psat.check().agrees["rh"]
        assert not any(variable._in_memory for variable in ds.variables.values())
    assert 500 < max(sizes) < 1500


def test_a_second_measure_on_model_levels_gets_their_pressure():
    sigma, ps = np.array([0.5, 0.9]), np.linspace(9e4, 1e5, 3000)
    fields = {"td": (np.full((2, 3000), 273.15), "K"), "mixr": (611.2 / np.outer(sigma, ps), "1")}
    ds = xr.Dataset(
        {name: (("lev", "x"), x, {"units": unit}) for name, (x, unit) in fields.items()},
        {"lev": ("lev", sigma, {"formula_terms": "sigma: lev ps: ps"})},
    ).assign(ps=("x", ps, {"units": "Pa"}))
    assert ds.psat.check().ratio["mixr"] == pytest.approx(1 / EPSILON, rel=0.02)
    with pytest.warns(pp.InputWarning, match="disagrees with the mixing ratio"):
        ds.assign(td=ds.td.copy(data=ds.td - 20)).psat.vapor_pressure()


@pytest.mark.parametrize(("value", "unit", "right"), [(1000, "Pa", "hPa"), (1e5, "hPa", "Pa")])
def test_a_surface_pressure_that_no_air_has_is_warned_of(value, unit, right, dataset, tmp_path):
    cf = {"standard_name": "surface_air_pressure"}
    ds = dataset(tas=(25, "degC"), hurs=(50, "%"), ps=(value, unit, cf))
    ds.to_netcdf(tmp_path / "in.nc")
    frame = pd.DataFrame({"T_2m (degC)": [25], "RH (%)": [50], f"pressure ({unit})": [value]})
    with xr.open_dataset(tmp_path / "in.nc") as stored:
        for call in (
            ds.psat.mixing_ratio,
            stored.psat.mixing_ratio,
            lambda: ds.chunk(1).psat.mixing_ratio().compute(),
            lambda: pp.mixing_ratio(vapor_pressure="5 hPa", pressure=ds.ps.chunk(1)).compute(),
            in_frame := frame.psat.mixing_ratio,
            lambda: ds.psat.mixing_ratio(relative_humidity="hurs", pressure="ps"),
            lambda: pp.mixing_ratio(vapor_pressure="5 hPa", pressure=ds.ps),
        ):
            with warnings.catch_warnings(record=True, action="always") as caught:
                call()
            (told,) = {str(w.message): w.message for w in caught}.values()
            assert f"look like {right}:" in str(told)
            fixes = [remedy.options["relabel"] for remedy in told.remedies]
            assert fixes == ([] if call is in_frame else [{"ps": right}])
    mended = ds.assign(ps=ds.ps.assign_attrs(units=right))
    assert_allclose(mended.psat.wet_bulb(to="degC"), 17.9, atol=0.06)


def test_one_unit_for_all_inputs_does_not_make_another_column_a_measure():
    """In NDBC's tables, DPD is the dominant period of the waves."""
    buoy = pd.DataFrame({"ATMP": [15.0] * 6, "DEWP": [14.0] * 6, "DPD": [9.0] * 6})
    assert buoy.psat.relative_humidity(units="degC").round().tolist() == [94] * 6


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.int32])
@pytest.mark.parametrize("fill", [-9999, -99.9, 9999])
def test_fill_values_in_a_measure_that_was_not_taken_are_gaps(fill, dtype):
    t = np.linspace(278.0, 303.0, 50)
    vpd = np.where(np.arange(50) < 20, fill, over_water(t) / 2).astype(dtype)
    frame = pd.DataFrame({"TA (K)": t, "RH (%)": 50.0, "VPD (Pa)": vpd})
    assert_allclose(frame.psat.vapor_pressure(), over_water(t) / 2, rtol=1e-3)
    assert frame.psat.check().ratio.item() == pytest.approx(1, abs=2e-3)
    frame["RH (%)"] = 25.0
    with pytest.warns(pp.InputWarning, match="disagrees"):
        frame.psat.vapor_pressure()


def test_data_with_the_same_metadata_are_each_checked_by_their_own_values():
    t = np.linspace(278.0, 303.0, 50)
    frame = pd.DataFrame({"T (K)": t, "Td (K)": t - 10, "RH (%)": 10.0})
    # Two columns are one measure only while they hold the same values. Rivals prove nothing.
    with pytest.warns(pp.InputWarning, match="disagrees"):
        frame.assign(**{"RH (1)": 0.1}).psat.vapor_pressure()
    found = frame.assign(**{"RH (1)": 0.5}).psat.vapor_pressure()
    assert_allclose(found, over_water(t - 10), rtol=1e-3)


@pytest.mark.parametrize(("kelvin", "is_ice"), [(250.15, True), (273.15, False)])
def test_air_that_is_all_at_the_end_of_a_blend_is_still_judged(kelvin, is_ice):
    t = np.full(20, kelvin)
    e = 0.8 * over_ice(250.15)
    frame = pd.DataFrame({"T (K)": t, "RH (%)": 80.0, "e (Pa)": e})
    table = frame.psat.check(relative_humidity="RH (%)")
    assert not table.agrees.item()
    assert table.ratio.item() == pytest.approx(e / (0.8 * over_water(kelvin)), rel=2e-3)
    assert ("over ice" in table.reason.item()) == is_ice


@pytest.mark.parametrize("stuck", ["T (K)", "Td (K)"])
def test_a_sensor_that_is_stuck_at_zero_is_not_explained_by_ice(stuck):
    t = np.linspace(283.0, 303.0, 50)
    rh = 100 * over_water(t - 3) / over_water(t)
    frame = pd.DataFrame({"T (K)": t, "Td (K)": t - 3, "RH (%)": rh})
    frame.loc[:14, stuck] = 273.15
    with pytest.warns(pp.InputWarning, match="30 % of the values.*or faulty"):
        frame.psat.vapor_pressure()
