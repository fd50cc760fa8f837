"""When to pay for numba's start, which takes as long as NumPy needs for some 10⁷ values."""

import os
import threading
from collections.abc import Callable

Kernel = Callable[..., tuple[int, float, float]]

#: A job of this many values is a sign of more to come.
_LARGE_JOB = 1_000_000
#: So is this many in smaller jobs, such as dask's chunks.
_MANY_VALUES = 5_000_000

_lock = threading.Lock()
_kernel: Kernel | None = None
_tried = False
_values_seen = 0

if hasattr(os, "register_at_fork"):
    # A child forked in mid-compilation would inherit numba's locks, held by nobody.
    os.register_at_fork(
        before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_lock.release
    )


def announce(size: int) -> None:
    """Note a job of `size` values, and load the kernel once the work is worth it."""
    global _kernel, _tried, _values_seen
    if _tried:
        return
    _values_seen += size
    if size >= _LARGE_JOB or _values_seen >= _MANY_VALUES:
        with _lock:
            if not _tried:
                from .kernel import compile_kernel

                _kernel = compile_kernel()
                _tried = True


def kernel_if_loaded() -> Kernel | None:
    return _kernel
