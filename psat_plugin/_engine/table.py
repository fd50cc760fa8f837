"""A function of one positive number, tabulated as one cubic for each narrow cell.

The top bits of a float64 number its cell, so a look-up needs no search and no logarithm. Three
pieces of code read a table: the compiled kernel, `Table._twin` and `Table.at`. They do the same
operations in the same order, so they give the same bits. Change them together.
"""

import math
import struct

import numpy as np

from .._core.arrays import IDENTITY, Array, Equation, Interval, Linear
from . import compiled

_MANTISSA_BITS = 52
_CACHE_LINE = 64
#: The fewest values that the kernel takes.
_BATCH = 64
#: The most misses that it lists. Beyond that it only counts them.
_MISSES = 4096
#: Where the cubic meets the equation, as fractions of a cell: the Chebyshev nodes.
_NODES = (1 - np.cos(np.pi * np.arange(1, 8, 2) / 8)) / 2
#: Where it is checked: the peaks of the error, and so both ends, which no kink can hide behind.
_CHECKS = (1 - np.cos(np.pi * np.arange(5) / 4)) / 2
#: The error between the checks can be a little larger than at them.
_SAFETY = 0.4

_pack_float = struct.Struct("d").pack
_unpack_integer = struct.Struct("q").unpack
_unpack_row = struct.Struct("4d").unpack_from


class Table:
    """`equation` over `span`, to a relative `tolerance`, in 2**`bits` cells for each octave.

    A cell that misses the tolerance holds NaN, and so does the last row, which stands for all
    that is outside the span. Values that land there go to the equation itself, which must take
    any number and give NaN where it has no answer.
    """

    def __init__(self, equation: Equation, span: Interval, bits: int, tolerance: float) -> None:
        self._equation = equation
        self._shift = _MANTISSA_BITS - bits
        self._first, last = (int(end) >> self._shift for end in np.array(span).view(np.int64))
        self._cells = last + 1 - self._first
        self._rows = _aligned_rows(self._cells + 1)
        with np.errstate(all="ignore"):
            self._fit(tolerance)

    def _fit(self, tolerance: float) -> None:
        edges = ((self._first + np.arange(self._cells + 1)) << self._shift).view(np.float64)
        start, width = edges[:-1], np.diff(edges)

        # Newton's divided differences, on the nodes as they were rounded.
        nodes = [start + fraction * width for fraction in _NODES]
        d = [self._equation(node) for node in nodes]
        x = [node - start for node in nodes]
        for order in (1, 2, 3):
            for i in range(3, order - 1, -1):
                d[i] = (d[i] - d[i - 1]) / (x[i] - x[i - order])
        # Multiplied out into powers of the distance from the cell's start.
        for k in (2, 1, 0):
            for i in range(k, 3):
                d[i] = d[i] - x[k] * d[i + 1]
        rows = self._rows[:-1]
        rows[:] = np.stack(d, axis=1)

        good = np.ones(self._cells, dtype=bool)
        for fraction in _CHECKS:
            point = np.minimum(start + fraction * width, np.nextafter(edges[1:], 0))
            exact = self._equation(point)
            error = np.abs(_horner(rows, point - start) - exact)
            good &= error <= _SAFETY * tolerance * np.abs(exact)
        rows[~good] = np.nan

    def fill(
        self, x: Array, out: Array, before: Linear = IDENTITY, after: Linear = IDENTITY
    ) -> Interval:
        """Set `out` to ``after(f(before(x)))``. Both are contiguous, 1-D, float32 or float64.

        Returns the least and the greatest of ``before(x)``, NaN aside.
        """
        kernel = compiled.kernel_if_loaded()
        if kernel is None or x.size < _BATCH:
            misses, low, high = self._twin(x, out, before, after)
        else:
            misses = np.empty(_MISSES, dtype=np.int32)
            count, low, high = kernel(
                x,
                out,
                misses,
                np.empty(_BATCH),
                self._rows,
                self._first,
                self._shift,
                *before,
                *after,
            )
            listed = count <= _MISSES
            misses = misses[:count] if listed else (np.isnan(out) & ~np.isnan(x)).nonzero()[0]
        if misses.size:
            out[misses] = after(self._equation(before(x[misses])))
        return low, high

    def _twin(
        self, x: Array, out: Array, before: Linear, after: Linear
    ) -> tuple[Array, float, float]:
        """The kernel in NumPy. Returns the positions left to the equation, and the extremes."""
        value = before(x)
        top = value.view(np.uint64) >> np.uint64(self._shift)
        distance = value - (top << np.uint64(self._shift)).view(np.float64)
        top -= np.uint64(self._first)  # Below the span this wraps round to a huge number.
        cell = np.minimum(top, np.uint64(self._cells)).view(np.int64)
        result = _horner(self._rows.take(cell, axis=0), distance)
        after.store(result, out)
        lost = np.isnan(result).nonzero()[0]
        if lost.size:
            out[lost] = np.nan  # One NaN, whichever sign and payload came in.
            lost = lost[~np.isnan(value[lost])]
        return lost, *extremes(value)

    def at(self, x: float) -> float:
        """The value for one number, or NaN if only the equation can give it."""
        cell = (_unpack_integer(_pack_float(x))[0] >> self._shift) - self._first
        if not 0 <= cell < self._cells:
            return math.nan
        c0, c1, c2, c3 = _unpack_row(self._rows.data, 32 * cell)
        distance = x % (math.ulp(x) * (1 << self._shift))
        return ((c3 * distance + c2) * distance + c1) * distance + c0


def extremes(values: Array) -> Interval:
    """The least and the greatest value, NaN aside; (inf, -inf) if there is none."""
    return (
        float(np.fmin.reduce(values, initial=math.inf)),
        float(np.fmax.reduce(values, initial=-math.inf)),
    )


def _horner(rows: Array, distance: Array) -> Array:
    result: Array = rows[:, 3] * distance
    result += rows[:, 2]
    result *= distance
    result += rows[:, 1]
    result *= distance
    result += rows[:, 0]
    return result


def _aligned_rows(count: int) -> Array:
    """Rows of four NaN, placed so that none straddles a cache line."""
    memory = np.full(4 * count + _CACHE_LINE // 8, np.nan)
    skip = -memory.ctypes.data % _CACHE_LINE // 8
    return memory[skip : skip + 4 * count].reshape(count, 4)
