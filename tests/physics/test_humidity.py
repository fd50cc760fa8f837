"""The measures of humidity: into one another, against peers, and where there is no answer."""

import itertools

import dask.array as da
import numpy as np
import pytest
import xarray as xr
from CoolProp.HumidAirProp import HAPropsSI
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._physics.ranges import Finding
from psat_plugin._quantities.catalogue import MEASURES

USUAL = [
    "vapor_pressure", "relative_humidity", "dewpoint", "frostpoint", "specific_humidity",
    "mixing_ratio", "absolute_humidity", "vpd", "wet_bulb",
]  # fmt: skip
LIQUIDS = sorted(name for name, record in pp.formulations().items() if record.phase == "liquid")
ENHANCEMENTS = [None, "greenspan1976", "hardy1998", "wmo", "buck1996"]
ICE_POINT = 273.15
COLD, DRY = {"coldest": 245}, {"coldest": 255, "hottest": 330, "humidities": (0.05, 0.99)}
SUPERCOOLED = {"formulation": "murphy_koop2005", "phase": "liquid"}


@pytest.mark.filterwarnings("ignore:phase=.* has no effect")
@pytest.mark.parametrize("enhancement", ENHANCEMENTS)
@pytest.mark.parametrize("phase", ["liquid", "ice", "auto", "mixed"])
def test_the_usual_measures_there_and_back_in_every_phase(convert, phase, enhancement):
    rng = np.random.default_rng(1976)
    air = {
        "temperature": rng.uniform(233.15, 333.15, 2000),
        "pressure": rng.uniform(7e4, 1.05e5, 2000),
    }
    air |= {"phase": phase, "enhancement": enhancement, "out_of_range": "extrapolate"}
    rh = np.minimum(rng.uniform(5, 102, 2000), 100)
    state = {name: convert(name, relative_humidity=rh, **air) for name in USUAL}
    for first, second in itertools.permutations(USUAL, 2):
        there = convert(second, **{first: state[first]}, **air)
        back = convert(first, **{second: there}, **air)
        assert np.isfinite(back).all()
        assert_allclose(
            back, state[first], 1e-9, 1e-6 * (first == "vpd"), err_msg=f"{first} by {second}"
        )


@pytest.mark.parametrize(
    ("options", "region"),
    [
        ({}, COLD),
        ({"enhancement": "hardy1998"}, COLD),
        ({"enhancement": "virial"}, COLD),
        (SUPERCOOLED, DRY),
        (SUPERCOOLED | {"enhancement": "virial", "datum": "IP", "psychrometer": "assmann"}, DRY),
    ],
    ids=["ideal", "hardy1998", "real", "supercooled", "psychrometer"],
)
@pytest.mark.parametrize("given", MEASURES)
def test_any_measure_gives_any_other(states, moist_air, given, options, region):
    air, state = moist_air(**options), states(**region)
    values = {name: air(name, **state) for name in MEASURES}
    del state["relative_humidity"]
    for wanted, expected in values.items():
        found = air(wanted, **state, **{given: values[given]})
        # A wet bulb at the switch stands for a range of airs, and a hot frost point for none.
        plain = (abs(values["wet_bulb"] - 273.16) > 0.01) & np.isfinite(values[given])
        assert plain.mean() > 0.9
        assert_allclose(found[plain], expected[plain], 1e-7, err_msg=wanted)


@pytest.mark.parametrize("name", LIQUIDS)
def test_dew_point_and_back_with_every_formulation(convert, name):
    air = {"temperature": 303.15, "formulation": name}
    rh = convert("relative_humidity", dewpoint=293.15, **air)
    assert rh == pytest.approx(55.1, abs=0.1)
    assert convert("dewpoint", relative_humidity=rh, **air) == pytest.approx(293.15, abs=1e-9)


@pytest.fixture(scope="module")
def summer():
    t, rh = np.meshgrid(np.linspace(10, 50, 17), np.linspace(5, 99, 17))
    return t.ravel(), rh.ravel()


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
def test_against_psychrolib(convert, wanted, theirs, tolerance, summer, psychrolib):
    psychrolib.SetUnitSystem(psychrolib.SI)
    t, rh = summer
    expected = [theirs(psychrolib, a, b / 100) for a, b in zip(t, rh, strict=True)]
    found = convert(
        wanted, temperature=t + 273.15, relative_humidity=rh, pressure=101325, formulation="ashrae"
    )
    assert_allclose(found, expected, 0, tolerance)


def test_psychrolibs_numbers(states, psychrolib, moist_air):
    psychrolib.SetUnitSystem(psychrolib.SI)
    air, state = moist_air("ashrae"), states(50, most_pressure=1.1e5)
    ratio = air("mixing_ratio", **state)
    t, p = state["temperature"] - ICE_POINT, state["pressure"]

    def theirs(name, *arguments):
        function = getattr(psychrolib, name)
        return np.array([function(*row) for row in zip(*map(list, arguments), strict=True)])

    assert_allclose(air("enthalpy", **state), theirs("GetMoistAirEnthalpy", t, ratio), 1e-12)
    assert_allclose(air("density", **state), theirs("GetMoistAirDensity", t, ratio, p), 1e-6)
    assert_allclose(air("specific_volume", **state), theirs("GetMoistAirVolume", t, ratio, p), 1e-6)
    degree = theirs("GetDegreeOfSaturation", t, ratio, p)
    assert_allclose(air("degree_of_saturation", **state), degree, 1e-9)
    point = theirs("GetTDewPointFromHumRatio", t, ratio, p) + ICE_POINT
    assert_allclose(air("dew_or_frost_point", **state), point, 0, 1e-3)


def test_hardys_own_inverses(convert):
    options = {"formulation": "hardy1998", "vapor_pressure": [100, 611.657]}
    assert_allclose(convert("dewpoint", **options), [250.53508, 273.16001], 0, 0.26e-3)
    assert_allclose(convert("frostpoint", **options), [252.81898, 273.16001], 0, 0.06e-3)


@pytest.mark.parametrize("celsius", [-70, -40, -20, 3, 7, 10])
def test_the_water_classes_of_iso_8573_expanded_as_coolprop_does(celsius):
    x = HAPropsSI("psi_w", "T", 293.15, "P", 801325, "Tdp", celsius + 273.15)
    line = {"dew_or_frost_point": f"{celsius} degC", "pressure": "7 barg"}
    found = pp.dew_or_frost_point(
        **line, at_pressure="1 atm", formulation="iapws95", phase="auto", enhancement="virial"
    )
    assert found.m == pytest.approx(
        HAPropsSI("Tdp", "T", 293.15, "P", 101325, "psi_w", x), abs=0.002
    )


def test_supersaturation_is_not_clipped(convert):
    assert 100 < convert("relative_humidity", temperature=293.15, dewpoint=293.151) < 100.01


@pytest.mark.parametrize("wanted", ["relative_humidity", "vpd", "wet_bulb", "density"])
def test_four_times_saturation_is_noted_and_keeps_its_number(moist_air, wanted):
    air = moist_air()
    for dewpoint, is_noted in ((310.0, False), (330.0, True)):
        assert np.isfinite(air(wanted, temperature=298.0, dewpoint=dewpoint, pressure=1e5))
        assert (Finding.SUPERSATURATED in air.flags) == is_noted
        numbers = {"temperature": 298.0, "dewpoint": dewpoint, "pressure": 1e5}
        found = air.plan.recording.program.on_floats([numbers[name] for name in air.plan.units])
        assert (found is None) == is_noted


def test_compression_can_supersaturate(moist_air):
    air, state = moist_air(), {"temperature": 293.0, "relative_humidity": 0.5, "pressure": 1e5}
    assert air("relative_humidity", **state, at_pressure=1e6) == pytest.approx(5)
    assert Finding.CONDENSES in air.flags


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
    convert, wanted, inputs, enhancement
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
def test_a_dew_point_beyond_the_limits_is_reported(convert, enhancement):
    with pytest.warns(pp.RangeWarning, match="the dew point are outside the limits"):
        assert np.isnan(
            convert("dewpoint", vapor_pressure=1e-9, pressure=1e5, enhancement=enhancement)
        )


@pytest.mark.parametrize("phase", ["liquid", "auto"])
@pytest.mark.parametrize("spoiled", ["temperature", "pressure", "relative_humidity"])
def test_nan_stays_in_its_element(convert, spoiled, phase):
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
        results = [getattr(ds.psat, name)(out_of_range=policy) for name in methods + USUAL]
        results += [ds.psat.compare(out_of_range=policy).deviation, ds.t2m.psat.to_scale("IPTS-68")]
    for result in results:
        assert result.chunksizes["x"] == (2, 2)
        assert result.dtype == result.compute().dtype == dtype
