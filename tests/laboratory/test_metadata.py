"""What an input says of itself is heeded here as it is by `psat`."""

import pandas as pd
import pytest
import xarray as xr

import psat_plugin as pp
from psat_plugin._laboratory.measured import Inputs

#: From the steam tables.
CELSIUS, PASCAL = [10.0, 20, 30, 40, 50], [1228.2, 2339.3, 4247.0, 7384.9, 12352.0]
UNITS = {"temperature": "degC", "pressure": "Pa"}
CALLS = {
    "budget": lambda t: pp.budget("psat", u={"temperature": "0.1 K"}, temperature=t, units="degC"),
    "residuals": lambda t: pp.residuals(t, PASCAL, units=UNITS),
    "fit": lambda t: pp.fit(t, PASCAL, form="antoine", units=UNITS),
    "compare": lambda t: pp.compare(temperature=t, units="degC"),
}
each_call = pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)


def series(values, name=None, **attrs):
    result = pd.Series(values, name=name)
    result.attrs = attrs
    return result


@each_call
@pytest.mark.parametrize(
    ("given", "kind", "words"),
    [
        (series(CELSIUS, units="degF"), pp.InputWarning, "attrs say 'degF'"),
        (series(CELSIUS, "t68"), pp.ScaleWarning, "IPTS-68"),
        (series(CELSIUS, reference_scale="IPTS-48"), pp.ScaleWarning, "IPTS-48"),
        (xr.DataArray(CELSIUS, name="t68"), pp.ScaleWarning, "IPTS-68"),
    ],
)
def test_a_contradiction_is_warned_of(call, given, kind, words):
    with pytest.warns(kind, match=words):
        call(given)


@each_call
def test_agreement_is_not(call):
    call(series(CELSIUS, "bath", units="°C", reference_scale="ITS-90"))


@each_call
def test_a_difference_is_no_temperature(call):
    with pytest.raises(pp.UnitError, match="difference"):
        call(xr.DataArray(CELSIUS, attrs={"units_metadata": "temperature: difference"}))


def test_the_unit_of_an_uncertainty_is_heeded_too():
    pp.residuals(CELSIUS, PASCAL, u_temperature=series([0.1] * 5, units="degC"), units=UNITS)
    with pytest.warns(pp.InputWarning, match="attrs say 'mK'"):
        pp.residuals(CELSIUS, PASCAL, u_temperature=series([1.0] * 5, units="mK"), units=UNITS)


@pytest.mark.parametrize(
    ("function", "keywords", "options"),
    [
        (
            pp.residuals,
            {"temperature": "20 degC", "pressure": "2339 Pa", "u_pressure": 1},
            {"units": {"u_pressure": "UNIT"}},
        ),
        (
            pp.budget,
            {"quantity": "psat", "temperature": "20 degC", "u": {"temperature": 0.1}},
            {"u": {"temperature": "0.1 UNIT"}},
        ),
        (pp.psychrometric_chart, {"pressure": 1013.25}, {"pressure": "1013.25 UNIT"}),
        (Inputs(None, height=760).own, {"name": "height"}, {"units": {"height": "UNIT"}}),
    ],
)
def test_a_missing_unit_comes_with_a_remedy(function, keywords, options):
    with pytest.raises(pp.UnitError, match="has no unit") as caught:
        function(**keywords)
    assert [remedy.options for remedy in caught.value.remedies] == [options]
