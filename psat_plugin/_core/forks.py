"""A fork waits for what other threads are loading for us.

A child has only the thread that forked. It would hang on any lock that another thread held, such
as Python's lock on a module that was half imported.
"""

import functools
import os
import sys
import threading
import time
from collections.abc import Callable
from types import FrameType
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
#: In seconds. The other thread may itself be waiting for the one that forks.
_PATIENCE, _PAUSE = 30.0, 0.002
#: A fork holds it, so that nothing can begin after the fork has found that nothing is under way.
_turnstile = threading.RLock()


def between_forks(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """For a function that takes a lock or imports. Threads may run it side by side."""

    @functools.wraps(function)
    def guarded(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        with _turnstile:
            pass
        return function(*arguments, **keywords)

    return guarded


_GUARDED = between_forks(print).__code__
#: Python 3.11 holds a lock in this, one for all the objects of a class.
_CACHED_PROPERTY = functools.cached_property.__get__.__code__


def _is_busy(frame: FrameType | None) -> bool:
    """Whether this stack is in a guarded function, or in any import that our code led to."""
    holds_lock = False
    while frame:
        code, module = frame.f_code, str(frame.f_globals.get("__name__"))
        is_import = code.co_name == "<module>" or "importlib._bootstrap" in code.co_filename
        holds_lock = holds_lock or is_import or code is _GUARDED or code is _CACHED_PROPERTY
        if holds_lock and module.partition(".")[0] == "psat_plugin":
            return True
        frame = frame.f_back
    return False


def _others_are_busy() -> bool:
    stacks = sys._current_frames()
    del stacks[threading.get_ident()]
    return any(map(_is_busy, stacks.values()))


def _wait_for_other_threads() -> None:
    deadline = time.monotonic() + _PATIENCE
    _turnstile.acquire()
    while _others_are_busy() and time.monotonic() < deadline:
        _turnstile.release()
        time.sleep(_PAUSE)
        _turnstile.acquire()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(
        before=_wait_for_other_threads,
        after_in_parent=_turnstile.release,
        after_in_child=_turnstile.release,
    )
