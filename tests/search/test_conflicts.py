"""Where a name and a description disagree, the description wins or the call warns."""

import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp


@pytest.mark.parametrize(
    ("name", "words"),
    [("WVMR", "Water Vapor Volume Mixing Ratio"), ("q", "volume mixing ratio"),
     ("H2O", "H2O mixing ratio by volume"), ("h2o_vmr", None),
     ("x", "Molar mixing ratio of water vapour")],
)  # fmt: skip
def test_a_ratio_by_volume_counts_moles(name, words, dataset):
    ds = dataset(t=(273.15, "K"), p=(1000, "hPa"), **{name: (0.005, "1", words)})
    assert_allclose(ds.psat.relative_humidity(), 81.8, atol=0.05)


@pytest.mark.parametrize(("words", "percent"), [("mixing ratio", 88.09), ("humidity", 89.83)])
def test_a_plain_description_wins_unless_it_fits_the_name_too(words, percent, dataset):
    ds = dataset(t=(300, "K"), p=(1000, "hPa"), q=(0.02, "kg/kg", words))
    assert_allclose(ds.psat.relative_humidity(), percent, atol=0.005)


@pytest.mark.parametrize(
    "attrs",
    [{"standard_name": "specific_humidity", "long_name": "mixing ratio"},
     {"standard_name": "humidity_mixing_ratio", "long_name": "volume mixing ratio"},
     {"long_name": "MIXR"}],
    ids=str,
)  # fmt: skip
def test_what_cannot_overrule_a_name_is_warned_of(attrs, dataset):
    with pytest.warns(pp.InputWarning, match=r"mixing ratio|mole fraction"):
        dataset(p=(1000, "hPa"), q=(0.02, "kg/kg", attrs)).psat.vapor_pressure()


@pytest.mark.parametrize("name", ["H2O_mixing_ratio", "mixing_ratio_h2o", "Mixing ratio of H₂O"])
def test_h2o_is_water_vapour(name, dataset):
    ds = dataset(t=(300, "K"), p=(1000, "hPa"), **{name: (15, "g/kg")})
    assert_allclose(ds.psat.relative_humidity(), 66.58, atol=0.005)


@pytest.mark.parametrize("name", ["Ts-Ta", "T - Tw", "T1-T2", "Td-T", "Temp minus wet bulb"])
def test_a_difference_of_temperatures_is_neither(name):
    frame = pd.DataFrame({f"{name} (degC)": [5.0], "Tair (degC)": [20.0], "p (hPa)": [1000.0]})
    assert "difference" in frame.psat.inputs("vpd").reason[f"{name} (degC)"]
    with pytest.raises(pp.VariableError, match="no measure"):
        frame.psat.vpd()


@pytest.mark.parametrize(
    "name", ["T-Td", "Temp - Tdew", "Dew point depression", "DPD", "temperature minus dew point"]
)
def test_the_dew_points_depression_is_a_measure(name):
    frame = pd.DataFrame({"T (degC)": [20], f"{name} (degC)": [5]})
    assert_allclose(frame.psat.relative_humidity(), 72.92, atol=0.005)


def test_cfs_depression_is_a_difference_and_a_dash_between_words_is_a_doubt(dataset):
    cf = {"standard_name": "dew_point_depression", "units_metadata": "temperature: difference"}
    ds = dataset(T=(20, "degC"), a=(9, "degF", cf))
    assert_allclose(ds.psat.relative_humidity(), 72.92, atol=0.005)
    with pytest.warns(pp.InputWarning, match="minus the dew point"):
        dataset(T=(20, "degC"), a=(5, "degC", "Temperature - Dew Point")).psat.relative_humidity()
    for name in ("T-dew", "Dewpoint-Temp"):
        assert_allclose(dataset(**{name: (20, "degC")}).psat.vapor_pressure(), 2339.3, atol=0.05)


@pytest.mark.parametrize(
    ("name", "unit", "words"),
    [("H2O_MIXING_RATIO", "mmol/mol", None), ("h2o_dry_mole_fraction", "mmol/mol", None),
     ("x", "mmol mol-1", "mole fraction of water vapor in dry air")],
)  # fmt: skip
def test_moles_for_each_mole_of_dry_air(name, unit, words, dataset):
    ds = dataset(p=(1000, "hPa"), **{name: (25, unit, words)})
    assert_allclose(ds.psat.vapor_pressure(), 1e5 * 0.025 / 1.025)


@pytest.mark.parametrize(
    ("name", "words", "unit"),
    [("H2O_temp", None, "degC"), ("P_H2O", None, "hPa"), ("a", "Volumetric humidity", "%")],
)
def test_words_for_a_ratio_do_not_clear_another_quantity(name, words, unit, dataset):
    fields = {"Tair": (25, "degC"), "p": (1000, "hPa"), "RH": (50, "%")}
    others = {key: field for key, field in fields.items() if field[1] != unit}
    with pytest.warns(pp.InputWarning, match=f"'{name}' was taken"):
        dataset(**others, **{name: (30 + 970 * (unit == "hPa"), unit, words)}).psat.wet_bulb()


def test_a_bare_specific_humidity_that_is_passed_as_a_mixing_ratio_is_warned_of(dataset):
    with pytest.warns(pp.InputWarning, match="is the specific humidity"):
        dataset(huss=(0.01, "1"), ps=(1e5, "Pa")).psat.vapor_pressure(mixing_ratio="huss")


@pytest.mark.parametrize(("name", "height"), [("P", 20.0), ("zorb", 150.0)])
def test_a_water_column_is_doubted_also_where_its_values_do_not_tell(name, height):
    fields = {"T": (20.0, "degC"), "RH": (50.0, "%"), name: (height, "inH2O")}
    ds = xr.Dataset({k: ("x", [x] * 60, {"units": unit}) for k, (x, unit) in fields.items()})
    with pytest.warns(pp.InputWarning, match="across a duct's wall"):
        ds.chunk(30).psat.mixing_ratio()


@pytest.mark.parametrize("name", ["P", "Duct Static Pressure"])
def test_the_remedy_for_a_ducts_pressure_is_right(name, dataset):
    ds = dataset(T=(20, "degC"), RH=(50, "%"), **{name: (100, "mmH2O")})
    with pytest.warns(pp.InputWarning, match=r"static pressure.*H2O\(g\)") as told:
        ds.psat.mole_fraction(pressure=name, out_of_range="nan")
    assert len(told) == 1
    ds[name].attrs["units"] = "mmH2O(g)"
    total = 101325 + 980.665
    assert_allclose(ds.psat.mole_fraction(pressure=name), 0.5 * 2339.3 / total, rtol=1e-4)


def test_a_water_column_ranks_after_a_barometer_and_alone_is_doubted(dataset):
    ds = dataset(T=(20, "degC"), RH=(50, "%"), P=(2, "inH2O"), Baro=(1000, "hPa"))
    assert_allclose(ds.psat.mole_fraction(), 0.5 * 2339.3 / 1e5, rtol=1e-4)
    with pytest.warns(pp.InputWarning, match="across a duct's wall"):
        dataset(P=(20, "inH2O")).psat.tsat()
