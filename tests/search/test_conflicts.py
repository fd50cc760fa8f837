"""Where a name and a description disagree, the description wins or the call warns."""

import pandas as pd
import pytest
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
