import itertools

import dask.array as da
import numpy as np
import pytest
import xarray as xr
from CoolProp.HumidAirProp import HAPropsSI
from numpy.testing import assert_allclose

import psat_plugin as pp

UNITS = {
    "temperature": "K", "pressure": "Pa", "vapor_pressure": "Pa", "relative_humidity": "%",
    "dewpoint": "K", "frostpoint": "K", "specific_humidity": "kg/kg", "mixing_ratio": "kg/kg",
    "absolute_humidity": "kg/m3", "vpd": "Pa", "wet_bulb": "K",
}  # fmt: skip
MEASURES = list(UNITS)[2:]
ENHANCEMENTS = [None, "greenspan1976", "hardy1998", "wmo", "buck1996"]
LIQUIDS = sorted(name for name, record in pp.formulations().items() if record.phase == "liquid")


def convert(wanted, **arguments):
    units = {name: UNITS[name] for name in arguments if name in UNITS}
    return getattr(pp, wanted)(units=units, **{"out_of_range": "extrapolate"} | arguments)


@pytest.mark.filterwarnings('ignore:phase="ice" has no effect')
@pytest.mark.parametrize("enhancement", ENHANCEMENTS)
@pytest.mark.parametrize("phase", ["liquid", "ice", "auto", "mixed"])
def test_any_measure_to_any_other_and_back(phase, enhancement):
    rng = np.random.default_rng(1976)
    air = {
        "temperature": rng.uniform(233.15, 333.15, 2000),
        "pressure": rng.uniform(7e4, 1.05e5, 2000),
    }
    air |= {"phase": phase, "enhancement": enhancement}
    rh = np.minimum(rng.uniform(5, 102, 2000), 100)
    state = {name: convert(name, relative_humidity=rh, **air) for name in MEASURES}
    for first, second in itertools.permutations(MEASURES, 2):
        there = convert(second, **{first: state[first]}, **air)
        back = convert(first, **{second: there}, **air)
        assert np.isfinite(back).all()
        assert_allclose(
            back, state[first], 1e-9, 1e-6 * (first == "vpd"), err_msg=f"{first} by {second}"
        )


@pytest.mark.parametrize("name", LIQUIDS)
def test_dew_point_and_back_with_every_formulation(name):
    air = {"temperature": 303.15, "formulation": name}
    rh = convert("relative_humidity", dewpoint=293.15, **air)
    assert rh == pytest.approx(55.1, abs=0.1)
    assert convert("dewpoint", relative_humidity=rh, **air) == pytest.approx(293.15, abs=1e-9)


@pytest.fixture(scope="module")
def summer():
    t, rh = np.meshgrid(np.linspace(10, 50, 17), np.linspace(5, 99, 17))
    return t.ravel(), rh.ravel()


@pytest.mark.filterwarnings("ignore:::numba")
@pytest.mark.parametrize(
    ("wanted", "theirs", "tolerance"),
    [
        ("wet_bulb", lambda p, t, rh: p.GetTWetBulbFromRelHum(t, rh, 101325.0) + 273.15, 0.005),
        ("mixing_ratio", lambda p, t, rh: p.GetHumRatioFromRelHum(t, rh, 101325.0), 1e-12),
        ("vpd", lambda p, t, rh: p.GetSatVapPres(t) - p.GetVapPresFromRelHum(t, rh), 1e-7),
        (
            "specific_humidity",
            lambda p, t, rh: p.GetSpecificHumFromHumRatio(p.GetHumRatioFromRelHum(t, rh, 101325.0)),
            1e-12,
        ),
    ],
)
def test_against_psychrolib(wanted, theirs, tolerance, summer):
    import psychrolib

    psychrolib.SetUnitSystem(psychrolib.SI)
    t, rh = summer
    expected = [theirs(psychrolib, a, b / 100) for a, b in zip(t, rh, strict=True)]
    found = convert(
        wanted, temperature=t + 273.15, relative_humidity=rh, pressure=101325, formulation="ashrae"
    )
    assert_allclose(found, expected, 0, tolerance)


def test_wet_bulb_against_coolprop(summer):
    t, rh = summer[0] + 273.15, summer[1]
    expected = [
        HAPropsSI("B", "T", a, "R", b / 100, "P", 101325) for a, b in zip(t, rh, strict=True)
    ]
    found = convert(
        "wet_bulb", temperature=t, relative_humidity=rh, pressure=101325, enhancement="hardy1998"
    )
    assert_allclose(found, expected, 0, 0.02)


def test_where_both_bulbs_balance_it_is_liquid():
    air = {"temperature": 278.15, "relative_humidity": 35, "pressure": 101325}
    e = convert("vapor_pressure", **air)
    air = {"temperature": 278.15, "vapor_pressure": e, "pressure": 101325}
    found = [convert("wet_bulb", phase=phase, **air) - 273.15 for phase in ("auto", "mixed", "ice")]
    assert_allclose(found, [0.18, 0.18, -0.17], atol=0.005)


def test_wet_bulb_of_air_above_the_boiling_point():
    found = convert("wet_bulb", temperature=413.15, mixing_ratio=0.05, pressure=101325)
    assert found == pytest.approx(HAPropsSI("B", "T", 413.15, "W", 0.05, "P", 101325), abs=0.15)


def test_hardys_own_inverses():
    options = {"formulation": "hardy1998", "vapor_pressure": [100, 611.657]}
    assert_allclose(convert("dewpoint", **options), [250.53508, 273.16001], 0, 0.26e-3)
    assert_allclose(convert("frostpoint", **options), [252.81898, 273.16001], 0, 0.06e-3)


def test_absolute_humidity_is_the_ideal_gas_density():
    found = convert("absolute_humidity", vapor_pressure=1000, temperature=300)
    assert found == pytest.approx(1000 * 0.018015 / (8.3145 * 300), rel=3e-5)


@pytest.mark.parametrize(
    ("name", "phase", "t", "pressure", "factor"),
    [
        ("hardy1998", "liquid", 20, 101325, 1.003991),
        ("greenspan1976", "liquid", 20, 101325, 1.003990),
        ("hardy1998", "liquid", 80, 101325, 1.005722),
        ("greenspan1976", "liquid", 80, 101325, 1.005719),
        ("hardy1998", "liquid", 20, 1e6, 1.030755),
        ("greenspan1976", "liquid", 20, 1e6, 1.030746),
        ("hardy1998", "liquid", -40, 101325, 1.004855),
        ("greenspan1976", "liquid", -40, 101325, 1.004859),
        ("hardy1998", "ice", -80, 101325, 1.007376),
        ("greenspan1976", "auto", -80, 101325, 1.007393),
        ("wmo", "liquid", 20, 5e4, 1.003027),
        ("buck1996", "liquid", 20, 5e4, 1.002438),
        ("buck1996", "ice", -20, 101325, 1.004360),
        ("wmo", "liquid", 20, 100, 1),
        ("hardy1998", "liquid", 90, 1e4, 1),
    ],
)
def test_enhancement_factor(name, phase, t, pressure, factor):
    found = pp.enhancement_factor(
        [t], f"{pressure} Pa", name, formulation="hardy1998", phase=phase, units="degC"
    )
    assert found == pytest.approx(factor, abs=6e-7)


def test_an_enhancement_has_a_range_of_its_own():
    with pytest.warns(pp.RangeWarning, match='enhancement="hardy1998"'):
        pp.enhancement_factor("-60 degC", "1 atm", formulation="murphy_koop2005")


def test_supersaturation_is_not_clipped():
    assert 100 < convert("relative_humidity", temperature=293.15, dewpoint=293.151) < 100.01


@pytest.mark.parametrize("enhancement", [None, "hardy1998"])
@pytest.mark.parametrize(
    ("wanted", "inputs"),
    [
        ("dewpoint", {"relative_humidity": 0}),
        ("mixing_ratio", {"relative_humidity": 100}),
        ("specific_humidity", {"relative_humidity": 100}),
        ("wet_bulb", {"relative_humidity": 100}),
    ],
)
def test_what_has_no_answer_is_nan_and_warned_of_only_if_nothing_has_one(
    wanted, inputs, enhancement
):
    air = {
        "temperature": 295,
        "pressure": 1000,
        "enhancement": enhancement,
        "out_of_range": "raise",
    }
    with pytest.warns(pp.InputWarning, match="No value of .* has an answer"):
        assert np.isnan(convert(wanted, **inputs, **air))
    ((name, value),) = inputs.items()
    found = convert(wanted, **{name: [value, 30]}, **air)
    assert np.isnan(found).tolist() == [True, False]
    assert np.isnan(convert(wanted, **{name: [np.nan]}, **air))


@pytest.mark.parametrize("enhancement", [None, "wmo"])
def test_a_dew_point_beyond_the_limits_is_reported(enhancement):
    with pytest.warns(pp.RangeWarning, match="the dew point are outside the limits"):
        assert np.isnan(
            convert("dewpoint", vapor_pressure=1e-9, pressure=1e5, enhancement=enhancement)
        )


@pytest.mark.parametrize("phase", ["liquid", "auto"])
@pytest.mark.parametrize("spoiled", ["temperature", "pressure", "relative_humidity"])
def test_nan_stays_in_its_element(spoiled, phase):
    inputs = {"temperature": [290, 290], "pressure": [1e5, 1e5], "relative_humidity": [50, 50]}
    inputs[spoiled][0] = np.nan
    for wanted in ("wet_bulb", "mixing_ratio", "dewpoint"):
        found = convert(
            wanted, **inputs, phase=phase, enhancement="hardy1998", out_of_range="raise"
        )
        assert np.isnan(found).tolist() == [True, False]


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"temperature": "20 C"}, pp.VariableError, "one measure"),
        ({"dewpoint": "5 C", "vpd": "1 hPa"}, pp.VariableError, "exactly one"),
        ({"relative_humidity": "50 %"}, pp.VariableError, "needs the temperature"),
        ({"vapor_pressure": "9 hPa", "enhancement": "wmo"}, pp.VariableError, "needs the pressure"),
        ({"vapor_pressure": "9 hPa", "enhancement": "hardy"}, pp.ArgumentError, "Did you mean"),
        ({"vapor_pressure": "9 hPa", "formulation": "gold"}, pp.FormulationError, "gold"),
        ({"vapor_pressure": 9, "units": {"vapour_pressure": "Pa"}}, pp.UnitError, "Did you mean"),
        ({"temperature": 9, "vpd": 9, "units": "K"}, pp.UnitError, "its own"),
    ],
)
def test_errors(arguments, error, words):
    with pytest.raises(error, match=words):
        pp.dewpoint(**arguments)


@pytest.mark.parametrize("policy", ["warn", "extrapolate", "nan", "raise"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_chunked_input_computes_nothing_until_asked(policy, dtype, no_computing):
    def lazy(value, unit):
        return "x", da.full(4, value, chunks=2, dtype=dtype), {"units": unit}

    ds = xr.Dataset({"t2m": lazy(300, "K"), "d2m": lazy(273.155, "K"), "sp": lazy(1e5, "Pa")})
    methods = ["wexler76", "slope", "uncertainty", "tsat", "enhancement_factor"]
    with no_computing():
        ds["rh"] = ds.psat.relative_humidity()
        results = [getattr(ds.psat, name)(out_of_range=policy) for name in methods + MEASURES]
        results += [ds.psat.compare(out_of_range=policy).deviation, ds.t2m.psat.to_scale("IPTS-68")]
    for result in results:
        assert result.chunksizes["x"] == (2, 2)
        assert result.dtype == result.compute().dtype == dtype
