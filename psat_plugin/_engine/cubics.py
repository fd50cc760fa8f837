"""Smooth functions of one positive number, tabulated as one cubic for each narrow cell.

The top bits of a float64 number its cell, so a look-up needs no search and no logarithm. This is
how a formula gets at anything but arithmetic: a plug-in's equation, or the exponential.
"""

import struct
from typing import NamedTuple

import numpy as np

from .._core.arrays import Array, Equation, Interval
from .formula import Value, horner, record

_MANTISSA_BITS = 52
_CACHE_LINE = 64
#: Cells are fitted when they are first needed, this many neighbours together.
_SEGMENT = 256
#: Where the cubic meets the equation, as fractions of a cell: the Chebyshev nodes.
_NODES = (1 - np.cos(np.pi * np.arange(1, 8, 2) / 8)) / 2
#: Where it is checked: the peaks of the error, and so both ends, which no kink can hide behind.
_CHECKS = (1 - np.cos(np.pi * np.arange(5) / 4)) / 2
#: The error between the checks can be a little larger than at them.
_SAFETY = 0.4


class Cubic(NamedTuple):
    """One function near one point. The derivatives are rough, and zero where there is no cell."""

    #: From the start of the cell to the point.
    distance: Value
    coefficients: tuple[Value, ...]

    def value(self) -> Value:
        return horner(self.distance, self.coefficients)

    def slope(self) -> Value:
        _, c1, c2, c3 = self.coefficients
        return horner(self.distance, (c1, c2 + c2, 3 * c3))

    def curvature(self) -> Value:
        _, _, c2, c3 = self.coefficients
        return horner(self.distance, (c2 + c2, 6 * c3))


class _Fitted(NamedTuple):
    """A table as far as it is fitted."""

    rows: Array
    segments: frozenset[int]


class CubicTable:
    """`equation` over `span`, in 2**`bits` cells for each octave.

    The equation may give several `functions` at once, one in each row. The `tolerance` is
    relative to the function, or to `floor` where the function is smaller than that.

    A cell that misses the tolerance holds NaN. So does one that is not fitted yet, and so do the
    first and the last, which stand for all that is outside the span. Values that land there go to
    the equation itself, which must take any number and give NaN where it has no answer.
    """

    def __init__(
        self,
        equation: Equation,
        span: Interval,
        bits: int,
        tolerance: float,
        functions: int = 1,
        floor: float = 0.0,
    ) -> None:
        self.equation, self._tolerance, self._floor = equation, tolerance, floor
        #: The cell of x is ``(bits of x >> shift) - first``.
        self.shift = _MANTISSA_BITS - bits
        low, high = (int(end) >> self.shift for end in np.array(span, float).view(np.int64))
        self.first, self.last_cell, self.width = low - 1, high - low + 2, 4 * functions
        #: It is replaced whole and never changed, so threads need no lock. But another thread's may
        #: lack segments that this one had, so a look-up reads it only once.
        self._state: _Fitted | None = None

    def __call__(self, x: Value) -> Value:
        return self.near(x)[0].value()

    def near(self, x: Value) -> list[Cubic]:
        """Each function's cubic at `x`."""
        distance, *row = record("cubics", (x,), 1 + self.width, self)
        return [Cubic(distance, tuple(row[i : i + 4])) for i in range(0, self.width, 4)]

    @property
    def rows(self) -> Array:
        """The coefficients of each cell, as far as they are fitted."""
        return self._current().rows

    def _current(self) -> _Fitted:
        if self._state is None:
            empty = np.broadcast_to(np.nan, (self.last_cell + 1, self.width))
            self._state = _Fitted(_aligned(empty), frozenset())
        return self._state

    def look_up(self, x: Array) -> tuple[Array, Array]:
        """The distance and the row for each of `x`. Without a cell, the cubic is a constant."""
        bits = x.view(np.int64)
        distance = x - (bits & (-1 << self.shift)).view(np.float64)
        cells = bits >> self.shift
        cells -= self.first
        known = self._current()
        rows = known.rows.take(cells, axis=0, mode="clip")
        missed = np.isnan(rows[:, 0])
        if np.count_nonzero(missed):
            todo = (missed & (x == x)).nonzero()[0]
            if todo.size and (grown := self._grown(known, cells[todo])) is not known:
                grown.rows.take(cells, axis=0, out=rows, mode="clip")
                todo = todo[np.isnan(rows[todo, 0])]
            if todo.size:
                distance[todo] = rows[todo] = 0.0
                rows[todo, ::4] = np.atleast_2d(self.equation(x[todo])).T
        return distance, rows

    def row_from(self, start: float) -> list[float]:
        """The row of the cell that begins at `start`, which may be one of NaN."""
        (bits,) = struct.unpack("q", struct.pack("d", start))
        cell = min(max((bits >> self.shift) - self.first, 0), self.last_cell)
        known = self._current()
        if cell // _SEGMENT not in known.segments:
            known = self._grown(known, np.array([cell]))
        return known.rows[cell].tolist()

    def _grown(self, known: _Fitted, cells: Array) -> _Fitted:
        """All that is `known`, with `cells` fitted too. Two threads may fit the same cells."""
        rows, done = known
        inside = cells[(cells > 0) & (cells < self.last_cell)]
        if needed := sorted(set(np.bincount(inside // _SEGMENT).nonzero()[0].tolist()) - done):
            rows = _aligned(rows)
            for i in range(0, len(needed), 8):  # A few at a time, to stay in the cache.
                new = np.add.outer(np.multiply(needed[i : i + 8], _SEGMENT), range(_SEGMENT))
                new = new[(new > 0) & (new < self.last_cell)]
                with np.errstate(all="ignore"):
                    rows[new] = self._fit(new)
            self._state = known = _Fitted(rows, done.union(needed))
        return known

    def _fit(self, cells: Array) -> Array:
        start, end = (((self.first + cells + i) << self.shift).view(np.float64) for i in (0, 1))
        points = start + np.append(_NODES, _CHECKS)[:, None] * (end - start)
        points = np.minimum(points, np.nextafter(end, 0))
        # By point in the cell, function and cell.
        exact = self.equation(points.ravel()).reshape(-1, *points.shape).swapaxes(0, 1)
        x = (points - start)[:, None]

        # Newton's divided differences, on the nodes as they were rounded.
        d = list(exact[:4])
        for order in (1, 2, 3):
            for i in range(3, order - 1, -1):
                d[i] = (d[i] - d[i - 1]) / (x[i] - x[i - order])
        # Multiplied out into powers of the distance from the cell's start.
        for k in (2, 1, 0):
            for i in range(k, 3):
                d[i] = d[i] - x[k] * d[i + 1]

        error = np.abs(horner(x[4:], d) - exact[4:])
        allowed = _SAFETY * self._tolerance * np.maximum(np.abs(exact[4:]), self._floor)
        rows = np.transpose(d).reshape(cells.size, self.width)
        rows[~(error <= allowed).all(axis=(0, 1))] = np.nan
        return rows


def _aligned(rows: Array) -> Array:
    """A copy, placed so that no cubic straddles a cache line."""
    memory = np.empty(rows.size + _CACHE_LINE // 8)
    skip = -memory.ctypes.data % _CACHE_LINE // 8
    copy = memory[skip : skip + rows.size].reshape(rows.shape)
    copy[:] = rows
    return copy


#: The exponents from -32 to 32 are moved into one octave, whose cells are equally wide.
_MIDDLE = 96.0
_EXPONENTIAL = CubicTable(lambda x: np.exp(x - _MIDDLE), (64.0, 128.0), 14, 1e-12)


def exp(x: Value) -> Value:
    """The exponential, to a relative 1e-13."""
    return _EXPONENTIAL(x + _MIDDLE)
