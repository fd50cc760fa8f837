"""Every kind of remedy is followed from its data, and gives the right number."""

import warnings

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose

import psat_plugin as pp


def array(value, unit, name="v", **attrs):
    return xr.DataArray([float(value)], dims="x", name=name, attrs={"units": unit, **attrs})


def fault_of(function, arguments):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises((pp.PsatError, pp.PsatWarning)) as caught:
            function(**arguments)
    return caught.value


def followed(arguments, options, blanks):
    """`blanks` has what only the user knows, for a remedy that says NAME or UNIT."""
    arguments = dict(arguments)
    for name, value in options.items():
        if name == "relabel":
            for key, given in arguments.items():
                if isinstance(given, xr.DataArray) and given.name in value:
                    arguments[key] = given.assign_attrs(units=value[given.name])
        elif isinstance(value, dict):
            arguments[name] = {k: blanks[k] if v == "UNIT" else v for k, v in value.items()}
        else:
            arguments[name] = blanks[name] if value in ("UNIT", "NAME") else value
    return arguments


def on(**variables):
    return xr.Dataset({name: array(*spec) for name, spec in variables.items()}).psat


T25 = {"temperature": "25 degC"}
HALF = 3169.92 / 2
LEVELS = xr.DataArray([100.0, 100], dims="plev", name="r", attrs={"units": "%"})
#: The call; the right number after each of its remedies, in order; and the blanks to fill in.
#: The numbers are from the steam tables, and from Murphy and Koop's below 0 °C.
CASES = {
    "only K fits": (pp.psat, {"temperature": [293.15]}, [2339.3], {}),
    "two units fit": (pp.psat, {"temperature": 68}, [2339.3], {"units": "degF"}),
    "an RH as a fraction": (pp.vpd, T25 | {"relative_humidity": [0.5]}, [HALF], {}),
    "a fraction called %": (
        pp.vpd, T25 | {"relative_humidity": [0.5, 0.5], "units": "%"}, [HALF], {},
    ),
    "one unit for two": (
        pp.vpd, {"temperature": 25, "relative_humidity": 50, "units": "degC"}, [HALF], {},
    ),
    "a VPD": (
        pp.vapor_pressure, T25 | {"vpd": [15]}, [3169.92 - 1500], {"vpd": "hPa"},
    ),
    "a contradiction": (
        pp.psat, {"temperature": array(293.15, "K"), "units": "degC"}, [2339.3, None], {},
    ),
    "cold": (
        pp.psat, {"temperature": "-20 degC", "out_of_range": "warn"}, [125.5, 103.25, 125.6], {},
    ),
    "hot": (pp.psat, {"temperature": "120 degC"}, [198674, 198674], {}),
    "kelvin or steam": (pp.psat, {"temperature": 300, "units": "degC"}, [3536.8, 8587900], {}),
    "mislabelled": (pp.psat, {"temperature": array(20, "K")}, [2339.3], {}),
    "steam": (pp.tsat, {"pressure": "1000 kPa"}, [453.03], {}),
    "a fill value": (pp.psat, {"temperature": -9999, "units": "degC"}, [np.nan], {}),
    "colder than if97": (
        pp.psat, {"temperature": "253.15 K", "formulation": "if97"}, [125.5, np.nan], {},
    ),
    "g/kg": (
        pp.relative_humidity,
        T25 | {"pressure": "1 bar", "mixing_ratio": 10, "units": "kg/kg"},
        [100 * 1e3 / 0.631945 / 3169.92],
        {},
    ),
    "no pressure": (
        pp.mixing_ratio, {"vapor_pressure": 13.25, "units": "hPa"}, [0.621945 * 13.25e-3], {},
    ),
    "no temperature": (pp.vapor_pressure, {"relative_humidity": "100 %"}, [2339.3], {}),
    "the phase of an RH": (
        pp.vapor_pressure,
        {"temperature": "220 K", "relative_humidity": LEVELS, "formulation": "murphy_koop2005"},
        [2.6521, 2.6550, 4.3617],
        {},
    ),
    "a gauge": (
        pp.tsat,
        {"pressure": array(1, "bar", "gauge_pressure"), "formulation": "iapws95"},
        [393.57],
        {},
    ),
    "a gauge in a frame": (
        pd.DataFrame({"gauge pressure (bar)": [1]}).psat.tsat, {"formulation": "iapws95"},
        [393.57, None, None], {},
    ),
    "which one": (on(a=(20, "degC"), b=(25, "degC")), {}, [2339.3, 3169.9], {}),
    "confirm": (on(a=(20, "degC")), {}, [2339.3], {}),
    "name it": (on(d2m=(20, "degC")), {}, [2339.3], {"temperature": "d2m"}),
    "name the humidity": (
        on(t=(25, "degC"), a=(0.5, "1"), b=(286.0, "")).vapor_pressure, {}, [HALF, None],
        {"relative_humidity": "a"},
    ),
    "a level's pressure": (
        on(vp_850hPa=(850, "Pa")).specific_humidity, {}, [6.2431e-3, None], {},
    ),
    "one atmosphere": (on(vp=(1325, "Pa")).mixing_ratio, {}, [None, 0.621945 * 13.25e-3], {}),
    "two units at once": (
        pd.DataFrame({"temp": [25, 25], "rh": [0.5, 0.5]}).psat.vpd, {}, [HALF], {"temp": "degC"},
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", CASES)
def test_following_a_remedy_gives_the_right_number(case):
    """None marks a remedy whose condition ("If that is wrong, ...") does not hold in this case."""
    function, arguments, expected, blanks = CASES[case]
    remedies = fault_of(function, arguments).remedies
    for remedy, right in zip(remedies, expected, strict=True):
        if right is not None:
            found = function(**followed(arguments, remedy.options, blanks))
            assert_allclose(getattr(found, "magnitude", found), right, 5e-4)


def test_a_wrong_label_is_corrected_where_it_is():
    arguments = {"temperature": array(20, "K"), "units": "degC"}
    remedy = fault_of(pp.psat, arguments).remedies[1]
    assert_allclose(pp.psat(**followed(arguments, remedy.options, {})), 2339.3, atol=0.05)


def test_among_bare_numbers_the_proposed_pressure_is_bare_too():
    arguments = {"temperature": 25, "wet_bulb": 25, "units": "degC"}
    (remedy,) = fault_of(pp.relative_humidity, arguments).remedies
    assert pp.relative_humidity(**arguments | remedy.options) == pytest.approx(100)


@pytest.mark.parametrize(
    ("function", "arguments"),
    [(pp.tsat, {"pressure": "1000 kPa"}), (pp.psat, {"temperature": "200 degC"})],
)
def test_a_hint_at_a_unit_does_not_displace_steam(function, arguments):
    message = str(fault_of(function, arguments))
    assert "look like" in message
    assert "iapws95" in message


@pytest.mark.parametrize(
    ("role", "values", "listed", "ready"),
    [
        ("vpd", [15], "'Pa' or 'hPa'", "UNIT"),
        ("relative_humidity", [0.5, 0.9], "only '1'", "1"),
        ("relative_humidity", [50, -9999], "only '%'", "%"),
        ("dewpoint", [5, 20.5], "'degC' or 'degF'", "UNIT"),
        ("dewpoint", [5, 20], "'degC', 'degF' or '0.1 degC'", "UNIT"),
        ("dewpoint", [215, 290], "'K' or '0.1 degC'", "UNIT"),
        ("dewpoint", [215, 290.5], "only 'K'", "K"),
        ("dewpoint", [-150, 210], "'degF' or '0.1 degC'", "UNIT"),
        ("dewpoint", [-150, -140, 280, 290], "only '0.1 degC'", "0.1 degC"),
    ],
)
def test_a_unit_is_ready_to_paste_only_if_no_other_fits(role, values, listed, ready):
    fault = fault_of(pp.vapor_pressure, T25 | {role: values})
    assert listed in str(fault)
    assert fault.remedies[0].options["units"] == {role: ready}


def test_lazy_values_are_not_read_for_advice(no_computing):
    with no_computing():
        fault = fault_of(pp.psat, {"temperature": xr.DataArray([300.0]).chunk()})
    assert "The usual units are 'degC', 'K' and 'degF'" in str(fault)


@pytest.mark.parametrize(
    ("function", "arguments", "absent"),
    [
        (pp.compare, {"temperature": "-20 degC"}, "formulation"),
        (pp.psat, {"temperature": "-50 degC", "formulation": "bolton1980"}, "phase"),
        (pp.vapor_pressure, {"dewpoint": "-110 degC"}, "phase"),
        (pp.psat, {"temperature": "900 K"}, "formulation"),
        (pp.convert_scale, {"temperature": 5, "units": "K", "to_scale": "IPTS-68"}, "formulation"),
    ],
)
def test_no_remedy_is_offered_that_could_not_help(function, arguments, absent):
    remedies = fault_of(function, arguments).remedies
    assert remedies
    assert all(absent not in remedy.options for remedy in remedies)
