"""GRIB, written by ecCodes and read through cfgrib."""

import bz2
import os
from pathlib import Path

import eccodes
import numpy as np
import pytest
import xarray as xr
from hypothesis import HealthCheck, given, settings, strategies as st

import psat_plugin as pp
from psat_plugin._files.archives import Source
from psat_plugin._files.grids.grib import GribFile

T, Q, SP, R, T2M, R2, U10, TP = 130, 133, 134, 157, 167, 260242, 165, 228228
AT_20 = 2339.26


def message(parameter, value, level_type=None, level=None, sample="regular_ll_sfc_grib2", **keys):
    handle = eccodes.codes_grib_new_from_samples(sample)
    levels = {"typeOfLevel": level_type, "level": level} if level_type else {}
    for key, setting in {**keys, "paramId": parameter, **levels}.items():
        eccodes.codes_set(handle, key, setting)
    eccodes.codes_set_values(
        handle, np.full(eccodes.codes_get_size(handle, "values"), value, float)
    )
    data = eccodes.codes_get_message(handle)
    eccodes.codes_release(handle)
    return data


FORECAST = [
    message(T, 283.15, "isobaricInhPa", 850),
    message(T, 278.15, "isobaricInhPa", 700),
    message(Q, 0.004, "isobaricInhPa", 850),
    message(U10, 3),
    message(TP, 1, stepType="accum", stepRange="0-6"),
    message(SP, 95000, "surface", 0),
    message(T2M, 293.15),
    message(R2, 50),
]


def computed(psat, messages, *arguments):
    Path("in.grib").write_bytes(b"".join(messages))
    said = psat("compute", "in.grib", *arguments, "-o", "out.nc", "--force").stderr
    return xr.load_dataset("out.nc", decode_timedelta=False), said


@settings(max_examples=6, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.permutations(FORECAST))
def test_the_default_is_near_the_surface_in_any_order(psat, messages):
    result, said = computed(psat, messages, "mixing_ratio")
    e = AT_20 / 2
    np.testing.assert_allclose(result.mixing_ratio, 0.62196 * e / (95000 - e), 1e-4)
    assert result.mixing_ratio.dims == ("latitude", "longitude")
    assert (result.heightAboveGround, result.valid_time.dtype.kind) == (2, "M")
    assert "surface" not in result.variables
    assert "--level-type isobaricInhPa" in said
    assert sorted(os.listdir()) == ["in.grib", "out.nc"]


def test_levels_that_one_field_lacks_have_no_result(psat):
    result, _ = computed(psat, FORECAST, "relative_humidity", "--level-type", "isobaricInhPa")
    expected = pp.relative_humidity(
        temperature="283.15 K", specific_humidity="4 g/kg", pressure="850 hPa"
    )
    np.testing.assert_allclose(result.relative_humidity.sel(isobaricInhPa=850), expected.m, 1e-4)
    assert result.relative_humidity.sel(isobaricInhPa=700).isnull().all()


def test_an_unknown_level_type_is_told_from_those_there_are(psat):
    Path("in.grib").write_bytes(b"".join(FORECAST))
    said = psat("compute", "in.grib", "--level-type", "isobaric", "-o", "o.nc", status=1).stderr
    assert "Did you mean 'isobaricInhPa'" in said


def test_each_time_keeps_its_own_values(psat):
    messages = [message(T2M, 293.15, dataDate=day) for day in (20200102, 20200101)]
    messages += [message(R2, rh, dataDate=day) for rh, day in ((25, 20200103), (50, 20200102))]
    result, _ = computed(psat, messages, "vapor_pressure")
    assert result.time.dt.day.values.tolist() == [1, 2]
    np.testing.assert_allclose(result.vapor_pressure[:, 0, 0], [np.nan, AT_20 / 2], 1e-5)


def test_edition_1_under_a_bulletins_heading_and_in_bzip2(psat):
    data = b"HTXA50 EDZW 010000\r\r\n" + message(T2M, 293.15, sample="regular_ll_sfc_grib1")
    for content in (data, bz2.compress(data)):
        result, _ = computed(psat, [content])
        np.testing.assert_allclose(result.saturation_vapor_pressure, AT_20, 1e-5)


def test_a_repeated_field_is_warned_of(psat):
    assert "several fields of 't2m'" in computed(psat, [message(T2M, t) for t in (290, 291)])[1]


def test_spherical_harmonics_are_no_temperatures(psat):
    handle = eccodes.codes_grib_new_from_samples("sh_ml_grib2")
    Path("in.grib").write_bytes(eccodes.codes_get_message(handle))
    assert "spherical harmonics" in psat("compute", "in.grib", "-o", "o.nc", status=1).stderr


@pytest.mark.parametrize("lost", [1, 4, 60, len(FORECAST[-1]) - 10, len(FORECAST[-1]) - 2])
def test_a_file_that_is_cut_off_is_refused_in_one_line(psat, capfd, lost):
    Path("in.grib").write_bytes(b"".join(FORECAST)[:-lost])
    assert "cut off" in psat("compute", "in.grib", "-o", "out.nc", status=1).stderr
    assert os.listdir() == ["in.grib"]
    assert capfd.readouterr().err == ""


def product(code, value):
    return message(T2M, value, productDefinitionTemplateNumber=2, derivedForecast=code)


def percentile(rank, value):
    return message(T2M, value, productDefinitionTemplateNumber=6, percentileValue=rank)


@pytest.mark.parametrize(
    "messages",
    [
        [product(2, 1.5), product(0, 293.15)],
        [product(9, 300), product(8, 280), percentile(10, 283), product(0, 293.15)],
        [
            message(T2M, value, sample="regular_ll_sfc_grib1", dataType=kind)
            for kind, value in (("es", 1), ("em", 293.15))
        ],
    ],
    ids=["spread", "extremes", "edition 1"],
)
def test_of_an_ensembles_products_the_mean_is_taken(psat, messages):
    np.testing.assert_allclose(computed(psat, messages)[0].saturation_vapor_pressure, AT_20, 1e-5)


def test_a_spread_is_no_temperature(psat):
    Path("in.grib").write_bytes(product(2, 1.5))
    assert "standard deviation" in psat("compute", "in.grib", "-o", "o.nc", status=1).stderr


def test_of_several_percentiles_the_user_chooses(psat):
    messages = [percentile(10, 283.15), percentile(90, 293.15)]
    result, _ = computed(psat, messages, "--temperature", "t2m_percentile_90")
    np.testing.assert_allclose(result.saturation_vapor_pressure, AT_20, 1e-5)
    assert "t2m_percentile_10" in psat("compute", "in.grib", "-o", "o.nc", status=1).stderr


def test_the_note_leads_to_the_air_at_80_metres(psat):
    messages = [message(T2M, 280), message(T, 293.15, "heightAboveGround", 80)]
    options = "--level-type heightAboveGround --temperature t"
    assert options in computed(psat, messages)[1]
    result, _ = computed(psat, messages, *options.split())
    np.testing.assert_allclose(result.saturation_vapor_pressure, AT_20, 1e-5)


EDITIONS = ["regular_ll_sfc_grib1", "regular_ll_sfc_grib2"]


def days(sample):
    return [message(T2M, 293.15, sample=sample, dataDate=20200101 + day) for day in range(10)]


@pytest.mark.parametrize("sample", EDITIONS)
@pytest.mark.parametrize("lost", [[0], [3], [9], [3, 4, 5, 6]], ids=str)
@pytest.mark.parametrize(
    "damage", [lambda m: bytes(len(m)), lambda m: b"GRIX" + m[4:]], ids=["zeroed", "mark"]
)
def test_messages_that_are_lost_are_warned_of(psat, sample, lost, damage):
    messages = [damage(each) if i in lost else each for i, each in enumerate(days(sample))]
    result, said = computed(psat, messages)
    assert result.sizes["time"] == 10 - len(lost)
    size = len(messages[0])
    assert f"Warning: in.grib has {len(lost) * size} bytes that belong to no GRIB message" in said
    assert f"from byte {lost[0] * size} " in said


@pytest.mark.parametrize("sample", EDITIONS)
@pytest.mark.parametrize(
    "wrap",
    [
        lambda m: m + bytes(-len(m) % 120),
        lambda m: m + bytes(-len(m) % 2048),
        lambda m: b"****0000000200****\nHTXA50 KWBC 010000\r\r\n" + m + b"\r\r\n\x03",
        lambda m: len(m).to_bytes(4) + m + len(m).to_bytes(4),
    ],
    ids=["padded", "blocks", "bulletins", "Fortran"],
)
def test_padding_and_headings_are_no_loss(psat, sample, wrap):
    result, said = computed(psat, map(wrap, days(sample)))
    assert (result.sizes["time"], "Warning" in said) == (10, False)


def with_code(data, key, code):
    handle = eccodes.codes_new_from_message(data)
    eccodes.codes_set(handle, key, code)
    return eccodes.codes_get_message(handle)


def test_a_time_range_that_eccodes_does_not_know_is_no_damage(psat):
    analyses = [with_code(each, "timeRangeIndicator", 13) for each in days(EDITIONS[0])[:2]]
    result, said = computed(psat, analyses)
    np.testing.assert_allclose(result.saturation_vapor_pressure, AT_20, 1e-5)
    assert result.time.dt.day.values.tolist() == [1, 2]
    assert "Warning" not in said


NO_HUMIDITIES = {
    "typeOfStatisticalProcessing": (message(R2, 7, productDefinitionTemplateNumber=8), 6),
    "typeOfGeneratingProcess": (message(R2, 7), 7),
}


@pytest.mark.parametrize("key", NO_HUMIDITIES)
def test_fields_with_other_codes_are_never_merged(tmp_path, key):
    data, code = NO_HUMIDITIES[key]
    (tmp_path / "in.grib").write_bytes(with_code(data, key, code) + message(R2, 50))
    plain, other = GribFile(Source(tmp_path / "in.grib"), None, ()).dataset.data_vars.values()
    assert (plain.name, float(plain.mean()), plain.GRIB_stepType) == ("r2", 50, "instant")
    assert (float(other.mean()), other.attrs[f"GRIB_{key}"]) == (7, code)


@pytest.mark.parametrize(
    ("sample", "key", "codes"),
    [
        (EDITIONS[0], "timeRangeIndicator", [1, 0, 10]),
        (EDITIONS[1], "typeOfGeneratingProcess", [0, 2]),
    ],
)
def test_an_analysis_and_its_forecasts_stay_one_field(psat, sample, key, codes):
    messages = [with_code(each, key, code) for each, code in zip(days(sample), codes, strict=False)]
    assert computed(psat, messages)[0].sizes["time"] == len(codes)


def test_a_file_for_each_step_and_variable(psat):
    for step, rh in ((0, 50), (3, 25), (6, 10)):
        Path(f"t{step}.grib").write_bytes(message(T2M, 293.15, step=step))
        Path(f"r{step}.grib").write_bytes(message(R2, rh, step=step))
    assert "Warning" not in psat("compute", "*.grib", "vapor_pressure", "-o", "out.nc").stderr
    result = xr.load_dataset("out.nc", decode_timedelta=False).vapor_pressure
    np.testing.assert_allclose(result[:, 0, 0], AT_20 * np.array([0.5, 0.25, 0.1]), 1e-5)
    assert (result.step.values.tolist(), result.heightAboveGround) == ([0, 3, 6], 2)


@pytest.mark.parametrize("key", NO_HUMIDITIES)
def test_a_deviation_or_an_error_is_not_taken_as_the_humidity(psat, key):
    data, code = NO_HUMIDITIES[key]
    messages = [with_code(data, key, code), message(T2M, 293.15)]
    Path("in.grib").write_bytes(b"".join(messages))
    said = psat("compute", "in.grib", "vapor_pressure", "-o", "o.nc", status=1).stderr
    assert "Found no measure of humidity" in said
    result, _ = computed(psat, [*messages, message(R2, 50)], "vapor_pressure")
    np.testing.assert_allclose(result.vapor_pressure, AT_20 / 2, 1e-5)
