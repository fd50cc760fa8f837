"""A formula carried out step by step on 1-D NumPy arrays. This way can do everything."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from .._core.arrays import Array
from .formula import Formula, Loop, Value

#: For each flag whose condition held, its examples.
Flags = dict[Hashable, Array]
NO_EXAMPLES: Array = np.empty(0)
_EXAMPLES = 64


def _where(condition: Array, yes: Any, no: Any) -> Array:
    # Most conditions in a formula guard against something rare, and counting is quick.
    count = np.count_nonzero(condition)
    only = no if count == 0 else yes if count == condition.size else None
    return only if isinstance(only, np.ndarray) else np.where(condition, yes, no)


_FUNCTIONS: dict[str, Callable[..., Array]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "<": np.less,
    "<=": np.less_equal,
    "==": np.equal,
    "and": np.logical_and,
    "or": np.logical_or,
    "not": np.logical_not,
    "negative": np.negative,
    "sqrt": np.sqrt,
    "abs": np.absolute,
    "where": _where,
}


class ArrayFunction:
    """Takes an array for each input, then for each `borrowed` value. It changes none of them."""

    def __init__(self, formula: Formula, borrowed: Sequence[Value] = ()) -> None:
        self._formula, self._inputs = formula, (*formula.inputs, *borrowed)
        self._bodies = {
            step.results: ArrayFunction(step.detail.body, step.detail.borrowed)
            for step in formula.steps
            if step.operation == "repeat"
        }
        # An array is dropped after its last use, so that few are held and those stay in the cache.
        last_use = {
            x: i for i, step in enumerate(formula.steps) for x in (*step.operands, *step.results)
        }
        spent: list[list[Value]] = [[] for _ in formula.steps]
        outputs = set(formula.outputs)
        for x, i in last_use.items():
            if isinstance(x, Value) and x not in outputs:
                spent[i].append(x)
        self._steps = [
            (_FUNCTIONS.get(step.operation), *step, each)
            for step, each in zip(formula.steps, spent, strict=True)
        ]

    def __call__(self, arrays: Sequence[Array], flags: Flags) -> list[Any]:
        values: dict[Any, Any] = dict(zip(self._inputs, arrays, strict=True))
        for function, operation, operands, results, detail, spent in self._steps:
            given = map(values.get, operands, operands)  # A constant stands for itself.
            if function:
                values[results[0]] = function(*given)
            elif operation == "cubics":
                distance, rows = detail.look_up(*given)
                values.update(zip(results, (distance, *rows.T), strict=True))
            elif operation == "numpy":
                values[results[0]] = detail(*given)
            elif operation == "repeat":
                state = _repeat(detail, self._bodies[results], *given)
                values.update(zip(results, state, strict=True))
            elif detail not in flags and np.count_nonzero(condition := next(given)):
                found = next(given)[condition] if operands[1:] else NO_EXAMPLES
                flags[detail] = found[:: 1 + found.size // _EXAMPLES].copy()
            for x in spent:
                del values[x]
        return [values.get(x, x) for x in self._formula.outputs]


def _repeat(loop: Loop, body: ArrayFunction, condition: Array, *operands: Any) -> list[Array]:
    """Run the body on ever fewer values: those whose condition still holds."""
    count = len(loop.body.inputs)
    state, borrowed = list(operands[:count]), list(operands[count:])
    # For each round in which values stopped: the state of all, and the places that went on.
    narrowings = []
    for rounds_left in range(loop.most_rounds, -1, -1):
        state = [x if isinstance(x, np.ndarray) else np.full(condition.shape, x) for x in state]
        going = np.count_nonzero(condition)
        if not (going and rounds_left):
            break
        if going < condition.size:
            places = condition.nonzero()[0]
            narrowings.append((state, places))
            state, borrowed = ([x.take(places) for x in arrays] for arrays in (state, borrowed))
        condition, *state = body([*state, *borrowed], {})
    for wider, places in reversed(narrowings):
        wider = [x.copy() for x in wider]
        for whole, part in zip(wider, state, strict=True):
            whole[places] = part
        state = wider
    return state
