import itertools

import numpy as np
import pint
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

SCALES = ["ITS-90", "IPTS-68", "IPTS-48", "thermodynamic", "TTS-1976"]


def celsius(values, **attrs):
    return xr.DataArray(values, dims="x", name="T", attrs={"units": "degC", **attrs})


@pytest.mark.parametrize(
    ("scale", "kelvin", "millikelvin"),
    [
        ("IPTS-68", [15, 50, 80, 200, 500, 1000], [-3.236, -5.719, 7.893, 12.286, -40.441, 12.332]),
        ("IPTS-48", [200, 500, 1000], [45.911, 12.786, 478.242]),
    ],
)
def test_against_the_nist_converter(scale, kelvin, millikelvin):
    # It skips the iteration, which is worth up to 0.006 mK here.
    found = pp.convert_scale(kelvin, "ITS-90", scale=scale, units="K") - kelvin
    assert_allclose(1e3 * found, millikelvin, atol=0.006)


def test_against_published_tables():
    t48 = np.array([-180, -150, -100, -50, -20, 20, 50, 100, 200, 400, 600])
    crc = [0.020, 0.000, 0.035, 0.038, 0.016, -0.012, -0.023, -0.026, 0.003, 0.028, 0.035]
    assert_allclose(
        pp.convert_scale(t48, "ITS-90", scale="IPTS-48", units="degC") - t48, crc, atol=0.002
    )
    t68 = np.array([1100, 1300, 1500, 2000])
    found = pp.convert_scale(t68, "ITS-90", scale="IPTS-68", units="K") - t68
    assert_allclose(found, [0.04, -0.23, -0.31, -0.56], atol=0.008)


def test_ipts48_above_the_gold_point():
    # NIST's converter, whose choice of argument is worth 0.1 mK here.
    found = pp.convert_scale(2000, "ITS-90", scale="IPTS-48", units="K") - 2000
    assert 1e3 * found == pytest.approx(2093.111, abs=0.11)


def test_ipts48_follows_plancks_law_above_the_gold_point():
    # Both scales give one ratio of radiances to the gold point. They differ in that point's
    # temperature and in the second radiation constant, here over a wavelength of 650 nm.
    t48 = np.array([1500.0, 2000, 3000, 4000])
    ratio = np.expm1(0.01438 / 650e-9 / 1336.15) / np.expm1(0.01438 / 650e-9 / t48)
    t68 = 0.014388 / 650e-9 / np.log1p(np.expm1(0.014388 / 650e-9 / 1337.58) / ratio)
    found = pp.convert_scale(t48, "IPTS-68", scale="IPTS-48", units="K")
    assert_allclose(found - t48, t68 - t48, rtol=0.002)


def test_thermodynamic():
    t90 = np.array([161.405, 234.3156, 273.16, 302.9146, 373.124, 933.473])
    found = pp.convert_scale(t90, "thermodynamic", units="K") - t90
    assert_allclose(1e3 * found, [-8.589, -3.341, 0, 4.281, 9.675, 28.446], atol=6e-4)


def test_wexlers_steam_point():
    found = pp.convert_scale(373.15, "TTS-1976", scale="IPTS-68", units="K")
    assert found == pytest.approx(373.1248, abs=5e-5)


@pytest.mark.parametrize(("first", "second"), list(itertools.permutations(SCALES, 2)))
def test_round_trip(first, second):
    kelvin = np.linspace(151, 423, 300)
    options = {"units": "K", "out_of_range": "extrapolate"}
    there = pp.convert_scale(kelvin, second, scale=first, **options)
    assert_allclose(pp.convert_scale(there, first, scale=second, **options), kelvin, 0, 1e-11)


@pytest.mark.parametrize(
    "call",
    [
        lambda: pp.convert_scale("150 K", "TTS-1976"),
        lambda: pp.convert_scale("400 K", "IPTS-68", scale="TTS-1976"),
        lambda: pp.psat("400 K", "iapws95", scale="TTS-1976"),
        lambda: pp.psat("250 K", phase="auto", scale="TTS-1976"),
        lambda: pp.psat("260 K", "hardy1998", phase="mixed", scale="TTS-1976"),
        lambda: pp.tsat("10 Pa", "buck1981_ice", scale="TTS-1976"),
    ],
)
def test_wexlers_scale_is_extrapolated_beyond_0_to_100_degrees(call):
    with pytest.warns(pp.RangeWarning, match="TTS-1976"):
        assert np.isfinite(call().magnitude)


@pytest.mark.parametrize("spelling", ["ipts68", "IPTS 68", "its_68", "ITS-68"])
def test_spellings(spelling):
    assert pp.psat(25, units="degC", scale=spelling) == pytest.approx(3168.74, abs=0.005)


def test_its27_ends_where_it_leaves_ipts48():
    same = pp.convert_scale(500, "ITS-90", scale="IPTS-48", units="degC")
    with pytest.warns(pp.RangeWarning, match="ITS-27"):
        found = pp.convert_scale([500, 700], "ITS-90", scale="ITS-27", units="degC")
    assert_allclose(found, [same, np.nan])


def test_a_scale_limits_a_formulation():
    with pytest.raises(pp.RangeError):
        pp.psat("500 K", "iapws95", scale="TTS-1976", out_of_range="raise")
    with pytest.raises(pp.ScaleError, match="another scale"):
        pp.psat("1500 K", "gold", scale="TTS-1976")


def test_conversion_keeps_the_unit():
    found = pp.convert_scale(pint.Quantity(212, "degF"), "ITS-90", scale="IPTS-68")
    assert found.units == pint.Unit("degF")
    assert found.magnitude == pytest.approx(32 + 1.8 * 99.974359, abs=2e-6)


def test_to_scale_keeps_the_variable_and_is_idempotent():
    old = celsius([25.0], reference_scale="IPTS-68", long_name="bath", actual_range=[25, 25])
    once = old.psat.to_scale("ITS-90")
    assert (once.name, once.long_name, once.psat.scale) == ("T", "bath", "ITS-90")
    assert "actual_range" not in once.attrs
    assert once.item() == pytest.approx(24.993748, abs=1e-6)
    xr.testing.assert_identical(once.psat.to_scale("ITS-90"), once)


def test_the_attribute_is_the_authority():
    old = celsius([25.0]).psat.with_scale("ipts68")
    assert old.psat().item() == pytest.approx(3168.74, abs=0.005)
    assert celsius([25.0], reference_scale="unknown").psat.scale == "ITS-90"
    with pytest.raises(pp.ScaleError, match="to_scale"):
        old.psat(scale="ITS-90")
    with pytest.raises(pp.ScaleError, match="reference_scale"):
        celsius([25.0], reference_scale="PSS-78").psat()


def test_native_converts_nothing_and_keeps_the_label():
    result = celsius([25.0], reference_scale="IPTS-48").psat(scale="native")
    assert result.item() == pytest.approx(3168.74, abs=0.005)
    assert (result.reference_scale, result.temperature_scale.item()) == ("IPTS-48", "IPTS-48")


def test_on_a_pressure_the_attribute_is_only_a_default():
    pressure = celsius([25.0], reference_scale="IPTS-68").psat()
    assert pressure.psat.tsat(to="degC").item() == pytest.approx(25, abs=1e-9)
    assert pressure.psat.tsat(to="degC", scale="ITS-90").item() == pytest.approx(
        24.993748, abs=1e-6
    )


def test_a_result_in_a_dataset_changes_no_other_variable():
    ds = xr.Dataset({"tas": celsius([25.0])})
    ds["old"] = celsius([25.0]).psat(scale="IPTS-68")
    assert ds.tas.temperature_scale == "IPTS-68"
    assert ds.psat().item() == pytest.approx(3169.920, abs=5e-4)


def test_a_users_own_coordinate_is_warned_of_but_not_obeyed():
    labelled = celsius([25.0]).assign_coords(temperature_scale="IPTS-68")
    with pytest.warns(pp.ScaleWarning, match="with_scale"):
        assert labelled.psat().item() == pytest.approx(3169.920, abs=5e-4)
    assert labelled.psat.with_scale("IPTS-68").psat().item() == pytest.approx(3168.739, abs=5e-4)


@pytest.mark.parametrize(
    "old",
    [
        celsius([25.0]).rename("t68"),
        celsius([25.0]).rename("t068C"),
        celsius([25.0]).rename("Temp_IPTS68"),
        celsius([25.0], long_name="Bath temperature (IPTS-68)"),
        celsius([25.0]).rename("T68").to_series(),
    ],
)
def test_a_name_that_suggests_an_old_scale_is_warned_of(old):
    with pytest.warns(pp.ScaleWarning, match="suggests IPTS-68") as caught:
        assert pp.psat(old, units="degC").item() == pytest.approx(3169.920, abs=5e-4)
    each = [pp.psat(old, units="degC", **x.options).item() for x in caught[0].message.remedies]
    assert each == pytest.approx([3168.739, 3169.920], abs=5e-4)


@pytest.mark.parametrize(
    "clear",
    [
        celsius([25.0]).rename("t680"),
        celsius([25.0]).rename("t090C"),
        celsius([25.0], long_name="Temperature at pits 68 and 69"),
        celsius([25.0], long_name="Temperature, converted from IPTS-68 to ITS-90"),
        celsius([25.0], reference_scale="ITS-90").rename("t68"),
    ],
)
def test_other_names_are_not(clear, recwarn):
    assert clear.psat().item() == pytest.approx(3169.920, abs=5e-4)
    assert not recwarn


def test_each_temperature_is_read_on_its_own_scale():
    air, dew = celsius([24.993748]), celsius([25.0], reference_scale="IPTS-68")
    assert pp.relative_humidity(temperature=air, dewpoint=dew).item() == pytest.approx(
        100, abs=1e-5
    )
    for given in ("dewpoint", "wet_bulb"):
        result = pp.dewpoint(temperature=air, **{given: dew}, pressure="1 atm", to="degC")
        assert (result.item(), result.reference_scale) == (
            pytest.approx(24.993748, abs=2e-6),
            "ITS-90",
        )


def test_a_series_attribute_is_warned_of_until_the_scale_is_declared():
    series = celsius([25.0]).to_series()
    series.attrs = {"units": "degC", "reference_scale": "IPTS-68"}
    with pytest.warns(pp.ScaleWarning, match="reference_scale.*IPTS-68") as caught:
        assert pp.psat(series).item() == pytest.approx(3169.920, abs=5e-4)
    remedy = caught[0].message.remedies[0]
    assert pp.psat(series, **remedy.options).item() == pytest.approx(3168.739, abs=5e-4)
    series.attrs["reference_scale"] = "its90"
    assert pp.psat(series).item() == pytest.approx(3169.920, abs=5e-4)


def test_a_declared_unit_takes_the_place_of_an_empty_one():
    result = pp.convert_scale(celsius([100.0], units=""), "ITS-90", scale="IPTS-68", units="degC")
    assert (result.item(), result.units) == (pytest.approx(99.974, abs=5e-4), "degC")
