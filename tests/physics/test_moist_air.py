"""Every measure of moist air, the psychrometers and the dry bulb, as formulas in SI units."""

import itertools
import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose

from psat_plugin._engine import program
from psat_plugin._physics.ranges import Finding
from psat_plugin._quantities.catalogue import MEASURES
from psat_plugin._quantities.inputs import why_not_fixed

ICE_POINT, BTU_PER_POUND = 273.15, 2326
PAIRS = [pair for pair in itertools.combinations(MEASURES, 2) if not why_not_fixed(*pair)]


def states(size=300, coldest=235, most_pressure=2e6):
    random = np.random.default_rng(0)
    return {
        "temperature": random.uniform(coldest, 360, size),
        "pressure": 10 ** random.uniform(math.log10(8e4), math.log10(most_pressure), size),
        "relative_humidity": random.uniform(0.35, 0.98, size),
    }


def test_psychrolibs_numbers(psychrolib, moist_air):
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


def test_the_virtual_temperature_is_that_of_dry_air_as_dense(moist_air):
    air, state = moist_air(), {"temperature": 303.15, "pressure": 95461, "mixing_ratio": 0.02}
    virtual = air("virtual_temperature", **state)
    assert virtual == pytest.approx(303.15 * (1 + 0.02 / 0.621945) / 1.02)
    dry = air("density", temperature=virtual, pressure=95461, mixing_ratio=0)
    assert dry == pytest.approx(air("density", **state))


@pytest.mark.parametrize("enhancement", [None, "virial"])
def test_the_handbooks_example_in_both_systems_of_units(moist_air, enhancement):
    air = moist_air("ashrae", enhancement=enhancement)
    state = {"temperature": 313.15, "wet_bulb": 293.15, "pressure": 101325}
    assert air("mixing_ratio", **state) == pytest.approx(0.0065, abs=1e-4)
    assert air("dew_or_frost_point", **state) - ICE_POINT == pytest.approx(7, abs=0.6)
    assert air("specific_volume", **state) == pytest.approx(0.896, abs=1e-3)
    assert air("enthalpy", **state) == pytest.approx(56.7e3, abs=200)
    air = moist_air("ashrae", enhancement=enhancement, datum="IP")
    state = {"temperature": 559.67 / 1.8, "wet_bulb": 524.67 / 1.8, "pressure": 101325}
    assert air("mixing_ratio", **state) == pytest.approx(0.00523, abs=5e-5)
    # The Handbook reads 29.80 off its chart. Its own equations, in PsychroLib, give 29.736.
    expected = pytest.approx(29.80, abs=0.05) if enhancement else pytest.approx(29.736, abs=0.016)
    assert air("enthalpy", **state) / BTU_PER_POUND == expected


@pytest.mark.parametrize(("datum", "kelvin"), [("SI", ICE_POINT), ("IP", 459.67 / 1.8)])
def test_real_dry_air_has_no_enthalpy_at_the_datum(moist_air, datum, kelvin):
    air = moist_air(enhancement="virial", datum=datum)
    assert abs(air("enthalpy", temperature=kelvin, pressure=101325, mixing_ratio=0)) < 1.2


@pytest.mark.parametrize("enhancement", [None, "virial"])
@pytest.mark.parametrize("datum", ["SI", "IP"])
def test_dry_airs_enthalpy_gives_dry_air_and_less_gives_none(moist_air, enhancement, datum):
    air, state = moist_air(enhancement=enhancement, datum=datum), states()
    del state["relative_humidity"]
    dry = air("enthalpy", **state, mixing_ratio=0)
    assert (air("mixing_ratio", **state, enthalpy=dry * (1 + 2e-16)) == 0).all()
    assert np.isnan(air("mixing_ratio", **state, enthalpy=dry - 1)).all()


def test_the_psychrometer_of_fao_56s_example_4(moist_air):
    air = moist_air("fao56", "liquid", psychrometer="sprung")
    found = air("vapor_pressure", temperature=298.75, wet_bulb=292.65, pressure=87900)
    assert found == pytest.approx(1910, abs=5)


@pytest.mark.parametrize(
    ("name", "liquid", "ice"),
    [
        ("assmann", 6.53e-4 * (1 + 0.000944 * 15), 5.75e-4),
        ("sprung", 6.62e-4, 5.83e-4),
        ("ferrel", 6.60e-4 * (1 + 0.00115 * 15), 5.82e-4 * (1 - 0.00115 * 6)),
        ("fao56_natural", 8e-4, 8e-4),
        ("fao56_unventilated", 1.2e-3, 1.2e-3),
        (6.21e-4, 6.21e-4, 6.21e-4),
    ],
)
def test_a_psychrometer_as_input_and_as_result(moist_air, name, liquid, ice):
    air = moist_air(psychrometer=name)
    dry, wet = np.array([20, -5]) + ICE_POINT, np.array([15, -6]) + ICE_POINT
    e = air("vapor_pressure", dew_or_frost_point=wet) - np.array([liquid, ice]) * 9e4 * (dry - wet)
    assert_allclose(air("vapor_pressure", temperature=dry, wet_bulb=wet, pressure=9e4), e, 1e-12)
    assert_allclose(air("wet_bulb", temperature=dry, vapor_pressure=e, pressure=9e4), wet, 0, 1e-9)
    assert_allclose(air("dry_bulb", wet_bulb=wet, vapor_pressure=e, pressure=9e4), dry, 0, 1e-8)


@pytest.mark.parametrize("enhancement", [None, "hardy1998", "virial"])
@pytest.mark.parametrize("given", MEASURES)
def test_any_measure_gives_any_other(moist_air, given, enhancement):
    air, state = moist_air(enhancement=enhancement), states(coldest=245)
    values = {name: air(name, **state) for name in MEASURES}
    del state["relative_humidity"]
    for wanted, expected in values.items():
        found = air(wanted, **state, **{given: values[given]})
        # A wet bulb at the switch stands for a range of airs, and a hot frost point for none.
        plain = (abs(values["wet_bulb"] - 273.16) > 0.01) & np.isfinite(values[given])
        assert plain.mean() > 0.9
        assert_allclose(found[plain], expected[plain], 2e-7, err_msg=wanted)


@pytest.mark.parametrize("enhancement", [None, "virial"])
@pytest.mark.parametrize("pair", PAIRS, ids="+".join)
def test_the_dry_bulb_from_every_pair_that_fixes_it(moist_air, pair, enhancement):
    air, state = moist_air(enhancement=enhancement), states(100, coldest=245)
    readings = {name: air(name, **state) for name in pair}
    assert np.isfinite(list(readings.values())).all()
    found = air("dry_bulb", **readings, pressure=state["pressure"])
    plain = abs(air("wet_bulb", **state) - 273.16) > 0.01
    assert_allclose(found[plain], state["temperature"][plain], 0, 1e-6)


@pytest.mark.parametrize(
    ("pair", "state"),
    [
        (("vpd", "enthalpy"), (195.3, 1213, 0.5)),
        (("absolute_humidity", "degree_of_saturation"), (329.5, 21_000, 0.95)),
    ],
    ids=["thin and cold", "almost boiling"],
)
def test_the_search_for_the_dry_bulb_is_not_misled_by_its_far_ends(moist_air, pair, state):
    air = moist_air(phase="mixed", enhancement="virial")
    state = dict(zip(("temperature", "pressure", "relative_humidity"), state, strict=True))
    readings = {name: air(name, **state) for name in pair}
    found = air("dry_bulb", **readings, pressure=state["pressure"])
    assert found == pytest.approx(state["temperature"], abs=1e-6)


def test_pairs_that_cannot_fix_the_dry_bulb():
    assert "neither depends" in why_not_fixed("dewpoint", "mixing_ratio")
    assert "parallel" in why_not_fixed("enthalpy", "wet_bulb")
    assert len(PAIRS) == 8 * 7 + 21 - 5


@pytest.mark.parametrize(
    ("readings", "is_reported"),
    [
        ({"relative_humidity": 1, "vpd": 0}, False),
        ({"relative_humidity": 0, "mixing_ratio": 0}, False),
        ({"relative_humidity": 0.5, "vpd": -100}, True),
        ({"relative_humidity": 0, "dewpoint": 280}, True),
        ({"wet_bulb": 293, "dewpoint": 295}, True),
        ({"wet_bulb": 288, "dewpoint": 316}, True),
        ({"enthalpy": 2e4, "mixing_ratio": 0.02}, True),
        ({"wet_bulb": 280, "vpd": 9000}, False),
    ],
    ids=str,
)
@pytest.mark.parametrize("phase", ["liquid", "auto"])
def test_readings_of_no_air_or_of_any_give_nan(moist_air, readings, is_reported, phase):
    air = moist_air("murphy_koop2005", phase)
    assert np.isnan(air("dry_bulb", **readings, pressure=101325))
    assert any(not has_answer for *_, has_answer in air.faults()) == is_reported


def test_saturated_and_dry_air_have_a_dry_bulb(moist_air):
    air = moist_air(enhancement="virial")
    t = np.array([250, 273.15, 273.16, 273.2, 300])
    assert_allclose(air("dry_bulb", relative_humidity=1, dew_or_frost_point=t, pressure=1e6), t)
    assert_allclose(air("dry_bulb", wet_bulb=t, dew_or_frost_point=t, pressure=1e6), t)
    wet = air("wet_bulb", temperature=t[-1], mixing_ratio=0, pressure=1e5)
    for nothing in ("mixing_ratio", "relative_humidity", "degree_of_saturation"):
        assert air("dry_bulb", wet_bulb=wet, **{nothing: 0}, pressure=1e5) == pytest.approx(300)


def test_a_dryers_air_is_hotter_than_the_curve_reaches(moist_air):
    air = moist_air("wexler1976", "liquid")
    state = {"temperature": np.array([453.15, 1000]), "pressure": 101325, "mixing_ratio": 0.05}
    wet, enthalpy = air("wet_bulb", **state), air("enthalpy", **state)
    assert air.faults() == {("temperature", "the ideal gas's enthalpy", True)}
    # The Handbook's balance: the air's enthalpy and the water's make that of saturated air.
    saturated = {"temperature": wet, "pressure": 101325, "relative_humidity": 1}
    water = (air("mixing_ratio", **saturated) - 0.05) * 4186 * (wet - ICE_POINT)
    assert_allclose(enthalpy + water, air("enthalpy", **saturated), 1e-10)
    back = air("dry_bulb", wet_bulb=wet, mixing_ratio=0.05, pressure=101325)
    assert_allclose(back, state["temperature"], 0, 1e-7)
    assert np.isnan(air("enthalpy", **state | {"temperature": 1001}))
    assert np.isnan(air("relative_humidity", **state)).all()


@pytest.mark.parametrize("wanted", ["relative_humidity", "vpd", "wet_bulb", "density"])
def test_four_times_saturation_is_noted_and_keeps_its_number(moist_air, wanted):
    air = moist_air()
    for dewpoint, is_noted in ((310.0, False), (330.0, True)):
        assert np.isfinite(air(wanted, temperature=298.0, dewpoint=dewpoint, pressure=1e5))
        assert (Finding.SUPERSATURATED in air.flags) == is_noted
        numbers = {"temperature": 298.0, "dewpoint": dewpoint, "pressure": 1e5}
        assert (
            math.isnan(
                air.plan.recording.program.on_floats([numbers[name] for name in air.plan.units])
            )
            == is_noted
        )


def test_compression_can_supersaturate(moist_air):
    air, state = moist_air(), {"temperature": 293.0, "relative_humidity": 0.5, "pressure": 1e5}
    assert air("relative_humidity", **state, at_pressure=1e6) == pytest.approx(5)
    assert Finding.CONDENSES in air.flags


@pytest.mark.parametrize(
    ("wanted", "names"),
    [
        ("dew_or_frost_point", ["temperature", "relative_humidity"]),
        ("wet_bulb", ["temperature", "enthalpy"]),
        ("density", ["temperature", "absolute_humidity"]),
        ("dry_bulb", ["dew_or_frost_point", "enthalpy"]),
    ],
)
def test_the_real_gas_has_the_same_bits_in_every_way(moist_air, wanted, names, monkeypatch):
    air, state = moist_air(enhancement="virial"), states()
    inputs = {name: state[name] if name in state else air(name, **state) for name in names}
    inputs["pressure"] = state["pressure"]
    monkeypatch.setattr(program.compiler, "price", math.inf)
    expected = air(wanted, **inputs)
    monkeypatch.setattr(program.compiler, "price", -math.inf)
    assert air(wanted, **inputs).tobytes() == expected.tobytes()
    assert not program.compiler.failure
    plan = pickle.loads(pickle.dumps(air.plan))
    assert plan.recording is air.plan.recording
    rows = np.transpose([inputs[name] for name in plan.units]).tolist()
    assert [plan.recording.program.on_floats(row) for row in rows] == expected.tolist()
