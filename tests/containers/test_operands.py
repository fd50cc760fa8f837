"""What goes in comes out, and a unit is never guessed."""

import dask.array as da
import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from hypothesis import given, strategies as st
from numpy.testing import assert_allclose

import psat_plugin as pp

AT_20 = pytest.approx(2339.26, abs=0.005)
UREG = pint.UnitRegistry()
SPELLINGS = {
    20: [
        "C",
        "Celsius",
        "degrees C",
        "deg_C",
        "degree_C",
        "DEG C",
        "Grad C",
        "°C",
        "ºC",
        "℃",
        "deg. C",
        "degree_Celsius",
        "degrees_celsius",
    ],
    293.15: ["K", "degK", "Kelvin", "degrees_K"],
    68: ["F", "degF", "°F", "deg F", "Fahrenheit"],
    293150: ["mK", "millikelvin"],
    527.67: ["degR", "rankine"],
}
READINGS = [(value, unit) for value, units in SPELLINGS.items() for unit in units]


@pytest.mark.parametrize(("value", "unit"), READINGS)
def test_temperature_spellings(value, unit):
    assert pp.psat(value, units=unit) == AT_20
    assert pp.psat(f"{value} {unit}").m_as("Pa") == AT_20
    assert xr.DataArray(value, attrs={"units": unit}).psat().item() == AT_20


@given(
    st.sampled_from(READINGS[:22]),
    st.sampled_from([str.upper, str.lower, str.title]),
    st.text(" \t", max_size=2),
)
def test_case_and_padding_never_change_a_reading(reading, case, padding):
    assert pp.psat(reading[0], units=padding + case(reading[1]) + padding) == AT_20


@given(st.text(max_size=12) | st.text("KCFdegPahm°^*/-+ 0129().%_", max_size=10))
def test_any_text_is_a_temperature_that_pint_agrees_with_or_a_unit_error(text):
    try:
        found = pp.convert_scale(1.0, "ITS-90", units=text, out_of_range="nan")
    except pp.UnitError:
        return
    assert found == 1.0
    assert any(letter in text.casefold() for letter in "kcfr℃℉")


@pytest.mark.parametrize(
    ("unit", "pints"),
    [
        ("mb", "mbar"),
        ("millibars", "mbar"),
        ("hPa", "hPa"),
        ("MPa", "MPa"),
        ("mPa", "mPa"),
        ("inHg", "inHg"),
        ("mm Hg", "mmHg"),
        ("psia", "psi"),
        ("Torr", "torr"),
        ("N m-2", "Pa"),
        ("db", "dbar"),
        ("atm", "atm"),
        ("kN m**-2", "kPa"),
    ],
)
def test_pressure_spellings_against_pint(unit, pints):
    expected = pp.psat(UREG.Quantity(20, "degC")).m_as(pints)
    assert pp.psat(20, units="degC", to=unit) == pytest.approx(expected, rel=1e-12)
    assert pp.tsat(expected, units=unit) == pytest.approx(293.15, abs=1e-9)


@pytest.mark.parametrize(
    ("unit", "factor"), [("kPa/K", 1e-3), ("hPa degC-1", 1e-2), ("Pa/degF", 5 / 9)]
)
def test_slope_units(unit, factor):
    found = pp.slope("0 degC", scale="IPTS-68", to=unit)
    assert found.magnitude == pytest.approx(44.400 * factor, rel=2e-5)
    assert found.m_as("Pa/K") == pytest.approx(44.400, rel=2e-5)


@pytest.mark.parametrize(
    ("value", "unit"),
    [
        (0.01, "kg kg-1"),
        (0.01, "kg kg**-1"),
        (10, "g/kg"),
        (10, "g kg^-1"),
        (0.01, "1"),
        (1e4, "mg/kg"),
    ],
)
def test_mass_ratios_are_converted(value, unit):
    found = pp.specific_humidity(mixing_ratio=[value], pressure="1 atm", units=unit)
    assert_allclose(found, 0.01 / 1.01, 1e-14)


@pytest.mark.parametrize(("value", "unit"), [(0.5, "1"), (0.5, ""), (50, "%"), (50, "percent")])
def test_relative_humidity_is_converted(value, unit):
    rh = xr.DataArray([value], attrs={"units": unit})
    assert 2 * pp.vapor_pressure(temperature="20 degC", relative_humidity=rh).item() == AT_20


@pytest.mark.parametrize("unit", ["mol/mol", "mmol mol-1", "ppm", "ppmv", "m3 m-3", "degree"])
def test_a_mole_fraction_is_no_mixing_ratio(unit):
    with pytest.raises(pp.UnitError):
        pp.vapor_pressure(mixing_ratio=[1.0], pressure="1 atm", units=unit)


@pytest.mark.parametrize(
    ("temperature", "options", "words"),
    [
        (300, {}, 'units="K"'),
        ("300", {}, "never guessed"),
        ("warm", {}, "not a number"),
        ("20,5 degC", {}, "decimal"),
        (xr.DataArray([300.0], name="t"), {}, "variable 't'"),
        (UREG.Quantity(20, "coulomb"), {}, "not a temperature"),
        (UREG.Quantity(20, "delta_degC"), {}, "difference"),
        (20, {"units": "delta_degC"}, "difference"),
        (
            xr.DataArray(2, attrs={"units": "K", "units_metadata": "temperature: difference"}),
            {},
            "difference",
        ),
        ("20 degC", {"units": "K"}, "but units= says"),
        ("20 degC", {"to": "m"}, "not a pressure"),
        (20, {"units": "9**9**9**9"}, "not a unit"),
        (xr.DataArray([29315], attrs={"units": "K", "scale_factor": 0.01}), {}, "packed"),
        (
            xr.DataArray([1, 2], attrs={"units": "K", "add_offset": np.array([0, 273])}),
            {},
            "packed",
        ),
    ],
)
def test_unit_errors(temperature, options, words):
    with pytest.raises(pp.UnitError, match=words):
        pp.psat(temperature, **options)


def test_a_coulomb_is_refused_whatever_the_registrys_format():
    terse = pint.UnitRegistry()
    terse.formatter.default_format = "~"
    with pytest.raises(pp.UnitError):
        pp.psat(terse.Quantity(20, "C"))


@pytest.mark.parametrize(
    "value",
    [None, True, 1j, ["20"], [[1], [1, 2]], {"a": 1}, pd.DataFrame({"t": [300]}),
     [xr.DataArray(68, attrs={"units": "degF"})], [np.ma.array([300])],
     np.datetime64("2020")],
    ids=repr,
)  # fmt: skip
def test_what_holds_no_numbers(value):
    with pytest.raises(pp.InputTypeError):
        pp.psat(value, units="K")


@pytest.mark.parametrize(
    ("value", "kind", "dtype"),
    [
        (20, float, float),
        (np.float32(20), np.float32, np.float32),
        (np.int16(20), np.float64, float),
        (np.array(20.0), np.ndarray, float),
        ([20, 20], np.ndarray, float),
        (np.float16([20]), np.ndarray, float),
        (np.array([20], ">f4"), np.ndarray, np.float32),
        (np.ma.array([20.0]), np.ma.MaskedArray, float),
        (pd.Series([20], dtype="Int64"), pd.Series, float),
        (pd.Series([20], dtype="float32"), pd.Series, np.float32),
        (da.full(2, 20, dtype="float32"), da.Array, np.float32),
        (da.from_array(np.array(20)), da.Array, float),
    ],
)
def test_kind_and_dtype(value, kind, dtype):
    result = pp.psat(value, units="degC")
    assert type(result) is kind
    assert np.asarray(result).dtype == getattr(result, "dtype", float) == dtype
    assert np.asarray(result) == AT_20


def test_int16_is_not_wrapped_or_truncated():
    assert pp.psat(np.int16([293]), units="K") == pytest.approx(2317.6, abs=0.05)


def test_float32_is_computed_in_double_precision():
    single = np.linspace(1, 99, 999, dtype=np.float32)
    double = pp.psat(single.astype(float), units="degC", to="hPa")
    assert (pp.psat(single, units="degC", to="hPa") == double.astype(np.float32)).all()


@pytest.mark.parametrize("lazy", [False, True])
def test_a_mask_hides_its_fill_value(lazy):
    masked = np.ma.masked_equal([293.15, -9999], -9999)
    result = pp.psat(da.from_array(masked, asarray=False) if lazy else masked, units="K")
    result = result.compute() if lazy else result
    assert result.tolist() == [AT_20, None]
    result.mask[0] = True
    assert (masked.data.tolist(), masked.mask.tolist()) == ([293.15, -9999], [False, True])


def test_series_keep_and_align_their_index():
    t = pd.Series([20.0, 30.0], index=["a", "b"])
    result = pp.relative_humidity(temperature=t, dewpoint=t[::-1][:1], units="degC")
    assert list(result.index) == ["a", "b"]
    assert_allclose(result, [np.nan, 100])


@pytest.mark.parametrize("registry", [UREG, pint.UnitRegistry(force_ndarray_like=True), pint])
def test_results_are_in_the_callers_registry(registry):
    total = pp.psat(registry.Quantity(20, "degC"), to="hPa") + registry.Quantity(0, "Pa")
    assert float(100 * total.magnitude) == AT_20


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("library", ["pint", "metpy"])
def test_quantified_data_arrays(library, python):
    assert python(f"""
        import {"pint_xarray" if library == "pint" else "metpy.xarray"}, xarray as xr, psat_plugin
        t = xr.DataArray([20.0], dims="x", attrs={{"units": "degC"}})
        for given in (t.{library}.quantify(), t.chunk().{library}.quantify()):
            p = given.to_dataset(name="a").psat(to="hPa")
            same = p.data._REGISTRY is given.data._REGISTRY
            lazy = hasattr(p.data.magnitude, "dask")
            print(same, lazy, "units" in p.attrs, round(p.compute().data.m_as("Pa")[0], 2))
    """).split("\n") == ["True False False 2339.26", "True True False 2339.26"]


def test_dask_keeps_its_chunks_even_if_their_sizes_are_unknown():
    t = da.full((6, 4), 293.15, chunks=(4, 3))
    assert pp.psat(t, units="K").chunks == t.chunks
    assert pp.psat(t[t > 0], units="K").compute() == AT_20


def test_the_richest_array_sets_the_result():
    t = xr.DataArray(np.float32([20, 30]), dims="x", attrs={"units": "degC"})
    result = pp.mixing_ratio(dewpoint=t, pressure=UREG.Quantity([1.0, 1.0], "atm"))
    assert (type(result), type(result.data), result.dtype) == (xr.DataArray, np.ndarray, np.float32)
    assert type(pp.mixing_ratio(dewpoint=[20], pressure="1 atm", units="degC")) is np.ndarray
    grid = pp.vpd(temperature=UREG.Quantity([[20], [30]], "degC"), dewpoint=[5, 6, 7], units="degC")
    assert (grid.shape, grid._REGISTRY) == ((2, 3), UREG)


def test_inputs_that_do_not_fit():
    t = xr.DataArray([20.0, 30], coords={"x": [0, 1]}, attrs={"units": "degC"})
    for temperature, dewpoint in (
        ([1, 2], [1, 2, 3]),
        (t, np.ones((2, 2))),
        (t, pd.Series([5, 6], index=[1, 0])),
        (t, t.assign_coords(x=[5, 6])),
    ):
        with pytest.raises(pp.ArgumentError):
            pp.vpd(temperature=temperature, dewpoint=dewpoint, units="degC")


def test_pint_context():
    ureg = pint.UnitRegistry()
    pp.add_context(ureg)
    pp.add_context(ureg)
    assert ureg.Quantity(20, "degC").to("Pa", "psat").magnitude == AT_20
    boiling = ureg.Quantity(1, "atm").to("K", "psat", formulation="iapws95")
    assert boiling.magnitude == pytest.approx(373.124296, abs=1e-6)
    with pytest.raises(pint.DimensionalityError):
        ureg.Quantity(20, "degC").to("Pa")


def test_a_list_of_differences_may_mix_kelvin_and_celsius():
    steps = [pint.Quantity(2.0, "K"), pint.Quantity(2.0, "degC"), pint.Quantity(3.6, "degF")]
    for function, name in ((pp.uncertainty, "u_temperature"), (pp.vpd, "dewpoint_depression")):
        expected = function(temperature="20 degC", **{name: "2 K"}).m
        assert function(temperature="20 degC", **{name: steps}).m == pytest.approx([expected] * 3)
    given = {"temperature": "20 degC", "dewpoint_depression": steps}
    found = pp.budget("dewpoint", u={"temperature": "0.1 K"}, **given)
    assert found["value"].values == pytest.approx([291.15] * 3)
