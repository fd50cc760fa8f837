"""Users' pint registries, and the one that pint shares."""

import gc
import weakref

import numpy as np
import pint
import xarray as xr

import psat_plugin as pp


def test_a_registry_is_freed_however_it_was_used():
    def use(ureg):
        warm, cool = (ureg.Quantity(np.array([t]), "degC") for t in (20.0, 10.0))
        pp.psat(ureg.Quantity(20, "degC"))
        pp.psat(20, units=ureg.degC, to=ureg.hPa)
        pp.vapor_pressure(dewpoint=20, units={"dewpoint": ureg.degC})
        pp.air(temperature=warm, dewpoint=cool, pressure=ureg.Quantity(1, "bar"))
        xr.DataArray([20.0], attrs={"units": ureg.degC}).psat()
        xr.Dataset({"t2m": ("x", warm), "d2m": ("x", cool)}).psat.vpd()
        return weakref.ref(ureg)

    registry = use(pint.UnitRegistry())
    gc.collect()
    assert registry() is None


def test_threads_may_make_the_first_quantities_together(python):
    printed = python("""
        from concurrent.futures import ThreadPoolExecutor
        import psat_plugin as pp
        print({round(p.m) for p in ThreadPoolExecutor(4).map(pp.psat, ["20 degC"] * 4)})
    """)
    assert printed == "{2339}"
