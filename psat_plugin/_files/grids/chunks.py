"""Cutting a grid into chunks, so that a file may be larger than memory."""

import math
from collections.abc import Collection, Hashable

import xarray as xr

#: Values in one chunk. A few chunks are all that is in memory at a time.
_CHUNK = 1 << 21
#: A stored chunk larger than this is read in parts, though that unpacks it more than once.
_HUGE_CHUNK = 1 << 26


def in_chunks(dataset: xr.Dataset, names: Collection[Hashable]) -> xr.Dataset:
    """With `names` and the coordinates as dask arrays, all cut as the largest of `names` is."""
    lead = max((dataset.variables[name] for name in names), key=lambda v: v.size)
    others = [name for name in dataset.data_vars if name not in names]
    chunked = dataset.drop_vars(others).chunk(chunks_of(lead))
    return chunked.assign({name: dataset.variables[name] for name in others})


def fits_a_chunk(variable: xr.Variable) -> bool:
    return variable.size <= _CHUNK


def chunks_of(variable: xr.Variable) -> dict[Hashable, int]:
    """Chunks that follow the way in which it is stored."""
    if fits_a_chunk(variable):
        return dict.fromkeys(variable.dims, -1)
    stored = variable.encoding.get("preferred_chunks", {})
    chunks = {dim: min(stored.get(dim, 1), size) for dim, size in variable.sizes.items()}
    if math.prod(chunks.values()) > _HUGE_CHUNK:
        chunks = dict.fromkeys(chunks, 1)
    # Grow by whole stored chunks, last dimension first, which reads the file in its own order.
    for dim in reversed(variable.dims):
        room = max(1, _CHUNK // math.prod(chunks.values()))
        chunks[dim] = min(chunks[dim] * room, variable.sizes[dim])
    return chunks


def in_own_chunks(variable: xr.Variable) -> xr.Variable:
    """A copy that is read part by part. An index is in memory already."""
    return variable.copy(deep=False).chunk(chunks_of(variable))


def steps_in_a_chunk(variable: xr.Variable, dim: Hashable) -> int:
    return max(1, _CHUNK * variable.sizes[dim] // max(1, variable.size))
