"""Each library's fastest call for the saturation pressure of liquid water.

Each function takes kelvin, wraps them as its library wants, and returns the call to be timed.
"""

import warnings

import metpy.calc
import numpy as np
import xarray as xr
from CoolProp.CoolProp import PropsSI
from earthkit.meteo.thermo import array as earthkit
from harness import Call
from metpy.units import units

import psat_plugin  # noqa: F401  (adds the accessor)

with warnings.catch_warnings(action="ignore"):
    import xclim.indices

PACKAGES = ("earthkit-meteo", "metpy", "xclim", "CoolProp")


def labelled(values: np.ndarray, unit: str = "K") -> xr.DataArray:
    return xr.DataArray(values, attrs={"units": unit})


def ours(kelvin: np.ndarray, formulation: str = "wexler1976") -> Call:
    array = labelled(kelvin)
    return lambda: array.psat(formulation)


def by_earthkit(kelvin: np.ndarray) -> Call:
    return lambda: earthkit.saturation_vapour_pressure(kelvin, phase="water")


def by_metpy(kelvin: np.ndarray) -> Call:
    quantity = units.Quantity(kelvin, "K")
    return lambda: metpy.calc.saturation_vapor_pressure(quantity)


def by_xclim(kelvin: np.ndarray, method: str = "tetens30") -> Call:
    """The default is a Magnus form, its cheapest kind."""
    array = labelled(kelvin)
    return lambda: xclim.indices.saturation_vapor_pressure(array, method=method)


def by_coolprop(kelvin: np.ndarray, fluid: str = "IF97::Water") -> Call:
    """IF97 is its faster equation."""
    return lambda: PropsSI("P", "T", kelvin, "Q", 0, fluid)
