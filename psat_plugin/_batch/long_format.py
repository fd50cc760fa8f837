"""A table with one row for each variable and time, whose values all stand in one column."""

import re

from .._core.errors import FileError, listed
from .._core.names import folded
from .._files.tables.cells import contents_of
from .._files.tables.columns import Column, text_in
from .._files.tables.table import Table
from .._search.description import describe
from .._search.meaning import Fitness

#: What such a column is called, once folded.
_VALUES = re.compile(
    r"(obs|observation|data|sample|result|measure)*(values?|val|measurement|reading|result)"
    r"|(mess)?wert|valeur|valore?|waarde"
)
#: And the column that says which variable a row has, even where its first rows do not show that.
_NAMES = re.compile(r"(field|variable|var|param(eter)?|element|quantity|metric|measure)(name)?")
#: A column with more different texts than this holds no names of variables.
_MOST = 1000


def column_of_values(table: Table) -> Column | None:
    return next((c for c in table.columns if _VALUES.fullmatch(folded(c.name))), None)


def why_to_pivot(table: Table, values: Column) -> FileError | None:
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
            if len(seen) <= _MOST:
                seen.update(map(contents_of, set(batch.cells[index])))
    for column in suspects:
        names = sorted(labels[column.index] - {""})
        if len(names) <= _MOST and len(set(map(_role, names))) > 1:
            return FileError(
                f"The table is in long format: {values.key!r} holds several variables, which "
                f"{column.key!r} names as {listed(names)}. It must be pivoted first, so that each "
                "has a column of its own, as with pandas' pivot or R's pivot_wider."
            )
    return None


def _role(name: str) -> str | None:
    meaning = describe(name[:200], {}, None)
    return meaning.role if meaning.fitness < Fitness.DOUBTFUL else None
