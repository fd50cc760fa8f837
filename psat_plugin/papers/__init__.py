"""The methods of five NBS papers, to be run on their data or on your own.

Inputs are as for `psat_plugin.psat`: quantities, strings or DataArrays, or bare numbers with
``units={"name": "unit", ...}``. Temperatures are on ITS-90 unless `scale` or their attribute says
otherwise. Arrays are paired by position, so those that have labels must have the same ones.
Results are frozen records of pint quantities and Datasets.
"""

from . import clapeyron, gold, ph, triple_point
from ._measurements import measurements

__all__ = ["clapeyron", "gold", "measurements", "ph", "triple_point"]
