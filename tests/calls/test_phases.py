"""`MixedPhase`, and converting between any two phases."""

import numpy as np
import pint
import pytest
import xarray as xr
from hypothesis import given, settings, strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import psat_plugin as pp

KELVIN = xr.DataArray(np.linspace(230, 285, 111), dims="x", attrs={"units": "K"})
CAM = pp.MixedPhase("253.15 K", "273.15 K")


@pytest.mark.parametrize("power", [1, 2, 0.5, None])
def test_against_xclim(power):
    from xclim.indices import saturation_vapor_pressure

    ends = {"ice_thresh": "253 K", "water_thresh": "273.15 K"}
    expected = saturation_vapor_pressure(KELVIN, **ends, interp_power=power, method="ecmwf")
    phase = pp.MixedPhase("253 K", "273.15 K" if power else "253 K", power or 1)
    assert_allclose(KELVIN.psat("ifs", phase=phase), expected, rtol=2e-12)


def test_the_named_phases_are_blends_too():
    ifs = pp.MixedPhase(pint.Quantity(-22.99, "degC"), "273.16 K", 2)
    for name, blend in {"mixed": ifs, "auto": pp.MixedPhase("0.01 degC", "273.16 K")}.items():
        xr.testing.assert_identical(KELVIN.psat(phase=blend), KELVIN.psat(phase=name))


@pytest.mark.parametrize("phase", [CAM, pp.MixedPhase("240.2 K", "270.2 K", 1.5)], ids=str)
def test_its_slope_its_inverse_and_its_label(phase):
    pressure = KELVIN.psat(phase=phase)
    above, below = (pp.psat(KELVIN.values + step, phase=phase, units="K") for step in (1e-4, -1e-4))
    assert_allclose(KELVIN.psat.slope(phase=phase), (above - below) / 2e-4, rtol=1e-6)
    assert_allclose(pressure.psat.tsat(phase=pressure.phase), KELVIN, atol=1e-9)


@pytest.mark.parametrize("phase", [CAM, pp.MixedPhase("240 K", "270 K", 1.5)], ids=str)
def test_with_an_enhancement_each_phase_has_its_own_factor(phase):
    def saturated(phase):
        air = {"temperature": KELVIN, "pressure": "1 bar", "relative_humidity": "100 %"}
        options = {"enhancement": "hardy1998", "out_of_range": "extrapolate"}
        return pp.vapor_pressure(**air, **options, phase=phase)

    low, high = (float(end[:-2]) for end in (phase.ice_below, phase.liquid_above))
    weight = ((KELVIN - low) / (high - low)).clip(0, 1) ** phase.power
    expected = weight * saturated("liquid") + (1 - weight) * saturated("ice")
    assert_allclose(saturated(phase), expected, rtol=1e-12)


def test_a_dry_bulb_is_found_on_either_side_of_a_switch():
    switch = pp.MixedPhase("-20 degC", "-20 degC")
    dew = pp.dewpoint(temperature=KELVIN, relative_humidity="70 %", phase=switch)
    found = pp.dry_bulb(dewpoint=dew, relative_humidity="70 %", phase=switch)
    assert_allclose(found, KELVIN, atol=1e-7)


@pytest.mark.parametrize(
    "text", ["MixedPhase(253.15 K, 273.15 K, 1)", "MixedPhase('-20 degC', '0 degC')", "-20C,0C"]
)
def test_at_the_prompt(psat, text):
    printed = psat("at", "263 K", "--formulation", "ifs", f"--phase={text}").stdout
    assert printed.startswith("269.2405 Pa")


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        (("0 degC", "-20 degC"), pp.ArgumentError, "reversed"),
        ((253.15, 273.15), pp.UnitError, "no unit"),
        (("253 degC", "273 degC"), pp.ArgumentError, "Check its unit"),
        (("253 K", "273 K", 0), pp.ArgumentError, "power"),
    ],
)
def test_a_blend_that_cannot_be(psat, arguments, error, words):
    with pytest.raises(error, match=words):
        pp.MixedPhase(*arguments)
    text = ",".join(map(str, arguments))
    assert words in psat("at", "263 K", "--phase", text, status=None).stderr


_BLENDS = st.builds(
    lambda low, width, power: pp.MixedPhase(f"{low} K", f"{min(low + width, 273)} K", power),
    st.integers(230, 273),
    st.sampled_from([0, 5, 23]),
    st.sampled_from([1, 2, 0.5]),
)
_PHASES = st.sampled_from(["liquid", "ice", "auto", "mixed"]) | _BLENDS


@settings(max_examples=40)
@given(_PHASES, _PHASES, st.sampled_from(["relative_humidity", "vpd", "degree_of_saturation"]))
def test_a_measure_goes_from_any_phase_to_any_other_and_back(first, second, name):
    air = {"temperature": KELVIN.values[:86], "pressure": 700.0}
    units = {"temperature": "K", "pressure": "hPa", name: "Pa" if name == "vpd" else "%"}

    def converted(values, source, target, function=name):
        phases = {"input_phase": source, "phase": target}
        return getattr(pp, function)(**air, **{name: values}, **phases, units=units)

    start = np.linspace(3, 7, 86)
    there = converted(start, first, second)
    assert_allclose(converted(there, second, first), start, rtol=1e-11)
    vapor = converted(start, first, "liquid", "vapor_pressure")
    assert_allclose(converted(there, second, "liquid", "vapor_pressure"), vapor, rtol=1e-12)
    if name == "relative_humidity":
        one, other = (pp.psat(air["temperature"], phase=x, units="K") for x in (first, second))
        assert_allclose(there, start * one / other, rtol=1e-14)
    else:
        assert_array_equal(np.isfinite(there), True)
