"""The options that hold for every call, until `set_options` changes them."""

import dis
import sys
import threading
import weakref
from collections.abc import Callable
from contextvars import ContextVar
from types import FrameType
from typing import Any, Literal, NamedTuple, cast

from .errors import ArgumentError, did_you_mean, listed
from .forks import between_forks

Policy = Literal["customary", "warn", "extrapolate", "nan", "raise"]
POLICIES = ("customary", "warn", "extrapolate", "nan", "raise")


class _Unset(str):
    """Reads as the usual policy in a signature, but can be told from one that was passed."""


class _Private(str):
    """A policy that users cannot name."""


#: The default of ``out_of_range=``, which stands for the policy that is set at the time.
AS_SET = cast(Policy, _Unset("customary"))
#: For a call that repeats one whose faults were told: it extrapolates, and says nothing at all.
SILENT = cast(Policy, _Private("silent"))
_AT_FIRST = {"out_of_range": "customary", "scale_coordinate": True, "threads": None}


class _Change(NamedTuple):
    value: Any
    #: Gives the `set_options` that made it. While that lives, it may yet take the change back.
    maker: Callable[[], object] = lambda: None


#: For each option that the process or a block has set, its changes. The last one holds.
_Layer = dict[str, list[_Change]]


class _Block:
    def __init__(self, maker: object, layer: _Layer, leader: threading.Thread | None) -> None:
        self.maker, self.layer = maker, layer
        #: The main thread, if it entered the block. Other threads then follow it.
        self.leader = leader


class _Settings(dict[str, Any]):
    """The options as they hold for the reader. Those that an open block names are looked for."""

    @between_forks
    def __missing__(self, name: str) -> Any:
        with _lock:
            return _layer_with(name)[name][-1].value


SETTINGS = _Settings(_AT_FIRST)
_lock = threading.RLock()
_process: _Layer = {name: [_Change(value)] for name, value in _AT_FIRST.items()}
_open_blocks: list[_Block] = []
#: Those that this thread or asyncio task has entered or inherited. Some may have ended since.
_own_blocks: ContextVar[tuple[_Block, ...]] = ContextVar("psat_plugin.set_options", default=())


def _layer_with(name: str) -> _Layer:
    """The innermost block of our own that names it, or else the main thread's, or the process."""
    here = threading.current_thread()
    followed = [block for block in _open_blocks if block.leader not in (None, here)]
    blocks = reversed([*followed, *_own_open_blocks()])
    return next((block.layer for block in blocks if name in block.layer), _process)


def _own_open_blocks() -> list[_Block]:
    return [block for block in _own_blocks.get() if block in _open_blocks]


def _publish() -> None:
    for name, changes in _process.items():
        if any(name in block.layer for block in _open_blocks):
            SETTINGS.pop(name, None)
        else:
            SETTINGS[name] = changes[-1].value


def checked_policy(policy: str) -> str:
    if type(policy) is _Unset:
        return SETTINGS["out_of_range"]
    if policy not in POLICIES and policy is not SILENT:
        raise ArgumentError(f"out_of_range must be {listed(POLICIES, 'or')}, not {policy!r}.")
    return policy


class set_options:
    """Change defaults for the whole process, or with ``with`` for one block.

    A block holds for the thread or asyncio task that enters it. Other threads follow the main
    thread's blocks, for each option that no block of their own names.

    No option changes a formulation or a phase, so none changes a number that is given.

    Parameters
    ----------
    out_of_range : {"customary", "warn", "extrapolate", "nan", "raise"}
        The policy of calls that do not name one. See `psat`. At first it is ``"customary"``.
    scale_coordinate : bool
        Whether a result gets the scalar coordinate ``temperature_scale``. At first it does. That
        coordinate gets in the way of ``to_zarr(region=)`` and ``to_dataframe().resample()``. The
        attribute ``reference_scale`` is written either way.
    threads : int or None
        The most threads for one large array. None, as at first, stands for the environment
        variable ``PSAT_NUM_THREADS``, or else for the cores available, up to 8.

    Examples
    --------
    >>> from psat_plugin import psat
    >>> with set_options(out_of_range="nan"):
    ...     psat(-20, units="degC")
    nan
    """

    def __init__(self, **options: Any) -> None:
        for name, value in options.items():
            _check(name, value)
        self._options = options
        if not _heads_a_block(sys._getframe(1)):
            self._apply()

    @between_forks
    def __enter__(self) -> None:
        here = threading.current_thread()
        layer = {name: [_Change(value)] for name, value in self._options.items()}
        block = _Block(self, layer, here if here is threading.main_thread() else None)
        with _lock:
            self._take_back()  # As for ``ExitStack.enter_context(set_options(...))``.
            _own_blocks.set((*_own_open_blocks(), block))
            _open_blocks.append(block)
            _publish()

    @between_forks
    def __exit__(self, *_: object) -> None:
        with _lock:
            self._take_back()
            # A block in a generator may end in another thread or task than it began in.
            if mine := [b for b in (*_open_blocks, *_own_open_blocks()) if b.maker is self]:
                _open_blocks.remove(mine[-1])
            _publish()

    @between_forks
    def _apply(self) -> None:
        """Within a block that names an option, the change ends with that block."""
        with _lock:
            for name, value in self._options.items():
                changes = _layer_with(name)[name]
                del changes[: max(i for i, each in enumerate(changes) if each.maker() is None)]
                changes.append(_Change(value, weakref.ref(self)))
            _publish()

    def _take_back(self) -> None:
        for layer in (_process, *(block.layer for block in _open_blocks)):
            for changes in layer.values():
                changes[:] = [each for each in changes if each.maker() is not self]


def _heads_a_block(caller: FrameType) -> bool:
    """Whether the call at hand stands in a ``with`` statement.

    If not known to, it must set the process, and other threads may see that until it is entered.
    """
    following = (dis.opname[code] for code in caller.f_code.co_code[caller.f_lasti + 2 :: 2])
    step = next((name for name in following if name not in ("CACHE", "COPY")), None)
    return step in ("BEFORE_WITH", "LOAD_SPECIAL")  # The second is Python 3.14's.


def _check(name: str, value: Any) -> None:
    if name not in _AT_FIRST:
        raise ArgumentError(
            f"There is no option {name!r} to set, only {listed(_AT_FIRST)}."
            f"{did_you_mean(name, _AT_FIRST)}"
        )
    if name == "out_of_range":
        checked_policy(value)
    elif name == "scale_coordinate" and not isinstance(value, bool):
        raise ArgumentError(f"scale_coordinate must be True or False, not {value!r}.")
    elif name == "threads" and value is not None:
        is_count = hasattr(value, "__index__") and not isinstance(value, bool)
        if not is_count or value < 1:
            raise ArgumentError(f"threads must be a whole number from 1, or None, not {value!r}.")
