"""All that we take from behind xarray's public interface. A test keeps it out of other files.

The public ways check and copy, which takes longer than all else for a small array. They also load
what is still in a file, and import all of dask to see whether an array is one of its own.
"""

from collections.abc import Hashable, Mapping, Set
from typing import Any

import numpy as np
import xarray as xr


def coordinates(array: xr.DataArray) -> Mapping[Hashable, xr.Variable]:
    return array._coords


def coordinate_names(dataset: xr.Dataset) -> Set[Hashable]:
    return dataset._coord_names


def held_by(variable: xr.Variable) -> Any:
    """Like ``.data``, but it reads no file."""
    return variable._data


def is_in_memory(variable: xr.Variable) -> bool:
    return variable._in_memory


def new_variable(dims: Any, data: Any, attrs: Any, encoding: Any = None) -> xr.Variable:
    return xr.Variable(dims, data, attrs, encoding, fastpath=type(data) is np.ndarray)


def new_array(
    variable: xr.Variable, like: xr.DataArray | None = None, name: Hashable = None
) -> xr.DataArray:
    """With the coordinates of `like`, or with none."""
    if like is None:
        return xr.DataArray(variable, {}, name=name, indexes={}, fastpath=True)
    coords = {key: coordinate.copy(deep=False) for key, coordinate in like._coords.items()}
    return xr.DataArray(variable, coords, name=name, indexes=dict(like._indexes), fastpath=True)


def set_scalar(array: xr.DataArray, name: Hashable, coordinate: xr.Variable | None) -> None:
    """Replace a scalar coordinate of a new array in place. None removes it."""
    array._indexes.pop(name, None)
    if coordinate is None:
        array._coords.pop(name, None)
    else:
        array._coords[name] = coordinate
