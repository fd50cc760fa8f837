"""A function of moist air, and its method, show and describe every keyword."""

import inspect

import pytest
import xarray as xr

import psat_plugin as pp
from psat_plugin._quantities.catalogue import MEASURES, RESULTS

FUNCTIONS = [*(name for name, record in RESULTS.items() if record.is_in_state), "dry_bulb"]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_keyword_is_shown_and_described(name):
    for function in (getattr(pp, name), getattr(xr.Dataset().psat, name)):
        keywords = set(inspect.signature(function).parameters) - {"options"}
        assert keywords >= {*MEASURES, "pressure", "datum", "psychrometer", "units"}
        assert ("temperature" in keywords) == (name != "dry_bulb")
        described = [
            line.split(" : ")[0] for line in function.__doc__.splitlines() if " : " in line
        ]
        assert set(", ".join(described).split(", ")) == keywords
        with pytest.raises(TypeError, match=rf"^{name}\(\) got an .* 'dew_point'.*'dewpoint'"):
            function(dew_point="5 degC")
