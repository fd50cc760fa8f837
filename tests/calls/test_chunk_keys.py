"""dask computes a key only once, so results that differ must never share one."""

import dask
import numpy as np
import pytest
import xarray as xr

import psat_plugin as pp

OPTIONS = [
    *({}, {"scale": "native"}, {"phase": "auto"}, {"phase": "mixed"}, {"formulation": "ifs"}),
    *({"enhancement": "virial"}, {"enhancement": "hardy1998"}, {"datum": "IP"}, {"clip": True}),
    *({"psychrometer": "assmann"}, {"psychrometer": 8e-4}, {"input_phase": "auto"}),
]


def lazy(values, unit, **attrs):
    return xr.DataArray(values, dims="x", attrs={"units": unit, **attrs}).chunk()


def assert_together_as_alone(results):
    alone = [each.values for each in results]
    assert len({each.tobytes() for each in alone}) > 1
    np.testing.assert_array_equal(dask.compute(*results), alone)


@pytest.mark.parametrize("function", [pp.latent_heat, pp.water_enthalpy, pp.water_density])
def test_a_scale_that_is_left_as_it_is(function):
    kelvin = lazy([350.0], "K", reference_scale="IPTS-68")
    assert_together_as_alone([function(kelvin), function(kelvin, scale="native")])


@pytest.mark.parametrize(
    "result",
    [
        lambda state: state.wet_bulb,
        lambda state: state.at(temperature="-8 degC").vapor_pressure,
        lambda state: state.add(heat="-30 kJ/kg").temperature,
    ],
    ids=["state", "at", "add"],
)
def test_each_option_of_a_state(result):
    given = {
        "temperature": lazy([268.0, 300.0], "K"),
        "mixing_ratio": lazy([2.0, 23.0], "g/kg"),
        "pressure": "1 atm",
        "out_of_range": "extrapolate",
    }
    assert_together_as_alone([result(pp.MoistAir(**given, **options)) for options in OPTIONS])
