"""Below 0 °C a first call is right and quiet, and a warning's advice is safe to follow."""

import dataclasses
import itertools
import warnings

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp

COLD = xr.DataArray(np.linspace(-100, 0, 21), dims="x", attrs={"units": "degC"})


def test_the_default_is_quiet_as_far_as_hardy_publishes_the_curve():
    result = COLD.psat(formulation="wexler1976")
    assert_allclose(result, COLD.psat.hardy1998(), rtol=1e-7)
    assert "extended below 0 °C" in result.comment
    assert_allclose(result.psat.tsat(to="degC"), COLD, atol=1e-9)
    assert "comment" not in COLD.psat(phase="auto").attrs
    with pytest.warns(pp.RangeWarning, match="customary range of wexler1976, -100 to 100 °C"):
        pp.psat("-101 degC")
    with pytest.warns(pp.RangeWarning, match="iapws95"):
        pp.psat("101 degC")


@pytest.mark.parametrize(("celsius", "percent", "digits"), [(-40, 0.6, 1), (-80, 12, 0)])
def test_how_far_the_manual_says_it_lies_from_murphy_and_koop(celsius, percent, digits):
    ratio = pp.psat(celsius, units="degC") / pp.psat(celsius, "murphy_koop2005", units="degC")
    assert round(100 * (ratio - 1), digits) == percent


def test_a_policy_that_is_named_holds_to_the_valid_range():
    with pytest.warns(pp.RangeWarning, match="valid range of wexler1976, 0 to 100 °C"):
        assert (COLD.psat(out_of_range="warn") == COLD.psat()).all()
    with pp.set_options(out_of_range="warn"), pytest.warns(pp.RangeWarning):
        COLD.psat()
    assert COLD.psat(out_of_range="nan").count() == 1
    with pytest.raises(pp.RangeError):
        COLD.psat(out_of_range="raise")


def test_an_uncertainty_that_is_missing_there_is_still_warned_of():
    with pytest.warns(pp.RangeWarning):
        assert COLD.psat.uncertainty().count() == 1


def test_a_formulation_of_ones_own_may_have_a_customary_range():
    def record(**ranges):
        return pp.Formulation("own", np.square, "ITS-90", (280, 300), "A manual", **ranges)

    assert pp.psat(310, record(customary=(270, 320)), units="K") == pytest.approx(310**2)
    for ranges in ({"customary": (290, 320)}, {"customary": (270, 320), "limits": (275, 400)}):
        with pytest.raises(pp.FormulationError, match="customary"):
            record(**ranges)
    narrower = dataclasses.replace(pp.formulations()["wexler1976"], limits=(273.15, 373.15))
    assert narrower.customary is None


MK = {"formulation": "murphy_koop2005"}
AT_220 = {"temperature": "220 K", "relative_humidity": "60 %", **MK}


def test_an_rh_over_water_becomes_one_over_ice():
    over_ice = pp.relative_humidity(**AT_220, phase="ice", input_phase="liquid")
    assert over_ice.magnitude == pytest.approx(98.57, abs=0.005)
    with pytest.warns(pp.InputWarning, match="no effect") as caught:
        assert pp.relative_humidity(**AT_220, phase="ice").magnitude == pytest.approx(60)
    (remedy,) = caught[0].message.remedies
    assert pp.relative_humidity(**AT_220, phase="ice", **remedy.options) == over_ice


@pytest.mark.parametrize(
    ("function", "given", "options", "phase", "formulation"),
    [
        (pp.mixing_ratio, "dewpoint", {"phase": "auto"}, "liquid", "wexler1976"),
        (pp.mixing_ratio, "frostpoint", {}, "ice", "wexler1977"),
        (pp.mixing_ratio, "relative_humidity", {"input_phase": "ice"}, "ice", "wexler1977"),
        (pp.relative_humidity, "dewpoint", {"phase": "ice"}, "ice", "wexler1977"),
        (pp.dewpoint, "relative_humidity", {"phase": "ice"}, "liquid", "wexler1976"),
        (pp.mixing_ratio, "specific_humidity", {"phase": "auto"}, None, None),
    ],
)
def test_labels_name_only_curves_that_were_read(function, given, options, phase, formulation):
    value = {"relative_humidity": "60 %", "specific_humidity": "1e-5 kg/kg"}.get(given, "220 K")
    result = function(temperature=COLD[10:], pressure="1 atm", **{given: value}, **options)
    assert (result.attrs.get("phase"), result.attrs.get("formulation")) == (phase, formulation)


def test_a_phase_of_ice_without_effect_is_warned_of():
    dewpoint = xr.DataArray(220.0, attrs={"units": "K"})
    with pytest.warns(pp.InputWarning, match="always over liquid.*frost point"):
        ratio = pp.mixing_ratio(dewpoint=dewpoint, pressure="1 atm", phase="ice", **MK)
    assert ratio.phase == "liquid"
    over_ice = pp.mixing_ratio(frostpoint=dewpoint, pressure="1 atm", phase="ice", **MK)
    assert ratio / over_ice == pytest.approx(1.64, abs=0.005)
    with pytest.warns(pp.InputWarning, match="does not depend on it"):
        pp.mixing_ratio(specific_humidity="1 g/kg", phase="ice")
    with pytest.warns(pp.InputWarning, match="input_phase.*no effect"):
        pp.vapor_pressure(dewpoint=dewpoint, input_phase="ice")


def test_a_comparison_does_not_warn_of_its_own_temperatures():
    assert pp.compare(["hyland_wexler1983"], phase="ice").deviation.notnull().all()


def test_a_model_that_ignores_the_scale_is_matched():
    assert pp.psat(193.15, "goff1957", phase="ice", units="K") == pytest.approx(0.054277, abs=1e-6)
    native = pp.psat(193.15, "goff1957", phase="ice", units="K", scale="native")
    assert native == pytest.approx(0.054684, abs=1e-6)


GIVEN = {
    "relative_humidity": "60 %",
    "vpd": "20 Pa",
    "degree_of_saturation": "60 %",
    "wet_bulb": "-20.5 degC",
    "dewpoint": "-25 degC",
    "specific_humidity": "0.4 g/kg",
}
WANTED = ["specific_humidity", "dewpoint", "relative_humidity", "wet_bulb", "vpd"]


@pytest.mark.filterwarnings("ignore:.*comes back as it was")
@pytest.mark.parametrize("phase", [None, "mixed"])
@pytest.mark.parametrize(("given", "wanted"), list(itertools.product(GIVEN, WANTED)))
def test_no_remedy_of_a_range_warning_rereads_an_input(given, wanted, phase):
    """Over ice the vapour would be 18 % less, and the curves for liquid agree within 0.1 %."""
    air = {"temperature": "-20 degC", "pressure": "1 atm", given: GIVEN[given], "phase": phase}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", pp.RangeWarning)
        getattr(pp, wanted)(**air, out_of_range="warn")
    # A wet bulb is ice in the mixed phase, and so within its range.
    reads_no_liquid = {"specific_humidity", *(["wet_bulb"] if phase else [])}
    assert len(caught) == (not {given, wanted} <= reads_no_liquid)
    vapor = pp.vapor_pressure(**air).magnitude
    for remedy in (remedy for each in caught for remedy in each.message.remedies):
        followed = air | dict(remedy.options)
        assert pp.vapor_pressure(**followed).magnitude == pytest.approx(vapor, rel=2e-3)
        if "phase" in remedy.options:
            assert "the result over ice" in remedy.text
        else:
            getattr(pp, wanted)(**{"out_of_range": "warn"} | followed)


def test_a_negative_humidity_is_warned_of_and_can_count_as_dry():
    air = {"temperature": "300 K", "pressure": "1000 hPa"}
    q = xr.DataArray([-1e-9, 0.01], dims="x", attrs={"units": "kg/kg"})
    with pytest.warns(pp.InputWarning, match="less than no vapour") as caught:
        assert pp.vpd(**air, specific_humidity=q).isnull().values.tolist() == [True, False]
    (remedy,) = caught[0].message.remedies
    assert pp.vpd(**air, specific_humidity=q, **remedy.options)[0] == pytest.approx(3536.8, abs=0.1)
    assert pp.vpd(**air, specific_humidity=q, out_of_range="nan").count() == 1


@pytest.mark.parametrize(
    "given",
    [
        {"relative_humidity": "-0.05 %"},
        {"mixing_ratio": "-0.1 g/kg"},
        {"vapor_pressure": "-1 Pa"},
        {"absolute_humidity": "-0.1 g/m3"},
        {"mole_fraction": "-3 ppmv"},
        {"degree_of_saturation": "-1 %"},
        {"vpd": "36 hPa"},
        {"wet_bulb": "5 degC"},
        {"enthalpy": "20 kJ/kg"},
    ],
    ids=str,
)
def test_so_is_any_measure_that_means_less_than_no_vapour(given):
    air = {"temperature": "300 K", "pressure": "1000 hPa", **given}
    with pytest.warns(pp.InputWarning, match="clip=True") as caught:
        assert np.isnan(pp.specific_humidity(**air))
    assert len(caught) == 1
    assert pp.specific_humidity(**air, clip=True) == 0


def test_clip_in_a_table(psat, tmp_path):
    (tmp_path / "in.csv").write_text("T (K),RH (%)\n300,-0.05\n300,50\n300,103\n")
    assert "--clip" in psat("compute", "in.csv", "vpd").stderr
    result = psat("compute", "in.csv", "vpd", "--clip", "--results-only")
    assert_allclose(np.loadtxt(result.stdout.splitlines()[1:]), [3536.8, 1768.4, 0], atol=0.1)
    assert "Warning" not in result.stderr


def test_clip_holds_to_saturation_over_the_results_phase_if_there_is_a_temperature():
    cloud = {"temperature": "-20 degC", "dewpoint": "-19 degC", "clip": True}
    assert pp.relative_humidity(**cloud).magnitude == 100
    assert pp.frostpoint(**cloud, phase="ice", to="degC").magnitude == pytest.approx(-20)
    assert pp.vapor_pressure(dewpoint="-19 degC", clip=True) == pp.psat("-19 degC")
    state = pp.air(temperature="20 degC", relative_humidity="104 %", clip=True, to="degC")
    assert (state.relative_humidity, state.dewpoint) == (100, pytest.approx(20))


def test_clip_hides_neither_a_fill_value_nor_a_wrong_unit():
    with pytest.warns(pp.RangeWarning, match="fill values"):
        assert np.isnan(pp.vpd(temperature="300 K", relative_humidity="-99.9 %", clip=True))
    with pytest.warns(pp.InputWarning, match="g/kg"):
        pp.vpd(temperature="300 K", pressure="1 bar", mixing_ratio="9 kg/kg", clip=True)


@pytest.mark.parametrize("phase", ["auto", "mixed", pp.MixedPhase("-20 degC", "0 degC")], ids=str)
def test_a_blend_that_converts_nothing_is_warned_of(phase):
    given = {"temperature": "220 K", "formulation": "murphy_koop2005"}
    with pytest.warns(pp.InputWarning, match="comes back as it was") as caught:
        pp.relative_humidity(**given, relative_humidity="60 %", phase=phase)
    fix = caught[0].message.remedies[0].options
    over_ice = pp.relative_humidity(**given, relative_humidity="60 %", phase=phase, **fix)
    assert over_ice.m == pytest.approx(98.57, abs=0.005)
    assert pp.air(**given, relative_humidity="60 %", phase=phase).relative_humidity == 60
    for point in ({"dewpoint": "215 K"}, {"dewpoint_depression": "5 K"}):
        with pytest.warns(pp.InputWarning, match="always over liquid .* dew_or_frost_point"):
            pp.relative_humidity(**given, **point, input_phase=phase)


@pytest.mark.parametrize("formulation", ["wexler1976", "hardy1998", "ifs"])
def test_each_remedy_below_minus_100_degrees_ends_the_warning(formulation):
    with pytest.warns(pp.RangeWarning, match="over ice") as caught:
        pp.psat("-110 degC", formulation)
    for remedy in caught[0].message.remedies:
        assert pp.psat("-110 degC", **{"formulation": formulation, **remedy.options}).m > 0


def test_a_practical_salinity_in_cfs_unit_of_one_gets_its_remedy():
    with pytest.raises(pp.RangeError, match="practical salinity") as caught:
        pp.psat("20 degC", salinity=[35.0, 34.0], units={"salinity": "1"})
    sea = pp.psat("20 degC", salinity=[35.0, 34.0], **caught.value.remedies[0].options)
    assert sea[0] / pp.psat("20 degC").m == pytest.approx(0.9813, abs=2e-4)


def test_a_negative_fill_value_is_not_taken_for_another_unit():
    with pytest.warns(pp.RangeWarning, match="fill values") as caught:
        pp.mixing_ratio(specific_humidity=[0.01, -1], units="kg/kg")
    assert [dict(each.options) for each in caught[0].message.remedies] == [{"out_of_range": "nan"}]


@pytest.mark.parametrize("celsius", [-130, -10])
def test_an_uncertainty_is_not_sent_to_a_curve_that_has_none(celsius):
    with pytest.warns(pp.RangeWarning) as caught:
        pp.uncertainty([celsius, 20], units="degC")
    assert [list(each.options) for each in caught[0].message.remedies] == [["out_of_range"]]


def test_clip_gives_no_number_where_its_bound_is_unknown():
    moist = {"dewpoint": "30 degC", "units": "degC", "clip": True, "out_of_range": "nan"}
    celsius, expected = [20, np.nan, -9999, 120], [pp.psat(20, units="degC"), *[np.nan] * 3]
    assert_allclose(pp.vapor_pressure(temperature=celsius, **moist), expected)
    assert_allclose(pp.daily_vapor_pressure(celsius, celsius, **moist), expected)
