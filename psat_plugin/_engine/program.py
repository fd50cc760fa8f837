"""One formula, and the choice among the three ways to run it."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core.arrays import Array
from .._core.errors import PsatWarning, warn
from .._core.forks import between_forks
from .formula import Formula, Value, is_number, trace, where
from .on_arrays import NO_EXAMPLES, ArrayFunction, Flags

if TYPE_CHECKING:  # A first call on an array needs neither of the other two ways.
    from .on_floats import FloatFunction
    from .on_vectors import Kernel

# Work is counted in passes: one step of NumPy's over one value. A formula is compiled once it has
# cost about as much work as compiling would, the call at hand included. So a single small call
# never waits for LLVM, and no series of calls loses much more than that wait.

#: About what it takes to load LLVM, and then to compile each step of a formula.
_PRICE_OF_LOADING, _PRICE_OF_A_STEP = 1.5e8, 5e5
#: A loop is taken to run this often.
_USUAL_ROUNDS = 3
#: A call of NumPy's costs as much as this many values, whatever its size.
_VALUES_IN_A_CALL = 2000
#: A step of Python's on one float costs as much as this many values.
_VALUES_IN_A_STEP = 25
#: With fewer passes than this, Python is done with one float before a kernel could be called.
_LONG_FORMULA = 1000
#: Small enough for NumPy's temporaries to stay in the processor's cache.
ARRAY_BLOCK = 3 << 13
#: NumPy's calls on such a block are so short that threads mostly wait for the GIL. On fewer values
#: than this, a further thread does not earn back its start and its own temporaries.
_ARRAY_SHARE = 1 << 20
#: A kernel has no temporaries. Its blocks hold about this much work, within these sizes.
_KERNEL_WORK, _KERNEL_BLOCKS = 1 << 25, (1 << 15, 1 << 18)
#: The share of a block that may be left until the end of the call.
_FEW = 1 / 128

#: For each block that left some values: their inputs, the block's results, and their places there.
Postponed = list[tuple[list[Array], Sequence[Array], Array]]


class _Compiler:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        #: What the next kernel costs besides its steps.
        self.price = _PRICE_OF_LOADING
        #: Why nothing can be compiled, once that is known.
        self.failure = ""

    def compile(self, formula: Formula, types: str) -> Kernel | None:
        """None, from now on, where llvmlite is missing or cannot work."""
        from .machine_code import NoCompilerError
        from .on_vectors import Kernel

        if not self.failure:
            try:
                kernel = Kernel(formula, types)
            except NoCompilerError as error:
                self.price, self.failure = math.inf, str(error)
            else:
                self.price = min(self.price, 0.0)
                return kernel
        return None


compiler = _Compiler()


class Program:
    """`function` of so many `inputs`, ready for numbers. Threads may share it.

    The function gives one result, or a sequence of them. Those are worked out in one pass, and each
    has the bits that it would have in a program of its own.
    """

    def __init__(self, function: Callable[..., Value | Sequence[Value]], inputs: int) -> None:
        def with_one_nan(*values: Value) -> list[Value]:
            # The sign and the payload of a NaN depend on the order of a processor's operands.
            given = function(*values)
            results = [given] if isinstance(given, Value) else given
            return [where(is_number(x), x, math.nan) for x in results]

        self.formula = trace(with_one_nan, inputs)
        self._passes, self._work = _passes(self.formula, _USUAL_ROUNDS), 0
        self._own_price = _PRICE_OF_A_STEP * _passes(self.formula, 1)
        if _needs_numpy(self.formula):
            self._own_price = math.inf
        self._on_floats: FloatFunction | None = None
        self._on_arrays = ArrayFunction(self.formula)
        flags = (step for step in self.formula.steps if step.operation == "flag")
        self._with_examples = {step.detail for step in flags if step.operands[1:]}
        #: By their types, and by whether they raise flags or leave flagged values to NumPy.
        self._kernels: dict[tuple[str, bool], Kernel | None] = {}
        self._flags_are_common = False

    def on_floats(self, values: Sequence[float]) -> tuple[float, ...] | None:
        """The results for one float of each input. None if they raise an error or a flag."""
        if self._passes >= _LONG_FORMULA and (results := self._by_kernel(values)):
            return results
        return (self._on_floats or self._write_for_floats())(values)

    def on_arrays(self, arrays: Sequence[Array], flags: Flags) -> list[Array]:
        """The results for one block of 1-D arrays, through NumPy. They may be among the inputs."""
        return self._on_arrays([x.astype(np.float64, copy=False) for x in arrays], flags)

    def expect(self, size: int) -> int:
        """Count a call on `size` values, and give the size of block in which to `fill` them."""
        self._work += self._passes * (size + _VALUES_IN_A_CALL)
        if not self._is_worth_compiling():
            return ARRAY_BLOCK
        least, most = _KERNEL_BLOCKS
        return max(least, min(_KERNEL_WORK // self._passes, most))

    @property
    def least_share(self) -> int:
        """The fewest values that are worth a thread, once the call has been counted."""
        return 0 if self._is_worth_compiling() else _ARRAY_SHARE

    def fill(
        self, blocks: Sequence[Array], outs: Sequence[Array], flags: Flags, later: Postponed
    ) -> None:
        """The results for one block of `map_blocks`, but for a few values that `finish` will do."""
        if len(outs) != len(self.formula.outputs):  # A kernel would write where it must not.
            raise ValueError(f"There are {len(self.formula.outputs)} results, not {len(outs)}.")
        size, kernel = outs[0].size, None
        if self._is_worth_compiling():
            types = [
                x.dtype.char if x.strides[0] else x.dtype.char.upper() for x in (*blocks, *outs)
            ]
            kernel = self._kernel("".join(types), self._flags_are_common)
        if kernel is None or size < kernel.lanes:
            self._with_numpy(blocks, outs, _parts(size), flags)
            return
        left, flagged = kernel(blocks, outs)
        if left.size > size * _FEW:
            # So many are a sign of flags, or of cells that are yet to be fitted.
            found: Flags = {}
            self._with_numpy(blocks, outs, [left[part] for part in _parts(left.size)], found)
            self._flags_are_common |= bool(found)
            flagged += found
        elif left.size:
            later.append(([x[left] for x in blocks], outs, left))
        for key in flagged:
            self._take_flag(key, blocks, flags)

    def finish(self, later: Postponed, flags: Flags) -> None:
        """Do what the blocks left in one go, since NumPy's calls cost more than so few values."""
        if later:
            inputs = [np.concatenate(x) for x in zip(*(each[0] for each in later), strict=True)]
            end = inputs[0].size
            results = list(np.empty((len(self.formula.outputs), end)))
            with np.errstate(all="ignore"):
                self._with_numpy(inputs, results, _parts(end), flags)
                while later:
                    _, outs, places = later.pop()
                    for out, result in zip(outs, results, strict=True):
                        out[places] = result[end - places.size : end]
                    end -= places.size

    def _write_for_floats(self) -> FloatFunction:
        """Not before it is needed, since most programs never see a float."""
        from .on_floats import float_function
        from .unflagged import unflagged

        self._on_floats = float_function(unflagged(self.formula))
        return self._on_floats

    def _by_kernel(self, values: Sequence[float]) -> tuple[float, ...] | None:
        """None leaves it to Python's floats, which can do a missed cell."""
        self._work += self._passes * _VALUES_IN_A_STEP
        types = "d" * (len(values) + len(self.formula.outputs))
        kernel = self._is_worth_compiling() and self._kernel(types, False)
        return kernel.at(values) if kernel else None

    def _take_flag(self, key: Hashable, blocks: Sequence[Array], flags: Flags) -> None:
        """Where a flag has examples, NumPy finds them, so that they are as good as ever."""
        if key not in self._with_examples:
            flags.setdefault(key, NO_EXAMPLES)
            return
        for part in _parts(blocks[0].size):
            if key in flags:
                break
            self.on_arrays([x[part] for x in blocks], flags)

    def _with_numpy(
        self, blocks: Sequence[Array], outs: Sequence[Array], parts: Iterable[Any], flags: Flags
    ) -> None:
        for part in parts:
            results = self.on_arrays([x[part] for x in blocks], flags)
            for out, result in zip(outs, results, strict=True):
                out[part] = result

    def _is_worth_compiling(self) -> bool:
        return self._work >= compiler.price + self._own_price

    def _kernel(self, types: str, raises_flags: bool) -> Kernel | None:
        if (key := (types, raises_flags)) not in self._kernels:
            self._compile(*key)
        return self._kernels[key]

    @between_forks
    def _compile(self, types: str, raises_flags: bool) -> None:
        from .unflagged import unflagged

        formula = self.formula if raises_flags else unflagged(self.formula)
        key = types, raises_flags
        try:
            with compiler.lock:
                if key not in self._kernels:
                    self._kernels[key] = compiler.compile(formula, types)
        except Exception as error:
            self._kernels[key] = None
            warn(
                PsatWarning(
                    "A calculation could not be compiled, so NumPy does it: the numbers are the "
                    "same, but come more slowly. Please report this with your version of llvmlite. "
                    f"{type(error).__name__}: {error}"
                )
            )


def _needs_numpy(formula: Formula) -> bool:
    return any(
        operation == "numpy" or (operation == "repeat" and _needs_numpy(detail.body))
        for operation, _, _, detail in formula.steps
    )


def _parts(size: int) -> list[slice]:
    return [slice(start, start + ARRAY_BLOCK) for start in range(0, size, ARRAY_BLOCK)]


def _passes(formula: Formula, rounds: int) -> int:
    """Roughly how many passes NumPy makes for each value, if loops run so many `rounds`."""
    passes = 0
    for operation, operands, results, detail in formula.steps:
        if operation == "repeat":
            passes += min(detail.most_rounds, rounds) * _passes(detail.body, rounds) + len(operands)
        else:
            passes += 2 * len(results) if operation == "cubics" else 1
    return passes
