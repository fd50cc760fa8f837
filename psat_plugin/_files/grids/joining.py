"""One variable from pieces in several files, read only as each part of it is asked for.

xarray's own joining either loads the pieces or makes each a dask array. Files may be far smaller or
larger than a good chunk, so that takes more memory the more files there are.
"""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr
from numpy.typing import NDArray
from xarray.backends import BackendArray
from xarray.core import indexing

from .chunks import steps_in_a_chunk

Places = NDArray[np.intp]


class Piece(NamedTuple):
    #: It may lack the dimension, and then holds for all of its places.
    variable: xr.Variable
    #: Where each of its steps lies along the joined dimension.
    places: Places


class Joined(BackendArray):
    """Where pieces overlap, the first holds. What none has is NaN, or empty text."""

    def __init__(self, pieces: Sequence[Piece], dim: Hashable, size: int) -> None:
        self.pieces, self.dim = pieces, dim
        first = pieces[0].variable
        self.dims = first.dims if dim in first.dims else (dim, *first.dims)
        self.shape = tuple(size if each == dim else first.sizes[each] for each in self.dims)
        #: For each step, the piece that gives it, or -1, and its step there.
        self.which, self._steps = np.full(size, -1), np.zeros(size, int)
        for index, piece in reversed(list(enumerate(pieces))):
            self.which[piece.places], self._steps[piece.places] = index, range(len(piece.places))
        self.dtype = np.result_type(*{piece.variable.dtype for piece in pieces})
        if self.dtype.kind in "iu" and (self.which < 0).any():
            self.dtype = np.dtype(float)

    def variable(self) -> xr.Variable:
        first = self.pieces[0].variable
        attrs = {key: value for key, value in first.attrs.items() if key != "actual_range"}
        return xr.Variable(self.dims, indexing.LazilyIndexedArray(self), attrs, first.encoding)

    def overlaps(self) -> list[tuple[int, Places]]:
        """Each piece that has steps which an earlier one gives, and those of its steps."""
        steps = (np.flatnonzero(self.which[p.places] != i) for i, p in enumerate(self.pieces))
        return [(index, each) for index, each in enumerate(steps) if each.size]

    def agrees(self, index: int, steps: Places) -> bool:
        """Whether those steps of that piece hold what was taken in their place."""
        piece, whole = self.pieces[index], self.variable()
        count = steps_in_a_chunk(whole, self.dim)
        return all(
            are_same(
                self._read_piece(piece.variable, {}, some),
                whole.isel({self.dim: piece.places[some]}).values,
            )
            for some in np.split(steps, range(count, len(steps), count))
        )

    def __getitem__(self, key: Any) -> Any:
        support = indexing.IndexingSupport.OUTER_1VECTOR
        return indexing.explicit_indexing_adapter(key, self.shape, support, self._read)

    def _read(self, key: tuple[Any, ...]) -> Any:
        single = tuple(i for i, each in enumerate(key) if isinstance(each, int | np.integer))
        kept = [slice(k, k + 1 or None) if i in single else k for i, k in enumerate(key)]
        by_dim = dict(zip(self.dims, kept, strict=True))
        shape = [
            len(range(size)[k] if isinstance(k, slice) else k)
            for size, k in zip(self.shape, kept, strict=True)
        ]
        wanted = by_dim.pop(self.dim)
        which, steps = self.which[wanted], self._steps[wanted]
        nothing = np.nan if self.dtype.kind == "f" else "" if self.dtype.kind in "OSUT" else 0
        values = np.full(shape, nothing, self.dtype)
        before = (slice(None),) * self.dims.index(self.dim)
        for index in np.unique(which[which >= 0]):
            here = np.flatnonzero(which == index)
            part = self._read_piece(self.pieces[index].variable, by_dim, steps[here])
            values[(*before, _as_run(here))] = part
        return values.squeeze(single)

    def _read_piece(self, variable: xr.Variable, key: dict[Hashable, Any], steps: Places) -> Any:
        part = variable.isel({**key, self.dim: _as_run(steps)}, missing_dims="ignore").compute()
        return part.set_dims(self.dims).values


def _as_run(steps: Places) -> slice | Places:
    is_run = bool((np.diff(steps) == 1).all())
    return slice(int(steps[0]), int(steps[-1]) + 1) if is_run else steps


def are_same(first: Any, second: Any) -> bool:
    """Equal to the precision of float32, in which one of the files may have them.

    Whole numbers have to be equal, since those of two stations may differ in their seventh digit.
    """
    if first.dtype.kind not in "iuf" or second.dtype.kind not in "iuf":
        return bool(np.all(first == second))
    if all(x.dtype != "f4" and not (np.modf(x)[0] > 0).any() for x in map(np.abs, (first, second))):
        return bool(np.allclose(first, second, rtol=0, atol=0, equal_nan=True))
    sizes = np.abs(first[np.isfinite(first)].astype(float))
    near_zero = 1e-12 * sizes.max(initial=0)
    return bool(np.allclose(first, second, rtol=2e-7, atol=near_zero, equal_nan=True))
