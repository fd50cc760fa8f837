"""How a calculation is written: a plain function of `Value` objects, called once to record it.

A `Value` holds no number. Its operators add a `Step` to a list, which is later carried out on
floats, on arrays or as machine code. Every step is exact or one correctly rounded operation of
IEEE 754, so all three give the same bits.

Python's ``if`` and ``for`` are thus for settings. What depends on the numbers takes `where`,
`choose` or `repeat`. A comparison with NaN is false, except for ``!=``. A comparison gives a truth,
which takes ``&``, ``|`` and ``~`` and cannot stand for a number.
"""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple, NoReturn, TypeAlias, TypeVar

from .._core.arrays import Array

Number: TypeAlias = "Value | float"
#: For arithmetic that serves a formula and plain arrays alike.
Numbers = TypeVar("Numbers", "Value", Array)

_GIVE_A_TRUTH = ("<", "<=", "==", "and", "or", "not")
#: How many of an operation's first operands are truths. The others are numbers.
_TRUTHS_TAKEN = {"and": 2, "or": 2, "not": 1, "where": 1, "flag": 1}
_ONLY_WHOLE_POWERS = "An exponent must be a fixed whole number. Use sqrt, exp or a CubicTable."


def _operator(operation: str, reflected: bool = False) -> Callable[[Value, Number], Value]:
    def method(self: Value, other: Number) -> Value:
        return record(operation, (other, self) if reflected else (self, other))[0]

    return method


class Value:
    """A number in a formula, or the truth of a comparison.

    Its ``==`` is a step like any other. So look for a Value in a set or a dict, which go by its
    identity, and never in a list or a tuple.
    """

    __array_ufunc__ = None  # So that a NumPy scalar on the left leaves the operation to us.
    __hash__ = object.__hash__

    def __init__(self, recorder: _Recorder, is_truth: bool = False) -> None:
        recorder.count += 1
        self.recorder, self.name, self.is_truth = recorder, f"v{recorder.count}", is_truth

    __add__, __radd__ = _operator("+"), _operator("+", reflected=True)
    __sub__, __rsub__ = _operator("-"), _operator("-", reflected=True)
    __mul__, __rmul__ = _operator("*"), _operator("*", reflected=True)
    __truediv__, __rtruediv__ = _operator("/"), _operator("/", reflected=True)
    __lt__, __gt__ = _operator("<"), _operator("<", reflected=True)
    __le__, __ge__ = _operator("<="), _operator("<=", reflected=True)
    __and__, __or__ = _operator("and"), _operator("or")

    def __eq__(self, other: Number) -> Value:  # type: ignore[override]
        return record("==", (self, other))[0]

    def __ne__(self, other: Number) -> Value:  # type: ignore[override]
        return ~(self == other)

    def __neg__(self) -> Value:
        return record("negative", (self,))[0]

    def __pow__(self, exponent: int) -> Value:
        """A whole power, by squaring: ``x**3`` is ``x * x * x``, and ``x**-2`` is ``1 / (x * x)``.

        ``x**0`` is ``constant(1, like=x)``.
        """
        if not (isinstance(exponent, numbers.Real) and float(exponent).is_integer()):
            raise TypeError(_ONLY_WHOLE_POWERS)
        if exponent < 0:
            return 1 / self**-exponent
        if exponent < 2:
            return self if exponent else constant(1, like=self)
        root = self ** (exponent // 2)
        return root * root * self if exponent % 2 else root * root

    def __rpow__(self, base: float) -> NoReturn:
        raise TypeError(_ONLY_WHOLE_POWERS)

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
    #: The table of "cubics", the key of "flag", the function of "numpy", or the `Loop` of "repeat".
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


def trace(function: Callable[..., Sequence[Value]], inputs: int) -> Formula:
    """Record `function` of so many `inputs`."""
    formula = _Recorder().formula(function, inputs)
    _check_kinds("a result", formula.outputs, truths=0)
    return formula


def record(
    operation: str, operands: Sequence[Number], results: int = 1, detail: Hashable = None
) -> tuple[Value, ...]:
    operands = tuple(x if isinstance(x, Value) else float(x) for x in operands)
    recorders = {x.recorder for x in operands if isinstance(x, Value)}
    if len(recorders) != 1:
        raise TypeError(f"{operation!r} needs a Value, and all its Values from one formula.")
    (recorder,) = recorders
    if operation != "repeat":  # Which checks its own, since it may borrow either kind.
        _check_kinds(repr(operation), operands, _TRUTHS_TAKEN.get(operation, 0))
    # As text, since 0.0 equals -0.0.
    key = (operation, *(x.name if isinstance(x, Value) else x.hex() for x in operands), detail)
    if key not in recorder.known:
        is_truth = operation in _GIVE_A_TRUTH
        recorder.known[key] = tuple(Value(recorder, is_truth) for _ in range(results))
        recorder.steps.append(Step(operation, operands, recorder.known[key], detail))
    return recorder.known[key]


def _check_kinds(user: str, operands: Sequence[Number], truths: int) -> None:
    """Python, NumPy and LLVM each make something else of a truth for a number, or the reverse."""
    for i, x in enumerate(operands):
        is_truth = isinstance(x, Value) and x.is_truth
        if is_truth and i >= truths:
            raise TypeError(f"{user} needs a number, not a comparison. Use where(it, 1, 0).")
        if i < truths and not is_truth:
            raise TypeError(f"{user} needs a comparison of Values, not a number or a bool.")


def constant(number: Number, *, like: Value) -> Value:
    """`number` as a Value, which is NaN where `like` is NaN or infinite."""
    return 0 * like + number


def nan_where(x: Value, other: Number) -> Value:
    """`x`, but NaN where `other` is NaN or infinite."""
    return x + 0 * other


def sqrt(x: Value) -> Value:
    """The square root, correctly rounded. It is NaN below zero."""
    return record("sqrt", (x,))[0]


def through_numpy(function: Callable[..., Array], *values: Value) -> Value:
    """`function` of 1-D arrays, for what neither arithmetic nor a table gives exactly.

    A formula with such a step is never compiled.
    """
    return record("numpy", values, 1, function)[0]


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
    for each in ((condition, *state), body.outputs):
        _check_kinds("a loop or a branch", each, truths=1)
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
