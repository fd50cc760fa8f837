"""A table's columns as the inputs of a calculation."""

from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from .._core.errors import FileError, PsatWarning, listed, warn
from .._core.remedies import Remedy
from .._files.reporting import note, say_which_member, warn_of_unused, warn_of_unused_member
from .._files.table_file import Table
from .._files.tables.cells import decimal_mark, marks_shown
from .._files.tables.columns import (
    Column,
    column_named,
    comparable,
    required_column,
    unit_of_column,
)
from .._files.tables.layout import Batch
from .._files.tables.numbers import (
    WHICH_MARK,
    Evidence,
    NumberReader,
    bare_numbers,
    believable_mark,
    cells_of,
    mark_by_names,
)
from .._files.tables.table import TableOptions
from .._files.text.text_table import TextTable
from .._files.workbooks.formulas import has_uncalculated
from .._quantities.believable import Span, joined_span, span_of
from .._quantities.kinds import QUANTITIES
from .._search.candidates import PLAIN_NAME
from .._search.choice import Search, is_value
from .._search.description import describe
from .._search.meaning import Fitness
from .._units.reading import Dimension, is_known
from .answers import warn_if_fraction

_RECALCULATE = (
    "The sheet has formulas that were never calculated, which read as empty cells. It must be "
    "recalculated: open it in a spreadsheet and save it."
)


class TableInputs:
    def __init__(
        self,
        path: Path,
        options: TableOptions,
        inputs: Mapping[str, str],
        units: Mapping[str, str],
    ) -> None:
        wanted = [name for name in inputs.values() if not is_value(name)]
        self.table = Table(path, wanted, options)
        if isinstance(self.table.source, TextTable):
            warn_of_unused("a text file", sheet=options.sheet)
        else:
            warn_of_unused("a workbook", separator=options.separator, encoding=options.encoding)
        warn_of_unused_member(self.table.source.file, options.member)
        self._firm_decimal = options.decimal is not None
        self._readers: dict[Hashable, NumberReader] = {}
        self._spans: dict[Hashable, Span | None] = {}
        self._empty: list[Hashable] = []
        #: `inputs`, with each column under the key that tells it from the others.
        self.inputs = dict(inputs)
        columns = self.table.columns
        for role, text in inputs.items():
            if not is_value(text) or column_named(columns, text):
                self.inputs[role] = required_column(columns, text).key
        for name, unit in units.items():
            # An input's role stands for the column that was named for it.
            column = column_named(columns, name) or required_column(columns, inputs.get(name, name))
            column.unit, column.other_unit = unit, None

    def as_dataset(self) -> xr.Dataset:
        """The columns without their values, to be searched like any Dataset."""

        def variable(column: Column) -> xr.Variable:
            numeric = column.has_numbers or (column.unit is not None and is_known(column.unit))
            numeric = numeric and column.key not in self._empty
            described = {"units": column.unit, "long_name": column.description}
            attrs = {key: text for key, text in described.items() if text}
            encoding = {PLAIN_NAME: column.name or column.key}
            values = np.empty(0, float if numeric else object)
            return xr.Variable(" row", values, attrs, encoding, fastpath=True)

        return xr.Dataset({column.key: variable(column) for column in self.table.columns})

    def pass_over_empty_columns(self, search: Callable[[xr.Dataset], Sequence[Search]]) -> None:
        """Keep `search` from a column without any value, as long as it can do without.

        Some providers write every column of their format, and fill what a site lacks with -9999.
        """
        searches = search(self.as_dataset())
        while True:
            # Only a column that is empty in the first rows is worth reading all of them for.
            suspects = [key for key in _favourites(searches) if self._begins_empty(key)]
            empty = [key for key, span in self.spans(suspects).items() if span is None]
            if not empty:
                return
            earlier, self._empty = self._empty, [*self._empty, *empty]
            lacking, searches = _lacking(searches), search(self.as_dataset())
            if _lacking(searches) > lacking:
                self._empty = earlier
                return

    def _begins_empty(self, key: Hashable) -> bool:
        return self.first_span(next(c for c in self.table.columns if c.key == key)) is None

    def first_span(self, column: Column) -> Span | None:
        """Its least and greatest value in the first rows."""
        cells = cells_of([column], self.table.layout)
        return span_of(bare_numbers(cells, column, self.table.decimal))

    def span_of(self, key: Hashable) -> Span | None:
        return self.spans([key])[key]

    def spans(self, keys: Collection[Hashable]) -> dict[Hashable, Span | None]:
        """Each column's least and greatest value, over all rows. None if it has no number."""
        table = self.table
        columns = [c for c in table.columns if c.key in keys and c.key not in self._spans]
        self._spans |= dict.fromkeys(column.key for column in columns)
        if not columns:
            return {key: self._spans.get(key) for key in keys}
        decimal = table.decimal or mark_by_names(table.columns, table.layout)
        for batch in table.batches([column.index for column in columns]):
            for column in columns:
                span = span_of(bare_numbers(batch.cells[column.index], column, decimal))
                self._spans[column.key] = joined_span([self._spans[column.key], span])
        return {key: self._spans.get(key) for key in keys}

    def use(self, roles: Mapping[Hashable, str]) -> dict[Hashable, str]:
        """Get ready to read these columns, and return their units."""
        table = self.table
        used = [
            (column, unit_of_column(column, QUANTITIES[roles[column.key]].dimension))
            for column in table.columns
            if column.key in roles
        ]
        evidence = Evidence.USER
        if not self._firm_decimal:
            cells = cells_of((column for column, _ in used), table.layout)
            marks = (believable_mark(column, unit, table.layout) for column, unit in used)
            table.decimal = decimal_mark(cells) or table.decimal or next(filter(None, marks), "")
            evidence = Evidence.INPUTS if len(set(marks_shown(cells))) == 1 else Evidence.WEAK
        for column, unit in used:
            self._readers[column.key] = NumberReader(
                column, unit, table.layout, table.decimal, evidence
            )
        return {key: reader.unit.cf for key, reader in self._readers.items()}

    def batches(self, whole_rows: bool = False) -> Iterator[Batch]:
        return self.table.batches([r.column.index for r in self._readers.values()], whole_rows)

    def read(self, batch: Batch | None = None) -> xr.Dataset:
        """The columns in use, by their keys; without a `batch`, empty."""
        data = {}
        for key, reader in self._readers.items():
            scale = {"reference_scale": reader.column.scale} if reader.column.scale else {}
            attrs = {"units": reader.unit.cf, **scale}
            values = (
                reader.read(batch.cells[reader.column.index], batch.lines) if batch else np.empty(0)
            )
            # Without fastpath, xarray imports all of dask to see whether this is one of its arrays.
            data[key] = xr.Variable("row", values, attrs, fastpath=True)
        return xr.Dataset(data)

    def check_cells(self) -> None:
        """Once all rows are read: refuse a column without numbers, and warn of strange cells."""
        for key, reader in self._readers.items():
            if reader.unit.dimension is Dimension.FRACTION and reader.unit.cf == "%":
                warn_if_fraction(key, reader.largest)
            if reader.incredible:
                line, text = reader.incredible
                warn(
                    PsatWarning(
                        f"Line {line} has {text!r} in column {key!r}. By the decimal mark of the "
                        "other cells it was read as thousands, which is hard to believe.",
                        *WHICH_MARK,
                    )
                )
        if lines := self.table.ditto_lines:
            where = " and ".join(f"line {line}" for line in lines)
            warn(
                PsatWarning(
                    f'The quotes (") on {where} were read as enclosing one cell, but seem to be '
                    "ditto marks. If they are, results are missing or misplaced: replace each "
                    "mark with what it stands for."
                )
            )
        readers = [reader for reader in self._readers.values() if reader.strange]
        for reader in readers:
            if not reader.numbers:
                line, text = reader.first_strange
                raise FileError(
                    f"Column {reader.column.key!r} holds no numbers: line {line} has "
                    f"{text[:40]!r}.",
                    Remedy("Name another column, or check {}.", decimal=None, separator=None),
                )
        if readers:
            first = min(readers, key=lambda reader: reader.first_strange)
            count, (line, text) = sum(r.strange for r in readers), first.first_strange
            warn(
                PsatWarning(
                    f"{count} {'cell is' if count == 1 else 'cells are'} no number, and gave no "
                    f"result. The first is {text[:40]!r} on line {line}, in {first.column.key!r}."
                )
            )

    def _has_uncalculated_formulas(self) -> bool:
        source = self.table.source
        return not isinstance(source, TextTable) and has_uncalculated(source.path, source.member)

    def _warn_of_other_tables(self) -> None:
        """One above counts only if it has one of the inputs, as a block of metadata has not."""
        used = {_subject(reader.column.name) for reader in self._readers.values()}
        others = {
            above.header_line: f"Lines {above.header_line} to {above.last_line} hold an earlier"
            for above in self.table.layout.tables_above
            if not used.isdisjoint(map(_subject, above.names))
        }
        if line := self.table.further_table:
            others[line] = f"Line {line} begins a further"
        for line, which in others.items():
            warn(
                PsatWarning(
                    f"{which} table, with other columns. It was kept, and got no results.",
                    Remedy("To compute that one instead, use {}.", header_line=line),
                )
            )

    def say_what_was_assumed(self) -> None:
        source = self.table.source
        say_which_member(source.file)
        if isinstance(source, TextTable) and source.encoding.guessed:
            note(
                f"The file is not UTF-8, and was read as {source.encoding.name}.",
                Remedy("See {}.", encoding=None),
            )
        if not isinstance(source, TextTable) and source.has_other_sheets:
            note(f"The table was taken from sheet {source.title!r}.", Remedy("See {}.", sheet=None))
        if self._empty:
            note(f"Passed over {listed(self._empty)}, where no row has a value.")
        self._warn_of_other_tables()
        if self._has_uncalculated_formulas():
            note(_RECALCULATE)
        if self.table.first_summary:
            count, (line, label) = self.table.summaries, self.table.first_summary
            note(
                f"{count} {'row is' if count == 1 else 'rows are'} a total, a mean or a footer, "
                f"and got no result. The first is {label[:40]!r} on line {line}."
            )
        for key, reader in self._readers.items():
            for code, count in reader.doubtful.items():
                meanings = ("a fill value", "a measurement")
                taken, other = meanings if code in reader.fills else reversed(meanings)
                note(
                    f"In {key!r}, {code:g} was taken as {taken}, not as {other}. "
                    f"Cells that hold it: {count}."
                )


def _subject(name: str) -> str:
    """What a column of this name holds, so that T and Temp are the same."""
    return describe(name, {}, None).role or comparable(name)


def _favourites(searches: Sequence[Search]) -> list[Hashable]:
    """The columns that were found, or that a choice is between. Never those that were named."""
    names: list[Hashable] = []
    for search in searches:
        names += [c.name for role, c in search.taken.items() if role not in search.named]
        names += [rival.name for question in search.questions for rival in question.rivals]
    return [name for name in dict.fromkeys(names) if name in searches[0].dataset]


def _lacking(searches: Sequence[Search]) -> int:
    """How many inputs have no candidate, or only a doubtful one."""
    return sum(
        sum(not question.is_choice for question in search.questions)
        + sum(each.meaning.fitness >= Fitness.DOUBTFUL for each in search.taken.values())
        for search in searches
    )
