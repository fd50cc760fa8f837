"""A table's columns as the inputs of a calculation."""

import copy
from collections.abc import Callable, Collection, Hashable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np
import xarray as xr

from .._containers.xarray_internals import new_variable
from .._core.arrays import Array
from .._core.errors import FileError, PsatWarning, listed, warn
from .._core.remedies import Remedy
from .._files.reporting import note, say_which_member
from .._files.table_file import open_table
from .._files.tables.cells import decimal_mark, marks_shown
from .._files.tables.columns import Column, column_named, required_column, text_in, unit_of_column
from .._files.tables.numbers import (
    WHICH_MARK,
    Evidence,
    NumberReader,
    bare_numbers,
    believable_mark,
    mark_by_names,
)
from .._files.tables.table import Batch, TableOptions
from .._quantities.catalogue import QUANTITIES
from .._quantities.spans import Span, outline, span_of
from .._search.choice import Search, is_value
from .._search.columns import ColumnHead, as_dataset, passing_over_empty
from .._units.reading import Dimension, is_known
from .answers import warn_if_fraction
from .long_format import column_of_values, why_to_pivot
from .request import named_for

#: How the role of an uncertainty starts. Its column is never searched for an input.
U_OF = "u of "


class TableInputs:
    def __init__(
        self,
        path: Path,
        options: TableOptions,
        inputs: Mapping[str, str],
        units: Mapping[str, str],
    ) -> None:
        wanted = [name for name in inputs.values() if not is_value(name)]
        self.table = open_table(path, wanted, options)
        self._firm_decimal = options.decimal is not None
        self._readers: dict[Hashable, NumberReader] = {}
        self._outlines: dict[Hashable, Array] = {}
        self._empty: list[Hashable] = []
        #: `inputs`, with each column under the key that tells it from the others.
        self.inputs = dict(inputs)
        columns = self.table.columns
        for role, text in inputs.items():
            if not is_value(text) or column_named(columns, text):
                self.inputs[role] = required_column(columns, text).key
        for name, unit in units.items():
            column = column_named(columns, name) or required_column(
                columns, named_for(name, inputs)
            )
            column.unit, column.other_unit = unit, None

    def as_dataset(self, empty: Collection[Hashable] | None = None) -> xr.Dataset:
        """The columns without their values, to be searched like any Dataset."""
        spreads = {key for role, key in self.inputs.items() if role.startswith(U_OF)}
        spreads -= {key for role, key in self.inputs.items() if not role.startswith(U_OF)}
        heads = {
            c.key: ColumnHead(
                c.name, c.unit, c.has_numbers or bool(c.unit and is_known(c.unit)), c.description
            )
            for c in self.table.columns
            if c.key not in spreads
        }
        return as_dataset(heads, self._empty if empty is None else empty)

    def pass_over_empty_columns(
        self, search: Callable[[xr.Dataset], Sequence[Search]]
    ) -> Sequence[Search]:
        searches, self._empty = passing_over_empty(
            lambda empty: search(self.as_dataset(empty)), self._empty_among
        )
        return searches

    def _empty_among(self, keys: Collection[Hashable]) -> list[Hashable]:
        """Only a column that is empty in the first rows is worth reading all of them for."""
        asked = set(keys)
        suspects = [c.key for c in self.table.columns if c.key in asked and not self.first_span(c)]
        return [key for key, span in self.spans(suspects).items() if span is None]

    def first_span(self, column: Column) -> Span | None:
        """Its least and greatest value in the first rows."""
        return span_of(bare_numbers(column.sample, column, self.table.decimal))

    def span_for_advice(self, key: Hashable) -> Span | None:
        return self.spans([key])[key]

    def spans(self, keys: Collection[Hashable]) -> dict[Hashable, Span | None]:
        """Each column's least and greatest value, over all rows. None if it has no number."""
        table, unread = self.table, set(keys) - self._outlines.keys()
        self._outlines |= {key: np.empty(0) for key in unread}
        if columns := [column for column in table.columns if column.key in unread]:
            decimal = table.decimal or mark_by_names(table.columns)
            for batch in table.batches([column.index for column in columns]):
                for column in columns:
                    numbers = bare_numbers(batch.cells[column.index], column, decimal)
                    self._outlines[column.key] = outline([self._outlines[column.key], numbers])
        return {key: span_of(self._outlines[key]) for key in keys}

    def fault(self, searches: Sequence[Search]) -> FileError | None:
        """Why the table cannot serve these `searches` as it stands, whatever its units."""
        keys = {each.name for search in searches for each in search.taken.values()}
        keys |= {rival.name for s in searches for each in s.questions for rival in each.rivals}
        if faults := [c.fault for c in self.table.columns if c.fault and c.key in keys]:
            return faults[0]
        values = column_of_values(self.table)
        if values and (values.key in keys or any(search.questions for search in searches)):
            return why_to_pivot(self.table, values)
        return None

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
            cells = text_in(column for column, _ in used)
            marks = (believable_mark(column, unit) for column, unit in used)
            table.decimal = decimal_mark(cells) or table.decimal or next(filter(None, marks), "")
            evidence = Evidence.INPUTS if len(set(marks_shown(cells))) == 1 else Evidence.WEAK
        for column, unit in used:
            titles = (each.title for each in table.columns)
            self._readers[column.key] = NumberReader(column, unit, titles, table.decimal, evidence)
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
            data[key] = new_variable("row", values, attrs)
        return xr.Dataset(data)

    def first_rows(self, roles: Mapping[Hashable, str]) -> xr.Dataset:
        """One batch of these columns. What is in use, and what was seen of it, stays as it is."""
        other, decimal = copy.copy(self), self.table.decimal
        other._readers = {}
        try:
            other.use(roles)
            return other.read(next(other.batches(), None))
        finally:
            self.table.decimal = decimal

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

    def say_what_was_assumed(self) -> None:
        say_which_member(self.table.file)
        self.table.say_what_was_assumed([reader.column for reader in self._readers.values()])
        if self._empty:
            note(f"Passed over {listed(self._empty)}, where no row has a value.")
        for key, reader in self._readers.items():
            for code, count in reader.doubtful.items():
                meanings = ("a fill value", "a measurement")
                taken, other = meanings if code in reader.fills else reversed(meanings)
                note(
                    f"In {key!r}, {code:g} was taken as {taken}, not as {other}. "
                    f"Cells that hold it: {count}."
                )
