"""A state's quantities as a Dataset, whose coordinates may have some of their names."""

from collections.abc import Container, Hashable, Mapping

import numpy as np
import xarray as xr

from .._core.arrays import is_lazy
from .._core.scales import ITS_90
from .._units.reading import Dimension, Unit, reads_as
from .operand import Kind, Operand
from .xarray_internals import coordinates

_PREFIX = "air_"


def as_dataset(
    variables: Mapping[str, xr.DataArray], inputs: Mapping[str, tuple[Operand, Unit]]
) -> xr.Dataset:
    """`inputs` are those that a variable of their name merely repeats, with their units.

    One that is itself a coordinate, such as a sounding's pressure, stays there alone.
    """
    # All have the same grid, so the first gives the coordinates and nothing need be aligned. A dew
    # point that was given may be on a scale of its own, which its attribute still says.
    first = next(iter(variables.values()))
    taken = {*first.dims, *coordinates(first)}
    state = xr.Dataset(
        {_free_name(name, taken): x if x is first else x.variable for name, x in variables.items()}
    )
    for name, (given, unit) in inputs.items():
        if name in state.coords and _is_the_input(state[name], given, unit):
            result, coordinate = _free_name(name, taken), state.variables[name]
            # It takes the result's place, so it must say what only the call has declared.
            declared = {"units": unit.cf} if Operand(name, state[name]).unit is None else {}
            scale = state[result].attrs["reference_scale"]
            if unit.dimension is Dimension.TEMPERATURE and scale != ITS_90.name:
                declared["reference_scale"] = scale
            coordinate.attrs = coordinate.attrs | declared
            state = state.drop_vars(result)
    return state


def _free_name(name: str, taken: Container[Hashable]) -> str:
    return _free_name(_PREFIX + name, taken) if name in taken else name


def result_in(state: xr.Dataset, name: str) -> xr.DataArray | None:
    """The quantity `name` in a result of `air`, wherever it was put."""
    return next((state[key] for key in (_PREFIX + name, name) if key in state.variables), None)


def _is_the_input(coordinate: xr.DataArray, given: Operand, unit: Unit) -> bool:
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
