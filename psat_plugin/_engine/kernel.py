"""The compiled table look-up. Importing this module loads numba.

A batch takes two passes. The first turns values into row offsets and parks them in memory; the
second loads the rows, transposes them and runs Horner's rule. Reading offsets back from memory
is about twice as fast as pulling them out of a vector register one by one.

The code is written in LLVM's own vector types, which it lowers to whatever the processor has.
No instruction carries a fast-math flag, so nothing is fused or reordered, and the bits are those
of `Table._twin`. Everything stays in this file because numba's cache watches only this file.
"""

from collections.abc import Iterable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from .compiled import Kernel

_LANES = 8
_VECTORS = 8
_BATCH = _LANES * _VECTORS  # `Table.fill` knows this number.


_I32, _I64, _F64 = ir.IntType(32), ir.IntType(64), ir.DoubleType()
_REALS, _INTEGERS = ir.VectorType(_F64, _LANES), ir.VectorType(_I64, _LANES)


class _Vectors:
    """The few vector operations that llvmlite's builder lacks."""

    def __init__(self, builder: Any) -> None:
        self.b = builder

    def shuffle(self, first: Any, second: Any, picks: Iterable[int]) -> Any:
        order = list(picks)
        return self.b.shuffle_vector(first, second, ir.VectorType(_I32, len(order))(order))

    def splat(self, scalar: Any) -> Any:
        one = self.b.insert_element(ir.VectorType(scalar.type, _LANES)(None), scalar, _I32(0))
        return self.shuffle(one, one, [0] * _LANES)

    def address(self, data: Any, index: Any, kind: Any) -> Any:
        return self.b.bitcast(self.b.gep(data, [index]), kind.as_pointer())

    def load(self, data: Any, index: Any, element: Any, count: int = _LANES) -> Any:
        return self.b.load(self.address(data, index, ir.VectorType(element, count)), align=4)

    def store(self, vector: Any, data: Any, index: Any) -> None:
        self.b.store(vector, self.address(data, index, vector.type), align=4)

    def linear(self, vector: Any, factor: Any, offset: Any) -> Any:
        return self.b.fadd(self.b.fmul(vector, self.splat(factor)), self.splat(offset))

    def keep_extreme(self, comparison: str, vector: Any, variable: Any) -> None:
        """Update a running minimum ("<") or maximum (">"), which NaN never wins."""
        held = self.b.load(variable)
        wins = self.b.fcmp_ordered(comparison, vector, held)
        self.b.store(self.b.select(wins, vector, held), variable)

    def columns(self, rows: list[Any]) -> list[Any]:
        """Transpose one row of four for each lane into four vectors."""
        while len(rows) > 1:
            both = range(2 * rows[0].type.count)
            rows = [self.shuffle(rows[i], rows[i + 1], both) for i in range(0, len(rows), 2)]
        return [self.shuffle(rows[0], rows[0], range(i, 4 * _LANES, 4)) for i in range(4)]


def _emit_batch(context: Any, b: Any, signature: Any, arguments: Any) -> Any:
    x, out, extremes, rows = (
        context.make_array(kind)(context, b, array).data
        for kind, array in zip(signature.args[:4], arguments[:4], strict=True)
    )
    x_type, out_type = (context.get_data_type(kind.dtype) for kind in signature.args[:2])
    start, first, cells, shift, factor, offset, out_factor, out_offset = arguments[4:]
    v = _Vectors(b)
    offsets = cgutils.alloca_once(b, _I64, size=_BATCH)
    distances = cgutils.alloca_once(b, _F64, size=_BATCH)
    offsets.align = distances.align = 8 * _LANES
    missed = cgutils.alloca_once_value(b, ir.VectorType(ir.IntType(1), _LANES)(None))
    low, high = (cgutils.alloca_once_value(b, v.load(extremes, _I64(i), _F64)) for i in (0, _LANES))

    with cgutils.for_range(b, _I64(_VECTORS)) as loop:
        here = b.mul(loop.index, _I64(_LANES))
        value = v.load(x, b.add(start, here), x_type)
        value = v.linear(value if x_type == _F64 else b.fpext(value, _REALS), factor, offset)
        v.keep_extreme("<", value, low)
        v.keep_extreme(">", value, high)
        top = b.lshr(b.bitcast(value, _INTEGERS), v.splat(shift))
        v.store(b.fsub(value, b.bitcast(b.shl(top, v.splat(shift)), _REALS)), distances, here)
        cell = b.sub(top, v.splat(first))
        cell = b.select(b.icmp_unsigned("<", cell, v.splat(cells)), cell, v.splat(cells))
        v.store(b.shl(cell, v.splat(_I64(2))), offsets, here)
    v.store(b.load(low), extremes, _I64(0))
    v.store(b.load(high), extremes, _I64(_LANES))

    with cgutils.for_range(b, _I64(_VECTORS)) as loop:
        here = b.mul(loop.index, _I64(_LANES))
        places = [b.load(b.gep(offsets, [b.add(here, _I64(i))])) for i in range(_LANES)]
        *lower, result = v.columns([v.load(rows, place, _F64, 4) for place in places])
        distance = v.load(distances, here, _F64)
        for coefficient in reversed(lower):
            result = b.fadd(b.fmul(result, distance), coefficient)
        result = v.linear(result, out_factor, out_offset)
        lost = b.fcmp_unordered("uno", result, result)
        finite = b.fcmp_ordered("ord", distance, distance)
        b.store(b.or_(b.load(missed), b.and_(lost, finite)), missed)
        result = b.select(lost, v.splat(_F64(float("nan"))), result)
        if out_type != _F64:
            result = b.fptrunc(result, ir.VectorType(out_type, _LANES))
        v.store(result, out, b.add(start, here))

    lanes = b.bitcast(b.load(missed), ir.IntType(_LANES))
    return b.icmp_unsigned("!=", lanes, lanes.type(0))


@intrinsic  # type: ignore[untyped-decorator]
def _batch(
    _: Any, x: Any, out: Any, extremes: Any, rows: Any, start: Any, first: Any, cells: Any,
    shift: Any, factor: Any, offset: Any, out_factor: Any, out_offset: Any,
) -> Any:  # fmt: skip
    """Look up one batch from `start`. True if a number in it met a row of NaN."""
    return types.boolean(x, out, extremes, rows, *[types.int64] * 4, *[types.float64] * 4), (
        _emit_batch
    )


def _look_up(
    x: Any, out: Any, misses: Any, extremes: Any, rows: Any, first: int, shift: int,
    factor: float, offset: float, out_factor: float, out_offset: float,
) -> tuple[int, float, float]:  # fmt: skip
    """Fill `out`, and list in `misses` what is left to the equation. `x` holds a batch or more.

    Returns the number of misses and the least and greatest input. `extremes` is scratch space.
    Calling nothing from NumPy keeps the compilation short.
    """
    for i in range(_LANES):
        extremes[i], extremes[_LANES + i] = np.inf, -np.inf
    count = done = 0
    while done < x.size:
        # The last batch overlaps the one before it, rather than run past the end.
        start = done if done + _BATCH <= x.size else x.size - _BATCH
        cells = rows.shape[0] - 1
        if _batch(
            x,
            out,
            extremes,
            rows,
            start,
            first,
            cells,
            shift,
            factor,
            offset,
            out_factor,
            out_offset,
        ):
            for i in range(done, start + _BATCH):
                if out[i] != out[i] and x[i] == x[i]:
                    misses[count if count < misses.size else 0] = i
                    count += 1
        done = start + _BATCH
    low, high = np.inf, -np.inf
    for i in range(_LANES):
        low = extremes[i] if extremes[i] < low else low
        high = extremes[_LANES + i] if extremes[_LANES + i] > high else high
    return count, low, high


def compile_kernel() -> Kernel | None:
    """The kernel, from numba's cache if there is one; None if numba is switched off."""
    if numba.config.DISABLE_JIT:
        return None
    arrays = (types.int32[::1], types.float64[::1], types.float64[:, ::1])
    rest = (*arrays, *[types.int64] * 2, *[types.float64] * 4)
    # One fixed order, so that processes that fill the cache together number its files alike.
    signatures = [
        (types.Array(source, 1, "C", readonly=True), target[::1], *rest)
        for source in (types.float64, types.float32)
        for target in (types.float64, types.float32)
    ]
    kernel: Kernel
    try:
        kernel = numba.njit(signatures, nogil=True, cache=True)(_look_up)
    except Exception:  # No folder can be written, or the cache is damaged in any of many ways.
        kernel = numba.njit(signatures, nogil=True)(_look_up)
    return kernel
