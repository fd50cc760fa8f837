"""A formula as the text of a Python function of floats, which spares a call for each step."""

import functools
import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from .cubics import CubicTable
from .formula import Formula, Number, Value

_INFIXES = ("+", "-", "*", "/", "<", "<=", "==", "and", "or")
_EXPRESSIONS = {
    **{sign: f"({{0}} {sign} {{1}})" for sign in _INFIXES},
    "negative": "(-{0})",
    "sqrt": "sqrt({0})",
    "not": "(not {0})",
    "abs": "abs({0})",
    "where": "({1} if {0} else {2})",
}
#: Python's parser takes only so many nested brackets, and a text this long has far fewer.
_LONGEST_EXPRESSION = 400

#: From the inputs to the results.
FloatFunction = Callable[[Sequence[float]], tuple[float, ...] | None]


class _Rows(dict[float, tuple[float, ...]]):
    """The rows of a table that have been asked for, by the start of their cell."""

    def __init__(self, table: CubicTable) -> None:
        self._table = table
        # Numbers that miss their cell are often the same few, such as the triple point.
        self.missed = functools.lru_cache(maxsize=64)(self._from_equation)

    def __missing__(self, start: float) -> tuple[float, ...]:
        row = tuple(self._table.row_from(start))
        if math.isnan(row[0]):
            raise KeyError(start)
        self[start] = row
        return row

    def _from_equation(self, x: float) -> tuple[float, ...]:
        """The distance and the row, as an array would get them."""
        if math.isnan(x):
            return (x,) * (1 + self._table.width)
        with np.errstate(all="ignore"):
            distance, rows = self._table.look_up(np.array([x]))
        return distance.item(), *rows[0].tolist()


def float_function(formula: Formula) -> FloatFunction:
    """It gives None for 1 / 0, sqrt(-1), a step through NumPy, and "leave". It takes no flags."""
    writer = _Writer()
    lines = [
        "def function(inputs):",
        f"    {writer.listed(formula.inputs)}, = inputs",
        "    try:",
        *(f"        {line}" for line in writer.lines(formula)),
        f"        return {writer.listed(formula.outputs)},",
        "    except (ValueError, ZeroDivisionError):",
        "        return None",
    ]
    names: dict[str, Any] = {"nan": math.nan, "inf": math.inf, "ulp": math.ulp, "sqrt": math.sqrt}
    names |= {name: _Rows(table) for table, name in writer.tables.items()}
    # The text holds only our own names and numbers, never anything that a user wrote.
    exec(compile("\n".join(lines), "<formula>", "exec"), names)
    return names["function"]


class _Writer:
    def __init__(self) -> None:
        self.tables: dict[CubicTable, str] = {}
        #: A value that is read only once gets no variable. This is the text that stands for it.
        self._texts: dict[Value, str] = {}

    def lines(self, formula: Formula) -> Iterator[str]:
        reads = Counter(x for step in formula.steps for x in step.operands)
        reads.update(formula.outputs)
        for operation, operands, _, detail in formula.steps:
            if operation in ("cubics", "repeat"):  # These read theirs again and again.
                reads.update(operands if operation == "cubics" else detail.borrowed)

        for operation, operands, results, detail in formula.steps:
            if operation == "cubics":
                x, (distance, *row) = self._text(operands[0]), results
                rows = self.tables.setdefault(detail, f"rows{len(self.tables)}")
                yield f"{distance.name} = {x} % (ulp({x}) * {2.0**detail.shift})"
                yield f"try: {self.listed(row)} = {rows}[{x} - {distance.name}]"
                yield f"except KeyError: {self.listed(results)} = {rows}.missed({x})"
            elif operation == "repeat":
                body, go = detail.body, f"go_{results[0].name}"
                state = f"{go}, {self.listed(body.inputs)}"
                yield f"{state} = {self.listed(operands[: 1 + len(results)])}"
                if detail.most_rounds == 1:
                    yield f"if {go}:"
                else:
                    yield f"for _ in range({detail.most_rounds}):"
                    yield f"    if not {go}: break"
                yield from (f"    {line}" for line in self.lines(body))
                yield f"    {state} = {self.listed(body.outputs)}"
                yield f"{self.listed(results)} = {self.listed(body.inputs)}"
            elif operation == "numpy":
                yield "return None"
            elif operation == "leave":
                yield f"if {self._text(operands[0])}: return None"
            else:
                text = _EXPRESSIONS[operation].format(*map(self._text, operands))
                if reads[results[0]] <= 1 and len(text) < _LONGEST_EXPRESSION:
                    self._texts[results[0]] = text
                else:
                    yield f"{results[0].name} = {text}"

    def listed(self, numbers: Sequence[Number]) -> str:
        return ", ".join(map(self._text, numbers))

    def _text(self, x: Number) -> str:
        return self._texts.get(x, x.name) if isinstance(x, Value) else repr(float(x))
