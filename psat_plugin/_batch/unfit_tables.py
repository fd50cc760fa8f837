"""Tables that cannot serve as they stand: in long format, without names, or with odd cells."""

import dataclasses
import re
from collections.abc import Sequence
from pathlib import Path

from .._core.errors import FileError, listed
from .._core.names import folded
from .._core.remedies import Part, Remedy
from .._files.options import ReadOptions
from .._files.tables.cells import contents_of
from .._files.tables.columns import Column, text_in
from .._files.tables.header import NoTable
from .._files.tables.table import Table
from .._quantities.catalogue import RESULTS
from .._quantities.inputs import input_sets
from .._search.choice import Search
from .._search.description import describe
from .._search.meaning import Fitness
from .request import Request
from .table_inputs import TableInputs

#: In long format, a row for each variable and time has its value in a column of such a name.
_VALUES = re.compile(
    r"(obs|observation|data|sample|result|measure)*(values?|val|measurement|reading|result)"
    r"|(mess)?wert|valeur|valore?|waarde"
)
#: And the column that says which variable a row has, even where its first rows do not show that.
_NAMES = re.compile(r"(field|variable|var|param(eter)?|element|quantity|metric|measure)(name)?")
#: A column with more different texts than this holds no names of variables.
_MOST_NAMES = 1000
#: The message shows the values of no more columns than this.
_MOST_SHOWN = 40
_PLACEHOLDERS = {
    "temperature": "#I",
    "relative_humidity": "#J",
    "dewpoint": "#K",
    "pressure": "#L",
}


def open_inputs(
    path: Path, options: ReadOptions, request: Request
) -> tuple[TableInputs, Request, FileError | None]:
    """The table, the request with each column under its key, and any fault of the table."""
    try:
        spreads = {name: each.text for name, each in request.uncertainties.items()}
        inputs = TableInputs(path, options, request.inputs, request.units, spreads)
    except NoTable as error:
        if not any("no_header" in remedy.options for remedy in error.remedies):
            raise
        unnamed = dataclasses.replace(options, no_header=True, header_line=None)
        asked = ask_for_columns(TableInputs(path, unnamed, {}, {}, {}), request)
        raise NoTable(*error.parts, *asked) from None
    request = dataclasses.replace(request, inputs=inputs.inputs)
    return inputs, request, _fault(inputs.table, inputs.searches(request))


def _fault(table: Table, searches: Sequence[Search]) -> FileError | None:
    """Why the table cannot serve these `searches`, whatever its units."""
    keys = {each.name for search in searches for each in search.taken.values()}
    keys |= {rival.name for s in searches for each in s.questions for rival in each.rivals}
    if faults := [c.fault for c in table.columns if c.fault and c.key in keys]:
        return faults[0]
    values = next((c for c in table.columns if _VALUES.fullmatch(folded(c.name))), None)
    if values and (values.key in keys or any(search.questions for search in searches)):
        return _why_to_pivot(table, values)
    return None


def _why_to_pivot(table: Table, values: Column) -> FileError | None:
    """If a column of text names an input in some rows, and something else in others."""
    suspects = [
        column
        for column in table.columns
        if not column.has_numbers
        if _NAMES.fullmatch(folded(column.name)) or any(map(_role, {*text_in([column])[:100]}))
    ]
    labels: dict[int, set[str]] = {column.index: set() for column in suspects}
    for batch in table.batches(sorted({values.index, *labels})) if labels else ():
        for index, seen in labels.items():
            if len(seen) <= _MOST_NAMES:
                seen.update(map(contents_of, set(batch.cells[index])))
    for column in suspects:
        names = sorted(labels[column.index] - {""})
        if len(names) <= _MOST_NAMES and len(set(map(_role, names))) > 1:
            return FileError(
                f"The table is in long format: {values.key!r} holds several variables, which "
                f"{column.key!r} names as {listed(names)}. It must be pivoted first, so that each "
                "has a column of its own, as with pandas' pivot or R's pivot_wider."
            )
    return None


def _role(name: str) -> str | None:
    meaning = describe(name[:200], {}, None)
    return meaning.role if meaning.fitness < Fitness.DOUBTFUL else None


def ask_for_columns(inputs: TableInputs, request: Request) -> list[Part]:
    """The values of each column, and all options that the call then needs. Empty if it has them."""
    roles = {role for quantity in request.quantities for role in _roles(quantity, request)}
    columns = {r: mark for r, mark in _PLACEHOLDERS.items() if r in roles - request.inputs.keys()}
    spans = {column.key: inputs.first_span(column) for column in inputs.table.columns[:_MOST_SHOWN]}
    ranges = [
        f"{key}: {span.low:g}" + (f" to {span.high:g}" if span.high > span.low else "")
        for key, span in spans.items()
        if span
    ]
    if not columns or not ranges:
        return []
    remedy = Remedy(
        "Name the columns and their units, with a column's number in place of each letter: {}.",
        no_header=True,
        **columns,
        units=dict.fromkeys(columns.values(), "UNIT"),
    )
    values = f"In the first rows, the columns hold {'; '.join(ranges)}."
    parts: list[Part] = ["\n", values, "\n", remedy]
    if "relative_humidity" in columns and "dewpoint" not in roles:
        parts.append(Remedy("If the humidity is a dew point, name it with {}.", dewpoint=None))
    return parts


def _roles(quantity: str, request: Request) -> tuple[str, ...]:
    """The inputs with the humidity that was named, or else with that which most tables have."""
    sets = input_sets(RESULTS[quantity], request.inputs.keys(), request.settings)
    usual = {"relative_humidity": 2, "dewpoint": 1}
    best = max(sets, key=lambda each: sum(usual.get(x, 0) for x in each.humidity), default=None)
    return best.needed if best else ()
