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
from .table import Batch, Headings, Results, Table

#: Roughly the bytes that one batch holds, and that Python needs for one more string.
_BATCH_SIZE, _OVERHEAD = 1 << 22, 100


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
        #: Those with other columns, as far as the rows have been read.
        self._further = FurtherTables(layout, ())
        #: How many of the rows read were totals or the like, and the first one's line and label.
        self._summaries = 0
        self._first_summary: tuple[int, str] | None = None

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
        self._summaries, self._first_summary = 0, None
        size, is_ours = 0, True
        further = self._further = FurtherTables(self.layout, needed)
        for row in self._rows(() if whole_rows else needed, indices):
            if is_ours and type(row) is tuple:
                records.append(row)
                size += len(row[1]) + _OVERHEAD
            else:
                if is_plain := type(row) is tuple:
                    row = Row(row[0], [], row[1] + row[-1])
                kind = further.kind_of(row, is_plain)
                is_ours = not further.header
                whole.append((len(records), row, kind))
                size += len(row.raw) + _OVERHEAD * (len(row.cells) + 1)
                if kind is RowKind.DATA:
                    self._check(row)
                    cells = [row.cells[i] if i < len(row.cells) else "" for i in indices]
                    if label := self.layout.summary_label(row):
                        cells = [""] * len(indices)
                        self._count_summary(row, label)
                    records.append((row.line, "", *cells, ""))
                elif is_ours and kind is RowKind.OTHER and (label := self.layout.footer_label(row)):
                    self._count_summary(row, label)
                if kind is RowKind.NAMES:  # The row below it belongs in the same batch.
                    continue
            if size > _BATCH_SIZE:
                yield self._checked(_batch(records, whole, indices))
                records, whole, size = [], [], 0
        yield self._checked(_batch(records, whole, indices))

    def _checked(self, batch: Batch) -> Batch:
        """A row of other units may have passed as data, even by the short cut."""
        whole = batch.rows.whole
        for (place, row, kind), after in itertools.zip_longest(whole, whole[1:]):
            if kind is RowKind.NAMES and row.line >= self.layout.first_line:
                below = {i: x[place] for i, x in batch.cells.items() if place < len(x)}
                if after and after[0] == place:
                    below = dict(enumerate(after[1].cells))
                self._further.check_units(row.line, below)
        return batch

    def _count_summary(self, row: Row, label: str) -> None:
        self._summaries += 1
        self._first_summary = self._first_summary or (row.line, label)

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
        if self._first_summary:
            count, (line, label) = self._summaries, self._first_summary
            note(
                f"{count} {'row is' if count == 1 else 'rows are'} a total, a mean, a footer or a "
                f"comment, and got no result. The first is {label[:40]!r} on line {line}."
            )

    def say_what_was_written(self, headings: Headings, path: Path | None) -> None:
        if not self.layout.header:
            added = listed(title(*heading) for heading in headings)
            note(f"The table has no row of names. Added at the end of each row: {added}.")


def _batch(
    records: list[tuple[Any, ...]], whole: list[tuple[int, Row, RowKind]], needed: Sequence[int]
) -> Batch:
    lines, bodies, *cells, ends = (
        zip(*records, strict=True) if records else [()] * (len(needed) + 3)
    )
    return Batch(lines, dict(zip(needed, cells, strict=True)), Rows(bodies, ends, whole))


def _subject(name: str) -> str:
    """What a column of this name holds, so that T and Temp are the same."""
    return describe(name, {}, None).role or comparable(name)
