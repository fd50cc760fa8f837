import contextlib
import warnings

import dask.array as da
import numpy as np
import pytest
from hypothesis import given, settings, strategies as st
from numpy.testing import assert_allclose

import psat_plugin as pp

SCALES = ["ITS-90", "IPTS-68", "IPTS-48", "thermodynamic", "TTS-1976", "native"]
WITH_ICE = sorted(name for name, record in pp.formulations().items() if record.ice)


@pytest.mark.parametrize("size", [1, 100_000])
@pytest.mark.parametrize(
    ("policy", "kelvin", "finite", "warned"),
    [
        ("warn", 260, True, 1), ("extrapolate", 260, True, 0), ("nan", 260, False, 0),
        ("warn", 500, False, 1), ("extrapolate", 500, False, 1), ("nan", 500, False, 0),
        ("warn", np.inf, False, 1), ("raise", np.nan, False, 0),
    ],
)  # fmt: skip
def test_policies(policy, kelvin, finite, warned, size):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = pp.psat([300, kelvin] * size, units="K", out_of_range=policy)
    assert np.isfinite(result).tolist() == [True, finite] * size
    assert [(w.category, w.filename) for w in caught] == [(pp.RangeWarning, __file__)] * warned


@pytest.mark.parametrize("kelvin", [260, 380, 500])
def test_raise(kelvin):
    with pytest.raises(pp.RangeError):
        pp.psat(kelvin, units="K", out_of_range="raise")


def test_fill_values_and_extrapolation_give_one_warning():
    with pytest.warns(pp.RangeWarning, match="(?s)fill values.*extrapolated") as caught:
        result = pp.psat([293.15, 9.96921e36, -9999, 253.15], units="K", out_of_range="warn")
    assert len(caught) == 1
    assert_allclose(result, [2339.26, np.nan, np.nan, 125.58], atol=0.005)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pp.psat(-105, units="degC"), 'murphy_koop2005.*phase="auto".*"extrapolate"'),
        (lambda: pp.psat([290, -9999], units="degC"), "look like kelvin"),
        (lambda: pp.psat(180, units="degC"), 'real, formulation="iapws95"'),
        (lambda: pp.tsat(10, units="bar"), 'real, formulation="iapws95"'),
        (lambda: pp.psat(260, "if97", units="K"), 'real, formulation="murphy_koop2005"'),
        (lambda: pp.vapor_pressure(frostpoint="18 degC"), "the input dew_or_frost_point"),
        (lambda: pp.psat(20, units="K"), "look like degrees Celsius"),
        (lambda: pp.tsat(101325, units="hPa"), "look like pascals"),
        (
            lambda: pp.dewpoint(temperature="20 C", relative_humidity=50, units="1"),
            "look like percent",
        ),
        (
            lambda: pp.dewpoint(pressure="1 atm", specific_humidity=9, units="kg/kg"),
            "look like g/kg",
        ),
        (lambda: pp.psat(260, "iapws95", units="K", phase="mixed"), "extrapolated"),
    ],
)
def test_the_warning_says_what_to_do(call, words):
    with pytest.warns(pp.RangeWarning, match=words):
        call()


def test_a_lazy_warning_has_the_same_words_for_every_chunk():
    lazy = pp.psat(da.from_array(np.arange(240.0, 270), chunks=7), units="K", out_of_range="warn")
    with pytest.warns(pp.RangeWarning) as caught:
        lazy.compute(scheduler="synchronous")
    assert len({str(w.message) for w in caught}) == 1


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(
    ("unit", "ends"), [("degC", [0, 100]), ("K", [273.15, 373.15]), ("degF", [32, 212])]
)
def test_a_ranges_own_ends_are_valid(unit, ends, dtype, scale):
    options = {"scale": scale, "out_of_range": "raise"}
    pressure = pp.psat(dtype(ends), units=unit, **options)
    assert_allclose(pp.tsat(pressure, units="Pa", to=unit, **options), ends, atol=1e-4)
    assert np.isfinite(pp.psat(dtype(ends), "if97", units=unit, **options)).all()


def test_the_limits_ends_have_the_equations_own_answer():
    ends = np.array([150, 423.15])
    t68 = pp.convert_scale(ends, "IPTS-68", units="K")
    found = pp.psat(ends, units="K", out_of_range="extrapolate")
    assert_allclose(found, pp.formulations()["wexler1976"].pressure(t68), 1e-12)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(("value", "unit"), [(273.16, "K"), (0.01, "degC"), (32.018, "degF")])
def test_the_triple_point_is_ice_however_it_is_written(value, unit, dtype):
    # The two curves meet there, but their slopes differ by 13 %.
    # Clapeyron's equation with a heat of sublimation of 2834 J/g gives 50.3 Pa/K.
    assert pp.slope(dtype(value), units=unit, phase="auto") == pytest.approx(50.3, abs=0.1)


def test_auto_hands_over_to_the_partner():
    found = pp.psat([-20, 20], units="degC", phase="auto", scale="native")
    assert_allclose(found, [103.2761, pp.psat(20, units="degC", scale="native")], 5e-7)


@pytest.mark.parametrize("name", WITH_ICE)
def test_tsat_is_finite_and_monotone_across_the_switch(name):
    kelvin = pp.tsat(np.linspace(609, 613, 4001), name, units="Pa", phase="auto")
    assert np.isfinite(kelvin).all()
    assert (np.diff(kelvin) >= 0).all()


def test_a_gap_gives_the_switch_and_an_overlap_the_ice_root():
    gap = pp.tsat(611, "goff_gratch1946", units="Pa", phase="auto")
    assert gap > 273.1601
    assert pp.tsat(610.75, "goff_gratch1946", units="Pa", phase="auto") == pytest.approx(
        273.1601, abs=1e-9
    )
    overlap = [
        pp.tsat(611.68, "wmo", units="Pa", phase=phase) for phase in ("auto", "ice", "liquid")
    ]
    assert overlap[0] == pytest.approx(overlap[1], abs=1e-9)
    assert overlap[0] < 273.16 < overlap[2]


def test_the_mixed_slope_is_the_curves_own():
    kelvin, options = np.arange(245.0, 280), {"formulation": "ifs", "phase": "mixed", "units": "K"}
    rise = pp.psat(kelvin + 1e-3, **options) - pp.psat(kelvin - 1e-3, **options)
    assert_allclose(pp.slope(kelvin, **options), rise / 2e-3, 1e-7)


def test_if97_has_no_blend_below_its_start():
    options = {"formulation": "if97", "phase": "mixed", "out_of_range": "nan"}
    pressure = pp.psat([240, 260, 280], units="K", **options)
    assert np.isnan(pressure).tolist() == [False, True, False]
    assert_allclose(
        pp.tsat([pressure[0], 200, pressure[2]], units="Pa", **options), [240, np.nan, 280]
    )


@pytest.mark.parametrize(
    ("name", "phase", "words"),
    [
        ("bolton1980", "auto", "no curve for ice.*wexler1976"),
        ("wexler1977", "liquid", "ice only.*wexler1976"),
        ("gold", "liquid", "no other phase"),
        ("wexler1976", "liqiud", "Did you mean 'liquid'"),
    ],
)
def test_a_phase_without_a_curve(name, phase, words):
    with pytest.raises(pp.FormulationError, match=words):
        pp.psat("260 K", name, phase=phase)


def test_uncertainty_follows_each_source():
    def ppm(t, name, **options):
        options |= {"units": "degC", "scale": "native", "out_of_range": "extrapolate"}
        return 1e6 * pp.uncertainty(t, name, **options) / pp.psat(t, name, **options)

    assert_allclose(
        ppm([0.01, 25, 45, 100, 110, -5], "wexler1976"), [5.3, 44, 17.5, 16, np.nan, np.nan]
    )
    assert_allclose(ppm([0, 50], "wexler1971"), np.array([1765, 748]) / 3**0.5)
    assert_allclose(ppm([-5, 50], "iapws95", phase="auto"), [np.nan, 250 / 3**0.5])
    with pytest.raises(pp.FormulationError, match="no uncertainty"):
        pp.uncertainty("300 K", "ifs")


@pytest.mark.parametrize("spread", ["10 mK", "0.01 degC", "0.018 delta_degF", 0.01])
def test_uncertainty_of_the_temperature_adds_in_quadrature(spread):
    found = pp.uncertainty([25], units="degC", scale="IPTS-68", u_temperature=spread)
    assert found == pytest.approx(np.hypot(44e-6 * 3168.74, 0.01 * 188.88), rel=1e-4)


@settings(max_examples=150)
@given(
    st.floats() | st.floats(100, 700),
    st.sampled_from(
        ["wexler1976", "wexler1971_eq17", "iapws1992", "huang2018", "fao56", "ifs_ice", "gold"]
    ),
    st.sampled_from([None, "liquid", "ice", "auto", "mixed"]),
    st.sampled_from(SCALES),
    st.sampled_from(["customary", "warn", "extrapolate", "nan", "raise"]),
    st.sampled_from(["Pa", "inHg"]),
)
def test_any_options_give_a_value_that_inverts_or_our_own_complaint(
    kelvin, name, phase, scale, policy, to
):
    options = {"formulation": name, "phase": phase, "scale": scale}
    with warnings.catch_warnings(record=True) as caught, contextlib.suppress(pp.PsatError):
        warnings.simplefilter("always")
        pressure = pp.psat(kelvin, units="K", to=to, out_of_range=policy, **options)
        assert all(w.category is pp.RangeWarning for w in caught)
        if np.isnan(pressure):
            assert caught or policy == "nan" or np.isnan(kelvin)
        elif abs(kelvin - 273.16) > 0.02:
            back = pp.tsat(pressure, units=to, out_of_range="extrapolate", **options)
            assert back == pytest.approx(kelvin, abs=1e-9)


@pytest.mark.parametrize("fill", [-9999, 9999])
def test_a_value_beyond_two_limits_is_told_of_once(fill):
    with pytest.warns(pp.RangeWarning, match="wexler1976") as told:
        pp.daily_vpd(tmin=[10, fill], tmax=[20, fill], dewpoint=5, units="degC")
    assert str(told[0].message).count("of tmax") == 1
