"""Element-wise work on arrays of any shape and layout, in small blocks and on threads."""

import functools
import math
import os
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np

from .._core.arrays import Array
from .._core.errors import ArgumentError

#: Fills the second arrays from the first. All are 1-D, equally long, and float32 or float64.
#: They are contiguous, but for an input that repeats one value, with a stride of zero.
BlockFunction = Callable[[list[Array], list[Array]], None]

#: Values that a thread takes in one go. Neighbours in time then rarely share a 2 MB memory page,
#: which each of them would have to wait for.
_RUN = 1 << 19
#: Memory, not arithmetic, sets the pace beyond this many threads.
_MOST_THREADS = 8
_HUGE_PAGE = 1 << 21
#: Results that lay alike in their pages would compete for the same places in the cache.
_STAGGER = 3 * 64
_SMALLEST_BLOCK = 1 << 13
_FLOATS = (np.dtype(np.float64), np.dtype(np.float32))


def map_blocks(
    function: BlockFunction,
    arrays: Sequence[Array],
    shape: tuple[int, ...],
    dtypes: Sequence[type],
    block_size: int,
    threads: int | None,
    least_share: int = 0,
) -> list[Array]:
    """Apply `function` to `arrays`, broadcast to `shape`. A masked element reaches it as NaN.

    Each thread gets two blocks or more, and at least `least_share` values.
    """
    size = math.prod(shape)
    arrays = [_broadcast(array, shape) for array in arrays]
    if size <= block_size:
        outs: list[Array] = [np.empty(shape, dtype) for dtype in dtypes]
        _run_blocks(function, arrays, outs, [...] if size else [])
        return outs

    # Walk through memory in the order of the first input that is not itself repeated.
    lead = next((array for array in arrays if 0 not in array.strides), None)
    order = sorted(range(len(shape)), key=lambda i: i if lead is None else -abs(lead.strides[i]))
    arrays = [array.transpose(order) for array in arrays]
    outs = [_allocate(arrays[0].shape, np.dtype(x), i * _STAGGER) for i, x in enumerate(dtypes)]
    threads = min(threads or thread_count(), size // max(2 * block_size, least_share))
    if all(map(_needs_no_copy, arrays)):  # Then a block costs no memory, and fewer are quicker.
        block_size *= 2 if threads > 1 else 4
    # More threads get smaller blocks, so that the temporaries of all stay as small as of two.
    blocks = _slabs(arrays[0].shape, max(2 * block_size // max(threads, 2), _SMALLEST_BLOCK))
    if threads > 1:
        _share(functools.partial(_run_blocks, function, arrays, outs), blocks, size, threads)
    else:
        _run_blocks(function, arrays, outs, blocks)
    back = [order.index(axis) for axis in range(len(shape))]
    return [out.transpose(back) for out in outs]


def thread_count() -> int:
    setting = os.environ.get("PSAT_NUM_THREADS", "").strip()
    if not setting:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return min(cores or 1, _MOST_THREADS)
    if not setting.isdecimal() or int(setting) < 1:
        raise ArgumentError(
            f"PSAT_NUM_THREADS is {setting!r}. Set it to a whole number from 1, or unset it."
        )
    return int(setting)


def _allocate(shape: tuple[int, ...], dtype: np.dtype[Any], offset: int) -> Array:
    """A large result starts `offset` bytes into a huge page, which spares 512 small page faults.

    Its last one is whole too, if little of that is wasted. The room before the start is never
    touched, and so takes no memory.
    """
    size = math.prod(shape) * dtype.itemsize
    if size < _HUGE_PAGE:
        return np.empty(shape, dtype)
    waste = -(offset + size) % _HUGE_PAGE
    room = _HUGE_PAGE + offset + size + (waste if waste < size // 8 else 0)
    memory = np.empty(room // dtype.itemsize, dtype)
    skip = (-memory.ctypes.data % _HUGE_PAGE + offset) // dtype.itemsize
    return memory[skip : skip + math.prod(shape)].reshape(shape)


def _broadcast(array: Array, shape: tuple[int, ...]) -> Array:
    if array.shape == shape:
        return array
    if isinstance(array, np.ma.MaskedArray):
        mask = np.broadcast_to(np.ma.getmaskarray(array), shape)
        return np.ma.MaskedArray(np.broadcast_to(array.data, shape), mask)
    return np.broadcast_to(array, shape)


def _slabs(shape: tuple[int, ...], block_size: int) -> list[Any]:
    """Indices that cut a C-ordered array into contiguous parts of at most `block_size`."""
    axis = next(i for i in range(len(shape)) if math.prod(shape[i + 1 :]) <= block_size)
    step = block_size // math.prod(shape[axis + 1 :])
    return [
        (*outer, slice(start, start + step))
        for outer in np.ndindex(*shape[:axis])
        for start in range(0, shape[axis], step)
    ]


def _run_blocks(
    function: BlockFunction, arrays: Sequence[Array], outs: list[Array], blocks: Sequence[Any]
) -> None:
    with np.errstate(all="ignore"):
        for block in blocks:
            inputs = [_plain(array[block]) for array in arrays]
            function(inputs, [out[block].reshape(-1) for out in outs])


def _needs_no_copy(array: Array) -> bool:
    return type(array) is np.ndarray and array.dtype in _FLOATS and array.flags.c_contiguous


def _plain(block: Array) -> Array:
    if isinstance(block, np.ma.MaskedArray):
        block = np.ma.filled(block.astype(np.float64), np.nan)
    if block.dtype not in _FLOATS or not block.flags.aligned:
        block = block.astype(np.float64, order="C")
    block = block.reshape(-1)
    return np.ascontiguousarray(block) if block.strides[0] else block


def _share(work: Callable[[list[Any]], None], blocks: list[Any], size: int, threads: int) -> None:
    """Work through `blocks` on this thread and the pool's. It never waits for a busy pool."""
    length = max(1, min(len(blocks) * _RUN // size, len(blocks) // threads))
    runs = deque(blocks[start : start + length] for start in range(0, len(blocks), length))

    def drain(take: Callable[[], list[Any]]) -> None:
        try:
            while True:
                try:
                    run = take()
                except IndexError:
                    return
                work(run)
        finally:
            runs.clear()  # After an error or Ctrl-C, the others stop too.

    helpers = []
    try:
        pool = _pool(os.getpid(), max(threads, thread_count()) - 1)
        for _ in range(threads - 1):
            helpers.append(pool.submit(drain, runs.pop))
    except RuntimeError:  # Python is shutting down, or may start no more threads.
        pass
    drain(runs.popleft)
    for helper in helpers:
        if not helper.cancel():
            helper.result()


@functools.cache
def _pool(process: int, workers: int) -> ThreadPoolExecutor:
    """One pool for each `process`, since threads do not survive a fork."""
    return ThreadPoolExecutor(workers, thread_name_prefix="psat")
