"""One formula, and the choice among the three ways to run it."""

import math
import threading
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from .._core.arrays import Array
from .._core.errors import PsatWarning, warn
from .._core.forks import between_forks
from .formula import Formula, Value, is_number, trace, where
from .machine_code import NoCompilerError
from .on_arrays import ArrayFunction, Flags
from .on_floats import float_function
from .on_vectors import LANES, Kernel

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
#: A kernel has no temporaries. Its blocks hold about this much work, within these sizes.
_KERNEL_WORK, _KERNEL_BLOCKS = 1 << 25, (1 << 15, 1 << 18)
#: The share of a block that may be left until the end of the call.
_FEW = 1 / 128

#: For each block that left some values: their inputs, the block's result, and their places in it.
Postponed = list[tuple[list[Array], Array, Array]]


class _Compiler:
    def __init__(self) -> None:
        self.lock = threading.Lock()
        #: What the next kernel costs besides its steps.
        self.price = _PRICE_OF_LOADING
        #: Why nothing can be compiled, once that is known.
        self.failure = ""

    def compile(self, formula: Formula, types: str) -> Kernel | None:
        """None, from now on, where llvmlite is missing or cannot work."""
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
    """`function` of so many `inputs`, ready for numbers. Threads may share it."""

    def __init__(self, function: Callable[..., Value], inputs: int) -> None:
        def with_one_nan(*values: Value) -> Value:
            # The sign and the payload of a NaN depend on the order of a processor's operands.
            result = function(*values)
            return where(is_number(result), result, math.nan)

        self.formula = trace(with_one_nan, inputs)
        self._passes, self._work = _passes(self.formula, _USUAL_ROUNDS), 0
        self._own_price = _PRICE_OF_A_STEP * _passes(self.formula, 1)
        if _needs_numpy(self.formula):
            self._own_price = math.inf
        self._on_floats: Callable[..., float] | None = None
        self._on_arrays = ArrayFunction(self.formula)
        flags = (step for step in self.formula.steps if step.operation == "flag")
        self._with_examples = {step.detail for step in flags if step.operands[1:]}
        self._kernels: dict[str, Kernel | None] = {}

    def on_floats(self, values: Sequence[float]) -> float:
        """The result for one float of each input, or NaN if it takes an array."""
        if self._passes >= _LONG_FORMULA:
            self._work += self._passes * _VALUES_IN_A_STEP
            kernel = self._is_worth_compiling() and self._kernel("d" * (len(values) + 1))
            if kernel and not math.isnan(result := kernel.at(values)):
                return result
        if self._on_floats is None:
            self._on_floats = float_function(self.formula)
        return self._on_floats(*values)

    def on_arrays(self, arrays: Sequence[Array], flags: Flags) -> Array:
        """The result for one block of 1-D arrays, through NumPy. It may be one of the inputs."""
        return self._on_arrays([x.astype(np.float64, copy=False) for x in arrays], flags)[0]

    def expect(self, size: int) -> int:
        """Count a call on `size` values, and give the size of block in which to `fill` them."""
        self._work += self._passes * (size + _VALUES_IN_A_CALL)
        if not self._is_worth_compiling():
            return ARRAY_BLOCK
        least, most = _KERNEL_BLOCKS
        return max(least, min(_KERNEL_WORK // self._passes, most))

    def fill(self, blocks: Sequence[Array], out: Array, flags: Flags, later: Postponed) -> None:
        """The result for one block of `map_blocks`, but for a few values that `finish` will do."""
        kernel = None
        if out.size >= LANES and self._is_worth_compiling():
            kernel = self._kernel("".join([x.dtype.char for x in (*blocks, out)]))
        if kernel is None:
            self._with_numpy(blocks, out, flags)
            return
        left, flagged = kernel(blocks, out)
        for key in flagged:
            self._take_flag(key, blocks, flags)
        if left.size > out.size * _FEW:
            # Many misses are a sign that cells are not yet fitted, which this will see to.
            for start in range(0, left.size, ARRAY_BLOCK):
                places = left[start : start + ARRAY_BLOCK]
                out[places] = self.on_arrays([x[places] for x in blocks], flags)
        elif left.size:
            later.append(([x[left] for x in blocks], out, left))

    def finish(self, later: Postponed, flags: Flags) -> None:
        """Do what the blocks left in one go, since NumPy's calls cost more than so few values."""
        if later:
            inputs = [np.concatenate(x) for x in zip(*(each[0] for each in later), strict=True)]
            results = np.empty(inputs[0].size)
            with np.errstate(all="ignore"):
                self._with_numpy(inputs, results, flags)
                while later:
                    _, out, places = later.pop()
                    results, out[places] = results[: -places.size], results[-places.size :]

    def _take_flag(self, key: Hashable, blocks: Sequence[Array], flags: Flags) -> None:
        """Where a flag has examples, NumPy finds them, so that they are as good as ever."""
        if key not in self._with_examples:
            flags.setdefault(key, np.empty(0))
        for start in range(0, blocks[0].size, ARRAY_BLOCK):
            if key in flags:
                break
            self.on_arrays([x[start : start + ARRAY_BLOCK] for x in blocks], flags)

    def _with_numpy(self, blocks: Sequence[Array], out: Array, flags: Flags) -> None:
        for start in range(0, out.size, ARRAY_BLOCK):
            part = slice(start, start + ARRAY_BLOCK)
            out[part] = self.on_arrays([x[part] for x in blocks], flags)

    def _is_worth_compiling(self) -> bool:
        return self._work >= compiler.price + self._own_price

    def _kernel(self, types: str) -> Kernel | None:
        if types not in self._kernels:
            self._compile(types)
        return self._kernels[types]

    @between_forks
    def _compile(self, types: str) -> None:
        try:
            with compiler.lock:
                if types not in self._kernels:
                    self._kernels[types] = compiler.compile(self.formula, types)
        except Exception as error:
            self._kernels[types] = None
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


def _passes(formula: Formula, rounds: int) -> int:
    """Roughly how many passes NumPy makes for each value, if loops run so many `rounds`."""
    passes = 0
    for operation, operands, results, detail in formula.steps:
        if operation == "repeat":
            passes += min(detail.most_rounds, rounds) * _passes(detail.body, rounds) + len(operands)
        else:
            passes += 2 * len(results) if operation == "cubics" else 1
    return passes
