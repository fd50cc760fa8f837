"""The results of `air` beside coordinates of the same names, such as a sounding's pressure."""

from collections.abc import Container, Hashable

import numpy as np
import xarray as xr

from .._core.arrays import is_lazy
from .._units.reading import Unit, reads_as
from .operand import Kind, Operand

_PREFIX = "air_"


def free_name(name: str, taken: Container[Hashable]) -> str:
    return free_name(_PREFIX + name, taken) if name in taken else name


def result_in(state: xr.Dataset, name: str) -> xr.DataArray | None:
    """The quantity `name` in a result of `air`, wherever it was put."""
    return next((state[key] for key in (_PREFIX + name, name) if key in state.variables), None)


def is_the_input(coordinate: xr.DataArray, given: Operand, unit: Unit) -> bool:
    """Whether `coordinate` has the very numbers of the input `given`, which were read in `unit`."""
    if given.kind < Kind.SERIES or given.source.name != coordinate.name:
        return False
    dims = given.source.dims if given.kind is Kind.DATA_ARRAY else coordinate.dims
    if dims != coordinate.dims or coordinate.dtype.kind not in "iuf":
        return False
    own = Operand(given.name, coordinate)
    if own.unit is not None and not reads_as(own.unit, unit):
        return False
    if is_lazy(own.values) or is_lazy(given.values):
        return getattr(own.values, "name", None) == getattr(given.values, "name", None)
    return np.array_equal(own.values, given.values, equal_nan=True)
