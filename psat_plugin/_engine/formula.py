"""How a calculation is written: a plain function of `Value` objects, called once to record it.

A `Value` holds no number. Its operators add a `Step` to a list, which is later carried out on
floats, on arrays or as machine code. Every step is exact or one correctly rounded operation of
IEEE 754, so all three give the same bits.

Python's ``if`` and ``for`` are thus for settings. What depends on the numbers takes `where`,
`choose` or `repeat`. A comparison with NaN is false.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

from .._core.arrays import Array

Number: TypeAlias = "Value | float"
#: For arithmetic that serves a formula and plain arrays alike.
Numbers = TypeVar("Numbers", "Value", Array)


def _operator(operation: str, reflected: bool = False) -> Callable[[Value, Number], Value]:
    def method(self: Value, other: Number) -> Value:
        return record(operation, (other, self) if reflected else (self, other))[0]

    return method


class Value:
    """A number in a formula, or the truth of a comparison."""

    __array_ufunc__ = None  # So that a NumPy scalar on the left leaves the operation to us.

    def __init__(self, recorder: _Recorder) -> None:
        recorder.count += 1
        self.recorder, self.name = recorder, f"v{recorder.count}"

    __add__, __radd__ = _operator("+"), _operator("+", reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", reflected=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", reflected=True)
    __lt__, __gt__ = _operator("<"), _operator("<", reflected=True)
    __le__, __ge__ = _operator("<="), _operator("<=", reflected=True)
    __and__, __or__ = _operator("and"), _operator("or")

    def __invert__(self) -> Value:
        return record("not", (self,))[0]

    def __abs__(self) -> Value:
        return record("abs", (self,))[0]

    def __bool__(self) -> bool:
        raise TypeError("A Value has no number yet. Use where, choose or repeat.")


class Step(NamedTuple):
    operation: str
    operands: tuple[Number, ...]
    results: tuple[Value, ...]
    #: The table of "cubics", the key of "flag", or the `Loop` of "repeat".
    detail: Any


class Formula(NamedTuple):
    inputs: tuple[Value, ...]
    steps: tuple[Step, ...]
    outputs: tuple[Number, ...]


class Loop(NamedTuple):
    """The operands of its step are the first condition, the first state and `borrowed`."""

    #: From the state to the next condition and the next state.
    body: Formula
    #: The values from outside that the body reads.
    borrowed: tuple[Value, ...]
    most_rounds: int


class _Recorder:
    def __init__(self) -> None:
        self.count = 0
        self.steps: list[Step] = []
        #: What has been worked out already, so that asking twice costs nothing.
        self.known: dict[Hashable, tuple[Value, ...]] = {}

    def formula(self, function: Callable[..., Sequence[Number]], inputs: int) -> Formula:
        outer = self.steps, self.known
        self.steps, self.known = [], dict(self.known)
        values = tuple(Value(self) for _ in range(inputs))
        outputs = tuple(function(*values))
        formula = Formula(values, tuple(self.steps), outputs)
        self.steps, self.known = outer
        return formula


def trace(function: Callable[..., Value], inputs: int) -> Formula:
    """Record `function` of so many `inputs`."""
    return _Recorder().formula(lambda *values: [function(*values)], inputs)


def record(
    operation: str, operands: Sequence[Number], results: int = 1, detail: Hashable = None
) -> tuple[Value, ...]:
    operands = tuple(x if isinstance(x, Value) else float(x) for x in operands)
    recorder = next(x.recorder for x in operands if isinstance(x, Value))
    key = (operation, operands, detail)
    if key not in recorder.known:
        recorder.known[key] = tuple(Value(recorder) for _ in range(results))
        recorder.steps.append(Step(operation, operands, recorder.known[key], detail))
    return recorder.known[key]


def where(condition: Value, yes: Number, no: Number) -> Value:
    return record("where", (condition, yes, no))[0]


def either(condition: Value, yes: Sequence[Number], no: Sequence[Number]) -> tuple[Value, ...]:
    """`where` for several numbers at once."""
    return tuple(where(condition, *pair) for pair in zip(yes, no, strict=True))


def flag(key: Hashable, condition: Value, example: Value | None = None) -> None:
    """Tell the caller if `condition` ever holds, with a few values of `example` from there."""
    record("flag", (condition,) if example is None else (condition, example), 0, key)


def repeat(
    condition: Value,
    advance: Callable[..., Sequence[Number]],
    state: Sequence[Number],
    most_rounds: int,
) -> tuple[Value, ...]:
    """The last `state` of a loop: ``while condition: condition, *state = advance(*state)``.

    Each value stops by itself, so its result never depends on its neighbours in an array.
    """
    body = condition.recorder.formula(advance, len(state))
    if any(step.operation == "flag" for step in body.steps):
        raise TypeError("A flag cannot be made in a loop or a branch. Make it before or after.")
    own = {*body.inputs, *(value for step in body.steps for value in step.results)}
    read = (*(x for step in body.steps for x in step.operands), *body.outputs)
    borrowed = tuple(dict.fromkeys(x for x in read if isinstance(x, Value) and x not in own))
    loop = Loop(body, borrowed, most_rounds)
    return record("repeat", (condition, *state, *borrowed), len(state), loop)


def when(
    condition: Value, branch: Callable[[], Sequence[Number]], otherwise: Sequence[Number]
) -> tuple[Value, ...]:
    """Like `where`, but `branch` is worked out only where the condition holds."""
    return repeat(condition, lambda *_: (condition, *branch()), otherwise, 1)


def choose(
    condition: Value,
    yes: Callable[[], Sequence[Number]],
    no: Callable[[], Sequence[Number]],
    results: int = 1,
) -> tuple[Value, ...]:
    """The results of one of two branches. The other is not worked out."""
    return when(condition, yes, when(~condition, no, [math.nan] * results))


def is_number(x: Value) -> Value:
    """False for NaN alone."""
    return x <= x


def at_least(x: Value, bound: Number) -> Value:
    """The greater of the two. Where `x` is NaN, so is the result."""
    return where(x < bound, bound, x)


def at_most(x: Value, bound: Number) -> Value:
    return where(x > bound, bound, x)


def clip(x: Value, low: Number, high: Number) -> Value:
    return at_most(at_least(x, low), high)


def horner(x: Numbers, coefficients: Sequence[Any]) -> Numbers:
    """A polynomial of degree one or more, with the constant term first."""
    result: Numbers = x * coefficients[-1] + coefficients[-2]
    for coefficient in reversed(coefficients[:-2]):
        result = result * x + coefficient
    return result
