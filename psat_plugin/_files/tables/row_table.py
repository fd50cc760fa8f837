"""A table that is rows of text under a header which has to be found, as in a CSV or a sheet."""

import abc
import itertools
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._core.arrays import Array
from ..._core.errors import PsatWarning, listed, warn
from ..._core.remedies import Remedy
from ..._search.description import describe
from ..reporting import note
from .cells import are_numbers, as_number, as_unicode, decimal_mark, read_number, title
from .columns import Column, comparable, find_columns, text_in, with_units
from .further_tables import FurtherTables
from .layout import Layout, Row, RowKind
from .summaries import Summaries
from .table import Batch, Headings, Results, Table

#: Roughly the bytes that one batch holds, and that Python needs for one more string.
_BATCH_SIZE, _OVERHEAD = 1 << 22, 100
#: A batch may be so much larger, to hold the row that says what the one above it is.
_GRACE = 1 << 20


class Rows(NamedTuple):
    """The rows of one batch."""

    #: For each row of data that took the short cut, the line without its end, and that end.
    bodies: Sequence[str]
    ends: Sequence[str]
    #: The other rows, each with the number of data rows before it.
    whole: list[tuple[int, Row, RowKind]]


class RowTable(Table):
    def __init__(self, layout: Layout, decimal: str | None, is_in_doubt: bool = False) -> None:
        """With `is_in_doubt`, a file that shows no `decimal` mark may well have commas."""
        self.layout, self.familiarity = layout, layout.familiarity
        self.columns = self._find_columns()
        cells = [cell for row in layout.sample for cell in row]
        shown = decimal or decimal_mark(text_in(with_units(self.columns))) or decimal_mark(cells)
        commas = (number and number.doubtful == "," for number in map(read_number, cells))
        self.decimal = shown or ("" if is_in_doubt or any(commas) else ".")
        #: What the last reading of the rows has met.
        self._further, self._summaries = FurtherTables(layout, ()), Summaries(layout)

    def _find_columns(self) -> list[Column]:
        layout = self.layout
        samples = [[r[i] for r in layout.sample if i < len(r)] for i in range(len(layout.names))]
        return find_columns(layout.names, layout.units or [], samples, layout.legend)

    @abc.abstractmethod
    def _rows(self, needed: Sequence[int], indices: Sequence[int]) -> Iterator[Any]:
        """Each `Row`. If any columns are `needed`, a plain one may take a short cut.

        It is then a tuple of its line, its body, the cells at `indices`, and its end.
        """

    def _check(self, row: Row) -> None:
        """Look at a row of data that did not take the short cut."""

    def _is_row(self, row: Row) -> bool:
        """Whether this row of nothing has cells, which a blank line of text has not."""
        return True

    def batches(
        self, needed: Sequence[int], whole_rows: bool = False, also: Sequence[int] = ()
    ) -> Iterator[Batch]:
        indices = sorted({*needed, *also})
        records: list[tuple[Any, ...]] = []
        whole: list[tuple[int, Row, RowKind]] = []
        further = self._further = FurtherTables(self.layout, needed)
        summaries = self._summaries = Summaries(self.layout)
        size, is_ours, width = 0, True, len(self.layout.names)
        for row in self._rows(() if whole_rows else needed, indices):
            if type(row) is tuple and (is_ours or (is_ours := further.goes_on_with(width))):
                records.append(row)
                size += len(row[1]) + _OVERHEAD
            else:
                if is_plain := type(row) is tuple:
                    row = Row(row[0], [], row[1] + row[-1])
                kind = further.kind_of(row, is_plain)
                is_ours, needs_next_row = not further.header, kind is RowKind.NAMES
                whole.append((len(records), row, kind))
                size += len(row.raw) + _OVERHEAD * (len(row.cells) + 1)
                if kind is RowKind.DATA:
                    self._check(row)
                    needs_next_row = summaries.see_data(row, len(records))
                    cells = [row.cells[i] if i < len(row.cells) else "" for i in indices]
                    records.append((row.line, "", *cells, ""))
                elif is_ours and kind is RowKind.OTHER:
                    summaries.see_other(row)
                if needs_next_row and size < _BATCH_SIZE + _GRACE:
                    continue
            if size > _BATCH_SIZE:
                yield self._batch(records, whole, indices)
                records, whole, size = [], [], 0
        yield self._batch(records, whole, indices)

    def _batch(
        self,
        records: list[tuple[Any, ...]],
        whole: list[tuple[int, Row, RowKind]],
        indices: Sequence[int],
    ) -> Batch:
        for place in self._summaries.end_batch():
            records[place] = records[place][0], *[""] * (len(indices) + 2)
        lines, bodies, *columns, ends = (
            zip(*records, strict=True) if records else [()] * (len(indices) + 3)
        )
        cells = dict(zip(indices, columns, strict=True))
        # A row of other units may have passed as data, even by the short cut.
        for (place, row, kind), after in itertools.zip_longest(whole, whole[1:]):
            if kind is RowKind.NAMES and row.line >= self.layout.first_line:
                below = {i: column[place] for i, column in cells.items() if place < len(lines)}
                if after and after[0] == place:
                    below = dict(enumerate(after[1].cells))
                self._further.check_units(row.line, below)
        return Batch(lines, dict(cells), Rows(bodies, ends, whole))

    def results_alone(self, results: Results) -> Iterator[list[Array]]:
        """A row of empty cells keeps its place, unless no data follow it."""
        waiting = 0
        for batch, columns in results:
            gaps = [0] * waiting + [
                place
                for place, row, kind in batch.rows.whole
                if kind is RowKind.OTHER and row.line >= self.layout.first_line
                if self._is_row(row) and not row.filled()
            ]
            inner = [place for place in gaps if place < len(batch.lines)]
            waiting = len(gaps) - len(inner)
            yield [np.insert(column, inner, math.nan) for column in columns]

    def _header(self, headings: Headings) -> dict[RowKind, list[str]]:
        """What is added to each row that is no data."""
        return {
            RowKind.NAMES: [name if self.layout.units else title(name, u) for name, u in headings],
            RowKind.UNITS: [unit for _, unit in headings],
            RowKind.HEADER: [""] * len(headings),
            RowKind.OTHER: [],
        }

    def _additions(
        self, results: Results, headings: Headings
    ) -> Iterator[tuple[Row, RowKind, Sequence[str | float]]]:
        header = self._header(headings)
        return (
            (
                row,
                kind,
                [float(c[place]) for c in columns] if kind is RowKind.DATA else header[kind],
            )
            for batch, columns in results
            for place, row, kind in batch.rows.whole
        )

    def as_rows(
        self, results: Results, headings: Headings, typed: bool
    ) -> Iterator[Sequence[str | float]]:
        """A row's last cells are kept, even beyond the table's width."""
        numeric = self._columns_of_numbers() if typed else set()
        for row, kind, added in self._additions(results, headings):
            cells: list[str | float] = [as_unicode(cell) for cell in row.cells]
            if numeric and kind is RowKind.DATA:
                for index in numeric.intersection(range(len(cells))):
                    cells[index] = as_number(str(cells[index]), self.decimal)
            width = self.layout.width if added else 0
            yield [*cells[:width], *[""] * (width - len(cells)), *added, *cells[width:]]

    def whole_columns(self, batch: Batch) -> list[Sequence[str]]:
        rows = [row.cells for _, row, kind in batch.rows.whole if kind is RowKind.DATA]
        indices = range(len(self.columns))
        return [[as_unicode(row[i]) if i < len(row) else "" for row in rows] for i in indices]

    def _columns_of_numbers(self) -> set[int]:
        """Those with a unit, and those that hold nothing but numbers in the first rows of data."""
        layout = self.layout
        rows = (Row(layout.first_line, cells) for cells in layout.sample)
        data = [
            r.cells
            for r in rows
            if layout.kind_of(r) is RowKind.DATA and not layout.summary_label(r)
        ]
        return {column.index for column in with_units(self.columns)} | {
            index
            for index, cells in enumerate(itertools.zip_longest(*data, fillvalue=""))
            if are_numbers(cells, self.decimal)
        }

    def say_what_was_assumed(self, used: Sequence[Column]) -> None:
        # A table above counts only if it has one of the inputs, as a block of metadata has not.
        subjects = {_subject(column.name) for column in used}
        others = {
            above.header_line: f"Lines {above.header_line} to {above.last_line} hold an earlier"
            for above in self.layout.tables_above
            if not subjects.isdisjoint(map(_subject, above.names))
        }
        if line := self._further.first:
            others[line] = f"Line {line} begins a further"
        for line, which in others.items():
            warn(
                PsatWarning(
                    f"{which} table, with other columns. It got no results.",
                    Remedy("To compute that one instead, use {}.", header_line=line),
                )
            )
        self._summaries.tell()

    def say_what_was_written(self, headings: Headings, path: Path | None) -> None:
        if not self.layout.header:
            added = listed(title(*heading) for heading in headings)
            note(f"The table has no row of names. Added at the end of each row: {added}.")


def _subject(name: str) -> str:
    """What a column of this name holds, so that T and Temp are the same."""
    return describe(name, {}, None).role or comparable(name)
