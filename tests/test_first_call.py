"""A first call loads only what it needs. How long it takes is `benchmarks/first_call.py`."""

import pickle

import pytest

import psat_plugin as pp
from psat_plugin._quantities.catalogue import MEASURES, RESULTS

NOT_NEEDED = [
    "_calls.advice",
    "_quantities.believable",
    "_physics.enhancement",
    "_physics.gas",
    "_physics.humidity",
    "_physics.virial",
    "_physics.water",
    "_physics.wet_bulb",
]


def test_a_saturation_pressure_loads_no_other_physics_and_no_advice(python):
    code = f"""
        import sys, xarray as xr, psat_plugin
        print(xr.DataArray([100.0], attrs=dict(units="degC")).psat(scale="IPTS-68").item())
        print([name for name in {NOT_NEEDED} if f"psat_plugin.{{name}}" in sys.modules])
        assert "lazy_loader" not in sys.modules and "psat" in dir(psat_plugin)
    """
    pressure, loaded = python(code).splitlines()
    assert float(pressure) == pytest.approx(101325, abs=0.1)
    assert loaded == "[]"


def test_a_deferred_formula_is_the_same_once_it_is_unpickled():
    for each in (RESULTS["wet_bulb"].formula, RESULTS["latent_heat"].formula, MEASURES["enthalpy"]):
        assert pickle.loads(pickle.dumps(each)) == each
    assert "``wet_bulb`` in ``psat_plugin/_physics/wet_bulb.py``" in pp.wet_bulb.__doc__
