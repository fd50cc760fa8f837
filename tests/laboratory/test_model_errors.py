"""The curve, the enhancement factor and the psychrometer as sources, for every quantity."""

import dataclasses
import json

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp
from psat_plugin._quantities.catalogue import RESULTS
from psat_plugin._quantities.inputs import input_names

#: Each input's unit, its value in cold and in warm air, and its uncertainty.
INPUTS = {
    "temperature": ("degC", [-8, 20], 0.01),
    "pressure": ("hPa", [900, 800], 0.1),
    "at_pressure": ("hPa", [700, 600], 0.1),
    "at_temperature": ("degC", [-5, 25], 0.01),
    "salinity": ("psu", [30, 35], 0.1),
    "tmin": ("degC", [-12, 14], 0.01),
    "tmax": ("degC", [-2, 26], 0.01),
    "rhmin": ("%", [40, 30], 0.1),
    "rhmax": ("%", [90, 80], 0.1),
    "relative_humidity": ("%", [70, 110], 0.1),
    "dewpoint": ("degC", [-14, 10], 0.01),
    "dewpoint_depression": ("K", [6, 10], 0.01),
    "wet_bulb": ("degC", [-9, 14], 0.01),
}
MIXED = pp.MixedPhase("-20 degC", "0 degC", 1)
#: Further inputs and options. A quantity gets those that it takes.
VARIANTS = [
    (["dewpoint", "rhmin", "rhmax", "salinity"], {"phase": MIXED, "enhancement": "hardy1998"}),
    (
        ["relative_humidity", "at_temperature"],
        {"input_phase": "liquid", "phase": "auto", "clip": True},
    ),
    (["wet_bulb"], {"phase": "auto", "psychrometer": "assmann"}),
    (["dewpoint_depression", "at_pressure"], {"enhancement": "buck1996"}),
]
CASES = [
    (name, i) for name, record in RESULTS.items() if record.has_budget for i in range(len(VARIANTS))
]


def call_of(name, variant):
    record, (extras, options) = RESULTS[name], VARIANTS[variant]
    names = {*record.takes, *extras, "temperature", "pressure"} & {*input_names(record)}
    if "rhmin" in names:
        names.remove("dewpoint")
    if record.measures == (2,):
        names |= {"dewpoint" if "wet_bulb" in names else "wet_bulb"}
    values = {key: np.array(INPUTS[key][1], float) for key in sorted(names)}
    options = {key: x for key, x in options.items() if key in record.options}
    units = {key: INPUTS[key][0] for key in names}
    return values, options | {"units": units, "out_of_range": "extrapolate"}


@pytest.fixture(scope="module")
def raised():
    """The default curves for liquid and for ice, both 10 ppm higher."""

    def higher(name, /, **changes):
        record = pp.formulations()[name]
        return dataclasses.replace(
            record, pressure=lambda k: record.pressure(k) * (1 + 1e-5), aliases=(), **changes
        )

    return higher("wexler1976", ice="raised_ice"), higher("wexler1977", name="raised_ice")


@pytest.mark.filterwarnings("ignore:.*comes back as it was")
@pytest.mark.parametrize(("name", "variant"), CASES)
def test_every_quantity_against_its_own_function(name, variant, raised, clean_registry):
    (values, options), function = call_of(name, variant), getattr(pp, name)
    expected = function(**values, **options)
    assert np.isfinite(expected).any()
    u = {key: INPUTS[key][2] for key in values}
    found = pp.budget(name, u=u, **values, **options)
    assert (found.uncertainty.isnull() == np.isnan(expected)).all()
    noise = 1e-4 * np.nanmax(found.uncertainty)
    for key, x in values.items():
        up, down = (function(**values | {key: x + s * u[key]}, **options) for s in (0.1, -0.1))
        signed = found.sensitivity.sel(source=key) * u[key]
        assert_allclose(signed, 5 * (up - down), 1e-4, noise, err_msg=key)

    shift = 0 * expected
    if "formulation" in RESULTS[name].options:
        pp.register(raised[1])
        shift = function(**values, **options, formulation=raised[0]) - expected
    if name == "enhancement_factor":  # The curve all but cancels in it, and counts as no source.
        assert (abs(shift) < 0.01 * 1e-5).all()
        assert found.source.values.tolist() == list(u)
        return
    readings = 0 * expected
    if "formulation" in f"{found.source.values} {found.not_included}":
        found = pp.budget(name, u={"formulation": {"own": "1 ppm"}}, **values, **options)
        readings = 10 * found.sensitivity.sum("source", skipna=False)
    assert_allclose(readings, shift, 1e-3, noise)  # All readings together are a higher curve.


ROOM = {"temperature": "20 degC", "pressure": "1 bar"}
SHARE = {"formulation": "10 ppm"}


@pytest.mark.parametrize(
    ("quantity", "given", "u", "names"),
    [
        ("vpd", {"relative_humidity": "50 %"}, SHARE, ["formulation"]),
        (
            "frostpoint", {"dewpoint": "-5 degC"}, SHARE,
            ["formulation at dewpoint", "formulation at the frost point"],
        ),
        (
            "dewpoint", {"dewpoint_depression": "5 K", "at_pressure": "2 bar"}, SHARE,
            ["formulation at the dew point of the input", "formulation at the dew point"],
        ),
        (
            "relative_humidity",
            {"relative_humidity": "50 %", "input_phase": "liquid", "phase": "auto"}, SHARE,
            ["formulation at temperature over liquid", "formulation at temperature over ice"],
        ),
        (
            "relative_humidity",
            {"relative_humidity": "50 %", "at_pressure": "0.5 bar", "enhancement": "wmo"},
            {"enhancement": {"fit": "10 ppm"}},
            [
                "formulation",
                "enhancement at temperature and pressure: fit",
                "enhancement at temperature and at_pressure: fit",
            ],
        ),
    ],
)  # fmt: skip
def test_each_reading_is_a_source(quantity, given, u, names):
    assert pp.budget(quantity, u=u, **ROOM, **given).source.values.tolist() == names


def test_two_readings_are_independent_unless_they_are_correlated():
    air = {"temperature": "20 degC", "dewpoint": "20 degC", "u": {"formulation": "0.1 %"}}
    assert pp.budget("relative_humidity", **air).uncertainty == pytest.approx(0.1 * 2**0.5)
    same = {("formulation at dewpoint", "formulation at temperature"): 1}
    assert pp.budget("relative_humidity", correlation=same, **air).uncertainty < 1e-7


@pytest.mark.parametrize(
    "quantity", ["saturation_specific_humidity_slope", "enhancement_factor", "frostpoint"]
)
def test_the_factor_enters_as_the_curve_does(quantity):
    """WMO's factor does not depend on the curve, and the two only occur as their product."""
    given = {"temperature": "-10 degC", "pressure": "1 bar", "enhancement": "wmo"}
    if quantity == "enhancement_factor":
        found = pp.budget(quantity, u={"enhancement": "1 %"}, **given)
        assert found.uncertainty.item() == pytest.approx(0.01 * found.value.item())
        return
    given |= {"vapor_pressure": "100 Pa"} if quantity == "frostpoint" else {}
    found = pp.budget(quantity, u={"enhancement": "1 %", "formulation": "1 %"}, **given)
    assert found.sensitivity[1].item() == pytest.approx(found.sensitivity[0].item(), 1e-5)
    assert found.sensitivity[1] != 0


@pytest.mark.parametrize(
    ("quantity", "given"),
    [("vapor_pressure", {"wet_bulb": "14 degC"}), ("wet_bulb", {"dewpoint": "5 degC"})],
)
def test_the_psychrometers_coefficient(quantity, given):
    found = pp.budget(quantity, u={"psychrometer": "2 %"}, psychrometer=6.6e-4, **ROOM, **given)
    up, down = (
        getattr(pp, quantity)(psychrometer=6.6e-4 * x, **ROOM, **given).m for x in (1.001, 0.999)
    )
    own = found.sel(source="psychrometer")
    assert (own.sensitivity * own.standard_uncertainty).item() == pytest.approx(
        10 * (up - down), 1e-5
    )
    assert "psychrometer" not in found.not_included


def test_the_stated_uncertainty_is_that_where_the_curve_is_read():
    """A depression is no temperature, but the dew point behind it is."""
    air = {"u": {}, "temperature": "60 degC"}
    expected = pp.budget("vapor_pressure", dewpoint="25 degC", **air)
    for quantity, given in [
        ("vapor_pressure", {"dewpoint_depression": "35 K"}),
        ("dewpoint_depression", {"vapor_pressure": expected.value}),
    ]:
        found = pp.budget(quantity, **given, **air)
        assert_allclose(found.standard_uncertainty, expected.standard_uncertainty, 1e-6)


def test_a_component_of_the_formulation_holds_over_ice_too():
    cold = {"temperature": "-10 degC", "phase": "auto"}
    found = pp.budget("psat", u={"formulation": pp.Component("1 %")}, **cold)
    assert found.uncertainty.item() == pytest.approx(0.01 * found.value.item())


def test_a_reading_without_a_figure_is_named():
    given = {"dewpoint": "10 degC", "enhancement": "wmo", **ROOM}
    found = pp.budget("relative_humidity", u={"enhancement at dewpoint": "1 %"}, **given)
    assert "the enhancement at temperature, which was given no uncertainty" in found.not_included


@pytest.mark.parametrize(
    ("quantity", "name", "words"),
    [
        ("vpd", "enhancement", "uses no enhancement factor"),
        ("vpd", "psychrometer", "uses no psychrometer"),
        ("dewpoint", "formulation", "does not depend on the saturation curve"),
        ("vpd", "formulation at dew", "Did you mean 'formulation at dewpoint'"),
        ("vpd", "enhancment", "Did you mean 'enhancement'"),
    ],
)
def test_a_part_that_is_not_used_is_refused(quantity, name, words):
    with pytest.raises(pp.ArgumentError, match=words):
        pp.budget(quantity, u={name: "1 %"}, dewpoint="10 degC", **ROOM)


def test_the_command_carries_a_psychrometers_error_through_a_dry_bulb_that_is_found(psat):
    given = {"wet_bulb": "14 degC", "dewpoint": "10 degC", "pressure": "1 bar"}
    words = [f"--{name.replace('_', '-')}={x}" for name, x in given.items()]
    words += ["--psychrometer", "sprung", "--uncertainty", "psychrometer=1 %", "--json"]
    shown = json.loads(psat("air", *words, "--uncertainty", "dewpoint=0 K").stdout)
    depression = shown["temperature"]["value"] - 287.15
    assert shown["temperature"]["uncertainty"] == pytest.approx(0.01 * depression, 1e-5)
    slope = pp.slope(shown["temperature"]["value"], units="K")
    assert shown["vpd"]["uncertainty"] == pytest.approx(slope * 0.01 * depression, 1e-5)
    assert shown["wet_bulb"]["uncertainty"] == 0


def test_the_command_keeps_the_datum_that_its_units_chose(psat):
    air = ["--temperature=68F", "--mixing-ratio=0 g/kg", "--pressure=1atm", "--to=IP", "--json"]
    shown = json.loads(psat("air", *air, "--uncertainty", "temperature=1 degR").stdout)
    assert shown["enthalpy"]["uncertainty"] == pytest.approx(0.240, abs=0.001)  # Btu/(lb °F)


@pytest.mark.parametrize("method", [{}, {"method": "monte_carlo", "trials": 20000, "seed": 0}])
def test_a_gap_in_a_figure_for_the_formulation_is_a_gap_in_the_total(method):
    u = {"temperature": "0 K", "formulation": xr.DataArray([np.nan, 0.1], attrs={"units": "%"})}
    result = pp.budget("psat", u=u, temperature=[20, 30], units="degC", **method)
    share = (result.uncertainty / result.value).values
    assert share == pytest.approx([np.nan, 1e-3], rel=0.02, nan_ok=True)
